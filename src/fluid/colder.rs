//! The same fluid at a colder state of saturation, as it is under a layer of gas.

use super::Fluid;
use super::property::Property::*;
use super::source::{Source, State};
use super::water;
use crate::error::{Error, Result};

/// The saturation pressure below one state, at any temperature above 0 K.
pub(crate) struct VaporPressure {
    source: Source,
    at_t_sat: f64,
    /// Below this temperature, the pressure follows Clapeyron's equation.
    coldest: f64,
    at_coldest: f64,
    /// −d ln p/d(1/T) there, in K.
    slope: f64,
}

impl VaporPressure {
    pub fn of(fluid: &Fluid) -> Result<Self> {
        let (source, t_sat) = (fluid.source.clone(), fluid.get(SaturationTemperature)?);
        let pressure = fluid.get(Pressure)?;
        let expansion = 1.0 / fluid.get(VaporDensity)? - 1.0 / fluid.get(LiquidDensity)?;
        let slope = t_sat * fluid.get(LatentHeat)? / (pressure * expansion);

        let Some(coldest) = fluid.coldest_state() else {
            return Ok(Self {
                source,
                at_t_sat: pressure,
                coldest: t_sat,
                at_coldest: pressure,
                slope,
            });
        };
        // The curve's own pressure is taken even at T_sat, so that the share starts at exactly 1.
        let (at_t_sat, at_coldest) = (on_curve(&source, t_sat)?, on_curve(&source, coldest)?);
        Ok(Self { source, at_t_sat, coldest, at_coldest, slope })
    }

    /// p_sat at a temperature, over that at the fluid's own T_sat.
    pub fn share_at(&self, temperature: f64) -> Result<f64> {
        let pressure = if temperature > self.coldest {
            on_curve(&self.source, temperature)?
        } else {
            self.at_coldest * (self.slope * (1.0 / self.coldest - 1.0 / temperature)).exp()
        };
        Ok(pressure / self.at_t_sat)
    }
}

fn on_curve(source: &Source, temperature: f64) -> Result<f64> {
    let pressure = match source {
        Source::Water => Some(water::saturation_pressure(temperature)?),
        Source::Fitted(fit) => Some(fit.at(Pressure, temperature)),
        Source::Table(table) => table.at(Pressure, temperature),
        Source::Constants => None,
    };
    pressure.ok_or(Error::MissingProperty(Pressure.key()))
}

impl Fluid {
    /// Whether its properties follow T_sat, as opposed to being constants.
    pub(crate) fn has_curve(&self) -> bool {
        self.source != Source::Constants
    }

    /// The least T_sat that it has properties for, unless they are constants.
    pub(crate) fn coldest_state(&self) -> Option<f64> {
        self.source.temperatures().map(|[coldest, _]| coldest)
    }

    /// The fluid with a lower T_sat. Constants stay as they are, and a curve's properties stay at
    /// those of its coldest state.
    pub(crate) fn saturated_at(&self, temperature: f64) -> Result<Self> {
        let fluid = match self.coldest_state() {
            Some(coldest) => {
                Self::saturated(self.source.clone(), State::Temperature(temperature.max(coldest)))?
            }
            None => self.clone(),
        };
        Ok(fluid.with([(SaturationTemperature, temperature)]))
    }
}
