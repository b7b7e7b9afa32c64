//! One fluid's Chebyshev series, which `scripts/fit_fluids.py` fits to CoolProp or REFPROP.
//!
//! Each gives the logarithm of a property. Their variable x is linear in ln(T_c/T − 1), in which
//! both Arrhenius' law and the critical power laws are nearly straight. Superheated vapour has a
//! second variable y, linear in ln(1 + superheat/scale), with the scale T_sat (1 − T_sat/T_c).

use crate::error::{Result, require};
use crate::fluid::property::{Property, Property::*, VAPOR};
use crate::root::find_root;

/// What a coefficient of 1 stands for.
const UNIT: f64 = 1e-7;
/// Shares of the critical temperature.
const CHECKED_TO: f64 = 0.95;
const FITTED_TO: f64 = 0.99;
/// The vapour is fitted up to this many K above saturation.
pub(crate) const MOST_SUPERHEAT: f64 = 200.0;
/// The expansion is fitted with this much added, in 1/K, as heavy water's is negative when it is cold.
const EXPANSION_SHIFT: f64 = 1e-3;

#[rustfmt::skip]
const SATURATED: [Property; 12] = [
    Pressure, LiquidDensity, LatentHeat, Conductivity, Viscosity, HeatCapacity, SurfaceTension,
    Expansion, VaporDensity, VaporConductivity, VaporViscosity, VaporHeatCapacity,
];

/// Temperatures are in K.
#[derive(PartialEq)]
pub(crate) struct Fit {
    pub name: &'static str,
    /// The name and its aliases, without case or punctuation, and parted by spaces.
    pub names: &'static str,
    /// The keys of the properties that follow REFPROP and not CoolProp, parted by spaces.
    pub from_refprop: &'static str,
    pub(super) molar_mass: f64,
    pub triple: f64,
    pub lowest: f64,
    pub critical: f64,
    /// Below this T_sat, CoolProp has gaps in the vapour's conductivity or viscosity.
    pub bridged_below: f64,
    pub(super) saturated: [&'static [i32]; 12],
    /// For each of `VAPOR`, a matrix by the degrees in y and x, and the length of its rows.
    pub(super) superheated: [(usize, &'static [i32]); 4],
}

/// Sums a Chebyshev series by Clenshaw's recurrence.
fn chebyshev(coefficients: impl DoubleEndedIterator<Item = f64>, x: f64) -> f64 {
    let (mut latest, mut earlier) = (0.0, 0.0);
    for coefficient in coefficients.rev() {
        (latest, earlier) = (coefficient + 2.0 * x * latest - earlier, latest);
    }
    latest - x * earlier
}

fn series(coefficients: &[i32], x: f64) -> f64 {
    UNIT * chebyshev(coefficients.iter().map(|&coefficient| f64::from(coefficient)), x)
}

impl Fit {
    pub fn checked_to(&self) -> f64 {
        CHECKED_TO * self.critical
    }

    pub fn temperatures(&self) -> [f64; 2] {
        [self.lowest, FITTED_TO * self.critical]
    }

    pub fn pressures(&self) -> [f64; 2] {
        self.temperatures().map(|temperature| self.at(Pressure, temperature))
    }

    fn x(&self, temperature: f64) -> f64 {
        let logit = |temperature: f64| (self.critical / temperature - 1.0).ln();
        let [first, last] = self.temperatures().map(logit);
        2.0 * (logit(temperature) - first) / (last - first) - 1.0
    }

    pub(super) fn evaluate(&self, coefficients: &[i32], temperature: f64) -> f64 {
        series(coefficients, self.x(temperature)).exp()
    }

    /// The value of a property, which must be one of [`SATURATED`].
    pub fn at(&self, property: Property, temperature: f64) -> f64 {
        let place = SATURATED.iter().position(|&fitted| fitted == property).expect("it is fitted");
        let value = self.evaluate(self.saturated[place], temperature);
        if property == Expansion { value - EXPANSION_SHIFT } else { value }
    }

    /// The T_sat of a pressure, which must be within the fit's range.
    pub fn saturation_temperature(&self, pressure: f64) -> f64 {
        let [lowest, highest] = self.temperatures();
        let miss = |temperature| (self.at(Pressure, temperature) / pressure).ln();
        // Only rounding at an end of the range leaves no root.
        let end = if miss(lowest) > -1e-6 { lowest } else { highest };
        find_root([lowest, highest], 1e-14, miss).unwrap_or(end)
    }

    pub fn saturated(&self, temperature: f64) -> Vec<(Property, f64)> {
        let step = 1e-5 * self.critical;
        let [below, above] =
            [-step, step].map(|shift| self.at(SurfaceTension, temperature + shift));

        let mut values =
            SATURATED.map(|property| (property, self.at(property, temperature))).to_vec();
        values.push((SurfaceTensionSlope, (above - below) / (2.0 * step)));
        values.push((MolarMass, self.molar_mass));
        values
    }

    pub fn check_liquid(&self, temperature: f64) -> Result<()> {
        require!(
            temperature >= self.lowest - 1e-9,
            "the film's mean temperature, {temperature:.2} K, is below {}'s range, which starts at {} K",
            self.name,
            self.lowest
        );
        Ok(())
    }

    /// The vapour at the pressure of saturation. Past the fit, each property goes on as a power of T.
    pub fn vapor(&self, t_sat: f64, temperature: f64) -> [(Property, f64); 4] {
        let (x, scale) = (self.x(t_sat), t_sat * (1.0 - t_sat / self.critical));
        let log_ratio = |place: usize, superheat: f64| {
            let share = (superheat / scale).ln_1p() / (MOST_SUPERHEAT / scale).ln_1p();
            let (width, matrix) = self.superheated[place];
            share * chebyshev(matrix.chunks(width).map(|row| series(row, x)), 2.0 * share - 1.0)
        };

        let superheat = temperature - t_sat;
        std::array::from_fn(|place| {
            let mut log = log_ratio(place, superheat.min(MOST_SUPERHEAT));
            if superheat > MOST_SUPERHEAT {
                let (near, end) = (0.8 * MOST_SUPERHEAT, t_sat + MOST_SUPERHEAT);
                let power = (log - log_ratio(place, near)) / (end / (t_sat + near)).ln();
                log += power * (temperature / end).ln();
            }
            (VAPOR[place], self.at(VAPOR[place], t_sat) * log.exp())
        })
    }
}

impl std::fmt::Debug for Fit {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.name)
    }
}
