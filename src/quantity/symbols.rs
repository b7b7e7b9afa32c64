//! Reads a unit as a product of symbols, each with a prefix and a power.
//!
//! People leave out the signs between symbols, so `W/mK` and `m_s2` have several readings. The
//! search takes the first one that has the wanted dimension.

use std::sync::LazyLock;

/// A value in this unit is (value + `offset`) · `factor` · 10^`exponent` in SI units or degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Conversion {
    pub exponent: i32,
    pub factor: f64,
    pub offset: f64,
}

impl Conversion {
    /// One step of this unit, in SI units or degrees.
    pub fn size(self) -> f64 {
        self.factor * 10_f64.powi(self.exponent)
    }
}

pub(crate) const SI: Conversion = ten_to(0);

const fn ten_to(exponent: i32) -> Conversion {
    Conversion { exponent, factor: 1.0, offset: 0.0 }
}

/// The powers of the metre, kilogram, second, kelvin, mole, degree of angle and pixel.
pub(super) type Powers = [i8; 7];

const fn times(factor: f64) -> Conversion {
    Conversion { factor, ..SI }
}

const POUND_FORCE: f64 = 0.453_592_37 * 9.80665;

/// A symbol's spellings, its size, and whether it takes a prefix.
type Symbol = (&'static str, Conversion, bool);

#[rustfmt::skip]
const SYMBOLS: [(Powers, &[Symbol]); 15] = [
    ([1, 0, 0, 0, 0, 0, 0], &[
        ("m meter metre", SI, true), ("micron", ten_to(-6), false), ("Å angstrom", ten_to(-10), false),
        ("in inch inches", times(0.0254), false), ("ft foot feet", times(0.3048), false),
    ]),
    ([0, 1, 0, 0, 0, 0, 0], &[("g gram", ten_to(-3), true), ("lb lbm", times(0.453_592_37), false)]),
    ([0, 0, 1, 0, 0, 0, 0], &[("s sec second", SI, true), ("min minute", times(60.0), false), ("h hr hour", times(3600.0), false)]),
    ([0, 0, 0, 1, 0, 0, 0], &[
        ("K °K degK kelvin", SI, true), ("°R degR rankine", times(5.0 / 9.0), false),
        ("C °C oC degC degreeC degreesC celsius degreeCelsius degreesCelsius", Conversion { offset: 273.15, ..SI }, false),
        ("F °F oF degF degreeF degreesF fahrenheit degreeFahrenheit", Conversion { offset: 459.67, ..times(5.0 / 9.0) }, false),
    ]),
    ([0, 0, 0, 0, 1, 0, 0], &[("mol mole", SI, true)]),
    ([0, 0, 0, 0, 0, 1, 0], &[("° deg degree", SI, false), ("rad radian", times(180.0 / std::f64::consts::PI), true)]),
    ([0, 0, 0, 0, 0, 0, 1], &[("px pix pixel", SI, false)]),
    ([0, 0, 0, 0, 0, 0, 0], &[("% percent wt% %wt mass%", ten_to(-2), false), ("ppm ppmw", ten_to(-6), false)]),
    ([3, 0, 0, 0, 0, 0, 0], &[("L l liter litre", ten_to(-3), true)]),
    ([1, 0, -2, 0, 0, 0, 0], &[("g g0 standardgravity", times(9.80665), false)]),
    ([1, 1, -2, 0, 0, 0, 0], &[("N newton", SI, true), ("dyn dyne", ten_to(-5), false), ("kgf", times(9.80665), false), ("lbf", times(POUND_FORCE), false)]),
    ([-1, 1, -2, 0, 0, 0, 0], &[
        ("Pa pascal", SI, true), ("bar", ten_to(5), true), ("atm atmosphere", times(101_325.0), false),
        ("Torr torr", times(101_325.0 / 760.0), true), ("mmHg", times(133.322_387_415), false),
        ("inHg", times(25.4 * 133.322_387_415), false), ("psi", times(6_894.757_293_168), false),
    ]),
    ([2, 1, -2, 0, 0, 0, 0], &[("J joule", SI, true), ("Btu BTU", times(1_055.055_852_62), false)]),
    ([2, 1, -3, 0, 0, 0, 0], &[("W watt", SI, true)]),
    ([-1, 1, -1, 0, 0, 0, 0], &[("cP centipoise", ten_to(-3), false)]),
];

#[rustfmt::skip]
const PREFIXES: [(&str, i32); 21] = [
    ("", 0), ("f", -15), ("p", -12), ("n", -9), ("u", -6), ("m", -3), ("c", -2), ("d", -1), ("h", 2), ("k", 3), ("M", 6), ("G", 9),
    ("femto", -15), ("pico", -12), ("nano", -9), ("micro", -6), ("milli", -3), ("centi", -2), ("hecto", 2), ("kilo", 3), ("mega", 6),
];

/// Each spelling as a symbol of its own, with the place of its kind in [`SYMBOLS`].
static SPELLINGS: LazyLock<Vec<(usize, Symbol)>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for (kind, (_, symbols)) in SYMBOLS.iter().enumerate() {
        for &(names, unit, takes_prefix) in *symbols {
            all.extend(names.split(' ').map(|name| (kind, (name, unit, takes_prefix))));
        }
    }
    all
});

