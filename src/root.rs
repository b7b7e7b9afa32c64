//! The root of a function between two points that bracket it.

struct Within(f64);

impl roots::Convergency<f64> for Within {
    fn is_root_found(&mut self, value: f64) -> bool {
        value == 0.0
    }

    fn is_converged(&mut self, a: f64, b: f64) -> bool {
        (a - b).abs() <= self.0 * a.abs().max(1.0)
    }

    fn is_iteration_limit_reached(&mut self, iteration: usize) -> bool {
        iteration > 200
    }
}

/// Brent's method, to `tolerance` times the larger of 1 and the root. `None` without a change of sign.
pub(crate) fn find_root(
    [low, high]: [f64; 2],
    tolerance: f64,
    function: impl FnMut(f64) -> f64,
) -> Option<f64> {
    roots::find_root_brent(low, high, function, &mut Within(tolerance))
        .ok()
        .filter(|root| root.is_finite())
}
