//! The one matcher: from a header to the flag, the property or the column that it names.

use super::header::{Cut, Header, Reading, StatedUnit, has_qualifier, is_among, is_no_unit};
use super::released;
use crate::commands::flag::{Flag, Kind, squashed};
use crate::quantity::units::Dimension;
use std::collections::HashMap;

/// How well a header names a term, from the best on. A header that names none is a label.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Closeness {
    Exact,
    Synonym,
    /// It is the term's own name but for a slip.
    Misspelt,
    Near,
}

#[derive(Clone)]
pub(super) struct Match {
    /// The term's place in its vocabulary.
    pub term: usize,
    pub closeness: Closeness,
    pub unit: StatedUnit,
    pub is_bracketed: bool,
    /// Whether the header claims its flag, as [`released`] explains.
    pub is_claim: bool,
}

#[derive(Default)]
pub(super) struct Term {
    pub name: String,
    /// Other names, and names that only may mean it. They are squashed, and parted by spaces.
    pub synonyms: String,
    pub loose_names: &'static str,
    pub dimension: Option<Dimension>,
    /// Whether it may have numbered columns.
    pub repeats: bool,
    pub is_released: bool,
}

pub(super) struct Vocabulary {
    terms: Vec<Term>,
    places: HashMap<String, (usize, Closeness)>,
}

impl Match {
    pub fn is_sure(&self) -> bool {
        self.closeness <= Closeness::Synonym && self.unit.is_ok()
    }
}

impl Vocabulary {
    pub fn new(terms: Vec<Term>) -> Self {
        // Where two terms share a name, its own term gets it, or else the first.
        let mut places = HashMap::new();
        for (place, term) in terms.iter().enumerate() {
            places.insert(squashed(&term.name), (place, Closeness::Exact));
        }
        for (place, term) in terms.iter().enumerate() {
            for name in term.synonyms.split_whitespace() {
                places.entry(name.into()).or_insert((place, Closeness::Synonym));
            }
            for name in term.loose_names.split_whitespace() {
                places.entry(name.into()).or_insert((place, Closeness::Near));
            }
        }
        places.remove("");
        Self { terms, places }
    }

    pub fn of_flags(command: &str, flags: &[&Flag]) -> Self {
        let term = |flag: &&Flag| Term {
            name: flag.name.into(),
            synonyms: flag.synonyms.into(),
            loose_names: flag.loose_names,
            dimension: match flag.kind {
                Kind::LengthUnit => Some(Dimension::Length),
                Kind::Frame => Some(Dimension::Time),
                _ => flag.dimension(),
            },
            repeats: flag.repeats(),
            is_released: released::had_flag(command, flag.name),
        };
        Self::new(flags.iter().map(term).collect())
    }

    pub fn dimension(&self, term: usize) -> Option<Dimension> {
        self.terms[term].dimension
    }

    pub fn repeats(&self, term: usize) -> bool {
        self.terms[term].repeats
    }

    pub fn find(&self, header: &Header) -> Option<Match> {
        self.named(header).or_else(|| self.near(header))
    }

    /// Matches a header by name or synonym. A match with a fitting unit goes first.
    pub fn named(&self, header: &Header) -> Option<Match> {
        let mut best: Option<Match> = None;
        for reading in &header.readings {
            let Some(found) =
                self.look_up(reading).and_then(|found| self.judge(header, reading, found))
            else {
                continue;
            };
            // What follows a name may be no unit at all, as in `d_spacing` or `angle left`.
            let is_symbol = reading.words.concat().chars().count() < 2
                && !found.is_bracketed
                && !self.may_measure(reading.unit, found.term);
            if found.unit.is_err()
                && (is_symbol || has_qualifier(reading.unit) || header.is_another_quantity())
            {
                continue;
            }
            let rank = |found: &Match| (found.unit.is_err(), !found.is_claim);
            if best.as_ref().is_none_or(|best| rank(&found) < rank(best)) {
                best = Some(found);
            }
        }
        best
    }

    /// Whether a unit is of a term's kind though it does not convert, as pixels and gauge pressures are.
    fn may_measure(&self, unit: &str, term: usize) -> bool {
        Dimension::of(unit)
            .is_some_and(|of| of == Dimension::Pixels || Some(of) == self.dimension(term))
    }

    fn look_up(&self, reading: &Reading) -> Option<(usize, Closeness)> {
        let get = |name: &str| {
            let numbered =
                || self.places.get(name.trim_end_matches(|letter: char| letter.is_ascii_digit()));
            self.places
                .get(name)
                .or_else(|| numbered().filter(|found| self.terms[found.0].repeats))
                .copied()
        };
        if let Some(found) = get(&reading.words.concat()) {
            return Some(found).filter(|found| found.1 != Closeness::Near);
        }

        // Tables that ran may hold a `mean length` as a label, as that flag has no other names.
        let (term, closeness) = get(&reading.telling_words(false).concat())?;
        let is_flexible = !self.terms[term].is_released || !self.terms[term].synonyms.is_empty();
        (closeness != Closeness::Near && is_flexible).then_some((term, Closeness::Synonym))
    }

