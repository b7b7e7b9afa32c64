//! Takes a column's header, or a study's key, apart into a name and a unit.

use crate::commands::flag::squashed;
use crate::quantity::symbols::normalised;
use crate::quantity::units::{Conversion, Dimension, gauge_refusal};

/// A longer text, in bytes, is no name.
const LONGEST: usize = 100;

/// Words that leave a quantity as it is.
const NEUTRAL: &str = "mean average avg ave static measured apparent water drop droplet equivalent eq sessile phase absolute abs of the";
/// Words with which a header may be the quantity, or only one reading of it.
const PARTIAL: &str = "advancing receding adv rec a l r left right min max initial final";
/// Words for a quantity's scatter, and words that make it another quantity.
const SCATTER: &str = "std sd stdev dev deviation error err uncertainty unc";
const OTHER: &str = "hysteresis tilt sliding roll rolling rolloff ratio";

/// The unit that a header states, if it states one, or why that unit will not do.
pub(crate) type StatedUnit = Result<Option<Conversion>, String>;

pub(crate) struct Header<'a> {
    pub(super) text: &'a str,
    /// The ways to cut it into a name and a unit, from the longest name on.
    pub(super) readings: Vec<Reading<'a>>,
    words: Vec<String>,
}

pub(super) struct Reading<'a> {
    /// The words of the name, in small letters.
    pub words: Vec<String>,
    pub unit: &'a str,
    pub cut: Cut,
    /// How many bytes of the header stand before the unit.
    pub name_length: usize,
    /// Whether part of the name stands after the unit.
    pub is_reordered: bool,
}

/// What parts a unit from its name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cut {
    /// Nothing does, as the whole header is the name.
    None,
    /// The opening bracket does, or a comma within brackets.
    Brackets(char),
    Mark(char),
    Capital,
}

