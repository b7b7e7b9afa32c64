//! A simulation that has been checked, with all its defaults filled in.

use super::defaults::{Extent, Times, cost_in_words, life_with_merging, side_for};
use super::description::Simulation;
use super::law::Condensation;
use super::patch::{BYTES_PER_SITE, Caps, GrowthCurve, Rules, SIDE};
use super::sites::Sites;
use super::snapshot::PlacedDrop;
use crate::cooling::check_subcooling;
use crate::droplet::Solver;
use crate::error::{Parameter, Result, non_negative, positive, require};
use crate::fluid::Fluid;
use crate::memory::{self, MemoryGate};
use crate::remedy::Remedy;
use crate::surface::{Surface, gravity_warning, state_warnings};
use crate::text::{metres, significant};
use crate::warning::Warning;
use std::sync::Arc;

/// With more steps, the clock would be too coarse for the youngest drops.
const MOST_STEPS: f64 = 1e9;
const MOST_RUNS: usize = 100_000;
/// A nucleus must span this share of the side, for its site's place to be exact enough.
const SMALLEST_NUCLEUS: f64 = 1e-9;

/// A [`Simulation`] in one state, ready to run. Lengths are in m.
#[derive(Clone)]
#[non_exhaustive]
pub struct PlannedSimulation {
    /// The surface that is simulated, with the patch's r_max and density of sites. Give it to
    /// [`Solver::surface`] for the model of the same surface.
    pub surface: Surface,
    /// The patch's side.
    pub side: f64,
    /// The sites on the patch.
    pub site_count: usize,
    /// Sites per m²: the surface's own, unless the sites were given.
    pub site_density: f64,
    /// r_max, at which drops depart.
    pub largest_radius: f64,
    /// The length of a departing drop's track.
    pub slide: f64,
    /// About how many drops a snapshot will have. It errs on the high side.
    pub expected_drops: usize,
    /// The defaults that move the result, and wherever a model is stretched.
    pub warnings: Vec<Warning>,
    pub(super) simulation: Simulation,
    pub(super) condensation: Condensation,
    pub(super) rules: Rules,
    pub(super) times: Times,
    pub(super) memory: Arc<MemoryGate>,
}

impl Solver {
    /// Plans a simulation at T_sat − T_s in K. One that would not fit in the memory is refused.
    pub fn simulation(
        &self,
        simulation: &Simulation,
        fluid: &Fluid,
        delta_t: f64,
    ) -> Result<PlannedSimulation> {
        let Simulation { surface, sites, law, runs, .. } = simulation;
        check_subcooling(delta_t)?;
        let mut warnings = state_warnings(fluid, delta_t)?;
        warnings.extend(surface.check_angles()?);
        require!((1..=MOST_RUNS).contains(runs), "there must be 1 to {MOST_RUNS} runs, not {runs}");
        let condensation = Condensation::new(*law, surface, fluid, delta_t, &self.families)?;

        let caps = Caps::new(surface.angle);
        let extent = Extent::new(simulation, caps, fluid)?;
        let Extent { side, site_density, largest_radius, .. } = extent;
        let count = sites.count(site_density, side)?;
        let expected_drops = count * (caps.drops_per_site() + 0.2);
        check_memory(count, expected_drops, simulation.snapshot_count)?;
        let site_count = Sites::check_count(count)?;

        let rules = rules(simulation, &condensation, extent, site_count)?;
        let times = Times::new(simulation, life(&rules, extent))?;
        check_steps(times.whole, rules.longest_step())?;

        warnings.extend(gravity_warning(fluid, rules.reachable_radius() / SIDE * side));
        warnings.extend(Sites::rounding_warning(count, site_density, side));
        warnings.extend(cut_warning(simulation, &rules, extent));
        if simulation.has_drain && simulation.side.is_none() {
            let message =
                format!("the stripe between the drains has the default width, {}", metres(side, 3));
            warnings.push(Warning::new("default-stripe", message).with_remedy(Remedy::StripeWidth));
        }

        Ok(PlannedSimulation {
            surface: surface.site_density(site_density).largest_radius(largest_radius),
            side,
            site_count,
            site_density,
            largest_radius,
            slide: simulation.slide.unwrap_or(side),
            expected_drops: expected_drops.ceil() as usize,
            warnings,
            simulation: simulation.clone(),
            condensation,
            rules,
            times,
            memory: self.memory.clone(),
        })
    }
}

