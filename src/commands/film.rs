//! `dropwise film`: film condensation on plates, tubes and spheres.

use super::block::Inputs;
use super::case_fluid::CaseFluid;
use super::command::{Detail, Holds, Part, Request, Span, Spec};
use super::common::*;
use super::cooling::{H_COOLANT, T_COOLANT, Wall, coolant};
use super::definition::Definition;
use super::fault::Outcome;
use super::field::{Field, fields};
use super::film_charts::film_charts;
use super::flag::{Domain::*, Flag, Kind::*};
use super::gas::{self, DIFFUSIVITY, GAS_FRACTION, GAS_MOLAR_MASS, TOTAL_PRESSURE, VAPOR_SPEED};
use super::gas_chart::gas_chart;
use super::stretch::Case;
use crate::output::chart::Chart;
use crate::output::layout::Shown::*;
use crate::output::record::Value;
use crate::output::unit::Unit;
use crate::quantity::units::Dimension::*;
use crate::{Film, FilmHeat, FilmRegime, Property, RowModel, Warning};
use std::sync::Arc;

static GEOMETRY: Flag =
    Flag::new("geometry", "geometry", Choice(&["plate", "vertical-tube", "tube", "sphere"]))
        .help("The cold surface; `tube` is horizontal")
        .positional();
static DELTA_T: Flag = Flag::new("delta-t", "delta_t_K", Quantity(TemperatureDifference, Any))
    .help("T_sat - T_wall, K")
    .rivals(WALL)
    .known_as(SUBCOOLING_NAMES)
    .called("ΔT");
static FILM_LENGTH: Flag = Flag::new("length", "length_m", LENGTH)
    .help("Height of a plate or a vertical tube, or length of a horizontal tube, m")
    .default("1");
static WIDTH: Flag = Flag::new("width", "width_m", LENGTH).help("Width of a plate, m [default: 1]");
static DIAMETER: Flag = Flag::new("diameter", "diameter_m", LENGTH)
    .help("Outer diameter of a tube or a sphere, m")
    .loosely("d od outerdiameter tubediameter");
static TILT: Flag = Flag::new("tilt", "tilt_deg", Quantity(Angle, Between(0.0, 89.9)))
    .help("A plate's tilt from the vertical, degrees; valid to 60 [default: 0]");
static T_VAPOR: Flag = Flag::new("t-vapor", "t_vapor_K", Quantity(Temperature, Positive))
    .help("Temperature of superheated vapour, K (or C, F) [default: T_sat]")
    .called("vapour temperature");
static SUBCOOLING: Flag =
    Flag::new("subcooling-factor", "subcooling_factor", Quantity(Number, Between(0.0, 1.0)))
        .help("The share of c_p ΔT that is added to the latent heat")
        .default("0.68");
static REGIME: Flag = Flag::new("regime", "regime_model", Choice(&["auto", "laminar"]))
    .help("`laminar` is Nusselt's film at any Reynolds number")
    .default("auto");
static T_RADIATOR: Flag = Flag::new("t-radiator", "t_radiator_K", Quantity(Temperature, Positive))
    .help("Temperature of a black surface that faces the plate, K; implies a laminar film")
    .called("radiator temperature");
static PROFILE: Flag = Flag::new("profile", "profile_stations", Quantity(Number, Whole(1, 10_000)))
    .help("Reports the laminar film at this many stations down a plate")
    .called("stations");
static ROWS: Flag = Flag::new("rows", "rows", Quantity(Number, Whole(1, 1_000_000)))
    .help("Horizontal tubes above one another [default: 1]");
static COLUMNS: Flag = Flag::new("columns", "columns", Quantity(Number, Whole(1, 1_000_000)))
    .help("Horizontal tubes side by side [default: 1]");
static ROW_MODEL: Flag = Flag::new("row-model", "row_model", Choice(&["nusselt", "kern", "none"]))
    .help("How condensate from above lowers h [default: kern]");
static FIN_RADIUS: Flag =
    Flag::new("fin-radius", "fin_radius_m", LENGTH).help("Tip radius of annular fins, m");
static FIN_THICKNESS: Flag =
    Flag::new("fin-thickness", "fin_thickness_m", LENGTH).help("Thickness of the fins, m");
