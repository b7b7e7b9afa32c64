//! `dropwise film`: film condensation on plates, tubes and spheres.

use super::block::Inputs;
use super::command::{Holds, Part, Request, Span, Spec};
use super::common::*;
use super::coolant::{Coolant, H_COOLANT, T_COOLANT};
use super::definition::{Case, Definition, Field, field, nested, text};
use super::fault::{Fault, Outcome};
use super::film_charts::film_charts;
use super::flag::{Domain::*, Flag, Kind::*};
use super::saturation;
use super::wall_temperature::{WallTemperature, cooled_wall};
use crate::correlations::film::{self, Condensate};
use crate::error::{Error, finite};
use crate::film::heat::{Condensation, Plate, TubeBank};
use crate::fluid::{Fluid, Property};
use crate::output::chart::Chart;
use crate::output::layout::Shown::*;
use crate::output::record::Value;
use crate::quantity::units::Dimension::*;
use crate::text::Unit;
use crate::warning::Warning;
use std::f64::consts::PI;
use std::sync::Arc;

static GEOMETRY: Flag = Flag::new(
    "geometry",
    "geometry",
    Choice(&["plate", "vertical-tube", "tube", "sphere"]),
    "The cold surface; `tube` is horizontal",
)
.positional();
static DELTA_T: Flag =
    Flag::new("delta-t", "delta_t_K", Quantity(TemperatureDifference, Any), "T_sat - T_wall, K")
        .rivals(WALL)
        .known_as(SUBCOOLING_NAMES)
        .called("ΔT");
static FILM_LENGTH: Flag = Flag::new(
    "length",
    "length_m",
    LENGTH,
    "Height of a plate or a vertical tube, or length of a horizontal tube, m",
)
.default("1");
static WIDTH: Flag = Flag::new("width", "width_m", LENGTH, "Width of a plate, m [default: 1]");
static DIAMETER: Flag =
    Flag::new("diameter", "diameter_m", LENGTH, "Outer diameter of a tube or a sphere, m");
static TILT: Flag = Flag::new(
    "tilt",
    "tilt_deg",
    Quantity(Angle, Between(0.0, 89.9)),
    "A plate's tilt from the vertical, degrees; valid to 60 [default: 0]",
);
static T_VAPOR: Flag = Flag::new(
    "t-vapor",
    "t_vapor_K",
    Quantity(Temperature, Positive),
    "Temperature of superheated vapour, K (or C, F) [default: T_sat]",
)
.called("vapour temperature");
static SUBCOOLING: Flag = Flag::new(
    "subcooling-factor",
    "subcooling_factor",
    Quantity(Number, Between(0.0, 1.0)),
    "The share of c_p ΔT that is added to the latent heat",
)
.default("0.68");
static REGIME: Flag = Flag::new(
    "regime",
    "regime_model",
    Choice(&["auto", "laminar"]),
    "`laminar` is Nusselt's film at any Reynolds number",
)
.default("auto");
static T_RADIATOR: Flag = Flag::new(
    "t-radiator",
    "t_radiator_K",
    Quantity(Temperature, Positive),
    "Temperature of a black surface that faces the plate, K; implies a laminar film",
)
.called("radiator temperature");
static PROFILE: Flag = Flag::new(
    "profile",
    "profile_stations",
    Quantity(Number, Whole(1, 10_000)),
    "Reports the laminar film at this many stations down a plate",
)
.called("stations");
static ROWS: Flag = Flag::new(
    "rows",
    "rows",
    Quantity(Number, Whole(1, 1_000_000)),
    "Horizontal tubes above one another [default: 1]",
);
static COLUMNS: Flag = Flag::new(
    "columns",
    "columns",
    Quantity(Number, Whole(1, 1_000_000)),
    "Horizontal tubes side by side [default: 1]",
);
static ROW_MODEL: Flag = Flag::new(
    "row-model",
    "row_model",
    Choice(&["nusselt", "kern", "none"]),
    "How condensate from above lowers h [default: kern]",
);
static FIN_RADIUS: Flag =
    Flag::new("fin-radius", "fin_radius_m", LENGTH, "Tip radius of annular fins, m");
static FIN_THICKNESS: Flag =
    Flag::new("fin-thickness", "fin_thickness_m", LENGTH, "Thickness of the fins, m");
