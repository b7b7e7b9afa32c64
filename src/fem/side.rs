//! Terms on the sides of cells, kept as weighted squares so that their energy never cancels.

use super::HIGHEST_ORDER;
use super::basis::Jet;
use super::buffer::Buffer;
use super::lanes::{LANES, Lanes};
use super::space::{Dof, Space};
use super::table::packed;
use crate::mesh::{MappedPoint, Point, Shape, Side};
use multiversion::multiversion;

/// The most interval functions that a side has.
const MOST_FUNCTIONS: usize = HIGHEST_ORDER + 1;

type PackedMatrix = [f64; MOST_FUNCTIONS * (MOST_FUNCTIONS + 1) / 2];

/// A quadrature point on a side.
pub(crate) struct SidePoint {
    /// How far along the side it is, from 0 to 1.
    pub share: f64,
    pub position: Point,
    /// The unit tangent, anticlockwise round the cell. The outward normal is (t_z, −t_r).
    pub tangent: Point,
    /// The quadrature weight, as a length.
    pub length: f64,
    /// The reciprocal of the length to a unit of `share`.
    inverse_speed: f64,
}

/// The energy `weight · (value · u + slope · du/ds − target)² − 2 · supply · u` per unit length.
#[derive(Clone, Copy, Default)]
pub(crate) struct Square {
    pub weight: f64,
    pub value: f64,
    pub slope: f64,
    pub target: f64,
    pub supply: f64,
}

/// A [`Square`] in each lane, for a unit of share and with its point's length.
#[derive(Clone, Copy, Default)]
struct Squares {
    weight: Lanes,
    value: Lanes,
    slope: Lanes,
    target: Lanes,
    supply: Lanes,
}

/// A [`Square`] integrated along one side.
pub(crate) struct SideTerm {
    pub side: Side,
    functions: usize,
    dofs: [Dof; MOST_FUNCTIONS],
    /// The term's [`Samples`], one after another.
    samples: Buffer,
    pub(super) load: [f64; MOST_FUNCTIONS],
}

/// A quadrature point in each lane. The root of its weight's magnitude is inside the square.
struct Samples<'a> {
    sign: Lanes,
    target: Lanes,
    /// What each interval function adds inside the square.
    rows: &'a [Lanes],
}

impl Space {
    /// `maps` is work space.
    pub fn side_points(&self, side: Side, maps: &mut Vec<MappedPoint>) -> Vec<SidePoint> {
        let element = self.element(side.cell);
        let (shares, weights) = (&element.side_rule.points, &element.side_rule.weights);
        let [start, end] = element.shape.side_ends(side.side);
        let direction = [end[0] - start[0], end[1] - start[1]];
        maps.clear();
        match (element.shape, side.side % 2) {
            (Shape::Triangle, _) => maps.extend(
                shares
                    .iter()
                    .map(|&t| self.grid.map(side.cell, element.shape.side_point(side.side, t))),
            ),
            (_, 0) => self.grid.map_product(side.cell, shares, &[start[1]], maps),
            (_, _) => self.grid.map_product(side.cell, &[start[0]], shares, maps),
        }
        // A quadrilateral's last two sides run backwards, and the rule is symmetric.
        if element.shape == Shape::Quadrilateral && side.side >= 2 {
            maps.reverse();
        }
        let points =
            maps.iter().zip(shares.iter().zip(weights)).map(|(mapped, (&share, weight))| {
                let [dr, dz] = mapped.along(direction);
                let speed = (dr * dr + dz * dz).sqrt();
                let inverse_speed = 1.0 / speed;
                let tangent = [dr * inverse_speed, dz * inverse_speed];
                SidePoint {
                    share,
                    position: mapped.position,
                    tangent,
                    length: weight * speed,
                    inverse_speed,
                }
            });
        points.collect()
    }

    /// A function's values at a side's quadrature points.
    pub fn side_values(&self, side: Side, skeleton: &[f64]) -> Vec<f64> {
        let values: Vec<f64> = self.side_dofs(side).map(|dof| dof.value_in(skeleton)).collect();
        let functions = &self.element(side.cell).side_rule.functions;
        functions
            .iter()
            .map(|jets| jets.iter().zip(&values).map(|(jet, x)| jet.value * x).sum())
            .collect()
    }

    /// A function's slopes along a side, at its quadrature points.
    pub fn side_slopes(&self, side: Side, points: &[SidePoint], skeleton: &[f64]) -> Vec<f64> {
        let values: Vec<f64> = self.side_dofs(side).map(|dof| dof.value_in(skeleton)).collect();
        let slope = |jets: &Vec<Jet>| {
            jets.iter().zip(&values).map(|(jet, x)| jet.slopes[0] * x).sum::<f64>()
        };
        let functions = &self.element(side.cell).side_rule.functions;
        functions
            .iter()
            .zip(points)
            .map(|(jets, point)| slope(jets) * point.inverse_speed)
            .collect()
    }
}

impl SideTerm {
    /// `points` must come from [`Space::side_points`].
    pub fn new(
        space: &Space,
        side: Side,
        points: &[SidePoint],
        square: impl Fn(&SidePoint) -> Square,
    ) -> Self {
        debug_assert_eq!(space.element(side.cell).side_order(side.side), space.order);
        let (functions, rule) = (space.order + 1, &space.element(side.cell).side_rule);
        let mut samples = Buffer::new(points.len().div_ceil(LANES) * (2 + functions));
        let mut loads = [Lanes::ZERO; MOST_FUNCTIONS];
        let runs = points.chunks(LANES).zip(rule.in_lanes.chunks(functions));
        for ((points, jets), stored) in runs.zip(samples.chunks_exact_mut(2 + functions)) {
            let mut squares = Squares::default();
            for (lane, point) in points.iter().enumerate() {
                let Square { weight, value, slope, target, supply } = square(point);
                squares.weight.0[lane] = weight * point.length;
                squares.value.0[lane] = value;
                squares.slope.0[lane] = slope * point.inverse_speed;
                squares.target.0[lane] = target;
                squares.supply.0[lane] = supply * point.length;
            }
            sample(&squares, jets, stored, &mut loads);
        }

        let mut dofs = [Dof::ABSENT; MOST_FUNCTIONS];
        dofs.iter_mut().zip(space.side_dofs(side)).for_each(|(slot, dof)| *slot = dof);
        Self { side, functions, dofs, samples, load: std::array::from_fn(|k| loads[k].sum()) }
    }