impl<'a> Header<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = Some(text.trim()).filter(|text| text.len() <= LONGEST).unwrap_or_default();
        let mut header = Self { text, readings: Vec::new(), words: words(text) };

        header.add_readings(text);

        // A word such as `mean` may follow the unit.
        let (rest, last_word) =
            text.trim_end_matches([']', ')']).rsplit_once([' ', '_', '(', '[']).unwrap_or_default();
        if has_qualifier(last_word) && !rest.is_empty() {
            let first = header.readings.len();
            header.add_readings(rest.trim_end());
            for reading in &mut header.readings[first..] {
                reading.words.extend(words(last_word));
                reading.is_reordered = true;
            }
        }

        // A small t with a unit of time is a time, though `T_s` is a temperature.
        let is_time = |reading: &Reading| {
            let is_small = text[..reading.name_length].trim_end_matches(['.', ' ']).ends_with('t');
            is_small
                && is_among(&reading.words.concat(), "t dt δt deltat")
                && Dimension::of(reading.unit) == Some(Dimension::Time)
        };
        if let Some(place) = header.readings.iter().position(is_time) {
            let mut time = header.readings.swap_remove(place);
            time.words = vec![if time.words == ["t"] { "time" } else { "timestep" }.into()];
            header.readings = vec![time];
        }
        header
    }

    fn add_readings(&mut self, text: &'a str) {
        let Some((start, opening, inside)) = last_brackets(text) else {
            self.add(text, "", Cut::None, text.len());
            for (end, start, cut) in cuts(text).into_iter().rev() {
                self.add(&text[..end], &text[start..], cut, end);
            }
            return;
        };

        self.add(&text[..start], inside, Cut::Brackets(opening), start);
        // NIST's WebBook writes `Density (l, kg/m3)`.
        if let Some((remark, unit)) = inside.split_once(',') {
            self.add(&format!("{} {remark}", &text[..start]), unit, Cut::Brackets(','), start);
        }
        if Dimension::of(inside).is_none() {
            self.add(text, "", Cut::None, text.len());
        }
    }

    fn add(&mut self, name: &str, unit: &'a str, cut: Cut, name_length: usize) {
        let unit = unit.trim().trim_start_matches("in ");
        self.readings.push(Reading {
            words: words(name),
            unit,
            cut,
            name_length,
            is_reordered: false,
        });
    }

    /// Whether the header is the scatter of a quantity, as `radius error` is.
    pub(super) fn is_scatter(&self) -> bool {
        self.words.iter().any(|word| is_among(word, SCATTER))
    }

    pub(super) fn is_gauge(&self) -> bool {
        self.words.iter().any(|word| is_among(word, "gauge gage"))
    }

    pub(super) fn is_another_quantity(&self) -> bool {
        self.is_scatter() || self.words.iter().any(|word| is_among(word, OTHER))
    }

    /// The name and the unit, where the quantity is not known. The unit may be an unknown one.
    pub fn split(&self) -> (&'a str, Option<&'a str>) {
        let is_stated = |reading: &&Reading| match reading.cut {
            Cut::Brackets(opening) => opening == '[' || !is_remark(reading.unit),
            // A single small letter is a subscript, as in `T_c`, and so is `in`.
            _ if reading.unit != "m"
                && matches!(reading.unit.as_bytes(), [b'a'..=b'z'] | b"in") =>
            {
                false
            }
            Cut::Capital if reading.unit.len() < 2 => false,
            _ => !has_qualifier(reading.unit) && Dimension::of(reading.unit).is_some(),
        };
        match self.readings.iter().rfind(is_stated) {
            Some(reading) => (self.text[..reading.name_length].trim_end(), Some(reading.unit)),
            None => (self.text, None),
        }
    }

    /// The unit, if the header is to be a quantity of some dimension whatever it calls that.
    pub(super) fn unit_as(&self, dimension: Dimension) -> StatedUnit {
        let is_apart = |reading: &&Reading| reading.cut != Cut::Capital || reading.unit.len() > 1;
        let fits =
            |reading: &&Reading| !reading.unit.is_empty() && dimension.unit(reading.unit).is_ok();
        let fitting = self.readings.iter().rev().filter(is_apart).find(fits);

        if self.is_only_unit(dimension, fitting) {
            return self.convert(self.text, dimension);
        }
        let unit = fitting.map(|reading| reading.unit).or(self.split().1);
        self.convert(unit.unwrap_or_default(), dimension)
    }

    /// `kPa` and `mm` are only units, but `h W/m2K`, `dm` and `g` are names, though they read as units.
    fn is_only_unit(&self, dimension: Dimension, fitting: Option<&Reading>) -> bool {
        let Ok(unit) = dimension.unit(self.text) else { return false };
        match fitting {
            Some(reading) if reading.cut != Cut::Capital => false,
            Some(_) => !self.text.starts_with('h') || dimension == Dimension::Pressure,
            None => self.text.len() > 1 && dimension.name_of(unit) == normalised(self.text),
        }
    }

    pub(super) fn convert(&self, unit: &str, dimension: Dimension) -> StatedUnit {
        if self.is_gauge() && dimension == Dimension::Pressure {
            return Err(gauge_refusal(self.text));
        }
        if is_no_unit(unit) { Ok(None) } else { dimension.unit(unit).map(Some) }
    }

    /// Words in round brackets that are taken for no unit, though they might be an unknown one.
    pub(super) fn doubtful_remark(&self) -> Option<&'a str> {
        let Reading { unit, cut, .. } = self.readings[0];
        (cut == Cut::Brackets('(') && is_remark(unit) && !has_qualifier(unit)).then_some(unit)
    }
}

impl Reading<'_> {
    /// The name's words without the neutral ones, and if asked without the partial ones too.
    pub fn telling_words(&self, drops_partial: bool) -> Vec<&str> {
        let is_dropped =
            |word: &str| is_among(word, NEUTRAL) || drops_partial && is_among(word, PARTIAL);
        self.words.iter().map(String::as_str).filter(|word| !is_dropped(word)).collect()
    }
}

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