static FIN_PITCH: Flag =
    Flag::new("fin-pitch", "fin_pitch_m", LENGTH).help("Distance from one fin to the next, m");
static ENHANCEMENT: Flag = Flag::new("enhancement", "enhancement", Quantity(Number, Positive))
    .help("A known factor on a tube's rate, instead of the fins' least one");

static PLATE_FLAGS: [&Flag; 4] = [&WIDTH, &TILT, &T_RADIATOR, &PROFILE];
static FIN_FLAGS: [&Flag; 3] = [&FIN_RADIUS, &FIN_THICKNESS, &FIN_PITCH];
static TUBE_FLAGS: [&Flag; 7] =
    [&ROWS, &COLUMNS, &ROW_MODEL, &FIN_RADIUS, &FIN_THICKNESS, &FIN_PITCH, &ENHANCEMENT];
/// The velocity is given at these shares of the thickness.
const DEPTHS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
const STATION: [(&str, &str, Unit); 4] = [
    ("x_m", "x", METRES),
    ("thickness_m", "δ", METRES),
    ("h_W_m2K", "h", COEFFICIENT),
    ("flow_kg_ms", "Γ", Unit::Plain("kg/(m·s)")),
];

#[rustfmt::skip]
static FLAGS: &[&Flag] = &[
    &GEOMETRY, &T_WALL, &DELTA_T, &FILM_LENGTH, &WIDTH, &DIAMETER, &TILT,
    &T_VAPOR, &SUBCOOLING, &REGIME, &T_RADIATOR, &PROFILE,
    &ROWS, &COLUMNS, &ROW_MODEL, &FIN_RADIUS, &FIN_THICKNESS, &FIN_PITCH, &ENHANCEMENT,
    &PRESSURE, &T_SAT, &FLUID, &T_COOLANT, &H_COOLANT,
    &GAS_FRACTION, &TOTAL_PRESSURE, &VAPOR_SPEED, &GAS_MOLAR_MASS, &DIFFUSIVITY,
];

pub(super) static FILM: Definition<Vec<FilmCase>> = Definition {
    spec: Spec {
        name: "film",
        about: "Film condensation on a plate, a tube, a bank of tubes or a sphere",
        examples: &[
            "dropwise film vertical-tube --diameter 80mm --length 1 --t-wall 50C",
            "dropwise film tube --diameter 6mm --rows 20 --columns 20 --pressure 0.15bar --t-wall 25C",
            "dropwise film tube --diameter 2cm --t-sat 40C --total-pressure 8kPa --delta-t 8",
        ],
        flags: FLAGS,
        plotted: ("h", &["h_W_m2K"]),
        legend: gas::LEGEND,
        detail: Detail::None,
        parts: |inputs| {
            (0..inputs.number(&PROFILE).unwrap_or(0.0) as usize).flat_map(station_parts).collect()
        },
    },
    fields: FIELDS,
    chart: Some(FilmCase::chart),
};

