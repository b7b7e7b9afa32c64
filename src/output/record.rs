//! One case's result, and the columns that all results of a run share.

use super::text::Unit;
use std::borrow::Cow;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Value {
    #[default]
    Null,
    /// Always finite.
    Number(f64),
    Count(u64),
    Text(Cow<'static, str>),
    List(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl From<f64> for Value {
    #[inline]
    fn from(number: f64) -> Self {
        if number.is_finite() { Self::Number(number + 0.0) } else { Self::Null }
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl From<&'static str> for Value {
    fn from(text: &'static str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl Value {
    pub fn list(items: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub fn object(
        entries: impl IntoIterator<Item = (impl Into<String>, impl Into<Value>)>,
    ) -> Self {
        Self::Object(entries.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            Self::Count(count) => Some(count as f64),
            _ => None,
        }
    }

    /// The part at a path of keys and indices joined by dots, or null.
    pub fn at(&self, path: &str) -> &Self {
        let (head, tail) = path.split_once('.').unwrap_or((path, ""));
        let part = match self {
            _ if path.is_empty() => Some(self),
            // A user's name may hold dots itself, so the whole path is the key.
            Self::Object(entries) if entries.iter().any(|entry| entry.0 == path) => {
                entries.iter().find(|entry| entry.0 == path).map(|entry| &entry.1)
            }
            Self::Object(entries) => {
                entries.iter().find(|entry| entry.0 == head).map(|entry| entry.1.at(tail))
            }
            Self::List(items) => head
                .parse()
                .ok()
                .and_then(|index: usize| items.get(index))
                .map(|item| item.at(tail)),
            _ => None,
        };
        part.unwrap_or(&Self::Null)
    }
}

/// Where a table for people shows a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shown {
    Never,
    /// In the listing of a single case.
    Alone,
    /// In every table.
    Always,
    /// In every table, ahead of the results: an input that varies, or a user's label.
    Leading,
    /// Once above the table, from the first case.
    Above,
}

/// One flat column: a field, or a part of a nested field.
#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// The field's place in the record, and the path within it.
    pub field: usize,
    pub path: String,
    pub label: String,
    pub unit: Unit,
    pub shown: Shown,
}

#[derive(Default)]
pub(crate) struct Layout {
    /// The names of a record's values.
    pub fields: Vec<String>,
    pub columns: Vec<Column>,
    /// For people: the command, and the inputs that all cases share.
    pub title: String,
    pub shared_inputs: Vec<String>,
    pub legend: &'static [(&'static str, &'static str)],
    pub single_case: bool,
}

pub(crate) struct Record {
    pub case: u64,
    pub values: Vec<Value>,
    pub warnings: Vec<crate::warning::Warning>,
    pub error: Option<String>,
}

impl Record {
    #[inline]
    pub fn cell(&self, column: &Column) -> &Value {
        let field = &self.values[column.field];
        if column.path.is_empty() { field } else { field.at(&column.path) }
    }
}

impl Layout {
    pub fn name(&self, column: &Column) -> String {
        let field = &self.fields[column.field];
        if column.path.is_empty() { field.clone() } else { format!("{field}.{}", column.path) }
    }
}
