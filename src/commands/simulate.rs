//! `dropwise simulate`: dropwise condensation drop by drop.

use super::block::Inputs;
use super::case_fluid::CaseFluid;
use super::command::{Detail, Request, Span, Spec};
use super::common::*;
use super::cooling::Wall;
use super::definition::Definition;
use super::fault::Outcome;
use super::field::{Field, fields};
use super::flag::{Domain::*, Flag, Kind::*};
use super::pillars::{BASE_RESISTANCE, PILLARS, WETTING, unused_wetting};
use super::simulation_charts;
use super::sites::{SITES, sites};
use super::stretch::Case;
use super::surface_flags::{
    self, ADVANCING, Angles, HYSTERESIS, RECEDING, SITE_DENSITY, angles, describe,
    unused_hysteresis,
};
use crate::output::chart::Chart;
use crate::output::layout::Shown::*;
use crate::output::unit::Unit;
use crate::quantity::units::Dimension::*;
use crate::{
    CooledSurface, Cooling, DropLaw, PlannedSimulation, Property, SimulatedSurface, Simulation,
    Warning,
};
use std::sync::Arc;

static DELTA_T: Flag =
    Flag { help: "T_sat - T_s, K; this or {t-wall} is required", ..surface_flags::DELTA_T };
static R_MAX: Flag = Flag {
    help: "Radius at which drops depart, m [default: from the hysteresis, but cut to suit the patch]",
    ..surface_flags::R_MAX
};
static SIDE: Flag = Flag::new("side", "side_m", LENGTH)
    .help("The periodic patch's side, m [default: three of the largest drops, and 1000 sites or more]")
    .called("patch's side");
static TIME: Flag = Flag::new("time", "time_s", Quantity(Time, Positive))
    .help("The whole time from a dry wall, s (or ms, min) [default: until the means are steady]");
static SETTLE: Flag = Flag::new("settle", "settle_s", Quantity(Time, NotNegative))
    .help(
        "The first part of that time, which the means leave out, s [default: a quarter to a half]",
    )
    .called("settling time");
static RUNS: Flag = Flag::new("runs", "runs", Quantity(Number, Whole(1, 100_000)))
    .help("Independent runs, whose scatter gives the error")
    .default("8");
static SEED: Flag = Flag::new("seed", "seed", Quantity(Number, Whole(0, u32::MAX)))
    .help("The seed of all the runs")
    .default("1");
static SLIDE: Flag = Flag::new("slide", "slide_m", Quantity(Length, NotNegative))
    .help("The track that a departing drop clears along -y, m; 0 lifts it off [default: the patch's side]");
static JUMP_RADIUS: Flag = Flag::new("jump-radius", "jump_radius_m", LENGTH)
    .help("Two drops that touch jump off if the smaller has this radius, m [default: none jump]")
    .called("jump radius");
static JUMP_RATIO: Flag =
    Flag::new("jump-ratio", "jump_ratio", Quantity(Number, Between(0.0, 1.0)))
        .help("With {jump-radius}: the least ratio of the two radii at which they jump")
        .default("0.5")
        .needs("jump-radius");
static DRAIN: Flag = Flag::new("drain", "drain", Choice(&["off", "on"]))
    .help("A line at x = 0 that takes the drops that touch it, so that the patch is a stripe")
    .default("off");
static LAW: Flag = Flag::new("law", "law", Choice(&["exact", "kim-kim", "carey"]))
    .help("The heat rate through one drop")
    .default("exact");
static SNAPSHOT_COUNT: Flag =
    Flag::new("snapshot-count", "snapshot_count", Quantity(Number, Whole(1, 100_000)))
        .help("How many snapshots of the drops are taken, at even times after settling")
        .default("10");

#[rustfmt::skip]
static FLAGS: &[&Flag] = &[
    &DELTA_T, &T_WALL, &ANGLE, &HYSTERESIS, &SITE_DENSITY, &R_MAX, &COATING, &ACCOMMODATION, &H_INTERFACE,
    &PRESSURE, &T_SAT, &FLUID,
    &SIDE, &TIME, &SETTLE, &RUNS, &SEED, &SITES, &SLIDE, &JUMP_RADIUS, &JUMP_RATIO, &DRAIN, &LAW, &SNAPSHOT_COUNT,
    &ADVANCING, &RECEDING, &PILLARS, &WETTING,
];

