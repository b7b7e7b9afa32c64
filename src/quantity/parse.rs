//! Parses quantities such as `10 µm`, and sweeps such as `1,2,5` and `1um..1mm:50log`.

use super::units::{Conversion, Dimension, SI};
use std::fmt::Write;

/// The most cases that one run may have.
pub(crate) const MOST_CASES: u64 = 10_000_000;

/// Splits text into its leading number and the unit after it.
pub(crate) fn split_unit(text: &str) -> (&str, &str) {
    let text = text.trim();
    let numeric =
        text.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let parsed = fast_float2::parse_partial::<f64, _>(text).ok().filter(|_| numeric);
    let length = parsed.map_or(0, |(_, length)| length);
    (&text[..length], text[length..].trim_start())
}

/// The value in SI units, or in degrees. A bare number is in `bare_unit`.
pub(crate) fn parse_quantity(
    text: &str,
    dimension: Dimension,
    bare_unit: Conversion,
) -> Result<f64, String> {
    let (number, unit) = split_unit(text);
    if number.is_empty()
        || unit.starts_with(['.', ',', '-', '+', ':'])
        || unit.starts_with(|c: char| c.is_ascii_digit()) && !unit.starts_with("1/")
    {
        return Err(if text.trim().is_empty() {
            "a number is missing".into()
        } else {
            format!("`{}` is not a number", text.trim())
        });
    }
    let Conversion { exponent, factor, offset } =
        if unit.is_empty() { bare_unit } else { dimension.unit(unit)? };
    let value = shifted(number, exponent).map(|value| {
        if (factor, offset) == (1.0, 0.0) { value } else { tidied((value + offset) * factor, 15) }
    });
    value.filter(|value| value.is_finite()).ok_or_else(|| format!("`{}` is too large", text.trim()))
}

/// A number times a power of ten. Shifting its exponent makes `10um` the very same number as `1e-5`.
fn shifted(number: &str, exponent: i32) -> Option<f64> {
    if exponent == 0 {
        return fast_float2::parse(number).ok();
    }
    let (digits, written) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let mut text = String::with_capacity(digits.len() + 12);
    text.push_str(digits);
    write!(text, "e{}", written.parse::<i32>().ok()?.checked_add(exponent)?).ok()?;
    fast_float2::parse(text).ok()
}

/// The nearest decimal of this many digits, so that arithmetic leaves no tail of nines.
#[inline(always)]
fn tidied(value: f64, digits: i32) -> f64 {
    // Up to 10²² a power of ten is exact, and so the quotient is correctly rounded.
    const POWERS_OF_TEN: [f64; 23] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
        1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    // The binary exponent tells the decimal one, or one less. 1233/4096 is log₁₀ 2.
    let exponent = (((value.abs().to_bits() >> 52) as i32 - 1023) * 1233) >> 12;
    let power = |decimals: i32| POWERS_OF_TEN.get(decimals as usize);
    let decimals = digits - 1 - exponent;
    let is_too_long = |scale: &f64| value.abs() * scale >= POWERS_OF_TEN[digits as usize];
    let scale = match power(decimals) {
        Some(scale) if is_too_long(scale) => power(decimals - 1),
        scale => scale,
    };
    if let Some(scale) = scale {
        return ((value.abs() * scale + 0.5) as i64 as f64 / scale).copysign(value);
    }
    tidied_as_text(value, digits)
}

#[cold]
fn tidied_as_text(value: f64, digits: i32) -> f64 {
    format!("{value:.*e}", digits as usize - 1).parse().unwrap_or(value)
}

/// The values of one flag. They are computed on demand, so a long range takes no memory.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sweep {
    /// The runs of values, each with the index of its first.
    runs: Vec<(u64, Run)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Run {
    ends: [f64; 2],
    count: u64,
    /// The logarithms of the ends, if the steps are even in the logarithm.
    logarithms: Option<[f64; 2]>,
}

/// One value of a run, before it is tidied.
#[derive(Clone, Copy)]
enum Step {
    End(f64),
    Linear(f64),
    Logarithmic(f64),
}

impl Step {
    #[inline(always)]
    fn tidied(self) -> f64 {
        match self {
            Self::End(value) => value,
            Self::Linear(value) => tidied(value, 14),
            Self::Logarithmic(value) => tidied(value, 13),
        }
    }
}

