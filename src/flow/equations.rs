//! The weak form on one cell.
//!
//! The stream function is ψ = r² φ, so r u = (−∂ψ/∂z, ∂ψ/∂r), and the vorticity is r Ω. The
//! temperature is T = T₀ + δ, where T₀ is that of conduction alone on the same mesh. With s from the
//! apex along the free surface, and κ its profile's curvature:
//!
//! ```text
//! ∫ r³ (Ω w − ∇φ·∇w) dA − ∫ (r³ Ω + Ma r² ∂T/∂s) w/(2κ) ds = 0     for all w
//! ∫ r³ (∇Ω·∇v + u·∇Ω v/Pr) dA + Ra ∫ r² ∂T/∂r v dA = 0             for all v that vanish as φ does
//! ∫ r (k ∇δ·∇w + u·∇T w) dA + ∫ h r δ w ds = 0                     for all w that vanish as δ does
//! ```

use super::problem::{FlowProblem, LIQUID};
use super::rule::{Part, Part::*, Rule};
use crate::conduction::{Condition, HOT};
use crate::linalg::Dense;
use crate::mesh::{Grid, MappedPoint, Side, UNLABELLED};

/// The unknowns. Each also names the equation that is tested with its functions.
pub(super) const CHANGE: usize = 0;
pub(super) const STREAM: usize = 1;
pub(super) const VORTICITY: usize = 2;
/// T itself, which varies as δ does.
pub(super) const TEMPERATURE: usize = 3;

/// On a puddle's flat top the surface term is a penalty, which need not be stiffer than this.
const LEAST_CURVATURE: f64 = 1e-7;

/// ∫ weight · test · trial, with the quadrature's own weights included.
pub(super) struct Term {
    pub test: (usize, Part),
    pub trial: (usize, Part),
    pub weights: Dense,
}

/// A term along a side, as a matrix over the side's interval functions.
pub(super) struct SideTerm {
    pub side: usize,
    pub test: usize,
    pub trial: usize,
    pub matrix: Dense,
}

/// Each unknown's parts at the points.
pub(super) type Samples = Vec<[Dense; 3]>;

pub(super) struct CellEquations {
    /// The cell has 3 unknown fields in the liquid, and 1 elsewhere.
    pub unknowns: usize,
    /// The linear terms. Those in T are at full driving.
    pub terms: Vec<Term>,
    pub side_terms: Vec<SideTerm>,
    /// r², its slopes along ξ and η, and what multiplies each convective term.
    r_squared: [Dense; 3],
    convection_weights: [Dense; 2],
    /// The radius of a typical point of the cell.
    pub radius: f64,
    pub area: f64,
}

impl CellEquations {
    pub fn new(problem: &FlowProblem, grid: &Grid, cell: usize, rule: &Rule) -> Self {
        let (count, mut maps) = (rule.points.len(), Vec::new());
        grid.map_product(cell, &rule.points, &rule.points, &mut maps);
        let sampled = |value: &dyn Fn(&MappedPoint) -> f64| {
            Dense::from_fn(count, count, |a, b| value(&maps[a * count + b]))
        };
        let r = sampled(&|at| at.position[0]);
        let weights = Dense::from_fn(count, count, |a, b| rule.weights[a] * rule.weights[b]);
        let weighted = |value: &dyn Fn(&MappedPoint) -> f64| {
            sampled(value).zip(&weights, |value, weight| value * weight)
        };

        let (metric, area) = (metric(&maps, &weighted), weighted(&MappedPoint::determinant));
        let mut terms = Vec::new();
        let mut add_diffusion = |test: usize, trial: usize, factor: f64, power: i32| {
            for (parts, weights) in &metric {
                let weights = weights.zip(&r, |weight, r| factor * weight * r.powi(power));
                terms.push(Term { test: (test, parts[0]), trial: (trial, parts[1]), weights });
            }
        };

        let region = grid.cells[cell].region;
        add_diffusion(CHANGE, CHANGE, problem.model.materials[region as usize].conductivity, 1);
        if region == LIQUID {
            add_diffusion(STREAM, VORTICITY, 1.0, 3);
            add_diffusion(VORTICITY, STREAM, -1.0, 3);
            let weights = area.zip(&r, |area, r| area * r * r * r);
            terms.push(Term { test: (VORTICITY, Value), trial: (VORTICITY, Value), weights });

            // ∂T/∂r dA is (T_ξ z_η − T_η z_ξ) dξ dη.
            let buoyancy = |at: &MappedPoint| problem.numbers.rayleigh * at.position[0].powi(2);
            for (part, other, sign) in [(Xi, 1, 1.0), (Eta, 0, -1.0)] {
                let weights = weighted(&|at| sign * buoyancy(at) * at.tangents[other][1]);
                terms.push(Term { test: (STREAM, Value), trial: (TEMPERATURE, part), weights });
            }
        }

        let slope = |k: usize| sampled(&|at| 2.0 * at.position[0] * at.tangents[k][0]);
        Self {
            unknowns: if region == LIQUID { 3 } else { 1 },
            terms,
            side_terms: (0..4)
                .flat_map(|side| side_terms(problem, grid, Side { cell, side }, rule))
                .collect(),
            r_squared: [r.zip(&r, |r, _| r * r), slope(0), slope(1)],
            convection_weights: [
                weights.clone(),
                weights.zip(&r, |weight, r| weight * r * r / problem.numbers.prandtl),
            ],
            radius: r.row(count / 2)[count / 2],
            area: area.entries.iter().sum(),
        }
    }

