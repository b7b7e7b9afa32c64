//! Finds the condensate's ΔT at which a balance holds. The search is in ln ΔT.

use crate::error::{Error, Result};
use crate::root::find_root;
use std::f64::consts::LN_2;

/// The search spans this many powers of two below its start.
const OCTAVES: i32 = 60;

/// Why no ΔT balances.
pub(super) enum Unbalanced {
    /// The condensate's model refuses every ΔT.
    Refused(Error),
    /// The balance lies beyond the model's limit. It holds words such as "below 1e-3 K, where …".
    Beyond(String),
    NoRoot,
}

/// `imbalance` rises with ΔT, and may refuse one that is outside its model.
pub(super) fn balanced_delta_t(
    start: f64,
    imbalance: impl Fn(f64) -> Result<f64>,
) -> std::result::Result<f64, Unbalanced> {
    let by_log = |log_delta_t: f64| imbalance(log_delta_t.exp());
    let ends = bracket(start.ln(), &by_log)?;
    let root = find_root(ends, 1e-12, |log_delta_t| by_log(log_delta_t).unwrap_or(f64::NAN));
    root.map(f64::exp).ok_or(Unbalanced::NoRoot)
}

/// Two values of ln ΔT with the balance between them.
fn bracket(
    start: f64,
    imbalance: &impl Fn(f64) -> Result<f64>,
) -> std::result::Result<[f64; 2], Unbalanced> {
    let mut tries = (0..OCTAVES).map(|k| start - LN_2 * f64::from(k));
    let Some((mut known, first)) = tries.find_map(|log| Some((log, imbalance(log).ok()?))) else {
        return Err(Unbalanced::Refused(imbalance(start).expect_err("it was tried")));
    };

    // Where the model refuses, the steps shrink towards its limit.
    let (mut step, mut refusal) = (if first > 0.0 { -LN_2 } else { LN_2 }, String::new());
    for _ in 0..2 * OCTAVES {
        match imbalance(known + step) {
            Ok(next) if (next > 0.0) != (first > 0.0) => return Ok([known, known + step]),
            Ok(_) => known += step,
            Err(error) => (step, refusal) = (0.5 * step, format!(", where {error}")),
        }
        if step.abs() < 1e-6 {
            break;
        }
    }

    let side = if first > 0.0 { "below" } else { "above" };
    Err(Unbalanced::Beyond(format!("{side} {:.3e} K{refusal}", known.exp())))
}
