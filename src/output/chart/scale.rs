//! An axis: its unit, its range and its ticks.

use crate::mesh::Bounds;
use crate::output::label::Label;
use crate::output::unit::{TypedUnit, Unit};
use crate::text::{round_steps, significant};

const FEWEST_TICKS: usize = 4;
/// The share of the range that is left free at each end.
const MARGIN: f64 = 0.04;
/// Numbers beyond these are written with a power of ten.
const PLAIN: std::ops::RangeInclusive<f64> = 0.999e-3..=10_001.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Spacing {
    Linear,
    /// Logarithmic if all values are positive, and the greatest is over this many times the least.
    LogBeyond(f64),
    /// Values that are not positive are left out.
    Log,
}

#[derive(Clone)]
pub(crate) struct Axis {
    pub label: Label,
    pub unit: Unit,
    /// The unit that the user typed, which takes precedence over `unit`.
    pub typed: Option<TypedUnit>,
    pub spacing: Spacing,
    /// Names that the values 0, −1, −2, … stand for. Only the upright axis may have them.
    pub names: Vec<Label>,
}

impl Axis {
    pub fn linear(label: impl Into<Label>, unit: Unit) -> Self {
        Self { label: label.into(), unit, typed: None, spacing: Spacing::Linear, names: Vec::new() }
    }

    pub fn log(label: impl Into<Label>, unit: Unit) -> Self {
        Self { spacing: Spacing::LogBeyond(5.0), ..Self::linear(label, unit) }
    }

    /// Whether a value in SI units has a place on it.
    pub fn admits(&self, value: f64) -> bool {
        value.is_finite() && (self.spacing != Spacing::Log || self.as_typed(value) > 0.0)
    }

    fn as_typed(&self, value: f64) -> f64 {
        self.typed.as_ref().map_or(value, |unit| unit.convert(value))
    }
}

pub(super) struct Scale<'a> {
    axis: &'a Axis,
    pub caption: Label,
    /// Each tick's share of the axis, and its label.
    pub ticks: Vec<(f64, Label)>,
    factor: f64,
    is_logarithmic: bool,
    /// The range of the numbers shown, or of their logarithms.
    range: [f64; 2],
}

impl<'a> Scale<'a> {
    /// `most_ticks` is as many as surely have room.
    pub fn new(axis: &'a Axis, values: impl Iterator<Item = f64>, most_ticks: usize) -> Self {
        if !axis.names.is_empty() {
            return Self::of_names(axis);
        }

        let shown = values.filter(|&value| axis.admits(value)).map(|value| [axis.as_typed(value)]);
        let Bounds { low: [low], high: [high] } = Bounds::around(shown);
        let (low, high) = if low <= high { (low, high) } else { (1.0, 1.0) };
        let is_logarithmic = match axis.spacing {
            Spacing::Linear => false,
            Spacing::LogBeyond(ratio) => low > 0.0 && high > ratio * low,
            Spacing::Log => true,
        };

        // Small numbers are shorter to write than large ones: 0.01 to 100, not 10 to 100000.
        let typical =
            if is_logarithmic { low.powf(0.25) * high.powf(0.75) } else { high.max(-low) };
        let (mut factor, symbol) = match &axis.typed {
            Some(unit) => (1.0, unit.symbol.clone()),
            None => axis.unit.scale_for(typical),
        };
        let mut unit = Label::literal(&symbol);
        if !is_logarithmic && (typical * factor).is_normal() && !PLAIN.contains(&(typical * factor))
        {
            let power = (typical * factor).log10().floor() as i32;
            factor /= 10_f64.powi(power);
            unit = power_of_ten(power).and(if symbol.is_empty() { "" } else { " " }).and(unit);
        }
        let mut caption = axis.label.clone();
        if !unit.is_empty() {
            caption = caption.and(" (").and(unit).and(")");
        }

        let mut scale =
            Self { axis, caption, ticks: Vec::new(), factor, is_logarithmic, range: [0.0; 2] };
        scale.range = padded([low, high].map(|end| scale.stretched(end * factor)));
        let ticks = if is_logarithmic { log_ticks } else { linear_ticks };
        for (value, label) in ticks(scale.range, most_ticks) {
            scale.ticks.push((scale.share(scale.stretched(value)), label));
        }
        scale
    }

    fn of_names(axis: &'a Axis) -> Self {
        let count = axis.names.len() as f64;
        let place = |(k, name): (usize, &Label)| (1.0 - (k as f64 + 0.5) / count, name.clone());
        Self {
            axis,
            caption: Label::default(),
            ticks: axis.names.iter().enumerate().map(place).collect(),
            factor: 1.0,
            is_logarithmic: false,
            range: [0.5 - count, 0.5],
        }
    }

