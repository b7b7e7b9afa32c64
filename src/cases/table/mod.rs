//! A table of cases, one to a row. It is read in passes, and never held in memory.

mod choices;
mod columns;
mod counted;
mod find_header;
mod own_results;
mod report;
mod survey;

pub(crate) use choices::ColumnChoices;

use super::files::{Frame, Marks, Remark, Row, Source, Visit};
use super::values::FlagValues;
use crate::commands::Command;
use crate::commands::flag::{Flag, Kind, Setting};
use crate::dialect::Dialect;
use crate::encoding;
use crate::quantity::units::{Conversion, Dimension, SI, is_any_unit};
use crate::{Error, Result};
use columns::{Columns, FlagColumn};
use find_header::find_header;
use std::borrow::Cow;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use twox_hash::XxHash64;

/// Where a table is.
pub(crate) struct TableFile {
    pub path: PathBuf,
    /// What messages call it, and the folder that its paths start from.
    name: String,
    folder: PathBuf,
    /// Deletes the file, if it is only a copy.
    _copy: Option<tempfile::TempPath>,
    /// The table itself, if it is in memory instead of in a file.
    frame: Option<Arc<Frame>>,
}

/// What a table's rows are.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Cases,
    Drops,
}

pub(crate) struct Table {
    file: TableFile,
    purpose: Purpose,
    dialect: Dialect,
    source: Source,
    flags: &'static [&'static Flag],
    columns: Columns,
    /// The flags whose units stand outside their headers.
    units_are_given: Vec<usize>,
    /// The last line that is not data.
    data_after: u64,
    marks: Marks,
    has_rigid_fluid: bool,
    pub row_count: u64,
    /// Each flag that has a column, with the unit that this is written in.
    pub units: Vec<(usize, Conversion)>,
    /// By column, the unit that a row of units or the first row's number format gives, if any.
    units_under_header: Vec<Option<String>>,
    /// For each column, the letters in its longest cell among the first rows.
    longest: Vec<usize>,
    /// Things to tell the user once.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// The command whose results a table may be, and the flags that its columns may give.
type Reader<'a> = (&'a dyn Command, &'static [&'static Flag]);

/// What one row gives.
pub(super) struct RowSettings {
    /// The settings of the row's good cells, each with its flag's place among the command's.
    pub settings: Vec<(usize, Setting)>,
    /// Why the first bad cell is bad.
    pub error: Option<String>,
}

impl TableFile {
    /// A table is read more than once, so a pipe is copied.
    pub fn at(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        if path.exists() && !path.is_file() {
            let pipe = std::fs::File::open(path).map_err(|error| Error::read(path, error))?;
            return Self::copied(pipe, &name);
        }
        Ok(Self {
            path: path.into(),
            name,
            folder: path.parent().unwrap_or(Path::new("")).into(),
            _copy: None,
            frame: None,
        })
    }

    pub fn copied(stream: impl std::io::Read, name: &str) -> Result<Self> {
        /// Ten million rows of 400 bytes.
        const MOST_BYTES: u64 = 4 << 30;
        let mut copy = tempfile::NamedTempFile::new()
            .map_err(|error| Error::write(&std::env::temp_dir(), error))?;
        let length = std::io::copy(&mut stream.take(MOST_BYTES), &mut copy)
            .map_err(|error| Error::read(name.as_ref(), error))?;
        if length == MOST_BYTES {
            return Err(Error::read(name.as_ref(), "a piped table may have up to 4 GB"));
        }
        Ok(Self {
            path: copy.path().into(),
            name: name.into(),
            folder: PathBuf::new(),
            _copy: Some(copy.into_temp_path()),
            frame: None,
        })
    }

    #[cfg(feature = "python")]
    pub fn held(frame: Frame, name: &str) -> Self {
        let (path, folder) = (name.into(), PathBuf::new());
        Self { path, name: name.into(), folder, _copy: None, frame: Some(Arc::new(frame)) }
    }
}

impl Table {
    /// `typed` are the flags of the command line.
    pub fn open(
        file: TableFile,
        command: &dyn Command,
        typed: &[FlagValues],
        choices: &ColumnChoices,
    ) -> Result<Self> {
        Self::open_for(Purpose::Cases, file, (command, command.spec().flags), typed, choices)
    }

