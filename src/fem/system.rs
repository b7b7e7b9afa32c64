//! Assembles and condenses the matrix and load of every cell.

use super::HIGHEST_ORDER;
use super::buffer::Buffer;
use super::kernels::{self, Metric, Scratch};
use super::lanes::{LANES, Lanes};
use super::side::SideTerm;
use super::space::{BATCHES_PER_TASK, Dof, Family, PointGeometry, Space};
use super::table::packed;
use crate::mesh::Point;
use crate::parallel;
use multiversion::multiversion;
use std::ops::Range;

/// The weight `coefficient · r^power` of ∇u·∇v in one region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Diffusion {
    pub coefficient: f64,
    /// The power of r in the term's weight, which is −1, 1 or 3.
    pub power: i32,
}

/// The [`Diffusion`] of each cell of a batch.
pub(super) struct BatchDiffusion {
    /// The coefficients of 1/r, r and r³, of which each lane has one.
    coefficients: [Lanes; 3],
    any_reciprocal: bool,
}

impl BatchDiffusion {
    pub fn new(space: &Space, family: &Family, batch: usize, regions: &[Diffusion]) -> Self {
        let of_cells = family
            .slots(batch)
            .map(|slot| regions[space.grid.cells[family.cells[slot] as usize].region as usize]);
        let of_power = |power| {
            Lanes(of_cells.map(|term| if term.power == power { term.coefficient } else { 0.0 }))
        };
        Self {
            coefficients: [-1, 1, 3].map(of_power),
            any_reciprocal: of_cells.iter().any(|term| term.power == -1),
        }
    }

    /// The one measure that assembly and energies share: c·rᵐ dA.
    #[inline(always)]
    pub fn measure(&self, point: &PointGeometry) -> Lanes {
        let ([reciprocal, linear, cubic], r) = (self.coefficients, point.position[0]);
        let weight = (linear + cubic * r * r) * r;
        point.area * if self.any_reciprocal { weight + reciprocal / r } else { weight }
    }
}

/// The density f of the load ∫ f v dA, from the region and the position.
pub(crate) type Source<'a> = &'a (dyn Fn(u32, Point) -> f64 + Sync);

/// The equations of a [`Space`], cell by cell.
pub(crate) struct System {
    regions: Vec<Diffusion>,
    /// For each family, each batch's packed matrix with the load as one more row. In a large mesh
    /// of low order, one without a load or a side term is left out: it is cheaper to compute again.
    kept: Vec<Vec<Option<Buffer>>>,
}

/// Computes batches' matrices, in buffers that it reuses.
#[derive(Default)]
struct Assembler {
    geometry: Vec<PointGeometry>,
    metric: Metric,
    scratch: Scratch,
}

/// Gives the equations of any cell, and is quickest if asked in their order.
pub(super) struct CellReader<'a> {
    system: &'a System,
    space: &'a Space,
    assembler: Assembler,
    /// For each family, the batch that was computed last and its matrix.
    latest: [(Option<usize>, Buffer); 2],
}

/// One cell's condensed equations, in its own skeleton functions.
pub(super) struct CellEquations<'a> {
    pub dofs: &'a [Dof],
    entries: &'a [Lanes],
    inner: usize,
    lane: usize,
}

impl CellEquations<'_> {
    /// Adds a multiple of a column to a sum for each row. The column after the last is the load.
    #[inline(always)]
    fn add_column(&self, column: usize, factor: f64, sums: &mut [f64]) {
        let (above, below) = sums.split_at_mut(column);
        let (first, lane) = (packed(self.inner + column, self.inner), self.lane % LANES);
        for (sum, entry) in above.iter_mut().zip(&self.entries[first..]) {
            *sum += factor * entry.0[lane];
        }

        let mut place = first + column;
        for (row, sum) in (self.inner + column..).zip(below) {
            *sum += factor * self.entries[place].0[lane];
            place += row + 1;
        }
    }

    /// Row `i` up to the diagonal, as a function of the column.
    #[inline(always)]
    pub fn lower_row(&self, i: usize) -> impl Fn(usize) -> f64 {
        let (row, lane) = (&self.entries[packed(self.inner + i, self.inner)..], self.lane % LANES);
        move |j| row[j].0[lane]
    }
}

fn stride(family: &Family) -> usize {
    packed(family.element.size + 1, 0)
}

impl Assembler {
    fn assemble(
        &mut self,
        space: &Space,
        (family, batch): (&Family, usize),
        (regions, source): (&[Diffusion], Option<Source>),
    ) -> Buffer {
        let mut matrix = Buffer::new(stride(family));
        let element = family.element;
        let geometry = family.geometry(&space.grid, batch, &mut self.geometry);
        let diffusion = BatchDiffusion::new(space, family, batch, regions);
        fill_metric(geometry, &diffusion, &mut self.metric);
        kernels::stiffness(element, &self.metric, &mut matrix, &mut self.scratch);

        let load = &mut matrix[packed(element.size, 0)..];
        load.fill(Lanes::ZERO);
        if let Some(source) = source {
            let regions = family
                .slots(batch)
                .map(|slot| space.grid.cells[family.cells[slot] as usize].region);
            let sample = |&PointGeometry { position: [r, z], area, .. }: &PointGeometry| {
                Lanes::from_fn(|lane| source(regions[lane], [r.0[lane], z.0[lane]])) * area
            };
            let samples: Vec<Lanes> = geometry.iter().map(sample).collect();
            kernels::contract(element.values(), &samples, load, 1);
        }
        kernels::condense(&mut matrix, element.size + 1, element.inner);
        matrix
    }
}

