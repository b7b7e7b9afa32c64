//! Reads the settings of one row.

use super::columns::{FlagColumn, Origin};
use super::{Purpose, Table};
use crate::cases::files::{Remark, Row};
use crate::cases::header::is_remark;
use crate::commands::flag::{Flag, Setting};
use crate::quantity::units::{Conversion, Dimension, SI};
use std::borrow::Cow;
use twox_hash::XxHash64;

/// What one row gives.
#[derive(Default)]
pub(in crate::cases) struct RowSettings {
    /// The settings of the row's good cells, each with its flag's place among the command's.
    pub settings: Vec<(usize, Setting)>,
    pub spare: Vec<SpareCell>,
    /// Why the first bad cell is bad.
    pub error: Option<String>,
}

/// A value that its case does not use, as other inputs settle it. The results must bear it out.
#[derive(Clone, Copy)]
pub(crate) struct SpareCell {
    pub column: usize,
    pub flag: usize,
    pub value: f64,
    /// Whether the case fails if they do not, as the table asks for both values by name.
    pub is_binding: bool,
    /// Whether its header only may mean its flag.
    pub is_loose: bool,
    /// The main result beside it, if it is itself a result that is read back.
    pub old_result: Option<f64>,
}

impl SpareCell {
    fn new(source: &FlagColumn, setting: Setting) -> Option<Self> {
        let Setting::Number(value) = setting else { return None };
        let is_binding = source.origin != Origin::Adopted;
        Some(Self {
            column: source.column,
            flag: source.flag,
            value,
            is_binding,
            is_loose: false,
            old_result: None,
        })
    }
}

impl Table {
    pub(super) fn is_input(&self, row: &Row, source: &FlagColumn) -> bool {
        !row.cell(source.column).is_empty()
            && (!self.columns.is_own_results
                || source.origin == Origin::Chosen
                || self.was_input(row, source.flag))
    }

