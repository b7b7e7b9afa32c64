//! Refines an imported mesh where the error is: solve, measure each cell's error, refine the worst.

use super::corners::{Corner, find_corners};
use super::model::Model;
use crate::error::Result;
use crate::fem::HIGHEST_ORDER;
use crate::mesh::{Grid, Point, Triangulation};

/// The order starts no higher than gives this many unknowns, nor lower than 2.
const UNKNOWNS_AT_START: usize = 120_000;
/// A round leaves alone the cells with this share of the tolerance. If that makes too many at fault,
/// it leaves those with this share of the error.
const LEFT_OF_TOLERANCE: f64 = 0.4;
const LEFT_OF_ERROR: f64 = 0.1;
/// If more than this share of the cells is at fault, a higher order is the cheaper cure.
const WIDESPREAD: f64 = 0.15;
const MOST_HALVINGS_AT_START: f64 = 24.0;
const MOST_HALVINGS_A_ROUND: f64 = 12.0;
/// Refinement gives up after this many rounds that gain less than a tenth.
const MOST_SETBACKS: usize = 5;
/// It also gives up before the cells' matrices of all rounds would hold this many numbers, plus
/// some times those of the first. That takes seconds. While each round halves the error it goes further.
const MOST_WORK: usize = 10_000_000;
const MOST_FIRST_ROUNDS: usize = 3;
const PATIENCE: usize = 4;
/// Refinement stops before the cells' matrices would hold more numbers than this (2 GB).
const MOST_ENTRIES: usize = 250_000_000;

/// One mesh to solve on. Its cells are triangles.
pub(crate) struct Round<'a> {
    pub grid: Grid,
    pub order: usize,
    pub corners: &'a [Corner],
}

/// A round's relative errors.
#[derive(Clone, Default)]
pub(crate) struct Errors {
    /// What the tolerance covers.
    pub reported: f64,
    /// The reported error, with whatever else is worth refining for but not worth failing for.
    pub to_reduce: f64,
    /// Each cell's share of what is still too large.
    pub cells: Vec<f64>,
}

pub(crate) struct BestRefinement<T> {
    pub best: T,
    /// The centre of its worst cell.
    pub worst_place: Point,
}

struct Refinement {
    mesh: Triangulation,
    corners: Vec<Corner>,
    tolerance: f64,
    order: usize,
    highest_order: usize,
    spare_orders: usize,
}

/// The best round, whether or not it meets the tolerance. `spare_orders` go into estimating the error.
pub(crate) fn adapt<T>(
    grid: Grid,
    model: &Model,
    tolerance: f64,
    spare_orders: usize,
    mut solve: impl FnMut(Round) -> Result<(T, Errors)>,
) -> Result<BestRefinement<T>> {
    let mut refinement = Refinement::new(grid, model, tolerance, spare_orders);
    let (budget, mut work) = (MOST_WORK + MOST_FIRST_ROUNDS * refinement.entries(), 0);
    let mut best: Option<(BestRefinement<T>, [f64; 2])> = None;
    let (mut mark, mut setbacks) = (f64::INFINITY, 0);

    loop {
        let Refinement { mesh, corners, order, .. } = &refinement;
        let (solution, errors) = match solve(Round { grid: mesh.grid(), order: *order, corners }) {
            Ok(solved) => solved,
            Err(error) => return best.map(|best| best.0).ok_or(error),
        };
        work += refinement.entries();

        let worst = worst_cells(&errors.cells, tolerance);
        let rank = [errors.reported.max(tolerance), errors.to_reduce];
        if best.as_ref().is_none_or(|best| rank < best.1) {
            let worst_place = mesh.centre(worst.first().copied().unwrap_or_default());
            best = Some((BestRefinement { best: solution, worst_place }, rank));
        }

        let allowed = if errors.to_reduce < 0.5 * mark { PATIENCE * budget } else { budget };
        setbacks += 1;
        if errors.to_reduce < 0.9 * mark {
            (mark, setbacks) = (errors.to_reduce, 0);
        }
        let goes_on = errors.to_reduce > tolerance
            && setbacks < MOST_SETBACKS
            && refinement.refine(&worst, &errors.cells);
        if !goes_on || work + refinement.entries() > allowed || refinement.entries() > MOST_ENTRIES
        {
            return Ok(best.expect("a round was solved").0);
        }
    }
}

