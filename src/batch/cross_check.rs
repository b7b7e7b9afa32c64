//! Checks the cells that overdetermine a case against that case's results.

use super::fields::Fields;
use crate::Warning;
use crate::cases::{Plan, Row, SpareCell};
use crate::commands::flag::Flag;
use crate::commands::{Inputs, has_grown, is_size, takes_gas};
use crate::output::record::Cells;
use crate::quantity::units::Dimension;
use std::f64::consts::FRAC_PI_4;

/// What rounding and ordinary instruments explain: a share of a length or a pressure, and kelvins of
/// the vapour's and of the wall's temperature.
const SHARE: f64 = 0.03;
const SATURATION_KELVINS: f64 = 0.5;
const WALL_KELVINS: f64 = 0.15;
/// Three angles that are each rounded to a degree may disagree by this many.
const DEGREES: f64 = 1.5;
/// Results that are read back are the same to this share, even through a spreadsheet.
const SAME: f64 = 1e-6;

/// The flag whose field tells this one's value, and how that follows.
fn source_of(flag: &Flag) -> (&str, fn(f64) -> f64) {
    match flag.name {
        "base-diameter" => ("base-radius", |radius| 2.0 * radius),
        "projected-area" => ("diameter", |diameter| FRAC_PI_4 * diameter * diameter),
        name => (name, |value| value),
    }
}

/// The place of the field that tells the value of the flag at a place.
pub(super) fn field_to_check(plan: &Plan, fields: &Fields, flag: usize) -> usize {
    let (name, _) = source_of(plan.flags()[flag]);
    fields.echoes[plan.flags().iter().position(|other| other.name == name).unwrap_or(flag)]
}

/// A second size in a table is the drop's at the start, which a grown drop's results do not show.
pub(super) fn applies(plan: &Plan, inputs: Inputs, cell: &SpareCell) -> bool {
    cell.old_result.is_some() || !is_size(plan.flags()[cell.flag]) || !has_grown(inputs)
}

/// `row` is the case's place in `results`, with its row of the table.
pub(super) fn disagreement(
    plan: &Plan,
    fields: &Fields,
    results: &[Cells],
    row: (usize, &Row),
    cell: &SpareCell,
) -> Option<Warning> {
    let flag = plan.flags()[cell.flag];
    let result = results[field_to_check(plan, fields, cell.flag)].get(row.0, "").number()?;
    let actual = source_of(flag).1(result);
    let allowed = match flag.dimension()? {
        _ if cell.old_result.is_some() => SAME * actual.abs(),
        _ if flag.name == "t-sat" => SATURATION_KELVINS,
        Dimension::Temperature | Dimension::TemperatureDifference => WALL_KELVINS,
        Dimension::Angle => DEGREES,
        Dimension::Area => 2.0 * SHARE * actual,
        Dimension::Volume => 3.0 * SHARE * actual,
        _ => SHARE * actual,
    };
    if (cell.value - actual).abs() <= allowed {
        return None;
    }
    // Results go stale when an input is edited. If the main one has not, this cell was edited instead.
    if let Some(old) = cell.old_result {
        let new = results[fields.main?].get(row.0, "").number()?;
        if (new - old).abs() > SAME * old.abs() {
            return None;
        }
    }

    let gas_advice = gas_advice(plan, cell, actual);
    if cell.is_loose && gas_advice.is_none() {
        return None;
    }

    let [stated, used] = [cell.value, actual].map(|value| flag.unit().show(value, 5));
    let place = plan.table.as_ref()?.cell_place(row.1, cell.column);
    let [choose, leave] = [(cell.column + 1).to_string(), "none".into()]
        .map(|pick| plan.base.dialect.column(flag.name, &pick));
    let message = format!(
        "{place}: {stated} disagrees with the other inputs, by which the {} is {used}; read it instead with {choose}, or leave it out with {leave}{}",
        flag.name,
        gas_advice.unwrap_or_default()
    );
    Some(Warning::new("disagreement", message))
}

/// A rig's gauge reads vapour and gas together, and so more than its temperature's saturation pressure.
fn gas_advice(plan: &Plan, cell: &SpareCell, actual: f64) -> Option<String> {
    let (table, dialect) = (plan.table.as_ref()?, plan.base.dialect);
    let (pressures, temperatures) = match plan.flags()[cell.flag].name {
        "pressure" if cell.value > actual => (Some(cell.column), None),
        "t-sat" if cell.value < actual => (table.column_of("pressure"), Some(cell.column)),
        _ => return None,
    };
    if cell.old_result.is_some() || !takes_gas(plan.flags()) {
        return None;
    }

    let mut choices = Vec::new();
    for (flag, column) in [("total-pressure", pressures), ("t-sat", temperatures)] {
        choices.extend(column.map(|column| dialect.column(flag, &(column + 1).to_string())));
    }
    Some(format!(
        ". If the excess of pressure is gas, the pressure is the {}: give {}",
        dialect.flag("total-pressure"),
        choices.join(" ")
    ))
}
