//! Multigrid: one step down in order to linear elements, then smoothed aggregation.

use super::aggregation::prolongation;
use super::cg::conjugate_gradient;
use super::cholesky::Cholesky;
use super::csr::Csr;
use super::incomplete::IncompleteCholesky;
use super::inverse::ApproximateInverse;
use super::matrix::SymmetricMatrix;
use super::vector::{BLOCK, add_scaled, update, zeros};
use crate::error::Result;
use crate::parallel;
use std::borrow::BorrowMut;

/// A level with no more unknowns than this is factorised.
const COARSEST: usize = 1000;
/// The linear elements are solved to this for a first guess. Their own error is seldom smaller.
const GUESS_REDUCTION: f64 = 2e-3;

/// What multigrid needs to know beyond the matrix.
#[derive(Clone, Copy)]
pub(crate) struct Structure<'a> {
    /// The unknowns of the linear elements, in ascending order.
    pub linear: &'a [u32],
    /// Whether many cells are far longer than wide.
    pub slender: bool,
    /// Whether the slender cells are triangles of order 4 or more.
    pub slivers: bool,
}

/// One cycle as a preconditioner. It may have the cycle, or borrow that of a [`Level`].
struct Multigrid<'a, C> {
    matrix: &'a SymmetricMatrix,
    cycle: C,
}

/// What one level needs to smooth, correct from the level below, and smooth again.
struct Cycle {
    transfer: Transfer,
    residual: Vec<f64>,
    coarse_b: Vec<f64>,
    coarse_x: Vec<f64>,
    coarse: Box<dyn ApproximateInverse>,
}

/// How vectors pass between a level and the one below.
enum Transfer {
    /// The level below has these unknowns, in ascending order.
    Subset(Vec<u32>),
    Weighted {
        prolong: Csr,
        restrict: Csr,
    },
}

/// All that the level below needs of a matrix A, which can then be freed.
struct Coarsening {
    prolong: Csr,
    restrict: Csr,
    /// A times the prolongation.
    image: Csr,
}

/// An algebraic level. Cycling twice (a W-cycle) keeps the iteration count flat as levels are added.
struct Level {
    matrix: SymmetricMatrix,
    cycle: Cycle,
    /// The defect and correction of the second cycle, if this level makes one.
    repeat: Option<[Vec<f64>; 2]>,
}

/// The finest level where Gauss–Seidel smooths badly: at high order, or on slender cells. It
/// corrects, smooths with incomplete Cholesky on each block of rows, and corrects again, which is
/// positive definite however strongly the smoother acts.
struct BalancedCycle<'a> {
    matrix: &'a SymmetricMatrix,
    cycle: Cycle,
    smoothers: Vec<IncompleteCholesky>,
    smoothed: Vec<f64>,
}

pub(super) fn multigrid<'a>(
    matrix: &'a SymmetricMatrix,
    Structure { linear, slender, .. }: Structure,
) -> Result<Box<dyn ApproximateInverse + 'a>> {
    let cycle = if linear.len() == matrix.size() {
        let coarsening = Coarsening::new(&matrix.to_csr());
        Cycle::algebraic(coarsening)?
    } else {
        Cycle::to_linear(matrix, linear)?
    };
    let low_order = 2 * matrix.size() < 9 * linear.len();
    if low_order && !slender {
        return Ok(Box::new(Multigrid { matrix, cycle }));
    }
    // Blocks would cut the chains of strong couplings in slender cells, so those get a serial smoother.
    let blocks: Vec<Csr> = if slender { vec![matrix.to_csr()] } else { matrix.diagonal_blocks() };
    let factors = parallel::map(blocks, |block| IncompleteCholesky::new(&block));
    let smoothers = factors.into_iter().collect::<Result<_>>()?;
    Ok(Box::new(BalancedCycle { matrix, cycle, smoothers, smoothed: vec![0.0; matrix.size()] }))
}

fn solver_for(matrix: Csr, twice: bool) -> Result<Box<dyn ApproximateInverse>> {
    if matrix.height <= COARSEST {
        return Ok(Box::new(Cholesky::new(&SymmetricMatrix::from_csr(&matrix))?));
    }

    let (coarsening, smoothed) =
        rayon::join(|| Coarsening::new(&matrix), || SymmetricMatrix::from_csr(&matrix));
    drop(matrix);
    let cycle = Cycle::algebraic(coarsening)?;
    let repeat = twice.then(|| [(); 2].map(|()| vec![0.0; smoothed.size()]));
    Ok(Box::new(Level { matrix: smoothed, cycle, repeat }))
}

impl Coarsening {
    fn new(matrix: &Csr) -> Self {
        let prolong = prolongation(matrix);
        let (restrict, image) = rayon::join(|| prolong.transposed(), || matrix.times(&prolong));
        Self { prolong, restrict, image }
    }
}

impl Cycle {
    fn new(sizes: [usize; 2], transfer: Transfer, coarse: Box<dyn ApproximateInverse>) -> Self {
        let [residual, coarse_b, coarse_x] =
            [sizes[0], sizes[1], sizes[1]].map(|size| vec![0.0; size]);
        Self { transfer, residual, coarse_b, coarse_x, coarse }
    }

