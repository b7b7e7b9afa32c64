//! Warnings of states in which the model of the gas's layer is stretched.

use super::description::{Amount, Body, Gas};
use super::mixture::{Diffusion, Mixture};
use crate::error::Result;
use crate::fluid::{Fluid, GAS_CONSTANT, Property};
use crate::text::significant;
use crate::warning::Warning;

const TURBULENT_RAYLEIGH: f64 = 1e9;
const TURBULENT_REYNOLDS: f64 = 5e5;
/// Above this mass fraction, the gas's own cooling adds notably to the flux.
const SENSIBLE_FROM: f64 = 0.5;
/// The formulas' ranges matter only where the gas takes this share of T_sat − T_wall.
const NOTABLE_SHARE: f64 = 0.02;
/// The formulas were checked for these Schmidt numbers, and up to these B in still and moving vapour.
const SCHMIDT_RANGE: [f64; 2] = [0.3, 2.0];
const MOST_DRIVING: [f64; 2] = [500.0, 100.0];
/// The built-in diffusivity holds up to this temperature, in K.
const HOTTEST_STEAM: f64 = 450.0;
/// A vapour is no longer taken as ideal if its density is this share from an ideal gas's.
const IDEAL_WITHIN: f64 = 0.1;
/// A good thermometer is off by this many K.
const THERMOMETER_ERROR: f64 = 0.1;

/// `fall` is T_sat − T_i, and `delta_t` is T_sat − T_wall.
pub(crate) fn layer_warnings(
    mixture: &Mixture,
    vapor: &Fluid,
    fall: f64,
    delta_t: f64,
) -> Result<Vec<Warning>> {
    let diffusion = mixture.diffusion(fall)?;
    let mut warnings = Vec::from_iter(turbulence(&diffusion));
    warnings.extend(sensible_heat(mixture));
    warnings.extend(cancelling_buoyancy(&diffusion));
    warnings.extend(small_excess(mixture)?);
    warnings.extend(shape(mixture.body));

    if fall > NOTABLE_SHARE * delta_t {
        warnings.extend(formula_range(&diffusion));
        warnings.extend(doubtful_properties(mixture, vapor, &diffusion));
    }
    Ok(warnings)
}

/// Says what the layer is taken to be, where the formulas are for something else.
pub(crate) fn approximation(how: &str) -> Warning {
    Warning::new("gas-approximate", format!("the gas's layer is only approximated: {how}"))
}

/// For a vapour that is pure.
pub(crate) fn unused_speed(gas: Gas) -> Option<Warning> {
    let message = "the vapour's speed changes nothing without gas, as its shear on the condensate is left out";
    (gas.speed > 0.0).then(|| Warning::new("unused-speed", message))
}

fn turbulence(diffusion: &Diffusion) -> Option<Warning> {
    let (name, value, limit) = if diffusion.reynolds > TURBULENT_REYNOLDS {
        ("Re", diffusion.reynolds, TURBULENT_REYNOLDS)
    } else {
        ("Ra", diffusion.rayleigh, TURBULENT_RAYLEIGH)
    };
    (value > limit).then(|| {
        let message = format!(
            "the gas's layer is turbulent at {name} = {value:.1e}, above {limit:.0e}, but is taken as laminar, so h is likely too low"
        );
        Warning::new("gas-turbulent", message)
    })
}

fn sensible_heat(mixture: &Mixture) -> Option<Warning> {
    (mixture.mass_fraction > SENSIBLE_FROM).then(|| {
        let message = format!(
            "the mixture is {} % gas by mass, whose sensible heat is left out, so the wall takes more than this latent heat",
            significant(100.0 * mixture.mass_fraction, 3)
        );
        Warning::new("gas-sensible-heat", message)
    })
}

