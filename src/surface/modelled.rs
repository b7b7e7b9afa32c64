//! The drops that the model puts on a surface at one ΔT, and their heat by any law for q_d.

use super::description::Surface;
use super::distribution::{FluxSpectrum, Radii, integrate};
use super::flow_factors::FlowFactors;
use crate::conduction::Accuracy;
use crate::correlations::dropwise::{carey, is_hemisphere, kim_kim};
use crate::droplet::{Families, FlowProperties, HeatRateLaw, OnsetRule, Transport, check_angle};
use crate::error::{Result, positive, require};
use crate::fluid::{Fluid, STANDARD_GRAVITY};
use crate::remedy::Remedy;
use crate::warning::Warning;

/// Real surfaces begin to flood at about this ΔT, in K.
const FLOODS_FROM: f64 = 20.0;
/// The largest drop that passes for a cap, in capillary lengths. Drops that slide off are always
/// deformed a little, and draw no warning.
const LARGEST_CAP: f64 = 3.0;

#[derive(Clone)]
pub(super) struct ModelledDrops {
    angle: f64,
    transport: Transport,
    delta_t: f64,
    pub radii: Radii,
    pub warnings: Vec<Warning>,
}

/// Checks the vapour and the wall, and warns wherever they stretch a model of drops.
pub(crate) fn state_warnings(fluid: &Fluid, delta_t: f64) -> Result<Vec<Warning>> {
    let mut warnings = Vec::from_iter(fluid.warning());
    warnings.extend(fluid.check_wall(positive("ΔT", delta_t)?)?);
    if delta_t > FLOODS_FROM {
        let message = "above a ΔT of some 10 to 20 K real surfaces flood and h falls, which this model and the fits leave out";
        warnings.push(Warning::new("flooding", message));
    }
    Ok(warnings)
}

pub(crate) fn gravity_warning(fluid: &Fluid, largest_radius: f64) -> Option<Warning> {
    let length = fluid.capillary_length(STANDARD_GRAVITY).ok()?;
    (largest_radius > LARGEST_CAP * length).then(|| {
        let message = format!(
            "the largest drops are taken as caps of radius {largest_radius:.1e} m, which gravity would flatten"
        );
        Warning::new("gravity", message)
    })
}

impl ModelledDrops {
    pub fn new(surface: &Surface, fluid: &Fluid, delta_t: f64) -> Result<Self> {
        let (angle, transport) = (check_angle(surface.angle)?, surface.conditions.in_fluid(fluid)?);
        require!(
            transport.h_interface.is_finite(),
            "a surface needs a kinetic interface, which sets its smallest drop"
        );

        let mut warnings = state_warnings(fluid, delta_t)?;
        let radii = surface.radii(fluid, transport.curvature / delta_t)?;
        warnings.extend(gravity_warning(fluid, radii.largest));
        Ok(Self { angle, transport, delta_t, radii, warnings })
    }

    pub fn by_finite_elements(
        &self,
        families: &Families,
        flow_factors: Option<&FlowFactors>,
    ) -> Result<FluxSpectrum> {
        let law = HeatRateLaw::sharing(self.angle, self.transport, Accuracy::BUILT_IN, families)?;
        let gain = |radius: f64| flow_factors.map_or(1.0, |flow_factors| flow_factors.at(radius));
        integrate(self.radii, self.delta_t, |radius| Ok(law.conductance(radius)? * gain(radius)))
    }

    /// Warns if the drops that carry the heat are, on the whole, past the onset of a notable flow.
    pub fn flow_warning(&self, fluid: &Fluid, spectrum: &[[f64; 2]]) -> Option<Warning> {
        let Transport { conductivity, h_interface, coating_resistance, .. } = self.transport;
        let flow_properties = FlowProperties::new(fluid, conductivity).ok()?;
        let onset = OnsetRule::new(self.angle);

        let (mut weighted, mut total) = (0.0, 0.0);
        for pair in spectrum.windows(2) {
            let ([radius, density], base_radius) = (pair[1], pair[1][0] * self.angle.sin());
            let driving = self.transport.driving(radius, self.delta_t);
            let numbers = flow_properties.numbers(base_radius, driving, STANDARD_GRAVITY);
            let length = base_radius / conductivity;
            let heat = density * (radius / pair[0][0]).ln();
            weighted +=
                heat * onset.share(numbers, h_interface * length, coating_resistance / length);
            total += heat;
        }

        let message = "thermocapillary flow in clean drops would add over about 10 % to this flux, which is for conduction alone";
        (weighted > total)
            .then(|| Warning::new("inner-flow", message).with_remedy(Remedy::SolveFlow))
    }

    /// Uses Kim & Kim's law and their spacing of the drops, as published.
    pub fn by_kim_kim(&self) -> Result<FluxSpectrum> {
        let Transport { conductivity: k, h_interface: h, coating_resistance, .. } = self.transport;
        let law = |radius| Ok(kim_kim(radius, self.angle, k, h, coating_resistance, 1.0));
        integrate(self.radii.as_published(), self.delta_t, law)
    }

    pub fn by_carey(&self) -> Result<FluxSpectrum> {
        require!(is_hemisphere(self.angle), "Carey's law holds for hemispheres only");
        let Transport { conductivity: k, h_interface: h, coating_resistance, .. } = self.transport;
        let law = |radius| Ok(carey(radius, k, h, coating_resistance, 1.0));
        integrate(self.radii, self.delta_t, law)
    }
}
