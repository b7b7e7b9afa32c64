//! `dropwise surface`: a whole surface in dropwise condensation.

use super::block::Inputs;
use super::case_fluid::CaseFluid;
use super::command::{Detail, Request, Span, Spec};
use super::common::*;
use super::cooling::{H_COOLANT, T_COOLANT, Wall, coolant};
use super::counted::{Counted, DROPS, FIELD_AREA, FRAME, RESOLUTION, counted_drops};
use super::definition::Definition;
use super::fault::Outcome;
use super::field::{Field, fields};
use super::flag::Flag;
use super::gas::{self, DIFFUSIVITY, GAS_FRACTION, GAS_MOLAR_MASS, TOTAL_PRESSURE, VAPOR_SPEED};
use super::pillars::{BASE_RESISTANCE, PILLARS, WETTING, unused_wetting};
use super::stretch::Case;
use super::surface_charts;
use super::surface_flags::{
    ADVANCING, Angles, DELTA_T, HYSTERESIS, R_MAX, RECEDING, SITE_DENSITY, angles, describe,
    unused_hysteresis,
};
use crate::correlations::Correlated;
use crate::output::chart::Chart;
use crate::output::layout::Shown::*;
use crate::output::record::Value;
use crate::output::unit::Unit;
use crate::{
    CooledSurface, Cooling, Film, FilmHeat, Fluid, Property, Surface, SurfaceFlux, Warning,
};
use std::sync::Arc;

static PLATE_LENGTH: Flag = Flag::new("length", "length_m", LENGTH)
    .help("Height of the plate, m, for the gas's layer and the laminar film that is shown for comparison")
    .default("0.1");
pub(super) static TUBE_DIAMETER: Flag = Flag::new("tube-diameter", "tube_diameter_m", LENGTH)
    .help("The surface is a horizontal tube of this outer diameter, m, and not a plate of height {length}")
    .known_as("tubeod tubeouterdiameter pipediameter")
    .called("tube diameter");

#[rustfmt::skip]
static FLAGS: &[&Flag] = &[
    &DELTA_T, &ANGLE, &HYSTERESIS, &SITE_DENSITY, &R_MAX,
    &COATING, &ACCOMMODATION, &H_INTERFACE, &PLATE_LENGTH,
    &PRESSURE, &T_SAT, &FLUID, &T_WALL, &T_COOLANT, &H_COOLANT,
    &DROPS, &FIELD_AREA, &RESOLUTION, &INNER_FLOW, &FRAME,
    &GAS_FRACTION, &TOTAL_PRESSURE, &VAPOR_SPEED, &GAS_MOLAR_MASS, &DIFFUSIVITY,
    &TUBE_DIAMETER, &ADVANCING, &RECEDING, &PILLARS, &WETTING,
];

pub(super) static SURFACE: Definition<Vec<SurfaceCase>> = Definition {
    spec: Spec {
        name: "surface",
        about: "The coefficient of a surface in dropwise condensation, beside the correlations and a film",
        examples: &[
            "dropwise surface --delta-t 1..10:10 --pressure 12kPa --plot h.svg",
            "dropwise surface --delta-t 5 --angle 120 --plot sizes.svg",
            "dropwise surface --t-coolant 20C --h-coolant 20kW/m2K",
            "dropwise surface --delta-t 5 --gas-fraction 0.5% --tube-diameter 2cm --plot gas.svg",
        ],
        flags: FLAGS,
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
        legend: gas::LEGEND,
        detail: Detail::None,
        parts: |_| Vec::new(),
    },
    fields: FIELDS,
    chart: Some(SurfaceCase::chart),
};

