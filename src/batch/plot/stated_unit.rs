//! The unit that a table states for one of its own columns, and how that converts to a result's.

use crate::cases::{Header, is_no_unit};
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

    /// Converts this column to the SI unit of a dimension, if its unit is of that kind.
    pub fn conversion_to(&self, dimension: Dimension) -> Option<Conversion> {
        let unit = self.unit?;
        if is_no_unit(unit) {
            return (dimension == Dimension::Number).then_some(SI);
        }
        dimension.unit(unit).ok()
    }
}
