//! `surface --drops`: the counted drops of a field of view.

use super::block::Inputs;
use super::command::Request;
use super::common::*;
use super::fault::Outcome;
use super::flag::{Domain::Positive, Flag, Kind::*, Setting};
use super::size::*;
use crate::quantity::units::Dimension::Area;
use crate::{CountedDrop, CountedDrops, Error, Result};

pub(crate) static DROPS: Flag = Flag::new("drops", "drops", Path)
    .help("A table of counted drops, with a column for their size and perhaps one for their angle")
    .added_later()
    .needs("field-area");
pub(super) static FIELD_AREA: Flag =
    Flag::new("field-area", "field_area_m2", Quantity(Area, Positive))
        .help("With {drops}: the area that they were counted in, m2 (or mm2, um2)")
        .added_later()
        .needs("drops");
pub(super) static RESOLUTION: Flag = Flag::new("resolution", "resolution_m", LENGTH)
    .help("With {drops}: the least diameter that counts, m; smaller drops are modelled [default: the table's least]")
    .added_later()
    .needs("drops");

/// This angle has no default, as a drop without one has its surface's.
static DROP_ANGLE: Flag = Flag { default: None, ..ANGLE };
pub(crate) static DROP_COLUMNS: [&Flag; 7] =
    [&RADIUS, &BASE_RADIUS, &VOLUME, &DROP_ANGLE, &DIAMETER, &BASE_DIAMETER, &PROJECTED_AREA];

/// Makes a drop from a row's settings, each with its flag's place in [`DROP_COLUMNS`].
pub(crate) fn counted_drop(settings: &[(usize, Setting)]) -> Result<CountedDrop> {
    let (mut size, mut angle) = (None, None);
    for (place, setting) in settings {
        let Setting::Number(number) = *setting else { continue };
        match SIZES.iter().find(|(flag, _)| flag.is(DROP_COLUMNS[*place])) {
            Some((_, measure)) => size = Some(measure(number)),
            None => angle = Some(number.to_radians()),
        }
    }
    let drop = CountedDrop::new(size.ok_or_else(|| Error::Input("the drop has no size".into()))?)?;
    angle.map_or(Ok(drop), |angle| drop.angle(angle))
}

/// The counted drops and the area of their field, if there are any.
pub(super) fn counted_drops(
    inputs: Inputs,
    request: &Request,
) -> Outcome<Option<(CountedDrops, f64)>> {
    let Some(path) = inputs.path(&DROPS) else {
        return inputs
            .forbid(&[&FIELD_AREA, &RESOLUTION], "applies only with {drops}")
            .map(|()| None);
    };
    let area = inputs.number(&FIELD_AREA).ok_or_else(|| {
        FIELD_AREA.refuse("counted drops need the area that they were counted in, as in 0.1mm2")
    })?;

    let read = || request.tables.drops(path).map(CountedDrops::new);
    let drops =
        request.caches.counted.get(path.into(), read).map_err(|error| DROPS.blame(error))?;
    Ok(Some((inputs.apply(&RESOLUTION, drops, CountedDrops::resolution), area)))
}
