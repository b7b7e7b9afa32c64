//! `dropwise boil`: saturated pool boiling.

use super::block::Inputs;
use super::command::{Request, Span, Spec};
use super::common::*;
use super::definition::{Case, Definition, Field, field, text};
use super::fault::Outcome;
use super::flag::{Domain::*, Flag, Kind::*};
use super::saturation;
use super::wall_temperature::{WallTemperature, cooled_wall};
use crate::boiling::{Boiling, BoilingCurve};
use crate::correlations::boiling::Heater;
use crate::fluid::{Fluid, Property, Source};
use crate::output::chart::{Chart, Stroke};
use crate::output::figures::boiling_chart;
use crate::output::layout::Shown::*;
use crate::quantity::units::Dimension::*;
use crate::remedy::Remedy;
use crate::text::Unit;
use crate::warning::Warning;
use std::f64::consts::PI;
use std::sync::Arc;

pub(super) static GEOMETRY: Flag = Flag::new(
    "geometry",
    "geometry",
    Choice(&["plate", "cylinder", "sphere"]),
    "The heater; a plate is a disc that faces up, and a cylinder is horizontal",
)
.positional();
static DELTA_T: Flag =
    Flag::new("delta-t", "delta_t_K", Quantity(TemperatureDifference, Any), "T_wall - T_sat, K")
        .rivals(WALL)
        .known_as("dt δt superheat wallsuperheat excesstemperature")
        .called("ΔT");
static DIAMETER: Flag = Flag::new(
    "diameter",
    "diameter_m",
    LENGTH,
    "The heater's diameter, m. A plate without one is a large plate, and has no q_W",
);
static CYLINDER_LENGTH: Flag =
    Flag::new("length", "length_m", LENGTH, "A cylinder's length, m [default: 1]");
static CSF: Flag = Flag::new(
    "csf",
    "csf",
    Quantity(Number, Positive),
    "Rohsenow's constant C_sf of the surface and the liquid",
)
.default("0.013")
.called("C_sf");
static PRANDTL_EXPONENT: Flag = Flag::new(
    "prandtl-exponent",
    "prandtl_exponent",
    Quantity(Number, Between(0.0, 10.0)),
    "Rohsenow's exponent n [default: 1.7 for a built-in fluid other than water, else 1]",
)
.called("Prandtl exponent");
static EMISSIVITY: Flag = Flag::new(
    "emissivity",
    "emissivity",
    Quantity(Number, Between(0.0, 1.0)),
    "The heater's emissivity, for radiation in film boiling",
)
.default("0");

pub(super) static BOIL: Definition<BoilCase> = Definition {
    spec: Spec {
        name: "boil",
        about: "Pool boiling: natural convection, nucleate, transition and film boiling",
        examples: &[
            "dropwise boil plate --diameter 30cm --t-wall 108C",
            "dropwise boil cylinder --diameter 1cm --delta-t 1..1000:13log --plot curve.svg",
        ],
        flags: &[
            &GEOMETRY,
            &T_WALL,
            &DELTA_T,
            &DIAMETER,
            &CYLINDER_LENGTH,
            &CSF,
            &PRANDTL_EXPONENT,
            &EMISSIVITY,
            &PRESSURE,
            &T_SAT,
            &FLUID,
        ],
        plotted: ("heat flux", &["heat_flux_W_m2", "critical_flux_W_m2", "minimum_flux_W_m2"]),
        legend: &[],
        has_field: false,
        parts: |_| Vec::new(),
    },
    fields: FIELDS,
    chart: Some(BoilCase::chart),
};

#[rustfmt::skip]
const FIELDS: &[Field<BoilCase>] = &[
    field("pressure_Pa", "pressure", PASCALS, Never, |c| c.curve.fluid.get(Property::Pressure).ok().into()),
    field("t_sat_K", "T_sat", KELVIN, Alone, |c| c.curve.fluid.get(Property::SaturationTemperature).ok().into()),
    field("delta_t_K", "ΔT", KELVIN, Alone, |c| c.delta_t.into()),
    field("heat_flux_W_m2", "heat flux", FLUX, Always, |c| c.point.flux.into()),
    field("h_W_m2K", "h", COEFFICIENT, Always, |c| (c.point.flux / c.delta_t).into()),
    field("q_W", "heat rate", WATTS, Always, |c| (c.point.flux * c.area).into()),
    field("evaporation_kg_s", "evaporation", Unit::MassFlow, Alone, |c| c.curve.fluid.get(Property::LatentHeat).ok().map(|heat| c.point.flux * c.area / heat).into()),
    text("regime", "regime", Always, |c| c.point.regime.into()),
    field("critical_flux_W_m2", "critical flux", FLUX, Alone, |c| c.point.peak[1].into()),
    field("critical_delta_t_K", "ΔT at the critical flux", KELVIN, Alone, |c| c.point.peak[0].into()),
    field("minimum_flux_W_m2", "minimum flux", FLUX, Alone, |c| c.point.minimum[1].into()),
    field("minimum_delta_t_K", "ΔT at the minimum flux", KELVIN, Alone, |c| c.point.minimum[0].into()),
    field("prandtl_exponent", "prandtl-exponent", Unit::NONE, Never, |c| c.curve.prandtl_exponent.into()),
    field("t_wall_K", "t-wall", KELVIN, Never, |c| c.t_wall.into()),
];

