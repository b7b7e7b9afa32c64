//! A whole surface in dropwise condensation: q_d(r) over the population of drops.

mod census;
mod flow_factors;
mod population;

use crate::conduction::Accuracy;
use crate::correlations::dropwise::{carey, departure_radius, is_hemisphere, kim_kim};
use crate::droplet::{
    Conditions, Families, HeatRateLaw, Mobility, Onset, Transport, check_angle, new_family,
};
use crate::error::{Result, positive, require};
use crate::fluid::{Fluid, STANDARD_GRAVITY};
use crate::remedy::Remedy;
use crate::warning::Warning;
pub(crate) use census::{BINS_PER_DECADE, Census, CountedDrop, HeatSum};
pub(crate) use flow_factors::FlowFactors;
pub(crate) use population::{FluxSpectrum, merged_density};
use population::{Radii, integrate, width_ratio};
use std::f64::consts::PI;

/// In K.
const FLOODS_FROM: f64 = 20.0;
/// In capillary lengths. Drops that slide off are always deformed a little, and draw no warning.
const LARGEST_CAP: f64 = 3.0;

/// A vertical surface covered in drops of all sizes, which are spherical caps.
///
/// ```
/// use dropwise::{Fluid, Surface};
///
/// let steam = Fluid::water_at_pressure(101_325.0)?;
/// let heat = Surface::new(90_f64.to_radians()).solve(&steam, 5.0)?;
/// assert!((heat.heat_flux / 1.370009e6 - 1.0).abs() < 1e-4);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Surface {
    angle: f64,
    hysteresis: f64,
    site_density: f64,
    largest_radius: Option<f64>,
    conditions: Conditions,
    has_flow: bool,
}

/// The heat that a [`Surface`] takes in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SurfaceHeat {
    /// With the finite-element q_d, in W/m².
    pub heat_flux: f64,
    /// Kim & Kim's model as published, in W/m², unless its population balance fails. Below 90° it
    /// spaces drops further apart than their width, and so is much lower.
    pub kim_kim_flux: Option<f64>,
    /// With Carey's series model, in W/m². For hemispheres only.
    pub carey_flux: Option<f64>,
    /// r_min, below which a drop evaporates, in m.
    pub smallest_radius: f64,
    /// r_e, above which drops grow by merging, in m.
    pub merging_radius: f64,
    /// r_max, at which drops depart, in m.
    pub largest_radius: f64,
    /// Wherever a model is stretched.
    pub warnings: Vec<Warning>,
}

impl Surface {
    /// A surface with this contact angle in radians, a hysteresis of 10°, and 2.5·10¹¹ sites per m².
    pub fn new(angle: f64) -> Self {
        Self {
            angle,
            hysteresis: 10_f64.to_radians(),
            site_density: 2.5e11,
            largest_radius: None,
            conditions: Conditions::default(),
            has_flow: false,
        }
    }

    /// The advancing less the receding contact angle, in radians. It sets the size at which drops depart.
    pub fn hysteresis(self, hysteresis: f64) -> Self {
        Self { hysteresis, ..self }
    }

    /// Nucleation sites per m².
    pub fn site_density(self, site_density: f64) -> Self {
        Self { site_density, ..self }
    }

    /// The radius at which drops depart, in m, instead of that from the hysteresis.
    pub fn largest_radius(self, radius: f64) -> Self {
        Self { largest_radius: Some(radius), ..self }
    }

    /// The interface, conductivity and coating. The interface must not be fixed.
    pub fn conditions(self, conditions: Conditions) -> Self {
        Self { conditions, ..self }
    }

    /// Whether the liquid flows in the drops. That takes a few dozen solves across their sizes, each
    /// to an estimated 10⁻⁴. The closed forms stay without flow.
    pub fn inner_flow(self, has_flow: bool) -> Self {
        Self { has_flow, ..self }
    }

    /// For the drops of this surface and any others up to a radius. `None` without flow.
    pub(crate) fn flow_factors(
        &self,
        fluid: &Fluid,
        delta_t: f64,
        up_to: f64,
    ) -> Result<Option<FlowFactors>> {
        if !self.has_flow {
            return Ok(None);
        }
        let radii = self.drops(fluid, delta_t)?.radii;
        // The population's slope is taken a little beyond the size at which drops merge.
        let largest = radii.largest.max(up_to).max(1.2 * radii.merging);
        FlowFactors::solve(self.angle, self.conditions, fluid, delta_t, [radii.smallest, largest])
            .map(Some)
    }

    /// The heat flux at T_sat − T_s in K.
    pub fn solve(&self, fluid: &Fluid, delta_t: f64) -> Result<SurfaceHeat> {
        let (mut drops, flow_factors) =
            (self.drops(fluid, delta_t)?, self.flow_factors(fluid, delta_t, 0.0)?);
        let exact = drops.by_finite_elements(&new_family, flow_factors.as_ref())?;
        if flow_factors.is_none() {
            drops.warn_of_flow(fluid, &exact);
        }

        Ok(SurfaceHeat {
            heat_flux: exact.flux,
            kim_kim_flux: drops.by_kim_kim().map(|carried| carried.flux),
            carey_flux: drops.by_carey().map(|carried| carried.flux),
            smallest_radius: drops.radii.smallest,
            merging_radius: drops.radii.merging,
            largest_radius: drops.radii.largest,
            warnings: drops.warnings,
        })
    }

