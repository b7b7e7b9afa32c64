//! Solves a film: chooses its regime, and adds up its rates.

use super::{Enhancement, Film, RowModel, Shape};
use crate::cooling::{Cooling, FallShares, Load};
use crate::correlations::film::{self, Condensate, TURBULENT_FROM, WAVY_FROM};
use crate::error::{Parameter, Result, finite, positive};
use crate::fluid::{Fluid, Property};
use crate::gas::GasLayer;
use crate::warning::Warning;
use std::f64::consts::PI;

/// The state of a film where it leaves the surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FilmRegime {
    /// The film is laminar up to Re = 30, or is taken as laminar beyond that.
    Laminar,
    /// The film is wavy up to Re = 1800.
    Wavy,
    /// The film is turbulent beyond Re = 1800.
    Turbulent,
}

impl FilmRegime {
    /// `laminar`, `wavy` or `turbulent`.
    pub fn name(self) -> &'static str {
        ["laminar", "wavy", "turbulent"][self as usize]
    }
}

/// The heat that a [`Film`] passes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FilmHeat {
    /// T_sat − T_wall, in K.
    pub delta_t: f64,
    /// The wall's temperature in K, if the fluid has a T_sat.
    pub wall_temperature: Option<f64>,
    /// The mean h, in W/(m²·K). For finned tubes it refers to the area of plain ones.
    pub coefficient: f64,
    /// With a coolant, the flux over T_sat − T_coolant, in W/(m²·K).
    pub overall_coefficient: Option<f64>,
    /// The heat rate, in W.
    pub heat_rate: f64,
    /// The condensate's flow, in kg/s.
    pub condensate: f64,
    /// 4Γ/μ where the film leaves the surface. A sphere has none.
    pub reynolds: Option<f64>,
    /// The regime there.
    pub regime: FilmRegime,
    /// The laminar film's thickness at the bottom of a plate or a vertical tube, in m.
    pub thickness: Option<f64>,
    /// The thickness at which a radiator would stop condensation, in m.
    pub asymptotic_thickness: Option<f64>,
    /// The factor on the rate of plain tubes, if there is one.
    pub enhancement: Option<f64>,
    /// The film's properties, which give its flow and velocity at any thickness. Under gas, they are
    /// those of a film with T_i as its T_sat.
    pub properties: Condensate,
    /// The layer of gas, if the film was given one.
    pub gas: Option<GasLayer>,
    /// With gas: h of the same film and cooling in the pure vapour, in W/(m²·K).
    pub pure_coefficient: Option<f64>,
    /// Where the fall in temperature takes place.
    pub shares: FallShares,
    /// Wherever a model is stretched.
    pub warnings: Vec<Warning>,
    t_radiator: Option<f64>,
}

impl FilmHeat {
    #[inline(always)]
    fn over(area: f64, film: &Condensate, coefficient: f64) -> Self {
        let heat_rate = coefficient * area * film.delta_t;
        Self {
            delta_t: film.delta_t,
            wall_temperature: None,
            coefficient,
            overall_coefficient: None,
            heat_rate,
            condensate: heat_rate / film.latent_heat,
            reynolds: None,
            regime: FilmRegime::Laminar,
            thickness: None,
            asymptotic_thickness: None,
            enhancement: None,
            properties: film.clone(),
            gas: None,
            pure_coefficient: None,
            shares: FallShares { gas: 0.0, condensate: 1.0, coolant: None },
            warnings: Vec::new(),
            t_radiator: None,
        }
    }

    fn drain_over(&mut self, width: f64) {
        self.reynolds = Some(4.0 * self.condensate / (width * self.properties.viscosity));
    }

    fn load(&self) -> Load {
        let heat_flux = self.heat_flux();
        Load { heat_flux, mass_flux: heat_flux * self.condensate / self.heat_rate }
    }

    /// The mean heat flux, in W/m².
    pub fn heat_flux(&self) -> f64 {
        self.coefficient * self.delta_t
    }

    /// The laminar film's thickness at a distance down a plate or a vertical tube, both in m.
    pub fn thickness_at(&self, distance: f64) -> Option<f64> {
        self.thickness.and(laminar_thickness(&self.properties, self.t_radiator, distance).ok())
    }
}

fn laminar_thickness(film: &Condensate, t_radiator: Option<f64>, distance: f64) -> Result<f64> {
    match t_radiator {
        Some(t_radiator) => film::radiating_thickness(film, t_radiator, distance),
        None => Ok(film::nusselt_thickness(film, distance)),
    }
}

impl Film {
    /// Finds the wall's temperature, the regime and the rates.
    pub fn solve(&self, fluid: &Fluid, cooling: &Cooling) -> Result<FilmHeat> {
        self.check()?;
        // Under gas the film sees only T_i, so the vapour is checked against its own T_sat here.
        self.superheat(fluid)?;
        let load = |interface: &Fluid, delta_t| Ok(self.at(interface, delta_t)?.load());
        let mut balance = cooling.balance(fluid, self.gas.map(|gas| (gas, self.body())), load)?;

        let interface = balance.fluid_at_interface(fluid);
        let mut heat = self.at(interface, balance.condensate_fall)?;
        let flux = heat.heat_flux();
        heat.wall_temperature = balance.wall_temperature;
        heat.overall_coefficient = balance.overall_coefficient(flux);
        (heat.gas, heat.shares) = (balance.gas, balance.shares());

        heat.warnings.extend(fluid.warning());
        heat.warnings.extend(fluid.check_wall(balance.delta_t)?);
        let flux_at = |delta_t| Ok(load(interface, delta_t)?.heat_flux);
        heat.warnings.extend(balance.step_warning(flux, flux_at));
        heat.warnings.append(&mut balance.warnings);

        if let Some(layer) = balance.resisting_layer() {
            (heat.delta_t, heat.coefficient) = (balance.delta_t, flux / balance.delta_t);
            heat.warnings.extend(self.gas_warnings(&layer, &heat.properties));
            let pure = Self { gas: None, ..*self }.solve(fluid, cooling);
            heat.pure_coefficient = pure.ok().map(|pure| pure.coefficient);
        } else if self.gas.is_some() {
            heat.pure_coefficient = Some(heat.coefficient);
        }
        Ok(heat)
    }