    /// Adds the unit to a match of the name. A term without a dimension takes only a remark.
    fn judge(
        &self,
        header: &Header,
        reading: &Reading,
        (term, closeness): (usize, Closeness),
    ) -> Option<Match> {
        let is_bracketed = matches!(reading.cut, Cut::Brackets(_));
        let is_own_name = matches!(closeness, Closeness::Exact | Closeness::Misspelt)
            || is_among(&reading.words.concat(), released::ALIASES);
        let unit = match self.terms[term].dimension {
            // A number after a name counts its columns, as in `P 1`.
            Some(dimension) if reading.unit == "1" && !is_bracketed => {
                dimension.unit("1").map(Some)
            }
            Some(dimension) => header.convert(reading.unit, dimension),
            None if is_among(reading.unit, " - file m") || is_bracketed && is_own_name => Ok(None),
            None => return None,
        };
        let is_claim = self.terms[term].is_released
            && is_own_name
            && released::had_reading(header.text, reading);
        Some(Match { term, closeness, unit, is_bracketed, is_claim })
    }

    fn near(&self, header: &Header) -> Option<Match> {
        let mut near = None;
        for reading in header.readings.iter().filter(|_| !header.is_another_quantity()) {
            let (whole, telling) = (reading.words.concat(), reading.telling_words(true));
            for (place, term) in self.terms.iter().enumerate() {
                let is_misspelt = is_slip(&whole, &term.name);
                if !is_misspelt && (near.is_some() || !term.may_be(&whole, &telling)) {
                    continue;
                }
                let closeness = if is_misspelt { Closeness::Misspelt } else { Closeness::Near };
                let Some(found) = self.judge(header, reading, (place, closeness)) else { continue };
                // A known unit of another dimension shows that it is another quantity.
                let may_fit = || {
                    Dimension::of(reading.unit).is_none() || self.may_measure(reading.unit, place)
                };
                if found.unit.is_ok()
                    || is_no_unit(reading.unit)
                    || found.is_bracketed && (found.is_claim || may_fit())
                {
                    if is_misspelt {
                        return Some(found);
                    }
                    near = Some(found);
                }
            }
        }
        near
    }

    /// Why a header that claims a flag refuses its table, if it does.
    pub fn refusal(&self, header: &str, found: &Match) -> Option<String> {
        let reason = match &found.unit {
            _ if !found.is_claim => return None,
            _ if found.closeness == Closeness::Misspelt => {
                format!("did you mean `{}`?", self.terms[found.term].name)
            }
            Err(reason) => format!("{reason}."),
            Ok(_) => return None,
        };
        Some(format!(
            "`{}` is nearly a flag, so it is not ignored: {reason} Rename it if it is only a label",
            header.trim()
        ))
    }
}

impl Term {
    fn may_be(&self, whole: &str, telling: &[&str]) -> bool {
        let name = telling.concat();
        let is_own = |word: &str| {
            self.name.split('-').flat_map(str::chars).eq(word.chars())
                || !word.is_empty() && is_among(word, &self.synonyms)
        };
        let is_telling = |word: &&str| word.chars().count() > 1 && is_own(word);

        is_own(&name) && !name.is_empty()
            || self.loose_names.split_whitespace().any(|loose| loose == name || loose == whole)
            || self
                .synonyms
                .split(' ')
                .chain([self.name.as_str()])
                .any(|known| known.len() > 4 && is_slip(&name, known))
            || !self.synonyms.is_empty() && telling.len() <= 3 && telling.iter().any(is_telling)
    }
}

/// A name has a slip if one letter is wrong, or two if it is long. A short name is too near to other
/// words, so it needs a swap.
fn is_slip(name: &str, known: &str) -> bool {
    // Every cell of a table's first rows is tried against every name, and the distance is slow.
    let length = known.len() - known.matches('-').count();
    if name.len().abs_diff(length) > 2
        || name.chars().filter(|&letter| !known.contains(letter)).count() > 2
    {
        return false;
    }
    let known = squashed(known);
    match (length, strsim::damerau_levenshtein(name, &known)) {
        (..=4, slips) => slips == 1 && strsim::levenshtein(name, &known) == 2,
        (5..=7, slips) => slips == 1,
        (_, slips) => (1..=2).contains(&slips),
    }
}

/// The flag that a name on the command line stands for.
pub(crate) fn meant_flag(typed: &str, flags: &[&'static Flag]) -> Option<&'static Flag> {
    let found = Vocabulary::of_flags("", flags).named(&Header::new(typed.trim_start_matches('-')));
    found.filter(Match::is_sure).map(|found| flags[found.term])
}

/// The places of the headers that a user's name fits best: as it is, in any case and spacing, or
/// without their units.
pub(crate) fn columns_called<'a>(
    name: &str,
    headers: impl Iterator<Item = &'a str> + Clone,
) -> Vec<usize> {
    let wanted = squashed(name);
    let places = |fits: &dyn Fn(&str) -> bool| {
        let fitting = headers.clone().enumerate().filter(|(_, header)| fits(header));
        Some(fitting.map(|(place, _)| place).collect::<Vec<_>>())
            .filter(|places| !places.is_empty())
    };
    let is_alike = |header: &str| !wanted.is_empty() && squashed(header) == wanted;
    let is_alike_when_cut = |header: &str| {
        let cut = Header::new(header);
        is_alike(cut.split().0) || is_alike(cut.text.split(['[', '(']).next().unwrap_or_default())
    };
    places(&|header| header == name)
        .or_else(|| places(&is_alike))
        .or_else(|| places(&is_alike_when_cut))
        .unwrap_or_default()
}
