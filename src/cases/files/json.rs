//! Rows of a JSON array of objects, read one at a time.

use super::row::{MOST_BYTES, MOST_CELLS, Remark, Row, TOO_LONG, Visit};
use crate::encoding;
use crate::{Error, Result};
use encoding_rs::Encoding;
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess};
use serde_json::Value;
use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, BufReader, Read};
use std::ops::ControlFlow;
use std::path::Path;

/// A JSON object, with its keys in the order written.
struct Object(Vec<(String, Value)>);

/// A header such as `[um]` starts with a bracket too, but not with a brace after it.
pub(super) fn is_json(path: &Path, encoding: &'static Encoding) -> bool {
    let mut start = Vec::new();
    let read =
        encoding::open(path, encoding).and_then(|text| text.take(256).read_to_end(&mut start));
    start.retain(|byte| !byte.is_ascii_whitespace());
    read.is_ok() && (start.starts_with(b"[{") || start.starts_with(b"{\"") || start == b"[]")
}

pub(super) fn keys(path: &Path, encoding: &'static Encoding) -> Result<Vec<String>> {
    let mut places: HashMap<String, usize> = HashMap::new();
    for_each_object(path, encoding, &mut |Object(entries)| {
        for (key, _) in entries {
            let next = places.len();
            places.entry(key).or_insert(next);
        }
        if places.len() > MOST_CELLS {
            Err(Error::read(path, TOO_LONG))
        } else {
            Ok(ControlFlow::Continue(()))
        }
    })?;

    let mut keys: Vec<(String, usize)> = places.into_iter().collect();
    keys.sort_by_key(|entry| entry.1);
    Ok(keys.into_iter().map(|entry| entry.0).collect())
}

/// The keys are row 0, and the objects count from 1.
pub(super) fn for_each_row(
    path: &Path,
    encoding: &'static Encoding,
    keys: &[String],
    visit: Visit,
) -> Result<()> {
    if visit(Row { cells: keys.iter().collect(), ..Row::default() })?.is_break() {
        return Ok(());
    }

    let mut line = 0;
    for_each_object(path, encoding, &mut |Object(entries)| {
        line += 1;
        let (mut row, count) = (Row { line, ..Row::default() }, entries.len());
        let values: HashMap<String, Value> = entries.into_iter().collect();
        if values.len() < count {
            return Err(Error::read(path, format!("object {line} has a key twice")));
        }
        for (column, key) in keys.iter().enumerate() {
            let value = values.get(key).unwrap_or(&Value::Null);
            row.push(column, &text_of(value, "; "), value.is_number().then_some(Remark::Number));
        }
        visit(row)
    })
}

/// A JSON value as a cell's text. A list holds a repeating flag's entries, and an inner list one
/// entry's parts.
fn text_of(value: &Value, separator: &str) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => {
            items.iter().map(|item| text_of(item, ",")).collect::<Vec<_>>().join(separator)
        }
        Value::Object(named) => named
            .iter()
            .map(|(name, item)| format!("{name}={}", text_of(item, ",")))
            .collect::<Vec<_>>()
            .join(separator),
        Value::Number(_) | Value::Bool(_) => value.to_string(),
    }
}

type VisitObject<'a> = &'a mut dyn FnMut(Object) -> Result<ControlFlow<()>>;

fn for_each_object(path: &Path, encoding: &'static Encoding, visit: VisitObject) -> Result<()> {
    let text = encoding::open(path, encoding).map_err(|error| Error::read(path, error))?;
    let since_object = Cell::new(0);
    let mut parser = serde_json::Deserializer::from_reader(BufReader::new(LengthLimitedReader {
        text,
        since_object: &since_object,
    }));

    let mut ending = None;
    let parsed =
        parser.deserialize_seq(Objects { visit, since_object: &since_object, ending: &mut ending });
    ending.unwrap_or_else(|| {
        parsed.and_then(|()| parser.end()).map_err(|error| Error::read(path, error))
    })
}

struct LengthLimitedReader<'a, R> {
    text: R,
    since_object: &'a Cell<usize>,
}

impl<R: Read> Read for LengthLimitedReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.text.read(buffer)?;
        self.since_object.set(self.since_object.get() + count);
        if self.since_object.get() > MOST_BYTES {
            Err(io::Error::other(TOO_LONG))
        } else {
            Ok(count)
        }
    }
}

struct Objects<'a, 'b> {
    visit: VisitObject<'b>,
    since_object: &'a Cell<usize>,
    /// Set if the visit stops early, after which the parser's complaint means nothing.
    ending: &'a mut Option<Result<()>>,
}

impl<'de> de::Visitor<'de> for Objects<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an array with an object for each case")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut objects: A) -> std::result::Result<(), A::Error> {
        while self.ending.is_none()
            && let Some(object) = objects.next_element()?
        {
            self.since_object.set(0);
            match (self.visit)(object) {
                Ok(ControlFlow::Continue(())) => {}
                other => *self.ending = Some(other.map(drop)),
            }
        }
        Ok(())
    }
}

impl<'de> Deserialize<'de> for Object {
    fn deserialize<D: Deserializer<'de>>(parser: D) -> std::result::Result<Self, D::Error> {
        parser.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> de::Visitor<'de> for Object {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object with flags as its keys")
    }

    fn visit_map<A: MapAccess<'de>>(
        mut self,
        mut entries: A,
    ) -> std::result::Result<Self, A::Error> {
        while let Some(entry) = entries.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
