//! The units that results are shown in.

use crate::text::{si_prefix, significant};

/// How a quantity in SI units is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    /// The value is shown as it is, followed by this symbol, which may be empty.
    Plain(&'static str),
    /// The value is shown with an SI prefix in front of this symbol.
    Prefixed(&'static str),
    /// A mass flow in kg/s, shown in grams with a prefix.
    MassFlow,
    /// A volume in m³, shown in litres with a prefix.
    Volume,
    /// A share of 1, in per cent.
    Percent,
    /// One of some parts that add up to 100 %, to two decimals.
    Share,
    /// A relative error, to two digits.
    Error,
}

impl Unit {
    pub const NONE: Self = Self::Plain("");

    /// The symbol of the unit that values are held in. It is empty for a plain number.
    pub fn si_symbol(self) -> &'static str {
        match self {
            Self::Plain(symbol) | Self::Prefixed(symbol) => symbol,
            Self::MassFlow => "kg/s",
            Self::Volume => "m³",
            Self::Percent | Self::Share | Self::Error => "",
        }
    }

    /// The factor and the symbol that suit numbers of this size.
    pub fn scale_for(self, magnitude: f64) -> (f64, String) {
        let (factor, symbol) = match self {
            Self::Plain(symbol) => return (1.0, symbol.into()),
            Self::Percent | Self::Share => return (100.0, "%".into()),
            Self::Error => return (1.0, String::new()),
            Self::Prefixed(symbol) => (1.0, symbol),
            Self::MassFlow => (1e3, "g/s"),
            Self::Volume => (1e3, "L"),
        };
        let (of_prefix, prefix) = si_prefix(magnitude * factor);
        (factor * of_prefix, format!("{prefix}{symbol}"))
    }

    pub fn show(self, value: f64, digits: usize) -> String {
        if self == Self::Error {
            return format!("{value:.1e}");
        }
        if self == Self::Share {
            return format!("{:.2} %", 100.0 * value);
        }
        let (factor, symbol) = self.scale_for(value);
        let gap = if symbol.is_empty() || symbol == "°" { "" } else { " " };
        format!("{}{gap}{symbol}", significant(value * factor, digits))
    }
}

/// A unit that the user wrote.
#[derive(Clone)]
pub(crate) struct TypedUnit {
    pub symbol: String,
    /// A value in it is (value + `offset`) · `size` in SI units.
    pub size: f64,
    pub offset: f64,
}

impl TypedUnit {
    pub fn convert(&self, in_si: f64) -> f64 {
        let value = in_si / self.size - self.offset;
        // 0 °C should not come out as 6e-14.
        if value.abs() < 1e-12 * self.offset { 0.0 } else { value }
    }

    pub fn show(&self, in_si: f64, digits: usize) -> String {
        format!("{} {}", significant(self.convert(in_si), digits), self.symbol)
    }
}
