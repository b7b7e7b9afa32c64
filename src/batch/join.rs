//! Checks the finished shards of a run, and joins them into what the whole run would have written.

use super::agreement;
use super::job::write_joined_extras;
use super::options::Options;
use super::outdated::{OutdatedCases, missed_corrections};
use super::receipt::{Receipt, contents_of};
use super::resume::whole_run;
use super::runner::Observer;
use super::tally::Tally;
use super::widen;
use crate::cases::Plan;
use crate::error::require;
use crate::output::file::{has_extension, write_whole};
use crate::output::rows::Format;
use crate::{Error, Result};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

pub(crate) struct Shards {
    paths: Vec<PathBuf>,
    /// Each shard's receipt. Shards of the first release have none.
    receipts: Vec<Receipt>,
    format: Format,
}

impl Shards {
    /// Refuses any that is missing, cut off, or from another run.
    pub fn check(paths: &[PathBuf]) -> Result<Self> {
        let mut found = Vec::new();
        for (number, path) in (1..).zip(paths) {
            require!(
                path.is_file(),
                "shard {number} is missing: there is no {}; compute it, and join again",
                path.display()
            );
            let absolute = std::path::absolute(path).map_err(|error| Error::read(path, error))?;
            found.push((absolute, Receipt::read(path)?));
        }
        // A pattern such as *.csv lists 10 before 2.
        found.sort_by_key(|(_, receipt)| receipt.as_ref().map(|receipt| receipt.shard[0]));

        let (paths, receipts): (Vec<PathBuf>, Vec<Option<Receipt>>) = found.into_iter().unzip();
        let unrecorded = receipts[0].is_none();
        let receipts: Vec<Receipt> = receipts.into_iter().flatten().collect();
        require!(
            !unrecorded || receipts.is_empty(),
            "{0} has no {0}.shard beside it to say what it is a part of; compute that shard again",
            paths[0].display()
        );

        let format =
            receipts.first().map_or(Some(Format::Csv), |first| Format::named(&first.output));
        let format = format.filter(|&format| format != Format::Table);
        let format = format.ok_or_else(|| {
            Error::Input(
                "tables for people cannot be joined; write the shards as .csv or .json".into(),
            )
        })?;
        let shards = Self { paths, receipts, format };
        if unrecorded { shards.check_case_numbers() } else { shards.check_receipts() }?;
        Ok(shards)
    }

    fn check_receipts(&self) -> Result<()> {
        let first = &self.receipts[0];
        for (path, receipt) in self.paths.iter().zip(&self.receipts) {
            require!(
                (receipt.inputs, receipt.shard[1], &receipt.output)
                    == (first.inputs, first.shard[1], &first.output),
                "{} and {} come from different commands or input files; compute the stale one again",
                self.paths[0].display(),
                path.display()
            );
        }
        for number in 1..=first.shard[1].max(self.paths.len() as u64) {
            let found = self.receipts.get(number as usize - 1).map(|receipt| receipt.shard[0]);
            require!(
                found.is_none_or(|shard| shard >= number),
                "shard {} is given twice",
                found.unwrap_or_default()
            );
            require!(found == Some(number), "shard {number} is missing, of {}", first.shard[1]);
        }

        for (path, receipt) in self.paths.iter().zip(&self.receipts) {
            if contents_of(path)? != receipt.contents {
                let rows = self.whole_rows(path)?;
                let fault = if rows < receipt.tally.cases {
                    format!("is cut off: case {} is missing", receipt.first_case + rows)
                } else {
                    "has changed since it was written".into()
                };
                return Err(Error::Input(format!(
                    "{} {fault}; compute that shard again",
                    path.display()
                )));
            }
        }
        Ok(())
    }

    fn reader(&self, path: &Path) -> Result<csv::Reader<File>> {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(self.format.separator()).flexible(true);
        builder.quoting(self.format != Format::Json);
        builder.from_path(path).map_err(|error| Error::read(path, error))
    }

    /// The rows after the first line, less any last one that has no end.
    fn whole_rows(&self, path: &Path) -> Result<u64> {
        let rows = self.reader(path)?.byte_records().count() as u64;
        Ok(rows.saturating_sub(u64::from(!ends_with_line(path)?)))
    }

    /// Checks that the cases follow each other, which is all that can be checked without receipts.
    fn check_case_numbers(&self) -> Result<()> {
        let mut expected = 1_u64;
        for path in &self.paths {
            for row in self.reader(path)?.byte_records() {
                let case = row.ok().and_then(|row| str::from_utf8(row.get(0)?).ok()?.parse().ok());
                require!(case == Some(expected), "{}: case {expected} is missing", path.display());
                expected += 1;
            }
            require!(
                ends_with_line(path)?,
                "{} is cut off in case {}",
                path.display(),
                expected - 1
            );
        }
        Ok(())
    }

    /// The command line that made them, and the folder that it ran in.
    pub fn command(&self) -> Option<(&[String], &Path)> {
        self.receipts.first().map(|first| (first.arguments.as_slice(), first.folder.as_path()))
    }

