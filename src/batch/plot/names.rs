//! What a plot calls its columns and its curves, and in which units it shows them.

use super::sample::Plotter;
use crate::cases::{SweptAxis, Values, dimension_of_field};
use crate::commands::MEASURED;
use crate::commands::flag::{Entry, EntryForm, Flag, Kind, Setting, unit_for};
use crate::output::chart::Axis;
use crate::output::label::Label;
use crate::output::layout::{Column, Source};
use crate::output::record::Value;
use crate::output::unit::TypedUnit;
use crate::quantity::units::{Conversion, Dimension};

const DIGITS: usize = 6;

pub(super) fn typed_unit(dimension: Dimension, unit: Conversion) -> Option<TypedUnit> {
    Some(TypedUnit { symbol: dimension.symbol_of(unit)?, size: unit.size(), offset: unit.offset })
}

pub(super) fn title_of(flag: &Flag) -> Label {
    if flag.title.is_empty() {
        Label::literal(&flag.name.replace('-', " "))
    } else {
        flag.title.into()
    }
}

impl Plotter<'_> {
    /// The place of the flag that a column repeats.
    fn flag_of(&self, column: &Column) -> Option<usize> {
        self.fields.echoes.iter().position(|&field| column.source == Source::Field(field))
    }

    fn typed_unit(&self, index: usize) -> Option<TypedUnit> {
        typed_unit(self.plan.flags()[index].dimension()?, self.plan.units[index])
    }

    /// What a column of results measures. Measurements are of the kind of their result.
    pub(super) fn dimension(&self, column: &Column) -> Option<Dimension> {
        match &self.plan.comparison {
            Some(comparison) if column.name == MEASURED => Some(comparison.field.dimension),
            _ => dimension_of_field(&column.name, column.unit),
        }
    }

    pub(super) fn name(&self, column: &Column) -> Label {
        let is_ours = matches!(column.source, Source::Field(field) if field >= self.fields.labels);
        match self.flag_of(column) {
            Some(index) => title_of(self.plan.flags()[index]),
            // A part's label may hold the name of an edge.
            None if is_ours && column.path.is_empty() => column.label.as_str().into(),
            None => match self.unit_under_header(column) {
                Some(unit) => Label::literal(&format!("{} [{unit}]", column.label)),
                None => Label::literal(&column.label),
            },
        }
    }

    /// The unit that stands under the header of a column of the user's table.
    pub(super) fn unit_under_header(&self, column: &Column) -> Option<&str> {
        let Source::Field(field) = column.source else { return None };
        let label =
            field.checked_sub(self.plan.labels.len()).filter(|_| self.fields.is_label(column))?;
        self.plan.table.as_ref()?.unit_under_label(label)
    }

    /// A column's name, with its formula if it needs one.
    pub(super) fn explained(&self, column: &Column) -> Label {
        match self.fields.layout.legend.iter().find(|entry| entry.0 == column.label) {
            Some((_, formula)) => self.name(column).and(": ").and(*formula),
            None => self.name(column),
        }
    }

    /// A temperature that was not typed takes the scale of one that was.
    pub(super) fn axis(&self, column: &Column) -> Axis {
        let mut typed = self.flag_of(column).and_then(|index| self.typed_unit(index));
        if typed.is_none() && self.dimension(column) == Some(Dimension::Temperature) {
            let flags = self.plan.flags();
            let given = (0..flags.len())
                .filter(|&place| flags[place].dimension() == Some(Dimension::Temperature));
            let is_varied_in_kelvin =
                self.flag_of(column).is_some_and(|index| self.plan.varies(index));
            typed = given.filter(|_| !is_varied_in_kelvin).find_map(|index| self.typed_unit(index));
        }
        Axis { typed, ..Axis::linear(self.name(column), column.unit) }
    }

    /// The flag's title, with the name of its entry if one is swept.
    pub(super) fn swept_name(&self, axis: &SweptAxis) -> Label {
        let title = title_of(self.plan.flags()[axis.index]);
        let (Values::InEntry(place, _), Some(Setting::Entries(entries))) =
            (&axis.values, self.plan.base.row(0).at(axis.index))
        else {
            return title;
        };
        match &entries[*place].name {
            Some(name) => title.and(" of ").and(Label::literal(name)),
            None => title,
        }
    }

    /// A swept flag's value at one step, without its name.
    pub(super) fn setting(&self, axis: &SweptAxis, step: u64) -> Label {
        let setting = match &axis.values {
            Values::Numbers(sweep) | Values::InEntry(_, sweep) => {
                &Setting::Number(sweep.value(step))
            }
            Values::Settings(settings) => &settings[step as usize],
        };
        self.setting_in_words(axis.index, setting)
    }

    /// A value of the flag at a place, in the unit that the user wrote.
    pub(super) fn setting_in_words(&self, index: usize, setting: &Setting) -> Label {
        let flag = self.plan.flags()[index];
        let number = |value: f64| match self.typed_unit(index) {
            Some(unit) => unit.show(value, DIGITS),
            None => flag.unit().show(value, DIGITS),
        };
        Label::literal(&match (setting, flag.kind, flag.echo(setting)) {
            (&Setting::Number(value), ..) => number(value),
            (Setting::Entries(entries), Kind::Entries(form), _) => in_words(flag, form, entries),
            (.., Value::Text(text)) => text.into_owned(),
            _ => String::new(),
        })
    }

    /// What sets a case's curve apart from the others.
    pub(super) fn distinction(&self, case: u64) -> Vec<Label> {
        let mut parts = Vec::new();
        if self.x.is_none() {
            return parts;
        }

        for (place, axis) in self.plan.axes.iter().enumerate() {
            if Some(place) == self.along {
                continue;
            }
            let flag = self.plan.flags()[axis.index];
            let setting = self.setting(axis, self.plan.step(place, case));
            let speaks_for_itself =
                flag.is_fluid() || matches!(flag.name, "layer" | "geometry" | "shape");
            parts.push(match axis.sweep() {
                _ if speaks_for_itself => setting,
                Some(_) => self.swept_name(axis).and(" = ").and(setting),
                None => self.swept_name(axis).and(" ").and(setting),
            });
        }
        if self.plan.table.is_some() && self.along.is_some() {
            parts.push(Label::literal(&format!("row {}", case / self.plan.combinations + 1)));
        }
        parts
    }
}

fn in_words(flag: &Flag, form: EntryForm, entries: &[Entry]) -> String {
    let (if_none, within, between) = match flag.name {
        "layer" => ("isothermal wall", " of ", " on "),
        _ => ("none", ", ", "; "),
    };

    let mut texts = Vec::new();
    for entry in entries.iter().filter(|entry| !entry.values.is_empty()) {
        let values = entry.values.iter().zip(form.parts);
        let values: Vec<String> =
            values.map(|(&value, part)| unit_for(part.0).show(value, DIGITS)).collect();
        let name = entry.name.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
        texts.push(name + &values.join(within));
    }
    if texts.is_empty() { if_none.into() } else { texts.join(between) }
}
