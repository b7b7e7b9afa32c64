//! A whole plate, tube bank or sphere in film condensation: chooses the regime and adds up the rates.

use crate::correlations::film::{self, Condensate, TURBULENT_FROM, WAVY_FROM};
use crate::error::Result;
use crate::warning::Warning;
use std::f64::consts::PI;

/// A plate, or the unrolled wall of a vertical tube.
#[derive(Clone, Copy)]
pub(crate) struct Plate {
    pub length: f64,
    pub width: f64,
    /// Nusselt's film at any Reynolds number.
    pub always_laminar: bool,
    pub t_radiator: Option<f64>,
}

pub(crate) struct TubeBank {
    pub diameter: f64,
    pub length: f64,
    pub rows: u32,
    pub columns: u32,
    /// The mean h of a column over that of its top tube.
    pub row_factor: f64,
    pub enhancement: f64,
}

pub(crate) struct Condensation {
    pub coefficient: f64,
    pub heat_rate: f64,
    pub condensate: f64,
    /// 4Γ/μ where the film leaves the surface.
    pub reynolds: Option<f64>,
    pub regime: &'static str,
    /// The laminar film's, at the bottom of a plate.
    pub thickness: Option<f64>,
    pub asymptotic_thickness: Option<f64>,
    pub warnings: Vec<Warning>,
}

impl Condensation {
    fn over(area: f64, film: &Condensate, coefficient: f64) -> Self {
        let heat_rate = coefficient * area * film.delta_t;
        let condensate = heat_rate / film.latent_heat;
        Self {
            coefficient,
            heat_rate,
            condensate,
            reynolds: None,
            regime: "laminar",
            thickness: None,
            asymptotic_thickness: None,
            warnings: Vec::new(),
        }
    }

    fn draining_over(self, width: f64, film: &Condensate) -> Self {
        Self { reynolds: Some(4.0 * self.condensate / (width * film.viscosity)), ..self }
    }

    pub fn on_sphere(film: &Condensate, diameter: f64) -> Self {
        Self::over(PI * diameter * diameter, film, film::sphere(film, diameter))
    }
}

impl Plate {
    /// The laminar film's thickness at a distance from the top.
    pub fn thickness(&self, film: &Condensate, x: f64) -> Result<f64> {
        self.t_radiator.map_or(Ok(film::nusselt_thickness(film, x)), |hot| {
            film::radiating_thickness(film, hot, x)
        })
    }

    pub fn condense(&self, film: &Condensate) -> Result<Condensation> {
        let (thickness, area) = (self.thickness(film, self.length)?, self.length * self.width);
        let mut result = match self.t_radiator {
            Some(hot) => {
                // The wall takes the latent heat of what drains, and all of the radiation.
                let (flow, limit) = (film.flow(thickness), film::asymptotic_thickness(film, hot)?);
                let coefficient = flow * film.latent_heat / (self.length * film.delta_t)
                    + film.conductivity / limit;
                let past_laminar = 4.0 * flow / film.viscosity > 30.0;
                let warning = past_laminar.then(|| {
                    Warning::new(
                        "laminar-range",
                        "the film is past Re = 30, but the radiating film is taken as laminar",
                    )
                });
                Condensation {
                    condensate: flow * self.width,
                    asymptotic_thickness: Some(limit),
                    warnings: warning.into_iter().collect(),
                    ..Condensation::over(area, film, coefficient)
                }
            }
            None => {
                let (regime, correlated) = match film.plate_parameter(self.length) {
                    p if self.always_laminar || p <= WAVY_FROM => {
                        ("laminar", film::laminar_plate(film, self.length))
                    }
                    p if p <= TURBULENT_FROM => ("wavy", film::wavy_plate(film, self.length)),
                    _ => ("turbulent", film::turbulent_plate(film, self.length)?),
                };
                Condensation {
                    regime,
                    warnings: correlated.warning.into_iter().collect(),
                    ..Condensation::over(area, film, correlated.value)
                }
            }
        };
        result.thickness = Some(thickness);
        Ok(result.draining_over(self.width, film))
    }
}

impl TubeBank {
    /// The coefficient refers to the area of the plain tubes.
    pub fn condense(&self, film: &Condensate) -> Condensation {
        let total_length = self.length * f64::from(self.columns);
        let coefficient =
            film::horizontal_tube(film, self.diameter) * self.row_factor * self.enhancement;
        let area = PI * self.diameter * total_length * f64::from(self.rows);
        // The film runs down both sides of each column's lowest tube.
        let mut result =
            Condensation::over(area, film, coefficient).draining_over(2.0 * total_length, film);
        if result.reynolds.is_some_and(|reynolds| reynolds > 1800.0) {
            result.warnings.push(Warning::new(
                "tube-range",
                "the film on the lowest tubes is past Re = 1800, but is taken as laminar",
            ));
        }
        result
    }
}
