//! Terms on the sides of cells, kept as weighted squares so that their energy never cancels.

use super::HIGHEST_ORDER;
use super::basis::Jet;
use super::buffer::Buffer;
use super::lanes::{LANES, Lanes};
use super::space::{Dof, Space};
use super::table::packed;
use crate::mesh::{Point, Shape, Side};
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
    pub fn side_points(&self, side: Side) -> Vec<SidePoint> {
        let element = self.element(side.cell);
        let (shares, weights) = (&element.side_rule.points, &element.side_rule.weights);
        let [start, end] = element.shape.side_ends(side.side);
        let direction = [end[0] - start[0], end[1] - start[1]];
        let mut maps = Vec::with_capacity(shares.len());
        match (element.shape, side.side % 2) {
            (Shape::Triangle, _) => maps.extend(
                shares
                    .iter()
                    .map(|&t| self.grid.map(side.cell, element.shape.side_point(side.side, t))),
            ),
            (_, 0) => self.grid.map_product(side.cell, shares, &[start[1]], &mut maps),
            (_, _) => self.grid.map_product(side.cell, &[start[0]], shares, &mut maps),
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
        let (functions, rule) = (space.order + 1, &space.element(side.cell).side_rule);
        let mut loads = [Lanes::ZERO; MOST_FUNCTIONS];
        let mut samples = Buffer::new(points.len().div_ceil(LANES) * (2 + functions));
        let runs = points.chunks(LANES).zip(rule.in_lanes.chunks(functions));
        for ((points, jets), stored) in runs.zip(samples.chunks_exact_mut(2 + functions)) {
            let [mut sign, mut of_value, mut of_slope, mut target, mut supply] = [Lanes::ZERO; 5];
            for (lane, point) in points.iter().enumerate() {
                let square = square(point);
                let root = (square.weight * point.length).abs().sqrt();
                sign.0[lane] = 1_f64.copysign(square.weight);
                of_value.0[lane] = root * square.value;
                of_slope.0[lane] = root * square.slope * point.inverse_speed;
                target.0[lane] = root * square.target;
                supply.0[lane] = square.supply * point.length;
            }

            (stored[0], stored[1]) = (sign, target);
            for ((row, load), &[value, slope]) in stored[2..].iter_mut().zip(&mut loads).zip(jets) {
                *row = of_value * value + of_slope * slope;
                *load += sign * target * *row + supply * value;
            }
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
        for (value, dof) in values.iter_mut().zip(&self.dofs[..self.functions]) {
            *value = dof.value_in(skeleton);
        }
        values
    }

    /// Adds half the gradient of the square's energy. `data` is 1 for a solution, 0 for a correction.
    pub fn add_gradient(&self, skeleton: &[f64], data: f64, out: &mut [f64]) {
        let gradient = gradient_of(self, skeleton, data);
        for (dof, entry) in self.dofs[..self.functions].iter().zip(gradient) {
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
        let drawn = gradient_of(self, skeleton, 0.0);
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
    fn inside(&self, coefficients: &[f64], data: f64) -> Lanes {
        let mut sum = Lanes::ZERO;
        for (&row, &coefficient) in self.rows.iter().zip(coefficients) {
            sum.add_product(row, Lanes::splat(coefficient));
        }
        sum - self.target * data
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn matrix_of(term: &SideTerm) -> PackedMatrix {
    let mut sums = [Lanes::ZERO; size_of::<PackedMatrix>() / size_of::<f64>()];
    for samples in term.samples() {
        for (i, &row) in samples.rows.iter().enumerate() {
            let signed = samples.sign * row;
            for (sum, &other) in sums[packed(i, 0)..].iter_mut().zip(&samples.rows[..=i]) {
                sum.add_product(signed, other);
            }
        }
    }

    let mut matrix = [0.0; _];
    for (entry, sum) in matrix.iter_mut().zip(&sums[..packed(term.functions, 0)]) {
        *entry = sum.sum();
    }
    matrix
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn gradient_of(term: &SideTerm, skeleton: &[f64], data: f64) -> [f64; MOST_FUNCTIONS] {
    let (coefficients, mut sums) = (term.coefficients(skeleton), [Lanes::ZERO; MOST_FUNCTIONS]);
    for samples in term.samples() {
        let signed = samples.sign * samples.inside(&coefficients, data);
        for (sum, &row) in sums.iter_mut().zip(samples.rows) {
            sum.add_product(signed, row);
        }
    }

    let mut gradient = [0.0; MOST_FUNCTIONS];
    for (entry, sum) in gradient.iter_mut().zip(&sums[..term.functions]) {
        *entry = sum.sum();
    }
    gradient
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn append_roots_of(term: &SideTerm, skeleton: &[f64], data: f64, roots: &mut Vec<f64>) {
    let coefficients = term.coefficients(skeleton);
    for samples in term.samples() {
        roots.extend_from_slice(&samples.inside(&coefficients, data).0);
    }
}