/// Cooling makes the layer denser, and a light gas makes it less dense.
fn cancelling_buoyancy(diffusion: &Diffusion) -> Option<Warning> {
    let [by_cooling, by_enrichment] = diffusion.density_changes;
    let larger = by_cooling.max(by_enrichment.abs());
    let net_share = (by_cooling + by_enrichment).abs() / larger;

    // The still flux goes as Δρ^¼. A stream may outweigh it even if nothing cancels.
    let uncancelled = diffusion.buoyant_share / net_share.powf(0.75);
    let matters = uncancelled > 0.3 * (1.0 - diffusion.buoyant_share);
    let message = "the gas is lighter than the vapour, and its buoyancy nearly cancels that of cooling, so the formula for still vapour fails";
    (net_share < 0.5 && matters).then(|| Warning::new("gas-buoyancy", message))
}

/// The gas is the difference of two pressures, and one of them follows from a thermometer.
fn small_excess(mixture: &Mixture) -> Result<Option<Warning>> {
    let Amount::TotalPressure(_) = mixture.gas.amount else { return Ok(None) };
    let error = 1.0 - mixture.vapor_pressure.share_at(mixture.t_sat - THERMOMETER_ERROR)?;

    Ok((mixture.mole_fraction < 2.0 * error).then(|| {
        let message = format!(
            "the total pressure is only {} % above the vapour's, so {THERMOMETER_ERROR} K in T_sat would change the gas's fraction by over half",
            significant(100.0 * mixture.mole_fraction, 2)
        );
        Warning::new("gas-uncertain", message)
    }))
}

fn shape(body: Body) -> Option<Warning> {
    match body {
        Body::Sphere { .. } => Some(approximation(
            "a sphere has that of a plate 1.8 diameters high, and in a stream that of a tube",
        )),
        Body::Plate { tilt, .. } if tilt > 0.0 => {
            Some(approximation("a tilted plate has that of a vertical one under g cos(tilt)"))
        }
        _ => None,
    }
}

fn formula_range(diffusion: &Diffusion) -> Option<Warning> {
    let Diffusion { schmidt, driving, buoyant_share, .. } = *diffusion;
    let [least, most] = SCHMIDT_RANGE;
    let most_driving = if buoyant_share > 0.5 { MOST_DRIVING[0] } else { MOST_DRIVING[1] };

    let message = if !(least..=most).contains(&schmidt) {
        format!(
            "the gas's formulas are checked for Schmidt numbers from {least} to {most}, but this one is {}; check the diffusivity, which is that at the total pressure",
            significant(schmidt, 2)
        )
    } else if driving > most_driving {
        format!(
            "the gas is {} times as rich at the interface as in the bulk, but its formula is checked only up to {most_driving} times",
            significant(1.0 + driving, 3)
        )
    } else {
        return None;
    };
    Some(Warning::new("gas-range", message))
}

fn doubtful_properties(mixture: &Mixture, vapor: &Fluid, diffusion: &Diffusion) -> Option<Warning> {
    let Mixture { gas, t_sat, .. } = *mixture;
    let pressure = mixture.total_pressure * (1.0 - mixture.mole_fraction);
    let ideal_density = pressure * mixture.vapor_molar_mass / (GAS_CONSTANT * t_sat);
    let real_density = vapor.get(Property::VaporDensity).unwrap_or(ideal_density);

    let mut doubts = Vec::new();
    if (real_density / ideal_density - 1.0).abs() > IDEAL_WITHIN {
        let ratio = significant(real_density / ideal_density, 3);
        doubts.push(format!("the vapour is taken as an ideal gas, but is {ratio} times as dense"));
    }
    if gas.diffusivity.is_none() && t_sat > HOTTEST_STEAM {
        doubts.push(format!("steam's diffusivity in air is extrapolated above {HOTTEST_STEAM} K"));
    }
    if !gas.is_air() && diffusion.mean_mole_fraction > 0.2 {
        doubts.push("the gas is given air's viscosity".into());
    }
    if !vapor.has_curve() {
        doubts.push(
            "the fluid's properties are constant, so Clapeyron's equation gives its pressure at the interface"
                .into(),
        );
    }
    (!doubts.is_empty()).then(|| Warning::new("gas-properties", doubts.join(", and ")))
}
