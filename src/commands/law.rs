//! The flags of `drop` that fix a law for q_d over all radii.

use super::block::Block;
use super::command::Request;
use super::common::{self, *};
use super::drop::CONDUCTIVITY;
use super::fault::Outcome;
use super::flag::Flag;
use super::saturation;
use crate::conduction::Accuracy;
use crate::droplet::Transport;
use crate::fluid::Fluid;
use std::sync::Arc;

#[rustfmt::skip]
pub(crate) static LAW_FLAGS: [&Flag; 9] = [
    &ANGLE, &PRESSURE, &T_SAT, &FLUID, &ACCOMMODATION, &H_INTERFACE, &CONDUCTIVITY, &COATING, &TOL,
];

/// What fixes a law.
pub(crate) struct LawInputs {
    pub degrees: f64,
    pub transport: Transport,
    pub tolerance: f64,
    pub fluid: Arc<Fluid>,
}

/// From a block's first case.
pub(crate) fn law_of(block: &Block, request: &Request) -> Outcome<LawInputs> {
    let inputs = block.row(0);
    let (fluid, mut conditions) =
        (saturation::fluid(inputs, request)?, common::conditions(inputs)?);
    if let Some(conductivity) = inputs.number(&CONDUCTIVITY) {
        conditions = conditions.conductivity(conductivity);
    }
    let tolerance = inputs.number(&TOL).unwrap_or(Accuracy::BUILT_IN);
    let (degrees, transport) = (inputs.required(&ANGLE)?, conditions.in_fluid(&fluid)?);
    Ok(LawInputs { degrees, transport, tolerance, fluid })
}