pub(super) struct BoilCase {
    curve: BoilingCurve,
    delta_t: f64,
    /// `None` for a user's fluid without T_sat.
    t_wall: Option<f64>,
    /// Infinite for a large plate.
    area: f64,
    point: Boiling,
}

impl Case for BoilCase {
    type Shared = Arc<Fluid>;

    fn is_shared(flag: &Flag) -> bool {
        flag.is_among(&FLUID_FLAGS)
    }

    fn share(inputs: Inputs, request: &Request) -> Outcome<Arc<Fluid>> {
        saturation::fluid(inputs, request)
    }

    fn solve(fluid: &Arc<Fluid>, inputs: Inputs, _: &Request) -> Outcome<Self> {
        let geometry = inputs
            .choice(&GEOMETRY)
            .ok_or_else(|| GEOMETRY.refuse("choose plate, cylinder or sphere"))?;
        let diameter = if geometry == "plate" {
            inputs.number(&DIAMETER).unwrap_or(f64::INFINITY)
        } else {
            inputs.required(&DIAMETER)?
        };
        let (heater, area) = match geometry {
            "plate" => (Heater::Plate(diameter), 0.25 * PI * diameter * diameter),
            "cylinder" => (
                Heater::Cylinder(diameter),
                PI * diameter * inputs.number(&CYLINDER_LENGTH).unwrap_or(1.0),
            ),
            _ => (Heater::Sphere(diameter), PI * diameter * diameter),
        };
        if geometry != "cylinder" {
            inputs.forbid(&[&CYLINDER_LENGTH], "applies only to a cylinder")?;
        }

        let is_fitted = matches!(fluid.source, Source::Fitted(_));
        let curve = BoilingCurve {
            fluid: Fluid::clone(fluid),
            heater,
            surface_constant: inputs.required(&CSF)?,
            prandtl_exponent: inputs.number(&PRANDTL_EXPONENT).unwrap_or(if is_fitted {
                1.7
            } else {
                1.0
            }),
            emissivity: inputs.required(&EMISSIVITY)?,
        };
        let wall = WallTemperature::read(inputs, [&T_WALL, &DELTA_T], &curve.fluid, 1.0)?;
        let delta_t = wall.difference;
        let mut point = curve.at(delta_t).map_err(|error| wall.blame(error))?;
        crate::error::finite("the heat flux", point.flux)?;

        if is_fitted && !inputs.is_given(&CSF) {
            let message = "Rohsenow's C_sf is left at 0.013, which is for water on copper, and the nucleate flux goes as its inverse cube";
            point.warnings.push(Warning::new("csf", message).with_remedy(Remedy::SurfaceConstant));
        }
        if !is_fitted && !inputs.is_given(&PRANDTL_EXPONENT) && !fluid.is_like_water() {
            let message = "Rohsenow's exponent is left at 1, which is water's";
            point.warnings.push(
                Warning::new("prandtl-exponent", message).with_remedy(Remedy::PrandtlExponent),
            );
        }

        let t_wall = cooled_wall(wall.given, fluid, -delta_t);
        Ok(Self { curve, delta_t, t_wall, area, point })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.point.warnings)
    }
}

impl BoilCase {
    fn chart(&self, span: Span) -> Option<Vec<Chart>> {
        let range = match span {
            Span::OneCase => [self.delta_t.min(1.0), self.delta_t.max(1000.0)],
            Span::Sweep(flag, range) if flag.is(&DELTA_T) => range,
            Span::Sweep(flag, range) if flag.is(&T_WALL) => {
                let t_sat = self.curve.fluid.get(Property::SaturationTemperature).ok()?;
                range.map(|t_wall| t_wall - t_sat)
            }
            Span::Sweep(..) => return None,
        };

        let own = matches!(span, Span::OneCase).then_some([self.delta_t, self.point.flux]);
        Some(vec![boiling_chart(&self.curve, range).with("this case", Stroke::Markers, own)])
    }
}