pub(super) static SIMULATE: Definition<Vec<SimulateCase>> = Definition {
    spec: Spec {
        name: "simulate",
        about: "The coefficient of a surface, by following every drop on a periodic patch of it",
        examples: &[
            "dropwise simulate --delta-t 5 --picture patch.svg --plot history.svg",
            "dropwise simulate --delta-t 5 --r-max 8um --angle 60,90,120 --plot h.svg",
            "dropwise simulate --delta-t 5 --r-max 5um --angle 160 --jump-radius 1um --vtk drops.vtu",
        ],
        flags: FLAGS,
        plotted: ("h", &["h_W_m2K", "h_surface_W_m2K"]),
        legend: &[("h, modelled", "`surface` with the same law and r_max")],
        detail: Detail::Patch,
        parts: |_| Vec::new(),
    },
    fields: FIELDS,
    chart: Some(SimulateCase::chart),
};

const SECONDS: Unit = Unit::Plain("s");
const PER_AREA: Unit = Unit::Plain("/m²");

#[rustfmt::skip]
const FIELDS: &[Field<Vec<SimulateCase>>] = fields![
    field("pressure_Pa", "pressure", PASCALS, Never, |c| c.fluid.get(Property::Pressure).ok().into()),
    field("t_sat_K", "T_sat", KELVIN, Alone, |c| c.fluid.get(Property::SaturationTemperature).ok().into()),
    field("delta_t_K", "ΔT", KELVIN, Never, |c| c.wall.delta_t.into()),
    field("t_wall_K", "T_s", KELVIN, Never, |c| c.wall.temperature(&c.fluid).into()),
    field("heat_flux_W_m2", "heat flux", FLUX, Alone, |c| c.simulated.heat_flux.into()),
    field("h_W_m2K", "h", COEFFICIENT, Always, |c| c.simulated.coefficient.into()),
    field("relative_error", "error ±", Unit::Error, Always, |c| c.simulated.relative_error.into()),
    text("error_kind", "kind of error", Alone, |_| "statistical".into()),
    field("h_surface_W_m2K", "h, modelled", COEFFICIENT, Always, |c| c.modelled_coefficient.into()),
    field("wetted", "wetted", Unit::NONE, Always, |c| c.simulated.wetted.into()),
    field("drop_density_m2", "drops", PER_AREA, Alone, |c| c.simulated.drop_density.into()),
    field("site_count", "sites", Unit::NONE, Alone, |c| c.plan.site_count.into()),
    field("departures", "departures", Unit::NONE, Alone, |c| (c.simulated.departures as usize).into()),
    field("jumps", "jumps", Unit::NONE, Alone, |c| (c.simulated.jumps as usize).into()),
    field("side_m", "side", METRES, Alone, |c| c.plan.side.into()),
    field("r_max_m", "r_max", METRES, Always, |c| c.plan.largest_radius.into()),
    field("time_s", "time", SECONDS, Alone, |c| c.simulated.time.into()),
    field("settle_s", "settling time", SECONDS, Alone, |c| c.simulated.settling_time.into()),
    field("slide_m", "slide", METRES, Alone, |c| c.plan.slide.into()),
    field("site_density_m2", "site density", PER_AREA, Never, |c| c.plan.site_density.into()),
    field("angle_deg", "contact angle", DEGREES, Never, |c| c.angles.contact.into()),
    field("hysteresis_deg", "hysteresis", DEGREES, Never, |c| c.angles.hysteresis.into()),
    field("receding_deg", "receding", DEGREES, Never, |c| c.angles.receding.into()),
    field(BASE_RESISTANCE, "base resistance", RESISTANCE, Never, |c| c.base_resistance.into()),
];

pub(super) struct SimulateCase {
    fluid: Arc<CaseFluid>,
    wall: Wall,
    angles: Angles,
    base_resistance: f64,
    plan: PlannedSimulation,
    simulated: Arc<SimulatedSurface>,
    /// The model refuses some surfaces that can be simulated.
    modelled: Option<CooledSurface>,
    modelled_coefficient: Option<f64>,
    warnings: Vec<Warning>,
}

fn law(inputs: Inputs) -> DropLaw {
    match inputs.choice(&LAW) {
        Some("kim-kim") => DropLaw::KimKim,
        Some("carey") => DropLaw::Carey,
        _ => DropLaw::Exact,
    }
}