/// A longer text is no unit, which also keeps the search short.
const MOST_BYTES: usize = 64;
const MOST_SYMBOLS: u8 = 5;

/// A unit without its spaces, dots and brackets. A `/` starts symbols below the line, and a `*`
/// symbols above it.
pub(crate) fn normalised(unit: &str) -> String {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    let unit =
        unit.replace("percent", "%").replace("per", "/").replace("delta", "Δ").replace("**", "^");
    let (mut text, mut letters) = (String::new(), unit.chars().peekable());
    // For the whole unit and each open bracket, whether it starts below the line.
    let (mut levels, mut is_below, mut is_raised) = (vec![false], false, false);

    while let Some(letter) = letters.next() {
        let (was_below, was_raised) = (is_below, is_raised);
        is_raised = RAISED.contains(letter);
        if is_raised && !was_raised {
            text.push('^');
        }
        match letter {
            '⁻' => text.push('-'),
            _ if is_raised => text
                .extend(RAISED.chars().zip('0'..).find(|pair| pair.0 == letter).map(|pair| pair.1)),
            '(' | '[' | '{' => levels.push(is_below),
            ')' | ']' | '}' if levels.len() > 1 => is_below = levels.pop() == Some(true),
            '/' => is_below = levels.last() == Some(&false),
            '-' | '−' | '–' if letters.peek().is_some_and(char::is_ascii_digit) => {
                text.push('-')
            }
            '-' | '_' | '.' | '·' | '⋅' | '*' | '×' | ')' | ']' | '}' => {}
            'µ' | 'μ' | 'Μ' => text.push('u'),
            'º' | '˚' => text.push('°'),
            '℃' => text.push_str("°C"),
            '℉' => text.push_str("°F"),
            _ => text.extend(Some(letter).filter(|letter| !letter.is_whitespace())),
        }
        if letter == '/' || is_below != was_below && letters.peek().is_some() {
            text.push(if is_below { '/' } else { '*' });
        }
    }
    text
}

/// What a unit's text is searched for.
pub(super) struct Search<'a> {
    /// Judges a reading by its powers, and by the power of ten that is nearest to its size.
    pub accepts: &'a dyn Fn(Powers, i32) -> bool,
    pub ignores_case: bool,
    /// Whether a stroke may have been lost, as in `W_m2K`.
    pub may_add_stroke: bool,
}

/// The symbols that have been read so far.
#[derive(Clone, Copy)]
struct Product {
    powers: Powers,
    unit: Conversion,
    count: u8,
    /// A bit for each kind of symbol since the last stroke. None comes twice, or `mm` were an area.
    kinds: u32,
    /// The bit of the first symbol's kind.
    first_kind: u32,
    is_below: bool,
    may_add_stroke: bool,
}

