//! `--column` and `--column-unit`: what the user says a table's columns are.

use crate::cases::files::Row;
use crate::cases::vocabulary::{columns_called, meant_flag};
use crate::commands::counted;
use crate::commands::drop_rows::DROP_COLUMNS;
use crate::commands::flag::Flag;
use crate::commands::sites::{SITE_COLUMNS, SITES};
use crate::dialect::Dialect;
use crate::error::require;
use crate::quantity::parse::split_unit;
use crate::quantity::units::{Conversion, Dimension};
use crate::{Error, Result};

/// The user's choices of columns and units. Each starts with a flag's place among the command's.
#[derive(Clone, Default)]
pub(crate) struct ColumnChoices {
    pub(super) columns: Vec<(usize, Pick)>,
    pub(super) units: Vec<(usize, Conversion)>,
    /// The columns of measurements, which give no flag. Each has the name of the option that picks it.
    pub(super) reserved: Vec<(&'static str, Pick)>,
    pub(super) flags: &'static [&'static Flag],
    pub(super) dialect: Dialect,
}

#[derive(Clone, PartialEq)]
pub(super) enum Pick {
    Header(String),
    /// A column's number, counted from 0.
    Number(usize),
    None,
}

impl ColumnChoices {
    fn parse(
        columns: &[String],
        units: &[String],
        flags: &'static [&'static Flag],
        dialect: Dialect,
    ) -> Result<Self> {
        let mut choices = Self { dialect, flags, ..Self::default() };
        let [column_option, unit_option] = ["column", "column-unit"].map(|name| dialect.flag(name));
        for text in columns {
            let (flag, value) = split(&column_option, text, flags, dialect)?;
            let is_new = choices.columns.iter().all(|earlier| earlier.0 != flag);
            require!(
                is_new || flags[flag].repeats(),
                "{column_option}: {} is given twice",
                flags[flag].name
            );
            choices.columns.push((flag, Pick::parse(value, &column_option)?));
        }

        for text in units {
            let (flag, value) = split(&unit_option, text, flags, dialect)?;
            require!(
                choices.unit_of(flag).is_none(),
                "{unit_option}: {} is given twice",
                flags[flag].name
            );
            let dimension = flags[flag].dimension();
            let dimension = dimension.ok_or_else(|| format!("{} takes no unit", flags[flag].name));
            let unit = dimension.and_then(|of| scaled_unit(value, of)).map_err(|reason| {
                Error::Input(format!("{}: {reason}", dialect.setting("column-unit", text)))
            })?;
            choices.units.push((flag, unit));
        }
        Ok(choices)
    }

    /// The choices for the table of cases, and those for a table of drops or sites. A size is always
    /// the drops', and so is an angle unless `angle_is_the_cases`.
    pub fn parse_both(
        [columns, units]: [&[String]; 2],
        flags: &'static [&'static Flag],
        angle_is_the_cases: bool,
        dialect: Dialect,
    ) -> Result<[Self; 2]> {
        let has_sites = SITES.is_among(flags);
        let side_columns: &[&Flag] = if has_sites { &SITE_COLUMNS } else { &DROP_COLUMNS };
        let is_for_side_table = |text: &String| {
            let name = text.split_once('=').map_or("", |(name, _)| name);
            (has_sites || counted::DROPS.is_among(flags))
                && meant_flag(name, side_columns).is_some()
                && !(angle_is_the_cases && meant_flag(name, flags).is_some())
        };
        let [columns, units]: [(Vec<_>, Vec<_>); 2] =
            [columns, units].map(|texts| texts.iter().cloned().partition(is_for_side_table));
        Ok([
            Self::parse(&columns.1, &units.1, flags, dialect)?,
            Self::parse(&columns.0, &units.0, side_columns, dialect)?,
        ])
    }

    /// Keeps a column for an option, by its header or its number.
    pub fn reserve(&mut self, option: &'static str, column: &str) -> Result<()> {
        let pick = match Pick::parse(column, &self.dialect.flag(option))? {
            Pick::None => Pick::Header(column.into()),
            pick => pick,
        };
        self.reserved.push((option, pick));
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.columns.is_empty() && self.units.is_empty()
    }

    pub(super) fn unit_of(&self, flag: usize) -> Option<Conversion> {
        self.units.iter().find(|entry| entry.0 == flag).map(|entry| entry.1)
    }

    /// Whether the user has settled which column gives a flag's quantity, if any does.
    pub(super) fn overrules(&self, flag: usize) -> bool {
        self.columns.iter().any(|(picked, pick)| {
            *picked == flag || *pick != Pick::None && self.flags[*picked].excludes(self.flags[flag])
        })
    }

    /// The flag that a header was named for.
    pub(super) fn flag_named(&self, header: &str) -> Option<usize> {
        self.columns.iter().find(|entry| entry.1.names(header)).map(|entry| entry.0)
    }

    pub(super) fn is_reserved(&self, header: &str) -> bool {
        self.reserved.iter().any(|entry| entry.1.names(header))
    }
}

