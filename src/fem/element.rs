//! A shape and an order, with the basis tabulated at the quadrature points. Each is built once.

use super::basis::{self, Jet};
use super::lanes::{LANES, Lanes};
use super::quadrature;
use super::table::{Table, packed};
use crate::mesh::{Point, Shape};
use std::collections::BTreeMap;
use std::sync::{OnceLock, PoisonError, RwLock};

/// Sides are cheap and carry the steepest weights, so they get this many more points than cells.
const SIDE_SURPLUS_POINTS: usize = 4;

pub(super) struct Element {
    pub shape: Shape,
    /// The orders along ξ and η. Only a quadrilateral's may differ.
    orders: [usize; 2],
    /// The number of functions, of which the first `inner` vanish on every side.
    pub size: usize,
    pub inner: usize,
    pub points: Vec<Point>,
    pub weights: Vec<f64>,
    values: OnceLock<Table>,
    pub tables: Tables,
    /// The rule for the sides that run along ξ, and for all if the orders are equal.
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

pub(super) struct TensorTables {
    pub xi: IntervalTables,
    pub eta: IntervalTables,
    pub factors: Vec<(f64, [usize; 2])>,
    /// Where each entry of the packed cell matrix finds its integrals.
    pub entries: Vec<TensorEntry>,
}

/// Tables of the interval functions N and their slopes N′ at the Gauss points of one direction.
pub(super) struct IntervalTables {
    pub abscissae: Vec<f64>,
    /// A row for each point.
    pub value_at: Table,
    pub slope_at: Table,
    /// The rows of `value_at`, and then those of `slope_at`.
    pub both_at: Table,
    /// NᵢNₖ and Nᵢ′Nₖ′, a row for each pair k ≤ i.
    pub value_value: Table,
    pub slope_slope: Table,
    /// `slope_slope` and `value_value` side by side.
    pub both: Table,
    /// Nᵢ′Nₖ, a row for every pair.
    pub slope_value: Table,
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
        Self::kept(shape, [order; 2], [order + 1 + surplus_points; 2], false)
    }

    /// A quadrilateral with its own order and Gauss points in each direction, and without the inner
    /// functions that are of high degree in both. Those add little but work.
    pub fn lean(orders: [usize; 2], gauss_points: [usize; 2]) -> &'static Self {
        Self::kept(Shape::Quadrilateral, orders, gauss_points, true)
    }

    fn kept(
        shape: Shape,
        orders: [usize; 2],
        gauss_points: [usize; 2],
        is_lean: bool,
    ) -> &'static Self {
        type Key = (usize, [[usize; 2]; 2], bool);
        static ELEMENTS: RwLock<BTreeMap<Key, &'static Element>> = RwLock::new(BTreeMap::new());
        let key = (shape as usize, [orders, gauss_points], is_lean);
        if let Some(element) = ELEMENTS.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return element;
        }

        // It is built outside the lock, so that other threads go on meanwhile.
        let element = Box::new(Self::new(shape, orders, gauss_points, is_lean));
        let mut elements = ELEMENTS.write().unwrap_or_else(PoisonError::into_inner);
        elements.entry(key).or_insert_with(|| Box::leak(element))
    }

    fn new(shape: Shape, orders: [usize; 2], gauss_points: [usize; 2], is_lean: bool) -> Self {
        let [order, upward_order] = orders;
        let (points, weights) = match shape {
            Shape::Triangle => quadrature::triangle(2 * gauss_points[0] - 1),
            Shape::Quadrilateral => quadrature::square(gauss_points),
        };
        let (tables, size, on_sides) = match shape {
            Shape::Triangle => {
                let tables = TriangleTables::new(&jets_at(shape, order, &points));
                (Tables::Triangle(tables), shape.lattice_size(order), 3 * order)
            }
            Shape::Quadrilateral => {
                let mut factors = basis::tensor_factors(orders);
                factors.retain(|&(_, degrees)| !is_lean || is_in_lean_element(degrees, orders));
                let size = factors.len();
                let tables = Box::new(TensorTables::new(factors, orders, gauss_points));
                (Tables::Tensor(tables), size, 2 * (order + upward_order))
            }
        };
        Self {
            shape,
            orders,
            size,
            inner: size - on_sides,
            values: OnceLock::new(),
            points,
            weights,
            tables,
            side_rule: SideRule::new(order, gauss_points[0] + SIDE_SURPLUS_POINTS),
        }
    }

    /// A row for each function, a column for each point. Only a source needs it.
    pub fn values(&self) -> &Table {
        self.values.get_or_init(|| {
            let jets = jets_at(self.shape, self.orders[0], &self.points);
            Table::new(self.size, self.points.len(), |function, point| jets[point][function].value)
        })
    }

    #[inline]
    pub fn side_order(&self, side: usize) -> usize {
        self.orders[side % 2]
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
            _ => {
                let orders_before = side.div_ceil(2) * self.orders[0] + side / 2 * self.orders[1];
                self.shape.corner_count() + orders_before - side + k - 2
            }
        }
    }
}

/// An inner function's two degrees, as shares of the orders, may add up to 1.3, and more at low orders.
fn is_in_lean_element([i, j]: [usize; 2], [along, across]: [usize; 2]) -> bool {
    i.min(j) < 2 || 10 * (i * across + j * along) <= 13 * along * across + 38
}

fn jets_at(shape: Shape, order: usize, points: &[Point]) -> Vec<Vec<Jet>> {
    points.iter().map(|&point| basis::on_cell(shape, order, point)).collect()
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
    fn new(factors: Vec<(f64, [usize; 2])>, orders: [usize; 2], points: [usize; 2]) -> Self {
        let [xi, eta] = [0, 1].map(|axis| IntervalTables::new(orders[axis], points[axis]));
        let [across, upward] = orders.map(|order| order + 1);

        let skew = |[i, k]: [usize; 2], [j, l]: [usize; 2]| {
            (((i * across + k) * upward + j) * upward + l) as u16
        };
        let mut entries = Vec::with_capacity(packed(factors.len(), 0));
        for (row, &(sign, [i, j])) in factors.iter().enumerate() {
            for &(other_sign, [k, l]) in &factors[..=row] {
                entries.push(TensorEntry {
                    sign: (sign * other_sign) as f32,
                    aligned: (packed(i, k) * eta.both.rows + packed(j, l)) as u32,
                    skew: [skew([i, k], [l, j]), skew([k, i], [j, l])],
                });
            }
        }
        Self { xi, eta, factors, entries }
    }
}

impl IntervalTables {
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

        let both_at = |row, i| if row < points { value(row, i) } else { slope(row - points, i) };
        Self {
            both_at: Table::new(2 * points, n, both_at),
            value_at: Table::new(points, n, value),
            slope_at: Table::new(points, n, slope),
            value_value: Table::new(pairs.len(), points, value_value),
            slope_slope: Table::new(pairs.len(), points, slope_slope),
            both: Table::new(pairs.len(), 2 * points, both),
            slope_value: Table::new(n * n, points, |pair, a| {
                slope(a, pair / n) * value(a, pair % n)
            }),
            abscissae,
        }
    }
}
