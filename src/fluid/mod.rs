//! A pure fluid at saturation: water from IAPWS-IF97, a built-in fit, a table, or constants.

mod built_in;
mod colder;
mod curve;
mod doubts;
mod property;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod water;

pub(crate) use colder::VaporPressure;
pub use curve::SaturationCurve;
pub(crate) use doubts::check_above_absolute_zero;
pub use property::Property;
pub(crate) use source::Source;

use crate::error::{Error, Result, finite, positive, require};
use property::{LIQUID, Property::*};
use source::State;
use std::f64::consts::TAU;

/// Standard gravity, in m/s².
pub const STANDARD_GRAVITY: f64 = 9.80665;
pub(crate) const ZERO_CELSIUS: f64 = 273.15;
/// The molar gas constant, in J/(mol·K).
pub(crate) const GAS_CONSTANT: f64 = 8.314_462_618;

/// A pure fluid at one saturation state.
///
/// ```
/// use dropwise::{Fluid, Property};
///
/// let steam = Fluid::water_at_temperature(573.15)?;
/// assert!((steam.get(Property::Conductivity)? - 0.552648).abs() < 1e-6);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Fluid {
    values: [Option<f64>; Property::ALL.len()],
    pub(crate) source: Source,
}

impl Fluid {
    /// Water and steam at a pressure in Pa, from the triple point to just below the critical point.
    pub fn water_at_pressure(pressure: f64) -> Result<Self> {
        Self::saturated(Source::Water, State::Pressure(pressure))
    }

    /// Water and steam at a saturation temperature in K.
    pub fn water_at_temperature(temperature: f64) -> Result<Self> {
        Self::saturated(Source::Water, State::Temperature(temperature))
    }

    /// A built-in fluid at a pressure in Pa, by CoolProp's name or an alias, in any letter case.
    ///
    /// ```
    /// use dropwise::{Fluid, Property};
    ///
    /// let ethanol = Fluid::named_at_pressure("ethanol", 101_325.0)?;
    /// assert!((ethanol.get(Property::SaturationTemperature)? - 351.57).abs() < 0.01);
    /// # Ok::<(), dropwise::Error>(())
    /// ```
    pub fn named_at_pressure(name: &str, pressure: f64) -> Result<Self> {
        SaturationCurve::named(name)?.at_pressure(pressure)
    }

    /// A built-in fluid at a saturation temperature in K.
    pub fn named_at_temperature(name: &str, temperature: f64) -> Result<Self> {
        SaturationCurve::named(name)?.at_temperature(temperature)
    }

    fn saturated(source: Source, state: State) -> Result<Self> {
        let values = source.saturated(state)?;
        Ok(Self { values: [None; _], source }.with(values))
    }

    /// A fluid with constant properties. One that is left out is an error only where it is needed.
    pub fn from_properties(properties: impl IntoIterator<Item = (Property, f64)>) -> Result<Self> {
        let fluid = Self { values: [None; _], source: Source::Constants }.with(properties);
        for ((property, key), value) in Property::ALL.into_iter().zip(fluid.values) {
            let check = if property.is_signed() { finite } else { positive };
            value.map(|value| check(key, value)).transpose()?;
        }
        if let Ok(difference) = fluid.density_difference() {
            require!(
                difference > 0.0,
                "the liquid must be denser than the vapour; are the two densities swapped?"
            );
        }
        if let Ok(molar_mass) = fluid.get(MolarMass) {
            require!(
                molar_mass < 1.5,
                "molar_mass_kg_mol is {molar_mass}; it is in kg/mol, so water's is 0.018"
            );
        }
        Ok(fluid)
    }

    fn with(mut self, properties: impl IntoIterator<Item = (Property, f64)>) -> Self {
        properties
            .into_iter()
            .for_each(|(property, value)| self.values[property as usize] = Some(value));
        self
    }

    /// A property's value, or [`Error::MissingProperty`].
    #[inline]
    pub fn get(&self, property: Property) -> Result<f64> {
        match self.values[property as usize] {
            Some(value) => Ok(value),
            None => self.derive(property),
        }
    }

    /// A property that was not given, from those that were.
    fn derive(&self, property: Property) -> Result<f64> {
        match property {
            InterfaceCoefficient => {
                let temperature = self.get(SaturationTemperature)?;
                let latent_heat = self.get(LatentHeat)?;
                let speed = (TAU * GAS_CONSTANT / self.get(MolarMass)? * temperature).sqrt();
                Ok(2.0 * self.get(VaporDensity)? * latent_heat * latent_heat
                    / (temperature * speed))
            }
            _ => Err(Error::MissingProperty(property.key())),
        }
    }