#[rustfmt::skip]
const FIELDS: &[Field<Vec<SurfaceCase>>] = fields![
    field("pressure_Pa", "pressure", PASCALS, Never, |c| c.fluid.get(Property::Pressure).ok().into()),
    field("t_sat_K", "T_sat", KELVIN, Alone, |c| c.fluid.get(Property::SaturationTemperature).ok().into()),
    field("delta_t_K", "ΔT", KELVIN, Never, |c| c.cooled.delta_t.into()),
    field("heat_flux_W_m2", "heat flux", FLUX, Alone, |c| c.exact(|flux| Some(flux.heat_flux))),
    field("h_W_m2K", "h", COEFFICIENT, Always, |c| coefficient(&c.exact)),
    field("r_min_m", "r_min", METRES, Alone, |c| c.cooled.smallest_radius.into()),
    field("r_e_m", "r_e", METRES, Alone, |c| c.cooled.merging_radius.into()),
    field("r_max_m", "r_max", METRES, Alone, |c| c.cooled.largest_radius.into()),
    field("h_kim_kim_W_m2K", "Kim & Kim", COEFFICIENT, Always, |c| coefficient(&c.cooled.kim_kim())),
    field("h_carey_W_m2K", "Carey series", COEFFICIENT, Alone, |c| coefficient(&c.cooled.carey())),
    field("h_rose_W_m2K", "Rose", COEFFICIENT, Always, |c| c.cooled.rose().map(|rose| rose.value).into()),
    field("h_griffith_W_m2K", "Griffith", COEFFICIENT, Alone, |c| c.cooled.griffith().map(|griffith| griffith.value).into()),
    field("h_film_W_m2K", "Nusselt film", COEFFICIENT, Always, |c| c.film(Cooling::subcooling(c.cooled.delta_t)).map(|film| film.coefficient).into()),
    field("t_wall_K", "T_s", KELVIN, Never, |c| c.cooled.wall_temperature.into()),
    field("u_W_m2K", "overall U", COEFFICIENT, Alone, |c| c.exact(|flux| flux.overall_coefficient)),
    field("u_film_W_m2K", "U with a Nusselt film", COEFFICIENT, Alone, |c| c.coolant.and_then(|coolant| c.film(coolant)?.overall_coefficient).into()),
    field("heat_flux_counted_W_m2", "flux of counted drops", FLUX, Alone, |c| c.exact(|flux| flux.counted)),
    field("heat_flux_unseen_W_m2", "flux of unseen drops", FLUX, Alone, |c| c.exact(|flux| flux.counted.map(|_| flux.modelled))),
    field("coverage", "coverage", Unit::NONE, Alone, |c| c.cooled.coverage.into()),
    field("drop_count", "drops counted", Unit::NONE, Alone, |c| c.cooled.drop_count.into()),
    field("resolution_m", "resolution", METRES, Alone, |c| c.cooled.resolution.into()),
    field(WITHOUT_FLOW, "flux without flow", FLUX, Alone, |c| c.flux_without_flow.into()),
    field(Property::SurfaceTension.key(), "surface tension σ", Unit::Prefixed("N/m"), Never, |c| c.fluid.get(Property::SurfaceTension).ok().into()),
    field(Property::Viscosity.key(), "viscosity μ", Unit::Prefixed("Pa·s"), Never, |c| c.fluid.get(Property::Viscosity).ok().into()),
    field(Property::Conductivity.key(), "conductivity k", Unit::Plain("W/mK"), Never, |c| c.fluid.get(Property::Conductivity).ok().into()),
    field("frame_count", "frames", Unit::NONE, Alone, |c| c.frame_count.into()),
    field("total_pressure_Pa", "total pressure", PASCALS, Alone, |c| c.cooled.gas.map(|gas| gas.total_pressure).into()),
    field("t_interface_K", "T_i", KELVIN, Alone, |c| c.cooled.gas.map(|gas| gas.interface_temperature).into()),
    field("gas_fraction_interface", "gas fraction at T_i", Unit::Percent, Alone, |c| c.cooled.gas.map(|gas| gas.interface_fraction).into()),
    field(WITHOUT_GAS, "h without gas", COEFFICIENT, Alone, |c| c.pure_coefficient.into()),
    field("gas_share", "in gas", Unit::Share, Alone, |c| c.cooled.gas.map(|_| c.cooled.shares.gas).into()),
    field("condensate_share", "in drops", Unit::Share, Alone, |c| c.cooled.gas.map(|_| c.cooled.shares.condensate).into()),
    field("coolant_share", "in coolant", Unit::Share, Alone, |c| c.cooled.gas.and(c.cooled.shares.coolant).into()),
    field("gas_fraction", "gas fraction", Unit::Percent, Alone, |c| c.cooled.gas.map(|gas| gas.mass_fraction).into()),
    field("angle_deg", "contact angle", DEGREES, Never, |c| c.angles.contact.into()),
    field("hysteresis_deg", "hysteresis", DEGREES, Never, |c| c.angles.hysteresis.into()),
    field("receding_deg", "receding", DEGREES, Never, |c| c.angles.receding.into()),
    field(BASE_RESISTANCE, "base resistance", RESISTANCE, Never, |c| c.cooled.base_resistance.into()),
];

const WITHOUT_FLOW: &str = "heat_flux_conduction_W_m2";
const WITHOUT_GAS: &str = "h_pure_W_m2K";
const EXACT_FIELDS: [&str; 5] =
    ["heat_flux_W_m2", "h_W_m2K", "u_W_m2K", "heat_flux_counted_W_m2", "heat_flux_unseen_W_m2"];

pub(super) struct SurfaceCase {
    fluid: Arc<CaseFluid>,
    coolant: Option<Cooling>,
    cooled: CooledSurface,
    /// These three can fail, so they are found ahead of their fields, and only if those are wanted.
    exact: Option<SurfaceFlux>,
    flux_without_flow: Option<f64>,
    pure_coefficient: Option<f64>,
    film: Film,
    angles: Angles,
    gas_chart: Option<Chart>,
    frame_count: Option<usize>,
    warnings: Vec<Warning>,
}

impl Case for SurfaceCase {
    type Shared = Arc<CaseFluid>;

