//! Lets shards be joined that an earlier release wrote with fewer columns.

use std::fs::File;
use std::io::{self, Write};

/// For each of the widest shard's columns, its place among a shard's. `None` unless all are there.
pub(super) fn places_in(
    columns: &csv::ByteRecord,
    widest: &csv::ByteRecord,
) -> Option<Vec<Option<usize>>> {
    let place_of = |name: &[u8]| columns.iter().position(|column| column == name);
    let places: Vec<Option<usize>> = widest.iter().map(place_of).collect();
    (places.iter().flatten().count() == columns.len()).then_some(places)
}

/// Copies a shard's rows, with an empty cell in each column that it lacks.
pub(super) fn copy_rows(
    mut shard: csv::Reader<File>,
    places: &[Option<usize>],
    separator: u8,
    out: impl Write,
) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(out);
    for row in shard.byte_records() {
        let row = row?;
        writer.write_record(
            places.iter().map(|place| place.and_then(|place| row.get(place)).unwrap_or_default()),
        )?;
    }
    writer.flush()
}
