//! `dropwise boil`: saturated pool boiling.

use super::block::Inputs;
use super::case_fluid::CaseFluid;
use super::command::{Detail, Request, Span, Spec};
use super::common::*;
use super::cooling::Wall;
use super::definition::Definition;
use super::fault::Outcome;
use super::field::{Field, fields};
use super::flag::{Domain::*, Flag, Kind::*};
use super::stretch::Case;
use crate::correlations::boiling::Heater;
use crate::output::chart::{Chart, Stroke};
use crate::output::figures::boiling_chart;
use crate::output::layout::Shown::*;
use crate::output::unit::Unit;
use crate::quantity::units::Dimension::*;
use crate::{Boiling, BoilingCurve, Fluid, Parameter, Property, Warning};
use std::sync::Arc;

pub(super) static GEOMETRY: Flag =
    Flag::new("geometry", "geometry", Choice(&["plate", "cylinder", "sphere"]))
        .help("The heater; a plate is a disc that faces up, and a cylinder is horizontal")
        .positional();
static DELTA_T: Flag = Flag::new("delta-t", "delta_t_K", Quantity(TemperatureDifference, Any))
    .help("T_wall - T_sat, K")
    .rivals(WALL)
    .known_as("dt δt superheat wallsuperheat excesstemperature")
    .called("ΔT");
static DIAMETER: Flag = Flag::new("diameter", "diameter_m", LENGTH)
    .help("The heater's diameter, m. A plate without one is a large plate, and has no q_W")
    .loosely("d od heaterdiameter");
static CYLINDER_LENGTH: Flag =
    Flag::new("length", "length_m", LENGTH).help("A cylinder's length, m [default: 1]");
static CSF: Flag = Flag::new("csf", "csf", Quantity(Number, Positive))
    .help("Rohsenow's constant C_sf of the surface and the liquid")
    .default("0.013")
    .called("C_sf");
static PRANDTL_EXPONENT: Flag =
    Flag::new("prandtl-exponent", "prandtl_exponent", Quantity(Number, Between(0.0, 10.0)))
        .help("Rohsenow's exponent n [default: 1.7 for a built-in fluid other than water, else 1]")
        .called("Prandtl exponent");
static EMISSIVITY: Flag =
    Flag::new("emissivity", "emissivity", Quantity(Number, Between(0.0, 1.0)))
        .help("The heater's emissivity, for radiation in film boiling")
        .default("0");

#[rustfmt::skip]
static FLAGS: &[&Flag] = &[
    &GEOMETRY, &T_WALL, &DELTA_T, &DIAMETER, &CYLINDER_LENGTH,
    &CSF, &PRANDTL_EXPONENT, &EMISSIVITY, &PRESSURE, &T_SAT, &FLUID,
];

pub(super) static BOIL: Definition<Vec<BoilCase>> = Definition {
    spec: Spec {
        name: "boil",
        about: "Pool boiling: natural convection, nucleate, transition and film boiling",
        examples: &[
            "dropwise boil plate --diameter 30cm --t-wall 108C",
            "dropwise boil cylinder --diameter 1cm --delta-t 1..1000:13log --plot curve.svg",
        ],
        flags: FLAGS,
        plotted: ("heat flux", &["heat_flux_W_m2", "critical_flux_W_m2", "minimum_flux_W_m2"]),
        legend: &[],
        detail: Detail::None,
        parts: |_| Vec::new(),
    },
    fields: FIELDS,
    chart: Some(BoilCase::chart),
};

