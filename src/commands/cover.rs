//! The drops that cover a surface.

use super::block::Inputs;
use super::command::Request;
use super::common::{self, *};
use super::counted::{Counted, RESOLUTION};
use super::fault::Outcome;
use super::flag::{Domain::*, Flag, Kind::*};
use crate::fluid::Fluid;
use crate::quantity::units::Dimension::*;
use crate::remedy::Remedy;
use crate::surface::{Census, FlowFactors, FluxSpectrum, HeatSum, Surface};
use crate::warning::Warning;

pub(super) static HYSTERESIS: Flag = Flag::new(
    "hysteresis",
    "hysteresis_deg",
    Quantity(Angle, Between(0.0, 180.0)),
    "Advancing less receding contact angle, degrees",
)
.default("10");
pub(super) static SITE_DENSITY: Flag = Flag::new(
    "site-density",
    "site_density_m2",
    Quantity(AreaDensity, Positive),
    "Nucleation sites per m2",
)
.default("2.5e11");
pub(super) static R_MAX: Flag = Flag::new(
    "r-max",
    "r_max_m",
    LENGTH,
    "Radius at which drops depart, m [default: from the hysteresis]",
)
.called("r_max");

/// What covers a surface: the model's drops, or counted ones with the model's between them.
pub(super) struct DropPopulation {
    /// As it was described, and as far as it is modelled.
    pub whole: Surface,
    pub modelled: Surface,
    pub counted: Option<Counted>,
    pub flow_factors: Option<FlowFactors>,
}

fn describe(inputs: Inputs) -> Outcome<Surface> {
    let mut surface = Surface::new(inputs.required(&ANGLE)?.to_radians())
        .hysteresis(inputs.required(&HYSTERESIS)?.to_radians())
        .site_density(inputs.required(&SITE_DENSITY)?)
        .conditions(common::conditions(inputs)?)
        .inner_flow(inputs.choice(&INNER_FLOW) == Some("on"));
    if let Some(radius) = inputs.number(&R_MAX) {
        surface = surface.largest_radius(radius);
    }
    Ok(surface)
}

impl DropPopulation {
    pub fn new(
        inputs: Inputs,
        fluid: &Fluid,
        request: &Request,
        flow_factors: Option<FlowFactors>,
    ) -> Outcome<Self> {
        let (whole, counted) =
            (describe(inputs)?, Counted::find(inputs, fluid, request, flow_factors.as_ref())?);
        let Some(radius) = counted.as_ref().map(|counted| counted.unseen_radius) else {
            return Ok(Self { whole, modelled: whole, counted, flow_factors });
        };

        let merging = whole.merging_radius()?;
        if radius <= merging {
            return Err(RESOLUTION.refuse(format!(
                "the unseen drops, up to a radius of {}, are modelled only if they reach the radius at which drops merge, {}; {}",
                METRES.show(radius, 4),
                METRES.show(merging, 4), Remedy::WiderUnseenDrops
            )));
        }
        Ok(Self { whole, modelled: whole.largest_radius(radius), counted, flow_factors })
    }

    /// The exact flux.
    pub fn solve(&self, fluid: &Fluid, delta_t: f64, request: &Request) -> Outcome<f64> {
        let (drops, families) =
            (self.modelled.drops(fluid, delta_t)?, |key| request.caches.family(key));
        let carried = drops.by_finite_elements(&families, self.flow_factors.as_ref())?;
        Ok(self.exact_flux(&Some(carried), delta_t).unwrap_or(f64::NAN))
    }

    pub fn warnings(&self, inputs: Inputs, fluid: &Fluid) -> Vec<Warning> {
        let Some(counted) = &self.counted else {
            return Vec::from_iter(self.unused_hysteresis(inputs, fluid));
        };
        let mut warnings = counted.warnings.clone();
        if inputs.is_given(&R_MAX) || inputs.is_given(&HYSTERESIS) {
            let message = "with {drops}, {r-max} and {hysteresis} move only the plot's distribution, not the flux";
            warnings.push(Warning::new("unused-departure", inputs.spell(message)));
        }
        warnings
    }

    /// Results that are read back give both flags, which then agree.
    fn unused_hysteresis(&self, inputs: Inputs, fluid: &Fluid) -> Option<Warning> {
        let given = inputs.number(&R_MAX).filter(|_| inputs.is_given(&HYSTERESIS))?;
        let sliding = self.whole.sliding_radius(fluid);
        if sliding.is_ok_and(|sliding| (sliding / given - 1.0).abs() < 1e-6) {
            return None;
        }
        let message = "{hysteresis} is ignored, as {r-max} replaces the radius that it would give";
        Some(Warning::new("unused-hysteresis", inputs.spell(message)))
    }

    /// By one law for q_d: what it gives for the modelled drops, and its sum over the counted ones.
    pub fn flux(
        &self,
        modelled: &Option<FluxSpectrum>,
        sum: fn(&Census) -> Option<HeatSum>,
        delta_t: f64,
    ) -> Option<f64> {
        let modelled = modelled.as_ref()?.flux;
        let Some(counted) = &self.counted else { return Some(modelled) };
        Some(counted.fluxes(sum(&counted.census)?, modelled, delta_t).iter().sum())
    }

    pub fn exact_flux(&self, modelled: &Option<FluxSpectrum>, delta_t: f64) -> Option<f64> {
        self.flux(modelled, |census| Some(census.exact), delta_t)
    }
}
