//! The computing commands. Each names its flags and its fields, and solves blocks of cases.

mod blame;
mod block;
mod boil;
mod cache;
mod case_fluid;
mod command;
mod common;
mod cooling;
mod corrections;
pub(crate) mod counted;
mod definition;
mod drop;
mod drop_cases;
mod drop_chart;
mod drop_flags;
mod drop_model;
pub(crate) mod drop_rows;
mod fault;
mod field;
mod film;
mod film_charts;
mod first_guess;
pub(crate) mod flag;
mod fluid;
mod fluid_file;
mod gas;
mod gas_chart;
#[cfg(feature = "python")]
mod law;
mod measured;
mod mesh_file;
mod pace;
mod pillars;
mod saturation;
mod side_tables;
mod simulate;
mod simulation_charts;
pub(crate) mod sites;
mod size;
mod solve;
mod stretch;
mod surface;
mod surface_charts;
mod surface_flags;

pub(crate) use block::{Block, GIVEN_FLAGS, Inputs};
pub(crate) use cache::Caches;
pub(crate) use command::{
    Command, Detail, Heading, Holds, Part, Progress, Request, Results, Span, Spec,
};
pub(crate) use common::{COLDEST, has_flow, takes_gas};
pub(crate) use corrections::{CORRECTIONS, Correction};
pub(crate) use drop_cases::has_grown;
pub(crate) use drop_model::INITIAL_DIAMETER;
pub(crate) use fault::Fault;
pub(crate) use first_guess::first_guess;
pub(crate) use fluid_file::dimension_of;
#[cfg(feature = "python")]
pub(crate) use law::{LAW_FLAGS, law_of};
pub(crate) use measured::{FIT, MEASURED, MEASURED_ERROR, RATIO};
pub(crate) use side_tables::{FluidTable, SideTables};
pub(crate) use size::is_size;

pub(crate) static COMMANDS: [&dyn Command; 7] = [
    &drop::DROP,
    &solve::SOLVE,
    &surface::SURFACE,
    &simulate::SIMULATE,
    &fluid::FLUID_COMMAND,
    &film::FILM,
    &boil::BOIL,
];
