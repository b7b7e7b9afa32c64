//! What a flag is: one definition serves the command line, case files and the results.

use crate::SaturationCurve;
use crate::dialect::Dialect;
use crate::encoding::read_toml;
use crate::output::file::has_extension;
use crate::output::record::Value;
use crate::output::unit::Unit;
use crate::quantity::parse::parse_quantity;
use crate::quantity::units::{Conversion, Dimension, SI};
use crate::text::significant;
use std::path::Path;
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Flag {
    pub name: &'static str,
    /// The result field that repeats its value.
    pub field: &'static str,
    pub kind: Kind,
    pub default: Option<&'static str>,
    /// A template for [`Dialect::spell`].
    pub help: &'static str,
    /// Flags of the same nonzero group exclude each other.
    pub rivals: u8,
    pub positional: bool,
    /// The names, parted by spaces, of the flags that it applies only with one of.
    pub needs: Option<&'static str>,
    /// The name of a flag whose file may contradict it.
    pub unless: Option<&'static str>,
    /// Other names for it, squashed and parted by spaces, and names that only may mean it.
    pub synonyms: &'static str,
    pub loose_names: &'static str,
    /// In a table, a bare number outside this range has probably lost its unit.
    pub likely: [f64; 2],
    /// A word that it takes in place of a number, or nothing.
    pub word: &'static str,
    /// Names that it takes in place of a file.
    pub names: &'static [&'static str],
    /// Fields, parted by spaces, that the table for people shows once this flag is given.
    pub revealed: &'static str,
    /// What a chart calls it, if that is not its name.
    pub title: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Quantity(Dimension, Domain),
    Choice(&'static [&'static str]),
    /// A file to read.
    Path,
    /// A unit of length.
    LengthUnit,
    /// Any text, which tells the frames of a table of drops apart.
    Frame,
    /// A flag that repeats, each time with `[NAME=]A[,B]`.
    Entries(EntryForm),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct EntryForm {
    pub syntax: &'static str,
    pub name: Naming,
    pub parts: &'static [(Dimension, Domain)],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Naming {
    None,
    Optional,
    Required,
    /// The entry needs a name, unless it is just the word `none`, which has no values.
    RequiredOrNone,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Domain {
    Any,
    Positive,
    NotNegative,
    /// The range includes both of its ends.
    Between(f64, f64),
    /// A share of a whole, from 0 to below 1.
    Share,
    Whole(u32, u32),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Setting {
    Number(f64),
    Choice(&'static str),
    Path(Arc<Path>),
    Entries(Arc<[Entry]>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub name: Option<String>,
    pub values: Vec<f64>,
    /// Whether its last number was written without a unit.
    pub is_bare: bool,
}

impl Domain {
    pub fn check(self, value: f64) -> Result<f64, String> {
        let demand = match self {
            Self::Positive if value <= 0.0 => "positive".into(),
            Self::NotNegative if value < 0.0 => "zero or positive".into(),
            Self::Between(low, high) if !(low..=high).contains(&value) => {
                format!("from {low} to {high}")
            }
            Self::Share if (1.0..100.0).contains(&value) => {
                let value = significant(value, 12);
                return Err(format!("must be below 1, not {value}; for per cent, write {value}%"));
            }
            Self::Share if !(0.0..1.0).contains(&value) => "from 0 to below 1".into(),
            Self::Whole(low, high)
                if !(low.into()..=high.into()).contains(&value) || value.fract() != 0.0 =>
            {
                format!("a whole number from {low} to {high}")
            }
            _ => return Ok(value),
        };
        Err(format!("must be {demand}, not {}", significant(value, 12)))
    }
}

impl EntryForm {
    /// The name, if there is one, and the text after it.
    pub fn split<'a>(&self, text: &'a str) -> Result<(Option<String>, &'a str), String> {
        match (text.rsplit_once('='), self.name) {
            (Some((name, rest)), Naming::Optional | Naming::Required | Naming::RequiredOrNone)
                if !name.trim().is_empty() =>
            {
                Ok((Some(name.trim().into()), rest))
            }
            (None, Naming::None | Naming::Optional) => Ok((None, text)),
            _ => Err(self.malformed(text)),
        }
    }

    pub fn is_none(&self, text: &str) -> bool {
        self.name == Naming::RequiredOrNone && text.trim().eq_ignore_ascii_case("none")
    }

    /// What its syntax calls each part, such as `THICKNESS`.
    pub fn labels(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.syntax.rsplit(['=', ']']).next().unwrap_or_default().split(',')
    }

    fn malformed(&self, text: &str) -> String {
        format!("`{}` is not of the form {}", text.trim(), self.syntax)
    }

    /// Reads one entry. `bare_unit` is the unit of its first part, if none is written.
    pub fn parse(&self, text: &str, bare_unit: Conversion) -> Result<Entry, String> {
        if self.is_none(text) {
            return Ok(Entry { name: None, values: Vec::new(), is_bare: false });
        }
        let (name, rest) = self.split(text)?;
        let texts: Vec<&str> = rest.split(',').collect();
        if texts.len() != self.parts.len() {
            return Err(self.malformed(text));
        }
        let alike = self.parts.iter().all(|part| part.0 == self.parts[0].0);
        let last_unit = crate::quantity::parse::split_unit(texts[texts.len() - 1]).1;
        let is_bare = last_unit.is_empty() && (bare_unit == SI || !alike);
        let bare_unit = if alike && !last_unit.is_empty() {
            self.parts[0].0.unit(last_unit).unwrap_or(bare_unit)
        } else {
            bare_unit
        };
        let values = texts.into_iter().zip(self.parts).zip(self.labels()).map(
            |((text, &(dimension, domain)), label)| {
                let bare_unit = if dimension == self.parts[0].0 { bare_unit } else { SI };
                let noun = if label == "K" {
                    "conductivity".into()
                } else if label.len() > 1 {
                    label.to_lowercase()
                } else {
                    label.to_owned()
                };
                domain
                    .check(parse_quantity(text, dimension, bare_unit)?)
                    .map_err(|demand| format!("the {noun} {demand}"))
            },
        );
        Ok(Entry { name, is_bare, values: values.collect::<Result<_, String>>()? })
    }
}

impl Flag {
    pub const fn new(name: &'static str, field: &'static str, kind: Kind) -> Self {
        Self {
            name,
            field,
            kind,
            help: "",
            default: None,
            rivals: 0,
            positional: false,
            needs: None,
            unless: None,
            synonyms: "",
            loose_names: "",
            likely: [f64::NEG_INFINITY, f64::INFINITY],
            word: "",
            names: &[],
            revealed: "",
            title: "",
        }
    }

    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub const fn default(self, default: &'static str) -> Self {
        Self { default: Some(default), ..self }
    }

    pub const fn rivals(self, group: u8) -> Self {
        Self { rivals: group, ..self }
    }

    pub const fn positional(self) -> Self {
        Self { positional: true, ..self }
    }

    pub const fn needs(self, other: &'static str) -> Self {
        Self { needs: Some(other), ..self }
    }

    pub const fn unless(self, other: &'static str) -> Self {
        Self { unless: Some(other), ..self }
    }

    pub const fn known_as(self, synonyms: &'static str) -> Self {
        Self { synonyms, ..self }
    }

    pub const fn loosely(self, loose_names: &'static str) -> Self {
        Self { loose_names, ..self }
    }

    pub const fn likely(self, least: f64, most: f64) -> Self {
        Self { likely: [least, most], ..self }
    }

    pub const fn or_word(self, word: &'static str) -> Self {
        Self { word, ..self }
    }

    pub const fn or_names(self, names: &'static [&'static str]) -> Self {
        Self { names, ..self }
    }

    pub const fn revealing(self, revealed: &'static str) -> Self {
        Self { revealed, ..self }
    }

    pub const fn called(self, title: &'static str) -> Self {
        Self { title, ..self }
    }

    pub fn is_word(&self, text: &str) -> bool {
        !self.word.is_empty() && text.trim().eq_ignore_ascii_case(self.word)
    }

    pub fn name_in(&self, text: &str) -> Option<&'static str> {
        self.names.iter().copied().find(|name| text.trim().eq_ignore_ascii_case(name))
    }

    /// Whether this is the fluid's flag, which takes names as well as files.
    pub fn is_fluid(&self) -> bool {
        self.name == "fluid"
    }

    pub fn takes_number(&self) -> bool {
        matches!(self.kind, Kind::Quantity(..) | Kind::LengthUnit)
    }

    pub fn repeats(&self) -> bool {
        matches!(self.kind, Kind::Entries(_))
    }

    /// Whether it could be added to some flags, each with its setting if that is known, without
    /// overriding one of them or causing a refusal.
    pub fn is_open_beside(&self, given: &[(&Self, Option<&Setting>)]) -> bool {
        self.is_free_beside(given) && self.is_supported_by(given.iter().map(|entry| entry.0))
    }

    /// Whether a flag that it needs, if any, is among these.
    pub fn is_supported_by<'a>(&self, mut flags: impl Iterator<Item = &'a Self>) -> bool {
        self.needs
            .is_none_or(|names| flags.any(|flag| names.split(' ').any(|name| name == flag.name)))
    }

    /// Whether none of these settles its quantity, or may contradict it.
    pub fn is_free_beside(&self, given: &[(&Self, Option<&Setting>)]) -> bool {
        let contradicts = |(flag, setting): &(&Self, Option<&Setting>)| {
            self.unless == Some(flag.name) && setting.is_none_or(|known| flag.is_rigid(known))
        };
        !given.iter().any(|entry| entry.0.overlaps(self) || contradicts(entry))
    }

    /// Whether a setting is a file that other flags cannot move, as they move a saturation table.
    pub fn is_rigid(&self, setting: &Setting) -> bool {
        let Setting::Path(path) = setting else { return false };
        !self.is_fluid() || holds_constants(path)
    }

    pub fn spelling(&self, dialect: Dialect) -> String {
        if self.positional && dialect == Dialect::CommandLine {
            self.name.to_uppercase()
        } else {
            dialect.flag(self.name)
        }
    }

    /// A message that starts with this flag, as the user writes it.
    pub fn prefixed(&self, dialect: Dialect, message: &str) -> String {
        format!("{}: {message}", self.spelling(dialect))
    }

    pub fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    pub fn is_among(&self, flags: &[&Self]) -> bool {
        self.place_in(flags).is_some()
    }

    pub fn place_in(&self, flags: &[&Self]) -> Option<usize> {
        flags.iter().position(|flag| flag.is(self))
    }

    pub fn excludes(&self, other: &Self) -> bool {
        self.rivals != 0 && self.rivals == other.rivals && self.name != other.name
    }

    /// Whether the two settle the same quantity.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.is(other) || self.excludes(other)
    }

    /// What a unit in a column's header or a study's key must measure.
    pub fn dimension(&self) -> Option<Dimension> {
        match self.kind {
            Kind::Quantity(dimension, _) => Some(dimension),
            Kind::Entries(form) => Some(form.parts[0].0),
            _ => None,
        }
    }

    /// Checks a number that did not come as text.
    pub fn check(&self, number: f64) -> Result<f64, String> {
        match self.kind {
            _ if !number.is_finite() => Err(format!("`{number}` is not a number").to_lowercase()),
            Kind::Quantity(_, domain) => domain.check(number),
            Kind::LengthUnit => Domain::Positive.check(number),
            _ => Err(format!("takes text, not the number {number}")),
        }
    }

    /// Reads one value. A relative path starts from `folder`, and semicolons separate entries.
    pub fn parse(
        &self,
        text: &str,
        bare_unit: Conversion,
        folder: &Path,
    ) -> Result<Setting, String> {
        Ok(match self.kind {
            _ if self.is_word(text) => Setting::Choice(self.word),
            Kind::Quantity(dimension, domain) => {
                Setting::Number(domain.check(parse_quantity(text, dimension, bare_unit)?)?)
            }
            Kind::Choice(choices) => {
                let wanted = text.trim().replace([' ', '_'], "-");
                let choice = choices.iter().find(|choice| choice.eq_ignore_ascii_case(&wanted));
                Setting::Choice(choice.ok_or_else(|| {
                    format!("`{}` is not one of {}", text.trim(), choices.join(", "))
                })?)
            }
            Kind::Path if self.is_fluid() => fluid_setting(text, folder),
            Kind::Path => self
                .name_in(text)
                .map_or_else(|| Setting::Path(folder.join(text).into()), Setting::Choice),
            Kind::Frame => Setting::Choice(""),
            Kind::LengthUnit => {
                let amount = if text
                    .trim()
                    .starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == '-')
                {
                    ""
                } else {
                    "1"
                };
                let metres =
                    parse_quantity(&format!("{amount}{text}"), Dimension::Length, bare_unit)?;
                Setting::Number(Domain::Positive.check(metres)?)
            }
            Kind::Entries(form) => Setting::Entries(
                text.split(';')
                    .map(|entry| form.parse(entry, bare_unit))
                    .collect::<Result<_, _>>()?,
            ),
        })
    }

    /// How its values are shown to people.
    pub fn unit(&self) -> Unit {
        match self.kind {
            Kind::LengthUnit => unit_for(Dimension::Length),
            _ => unit_for(self.dimension().unwrap_or(Dimension::Number)),
        }
    }

    /// A setting as its result field holds it.
    pub fn echo(&self, setting: &Setting) -> Value {
        match (setting, self.kind) {
            (&Setting::Number(number), Kind::Quantity(_, Domain::Whole(..))) => {
                Value::Count(number as u64)
            }
            (&Setting::Number(number), _) => number.into(),
            (&Setting::Choice(choice), _) => choice.into(),
            (Setting::Path(path), _) => path.display().to_string().into(),
            (Setting::Entries(entries), _) => {
                entries.iter().map(Entry::to_string).collect::<Vec<_>>().join("; ").into()
            }
        }
    }
}

