//! Solves a stretch of drops. Each step takes all of them, and fills a column.

use super::block::{Inputs, Rows};
use super::command::{Request, Span};
use super::common::*;
use super::cooling::Wall;
use super::drop_chart::drop_chart;
use super::drop_flags::{DELTA_T, GROW_FOR};
use super::drop_model::SharedDrop;
use super::fault::{Fault, Outcome};
use super::size::SIZES;
use super::stretch::Stretch;
use crate::output::chart::Chart;
use crate::output::record::Value;
use crate::{
    Accuracy, DropletRates, DropletShape, Error, FlowingDroplet, Parameter, Result, Size,
    SolvedDroplet, TemperatureField, Warning,
};

/// A column is empty if the cases have no need of it. After a fault, some are longer than `len`.
#[derive(Default)]
pub(super) struct DropCases {
    len: usize,
    /// The contact angle as it was given. A mesh has its own.
    degrees: Option<f64>,
    flow_accuracy: Option<Accuracy>,
    walls: Vec<Wall>,
    sizes: Vec<Option<Size>>,
    initial_diameters: Vec<Option<f64>>,
    /// These stand in for `stills` if no wanted field needs a solve.
    shapes: Vec<DropletShape>,
    stills: Vec<SolvedDroplet>,
    flows: Vec<FlowingDroplet>,
    rates: Vec<DropletRates>,
    warnings: Vec<Vec<Warning>>,
}

/// One place in the columns.
#[derive(Clone, Copy)]
pub(super) struct DropCase<'a> {
    cases: &'a DropCases,
    place: usize,
}

impl Stretch for DropCases {
    type Shared = SharedDrop;
    type Case<'a> = DropCase<'a>;

    /// A step stops at its first fault, and later steps take only the cases before that. So the
    /// last fault that is found is that of the first bad case, as if each were solved alone.
    fn solve(&mut self, shared: &SharedDrop, rows: Rows, _: &Request) -> Outcome<()> {
        (self.degrees, self.flow_accuracy) = (shared.degrees, shared.flow_accuracy);
        let outcomes = [
            self.read_walls(shared, rows),
            self.read_sizes(rows),
            self.grow(shared, rows),
            self.solve_drops(shared),
            self.solve_flows(),
            self.find_rates_and_warnings(shared),
        ];
        outcomes.into_iter().rev().collect()
    }

    fn cases(&self) -> impl ExactSizeIterator<Item = DropCase<'_>> {
        (0..self.len).map(|place| DropCase { cases: self, place })
    }

    fn move_warnings(&mut self, warnings: &mut Vec<Vec<Warning>>) {
        warnings.append(&mut self.warnings);
    }

    #[inline]
    fn check_tolerance(&self, place: usize) -> Result<()> {
        match (self.flows.get(place), self.stills.get(place)) {
            (Some(flowing), _) => flowing.check_tolerance(),
            (None, Some(still)) => still.check_tolerance(),
            (None, None) => Ok(()),
        }
    }

    fn temperature_field(&self, place: usize) -> Option<Result<TemperatureField>> {
        match self.flows.get(place) {
            Some(flowing) => Some(flowing.field()),
            None => Some(self.stills.get(place)?.field(self.walls[place].delta_t)),
        }
    }
}

/// The steps. Each leaves `len` at the number of cases that have passed it.
impl DropCases {
    fn read_walls(&mut self, shared: &SharedDrop, rows: Rows) -> Outcome<()> {
        let flags = [&T_WALL, &DELTA_T];
        let outcome = rows.read(&flags, &mut self.walls, |inputs| {
            Wall::cold(inputs, flags, &shared.fluid)?.refuse_celsius(inputs)
        });
        self.len = self.walls.len();
        outcome
    }

    fn read_sizes(&mut self, rows: Rows) -> Outcome<()> {
        let (flags, is_built_in) = (SIZES.map(|(flag, _)| flag), self.degrees.is_some());
        let outcome = rows.take(self.len).read(
            &flags,
            &mut self.sizes,
            #[inline(always)]
            |inputs| Ok(if is_built_in { Some(size(inputs)?) } else { None }),
        );
        self.len = self.sizes.len();
        outcome
    }

    fn grow(&mut self, shared: &SharedDrop, rows: Rows) -> Outcome<()> {
        self.initial_diameters.clear();
        if !rows.may_have(&GROW_FOR) {
            return Ok(());
        }

        let rows = rows.take(std::mem::take(&mut self.len));
        for ((inputs, size), wall) in rows.iter().zip(&mut self.sizes).zip(&self.walls) {
            let mut initial_diameter = None;
            if let Some(time) = inputs.number(&GROW_FOR) {
                let start = start_of_growth(*size, inputs)?;
                initial_diameter = Some(2.0 * shared.model.shape(*size)?.geometry().half_width);
                *size = Some(shared.model.grow(start, wall.delta_t, time)?);
            }
            self.initial_diameters.push(initial_diameter);
            self.len += 1;
        }
        Ok(())
    }

    fn solve_drops(&mut self, shared: &SharedDrop) -> Outcome<()> {
        let sizes = &self.sizes[..std::mem::take(&mut self.len)];
        if shared.needs_solve {
            let outcome = shared.model.attempt_each(sizes, &mut self.stills);
            self.len = self.stills.len();
            return Ok(outcome?);
        }

        self.shapes.clear();
        for &size in sizes {
            self.shapes.push(shared.model.shape(size)?);
            self.len += 1;
        }
        Ok(())
    }

