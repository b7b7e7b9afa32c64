//! `surface --drops`: the counted drops of a field of view.

use super::block::Inputs;
use super::command::Request;
use super::common::*;
use super::drop_rows::DropRows;
use super::fault::Outcome;
use super::flag::{Domain::*, Flag, Kind::*};
use super::surface_flags::angles;
use crate::quantity::units::Dimension::{Area, Number};
use crate::{CountedDrops, Warning};
use std::sync::Arc;

pub(crate) static DROPS: Flag = Flag::new("drops", "drops", Path)
    .help("A table of counted drops, with a column for their size and perhaps for their angle, frame or count")
    .needs("field-area");
pub(super) static FIELD_AREA: Flag =
    Flag::new("field-area", "field_area_m2", Quantity(Area, Positive))
        .help("With {drops}: the area that they were counted in, m2 (or mm2, um2)")
        .needs("drops");
pub(super) static RESOLUTION: Flag = Flag::new("resolution", "resolution_m", LENGTH)
    .help("With {drops}: the least diameter that counts, m; smaller drops are modelled [default: the table's least]")
    .needs("drops");
pub(super) static FRAME: Flag = Flag::new("frame", "frame", Quantity(Number, Whole(0, u32::MAX)))
    .help("With {drops}: that frame alone [default: the mean over the frames]")
    .needs("drops");

/// The counted drops of one case.
pub(super) struct Counted {
    pub drops: CountedDrops,
    /// The area of all their frames together.
    pub area: f64,
    pub frame_count: usize,
    pub warnings: Vec<Warning>,
}

pub(super) fn counted_drops(inputs: Inputs, request: &Request) -> Outcome<Option<Counted>> {
    let Some(path) = inputs.path(&DROPS) else {
        return inputs
            .forbid(&[&FIELD_AREA, &RESOLUTION, &FRAME], "applies only with {drops}")
            .map(|()| None);
    };
    let area = inputs.number(&FIELD_AREA).ok_or_else(|| {
        FIELD_AREA.refuse("counted drops need the area that they were counted in, as in 0.1mm2")
    })?;
    let read = || request.tables.drops(path).map(DropRows::finish).map(Arc::new);
    let table =
        request.caches.counted.get(path.into(), read).map_err(|error| DROPS.blame(error))?;

    let (drops, frame_count) = match inputs.number(&FRAME).filter(|_| table.frame_count() > 0) {
        Some(number) => (table.frame(number).map_err(|error| FRAME.blame(error))?, 1),
        None => (table.all.clone(), table.frame_count().max(1)),
    };

    let mut warnings = Vec::new();
    if inputs.is_given(&FRAME) && table.frame_count() == 0 {
        let message = "{frame} is ignored, as no column of the drops gives their frame; name one with {column=frame=HEADER}";
        warnings.push(Warning::new("unused-frame", inputs.spell(message)));
    }
    if table.may_hold_base_radii(angles(inputs)?.contact) {
        let message = "the drops' radii are taken as radii of curvature, but below 90° a camera sees their bases; say which with {column=base-radius=HEADER} or {column=radius=HEADER}";
        warnings.push(Warning::new("seen-radius", inputs.spell(message)));
    }
    let drops = inputs.apply(&RESOLUTION, drops, CountedDrops::resolution);
    Ok(Some(Counted { drops, area: area * frame_count as f64, frame_count, warnings }))
}
