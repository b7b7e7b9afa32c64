//! What lies between the vapour and the substrate, other than the drop's shape.

use super::edges::Contact;
use super::pillars::Pillars;
use crate::correlations::dropwise::curvature_drop;
use crate::error::{Result, non_negative, positive};
use crate::fluid::{Fluid, Property};

/// The condition on the liquid–vapour interface, E3.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Interface {
    /// Schrage's coefficient, for this accommodation coefficient between 0 and 1.
    Accommodation(f64),
    /// This coefficient, in W/(m²·K).
    Coefficient(f64),
    /// A fixed temperature, with no effect of curvature. On a bare substrate q_d is then infinite.
    Fixed,
}

/// The interface, the liquid's conductivity, a thin coating and any pillars.
///
/// The default is a kinetic interface with an accommodation coefficient of 1, the fluid's own
/// conductivity, and a bare substrate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Conditions {
    interface: Interface,
    conductivity: Option<f64>,
    coating_resistance: f64,
    pillars: Option<Pillars>,
}

impl Default for Conditions {
    fn default() -> Self {
        Self {
            interface: Interface::Accommodation(1.0),
            conductivity: None,
            coating_resistance: 0.0,
            pillars: None,
        }
    }
}

/// [`Conditions`] in one fluid, in SI units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transport {
    pub conductivity: f64,
    /// The interface coefficient h_i, which is infinite for a fixed interface.
    pub h_interface: f64,
    /// The resistance at the base, with that of any pillars.
    pub coating_resistance: f64,
    /// ΔT_curv times the radius.
    pub curvature: f64,
}

impl Conditions {
    /// The condition on the interface.
    pub fn interface(self, interface: Interface) -> Self {
        Self { interface, ..self }
    }

    /// The liquid's conductivity, in W/(m·K).
    pub fn conductivity(self, conductivity: f64) -> Self {
        Self { conductivity: Some(conductivity), ..self }
    }

    /// The resistance of a thin coating under the drop, in m²·K/W.
    pub fn coating_resistance(self, coating_resistance: f64) -> Self {
        Self { coating_resistance, ..self }
    }

    /// Stands the drop on pillars. The coating then lies on them.
    pub fn pillars(self, pillars: Pillars) -> Self {
        Self { pillars: Some(pillars), ..self }
    }

    /// The resistance between the substrate and a drop's base, in m²·K/W: the coating's, with that of
    /// any pillars.
    pub fn base_resistance(&self, fluid: &Fluid) -> Result<f64> {
        // Adding zero turns −0 into 0, whose reciprocal has the right sign.
        let coating = non_negative("the coating's resistance", self.coating_resistance)? + 0.0;
        match self.pillars {
            Some(pillars) => pillars.base_resistance(self.liquid_conductivity(fluid)?, coating),
            None => Ok(coating),
        }
    }

    fn liquid_conductivity(&self, fluid: &Fluid) -> Result<f64> {
        match self.conductivity {
            Some(conductivity) => positive("the conductivity", conductivity),
            None => fluid.get(Property::Conductivity),
        }
    }

    pub(crate) fn in_fluid(&self, fluid: &Fluid) -> Result<Transport> {
        let h_interface = match self.interface {
            Interface::Accommodation(accommodation) => {
                fluid.interface_coefficient(accommodation)?
            }
            Interface::Coefficient(coefficient) => {
                positive("the interface coefficient", coefficient)?
            }
            Interface::Fixed => f64::INFINITY,
        };
        Ok(Transport {
            conductivity: self.liquid_conductivity(fluid)?,
            h_interface,
            coating_resistance: self.base_resistance(fluid)?,
            curvature: if self.interface == Interface::Fixed {
                0.0
            } else {
                curvature_drop(fluid, 1.0)?
            },
        })
    }
}

impl Transport {
    pub fn contact(&self) -> Contact {
        Contact { interface: self.h_interface, coating: 1.0 / self.coating_resistance }
    }

    /// The difference that drives conduction, ΔT − ΔT_curv.
    #[inline]
    pub fn driving(&self, radius: f64, delta_t: f64) -> f64 {
        delta_t - self.curvature / radius
    }
}
