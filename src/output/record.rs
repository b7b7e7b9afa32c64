//! The results of a block of cases, as columns.

use crate::dialect::Dialect;
use crate::warning::Warning;
use std::borrow::Cow;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Value {
    #[default]
    Null,
    /// A number, which is always finite.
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
    #[inline(always)]
    fn from(value: Option<T>) -> Self {
        match value {
            Some(value) => value.into(),
            None => Self::Null,
        }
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
        if path.is_empty() {
            return self;
        }

        let (head, tail) = path.split_once('.').unwrap_or((path, ""));
        let part = match self {
            // A user's name may hold dots itself, so the longest key that starts the path is meant.
            Self::Object(entries) => {
                let starts_path = |entry: &&(String, Self)| {
                    let rest = path.strip_prefix(entry.0.as_str());
                    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
                };
                let longest = entries.iter().filter(starts_path).max_by_key(|entry| entry.0.len());
                longest.map(|(key, value)| value.at(path.get(key.len() + 1..).unwrap_or("")))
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

/// One field's values.
pub(crate) enum Cells {
    Same(Value),
    /// NaN stands for null.
    Numbers(Vec<f64>),
    Values(Vec<Value>),
}

impl Default for Cells {
    fn default() -> Self {
        Self::Same(Value::Null)
    }
}

impl Cells {
    pub fn with_capacity(len: usize) -> Self {
        Self::Numbers(Vec::with_capacity(len))
    }

    pub fn push(&mut self, value: Value) {
        match (&mut *self, value) {
            (Self::Numbers(numbers), Value::Number(number)) => numbers.push(number),
            (Self::Numbers(numbers), Value::Null) => numbers.push(f64::NAN),
            (_, value) => self.values().push(value),
        }
    }

    /// The same for many values, in a loop that is tight while they are all numbers.
    #[inline(always)]
    pub fn extend(&mut self, mut values: impl ExactSizeIterator<Item = Value>) {
        if let Self::Numbers(numbers) = self {
            let start = numbers.len();
            numbers.resize(start + values.len(), f64::NAN);
            let mut other = None;
            for (place, (slot, value)) in numbers[start..].iter_mut().zip(&mut values).enumerate() {
                match value {
                    Value::Number(number) => *slot = number,
                    Value::Null => {}
                    _ => {
                        other = Some((start + place, value));
                        break;
                    }
                }
                // It owns nothing. Without this, every number would cost a call to find that out.
                std::mem::forget(value);
            }

            if let Some((place, value)) = other {
                numbers.truncate(place);
                self.values().push(value);
            }
        }
        if values.len() > 0 {
            self.values().extend(values);
        }
    }

    pub fn set(&mut self, row: usize, value: Value) {
        self.values()[row] = value;
    }

    fn values(&mut self) -> &mut Vec<Value> {
        if let Self::Numbers(numbers) = self {
            let mut values = Vec::with_capacity(numbers.capacity());
            values.extend(numbers.iter().copied().map(Value::from));
            *self = Self::Values(values);
        }
        let Self::Values(values) = self else { unreachable!("only cells that were pushed change") };
        values
    }

    /// Whether every case has the same value.
    pub fn is_uniform(&self) -> bool {
        match self {
            Self::Same(_) => true,
            Self::Numbers(numbers) => numbers.iter().all(|x| x.to_bits() == numbers[0].to_bits()),
            Self::Values(values) => values.iter().all(|value| *value == values[0]),
        }
    }

    /// A case's value, or its part at a path.
    #[inline]
    pub fn get(&self, row: usize, path: &str) -> Cow<'_, Value> {
        match self {
            Self::Same(value) => Cow::Borrowed(value.at(path)),
            Self::Values(values) => Cow::Borrowed(values[row].at(path)),
            Self::Numbers(numbers) => Cow::Owned(numbers[row].into()),
        }
    }
}

impl FromIterator<Value> for Cells {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        let mut cells = Self::with_capacity(0);
        for value in values {
            cells.push(value);
        }
        cells
    }
}

/// Consecutive cases. There are as many as there are entries in `errors`.
pub(crate) struct Records {
    /// The number of the first case, counted from 1.
    pub first_case: u64,
    pub fields: Vec<Cells>,
    pub warnings: Vec<Vec<Warning>>,
    pub errors: Vec<Option<String>>,
}

impl Records {
    pub fn warning_texts(&self, row: usize) -> impl Iterator<Item = String> {
        self.warnings[row].iter().map(|warning| Dialect::CommandLine.warning(warning))
    }

    pub fn len(&self) -> usize {
        self.errors.len()
    }

    pub fn case(&self, row: usize) -> u64 {
        self.first_case + row as u64
    }
}
