//! Solves the cases of `dropwise drop`.

use super::block::Inputs;
use super::command::{Request, Span};
use super::common::*;
use super::cooling::Wall;
use super::definition::Case;
use super::drop_chart::drop_chart;
use super::drop_flags::{DELTA_T, GROW_FOR};
use super::drop_model::SharedDrop;
use super::fault::Outcome;
use super::size::SIZES;
use crate::output::chart::Chart;
use crate::output::record::Value;
use crate::{
    Accuracy, DropletRates, DropletShape, Error, FlowingDroplet, Parameter, Result, Size,
    SolvedDroplet, TemperatureField, Warning,
};

enum DropSolution {
    /// No wanted field needs a solve.
    Unsolved(DropletShape),
    Still(SolvedDroplet),
    Flowing(Box<FlowingDroplet>, Accuracy),
}

pub(super) struct DropCase {
    solution: DropSolution,
    rates: Option<Box<DropletRates>>,
    pub degrees: Option<f64>,
    pub initial_diameter: Option<f64>,
    pub wall: Wall,
    warnings: Vec<Warning>,
}

impl Case for DropCase {
    type Shared = SharedDrop;

    #[inline(always)]
    fn solve(shared: &SharedDrop, inputs: Inputs, _: &Request) -> Outcome<Self> {
        let wall =
            Wall::cold(inputs, [&T_WALL, &DELTA_T], &shared.fluid)?.refuse_celsius(inputs)?;
        let (delta_t, blame) = (wall.delta_t, |error| Parameter::Wall.blame(error));
        let mut size = if shared.degrees.is_some() { Some(size(inputs)?) } else { None };

        let mut initial_diameter = None;
        if let Some(time) = inputs.number(&GROW_FOR) {
            let start = start_of_growth(size, inputs)?;
            initial_diameter = Some(2.0 * shared.model.shape(size)?.geometry().half_width);
            size = Some(shared.model.grow(start, delta_t, time)?);
        }

        let solution = match shared.flow_accuracy {
            _ if !shared.needs_solve => DropSolution::Unsolved(shared.model.shape(size)?),
            None => DropSolution::Still(shared.model.attempt(size)?),
            Some(accuracy) => {
                let still = shared.model.attempt(size)?;
                still.shape().warnings(delta_t).map_err(blame)?;
                DropSolution::Flowing(Box::new(still.attempt_flow(delta_t, &accuracy)?), accuracy)
            }
        };

        let mut rates = match &solution {
            DropSolution::Still(still) if shared.needs_rates => {
                Some(Box::new(still.rates(delta_t).map_err(blame)?))
            }
            DropSolution::Flowing(flowing, _) => Some(Box::new(flowing.rates().map_err(blame)?)),
            _ => None,
        };
        let mut warnings = match (&mut rates, &solution) {
            (Some(rates), _) => std::mem::take(&mut rates.warnings),
            (None, DropSolution::Still(still)) => still.warnings(delta_t).map_err(blame)?,
            (None, _) => solution.shape().warnings(delta_t).map_err(blame)?,
        };

        // Rose's warning concerns only its own field.
        if !shared.needs_rose {
            warnings.retain(|warning| warning.kind() != "rose-range");
        } else if rates.is_none() {
            warnings.extend(solution.shape().rose(delta_t).and_then(|rose| rose.warning));
        }
        if !shared.unused_flags.is_empty() {
            warnings.extend_from_slice(&shared.unused_flags);
        }
        Ok(Self { solution, rates, degrees: shared.degrees, initial_diameter, wall, warnings })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    #[inline]
    fn check_tolerance(&self) -> Result<()> {
        match &self.solution {
            DropSolution::Unsolved(_) => Ok(()),
            DropSolution::Still(still) => still.check_tolerance(),
            DropSolution::Flowing(flowing, _) => flowing.check_tolerance(),
        }
    }

    fn temperature_field(&self) -> Option<Result<TemperatureField>> {
        match &self.solution {
            DropSolution::Unsolved(_) => None,
            DropSolution::Still(still) => Some(still.field(self.wall.delta_t)),
            DropSolution::Flowing(flowing, _) => Some(flowing.field()),
        }
    }
}

#[inline(always)]
fn size(inputs: Inputs) -> Outcome<Size> {
    for (flag, size) in SIZES {
        if let Some(value) = inputs.number(flag) {
            return Ok(size(value));
        }
    }
    let message = "give the drop's size, with {radius}, {diameter}, {base-radius}, {volume}, {projected-area} or {mesh}";
    Err(Error::Input(inputs.spell(message)).into())
}

/// Whether a case's results have another size than its flags.
pub(crate) fn has_grown(inputs: Inputs) -> bool {
    inputs.is_given(&GROW_FOR)
}

/// `size` is that of a built-in drop.
fn start_of_growth(size: Option<Size>, inputs: Inputs) -> Outcome<Size> {
    if has_flow(inputs) {
        let reason = "growth is for conduction alone, so it does not apply with {inner-flow=on}";
        return Err(GROW_FOR.refuse(inputs.spell(reason)));
    }
    let reason = "does not apply with {mesh}, which has one size; give the drop's size and angle";
    size.ok_or_else(|| GROW_FOR.refuse(inputs.spell(reason)))
}

impl DropSolution {
    #[inline(always)]
    fn shape(&self) -> &DropletShape {
        match self {
            Self::Unsolved(shape) => shape,
            Self::Still(still) => still.shape(),
            Self::Flowing(flowing, _) => flowing.still().shape(),
        }
    }
}

impl DropCase {
    pub fn shape(&self) -> &DropletShape {
        self.solution.shape()
    }

    #[inline(always)]
    pub fn rate<T: Into<Value>>(&self, get: impl Fn(&DropletRates) -> T) -> Value {
        self.rates.as_deref().map(get).into()
    }

    #[inline(always)]
    pub fn quick<T: Into<Value>>(
        &self,
        of_rates: impl Fn(&DropletRates) -> T,
        of_still: impl Fn(&SolvedDroplet) -> T,
    ) -> Value {
        match (&self.rates, &self.solution) {
            (None, DropSolution::Still(still)) => of_still(still).into(),
            _ => self.rate(of_rates),
        }
    }

    #[inline(always)]
    pub fn closed_form<T: Into<Value>>(
        &self,
        of_rates: impl Fn(&DropletRates) -> T,
        of_shape: impl Fn(&DropletShape, f64) -> T,
    ) -> Value {
        self.rates
            .as_deref()
            .map_or_else(|| of_shape(self.shape(), self.wall.delta_t), of_rates)
            .into()
    }

    #[inline(always)]
    pub fn flow(&self, get: impl Fn(&FlowingDroplet) -> f64) -> Value {
        if let DropSolution::Flowing(flowing, _) = &self.solution {
            get(flowing).into()
        } else {
            Value::Null
        }
    }

    pub fn chart(&self, span: Span) -> Option<Vec<Chart>> {
        let (still, flow_accuracy) = match (span, &self.solution) {
            (Span::OneCase, DropSolution::Still(still)) => (still, None),
            (Span::OneCase, DropSolution::Flowing(flowing, accuracy)) => {
                (flowing.still(), Some(accuracy))
            }
            _ => return None,
        };
        let case = [
            self.wall.delta_t,
            self.rates.as_ref().map_or(still.heat_rate(self.wall.delta_t), |rates| rates.heat_rate),
        ];
        Some(vec![drop_chart(still, flow_accuracy, case)])
    }
}