/// Brings the simulation into a patch's ticks.
fn rules(
    simulation: &Simulation,
    condensation: &Condensation,
    Extent { side, largest_radius, .. }: Extent,
    site_count: usize,
) -> Result<Rules> {
    let (caps, nucleus) = (Caps::new(simulation.surface.angle), condensation.nucleus());
    let widest = if simulation.has_drain { 0.5 * side / caps.sine } else { f64::INFINITY };
    check_nucleus(nucleus, largest_radius, widest, side)?;

    let (jump_radius, jump_ratio) = simulation.jumping.unwrap_or((f64::MAX, 1.0));
    positive("the radius from which drops jump", jump_radius)?;
    require!(
        (0.0..=1.0).contains(&jump_ratio),
        "a ratio of radii must be from 0 to 1, not {jump_ratio}"
    );
    let slide = non_negative("the length of the slide", simulation.slide.unwrap_or(side))?;

    // Merging can take a drop past its limit before it leaves.
    let ticks = SIDE / side;
    let speed = |radius: f64| Ok(ticks * condensation.speed(radius / ticks)?);
    let growth =
        GrowthCurve::new(ticks * nucleus, 2.0 * ticks * largest_radius.min(widest), speed)?;
    let rules = Rules {
        caps,
        growth,
        largest_radius: ticks * largest_radius,
        slide: ticks * slide,
        jump_radius: ticks * jump_radius,
        jump_ratio,
        has_drain: simulation.has_drain,
        site_spacing: SIDE * simulation.sites.local_spacing(site_count, side),
        resolution: f64::NAN,
    };
    Ok(rules.resolved())
}

fn check_nucleus(nucleus: f64, largest_radius: f64, widest: f64, side: f64) -> Result<()> {
    let shown = metres(nucleus, 3);
    if nucleus >= largest_radius {
        return Err(Parameter::LargestRadius.refuse(format!(
            "drops would depart at {}, but at this ΔT a nucleus has {shown} already",
            metres(largest_radius, 3)
        )));
    }
    if nucleus >= widest {
        return Err(
            Parameter::Side.refuse(format!("a nucleus of {shown} would touch the drain anywhere"))
        );
    }
    if nucleus < SMALLEST_NUCLEUS * side {
        let side = metres(side, 3);
        return Err(Parameter::Side
            .refuse(format!("a patch of {side} is too wide to place a nucleus of {shown} on")));
    }
    Ok(())
}

fn check_steps(time: f64, step: f64) -> Result<()> {
    if time > MOST_STEPS * step {
        return Err(Parameter::Time.refuse(format!(
            "{} s would take {:.1e} steps of {step:.1e} s, over the limit of {MOST_STEPS:.0e}",
            significant(time, 3),
            time / step
        )));
    }
    Ok(())
}

/// The bytes that one run needs. A snapshot is taken from a copy of the patch.
pub(super) fn bytes_of_run(sites: f64, drops: f64, snapshot_count: usize) -> f64 {
    let patches = if snapshot_count > 0 { 2.0 } else { 1.0 };
    patches * sites * BYTES_PER_SITE
        + snapshot_count as f64 * drops * size_of::<PlacedDrop>() as f64
}

fn check_memory(sites: f64, drops: f64, snapshot_count: usize) -> Result<()> {
    let Some(shortage) = memory::shortage(bytes_of_run(sites, drops, snapshot_count)) else {
        return Ok(());
    };
    let snapshots =
        if snapshot_count > 1 { format!(" and {snapshot_count} snapshots") } else { String::new() };
    let cause = format!("{} sites{snapshots} need {shortage}", significant(sites, 3));
    Err(crate::Error::Input(Remedy::SmallerPatch.after(cause)))
}

/// About how long a drop stays on the patch, in s.
fn life(rules: &Rules, extent: Extent) -> f64 {
    let largest = rules.reachable_radius();
    let merging = rules.growth.nucleus + extent.merging_radius(rules.caps) / extent.side * SIDE;
    let alone = rules.growth.age(largest);
    if largest <= merging {
        return alone;
    }
    alone.min(life_with_merging(rules.growth.age(merging), largest / merging))
}

fn cut_warning(simulation: &Simulation, rules: &Rules, extent: Extent) -> Option<Warning> {
    let (full_radius, merging_radius) = (extent.full_radius?, extent.merging_radius(rules.caps));
    let sites =
        extent.site_density * side_for(full_radius, extent.site_density, rules.caps).powi(2);
    // A drop takes about two steps to reach r_e.
    let steps_per_life = life_with_merging(2.0, full_radius / merging_radius);

    let message = format!(
        "r_max is cut from {} to {} to suit the patch, which usually raises h; \
         the full size needs {sites:.0e} sites and about {} on one core",
        metres(full_radius, 3),
        metres(extent.largest_radius, 3),
        cost_in_words(sites, steps_per_life, simulation.runs, rules.caps)
    );
    Some(Warning::new("cut-departure", message).with_remedy(Remedy::LargestRadius))
}

impl std::fmt::Debug for PlannedSimulation {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("PlannedSimulation")
            .field("site_count", &self.site_count)
            .finish_non_exhaustive()
    }
}