    pub(in crate::cases) fn read(&self, row: &Row) -> RowSettings {
        let mut read = RowSettings { error: self.stray_cell(row), ..RowSettings::default() };
        let old_result = self.results.main_result(row);
        for source in &self.columns.read {
            if !self.is_input(row, source) {
                read.spare.extend(self.computed_cell(row, source, old_result));
                continue;
            }
            let setting = match self.rival_in(row, source) {
                None => self.read_cell(row, source),
                Some(rival) => match self.yield_to(rival, row, source) {
                    Ok(spare) => {
                        read.spare.extend(spare);
                        continue;
                    }
                    Err(reason) => Err(reason),
                },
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
        match self.start_of_growth(row) {
            Some((flag, Ok(setting))) => read.settings.push((flag, setting)),
            Some((_, Err(reason))) => _ = read.error.get_or_insert(reason),
            None => {}
        }
        read.spare
            .extend(self.columns.spare.iter().filter_map(|source| self.spare_cell(row, source)));
        read.spare.extend(self.vapor_temperature_cell(row));
        read
    }

    /// The flag of a filled cell that says the same as this one, and goes before it.
    fn rival_in(&self, row: &Row, source: &FlagColumn) -> Option<&Flag> {
        let flag = Some(self.flags[source.flag]).filter(|flag| flag.rivals != 0)?;
        let rank = |of: &FlagColumn| (of.origin == Origin::Adopted, of.column);
        let is_rival = |other: &&FlagColumn| {
            rank(other) < rank(source)
                && flag.excludes(self.flags[other.flag])
                && self.is_input(row, other)
        };
        self.columns.read.iter().find(is_rival).map(|rival| self.flags[rival.flag])
    }

    /// Sets a cell aside for a rival. If the table asks for both by name, it must be one that can be checked.
    fn yield_to(
        &self,
        rival: &Flag,
        row: &Row,
        source: &FlagColumn,
    ) -> Result<Option<SpareCell>, String> {
        if source.origin == Origin::Adopted {
            return Ok(self.spare_cell(row, source));
        }

        let can_be_checked = self.flags[source.flag].can_be_checked() && rival.can_be_checked();
        if !can_be_checked || self.purpose != Purpose::Cases {
            return Err(format!(
                "cannot be given together with {}; leave one of the two cells empty",
                rival.name
            ));
        }
        Ok(SpareCell::new(source, self.read_cell(row, source)?))
    }

    /// A cell of results that is computed again. It is kept to tell whether the user edited it.
    fn computed_cell(
        &self,
        row: &Row,
        source: &FlagColumn,
        old_result: Option<f64>,
    ) -> Option<SpareCell> {
        if old_result.is_none()
            || !self.results.is_computed[source.flag]
            || row.cell(source.column).is_empty()
        {
            return None;
        }
        Some(SpareCell { is_binding: false, old_result, ..self.spare_cell(row, source)? })
    }

    pub(super) fn spare_cell(&self, row: &Row, source: &FlagColumn) -> Option<SpareCell> {
        SpareCell::new(source, self.read_cell(row, source).ok()?)
    }

    pub(super) fn read_cell(&self, row: &Row, source: &FlagColumn) -> Result<Setting, String> {
        let flag = self.flags[source.flag];
        // Results hold the number that a word such as `wide` came to.
        if !flag.word.is_empty()
            && self.results.given_flags(row).contains(&format!("{}={}", flag.name, flag.word))
        {
            return Ok(Setting::Choice(flag.word));
        }

        let (mut text, unit) = cell_and_unit(row, source.column, flag.dimension(), source.unit)?;
        if flag.takes_number() && row.remark(source.column).is_none() {
            text = self.marks.normalise(row.cell(source.column))?;
        }
        flag.parse(&text, unit, &self.file.folder)
    }

    /// A cell past the header usually means that a decimal comma has split a number and shifted the rest.
    fn stray_cell(&self, row: &Row) -> Option<String> {
        self.layout.source.delimiter()?;
        let last_named = self.layout.names.iter().rposition(|name| !name.is_empty())?;
        let last_read = self.columns.read.last().map(|source| source.column);
        let last = self.columns.reserved_columns().chain(last_read).fold(last_named, usize::max);
        let column = (last + 1..row.cells.len()).find(|&column| !row.cell(column).is_empty())?;
        Some(format!(
            "line {}, column {}: `{}` stands under no header; does a cell hold an unquoted separator, or do row names lack a header?",
            row.line,
            column + 1,
            row.cell(column)
        ))
    }

    /// A hash of how the row at an index was read. Journals store it, so it must stay as it is.
    pub(in crate::cases) fn hash_of(&self, index: u64, row: &Row, read: &RowSettings) -> u64 {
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

/// A cell's text, and the unit of a bare number in it. A spreadsheet's number format may give that.
pub(super) fn cell_and_unit(
    row: &Row,
    column: usize,
    dimension: Option<Dimension>,
    of_column: Option<Conversion>,
) -> Result<(Cow<'_, str>, Conversion), String> {
    let unit = match row.remark(column) {
        Some(Remark::Uncomputed) => {
            return Err("its formula was never computed; recalculate the workbook in a spreadsheet and save it, or write the value".into());
        }
        Some(Remark::Percent) if dimension == Some(Dimension::Number) => SI,
        Some(Remark::ShownWith(shown)) => unit_shown(shown, of_column, dimension)?,
        _ => of_column.unwrap_or(SI),
    };
    Ok((row.cell(column).into(), unit))
}

/// The unit of a number whose format shows it with some text.
fn unit_shown(
    shown: &str,
    of_column: Option<Conversion>,
    dimension: Option<Dimension>,
) -> Result<Conversion, String> {
    match dimension.map(|dimension| dimension.unit(shown)) {
        Some(Ok(unit)) if of_column.is_none_or(|stated| stated == unit) => Ok(unit),
        Some(Ok(_)) => {
            Err(format!("its format shows it in `{shown}`, but its column has another unit"))
        }
        Some(Err(reason))
            if Dimension::of(shown).is_some()
                || of_column.is_none()
                    && shown.contains(char::is_alphabetic)
                    && !is_remark(shown) =>
        {
            Err(format!("in its number format, {reason}"))
        }
        _ => Ok(of_column.unwrap_or(SI)),
    }
}
