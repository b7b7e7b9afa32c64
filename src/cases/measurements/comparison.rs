//! Reads each case's measurement and its error.

use super::choice::{Given, MeasuredChoice, OPTIONS};
use super::field::MeasuredField;
use crate::cases::files::Row;
use crate::cases::table::{NumberColumn, Table};
use crate::commands::{COLDEST, Command, Part};
use crate::dialect::Dialect;
use crate::error::require;
use crate::quantity::parse::{first_unit, parse_si};
use crate::quantity::units::{Conversion, Dimension, SI};
use crate::text::significant;
use crate::{Error, Result, Warning};

/// A bare measurement has probably lost its unit if the model is off by this factor.
const OUT_OF_SCALE: f64 = 100.0;
/// A bare temperature was probably in °C if the model is this many K above it.
const CELSIUS_GAP: f64 = 200.0;

#[derive(Clone, Copy)]
pub(crate) struct Measurement {
    /// The value and its standard deviation are in the field's own unit.
    pub value: f64,
    pub error: Option<f64>,
    /// Whether nothing states its unit.
    is_bare: bool,
}

pub(crate) struct Comparison {
    pub field: MeasuredField,
    /// The unit that the measurements were written in.
    pub unit: Conversion,
    values: Values,
    errors: Option<Errors>,
    dialect: Dialect,
}

enum Values {
    Single { value: f64, is_bare: bool },
    Column(NumberColumn),
}

enum Errors {
    Share(f64),
    Absolute(f64),
    Column(NumberColumn),
    ColumnOfShares(NumberColumn),
}

impl Comparison {
    /// `parts` are those of the run's nested fields.
    pub(in crate::cases) fn new(
        choice: MeasuredChoice,
        command: &dyn Command,
        parts: &[Part],
        table: Option<&Table>,
        dialect: Dialect,
    ) -> Result<Self> {
        let field = MeasuredField::find(&choice.field, command, parts, dialect)?;
        let (values, unit) = match (&choice.values, table) {
            (Given::Column(_, unit), Some(table)) => {
                let column = table.number_column(OPTIONS[0], field.dimension, unit.as_deref())?;
                (Values::Column(column), column.unit)
            }
            (Given::Value(text) | Given::Column(text, _), _) => {
                let value = value_of(OPTIONS[0], text, field.dimension, dialect)?;
                let is_bare = text.parse::<f64>().is_ok();
                (Values::Single { value, is_bare }, first_unit(text, field.dimension))
            }
        };

        let mut comparison =
            Self { field, unit: unit.unwrap_or(SI), values, errors: None, dialect };
        comparison.errors = match (&choice.errors, table) {
            (Some(Given::Column(_, unit)), Some(table)) => {
                Some(comparison.column_of_errors(table, unit.as_deref())?)
            }
            (Some(Given::Value(text) | Given::Column(text, _)), _) => {
                Some(comparison.one_error(text)?)
            }
            (None, _) => None,
        };
        Ok(comparison)
    }

    fn one_error(&self, text: &str) -> Result<Errors> {
        let (is_share, option) = (text.ends_with('%'), self.dialect.flag(OPTIONS[1]));
        let dimension = if is_share { Dimension::Number } else { self.field.dimension_of_error() };
        let error = value_of(OPTIONS[1], text, dimension, self.dialect)?;
        require!(error > 0.0, "{option}: must be positive, not {text}");
        // 0.05 may be 5 %, or be in the measurements' unit, or in SI units.
        require!(
            text.parse::<f64>().is_err() || self.field.dimension == Dimension::Number,
            "{option}: `{text}` needs a unit; write a share as 5%, or a value as {text}{}",
            dimension.name_of(Conversion { offset: 0.0, ..self.unit })
        );
        Ok(if is_share { Errors::Share(error) } else { Errors::Absolute(error) })
    }

    /// A column that states no unit has that of the measurements.
    fn column_of_errors(&self, table: &Table, imposed: Option<&str>) -> Result<Errors> {
        let as_shares = table.number_column(OPTIONS[1], Dimension::Number, imposed);
        if let Ok(column @ NumberColumn { unit: Some(unit), .. }) = as_shares
            && unit != SI
            && self.takes_per_cent_as_share()
        {
            return Ok(Errors::ColumnOfShares(column));
        }

        let mut column =
            table.number_column(OPTIONS[1], self.field.dimension_of_error(), imposed)?;
        column.unit = column.unit.or(Some(Conversion { offset: 0.0, ..self.unit }));
        Ok(Errors::Column(column))
    }

    /// Beside measurements that are in per cent themselves, an error in per cent is in their unit.
    fn takes_per_cent_as_share(&self) -> bool {
        self.field.dimension != Dimension::Number || self.unit == SI
    }