    /// The properties that it has, but for an interface coefficient that it would compute.
    pub fn properties(&self) -> impl Iterator<Item = (Property, f64)> {
        Property::all().filter_map(|property| Some((property, self.values[property as usize]?)))
    }

    /// Text that is equal for two fluids only if they give a drop the same results and warnings.
    pub(crate) fn cache_key(&self) -> String {
        format!("{}{:?}", SaturationCurve(self.source.clone()).name(), self.values)
    }

    /// Schrage's coefficient of the liquid–vapour interface, in W/(m²·K):
    /// h_i = [2α/(2 − α)] ρ_v h_fg² / (T_sat √(2π R_s T_sat)), for an accommodation coefficient
    /// 0 < α ≤ 1. Steam at 1 atm and α = 1 has 15.68 MW/(m²·K).
    pub fn interface_coefficient(&self, accommodation: f64) -> Result<f64> {
        require!(
            accommodation > 0.0 && accommodation <= 1.0,
            "the accommodation coefficient must be above 0 and at most 1, not {accommodation:?}"
        );
        Ok(accommodation / (2.0 - accommodation) * self.get(InterfaceCoefficient)?)
    }

    /// T_sat if the fluid is water, which is all that the fits for steam hold for.
    pub(crate) fn steam_temperature(&self) -> Option<f64> {
        self.get(SaturationTemperature).ok().filter(|_| self.source == Source::Water)
    }

    /// The liquid's Prandtl number.
    pub(crate) fn prandtl(&self) -> Result<f64> {
        Ok(self.get(Viscosity)? * self.get(HeatCapacity)? / self.get(Conductivity)?)
    }

    pub(crate) fn density_difference(&self) -> Result<f64> {
        Ok(self.get(LiquidDensity)? - self.get(VaporDensity)?)
    }

    /// The capillary length, √(σ/((ρ_l − ρ_v) g)).
    pub(crate) fn capillary_length(&self, gravity: f64) -> Result<f64> {
        Ok((self.get(SurfaceTension)? / (self.density_difference()? * gravity)).sqrt())
    }

    /// The same fluid, but with the liquid's properties at a lower temperature.
    pub(crate) fn with_liquid_at(&self, temperature: f64) -> Result<Self> {
        let mut fluid = self.clone();
        match &self.source {
            Source::Water => fluid = fluid.with(water::liquid(temperature)?),
            Source::Fitted(fit) => {
                fit.check_liquid(temperature)?;
                fluid =
                    fluid.with(LIQUID.map(|property| (property, fit.at(property, temperature))));
            }
            Source::Table(table) => {
                require!(
                    self.source.covers(State::Temperature(temperature)),
                    "the film's mean temperature, {temperature:.2} K, is below the fluid's table, which starts at {:.2} K",
                    table.temperatures[0]
                );
                for property in LIQUID {
                    fluid.values[property as usize] = table.at(property, temperature);
                }
            }
            Source::Constants => {}
        }
        Ok(fluid)
    }

    /// The same fluid, but with the vapour's properties at a higher temperature.
    pub(crate) fn with_vapor_at(&self, temperature: f64) -> Result<Self> {
        let (fluid, t_sat) = (self.clone(), self.get(SaturationTemperature)?);
        Ok(match &self.source {
            // Closer to saturation than this, the library might take the state for liquid.
            Source::Water if temperature >= t_sat + 1e-3 => {
                fluid.with(water::steam(self.get(Pressure)?, temperature)?)
            }
            Source::Fitted(fit) if temperature > t_sat => fluid.with(fit.vapor(t_sat, temperature)),
            _ => fluid,
        })
    }

    /// Water itself, or a user's properties that can only be water's.
    pub(crate) fn is_like_water(&self) -> bool {
        let is_within = |property, range: std::ops::Range<f64>| {
            self.get(property).map(|value| range.contains(&value))
        };
        match self.source {
            Source::Water => true,
            Source::Fitted(_) => false,
            _ => is_within(MolarMass, 0.0175..0.0205)
                .or(is_within(LatentHeat, 1.5e6..2.6e6))
                .unwrap_or(false),
        }
    }
}
