//! A table of cases, one to a row. It is read in passes, and never held in memory.

mod choices;
mod columns;
mod counted;
mod doubts;
mod file;
mod find_header;
mod header_rows;
mod layout;
mod measured;
mod own_results;
mod report;
mod result_headers;
mod rows;
mod sites;
mod survey;
mod vapor_temperature;

pub(crate) use choices::ColumnChoices;
pub(crate) use file::TableFile;
pub(super) use layout::Layout;
pub(super) use measured::NumberColumn;
pub(crate) use rows::SpareCell;

use super::files::{Marks, Row, Source, Visit};
use super::values::FlagValues;
use super::vocabulary::Vocabulary;
use crate::commands::Command;
use crate::commands::flag::{Flag, Kind};
use crate::dialect::Dialect;
use crate::encoding;
use crate::quantity::parse::first_unit;
use crate::quantity::units::{Conversion, SI};
use crate::{Error, Result};
use columns::{Columns, FlagColumn};
use own_results::ResultColumns;
use std::borrow::Cow;
use std::ops::ControlFlow;

/// What a table's rows are.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Cases,
    Drops,
    Sites,
}

pub(crate) struct Table {
    file: TableFile,
    purpose: Purpose,
    dialect: Dialect,
    /// The flags that its columns may give.
    flags: &'static [&'static Flag],
    layout: Layout,
    columns: Columns,
    /// The flags whose columns the user has settled.
    settled: Vec<usize>,
    results: ResultColumns,
    marks: Marks,
    has_rigid_fluid: bool,
    pub row_count: u64,
    /// Each flag that has a column, with the unit that this is written in.
    pub units: Vec<(usize, Conversion)>,
    /// For each column, the letters in its longest cell among the first rows.
    longest: Vec<usize>,
    /// Things to tell the user once.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Table {
    /// `typed` are the flags of the command line.
    pub fn open(
        file: TableFile,
        command: &'static dyn Command,
        typed: &[FlagValues],
        choices: &ColumnChoices,
    ) -> Result<Self> {
        Self::open_for(Purpose::Cases, file, command, typed, choices)
    }

    fn open_for(
        purpose: Purpose,
        file: TableFile,
        command: &'static dyn Command,
        typed: &[FlagValues],
        choices: &ColumnChoices,
    ) -> Result<Self> {
        let (path, name) = (file.path.clone(), file.name.clone());
        let table =
            Self::lay_out(purpose, file, command, choices).and_then(|table| table.examine(typed));
        table.map_err(|error| match error {
            Error::Read { reason, .. } => Error::read(name.as_ref(), reason),
            Error::Input(message) => Error::Input(message + encoding::blame_for(&path)),
            other => other,
        })
    }

    fn lay_out(
        purpose: Purpose,
        file: TableFile,
        command: &'static dyn Command,
        choices: &ColumnChoices,
    ) -> Result<Self> {
        let (name, flags, dialect) = (&file.name, choices.flags, choices.dialect);
        let sources = match &file.frame {
            Some(frame) => vec![Source::Frame(frame.clone())],
            None => Source::all_for(&file.path)?,
        };
        let vocabulary = Vocabulary::of_flags(command.spec().name, flags);
        let Some(layout) = Layout::find(sources, &file.path, &vocabulary, choices)? else {
            let names: Vec<&str> = flags.iter().map(|flag| flag.name).collect();
            let lack = if choices.columns.is_empty() {
                "no header row that names a flag"
            } else {
                "no header or no values where {column} says"
            };
            let example = if purpose == Purpose::Sites { "x" } else { "radius" };
            let (lack, example) = (dialect.spell(lack), dialect.column(example, "3"));
            return Err(Error::Input(format!(
                "{name} has {lack}; columns may be {}, or be given as in {example}",
                names.join(", ")
            )));
        };

        let header_place = format!("{name}, {}", layout.source.place_of(&layout.header));
        let columns = Columns::new(&layout, command, &vocabulary, choices, &header_place)?;
        let results = ResultColumns::new(&layout.names, command, flags);
        let settled = (0..flags.len())
            .filter(|&flag| {
                choices.columns.iter().any(|entry| flags[entry.0].overlaps(flags[flag]))
            })
            .collect();
        #[rustfmt::skip]
        let table = Self {
            file, purpose, dialect, flags, layout, columns, settled, results, marks: Marks::default(),
            has_rigid_fluid: false, row_count: 0, units: Vec::new(), longest: Vec::new(), notes: Vec::new(), warnings: Vec::new(),
        };
        Ok(table)
    }

    fn examine(mut self, typed: &[FlagValues]) -> Result<Self> {
        let survey = self.survey(typed)?;
        self.warnings = self.doubts(&survey, typed)?;

        let guess_note = |detected| encoding::guess_note(self.file.name.as_ref(), detected);
        self.notes.extend(self.layout.source.encoding().and_then(guess_note));
        if let (Source::Sheet(sheet), sheets) = (&self.layout.source, self.layout.sheets) {
            self.notes.extend((sheets > 1).then(|| {
                format!("{sheets} sheets look like tables of cases; only `{}` is read", sheet.name)
            }));
            self.notes.extend(sheet.hides_formats().then(|| "an .xls file's number formats are not read, so a unit that only a format shows is lost".into()));
        }
        self.notes.push(self.reading(&survey, typed));

        for source in &self.columns.read {
            let mut cells = survey.seen[source.column].sample.iter();
            let in_cells = cells
                .find_map(|cell| first_unit(cell.cell(0), self.flags[source.flag].dimension()?));
            self.units.push((source.flag, in_cells.or(source.unit).unwrap_or(SI)));
        }
        self.longest = survey.seen.iter().map(|seen| seen.longest).collect();
        Ok(self)
    }

    pub fn name(&self) -> &str {
        &self.file.name
    }

    pub fn is_own_results(&self) -> bool {
        self.columns.is_own_results
    }

    fn quantity_columns(&self) -> impl Iterator<Item = usize> {
        let spare = self.columns.spare.iter().filter(|_| self.columns.read.is_empty());
        let all = self.columns.read.iter().chain(spare);
        all.filter(|source| matches!(self.flags[source.flag].kind, Kind::Quantity(..)))
            .map(|source| source.column)
            .chain(self.columns.reserved_columns())
    }

    /// The places among the command's flags of those that have a column.
    pub fn flag_indices(&self) -> impl Iterator<Item = usize> {
        self.columns.read.iter().map(|source| source.flag)
    }

    /// The flags whose results a row's cell may have to agree with.
    pub fn checked_flags(&self) -> impl Iterator<Item = usize> {
        let has_rival = |flag: usize| {
            self.flag_indices().any(|other| self.flags[other].excludes(self.flags[flag]))
        };
        let is_checked = move |&flag: &usize| {
            if self.columns.is_own_results {
                self.results.is_computed[flag]
            } else {
                has_rival(flag)
            }
        };
        self.flag_indices()
            .filter(is_checked)
            .chain(self.columns.spare.iter().map(|source| source.flag))
    }

    pub fn label_names(&self) -> impl Iterator<Item = &str> {
        self.columns.labels.iter().map(|&column| self.layout.name(column))
    }

    /// The unit of a label, by its place among them, if that stands under its header.
    pub fn unit_under_label(&self, label: usize) -> Option<&str> {
        self.layout.unit_under(self.columns.labels[label])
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
        let skip = || Ok(ControlFlow::Continue(()));
        self.layout.for_each_row(&self.file.path, &mut |row| {
            if self.is_comment(&row) { skip() } else { visit(row) }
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
            (None, Some(flag)) => format!("{}, {}", self.layout.source.place_of(row), flag.name),
            (None, None) => self.layout.source.place_of(row),
        }
    }

    pub fn cell_place(&self, row: &Row, column: usize) -> String {
        let name = Some(self.layout.name(column))
            .filter(|name| !name.is_empty())
            .map(|name| format!(" ({name})"));
        format!(
            "{}, column {}{}",
            self.layout.source.place_of(row),
            column + 1,
            name.unwrap_or_default()
        )
    }

    /// What to add to a row's error, if a wrong code page may have garbled its cells or the header.
    pub fn encoding_hint(&self, row: &Row) -> &'static str {
        let is_plain = self.layout.names.iter().all(|name| name.is_ascii())
            && self.columns.read.iter().all(|source| row.cell(source.column).is_ascii());
        self.layout.source.encoding().filter(|_| !is_plain).map_or("", encoding::blame)
    }
}
