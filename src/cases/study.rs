//! A study: a TOML file with flags as its keys.

use super::header::Header;
use super::run_option::{InStudy, RUN_OPTIONS, RunOption};
use super::values::{FlagText, FlagValues};
use super::vocabulary::{Match, Vocabulary};
use crate::commands::flag::{EntryForm, Flag, Kind, Naming, Setting, squashed};
use crate::commands::{Detail, Spec};
use crate::dialect::Dialect;
use crate::encoding::{blame_for, detect, guess_note, read_toml};
use crate::quantity::parse::split_unit;
use crate::quantity::units::{Dimension, SI};
use crate::{Error, Result};
use std::path::{Path, PathBuf};
use toml::Value;

#[derive(Default)]
pub(crate) struct Study {
    /// The study's flags, in the order written.
    pub given: Vec<FlagValues>,
    /// Options of the whole run, such as `output`, with their paths resolved.
    pub options: Vec<(&'static str, String)>,
    pub labels: Vec<(String, String)>,
    /// Things to tell the user once.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    dialect: Dialect,
    has_patch: bool,
    flags: &'static [&'static Flag],
    /// The folder that its paths start from.
    folder: PathBuf,
}

impl Study {
    /// `typed` are the flags of the command line.
    pub fn read(path: &Path, spec: &Spec, typed: &[FlagValues], dialect: Dialect) -> Result<Self> {
        let mut study = Self {
            dialect,
            has_patch: spec.detail == Detail::Patch,
            flags: spec.flags,
            folder: path.parent().unwrap_or(Path::new("")).into(),
            ..Self::default()
        };
        let (flags, keys, vocabulary) =
            (spec.flags, read_toml(path)?, Vocabulary::of_flags(spec.name, spec.flags));
        // For each key, how many flags stand before it.
        let mut places = Vec::new();
        for (key, value) in &keys {
            places.push(study.given.len());
            study.add(key, value, &vocabulary).map_err(|reason| {
                let hint = if key.is_ascii() && reason.is_ascii() { "" } else { blame_for(path) };
                Error::Input(format!("{}, key `{key}`: {reason}{hint}", path.display()))
            })?;
        }

        let mut adopted: Vec<(&str, usize)> = Vec::new();
        for ((key, value), place) in keys.iter().zip(places) {
            if let Some(values) = study.adopt(key, value, &vocabulary, typed) {
                adopted.push((key, values.index));
                study.given.insert(place + adopted.len() - 1, values);
            }
        }
        study.drop_unsupported(&mut adopted, typed);

        for (key, index) in adopted {
            let flag = flags[index].spelling(dialect);
            study.notes.push(format!("the study's key `{key}` is read as {flag}"));
        }
        study.notes.extend(detect(path).ok().and_then(|encoding| guess_note(path, encoding)));
        Ok(study)
    }

    fn add(
        &mut self,
        key: &str,
        value: &Value,
        vocabulary: &Vocabulary,
    ) -> std::result::Result<(), String> {
        // Released studies of other commands may use the names of a patch's options as labels.
        let is_known = |option: &&RunOption| option.needs != Some(Detail::Patch) || self.has_patch;
        if let Some(option) = RUN_OPTIONS
            .iter()
            .filter(is_known)
            .find(|option| squashed(option.name) == squashed(key))
        {
            match option.in_study {
                InStudy::Refused => return Err("belongs on the command line".into()),
                InStudy::Label => self.notes.push(format!(
                    "the study's key `{key}` is only a label; give --{} on the command line",
                    option.name
                )),
                InStudy::Read => {
                    let mut text = scalar(value)?;
                    if option.is_path() {
                        text = self.folder.join(text).display().to_string();
                    }
                    self.options.push((option.name, text));
                    return Ok(());
                }
            }
        }

        let found = vocabulary.find(&Header::new(key));
        if let Some(found) = found.as_ref().filter(|found| found.is_claim) {
            vocabulary.refusal(key, found).map_or(Ok(()), Err)?;
            if self.given.iter().any(|given| given.index == found.term) {
                return Err(format!("gives {} a second time", self.flags[found.term].name));
            }
            self.given.push(self.values(found, value)?);
            return Ok(());
        }

        let is_entries =
            value.is_table() && found.is_some_and(|found| self.flags[found.term].repeats());
        if items(value).iter().any(Value::is_table) && !is_entries {
            return Err("is a section, but a study's flags stand at its top level".into());
        }
        self.labels.push((key.into(), scalar(value).unwrap_or_else(|_| value.to_string())));
        Ok(())
    }

    fn values(&self, found: &Match, value: &Value) -> std::result::Result<FlagValues, String> {
        let (unit, texts) =
            (found.unit.clone()?.unwrap_or(SI), written(value, self.flags[found.term])?);
        FlagValues::parse(self.flags, found.term, texts, unit, &self.folder)
    }

