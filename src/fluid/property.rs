//! The properties that a fluid may have.

/// A property at saturation. It is the liquid's unless it is named as the vapour's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// The saturation pressure, in Pa.
    Pressure,
    /// T_sat, in K.
    SaturationTemperature,
    /// The liquid's density, in kg/m³.
    LiquidDensity,
    /// The vapour's density, in kg/m³.
    VaporDensity,
    /// The latent heat, in J/kg.
    LatentHeat,
    /// The thermal conductivity, in W/(m·K).
    Conductivity,
    /// The dynamic viscosity, in Pa·s.
    Viscosity,
    /// The heat capacity at constant pressure, in J/(kg·K).
    HeatCapacity,
    /// The surface tension, in N/m.
    SurfaceTension,
    /// The expansion of volume at constant pressure, in 1/K.
    Expansion,
    /// The molar mass, in kg/mol.
    MolarMass,
    /// The vapour's conductivity, in W/(m·K).
    VaporConductivity,
    /// The vapour's viscosity, in Pa·s.
    VaporViscosity,
    /// The heat capacity at constant pressure, in J/(kg·K).
    VaporHeatCapacity,
    /// h_i in W/(m²·K), at an accommodation coefficient of 1. Unless it is given, it is Schrage's.
    InterfaceCoefficient,
    /// dσ/dT, in N/(m·K). It is negative.
    SurfaceTensionSlope,
}

use Property::*;

impl Property {
    /// Every property with its key, in the order of the enum.
    pub(crate) const ALL: [(Self, &str); 16] = [
        (Pressure, "pressure_Pa"),
        (SaturationTemperature, "t_sat_K"),
        (LiquidDensity, "rho_liquid_kg_m3"),
        (VaporDensity, "rho_vapor_kg_m3"),
        (LatentHeat, "latent_heat_J_kg"),
        (Conductivity, "conductivity_W_mK"),
        (Viscosity, "viscosity_Pa_s"),
        (HeatCapacity, "heat_capacity_J_kgK"),
        (SurfaceTension, "surface_tension_N_m"),
        (Expansion, "expansion_1_K"),
        (MolarMass, "molar_mass_kg_mol"),
        (VaporConductivity, "vapor_conductivity_W_mK"),
        (VaporViscosity, "vapor_viscosity_Pa_s"),
        (VaporHeatCapacity, "vapor_heat_capacity_J_kgK"),
        (InterfaceCoefficient, "h_interface_W_m2K"),
        (SurfaceTensionSlope, "surface_tension_slope_N_mK"),
    ];

    /// Every property.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().map(|(property, _)| property)
    }

    /// The property's name in fluid files and results, such as `latent_heat_J_kg`.
    pub const fn key(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// Whether it may be zero or negative.
    pub(crate) fn is_signed(self) -> bool {
        matches!(self, Expansion | SurfaceTensionSlope)
    }
}

/// The properties of each phase that follow that phase's temperature.
pub(super) const LIQUID: [Property; 4] = [LiquidDensity, Conductivity, Viscosity, HeatCapacity];
pub(super) const VAPOR: [Property; 4] =
    [VaporDensity, VaporConductivity, VaporViscosity, VaporHeatCapacity];
