//! A rule for the Marangoni number at which flow adds a tenth to q_d.
//!
//! With w = π − θ, ln Ma = a + γ ln(1 + Bi/b) + c/Bi, where a, γ, ln b and ln c are polynomials in w.
//! They are fitted to full solves from 30° to 170°, with Ra up to 1000.

use crate::flow::FlowNumbers;
use std::f64::consts::PI;

/// Up to this Biot number, the onset is above a straight line.
const LINE_ENDS: f64 = 1e5;

#[derive(Clone, Copy)]
pub(crate) struct OnsetRule {
    /// The first four are the rule's e^a, γ, b and c.
    least: f64,
    power: f64,
    bend: f64,
    uniformity: f64,
    /// An evaporating drop is warmer below, which feeds the flow.
    evaporating: f64,
    /// A condensing one is warmer above, which from about this Ra damps it.
    stratified: f64,
    slope: f64,
}

impl OnsetRule {
    pub fn new(angle: f64) -> Self {
        let w = PI - angle;
        let (least, bend) = ((2.69 + w * (0.46 + 0.78 * w)).exp(), (1.18 * w - 0.34).exp());
        let power = (0.56 + 0.34 * w).min(1.0);
        Self {
            least,
            power,
            bend,
            uniformity: (1.81 * w - 2.71).exp(),
            evaporating: (0.15 + 0.62 * w).exp(),
            stratified: (3.3 + 3.9 * w).exp(),
            slope: least * (LINE_ENDS / bend).powf(power) / LINE_ENDS,
        }
    }

    fn strength(&self, marangoni: f64) -> f64 {
        if marangoni < 0.0 { -marangoni * self.evaporating } else { marangoni }
    }

    /// Ma over its value at the onset. `resistance` lies under the drop, and is in units of a/k.
    pub fn share(&self, numbers: FlowNumbers, biot: f64, resistance: f64) -> f64 {
        let onset =
            self.least * (1.0 + biot / self.bend).powf(self.power) * (self.uniformity / biot).exp();
        let rayleigh = numbers.rayleigh.max(0.0);
        let by_buoyancy = 1.0 + 0.8 * rayleigh / (rayleigh + self.stratified);
        let by_resistance = 1.0 + resistance * (5.0 + 4.5 * biot.ln_1p());
        self.strength(numbers.marangoni) / (onset * by_buoyancy * by_resistance)
    }

    /// A quick test, which spares most drops the rule itself.
    pub fn is_far(&self, marangoni: f64, biot: f64) -> bool {
        self.strength(marangoni) < self.least.max(self.slope * biot.min(LINE_ENDS))
    }
}