    pub fn has_errors(&self) -> bool {
        self.errors.is_some()
    }

    /// The note that says how a table's measurements were read.
    pub(in crate::cases) fn reading(&self, table: &Table) -> Option<String> {
        let in_words = |column: &NumberColumn| {
            let (called, dimension) = (table.called(column.column), column.dimension);
            match dimension.name_of(column.unit.unwrap_or(SI)) {
                unit if unit.is_empty() => called,
                unit if column.unit.is_some() => format!("{called} in {unit}"),
                unit => format!("{called}, in {unit} unless a cell has a unit"),
            }
        };
        let values = match &self.values {
            Values::Column(column) => in_words(column),
            &Values::Single { value, .. } => {
                format!("{} in every row", self.field.unit.show(value, 7))
            }
        };
        let errors = match &self.errors {
            Some(Errors::Column(column) | Errors::ColumnOfShares(column)) => {
                format!(", with errors from {}", in_words(column))
            }
            _ => String::new(),
        };
        Some(format!("{} is set against {values}{errors}", self.field.name))
    }

    /// A case's measurement, from its row if there is a table.
    pub(in crate::cases) fn read(
        &self,
        row: Option<(&Table, &Row)>,
    ) -> std::result::Result<Option<Measurement>, String> {
        let (value, is_bare) = match (&self.values, row) {
            (&Values::Single { value, is_bare }, _) => (value, is_bare),
            (Values::Column(column), Some((table, row))) => match table.number_in(row, column)? {
                Some(cell) => (cell.value, cell.is_bare),
                None => return Ok(None),
            },
            (Values::Column(_), None) => return Ok(None),
        };

        let error = match (&self.errors, row) {
            (&Some(Errors::Share(share)), _) => Some(share * value.abs()),
            (&Some(Errors::Absolute(error)), _) => Some(error),
            (Some(errors), Some((table, row))) => self.error_in(table, row, errors, value)?,
            _ => None,
        };
        Ok(Some(Measurement { value, error, is_bare }))
    }

    fn error_in(
        &self,
        table: &Table,
        row: &Row,
        errors: &Errors,
        measured: f64,
    ) -> std::result::Result<Option<f64>, String> {
        let (mut column, mut is_share) = match *errors {
            Errors::Column(column) => (column, false),
            Errors::ColumnOfShares(column) => (column, true),
            Errors::Share(_) | Errors::Absolute(_) => return Ok(None),
        };
        if !is_share && self.takes_per_cent_as_share() && Table::is_in_per_cent(row, column.column)
        {
            column = NumberColumn { dimension: Dimension::Number, unit: None, ..column };
            is_share = true;
        }

        let Some(cell) = table.number_in(row, &column)? else { return Ok(None) };
        if cell.value < 0.0 {
            return Err(format!(
                "{}: an error cannot be negative",
                table.cell_place(row, column.column)
            ));
        }
        Ok(Some(if is_share { cell.value * measured.abs() } else { cell.value }))
    }

    /// Doubts a measurement without a unit, if the model is far from it.
    pub fn doubt_of_unit(&self, model: f64, measurement: Measurement) -> Option<Warning> {
        let Measurement { value, is_bare, .. } = measurement;
        let (ratio, is_column) = (model / value, matches!(self.values, Values::Column(_)));
        let is_far = if self.field.is_temperature() {
            value < COLDEST && model - value > CELSIUS_GAP
        } else {
            // A bare number on the command line is in SI units, as everywhere.
            is_column && ratio.is_normal() && ratio.abs().ln().abs() > OUT_OF_SCALE.ln()
        };
        if !is_bare || !is_far {
            return None;
        }

        let advice = if is_column {
            format!(
                "put its unit in the header, or give {}",
                self.dialect.column_unit(OPTIONS[0], "UNIT")
            )
        } else {
            format!("did you mean `{value}C`?")
        };
        let message = format!(
            "the measurement {} has no unit, so it is taken as {}, but the model gives {}; {advice}",
            significant(value, 6),
            self.field.unit.show(value, 6),
            self.field.unit.show(model, 3)
        );
        Some(Warning::new("measured-unit", message))
    }
}

fn value_of(option: &str, text: &str, dimension: Dimension, dialect: Dialect) -> Result<f64> {
    parse_si(text, dimension).map_err(|reason| {
        let is_word =
            !text.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first));
        let advice = if is_word { "; a column needs a table, given with {cases}" } else { "" };
        Error::Input(format!("{}: {reason}{}", dialect.flag(option), dialect.spell(advice)))
    })
}
