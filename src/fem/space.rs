//! The unknowns of a grid at one order, and the cells' geometry at the quadrature points.

use super::element::{Element, Tables};
use super::lanes::{LANES, Lanes};
use crate::mesh::{Edges, Grid, MappedPoint, Shape, Side};
use crate::stretches::stretches;
use multiversion::multiversion;
use std::ops::Range;

/// Batches to a parallel task. A problem with no more than this stays on the calling thread.
pub(super) const BATCHES_PER_TASK: usize = 64;
/// Up to this many quadrature points in all, their geometry is kept instead of recomputed.
const MOST_POINTS_KEPT: usize = 200_000;

/// A cell's reference to a skeleton unknown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Dof(u32);

impl Dof {
    const NEGATED: u32 = 1 << 31;
    /// A mode of a collapsed side, which is held at zero.
    pub const ABSENT: Self = Self(u32::MAX);

    /// The unknown's number, and the sign of the cell's function in the global one.
    #[inline(always)]
    pub fn get(self) -> Option<(usize, f64)> {
        let sign = if self.0 & Self::NEGATED == 0 { 1.0 } else { -1.0 };
        (self.0 != Self::ABSENT.0).then_some(((self.0 & !Self::NEGATED) as usize, sign))
    }

    #[inline(always)]
    pub fn value_in(self, skeleton: &[f64]) -> f64 {
        self.get().map_or(0.0, |(index, sign)| sign * skeleton[index])
    }
}

/// The map of a batch of cells at one quadrature point.
#[derive(Clone, Copy, Default)]
pub(super) struct PointGeometry {
    pub position: [Lanes; 2],
    /// The gradients ∇ξ and ∇η.
    pub gradients: [[Lanes; 2]; 2],
    /// The quadrature weight times the Jacobian.
    pub area: Lanes,
}

/// The cells of one shape. Each run of [`LANES`] of them is a batch.
pub(super) struct Family {
    pub element: &'static Element,
    pub cells: Vec<u32>,
    dofs: Vec<Dof>,
    geometry: Vec<PointGeometry>,
}

impl Family {
    pub fn batch_count(&self) -> usize {
        self.cells.len().div_ceil(LANES)
    }

    /// The batches of each parallel task.
    pub fn tasks(&self) -> impl Iterator<Item = Range<usize>> {
        stretches(self.batch_count(), BATCHES_PER_TASK)
    }

    /// The places in `cells` of a batch's cells. The last cell fills any spare lanes.
    #[inline]
    pub fn slots(&self, batch: usize) -> [usize; LANES] {
        std::array::from_fn(|lane| (batch * LANES + lane).min(self.cells.len() - 1))
    }

    /// How many of a batch's lanes have a cell of their own.
    pub fn live_lanes(&self, batch: usize) -> usize {
        LANES.min(self.cells.len() - batch * LANES)
    }

    #[inline]
    pub fn dofs(&self, slot: usize) -> &[Dof] {
        &self.dofs[slot * self.element.skeleton_size()..][..self.element.skeleton_size()]
    }

    /// `buffer` takes it if it is not kept.
    pub fn geometry<'a>(
        &'a self,
        grid: &Grid,
        batch: usize,
        buffer: &'a mut Vec<PointGeometry>,
    ) -> &'a [PointGeometry] {
        let points = self.element.points.len();
        if let Some(kept) = self.geometry.get(batch * points..(batch + 1) * points) {
            return kept;
        }
        buffer.clear();
        self.map_batch(grid, batch, buffer);
        buffer
    }

    fn map_batch(&self, grid: &Grid, batch: usize, out: &mut Vec<PointGeometry>) {
        let Element { points, weights, tables, .. } = self.element;
        let cells = self.slots(batch).map(|slot| self.cells[slot] as usize);
        if cells.iter().all(|&cell| grid.is_affine(cell)) {
            return push_affine(self.element, &cells.map(|cell| grid.map(cell, [0.0; 2])), out);
        }

        let live = self.live_lanes(batch);
        let mut maps: Vec<MappedPoint> = Vec::with_capacity(live * points.len());
        for &cell in &cells[..live] {
            match tables {
                Tables::Tensor(tables) => {
                    grid.map_product(cell, &tables.xi.abscissae, &tables.eta.abscissae, &mut maps)
                }
                Tables::Triangle(_) => {
                    maps.extend(points.iter().map(|&point| grid.map(cell, point)))
                }
            }
        }
        let of_lane = |lane: usize| &maps[lane.min(live - 1) * points.len()..][..points.len()];
        push_mapped(weights, std::array::from_fn(of_lane), out);
    }
}

