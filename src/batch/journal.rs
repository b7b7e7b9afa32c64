//! Keeps a run's unfinished work beside its output file, so that it can be resumed.
//!
//! `NAME.partial` holds the output so far. `NAME.journal` holds lines of JSON: a header, and then
//! checkpoints, each with the length and the hash of the output up to it. Resuming takes the last
//! checkpoint that the output still matches, so nothing needs to reach the disk in any order.

use super::plot::PlotChoice;
use super::syncer::Syncer;
use super::tally::Tally;
use crate::commands::CORRECTIONS;
use crate::error::require;
use crate::output::file::{inherit_mode, open_work_file, unless_unsupported};
use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::hash::Hasher;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;
use twox_hash::XxHash64;

/// Every later release must still resume journals of every format that was released.
pub(super) const FORMAT: u32 = 2;
/// Rows are written in pieces that end at multiples of this. The system then takes its memory in
/// large pages, at under half the cost.
const WRITE_STEP: u64 = 1 << 18;
/// A sync starts after each so many bytes.
const SYNC_STEP: u64 = 1 << 20;
/// Unfinished work of more seconds than this is not overwritten without being asked.
const WORTH_KEEPING: f64 = 60.0;

#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    pub format: u32,
    /// The fingerprint of the run's inputs.
    pub inputs: u64,
    /// Format 1 has none of this.
    #[serde(flatten)]
    pub recorded: Option<RecordedForm>,
}

/// What a later release must keep to, if it finishes the run.
#[derive(Serialize, Deserialize)]
pub(super) struct RecordedForm {
    pub version: String,
    /// The first case and the one after the last, from 0.
    pub cases: [u64; 2],
    /// The name of the results' format.
    pub output: String,
    pub columns: Vec<String>,
    pub plot: Option<PlotChoice>,
}

#[derive(Serialize, Deserialize)]
struct Checkpoint {
    bytes: u64,
    hash: u64,
    seconds: f64,
    /// The rows up to here need none of the first so many [`CORRECTIONS`].
    #[serde(default)]
    corrections: usize,
    /// The tally's lists hold only what is new since the checkpoint before.
    tally: Tally,
}

pub(super) struct Journal {
    target: PathBuf,
    partial: File,
    /// The last rows, which `hasher` and `bytes` already count.
    unwritten: Vec<u8>,
    syncer: Option<Syncer>,
    log: File,
    hasher: XxHash64,
    bytes: u64,
    started: Instant,
    earlier_seconds: f64,
}

/// A run that was found beside its output file. Nothing is changed until it is continued.
pub(super) struct UnfinishedRun {
    pub header: Header,
    pub tally: Tally,
    /// How many corrections the rows had at the last good checkpoint.
    pub corrections: usize,
    journal: Journal,
    /// The journal's length up to its first checkpoint, and up to the end of the last good one.
    header_length: u64,
    log_length: u64,
}

fn beside(target: &Path, suffix: &str) -> PathBuf {
    let mut name = target.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Feeds a hasher through [`io::copy`].
pub(super) struct Hashing<'a>(pub &'a mut XxHash64);

impl Write for Hashing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Journal {
    fn open(target: &Path) -> Result<Self> {
        let open = |suffix| open_work_file(&beside(target, suffix));
        let log = open(".journal").map_err(|error| Error::write(target, error))?;
        // Some network file systems have no locks, which is no reason to refuse.
        if matches!(log.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
            return Err(Error::write(target, "another run is writing it"));
        }
        let partial = open(".partial").map_err(|error| Error::write(target, error))?;
        // Rows that replace a private file must not lie open meanwhile, but must stay writable.
        if target.metadata().is_ok_and(|old| !old.permissions().readonly()) {
            inherit_mode(&partial, target);
        }

        Ok(Self {
            target: target.into(),
            partial,
            unwritten: Vec::new(),
            syncer: None,
            log,
            hasher: XxHash64::default(),
            bytes: 0,
            started: Instant::now(),
            earlier_seconds: 0.0,
        })
    }