pub(crate) fn is_no_unit(text: &str) -> bool {
    matches!(text, "" | "-" | "–" | "1" | "#")
}

/// Whether a text has a word such as `mean` or `left`, which is no unit.
pub(super) fn has_qualifier(text: &str) -> bool {
    words(text).iter().any(|word| {
        word.len() > 2 && word != "abs" && (is_among(word, NEUTRAL) || is_among(word, PARTIAL))
    })
}

/// Whether a text starts with a word, as a remark does and an unknown unit seldom does.
pub(super) fn is_remark(text: &str) -> bool {
    let first = text.split(' ').next().unwrap_or_default();
    let is_word =
        first.len() > 2 && first.chars().skip(1).all(|letter| letter.is_ascii_lowercase());
    has_qualifier(text)
        || is_word && Dimension::of(text).or(Dimension::of(&text.to_lowercase())).is_none()
}

/// Each place where a text may be cut: the end of one word, the start of the rest, and the cause.
fn cuts(text: &str) -> Vec<(usize, usize, Cut)> {
    let letters: Vec<(usize, char)> = text.char_indices().collect();
    let mut cuts = Vec::new();
    for (place, &(at, letter)) in letters.iter().enumerate().skip(1) {
        let (before, after) =
            (letters[place - 1].1, letters.get(place + 1).map_or(' ', |next| next.1));
        if !letter.is_alphanumeric() && !"∆°%".contains(letter) {
            cuts.push((at, at + letter.len_utf8(), Cut::Mark(letter)));
        } else if "°%".contains(letter)
            || letter.is_uppercase()
                && (before.is_lowercase() || before.is_uppercase() && after.is_lowercase())
        {
            cuts.push((at, at, Cut::Capital));
        }
    }
    cuts
}

fn words(text: &str) -> Vec<String> {
    let (mut words, mut start) = (Vec::new(), 0);
    for (end, next, _) in cuts(text).into_iter().chain([(text.len(), 0, Cut::None)]) {
        words.extend(Some(squashed(&text[start..end])).filter(|word| !word.is_empty()));
        start = next;
    }
    words
}

/// Where the brackets at the end of a text open, with what, and what they hold. Those under a
/// stroke are part of a unit, as in `h W/(m2 K)`.
fn last_brackets(text: &str) -> Option<(usize, char, &str)> {
    let (rest, mut depth) = (text.strip_suffix([']', ')', '）', '］'])?, 0);
    for (at, letter) in rest.char_indices().rev() {
        match letter {
            ']' | ')' => depth += 1,
            '[' | '(' if depth > 0 => depth -= 1,
            '[' | '(' | '（' | '［'
                if !rest[..at].ends_with('/') || !rest[..at].contains([' ', '_']) =>
            {
                return Some((at, letter, &rest[at + letter.len_utf8()..]));
            }
            _ => {}
        }
    }
    None
}

#[test]
fn a_header_is_only_a_unit_where_it_cannot_be_a_name() {
    use Dimension::*;
    for (text, dimension, size) in [
        ("kPa", Pressure, Some(1e3)),
        ("hPa", Pressure, Some(100.0)),
        ("bar", Pressure, Some(1e5)),
        ("µm", Length, Some(1e-6)),
        ("kW/m2K", Coefficient, Some(1e3)),
        ("h [W/(m2 K)]", Coefficient, Some(1.0)),
        ("h_W_m2K", Coefficient, Some(1.0)),
        ("hW/m2K", Coefficient, Some(1.0)),
        ("k (W/mK)", Conductivity, Some(1.0)),
        ("d m", Length, Some(1.0)),
        ("dm", Length, None),
        ("g", Acceleration, None),
    ] {
        let unit = Header::new(text).unit_as(dimension).unwrap();
        assert_eq!(unit.map(Conversion::size), size, "{text}");
    }
}
