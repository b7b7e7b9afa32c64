//! The units that quantities may be written in.

/// What a quantity measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dimension {
    Number,
    Length,
    Volume,
    Angle,
    Temperature,
    TemperatureDifference,
    Pressure,
    Conductivity,
    Coefficient,
    Resistance,
    Flux,
    PowerDensity,
    Acceleration,
    AreaDensity,
    Area,
}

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

pub(crate) const fn ten_to(exponent: i32) -> Conversion {
    Conversion { exponent, factor: 1.0, offset: 0.0 }
}

const fn times(factor: f64) -> Conversion {
    Conversion { factor, ..SI }
}

/// A dimension's name, examples for messages, and its units. Each entry lists spellings as
/// [`normalised`] leaves them.
type Entry = (Dimension, &'static str, &'static str, &'static [(&'static str, Conversion)]);

#[rustfmt::skip]
const DIMENSIONS: [Entry; 15] = [
    (Dimension::Number, "a plain number", "no unit", &[("%", ten_to(-2))]),
    (Dimension::Length, "a length", "nm, um, mm, cm, m or in", &[
        ("m", SI), ("cm", ten_to(-2)), ("mm", ten_to(-3)), ("um micron microns", ten_to(-6)), ("nm", ten_to(-9)),
        ("km", ten_to(3)), ("in inch", times(0.0254)), ("ft", times(0.3048)),
    ]),
    (Dimension::Volume, "a volume", "pL, nL, uL, mL, um3, mm3 or m3", &[
        ("m3", SI), ("L dm3", ten_to(-3)), ("mL cm3", ten_to(-6)), ("uL mm3", ten_to(-9)), ("nL", ten_to(-12)),
        ("pL", ten_to(-15)), ("fL um3", ten_to(-18)), ("nm3", ten_to(-27)),
    ]),
    (Dimension::Angle, "an angle", "deg or rad", &[("° deg degree degrees", SI), ("rad", times(180.0 / std::f64::consts::PI))]),
    (Dimension::Temperature, "a temperature", "K, C or F", &[
        ("K", SI), ("C °C degC", Conversion { offset: 273.15, ..SI }),
        ("F °F degF", Conversion { offset: 459.67, ..times(5.0 / 9.0) }),
    ]),
    (Dimension::TemperatureDifference, "a temperature difference", "K, mK, C or F", &[
        ("K C °C degC", SI), ("mK", ten_to(-3)), ("F °F degF", times(5.0 / 9.0)),
    ]),
    (Dimension::Pressure, "a pressure", "Pa, kPa, MPa, mbar, bar, atm, Torr or psi", &[
        ("Pa", SI), ("hPa mbar", ten_to(2)), ("kPa", ten_to(3)), ("bar", ten_to(5)), ("MPa", ten_to(6)),
        ("atm", times(101_325.0)), ("Torr", times(101_325.0 / 760.0)), ("mmHg", times(133.322_387_415)),
        ("psi psia", times(6_894.757_293_168)),
    ]),
    (Dimension::Conductivity, "a conductivity", "W/mK", &[("WmK Wm°C", SI), ("mWmK", ten_to(-3)), ("kWmK", ten_to(3))]),
    (Dimension::Coefficient, "a heat transfer coefficient", "W/m2K, kW/m2K or MW/m2K", &[
        ("Wm2K Wm2°C", SI), ("kWm2K", ten_to(3)), ("Wcm2K", ten_to(4)), ("MWm2K", ten_to(6)),
    ]),
    (Dimension::Resistance, "a thermal resistance", "m2K/W or mm2K/W", &[
        ("m2KW Km2W", SI), ("m2KkW", ten_to(-3)), ("cm2KW Kcm2W", ten_to(-4)), ("mm2KW Kmm2W m2KMW", ten_to(-6)),
    ]),
    (Dimension::Flux, "a heat flux", "W/m2, kW/m2 or MW/m2", &[("Wm2", SI), ("kWm2", ten_to(3)), ("Wcm2", ten_to(4)), ("MWm2", ten_to(6))]),
    (Dimension::PowerDensity, "a power density", "W/m3, kW/m3 or MW/m3", &[("Wm3", SI), ("kWm3", ten_to(3)), ("MWm3 Wcm3", ten_to(6))]),
    (Dimension::Acceleration, "an acceleration", "m/s2 or g", &[("ms2", SI), ("g", times(9.80665))]),
    (Dimension::AreaDensity, "a number per area", "/m2, /cm2 or /mm2", &[("m2", SI), ("cm2", ten_to(4)), ("mm2", ten_to(6)), ("um2", ten_to(12))]),
    (Dimension::Area, "an area", "um2, mm2, cm2 or m2", &[
        ("m2", SI), ("cm2", ten_to(-4)), ("mm2", ten_to(-6)), ("um2 micron2 microns2", ten_to(-12)), ("nm2", ten_to(-18)),
    ]),
];

