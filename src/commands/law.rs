//! The flags of `drop` that fix a law for q_d over all radii.

use super::block::Block;
use super::case_fluid::CaseFluid;
use super::command::Request;
use super::common::{self, *};
use super::drop_flags::CONDUCTIVITY;
use super::fault::Outcome;
use super::flag::Flag;
use super::pillars::{PILLARS, WETTING};
use super::stretch::Shared;
use crate::Conditions;
use std::sync::Arc;

#[rustfmt::skip]
pub(crate) static LAW_FLAGS: [&Flag; 11] = [
    &ANGLE, &PRESSURE, &T_SAT, &FLUID, &ACCOMMODATION, &H_INTERFACE, &CONDUCTIVITY, &COATING, &TOL,
    &PILLARS, &WETTING,
];

/// The angle in degrees, the fluid, the conditions and any tolerance of a block's first case.
pub(crate) fn law_of(
    block: &Block,
    request: &Request,
) -> Outcome<(f64, Arc<CaseFluid>, Conditions, Option<f64>)> {
    let inputs = block.row(0);
    if !inputs.is_given(&PILLARS) {
        inputs.forbid(&[&WETTING], "applies only with {pillars}")?;
    }
    let fluid = Shared::find(inputs, request)?;
    let conditions =
        inputs.apply(&CONDUCTIVITY, common::conditions(inputs)?, Conditions::conductivity);
    Ok((inputs.required(&ANGLE)?, fluid, conditions, inputs.number(&TOL)))
}
