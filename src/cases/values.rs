//! What the command line or a study gives for one flag: a setting, or several to sweep.

use super::arrays::Array;
use crate::SaturationCurve;
use crate::commands::Block;
use crate::commands::flag::{Domain, Entry, Flag, Kind, Setting};
use crate::quantity::parse::{Sweep, first_unit};
use crate::quantity::units::{Conversion, SI};
use std::path::Path;

/// A flag's value as text.
pub(crate) enum FlagText {
    /// Each text makes cases of its own.
    Alternatives(Vec<String>),
    /// All the texts hold together, in every case.
    Repeated(Vec<String>),
}

pub(crate) struct FlagValues {
    /// The flag's place among the command's.
    pub index: usize,
    /// The first value.
    pub setting: Setting,
    pub axes: Vec<SweptAxis>,
    /// A setting for each case, which replaces `setting` and `axes`.
    pub array: Option<Array>,
    /// The unit that it was written in.
    pub unit: Conversion,
}

/// One direction in which the cases differ.
pub(crate) struct SweptAxis {
    pub index: usize,
    pub values: Values,
}

pub(crate) enum Values {
    Numbers(Sweep),
    /// The one number of the entry at this place.
    InEntry(usize, Sweep),
    Settings(Vec<Setting>),
}

fn checked(sweep: Sweep, domain: Domain) -> Result<Sweep, String> {
    sweep.ends().try_for_each(|end| domain.check(end).map(drop))?;
    if let Domain::Whole(..) = domain {
        (0..sweep.len()).try_for_each(|step| domain.check(sweep.value(step)).map(drop))?;
    }
    Ok(sweep)
}

/// A list in which a flag's word stands among numbers. Those are parsed together, to share a unit.
fn with_words(
    list: &str,
    flag: &Flag,
    parse: impl Fn(&str) -> Result<Sweep, String>,
) -> Result<Vec<Setting>, String> {
    const MOST_VALUES: u64 = 100_000;
    let numbers: Vec<&str> = list.split(',').filter(|item| !flag.is_word(item)).collect();
    let sweep = if numbers.is_empty() { None } else { Some(parse(&numbers.join(","))?) };
    if sweep.as_ref().is_some_and(|sweep| sweep.len() > MOST_VALUES) {
        return Err(format!("a list with `{}` may have up to {MOST_VALUES} values", flag.word));
    }

    let (mut settings, mut step) = (Vec::new(), 0);
    for item in list.split(',') {
        let Some(sweep) = sweep.as_ref().filter(|_| !flag.is_word(item)) else {
            settings.push(Setting::Choice(flag.word));
            continue;
        };
        for _ in 0..parse(item)?.len() {
            settings.push(Setting::Number(sweep.value(step)));
            step += 1;
        }
    }
    Ok(settings)
}

/// A list's items. A comma may also stand within a fluid's name or its file's.
fn items<'a>(text: &'a str, flag: &Flag, folder: &Path) -> Vec<&'a str> {
    let is_one_fluid = || folder.join(text).exists() || SaturationCurve::find(text).is_some();
    match flag.kind {
        Kind::Choice(_) => text.split(',').collect(),
        Kind::Path if text.split(',').all(|item| flag.name_in(item).is_some()) => {
            text.split(',').collect()
        }
        Kind::Path if flag.is_fluid() && !is_one_fluid() => {
            text.split(',').map(str::trim).collect()
        }
        _ => vec![text],
    }
}

impl FlagValues {
    /// One setting for all cases.
    pub fn single(index: usize, setting: Setting) -> Self {
        Self { index, setting, axes: Vec::new(), array: None, unit: SI }
    }

    /// Stands for a flag whose value is yet to be found.
    pub(super) fn unknown(index: usize) -> Self {
        Self::single(index, Setting::Choice(""))
    }

