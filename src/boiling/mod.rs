//! The whole pool-boiling curve, joined from the correlations of its regimes.

mod wetting_limit;

use crate::correlations::boiling::{self, Heater};
use crate::error::{Error, Result, finite, non_negative, positive, require};
use crate::fluid::{Fluid, Property, Source};
use crate::remedy::Remedy;
use crate::root::find_root;
use crate::warning::Warning;
use std::f64::consts::PI;
use wetting_limit::WettingLimit;

/// The heat flux from a heater into a saturated pool, at any superheat.
///
/// ```
/// use dropwise::correlations::boiling::Heater;
/// use dropwise::{BoilingCurve, Fluid};
///
/// let pan = BoilingCurve::new(&Fluid::water_at_temperature(373.15)?, Heater::Plate(0.3));
/// assert!((pan.at(8.0)?.heat_flux / 71.59e3 - 1.0).abs() < 3e-3);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct BoilingCurve {
    fluid: Fluid,
    heater: Heater,
    length: Option<f64>,
    surface_constant: Option<f64>,
    prandtl_exponent: Option<f64>,
    emissivity: f64,
}

/// A part of the boiling curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoilingRegime {
    /// Natural convection, without bubbles.
    Convection,
    /// Bubbles, up to the critical flux.
    Nucleate,
    /// From the critical flux down to the minimum.
    Transition,
    /// A film of vapour covers the heater.
    Film,
}

impl BoilingRegime {
    /// `convection`, `nucleate`, `transition` or `film`.
    pub fn name(self) -> &'static str {
        ["convection", "nucleate", "transition", "film"][self as usize]
    }
}

/// One point of a [`BoilingCurve`], with the curve's peak and minimum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Boiling {
    /// The heat flux, in W/m².
    pub heat_flux: f64,
    /// The heat rate, in W. It is infinite for a large plate.
    pub heat_rate: f64,
    /// The rate of evaporation, in kg/s. It is infinite for a large plate.
    pub evaporation: f64,
    /// The part of the curve that the point is on.
    pub regime: BoilingRegime,
    /// The peak of nucleate boiling, in W/m².
    pub critical_flux: f64,
    /// The superheat at that peak, in K.
    pub critical_delta_t: f64,
    /// The least flux of film boiling, in W/m².
    pub minimum_flux: f64,
    /// The superheat at that minimum, in K, if the fluid has the vapour's properties.
    pub minimum_delta_t: Option<f64>,
    /// Rohsenow's exponent, as it was given or chosen.
    pub prandtl_exponent: f64,
    /// Wherever a model is stretched.
    pub warnings: Vec<Warning>,
}