pub(crate) fn unit_for(dimension: Dimension) -> Unit {
    use Dimension::*;
    match dimension {
        Number => Unit::NONE,
        Length => Unit::Prefixed("m"),
        Volume => Unit::Volume,
        Area => Unit::Plain("m²"),
        Angle => Unit::Plain("°"),
        Temperature | TemperatureDifference => Unit::Plain("K"),
        Pressure => Unit::Prefixed("Pa"),
        Conductivity => Unit::Plain("W/mK"),
        Coefficient => Unit::Prefixed("W/m²K"),
        Resistance => Unit::Plain("m²K/W"),
        Flux => Unit::Prefixed("W/m²"),
        PowerDensity => Unit::Prefixed("W/m³"),
        Acceleration => Unit::Plain("m/s²"),
        Diffusivity => Unit::Plain("m²/s"),
        AreaDensity => Unit::Plain("/m²"),
        other => Unit::Plain(other.si_symbol()),
    }
}

/// A file goes before a built-in fluid of its name, but `water` has always meant water.
fn fluid_setting(text: &str, folder: &Path) -> Setting {
    let (path, is_word) = (folder.join(text), !text.contains(['.', '/', '\\']));
    match SaturationCurve::find(text).filter(|_| is_word) {
        Some(fluid) if text.eq_ignore_ascii_case("water") || !path.is_file() => {
            Setting::Choice(fluid.name())
        }
        _ => Setting::Path(path.into()),
    }
}

