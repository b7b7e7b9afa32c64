//! The commands' flags and fields, from which Python makes its functions, their help and their stubs.

use super::inputs::command_named;
use crate::cases::meant_flag;
use crate::commands::flag::{Flag, Kind, Naming};
use crate::commands::{COMMANDS, Detail, Heading, Holds, LAW_FLAGS};
use crate::dialect::Dialect;
use crate::output::layout::Shown;
use crate::quantity::units::Dimension;
use pyo3::prelude::*;
use serde_json::{Value, json};

/// The unit of a bare number, as pint reads it.
fn unit_of(dimension: Dimension) -> &'static str {
    use Dimension::*;
    match dimension {
        Number => "",
        Length => "m",
        Area => "m**2",
        Volume => "m**3",
        Angle => "degree",
        Temperature => "K",
        TemperatureDifference => "delta_degC",
        Pressure => "Pa",
        Conductivity => "W/m/K",
        Coefficient => "W/m**2/K",
        Resistance => "m**2*K/W",
        Flux => "W/m**2",
        PowerDensity => "W/m**3",
        Acceleration => "m/s**2",
        AreaDensity => "1/m**2",
        Diffusivity => "m**2/s",
        other => other.si_symbol(),
    }
}

fn flag(flag: &Flag) -> Value {
    let (kind, units, choices) = match flag.kind {
        Kind::Quantity(dimension, _) => ("number", vec![unit_of(dimension)], vec![flag.word]),
        Kind::LengthUnit => ("number", vec!["m"], Vec::new()),
        Kind::Choice(choices) => ("choice", Vec::new(), choices.to_vec()),
        Kind::Path | Kind::Frame => ("path", Vec::new(), Vec::new()),
        Kind::Entries(form) => {
            ("entries", form.parts.iter().map(|part| unit_of(part.0)).collect(), Vec::new())
        }
    };
    let form = if let Kind::Entries(form) = flag.kind { Some(form) } else { None };
    json!({
        "keyword": flag.spelling(Dialect::Python),
        "field": flag.field,
        "kind": kind,
        "help": Dialect::Python.spell(flag.help),
        "default": flag.default,
        "positional": flag.positional,
        "units": units,
        "choices": choices.into_iter().filter(|choice| !choice.is_empty()).collect::<Vec<_>>(),
        "syntax": form.map_or("", |form| form.syntax),
        "named": form.is_some_and(|form| form.name != Naming::None),
        "in_law": flag.is_among(&LAW_FLAGS),
    })
}

fn field(heading: &Heading) -> Value {
    json!({
        "name": heading.name,
        "label": heading.label,
        "holds": match heading.holds {
            Holds::Number => "number",
            Holds::Text => "text",
            Holds::List => "list",
            Holds::ByName => "dict",
        },
        "shown": match heading.shown {
            Shown::Never => "never",
            Shown::Always | Shown::Last | Shown::Leading => "always",
            Shown::Alone | Shown::Above => "alone",
        },
    })
}

/// Describes every command, as JSON.
#[pyfunction]
pub(super) fn describe() -> String {
    let commands = COMMANDS.map(|command| {
        let spec = command.spec();
        json!({
            "name": spec.name,
            "about": spec.about,
            "has_field": spec.detail == Detail::Temperature,
            "has_patch": spec.detail == Detail::Patch,
            "flags": spec.flags.iter().map(|entry| flag(entry)).collect::<Vec<_>>(),
            "fields": command.headings().iter().map(field).collect::<Vec<_>>(),
        })
    });
    json!(commands).to_string()
}

/// The flag that another name stands for.
#[pyfunction]
pub(super) fn meant_keyword(command: &str, typed: &str) -> PyResult<Option<String>> {
    let flag = meant_flag(typed, command_named(command)?.spec().flags);
    Ok(flag.map(|flag| flag.spelling(Dialect::Python)))
}

/// Whether a text is a unit that tables may have.
#[pyfunction]
pub(super) fn is_unit(text: &str) -> bool {
    Dimension::of(text).is_some()
}

/// A field's value as the table for people has it.
#[pyfunction]
pub(super) fn show(command: &str, field: &str, value: f64) -> PyResult<String> {
    let command = command_named(command)?;
    let of_heading =
        command.headings().iter().find(|heading| heading.name == field).map(|heading| heading.unit);
    let of_flag =
        || command.spec().flags.iter().find(|flag| flag.field == field).map(|flag| flag.unit());
    Ok(of_heading.or_else(of_flag).unwrap_or(crate::output::unit::Unit::NONE).show(value, 6))
}