    /// Refuses to start afresh over work that took long.
    pub fn check_expendable(target: &Path) -> Result<()> {
        let name = beside(target, ".journal");
        let Some(Ok(log)) = name.is_file().then(|| File::open(name)) else { return Ok(()) };
        let lines = BufReader::new(log).lines().map_while(io::Result::ok);
        let checkpoints = lines.filter_map(|line| serde_json::from_str::<Checkpoint>(&line).ok());
        let seconds = checkpoints.last().map_or(0.0, |last| last.seconds);
        require!(
            seconds < WORTH_KEEPING,
            "an unfinished run of {seconds:.0} s lies beside {0}; continue it with --resume, or delete {0}.journal to start again",
            target.display()
        );
        Ok(())
    }

    pub fn start(target: &Path, header: &Header) -> Result<Self> {
        let mut journal = Self::open(target)?;
        let started = journal.cut_to(0).and_then(|()| journal.log_line(header));
        started.map_err(|error| Error::write(target, error))?;
        Ok(journal)
    }

    fn cut_to(&mut self, log_length: u64) -> io::Result<()> {
        [(&self.log, log_length), (&self.partial, self.bytes)].into_iter().try_for_each(
            |(mut file, length)| {
                // ext4 writes out a file that was cut when it is closed, even if it is deleted by then.
                if file.metadata()?.len() != length {
                    file.set_len(length)?;
                }
                file.seek(SeekFrom::Start(length)).map(drop)
            },
        )
    }

    fn log_line(&mut self, entry: &impl Serialize) -> io::Result<()> {
        self.log.write_all((serde_json::to_string(entry)? + "\n").as_bytes())
    }

    pub fn target(&self) -> &Path {
        &self.target
    }

    fn seconds(&self) -> f64 {
        self.earlier_seconds + self.started.elapsed().as_secs_f64()
    }

    fn failure(&self, error: io::Error) -> Error {
        Error::write(
            &self.target,
            format!("{error}; the cases done so far are kept, and --resume continues from them"),
        )
    }

    pub fn append(&mut self, mut rows: &[u8]) -> Result<()> {
        self.hasher.write(rows);
        while !rows.is_empty() {
            let room = (WRITE_STEP - self.bytes % WRITE_STEP) as usize;
            let piece;
            (piece, rows) = rows.split_at(room.min(rows.len()));
            self.unwritten.extend_from_slice(piece);
            self.bytes += piece.len() as u64;

            if self.bytes.is_multiple_of(WRITE_STEP) {
                self.write_rows()?;
            }
            if self.bytes.is_multiple_of(SYNC_STEP) {
                // Without a thread for it, the last sync does it all.
                self.syncer = self.syncer.take().or_else(|| Syncer::start(&self.partial).ok());
                self.syncer.iter().for_each(Syncer::request);
            }
        }
        Ok(())
    }

    fn write_rows(&mut self) -> Result<()> {
        self.partial.write_all(&self.unwritten).map_err(|error| self.failure(error))?;
        self.unwritten.clear();
        Ok(())
    }

    /// Records where the rows so far leave the run. The lists of `news` hold only what is new.
    pub fn checkpoint(&mut self, news: Tally) -> Result<()> {
        self.write_rows()?;

        let checkpoint = Checkpoint {
            bytes: self.bytes,
            hash: self.hasher.finish(),
            seconds: self.seconds(),
            corrections: CORRECTIONS.len(),
            tally: news,
        };
        self.log_line(&checkpoint).map_err(|error| self.failure(error))
    }

    /// Puts the finished file in place. `before` gets its length and hash first.
    pub fn finish(
        mut self,
        closing: &[u8],
        before: impl FnOnce([u64; 2]) -> Result<()>,
    ) -> Result<()> {
        self.append(closing)?;
        self.write_rows()?;
        inherit_mode(&self.partial, &self.target);
        unless_unsupported(self.partial.sync_all()).map_err(|error| self.failure(error))?;
        self.syncer.take().map_or(Ok(()), Syncer::finish).map_err(|error| self.failure(error))?;
        before([self.bytes, self.hasher.finish()])?;

        std::fs::rename(beside(&self.target, ".partial"), &self.target)
            .map_err(|error| self.failure(error))?;
        std::fs::remove_file(beside(&self.target, ".journal"))
            .map_err(|error| Error::write(&self.target, error))
    }
}