    fn to_linear(matrix: &SymmetricMatrix, linear: &[u32]) -> Result<Self> {
        // The basis is hierarchical, so the linear elements' matrix is a submatrix.
        let coarse = {
            // Counted from 1.
            let mut coarse_of = vec![0_u32; matrix.size()];
            (1..).zip(linear).for_each(|(coarse, &fine)| coarse_of[fine as usize] = coarse);
            matrix.submatrix(linear.len(), |fine| coarse_of[fine].checked_sub(1))
        };
        let sizes = [matrix.size(), linear.len()];
        Ok(Self::new(sizes, Transfer::Subset(linear.to_vec()), solver_for(coarse, false)?))
    }

    fn algebraic(Coarsening { prolong, restrict, image }: Coarsening) -> Result<Self> {
        let galerkin = restrict.times(&image);
        drop(image);

        // Cycling twice pays only while each level is well under half the size of the one above.
        let sizes = [prolong.height, galerkin.height];
        let coarse = solver_for(galerkin, 3 * sizes[1] < sizes[0])?;
        Ok(Self::new(sizes, Transfer::Weighted { prolong, restrict }, coarse))
    }

    /// Adds to x the level below's answer to `residual`.
    fn correct(&mut self, x: &mut [f64]) {
        self.transfer.restrict(&self.residual, &mut self.coarse_b);
        self.coarse.apply(&self.coarse_b, &mut self.coarse_x);
        self.transfer.add_prolonged(&self.coarse_x, x);
    }

    fn run(&mut self, matrix: &SymmetricMatrix, b: &[f64], x: &mut [f64]) {
        matrix.sweep_forward(b, x, &mut self.residual);
        self.correct(x);
        matrix.sweep_backward(b, x);
    }
}

impl Transfer {
    fn restrict(&self, fine: &[f64], coarse: &mut [f64]) {
        match self {
            Self::Subset(kept) => {
                let blocks = coarse.chunks_mut(BLOCK).zip(kept.chunks(BLOCK));
                parallel::for_each(blocks, |(coarse, kept)| {
                    for (entry, &place) in coarse.iter_mut().zip(kept) {
                        *entry = fine[place as usize];
                    }
                });
            }
            Self::Weighted { restrict, .. } => {
                coarse.fill(0.0);
                restrict.add_product(fine, coarse);
            }
        }
    }

    fn add_prolonged(&self, coarse: &[f64], fine: &mut [f64]) {
        match self {
            Self::Subset(kept) => {
                parallel::for_each(fine.chunks_mut(BLOCK).enumerate(), |(block, fine)| {
                    let start = block * BLOCK;
                    let [first, end] = [start, start + BLOCK]
                        .map(|row| kept.partition_point(|&place| (place as usize) < row));
                    for (&place, value) in kept[first..end].iter().zip(&coarse[first..]) {
                        fine[place as usize - start] += value;
                    }
                })
            }
            Self::Weighted { prolong, .. } => prolong.add_product(coarse, fine),
        }
    }
}

fn residual(matrix: &SymmetricMatrix, b: &[f64], x: &[f64], out: &mut [f64]) {
    matrix.multiply(x, out);
    update(out, b, |product, b| b - product);
}

impl<C: BorrowMut<Cycle> + Send> ApproximateInverse for Multigrid<'_, C> {
    fn apply(&mut self, b: &[f64], x: &mut [f64]) {
        self.cycle.borrow_mut().run(self.matrix, b, x);
    }

    /// The solution by linear elements, whose iterations cost a quarter as much.
    fn guess(&mut self, b: &[f64]) -> Result<Option<Vec<f64>>> {
        let Cycle { transfer: transfer @ Transfer::Subset(_), coarse_b, coarse, .. } =
            self.cycle.borrow_mut()
        else {
            return Ok(None);
        };
        transfer.restrict(b, coarse_b);
        let Some(linear) = coarse.guess(coarse_b)? else { return Ok(None) };

        let mut guess = zeros(b.len());
        transfer.add_prolonged(&linear, &mut guess);
        Ok(Some(guess))
    }
}

impl ApproximateInverse for BalancedCycle<'_> {
    fn apply(&mut self, b: &[f64], x: &mut [f64]) {
        x.fill(0.0);
        self.cycle.residual.copy_from_slice(b);
        self.cycle.correct(x);
        residual(self.matrix, b, x, &mut self.cycle.residual);
        let rows = if self.smoothers.len() == 1 { x.len() } else { BLOCK };
        let parts = self.cycle.residual.chunks(rows).zip(self.smoothed.chunks_mut(rows));
        parallel::for_each(
            self.smoothers.iter_mut().zip(parts),
            |(smoother, (residual, smoothed))| {
                smoother.apply(residual, smoothed);
            },
        );
        add_scaled(x, 1.0, &self.smoothed);
        residual(self.matrix, b, x, &mut self.cycle.residual);
        self.cycle.correct(x);
    }
}

impl ApproximateInverse for Level {
    fn apply(&mut self, b: &[f64], x: &mut [f64]) {
        self.cycle.run(&self.matrix, b, x);
        if let Some([defect, correction]) = &mut self.repeat {
            residual(&self.matrix, b, x, defect);
            self.cycle.run(&self.matrix, defect, correction);
            add_scaled(x, 1.0, correction);
        }
    }

    fn guess(&mut self, b: &[f64]) -> Result<Option<Vec<f64>>> {
        let mut one_cycle = Multigrid { matrix: &self.matrix, cycle: &mut self.cycle };
        let (x, _) = conjugate_gradient(&self.matrix, b.to_vec(), &mut one_cycle, GUESS_REDUCTION)?;
        Ok(Some(x))
    }
}