/// Drops the punctuation that tells `W/m²·K`, `W/(m^2 K)`, `W m-2 K-1` and `W_m2K` apart.
pub(crate) fn normalised(unit: &str) -> String {
    let unit = unit
        .trim()
        .replace('⁻', "-")
        .replace('¹', "1")
        .replace("-1", "")
        .replace('℃', "°C")
        .replace("per", "");
    let letter = |c: char| match c {
        'µ' | 'μ' | 'Μ' => Some('u'),
        '²' => Some('2'),
        '³' => Some('3'),
        'º' | '˚' => Some('°'),
        '/' | '_' | '.' | '·' | '⋅' | '*' | '(' | ')' | '^' | '-' => None,
        _ => Some(c).filter(|c| !c.is_whitespace()),
    };
    unit.strip_prefix("1/").unwrap_or(&unit).chars().filter_map(letter).collect()
}

impl Dimension {
    fn find(self, unit: &str) -> Option<Conversion> {
        let spellings = || {
            DIMENSIONS[self as usize].3.iter().flat_map(|&(names, conversion)| {
                names.split(' ').map(move |name| (name, conversion))
            })
        };
        // Text in one letter case says nothing by its case. Otherwise m and M differ by 10⁹.
        let has_both_cases = unit.contains(char::is_uppercase) && unit.contains(char::is_lowercase);
        let prefix_agrees = |name: &str| {
            !has_both_cases
                || !name.starts_with(['m', 'M'])
                || name.chars().next() == unit.chars().next()
        };
        let loosely =
            || spellings().find(|(name, _)| name.eq_ignore_ascii_case(unit) && prefix_agrees(name));
        spellings().find(|(name, _)| *name == unit).or_else(loosely).map(|found| found.1)
    }

    /// The one that has this SI unit. K is taken for a difference.
    pub fn of_si_unit(symbol: &str) -> Option<Self> {
        let is_inverse = symbol.starts_with(['/', '1']);
        let fits = |dimension: &Self| match dimension {
            Self::Temperature => false,
            // The spellings leave out the stroke, which is all that tells /m² from m².
            _ => {
                dimension.unit(symbol) == Ok(SI) && is_inverse == (*dimension == Self::AreaDensity)
            }
        };
        DIMENSIONS.iter().map(|entry| entry.0).find(fits)
    }

    /// A unit as a note would call it.
    pub fn name_of(self, unit: Conversion) -> String {
        let (_, _, examples, units) = DIMENSIONS[self as usize];
        let spellings = |conversion| {
            units.iter().find(|entry| entry.1 == conversion).map(|entry| entry.0.split(' '))
        };
        let Some(mut symbols) = spellings(unit) else {
            let factor = unit.size();
            let symbol = spellings(SI).and_then(|mut si| si.next()).unwrap_or_default();
            return format!("steps of {factor:.4e} {symbol}");
        };

        // The examples have the punctuation that the spellings leave out.
        let first = symbols.next().unwrap_or_default();
        let example = examples.split([',', ' ']).find(|example| {
            normalised(example) == first || symbols.clone().any(|other| other == *example)
        });
        example.unwrap_or(first).into()
    }

    /// A unit as print has it. `None` for SI units, and for one with a factor of the user's.
    pub fn symbol_of(self, unit: Conversion) -> Option<String> {
        DIMENSIONS[self as usize].3.iter().find(|entry| entry.1 == unit && unit != SI)?;
        let name = match self.name_of(unit).as_str() {
            scale @ ("C" | "F") => format!("°{scale}"),
            area if self == Self::AreaDensity => format!("/{}", area.trim_start_matches('/')),
            other if other.contains('/') || other.starts_with('K') => other.into(),
            other if other.starts_with(['m', 'c']) && other.ends_with('W') => {
                other.replace('K', "K/")
            }
            other => other.replace('W', "W/"),
        };
        Some(name.replace('u', "µ").replace('2', "²").replace('3', "³"))
    }

    /// The conversion from a unit, which may be empty.
    pub fn unit(self, text: &str) -> Result<Conversion, String> {
        let (unit, text) = (normalised(text), text.trim());
        if text.is_empty() {
            return Ok(SI);
        }
        let (_, wanted, examples, _) = DIMENSIONS[self as usize];
        self.find(&unit).ok_or_else(|| {
            match DIMENSIONS.iter().find(|other| other.0.find(&unit).is_some()) {
                Some((_, other, ..)) => format!(
                    "`{text}` is the unit of {other}, but this is {wanted} (use {examples})"
                ),
                None => format!("`{text}` is not a unit of {wanted} (use {examples})"),
            }
        })
    }
}

pub(crate) fn is_any_unit(text: &str) -> bool {
    DIMENSIONS.iter().any(|entry| entry.0.find(&normalised(text)).is_some())
}