    fn solve_flows(&mut self) -> Outcome<()> {
        self.flows.clear();
        let Some(accuracy) = self.flow_accuracy.filter(|_| !self.stills.is_empty()) else {
            return Ok(());
        };

        self.len = 0;
        for (still, wall) in self.stills.iter().zip(&self.walls) {
            still.shape().warnings(wall.delta_t).map_err(blame_wall)?;
            self.flows.push(still.attempt_flow(wall.delta_t, &accuracy)?);
            self.len += 1;
        }
        Ok(())
    }

    fn find_rates_and_warnings(&mut self, shared: &SharedDrop) -> Outcome<()> {
        self.rates.clear();
        self.warnings.clear();
        let outcome = self.check_at_walls(shared.needs_rates).map_err(blame_wall);
        self.len = self.warnings.len();

        // Rose's warning concerns only its own field, and comes with the rates.
        let has_rates = !self.rates.is_empty();
        if has_rates && !shared.needs_rose {
            for warnings in &mut self.warnings {
                warnings.retain(|warning| warning.kind() != "rose-range");
            }
        } else if shared.needs_rose && !has_rates {
            for place in 0..self.len {
                let rose = self.shape(place).rose(self.walls[place].delta_t);
                self.warnings[place].extend(rose.and_then(|rose| rose.warning));
            }
        }

        if !shared.unused_flags.is_empty() {
            for warnings in &mut self.warnings {
                warnings.extend_from_slice(&shared.unused_flags);
            }
        }
        outcome
    }

    fn check_at_walls(&mut self, needs_rates: bool) -> Result<()> {
        let walls = &self.walls[..self.len];
        if self.stills.is_empty() {
            for (shape, wall) in self.shapes.iter().zip(walls) {
                self.warnings.push(shape.warnings(wall.delta_t)?);
            }
        } else if needs_rates || !self.flows.is_empty() {
            for (place, (still, wall)) in self.stills.iter().zip(walls).enumerate() {
                let mut rates = match self.flows.get(place) {
                    Some(flowing) => flowing.rates()?,
                    None => still.rates(wall.delta_t)?,
                };
                self.warnings.push(std::mem::take(&mut rates.warnings));
                self.rates.push(rates);
            }
        } else {
            self.warnings.resize_with(walls.len(), Vec::new);
            for (place, (still, wall)) in self.stills.iter().zip(walls).enumerate() {
                match still.warnings(wall.delta_t) {
                    // Most drops have none, and a list that was only just made is slow to copy.
                    Ok(warnings) if warnings.is_empty() => {}
                    Ok(warnings) => self.warnings[place] = warnings,
                    Err(error) => {
                        self.warnings.truncate(place);
                        return Err(error);
                    }
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn shape(&self, place: usize) -> &DropletShape {
        match self.stills.get(place) {
            Some(still) => still.shape(),
            None => &self.shapes[place],
        }
    }
}

fn blame_wall(error: Error) -> Fault {
    Parameter::Wall.blame(error).into()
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

impl<'a> DropCase<'a> {
    #[inline(always)]
    pub fn shape(self) -> &'a DropletShape {
        self.cases.shape(self.place)
    }

    #[inline(always)]
    pub fn wall(self) -> &'a Wall {
        &self.cases.walls[self.place]
    }

    pub fn degrees(self) -> f64 {
        self.cases.degrees.unwrap_or_else(|| self.shape().geometry().angle.to_degrees())
    }

    pub fn initial_diameter(self) -> Option<f64> {
        *self.cases.initial_diameters.get(self.place)?
    }

    #[inline(always)]
    pub fn rate<T: Into<Value>>(self, get: impl Fn(&DropletRates) -> T) -> Value {
        self.cases.rates.get(self.place).map(get).into()
    }

    /// A field that a solved drop has without its rates.
    #[inline(always)]
    pub fn quick<T: Into<Value>>(
        self,
        of_rates: impl Fn(&DropletRates) -> T,
        of_still: impl Fn(&SolvedDroplet) -> T,
    ) -> Value {
        match self.cases.rates.get(self.place) {
            Some(rates) => of_rates(rates).into(),
            None => self.cases.stills.get(self.place).map(of_still).into(),
        }
    }

    #[inline(always)]
    pub fn closed_form<T: Into<Value>>(
        self,
        of_rates: impl Fn(&DropletRates) -> T,
        of_shape: impl Fn(&DropletShape, f64) -> T,
    ) -> Value {
        match self.cases.rates.get(self.place) {
            Some(rates) => of_rates(rates).into(),
            None => of_shape(self.shape(), self.wall().delta_t).into(),
        }
    }

    #[inline(always)]
    pub fn flow(self, get: impl Fn(&FlowingDroplet) -> f64) -> Value {
        self.cases.flows.get(self.place).map(get).into()
    }

    pub fn chart(self, span: Span) -> Option<Vec<Chart>> {
        let (cases, delta_t) = (self.cases, self.wall().delta_t);
        let still = cases.stills.get(self.place).filter(|_| matches!(span, Span::OneCase))?;
        let rates = cases.rates.get(self.place);
        let heat_rate = rates.map_or(still.heat_rate(delta_t), |rates| rates.heat_rate);
        Some(vec![drop_chart(still, cases.flow_accuracy.as_ref(), [delta_t, heat_rate])])
    }
}
