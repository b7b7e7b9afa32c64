//! The result that measurements are set against.

use crate::Result;
use crate::cases::unknown_field::unknown_field;
use crate::cases::vocabulary::columns_called;
use crate::commands::{Command, Heading, Holds, Part};
use crate::dialect::Dialect;
use crate::error::require;
use crate::output::unit::Unit;
use crate::quantity::units::Dimension;

/// A field of numbers, or one number within a nested field.
pub(crate) struct MeasuredField {
    /// The name of its column.
    pub name: String,
    /// Its heading's place among the command's, and its path within that.
    pub heading: usize,
    pub path: String,
    pub label: String,
    pub unit: Unit,
    pub dimension: Dimension,
}

/// What a column of results measures. Only its name tells a temperature from a difference.
pub(crate) fn dimension_of_field(name: &str, unit: Unit) -> Option<Dimension> {
    let is_difference = ["delta_t", "delta-t", "error"].iter().any(|word| name.contains(word));
    match unit.si_symbol() {
        "" => Some(Dimension::Number),
        "K" if !is_difference => Some(Dimension::Temperature),
        symbol => Dimension::of(symbol),
    }
}

impl MeasuredField {
    /// `name` may lack the unit, as `h` does.
    pub(super) fn find(
        name: &str,
        command: &dyn Command,
        parts: &[Part],
        dialect: Dialect,
    ) -> Result<Self> {
        let mut all = Self::all(command, parts);
        if let [place] = columns_called(name, all.iter().map(|field| field.name.as_str()))[..] {
            return Ok(all.swap_remove(place));
        }

        let option = dialect.flag("measured");
        let is_text = |heading: &Heading| heading.name == name && heading.holds == Holds::Text;
        require!(
            !command.headings().iter().any(is_text),
            "{option}: `{name}` does not hold numbers"
        );
        require!(
            command.spec().flags.iter().all(|flag| flag.field != name || flag.repeats()),
            "{option}: `{name}` is only an input, and the model does not compute it"
        );
        let known: Vec<[&str; 2]> =
            all.iter().map(|field| [field.name.as_str(), &field.label]).collect();
        Err(unknown_field(&option, name, &known, known.len()))
    }

    fn all(command: &dyn Command, parts: &[Part]) -> Vec<Self> {
        let mut all = Vec::new();
        for (place, heading) in command.headings().iter().enumerate() {
            let mut add = |name: String, path: &str, label: &str, unit: Unit| {
                let dimension = dimension_of_field(&name, unit).unwrap_or(Dimension::Number);
                let (path, label) = (path.into(), label.into());
                all.push(Self { name, heading: place, path, label, unit, dimension });
            };
            if heading.holds == Holds::Number {
                add(heading.name.into(), "", heading.label, heading.unit);
            }
            for part in parts.iter().filter(|part| part.field == heading.name) {
                add(format!("{}.{}", part.field, part.path), &part.path, &part.label, part.unit);
            }
        }
        all
    }

    pub fn is_temperature(&self) -> bool {
        self.dimension == Dimension::Temperature
    }

    /// The dimension of a measurement's error.
    pub(super) fn dimension_of_error(&self) -> Dimension {
        if self.is_temperature() { Dimension::TemperatureDifference } else { self.dimension }
    }
}

#[test]
fn every_field_of_numbers_has_a_dimension() {
    for command in crate::commands::COMMANDS {
        for field in MeasuredField::all(command, &[]) {
            let dimension = dimension_of_field(&field.name, field.unit);
            let in_si = dimension.map(|dimension| dimension.unit(field.unit.si_symbol()));
            assert_eq!(in_si, Some(Ok(crate::quantity::units::SI)), "{}", field.name);
        }
    }
}
