//! What a command must do: find what cases share, and solve a stretch of them.

use super::block::{Inputs, Rows};
use super::command::Request;
use super::fault::Outcome;
use super::flag::Flag;
use crate::{Result, SimulatedSurface, TemperatureField, Warning};
use std::sync::Arc;

/// What is found once for all the cases of a block that agree in some flags.
pub(super) trait Shared: Sized {
    /// [`Self::find`] must read no other flags than these.
    fn depends_on(flag: &Flag) -> bool;

    fn find(inputs: Inputs, request: &Request) -> Outcome<Self>;
}

/// Consecutive cases that have one shared state. Each is known by its place among them.
pub(super) trait Stretch: Default + 'static {
    type Shared: Shared;
    /// What a field is read from.
    type Case<'a>;
    const CHARTS_SWEEPS: bool = true;

    /// Replaces the cases by those of some rows. After a fault, it holds the cases before that.
    fn solve(&mut self, shared: &Self::Shared, rows: Rows, request: &Request) -> Outcome<()>;

    fn cases(&self) -> impl ExactSizeIterator<Item = Self::Case<'_>>;

    /// Moves each case's warnings to the end of a list.
    fn move_warnings(&mut self, warnings: &mut Vec<Vec<Warning>>);

    /// An error if the case has results, but missed its tolerance.
    fn check_tolerance(&self, place: usize) -> Result<()>;

    fn temperature_field(&self, place: usize) -> Option<Result<TemperatureField>>;

    fn patch(&self, _place: usize) -> Option<Arc<SimulatedSurface>> {
        None
    }
}

/// A case that is solved on its own. A list of them is a [`Stretch`], whose methods these serve.
pub(super) trait Case: Sized + 'static {
    type Shared: Shared;
    const CHARTS_SWEEPS: bool = true;

    fn solve(shared: &Self::Shared, inputs: Inputs, request: &Request) -> Outcome<Self>;

    fn take_warnings(&mut self) -> Vec<Warning>;

    fn check_tolerance(&self) -> Result<()> {
        Ok(())
    }

    fn temperature_field(&self) -> Option<Result<TemperatureField>> {
        None
    }

    fn patch(&self) -> Option<Arc<SimulatedSurface>> {
        None
    }
}

impl<T: Case> Stretch for Vec<T> {
    type Shared = T::Shared;
    type Case<'a> = &'a T;
    const CHARTS_SWEEPS: bool = T::CHARTS_SWEEPS;

    fn solve(&mut self, shared: &T::Shared, rows: Rows, request: &Request) -> Outcome<()> {
        self.clear();
        for inputs in rows.iter() {
            self.push(T::solve(shared, inputs, request)?);
        }
        Ok(())
    }

    fn cases(&self) -> impl ExactSizeIterator<Item = &T> {
        self.iter()
    }

    fn move_warnings(&mut self, warnings: &mut Vec<Vec<Warning>>) {
        warnings.extend(self.iter_mut().map(T::take_warnings));
    }

    fn check_tolerance(&self, place: usize) -> Result<()> {
        self[place].check_tolerance()
    }

    fn temperature_field(&self, place: usize) -> Option<Result<TemperatureField>> {
        self[place].temperature_field()
    }

    fn patch(&self, place: usize) -> Option<Arc<SimulatedSurface>> {
        self[place].patch()
    }
}