impl Search<'_> {
    /// Reads a [`normalised`] unit, which may start with a power of ten.
    pub fn read(&self, text: &str) -> Option<(Powers, i32, Conversion)> {
        let (exponent, text) = split_power_of_ten(text);
        let text = text.strip_prefix('1').filter(|rest| rest.starts_with('/')).unwrap_or(text);
        if text.len() > MOST_BYTES || text.is_empty() && exponent == 0 {
            return None;
        }
        let may_add_stroke = self.may_add_stroke && !text.contains(['/', '-']);
        let empty = Product {
            powers: [0; 7],
            unit: SI,
            count: 0,
            kinds: 0,
            first_kind: 0,
            is_below: false,
            may_add_stroke,
        };

        // Text in one letter case says nothing by its case. Otherwise m and M differ by 10⁹.
        let has_both_cases = text.contains(char::is_uppercase) && text.contains(char::is_lowercase);
        let found = self.extend(empty, text, has_both_cases)?;
        let unit = Conversion { exponent: found.unit.exponent + exponent, ..found.unit };
        Some((found.powers, found.decade(), unit))
    }

    fn extend(&self, so_far: Product, text: &str, has_both_cases: bool) -> Option<Product> {
        if let Some(rest) = text.strip_prefix(['/', '*']).filter(|_| text != "/") {
            // The first of several symbols does not come again, or `kW/m2K` could be K·W/(m²·K).
            let kinds = if so_far.count > 1 { so_far.first_kind } else { 0 };
            let divided = Product { is_below: text.starts_with('/'), kinds, ..so_far };
            return self.extend(divided, rest, has_both_cases);
        }
        if text.is_empty() {
            return (self.accepts)(so_far.powers, so_far.decade()).then_some(so_far);
        }

        let text = text.trim_start_matches('Δ');
        for (prefix, shift) in PREFIXES {
            let keeps_case = has_both_cases && so_far.count == 0 && matches!(prefix, "m" | "M");
            let Some(stem) = strip(text, prefix, self.ignores_case && !keeps_case) else {
                continue;
            };
            for &(kind, (name, unit, takes_prefix)) in SPELLINGS.iter() {
                let rest =
                    strip(stem, name, self.ignores_case).filter(|_| takes_prefix || shift == 0);
                let plural = rest
                    .filter(|_| name.len() > 2)
                    .and_then(|rest| strip(rest, "s", self.ignores_case));
                for (power, rest) in [rest, plural].into_iter().flatten().map(split_power) {
                    let product = so_far.times(
                        kind,
                        Conversion { exponent: unit.exponent + shift, ..unit },
                        power,
                    );
                    if let Some(found) =
                        product.and_then(|product| self.extend(product, rest, has_both_cases))
                    {
                        return Some(found);
                    }
                }
            }
        }
        let divided = Product { is_below: true, may_add_stroke: false, ..so_far };
        so_far.may_add_stroke.then(|| self.extend(divided, text, has_both_cases))?
    }
}

impl Product {
    fn decade(&self) -> i32 {
        self.unit.exponent + self.unit.factor.log10().round() as i32
    }

    fn times(mut self, kind: usize, symbol: Conversion, power: i8) -> Option<Self> {
        if self.kinds & (1 << kind) != 0 || self.count == MOST_SYMBOLS {
            return None;
        }
        let power = if self.is_below { -power.abs() } else { power };
        for (total, base) in self.powers.iter_mut().zip(SYMBOLS[kind].0) {
            *total += base * power;
        }
        self.unit = Conversion {
            exponent: self.unit.exponent + symbol.exponent * i32::from(power),
            factor: self.unit.factor * symbol.factor.powi(power.into()),
            offset: if self.count == 0 { symbol.offset } else { 0.0 },
        };
        if self.count == 0 {
            self.first_kind = 1 << kind;
        }
        Some(Self { count: self.count + 1, kinds: self.kinds | (1 << kind), ..self })
    }
}

fn strip<'a>(text: &'a str, start: &str, ignores_case: bool) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(start.len())?;
    (head == start || ignores_case && head.eq_ignore_ascii_case(start)).then_some(rest)
}

/// The power that a text starts with, which is 1 if none is written, and the rest.
fn split_power(text: &str) -> (i8, &str) {
    let written = text.strip_prefix('^').unwrap_or(text);
    match written.as_bytes() {
        [b'-', digit @ b'1'..=b'4', ..] => (-((digit - b'0') as i8), &written[2..]),
        [digit @ b'2'..=b'4', ..] => ((digit - b'0') as i8, &written[1..]),
        _ => (1, text),
    }
}

/// The exponent of a leading `x10^-6`, `10-6` or `1e-6`, and the rest.
fn split_power_of_ten(text: &str) -> (i32, &str) {
    let factor = text.trim_start_matches(['x', 'X']);
    let signed = factor.strip_prefix("10").filter(|rest| rest.starts_with('-'));
    let Some(rest) =
        ["10^", "1e", "1E"].iter().find_map(|start| factor.strip_prefix(start)).or(signed)
    else {
        return (0, text);
    };
    let end = rest
        .find(|letter: char| !letter.is_ascii_digit() && !"+-".contains(letter))
        .unwrap_or(rest.len());
    rest[..end].parse::<i8>().map_or((0, text), |exponent| (exponent.into(), &rest[end..]))
}