    /// The film alone, under a saturated fluid and with this ΔT across it.
    fn at(&self, fluid: &Fluid, delta_t: f64) -> Result<FilmHeat> {
        let film =
            Condensate::corrected(fluid, delta_t, self.subcooling_factor, self.superheat(fluid)?);
        let film = film.map_err(|error| Parameter::Wall.blame(error))?.tilted(self.tilt);

        let mut heat = match self.shape {
            Shape::Plate { length, width } => self.on_plate(&film, length, width)?,
            Shape::VerticalTube { diameter, length } => {
                self.on_plate(&film, length, PI * diameter)?
            }
            Shape::Tube { diameter, length } => self.on_tubes(&film, diameter, length)?,
            Shape::Sphere { diameter } => {
                FilmHeat::over(PI * diameter * diameter, &film, film::sphere(&film, diameter))
            }
        };
        finite("the heat rate", heat.heat_rate)?;

        if self.tilt > 60_f64.to_radians() {
            let message = "the tilted-plate model holds up to 60° from the vertical";
            heat.warnings.push(Warning::new("tilt-range", message));
        }
        if let Shape::VerticalTube { diameter, .. } = self.shape
            && heat.thickness > Some(0.05 * diameter)
        {
            let message =
                "the film is not thin beside the tube's radius, as the plate's formula assumes";
            heat.warnings.push(Warning::new("thick-film", message));
        }
        Ok(heat)
    }

    fn superheat(&self, fluid: &Fluid) -> Result<f64> {
        let Some(t_vapor) = self.t_vapor else { return Ok(0.0) };
        let t_sat = fluid.get(Property::SaturationTemperature)?;
        if t_vapor >= t_sat - 1e-9 {
            return Ok((t_vapor - t_sat).max(0.0));
        }
        let reason =
            format!("the vapour, at {t_vapor} K, cannot be colder than T_sat, {t_sat:.2} K");
        Err(Parameter::VaporTemperature.refuse(reason))
    }

    /// A vertical tube counts as its unrolled wall.
    fn on_plate(&self, film: &Condensate, length: f64, width: f64) -> Result<FilmHeat> {
        let thickness = laminar_thickness(film, self.t_radiator, length);
        let thickness = thickness.map_err(|error| Parameter::RadiatorTemperature.blame(error))?;

        let mut heat;
        if let Some(t_radiator) = self.t_radiator {
            // The wall takes the latent heat of what drains, and all of the radiation.
            let flow = film.flow(thickness);
            let limit = film::asymptotic_thickness(film, t_radiator)?;
            let coefficient =
                flow * film.latent_heat / (length * film.delta_t) + film.conductivity / limit;
            heat = FilmHeat::over(length * width, film, coefficient);
            (heat.condensate, heat.asymptotic_thickness) = (flow * width, Some(limit));
            if 4.0 * flow / film.viscosity > 30.0 {
                let message =
                    "the film is past Re = 30, but the radiating film is taken as laminar";
                heat.warnings.push(Warning::new("laminar-range", message));
            }
        } else {
            let (regime, correlated) = match film.plate_parameter(length) {
                p if self.is_always_laminar || p <= WAVY_FROM => {
                    (FilmRegime::Laminar, film::laminar_plate(film, length))
                }
                p if p <= TURBULENT_FROM => (FilmRegime::Wavy, film::wavy_plate(film, length)),
                _ => (FilmRegime::Turbulent, film::turbulent_plate(film, length)?),
            };
            heat = FilmHeat::over(length * width, film, correlated.value);
            (heat.regime, heat.warnings) = (regime, Vec::from_iter(correlated.warning));
        }

        (heat.thickness, heat.t_radiator) = (Some(thickness), self.t_radiator);
        heat.drain_over(width);
        Ok(heat)
    }

    fn on_tubes(&self, film: &Condensate, diameter: f64, length: f64) -> Result<FilmHeat> {
        let row_factor = match self.bank.row_model {
            RowModel::Nusselt => film::nusselt_row_factor(self.bank.rows),
            RowModel::Kern => film::kern_row_factor(self.bank.rows),
            RowModel::Independent => 1.0,
        };
        let enhancement = match self.bank.enhancement {
            None => None,
            Some(Enhancement::Factor(factor)) => Some(positive("the enhancement", factor)?),
            Some(Enhancement::Fins { tip_radius, thickness, pitch }) => {
                Some(film::fin_enhancement(film, 0.5 * diameter, tip_radius, thickness, pitch)?)
            }
        };
        let coefficient =
            film::horizontal_tube(film, diameter) * row_factor * enhancement.unwrap_or(1.0);

        // The film runs down both sides of each column's lowest tube.
        let row_length = length * f64::from(self.bank.columns);
        let area = PI * diameter * row_length * f64::from(self.bank.rows);
        let mut heat = FilmHeat::over(area, film, coefficient);
        heat.drain_over(2.0 * row_length);
        heat.enhancement = enhancement;
        if heat.reynolds > Some(1800.0) {
            let message = "the film on the lowest tubes is past Re = 1800, but is taken as laminar";
            heat.warnings.push(Warning::new("tube-range", message));
        }
        Ok(heat)
    }
}
