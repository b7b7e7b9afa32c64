//! The figures of the validation report.

use super::drops::ATMOSPHERE;
use super::drops::{solve, steam, unit_drop};
use super::hemisphere;
use crate::correlations::boiling::Heater;
use crate::correlations::dropwise::{griffith, kim_kim, rose};
use crate::correlations::film::{
    Condensate, asymptotic_thickness, nusselt_thickness, radiating_thickness,
};
use crate::output::chart::{Axis, Chart, Stroke::*, svg};
use crate::output::figures::{boiling_chart, log_spaced};
use crate::output::unit::Unit;
use crate::{
    Accuracy, BoilingCurve, Conditions, Droplet, DropletRates, Fluid, Interface, Property, Result,
    Surface,
};
use std::f64::consts::{FRAC_PI_2, LN_2};

const KELVIN: Unit = Unit::Plain("K");
const COEFFICIENT: Unit = Unit::Prefixed("W/m²K");
const BARE: f64 = f64::INFINITY;

/// A caption, and a function that draws the SVG.
type Figure = (&'static str, fn() -> Result<String>);

pub(super) const FIGURES: [Figure; 9] = [
    (
        "The domain: a hemisphere of radius 1 µm in steam at 1 atm, 5 K above the substrate. E1 is the substrate, E2 the axis and E3 the interface. The white lines are the cells, and the dark ones isotherms.",
        domain,
    ),
    (
        "q_d against ΔT_cond for a hemisphere of radius 10 µm. With the fixed interface the line depends on the mesh; with the kinetic one it is the converged answer.",
        against_carey,
    ),
    (
        "With both temperatures fixed, the hemisphere's shape factor gains 4 ln 2 each time the cells at the contact line are halved, without limit. A coating makes it converge.",
        divergence,
    ),
    (
        "The closed forms as a share of the finite-element q_d. They miss the heat that crowds through the contact line at large Biot numbers.",
        closed_forms,
    ),
    (
        "The bound of a hemisphere at Bi = 1000 on one mesh, beside the true error from the Legendre series.",
        convergence,
    ),
    (
        "The surface model at 90° with 2.5·10¹¹ sites per m², beside the empirical fits. Nothing is tuned.",
        surface_model,
    ),
    (
        "Rose's fit is for steam at up to 1 atm. It keeps rising with pressure, although the properties that drive dropwise condensation fall.",
        rose_and_properties,
    ),
    (
        "A laminar film 10 K below saturation at 1 atm, facing a black surface at 1000 K.",
        radiating_film,
    ),
    (
        "Water at 1 atm on a horizontal cylinder of 10 mm with an emissivity of 0.8. Transition boiling is interpolated.",
        boiling_curve,
    ),
];

fn curve(
    xs: impl IntoIterator<Item = f64>,
    y: impl Fn(f64) -> Result<f64>,
) -> Result<Vec<[f64; 2]>> {
    xs.into_iter().map(|x| Ok([x, y(x)?])).collect()
}

fn domain() -> Result<String> {
    Ok(solve(Droplet::cap(1e-6, FRAC_PI_2)?)?.field(5.0)?.picture())
}

fn against_carey() -> Result<String> {
    let kinetic = Droplet::cap(10e-6, FRAC_PI_2)?;
    let coarse = kinetic.clone().conditions(Conditions::default().interface(Interface::Fixed));
    let fine = coarse.clone().mesh_size(5e-9);
    let line = |droplet: &Droplet, rate: fn(&DropletRates) -> f64| -> Result<Vec<[f64; 2]>> {
        let solved = solve(droplet.clone())?;
        let point = |rates: DropletRates| [rates.conduction_drop, rate(&rates)];
        (1..=10).map(|delta_t| solved.rates(delta_t.into()).map(point)).collect()
    };

    let carey = line(&kinetic, |rates| rates.carey_9_28.unwrap_or(f64::NAN))?;
    let (x, y) = (Axis::linear("ΔT_cond", KELVIN), Axis::linear("q_d", Unit::Prefixed("W")));
    let chart = Chart::new("q_d beside Carey's Eq. 9.28", x, y)
        .with("kinetic interface", Solid, line(&kinetic, |rates| rates.heat_rate)?)
        .with("fixed interface, cells of a/20", Solid, line(&coarse, |rates| rates.heat_rate)?)
        .with("fixed interface, cells of a/2000", Solid, line(&fine, |rates| rates.heat_rate)?)
        .with("Carey 9.28: 4π r k ΔT_cond", Dashed, carey);
    Ok(svg(&[chart]))
}

fn divergence() -> Result<String> {
    let divisions = || (0..11).map(|halvings| 5.0 * 2_f64.powi(halvings));
    let refined = |coating: f64| {
        let droplet = |n: f64| unit_drop(90.0, f64::INFINITY, coating).mesh_size(1.0 / n);
        curve(divisions(), |n| Ok(solve(droplet(n))?.shape_factor()))
    };
    let bare = refined(BARE)?;
    let [last_n, last] = bare[bare.len() - 1];
    let slope = divisions().map(|n| [n, last + 4.0 * LN_2 * (n / last_n).log2()]);

    let x = Axis::log("base radius over cell size", Unit::NONE);
    let y = Axis::linear("q_d/(k a ΔT)", Unit::NONE);
    let chart = Chart::new("The fixed interface has no finite answer", x, y)
        .with("slope 4 ln 2 for each halving", Dashed, slope)
        .with("bare substrate", Markers, bare)
        .with("coating with a/(k R″) = 10", Markers, refined(10.0)?);
    Ok(svg(&[chart]))
}

fn closed_forms() -> Result<String> {
    let exact = |degrees: f64, biot: f64| solve(unit_drop(degrees, biot, BARE));
    let biots = || log_spaced([0.01, 1e5], 43);
    let mut chart = Chart::new(
        "How far the closed forms are off",
        Axis::log("Bi = h_i a/k", Unit::NONE),
        Axis::linear("closed form over exact", Unit::NONE),
    );
    for degrees in [30.0, 60.0, 90.0, 120.0, 150.0_f64] {
        let angle = degrees.to_radians();
        let share = |biot| {
            Ok(kim_kim(1.0 / angle.sin(), angle, 1.0, biot, 0.0, 1.0)
                / exact(degrees, biot)?.shape_factor())
        };
        chart =
            chart.with(format!("Kim & Kim, {degrees}°").as_str(), Solid, curve(biots(), share)?);
    }
    let share = |form: fn(&DropletRates) -> Option<f64>| {
        let share = |rates: DropletRates| form(&rates).unwrap_or(f64::NAN) / rates.heat_rate;
        curve(biots(), |biot| exact(90.0, biot)?.rates(1.0).map(share))
    };
    let chart = chart.with("Carey's series model, 90°", Dashed, share(|rates| rates.carey)?).with(
        "Carey 9.28 at the exact ΔT_cond, 90°",
        Dashed,
        share(|rates| rates.carey_9_28)?,
    );
    Ok(svg(&[chart]))
}

fn convergence() -> Result<String> {
    let exact = hemisphere::shape_factor(1e3);
    let (mut bounds, mut errors) = (Vec::new(), Vec::new());
    for order in 1..=10_u8 {
        let solved = unit_drop(90.0, 1e3, BARE).solve(&steam(), &Accuracy::order(order.into()))?;
        bounds.push([order.into(), solved.relative_error().unwrap_or(f64::NAN)]);
        errors.push([order.into(), 1.0 - exact / solved.shape_factor()]);
    }

    let x = Axis::linear("order of the elements", Unit::NONE);
    let chart =
        Chart::new("The bound closes in on the answer", x, Axis::log("relative error", Unit::NONE));
    Ok(svg(&[chart.with("guaranteed bound", Solid, bounds).with("true error", Markers, errors)]))
}

fn surface_model() -> Result<String> {
    let panel = |pressure: f64| -> Result<Chart> {
        let fluid = Fluid::water_at_pressure(pressure)?;
        let t_sat = fluid.get(Property::SaturationTemperature)?;
        let [mut exact, mut published, mut by_rose, mut by_griffith] = [const { Vec::new() }; 4];
        for delta_t in (1..=10).map(f64::from) {
            let heat = Surface::new(FRAC_PI_2).solve(&fluid, delta_t)?;
            exact.push([delta_t, heat.heat_flux / delta_t]);
            published.extend(heat.kim_kim_flux.map(|flux| [delta_t, flux / delta_t]));
            by_rose.push([delta_t, rose(t_sat, delta_t).value]);
            by_griffith.push([delta_t, griffith(t_sat).value]);
        }

        let title = format!("A surface in steam at {}", Unit::Prefixed("Pa").show(pressure, 3));
        Ok(Chart::new(title.as_str(), Axis::linear("ΔT", KELVIN), Axis::linear("h", COEFFICIENT))
            .with("finite-element q_d", Solid, exact)
            .with("Kim & Kim's q_d", Solid, published)
            .with("Rose", Dashed, by_rose)
            .with("Griffith", Dashed, by_griffith))
    };
    Ok(svg(&[panel(ATMOSPHERE)?, panel(12e3)?]))
}

fn rose_and_properties() -> Result<String> {
    let pressures = log_spaced([ATMOSPHERE, 9460e3], 40);
    let axis = Axis::log("pressure", Unit::Plain("kPa"));
    let in_kilopascals =
        |points: Vec<[f64; 2]>| points.into_iter().map(|[pressure, y]| [1e-3 * pressure, y]);
    let property =
        |pressure: f64, property: Property| Fluid::water_at_pressure(pressure)?.get(property);
    let fit = curve(pressures.clone(), |pressure| {
        Ok(rose(property(pressure, Property::SaturationTemperature)?, 5.0).value)
    })?;
    let upper = Chart::new("Rose's fit at ΔT = 5 K", axis.clone(), Axis::linear("h", COEFFICIENT))
        .with("1 atm, the end of its range", Markers, in_kilopascals(fit[..1].to_vec()))
        .with("outside the correlation's range", Dashed, in_kilopascals(fit));
    let mut lower = Chart::new(
        "Saturated water",
        axis,
        Axis::linear("share of the value at 1 atm", Unit::NONE),
    );
    for (label, which) in [
        ("surface tension σ", Property::SurfaceTension),
        ("viscosity μ", Property::Viscosity),
        ("conductivity k", Property::Conductivity),
    ] {
        let share = |pressure| Ok(property(pressure, which)? / property(ATMOSPHERE, which)?);
        lower = lower.with(label, Solid, in_kilopascals(curve(pressures.clone(), share)?));
    }
    Ok(svg(&[upper, lower]))
}

fn radiating_film() -> Result<String> {
    let (film, metres) = (Condensate::new(&steam(), 10.0)?, Unit::Prefixed("m"));
    let distances = || (0..=200).map(|step| 4.0 * (f64::from(step) / 200.0).powi(3));
    let radiating = curve(distances(), |x| radiating_thickness(&film, 1000.0, x))?;
    let nusselt = distances().map(|x| [x, nusselt_thickness(&film, x)]);
    let limit = curve([0.0, 4.0], |_| asymptotic_thickness(&film, 1000.0))?;

    let x = Axis::linear("distance down the plate", metres);
    let chart = Chart::new("Radiation limits the film", x, Axis::linear("thickness δ", metres))
        .with("facing 1000 K", Solid, radiating)
        .with("Nusselt, without radiation", Dashed, nusselt)
        .with("δ∞ = k ΔT/q_rad", Dashed, limit);
    Ok(svg(&[chart]))
}

fn boiling_curve() -> Result<String> {
    let curve = BoilingCurve::new(&steam(), Heater::Cylinder(0.01)).emissivity(0.8);
    Ok(svg(&[boiling_chart(&curve, [0.5, 1000.0])]))
}
