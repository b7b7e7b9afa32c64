//! `--plot`: some fields against another, from a bounded sample of the cases.

mod choice;
mod draw;
mod main_input;
mod measured;
mod measured_series;
mod names;
mod panels;
mod sample;
mod stated_unit;

pub(super) use choice::PlotChoice;
pub(super) use sample::{PlotPoint, Plotter};
