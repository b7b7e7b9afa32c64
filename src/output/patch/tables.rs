//! A simulation's history and snapshots, as columns.

use crate::output::file::{has_extension, write_whole};
use crate::output::layout::{Column, Layout, Source};
use crate::output::record::{Cells, Records, Value};
use crate::output::rows::Format;
use crate::{PatchState, PlacedDrop, Result, Snapshot};
use std::path::Path;

const ROWS_AT_ONCE: usize = 4096;

/// A column's name, and its value in a row.
pub(crate) type TableColumn<Row> = (&'static str, fn(Row) -> Value);

/// A drop, with its snapshot and that one's number from 1.
pub(crate) type DropRow<'a> = (usize, &'a Snapshot, &'a PlacedDrop);

pub(crate) const HISTORY: &[TableColumn<PatchState>] = &[
    ("time_s", |state| state.time.into()),
    ("heat_flux_W_m2", |state| state.heat_flux.into()),
    ("wetted", |state| state.wetted.into()),
    ("drop_count", |state| state.drop_count.into()),
    ("mean_radius_m", |state| state.mean_radius.into()),
    ("largest_radius_m", |state| state.largest_radius.into()),
];

pub(crate) fn drop_columns<'a>() -> [TableColumn<DropRow<'a>>; 5] {
    [
        ("frame", |(frame, ..)| frame.into()),
        ("time_s", |(_, snapshot, _)| snapshot.time.into()),
        ("x_m", |(.., drop)| drop.x.into()),
        ("y_m", |(.., drop)| drop.y.into()),
        ("diameter_m", |(_, snapshot, drop)| (snapshot.diameter_per_radius() * drop.radius).into()),
    ]
}

pub(crate) fn drop_rows(snapshots: &[Snapshot]) -> impl Iterator<Item = DropRow<'_>> + Clone {
    (1..).zip(snapshots).flat_map(|(frame, snapshot)| {
        snapshot.drops.iter().map(move |drop| (frame, snapshot, drop))
    })
}

/// Writes CSV, unless the name ends in `.tsv` or `.json`.
pub(super) fn write<Row: Copy>(
    path: &Path,
    columns: &[TableColumn<Row>],
    mut rows: impl Iterator<Item = Row>,
) -> Result<()> {
    let named =
        [Format::Tsv, Format::Json].into_iter().find(|format| has_extension(path, format.name()));
    let format = named.unwrap_or(Format::Csv);
    let heads = columns
        .iter()
        .enumerate()
        .map(|(place, column)| Column::plain(column.0, Source::Field(place)));
    let layout =
        Layout { keys: heads.clone().collect(), columns: heads.collect(), ..Layout::default() };

    write_whole(path, |out| {
        let (mut text, mut are_first) = (Vec::new(), true);
        format.opening(&layout, None, &mut text);
        loop {
            let block: Vec<Row> = rows.by_ref().take(ROWS_AT_ONCE).collect();
            if block.is_empty() {
                text.extend(format.closing());
                return out.write_all(&text);
            }

            let cells = |get: fn(Row) -> Value| block.iter().copied().map(get).collect::<Cells>();
            let records = Records {
                first_case: 1,
                fields: columns.iter().map(|column| cells(column.1)).collect(),
                warnings: vec![Vec::new(); block.len()],
                errors: vec![None; block.len()],
            };
            format.rows(&layout, &records, are_first, &mut text);
            out.write_all(&text)?;
            (text, are_first) = (Vec::new(), false);
        }
    })
}
