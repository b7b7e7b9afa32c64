//! The rows of a table of counted drops, and the frames that they fall into.

use super::common::ANGLE;
use super::flag::{Domain::Whole, Flag, Kind, Setting};
use super::size::*;
use crate::error::require;
use crate::quantity::units::Dimension::Number;
use crate::{CountedDrop, CountedDrops, Error, Result, Size};
use std::collections::HashMap;

static DROP_ANGLE: Flag = Flag { default: None, help: "[default: the surface's]", ..ANGLE };
static FRAME_NAME: Flag = Flag::new("frame", "frame", Kind::Frame)
    .known_as("frameno framenumber frameid frameidx frameindex slice image imageno imagenumber imageid time timestamp elapsedtime positiont")
    .loosely("t file filename picture photo");
static COUNT: Flag = Flag::new("count", "count", Kind::Quantity(Number, Whole(0, u32::MAX)))
    .known_as("counts dropcount numberofdrops numberofdroplets ndrops frequency freq")
    .loosely("n number num drops");
#[rustfmt::skip]
pub(crate) static DROP_COLUMNS: [&Flag; 9] = [
    &RADIUS, &BASE_RADIUS, &VOLUME, &DROP_ANGLE, &DIAMETER, &BASE_DIAMETER, &PROJECTED_AREA, &FRAME_NAME, &COUNT,
];

/// The drops of a table, while it is being read.
#[derive(Default)]
pub(crate) struct DropRows {
    drops: Vec<CountedDrop>,
    frames: Frames,
    radii: UnsaidRadii,
}

/// A table's frames, which are none if it has no column for them.
#[derive(Default)]
struct Frames {
    /// Each frame's place in the order of first appearance, by its name.
    places: HashMap<String, u32>,
    of_drops: Vec<u32>,
}

/// What is known of radii whose header does not say that they are radii of curvature.
#[derive(Clone, Copy, Default)]
struct UnsaidRadii {
    are_possible: bool,
    /// Whether some drop with such a radius has its surface's angle, and whether one is below 90°.
    have_surface_angle: bool,
    have_low_angle: bool,
}

pub(super) struct DropTable {
    pub all: CountedDrops,
    frames: Frames,
    radii: UnsaidRadii,
}

impl DropRows {
    /// `has_unsaid_radii` tells that a column of radii may hold those that a camera sees.
    pub fn new(has_unsaid_radii: bool) -> Self {
        Self {
            radii: UnsaidRadii { are_possible: has_unsaid_radii, ..UnsaidRadii::default() },
            ..Self::default()
        }
    }

    /// Adds a row by its settings, each with its flag's place in [`DROP_COLUMNS`].
    pub fn add(&mut self, settings: &[(usize, Setting)], frame: Option<&str>) -> Result<()> {
        let (mut size, mut degrees, mut count) = (None, None, 1);
        for (place, setting) in settings {
            let (flag, &Setting::Number(number)) = (DROP_COLUMNS[*place], setting) else {
                continue;
            };
            match SIZES.iter().find(|(size, _)| size.is(flag)) {
                Some((_, measure)) => size = Some(measure(number)),
                None if flag.is(&COUNT) => count = number as u32,
                None => degrees = Some(number),
            }
        }
        let frame = frame.map(|name| self.frames.place_of(name)).transpose()?;
        // A frame without drops is still a frame.
        if count == 0 {
            return Ok(());
        }

        let size = size.ok_or_else(|| Error::Input("the drop has no size".into()))?;
        let drop = CountedDrop::new(size)?.times(count)?;
        self.drops.push(degrees.map_or(Ok(drop), |degrees| drop.angle(degrees.to_radians()))?);
        self.frames.of_drops.extend(frame);
        if self.radii.are_possible && matches!(size, Size::Radius(_)) {
            self.radii.have_surface_angle |= degrees.is_none();
            self.radii.have_low_angle |= degrees.is_some_and(|degrees| degrees < 90.0);
        }
        Ok(())
    }

    pub(super) fn finish(self) -> DropTable {
        DropTable { all: CountedDrops::new(self.drops), frames: self.frames, radii: self.radii }
    }
}

impl Frames {
    fn place_of(&mut self, name: &str) -> Result<u32> {
        require!(!name.is_empty(), "the drop has no frame");
        // A spreadsheet may write one number in two ways.
        let name = name.strip_suffix(".0").unwrap_or(name);
        if let Some(&place) = self.places.get(name) {
            return Ok(place);
        }
        let place = self.places.len() as u32;
        self.places.insert(name.into(), place);
        Ok(place)
    }
}

impl DropTable {
    /// The number of frames, which is 0 if no column tells them apart.
    pub fn frame_count(&self) -> usize {
        self.frames.places.len()
    }

    /// The drops of the frame with a number. Frames that have other names are numbered from 1.
    pub fn frame(&self, number: f64) -> Result<CountedDrops> {
        let whole = |name: &str| name.parse::<f64>().ok().filter(|number| number.fract() == 0.0);
        let are_numbered = self.frames.places.keys().all(|name| whole(name).is_some());
        let mut numbers = Vec::new();
        for (name, &place) in &self.frames.places {
            numbers.push((
                whole(name).filter(|_| are_numbered).unwrap_or(f64::from(place + 1)),
                place,
            ));
        }

        numbers.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let Some(&(_, place)) = numbers.iter().find(|entry| entry.0 == number) else {
            let (count, first, last) = (numbers.len(), numbers[0].0, numbers[numbers.len() - 1].0);
            return Err(Error::Input(format!(
                "there is no frame {number}; the table has {count}, from {first} to {last}"
            )));
        };
        let drops = self.all.drops().iter().zip(&self.frames.of_drops);
        Ok(CountedDrops::new(
            drops
                .filter(|(_, of_drop)| **of_drop == place)
                .map(|(drop, _)| *drop)
                .collect::<Vec<_>>(),
        ))
    }

    /// Whether some radii would be those of the drops' bases, if a camera saw them from above.
    pub fn may_hold_base_radii(&self, surface_degrees: f64) -> bool {
        self.radii.have_low_angle || self.radii.have_surface_angle && surface_degrees < 90.0
    }
}
