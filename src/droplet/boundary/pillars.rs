//! A forest of pillars between the substrate and the drops.

use crate::error::{Parameter, Result, positive, require};
use crate::text::metres;

/// Taller pillars than this, in m, have probably lost their unit.
const TALLEST: f64 = 0.1;

/// Pillars under a drop †, as Miljkovic, Enright and Wang (2012) model them.
///
/// They are smeared into a resistance at the drop's base, which must be much wider than their pitch.
/// With a coating R″ on them, and liquid of conductivity k between them, that is
/// 1/[φ/(H/k_p + R″) + (1 − φ)/(H/k + R″)]. A suspended drop has only the first term.
///
/// ```
/// use dropwise::{Conditions, Fluid, Pillars};
///
/// let conditions = Conditions::default().pillars(Pillars::suspended(6e-6, 0.02, 150.0));
/// let resistance = conditions.base_resistance(&Fluid::water_at_pressure(3e3)?)?;
/// assert!((resistance / 2e-6 - 1.0).abs() < 1e-12);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pillars {
    height: f64,
    solid_share: f64,
    conductivity: f64,
    is_filled: bool,
}

impl Pillars {
    /// The drops rest on the pillars' tips. It takes their height H in m, the share φ of the wall
    /// that they cover, and their conductivity k_p in W/(m·K).
    pub fn suspended(height: f64, solid_share: f64, conductivity: f64) -> Self {
        Self { height, solid_share, conductivity, is_filled: false }
    }

    /// The same pillars, but liquid fills the gaps under each drop.
    pub fn partly_wetted(height: f64, solid_share: f64, conductivity: f64) -> Self {
        Self { height, solid_share, conductivity, is_filled: true }
    }

    pub(super) fn base_resistance(self, liquid_conductivity: f64, coating: f64) -> Result<f64> {
        self.check().map_err(|error| Parameter::Pillars.blame(error))?;

        let mut conductance = self.solid_share / (self.height / self.conductivity + coating);
        if self.is_filled {
            conductance += (1.0 - self.solid_share) / (self.height / liquid_conductivity + coating);
        }
        Ok(1.0 / conductance)
    }

    fn check(self) -> Result<()> {
        let Self { height, solid_share, conductivity, .. } = self;
        positive("the pillars' height", height)?;
        positive("the pillars' conductivity", conductivity)?;
        require!(
            height < TALLEST,
            "pillars of {} are far taller than any drop; a bare height is in m",
            metres(height, 4)
        );
        require!(
            solid_share > 0.0 && solid_share <= 1.0,
            "the pillars' share of the wall must be above 0 and at most 1, not {solid_share:?}"
        );
        Ok(())
    }
}
