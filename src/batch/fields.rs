//! All the fields of a run: the user's labels, then the command's fields, then every flag that no
//! field repeats, then any measurements and fit, and last the names of the flags that were given.

use super::first_fields::released;
use super::measured_fields;
use crate::cases::{Plan, Table, Values};
use crate::commands::flag::Flag;
use crate::commands::{GIVEN_FLAGS, Heading, Holds, INITIAL_DIAMETER, MEASURED, is_size};
use crate::output::layout::{BOUND_OR_ESTIMATE, Column, ESTIMATE, Layout, Shown, Source};
use crate::output::record::Value;
use crate::output::unit::Unit;
use std::collections::HashSet;

pub(super) struct Fields {
    /// The layout that shows every field.
    pub layout: Layout,
    /// The key of each field, in the order of the fields.
    keys: Vec<Column>,
    /// How many fields are labels, and how many of those after them the command computes.
    pub labels: usize,
    pub computed: usize,
    /// What each field holds.
    pub holds: Vec<Holds>,
    /// For each flag, the place of the field that repeats it.
    pub echoes: Vec<usize>,
    /// The place of the command's main result.
    pub main: Option<usize>,
    /// The places of the result that was measured, and of the measurements.
    pub compared: Option<[usize; 2]>,
}

impl Fields {
    pub fn new(plan: &Plan) -> Self {
        let (headings, places) = headings(plan);
        let mut keys = label_columns(plan);
        let labels = keys.len();
        let main_name = plan.command.spec().plotted.1[0];
        let main = headings.iter().position(|heading| heading.name == main_name);
        let measured = headings.iter().position(|heading| heading.name == MEASURED);
        let compared = plan.comparison.as_ref().zip(measured);
        let compared =
            compared.map(|(comparison, place)| [labels + comparison.field.heading, labels + place]);
        let of_fit = measured_fields::parts(plan);

        let mut columns = keys.clone();
        let holds = std::iter::repeat_n(Holds::Text, labels);
        let all_holds = holds.chain(headings.iter().map(|heading| heading.holds)).collect();
        for Heading { name, label, unit, shown, holds } in headings {
            let source = Source::Field(keys.len());
            let mut key =
                Column { label: label.into(), unit, shown, ..Column::plain(name, source) };
            while keys[..labels].iter().any(|label| label.name == key.name) {
                key.name.insert_str(0, "result_");
            }
            if let Some(index) = places.iter().position(|&place| labels + place == keys.len()) {
                key.longest = longest_text(plan, index);
            }
            for part in plan.parts.iter().chain(&of_fit).filter(|part| part.field == name) {
                let (path, label) = (part.path.clone(), part.label.clone());
                let name = format!("{name}.{path}");
                columns.push(Column {
                    name,
                    source,
                    path,
                    label,
                    unit: part.unit,
                    shown: part.shown,
                    longest: 0,
                });
            }
            if matches!(holds, Holds::Number | Holds::Text) {
                columns.push(key.clone());
            }
            keys.push(key);
        }

        if let Some([_, measured]) = compared {
            measured_fields::bring_forward(&mut columns, plan, [labels, measured]);
        }

        // The first release's columns keep their places, and later ones follow them.
        let ([first, _], whole) = (released(plan), keys.clone());
        let place = |column: &Column| match column.source {
            Source::Field(field) if field >= labels => {
                first.iter().position(|name| *name == whole[field].name).unwrap_or(usize::MAX)
            }
            _ => 0,
        };
        keys.sort_by_key(place);
        columns.sort_by_key(place);

        let layout = Layout {
            title: format!("dropwise {}", plan.command.spec().name),
            shared_inputs: shared_inputs(plan),
            legend: plan.command.spec().legend,
            error_kinds: whole[labels..].iter().find(|key| key.name == "error_kind").cloned(),
            single_case: plan.total == 1,
            keeps_results: compared.is_some(),
            ..Layout::around(keys, columns)
        };
        let echoes = places.into_iter().map(|place| labels + place).collect();
        let computed = plan.command.headings().len();
        let main = main.map(|place| labels + place);
        Self { layout, keys: whole, labels, computed, holds: all_holds, echoes, main, compared }
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    pub fn key(&self, field: usize) -> &Column {
        &self.keys[field]
    }

    pub fn name(&self, field: usize) -> &str {
        &self.key(field).name
    }

    pub fn is_label(&self, column: &Column) -> bool {
        matches!(column.source, Source::Field(field) if field < self.labels)
    }

    pub fn is_computed(&self, field: usize) -> bool {
        (self.labels..self.labels + self.computed).contains(&field)
    }
}

/// The command's headings and then those of its other flags, and each flag's place among them.
fn headings(plan: &Plan) -> (Vec<Heading>, Vec<usize>) {
    let (mut headings, mut places) = (plan.command.headings(), Vec::new());
    let mut mesh_varies = false;
    for (index, flag) in plan.flags().iter().enumerate() {
        let found = headings.iter().position(|heading| heading.name == flag.field);
        let place = found.unwrap_or(headings.len());
        if found.is_none() {
            let (name, label, unit) = (flag.field, flag.name, flag.unit());
            let holds = if flag.takes_number() { Holds::Number } else { Holds::Text };
            headings.push(Heading { name, label, unit, shown: Shown::Never, holds });
        }
        if plan.varies(index) && !plan.is_fitted(index) {
            // A grown drop's size is a result, and its start has a field of its own.
            let is_start = is_size(flag) && is_set(plan, "grow-for");
            let start = headings.iter().position(|heading| heading.name == INITIAL_DIAMETER);
            headings[start.filter(|_| is_start).unwrap_or(place)].shown = Shown::Leading;
            mesh_varies |= plan.total > 1 && matches!(flag.name, "mesh" | "mesh-unit" | "axis");
        }
        if is_set(plan, flag.name) {
            reveal(&mut headings, flag, plan);
        }
        let is_on = plan.varies(index) || plan.base.row(0).choice(flag) == Some("on");
        if flag.name == "inner-flow" && is_on {
            let label = if plan.varies(index) { BOUND_OR_ESTIMATE } else { ESTIMATE };
            let errors = headings.iter_mut().filter(|heading| heading.name == "relative_error");
            errors.for_each(|heading| heading.label = label);
        }
        places.push(place);
    }

    // A note from the first case holds for all only if they share their mesh.
    for heading in &mut headings {
        if mesh_varies && heading.shown == Shown::Above {
            heading.shown = Shown::Never;
        }
    }
    headings.extend(measured_fields::headings(plan));
    let (name, unit) = (GIVEN_FLAGS, Unit::NONE);
    headings.push(Heading { name, label: name, unit, shown: Shown::Never, holds: Holds::Text });
    (headings, places)
}

/// Whether some case may have the flag of this name.
fn is_set(plan: &Plan, name: &str) -> bool {
    let Some(index) = plan.flags().iter().position(|flag| flag.name == name) else { return false };
    plan.varies(index) || plan.base.row(0).is_given(plan.flags()[index])
}

/// Shows the fields that a flag makes worth seeing. With gas or growth, the usual ones make room.
fn reveal(headings: &mut [Heading], flag: &Flag, plan: &Plan) {
    let main = plan.command.spec().plotted.1[0];
    let needs_room = flag.is_gas() || flag.name == "grow-for";
    for heading in headings.iter_mut().filter(|heading| heading.shown != Shown::Leading) {
        heading.shown = match heading.name {
            "coolant_share" if !is_set(plan, "t-coolant") => heading.shown,
            name if flag.revealed.split(' ').any(|revealed| revealed == name) => Shown::Always,
            // Rose's fit has no value under gas, and Kim & Kim's says less than the film's.
            "h_rose_W_m2K" | "h_kim_kim_W_m2K" if flag.is_gas() => Shown::Alone,
            name if needs_room && heading.shown == Shown::Always && name != main => Shown::Last,
            _ => heading.shown,
        };
    }
}

/// The most letters that a flag's value has in any case. It is 0 for a flag of numbers.
fn longest_text(plan: &Plan, index: usize) -> usize {
    let flag = plan.flags()[index];
    let mut longest = plan.table.as_ref().and_then(|table| table.length_of(index)).unwrap_or(0);
    for axis in plan.axes.iter().filter(|axis| axis.index == index) {
        let Values::Settings(settings) = &axis.values else { continue };
        for setting in settings {
            if let Value::Text(text) = flag.echo(setting) {
                longest = longest.max(text.chars().count());
            }
        }
    }
    if flag.takes_number() { 0 } else { longest }
}

/// A label gives way only to a field of the first release, or to one that the user has asked for. So
/// it keeps the name that it had then.
fn label_columns(plan: &Plan) -> Vec<Column> {
    let [taken, _] = released(plan);
    let mut taken: HashSet<String> =
        taken.into_iter().chain(["case", "warnings", "error"]).map(String::from).collect();
    taken.extend(measured_fields::headings(plan).iter().map(|heading| heading.name.into()));
    let mut columns: Vec<Column> = Vec::new();
    let lengths =
        plan.labels.iter().map(|_| 0).chain(plan.table.iter().flat_map(Table::label_lengths));
    for (field, (label, longest)) in plan.label_names().zip(lengths).enumerate() {
        let mut name = label.to_owned();
        while !taken.insert(name.clone()) {
            name.insert_str(0, "input_");
        }

        let shown = if field < plan.labels.len() { Shown::Above } else { Shown::Leading };
        columns.push(Column {
            label: label.into(),
            shown,
            longest,
            ..Column::plain(&name, Source::Field(field))
        });
    }
    columns
}

/// The flags that every case has alike: those given, and the defaults that a reader would ask about.
fn shared_inputs(plan: &Plan) -> Vec<String> {
    let (flags, base) = (plan.flags(), plan.base.row(0));
    let is_shared = |index: usize| {
        (0..flags.len()).all(|other| {
            !plan.varies(other) || other != index && !flags[other].excludes(flags[index])
        })
    };
    let has_file = |name: &str| {
        flags.iter().enumerate().any(|(index, flag)| {
            flag.name == name
                && (plan.varies(index)
                    || base.at(index).is_some_and(|setting| flag.is_rigid(&setting)))
        })
    };
    let is_notable = |index: usize| match flags[index].name {
        _ if base.is_given(flags[index]) => true,
        "angle" => !has_file("mesh"),
        "wetting" => is_set(plan, "pillars"),
        "vapor-speed" => is_set(plan, "gas-fraction") || is_set(plan, "total-pressure"),
        "pressure" => plan.files.is_empty() || !has_file("fluid"),
        name => matches!(name, "fluid" | "interface" | "hysteresis" | "site-density" | "csf"),
    };
    let follows_advancing = is_set(plan, "advancing") && !is_set(plan, "angle");
    let show = |index: usize| {
        let text = match base.echo(index) {
            _ if flags[index].name == "angle" && follows_advancing => "as advancing".into(),
            Value::Text(text) => text.into_owned(),
            Value::Null if flags[index].takes_number() => {
                flags[index].unit().show(flags[index].stated_default()?.parse().ok()?, 6)
            }
            Value::Null => flags[index].stated_default()?.into(),
            number => flags[index].unit().show(number.number()?, 6),
        };
        Some(format!("{} {text}", flags[index].name))
    };
    let shown = (0..flags.len()).filter(|&index| is_shared(index) && is_notable(index));
    let fitted = plan.fit.iter().flat_map(|fit| &fit.targets);
    shown.filter_map(show).chain(fitted.map(|target| format!("{} fitted", target.name))).collect()
}
