//! A surface at the ΔT that its cooling gives it.

use super::census::Census;
use super::counted::CountedDrops;
use super::description::Surface;
use super::distribution::merged_density;
use super::modelled::ModelledDrops;
use super::population::{DropPopulation, SurfaceFlux};
use crate::cooling::{Cooling, HeatBalance};
use crate::correlations::Correlated;
use crate::correlations::dropwise::{griffith, rose};
use crate::droplet::Solver;
use crate::error::{Parameter, Result, positive};
use crate::fluid::Fluid;
use crate::warning::Warning;

/// The flow changes ΔT by a few per cent, and that changes the flow by far less.
const FLOW_ROUNDS: usize = 3;

/// A [`Surface`] in balance with its cooling. Its fluxes are computed when they are asked for.
///
/// ```
/// use dropwise::{Cooling, Fluid, Solver, Surface};
///
/// let steam = Fluid::water_at_pressure(101_325.0)?;
/// let cooled = Solver::new().surface(&Surface::new(2.0), &steam, &Cooling::coolant(293.15, 20e3))?;
/// let to_coolant = 20e3 * (cooled.wall_temperature - 293.15);
/// assert!((cooled.flux()?.heat_flux / to_coolant - 1.0).abs() < 1e-5);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct CooledSurface {
    /// T_sat − T_s, in K.
    pub delta_t: f64,
    /// T_s, in K.
    pub wall_temperature: f64,
    /// r_min, below which a drop evaporates, in m.
    pub smallest_radius: f64,
    /// r_e, above which drops grow by merging, in m.
    pub merging_radius: f64,
    /// The radius of the model's largest drops, in m: r_max, or the largest that escape a count.
    pub largest_radius: f64,
    /// r_max, in m. Where a count leaves it unknown, this is the radius of the largest counted drop.
    pub departure_radius: f64,
    /// How many drops were counted at or above the resolution.
    pub drop_count: Option<usize>,
    /// The share of the field that they cover, as seen from above.
    pub coverage: Option<f64>,
    /// The least diameter that counted, in m.
    pub resolution: Option<f64>,
    /// Wherever a model is stretched. [`Self::flux`] repeats these, and may add to them.
    pub warnings: Vec<Warning>,
    balance: HeatBalance,
    drops: ModelledDrops,
    still: DropPopulation,
    /// The drops with their flow, if the balance has needed them already.
    flowing: Option<DropPopulation>,
}

/// The heat that a [`Surface`] takes in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SurfaceHeat {
    /// The flux with the finite-element q_d, in W/m².
    pub heat_flux: f64,
    /// Kim & Kim's model as published, in W/m², unless its population balance fails. Below 90° it
    /// spaces drops further apart than their width, and so is much lower.
    pub kim_kim_flux: Option<f64>,
    /// The flux with Carey's series model, in W/m². It is for hemispheres only.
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

impl Solver {
    /// A surface whose drops all follow the model of their sizes.
    pub fn surface(
        &self,
        surface: &Surface,
        fluid: &Fluid,
        cooling: &Cooling,
    ) -> Result<CooledSurface> {
        CooledSurface::new(DropPopulation::new(surface, None, fluid, &self.families)?, cooling)
    }

    /// A surface on which drops were counted in a field of this area, in m². The model fills the
    /// space between them with the drops that are too small to see.
    pub fn counted(
        &self,
        surface: &Surface,
        drops: &CountedDrops,
        area: f64,
        fluid: &Fluid,
        cooling: &Cooling,
    ) -> Result<CooledSurface> {
        let still = DropPopulation::new(surface, Some((drops, area)), fluid, &self.families)?;
        CooledSurface::new(still, cooling)
    }
}

impl Surface {
    /// The heat flux at T_sat − T_s in K. [`Solver::surface`] also takes a coolant, and is quicker
    /// for many cases.
    pub fn solve(&self, fluid: &Fluid, delta_t: f64) -> Result<SurfaceHeat> {
        let cooled =
            Solver::new().surface(self, fluid, &Cooling::subcooling(positive("ΔT", delta_t)?))?;
        let SurfaceFlux { heat_flux, warnings, .. } = cooled.flux()?;
        Ok(SurfaceHeat {
            heat_flux,
            kim_kim_flux: cooled.kim_kim().map(|flux| flux.heat_flux),
            carey_flux: cooled.carey().map(|flux| flux.heat_flux),
            smallest_radius: cooled.smallest_radius,
            merging_radius: cooled.merging_radius,
            largest_radius: cooled.largest_radius,
            warnings,
        })
    }
}

