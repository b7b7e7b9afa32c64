//! Writes a short list that is no run of cases, in the format and to the place that the options say.

use super::terminal::Terminal;
use crate::Result;
use crate::batch::Options;
use crate::output::file::write_whole;
use crate::output::layout::{Column, Layout, Source};
use crate::output::record::{Records, Value};
use crate::output::rows::Format;

pub(super) type Field<T> = (&'static str, fn(&T) -> Value);

pub(super) fn write<T>(
    items: &[T],
    fields: &[Field<T>],
    error_of: fn(&T) -> Option<String>,
    for_people: fn(&[T]) -> String,
    options: &Options,
) -> Result<()> {
    let mut text = Vec::new();
    match options.format() {
        Format::Table => text.extend(for_people(items).bytes()),
        format => {
            let column = |field: usize| Column::plain(fields[field].0, Source::Field(field));
            let columns: Vec<Column> = (0..fields.len()).map(column).collect();
            let layout = Layout::around(columns.clone(), columns);
            let records = Records {
                first_case: 1,
                fields: fields.iter().map(|(_, get)| items.iter().map(get).collect()).collect(),
                warnings: vec![Vec::new(); items.len()],
                errors: items.iter().map(error_of).collect(),
            };
            format.opening(&layout, None, &mut text);
            format.rows(&layout, &records, true, &mut text);
            text.extend(format.closing());
        }
    }

    match &options.output {
        Some(path) => write_whole(path, |out| out.write_all(&text)),
        None => Terminal::new().standard_output().write(&text),
    }
}
