//! Newton's method on one mesh. A factorisation is kept for as long as it converges quickly.

use super::state::State;
use super::system::FlowSystem;
use crate::linalg::FrontalFactor;

const MOST_FACTORISATIONS: usize = 6;
/// A step with an old derivative costs a tenth of a factorisation, so it need not gain much.
const SLOWEST_RATE: f64 = 0.5;

#[derive(Default)]
pub(super) struct Newton {
    factor: FrontalFactor,
    /// Whether the factors are of the present system, near the present state.
    pub is_primed: bool,
    pub factorisations: usize,
}

impl Newton {
    /// Iterates until T changes by less than `within` of its span. It gives `None` if it diverges.
    pub fn solve(
        &mut self,
        system: &FlowSystem,
        start: &State,
        driving: f64,
        within: f64,
    ) -> Option<State> {
        let mut state = start.clone();
        // After a rise in the driving, the old derivative predicts along the tangent.
        if std::mem::take(&mut self.is_primed) {
            system.step(&mut state, driving, &self.factor);
        }

        let mut earlier_first = 2.0;
        for _ in 0..MOST_FACTORISATIONS {
            self.factorisations += 1;
            if !system.linearise(&state, driving, &mut self.factor) {
                return None;
            }
            let mut latest = system.step(&mut state, driving, &self.factor);
            if latest.is_nan() || latest > earlier_first {
                return None;
            }
            earlier_first = 1.5 * latest.max(within);

            loop {
                let mut next = state.clone();
                let change = system.step(&mut next, driving, &self.factor);
                if change <= within {
                    self.is_primed = true;
                    return Some(next);
                }
                if change < latest {
                    state = next;
                }
                if change.is_nan() || change > SLOWEST_RATE * latest {
                    break;
                }
                latest = change;
            }
        }
        None
    }
}
