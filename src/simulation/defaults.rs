//! The sizes and the times that a simulation gets if it names none, and what they cost.
//!
//! They follow from the inputs alone, so that a result does not depend on the machine.

use super::description::Simulation;
use super::patch::Caps;
use super::sites::Sites;
use crate::error::{Parameter, Result, non_negative, positive};
use crate::fluid::Fluid;
use crate::text::significant;

/// The default r_max is at most this many times r_e. The work grows as its cube.
const AFFORDABLE_RADIUS: f64 = 20.0;
/// The default side, in half-widths of the largest drops.
const SIDE_PER_HALF_WIDTH: f64 = 6.0;
const FEWEST_SITES: f64 = 1000.0;
/// The default times, in the lives of a departing drop.
const SETTLING_LIVES: f64 = 2.0;
const COUNTED_LIVES: f64 = 4.0;
/// About what one core takes for a site and a step, at angles up to 90°, in s.
const TIME_PER_SITE_STEP: f64 = 2e-7;

/// Lengths are in m.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub side: f64,
    pub site_density: f64,
    pub largest_radius: f64,
    /// The radius at which the surface's drops would depart, if `largest_radius` was cut from it.
    pub full_radius: Option<f64>,
}

/// Times are in s.
#[derive(Clone, Copy)]
pub(super) struct Times {
    pub settling: f64,
    pub whole: f64,
}

impl Extent {
    pub fn new(simulation: &Simulation, caps: Caps, fluid: &Fluid) -> Result<Self> {
        let surface = &simulation.surface;
        let given_side = simulation.side.map(|side| positive("the patch's side", side));
        let given_side = given_side.transpose().map_err(|error| Parameter::Side.blame(error))?;
        let site_density = match (&simulation.sites, given_side) {
            (Sites::Given(places), Some(side)) => places.len() as f64 / (side * side),
            (Sites::Given(_), None) => {
                let reason = "sites that are given need the side of the square that they repeat in";
                return Err(Parameter::Side.refuse(reason));
            }
            _ => positive("the site density", surface.site_density)?,
        };

        let departure_radius = surface.departure_radius(fluid)?;
        let affordable = match given_side {
            _ if surface.largest_radius.is_some() => f64::INFINITY,
            // The drain keeps the drops within the stripe.
            Some(_) if simulation.has_drain => f64::INFINITY,
            Some(side) => side / (SIDE_PER_HALF_WIDTH * caps.width_ratio),
            None => AFFORDABLE_RADIUS * surface.merging_radius()?,
        };
        let largest_radius = departure_radius.min(affordable);

        let mut side = given_side.unwrap_or(side_for(largest_radius, site_density, caps));
        if given_side.is_none() && matches!(simulation.sites, Sites::Grid) {
            let pitch = site_density.sqrt().recip();
            side = pitch * (side / pitch).round();
        }
        let full_radius = (departure_radius > affordable).then_some(departure_radius);
        Ok(Self { side, site_density, largest_radius, full_radius })
    }

    /// r_e, at which drops on a grid of the sites would meet.
    pub fn merging_radius(&self, caps: Caps) -> f64 {
        0.5 / (self.site_density.sqrt() * caps.width_ratio)
    }
}

pub(super) fn side_for(largest_radius: f64, site_density: f64, caps: Caps) -> f64 {
    let for_drops = SIDE_PER_HALF_WIDTH * caps.width_ratio * largest_radius;
    for_drops.max((FEWEST_SITES / site_density).sqrt())
}

/// About how long a drop takes to reach r_max by merging, from how long it takes to reach r_e alone.
///
/// It would go as r_max if the flux did not fall with r_max. The factor is fitted to simulations.
pub(super) fn life_with_merging(time_to_merge: f64, largest_over_merging: f64) -> f64 {
    2.0 * time_to_merge * largest_over_merging.powf(1.2)
}

impl Times {
    /// `life` is about how long a drop takes to depart.
    pub fn new(simulation: &Simulation, life: f64) -> Result<Self> {
        let whole = simulation.time.map(|time| positive("the time", time));
        let whole = whole.transpose().map_err(|error| Parameter::Time.blame(error))?;
        let settling = simulation.settling_time.map(|time| non_negative("the settling time", time));
        let settling =
            settling.transpose().map_err(|error| Parameter::SettlingTime.blame(error))?;

        let usual = SETTLING_LIVES * life;
        let settling =
            settling.unwrap_or(whole.map_or(usual, |whole| usual.clamp(whole / 4.0, whole / 2.0)));
        let whole = whole.unwrap_or(settling + settling.max(COUNTED_LIVES * life));
        if settling >= whole {
            let [settling, whole] = [settling, whole].map(|time| significant(time, 6));
            return Err(Parameter::SettlingTime
                .refuse(format!("{settling} s leaves nothing of the whole time of {whole} s")));
        }
        Ok(Self { settling, whole })
    }

    pub fn doubled(self) -> Self {
        Self { settling: 2.0 * self.settling, whole: 2.0 * self.whole }
    }
}

/// Roughly how long one core takes for runs with the default times, in words.
pub(super) fn cost_in_words(sites: f64, steps_per_life: f64, runs: usize, caps: Caps) -> String {
    let steps = (SETTLING_LIVES + COUNTED_LIVES) * steps_per_life;
    let crowding = caps.drops_per_site() / Caps::new(1.0).drops_per_site();
    let seconds = runs as f64 * sites * steps * TIME_PER_SITE_STEP * crowding.powf(1.5);

    let units = [(31_557_600.0, "years"), (86_400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (unit, name) =
        units.into_iter().find(|unit| seconds >= 2.0 * unit.0).unwrap_or((1.0, "seconds"));
    format!("{} {name}", significant(seconds / unit, 1))
}
