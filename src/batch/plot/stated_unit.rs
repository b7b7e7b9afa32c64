//! The unit that a table states for one of its own columns, and how that converts to a result's.

use super::names::is_temperature;
use crate::output::layout::Column;
use crate::quantity::units::{Conversion, Dimension, SI, is_any_unit, normalised, ten_to};

/// The units of results that no flag has, and that so have no `Dimension`. Each may take a prefix.
const OTHER_UNITS: [&str; 10] =
    ["W", "m/s", "N/m", "N/mK", "Pa·s", "J/kg", "J/kgK", "kg/m³", "kg/mol", "kg/s"];
const PREFIXES: [(&str, i32); 9] =
    [("", 0), ("p", -12), ("n", -9), ("u", -6), ("m", -3), ("c", -2), ("k", 3), ("M", 6), ("G", 9)];
/// What may stand between a name and a unit without brackets.
const SEPARATORS: [char; 6] = ['_', ' ', '/', ',', '\n', '\u{a0}'];

/// A header, taken apart.
pub(super) struct NameAndUnit<'a> {
    pub name: &'a str,
    /// The unit as it was written, which may be an unknown one.
    pub unit: Option<&'a str>,
}

impl<'a> NameAndUnit<'a> {
    /// A unit in a row under the header, or in the cells' format, goes before one in it.
    pub fn new(header: &'a str, under_header: Option<&'a str>) -> Self {
        let header = header.trim();
        let plain = Self { name: header, unit: None };
        let stated = Self::bracketed(header).or_else(|| Self::suffixed(header)).unwrap_or(plain);

        let Some(cell) = under_header else { return stated };
        let inside = |[open, close]: [char; 2]| cell.strip_prefix(open)?.strip_suffix(close);
        let unit = inside(['[', ']']).or(inside(['(', ')'])).unwrap_or(cell).trim();
        // A row of units may have a dash for a column whose header says it all.
        if unit == "-" && stated.unit.is_some() {
            stated
        } else {
            Self { unit: Some(unit), ..stated }
        }
    }

    fn bracketed(header: &'a str) -> Option<Self> {
        let inside_and_name = header.strip_suffix([']', ')'])?;
        let mut depth = 0;
        for (place, letter) in inside_and_name.char_indices().rev() {
            match letter {
                ']' | ')' => depth += 1,
                '[' | '(' if depth > 0 => depth -= 1,
                '[' | '(' => {
                    let unit = inside_and_name[place + 1..].trim().trim_start_matches("in ");
                    // Brackets may hold a remark, as in `flux (measured)`, or part of a unit, as in `h
                    // W/(m2 K)`.
                    let is_remark = letter == '(' && !is_known(unit) && is_wordy(unit);
                    let is_denominator = header[..place].ends_with('/');
                    let stated = Self { name: header[..place].trim_end(), unit: Some(unit) };
                    return (!is_remark && !is_denominator).then_some(stated);
                }
                _ => {}
            }
        }
        None
    }

    /// The longest ending that is a known unit.
    fn suffixed(header: &'a str) -> Option<Self> {
        for (place, separator) in header.match_indices(SEPARATORS) {
            let unit = header[place + separator.len()..].trim().trim_start_matches("in ");
            // A single small letter is a subscript, as in `T_c` or `T_f`.
            let is_subscript = unit != "m" && matches!(unit.as_bytes(), [b'a'..=b'z']);
            if is_known(unit) && !is_subscript {
                return Some(Self { name: header[..place].trim_end(), unit: Some(unit) });
            }
        }
        None
    }

    /// Converts this column to the SI unit of a result, if its unit is of that kind.
    pub fn conversion_to(&self, result: &Column) -> Option<Conversion> {
        let (unit, symbol) = (self.unit?, result.unit.si_symbol());
        if matches!(unit, "" | "-" | "1") {
            return symbol.is_empty().then_some(SI);
        }
        match Dimension::of_si_unit(symbol) {
            // Without its stroke and its letter case, N/m would pass for nm.
            Some(_) if is_other_unit(unit) => None,
            Some(_) if is_temperature(result) => Dimension::Temperature.unit(unit).ok(),
            Some(dimension) => dimension.unit(unit).ok(),
            None => with_prefix(unit, symbol),
        }
    }
}

/// Whether a text starts with a word, as a remark does and a unit seldom does.
fn is_wordy(text: &str) -> bool {
    let first = text.split(' ').next().unwrap_or_default();
    first.len() > 2 && first.chars().all(|letter| letter.is_ascii_lowercase())
}

fn is_known(unit: &str) -> bool {
    is_any_unit(unit) || is_other_unit(unit)
}

fn is_other_unit(unit: &str) -> bool {
    OTHER_UNITS.iter().any(|symbol| with_prefix(unit, symbol).is_some())
}

/// The conversion from a unit that is a symbol with any prefix.
fn with_prefix(unit: &str, symbol: &str) -> Option<Conversion> {
    let (unit, symbol) = (normalised(unit), normalised(symbol));
    // The kilogram has its prefix already.
    let (stem, shift) = match symbol.strip_prefix("kg") {
        Some(rest) => (format!("g{rest}"), -3),
        None => (symbol, 0),
    };
    let prefix = unit.strip_suffix(&stem)?;
    let (_, exponent) = PREFIXES.iter().find(|(known, _)| *known == prefix)?;
    Some(ten_to(exponent + shift))
}