static FIN_PITCH: Flag =
    Flag::new("fin-pitch", "fin_pitch_m", LENGTH, "Distance from one fin to the next, m");
static ENHANCEMENT: Flag = Flag::new(
    "enhancement",
    "enhancement",
    Quantity(Number, Positive),
    "A known factor on a tube's rate, instead of the fins' least one",
);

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

pub(super) static FILM: Definition<FilmCase> = Definition {
    spec: Spec {
        name: "film",
        about: "Film condensation on a plate, a tube, a bank of tubes or a sphere",
        examples: &[
            "dropwise film vertical-tube --diameter 80mm --length 1 --t-wall 50C",
            "dropwise film tube --diameter 6mm --rows 20 --columns 20 --pressure 0.15bar --t-wall 25C",
        ],
        flags: &[
            &GEOMETRY,
            &T_WALL,
            &DELTA_T,
            &FILM_LENGTH,
            &WIDTH,
            &DIAMETER,
            &TILT,
            &T_VAPOR,
            &SUBCOOLING,
            &REGIME,
            &T_RADIATOR,
            &PROFILE,
            &ROWS,
            &COLUMNS,
            &ROW_MODEL,
            &FIN_RADIUS,
            &FIN_THICKNESS,
            &FIN_PITCH,
            &ENHANCEMENT,
            &PRESSURE,
            &T_SAT,
            &FLUID,
            &T_COOLANT,
            &H_COOLANT,
        ],
        plotted: ("h", &["h_W_m2K"]),
        legend: &[],
        has_field: false,
        parts: |inputs| {
            (0..inputs.number(&PROFILE).unwrap_or(0.0) as usize).flat_map(station_parts).collect()
        },
    },
    fields: FIELDS,
    chart: Some(FilmCase::chart),
};

#[rustfmt::skip]
const FIELDS: &[Field<FilmCase>] = &[
    field("pressure_Pa", "pressure", PASCALS, Never, |c| c.fluid.get(Property::Pressure).ok().into()),
    field("t_sat_K", "T_sat", KELVIN, Alone, |c| c.fluid.get(Property::SaturationTemperature).ok().into()),
    field("delta_t_K", "ΔT", KELVIN, Alone, |c| c.film.delta_t.into()),
    field("h_W_m2K", "h", COEFFICIENT, Always, |c| c.result.coefficient.into()),
    field("q_W", "heat rate", WATTS, Always, |c| c.result.heat_rate.into()),
    field("condensate_kg_s", "condensate", Unit::MassFlow, Always, |c| c.result.condensate.into()),
    field("reynolds", "Re", Unit::NONE, Always, |c| c.result.reynolds.into()),
    text("regime", "regime", Always, |c| c.result.regime.into()),
    field("thickness_m", "laminar δ at the bottom", METRES, Alone, |c| c.result.thickness.into()),
    field("asymptotic_thickness_m", "asymptotic δ", METRES, Alone, |c| c.result.asymptotic_thickness.into()),
    field("enhancement", "enhancement", Unit::NONE, Alone, |c| c.enhancement.into()),
    nested("profile", Holds::List, FilmCase::profile),
    field("t_wall_K", "T_wall", KELVIN, Never, |c| c.t_wall.into()),
    field("u_W_m2K", "overall U", COEFFICIENT, Alone, |c| c.coolant.map(|own| own.overall_coefficient(c.flux())).into()),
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
        part(
            &format!("velocity_m_s.{k}"),
            "u at the surface",
            Unit::Prefixed("m/s"),
            if DEPTHS[k] == 1.0 { Alone } else { Never },
        )
    };
    STATION
        .into_iter()
        .map(move |(key, symbol, unit)| part(key, symbol, unit, Alone))
        .chain((0..DEPTHS.len()).map(velocity))
}

pub(super) struct FilmCase {
    fluid: Arc<Fluid>,
    film: Condensate,
    plate: Option<Plate>,
    stations: Option<usize>,
    enhancement: Option<f64>,
    result: Condensation,
    coolant: Option<Coolant>,
    /// `None` for a user's fluid without T_sat.
    t_wall: Option<f64>,
}

