//! Numbers for people, and users' text made safe for markup.

/// How a quantity in SI units is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    /// As it is, followed by this symbol, which may be empty.
    Plain(&'static str),
    /// With a prefix from p to G in front of this symbol.
    Prefixed(&'static str),
    /// A mass flow in kg/s, shown in grams with a prefix.
    MassFlow,
    /// A volume in m³, shown in litres with a prefix.
    Volume,
    /// A share of 1, in per cent.
    Percent,
    /// A relative error, to two digits.
    Error,
}

impl Unit {
    pub const NONE: Self = Self::Plain("");

    /// That of the values as they are held. It is empty for a plain number.
    pub fn si_symbol(self) -> &'static str {
        match self {
            Self::Plain(symbol) | Self::Prefixed(symbol) => symbol,
            Self::MassFlow => "kg/s",
            Self::Volume => "m³",
            Self::Percent | Self::Error => "",
        }
    }

    /// The factor and the symbol that suit numbers of this size.
    pub fn scale_for(self, magnitude: f64) -> (f64, String) {
        const PREFIXES: [&str; 9] = ["f", "p", "n", "µ", "m", "", "k", "M", "G"];
        let (factor, symbol) = match self {
            Self::Plain(symbol) => return (1.0, symbol.into()),
            Self::Percent => return (100.0, "%".into()),
            Self::Error => return (1.0, String::new()),
            Self::Prefixed(symbol) => (1.0, symbol),
            Self::MassFlow => (1e3, "g/s"),
            Self::Volume => (1e3, "L"),
        };
        let thousands = ((magnitude.abs() * factor * (1.0 + 1e-9)).log10() / 3.0).floor();
        let thousands = if (-5.0..=3.0).contains(&thousands) { thousands as i32 } else { 0 };
        (
            factor * 1e3_f64.powi(-thousands),
            format!("{}{symbol}", PREFIXES[(thousands + 5) as usize]),
        )
    }

    pub fn show(self, value: f64, digits: usize) -> String {
        if self == Self::Error {
            return format!("{value:.1e}");
        }
        let (factor, symbol) = self.scale_for(value);
        let gap = if symbol.is_empty() || symbol == "°" { "" } else { " " };
        format!("{}{gap}{symbol}", significant(value * factor, digits))
    }
}

/// A unit that the user wrote.
#[cfg(feature = "cli")]
#[derive(Clone)]
pub(crate) struct TypedUnit {
    pub symbol: String,
    /// A value in it is (value + `offset`) · `size` in SI units.
    pub size: f64,
    pub offset: f64,
}

#[cfg(feature = "cli")]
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

/// At most `digits` significant digits, without trailing zeros.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// Round numbers that divide a range into about `count` steps.
pub(crate) fn round_steps([low, high]: [f64; 2], count: usize) -> Vec<f64> {
    let rough = (high - low) / count as f64;
    let decade = 10_f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .map(|factor| factor * decade)
        .into_iter()
        .find(|step| 1.3 * step >= rough);
    let Some(step) = step.filter(|step| step.is_normal()) else { return vec![low] };
    let first = (low / step - 1e-9).ceil();
    (0..=2 * count)
        .map(|k| (first + k as f64) * step)
        .take_while(|&tick| tick <= high + 1e-9 * step)
        .collect()
}

/// Text without control characters, which XML forbids and terminals obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// Text for XML, SVG or HTML, in an element or an attribute.
pub(crate) fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