/// Whether a fluid's file is TOML, whatever it is called, as opposed to a saturation table.
pub(crate) fn holds_constants(path: &Path) -> bool {
    let is_table = ["csv", "tsv", "txt", "dat", "cgi", "json", "xlsx", "xls", "ods"]
        .iter()
        .any(|extension| has_extension(path, extension));
    path.is_file() && (!is_table || read_toml(path).is_ok_and(|keys| !keys.is_empty()))
}

impl Entry {
    /// The entry's name, where its form has [`Naming::Required`].
    pub fn required_name(&self) -> &str {
        self.name.as_deref().unwrap_or_default()
    }
}

/// Writes an entry in SI units, as [`EntryForm::parse`] reads it.
impl std::fmt::Display for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if self.values.is_empty() {
            return f.write_str("none");
        }
        self.name.iter().try_for_each(|name| write!(f, "{name}="))?;
        f.write_str(
            &self.values.iter().map(|&value| significant(value, 17)).collect::<Vec<_>>().join(","),
        )
    }
}

/// A name without case, spaces or punctuation.
pub(crate) fn squashed(name: &str) -> String {
    if name.is_ascii() {
        return name
            .chars()
            .filter(char::is_ascii_alphanumeric)
            .map(|c| c.to_ascii_lowercase())
            .collect();
    }
    let name = name.replace('∆', "Δ");
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
