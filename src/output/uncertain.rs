//! A value with its standard error, rounded as a paper would print it: (8.62 ± 0.81)e10 /m².

use super::label::Label;
use super::unit::Unit;
use crate::text::significant;
use std::fmt;

/// Numbers beyond these are written with a power of ten.
const PLAIN: std::ops::Range<f64> = 1e-3..1e4;

pub(crate) struct Uncertain {
    /// The value and any error, both over ten to the `power`.
    digits: String,
    power: i32,
    symbol: String,
}

impl Uncertain {
    /// The error has two digits, unless the value would then have more than `most_digits`.
    pub fn new(value: f64, error: Option<f64>, unit: Unit, most_digits: usize) -> Self {
        let size = value.abs().max(error.unwrap_or(0.0));
        let (factor, symbol) = unit.scale_for(size);
        let decade = |number: f64| (number * (1.0 + 1e-7)).log10().floor() as i32;
        let power =
            if size == 0.0 || PLAIN.contains(&(size * factor)) { 0 } else { decade(size * factor) };
        let scale = factor / 10_f64.powi(power);

        let Some(error) = error.filter(|_| size > 0.0) else {
            return Self { digits: significant(value * scale, most_digits), power, symbol };
        };
        let most_decimals = most_digits as i32 - 1 - decade(size * scale);
        let decimals = 1_i32.saturating_sub(decade(error * scale)).min(most_decimals).max(0);
        // An error is never shown as 0.
        let error = (error * scale).max(10_f64.powi(-decimals));
        let digits = format!("{:.*} ± {error:.0$}", decimals as usize, value * scale);
        Self { digits, power, symbol }
    }

    /// What stands before the power of ten, and what follows it.
    fn parts(&self) -> [String; 2] {
        let has_brackets =
            self.digits.contains('±') && (self.power != 0 || !self.symbol.is_empty());
        let digits = if has_brackets { format!("({})", self.digits) } else { self.digits.clone() };
        let gap = if self.symbol.is_empty() || self.symbol == "°" { "" } else { " " };
        [digits, format!("{gap}{}", self.symbol)]
    }

    pub fn label(&self) -> Label {
        let [digits, unit] = self.parts();
        let power = if self.power == 0 { String::new() } else { format!("×10^{}", self.power) };
        // A line must not break within it.
        let [number, unit] =
            [(digits + &power).replace('-', "−"), unit].map(|text| text.replace(' ', "\u{a0}"));
        Label::from(number.as_str()).and(Label::literal(&unit))
    }
}

impl fmt::Display for Uncertain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [digits, unit] = self.parts();
        match self.power {
            0 => write!(f, "{digits}{unit}"),
            power => write!(f, "{digits}e{power}{unit}"),
        }
    }
}

#[test]
fn a_value_is_rounded_to_its_error() {
    for (value, error, unit, shown) in [
        (8.618781e10, Some(8.143646e9), Unit::Plain("/m²"), "(8.62 ± 0.81)e10 /m²"),
        (2.5e-5, Some(1.26e-6), Unit::Prefixed("m"), "(25.0 ± 1.3) µm"),
        (0.0023, Some(0.00041), Unit::NONE, "0.00230 ± 0.00041"),
        (3e10, Some(0.0), Unit::NONE, "(3.00000 ± 0.00001)e10"),
        (0.0, Some(4.2e-8), Unit::Plain("m²K/W"), "(0.0 ± 4.2)e-8 m²K/W"),
        (-105.3, Some(250.0), Unit::Plain("°"), "(-105 ± 250)°"),
        (2e-7, None, Unit::Plain("m²K/W"), "2e-7 m²K/W"),
        (0.0, None, Unit::Plain("K"), "0 K"),
    ] {
        assert_eq!(Uncertain::new(value, error, unit, 6).to_string(), shown);
    }
}