#[rustfmt::skip]
const FIELDS: &[Field<Vec<BoilCase>>] = fields![
    field("pressure_Pa", "pressure", PASCALS, Never, |c| c.fluid.get(Property::Pressure).ok().into()),
    field("t_sat_K", "T_sat", KELVIN, Alone, |c| c.fluid.get(Property::SaturationTemperature).ok().into()),
    field("delta_t_K", "ΔT", KELVIN, Alone, |c| c.wall.delta_t.into()),
    field("heat_flux_W_m2", "heat flux", FLUX, Always, |c| c.point.heat_flux.into()),
    field("h_W_m2K", "h", COEFFICIENT, Always, |c| (c.point.heat_flux / c.wall.delta_t).into()),
    field("q_W", "heat rate", WATTS, Always, |c| c.point.heat_rate.into()),
    field("evaporation_kg_s", "evaporation", Unit::MassFlow, Alone, |c| c.point.evaporation.into()),
    text("regime", "regime", Always, |c| c.point.regime.name().into()),
    field("critical_flux_W_m2", "critical flux", FLUX, Alone, |c| c.point.critical_flux.into()),
    field("critical_delta_t_K", "ΔT at the critical flux", KELVIN, Alone, |c| c.point.critical_delta_t.into()),
    field("minimum_flux_W_m2", "minimum flux", FLUX, Alone, |c| c.point.minimum_flux.into()),
    field("minimum_delta_t_K", "ΔT at the minimum flux", KELVIN, Alone, |c| c.point.minimum_delta_t.into()),
    field("prandtl_exponent", "prandtl-exponent", Unit::NONE, Never, |c| c.point.prandtl_exponent.into()),
    field("t_wall_K", "t-wall", KELVIN, Never, |c| c.wall.temperature(&c.fluid).into()),
];

pub(super) struct BoilCase {
    fluid: Arc<CaseFluid>,
    curve: BoilingCurve,
    wall: Wall,
    point: Boiling,
}

fn describe(inputs: Inputs, fluid: &Fluid) -> Outcome<BoilingCurve> {
    let heater = match inputs.choice(&GEOMETRY) {
        None => return Err(GEOMETRY.refuse("choose plate, cylinder or sphere")),
        Some("plate") => Heater::Plate(inputs.number(&DIAMETER).unwrap_or(f64::INFINITY)),
        Some("cylinder") => Heater::Cylinder(inputs.required(&DIAMETER)?),
        Some(_) => Heater::Sphere(inputs.required(&DIAMETER)?),
    };
    if !matches!(heater, Heater::Cylinder(_)) {
        inputs.forbid(&[&CYLINDER_LENGTH], "applies only to a cylinder")?;
    }

    let mut curve = BoilingCurve::new(fluid, heater);
    curve = inputs.apply(&CYLINDER_LENGTH, curve, BoilingCurve::length);
    curve = inputs.apply(&CSF, curve, BoilingCurve::surface_constant);
    curve = inputs.apply(&PRANDTL_EXPONENT, curve, BoilingCurve::prandtl_exponent);
    Ok(inputs.apply(&EMISSIVITY, curve, BoilingCurve::emissivity))
}

impl Case for BoilCase {
    type Shared = Arc<CaseFluid>;

    fn solve(fluid: &Arc<CaseFluid>, inputs: Inputs, _: &Request) -> Outcome<Self> {
        let curve = describe(inputs, fluid)?;
        let wall = Wall::hot(inputs, [&T_WALL, &DELTA_T], fluid)?;
        let mut point = curve.at(wall.delta_t).map_err(|error| Parameter::Wall.blame(error))?;
        point.warnings.extend(fluid.unused_pressure.clone());
        Ok(Self { fluid: fluid.clone(), curve, wall, point })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.point.warnings)
    }
}

impl BoilCase {
    fn chart(&self, span: Span) -> Option<Vec<Chart>> {
        let range = match span {
            Span::OneCase => [self.wall.delta_t.min(1.0), self.wall.delta_t.max(1000.0)],
            Span::Sweep(flag, range) if flag.is(&DELTA_T) => range,
            Span::Sweep(flag, range) if flag.is(&T_WALL) => {
                let t_sat = self.fluid.get(Property::SaturationTemperature).ok()?;
                range.map(|t_wall| t_wall - t_sat)
            }
            Span::Sweep(..) => return None,
        };

        let this_case =
            matches!(span, Span::OneCase).then_some([self.wall.delta_t, self.point.heat_flux]);
        Some(vec![boiling_chart(&self.curve, range).with("this case", Stroke::Markers, this_case)])
    }
}
