//! Unknowns whose values are given.

use super::basis;
use super::space::Space;
use crate::mesh::Side;
use nalgebra::{DMatrix, DVector};

pub(crate) struct FixedValues {
    /// The fixed values. Where an unknown is free, this is the guess that the solver starts from.
    pub values: Vec<f64>,
    pub is_fixed: Vec<bool>,
}

impl FixedValues {
    pub fn none(space: &Space) -> Self {
        Self { values: vec![0.0; space.size], is_fixed: vec![false; space.size] }
    }

    pub fn guess_side(&mut self, space: &Space, side: Side, value: f64) {
        let dofs = space.grid.side_vertices(side).map(|vertex| space.vertex_dof(vertex));
        dofs.into_iter()
            .filter(|&dof| !self.is_fixed[dof])
            .for_each(|dof| self.values[dof] = value);
    }

    /// A vertex keeps the first value that it is given.
    pub fn fix_vertex(&mut self, space: &Space, vertex: u32, value: f64) {
        let dof = space.vertex_dof(vertex);
        if !std::mem::replace(&mut self.is_fixed[dof], true) {
            self.values[dof] = value;
        }
    }

    /// Holds a side at one value. Where an end already has another, the result is what nodal
    /// elements give: that value at the end, and this one at the side's other Lobatto points.
    pub fn fix_side(&mut self, space: &Space, side: Side, value: f64) {
        for (index, _) in space.side_dofs(side).skip(2).filter_map(|dof| dof.get()) {
            self.is_fixed[index] = true;
        }
        for (end, vertex) in space.grid.side_vertices(side).into_iter().enumerate() {
            self.fix_vertex(space, vertex, value);
            let step = self.values[space.vertex_dof(vertex)] - value;
            if step != 0.0 {
                corner_bulge(space, side, end)
                    .for_each(|(index, amount)| self.values[index] += step * amount);
            }
        }
    }
}

/// The side modes that turn the linear function of one end into its nodal function.
pub(crate) fn corner_bulge(
    space: &Space,
    side: Side,
    end: usize,
) -> impl Iterator<Item = (usize, f64)> {
    let modes = space.order - 1;
    let (_, nodes) = fenris_quadrature::univariate::try_gauss_lobatto(modes + 2)
        .expect("tabulated up to 32 points");
    let jets: Vec<_> = nodes[1..=modes]
        .iter()
        .map(|[x]| basis::on_interval(space.order, 0.5 * (1.0 + x)))
        .collect();
    let mut amounts = DVector::from_fn(modes, |node, _| -jets[node][end].value);
    if modes > 0 {
        DMatrix::from_fn(modes, modes, |node, mode| jets[node][mode + 2].value)
            .lu()
            .solve_mut(&mut amounts);
    }
    let dofs = space.side_dofs(side).skip(2).enumerate();
    dofs.filter_map(move |(mode, dof)| dof.get().map(|(index, sign)| (index, sign * amounts[mode])))
}
