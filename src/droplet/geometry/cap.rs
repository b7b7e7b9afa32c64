//! A drop's measures, and those of a spherical cap.

use crate::error::{Result, require};
use crate::root::find_root;
use std::f64::consts::{FRAC_PI_2, PI};

/// The one measure that fixes a drop's size.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Size {
    /// The radius of curvature, in m. Under gravity it is that of the apex.
    Radius(f64),
    /// The radius of the contact line, in m.
    BaseRadius(f64),
    /// The volume, in m³.
    Volume(f64),
    /// The greatest width, in m, as seen from above. Below 90° that is the base's.
    Diameter(f64),
}

/// A drop's measures.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Geometry {
    /// The radius of curvature, in m: the apex's under gravity, and for a mesh that of the cap with
    /// the same base and volume.
    pub radius: f64,
    /// The contact angle, in radians. For a mesh it is that of the same cap.
    pub angle: f64,
    /// The radius of the contact line, in m.
    pub base_radius: f64,
    /// The height, in m.
    pub height: f64,
    /// The volume, in m³.
    pub volume: f64,
    /// The greatest distance from the axis, in m.
    pub half_width: f64,
}

pub(crate) fn check_angle(angle: f64) -> Result<f64> {
    let degrees = angle.to_degrees();
    require!(
        (1.0 - 1e-9..=179.0 + 1e-9).contains(&degrees),
        "the contact angle must be from 1° to 179°, not {:?}°",
        degrees as f32
    );
    Ok(angle)
}

/// 1 − cos θ, without cancellation.
fn versine(angle: f64) -> f64 {
    2.0 * (0.5 * angle).sin().powi(2)
}

/// A cap's volume over the cube of its radius.
fn volume_factor(angle: f64) -> f64 {
    let height = versine(angle);
    PI * height * height * (1.0 - height / 3.0)
}

impl Size {
    /// The size of a drop whose contact line has this diameter, in m.
    pub fn base_diameter(diameter: f64) -> Self {
        Self::BaseRadius(0.5 * diameter)
    }

    /// The size of a drop that covers this area as seen from above, in m².
    pub fn projected_area(area: f64) -> Self {
        Self::Diameter(2.0 * (area / PI).sqrt())
    }

    #[inline(always)]
    pub(crate) fn check(self) -> Result<Self> {
        let (name, value, limits) = match self {
            Self::Radius(radius) => ("radius", radius, 1e-15..=1e45),
            Self::BaseRadius(radius) => ("base radius", radius, 1e-15..=1e6),
            Self::Diameter(diameter) => ("diameter", diameter, 1e-15..=1e6),
            Self::Volume(volume) => ("volume", volume, 1e-45..=1e18),
        };
        crate::error::positive(name, value)?;
        require!(
            limits.contains(&value),
            "a {name} of {value:e} in SI units is not that of a drop; check its unit"
        );
        Ok(self)
    }
}

/// What the caps of one contact angle share.
#[derive(Clone, Copy)]
pub(crate) struct Proportions {
    angle: f64,
    sin: f64,
    versine: f64,
    volume_factor: f64,
}

impl Proportions {
    pub fn new(angle: f64) -> Self {
        Self {
            angle,
            sin: angle.sin(),
            versine: versine(angle),
            volume_factor: volume_factor(angle),
        }
    }

    #[inline(always)]
    pub fn cap(&self, size: Size) -> Geometry {
        let Self { angle, sin, versine, volume_factor } = *self;
        let radius = match size {
            Size::Radius(radius) => radius,
            Size::BaseRadius(base_radius) => base_radius / sin,
            Size::Volume(volume) => (volume / volume_factor).cbrt(),
            Size::Diameter(diameter) => 0.5 * diameter / if angle > FRAC_PI_2 { 1.0 } else { sin },
        };
        let half_width = if angle > FRAC_PI_2 { radius } else { radius * sin };
        let (height, volume) = (radius * versine, volume_factor * radius.powi(3));
        Geometry { radius, angle, base_radius: radius * sin, height, volume, half_width }
            .with_exactly(size)
    }
}

impl Geometry {
    pub(crate) fn cap(size: Size, angle: f64) -> Self {
        Proportions::new(angle).cap(size)
    }

    /// The cap with this base and volume.
    pub(crate) fn cap_holding(base_radius: f64, volume: f64) -> Self {
        let miss =
            |angle: f64| (volume_factor(angle) * (base_radius / angle.sin()).powi(3) / volume).ln();
        let angle = find_root([1e-12, PI - 1e-12], 1e-15, miss).unwrap_or(FRAC_PI_2);
        Self { volume, ..Self::cap(Size::BaseRadius(base_radius), angle) }
    }

    /// Reports the measure that was given as it was given, not as recomputed.
    pub(crate) fn with_exactly(self, size: Size) -> Self {
        match size {
            Size::Radius(radius) => Self { radius, ..self },
            Size::BaseRadius(base_radius) => Self { base_radius, ..self },
            Size::Volume(volume) => Self { volume, ..self },
            Size::Diameter(diameter) => Self { half_width: 0.5 * diameter, ..self },
        }
    }
}