impl PointGeometry {
    /// The geometry at a point whose quadrature weight is 1.
    #[inline(always)]
    fn new(maps: [&MappedPoint; LANES]) -> Self {
        let position = |axis: usize| Lanes::from_fn(|lane| maps[lane].position[axis]);
        let [[r_xi, z_xi], [r_eta, z_eta]] = tangents(maps);
        let determinant = r_xi * z_eta - z_xi * r_eta;
        let inverse = Lanes::splat(1.0) / determinant;
        Self {
            position: [position(0), position(1)],
            gradients: [
                [z_eta * inverse, r_eta * inverse * -1.0],
                [z_xi * inverse * -1.0, r_xi * inverse],
            ],
            area: determinant,
        }
    }
}

#[inline(always)]
fn tangents(maps: [&MappedPoint; LANES]) -> [[Lanes; 2]; 2] {
    let tangent = |k: usize, axis: usize| Lanes::from_fn(|lane| maps[lane].tangents[k][axis]);
    [[tangent(0, 0), tangent(0, 1)], [tangent(1, 0), tangent(1, 1)]]
}

/// Adds the points' geometry, from each lane's map at every point.
#[multiversion(targets("x86_64+avx2+fma"))]
fn push_mapped(
    weights: &[f64],
    [a, b, c, d]: [&[MappedPoint]; LANES],
    out: &mut Vec<PointGeometry>,
) {
    for (k, &weight) in weights.iter().enumerate() {
        let point = PointGeometry::new([&a[k], &b[k], &c[k], &d[k]]);
        out.push(PointGeometry { area: point.area * weight, ..point });
    }
}

/// Adds the points' geometry for straight triangles, from each lane's map at its origin.
#[multiversion(targets("x86_64+avx2+fma"))]
fn push_affine(element: &Element, origins: &[MappedPoint; LANES], out: &mut Vec<PointGeometry>) {
    let [a, b, c, d] = origins;
    let origin = PointGeometry::new([a, b, c, d]);
    let [along_xi, along_eta] = tangents([a, b, c, d]);
    for (&[xi, eta], &weight) in element.points.iter().zip(&element.weights) {
        let at =
            |axis: usize| origin.position[axis] + (along_xi[axis] * xi + along_eta[axis] * eta);
        out.push(PointGeometry { position: [at(0), at(1)], area: origin.area * weight, ..origin });
    }
}

pub(crate) struct Space {
    pub grid: Grid,
    pub order: usize,
    /// The number of skeleton unknowns, fixed ones included.
    pub size: usize,
    pub(super) families: Vec<Family>,
    /// Each cell's family, and its slot in that. With one family it is empty, as a cell is its own slot.
    places: Vec<(u8, u32)>,
    pub(super) vertex_dofs: Vec<u32>,
}

impl Space {
    pub fn new(grid: Grid, order: usize) -> Self {
        let atlas = grid.atlas.clone();
        Self::with_surplus_points(grid, order, |shape| atlas.surplus_points(shape, order))
    }

    /// A space of lower order on the same cells and points. This one must come from [`Self::new`].
    pub fn at_lower_order(&self, order: usize) -> Self {
        let surplus =
            |shape| self.grid.atlas.surplus_points(shape, self.order) + self.order - order;
        Self::with_surplus_points(self.grid.clone(), order, surplus)
    }

    pub fn with_surplus_points(grid: Grid, order: usize, surplus: impl Fn(Shape) -> usize) -> Self {
        Self::of_elements(grid, order, false, &|shape| Element::get(shape, order, surplus(shape)))
    }

    /// A space on one row of quadrilaterals, with its own order and Gauss points along the row and
    /// across it. It serves for energies: it takes no source, no term on a side across the row, and
    /// cannot be sampled.
    pub fn on_row(grid: Grid, orders: [usize; 2], gauss_points: [usize; 2]) -> Self {
        Self::of_elements(grid, orders[0], true, &|_| Element::lean(orders, gauss_points))
    }