    /// The convective terms, with the flow held. For any f, r u·∇f dA is (ψ_ξ f_η − ψ_η f_ξ) dξ dη.
    pub fn convection(&self, samples: &Samples) -> Vec<Term> {
        if self.unknowns == 1 {
            return Vec::new();
        }
        let psi_along = |part: usize| {
            let mut slope =
                self.r_squared[0].zip(&samples[STREAM][part], |square, slope| square * slope);
            slope.add_each(1.0, &self.r_squared[part], &samples[STREAM][0]);
            slope
        };
        let (psi_xi, psi_eta) = (psi_along(1), psi_along(2));

        let mut terms = Vec::with_capacity(4);
        for ((equation, convected), factor) in
            [(CHANGE, TEMPERATURE), (STREAM, VORTICITY)].into_iter().zip(&self.convection_weights)
        {
            let test = (equation, Value);
            terms.push(Term {
                test,
                trial: (convected, Eta),
                weights: factor.zip(&psi_xi, |a, b| a * b),
            });
            terms.push(Term {
                test,
                trial: (convected, Xi),
                weights: factor.zip(&psi_eta, |a, b| -a * b),
            });
        }
        terms
    }

    /// The derivative of the convective terms by the flow.
    pub fn convection_by_flow(&self, samples: &Samples) -> Vec<Term> {
        if self.unknowns == 1 {
            return Vec::new();
        }
        let mut terms = Vec::with_capacity(6);
        for ((equation, convected), factor) in
            [(CHANGE, TEMPERATURE), (STREAM, VORTICITY)].into_iter().zip(&self.convection_weights)
        {
            let [f_xi, f_eta] =
                [1, 2].map(|part| factor.zip(&samples[convected][part], |a, b| a * b));
            let mut by_value = self.r_squared[1].zip(&f_eta, |a, b| a * b);
            by_value.add_each(-1.0, &self.r_squared[2], &f_xi);

            let by_xi = self.r_squared[0].zip(&f_eta, |a, b| a * b);
            let by_eta = self.r_squared[0].zip(&f_xi, |a, b| -a * b);
            for (part, weights) in [(Value, by_value), (Xi, by_xi), (Eta, by_eta)] {
                terms.push(Term { test: (equation, Value), trial: (STREAM, part), weights });
            }
        }
        terms
    }
}

type Weighted<'a> = &'a dyn Fn(&dyn Fn(&MappedPoint) -> f64) -> Dense;

/// The weights of the slopes' products in ∇a·∇b dA. A rectangle under a conformal map has only two.
fn metric(maps: &[MappedPoint], weighted: Weighted) -> Vec<([Part; 2], Dense)> {
    let product = |at: &MappedPoint, a: usize, b: usize| {
        (at.tangents[a][0] * at.tangents[b][0] + at.tangents[a][1] * at.tangents[b][1])
            / at.determinant()
    };
    let mut metric = vec![
        ([Xi, Xi], weighted(&|at| product(at, 1, 1))),
        ([Eta, Eta], weighted(&|at| product(at, 0, 0))),
    ];
    if maps.iter().any(|at| product(at, 0, 1).abs() > 1e-12) {
        let skew = weighted(&|at| -product(at, 0, 1));
        metric.extend([([Xi, Eta], skew.clone()), ([Eta, Xi], skew)]);
    }
    metric
}

fn side_terms(problem: &FlowProblem, grid: &Grid, side: Side, rule: &Rule) -> Vec<SideTerm> {
    let label = grid.label(side);
    if label == UNLABELLED {
        return Vec::new();
    }
    let Condition::Convection { coefficient, .. } = problem.model.conditions[label as usize] else {
        return Vec::new();
    };

    // s runs clockwise round the cell, and so against the first two sides' own coordinate.
    let (sense, mut maps) = (if side.side < 2 { -1.0 } else { 1.0 }, Vec::new());
    match side.side {
        0 | 2 => grid.map_product(side.cell, &rule.points, &[0.5 * side.side as f64], &mut maps),
        _ => grid.map_product(side.cell, &[f64::from(side.side == 1)], &rule.points, &mut maps),
    }
    let tangent = |at: &MappedPoint| at.tangents[side.side % 2];
    let speed = |at: &MappedPoint| tangent(at)[0].hypot(tangent(at)[1]);
    let term = |test: usize, trial: usize, order: usize, weight: &dyn Fn(&MappedPoint) -> f64| {
        let weights: Vec<f64> =
            maps.iter().zip(&rule.weights).map(|(at, of_rule)| of_rule * weight(at)).collect();
        let matrix = Dense::from_fn(rule.size, rule.size, |i, k| {
            let at_point = |(a, weight): (usize, &f64)| {
                weight * rule.by_point[0].row(a)[i] * rule.by_point[order].row(a)[k]
            };
            weights.iter().enumerate().map(at_point).sum()
        });
        SideTerm { side: side.side, test, trial, matrix }
    };

    let mut terms = vec![term(CHANGE, CHANGE, 0, &|at| coefficient * at.position[0] * speed(at))];
    if label == HOT {
        let factor = |at: &MappedPoint| {
            let curvature =
                (problem.curvature)(at.position, tangent(at).map(|x| sense * x / speed(at)));
            -0.5 * at.position[0].powi(2) / curvature.max(LEAST_CURVATURE)
        };
        terms.push(term(VORTICITY, VORTICITY, 0, &|at| factor(at) * at.position[0] * speed(at)));
        terms.push(term(VORTICITY, TEMPERATURE, 1, &|at| {
            factor(at) * problem.numbers.marangoni * sense
        }));
    }
    terms
}
