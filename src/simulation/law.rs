//! The heat rate through one drop of a simulation, and its growth.

use crate::conduction::Accuracy;
use crate::correlations::dropwise::{carey, is_hemisphere, kim_kim};
use crate::droplet::{Families, Geometry, HeatRateLaw, Size, Transport, check_angle};
use crate::error::{Parameter, Result, require};
use crate::fluid::{Fluid, Property};
use crate::surface::{DropLaw, Surface};

/// One law in one state.
#[derive(Clone)]
pub(super) struct Condensation {
    law: DropLaw,
    exact: HeatRateLaw,
    transport: Transport,
    angle: f64,
    pub delta_t: f64,
    /// The heat that a drop has taken in, over r³.
    pub heat_per_cube: f64,
}

impl Condensation {
    pub fn new(
        law: DropLaw,
        surface: &Surface,
        fluid: &Fluid,
        delta_t: f64,
        families: &Families,
    ) -> Result<Self> {
        let (angle, transport) = (check_angle(surface.angle)?, surface.conditions.in_fluid(fluid)?);
        require!(
            transport.h_interface.is_finite(),
            "a simulation needs a kinetic interface, which sets its smallest drop"
        );
        require!(!surface.has_flow, "a simulation takes its drops as still, without inner flow");
        require!(surface.gas.is_none(), "a simulation takes its vapour as pure, without gas");
        if law == DropLaw::Carey && !is_hemisphere(angle) {
            return Err(Parameter::Law.refuse("Carey's law is for a contact angle of 90° only"));
        }

        let exact = HeatRateLaw::sharing(angle, transport, Accuracy::BUILT_IN, families)?;
        let heat_per_volume =
            fluid.get(Property::LiquidDensity)? * fluid.get(Property::LatentHeat)?;
        let heat_per_cube = heat_per_volume * Geometry::cap(Size::Radius(1.0), angle).volume;
        Ok(Self { law, exact, transport, angle, delta_t, heat_per_cube })
    }

    /// A nucleus has twice r_min, since a drop of r_min would never grow.
    pub fn nucleus(&self) -> f64 {
        2.0 * self.transport.curvature / self.delta_t
    }

    fn heat_rate(&self, radius: f64) -> Result<f64> {
        let Transport { conductivity: k, h_interface: h, coating_resistance, .. } = self.transport;
        let driving = self.transport.driving(radius, self.delta_t);
        Ok(match self.law {
            DropLaw::Exact => self.exact.conductance(radius)? * driving,
            DropLaw::KimKim => kim_kim(radius, self.angle, k, h, coating_resistance, driving),
            DropLaw::Carey => carey(radius, k, h, coating_resistance, driving),
        })
    }

    /// dr/dt, in m/s.
    pub fn speed(&self, radius: f64) -> Result<f64> {
        Ok(self.heat_rate(radius)? / (3.0 * self.heat_per_cube * radius * radius))
    }
}