    pub fn parse(
        flags: &[&Flag],
        index: usize,
        written: FlagText,
        unit: Conversion,
        folder: &Path,
    ) -> Result<Self, String> {
        let flag = flags[index];
        let (FlagText::Alternatives(texts) | FlagText::Repeated(texts)) = &written;
        let mut numbers = texts.iter().filter_map(|text| text.rsplit('=').next());
        let typed = numbers.find_map(|text| first_unit(text, flag.dimension()?));

        let mut swept = Vec::new();
        let has_word = |texts: &[String]| {
            texts.iter().flat_map(|text| text.split(',')).any(|item| flag.is_word(item))
        };
        let setting = match (flag.kind, written) {
            (Kind::Quantity(dimension, domain), FlagText::Alternatives(texts))
                if has_word(&texts) =>
            {
                let settings = with_words(&texts.join(","), flag, |numbers| {
                    checked(Sweep::parse(numbers, dimension, unit)?, domain)
                })?;
                swept.push(Values::Settings(settings.clone()));
                settings[0].clone()
            }
            (Kind::Quantity(dimension, domain), FlagText::Alternatives(texts)) => {
                let mut sweeps =
                    texts.iter().map(|text| checked(Sweep::parse(text, dimension, unit)?, domain));
                let mut sweep = sweeps.next().ok_or("has no values")??;
                sweeps.try_for_each(|more| more.map(|more| sweep.append(more)))?;
                let first = Setting::Number(sweep.value(0));
                swept.push(Values::Numbers(sweep));
                first
            }
            (Kind::Entries(form), FlagText::Repeated(texts)) => {
                let entry = |(place, text): (usize, &String)| match *form.parts {
                    [(dimension, domain)] if !form.is_none(text) => {
                        let (name, numbers) = form.split(text)?;
                        let sweep = checked(Sweep::parse(numbers, dimension, unit)?, domain)?;
                        let values = vec![sweep.value(0)];
                        swept.push(Values::InEntry(place, sweep));
                        // Any letter but those of an exponent or of `log` is a unit's.
                        let has_unit =
                            numbers.contains(|c: char| c.is_alphabetic() && !"eElog".contains(c));
                        Ok(Entry { name, values, is_bare: unit == SI && !has_unit })
                    }
                    _ => form.parse(text, unit),
                };
                Setting::Entries(
                    texts.iter().enumerate().map(entry).collect::<Result<_, String>>()?,
                )
            }
            (kind, FlagText::Alternatives(texts) | FlagText::Repeated(texts)) => {
                let each = texts.iter().flat_map(|text| items(text, flag, folder));
                let parse = |text: &str| match kind {
                    Kind::Entries(_) if text.is_empty() => Ok(Setting::Entries([].into())),
                    _ => flag.parse(text, unit, folder),
                };
                let settings = each.map(parse).collect::<Result<Vec<_>, _>>()?;
                let first = settings.first().ok_or("has no values")?.clone();
                swept.push(Values::Settings(settings));
                first
            }
        };
        let all_axes = swept.into_iter().map(|values| SweptAxis { index, values });
        let axes = all_axes.filter(|axis| axis.len() > 1);
        Ok(Self { index, setting, axes: axes.collect(), array: None, unit: typed.unwrap_or(unit) })
    }
}

impl SweptAxis {
    pub fn len(&self) -> u64 {
        match &self.values {
            Values::Numbers(sweep) | Values::InEntry(_, sweep) => sweep.len(),
            Values::Settings(settings) => settings.len() as u64,
        }
    }

    pub fn sweep(&self) -> Option<&Sweep> {
        match &self.values {
            Values::Numbers(sweep) | Values::InEntry(_, sweep) => Some(sweep),
            Values::Settings(_) => None,
        }
    }

    /// Puts every case of a block at one step.
    pub fn set_all(&self, step: u64, block: &mut Block) {
        if let Values::InEntry(..) = self.values {
            // Another axis may sweep another entry of the same flag.
            return self.set_each(std::iter::repeat_n(step, block.len()), block);
        }
        block.set_all(self.index, self.setting(step, block, 0));
    }

    /// Puts each case of a block at its own step.
    pub fn set_each(&self, steps: impl Iterator<Item = u64>, block: &mut Block) {
        if let Values::Numbers(sweep) = &self.values {
            return block.set_numbers(self.index, sweep.values(steps));
        }
        for (row, step) in steps.enumerate() {
            block.set(row, self.index, self.setting(step, block, row));
        }
    }

    fn setting(&self, step: u64, block: &Block, row: usize) -> Setting {
        match (&self.values, block.row(row).at(self.index)) {
            (Values::InEntry(place, sweep), Some(Setting::Entries(entries))) => {
                let mut entries = entries.to_vec();
                entries[*place].values[0] = sweep.value(step);
                Setting::Entries(entries.into())
            }
            (Values::Numbers(sweep) | Values::InEntry(_, sweep), _) => {
                Setting::Number(sweep.value(step))
            }
            (Values::Settings(settings), _) => settings[step as usize].clone(),
        }
    }
}