impl CooledSurface {
    fn new(still: DropPopulation, cooling: &Cooling) -> Result<Self> {
        let balance_with = |drops: &DropPopulation| {
            cooling.balance(&drops.fluid, |delta_t| {
                Ok(drops.exact_flux(&drops.modelled(delta_t)?)?.heat_flux)
            })
        };
        let (mut balance, mut flowing) = (balance_with(&still)?, None);
        if balance.delta_t <= 0.0 {
            return Err(Parameter::Wall
                .refuse("the wall must be colder than the vapour for it to condense"));
        }
        if balance.coolant.is_some() {
            for _ in 0..FLOW_ROUNDS {
                let Some(population) = still.with_flow(balance.delta_t)? else { break };
                balance = balance_with(flowing.insert(population))?;
            }
        }

        let (drops, field) = (still.modelled(balance.delta_t)?, still.field.as_ref());
        let mut warnings = drops.warnings.clone();
        warnings.extend(
            field.into_iter().flat_map(|field| field.warnings(&still.surface, &still.fluid)),
        );
        let largest_counted = field.map_or(f64::NAN, |field| field.census.largest_radius);
        Ok(Self {
            delta_t: balance.delta_t,
            wall_temperature: balance
                .wall_temperature
                .expect("the drops' curvature has needed T_sat"),
            smallest_radius: drops.radii.smallest,
            merging_radius: drops.radii.merging,
            largest_radius: drops.radii.largest,
            departure_radius: still
                .surface
                .departure_radius(&still.fluid)
                .unwrap_or(largest_counted),
            drop_count: field.map(|field| field.census.count),
            coverage: field.map(|field| field.coverage),
            resolution: field.map(|field| field.census.resolution),
            warnings,
            balance,
            drops,
            still,
            flowing,
        })
    }

    /// The flux by the finite-element q_d, with flow if the surface has it.
    pub fn flux(&self) -> Result<SurfaceFlux> {
        let solved_now =
            if self.flowing.is_none() { self.still.with_flow(self.drops.delta_t)? } else { None };
        let population = self.flowing.as_ref().or(solved_now.as_ref()).unwrap_or(&self.still);

        let mut flux = population.exact_flux(&self.drops)?;
        flux.overall_coefficient = self.balance.overall_coefficient(flux.heat_flux);
        flux.bins =
            population.field.as_ref().map_or(Vec::new(), |field| field.bins(self.drops.delta_t));
        flux.warnings = self.warnings.clone();
        if !self.still.surface.has_flow {
            flux.warnings.extend(self.drops.flow_warning(&self.still.fluid, &flux.spectrum));
        }
        Ok(flux)
    }

    /// The finite-element flux at this ΔT if the liquid were still, in W/m².
    pub fn flux_without_flow(&self) -> Result<f64> {
        Ok(self.still.exact_flux(&self.drops)?.heat_flux)
    }

    /// The flux at this ΔT by Kim & Kim's model as published, unless its population balance fails.
    pub fn kim_kim(&self) -> Option<SurfaceFlux> {
        self.still.flux(self.drops.delta_t, self.drops.by_kim_kim()?, |census| Some(census.kim_kim))
    }

    /// The flux at this ΔT by Carey's series model. For hemispheres only.
    pub fn carey(&self) -> Option<SurfaceFlux> {
        self.still.flux(self.drops.delta_t, self.drops.by_carey()?, Census::carey)
    }

    /// Rose's h at this ΔT, in W/(m²·K). For steam only.
    pub fn rose(&self) -> Option<Correlated> {
        Some(rose(self.still.fluid.steam_temperature()?, self.drops.delta_t))
    }

    /// Griffith's h, in W/(m²·K). For steam only.
    pub fn griffith(&self) -> Option<Correlated> {
        self.still.fluid.steam_temperature().map(griffith)
    }

    /// Le Fevre and Rose's n(r) at a radius in m: the drops per m² of surface and per m of radius.
    pub fn merged_density(&self, radius: f64) -> f64 {
        merged_density(radius, self.departure_radius, self.drops.radii.width_ratio)
    }
}

impl std::fmt::Debug for CooledSurface {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("CooledSurface").field("delta_t", &self.delta_t).finish_non_exhaustive()
    }
}
