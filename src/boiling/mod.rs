//! The whole pool-boiling curve, joined from the correlations of its regimes.

mod wetting_limit;

use crate::correlations::boiling::{
    Heater, critical_flux, film_boiling, minimum_flux, natural_convection, rohsenow,
};
use crate::error::{Error, Result, require};
use crate::fluid::Fluid;
use crate::root::find_root;
use crate::warning::Warning;
use wetting_limit::WettingLimit;

const CONVECTION: &str = "convection";
const NUCLEATE: &str = "nucleate";
const TRANSITION: &str = "transition";
const FILM: &str = "film";
pub(crate) const REGIMES: [&str; 4] = [CONVECTION, NUCLEATE, TRANSITION, FILM];

#[derive(Clone)]
pub(crate) struct BoilingCurve {
    pub fluid: Fluid,
    pub heater: Heater,
    pub surface_constant: f64,
    pub prandtl_exponent: f64,
    pub emissivity: f64,
}

pub(crate) struct Boiling {
    pub flux: f64,
    pub regime: &'static str,
    /// The superheat and the flux at the peak, and at the minimum.
    pub peak: [f64; 2],
    pub minimum: [Option<f64>; 2],
    pub warnings: Vec<Warning>,
}

/// The flux in a regime in which the liquid touches the wall.
struct WettedWall {
    regime: &'static str,
    flux: f64,
    warnings: Vec<Warning>,
}

/// `None`, with a warning, if the fluid lacks a property that only the check of a regime needs.
fn if_known<T>(result: Result<T>, warnings: &mut Vec<Warning>) -> Result<Option<T>> {
    match result {
        Err(Error::MissingProperty(key)) => {
            let message = format!(
                "the fluid has no `{key}`, so the boiling regime was not checked and is taken as nucleate"
            );
            warnings.push(Warning::new("regime-unchecked", message));
            Ok(None)
        }
        other => other.map(Some),
    }
}

impl BoilingCurve {
    pub fn at(&self, delta_t: f64) -> Result<Boiling> {
        require!(
            delta_t > 0.0,
            "the wall must be hotter than the liquid for it to boil, but T_wall − T_sat is {delta_t:.4} K"
        );
        let mut warnings: Vec<Warning> = self.fluid.warning().into_iter().collect();
        let nucleate =
            rohsenow(&self.fluid, delta_t, self.surface_constant, self.prandtl_exponent)?;
        let critical = critical_flux(&self.fluid, self.heater)?.noting(&mut warnings);
        let peak = [
            (critical / rohsenow(&self.fluid, 1.0, self.surface_constant, self.prandtl_exponent)?)
                .cbrt(),
            critical,
        ];
        let least_flux = minimum_flux(&self.fluid)?;
        let least_delta_t = self.film_superheat(least_flux);
        let minimum = [least_delta_t.clone().ok(), Some(least_flux)];

        let limit = WettingLimit::of(&self.fluid);
        let wetted = self.wetted_flux(delta_t, nucleate, peak, (least_delta_t, least_flux))?;
        let (regime, flux) = match (wetted, &limit) {
            (Some(_), Some(limit)) if limit.forces_film(delta_t) => {
                warnings.push(limit.forced_film_warning());
                (FILM, self.film_flux(delta_t, &mut warnings)?)
            }
            (Some(wetted), _) => {
                warnings.extend(wetted.warnings);
                warnings.extend(limit.as_ref().and_then(|limit| limit.wall_warning(delta_t)));
                (wetted.regime, wetted.flux)
            }
            (None, _) => {
                if minimum[0].is_some_and(|least_delta_t| least_delta_t <= peak[0]) {
                    warnings.push(Warning::new("no-transition", "the minimum flux lies at a lower ΔT than the peak here, so the curve jumps from the peak to film boiling"));
                }
                (FILM, self.film_flux(delta_t, &mut warnings)?)
            }
        };

        if let Some(limit) = &limit {
            warnings.extend(limit.peak_warning(peak[0]));
            warnings.extend(minimum[0].and_then(|superheat| limit.minimum_warning(superheat)));
        }
        if regime == FILM {
            warnings.extend(self.fluid.vapor_warning(0.5 * delta_t));
        }
        if let Some(superheat) = minimum[0].filter(|_| self.fluid.steam_temperature().is_none()) {
            // The minimum lies on the film's curve, and the transition leads to it.
            let doubt = self.fluid.vapor_warning(0.5 * superheat);
            warnings.extend(doubt.filter(|_| regime == TRANSITION));
        }
        Ok(Boiling { flux, regime, peak, minimum, warnings })
    }

    /// `None` beyond both the peak and the minimum, where the correlations leave only a film.
    fn wetted_flux(
        &self,
        delta_t: f64,
        nucleate: f64,
        [peak_delta_t, peak_flux]: [f64; 2],
        (least_delta_t, least_flux): (Result<f64>, f64),
    ) -> Result<Option<WettedWall>> {
        let mut warnings = Vec::new();
        let (regime, flux) = if delta_t <= peak_delta_t {
            match if_known(natural_convection(&self.fluid, self.heater, delta_t), &mut warnings)? {
                Some(convection) if convection.value > nucleate => {
                    (CONVECTION, convection.noting(&mut warnings))
                }
                _ => (NUCLEATE, nucleate),
            }
        } else {
            match if_known(least_delta_t, &mut warnings)? {
                None => {
                    let message =
                        "the nucleate flux is above the critical flux, so the wall has burnt out";
                    warnings.push(Warning::new("past-critical", message));
                    (NUCLEATE, nucleate)
                }
                Some(least_delta_t) if delta_t < least_delta_t => {
                    warnings.push(Warning::new("transition", "transition boiling has no correlation; the flux is interpolated between the peak and the minimum"));
                    let share = (delta_t / peak_delta_t).ln() / (least_delta_t / peak_delta_t).ln();
                    (TRANSITION, peak_flux * (least_flux / peak_flux).powf(share))
                }
                Some(_) => return Ok(None),
            }
        };
        Ok(Some(WettedWall { regime, flux, warnings }))
    }

    fn film_flux(&self, delta_t: f64, warnings: &mut Vec<Warning>) -> Result<f64> {
        Ok(film_boiling(&self.fluid, self.heater, delta_t, self.emissivity)?.noting(warnings))
    }

    /// The superheat at which film boiling carries a flux.
    fn film_superheat(&self, flux: f64) -> Result<f64> {
        const HOTTEST: f64 = 3000.0;
        let film = |delta_t: f64| {
            film_boiling(&self.fluid, self.heater, delta_t, self.emissivity).map(|film| film.value)
        };
        film(HOTTEST)?;
        let root = find_root([-25.0, HOTTEST.ln()], 1e-13, |log| {
            film(log.exp()).map_or(f64::NAN, |own| (own / flux).ln())
        });
        root.map(f64::exp).ok_or_else(|| {
            Error::Input(format!(
                "film boiling does not reach the minimum flux below a ΔT of {HOTTEST} K"
            ))
        })
    }
}
