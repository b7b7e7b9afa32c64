//! How hot a wall can be for a boiling liquid to touch it.
//!
//! The correlations of boiling know nothing of the critical point. At a high pressure they put the
//! peak and the minimum on walls that are hotter than any liquid can be.

use crate::fluid::{Fluid, Property, Source};
use crate::root::find_root;
use crate::warning::Warning;

/// Temperatures are in K.
pub(super) struct WettingLimit {
    t_sat: f64,
    t_critical: f64,
    /// A user's fluid does not state its critical temperature. An estimate only draws warnings.
    is_estimated: bool,
}

impl WettingLimit {
    /// A fluid's limit, which is unknown for a user's fluid without T_sat.
    pub fn of(fluid: &Fluid) -> Option<Self> {
        let t_sat = fluid.get(Property::SaturationTemperature).ok()?;
        if let Some(t_critical) = fluid.source.critical_temperature() {
            return Some(Self { t_sat, t_critical, is_estimated: false });
        }

        let t_critical = if fluid.is_like_water() {
            Source::Water.critical_temperature()?
        } else {
            t_sat / reduced_temperature(fluid)?
        };
        Some(Self { t_sat, t_critical, is_estimated: true })
    }

    /// Whether no liquid can exist at the wall's temperature.
    pub fn forces_film(&self, delta_t: f64) -> bool {
        self.is_supercritical(delta_t) && !self.is_estimated
    }

    fn is_supercritical(&self, delta_t: f64) -> bool {
        self.t_sat + delta_t > self.t_critical
    }

    /// Lienhard's limit of superheat †, at which a liquid boils in its bulk.
    fn hottest_liquid(&self) -> f64 {
        self.t_critical * (0.905 + 0.095 * (self.t_sat / self.t_critical).powi(8))
    }

    fn critical_in_words(&self) -> String {
        if self.is_estimated {
            format!("the critical temperature (estimated as {:.0} K)", self.t_critical)
        } else {
            format!("the critical temperature ({:.1} K)", self.t_critical)
        }
    }

    pub fn forced_film_warning(&self) -> Warning {
        let message = format!(
            "the wall is above {}, where no liquid can touch it, so this is film boiling, although the correlations would \
             put that at a higher ΔT",
            self.critical_in_words()
        );
        Warning::new("supercritical-wall", message)
    }

    /// Warns if a wall that is taken as wetted is too hot for that.
    pub fn wall_warning(&self, delta_t: f64) -> Option<Warning> {
        let (kind, limit) = if self.is_supercritical(delta_t) {
            ("supercritical-wall", self.critical_in_words())
        } else if self.t_sat + delta_t > self.hottest_liquid() {
            let limit =
                format!("the liquid's superheat limit (about {:.1} K)", self.hottest_liquid());
            ("superheat-limit", limit)
        } else {
            return None;
        };

        let message = format!(
            "the wall is above {limit}, so it is probably in film boiling, at a lower flux"
        );
        Some(Warning::new(kind, message))
    }

    pub fn peak_warning(&self, superheat: f64) -> Option<Warning> {
        self.is_supercritical(superheat).then(|| {
            let message = format!(
                "Rohsenow's flux reaches the critical flux at ΔT = {superheat:.1} K, above {}, so that peak is not reached",
                self.critical_in_words()
            );
            Warning::new("peak-range", message)
        })
    }

    pub fn minimum_warning(&self, superheat: f64) -> Option<Warning> {
        self.is_supercritical(superheat).then(|| {
            let message = format!(
                "Zuber's minimum flux lies at ΔT = {superheat:.0} K, above {}, so it and the transition are unreliable here; \
                 film boiling begins sooner",
                self.critical_in_words()
            );
            Warning::new("minimum-range", message)
        })
    }
}

/// T_sat/T_c, from Guggenheim's law for the densities †. With τ = 1 − T_sat/T_c, that gives
/// (ρ_l − ρ_v)/(ρ_l + ρ_v) = 1.75 τ^⅓/(1 + 0.75 τ). It is close near the critical point, where it matters.
fn reduced_temperature(fluid: &Fluid) -> Option<f64> {
    let liquid = fluid.get(Property::LiquidDensity).ok()?;
    let vapor = fluid.get(Property::VaporDensity).ok()?;
    let contrast = (liquid - vapor) / (liquid + vapor);

    let miss = |tau: f64| 1.75 * tau.cbrt() / (1.0 + 0.75 * tau) - contrast;
    Some(1.0 - find_root([0.0, 0.5], 1e-6, miss)?)
}