impl FilmCase {
    /// (x, δ) at even steps, the last at the bottom.
    fn thicknesses(&self, count: usize) -> impl Iterator<Item = [f64; 2]> {
        let at = move |plate: Plate, station: usize| {
            let x = plate.length * station as f64 / count as f64;
            [x, plate.thickness(&self.film, x).unwrap_or(f64::NAN)]
        };
        self.plate
            .into_iter()
            .flat_map(move |plate| (1..=count).map(move |station| at(plate, station)))
    }

    fn profile(&self) -> Value {
        let station = |[x, thickness]: [f64; 2]| {
            let values =
                [x, thickness, self.film.conductivity / thickness, self.film.flow(thickness)]
                    .map(Value::from);
            let velocities =
                Value::list(DEPTHS.map(|depth| self.film.velocity(thickness, depth * thickness)));
            Value::object(
                STATION
                    .iter()
                    .map(|entry| entry.0)
                    .zip(values)
                    .chain([("velocity_m_s", velocities)]),
            )
        };
        self.stations.map(|count| Value::list(self.thicknesses(count).map(station))).into()
    }
}

/// `blame` names the flag that ΔT came from.
fn condensate(
    inputs: Inputs,
    fluid: &Fluid,
    delta_t: f64,
    blame: impl Fn(Error) -> Fault,
) -> Outcome<Condensate> {
    let mut superheat = 0.0;
    if let Some(t_vapor) = inputs.number(&T_VAPOR) {
        let t_sat = fluid.get(Property::SaturationTemperature)?;
        if t_vapor < t_sat - 1e-9 {
            let reason =
                format!("the vapour, at {t_vapor} K, cannot be colder than T_sat, {t_sat:.2} K");
            return Err(with_celsius_hint(&T_VAPOR, t_vapor, Error::Input(reason)));
        }
        superheat = (t_vapor - t_sat).max(0.0);
    }
    let film = Condensate::corrected(fluid, delta_t, inputs.required(&SUBCOOLING)?, superheat)
        .map_err(blame)?;
    Ok(film.tilted(inputs.number(&TILT).unwrap_or(0.0).to_radians()))
}

fn has_fins(inputs: Inputs) -> bool {
    FIN_FLAGS.iter().any(|flag| inputs.is_given(flag))
}

fn enhancement(inputs: Inputs, film: &Condensate, diameter: f64) -> Outcome<Option<f64>> {
    if inputs.is_given(&ENHANCEMENT) || !has_fins(inputs) {
        return Ok(inputs.number(&ENHANCEMENT));
    }
    let [radius, thickness, pitch] = FIN_FLAGS.map(|flag| {
        inputs
            .number(flag)
            .ok_or_else(|| flag.refuse("fins need their radius, thickness and pitch"))
    });
    Ok(Some(film::fin_enhancement(film, 0.5 * diameter, radius?, thickness?, pitch?)?))
}

fn tube_bank(inputs: Inputs, diameter: f64, enhancement: Option<f64>) -> Outcome<TubeBank> {
    let [rows, columns] = [&ROWS, &COLUMNS].map(|flag| inputs.number(flag).unwrap_or(1.0) as u32);
    let row_factor = match inputs.choice(&ROW_MODEL) {
        Some("nusselt") => film::nusselt_row_factor(rows),
        Some("none") => 1.0,
        _ => film::kern_row_factor(rows),
    };
    Ok(TubeBank {
        diameter,
        length: inputs.required(&FILM_LENGTH)?,
        rows,
        columns,
        row_factor,
        enhancement: enhancement.unwrap_or(1.0),
    })
}

impl Case for FilmCase {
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
            .ok_or_else(|| GEOMETRY.refuse("choose plate, vertical-tube, tube or sphere"))?;
        let unfit = match geometry {
            "plate" => "does not apply to a plate",
            "vertical-tube" => "does not apply to a vertical-tube",
            "tube" => "does not apply to a tube",
            _ => "does not apply to a sphere",
        };
        inputs.forbid(if geometry == "tube" { &[] } else { &TUBE_FLAGS }, unfit)?;
        match geometry {
            "plate" => inputs.forbid(&[&DIAMETER], unfit),
            "vertical-tube" => inputs.forbid(&[&WIDTH, &TILT], unfit),
            "tube" => inputs.forbid(&[&WIDTH, &TILT, &T_RADIATOR, &PROFILE], unfit),
            _ => inputs.forbid(&[&WIDTH, &TILT, &T_RADIATOR, &PROFILE, &FILM_LENGTH], unfit),
        }?;