    /// `run` is that command, read again, unless its table came through a pipe.
    pub fn join(
        self,
        output: &Path,
        run: Option<(&Plan, &Options)>,
        observer: &mut dyn Observer,
    ) -> Result<()> {
        require!(
            !has_extension(output, "xlsx"),
            "{}: results are not written as .xlsx",
            output.display()
        );
        let named = output.extension().and_then(|extension| Format::named(extension.to_str()?));
        require!(
            named.is_none_or(|named| named == self.format),
            "the shards are {0}, so name the results .{0}",
            self.format.name()
        );
        require!(
            !self.paths.iter().any(|path| is_same_file(path, output)),
            "{} is one of the shards",
            output.display()
        );
        if let (Some((plan, options)), Some(first)) = (run, self.receipts.first()) {
            require!(
                whole_run(plan, options) == first.inputs,
                "an input file has changed since the shards were computed; compute them again"
            );
        }
        let outdated = self.outdated_rows(run.map(|(plan, _)| plan))?;
        self.write(output)?;

        let Some(first) = self.receipts.first() else {
            observer.warning("the shards have no .shard files, so it is unknown whether they share their inputs, whether the last is whole, and whether a later release has corrected their results");
            return Ok(());
        };
        let mut tally = Tally::default();
        for receipt in &self.receipts {
            tally.add(receipt.tally.clone());
        }
        observer.note(&format!("joined {} cases from {} shards", tally.cases, self.paths.len()));
        if let Some(cause) = outdated {
            observer
                .warning(&format!("{cause}; run their shards again with --resume, and join again"));
        }
        if let Some((case, error)) = &tally.first_failure {
            observer.warning(&format!(
                "{} of {} cases failed; the first was case {case}: {error}",
                tally.failed, tally.cases
            ));
        }
        match run {
            Some((plan, options)) => {
                agreement::in_words(plan, &tally.agreements)
                    .iter()
                    .for_each(|line| observer.note(line));
                write_joined_extras(plan, options, first.plot.clone(), tally, &mut |text| {
                    observer.warning(text)
                })
            }
            None => Ok(()),
        }
    }

    /// Names the rows that this release may not give. Without the plan, it can name only whole shards.
    fn outdated_rows(&self, plan: Option<&Plan>) -> Result<Option<String>> {
        if let Some(plan) = plan {
            let mut outdated = OutdatedCases::default();
            for receipt in &self.receipts {
                outdated.add(plan, receipt.cases(), receipt.corrections)?;
            }
            return Ok(outdated.in_words());
        }

        let mut numbers = Vec::new();
        for receipt in &self.receipts {
            let command = receipt.arguments.first().map_or("", String::as_str);
            if !missed_corrections(command, receipt.corrections).is_empty() {
                numbers.push(receipt.shard[0].to_string());
            }
        }
        Ok((!numbers.is_empty()).then(|| {
            format!("an earlier release computed the cases of shard {}, and later corrections may change them", numbers.join(", "))
        }))
    }

    fn write(&self, output: &Path) -> Result<()> {
        let mut headers = Vec::new();
        for path in &self.paths {
            let header = self.reader(path)?.byte_headers().cloned();
            headers.push(header.map_err(|error| Error::read(path, error))?);
        }
        let widest = (0..headers.len()).max_by_key(|&shard| headers[shard].len()).unwrap_or(0);
        let (opening, _) = self.parts(&self.paths[widest])?;

        let mut bodies = Vec::new();
        for (path, header) in self.paths.iter().zip(&headers) {
            let ((head, body), places) =
                (self.parts(path)?, widen::places_in(header, &headers[widest]));
            require!(
                head == opening || places.is_some(),
                "{}: its columns differ from those of shard {}, as another release began one of them; compute that one again",
                path.display(),
                widest + 1
            );
            bodies.extend((!body.is_empty()).then_some((
                path,
                body,
                places.filter(|_| head != opening),
            )));
        }

        write_whole(output, |out| {
            out.write_all(&opening)?;
            for (index, (path, body, places)) in bodies.into_iter().enumerate() {
                if index > 0 && self.format == Format::Json {
                    out.write_all(b",")?;
                }
                if let Some(places) = places {
                    let shard = self.reader(path).map_err(io::Error::other)?;
                    widen::copy_rows(shard, &places, self.format.separator(), &mut *out)?;
                    continue;
                }
                let mut file = File::open(path)?;
                file.seek(SeekFrom::Start(body.start))?;
                io::copy(&mut file.take(body.end - body.start), out)?;
            }
            out.write_all(self.format.closing())
        })
    }

    /// What stands before a shard's rows, and where those are.
    fn parts(&self, path: &Path) -> Result<(Vec<u8>, Range<u64>)> {
        let mut start = 1;
        if self.format != Format::Json {
            let mut reader = self.reader(path)?;
            reader.byte_headers().map_err(|error| Error::read(path, error))?;
            start = reader.position().byte();
        }

        let mut opening = Vec::new();
        let length = File::open(path)
            .and_then(|file| (&file).take(start).read_to_end(&mut opening).and(file.metadata()));
        let length = length.map_err(|error| Error::read(path, error))?.len();
        Ok((opening, start..length.saturating_sub(self.format.closing().len() as u64)))
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn ends_with_line(path: &Path) -> Result<bool> {
    let mut file = File::open(path).map_err(|error| Error::read(path, error))?;
    let mut last = [0];
    Ok(file.seek(SeekFrom::End(-1)).is_ok() && file.read_exact(&mut last).is_ok() && last == *b"\n")
}