impl Sweep {
    /// A unit at the end applies to every bare number before it; without one they are in `bare_unit`.
    pub fn parse(text: &str, dimension: Dimension, bare_unit: Conversion) -> Result<Self, String> {
        let items = text.split(',').map(Item::parse).collect::<Result<Vec<_>, _>>()?;
        let last_unit = items.last().map_or("", |item| {
            if item.unit.is_empty() { split_unit(item.ends[1]).1 } else { item.unit }
        });
        let bare_unit =
            dimension.unit(last_unit).ok().filter(|_| !last_unit.is_empty()).unwrap_or(bare_unit);
        let mut sweep = Self { runs: Vec::new() };
        for Item { ends, count, logarithmic, unit } in items {
            let written = if unit.is_empty() {
                split_unit(ends[1]).1
            } else {
                dimension.unit(unit).map(|_| unit)?
            };
            let bare_unit =
                dimension.unit(written).ok().filter(|_| !written.is_empty()).unwrap_or(bare_unit);
            let ends = [
                parse_quantity(ends[0], dimension, bare_unit)?,
                parse_quantity(ends[1], dimension, bare_unit)?,
            ];
            if logarithmic && ends.iter().any(|&end| end <= 0.0) {
                return Err("a logarithmic range needs two positive ends".into());
            }
            if count == 1 && ends[0] != ends[1] || !(ends[1] - ends[0]).is_finite() {
                return Err("a range needs at least two values, as it includes both ends, and a finite span".into());
            }
            let logarithms = logarithmic.then(|| ends.map(f64::ln));
            sweep.runs.push((sweep.len(), Run { ends, count, logarithms }));
        }
        Ok(sweep)
    }

    pub fn append(&mut self, other: Self) {
        other.runs.into_iter().for_each(|(_, run)| self.runs.push((self.len(), run)));
    }

    pub fn len(&self) -> u64 {
        self.runs.last().map_or(0, |(first, run)| first + run.count)
    }

    pub fn value(&self, index: u64) -> f64 {
        self.step(index).tidied()
    }

    /// The same for many. Tidying would wait for each step, so it has a loop of its own.
    pub fn values(&self, indices: impl Iterator<Item = u64>) -> Vec<f64> {
        let steps: Vec<Step> = indices.map(|index| self.step(index)).collect();
        steps.iter().map(|step| step.tidied()).collect()
    }

    #[inline(always)]
    fn step(&self, index: u64) -> Step {
        let (first, Run { ends: [start, end], count, logarithms }) =
            self.runs[self.runs.partition_point(|run| run.0 <= index) - 1];
        let (done, left) = ((index - first) as f64, (first + count - 1 - index) as f64);
        match logarithms {
            _ if done == 0.0 => Step::End(start),
            _ if left == 0.0 => Step::End(end),
            Some([low, high]) => {
                Step::Logarithmic((low + (high - low) * done / (done + left)).exp())
            }
            None => Step::Linear(start * (left / (done + left)) + end * (done / (done + left))),
        }
    }

    /// The values that all others lie between.
    pub fn ends(&self) -> impl Iterator<Item = f64> {
        self.runs.iter().flat_map(|(_, run)| run.ends)
    }

    pub fn is_logarithmic(&self) -> bool {
        self.runs.iter().any(|(_, run)| run.logarithms.is_some())
    }
}

/// The first unit that is written in a quantity or a sweep, other than the SI unit.
pub(crate) fn first_unit(text: &str, dimension: Dimension) -> Option<Conversion> {
    let items = text.split(',').filter_map(|item| Item::parse(item).ok());
    let mut units =
        items.flat_map(|item| [split_unit(item.ends[0]).1, split_unit(item.ends[1]).1, item.unit]);
    units.find_map(|unit| dimension.unit(unit).ok().filter(|&conversion| conversion != SI))
}

/// One entry of a list, with its ends still as text. A single value is both ends.
struct Item<'a> {
    ends: [&'a str; 2],
    count: u64,
    logarithmic: bool,
    /// A unit after the count.
    unit: &'a str,
}

impl<'a> Item<'a> {
    fn parse(text: &'a str) -> Result<Self, String> {
        let Some((start, rest)) = text.split_once("..") else {
            return Ok(Self { ends: [text; 2], count: 1, logarithmic: false, unit: "" });
        };
        let malformed = || {
            format!(
                "`{}` is not a range; write START..END:COUNT, as in 1..10:10 or 1um..1mm:50log",
                text.trim()
            )
        };
        let (end, count) =
            rest.split_once(':').filter(|_| !rest.starts_with('.')).ok_or_else(malformed)?;
        let (count, suffix) = split_unit(count);
        let is_whole = |count: &f64| *count >= 1.0 && count.fract() == 0.0;
        let count = count.parse().ok().filter(is_whole).ok_or_else(malformed)?;
        if count > MOST_CASES as f64 {
            return Err(too_many_cases(count));
        }
        let unit = suffix.strip_prefix("log");
        Ok(Self {
            ends: [start, end],
            count: count as u64,
            logarithmic: unit.is_some(),
            unit: unit.unwrap_or(suffix).trim(),
        })
    }
}

pub(crate) fn too_many_cases(count: f64) -> String {
    format!(
        "{count:.0} cases are more than the limit of {MOST_CASES} (ten million); split the study"
    )
}

/// A quantity whose bare numbers are in SI units.
pub(crate) fn parse_si(text: &str, dimension: Dimension) -> Result<f64, String> {
    parse_quantity(text, dimension, SI)
}

/// Writes a sweep in SI units, as [`Sweep::parse`] reads it.
impl std::fmt::Display for Sweep {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let text = |(_, Run { ends: [start, end], count, logarithms }): &(u64, Run)| {
            format!("{start:e}..{end:e}:{count}{}", if logarithms.is_some() { "log" } else { "" })
        };
        f.write_str(&self.runs.iter().map(text).collect::<Vec<_>>().join(","))
    }
}