fn simulation(inputs: Inputs, request: &Request) -> Outcome<Simulation> {
    let mut simulation = Simulation::new(describe(inputs, &R_MAX)?)
        .runs(inputs.required(&RUNS)? as usize)
        .seed(inputs.required(&SEED)? as u64)
        .sites(sites(inputs, request)?)
        .drain(inputs.choice(&DRAIN) == Some("on"))
        .law(law(inputs));
    simulation = inputs.apply(&SIDE, simulation, Simulation::side);
    simulation = inputs.apply(&TIME, simulation, Simulation::time);
    simulation = inputs.apply(&SETTLE, simulation, Simulation::settling_time);
    simulation = inputs.apply(&SLIDE, simulation, Simulation::slide);

    match inputs.number(&JUMP_RADIUS) {
        Some(radius) => Ok(simulation.jumping(radius, inputs.required(&JUMP_RATIO)?)),
        None => {
            // Results that are read back repeat the default.
            let is_meant =
                inputs.number(&JUMP_RATIO) != JUMP_RATIO.default.and_then(|text| text.parse().ok());
            if is_meant {
                inputs.forbid(&[&JUMP_RATIO], "applies only with {jump-radius}")?;
            }
            Ok(simulation)
        }
    }
}

impl Case for SimulateCase {
    type Shared = Arc<CaseFluid>;
    const CHARTS_SWEEPS: bool = false;

    fn solve(fluid: &Arc<CaseFluid>, inputs: Inputs, request: &Request) -> Outcome<Self> {
        let wall = Wall::cold(inputs, [&T_WALL, &DELTA_T], fluid)?.refuse_celsius(inputs)?;
        let frames = request.patch_files.frames_needed(inputs.required(&SNAPSHOT_COUNT)? as usize);
        let simulation = simulation(inputs, request)?.snapshots(frames);
        let solver = &request.caches.solver;
        let plan = solver.simulation(&simulation, fluid, wall.delta_t)?;
        request.patch_files.check_room(plan.expected_drops, frames)?;
        let simulated = plan.run_watched(request.progress)?;

        let modelled =
            solver.surface(&plan.surface, fluid, &Cooling::subcooling(wall.delta_t)).ok();
        let exact = modelled.as_ref().and_then(|modelled| modelled.flux().ok());
        let mut warnings = simulated.warnings.clone();
        warnings.extend(fluid.unused_pressure.clone());
        warnings.extend(unused_hysteresis(inputs, &R_MAX, fluid));
        warnings.extend(unused_wetting(inputs));
        warnings.extend(unused_density(inputs, &plan));
        // The advice to solve the flow does not apply here.
        let of_flow = exact
            .iter()
            .flat_map(|flux| &flux.warnings)
            .find(|warning| warning.kind() == "inner-flow");
        warnings.extend(
            of_flow.map(|warning| Warning::new("inner-flow", warning.message().to_owned())),
        );

        let modelled_flux = match law(inputs) {
            DropLaw::Exact => exact,
            DropLaw::KimKim => modelled.as_ref().and_then(CooledSurface::kim_kim),
            DropLaw::Carey => modelled.as_ref().and_then(CooledSurface::carey),
        };
        Ok(Self {
            fluid: fluid.clone(),
            wall,
            angles: angles(inputs)?,
            base_resistance: conditions(inputs)?.base_resistance(fluid)?,
            plan,
            simulated: Arc::new(simulated),
            modelled,
            modelled_coefficient: modelled_flux.map(|flux| flux.coefficient),
            warnings,
        })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    fn patch(&self) -> Option<Arc<SimulatedSurface>> {
        Some(self.simulated.clone())
    }
}

fn unused_density(inputs: Inputs, plan: &PlannedSimulation) -> Option<Warning> {
    let given = inputs.number(&SITE_DENSITY).filter(|_| inputs.is_given(&SITE_DENSITY))?;
    let message =
        "{site-density} is ignored, as the table of {sites} has another density on this patch";
    ((given / plan.site_density - 1.0).abs() > 0.01)
        .then(|| Warning::new("unused-density", inputs.spell(message)))
}

impl SimulateCase {
    fn chart(&self, _: Span) -> Option<Vec<Chart>> {
        Some(simulation_charts::charts(
            &self.simulated,
            self.modelled.as_ref(),
            self.modelled_coefficient,
        ))
    }
}
