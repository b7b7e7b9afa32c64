//! The law for q_d, for `python/dropwise/_law.py`.

use super::errors::Refusal;
use super::inputs::Call;
use super::workers::{caches, run_here};
use crate::cases::{CaseSource, Plan};
use crate::commands::{Fault, Request, law_of};
use crate::dialect::Dialect;
use crate::droplet::Transport;
use crate::{Accuracy, Error, HeatRateLaw, Property};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

/// The angle in degrees, k, h_i, R″, ΔT_curv times the radius, and the tolerance.
type Terms = [f64; 6];
/// The terms, T_sat if it is known, the notes, and the warnings with their kinds.
type LawParts = (Terms, Option<f64>, Vec<String>, Vec<(&'static str, String)>);

/// This many radii, which take some milliseconds, are computed between two looks at Ctrl-C.
const RADII_AT_ONCE: usize = 1 << 20;

/// Finds a law's terms from a call of `drop` with single values.
#[pyfunction]
pub(super) fn law_terms(py: Python, call: &Bound<PyAny>) -> PyResult<LawParts> {
    let (Call { command, typed, texts, .. }, caches) = (Call::read(call)?, caches(py));
    run_here(py, move || {
        let (source, held) = (CaseSource::None, Vec::new());
        let plan = Plan::open(command, typed, source, &texts, held, Dialect::Python)?;
        let request = Request::plain(&[], &caches, &plan.side_files);
        let (degrees, fluid, conditions, tolerance) =
            law_of(&plan.base, &request).map_err(blamed)?;
        let transport = conditions.in_fluid(&fluid)?;
        let tolerance = tolerance.unwrap_or(Accuracy::BUILT_IN);

        let of_fluid = [fluid.unused_pressure.clone(), fluid.warning()].into_iter().flatten();
        let mut warnings: Vec<_> =
            of_fluid.map(|warning| (warning.kind(), Dialect::Python.warning(&warning))).collect();
        warnings.extend(plan.warnings.into_iter().map(|message| ("table", message)));
        let Transport { conductivity, h_interface, coating_resistance, curvature } = transport;
        let terms = [degrees, conductivity, h_interface, coating_resistance, curvature, tolerance];
        Ok((terms, fluid.get(Property::SaturationTemperature).ok(), plan.notes, warnings))
    })
}

fn blamed(fault: Fault) -> Error {
    match fault {
        Fault { error: Error::Input(reason), flag: Some(flag) } => {
            Error::Input(flag.prefixed(Dialect::Python, &reason))
        }
        Fault { error, .. } => error,
    }
}

#[pyclass(frozen, module = "dropwise._native")]
pub(super) struct Law(HeatRateLaw);

#[pymethods]
impl Law {
    #[new]
    fn new(py: Python, terms: Terms, t_sat: Option<f64>) -> PyResult<Self> {
        let [degrees, conductivity, h_interface, coating_resistance, curvature, tolerance] = terms;
        let transport = Transport { conductivity, h_interface, coating_resistance, curvature };
        let caches = caches(py);
        let families = &caches.solver.families;
        let law = HeatRateLaw::sharing(degrees.to_radians(), transport, tolerance, families)?;
        Ok(Self(law.at_saturation(t_sat)))
    }

    fn one(&self, py: Python, radius: f64, delta_t: f64) -> PyResult<f64> {
        run_here(py, || self.0.heat_rate(radius, delta_t))
    }

    /// `delta_ts` has one for all, or one for each. A refusal ends with the place of its drop.
    fn fill(
        &self,
        py: Python,
        radii: PyReadonlyArray1<f64>,
        delta_ts: PyReadonlyArray1<f64>,
        mut heat_rates: PyReadwriteArray1<f64>,
    ) -> PyResult<()> {
        let (radii, delta_ts) = (radii.as_slice()?, delta_ts.as_slice()?);
        for (part, heat_rates) in heat_rates.as_slice_mut()?.chunks_mut(RADII_AT_ONCE).enumerate() {
            let places = part * RADII_AT_ONCE..part * RADII_AT_ONCE + heat_rates.len();
            let delta_ts = if delta_ts.len() == 1 { delta_ts } else { &delta_ts[places.clone()] };
            let fill = || Ok(self.0.fill(&radii[places.clone()], delta_ts, heat_rates));
            if let Err((place, error)) = run_here(py, fill)? {
                let kind = if error.is_bad_input() { "input" } else { "solve" };
                let message = Dialect::Python.error(&error);
                return Err(Refusal::new_err((kind, message, places.start + place)));
            }
            py.check_signals()?;
        }
        Ok(())
    }
}