    /// The term's matrix, packed.
    pub(super) fn matrix(&self) -> PackedMatrix {
        matrix_of(self)
    }

    #[inline(always)]
    fn samples(&self) -> impl Iterator<Item = Samples<'_>> {
        let runs = self.samples.chunks_exact(2 + self.functions);
        runs.map(|stored| Samples { sign: stored[0], target: stored[1], rows: &stored[2..] })
    }

    /// A function's coefficients on the side.
    #[inline(always)]
    fn coefficients(&self, skeleton: &[f64]) -> [f64; MOST_FUNCTIONS] {
        let mut values = [0.0; MOST_FUNCTIONS];
        for_each_function(self.functions, |k| values[k] = self.dofs[k].value_in(skeleton));
        values
    }

    /// Adds half the gradient of the square's energy. `data` is 1 for a solution, 0 for a correction.
    pub fn add_gradient(&self, skeleton: &[f64], data: f64, out: &mut [f64]) {
        let mut gradient = [0.0; MOST_FUNCTIONS];
        gradient_of(self, skeleton, data, &mut gradient);
        for (dof, entry) in self.dofs[..self.functions].iter().zip(&gradient) {
            if let Some((index, sign)) = dof.get() {
                out[index] += sign * entry;
            }
        }
    }

    /// The term's load, tested with the constant 1.
    pub fn supply(&self) -> f64 {
        self.load[0] + self.load[1]
    }

    /// The term's supply, less what its matrix draws from a function.
    pub fn net_supply(&self, skeleton: &[f64]) -> f64 {
        let mut drawn = [0.0; MOST_FUNCTIONS];
        gradient_of(self, skeleton, 0.0, &mut drawn);
        self.supply() - (drawn[0] + drawn[1])
    }

    /// Appends numbers whose squares sum to the energy, if no weight is negative.
    pub fn append_roots(&self, skeleton: &[f64], data: f64, roots: &mut Vec<f64>) {
        append_roots_of(self, skeleton, data, roots);
    }
}

impl Samples<'_> {
    /// What stands inside the square, with the target scaled by `data`.
    #[inline(always)]
    fn inside(&self, coefficients: &[f64; MOST_FUNCTIONS], data: f64) -> Lanes {
        let mut sum = Lanes::ZERO;
        for_each_function(self.rows.len(), |k| {
            sum.add_product(self.rows[k], Lanes::splat(coefficients[k]));
        });
        sum - self.target * data
    }
}

/// A loop of fixed length that may end early is unrolled, so its sums can stay in registers.
#[inline(always)]
fn for_each_function(count: usize, mut work: impl FnMut(usize)) {
    for k in 0..MOST_FUNCTIONS {
        if k == count {
            break;
        }
        work(k);
    }
}

/// Stores the [`Samples`] of some points, and adds to each function's load.
#[multiversion(targets("x86_64+avx2+fma"))]
fn sample(squares: &Squares, jets: &[[Lanes; 2]], stored: &mut [Lanes], loads: &mut [Lanes]) {
    let root = Lanes::from_fn(|lane| squares.weight.0[lane].abs().sqrt());
    let sign = Lanes::from_fn(|lane| 1_f64.copysign(squares.weight.0[lane]));
    let (of_value, of_slope) = (root * squares.value, root * squares.slope);
    let target = root * squares.target;

    (stored[0], stored[1]) = (sign, target);
    for_each_function(jets.len(), |k| {
        let [value, slope] = jets[k];
        stored[2 + k] = of_value * value + of_slope * slope;
        loads[k] += sign * target * stored[2 + k] + squares.supply * value;
    });
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn matrix_of(term: &SideTerm) -> PackedMatrix {
    let mut matrix = [0.0; _];
    for i in 0..term.functions {
        let mut sums = [Lanes::ZERO; MOST_FUNCTIONS];
        for Samples { sign, rows, .. } in term.samples() {
            let (signed, rows) = (sign * rows[i], &rows[..=i]);
            for_each_function(rows.len(), |k| sums[k].add_product(signed, rows[k]));
        }
        for_each_function(i + 1, |k| matrix[packed(i, 0) + k] = sums[k].sum());
    }
    matrix
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn gradient_of(term: &SideTerm, skeleton: &[f64], data: f64, gradient: &mut [f64; MOST_FUNCTIONS]) {
    let (coefficients, mut sums) = (term.coefficients(skeleton), [Lanes::ZERO; MOST_FUNCTIONS]);
    for samples in term.samples() {
        let signed = samples.sign * samples.inside(&coefficients, data);
        for_each_function(samples.rows.len(), |k| sums[k].add_product(signed, samples.rows[k]));
    }

    for_each_function(term.functions, |k| gradient[k] = sums[k].sum());
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn append_roots_of(term: &SideTerm, skeleton: &[f64], data: f64, roots: &mut Vec<f64>) {
    let coefficients = term.coefficients(skeleton);
    for samples in term.samples() {
        roots.extend_from_slice(&samples.inside(&coefficients, data).0);
    }
}
