//! Cells whose shape is a polynomial through evenly spaced nodes, as in mesh files.

use super::{Atlas, MappedPoint, Point, Shape};

const HIGHEST_ORDER: usize = 10;

#[derive(Clone, Copy)]
pub(super) struct NodalCell {
    pub shape: Shape,
    pub order: u8,
    /// Where the cell's nodes start in [`NodalAtlas::connectivity`].
    pub start: usize,
}

/// One chart for each cell.
#[derive(Default)]
pub(super) struct NodalAtlas {
    pub nodes: Vec<Point>,
    pub cells: Vec<NodalCell>,
    /// Each cell's nodes, in the order of [`Shape::lattice`].
    pub connectivity: Vec<u32>,
    pub curved: bool,
}

impl NodalAtlas {
    pub fn nodes_of(&self, cell: usize) -> &[u32] {
        let cell = &self.cells[cell];
        &self.connectivity[cell.start..cell.start + cell.shape.lattice_size(cell.order as usize)]
    }

    /// The corner nodes in order round the cell. A triangle repeats its last.
    pub fn corners_of(&self, cell: usize) -> [u32; 4] {
        let (nodes, order) = (self.nodes_of(cell), self.cells[cell].order as usize);
        let last = nodes.len() - 1;
        match self.cells[cell].shape {
            Shape::Triangle => [nodes[0], nodes[order], nodes[last], nodes[last]],
            Shape::Quadrilateral => [nodes[0], nodes[order], nodes[last], nodes[last - order]],
        }
    }

    /// Gives an incomplete cell its inner nodes, by blending the curves of its sides.
    pub fn complete(&mut self, cell: usize) {
        let NodalCell { shape, order, start } = self.cells[cell];
        let n = order as usize;
        let inner = |&[i, j]: &[usize; 2]| {
            i > 0 && j > 0 && if shape == Shape::Triangle { i + j < n } else { i.max(j) < n }
        };
        for [i, j] in shape.lattice(n).filter(inner) {
            // Weights times n², on nodes of the sides. Both blends keep straight cells straight.
            let (a, b, m) = (i as f64, j as f64, n as f64);
            let (c, k) = (m - a - b, n.saturating_sub(i + j));
            let blend: &[(f64, [usize; 2])] = match shape {
                Shape::Quadrilateral => &[
                    (m * (m - b), [i, 0]),
                    (m * b, [i, n]),
                    (m * (m - a), [0, j]),
                    (m * a, [n, j]),
                    (-(m - a) * (m - b), [0, 0]),
                    (-a * (m - b), [n, 0]),
                    (-a * b, [n, n]),
                    (-(m - a) * b, [0, n]),
                ],
                Shape::Triangle => &[
                    (m * c, [i, 0]),
                    (m * c, [0, j]),
                    (-m * c, [0, 0]),
                    (m * a, [n - k, 0]),
                    (m * a, [n - j, j]),
                    (-m * a, [n, 0]),
                    (m * b, [0, n - k]),
                    (m * b, [i, n - i]),
                    (-m * b, [0, n]),
                ],
            };
            let node = |index| {
                self.nodes[self.connectivity[start + shape.lattice_index(n, index)] as usize]
            };
            let position = [0, 1].map(|axis| {
                blend.iter().map(|&(w, index)| w * node(index)[axis]).sum::<f64>() / (m * m)
            });
            self.connectivity[start + shape.lattice_index(n, [i, j])] = self.nodes.len() as u32;
            self.nodes.push(position);
        }
    }

    pub fn is_clockwise(&self, cell: usize) -> bool {
        if let &[a, b, c] = self.nodes_of(cell) {
            let (a, b, c) =
                (self.nodes[a as usize], self.nodes[b as usize], self.nodes[c as usize]);
            return (b[0] - a[0]) * (c[1] - a[1]) < (b[1] - a[1]) * (c[0] - a[0]);
        }
        self.map(cell as u32, self.cells[cell].shape.centre()).determinant() < 0.0
    }

    /// Reverses a cell's orientation by exchanging its two coordinates.
    pub fn mirror(&mut self, cell: usize) {
        let NodalCell { shape, order, start } = self.cells[cell];
        for [i, j] in shape.lattice(order as usize).filter(|[i, j]| i < j) {
            let [a, b] =
                [[i, j], [j, i]].map(|index| start + shape.lattice_index(order as usize, index));
            self.connectivity.swap(a, b);
        }
    }
}

/// Values and slopes of ∏ (n x − m)/(m + 1) over m < k, for each k up to n. Products of these,
/// one for each barycentric coordinate, are the Lagrange polynomials of an even lattice.
fn lattice_factors(n: usize, x: f64) -> [[f64; 2]; HIGHEST_ORDER + 1] {
    let mut factors = [[1.0, 0.0]; HIGHEST_ORDER + 1];
    for m in 0..n {
        let ([value, slope], next) = (factors[m], n as f64 * x - m as f64);
        factors[m + 1] =
            [value * next, slope * next + value * n as f64].map(|x| x / (m + 1) as f64);
    }
    factors
}

impl Atlas for NodalAtlas {
    fn map(&self, chart: u32, [xi, eta]: Point) -> MappedPoint {
        let NodalCell { shape, order, .. } = self.cells[chart as usize];
        let (n, nodes) = (order as usize, self.nodes_of(chart as usize));
        // Offsets from the first node keep their digits in a small cell far from the origin.
        let origin = self.nodes[nodes[0] as usize];
        let offset = |node: u32| [0, 1].map(|axis| self.nodes[node as usize][axis] - origin[axis]);
        let mut mapped = MappedPoint::default();
        if nodes.len() == 3 {
            mapped.tangents = [offset(nodes[1]), offset(nodes[2])];
            mapped.position = mapped.along([xi, eta]);
        } else {
            let [along_xi, along_eta] = [xi, eta].map(|x| lattice_factors(n, x));
            let opposite = match shape {
                Shape::Triangle => [lattice_factors(n, 1.0 - xi - eta); 2],
                Shape::Quadrilateral => [xi, eta].map(|x| lattice_factors(n, 1.0 - x)),
            };
            for ([i, j], &node) in shape.lattice(n).zip(nodes) {
                let ([a, da], [b, db]) = (along_xi[i], along_eta[j]);
                let [c, c_xi, c_eta] = match shape {
                    Shape::Triangle => {
                        let [c, dc] = opposite[0][n - i - j];
                        [c, -dc, -dc]
                    }
                    Shape::Quadrilateral => {
                        let ([c, dc], [d, dd]) = (opposite[0][n - i], opposite[1][n - j]);
                        [c * d, -dc * d, -c * dd]
                    }
                };
                for (axis, x) in offset(node).into_iter().enumerate() {
                    mapped.position[axis] += x * a * b * c;
                    mapped.tangents[0][axis] += x * b * (da * c + a * c_xi);
                    mapped.tangents[1][axis] += x * a * (db * c + b * c_eta);
                }
            }
        }
        mapped.position = [origin[0] + mapped.position[0], origin[1] + mapped.position[1]];
        mapped
    }

    fn has_straight_sides(&self, chart: u32) -> bool {
        self.cells[chart as usize].order == 1
    }

    fn surplus_points(&self, shape: Shape, _: usize) -> usize {
        if shape == Shape::Triangle && !self.curved { 0 } else { 4 }
    }
}
