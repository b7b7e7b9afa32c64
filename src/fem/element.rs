//! A shape and an order, with the basis tabulated at the quadrature points. Each is built once.

use super::basis::{self, Jet};
use super::lanes::{LANES, Lanes};
use super::table::{Table, packed};
use super::{HIGHEST_ORDER, quadrature};
use crate::mesh::{Point, Shape};
use std::sync::OnceLock;

const MOST_SURPLUS_POINTS: usize = 12;
/// Sides are cheap and carry the steepest weights, so they get this many more points than cells.
const SIDE_SURPLUS_POINTS: usize = 4;

pub(super) struct Element {
    pub shape: Shape,
    pub order: usize,
    /// The number of functions, of which the first `inner` vanish on every side.
    pub size: usize,
    pub inner: usize,
    pub points: Vec<Point>,
    pub weights: Vec<f64>,
    /// A row for each function, a column for each point.
    pub values: Table,
    pub tables: Tables,
    pub side_rule: SideRule,
}

pub(super) enum Tables {
    Triangle(TriangleTables),
    Tensor(Box<TensorTables>),
}

pub(super) struct TriangleTables {
    /// For each function, its two slopes at each point.
    pub slopes: Vec<Point>,
    /// The same slopes, as a row for each function.
    pub slope_rows: Table,
    /// Rows for the values at each point, then for each slope; a column for each function.
    pub at_points: Table,
}

/// Tables of the interval functions N and their slopes N′ at the Gauss points.
pub(super) struct TensorTables {
    pub abscissae: Vec<f64>,
    pub factors: Vec<(f64, [usize; 2])>,
    /// A row for each point.
    pub value_at: Table,
    pub slope_at: Table,
    /// NᵢNₖ and Nᵢ′Nₖ′, a row for each pair k ≤ i.
    pub value_value: Table,
    pub slope_slope: Table,
    /// `slope_slope` and `value_value` side by side.
    pub both: Table,
    /// Nᵢ′Nₖ, a row for every pair.
    pub slope_value: Table,
    /// Where each entry of the packed cell matrix finds its integrals.
    pub entries: Vec<TensorEntry>,
}

pub(super) struct TensorEntry {
    pub sign: f32,
    pub aligned: u32,
    pub skew: [u16; 2],
}

pub(super) struct SideRule {
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
    /// The interval functions at each point.
    pub functions: Vec<Vec<Jet>>,
    /// For each run of [`LANES`] points, each function's values and slopes, padded with zeros.
    pub in_lanes: Vec<[Lanes; 2]>,
}

impl SideRule {
    fn new(order: usize, count: usize) -> Self {
        let (points, weights) = quadrature::gauss(count);
        let functions: Vec<Vec<Jet>> =
            points.iter().map(|&t| basis::on_interval(order, t)).collect();

        let mut in_lanes = vec![[Lanes::ZERO; 2]; count.div_ceil(LANES) * (order + 1)];
        for (point, jets) in functions.iter().enumerate() {
            for ([values, slopes], jet) in
                in_lanes[point / LANES * (order + 1)..].iter_mut().zip(jets)
            {
                (values.0[point % LANES], slopes.0[point % LANES]) = (jet.value, jet.slopes[0]);
            }
        }
        Self { points, weights, functions, in_lanes }
    }
}