        let at = |film| Self::condense(inputs, fluid, geometry, film);
        let Some(coolant) = Coolant::of(inputs, fluid)? else {
            let wall = WallTemperature::read(inputs, [&T_WALL, &DELTA_T], fluid, -1.0)?;
            return at(condensate(inputs, fluid, wall.difference, |error| wall.blame(error))?);
        };

        let at = |delta_t| at(condensate(inputs, fluid, delta_t, Fault::from)?);
        let delta_t = coolant.delta_t(|delta_t| Ok(at(delta_t)?.flux()))?;
        let mut case = at(delta_t)?;
        case.result.warnings.extend(coolant.warning(case.flux(), delta_t));
        Ok(Self { coolant: Some(coolant), ..case })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.result.warnings)
    }
}

impl FilmCase {
    fn condense(
        inputs: Inputs,
        fluid: &Arc<Fluid>,
        geometry: &str,
        film: Condensate,
    ) -> Outcome<Self> {
        let length = inputs.required(&FILM_LENGTH)?;
        let (mut plate, mut factor) = (None, None);
        let mut result = match geometry {
            "sphere" => Condensation::on_sphere(&film, inputs.required(&DIAMETER)?),
            "tube" => {
                let diameter = inputs.required(&DIAMETER)?;
                factor = enhancement(inputs, &film, diameter)?;
                tube_bank(inputs, diameter, factor)?.condense(&film)
            }
            _ => {
                let width = if geometry == "plate" {
                    inputs.number(&WIDTH).unwrap_or(1.0)
                } else {
                    PI * inputs.required(&DIAMETER)?
                };
                let (always_laminar, t_radiator) =
                    (inputs.choice(&REGIME) == Some("laminar"), inputs.number(&T_RADIATOR));
                let blame = |error| {
                    with_celsius_hint(&T_RADIATOR, t_radiator.unwrap_or(f64::INFINITY), error)
                };
                plate
                    .insert(Plate { length, width, always_laminar, t_radiator })
                    .condense(&film)
                    .map_err(blame)?
            }
        };

        finite("the heat rate", result.heat_rate)?;
        let thick = result
            .thickness
            .zip(inputs.number(&DIAMETER))
            .is_some_and(|(thickness, diameter)| thickness > 0.05 * diameter);
        let stretched = [
            (
                inputs.number(&TILT).is_some_and(|tilt| tilt > 60.0),
                "tilt-range",
                "the tilted-plate model holds up to 60° from the vertical",
            ),
            (
                thick,
                "thick-film",
                "the film is not thin beside the tube's radius, as the plate's formula assumes",
            ),
            (
                inputs.is_given(&PROFILE) && result.regime != "laminar",
                "laminar-profile",
                "the profile is that of a laminar film, although this one is not laminar",
            ),
            (
                inputs.is_given(&ENHANCEMENT) && has_fins(inputs),
                "unused-fins",
                "the fins' radius, thickness and pitch are ignored, as {enhancement} replaces the factor that they would give",
            ),
        ];
        result.warnings.extend(
            stretched
                .into_iter()
                .filter(|entry| entry.0)
                .map(|(_, kind, message)| Warning::new(kind, inputs.spell(message))),
        );
        result.warnings.extend(fluid.warning().into_iter().chain(fluid.check_wall(film.delta_t)?));

        Ok(Self {
            fluid: fluid.clone(),
            t_wall: cooled_wall(inputs.number(&T_WALL), fluid, film.delta_t),
            film,
            plate,
            stations: inputs.number(&PROFILE).map(|count| count as usize),
            enhancement: factor,
            result,
            coolant: None,
        })
    }

    fn flux(&self) -> f64 {
        self.result.coefficient * self.film.delta_t
    }

    fn chart(&self, span: Span) -> Option<Vec<Chart>> {
        let (Span::OneCase, Some(plate)) = (span, self.plate) else { return None };
        Some(film_charts(&self.film, &plate, &self.result))
    }
}
