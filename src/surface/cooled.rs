//! A surface at the ΔT that its cooling gives it.

use super::balance::{at_interface, balance, in_pure_vapor, pure_radius};
use super::counted::CountedDrops;
use super::description::Surface;
use super::distribution::merged_density;
use super::gas::gas_warnings;
use super::law::DropLaw;
use super::modelled::ModelledDrops;
use super::population::{DropPopulation, SurfaceFlux};
use crate::cooling::{Cooling, FallShares, HeatBalance, check_subcooling};
use crate::correlations::Correlated;
use crate::correlations::dropwise::{griffith, rose};
use crate::droplet::Solver;
use crate::error::{Result, positive};
use crate::fluid::Fluid;
use crate::gas::GasLayer;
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
    /// The layer of gas, if the surface was given one. The drops then have only T_i − T_s across
    /// them, and their sizes are those of the fluid at T_i.
    pub gas: Option<GasLayer>,
    /// Where the fall in temperature takes place.
    pub shares: FallShares,
    /// The resistance under each drop: that of the coating, with any pillars, in m²·K/W.
    pub base_resistance: f64,
    /// Wherever a model is stretched. [`Self::flux`] repeats these, and may add to them.
    pub warnings: Vec<Warning>,
    cooling: Cooling,
    /// The fluid in the bulk. The drops hold it as it is at their interface.
    vapor: Fluid,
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
    fn new(mut still: DropPopulation, cooling: &Cooling) -> Result<Self> {
        let (surface, vapor) = (still.surface, still.fluid.clone());
        let angle_warning = surface.check_angles()?;
        positive("the surface's height or diameter", surface.body().length())?;
        if surface.gas.is_some_and(|gas| !gas.is_absent_from(&vapor)) {
            still.pure_radius = Some(pure_radius(&still, cooling));
        }

        let (mut found, mut flowing) = (balance(&still, DropLaw::Exact, &vapor, cooling)?, None);
        check_subcooling(found.delta_t)?;
        if found.has_coolant() || !found.is_pure() {
            for _ in 0..FLOW_ROUNDS {
                let with_flow = at_interface(&still, &found)?.with_flow(found.condensate_fall)?;
                let Some(population) = with_flow else { break };
                found = balance(&population, DropLaw::Exact, &vapor, cooling)?;
                flowing = Some(at_interface(&population, &found)?);
            }
        }
        let (still, balance) = (at_interface(&still, &found)?, found);

        let (drops, field) = (still.modelled(balance.condensate_fall)?, still.field.as_ref());
        let mut warnings = drops.warnings.clone();
        warnings.extend(
            field.into_iter().flat_map(|field| field.warnings(&still.surface, &still.fluid)),
        );
        warnings.extend(angle_warning);
        warnings.extend_from_slice(&balance.warnings);
        warnings.extend(gas_warnings(&still, drops.radii, &balance));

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
            gas: balance.gas,
            shares: balance.shares(),
            base_resistance: surface.conditions.base_resistance(&still.fluid)?,
            warnings,
            cooling: *cooling,
            vapor,
            balance,
            drops,
            still,
            flowing,
        })
    }

    /// The flux by the finite-element q_d, with flow if the surface has it.
    pub fn flux(&self) -> Result<SurfaceFlux> {
        let fall = self.balance.condensate_fall;
        let solved_now = if self.flowing.is_none() { self.still.with_flow(fall)? } else { None };
        let population = self.flowing.as_ref().or(solved_now.as_ref()).unwrap_or(&self.still);

        let mut flux = population.flux(DropLaw::Exact, fall)?;
        flux.coefficient = flux.heat_flux / self.delta_t;
        flux.overall_coefficient = self.balance.overall_coefficient(flux.heat_flux);
        flux.warnings = self.warnings.clone();
        if !self.still.surface.has_flow {
            flux.warnings.extend(self.drops.flow_warning(&self.still.fluid, &flux.spectrum));
        }
        Ok(flux)
    }

    /// The same surface and cooling in the pure vapour. With a coolant, its ΔT is another.
    pub fn without_gas(&self) -> Result<Self> {
        if self.balance.is_pure() {
            return Ok(self.clone());
        }
        Self::new(in_pure_vapor(&self.still, &self.vapor)?, &self.cooling)
    }

    /// The finite-element flux at this ΔT if the liquid were still, in W/m².
    pub fn flux_without_flow(&self) -> Result<f64> {
        Ok(self.still_flux(DropLaw::Exact)?.heat_flux)
    }

    /// The flux at this ΔT by Kim & Kim's model as published, unless its population balance fails.
    /// It lies under the same gas.
    pub fn kim_kim(&self) -> Option<SurfaceFlux> {
        self.still_flux(DropLaw::KimKim).ok()
    }

    /// The flux at this ΔT by Carey's series model, under the same gas. For hemispheres only.
    pub fn carey(&self) -> Option<SurfaceFlux> {
        self.still_flux(DropLaw::Carey).ok()
    }

    /// Under gas, each law finds its own T_i above the same wall.
    fn still_flux(&self, law: DropLaw) -> Result<SurfaceFlux> {
        if self.balance.is_pure() {
            return self.still.flux(law, self.delta_t);
        }

        let found = balance(&self.still, law, &self.vapor, &Cooling::subcooling(self.delta_t))?;
        let flux = at_interface(&self.still, &found)?.flux(law, found.condensate_fall)?;
        Ok(SurfaceFlux { coefficient: flux.heat_flux / self.delta_t, ..flux })
    }

    /// Rose's h at this ΔT, in W/(m²·K). For pure steam only.
    pub fn rose(&self) -> Option<Correlated> {
        Some(rose(self.pure_steam_temperature()?, self.delta_t))
    }

    /// Griffith's h, in W/(m²·K). For pure steam only.
    pub fn griffith(&self) -> Option<Correlated> {
        self.pure_steam_temperature().map(griffith)
    }

    fn pure_steam_temperature(&self) -> Option<f64> {
        self.vapor.steam_temperature().filter(|_| self.balance.is_pure())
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
