//! The liquid conductivities of release 0.1.1 that have since been corrected.
//!
//! Its results repeat the conductivity. When they are read back as cases, these series tell that
//! value from one that the user gave, so that the wrong one does not live on as an input.

use super::fit::Fit;

#[rustfmt::skip]
const CONDUCTIVITIES: [(&str, &[i32]); 3] = [
    ("R32", &[-19877578,-5277394,995544,397431,-135428,13541,9184,-7924,25,1052,47,-20,-58,-8,-30,-47,27,-95,-30,-62,-44]),
    ("R143a", &[-25914733,-4652084,1453092,3670,-25879,13433,-7441,-191,189]),
    ("R236FA", &[-27370968,-4291351,1412442,40099,-32560,9721,-6089,-1496,241,178,156,158,-121,-11,-34,-58,26,-54,12,-65,-68,-47,-64]),
];

impl Fit {
    /// `None` unless it has been corrected.
    pub fn superseded_conductivity(&self, temperature: f64) -> Option<f64> {
        let (_, coefficients) = CONDUCTIVITIES.iter().find(|(name, _)| *name == self.name)?;
        Some(self.evaluate(coefficients, temperature))
    }
}
