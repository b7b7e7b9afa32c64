//! All the drops on a surface: the model's alone, or counted ones with the model's between them.

use super::census::SizeBin;
use super::counted::{CountedDrops, FieldOfView};
use super::description::Surface;
use super::flow_factors::FlowFactors;
use super::law::DropLaw;
use super::modelled::ModelledDrops;
use crate::droplet::Families;
use crate::error::{Error, Result};
use crate::fluid::{Fluid, Property};
use crate::warning::Warning;
use std::borrow::Cow;

/// Under gas, the drops keep the h that they have where r_min is this share of r_e.
pub(super) const HELD_FROM: f64 = 0.5;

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
    /// Under gas: r_min in the pure vapour, or 0 if the drops have no balance there.
    pub pure_radius: Option<f64>,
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
            pure_radius: None,
            families: families.clone(),
            flow: None,
        })
    }

    /// The same drops under their fluid at another T_sat. Any flow keeps its factors.
    pub fn under(&self, fluid: &Fluid) -> Result<Cow<'_, Self>> {
        let t_sat = |fluid: &Fluid| fluid.get(Property::SaturationTemperature).ok();
        if t_sat(fluid) == t_sat(&self.fluid) {
            return Ok(Cow::Borrowed(self));
        }
        Self { fluid: fluid.clone(), ..self.clone() }.recounted().map(Cow::Owned)
    }

    fn recounted(mut self) -> Result<Self> {
        if let Some(FieldOfView { drops, area, .. }) = &self.field {
            let Self { surface, fluid, families, flow, .. } = &self;
            let field = FieldOfView::new((drops, *area), surface, fluid, families, flow.as_ref())?;
            self.field = Some(field);
        }
        Ok(self)
    }

    /// The same drops with their flow at one ΔT. `None` if the surface is to have no flow.
    pub fn with_flow(&self, delta_t: f64) -> Result<Option<Self>> {
        let Self { surface, fluid, .. } = self;
        if !surface.has_flow {
            return Ok(None);
        }

        let [delta_t, _] = self.held_delta_ts(DropLaw::Exact, delta_t)?;
        // The distribution's slope is taken a little beyond the size at which drops merge.
        let radii = self.modelled(delta_t)?.radii;
        let largest_counted = self.field.as_ref().map_or(0.0, |field| field.census.largest_radius);
        let largest = radii.largest.max(largest_counted).max(1.2 * radii.merging);
        let range = [radii.smallest, largest];
        let flow = FlowFactors::solve(surface.angle, surface.conditions, fluid, delta_t, range)?;
        Self { flow: Some(flow), ..self.clone() }.recounted().map(Some)
    }

    /// The model's drops. Between counted ones, they end at the size that could have been counted.
    pub fn modelled(&self, delta_t: f64) -> Result<ModelledDrops> {
        let up_to_count = |field: &FieldOfView| self.surface.largest_radius(field.unseen_radius);
        let surface = self.field.as_ref().map_or(self.surface, up_to_count);
        ModelledDrops::new(&surface, &self.fluid, delta_t)
    }

    /// The flux by one law, with this ΔT across the drops.
    pub fn flux(&self, law: DropLaw, delta_t: f64) -> Result<SurfaceFlux> {
        if self.pure_radius.is_none() {
            return self.flux_at(law, delta_t);
        }

        let [first, second] = self.held_delta_ts(law, delta_t)?;
        let held = |held: f64| Ok(self.flux_at(law, held)?.scaled(delta_t / held));
        held(first).or_else(|_: Error| held(second))
    }

    /// The ΔT at which the drops' h is taken. Gas may leave them too little for the population
    /// balance. They are held no sooner than at the pure case's r_min, so that the flux tends to the
    /// pure one. The second ΔT is for when that case itself has no population balance.
    fn held_delta_ts(&self, law: DropLaw, delta_t: f64) -> Result<[f64; 2]> {
        let Some(pure_radius) = self.pure_radius else { return Ok([delta_t; 2]) };
        let radii = self.modelled(delta_t)?.radii;
        let radii = if law == DropLaw::KimKim { radii.as_published() } else { radii };

        let usual = HELD_FROM * radii.merging;
        Ok([usual.max(pure_radius), usual].map(|held| delta_t * (radii.smallest / held).max(1.0)))
    }

    /// Adds the law's sum over the counted drops to what it gives for the model's.
    fn flux_at(&self, law: DropLaw, delta_t: f64) -> Result<SurfaceFlux> {
        let drops = self.modelled(delta_t)?;
        let spectrum = match law {
            DropLaw::Exact => drops.by_finite_elements(&self.families, self.flow.as_ref())?,
            DropLaw::KimKim => drops.by_kim_kim()?,
            DropLaw::Carey => drops.by_carey()?,
        };

        let (mut counted, mut open_share, mut bins) = (None, 1.0, Vec::new());
        if let Some(field) = &self.field {
            counted = Some(field.census.sum_by(law)?.at(delta_t) / field.area);
            open_share = 1.0 - field.coverage;
            if law == DropLaw::Exact {
                bins = field.bins(delta_t);
            }
        }

        let modelled = open_share * spectrum.flux;
        let heat_flux = counted.unwrap_or(0.0) + modelled;
        Ok(SurfaceFlux {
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
            bins,
            warnings: Vec::new(),
        })
    }
}

impl SurfaceFlux {
    /// The same h, at a multiple of its ΔT.
    fn scaled(mut self, factor: f64) -> Self {
        self.heat_flux *= factor;
        self.modelled *= factor;
        self.counted = self.counted.map(|counted| counted * factor);
        for [_, flux] in &mut self.spectrum {
            *flux *= factor;
        }
        for bin in &mut self.bins {
            bin.heat_flux *= factor;
        }
        self
    }
}