impl CellReader<'_> {
    #[inline]
    pub fn equations(&mut self, cell: usize) -> CellEquations<'_> {
        let Self { system, space, assembler, latest } = self;
        let (which, slot) = space.place(cell);
        let (family, batch) = (&space.families[which], slot / LANES);

        let (computed, matrix) = &mut latest[which];
        let kept = system.kept(which, batch);
        if kept.is_none() && computed.replace(batch) != Some(batch) {
            *matrix = assembler.assemble(space, (family, batch), (&system.regions, None));
        }
        CellEquations {
            dofs: family.dofs(slot),
            entries: kept.unwrap_or(matrix),
            inner: family.element.inner,
            lane: slot % LANES,
        }
    }
}

impl System {
    /// `regions` is indexed by the cells' region.
    pub fn new(space: &Space, regions: &[Diffusion], source: Option<Source>) -> Self {
        let assemble = |family: &Family| {
            let count = family.batch_count();
            if family.element.inner == 0 && source.is_none() && count > BATCHES_PER_TASK {
                return vec![None; count];
            }
            let task = |batches: Range<usize>| -> Vec<Option<Buffer>> {
                let mut assembler = Assembler::default();
                let of_batch =
                    |batch| assembler.assemble(space, (family, batch), (regions, source));
                batches.map(of_batch).map(Some).collect()
            };
            parallel::map(family.tasks(), task).into_iter().flatten().collect()
        };
        Self { regions: regions.to_vec(), kept: space.families.iter().map(assemble).collect() }
    }

    /// A side's functions are all on the skeleton, so its term can follow the condensation.
    pub fn add(&mut self, space: &Space, term: &SideTerm) {
        let (which, slot) = space.place(term.side.cell);
        let (family, batch) = (&space.families[which], slot / LANES);
        let entries = &mut **self.kept[which][batch].get_or_insert_with(|| {
            Assembler::default().assemble(space, (family, batch), (&self.regions, None))
        });

        let (element, matrix) = (family.element, term.matrix());
        let (lane, mut locals) = (slot % LANES, [0; HIGHEST_ORDER + 1]);
        for i in 0..=space.order {
            locals[i] = element.inner + element.on_side(term.side.side, i);
            entries[packed(element.size, locals[i])].0[lane] += term.load[i];
            for (&other, value) in locals[..=i].iter().zip(&matrix[packed(i, 0)..]) {
                entries[packed(locals[i], other)].0[lane] += value;
            }
        }
    }

    /// A batch's kept matrix. It is always there if the element has inner unknowns.
    #[inline]
    pub(super) fn kept(&self, family: usize, batch: usize) -> Option<&[Lanes]> {
        self.kept[family][batch].as_deref()
    }

    pub(super) fn reader<'a>(&'a self, space: &'a Space) -> CellReader<'a> {
        CellReader {
            system: self,
            space,
            assembler: Assembler::default(),
            latest: Default::default(),
        }
    }

    /// A x − `data` · b over the given cells, fixed unknowns' rows included.
    pub fn residual(
        &self,
        space: &Space,
        cells: impl Iterator<Item = usize>,
        x: &[f64],
        data: f64,
    ) -> Vec<f64> {
        let (mut residual, mut reader) = (vec![0.0; space.size], self.reader(space));
        let mut factors: Vec<(usize, f64)> = Vec::with_capacity(4 * space.order + 1);
        for cell in cells {
            let (which, slot) = space.place(cell);
            let dofs = space.families[which].dofs(slot);
            let load = if self.kept(which, slot / LANES).is_some() { -data } else { 0.0 };
            factors.clear();
            for (j, dof) in dofs.iter().enumerate() {
                let value = dof.value_in(x);
                if value != 0.0 {
                    factors.push((j, value));
                }
            }
            if load != 0.0 {
                factors.push((dofs.len(), load));
            }
            if factors.is_empty() {
                continue;
            }

            let equations = reader.equations(cell);
            let mut sums = [0.0; 4 * HIGHEST_ORDER];
            for &(j, factor) in &factors {
                equations.add_column(j, factor, &mut sums[..dofs.len()]);
            }
            for (dof, sum) in dofs.iter().zip(&sums) {
                if let Some((row, sign)) = dof.get() {
                    residual[row] += sign * sum;
                }
            }
        }
        residual
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn fill_metric(geometry: &[PointGeometry], diffusion: &BatchDiffusion, metric: &mut Metric) {
    let Metric { xi_xi, eta_eta, xi_eta, skewed } = metric;
    let [xi_xi, eta_eta, xi_eta] = [xi_xi, eta_eta, xi_eta].map(|part| {
        part.set_len(geometry.len());
        &mut **part
    });

    let (mut aligned, mut across) = (Lanes::ZERO, Lanes::ZERO);
    for (k, point) in geometry.iter().enumerate() {
        let ([xi, eta], measure) = (point.gradients, diffusion.measure(point));
        xi_xi[k] = (xi[0] * xi[0] + xi[1] * xi[1]) * measure;
        eta_eta[k] = (eta[0] * eta[0] + eta[1] * eta[1]) * measure;
        xi_eta[k] = (xi[0] * eta[0] + xi[1] * eta[1]) * measure;
        aligned += xi_xi[k] * eta_eta[k];
        across += xi_eta[k] * xi_eta[k];
    }
    *skewed = (0..LANES).any(|lane| across.0[lane] > 1e-29 * aligned.0[lane]);
}
