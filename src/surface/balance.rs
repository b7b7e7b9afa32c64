//! Hands the drops of a surface to the heat balance, and takes them back at the T_i that it finds.

use super::law::DropLaw;
use super::population::DropPopulation;
use crate::cooling::{Cooling, HeatBalance, Load};
use crate::error::Result;
use crate::fluid::{Fluid, Property};

/// The balance of drops that follow one law, under their surface's gas.
pub(super) fn balance(
    drops: &DropPopulation,
    law: DropLaw,
    vapor: &Fluid,
    cooling: &Cooling,
) -> Result<HeatBalance> {
    let gas = drops.surface.gas.map(|gas| (gas, drops.surface.body()));
    cooling.balance(vapor, gas, |fluid, delta_t| {
        let heat_flux = drops.under(fluid)?.flux(law, delta_t)?.heat_flux;
        Ok(Load { heat_flux, mass_flux: heat_flux / fluid.get(Property::LatentHeat)? })
    })
}

/// The drops under the fluid that a balance has found at their interface.
pub(super) fn at_interface(
    drops: &DropPopulation,
    balance: &HeatBalance,
) -> Result<DropPopulation> {
    Ok(drops.under(balance.fluid_at_interface(&drops.fluid))?.into_owned())
}

pub(super) fn in_pure_vapor(drops: &DropPopulation, vapor: &Fluid) -> Result<DropPopulation> {
    let mut pure = drops.under(vapor)?.into_owned();
    (pure.surface.gas, pure.pure_radius) = (None, None);
    Ok(pure)
}

/// r_min without the gas, or 0 where that case has no balance.
pub(super) fn pure_radius(drops: &DropPopulation, cooling: &Cooling) -> f64 {
    let smallest = || -> Result<f64> {
        let pure = in_pure_vapor(drops, &drops.fluid)?;
        let delta_t = balance(&pure, DropLaw::Exact, &pure.fluid, cooling)?.delta_t;
        Ok(pure.modelled(delta_t)?.radii.smallest)
    };
    smallest().unwrap_or(0.0)
}
