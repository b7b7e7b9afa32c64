//! `dropwise surface`: a whole surface in dropwise condensation.

use super::block::Inputs;
use super::command::{Request, Span, Spec};
use super::common::*;
use super::coolant::{Coolant, H_COOLANT, T_COOLANT};
use super::counted::{DROPS, FIELD_AREA, RESOLUTION};
use super::cover::{DropPopulation, HYSTERESIS, R_MAX, SITE_DENSITY};
use super::definition::{Case, Definition, Field, field};
use super::fault::Outcome;
use super::flag::{Domain::*, Flag, Kind::*};
use super::saturation;
use super::surface_charts;
use super::wall_temperature::{WallTemperature, cooled_wall};
use crate::correlations::dropwise::{griffith, rose};
use crate::correlations::film::{Condensate, laminar_plate};
use crate::error::Error;
use crate::fluid::{Fluid, Property};
use crate::output::chart::Chart;
use crate::output::layout::Shown::*;
use crate::output::record::Value;
use crate::quantity::units::Dimension::*;
use crate::surface::{Census, Drops, FluxSpectrum};
use crate::text::Unit;
use crate::warning::Warning;
use std::sync::Arc;

static DELTA_T: Flag = Flag::new(
    "delta-t",
    "delta_t_K",
    Quantity(TemperatureDifference, Positive),
    "T_sat - T_s, K; this, {t-wall} or {t-coolant} is required",
)
.rivals(WALL)
.known_as(SUBCOOLING_NAMES)
.called("ΔT");
static PLATE_LENGTH: Flag = Flag::new(
    "length",
    "length_m",
    LENGTH,
    "Height of the plate whose laminar film is shown for comparison, m",
)
.default("0.1");

pub(super) static SURFACE: Definition<SurfaceCase> = Definition {
    spec: Spec {
        name: "surface",
        about: "The coefficient of a surface in dropwise condensation, beside the correlations and a film",
        examples: &[
            "dropwise surface --delta-t 1..10:10 --pressure 12kPa --plot h.svg",
            "dropwise surface --delta-t 5 --angle 120 --plot sizes.svg",
            "dropwise surface --t-coolant 20C --h-coolant 20kW/m2K",
        ],
        flags: &[
            &DELTA_T,
            &ANGLE,
            &HYSTERESIS,
            &SITE_DENSITY,
            &R_MAX,
            &COATING,
            &ACCOMMODATION,
            &H_INTERFACE,
            &PLATE_LENGTH,
            &PRESSURE,
            &T_SAT,
            &FLUID,
            &LATER_T_WALL,
            &T_COOLANT,
            &H_COOLANT,
            &DROPS,
            &FIELD_AREA,
            &RESOLUTION,
            &INNER_FLOW,
        ],
        plotted: (
            "h",
            &[
                "h_W_m2K",
                "h_kim_kim_W_m2K",
                "h_carey_W_m2K",
                "h_rose_W_m2K",
                "h_griffith_W_m2K",
                "h_film_W_m2K",
            ],
        ),
        legend: &[],
        has_field: false,
        parts: |_| Vec::new(),
    },
    fields: FIELDS,
    chart: Some(SurfaceCase::chart),
};

