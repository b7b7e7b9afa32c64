//! A user's saturation table, interpolated between its rows.

use super::property::{Property, Property::*};
use crate::error::{Error, Result, require};
use crate::root::find_root;
use crate::spline::Spline;

/// Each property is a spline against −1/T, of its logarithm unless it may be negative.
#[derive(Debug, PartialEq)]
pub(crate) struct SaturationTable {
    splines: Vec<(Property, Spline)>,
    /// The least and the greatest temperature, in K.
    pub temperatures: [f64; 2],
}

impl SaturationTable {
    /// Each row is a temperature, and the values that are known there.
    pub fn new(mut rows: Vec<(f64, Vec<(Property, f64)>)>) -> Result<Self> {
        require!(rows.len() > 1, "a saturation table needs two rows or more");
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(pair) = rows.windows(2).find(|pair| pair[1].0 - pair[0].0 < 1e-9 * pair[0].0) {
            return Err(Error::Input(format!(
                "two rows are at {} K; a saturation table is of one fluid, with one row for each temperature",
                pair[0].0
            )));
        }

        let mut splines = Vec::new();
        for (property, _) in Property::ALL {
            let mut points = Vec::new();
            for (temperature, values) in &rows {
                let Some(&(_, value)) = values.iter().find(|entry| entry.0 == property) else {
                    continue;
                };
                let ordinate = if property.is_signed() { value } else { value.ln() };
                points.push([-1.0 / temperature, ordinate]);
            }
            require!(
                property != Pressure || points.is_sorted_by(|a, b| a[1] < b[1]),
                "the pressure must rise with the temperature from row to row"
            );
            if property == MolarMass && !points.is_empty() {
                // Handbooks give it once.
                points = [0, rows.len() - 1].map(|k| [-1.0 / rows[k].0, points[0][1]]).to_vec();
            }
            if points.len() > 1 {
                splines.push((property, Spline::through(&points)));
            }
        }
        Ok(Self { splines, temperatures: [rows[0].0, rows[rows.len() - 1].0] })
    }

    /// The value and its derivative by T. `None` beyond the rows that give it.
    fn with_slope(&self, property: Property, temperature: f64) -> Option<[f64; 2]> {
        let (_, spline) = self.splines.iter().find(|entry| entry.0 == property)?;
        let [value, slope] = spline.at(-1.0 / temperature)?;
        let slope = slope / (temperature * temperature);
        Some(if property.is_signed() { [value, slope] } else { [value.exp(), value.exp() * slope] })
    }

    pub fn at(&self, property: Property, temperature: f64) -> Option<f64> {
        let tabulated = self.with_slope(property, temperature).map(|[value, _]| value);
        if tabulated.is_none() && property == SurfaceTensionSlope {
            return self.with_slope(SurfaceTension, temperature).map(|[_, slope]| slope);
        }
        tabulated
    }

    /// The least and the greatest pressure, if the first and the last row have one.
    pub fn pressures(&self) -> Option<[f64; 2]> {
        Some([self.at(Pressure, self.temperatures[0])?, self.at(Pressure, self.temperatures[1])?])
    }

    /// The T_sat of a pressure, which must be within the table's range.
    pub fn saturation_temperature(&self, pressure: f64) -> f64 {
        let miss = |temperature| {
            self.at(Pressure, temperature).map_or(f64::NAN, |found| (found / pressure).ln())
        };
        // Only rounding at an end of the range leaves no root.
        let end = self.temperatures[usize::from(miss(self.temperatures[0]) < -1e-6)];
        find_root(self.temperatures, 1e-14, miss).unwrap_or(end)
    }

    /// The table's dp/dT over Clapeyron's, half-way up. It is 1 if the units are right.
    pub fn clapeyron_ratio(&self) -> Option<f64> {
        let middle = 0.5 * (self.temperatures[0] + self.temperatures[1]);
        let expansion =
            1.0 / self.at(VaporDensity, middle)? - 1.0 / self.at(LiquidDensity, middle)?;
        let [_, slope] = self.with_slope(Pressure, middle)?;
        Some(slope * middle * expansion / self.at(LatentHeat, middle)?)
    }
}