impl Pick {
    /// `option` is what messages start with, here and below.
    pub fn parse(text: &str, option: &str) -> Result<Self> {
        match text.parse::<usize>() {
            Ok(0) => Err(Error::Input(format!("{option}: columns count from 1"))),
            Ok(number) => Ok(Self::Number(number - 1)),
            Err(_) if text.eq_ignore_ascii_case("none") => Ok(Self::None),
            Err(_) => Ok(Self::Header(text.into())),
        }
    }

    fn names(&self, header: &str) -> bool {
        matches!(self, Self::Header(name) if !columns_called(name, [header].into_iter()).is_empty())
    }

    /// Finds the picked column in a header.
    pub fn find(&self, header: &Row, option: &str) -> Result<Option<usize>> {
        let name = match self {
            Self::None => return Ok(None),
            Self::Number(column) => return Ok(Some(*column)),
            Self::Header(name) => name,
        };

        match columns_called(name, header.cells.iter().map(str::trim))[..] {
            [column] => Ok(Some(column)),
            [_, ..] => Err(Error::Input(format!(
                "{option}: several columns are called `{name}`; give the number of one"
            ))),
            [] => {
                let all: Vec<&str> = header.filled().map(|(_, cell)| cell).take(40).collect();
                let all = all.join(", ");
                Err(Error::Input(format!(
                    "{option}: there is no column `{name}`; the headers are {all}"
                )))
            }
        }
    }
}

fn split<'a>(
    option: &str,
    text: &'a str,
    flags: &[&'static Flag],
    dialect: Dialect,
) -> Result<(usize, &'a str)> {
    let (name, value) =
        text.split_once('=').filter(|(_, value)| !value.trim().is_empty()).ok_or_else(|| {
            let examples = dialect.spell("{column=angle=CA} or {column-unit=radius=um}");
            Error::Input(format!("{option}: `{text}` is not of the form FLAG=…, as in {examples}"))
        })?;
    let flag = meant_flag(name, flags).and_then(|flag| flag.place_in(flags)).ok_or_else(|| {
        let all: Vec<&str> = flags.iter().map(|flag| flag.name).collect();
        Error::Input(format!("{option}: `{name}` is none of the flags {}", all.join(", ")))
    })?;
    Ok((flag, value.trim()))
}

/// A unit, perhaps with a factor in front.
pub(super) fn scaled_unit(
    text: &str,
    dimension: Dimension,
) -> std::result::Result<Conversion, String> {
    let (factor, unit) = if dimension.unit(text).is_ok() && !text.contains(['e', 'E']) {
        ("", text)
    } else {
        split_unit(text)
    };
    let unit = dimension.unit(unit)?;
    match factor.parse::<f64>() {
        Err(_) => Ok(unit),
        Ok(factor) if factor > 0.0 && factor.is_finite() => {
            Ok(Conversion { factor: factor * unit.factor, offset: unit.offset / factor, ..unit })
        }
        Ok(_) => Err("the factor must be positive".into()),
    }
}