#[rustfmt::skip]
const FIELDS: &[Field<SurfaceCase>] = &[
    field("pressure_Pa", "pressure", PASCALS, Never, |c| c.fluid.get(Property::Pressure).ok().into()),
    field("t_sat_K", "T_sat", KELVIN, Alone, |c| c.fluid.get(Property::SaturationTemperature).ok().into()),
    field("delta_t_K", "ΔT", KELVIN, Never, |c| c.delta_t.into()),
    field("heat_flux_W_m2", "heat flux", FLUX, Alone, |c| c.exact_flux().into()),
    field("h_W_m2K", "h", COEFFICIENT, Always, |c| c.coefficient(c.exact_flux())),
    field("r_min_m", "r_min", METRES, Alone, |c| c.drops.radii.smallest.into()),
    field("r_e_m", "r_e", METRES, Alone, |c| c.drops.radii.merging.into()),
    field("r_max_m", "r_max", METRES, Alone, |c| c.drops.radii.largest.into()),
    field("h_kim_kim_W_m2K", "Kim & Kim", COEFFICIENT, Always, |c| c.coefficient(c.cover.flux(&c.kim_kim, |own| Some(own.kim_kim), c.delta_t))),
    field("h_carey_W_m2K", "Carey series", COEFFICIENT, Alone, |c| c.coefficient(c.cover.flux(&c.carey, Census::carey, c.delta_t))),
    field("h_rose_W_m2K", "Rose", COEFFICIENT, Always, |c| c.rose.into()),
    field("h_griffith_W_m2K", "Griffith", COEFFICIENT, Alone, |c| c.griffith.into()),
    field("h_film_W_m2K", "Nusselt film", COEFFICIENT, Always, |c| c.film_coefficient(c.delta_t).ok().into()),
    field("t_wall_K", "T_s", KELVIN, Never, |c| c.t_wall.into()),
    field("u_W_m2K", "overall U", COEFFICIENT, Alone, |c| c.overall_coefficient().into()),
    field("u_film_W_m2K", "U with a Nusselt film", COEFFICIENT, Alone, |c| c.overall_film_coefficient().into()),
    field("heat_flux_counted_W_m2", "flux of counted drops", FLUX, Alone, |c| c.counted_fluxes().map(|own| own[0]).into()),
    field("heat_flux_unseen_W_m2", "flux of unseen drops", FLUX, Alone, |c| c.counted_fluxes().map(|own| own[1]).into()),
    field("coverage", "coverage", Unit::NONE, Alone, |c| c.cover.counted.as_ref().map(|own| own.coverage).into()),
    field("drop_count", "drops counted", Unit::NONE, Alone, |c| c.cover.counted.as_ref().map(|own| own.census.count).into()),
    field("resolution_m", "resolution", METRES, Alone, |c| c.cover.counted.as_ref().map(|own| own.census.resolution).into()),
    field(WITHOUT_FLOW, "flux without flow", FLUX, Alone, |c| c.flux_without_flow.into()),
    field(Property::SurfaceTension.key(), "surface tension σ", Unit::Prefixed("N/m"), Never, |c| c.fluid.get(Property::SurfaceTension).ok().into()),
    field(Property::Viscosity.key(), "viscosity μ", Unit::Prefixed("Pa·s"), Never, |c| c.fluid.get(Property::Viscosity).ok().into()),
    field(Property::Conductivity.key(), "conductivity k", Unit::Plain("W/mK"), Never, |c| c.fluid.get(Property::Conductivity).ok().into()),
];

const WITHOUT_FLOW: &str = "heat_flux_conduction_W_m2";
/// The flow changes ΔT by a few per cent, and that changes the flow by far less.
const FLOW_ROUNDS: usize = 3;
const EXACT_FIELDS: [&str; 5] =
    ["heat_flux_W_m2", "h_W_m2K", "u_W_m2K", "heat_flux_counted_W_m2", "heat_flux_unseen_W_m2"];

/// Each result is there only if it is wanted.
pub(super) struct SurfaceCase {
    fluid: Arc<Fluid>,
    delta_t: f64,
    t_wall: Option<f64>,
    coolant: Option<Coolant>,
    cover: DropPopulation,
    drops: Drops,
    exact: Option<FluxSpectrum>,
    flux_without_flow: Option<f64>,
    kim_kim: Option<FluxSpectrum>,
    carey: Option<FluxSpectrum>,
    rose: Option<f64>,
    griffith: Option<f64>,
    /// Of the plate with a film.
    length: f64,
}

impl Case for SurfaceCase {
    type Shared = Arc<Fluid>;

    fn is_shared(flag: &Flag) -> bool {
        flag.is_among(&FLUID_FLAGS)
    }

    fn share(inputs: Inputs, request: &Request) -> Outcome<Arc<Fluid>> {
        saturation::fluid(inputs, request)
    }