    /// A label that names a flag is read as well, where nothing speaks against that.
    fn adopt(
        &mut self,
        key: &str,
        value: &Value,
        vocabulary: &Vocabulary,
        typed: &[FlagValues],
    ) -> Option<FlagValues> {
        let (header, text) =
            (Header::new(key), &self.labels.iter().find(|label| label.0 == key)?.1);
        let given: Vec<_> = self
            .given
            .iter()
            .chain(typed)
            .map(|values| (self.flags[values.index], Some(&values.setting)))
            .collect();
        let (flag, reason) = match vocabulary.find(&header) {
            Some(found) if found.is_sure() => {
                let flag = self.flags[found.term];
                // It would displace its rival, and then be dropped itself.
                if flag.rivals != 0 && !self.may_support(flag, vocabulary, typed) {
                    self.warn_of_unsupported(key, flag);
                    return None;
                }
                if let Some((other, _)) = given.iter().find(|other| other.0.overlaps(flag)) {
                    self.warnings.push(format!(
                        "the study's key `{key}` is not read, as {} is given; the two may disagree",
                        other.spelling(self.dialect)
                    ));
                }
                match self.values(&found, value) {
                    Ok(FlagValues { setting: Setting::Path(path), .. }) if !path.is_file() => {
                        (flag, format!("`{}` is no file", path.display()))
                    }
                    Ok(FlagValues { setting: Setting::Number(number), .. })
                        if number < flag.likely[0] =>
                    {
                        (flag, "it needs a unit".into())
                    }
                    Ok(values) => return flag.is_free_beside(&given).then_some(values),
                    Err(reason) => (flag, reason),
                }
            }
            Some(found) => (
                self.flags[found.term],
                found.unit.err().unwrap_or("its name is only like that flag's".into()),
            ),
            None => {
                let in_value =
                    Some(split_unit(text)).filter(|parts| !parts.0.is_empty()).map(|parts| parts.1);
                let dimension = Dimension::of(header.split().1.or(in_value)?)
                    .filter(|_| !header.is_scatter())?;
                let flag = self
                    .flags
                    .iter()
                    .find(|flag| flag.defaults_a(dimension) && flag.is_open_beside(&given))?;
                (*flag, "only its unit is that flag's".into())
            }
        };
        if flag.is_open_beside(&given) {
            let spelling = flag.spelling(self.dialect);
            self.warnings.push(format!("the study's key `{key}` is not read as {spelling} ({reason}); if it is meant so, call it `{}`", flag.name));
        }
        None
    }

    /// Leaves as labels the adopted keys whose flags need another that is not given.
    fn drop_unsupported(&mut self, adopted: &mut Vec<(&str, usize)>, typed: &[FlagValues]) {
        let flags = self.flags;
        while let Some(place) = adopted.iter().position(|&(_, index)| {
            let given = self.given.iter().chain(typed).map(|values| flags[values.index]);
            !flags[index].is_supported_by(given)
        }) {
            let (key, index) = adopted.remove(place);
            self.given.retain(|values| values.index != index);
            if matches!(flags[index].kind, Kind::Path) {
                self.warn_of_unsupported(key, flags[index]);
            }
        }
    }

    /// Whether what a flag needs is given, or is named by a label that may yet be adopted.
    fn may_support(&self, flag: &Flag, vocabulary: &Vocabulary, typed: &[FlagValues]) -> bool {
        let given = self.given.iter().chain(typed).map(|values| values.index);
        let named = self.labels.iter().filter_map(|(key, _)| vocabulary.named(&Header::new(key)));
        let places = given.chain(named.map(|found| found.term));
        flag.is_supported_by(places.map(|place| self.flags[place]))
    }

    fn warn_of_unsupported(&mut self, key: &str, flag: &Flag) {
        let needed = self.dialect.flag(flag.needs.unwrap_or_default());
        self.warnings.push(format!("the study's key `{key}` is not read without {needed}"));
    }
}

fn written(value: &Value, flag: &Flag) -> std::result::Result<FlagText, String> {
    match flag.kind {
        Kind::Entries(form) => entries(value, form),
        _ => items(value)
            .iter()
            .map(scalar)
            .collect::<std::result::Result<_, _>>()
            .map(FlagText::Alternatives),
    }
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

fn scalar(value: &Value) -> std::result::Result<String, String> {
    match value {
        Value::String(text) => Ok(text.trim().into()),
        Value::Float(number) => Ok(format!("{number:?}")),
        Value::Datetime(moment) => Ok(moment.to_string()),
        Value::Integer(_) | Value::Boolean(_) => Ok(value.to_string()),
        Value::Array(_) | Value::Table(_) => Err(format!("`{value}` is not a number or a text")),
    }
}

/// An array repeats the flag; an array of such arrays gives alternatives. An entry is a text, an
/// array of its parts, or a key of a table.
fn entries(value: &Value, form: EntryForm) -> std::result::Result<FlagText, String> {
    let joined = |value: &Value, separator| {
        let texts: std::result::Result<Vec<_>, _> = items(value).iter().map(scalar).collect();
        Ok(texts?.join(separator))
    };
    let is_one_entry = |value: &Value| {
        let is_part = |part: &Value| scalar(part).is_ok_and(|text| !text.contains([',', '=']));
        !value.is_array()
            || !items(value).is_empty()
                && matches!(form.name, Naming::None | Naming::Optional)
                && items(value).iter().all(is_part)
    };
    let repeated = |value: &Value| match value {
        Value::Table(named) => named
            .iter()
            .map(|(name, parts)| Ok(format!("{name}={}", joined(parts, ",")?)))
            .collect(),
        _ if is_one_entry(value) => Ok(vec![joined(value, ",")?]),
        _ => items(value)
            .iter()
            .map(|entry| joined(entry, ","))
            .collect::<std::result::Result<Vec<_>, String>>(),
    };
    if value.is_array() && items(value).iter().any(|item| item.is_table() || !is_one_entry(item)) {
        return items(value)
            .iter()
            .map(|list| repeated(list).map(|texts| texts.join(";")))
            .collect::<std::result::Result<_, _>>()
            .map(FlagText::Alternatives);
    }
    repeated(value).map(FlagText::Repeated)
}