#[rustfmt::skip]
const FIELDS: &[Field<Vec<FilmCase>>] = fields![
    field("pressure_Pa", "pressure", PASCALS, Never, |c| c.fluid.get(Property::Pressure).ok().into()),
    field("t_sat_K", "T_sat", KELVIN, Alone, |c| c.fluid.get(Property::SaturationTemperature).ok().into()),
    field("delta_t_K", "ΔT", KELVIN, Alone, |c| c.heat.delta_t.into()),
    field("h_W_m2K", "h", COEFFICIENT, Always, |c| c.heat.coefficient.into()),
    field("q_W", "heat rate", WATTS, Always, |c| c.heat.heat_rate.into()),
    field("condensate_kg_s", "condensate", Unit::MassFlow, Always, |c| c.heat.condensate.into()),
    field("reynolds", "Re", Unit::NONE, Always, |c| c.heat.reynolds.into()),
    text("regime", "regime", Always, |c| c.heat.regime.name().into()),
    field("thickness_m", "laminar δ at the bottom", METRES, Alone, |c| c.heat.thickness.into()),
    field("asymptotic_thickness_m", "asymptotic δ", METRES, Alone, |c| c.heat.asymptotic_thickness.into()),
    field("enhancement", "enhancement", Unit::NONE, Alone, |c| c.heat.enhancement.into()),
    nested("profile", Holds::List, FilmCase::profile),
    field("t_wall_K", "T_wall", KELVIN, Never, |c| c.heat.wall_temperature.into()),
    field("u_W_m2K", "overall U", COEFFICIENT, Alone, |c| c.heat.overall_coefficient.into()),
    field("total_pressure_Pa", "total pressure", PASCALS, Alone, |c| c.heat.gas.map(|gas| gas.total_pressure).into()),
    field("t_interface_K", "T_i", KELVIN, Alone, |c| c.heat.gas.map(|gas| gas.interface_temperature).into()),
    field("gas_fraction_interface", "gas fraction at T_i", Unit::Percent, Alone, |c| c.heat.gas.map(|gas| gas.interface_fraction).into()),
    field("h_pure_W_m2K", "h without gas", COEFFICIENT, Alone, |c| c.heat.pure_coefficient.into()),
    field("gas_share", "in gas", Unit::Share, Alone, |c| c.heat.gas.map(|_| c.heat.shares.gas).into()),
    field("condensate_share", "in film", Unit::Share, Alone, |c| c.heat.gas.map(|_| c.heat.shares.condensate).into()),
    field("coolant_share", "in coolant", Unit::Share, Alone, |c| c.heat.gas.and(c.heat.shares.coolant).into()),
    field("gas_fraction", "gas fraction", Unit::Percent, Alone, |c| c.heat.gas.map(|gas| gas.mass_fraction).into()),
];

fn station_parts(index: usize) -> impl Iterator<Item = Part> {
    let part = move |key: &str, symbol: &str, unit, shown| Part {
        field: "profile",
        path: format!("{index}.{key}"),
        label: format!("station {}: {symbol}", index + 1),
        unit,
        shown,
    };
    let velocity = move |k: usize| {
        let shown = if DEPTHS[k] == 1.0 { Alone } else { Never };
        part(&format!("velocity_m_s.{k}"), "u at the surface", Unit::Prefixed("m/s"), shown)
    };
    let scalars = STATION.map(|(key, symbol, unit)| part(key, symbol, unit, Alone));
    scalars.into_iter().chain((0..DEPTHS.len()).map(velocity))
}

pub(super) struct FilmCase {
    fluid: Arc<CaseFluid>,
    heat: FilmHeat,
    length: f64,
    stations: Option<usize>,
    gas_chart: Option<Chart>,
}

