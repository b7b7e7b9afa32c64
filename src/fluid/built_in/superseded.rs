//! The liquid conductivities of release 0.1.1 that have since been corrected.
//!
//! Its results repeat the conductivity. When they are read back as cases, these series tell that
//! value from one that the user gave, so that the wrong one does not live on as an input.

use crate::fluid::{Fluid, Property, Source};

#[rustfmt::skip]
const CONDUCTIVITIES: [(&str, &[i32]); 3] = [
    ("R32", &[-19877578,-5277394,995544,397431,-135428,13541,9184,-7924,25,1052,47,-20,-58,-8,-30,-47,27,-95,-30,-62,-44]),
    ("R143a", &[-25914733,-4652084,1453092,3670,-25879,13433,-7441,-191,189]),
    ("R236FA", &[-27370968,-4291351,1412442,40099,-32560,9721,-6089,-1496,241,178,156,158,-121,-11,-34,-58,26,-54,12,-65,-68,-47,-64]),
];

impl Fluid {
    /// The conductivity that release 0.1.1 gave, if it has been corrected since.
    pub(crate) fn superseded_conductivity(&self) -> Option<f64> {
        let Source::Fitted(fit) = self.source else { return None };
        let (_, coefficients) = CONDUCTIVITIES.iter().find(|(name, _)| *name == fit.name)?;
        Some(fit.evaluate(coefficients, self.get(Property::SaturationTemperature).ok()?))
    }
}
