//! Where the rows go: a stream, or a file that appears when it is finished.

use super::fields::Fields;
use super::form::Form;
use super::journal::{Header, Journal, UnfinishedRun};
use super::options::Options;
use super::resume;
use super::scribe::Scribe;
use super::tally::Tally;
use crate::cases::Plan;
use crate::error::require;
use crate::output::file::{check_writable, replaceable};
use crate::{Error, Result};
use std::io::{ErrorKind, Write};
use std::path::PathBuf;

/// Something that is written to in place, such as a device or a pipe.
pub(crate) struct Stream {
    /// The stream is dropped once its reader has gone, which is no failure.
    out: Option<Box<dyn Write + Send>>,
    name: PathBuf,
}

impl Stream {
    pub fn new(out: impl Write + Send + 'static, name: impl Into<PathBuf>) -> Self {
        Self { out: Some(Box::new(out)), name: name.into() }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let Some(out) = &mut self.out else { return Ok(()) };
        match out.write_all(bytes).and_then(|()| out.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.out = None,
            Err(error) => return Err(Error::write(&self.name, error)),
            Ok(()) => {}
        }
        Ok(())
    }
}

pub(super) enum Sink {
    Stream(Stream),
    /// Nothing is touched until there is a row to write, so a mistyped command destroys no earlier work.
    Planned(PathBuf, Header),
    File(Scribe),
}

impl Sink {
    /// The sink, and what an earlier run has already done. That run's form then replaces `form`.
    pub fn open(
        plan: &Plan,
        options: &Options,
        fields: &Fields,
        form: &mut Form,
        default: Stream,
        note: &mut dyn FnMut(&str),
    ) -> Result<(Self, Tally)> {
        check_inputs_are_safe(plan, options)?;
        let Some(path) = &options.output else {
            return Ok((Self::Stream(default), Tally::default()));
        };
        let Some(target) = replaceable(path)? else {
            let device = std::fs::File::options().append(true).open(path);
            let device = device.map_err(|error| Error::write(path, error))?;
            return Ok((Self::Stream(Stream::new(device, path)), Tally::default()));
        };
        check_writable(path)?;

        if !options.resume {
            Journal::check_expendable(&target)?;
        } else if let Some(mut run) = UnfinishedRun::find(&target)? {
            resume::restore(&run, plan, options, fields, form)?;
            if let Some(reason) = resume::discard_outdated(&mut run, plan, options)? {
                note(&reason);
            }
            let (journal, tally) = run.resume()?;
            return Ok((Self::File(Scribe::start(journal, &tally)?), tally));
        }
        Ok((Self::Planned(target, resume::header(plan, options, form)), Tally::default()))
    }

    pub fn is_closed(&self) -> bool {
        matches!(self, Self::Stream(Stream { out: None, .. }))
    }

    /// Gives back a buffer that it has done with, if it has one.
    pub fn write(&mut self, rows: Vec<u8>) -> Result<Option<Vec<u8>>> {
        match self {
            Self::Stream(stream) => stream.write(&rows).map(|()| Some(rows)),
            Self::File(scribe) => scribe.write(rows),
            Self::Planned(target, header) => {
                *self =
                    Self::File(Scribe::start(Journal::start(target, header)?, &Tally::default())?);
                self.write(rows)
            }
        }
    }

    /// The rows written so far leave the run at `tally`.
    pub fn checkpoint(&mut self, tally: &Tally) -> Result<()> {
        if let Self::File(scribe) = self { scribe.checkpoint(tally) } else { Ok(()) }
    }

    /// `before` gets a file's length and hash, before that is put in place.
    pub fn finish(
        mut self,
        closing: &[u8],
        before: impl FnOnce([u64; 2]) -> Result<()>,
    ) -> Result<()> {
        if let Self::File(scribe) = &mut self {
            scribe.stop()?.finish(closing, before)
        } else {
            self.write(closing.into()).map(drop)
        }
    }
}

fn check_inputs_are_safe(plan: &Plan, options: &Options) -> Result<()> {
    for output in options.files().filter_map(|path| path.canonicalize().ok()) {
        let mut inputs = plan.case_file.iter().chain(&plan.files);
        require!(
            !inputs.any(|input| input.canonicalize().is_ok_and(|input| input == output)),
            "{} is an input of this run, and would be overwritten; choose another name",
            output.display()
        );
    }
    Ok(())
}
