//! The shape of a drop under gravity, from the Young–Laplace equation.
//!
//! Lengths are in capillary lengths. With b the apex's radius, x the distance from the axis, d the
//! depth below the apex and φ the tangent's angle, the curvature is dφ/ds = 2/b + d − sin φ/x.
//! The equations are integrated in ln φ, in which both a bead and a puddle's flat top are smooth.

use super::cap::{Geometry, Size};
use super::outline::Outline;
use crate::error::{Error, Result};
use crate::root::find_root;
use ivp::prelude::{FirstOrderSystem, Ivp, Method, Solution};
use std::f64::consts::PI;

const TOLERANCE: f64 = 1e-13;
/// An apex radius of e¹⁰⁰ capillary lengths makes a puddle of Bond number 10⁴.
const LARGEST_LOG_APEX: f64 = 100.0;

struct YoungLaplace {
    apex_radius: f64,
}

impl FirstOrderSystem for YoungLaplace {
    /// The state is x, d and the volume above that depth.
    fn derivative(&self, log_angle: f64, state: &[f64], rates: &mut [f64]) {
        let (angle, x) = (log_angle.exp(), state[0]);
        let (sin, cos) = angle.sin_cos();
        let arc = angle / (2.0 / self.apex_radius + state[1] - sin / x);
        rates.copy_from_slice(&[arc * cos, arc * sin, PI * x * x * arc * sin]);
    }
}

struct Profile {
    path: Solution,
    /// x, d and the volume at the contact line.
    end: [f64; 3],
}

impl Profile {
    fn new(apex_radius: f64, contact_angle: f64) -> Option<Self> {
        // So close to the apex the drop is a sphere, to within the tolerance.
        let first = 1e-5 * contact_angle.min(1.0 / apex_radius);
        let x = apex_radius * first.sin();
        let depth = 2.0 * apex_radius * (0.5 * first).sin().powi(2);
        let (system, start) = (YoungLaplace { apex_radius }, [x, depth, 0.5 * PI * x * x * depth]);
        let problem = Ivp::first_order(&system, first.ln(), contact_angle.ln(), &start)
            .method(Method::DOP853);
        // The first steps add next to nothing to the depth and the volume, so those need few digits.
        let floor = start.map(|value| 1e-6 * value).to_vec();
        let path = problem.rtol(TOLERANCE).atol(floor).dense_output(true).solve().ok()?;
        let (&reached, end) = (path.t.last()?, path.y.last()?);
        let end = [end[0], end[1], end[2]];
        ((reached - contact_angle.ln()).abs() < 1e-12).then_some(Self { path, end })
    }

    /// A state's inset from the contact line and toroidal angle, for a base of radius 1.
    fn toroidal(&self, state: &[f64]) -> (f64, f64) {
        let (r, z) = (state[0] / self.end[0], (self.end[1] - state[1]) / self.end[0]);
        let (near, far) = ((r - 1.0).hypot(z), (r + 1.0).hypot(z));
        (2.0 * near / (near + far), f64::atan2(2.0 * z, (1.0 - r) * (1.0 + r) - z * z))
    }

    fn outline(&self, contact_angle: f64) -> Outline {
        let at = |log_angle: f64| {
            self.path.sol(log_angle).map_or((f64::NAN, f64::NAN), |state| self.toroidal(&state))
        };
        let insets: Vec<f64> = self.path.y.iter().map(|state| self.toroidal(state).0).collect();
        Outline::fit(contact_angle, |inset| {
            match insets.partition_point(|&passed| passed > inset) {
                0 => 2.0 * (self.end[1] / self.end[0]).atan(),
                _ if inset <= 0.0 => contact_angle,
                step => {
                    let bracket = [self.path.t[step - 1], self.path.t[step]];
                    at(find_root(bracket, 1e-15, |log_angle| at(log_angle).0 - inset)
                        .unwrap_or(bracket[1]))
                    .1
                }
            }
        })
    }

    fn greatest_half_width(&self, contact_angle: f64) -> f64 {
        let equator =
            (contact_angle > 0.5 * PI).then(|| self.path.sol((0.5 * PI).ln()).ok()).flatten();
        equator.map_or(self.end[0], |state| state[0].max(self.end[0]))
    }
}

/// The drop of the given size, in which a radius is the apex's.
pub(crate) fn shape(size: Size, angle: f64, capillary_length: f64) -> Result<(Geometry, Outline)> {
    let too_large = || {
        Error::Input(
            "no sessile drop of that size was found: it is wider than 100 capillary lengths".into(),
        )
    };
    let log_of_size = |log_apex: f64| {
        let Some(profile) = Profile::new(log_apex.exp(), angle) else { return f64::NAN };
        let end = profile.end;
        match size {
            Size::Diameter(diameter) => {
                (2.0 * profile.greatest_half_width(angle) * capillary_length / diameter).ln()
            }
            Size::Volume(volume) => (end[2] * capillary_length.powi(3) / volume).ln() / 3.0,
            Size::BaseRadius(radius) | Size::Radius(radius) => {
                (end[0] * capillary_length / radius).ln()
            }
        }
    };
    let sphere = (Geometry::cap(size, angle).radius / capillary_length).ln();
    let log_apex = match size {
        Size::Radius(_) => Some(sphere).filter(|&log_apex| log_apex <= LARGEST_LOG_APEX),
        _ => bracket(sphere, log_of_size).and_then(|ends| find_root(ends, 1e-13, log_of_size)),
    };
    let apex_radius = log_apex.ok_or_else(too_large)?.exp();
    let profile = Profile::new(apex_radius, angle).ok_or_else(too_large)?;
    let geometry = Geometry {
        radius: apex_radius * capillary_length,
        angle,
        base_radius: profile.end[0] * capillary_length,
        height: profile.end[1] * capillary_length,
        volume: profile.end[2] * capillary_length.powi(3),
        half_width: profile.greatest_half_width(angle) * capillary_length,
    };
    Ok((geometry.with_exactly(size), profile.outline(angle)))
}

/// Steps from a guess, ever further, until a rising function changes sign.
fn bracket(guess: f64, rising: impl Fn(f64) -> f64) -> Option<[f64; 2]> {
    let mut here = guess.min(LARGEST_LOG_APEX);
    let first = rising(here);
    let mut step = (2.0 * first.abs()).max(1e-9).copysign(-first);
    while step.abs() < 4.0 * LARGEST_LOG_APEX {
        let there = (here + step).min(LARGEST_LOG_APEX);
        if rising(there) * first <= 0.0 {
            return Some([here, there]);
        }
        (here, step) = (there, 3.0 * step);
    }
    None
}