    pub(crate) fn drops(&self, fluid: &Fluid, delta_t: f64) -> Result<Drops> {
        let (angle, transport) = (check_angle(self.angle)?, self.conditions.in_fluid(fluid)?);
        require!(
            transport.h_interface.is_finite(),
            "a surface needs a kinetic interface, which sets its smallest drop"
        );

        let mut warnings = Vec::from_iter(fluid.warning());
        warnings.extend(fluid.check_wall(positive("ΔT", delta_t)?)?);
        let radii = self.radii(fluid, transport.curvature / delta_t)?;
        if delta_t > FLOODS_FROM {
            let message = "above a ΔT of some 10 to 20 K real surfaces flood and h falls, which this model and the fits leave out";
            warnings.push(Warning::new("flooding", message));
        }
        warnings.extend(gravity_warning(fluid, radii.largest));
        Ok(Drops { angle, transport, delta_t, radii, warnings })
    }

    pub(crate) fn merging_radius(&self) -> Result<f64> {
        let site_spacing = 1.0 / positive("the site density", self.site_density)?.sqrt();
        Ok(0.5 * site_spacing / width_ratio(self.angle))
    }

    pub(crate) fn departure_radius(&self, fluid: &Fluid) -> Result<f64> {
        match self.largest_radius {
            Some(radius) => positive("the largest radius", radius),
            None => self.sliding_radius(fluid),
        }
    }

    /// The radius at which the hysteresis can no longer hold a drop.
    pub(crate) fn sliding_radius(&self, fluid: &Fluid) -> Result<f64> {
        let room = 2.0 * self.angle.min(PI - self.angle);
        require!(
            (0.0..=room + 1e-12).contains(&self.hysteresis),
            "at this contact angle the hysteresis must be from 0° to {:.1}°, to keep the advancing and receding angles within 0° to 180°",
            room.to_degrees()
        );
        departure_radius(fluid, self.angle, self.hysteresis)
    }

    fn radii(&self, fluid: &Fluid, smallest: f64) -> Result<Radii> {
        let (merging, largest) = (self.merging_radius()?, self.departure_radius(fluid)?);
        require!(
            merging < largest,
            "drops would depart (r_max = {largest:.3e} m) before they merge (r_e = {merging:.3e} m); raise the site density, the hysteresis or r_max"
        );
        Ok(Radii { smallest, merging, largest, width_ratio: width_ratio(self.angle) })
    }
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

/// The drops on a surface at one ΔT, whose heat any law for q_d can then sum.
pub(crate) struct Drops {
    angle: f64,
    transport: Transport,
    delta_t: f64,
    pub radii: Radii,
    pub warnings: Vec<Warning>,
}

impl Drops {
    pub fn by_finite_elements(
        &self,
        families: Families,
        flow_factors: Option<&FlowFactors>,
    ) -> Result<FluxSpectrum> {
        let law = HeatRateLaw::sharing(self.angle, self.transport, Accuracy::BUILT_IN, families)?;
        let gain = |radius: f64| flow_factors.map_or(1.0, |flow_factors| flow_factors.at(radius));
        integrate(self.radii, self.delta_t, |radius| Ok(law.conductance(radius)? * gain(radius)))
    }

    /// If the drops that carry the heat are, on the whole, past the onset of a notable flow.
    pub fn warn_of_flow(&mut self, fluid: &Fluid, carried: &FluxSpectrum) {
        let Transport { conductivity, h_interface, coating_resistance, .. } = self.transport;
        let Ok(mobility) = Mobility::new(fluid, conductivity) else { return };
        let onset = Onset::new(self.angle);

        let (mut weighted, mut total) = (0.0, 0.0);
        for pair in carried.spectrum.windows(2) {
            let ([radius, density], base_radius) = (pair[1], pair[1][0] * self.angle.sin());
            let driving = self.transport.driving(radius, self.delta_t);
            let numbers = mobility.numbers(base_radius, driving, STANDARD_GRAVITY);
            let length = base_radius / conductivity;
            let heat = density * (radius / pair[0][0]).ln();
            weighted +=
                heat * onset.share(numbers, h_interface * length, coating_resistance / length);
            total += heat;
        }
        if weighted > total {
            let message = "thermocapillary flow in clean drops would add over about 10 % to this flux, which is for conduction alone";
            self.warnings.push(Warning::new("inner-flow", message).with_remedy(Remedy::SolveFlow));
        }
    }

    /// Their law and their sizes, as published. `None` if that population balance fails.
    pub fn by_kim_kim(&self) -> Option<FluxSpectrum> {
        let Transport { conductivity: k, h_interface: h, coating_resistance, .. } = self.transport;
        let law = |radius| Ok(kim_kim(radius, self.angle, k, h, coating_resistance, 1.0));
        integrate(self.radii.as_published(), self.delta_t, law).ok()
    }

    /// For hemispheres only.
    pub fn by_carey(&self) -> Option<FluxSpectrum> {
        if !is_hemisphere(self.angle) {
            return None;
        }
        let Transport { conductivity: k, h_interface: h, coating_resistance, .. } = self.transport;
        let law = |radius| Ok(carey(radius, k, h, coating_resistance, 1.0));
        integrate(self.radii, self.delta_t, law).ok()
    }
}
