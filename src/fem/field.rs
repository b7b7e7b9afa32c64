//! A function of a [`Space`]: its values at points, and its energy as a sum of squares.

use super::basis::{self, Jet};
use super::buffer::Buffer;
use super::kernels::{self, Scratch};
use super::lanes::{LANES, Lanes};
use super::space::{BATCHES_PER_TASK, PointGeometry, Space};
use super::system::{BatchDiffusion, Diffusion, System};
use super::table::packed;
use crate::mesh::{Point, Shape};
use crate::parallel;
use multiversion::multiversion;
use std::ops::Range;

/// The most fields whose energy products are found together.
const MOST_FIELDS: usize = 8;

pub(crate) struct Field {
    pub skeleton: Vec<f64>,
    /// For each family, each batch's coefficients.
    pub(super) batches: Vec<Buffer>,
}

/// The basis at a list of reference points, for evaluating many cells of one shape.
pub(crate) struct Sampler(Vec<Vec<Jet>>);

impl Sampler {
    pub fn new(space: &Space, shape: Shape, points: &[Point]) -> Self {
        Self(points.iter().map(|&point| basis::on_cell(shape, space.order, point)).collect())
    }
}

impl System {
    /// Completes skeleton coefficients with the inner ones that minimise the energy. `data` scales
    /// the load: 1 for a solution, 0 for a correction.
    pub fn field(&self, space: &Space, skeleton: Vec<f64>, data: f64) -> Field {
        let families = space.families.iter().enumerate().map(|(which, family)| {
            let (size, inner) = (family.element.size, family.element.inner);
            let complete = |(batch, coefficients): (usize, &mut [Lanes])| {
                for (lane, slot) in family.slots(batch).into_iter().enumerate() {
                    for (coefficient, dof) in
                        coefficients[inner..].iter_mut().zip(family.dofs(slot))
                    {
                        coefficient.0[lane] = dof.value_in(&skeleton);
                    }
                }

                let Some(matrix) = self.kept(which, batch).filter(|_| inner > 0) else { return };
                for (coefficient, &load) in
                    coefficients[..inner].iter_mut().zip(&matrix[packed(size, 0)..])
                {
                    *coefficient = load * data;
                }
                kernels::back_substitute(matrix, inner, coefficients);
            };

            let mut all = Buffer::new(size * family.batch_count());
            let tasks = family.tasks().zip(all.chunks_mut(size * BATCHES_PER_TASK));
            parallel::for_each(tasks, |(batches, part)| {
                batches.zip(part.chunks_mut(size)).for_each(complete);
            });
            all
        });
        Field { batches: families.collect(), skeleton }
    }
}

impl Field {
    /// One batch's coefficients. `size` is the size of the family's element.
    pub(super) fn batch(&self, family: usize, batch: usize, size: usize) -> &[Lanes] {
        &self.batches[family][batch * size..][..size]
    }

    pub(super) fn batch_mut(&mut self, family: usize, batch: usize, size: usize) -> &mut [Lanes] {
        &mut self.batches[family][batch * size..][..size]
    }

    /// The value and the slopes along ξ and η, at each of a sampler's points in one cell.
    pub fn sample(
        &self,
        space: &Space,
        cell: usize,
        sampler: &Sampler,
    ) -> impl Iterator<Item = (f64, Point)> {
        let (family, slot) = space.place(cell);
        let coefficients = &self.batches[family][slot / LANES * space.element(cell).size..];
        sampler.0.iter().map(move |jets| {
            let terms = jets
                .iter()
                .zip(coefficients)
                .map(|(&jet, coefficient)| jet * coefficient.0[slot % LANES]);
            let sum = terms.fold(Jet { value: 0.0, slopes: [0.0; 2] }, |sum, term| sum + term);
            (sum.value, sum.slopes)
        })
    }

    /// The value and the gradient at one reference point.
    pub fn at(&self, space: &Space, cell: usize, point: Point) -> (f64, Point) {
        let sampler = Sampler::new(space, space.grid.cells[cell].shape, &[point]);
        let (value, slopes) =
            self.sample(space, cell, &sampler).next().expect("one point gives one sample");
        (value, space.grid.map(cell, point).gradient(slopes))
    }
}

