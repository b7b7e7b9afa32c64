//! A fluid at all of its states of saturation.

use super::Fluid;
use super::built_in::{self, FITS};
use super::source::{Source, State};
use super::table::SaturationTable;
use crate::error::{Error, Result};
use crate::warning::Warning;
use std::sync::Arc;

/// A table whose dp/dT is further from Clapeyron's than this factor has a wrong unit.
const CLAPEYRON_WITHIN: f64 = 1.3;

/// A pure fluid along its line of saturation: a built-in one, or one from a table.
///
/// ```
/// use dropwise::{Property, SaturationCurve};
///
/// let ethanol = SaturationCurve::named("ethanol")?;
/// let rows = [ethanol.at_temperature(340.0)?, ethanol.at_temperature(360.0)?];
/// let boiling = SaturationCurve::through(&rows)?.at_pressure(101_325.0)?;
/// assert!((boiling.get(Property::SaturationTemperature)? - 351.57).abs() < 0.1);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SaturationCurve(pub(super) Source);

impl SaturationCurve {
    /// Every built-in fluid, water first.
    pub fn built_in() -> impl Iterator<Item = Self> {
        [Source::Water].into_iter().chain(FITS.iter().map(Source::Fitted)).map(Self)
    }

    /// A built-in fluid by CoolProp's name or an alias, in any letter case and with any hyphens.
    pub fn named(name: &str) -> Result<Self> {
        Self::find(name).ok_or_else(|| Error::Input(built_in::why_not(name)))
    }

    /// Finds a built-in fluid as [`named`](Self::named) does, without its slow search for a near miss.
    pub fn find(name: &str) -> Option<Self> {
        let key = built_in::key_of(name);
        Self::built_in().find(|fluid| fluid.aliases().any(|alias| alias == key))
    }

    /// Interpolates between the rows of a saturation table. Each needs its T_sat, and may lack any
    /// other property.
    pub fn through(rows: &[Fluid]) -> Result<Self> {
        let entry =
            |row: &Fluid| Ok((row.get(super::SaturationTemperature)?, row.properties().collect()));
        let rows: Result<_> = rows.iter().map(entry).collect();
        Ok(Self(Source::Table(Arc::new(SaturationTable::new(rows?)?))))
    }

    /// The fluid at a pressure in Pa.
    pub fn at_pressure(&self, pressure: f64) -> Result<Fluid> {
        Fluid::saturated(self.0.clone(), State::Pressure(pressure))
    }

    /// The fluid at a saturation temperature in K.
    pub fn at_temperature(&self, temperature: f64) -> Result<Fluid> {
        Fluid::saturated(self.0.clone(), State::Temperature(temperature))
    }

    /// A built-in fluid's name. It is empty for a table.
    pub fn name(&self) -> &'static str {
        match self.0 {
            Source::Water => "water",
            Source::Fitted(fit) => fit.name,
            _ => "",
        }
    }

    /// All that [`named`](Self::named) knows it by, in lower case and without punctuation.
    pub fn aliases(&self) -> impl Iterator<Item = &'static str> + use<> {
        let names = match self.0 {
            Source::Water => built_in::WATER_ALIASES,
            Source::Fitted(fit) => fit.names,
            _ => "",
        };
        names.split_whitespace()
    }

    /// The keys of the properties that follow REFPROP instead of CoolProp.
    pub fn keys_from_refprop(&self) -> Vec<&'static str> {
        let Source::Fitted(fit) = self.0 else { return Vec::new() };
        fit.from_refprop.split_whitespace().collect()
    }

    /// The least and the greatest T_sat, in K.
    pub fn temperatures(&self) -> [f64; 2] {
        self.0.temperatures().expect("only constants have no range")
    }

    /// The least and the greatest pressure, in Pa, unless a table lacks them.
    pub fn pressures(&self) -> Option<[f64; 2]> {
        self.0.pressures()
    }

    /// The critical temperature, in K. A table has none.
    pub fn critical_temperature(&self) -> Option<f64> {
        self.0.critical_temperature()
    }

    /// Warns of a table whose pressures, densities and latent heats disagree.
    pub fn warning(&self) -> Option<Warning> {
        let Source::Table(table) = &self.0 else { return None };
        let ratio =
            table.clapeyron_ratio().filter(|ratio| ratio.max(1.0 / ratio) > CLAPEYRON_WITHIN)?;
        let message = format!(
            "dp/dT is {ratio:.3e} times what Clapeyron's equation gives; check the units of the pressure, the densities and the latent heat"
        );
        Some(Warning::new("clapeyron", message))
    }
}