/// The regime in which the liquid touches the wall, with its flux and its warnings.
type WettedWall = (BoilingRegime, f64, Vec<Warning>);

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
    /// The curve of a heater in a pool of this fluid.
    pub fn new(fluid: &Fluid, heater: Heater) -> Self {
        Self {
            fluid: fluid.clone(),
            heater,
            length: None,
            surface_constant: None,
            prandtl_exponent: None,
            emissivity: 0.0,
        }
    }

    /// The length of a cylinder, in m. The default is 1.
    pub fn length(self, length: f64) -> Self {
        Self { length: Some(length), ..self }
    }

    /// Rohsenow's C_sf. The default, 0.013, is for water on copper.
    pub fn surface_constant(self, surface_constant: f64) -> Self {
        Self { surface_constant: Some(surface_constant), ..self }
    }

    /// Rohsenow's n. The default is 1.7 for a built-in fluid other than water, and else 1.
    pub fn prandtl_exponent(self, prandtl_exponent: f64) -> Self {
        Self { prandtl_exponent: Some(prandtl_exponent), ..self }
    }

    /// The heater's emissivity, for radiation across a film of vapour. The default is 0.
    pub fn emissivity(self, emissivity: f64) -> Self {
        Self { emissivity, ..self }
    }

    /// The point at T_wall − T_sat, in K.
    pub fn at(&self, delta_t: f64) -> Result<Boiling> {
        require!(
            delta_t > 0.0,
            "the wall must be hotter than the liquid for it to boil, but T_wall − T_sat is {delta_t:.4} K"
        );
        require!((0.0..=1.0).contains(&self.emissivity), "the emissivity must be from 0 to 1");
        let area = self.area()?;
        let (surface_constant, prandtl_exponent) = self.rohsenow_constants()?;
        let nucleate =
            |delta_t| boiling::rohsenow(&self.fluid, delta_t, surface_constant, prandtl_exponent);
        let nucleate_flux = nucleate(delta_t)?;
        let mut warnings = Vec::from_iter(self.fluid.warning());

        let critical_flux = boiling::critical_flux(&self.fluid, self.heater)?.noting(&mut warnings);
        let critical_delta_t = (critical_flux / nucleate(1.0)?).cbrt();
        let minimum_flux = boiling::minimum_flux(&self.fluid)?;
        let minimum = self.film_superheat(minimum_flux);
        let minimum_delta_t = minimum.clone().ok();

        let limit = WettingLimit::of(&self.fluid);
        let peak = [critical_delta_t, critical_flux];
        let wetted = self.wetted_flux(delta_t, nucleate_flux, peak, (minimum, minimum_flux))?;
        let (regime, heat_flux) = match (wetted, &limit) {
            (Some(_), Some(limit)) if limit.forces_film(delta_t) => {
                warnings.push(limit.forced_film_warning());
                (BoilingRegime::Film, self.film_flux(delta_t, &mut warnings)?)
            }
            (Some((regime, flux, of_regime)), _) => {
                warnings.extend(of_regime);
                warnings.extend(limit.as_ref().and_then(|limit| limit.wall_warning(delta_t)));
                (regime, flux)
            }
            (None, _) => {
                if minimum_delta_t.is_some_and(|minimum| minimum <= critical_delta_t) {
                    warnings.push(Warning::new("no-transition", "the minimum flux lies at a lower ΔT than the peak here, so the curve jumps from the peak to film boiling"));
                }
                (BoilingRegime::Film, self.film_flux(delta_t, &mut warnings)?)
            }
        };

        if let Some(limit) = &limit {
            warnings.extend(limit.peak_warning(critical_delta_t));
            warnings.extend(minimum_delta_t.and_then(|superheat| limit.minimum_warning(superheat)));
        }
        // The minimum lies on the film's curve, and the transition leads to it.
        let film_superheat = match regime {
            BoilingRegime::Film => Some(delta_t),
            BoilingRegime::Transition if self.fluid.source != Source::Water => minimum_delta_t,
            _ => None,
        };
        warnings
            .extend(film_superheat.and_then(|superheat| self.fluid.vapor_warning(0.5 * superheat)));
        warnings.extend(self.default_warning());

        let heat_rate = finite("the heat flux", heat_flux)? * area;
        let evaporation = heat_rate / self.fluid.get(Property::LatentHeat)?;
        Ok(Boiling {
            heat_flux,
            heat_rate,
            evaporation,
            regime,
            critical_flux,
            critical_delta_t,
            minimum_flux,
            minimum_delta_t,
            prandtl_exponent,
            warnings,
        })
    }

    fn area(&self) -> Result<f64> {
        let (Heater::Plate(diameter) | Heater::Cylinder(diameter) | Heater::Sphere(diameter)) =
            self.heater;
        if self.heater != Heater::Plate(f64::INFINITY) {
            positive("the heater's diameter", diameter)?;
        }
        match (self.heater, self.length) {
            (Heater::Cylinder(_), length) => {
                Ok(PI * diameter * positive("the length", length.unwrap_or(1.0))?)
            }
            (_, Some(_)) => Err(Error::Input("only a cylinder has a length".into())),
            (Heater::Plate(_), None) => Ok(0.25 * PI * diameter * diameter),
            (Heater::Sphere(_), None) => Ok(PI * diameter * diameter),
        }
    }

    fn rohsenow_constants(&self) -> Result<(f64, f64)> {
        let usual_exponent = if matches!(self.fluid.source, Source::Fitted(_)) { 1.7 } else { 1.0 };
        Ok((
            positive("C_sf", self.surface_constant.unwrap_or(0.013))?,
            non_negative("Rohsenow's exponent", self.prandtl_exponent.unwrap_or(usual_exponent))?,
        ))
    }

    /// Rohsenow's constants default to water's, which are far off for other liquids.
    fn default_warning(&self) -> Option<Warning> {
        if matches!(self.fluid.source, Source::Fitted(_)) {
            let message = "Rohsenow's C_sf is left at 0.013, which is for water on copper, and the nucleate flux goes as its inverse cube";
            let warning = Warning::new("csf", message).with_remedy(Remedy::SurfaceConstant);
            return self.surface_constant.is_none().then_some(warning);
        }
        let message = "Rohsenow's exponent is left at 1, which is water's";
        let warning =
            Warning::new("prandtl-exponent", message).with_remedy(Remedy::PrandtlExponent);
        (self.prandtl_exponent.is_none() && !self.fluid.is_like_water()).then_some(warning)
    }

    /// The flux on a wetted wall. There is none beyond both the peak and the minimum.
    fn wetted_flux(
        &self,
        delta_t: f64,
        nucleate: f64,
        [peak_delta_t, peak_flux]: [f64; 2],
        (least_delta_t, least_flux): (Result<f64>, f64),
    ) -> Result<Option<WettedWall>> {
        let mut warnings = Vec::new();
        let (regime, flux) = if delta_t <= peak_delta_t {
            let convection = boiling::natural_convection(&self.fluid, self.heater, delta_t);
            match if_known(convection, &mut warnings)? {
                Some(convection) if convection.value > nucleate => {
                    (BoilingRegime::Convection, convection.noting(&mut warnings))
                }
                _ => (BoilingRegime::Nucleate, nucleate),
            }
        } else {
            match if_known(least_delta_t, &mut warnings)? {
                None => {
                    let message =
                        "the nucleate flux is above the critical flux, so the wall has burnt out";
                    warnings.push(Warning::new("past-critical", message));
                    (BoilingRegime::Nucleate, nucleate)
                }
                Some(least_delta_t) if delta_t < least_delta_t => {
                    warnings.push(Warning::new("transition", "transition boiling has no correlation; the flux is interpolated between the peak and the minimum"));
                    let share = (delta_t / peak_delta_t).ln() / (least_delta_t / peak_delta_t).ln();
                    (BoilingRegime::Transition, peak_flux * (least_flux / peak_flux).powf(share))
                }
                Some(_) => return Ok(None),
            }
        };
        Ok(Some((regime, flux, warnings)))
    }

    fn film_flux(&self, delta_t: f64, warnings: &mut Vec<Warning>) -> Result<f64> {
        Ok(boiling::film_boiling(&self.fluid, self.heater, delta_t, self.emissivity)?
            .noting(warnings))
    }

    /// The superheat at which film boiling carries a flux.
    fn film_superheat(&self, flux: f64) -> Result<f64> {
        const HOTTEST: f64 = 3000.0;
        let film_flux = |delta_t: f64| self.film_flux(delta_t, &mut Vec::new());
        film_flux(HOTTEST)?;

        let miss = |log: f64| film_flux(log.exp()).map_or(f64::NAN, |found| (found / flux).ln());
        find_root([-25.0, HOTTEST.ln()], 1e-13, miss).map(f64::exp).ok_or_else(|| {
            Error::Input(format!(
                "film boiling does not reach the minimum flux below a ΔT of {HOTTEST} K"
            ))
        })
    }
}