/// The geometry, once the flags that do not apply to it have been refused.
fn shape(inputs: Inputs) -> Outcome<Film> {
    let (length, diameter) = (inputs.required(&FILM_LENGTH)?, || inputs.required(&DIAMETER));
    let forbid = |flags: &[&[&'static Flag]], reason| {
        flags.iter().try_for_each(|flags| inputs.forbid(flags, reason))
    };
    match inputs.choice(&GEOMETRY) {
        None => Err(GEOMETRY.refuse("choose plate, vertical-tube, tube or sphere")),
        Some("plate") => {
            forbid(&[&TUBE_FLAGS, &[&DIAMETER]], "does not apply to a plate")?;
            Ok(Film::plate(length, inputs.number(&WIDTH).unwrap_or(1.0)))
        }
        Some("vertical-tube") => {
            forbid(&[&TUBE_FLAGS, &[&WIDTH, &TILT]], "does not apply to a vertical-tube")?;
            Ok(Film::vertical_tube(diameter()?, length))
        }
        Some("tube") => {
            forbid(&[&PLATE_FLAGS], "does not apply to a tube")?;
            tube_bank(inputs, Film::tube(diameter()?, length))
        }
        Some(_) => {
            forbid(&[&TUBE_FLAGS, &PLATE_FLAGS, &[&FILM_LENGTH]], "does not apply to a sphere")?;
            Ok(Film::sphere(diameter()?))
        }
    }
}

fn has_fins(inputs: Inputs) -> bool {
    FIN_FLAGS.iter().any(|flag| inputs.is_given(flag))
}

fn tube_bank(inputs: Inputs, tube: Film) -> Outcome<Film> {
    let [rows, columns] = [&ROWS, &COLUMNS].map(|flag| inputs.number(flag).unwrap_or(1.0) as u32);
    let bank = tube.bank(rows, columns).row_model(match inputs.choice(&ROW_MODEL) {
        Some("nusselt") => RowModel::Nusselt,
        Some("none") => RowModel::Independent,
        _ => RowModel::Kern,
    });
    if let Some(factor) = inputs.number(&ENHANCEMENT) {
        return Ok(bank.enhancement(factor));
    }
    if !has_fins(inputs) {
        return Ok(bank);
    }

    let missing = "fins need their radius, thickness and pitch";
    let [radius, thickness, pitch] =
        FIN_FLAGS.map(|flag| inputs.number(flag).ok_or_else(|| flag.refuse(missing)));
    Ok(bank.fins(radius?, thickness?, pitch?))
}

fn describe(inputs: Inputs) -> Outcome<Film> {
    let mut film = shape(inputs)?;
    film = inputs.apply(&TILT, film, |film, degrees| film.tilt(degrees.to_radians()));
    film = inputs.apply(&T_VAPOR, film, Film::vapor_temperature);
    film = inputs.apply(&T_RADIATOR, film, Film::radiator);
    film = film.subcooling_factor(inputs.required(&SUBCOOLING)?);
    Ok(if inputs.choice(&REGIME) == Some("laminar") { film.laminar() } else { film })
}

impl Case for FilmCase {
    type Shared = Arc<CaseFluid>;

    fn solve(fluid: &Arc<CaseFluid>, inputs: Inputs, request: &Request) -> Outcome<Self> {
        let mut film = describe(inputs)?;
        if let Some(gas) = gas::gas(inputs, fluid)? {
            film = film.gas(gas);
        }
        let cooling = match coolant(inputs, fluid)? {
            Some(coolant) => coolant,
            None => Wall::cold(inputs, [&T_WALL, &DELTA_T], fluid)?.cooling(),
        };
        let mut heat = film.solve(fluid, &cooling)?;

        let stations = inputs.number(&PROFILE).map(|count| count as usize);
        if stations.is_some() && heat.regime != FilmRegime::Laminar {
            let message = "the profile is that of a laminar film, although this one is not laminar";
            heat.warnings.push(Warning::new("laminar-profile", message));
        }
        if inputs.is_given(&ENHANCEMENT) && has_fins(inputs) {
            let message = "the fins' radius, thickness and pitch are ignored, as {enhancement} replaces the factor that they would give";
            heat.warnings.push(Warning::new("unused-fins", inputs.spell(message)));
        }
        heat.warnings.extend(gas::flag_warnings(inputs, fluid, heat.gas));

        let gas_chart = heat.gas.filter(|_| request.charts_one_case()).map(|layer| {
            let under = |gas| Some(film.gas(gas).solve(fluid, &cooling).ok()?.coefficient);
            gas_chart(inputs, &[("film", &under)], [layer.mass_fraction, heat.coefficient])
        });
        let length = inputs.required(&FILM_LENGTH)?;
        Ok(Self { fluid: fluid.clone(), heat, length, stations, gas_chart })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.heat.warnings)
    }
}

impl FilmCase {
    /// The stations are at even steps, and the last is at the bottom.
    fn profile(&self) -> Value {
        let Some(count) = self.stations else { return Value::Null };
        let film = &self.heat.properties;
        Value::list((1..=count).map(|station| {
            let x = self.length * station as f64 / count as f64;
            let thickness = self.heat.thickness_at(x).unwrap_or(f64::NAN);
            let values = [x, thickness, film.local_coefficient(thickness), film.flow(thickness)];
            let velocities = DEPTHS.map(|depth| film.velocity(thickness, depth * thickness));

            let named = STATION.iter().map(|entry| entry.0).zip(values.map(Value::from));
            Value::object(named.chain([("velocity_m_s", Value::list(velocities))]))
        }))
    }

    fn chart(&self, span: Span) -> Option<Vec<Chart>> {
        let Span::OneCase = span else { return None };
        let mut charts = Vec::from_iter(self.gas_chart.clone());
        if self.heat.thickness.is_some() {
            charts.extend(film_charts(&self.heat, self.length));
        }
        (!charts.is_empty()).then_some(charts)
    }
}
