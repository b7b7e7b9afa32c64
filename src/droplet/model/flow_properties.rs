//! How readily the liquid in a drop flows.

use crate::error::Result;
use crate::flow::FlowNumbers;
use crate::fluid::{Fluid, Property::*};

#[derive(Clone, Copy)]
pub(crate) struct FlowProperties {
    /// The thermal diffusivity α, in m²/s.
    pub diffusivity: f64,
    /// Ma over a ΔT, and Ra over g a³ ΔT.
    capillary: f64,
    buoyant: f64,
    prandtl: f64,
}

impl FlowProperties {
    pub fn new(fluid: &Fluid, conductivity: f64) -> Result<Self> {
        let (density, viscosity) = (fluid.get(LiquidDensity)?, fluid.get(Viscosity)?);
        let diffusivity = conductivity / (density * fluid.get(HeatCapacity)?);
        Ok(Self {
            diffusivity,
            capillary: -fluid.get(SurfaceTensionSlope)? / (viscosity * diffusivity),
            buoyant: density * fluid.get(Expansion)? / (viscosity * diffusivity),
            prandtl: viscosity / (density * diffusivity),
        })
    }

    /// `driving` is ΔT − ΔT_curv.
    pub fn numbers(&self, base_radius: f64, driving: f64, gravity: f64) -> FlowNumbers {
        FlowNumbers {
            marangoni: self.capillary * base_radius * driving,
            rayleigh: self.buoyant * gravity * base_radius.powi(3) * driving,
            prandtl: self.prandtl,
        }
    }
}
