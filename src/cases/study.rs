//! A study: a TOML file with flags as its keys.

use super::header::{Meaning, meaning, refusal};
use super::run_option::{InStudy, RUN_OPTIONS};
use super::synonyms::{NearMatch, is_qualified, near_match};
use super::values::{FlagText, FlagValues};
use crate::commands::flag::{EntryForm, Flag, Kind, Naming, Setting, squashed};
use crate::dialect::Dialect;
use crate::encoding::{blame_for, detect, guess_note, read_toml};
use crate::{Error, Result};
use std::path::Path;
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
}

impl Study {
    /// `typed` are the flags of the command line.
    pub fn read(
        path: &Path,
        flags: &'static [&'static Flag],
        typed: &[FlagValues],
        dialect: Dialect,
    ) -> Result<Self> {
        let mut study = Self { dialect, ..Self::default() };
        let folder = path.parent().unwrap_or(Path::new(""));
        let keys = read_toml(path)?;
        // For each key, how many flags stand before it.
        let mut places = Vec::new();
        for (key, value) in &keys {
            places.push(study.given.len());
            study.add(key, value, flags, folder).map_err(|reason| {
                let hint = if key.is_ascii() && reason.is_ascii() { "" } else { blame_for(path) };
                Error::Input(format!("{}, key `{key}`: {reason}{hint}", path.display()))
            })?;
        }

        let mut adopted: Vec<(&str, usize)> = Vec::new();
        for ((key, value), place) in keys.iter().zip(places) {
            if let Some(values) = study.adopt(key, value, flags, typed, folder) {
                adopted.push((key, values.index));
                study.given.insert(place + adopted.len() - 1, values);
            }
        }
        study.drop_unsupported(&mut adopted, flags, typed);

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
        flags: &[&'static Flag],
        folder: &Path,
    ) -> std::result::Result<(), String> {
        if let Some(option) =
            RUN_OPTIONS.iter().find(|option| squashed(option.name) == squashed(key))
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
                        text = folder.join(text).display().to_string();
                    }
                    self.options.push((option.name, text));
                    return Ok(());
                }
            }
        }

        match meaning(key, flags) {
            Meaning::Mistake(..) if is_qualified(key, flags) => {
                self.labels.push((key.into(), scalar(value)?))
            }
            Meaning::Label
                if value.is_table()
                    && near_match(key, flags).is_some_and(|like| flags[like.flag].repeats()) =>
            {
                self.labels.push((key.into(), value.to_string()))
            }
            Meaning::Mistake(_, reason) => return Err(refusal(key, &reason)),
            Meaning::Label
                if value.is_table()
                    || value.as_array().is_some_and(|items| items.iter().any(Value::is_table)) =>
            {
                return Err("is a section, but a study's flags stand at its top level".into());
            }
            Meaning::Label if value.is_array() => self.labels.push((key.into(), value.to_string())),
            Meaning::Label => self.labels.push((key.into(), scalar(value)?)),
            Meaning::Flag(index, _) if self.given.iter().any(|given| given.index == index) => {
                return Err(format!("gives {} a second time", flags[index].name));
            }
            Meaning::Flag(index, unit) => {
                let texts = written(value, flags[index])?;
                self.given.push(FlagValues::parse(flags, index, texts, unit, folder)?);
            }
        }
        Ok(())
    }

    /// A label that is a later flag or a synonym is read as well, where nothing speaks against that.
    fn adopt(
        &mut self,
        key: &str,
        value: &Value,
        flags: &[&'static Flag],
        typed: &[FlagValues],
        folder: &Path,
    ) -> Option<FlagValues> {
        self.labels.iter().find(|label| label.0 == key)?;
        let NearMatch { flag: index, unit } = near_match(key, flags)?;
        let both = self.given.iter().chain(typed);
        let given: Vec<_> =
            both.map(|values| (flags[values.index], Some(&values.setting))).collect();
        let flag = flags[index];
        if !flag.is_free_beside(&given) {
            return None;
        }

        let unit = unit.ok_or("its name is only like that flag's".to_owned());
        let reason = match unit
            .and_then(|unit| FlagValues::parse(flags, index, written(value, flag)?, unit, folder))
        {
            Ok(FlagValues { setting: Setting::Path(path), .. }) if !path.is_file() => {
                format!("`{}` is no file", path.display())
            }
            Ok(FlagValues { setting: Setting::Number(number), .. }) if number < flag.likely[0] => {
                "it needs a unit".into()
            }
            Ok(values) => return Some(values),
            Err(reason) => reason,
        };
        if !flag.is_open_beside(&given) {
            return None;
        }
        self.warnings.push(format!(
            "the study's key `{key}` is not read as {} ({reason}); if it is meant so, call it `{}`",
            flag.spelling(self.dialect),
            flag.name
        ));
        None
    }

    /// Leaves as labels the adopted keys whose flags need another that is not given.
    fn drop_unsupported(
        &mut self,
        adopted: &mut Vec<(&str, usize)>,
        flags: &[&Flag],
        typed: &[FlagValues],
    ) {
        while let Some(place) = adopted.iter().position(|&(_, index)| {
            let given = self.given.iter().chain(typed).map(|values| flags[values.index]);
            !flags[index].is_supported_by(given)
        }) {
            let (key, index) = adopted.remove(place);
            self.given.retain(|values| values.index != index);
            if let Flag { kind: Kind::Path, needs: Some(other), .. } = flags[index] {
                let other = self.dialect.flag(other);
                self.warnings.push(format!("the study's key `{key}` is not read without {other}"));
            }
        }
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
