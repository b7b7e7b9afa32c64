//! The headers of a saturation table, as dropwise, REFPROP, NIST's WebBook and handbooks write them.

use crate::commands::flag::squashed;
use crate::quantity::units::{Conversion, Dimension, SI, normalised, ten_to};
use crate::{Property, Property::*};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Content {
    Is(Property),
    /// A specific volume, which is the reciprocal of this density.
    Volume(Property),
    LiquidEnthalpy,
    VaporEnthalpy,
}

use Content::*;

const LIQUID_WORDS: &str = "liquid liq l f";
const VAPOR_WORDS: &str = "vapor vapour vap gas v g";

/// Names without case or punctuation, and what they hold.
#[rustfmt::skip]
const OF_BOTH: [(&str, Property); 6] = [
    ("temperature temp t tsat saturationtemperature sattemp", SaturationTemperature),
    ("pressure press p psat saturationpressure satpress vaporpressure vapourpressure", Pressure),
    ("latentheat heatofvapor heatofvaporization heatofvaporisation enthalpyofvaporization enthalpyofvaporisation hfg hlv hlg", LatentHeat),
    ("surfacetension surftension sigma σ", SurfaceTension),
    ("molarmass molecularweight", MolarMass),
    ("expansion expansioncoefficient volumeexpansivity volumeexpansioncoefficient beta β", Expansion),
];
/// Names of properties that need the word for a phase before or after them.
#[rustfmt::skip]
const OF_A_PHASE: [(&str, [Content; 2]); 6] = [
    ("density rho ρ", [Is(LiquidDensity), Is(VaporDensity)]),
    ("volume specificvolume v", [Volume(LiquidDensity), Volume(VaporDensity)]),
    ("enthalpy h", [LiquidEnthalpy, VaporEnthalpy]),
    ("conductivity thermalconductivity thermcond k lambda λ", [Is(Conductivity), Is(VaporConductivity)]),
    ("viscosity dynamicviscosity mu μ µ eta η", [Is(Viscosity), Is(VaporViscosity)]),
    ("cp heatcapacity specificheat", [Is(HeatCapacity), Is(VaporHeatCapacity)]),
];

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// What a column holds, and the text of its unit. Our own keys have `None`, as they are in SI units.
pub(super) fn meaning(header: &str) -> Option<(Content, Option<&str>)> {
    let whole = squashed(header);
    if let Some(&(property, _)) = Property::ALL.iter().find(|entry| squashed(entry.1) == whole) {
        return Some((Is(property), None));
    }

    // The WebBook has `Density (l, kg/m3)`.
    let (name, rest) = header.split_once(['(', '[']).unwrap_or((header, ""));
    let rest = rest.trim_end();
    let rest = rest.strip_suffix([')', ']']).unwrap_or(rest);
    let (phase, unit) = rest.split_once(',').unwrap_or(("", rest));
    if let Some(content) = content_of(&squashed(&format!("{name}{phase}"))) {
        return Some((content, Some(unit.trim())));
    }

    // A unit may follow the name without brackets, as in `rho_l kg/m3` or `T_C`.
    header.match_indices([' ', '_', ',', '/']).find_map(|(at, _)| {
        let (content, unit) = (content_of(&squashed(&header[..at]))?, &header[at + 1..]);
        conversion(content, unit).is_ok().then_some((content, Some(unit)))
    })
}

fn content_of(name: &str) -> Option<Content> {
    let of_both =
        |name: &str| OF_BOTH.iter().find(|entry| is_among(name, entry.0)).map(|entry| entry.1);
    if let Some(property) = of_both(name) {
        return Some(Is(property));
    }

    for (phase, words) in [LIQUID_WORDS, VAPOR_WORDS].into_iter().enumerate() {
        for word in words.split(' ') {
            // A single letter stands only behind, as a subscript.
            let in_front = name.strip_prefix(word).filter(|_| word.len() > 1);
            for stem in in_front.into_iter().chain(name.strip_suffix(word)) {
                if let Some((_, contents)) = OF_A_PHASE.iter().find(|entry| is_among(stem, entry.0))
                {
                    return Some(contents[phase]);
                }
                if let (0, Some(property @ (SurfaceTension | Expansion))) = (phase, of_both(stem)) {
                    return Some(Is(property));
                }
            }
        }
    }
    None
}

/// No unit is guessed, as handbooks scale their columns in every way.
pub(super) fn conversion(content: Content, unit: &str) -> Result<Conversion, String> {
    let (examples, units): (&str, &[(&str, i32)]) = match content {
        _ if unit.trim().is_empty() => return Err("it has no unit".into()),
        Is(SaturationTemperature) => return Dimension::Temperature.unit(unit),
        Is(Pressure) => return Dimension::Pressure.unit(unit),
        Is(Conductivity | VaporConductivity) => return Dimension::Conductivity.unit(unit),
        Is(LiquidDensity | VaporDensity) => {
            ("kg/m3", &[("kgm3 gL", 0), ("gcm3 gml gmL kgL kgdm3", 3)])
        }
        Volume(_) => ("m3/kg", &[("m3kg", 0), ("cm3g mlg mLg Lkg dm3kg", -3)]),
        Is(LatentHeat) | LiquidEnthalpy | VaporEnthalpy => {
            ("J/kg or kJ/kg", &[("Jkg", 0), ("kJkg Jg", 3), ("MJkg", 6)])
        }
        Is(HeatCapacity | VaporHeatCapacity) => {
            ("J/kgK or kJ/kgK", &[("JkgK Jkg°C", 0), ("kJkgK kJkg°C JgK", 3)])
        }
        Is(Viscosity | VaporViscosity) => {
            ("Pa s, mPa s or uPa s", &[("Pas Nsm2 kgms", 0), ("mPas cP", -3), ("uPas", -6)])
        }
        Is(SurfaceTension) => ("N/m or mN/m", &[("Nm", 0), ("mNm dyncm", -3)]),
        Is(MolarMass) => ("kg/mol or g/mol", &[("kgmol", 0), ("gmol kgkmol", -3)]),
        Is(Expansion) => ("1/K", &[("K °C", 0)]),
        Is(_) => return Ok(SI),
    };
    let found = units.iter().find(|entry| is_among(&normalised(unit), entry.0));
    found.map(|entry| ten_to(entry.1)).ok_or_else(|| format!("its unit `{unit}` is not {examples}"))
}
