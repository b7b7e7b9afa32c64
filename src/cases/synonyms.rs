//! Matches a header to a flag by the field's usual names, with the words that people put around them.
//!
//! The first release carried such columns as labels. So these matches never refuse a table.

use super::header::{is_near, readings};
use crate::commands::flag::{Flag, squashed};
use crate::quantity::units::{Conversion, SI};
use std::borrow::Cow;

/// Words in a header that leave its quantity as it is.
const NEUTRAL: &str =
    "mean average avg ave static measured apparent water drop droplet equivalent eq sessile of the";
/// Words with which a header may be the quantity, or only one reading of it.
const PARTIAL: &str = "advancing receding adv rec a l r left right min max initial final";
/// Words that make a header another quantity.
const OTHER: &str = "std sd stdev dev deviation error err uncertainty unc hysteresis tilt sliding roll rolling rolloff ratio";

#[derive(Clone, Copy, PartialEq)]
pub(super) struct NearMatch {
    /// The flag's place among the command's.
    pub flag: usize,
    /// The unit of bare numbers, if the header is surely that flag. `None` if it only may be.
    pub unit: Option<Conversion>,
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

fn names(flag: &Flag) -> impl Iterator<Item = Cow<'static, str>> {
    let synonyms = flag.synonyms.split_ascii_whitespace().map(Cow::from);
    std::iter::once(squashed(flag.name).into()).chain(synonyms)
}

fn is_named(flag: &Flag, name: &str) -> bool {
    // Flags that repeat may have numbered columns.
    let name =
        if flag.repeats() { name.trim_end_matches(|c: char| c.is_ascii_digit()) } else { name };
    names(flag).any(|known| known == name)
}

/// A header's words, prepared once for all flags.
struct Words {
    /// The words joined: first all of them, and then without the neutral ones.
    sure_names: [String; 2],
    /// The words that are neither neutral nor partial, as a list and joined.
    essential: Vec<String>,
    essential_name: String,
}

impl Words {
    /// Splits a name into words. It gives `None` if one of them makes it another quantity.
    fn new(name: &str) -> Option<Self> {
        let mut words: Vec<String> =
            name.split(|c: char| !c.is_alphanumeric() && c != '∆').map(squashed).collect();
        words.retain(|word| !word.is_empty());
        if words.iter().any(|word| is_among(word, OTHER)) {
            return None;
        }

        let whole = words.concat();
        words.retain(|word| !is_among(word, NEUTRAL));
        let sure_names = [whole, words.concat()];
        words.retain(|word| !is_among(word, PARTIAL));
        Some(Self { sure_names, essential_name: words.concat(), essential: words })
    }

    fn are_surely(&self, flag: &Flag) -> bool {
        self.sure_names.iter().any(|name| is_named(flag, name))
    }

    fn may_be(&self, flag: &Flag) -> bool {
        let (essential, name) = (&self.essential, self.essential_name.as_str());
        let is_telling = |word: &String| word.chars().count() > 1 && is_named(flag, word);

        is_named(flag, name)
            || flag.loose_names.split_whitespace().any(|loose| loose == name)
            || names(flag).any(|known| known.len() > 4 && is_near(name, &known))
            || !flag.synonyms.is_empty() && essential.len() <= 3 && essential.iter().any(is_telling)
    }
}

/// Matches a header to a flag that was added later or has synonyms. A sure match goes first.
pub(super) fn near_match(header: &str, flags: &[&Flag]) -> Option<NearMatch> {
    let header = &header.replace(['（', '［'], "(").replace(['）', '］'], ")");
    let mut possible = None;
    // In `CA (mean) [°]`, the unit is in the last brackets.
    let last_brackets =
        header.trim_end().strip_suffix([']', ')']).and_then(|rest| rest.rsplit_once(['[', '(']));
    let mut all = readings(header);
    let last_brackets = last_brackets.filter(|_| !all.is_empty());
    all.extend(last_brackets);

    for (name, unit) in all {
        // What stands in brackets may be a word, as in `CA (left)`.
        let whole = format!("{name} {unit}");
        for (name, unit) in [(name, unit), (&whole, "")] {
            let words = Words::new(name)?;
            for (place, flag) in flags
                .iter()
                .enumerate()
                .filter(|(_, flag)| flag.is_added_later || !flag.synonyms.is_empty())
            {
                match (words.are_surely(flag), unit_for(flag, unit)) {
                    (true, Some(unit)) => return Some(NearMatch { flag: place, unit: Some(unit) }),
                    // `D [px]` is a diameter in an unknown unit, but `d_spacing` is none.
                    (true, None) if !header.trim_end().ends_with([']', ')']) && name.len() < 2 => {}
                    (true, None) => possible = possible.or(Some(place)),
                    (false, Some(_)) if words.may_be(flag) => possible = possible.or(Some(place)),
                    (false, _) => {}
                }
            }
        }
    }
    let by_unit = || flag_of_unit(last_brackets?.1, flags);
    possible.or_else(by_unit).map(|flag| NearMatch { flag, unit: None })
}

/// In any language, a column in degrees may be the angle, and one in kPa the pressure.
fn flag_of_unit(unit: &str, flags: &[&Flag]) -> Option<usize> {
    let takes_unit =
        |flag: &Flag| flag.dimension().is_some_and(|dimension| dimension.unit(unit).is_ok());
    let is_telling = |flag: &&Flag| ["angle", "pressure"].contains(&flag.name) && takes_unit(flag);
    flags.iter().position(is_telling).filter(|_| !unit.trim().is_empty())
}

fn unit_for(flag: &Flag, unit: &str) -> Option<Conversion> {
    match flag.dimension() {
        _ if matches!(unit, "" | "-") => Some(SI),
        Some(dimension) => dimension.unit(unit).ok(),
        None => None,
    }
}

/// Whether a header is a flag's name with words such as `mean` or `left`, which are no unit.
pub(super) fn is_qualified(header: &str, flags: &[&Flag]) -> bool {
    let mut words = header.split(|c: char| !c.is_alphanumeric()).map(squashed);
    words.any(|word| word.len() > 2 && (is_among(&word, NEUTRAL) || is_among(&word, PARTIAL)))
        && near_match(header, flags).is_some()
}

/// The flag that a misspelt one on the command line stands for.
pub(crate) fn meant_flag(typed: &str, flags: &[&'static Flag]) -> Option<&'static Flag> {
    let name = squashed(typed);
    let by_name = flags.iter().position(|flag| names(flag).any(|known| known == name));
    by_name
        .or_else(|| {
            near_match(typed.trim_start_matches('-'), flags)
                .filter(|like| like.unit.is_some())
                .map(|like| like.flag)
        })
        .map(|place| flags[place])
}
