//! Integrals over each cell, of any function of the position and of some fields' gradients.

use super::field::Field;
use super::kernels::{self, Scratch};
use super::lanes::{LANES, Lanes};
use super::space::Space;
use crate::mesh::Point;
use crate::parallel;

impl Space {
    /// ∫ f dA over each cell, where f takes the cell's region, (r, z) and the gradients.
    ///
    /// The fields may be of other orders, but need this space's cells and quadrature points.
    pub fn integrate<const N: usize>(
        &self,
        fields: [(&Space, &Field); N],
        f: impl Fn(u32, Point, [Point; N]) -> f64 + Sync,
    ) -> Vec<f64> {
        let mut integrals = vec![0.0; self.grid.cells.len()];
        for (which, family) in self.families.iter().enumerate() {
            let points = family.element.points.len();
            let buffers = || ([(); N].map(|()| vec![Lanes::ZERO; 3 * points]), Scratch::default());

            let of_batch = |(samples, scratch): &mut ([Vec<Lanes>; N], Scratch), batch: usize| {
                for ((space, field), samples) in fields.iter().zip(&mut *samples) {
                    let element = space.families[which].element;
                    let coefficients = field.batch(which, batch, element.size);
                    kernels::evaluate(element, coefficients, false, samples, scratch);
                }
                let regions = family
                    .slots(batch)
                    .map(|slot| self.grid.cells[family.cells[slot] as usize].region);

                let mut sums = Lanes::ZERO;
                for (k, point) in
                    family.geometry(&self.grid, batch, &mut Vec::new()).iter().enumerate()
                {
                    let [xi, eta] = point.gradients;
                    let gradients = samples.each_ref().map(|samples| {
                        [0, 1].map(|axis| {
                            xi[axis] * samples[points + k] + eta[axis] * samples[2 * points + k]
                        })
                    });
                    let in_lane = |pair: [Lanes; 2], lane: usize| pair.map(|lanes| lanes.0[lane]);
                    let value = |lane| {
                        f(
                            regions[lane],
                            in_lane(point.position, lane),
                            gradients.map(|pair| in_lane(pair, lane)),
                        )
                    };
                    sums += Lanes::from_fn(value) * point.area;
                }
                sums
            };

            let of_tasks = parallel::map(family.tasks(), |batches| -> Vec<Lanes> {
                let mut buffers = buffers();
                batches.map(|batch| of_batch(&mut buffers, batch)).collect()
            });
            let sums = of_tasks.concat();
            for (slot, &cell) in family.cells.iter().enumerate() {
                integrals[cell as usize] = sums[slot / LANES].0[slot % LANES];
            }
        }
        integrals
    }
}
