//! `--measured` and `--measured-error`, as far as they can be read before the table is.

use crate::cases::run_option::PlanTexts;
use crate::cases::table::ColumnChoices;
use crate::dialect::Dialect;
use crate::error::require;
use crate::quantity::parse::split_unit;
use crate::quantity::units::Dimension;
use crate::{Error, Result};

/// The names of the two options.
pub(super) const OPTIONS: [&str; 2] = ["measured", "measured-error"];

pub(in crate::cases) struct MeasuredChoice {
    pub(super) field: String,
    pub(super) values: Given,
    pub(super) errors: Option<Given>,
}

pub(super) enum Given {
    Value(String),
    /// A header or a number, with the unit that the user imposes on that column.
    Column(String, Option<String>),
}

impl Given {
    /// Beside a table, a bare whole number is a column, and so is any text that is no quantity.
    fn new(text: &str, unit: Option<String>, has_table: bool) -> Self {
        let (number, after) = split_unit(text);
        let is_quantity =
            !number.is_empty() && (after.is_empty() || Dimension::of(after).is_some());
        if has_table && (!is_quantity || text.parse::<usize>().is_ok()) {
            Self::Column(text.into(), unit)
        } else {
            Self::Value(text.into())
        }
    }
}

impl MeasuredChoice {
    /// Also returns the values of `--column-unit` that are for flags.
    pub fn parse(
        texts: &PlanTexts,
        has_table: bool,
        dialect: Dialect,
    ) -> Result<(Option<Self>, Vec<String>)> {
        let (mut units, mut flags_units) = ([None, None], Vec::new());
        for text in &texts.column_units {
            let (name, unit) = text.split_once('=').unwrap_or_default();
            match OPTIONS.iter().position(|option| *option == name.trim().replace('_', "-")) {
                Some(place) => {
                    let (option, earlier) =
                        (OPTIONS[place], units[place].replace(unit.trim().to_owned()));
                    require!(
                        earlier.is_none(),
                        "{}: {option} is given twice",
                        dialect.flag("column-unit")
                    );
                }
                None => flags_units.push(text.clone()),
            }
        }

        let choice = match &texts.measured {
            Some(text) => {
                let (field, values) = split_field(text, dialect)?;
                let given =
                    |text: &str, place: usize| Given::new(text, units[place].clone(), has_table);
                let errors = texts.measured_error.as_ref().map(|text| given(text.trim(), 1));
                Some(Self { field: field.into(), values: given(values, 0), errors })
            }
            None => {
                let message =
                    "{measured-error} and {fit} need {measured}, which says what was measured";
                require!(
                    texts.measured_error.is_none() && texts.fit.is_empty(),
                    "{}",
                    dialect.spell(message)
                );
                None
            }
        };

        for (place, unit) in units.iter().enumerate() {
            let has_column =
                choice.iter().flat_map(Self::columns).any(|entry| entry.0 == OPTIONS[place]);
            require!(
                unit.is_none() || has_column,
                "{}: {} names no column; a value takes its unit itself",
                dialect.flag("column-unit"),
                dialect.flag(OPTIONS[place])
            );
        }
        Ok((choice, flags_units))
    }

    /// Each option that picks a column, with that column's header or number.
    fn columns(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let given = OPTIONS.into_iter().zip([Some(&self.values), self.errors.as_ref()]);
        given.filter_map(|(option, given)| match given? {
            Given::Column(column, _) => Some((option, column.as_str())),
            Given::Value(_) => None,
        })
    }

    pub fn reserve_columns(&self, choices: &mut ColumnChoices) -> Result<()> {
        self.columns().try_for_each(|(option, column)| choices.reserve(option, column))
    }
}

fn split_field(text: &str, dialect: Dialect) -> Result<(&str, &str)> {
    let parts = text.split_once('=').map(|(field, values)| (field.trim(), values.trim()));
    parts.filter(|(field, values)| !field.is_empty() && !values.is_empty()).ok_or_else(|| {
        Error::Input(format!(
            "{}: `{text}` does not name both a field and its column or value, as in {}",
            dialect.flag("measured"),
            dialect.spell("{measured=h_W_m2K=2}")
        ))
    })
}