/// The cells to refine, the worst first.
fn worst_cells(errors: &[f64], tolerance: f64) -> Vec<usize> {
    let total: f64 = errors.iter().sum();
    let allowed = LEFT_OF_TOLERANCE * tolerance.min(total);
    // Cells below this cannot matter even together, so they need no sorting.
    let negligible = allowed / errors.len() as f64;
    let mut cells: Vec<usize> =
        (0..errors.len()).filter(|&cell| errors[cell] > negligible).collect();
    cells.sort_by(|&a, &b| errors[b].total_cmp(&errors[a]));

    let (mut left, mut count) = (total, 0);
    while count < cells.len()
        && left > allowed
        && (left > LEFT_OF_ERROR * total || count < errors.len() / 20)
    {
        left -= errors[cells[count]];
        count += 1;
    }
    cells.truncate(count);
    cells
}

impl Refinement {
    /// Starts from the grading that the corners predict.
    fn new(grid: Grid, model: &Model, tolerance: f64, spare_orders: usize) -> Self {
        let mesh = Triangulation::new(&grid);
        let wanted =
            (1.6 - 0.6 * tolerance.log10()).round().clamp(3.0, 7.0) as usize + spare_orders;
        let affordable = (2 * UNKNOWNS_AT_START / mesh.len()).isqrt().max(2);
        let corners = find_corners(&mesh, model);
        let (order, highest_order) = (wanted.min(affordable), HIGHEST_ORDER.min(wanted + 2));

        let mut refinement = Self { mesh, corners, tolerance, order, highest_order, spare_orders };
        // A staircase of corners is left to the later rounds, which know where it matters.
        let most_halvings = MOST_HALVINGS_AT_START.min(2000.0 / refinement.corners.len() as f64);
        for index in 0..refinement.corners.len() {
            let Corner { vertex, exponent, length } = refinement.corners[index];
            // The last cell's share of the error is about (size/order²)^(2·exponent).
            let halvings = -tolerance.log2() / (2.0 * exponent) - 2.0 * (order as f64).log2();
            refinement.grade(vertex, length * 0.5_f64.powf(halvings.clamp(0.0, most_halvings)));
        }
        refinement
    }

    fn entries(&self) -> usize {
        self.mesh.len() * ((self.order + 1) * (self.order + 2) / 2 + 2).pow(2) / 2
    }

    /// A low order needs cells that are small beside their distance from the corner.
    fn grade(&mut self, vertex: u32, smallest: f64) {
        let ratio = [0.4, 0.8, 1.5][(self.order - 2).min(2)];
        self.mesh.grade(vertex, smallest, ratio);
    }

    /// Refines the worst cells. It returns false if the very worst is as small as rounding allows.
    fn refine(&mut self, worst: &[usize], errors: &[f64]) -> bool {
        let Some(&first) = worst.first() else { return false };
        if !self.mesh.can_refine(first) && errors[first] > self.tolerance {
            return false;
        }
        let raises_order = worst.len() as f64 > WIDESPREAD * self.mesh.len() as f64
            && self.order < self.highest_order;
        let share = LEFT_OF_TOLERANCE * self.tolerance / worst.len() as f64;

        // Refining renumbers the cells, so all are measured first.
        let (mut gradings, mut shrinkings) = (Vec::new(), Vec::new());
        for &cell in worst {
            let (length, excess) = (self.mesh.length(cell), (errors[cell] / share).log2());
            if let Some(corner) = sharpest_corner(&self.corners, &self.mesh.vertices(cell)) {
                let halvings = (excess / (2.0 * corner.exponent)).clamp(1.0, MOST_HALVINGS_A_ROUND);
                let halvings = if corner.exponent < 0.9 { halvings } else { halvings.min(2.0) };
                gradings.push((corner.vertex, length * 0.5_f64.powf(halvings)));
            } else if !raises_order {
                // The error falls as the size to twice the order that is judged.
                let judged = self.order.saturating_sub(2 * self.spare_orders).max(1);
                let factor = 0.5_f64
                    .powf(excess / (2 * judged) as f64)
                    .clamp(if judged > 2 { 0.55 } else { 0.25 }, 0.8);
                shrinkings.push((cell, self.mesh.centre(cell), length, factor * length));
            }
        }

        let before = self.mesh.len();
        for (cell, centre, length, wanted) in shrinkings {
            self.mesh.shrink(cell, centre, length, wanted);
        }
        for (vertex, smallest) in gradings {
            self.grade(vertex, smallest);
        }
        self.order += usize::from(raises_order);
        raises_order || self.mesh.len() > before
    }
}

/// The sharpest corner at any of these vertices.
pub(super) fn sharpest_corner<'a>(corners: &'a [Corner], vertices: &[u32]) -> Option<&'a Corner> {
    let find = |vertex: &u32| corners.binary_search_by_key(vertex, |corner| corner.vertex).ok();
    let found = vertices.iter().filter_map(find).map(|index| &corners[index]);
    found.min_by(|a, b| a.exponent.total_cmp(&b.exponent))
}
