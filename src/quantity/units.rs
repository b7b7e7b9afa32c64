//! The dimensions of quantities, and the conversion from a unit that has one.

pub(crate) use super::symbols::{Conversion, SI};
use super::symbols::{Powers, Search, normalised};
use std::cell::RefCell;

/// What a quantity measures.
#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub(crate) enum Dimension {
    Number, Length, Area, Volume, Angle, Time, Pixels, TemperatureDifference, Temperature, Pressure,
    Conductivity, Coefficient, Resistance, Power, Flux, PowerDensity, Speed, Acceleration, AreaDensity,
    MassFlow, Density, SpecificVolume, SpecificEnergy, SpecificHeat, Viscosity, Tension, TensionSlope,
    MolarMass, Expansion, Diffusivity,
}

/// A dimension's name, its powers, its usual units from the SI unit on, and the powers of ten that
/// a unit's size may lie between. Those tell `mpa` from a millipascal, which would be a slip.
type Entry = (Dimension, &'static str, Powers, &'static str, [i32; 2]);

#[rustfmt::skip]
const DIMENSIONS: [Entry; 30] = {
    use Dimension::*;
    [
        (Number, "a plain number", [0, 0, 0, 0, 0, 0, 0], " % ppm", [-9, 0]),
        (Length, "a length", [1, 0, 0, 0, 0, 0, 0], "m mm um nm cm in ft km", [-12, 3]),
        (Area, "an area", [2, 0, 0, 0, 0, 0, 0], "m2 cm2 mm2 um2 nm2", [-20, 0]),
        (Volume, "a volume", [3, 0, 0, 0, 0, 0, 0], "m3 mL uL nL pL um3 L nm3", [-30, 0]),
        (Angle, "an angle", [0, 0, 0, 0, 0, 1, 0], "deg rad", [-1, 2]),
        (Time, "a time", [0, 0, 1, 0, 0, 0, 0], "s ms min h", [-9, 4]),
        (Pixels, "a count of pixels", [0, 0, 0, 0, 0, 0, 1], "px", [0, 0]),
        (TemperatureDifference, "a temperature difference", [0, 0, 0, 1, 0, 0, 0], "K mK C F", [-6, 0]),
        (Temperature, "a temperature", [0, 0, 0, 1, 0, 0, 0], "K C F", [0, 0]),
        (Pressure, "a pressure", [-1, 1, -2, 0, 0, 0, 0], "Pa kPa MPa mbar bar atm Torr psi mmHg", [-1, 9]),
        (Conductivity, "a conductivity", [1, 1, -3, -1, 0, 0, 0], "W/mK mW/mK kW/mK", [-3, 3]),
        (Coefficient, "a heat transfer coefficient", [0, 1, -3, -1, 0, 0, 0], "W/m2K kW/m2K MW/m2K W/cm2K", [0, 9]),
        (Resistance, "a thermal resistance", [0, -1, 3, 1, 0, 0, 0], "m2K/W mm2K/W cm2K/W m2K/kW", [-12, 0]),
        (Power, "a power", [2, 1, -3, 0, 0, 0, 0], "W kW mW", [-12, 9]),
        (Flux, "a heat flux", [0, 1, -3, 0, 0, 0, 0], "W/m2 kW/m2 MW/m2 W/cm2", [0, 9]),
        (PowerDensity, "a power density", [-1, 1, -3, 0, 0, 0, 0], "W/m3 kW/m3 MW/m3", [0, 18]),
        (Speed, "a speed", [1, 0, -1, 0, 0, 0, 0], "m/s mm/s", [-15, 3]),
        (Acceleration, "an acceleration", [1, 0, -2, 0, 0, 0, 0], "m/s2 g", [-3, 1]),
        (AreaDensity, "a number per area", [-2, 0, 0, 0, 0, 0, 0], "/m2 /cm2 /mm2 /um2", [0, 18]),
        (MassFlow, "a mass flow", [0, 1, -1, 0, 0, 0, 0], "kg/s g/s", [-18, 3]),
        (Density, "a density", [-3, 1, 0, 0, 0, 0, 0], "kg/m3 g/cm3", [-3, 4]),
        (SpecificVolume, "a specific volume", [3, -1, 0, 0, 0, 0, 0], "m3/kg L/kg", [-4, 3]),
        (SpecificEnergy, "an enthalpy", [2, 0, -2, 0, 0, 0, 0], "J/kg kJ/kg", [0, 6]),
        (SpecificHeat, "a heat capacity", [2, 0, -2, -1, 0, 0, 0], "J/kgK kJ/kgK", [0, 6]),
        (Viscosity, "a viscosity", [-1, 1, -1, 0, 0, 0, 0], "Pa·s mPa·s uPa·s", [-7, 2]),
        (Tension, "a surface tension", [0, 1, -2, 0, 0, 0, 0], "N/m mN/m", [-3, 2]),
        (TensionSlope, "a surface tension's slope", [0, 1, -2, -1, 0, 0, 0], "N/mK mN/mK", [-6, 0]),
        (MolarMass, "a molar mass", [0, 1, 0, 0, -1, 0, 0], "kg/mol g/mol", [-3, 0]),
        (Expansion, "an expansion coefficient", [0, 0, 0, -1, 0, 0, 0], "1/K", [0, 6]),
        (Diffusivity, "a diffusivity", [2, 0, -1, 0, 0, 0, 0], "m2/s cm2/s mm2/s", [-6, 0]),
    ]
};

