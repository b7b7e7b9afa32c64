//! Makes a function's gradient vanish where triangles meet the axis, by the least change to its modes.

use super::basis;
use super::field::Field;
use super::lanes::LANES;
use super::space::Space;
use crate::mesh::{Shape, Side};
use nalgebra::{DMatrix, DVector};

impl Space {
    /// Takes away the slope along a side at its start (0) or its end (1). The order must be at least 2.
    pub fn flatten_end(&self, side: Side, end: usize, skeleton: &mut [f64]) {
        let slopes: Vec<f64> =
            basis::on_interval(self.order, end as f64).iter().map(|jet| jet.slopes[0]).collect();
        let terms = self.side_dofs(side).zip(&slopes);
        let slope: f64 = terms.map(|(dof, slope)| slope * dof.value_in(skeleton)).sum();
        let norm: f64 = slopes[2..].iter().map(|slope| slope * slope).sum();

        for (dof, end_slope) in self.side_dofs(side).zip(&slopes).skip(2) {
            if let Some((index, sign)) = dof.get() {
                skeleton[index] -= sign * slope * end_slope / norm;
            }
        }
    }

    /// Takes away the slope across some sides, along which the field is constant and at whose ends
    /// it is flat already. Only inner modes change, so the field stays continuous.
    pub fn flatten_across(&self, sides: &[Side], field: &mut Field) {
        if self.order < 3 {
            return;
        }
        let corrections = [0, 1, 2].map(|side| self.correction(side));

        for side in sides {
            let ((family, slot), element) = (self.place(side.cell), self.element(side.cell));
            let coefficients = field.batch_mut(family, slot / LANES, element.size);
            let before = DVector::from_fn(element.size, |k, _| coefficients[k].0[slot % LANES]);
            for (coefficient, change) in
                coefficients.iter_mut().zip(&(&corrections[side.side] * before))
            {
                coefficient.0[slot % LANES] -= change;
            }
        }
    }

    /// The matrix that turns a triangle's coefficients into the change in its inner ones.
    fn correction(&self, side: usize) -> DMatrix<f64> {
        let shape = Shape::Triangle;
        let (size, inner) = (shape.lattice_size(self.order), shape.lattice_size(self.order - 3));
        let inwards = [[0.0, 1.0], [-1.0, -1.0], [1.0, 0.0]][side];

        // The slope is a polynomial that is zero at both ends, so this many more points settle it.
        let points = super::gauss(self.order - 2).0;
        let jets_at = |&t: &f64| basis::on_cell(shape, self.order, shape.side_point(side, t));
        let jets: Vec<_> = points.iter().map(jets_at).collect();
        let slopes = DMatrix::from_fn(points.len(), size, |point, function| {
            crate::mesh::dot(jets[point][function].slopes, inwards)
        });

        let of_inner = slopes.columns(0, inner);
        let multipliers = (of_inner * of_inner.transpose()).lu().solve(&slopes);
        of_inner.transpose() * multipliers.expect("the inner modes reach every slope")
    }
}