    fn solve(fluid: &Arc<CaseFluid>, inputs: Inputs, request: &Request) -> Outcome<Self> {
        let (coolant, surface) = (coolant(inputs, fluid)?, surface(inputs, fluid)?);
        let counted = counted_drops(inputs, request)?;
        let cooling = match coolant {
            Some(coolant) => coolant,
            None => {
                Wall::cold(inputs, [&T_WALL, &DELTA_T], fluid)?.refuse_celsius(inputs)?.cooling()
            }
        };
        let cool = |surface: &Surface| match &counted {
            Some(Counted { drops, area, .. }) => {
                request.caches.solver.counted(surface, drops, *area, fluid, &cooling)
            }
            None => request.caches.solver.surface(surface, fluid, &cooling),
        };
        let cooled = cool(&surface)?;

        let (mut exact, mut flux_without_flow) = (None, None);
        if EXACT_FIELDS.iter().any(|field| request.wants(field)) {
            exact = Some(cooled.flux()?);
        }
        if has_flow(inputs) && request.wants(WITHOUT_FLOW) {
            flux_without_flow = Some(cooled.flux_without_flow()?);
        }

        let mut pure_coefficient = None;
        if cooled.gas.is_some() && request.wants(WITHOUT_GAS) {
            let pure = cooled.without_gas().and_then(|pure| pure.flux());
            pure_coefficient = pure.ok().map(|flux| flux.coefficient);
        }

        let charted = cooled.gas.zip(exact.as_ref()).filter(|_| request.charts_one_case());
        let gas_chart = charted.map(|(layer, exact)| {
            let case = [layer.mass_fraction, exact.coefficient];
            surface_charts::against_gas(inputs, surface, cool, (fluid, &cooling), case)
        });

        let mut warnings = exact.as_ref().map_or(&cooled.warnings, |flux| &flux.warnings).clone();
        warnings.extend(gas::flag_warnings(inputs, fluid, cooled.gas));
        warnings.extend(counted.iter().flat_map(|counted| counted.warnings.clone()));
        let unused =
            [unused_departure(inputs, fluid), unused_length(inputs), unused_wetting(inputs)];
        warnings.extend(unused.into_iter().flatten());
        let if_wanted =
            |field, fit: Option<Correlated>| fit?.warning.filter(|_| request.wants(field));
        warnings.extend(if_wanted("h_rose_W_m2K", cooled.rose()));
        warnings.extend(if_wanted("h_griffith_W_m2K", cooled.griffith()));

        Ok(Self {
            fluid: fluid.clone(),
            coolant,
            cooled,
            exact,
            flux_without_flow,
            pure_coefficient,
            film: surface.film(),
            angles: angles(inputs)?,
            gas_chart,
            frame_count: counted.map(|counted| counted.frame_count),
            warnings,
        })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }
}

fn surface(inputs: Inputs, fluid: &CaseFluid) -> Outcome<Surface> {
    let mut surface = describe(inputs, &R_MAX)?;
    surface = inputs.apply(&PLATE_LENGTH, surface, Surface::plate);
    surface = inputs.apply(&TUBE_DIAMETER, surface, Surface::tube);
    Ok(gas::gas(inputs, fluid)?.map_or(surface, |gas| surface.gas(gas)))
}

fn unused_length(inputs: Inputs) -> Option<Warning> {
    let message = "{length} is ignored, as {tube-diameter} makes the surface a horizontal tube";
    (inputs.is_given(&PLATE_LENGTH) && inputs.is_given(&TUBE_DIAMETER))
        .then(|| Warning::new("unused-length", inputs.spell(message)))
}

fn unused_departure(inputs: Inputs, fluid: &Fluid) -> Option<Warning> {
    if inputs.is_given(&DROPS) {
        let message = if inputs.is_given(&RECEDING) {
            "with {drops}, {receding} moves only the plot's distribution, not the flux"
        } else {
            "with {drops}, {r-max} and {hysteresis} move only the plot's distribution, not the flux"
        };
        let is_unused = [&R_MAX, &HYSTERESIS, &RECEDING].iter().any(|flag| inputs.is_given(flag));
        return is_unused.then(|| Warning::new("unused-departure", inputs.spell(message)));
    }

    unused_hysteresis(inputs, &R_MAX, fluid)
}

fn coefficient(flux: &Option<SurfaceFlux>) -> Value {
    flux.as_ref().map(|flux| flux.coefficient).into()
}

impl SurfaceCase {
    fn exact(&self, get: fn(&SurfaceFlux) -> Option<f64>) -> Value {
        self.exact.as_ref().and_then(get).into()
    }

    fn film(&self, cooling: Cooling) -> Option<FilmHeat> {
        self.film.solve(&self.fluid, &cooling).ok()
    }

    fn chart(&self, span: Span) -> Option<Vec<Chart>> {
        let Span::OneCase = span else { return None };
        let mut charts = Vec::from_iter(self.gas_chart.clone());
        charts.extend(surface_charts::charts(&self.cooled, self.exact.as_ref()?));
        Some(charts)
    }
}