    /// The place of a value in SI units along the axis, from 0 to 1. It is NaN if there is none.
    pub fn place(&self, value: f64) -> f64 {
        if !self.axis.admits(value) {
            return f64::NAN;
        }
        self.share(self.stretched(self.axis.as_typed(value) * self.factor))
    }

    fn stretched(&self, shown: f64) -> f64 {
        if self.is_logarithmic { shown.log10() } else { shown }
    }

    fn share(&self, stretched: f64) -> f64 {
        (stretched - self.range[0]) / (self.range[1] - self.range[0])
    }
}

/// A range that only rounding has made is widened, so that it draws as the constant it is.
fn padded([low, high]: [f64; 2]) -> [f64; 2] {
    let margin = match high.abs() {
        size if high - low > 1e-9 * size => MARGIN * (high - low),
        0.0 => 1.0,
        size => 0.1 * size,
    };
    [low - margin, high + margin]
}

fn power_of_ten(power: i32) -> Label {
    format!("10^{power}").replace('-', "−").as_str().into()
}

/// Evenly spaced ticks, all with the same number of decimals.
fn linear_ticks(range: [f64; 2], most: usize) -> Vec<(f64, Label)> {
    let mut ticks = Vec::new();
    for count in 3..=2 * most {
        let finer = round_steps(range, count);
        if finer.len() > most && ticks.len() >= FEWEST_TICKS {
            break;
        }
        ticks = finer;
    }

    let step = ticks.get(1).map_or(1.0, |second| second - ticks[0]);
    let decimals = (-(1.01 * step).log10().floor()).clamp(0.0, 15.0) as usize;
    let text = |tick: f64| format!("{:.decimals$}", tick + 0.0).replace('-', "−");
    ticks.into_iter().map(|tick| (tick, Label::literal(&text(tick)))).collect()
}

/// Decades, thinned over a long range, or with steps between them over a short one.
fn log_ticks([low, high]: [f64; 2], most: usize) -> Vec<(f64, Label)> {
    let widest = ((high - low) / FEWEST_TICKS as f64).floor();
    let stride = ((high - low) / most as f64).ceil().min(widest).max(1.0) as i32;
    let at = |digits: &[u8]| {
        let mut ticks = Vec::new();
        for power in (low.floor() as i32..=high.ceil() as i32).filter(|power| power % stride == 0) {
            ticks.extend(digits.iter().map(|&digit| (digit, power)));
        }
        ticks.retain(|&tick| (low..=high).contains(&value_of(tick).log10()));
        ticks
    };
    let choices: [&[u8]; 4] = [&[1], &[1, 3], &[1, 2, 5], &[1, 2, 3, 5, 7]];
    let found = choices.into_iter().map(at).find(|ticks| ticks.len() >= FEWEST_TICKS || stride > 1);
    let Some(ticks) = found else {
        let steps = linear_ticks([low, high].map(|end| 10_f64.powf(end)), FEWEST_TICKS);
        let labelled = |(value, _)| (value, Label::literal(&significant(value, 9)));
        return steps.into_iter().map(labelled).collect();
    };

    let is_plain = ticks.iter().all(|&tick| PLAIN.contains(&value_of(tick)));
    let label = |tick: (u8, i32)| match tick {
        _ if is_plain => Label::literal(&significant(value_of(tick), 1)),
        (1, power) => power_of_ten(power),
        (digit, power) => Label::literal(&format!("{digit}×")).and(power_of_ten(power)),
    };
    ticks.into_iter().map(|tick| (value_of(tick), label(tick))).collect()
}

fn value_of((digit, power): (u8, i32)) -> f64 {
    f64::from(digit) * 10_f64.powi(power)
}

#[test]
fn any_range_has_four_distinct_ticks_within_it() {
    for spacing in [Spacing::Linear, Spacing::Log] {
        for low in [3e-14, 2e-7, 0.013, 0.9, 1.0, 373.1, 7e9] {
            for ratio in [1.0, 1.0001, 1.3, 2.0, 4.0, 9.0, 31.0, 140.0, 999.0, 1e5, 1e9, 1e17] {
                let axis = Axis { spacing, ..Axis::linear("x", Unit::NONE) };
                let most = if low < 1.0 { 5 } else { 7 };
                let ticks = Scale::new(&axis, [low, low * ratio].into_iter(), most).ticks;
                let apart =
                    ticks.windows(2).all(|pair| pair[0].0 < pair[1].0 && pair[0].1 != pair[1].1);
                let within = ticks.iter().all(|tick| (-1e-6..1.0 + 1e-6).contains(&tick.0));
                assert!(
                    (4..=9).contains(&ticks.len()) && apart && within,
                    "{low}, {ratio}: {}",
                    ticks.len()
                );
            }
        }
    }
}
