//! A command's result fields, each of which is read from many cases at a time.

use super::command::{Heading, Holds};
use super::stretch::Stretch;
use crate::output::layout::Shown;
use crate::output::record::{Cells, Value};
use crate::output::unit::Unit;

pub(super) struct Field<S> {
    pub heading: Heading,
    /// Adds the cells of a stretch to the field's column. It is called only if the field is wanted.
    pub append: fn(&S, &mut Cells),
}

/// Makes a table of [`Field`]s from lines of three kinds, in which `get` takes a case to its value:
///
/// - `field(name, label, unit, shown, get)` for a number;
/// - `text(name, label, shown, get)`;
/// - `nested(name, holds, get)` for a list or a set of names.
///
/// It is a macro so that each `get` is compiled into a loop of its own, and not called for every case.
macro_rules! fields {
    ($($kind:ident($($part:expr),+)),+ $(,)?) => {
        &[$($crate::commands::field::fields!(@one $kind $($part),+)),+]
    };
    (@one field $name:expr, $label:expr, $unit:expr, $shown:expr, $get:expr) => {
        $crate::commands::field::fields!(@with number($name, $label, $unit, $shown), $get)
    };
    (@one text $name:expr, $label:expr, $shown:expr, $get:expr) => {
        $crate::commands::field::fields!(@with text($name, $label, $shown), $get)
    };
    (@one nested $name:expr, $holds:expr, $get:expr) => {
        $crate::commands::field::fields!(@with nested($name, $holds), $get)
    };
    (@with $heading:ident $arguments:tt, $get:expr) => {
        $crate::commands::field::Field {
            heading: $crate::commands::field::$heading $arguments,
            append: |stretch, cells| $crate::commands::field::append(stretch, cells, $get),
        }
    };
}
pub(super) use fields;

pub(super) const fn number(
    name: &'static str,
    label: &'static str,
    unit: Unit,
    shown: Shown,
) -> Heading {
    Heading { name, label, unit, shown, holds: Holds::Number }
}

pub(super) const fn text(name: &'static str, label: &'static str, shown: Shown) -> Heading {
    Heading { name, label, unit: Unit::NONE, shown, holds: Holds::Text }
}

pub(super) const fn nested(name: &'static str, holds: Holds) -> Heading {
    Heading { name, label: name, unit: Unit::NONE, shown: Shown::Never, holds }
}

#[inline(always)]
pub(super) fn append<'a, S: Stretch>(
    stretch: &'a S,
    cells: &mut Cells,
    get: impl Fn(S::Case<'a>) -> Value,
) {
    cells.extend(stretch.cases().map(get));
}
