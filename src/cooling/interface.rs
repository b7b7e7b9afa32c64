//! Finds T_i, at which the vapour that diffuses through a gas is what the condensate takes.
//!
//! With the fluid's properties fixed, one root in the condensate's ΔT settles the gas, the condensate
//! and the coolant together. The properties belong to T_i, so a secant iteration moves them there. It
//! needs about four states, which matters because a coated drop is solved anew in each.

use super::search::{Unbalanced, balanced_delta_t};
use super::series::{Load, Series};
use crate::error::{Error, Parameter, Result, require};
use crate::fluid::{Fluid, Property};
use crate::gas::Mixture;

/// The properties may be taken this many K from T_i. They change by a few per cent in a kelvin.
const PROPERTIES_WITHIN: f64 = 1e-5;
/// Halving alone would need fewer than half of these.
const MOST_STATES: usize = 80;
/// T_i may lie this many K below the fluid's coldest state, since water's is 0.01 K above 0 °C.
const BELOW_RANGE: f64 = 0.011;

/// The temperatures of a balance with gas.
pub(super) struct GasBalance {
    /// The fluid that the condensate sees, which is saturated at T_i.
    pub fluid: Fluid,
    /// T_sat − T_i.
    pub gas_fall: f64,
    /// T_i − T_wall.
    pub condensate_fall: f64,
    /// T_sat − T_wall.
    pub delta_t: f64,
}

pub(super) fn balance_with_gas(
    vapor: &Fluid,
    mixture: &Mixture,
    series: Series,
    load: &impl Fn(&Fluid, f64) -> Result<Load>,
) -> Result<GasBalance> {
    let t_sat = vapor.get(Property::SaturationTemperature)?;
    let mut balance =
        in_one_state(vapor.clone(), mixture, series, series.overall_difference, load)?;

    // A trial is a value of T_sat − T_i, and its miss is how far its balance lies from that.
    let [mut low, mut high] = [0.0, series.overall_difference];
    let (mut trial, mut earlier) = (0.0, None);
    for _ in 0..MOST_STATES {
        let miss = balance.gas_fall - trial;
        if miss > 0.0 {
            low = trial;
        } else {
            high = trial;
        }
        if miss.abs() <= PROPERTIES_WITHIN || high - low <= PROPERTIES_WITHIN {
            check_range(vapor, t_sat - balance.gas_fall)?;
            return Ok(balance);
        }

        let next = match earlier.replace((trial, miss)) {
            Some((before, missed)) => trial - miss * (trial - before) / (miss - missed),
            None => balance.gas_fall,
        };
        trial = if next > low && next <= high { next } else { 0.5 * (low + high) };

        let fluid = vapor.saturated_at(t_sat - trial)?;
        let found = in_one_state(fluid, mixture, series, balance.condensate_fall, load);
        balance =
            found.map_err(|error| check_range(vapor, t_sat - trial).err().unwrap_or(error))?;
    }
    Err(no_balance())
}

/// `start` is a guess at the condensate's ΔT.
fn in_one_state(
    fluid: Fluid,
    mixture: &Mixture,
    series: Series,
    start: f64,
    load: &impl Fn(&Fluid, f64) -> Result<Load>,
) -> Result<GasBalance> {
    let imbalance = |condensate_fall: f64| {
        let Load { heat_flux, mass_flux } = load(&fluid, condensate_fall)?;
        Ok(mass_flux - mixture.mass_flux(series.subcooling(heat_flux) - condensate_fall)?)
    };
    let condensate_fall = balanced_delta_t(start, imbalance).map_err(|cause| match cause {
        Unbalanced::Refused(error) => error,
        Unbalanced::Beyond(limit) => {
            Parameter::Gas.refuse(format!("this would hold the condensate's ΔT {limit}"))
        }
        Unbalanced::NoRoot => no_balance(),
    })?;

    // At a step between two regimes, the coolant may be left less than its share.
    let subcooling = series.subcooling(load(&fluid, condensate_fall)?.heat_flux);
    let delta_t = subcooling.max(condensate_fall);
    Ok(GasBalance { fluid, gas_fall: delta_t - condensate_fall, condensate_fall, delta_t })
}

fn check_range(vapor: &Fluid, t_interface: f64) -> Result<()> {
    let coldest = vapor.coldest_state().unwrap_or(0.0);
    let remark = if vapor.steam_temperature().is_some() { "; frost is not modelled" } else { "" };
    require!(
        t_interface >= coldest - BELOW_RANGE,
        "under the gas the condensate would be at about {t_interface:.1} K, but the fluid's properties start at {coldest:.2} K{remark}"
    );
    Ok(())
}

fn no_balance() -> Error {
    Parameter::Gas.refuse("no temperature of the interface balances the gas and the condensate")
}