impl Dimension {
    /// What a unit measures, if it is written in its own letter case. K is taken for a difference.
    pub fn of(unit: &str) -> Option<Self> {
        let unit = normalised(unit);
        for may_add_stroke in [false, true] {
            let accepts = &|powers, decade| Self::fitting(powers, decade).next().is_some();
            let search = Search { accepts, ignores_case: false, may_add_stroke };
            if let Some((powers, decade, _)) = search.read(&unit) {
                return Self::fitting(powers, decade).next();
            }
        }
        Self::Pressure.without_ending(&unit, GAUGE).map(|_| Self::Pressure)
    }

    fn fitting(powers: Powers, decade: i32) -> impl Iterator<Item = Self> {
        let fits =
            move |entry: &&Entry| entry.2 == powers && (entry.4[0]..=entry.4[1]).contains(&decade);
        DIMENSIONS.iter().filter(fits).map(|entry| entry.0)
    }

    /// Whether the two have the same units.
    pub fn is_like(self, other: Self) -> bool {
        DIMENSIONS[self as usize].2 == DIMENSIONS[other as usize].2
    }

    /// The conversion from a unit, which may be empty.
    pub fn unit(self, text: &str) -> Result<Conversion, String> {
        let text = text.trim();
        if text.is_empty() {
            return Ok(SI);
        }

        // A table may repeat a few units in millions of cells, and the search is slow.
        thread_local!(static LATEST: RefCell<Vec<(Dimension, String, Conversion)>> = const { RefCell::new(Vec::new()) });
        let is_this = |entry: &&(Self, String, Conversion)| entry.0 == self && entry.1 == text;
        if let Some(found) = LATEST.with_borrow(|latest| Some(latest.iter().find(is_this)?.2)) {
            return Ok(found);
        }

        let unit = normalised(text);
        let found = self.search(&unit, false, true).or_else(|| self.search(&unit, true, true));
        let found = found
            .or_else(|| self.without_ending(&unit, ABSOLUTE))
            .ok_or_else(|| self.refusal(text, &unit))?;
        LATEST.with_borrow_mut(|latest| {
            latest.truncate(UNITS_KEPT);
            latest.insert(0, (self, text.into(), found));
        });
        Ok(found)
    }

    fn search(self, unit: &str, ignores_case: bool, may_add_stroke: bool) -> Option<Conversion> {
        let accepts =
            &|powers, decade| Self::fitting(powers, decade).any(|fitting| fitting == self);
        let (.., conversion) = Search { accepts, ignores_case, may_add_stroke }.read(unit)?;
        match self {
            // Pint marks a step of temperature with Δ, and such a unit has no zero.
            Self::Temperature => Some(conversion).filter(|_| !unit.contains('Δ')),
            _ => Some(Conversion { offset: 0.0, ..conversion }),
        }
    }

    /// Reads a unit of pressure that ends in one of some marks.
    fn without_ending(self, unit: &str, marks: [&str; 3]) -> Option<Conversion> {
        let lower = Some(unit.to_ascii_lowercase()).filter(|_| self == Self::Pressure)?;
        let mut stems = marks.into_iter().filter_map(|mark| lower.strip_suffix(mark));
        stems.find_map(|stem| self.search(&unit[..stem.len()], true, false))
    }

    fn refusal(self, text: &str, unit: &str) -> String {
        let (_, wanted, _, usual, _) = DIMENSIONS[self as usize];
        let usual = if self == Self::Number { "no unit".into() } else { usual.replace(' ', ", ") };
        match Self::of(text) {
            _ if self.without_ending(unit, GAUGE).is_some() => gauge_refusal(text),
            None if unit.contains("mol") && self != Self::MolarMass => {
                format!("`{text}` is a molar unit, but {wanted} is needed by mass (use {usual})")
            }
            Some(other) if !other.is_like(self) => {
                let other = DIMENSIONS[other as usize].1;
                format!("`{text}` is the unit of {other}, but this is {wanted} (use {usual})")
            }
            _ => format!("`{text}` is not a unit of {wanted} (use {usual})"),
        }
    }

    /// The symbol of the SI unit, which is empty for a plain number.
    pub fn si_symbol(self) -> &'static str {
        DIMENSIONS[self as usize].3.split(' ').next().unwrap_or_default()
    }

    fn usual_name(self, unit: Conversion) -> Option<&'static str> {
        DIMENSIONS[self as usize].3.split(' ').find(|name| self.unit(name) == Ok(unit))
    }

    /// A unit as a note would call it.
    pub fn name_of(self, unit: Conversion) -> String {
        let in_steps = || format!("steps of {:.4e} {}", unit.size(), self.si_symbol());
        self.usual_name(unit).map_or_else(in_steps, String::from)
    }

    /// A unit as print has it. `None` for SI units, and for unusual ones.
    pub fn symbol_of(self, unit: Conversion) -> Option<String> {
        match self.usual_name(unit).filter(|_| unit != SI)? {
            scale @ ("C" | "F") => Some(format!("°{scale}")),
            name => Some(name.replace('u', "µ").replace('2', "²").replace('3', "³")),
        }
    }
}

const UNITS_KEPT: usize = 15;
const GAUGE: [&str; 3] = ["g", "gauge", "gage"];
const ABSOLUTE: [&str; 3] = ["a", "abs", "absolute"];

/// The ambient pressure is not known, and near a vacuum a guess would be far off.
pub(crate) fn gauge_refusal(text: &str) -> String {
    format!("`{text}` is a gauge pressure; add the ambient pressure to make it absolute")
}
