//! All the drops on a surface: the model's alone, or counted ones with the model's between them.

use super::census::{Census, HeatSum, SizeBin};
use super::counted::{CountedDrops, FieldOfView};
use super::description::Surface;
use super::distribution::FluxSpectrum;
use super::flow_factors::FlowFactors;
use super::modelled::ModelledDrops;
use crate::droplet::Families;
use crate::error::Result;
use crate::fluid::Fluid;
use crate::warning::Warning;

/// The heat that a [`CooledSurface`](crate::CooledSurface) takes in, by one law for q_d.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SurfaceFlux {
    /// The heat flux, in W/m².
    pub heat_flux: f64,
    /// h, the flux over T_sat − T_s, in W/(m²·K).
    pub coefficient: f64,
    /// With a coolant and the finite-element q_d: U, the flux over T_sat − T_coolant, in W/(m²·K).
    pub overall_coefficient: Option<f64>,
    /// The part of the flux that counted drops carry, if there are any, in W/m².
    pub counted: Option<f64>,
    /// The part that the model's drops carry, in W/m².
    pub modelled: f64,
    /// For the model's drops, samples of r in m and of d(flux)/d(ln r) in W/m², smallest first.
    pub spectrum: Vec<[f64; 2]>,
    /// With the finite-element q_d, the counted drops by their size.
    pub bins: Vec<SizeBin>,
    /// With the finite-element q_d, wherever a model is stretched.
    pub warnings: Vec<Warning>,
}

#[derive(Clone)]
pub(super) struct DropPopulation {
    pub surface: Surface,
    pub fluid: Fluid,
    pub field: Option<FieldOfView>,
    families: Families,
    flow: Option<FlowFactors>,
}

impl DropPopulation {
    /// The drops are still, whatever the surface says, until [`Self::with_flow`] is called.
    pub fn new(
        surface: &Surface,
        counted: Option<(&CountedDrops, f64)>,
        fluid: &Fluid,
        families: &Families,
    ) -> Result<Self> {
        let field =
            counted.map(|counted| FieldOfView::new(counted, surface, fluid, families, None));
        Ok(Self {
            surface: *surface,
            fluid: fluid.clone(),
            field: field.transpose()?,
            families: families.clone(),
            flow: None,
        })
    }

    /// The same drops with their flow at one ΔT. `None` if the surface is to have no flow.
    pub fn with_flow(&self, delta_t: f64) -> Result<Option<Self>> {
        let Self { surface, fluid, families, .. } = self;
        if !surface.has_flow {
            return Ok(None);
        }

        // The distribution's slope is taken a little beyond the size at which drops merge.
        let radii = self.modelled(delta_t)?.radii;
        let largest_counted = self.field.as_ref().map_or(0.0, |field| field.census.largest_radius);
        let largest = radii.largest.max(largest_counted).max(1.2 * radii.merging);
        let range = [radii.smallest, largest];
        let flow = FlowFactors::solve(surface.angle, surface.conditions, fluid, delta_t, range)?;

        let recount = |field: &FieldOfView| {
            FieldOfView::new((&field.drops, field.area), surface, fluid, families, Some(&flow))
        };
        let field = self.field.as_ref().map(recount).transpose()?;
        Ok(Some(Self { field, flow: Some(flow), ..self.clone() }))
    }

    /// The model's drops. Between counted ones, they end at the size that could have been counted.
    pub fn modelled(&self, delta_t: f64) -> Result<ModelledDrops> {
        let up_to_count = |field: &FieldOfView| self.surface.largest_radius(field.unseen_radius);
        let surface = self.field.as_ref().map_or(self.surface, up_to_count);
        ModelledDrops::new(&surface, &self.fluid, delta_t)
    }

    /// The flux by the finite-element q_d.
    pub fn exact_flux(&self, drops: &ModelledDrops) -> Result<SurfaceFlux> {
        let spectrum = drops.by_finite_elements(&self.families, self.flow.as_ref())?;
        let flux = self.flux(drops.delta_t, spectrum, |census| Some(census.exact));
        Ok(flux.expect("every census has an exact sum"))
    }

    /// Adds one law's sum over the counted drops to what that law gives for the model's.
    pub fn flux(
        &self,
        delta_t: f64,
        spectrum: FluxSpectrum,
        sum: fn(&Census) -> Option<HeatSum>,
    ) -> Option<SurfaceFlux> {
        let (mut counted, mut open_share) = (None, 1.0);
        if let Some(field) = &self.field {
            counted = Some(sum(&field.census)?.at(delta_t) / field.area);
            open_share = 1.0 - field.coverage;
        }

        let modelled = open_share * spectrum.flux;
        let heat_flux = counted.unwrap_or(0.0) + modelled;
        Some(SurfaceFlux {
            heat_flux,
            coefficient: heat_flux / delta_t,
            overall_coefficient: None,
            counted,
            modelled,
            spectrum: spectrum
                .samples
                .into_iter()
                .map(|[radius, flux]| [radius, open_share * flux])
                .collect(),
            bins: Vec::new(),
            warnings: Vec::new(),
        })
    }
}