    fn solve(fluid: &Arc<Fluid>, inputs: Inputs, request: &Request) -> Outcome<Self> {
        let (coolant, still) =
            (Coolant::of(inputs, fluid)?, DropPopulation::new(inputs, fluid, request, None)?);
        let delta_t_under = |cover: &DropPopulation| match coolant {
            None => given_delta_t(inputs, fluid),
            Some(coolant) => coolant.delta_t(|delta_t| cover.solve(fluid, delta_t, request)),
        };
        let needs_exact = EXACT_FIELDS.iter().any(|field| request.wants(field));

        let (mut delta_t, mut flowing) = (delta_t_under(&still)?, None);
        let rounds = if coolant.is_some() { FLOW_ROUNDS } else { usize::from(needs_exact) };
        for _ in 0..rounds {
            let largest = still.counted.as_ref().map_or(0.0, |own| own.census.largest_radius);
            let Some(flow_factors) = still.modelled.flow_factors(fluid, delta_t, largest)? else {
                break;
            };
            delta_t = delta_t_under(flowing.insert(DropPopulation::new(
                inputs,
                fluid,
                request,
                Some(flow_factors),
            )?))?;
        }
        let is_flowing = inputs.choice(&INNER_FLOW) == Some("on");
        let mut flux_without_flow = None;
        if is_flowing && request.wants(WITHOUT_FLOW) {
            flux_without_flow = Some(still.solve(fluid, delta_t, request)?);
        }

        let (cover, t_wall) =
            (flowing.unwrap_or(still), cooled_wall(inputs.number(&LATER_T_WALL), fluid, delta_t));
        let mut drops = cover.modelled.drops(fluid, delta_t)?;
        drops.warnings.extend(cover.warnings(inputs, fluid));

        let (mut exact, mut kim_kim, mut carey) = (None, None, None);
        if needs_exact {
            let carried = drops.by_finite_elements(
                &|key| request.caches.family(key),
                cover.flow_factors.as_ref(),
            )?;
            if !is_flowing {
                drops.warn_of_flow(fluid, &carried);
            }
            exact = Some(carried);
        }
        if request.wants("h_kim_kim_W_m2K") {
            kim_kim = drops.by_kim_kim();
        }
        if request.wants("h_carey_W_m2K") {
            carey = drops.by_carey();
        }

        let steam_for = |field: &str| fluid.steam_temperature().filter(|_| request.wants(field));
        let rose =
            steam_for("h_rose_W_m2K").map(|t_sat| rose(t_sat, delta_t).noting(&mut drops.warnings));
        let griffith =
            steam_for("h_griffith_W_m2K").map(|t_sat| griffith(t_sat).noting(&mut drops.warnings));

        let length = inputs.required(&PLATE_LENGTH)?;
        Ok(Self {
            fluid: fluid.clone(),
            delta_t,
            t_wall,
            coolant,
            cover,
            drops,
            exact,
            flux_without_flow,
            kim_kim,
            carey,
            rose,
            griffith,
            length,
        })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.drops.warnings)
    }
}

fn given_delta_t(inputs: Inputs, fluid: &Fluid) -> Outcome<f64> {
    let wall = WallTemperature::read(inputs, [&LATER_T_WALL, &DELTA_T], fluid, -1.0)?;
    if wall.difference <= 0.0 {
        let reason = "the wall must be colder than the vapour for it to condense";
        return Err(wall.blame(Error::Input(reason.into())));
    }
    wall.check_cold(inputs)?;
    Ok(wall.difference)
}

impl SurfaceCase {
    fn exact_flux(&self) -> Option<f64> {
        self.cover.exact_flux(&self.exact, self.delta_t)
    }

    fn counted_fluxes(&self) -> Option<[f64; 2]> {
        let counted = self.cover.counted.as_ref()?;
        Some(counted.fluxes(counted.census.exact, self.exact.as_ref()?.flux, self.delta_t))
    }

    fn coefficient(&self, flux: Option<f64>) -> Value {
        flux.map(|flux| flux / self.delta_t).into()
    }

    fn overall_coefficient(&self) -> Option<f64> {
        Some(self.coolant?.overall_coefficient(self.exact_flux()?))
    }

    /// Nusselt's value by definition, at any Reynolds number.
    fn film_coefficient(&self, delta_t: f64) -> Outcome<f64> {
        Ok(laminar_plate(&Condensate::new(&self.fluid, delta_t)?, self.length).value)
    }

    /// A film leaves the wall colder than drops do, so it has a balance of its own.
    fn overall_film_coefficient(&self) -> Option<f64> {
        let flux = |delta_t: f64| Ok(self.film_coefficient(delta_t)? * delta_t);
        let delta_t = self.coolant?.delta_t(flux).ok()?;
        Some(self.coolant?.overall_coefficient(flux(delta_t).ok()?))
    }

    fn chart(&self, span: Span) -> Option<Vec<Chart>> {
        let Span::OneCase = span else { return None };
        let smallest = self.drops.radii.smallest;
        let Some(counted) = &self.cover.counted else {
            let laws = [&self.exact, &self.kim_kim, &self.carey].map(Option::as_ref);
            return Some(vec![surface_charts::modelled_heat(laws, smallest)]);
        };

        let departure = self.cover.whole.departure_radius(&self.fluid).ok();
        Some(vec![
            surface_charts::counted_sizes(counted, departure, self.drops.radii.width_ratio),
            surface_charts::counted_heat(counted, self.exact.as_ref()?, smallest, self.delta_t),
        ])
    }
}
