//! The columns that all results of a run share.

use super::record::{Records, Value};
use super::unit::Unit;
use std::borrow::Cow;

/// The label of an error that may be a bound in one case and an estimate in the next. A table for
/// people then gives each value its own sign, ≤ or ≈.
pub(crate) const BOUND_OR_ESTIMATE: &str = "error";
pub(crate) const ESTIMATE: &str = "error ≈";

/// Where a table for people shows a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shown {
    Never,
    /// The column is shown in the listing of a single case.
    Alone,
    /// The column is shown in every table.
    Always,
    /// The column follows those, where they leave room.
    Last,
    /// The column stands ahead of the results: it is an input that varies, or a user's label.
    Leading,
    /// The first case's value is shown once, above the table.
    Above,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    Case,
    /// The field at this place in the records.
    Field(usize),
    Warnings,
    Error,
}

/// A field, or a part of a nested one.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// The column's name in CSV and JSON.
    pub name: String,
    pub source: Source,
    /// The column's path within a nested field.
    pub path: String,
    pub label: String,
    pub unit: Unit,
    pub shown: Shown,
    /// The letters that its text needs, if that is known.
    pub longest: usize,
}

impl Column {
    /// A column that the table for people leaves out.
    pub fn plain(name: &str, source: Source) -> Self {
        let (path, label) = (String::new(), name.into());
        let (unit, shown) = (Unit::NONE, Shown::Never);
        Self { name: name.into(), source, path, label, unit, shown, longest: 0 }
    }

    pub fn is_bound_or_estimate(&self) -> bool {
        self.unit == Unit::Error && self.label == BOUND_OR_ESTIMATE
    }

    pub fn value<'a>(&self, records: &'a Records, row: usize) -> Cow<'a, Value> {
        Cow::Owned(match self.source {
            Source::Field(field) => return records.fields[field].get(row, &self.path),
            Source::Case => Value::Count(records.case(row)),
            Source::Warnings => Value::list(records.warning_texts(row)),
            Source::Error => records.errors[row].clone().into(),
        })
    }
}

#[derive(Clone, Default)]
pub(crate) struct Layout {
    /// The keys of JSON, in which a nested field is one value.
    pub keys: Vec<Column>,
    /// The columns of CSV and the table, in which a nested field has one for each part.
    pub columns: Vec<Column>,
    /// The table for people starts with the command, and the inputs that all cases share.
    pub title: String,
    pub shared_inputs: Vec<String>,
    pub legend: &'static [(&'static str, &'static str)],
    /// The column that says which kind each case's error is.
    pub error_kinds: Option<Column>,
    pub single_case: bool,
    /// Whether the user chose the columns, so that the table must show them all.
    pub chosen: bool,
    /// Whether inputs and labels give way to all the results that are always shown.
    pub keeps_results: bool,
    /// Whether long text is cut, as in a table that the first release began.
    pub cuts_text: bool,
}

impl Layout {
    /// Puts `case` before the fields, and `warnings` and `error` after them.
    pub fn around(keys: Vec<Column>, columns: Vec<Column>) -> Self {
        let whole = |fields: Vec<Column>| {
            let mut all = vec![Column::plain("case", Source::Case)];
            all.extend(fields);
            all.push(Column::plain("warnings", Source::Warnings));
            all.push(Column::plain("error", Source::Error));
            all
        };
        Self { keys: whole(keys), columns: whole(columns), ..Self::default() }
    }

    /// The column of kinds, if another column needs it for its signs.
    pub fn needed_error_kinds(&self) -> Option<&Column> {
        self.error_kinds.as_ref().filter(|_| self.columns.iter().any(Column::is_bound_or_estimate))
    }

    /// A table that a release up to 0.1.1 began has this heading, and no signs.
    pub fn head_errors_as_estimates(&mut self) {
        for column in self.columns.iter_mut().filter(|column| column.is_bound_or_estimate()) {
            column.label = ESTIMATE.into();
        }
    }

    pub fn retain(&mut self, keeps: impl Fn(&Column) -> bool) {
        self.keys.retain(&keeps);
        self.columns.retain(&keeps);
    }
}