    /// Unknowns are numbered as the cells meet them, so the cells' order sets the matrix's profile.
    fn of_elements(
        grid: Grid,
        order: usize,
        is_row: bool,
        element_of: &dyn Fn(Shape) -> &'static Element,
    ) -> Self {
        let shapes = Shape::ALL
            .into_iter()
            .filter(|&shape| grid.cells.iter().any(|cell| cell.shape == shape));
        let family = |shape| {
            let element = element_of(shape);
            let cells = Vec::with_capacity(grid.cells.len());
            let dofs = Vec::with_capacity(grid.cells.len() * element.skeleton_size());
            Family { element, cells, dofs, geometry: Vec::new() }
        };
        let mut families: Vec<Family> = shapes.map(family).collect();
        let edges = Edges::new(&grid.cells, grid.vertex_count);
        let mut vertex_dofs = vec![u32::MAX; grid.vertex_count];
        let mut edge_dofs = vec![u32::MAX; edges.count];
        let mut size = 0;
        let mut claim = |first: &mut u32, count: usize| {
            if *first == u32::MAX {
                *first = size as u32;
                size += count;
            }
            *first
        };

        // Along a row, each cell's far side then waits for the next cell, which narrows the profile.
        if is_row {
            for (index, cell) in grid.cells.iter().enumerate() {
                for vertex in cell.side_vertices(3) {
                    claim(&mut vertex_dofs[vertex as usize], 1);
                }
                for side in [3, 0, 2] {
                    if let Some(edge) = edges.on(index, side) {
                        claim(&mut edge_dofs[edge], families[0].element.side_order(side) - 1);
                    }
                }
            }
        }

        let (mut places, is_mixed) = (Vec::new(), families.len() > 1);
        for (index, cell) in grid.cells.iter().enumerate() {
            let which = usize::from(families[0].element.shape != cell.shape);
            let family = &mut families[which];
            if is_mixed {
                places.push((which as u8, family.cells.len() as u32));
            }
            family.cells.push(index as u32);
            family.dofs.extend(
                cell.corners()
                    .iter()
                    .map(|&vertex| Dof(claim(&mut vertex_dofs[vertex as usize], 1))),
            );
            for side in 0..cell.shape.corner_count() {
                let modes = family.element.side_order(side) - 1;
                let first = edges.on(index, side).map(|edge| claim(&mut edge_dofs[edge], modes));
                let [from, to] = cell.side_vertices(side);
                family.dofs.extend((0..modes as u32).map(|mode| {
                    let negated = if from > to && mode % 2 == 1 { Dof::NEGATED } else { 0 };
                    first.map_or(Dof::ABSENT, |first| Dof((first + mode) | negated))
                }));
            }
        }
        for family in families
            .iter_mut()
            .filter(|f| f.cells.len() * f.element.points.len() <= MOST_POINTS_KEPT)
        {
            let mut kept = Vec::with_capacity(family.batch_count() * family.element.points.len());
            (0..family.batch_count()).for_each(|batch| family.map_batch(&grid, batch, &mut kept));
            family.geometry = kept;
        }
        Self { grid, order, size, families, places, vertex_dofs }
    }

    /// All unknowns, those inside the cells included.
    pub fn unknowns(&self) -> usize {
        let inner = self.families.iter().map(|family| family.cells.len() * family.element.inner);
        self.size + inner.sum::<usize>()
    }

    pub fn vertex_dof(&self, vertex: u32) -> usize {
        self.vertex_dofs[vertex as usize] as usize
    }

    /// The skeleton coefficients of the function 1: one at each vertex.
    pub fn constant(&self) -> Vec<f64> {
        let mut ones = vec![0.0; self.size];
        self.vertex_dofs.iter().for_each(|&dof| ones[dof as usize] = 1.0);
        ones
    }

    /// A cell's family and its slot there.
    #[inline]
    pub(super) fn place(&self, cell: usize) -> (usize, usize) {
        self.places.get(cell).map_or((0, cell), |&(family, slot)| (family as usize, slot as usize))
    }

    #[inline]
    pub(super) fn cell_dofs(&self, cell: usize) -> &[Dof] {
        let (family, slot) = self.place(cell);
        self.families[family].dofs(slot)
    }

    pub(super) fn element(&self, cell: usize) -> &'static Element {
        self.families[self.place(cell).0].element
    }

    /// The unknowns of a side's interval functions.
    pub(super) fn side_dofs(&self, side: Side) -> impl Iterator<Item = Dof> {
        let (family, slot) = self.place(side.cell);
        let family = &self.families[family];
        let (element, dofs) = (family.element, family.dofs(slot));
        (0..element.side_order(side.side) + 1).map(move |k| dofs[element.on_side(side.side, k)])
    }
}
