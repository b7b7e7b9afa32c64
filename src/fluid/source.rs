//! Where a fluid's properties come from, and which states that covers.

use super::built_in::Fit;
use super::property::{Property, Property::*};
use super::table::SaturationTable;
use super::water;
use crate::error::{Error, Result};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    Water,
    Fitted(&'static Fit),
    Table(Arc<SaturationTable>),
    Constants,
}

/// What fixes the state of saturation, in Pa or in K.
#[derive(Clone, Copy)]
pub(crate) enum State {
    Pressure(f64),
    Temperature(f64),
}

impl Source {
    /// The least and the greatest T_sat.
    pub fn temperatures(&self) -> Option<[f64; 2]> {
        match self {
            Self::Water => Some(water::TEMPERATURES),
            Self::Fitted(fit) => Some(fit.temperatures()),
            Self::Table(table) => Some(table.temperatures),
            Self::Constants => None,
        }
    }

    pub fn pressures(&self) -> Option<[f64; 2]> {
        match self {
            Self::Water => Some(water::PRESSURES),
            Self::Fitted(fit) => Some(fit.pressures()),
            Self::Table(table) => table.pressures(),
            Self::Constants => None,
        }
    }

    pub fn critical_temperature(&self) -> Option<f64> {
        match self {
            Self::Water => Some(water::CRITICAL_TEMPERATURE),
            Self::Fitted(fit) => Some(fit.critical),
            _ => None,
        }
    }

    pub fn covers(&self, state: State) -> bool {
        // A pressure is a fit's or a spline's at the ends of the range, so it is given some room.
        let (value, range, room) = match state {
            State::Pressure(pressure) => (pressure, self.pressures(), 1e-9),
            State::Temperature(temperature) => (temperature, self.temperatures(), 1e-10),
        };
        range.is_some_and(|[low, high]| (low * (1.0 - room)..=high * (1.0 + room)).contains(&value))
    }

    /// All that is known at a state. Later entries replace earlier ones.
    pub(super) fn saturated(&self, state: State) -> Result<Vec<(Property, f64)>> {
        let temperature = match (self, state) {
            (Self::Water, State::Pressure(pressure)) => water::saturation_temperature(pressure)?,
            (Self::Water, State::Temperature(temperature)) => temperature,
            (Self::Fitted(fit), State::Pressure(pressure)) if self.covers(state) => {
                fit.saturation_temperature(pressure)
            }
            (Self::Table(table), State::Pressure(pressure)) if self.covers(state) => {
                table.saturation_temperature(pressure)
            }
            (_, State::Temperature(temperature)) if self.covers(state) => temperature,
            _ => return Err(Error::Input(self.out_of_range(state))),
        };

        let mut values = Vec::new();
        match self {
            Self::Water => {
                if let State::Temperature(_) = state {
                    values.push((Pressure, water::saturation_pressure(temperature)?));
                }
                values.extend(water::saturated(temperature));
            }
            Self::Fitted(fit) => values = fit.saturated(temperature),
            Self::Table(table) => {
                for (property, _) in Property::ALL {
                    values.extend(table.at(property, temperature).map(|value| (property, value)));
                }
            }
            Self::Constants => {}
        }

        values.push((SaturationTemperature, temperature));
        if let State::Pressure(pressure) = state {
            values.push((Pressure, pressure));
        }
        Ok(values)
    }

    fn out_of_range(&self, state: State) -> String {
        let (noun, value, range) = match state {
            State::Pressure(pressure) => ("pressure", pressure, self.pressures()),
            State::Temperature(t_sat) => ("saturation temperature", t_sat, self.temperatures()),
        };
        let Some([low, high]) = range else {
            return "the table has no pressure in its first and last rows, so give the saturation temperature".into();
        };

        let (owner, remark) = match self {
            Self::Fitted(fit) if value > high => {
                (fit.name, format!(", just below its critical point ({:.2} K)", fit.critical))
            }
            Self::Fitted(fit) if fit.lowest == fit.triple => {
                (fit.name, ", and starts at its triple point".into())
            }
            Self::Fitted(fit) => (fit.name, String::new()),
            _ => ("the table", String::new()),
        };
        let [value, low, high] = [value, low, high].map(|number| match state {
            State::Pressure(_) if number < 1e3 => format!("{number:.2} Pa"),
            State::Pressure(_) => format!("{:.3} kPa", 1e-3 * number),
            State::Temperature(_) => format!("{number:.3} K"),
        });
        format!("a {noun} of {value} is outside {owner}'s range, which is {low} to {high}{remark}")
    }
}
