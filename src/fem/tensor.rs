//! A quadrilateral's functions as products of interval functions, for equations other than diffusion.
//!
//! The product of function i along ξ and function j along η has the place i · (order + 1) + j.

use super::basis;
use super::buffer::Buffer;
use super::element::Tables;
use super::field::Field;
use super::lanes::{LANES, Lanes};
use super::space::Space;

#[derive(Clone, Copy)]
pub(crate) enum TensorDof {
    Inner,
    /// A mode of a collapsed side.
    Absent,
    /// An unknown of the skeleton: its number, and the product's sign in the global function.
    Skeleton(usize, f64),
}

/// The value and the slope of the two end functions, and then of the modes.
pub(crate) fn interval_functions(order: usize, t: f64) -> Vec<[f64; 2]> {
    basis::on_interval(order, t).iter().map(|jet| [jet.value, jet.slopes[0]]).collect()
}

impl Space {
    /// For each of the element's functions, its sign and its place as a product.
    fn products(&self, cell: usize) -> impl Iterator<Item = (f64, usize)> {
        let Tables::Tensor(tables) = &self.element(cell).tables else {
            unreachable!("the built-in meshes have only quadrilaterals")
        };
        tables.factors.iter().map(|&(sign, [i, j])| (sign, i * (self.order + 1) + j))
    }

    pub fn tensor_dofs(&self, cell: usize) -> Vec<TensorDof> {
        let ((family, slot), element) = (self.place(cell), self.element(cell));
        let mut dofs = vec![TensorDof::Inner; element.size];
        for ((sign, place), dof) in
            self.products(cell).skip(element.inner).zip(self.families[family].dofs(slot))
        {
            dofs[place] = match dof.get() {
                Some((number, own_sign)) => TensorDof::Skeleton(number, sign * own_sign),
                None => TensorDof::Absent,
            };
        }
        dofs
    }
}

impl Field {
    pub fn tensor(&self, space: &Space, cell: usize) -> Vec<f64> {
        let ((family, slot), size) = (space.place(cell), space.element(cell).size);
        let mut tensor = vec![0.0; size];
        for ((sign, place), lanes) in
            space.products(cell).zip(self.batch(family, slot / LANES, size))
        {
            tensor[place] = sign * lanes.0[slot % LANES];
        }
        tensor
    }

    /// `coefficient` takes a cell and a place. The cells must agree on their common sides.
    pub fn from_tensors(space: &Space, coefficient: impl Fn(usize, usize) -> f64) -> Self {
        let family = &space.families[0];
        let mut batches = Buffer::new(family.element.size * family.batch_count());
        for (batch, in_batch) in batches.chunks_exact_mut(family.element.size).enumerate() {
            let cells = family.slots(batch).map(|slot| family.cells[slot] as usize);
            for (lanes, (sign, place)) in in_batch.iter_mut().zip(space.products(cells[0])) {
                *lanes = Lanes(cells.map(|cell| sign * coefficient(cell, place)));
            }
        }

        let mut skeleton = vec![0.0; space.size];
        for cell in 0..space.grid.cells.len() {
            for (place, dof) in space.tensor_dofs(cell).into_iter().enumerate() {
                if let TensorDof::Skeleton(number, sign) = dof {
                    skeleton[number] = sign * coefficient(cell, place);
                }
            }
        }
        Self { skeleton, batches: vec![batches] }
    }
}
