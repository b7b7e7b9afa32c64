//! What a fit finds: a flag's number, or one number within an entry of a flag that repeats.

use crate::cases::run_option::PlanTexts;
use crate::cases::values::FlagValues;
use crate::cases::vocabulary::meant_flag;
use crate::commands::flag::{Domain, Entry, EntryForm, Flag, Kind, Naming, Setting, unit_for};
use crate::commands::{Block, Detail, Inputs, Spec};
use crate::dialect::Dialect;
use crate::error::require;
use crate::output::unit::Unit;
use crate::quantity::units::Dimension;
use crate::{Error, Result, Unknown};

/// The greatest share of a whole that a fit tries.
const NEARLY_ALL: f64 = 1.0 - 1e-9;

/// One name of `--fit`, which is `FLAG[.ENTRY][.PART]`.
pub(in crate::cases) struct FittedName {
    /// The flag's place among the command's.
    pub index: usize,
    /// What follows the flag's name and its dot.
    rest: String,
}

pub(crate) struct FitTarget {
    /// Its name in the results, as the command line spells it.
    pub name: String,
    /// Its name in messages.
    pub spelling: String,
    /// The flag's place among the command's.
    pub index: usize,
    /// The places of the entry and of its part, for a flag that repeats.
    within: Option<[usize; 2]>,
    pub dimension: Dimension,
    domain: Domain,
}

impl FittedName {
    pub fn parse_all(texts: &PlanTexts, spec: &Spec, dialect: Dialect) -> Result<Vec<Self>> {
        require!(
            texts.fit_by.is_none() || !texts.fit.is_empty(),
            "{}",
            dialect.spell("{fit-by} needs {fit}, the flags to find")
        );
        require!(
            texts.fit.is_empty() || spec.detail != Detail::Patch,
            "{}",
            dialect.spell("{fit}: a simulation's results are statistical, so a fit would follow their noise; fit `surface`, and simulate with its values")
        );

        let mut names = Vec::new();
        for text in texts.fit.iter().flat_map(|list| list.split(',')) {
            let text = text.trim().trim_start_matches('-');
            let (name, rest) = text.split_once('.').unwrap_or((text, ""));
            let index = meant_flag(name, spec.flags).and_then(|flag| flag.place_in(spec.flags));
            let index = index.ok_or_else(|| no_such_flag(name, spec.flags, dialect))?;
            names.push(Self { index, rest: rest.into() });
        }
        Ok(names)
    }

    /// An entry of one number need not be typed. It is added as 0, for which a start is guessed.
    pub fn add_missing_entry(&self, flags: &[&Flag], typed: &mut Vec<FlagValues>) {
        let Kind::Entries(form @ EntryForm { parts: [_], .. }) = flags[self.index].kind else {
            return;
        };
        let name = Some(self.rest.clone()).filter(|name| !name.is_empty());
        if name.is_none() && form.name != Naming::Optional {
            return;
        }

        let entry = Entry { name, values: vec![0.0], is_bare: false };
        match typed.iter_mut().find(|values| values.index == self.index) {
            None => typed.push(FlagValues::single(self.index, Setting::Entries([entry].into()))),
            Some(FlagValues { setting: Setting::Entries(entries), .. })
                if entry.name.is_some() && entries.iter().all(|typed| typed.name != entry.name) =>
            {
                *entries = [&entries[..], &[entry]].concat().into();
            }
            Some(_) => {}
        }
    }
}

fn can_be_fitted(flag: &Flag) -> bool {
    let is_whole = matches!(flag.kind, Kind::Quantity(_, Domain::Whole(..)));
    flag.repeats() || flag.takes_number() && !is_whole
}

fn no_such_flag(name: &str, flags: &[&Flag], dialect: Dialect) -> Error {
    let names = flags.iter().filter(|flag| can_be_fitted(flag));
    let names: Vec<String> =
        names.map(|flag| dialect.flag(flag.name).trim_start_matches('-').into()).collect();
    Error::Input(format!(
        "{}: `{name}` is none of the flags {}",
        dialect.flag("fit"),
        names.join(", ")
    ))
}

