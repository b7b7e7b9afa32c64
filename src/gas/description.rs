//! The gas as the user describes it, and its layer as they get it back.

use crate::fluid::{Fluid, Property};

/// Air's molar mass, in kg/mol.
const AIR: f64 = 0.028_96;
/// A smaller mass fraction takes less of ΔT than rounding does.
const PURE_BELOW: f64 = 1e-30;
/// A total pressure within this share of the vapour's is the vapour's.
const SAME_PRESSURE: f64 = 1e-9;

/// Gas in the vapour of a [`Surface`](crate::Surface) or a [`Film`](crate::Film). By default it is
/// air, and at rest.
///
/// The [`Fluid`] stays the vapour's own state in the bulk, so its pressure is the partial one, and its
/// T_sat is the dew point.
///
/// ```
/// use dropwise::{Cooling, Film, Fluid, Gas};
///
/// let steam = Fluid::water_at_pressure(101_325.0)?;
/// let film = Film::plate(0.1, 1.0).laminar().gas(Gas::mass_fraction(0.005));
/// let heat = film.solve(&steam, &Cooling::subcooling(10.0))?;
/// assert!((heat.coefficient / 4600.1 - 1.0).abs() < 1e-3);
/// assert!(heat.gas.is_some_and(|layer| (layer.interface_temperature - 366.144).abs() < 0.01));
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Gas {
    pub(super) amount: Amount,
    pub(super) molar_mass: f64,
    pub(super) diffusivity: Option<f64>,
    pub(super) speed: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Amount {
    MassFraction(f64),
    TotalPressure(f64),
}

/// What the gas's layer lies on. Lengths are in m.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Body {
    /// The tilt is from the vertical, in radians.
    Plate {
        length: f64,
        tilt: f64,
    },
    Tube {
        diameter: f64,
    },
    Sphere {
        diameter: f64,
    },
}

/// The layer of [`Gas`] over a condensing wall, in balance with the condensate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct GasLayer {
    /// W, the gas's mass fraction in the bulk.
    pub mass_fraction: f64,
    /// The pressure of vapour and gas together, in Pa.
    pub total_pressure: f64,
    /// T_i, at which the condensate sees saturated vapour, in K.
    pub interface_temperature: f64,
    /// W_i, the gas's mass fraction there.
    pub interface_fraction: f64,
    /// ρU² of the stream, in Pa.
    pub(crate) momentum_flux: f64,
    /// U, in m/s. It is 0 where the vapour is pure, as it then moves nothing.
    pub(crate) speed: f64,
}

impl Gas {
    fn of(amount: Amount) -> Self {
        Self { amount, molar_mass: AIR, diffusivity: None, speed: 0.0 }
    }

    /// By its mass fraction in the bulk, from 0 to below 1.
    pub fn mass_fraction(fraction: f64) -> Self {
        Self::of(Amount::MassFraction(fraction))
    }

    /// By the pressure of vapour and gas together, in Pa.
    pub fn total_pressure(pressure: f64) -> Self {
        Self::of(Amount::TotalPressure(pressure))
    }

    /// The mixture's speed along a plate or across a tube, in m/s. It thins the gas's layer. Its
    /// shear on the condensate is left out.
    pub fn speed(self, speed: f64) -> Self {
        Self { speed, ..self }
    }

    /// The molar mass of a gas other than air, in kg/mol. That also needs a
    /// [`diffusivity`](Self::diffusivity).
    pub fn molar_mass(self, molar_mass: f64) -> Self {
        Self { molar_mass, ..self }
    }

    /// The diffusivity of the vapour in the gas, in m²/s, at the total pressure and near T_sat. Only
    /// that of steam in air is built in.
    pub fn diffusivity(self, diffusivity: f64) -> Self {
        Self { diffusivity: Some(diffusivity), ..self }
    }

    pub(crate) fn is_absent_from(&self, vapor: &Fluid) -> bool {
        match self.amount {
            Amount::MassFraction(fraction) => fraction < PURE_BELOW,
            Amount::TotalPressure(total) => vapor
                .get(Property::Pressure)
                .is_ok_and(|pressure| (total / pressure - 1.0).abs() <= SAME_PRESSURE),
        }
    }

    /// Books round air's molar mass to 28.96, 28.97 or 29 g/mol.
    pub(super) fn is_air(&self) -> bool {
        (self.molar_mass / AIR - 1.0).abs() < 0.005
    }
}

impl Body {
    /// The length that the stream's Reynolds number refers to.
    pub fn length(self) -> f64 {
        match self {
            Self::Plate { length, .. } => length,
            Self::Tube { diameter } | Self::Sphere { diameter } => diameter,
        }
    }

    /// The height of the vertical plate with the same mean flux in still vapour. The factors are
    /// those that give a round body's laminar film from a plate's.
    pub(super) fn height(self) -> f64 {
        match self {
            Self::Plate { length, .. } => length,
            Self::Tube { diameter } => 2.8 * diameter,
            Self::Sphere { diameter } => 1.8 * diameter,
        }
    }

    /// The share of gravity that acts along it.
    pub(super) fn gravity_share(self) -> f64 {
        if let Self::Plate { tilt, .. } = self { tilt.cos() } else { 1.0 }
    }
}

impl GasLayer {
    /// The results for a gas fraction of 0, if the fluid has a pressure and a T_sat.
    pub(crate) fn absent(vapor: &Fluid) -> Option<Self> {
        Some(Self {
            mass_fraction: 0.0,
            total_pressure: vapor.get(Property::Pressure).ok()?,
            interface_temperature: vapor.get(Property::SaturationTemperature).ok()?,
            interface_fraction: 0.0,
            momentum_flux: 0.0,
            speed: 0.0,
        })
    }
}
