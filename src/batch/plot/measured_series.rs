//! Sorts the plotted measurements into series, each of which one line of the model can stand for.

use super::sample::{MOST_CURVES, PlotPoint};
use crate::Result;
use crate::cases::{Plan, Table};
use crate::commands::Block;
use crate::output::record::Value;

/// Rows are told apart by their other inputs if that makes no more series than this.
const MOST_STATES: usize = 6;

/// A plotted case.
pub(super) struct Datum<'p> {
    pub point: &'p PlotPoint,
    pub settings: Block,
    /// The place of its fit, or without fits its combination of the sweeps.
    pub group: usize,
    /// Its values of the table's other flags.
    others: Vec<Value>,
}

pub(super) struct MeasuredSeries<'p> {
    /// The cases of each series. All of one series are in one group.
    pub series: Vec<Vec<Datum<'p>>>,
    /// The places of the flags that differ between the cases, but for the one that lines run along.
    pub other_inputs: Vec<usize>,
    /// Whether each series has one value of each of those.
    pub are_uniform: bool,
    /// How many series there were before the last ones were left out.
    pub count: usize,
}

impl<'p> MeasuredSeries<'p> {
    /// `points` are in the order of their cases, and `along` is the place of a flag.
    pub fn new(plan: &Plan, points: &'p [PlotPoint], along: Option<usize>) -> Result<Self> {
        let mut data = read_cases(plan, points)?;
        let mut other_inputs: Vec<usize> =
            plan.table.iter().flat_map(Table::flag_indices).collect();
        other_inputs.dedup();
        other_inputs.retain(|&index| {
            let value = |datum: &Datum| datum.settings.row(0).echo(index);
            Some(index) != along && data.iter().any(|datum| value(datum) != value(&data[0]))
        });
        for datum in &mut data {
            datum.others =
                other_inputs.iter().map(|&index| datum.settings.row(0).echo(index)).collect();
        }

        let is_same_state = |a: &Datum, b: &Datum| a.group == b.group && a.others == b.others;
        let by_state = grouped(&data, is_same_state);
        let by_group = grouped(&data, |a, b| a.group == b.group);
        let are_uniform = by_state.len() == by_group.len()
            || along.is_some() && by_state.len() <= MOST_STATES && by_state.len() < data.len();

        let places = if are_uniform { by_state } else { by_group };
        let mut data: Vec<Option<Datum>> = data.into_iter().map(Some).collect();
        let mut series = Vec::new();
        for of_series in places.iter().take(MOST_CURVES as usize) {
            series.push(of_series.iter().filter_map(|&place| data[place].take()).collect());
        }
        Ok(Self { series, other_inputs, are_uniform, count: places.len() })
    }
}

fn read_cases<'p>(plan: &Plan, points: &'p [PlotPoint]) -> Result<Vec<Datum<'p>>> {
    let mut data = Vec::new();
    let (Some(first), Some(last)) = (points.first(), points.last()) else { return Ok(data) };
    plan.for_each_case(first.case..last.case + 1, |case, block| {
        let found = points.binary_search_by_key(&case, |point| point.case);
        let point = found.ok().map(|place| &points[place]);
        if let Some(point) = point.filter(|_| block.unreadable.is_empty()) {
            let of_fit = plan.fit.as_ref().map(|fit| fit.group_of_case[case as usize]);
            let group = of_fit.unwrap_or((case % plan.combinations) as usize);
            data.push(Datum { point, settings: block.settings, group, others: Vec::new() });
        }
        Ok(())
    })?;
    Ok(data)
}

/// The places of the data that are alike, in the order of the first of each kind.
fn grouped(data: &[Datum], are_alike: impl Fn(&Datum, &Datum) -> bool) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (place, datum) in data.iter().enumerate() {
        match groups.iter_mut().find(|group| are_alike(&data[group[0]], datum)) {
            Some(group) => group.push(place),
            None => groups.push(vec![place]),
        }
    }
    groups
}

/// The case in the middle by its other inputs. A series' line is drawn for that.
pub(super) fn typical<'d, 'p>(series: &'d [Datum<'p>]) -> &'d Datum<'p> {
    let first_number = |datum: &Datum| datum.others.iter().find_map(Value::number).unwrap_or(0.0);
    let mut sorted: Vec<&Datum> = series.iter().collect();
    sorted.sort_by(|a, b| first_number(a).total_cmp(&first_number(b)));
    sorted[(sorted.len() - 1) / 2]
}
