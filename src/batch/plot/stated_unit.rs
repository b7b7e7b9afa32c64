//! The unit that a table states for one of its own columns, and how that converts to a result's.

use super::names::is_temperature;
use crate::cases::{Header, is_no_unit};
use crate::output::layout::Column;
use crate::quantity::units::{Conversion, Dimension, SI};

/// A header, taken apart.
pub(super) struct NameAndUnit<'a> {
    pub name: &'a str,
    /// The unit as it was written, which may be an unknown one.
    pub unit: Option<&'a str>,
}

impl<'a> NameAndUnit<'a> {
    /// A unit in a row under the header, or in the cells' format, goes before one in it.
    pub fn new(header: &'a str, under_header: Option<&'a str>) -> Self {
        let (name, in_header) = Header::new(header).split();
        // A row of units may have a dash for a column whose header says it all.
        let under_header = under_header.filter(|&unit| unit != "-" || in_header.is_none());
        Self { name: if name.is_empty() { header } else { name }, unit: under_header.or(in_header) }
    }

    /// Converts this column to the SI unit of a result, if its unit is of that kind.
    pub fn conversion_to(&self, result: &Column) -> Option<Conversion> {
        let (unit, symbol) = (self.unit?, result.unit.si_symbol());
        if is_no_unit(unit) {
            return symbol.is_empty().then_some(SI);
        }
        let dimension = match symbol {
            "" => Dimension::Number,
            _ if is_temperature(result) => Dimension::Temperature,
            _ => Dimension::of(symbol)?,
        };
        dimension.unit(unit).ok()
    }
}
