//! The drops of a patch at one time.

/// Every drop on a patch. None touches another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// The time since the wall was dry, in s.
    pub time: f64,
    /// The patch's side, in m.
    pub side: f64,
    /// The contact angle, in radians.
    pub angle: f64,
    /// The drops, in no order.
    pub drops: Vec<PlacedDrop>,
}

/// A cap on a patch. Lengths are in m.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedDrop {
    /// Its axis, from 0 to the patch's side.
    pub x: f64,
    /// Likewise. Drops slide towards −y.
    pub y: f64,
    /// Its radius of curvature.
    pub radius: f64,
}

impl Snapshot {
    /// A drop's width as seen from above, over its radius of curvature.
    pub fn diameter_per_radius(&self) -> f64 {
        2.0 * crate::surface::width_ratio(self.angle)
    }
}