impl UnfinishedRun {
    pub fn find(target: &Path) -> Result<Option<Self>> {
        let name = beside(target, ".journal");
        if !name.is_file() {
            return Ok(None);
        }
        let mut first_line = Vec::new();
        let read = File::open(&name)
            .and_then(|log| BufReader::new(log).read_until(b'\n', &mut first_line));
        if read.is_err() || !first_line.ends_with(b"\n") {
            return Ok(None);
        }

        let is_known =
            |header: &Header| header.format == if header.recorded.is_some() { FORMAT } else { 1 };
        let Some(header) = serde_json::from_slice(&first_line).ok().filter(is_known) else {
            return Err(Error::Input(format!(
                "{} is damaged, or is from a later release; delete it to start again",
                name.display()
            )));
        };

        let (journal, header_length, tally) =
            (Journal::open(target)?, first_line.len() as u64, Tally::default());
        let mut run = Self { header, tally, corrections: 0, journal, header_length, log_length: 0 };
        run.keep_at_most(u64::MAX)?;
        Ok(Some(run))
    }

    /// Goes to the last good checkpoint that has no more cases than this.
    pub fn keep_at_most(&mut self, cases: u64) -> Result<()> {
        self.replay(cases).map_err(|error| Error::write(self.target(), error))
    }

    fn replay(&mut self, most_cases: u64) -> io::Result<()> {
        let journal = &mut self.journal;
        (self.tally, self.log_length) = (Tally::default(), self.header_length);
        (journal.hasher, journal.bytes, journal.earlier_seconds) = (XxHash64::default(), 0, 0.0);
        journal.partial.rewind()?;

        journal.log.seek(SeekFrom::Start(self.log_length))?;
        let (mut log, mut line) = (BufReader::new(&journal.log), Vec::new());

        while log.read_until(b'\n', &mut line)? > 0 && line.ends_with(b"\n") {
            let Ok(checkpoint) = serde_json::from_slice::<Checkpoint>(&line) else { break };
            let mut hasher = journal.hasher.clone();
            let mut rows = (&journal.partial).take(checkpoint.bytes.saturating_sub(journal.bytes));
            io::copy(&mut rows, &mut Hashing(&mut hasher))?;
            if hasher.finish() != checkpoint.hash || checkpoint.tally.cases > most_cases {
                break;
            }

            (journal.hasher, journal.bytes) = (hasher, checkpoint.bytes);
            journal.earlier_seconds = checkpoint.seconds;
            self.corrections = checkpoint.corrections;
            self.tally.catch_up(checkpoint.tally);
            self.log_length += line.len() as u64;
            line.clear();
        }
        Ok(())
    }

    pub fn target(&self) -> &Path {
        &self.journal.target
    }

    /// Whether a file has changed since the journal was last written.
    pub fn is_older_than(&self, path: &Path) -> bool {
        let [held, other] = [self.journal.log.metadata(), path.metadata()]
            .map(|found| found.and_then(|found| found.modified()).ok());
        held < other
    }

    /// The output up to the last good checkpoint.
    pub fn saved_rows(&self) -> Result<impl Read + use<>> {
        let path = beside(self.target(), ".partial");
        let file = File::open(&path).map_err(|error| Error::read(&path, error))?;
        Ok(file.take(self.journal.bytes))
    }

    /// Cuts off whatever follows the last good checkpoint.
    pub fn resume(self) -> Result<(Journal, Tally)> {
        let Self { mut journal, tally, log_length, .. } = self;
        journal.cut_to(log_length).map_err(|error| Error::write(&journal.target, error))?;
        Ok((journal, tally))
    }
}