impl FitTarget {
    /// `base` has the flags that all cases share.
    pub(in crate::cases) fn new(fitted: &FittedName, base: &Block) -> Result<Self> {
        let (FittedName { index, rest }, dialect) = (fitted, base.dialect);
        let (flag, option) = (base.flags[*index], dialect.flag("fit"));
        let (mut name, mut spelling) = (flag.name.to_owned(), dialect.flag(flag.name));
        if !rest.is_empty() {
            name = format!("{name}.{rest}");
            spelling = format!("{}.{rest}", spelling.trim_start_matches('-'));
        }
        require!(
            can_be_fitted(flag),
            "{option}: {spelling} does not take any number within a range, so sweep it instead"
        );
        require!(
            rest.is_empty() || flag.repeats(),
            "{option}: {} is one number, and has no part `{rest}`",
            dialect.flag(flag.name)
        );

        let (within, (dimension, domain)) = match flag.kind {
            Kind::Entries(form) => {
                let places = places_within(rest, flag, form, base.row(0).entries(flag)).map_err(
                    |reason| Error::Input(format!("{option}: {}", flag.prefixed(dialect, &reason))),
                )?;
                (Some(places), form.parts[places[1]])
            }
            Kind::Quantity(dimension, domain) => (None, (dimension, domain)),
            _ => (None, (Dimension::Length, Domain::Positive)),
        };
        Ok(Self { name, spelling, index: *index, within, dimension, domain })
    }

    pub(in crate::cases) fn is_same_as(&self, other: &Self) -> bool {
        (self.index, self.within) == (other.index, other.within)
    }

    /// Whether it is the whole of its flag, or else within the entry at a place.
    pub(in crate::cases) fn covers_entry(&self, entry: usize) -> bool {
        self.within.is_none_or(|places| places[0] == entry)
    }

    pub fn unit(&self) -> Unit {
        unit_for(self.dimension)
    }

    /// Its value in a case, be that given or the default.
    pub fn value_in(&self, inputs: Inputs) -> Option<f64> {
        match (inputs.at(self.index)?, self.within) {
            (Setting::Number(number), _) => Some(number),
            (Setting::Entries(entries), Some([entry, part])) => Some(entries[entry].values[part]),
            _ => None,
        }
    }

    pub fn set(&self, block: &mut Block, row: usize, value: f64) {
        let setting = match (block.row(row).at(self.index), self.within) {
            (Some(Setting::Entries(entries)), Some([entry, part])) => {
                let mut entries = entries.to_vec();
                entries[entry].values[part] = value;
                entries[entry].is_bare = false;
                Setting::Entries(entries.into())
            }
            _ => Setting::Number(value),
        };
        block.set(row, self.index, setting);
    }

    /// It keeps to the range of its flag.
    pub fn unknown(&self, start: f64) -> Unknown {
        let within = |least: f64, greatest: f64| {
            Unknown::new(&self.spelling, start.clamp(least, greatest)).within(least, greatest)
        };
        match self.domain {
            Domain::Positive => Unknown::positive(&self.spelling, start),
            Domain::NotNegative => within(0.0, f64::INFINITY),
            Domain::Between(least, greatest) => within(least, greatest),
            Domain::Share => within(0.0, NEARLY_ALL),
            Domain::Any | Domain::Whole(..) => Unknown::new(&self.spelling, start),
        }
    }
}

/// Finds `[ENTRY][.PART]`. An entry goes by its name, or else by its number from 1.
fn places_within(
    text: &str,
    flag: &Flag,
    form: EntryForm,
    entries: &[Entry],
) -> std::result::Result<[usize; 2], String> {
    let labels: Vec<String> = form.labels().map(str::to_lowercase).collect();
    let mut choices: Vec<(String, [usize; 2])> = Vec::new();
    for (place, entry) in entries.iter().enumerate().filter(|(_, entry)| !entry.values.is_empty()) {
        let is_only = entries.len() == 1 || form.name == Naming::Optional && entry.name.is_none();
        let in_full = entry.name.clone().unwrap_or((place + 1).to_string());
        for of_entry in is_only.then(String::new).into_iter().chain([in_full]) {
            for (part, label) in labels.iter().enumerate() {
                let of_part = if labels.len() == 1 { "" } else { label };
                let dot = if of_entry.is_empty() || of_part.is_empty() { "" } else { "." };
                choices.push((format!("{of_entry}{dot}{of_part}"), [place, part]));
            }
        }
    }

    let exact = choices.iter().find(|choice| choice.0 == text);
    if let Some(choice) =
        exact.or(choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(text)))
    {
        return Ok(choice.1);
    }
    if choices.is_empty() {
        return Err(format!("give it as {}, with the values to start from", form.syntax));
    }
    let in_full = choices.iter().filter(|choice| !choice.0.is_empty());
    let names: Vec<String> = in_full.map(|choice| format!("{}.{}", flag.name, choice.0)).collect();
    Err(format!("name one of its numbers: {}", names.join(", ")))
}
