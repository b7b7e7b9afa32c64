//! The headers of a saturation table, as dropwise, REFPROP, NIST's WebBook and handbooks write them.

use crate::cases::vocabulary::{Term, Vocabulary};
use crate::commands::dimension_of;
use crate::quantity::units::Dimension;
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

const LIQUID: &str = "liquid liq l f";
const VAPOR: &str = "vapor vapour vap gas v g";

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

/// The vocabulary, and what each of its terms holds. A term's own name is our key, in SI units.
pub(super) fn vocabulary() -> (Vocabulary, Vec<Content>) {
    let mut all: Vec<(Content, &str, String)> =
        Property::ALL.map(|(property, key)| (Is(property), key, String::new())).into();
    for (names, property) in OF_BOTH {
        let of_liquid = if matches!(property, SurfaceTension | Expansion) {
            with_phase(names, LIQUID)
        } else {
            String::new()
        };
        all.push((Is(property), "", format!("{names} {of_liquid}")));
    }
    for (names, [of_liquid, of_vapor]) in OF_A_PHASE {
        all.extend([
            (of_liquid, "", with_phase(names, LIQUID)),
            (of_vapor, "", with_phase(names, VAPOR)),
        ]);
    }

    let contents = all.iter().map(|entry| entry.0).collect();
    let term = |(content, name, synonyms): (Content, &str, String)| Term {
        name: name.into(),
        synonyms,
        dimension: Some(content.dimension()),
        ..Term::default()
    };
    (Vocabulary::new(all.into_iter().map(term).collect()), contents)
}

/// A single letter for the phase stands only behind, as a subscript.
fn with_phase(names: &str, phases: &str) -> String {
    let mut all = String::new();
    for (name, phase) in
        names.split(' ').flat_map(|name| phases.split(' ').map(move |phase| (name, phase)))
    {
        all += &if phase.len() > 1 {
            format!("{name}{phase} {phase}{name} ")
        } else {
            format!("{name}{phase} ")
        };
    }
    all
}

impl Content {
    pub fn dimension(self) -> Dimension {
        match self {
            Is(property) => dimension_of(property),
            Volume(_) => Dimension::SpecificVolume,
            LiquidEnthalpy | VaporEnthalpy => Dimension::SpecificEnergy,
        }
    }
}
