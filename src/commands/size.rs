//! The flags that give a drop's size.

use super::common::{LENGTH, SIZE};
use super::flag::{Domain::Positive, Flag, Kind::Quantity};
use crate::Size;
use crate::quantity::units::Dimension::{Area, Volume};

/// A bare radius of more metres than this, in a table, has lost its unit.
const WIDEST: f64 = 0.02;

pub static RADIUS: Flag = Flag::new("radius", "radius_m", LENGTH)
    .help("Radius of curvature, m (or mm, um, nm); the apex's under gravity")
    .rivals(SIZE)
    .likely(0.0, WIDEST)
    .known_as("r curvatureradius radiuscurvature");
pub static BASE_RADIUS: Flag = Flag::new("base-radius", "base_radius_m", LENGTH)
    .help("Radius of the contact line, m, instead of {radius}")
    .rivals(SIZE)
    .likely(0.0, WIDEST)
    .known_as("contactradius wettedradius rb");
pub static VOLUME: Flag = Flag::new("volume", "volume_m3", Quantity(Volume, Positive))
    .help("Volume, m3 (or uL, nL, pL), instead of {radius}")
    .rivals(SIZE)
    .likely(0.0, 1e-5)
    .known_as("v vol");
pub static DIAMETER: Flag = Flag::new("diameter", "diameter_m", LENGTH)
    .help("Greatest width as seen from above, m, instead of {radius}; the base's below 90 degrees")
    .rivals(SIZE)
    .likely(0.0, 2.0 * WIDEST)
    .known_as("d dia diam")
    .loosely("feret major size width");
pub static BASE_DIAMETER: Flag = Flag::new("base-diameter", "base_diameter_m", LENGTH)
    .help("Diameter of the contact line, m, instead of {radius}")
    .rivals(SIZE)
    .likely(0.0, 2.0 * WIDEST)
    .known_as("baseline basewidth contactdiameter wetteddiameter db");
pub static PROJECTED_AREA: Flag =
    Flag::new("projected-area", "projected_area_m2", Quantity(Area, Positive))
        .help("Area as seen from above, m2 (or mm2, um2), instead of {radius}")
        .rivals(SIZE)
        .likely(0.0, 1e-3)
        .known_as("aproj")
        .loosely("area");

/// Whether a flag gives a drop's size as a number.
pub(crate) fn is_size(flag: &Flag) -> bool {
    SIZES.iter().any(|(size, _)| flag.is(size))
}

type SizeFlag = (&'static Flag, fn(f64) -> Size);
pub static SIZES: [SizeFlag; 6] = [
    (&RADIUS, Size::Radius),
    (&BASE_RADIUS, Size::BaseRadius),
    (&VOLUME, Size::Volume),
    (&DIAMETER, Size::Diameter),
    (&BASE_DIAMETER, Size::base_diameter),
    (&PROJECTED_AREA, Size::projected_area),
];