impl Element {
    /// With no surplus points, the rule is exact for r³ ∇u·∇v on a straight triangle.
    pub fn get(shape: Shape, order: usize, surplus_points: usize) -> &'static Self {
        type ByRule = [OnceLock<Box<Element>>; MOST_SURPLUS_POINTS + 1];
        static ELEMENTS: [[ByRule; HIGHEST_ORDER]; 2] =
            [const { [const { [const { OnceLock::new() }; _] }; _] }; _];
        ELEMENTS[shape as usize][order - 1][surplus_points]
            .get_or_init(|| Box::new(Self::new(shape, order, order + 1 + surplus_points)))
    }

    fn new(shape: Shape, order: usize, gauss_points: usize) -> Self {
        let (points, weights) = match shape {
            Shape::Triangle => quadrature::triangle(2 * gauss_points - 1),
            Shape::Quadrilateral => quadrature::square(gauss_points),
        };
        let jets: Vec<Vec<Jet>> =
            points.iter().map(|&point| basis::on_cell(shape, order, point)).collect();
        let size = shape.lattice_size(order);
        let tables = match shape {
            Shape::Triangle => Tables::Triangle(TriangleTables::new(&jets)),
            Shape::Quadrilateral => {
                Tables::Tensor(Box::new(TensorTables::new(order, gauss_points)))
            }
        };
        Self {
            shape,
            order,
            size,
            inner: size - shape.corner_count() * order,
            values: Table::new(size, points.len(), |function, point| jets[point][function].value),
            points,
            weights,
            tables,
            side_rule: SideRule::new(order, gauss_points + SIDE_SURPLUS_POINTS),
        }
    }

    pub fn skeleton_size(&self) -> usize {
        self.size - self.inner
    }

    /// The place among the skeleton functions of the k-th interval function of a side.
    #[inline]
    pub fn on_side(&self, side: usize, k: usize) -> usize {
        match k {
            0 => side,
            1 => self.shape.next_corner(side),
            _ => self.shape.corner_count() + side * (self.order - 1) + k - 2,
        }
    }
}

impl TriangleTables {
    fn new(jets: &[Vec<Jet>]) -> Self {
        let (points, size) = (jets.len(), jets[0].len());
        let part = |jet: Jet, k: usize| if k == 0 { jet.value } else { jet.slopes[k - 1] };
        Self {
            slopes: (0..size)
                .flat_map(|function| jets.iter().map(move |jets| jets[function].slopes))
                .collect(),
            slope_rows: Table::new(size, 2 * points, |function, k| {
                jets[k / 2][function].slopes[k % 2]
            }),
            at_points: Table::new(3 * points, size, |row, function| {
                part(jets[row % points][function], row / points)
            }),
        }
    }
}

impl TensorTables {
    fn new(order: usize, points: usize) -> Self {
        let abscissae = quadrature::gauss(points).0;
        let jets: Vec<Vec<Jet>> = abscissae.iter().map(|&t| basis::on_interval(order, t)).collect();
        let value = |a: usize, i: usize| jets[a][i].value;
        let slope = |a: usize, i: usize| jets[a][i].slopes[0];
        let n = order + 1;
        let pairs: Vec<[usize; 2]> = (0..n).flat_map(|i| (0..=i).map(move |k| [i, k])).collect();
        let value_value = |pair: usize, a| value(a, pairs[pair][0]) * value(a, pairs[pair][1]);
        let slope_slope = |pair: usize, a| slope(a, pairs[pair][0]) * slope(a, pairs[pair][1]);
        let both =
            |pair, a| if a < points { slope_slope(pair, a) } else { value_value(pair, a - points) };

        let factors = basis::tensor_factors(order);
        let entry = |&(sign, [i, j]): &(f64, [usize; 2]),
                     &(other_sign, [k, l]): &(f64, [usize; 2])| TensorEntry {
            sign: (sign * other_sign) as f32,
            aligned: (packed(i, k) * pairs.len() + packed(j, l)) as u32,
            skew: [[i, k, l, j], [k, i, j, l]]
                .map(|index| index.into_iter().fold(0, |at, i| at * n + i) as u16),
        };
        let rows = factors.iter().enumerate();
        Self {
            entries: rows
                .flat_map(|(row, factor)| {
                    factors[..=row].iter().map(move |other| entry(factor, other))
                })
                .collect(),
            value_at: Table::new(points, n, value),
            slope_at: Table::new(points, n, slope),
            value_value: Table::new(pairs.len(), points, value_value),
            slope_slope: Table::new(pairs.len(), points, slope_slope),
            both: Table::new(pairs.len(), 2 * points, both),
            slope_value: Table::new(n * n, points, |pair, a| {
                slope(a, pair / n) * value(a, pair % n)
            }),
            abscissae,
            factors,
        }
    }
}