    fn open_for(
        purpose: Purpose,
        file: TableFile,
        reader: Reader,
        typed: &[FlagValues],
        choices: &ColumnChoices,
    ) -> Result<Self> {
        let (path, name) = (file.path.clone(), file.name.clone());
        Self::examine(purpose, file, reader, typed, choices).map_err(|error| match error {
            Error::Read { reason, .. } => Error::read(name.as_ref(), reason),
            Error::Input(message) => Error::Input(message + encoding::blame_for(&path)),
            other => other,
        })
    }

    fn examine(
        purpose: Purpose,
        file: TableFile,
        (command, flags): Reader,
        typed: &[FlagValues],
        choices: &ColumnChoices,
    ) -> Result<Self> {
        let name = file.name.clone();
        let sources = match &file.frame {
            Some(frame) => vec![Source::Frame(frame.clone())],
            None => Source::all_for(&file.path)?,
        };
        let Some(found) = find_header(sources, &file.path, flags, choices)? else {
            let names: Vec<&str> = flags.iter().map(|flag| flag.name).collect();
            let lack = if choices.columns.is_empty() {
                "no header row that names a flag"
            } else {
                "no header or no values where {column} says"
            };
            return Err(Error::Input(format!(
                "{name} has {}; columns may be {}, or be given as in {}",
                choices.dialect.spell(lack),
                names.join(", "),
                choices.dialect.column("radius", "3")
            )));
        };

        let header_place = format!("{name}, {}", found.source.place_of(&found.header));
        let mut columns = Columns::new(&found, command, flags, choices, &header_place)?;
        let mut data_after = found.header.line;
        let mut units_are_given = Vec::from_iter(choices.flags_with_units());
        // A frame's results line up with its rows, so each of them is a case.
        let next = found.next.filter(|_| file.frame.is_none());
        let all_columns = 0..columns.names.len();
        let mut units_under_header: Vec<Option<String>> =
            all_columns.map(|column| unit_in_format(next.as_ref()?, column)).collect();
        if let Some(next) = next.filter(|next| columns.take_unit_row(next, flags)) {
            data_after = next.line;
            for (column, unit) in units_under_header.iter_mut().enumerate() {
                *unit = Some(next.cell(column).into()).filter(|unit: &String| !unit.is_empty());
            }
            let has_unit = |source: &&FlagColumn| !next.cell(source.column).is_empty();
            units_are_given.extend(columns.read.iter().filter(has_unit).map(|source| source.flag));
        }
        columns.impose_units(choices);

        let guess_note = |detected| encoding::guess_note(name.as_ref(), detected);
        let mut notes = Vec::from_iter(found.source.encoding().and_then(guess_note));
        if let Source::Sheet(sheet) = &found.source {
            if found.sheets > 1 {
                notes.push(format!(
                    "{} sheets look like tables of cases; only `{}` is read",
                    found.sheets, sheet.name
                ));
            }
            if sheet.hides_formats() {
                notes.push("an .xls file's number formats are not read, so a unit that only a format shows is lost".into());
            }
        }

        let marks =
            Marks { semicolons: found.source.delimiter() == Some(b';'), ..Marks::default() };
        let (source, warnings) = (found.source, Vec::new());
        let mut table = Self {
            file,
            purpose,
            dialect: choices.dialect,
            source,
            flags,
            columns,
            units_are_given,
            data_after,
            marks,
            has_rigid_fluid: false,
            row_count: 0,
            units: Vec::new(),
            units_under_header,
            longest: Vec::new(),
            notes,
            warnings,
        };
        let survey = table.survey(typed)?;
        table.report(&survey, typed);

        let unit_of = |source: &FlagColumn| {
            (source.flag, survey.seen[source.column].unit.unwrap_or(source.unit))
        };
        table.units = table.columns.read.iter().map(unit_of).collect();
        table.longest = survey.seen.iter().map(|seen| seen.longest).collect();
        Ok(table)
    }

    pub fn name(&self) -> &str {
        &self.file.name
    }

    fn quantity_columns(&self) -> impl Iterator<Item = usize> {
        let lookalikes = self.columns.sure_lookalikes().filter(|_| self.columns.read.is_empty());
        let all = self.columns.read.iter().copied().chain(lookalikes);
        all.filter(|source| matches!(self.flags[source.flag].kind, Kind::Quantity(..)))
            .map(|source| source.column)
    }