impl Space {
    /// The matrix of ∫ c rᵐ gᵢ·gⱼ dA over the fields, by rows, summed at the quadrature points.
    ///
    /// g is ∇u, but where m = 3 it is ∇(r² u)/r²: the energy that the stiffness matrix holds only
    /// after integration by parts.
    pub fn energy_products(&self, regions: &[Diffusion], fields: &[&Field]) -> Vec<f64> {
        let (count, any_cubic) = (fields.len(), regions.iter().any(|region| region.power == 3));
        let mut products = vec![0.0; count * count];
        for (which, family) in self.families.iter().enumerate() {
            let (element, points) = (family.element, family.element.points.len());
            let task = |batches: Range<usize>| {
                let (mut sums, mut geometry) = (vec![0.0; count * count], Vec::new());
                let mut coefficients = Buffer::new(element.size * count);
                let mut samples = Buffer::new(3 * points * count);
                let mut scratch = Scratch::default();
                for batch in batches {
                    for (field, slot) in
                        fields.iter().zip(coefficients.chunks_exact_mut(element.size))
                    {
                        slot.copy_from_slice(field.batch(which, batch, element.size));
                    }
                    kernels::evaluate(
                        element,
                        &coefficients,
                        any_cubic,
                        &mut samples,
                        &mut scratch,
                    );

                    let region = |slot: usize| {
                        regions[self.grid.cells[family.cells[slot] as usize].region as usize]
                    };
                    let shift_of = |slot| if region(slot).power == 3 { 2.0 } else { 0.0 };
                    let shift = any_cubic.then(|| Lanes(family.slots(batch).map(shift_of)));
                    let diffusion = BatchDiffusion::new(self, family, batch, regions);
                    let live = family.live_lanes(batch);
                    let points = family.geometry(&self.grid, batch, &mut geometry);
                    add_products(points, &diffusion, shift, &samples, live, &mut sums);
                }
                sums
            };
            for sums in parallel::map(family.tasks(), task) {
                products.iter_mut().zip(sums).for_each(|(total, sum)| *total += sum);
            }
        }
        (0..count * count).map(|k| products[k.max(k % count * count + k / count)]).collect()
    }
}

/// Adds the lower triangle of the products for the first `live` lanes of one batch.
#[multiversion(targets("x86_64+avx2+fma"))]
fn add_products(
    geometry: &[PointGeometry],
    diffusion: &BatchDiffusion,
    shift: Option<Lanes>,
    samples: &[Lanes],
    live: usize,
    sums: &mut [f64],
) {
    // For the usual counts, the sums stay in registers.
    let count = samples.len() / (3 * geometry.len());
    let products = match count {
        1 => products_of(1, geometry, diffusion, shift, samples),
        3 => products_of(3, geometry, diffusion, shift, samples),
        4 => products_of(4, geometry, diffusion, shift, samples),
        _ => products_of(count, geometry, diffusion, shift, samples),
    };
    for i in 0..count {
        for j in 0..=i {
            sums[i * count + j] += products[packed(i, j)].0[..live].iter().sum::<f64>();
        }
    }
}

#[inline(always)]
fn products_of(
    count: usize,
    geometry: &[PointGeometry],
    diffusion: &BatchDiffusion,
    shift: Option<Lanes>,
    samples: &[Lanes],
) -> [Lanes; MOST_FIELDS * (MOST_FIELDS + 1) / 2] {
    let mut products = [Lanes::ZERO; _];
    let mut gradients = [[Lanes::ZERO; 2]; MOST_FIELDS];
    for (k, point) in geometry.iter().enumerate() {
        let ([xi, eta], measure) = (point.gradients, diffusion.measure(point));
        let part = |part: usize| &samples[(part * geometry.len() + k) * count..][..count];
        let (values, along_xi, along_eta) = (part(0), part(1), part(2));
        let spread = shift.map(|shift| shift / point.position[0]);

        for i in 0..count {
            let [mut along_r, mut along_z] = [xi[0] * along_xi[i], xi[1] * along_xi[i]];
            along_r.add_product(eta[0], along_eta[i]);
            along_z.add_product(eta[1], along_eta[i]);
            if let Some(spread) = spread {
                along_r.add_product(spread, values[i]);
            }
            gradients[i] = [along_r, along_z];

            let (weighted_r, weighted_z) = (along_r * measure, along_z * measure);
            for j in 0..i + 1 {
                products[packed(i, j)].add_product(weighted_r, gradients[j][0]);
                products[packed(i, j)].add_product(weighted_z, gradients[j][1]);
            }
        }
    }
    products
}