    /// The places among the command's flags of those that have a column.
    pub fn flag_indices(&self) -> impl Iterator<Item = usize> {
        self.columns.read.iter().map(|source| source.flag)
    }

    pub fn label_names(&self) -> impl Iterator<Item = &str> {
        self.columns.labels.iter().map(|&column| self.columns.name(column))
    }

    /// The unit of a label, by its place among them, if that stands under its header.
    pub fn unit_under_label(&self, label: usize) -> Option<&str> {
        self.units_under_header[self.columns.labels[label]].as_deref()
    }

    /// A label's cell with a decimal point and no grouping, by the marks of the other columns.
    pub fn with_decimal_point<'a>(
        &self,
        cell: &'a str,
    ) -> std::result::Result<Cow<'a, str>, String> {
        self.marks.normalise(cell)
    }

    /// The letters that each label needs, as far as the first rows tell.
    pub fn label_lengths(&self) -> impl Iterator<Item = usize> {
        self.columns.labels.iter().map(|&column| self.longest[column])
    }

    /// The letters in the longest cell of a flag's column, among the first rows.
    pub fn length_of(&self, flag: usize) -> Option<usize> {
        let source = self.columns.read.iter().find(|source| source.flag == flag)?;
        Some(self.longest[source.column])
    }

    pub fn labels<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a str> {
        self.columns.labels.iter().map(|&column| row.cell(column))
    }

    pub(super) fn for_each_row(&self, visit: Visit) -> Result<()> {
        self.source.for_each_row(&self.file.path, &mut |row| {
            if row.line > self.data_after && !self.is_comment(&row) {
                visit(row)
            } else {
                Ok(ControlFlow::Continue(()))
            }
        })
    }

    /// A label may start with `#` too, as in `#3`, and then the numbers beside it make a case.
    fn is_comment(&self, row: &Row) -> bool {
        // A spreadsheet writes its errors as `#REF!` or `#N/A`.
        let is_error = row.cell(0).ends_with(['!', '?']) && !row.cell(0).contains(' ')
            || row.cell(0) == "#N/A";
        let is_case = || {
            self.columns.labels.first() == Some(&0)
                && self.quantity_columns().any(|column| row.has_number(column))
        };
        row.cell(0).starts_with('#') && !is_error && !is_case() && self.file.frame.is_none()
    }

    /// Where a row is, and the column of a flag if it has one.
    pub fn place(&self, row: &Row, flag: Option<&Flag>) -> String {
        let gives_flag =
            |source: &&FlagColumn| flag.is_some_and(|flag| flag.is(self.flags[source.flag]));
        match (self.columns.read.iter().find(gives_flag), flag) {
            (Some(source), _) => self.cell_place(row, source.column),
            (None, Some(flag)) => format!("{}, {}", self.source.place_of(row), flag.name),
            (None, None) => self.source.place_of(row),
        }
    }

    fn cell_place(&self, row: &Row, column: usize) -> String {
        let name = Some(self.columns.name(column))
            .filter(|name| !name.is_empty())
            .map(|name| format!(" ({name})"));
        format!("{}, column {}{}", self.source.place_of(row), column + 1, name.unwrap_or_default())
    }

    /// What to add to a row's error, if a wrong code page may have garbled its cells or the header.
    pub fn encoding_hint(&self, row: &Row) -> &'static str {
        let is_plain = self.columns.names.iter().all(|name| name.is_ascii())
            && self.columns.read.iter().all(|source| row.cell(source.column).is_ascii());
        self.source.encoding().filter(|_| !is_plain).map_or("", encoding::blame)
    }

    fn is_input(&self, row: &Row, source: &FlagColumn) -> bool {
        let cell_for = |name: &str| {
            let found = self.columns.read.iter().find(|other| self.flags[other.flag].name == name);
            found.map_or("", |other| row.cell(other.column))
        };
        !row.cell(source.column).is_empty()
            && (!self.columns.is_own_results
                || own_results::is_input(self.flags[source.flag], self.flags, cell_for))
    }

    pub(super) fn read(&self, row: &Row) -> RowSettings {
        let mut read = RowSettings { settings: Vec::new(), error: self.stray_cell(row) };
        for (place, source) in
            self.columns.read.iter().enumerate().filter(|(_, source)| self.is_input(row, source))
        {
            let is_rival = |earlier: &&FlagColumn| {
                self.flags[source.flag].excludes(self.flags[earlier.flag])
                    && self.is_input(row, earlier)
            };
            let setting = match self.columns.read[..place].iter().find(is_rival) {
                Some(rival) => Err(format!(
                    "cannot be given together with {}; leave one of the two cells empty",
                    self.flags[rival.flag].name
                )),
                None => self.read_cell(row, source),
            };

            match (setting, read.settings.iter_mut().find(|entry| entry.0 == source.flag)) {
                (Ok(Setting::Entries(more)), Some((_, Setting::Entries(earlier)))) => {
                    *earlier = [&earlier[..], &more].concat().into()
                }
                (Ok(setting), _) => read.settings.push((source.flag, setting)),
                (Err(reason), _) => {
                    read.error.get_or_insert_with(|| {
                        format!(
                            "{}: {reason}{}",
                            self.cell_place(row, source.column),
                            self.encoding_hint(row)
                        )
                    });
                }
            }
        }
        read
    }

    fn read_cell(&self, row: &Row, source: &FlagColumn) -> std::result::Result<Setting, String> {
        let (flag, cell) = (self.flags[source.flag], row.cell(source.column));
        let (text, unit) = match row.remark(source.column) {
            Some(Remark::Uncomputed) => {
                return Err("its formula was never computed; recalculate the workbook in a spreadsheet and save it, or write the value".into());
            }
            Some(Remark::Percent) if flag.dimension() == Some(Dimension::Number) => {
                (cell.into(), SI)
            }
            Some(Remark::ShownWith(shown)) => (cell.into(), unit_shown(shown, source.unit, flag)?),
            None if matches!(flag.kind, Kind::Quantity(..) | Kind::LengthUnit) => {
                (self.marks.normalise(cell)?, source.unit)
            }
            _ => (cell.into(), source.unit),
        };
        flag.parse(&text, unit, &self.file.folder)
    }

    /// A cell past the header usually means that a decimal comma has split a number and shifted the rest.
    fn stray_cell(&self, row: &Row) -> Option<String> {
        self.source.delimiter()?;
        let last_named = self.columns.names.iter().rposition(|name| !name.is_empty())?;
        let last =
            self.columns.read.last().map_or(last_named, |source| source.column.max(last_named));
        let (column, cell) = row.filled().find(|&(column, _)| column > last)?;
        Some(format!(
            "line {}, column {}: `{cell}` stands under no header; does a cell hold an unquoted separator?",
            row.line,
            column + 1
        ))
    }

    /// A hash of how the row at an index was read. Journals store it, so it must stay as it is.
    pub(super) fn hash_of(&self, index: u64, row: &Row, read: &RowSettings) -> u64 {
        let mut bytes = Vec::with_capacity(128);
        bytes.push(u8::from(read.error.is_some()));
        for (flag, setting) in &read.settings {
            bytes.extend(self.flags[*flag].name.as_bytes());
            match setting {
                Setting::Number(number) => bytes.extend(number.to_le_bytes()),
                Setting::Choice(choice) => bytes.extend(choice.as_bytes()),
                // The fingerprint has the file's contents.
                Setting::Path(_) => {}
                Setting::Entries(entries) => {
                    bytes.extend(entries.iter().flat_map(|entry| entry.to_string().into_bytes()))
                }
            }
        }
        for label in self.labels(row) {
            bytes.push(0);
            bytes.extend(label.as_bytes());
        }
        XxHash64::oneshot(index, &bytes)
    }
}

/// The text that a cell's number format shows. A percentage is held as a plain number.
fn unit_in_format(row: &Row, column: usize) -> Option<String> {
    match row.remark(column)? {
        Remark::ShownWith(text) => Some(text.clone()),
        Remark::Percent => Some("1".into()),
        _ => None,
    }
}

/// The unit of a number whose format shows it with some text.
fn unit_shown(
    shown: &str,
    of_column: Conversion,
    flag: &Flag,
) -> std::result::Result<Conversion, String> {
    match flag.dimension().map(|dimension| dimension.unit(shown)) {
        Some(Ok(unit)) if of_column == SI || of_column == unit => Ok(unit),
        Some(Ok(_)) => {
            Err(format!("its format shows it in `{shown}`, but its column has another unit"))
        }
        Some(Err(reason)) if is_any_unit(shown) => Err(format!("in its number format, {reason}")),
        _ => Ok(of_column),
    }
}
