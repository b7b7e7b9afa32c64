use super::csr::Csr;
use super::inverse::ApproximateInverse;
use super::matrix::SymmetricMatrix;
use super::*;
use crate::error::Error;
use nalgebra::{DMatrix, DVector};

const ALL: [Preconditioner; 5] = [
    Preconditioner::Auto,
    Preconditioner::Jacobi,
    Preconditioner::IncompleteCholesky,
    Preconditioner::Multigrid,
    Preconditioner::Cholesky,
];

/// A row of the five-point operator on an n × n grid, with a patch that conducts `contrast` times better.
fn grid_row(n: usize, contrast: f64, row: usize) -> Vec<(usize, f64)> {
    let k = |at: usize| {
        if (n / 4..n / 2).contains(&(at % n)) && (n / 3..2 * n / 3).contains(&(at / n)) {
            contrast
        } else {
            1.0
        }
    };
    let (i, j) = (row % n, row / n);
    let neighbours = [
        (i > 0).then(|| row - 1),
        (i + 1 < n).then_some(row + 1),
        (j > 0).then(|| row - n),
        (j + 1 < n).then_some(row + n),
    ];
    let couplings = neighbours.into_iter().flat_map(|other| match other {
        Some(other) => vec![(row, k(row).min(k(other))), (other, -k(row).min(k(other)))],
        None => vec![(row, 1.0)],
    });
    couplings.collect()
}

fn grid(n: usize, contrast: f64) -> SymmetricMatrix {
    from_rows(n * n, |index, row| {
        grid_row(n, contrast, index).into_iter().for_each(|(j, a)| row.add(j as u32, a))
    })
}

fn from_rows(size: usize, fill: impl Fn(usize, &mut csr::RowSums) + Sync) -> SymmetricMatrix {
    SymmetricMatrix::from_csr(&Csr::from_rows([size; 2], fill))
}

fn wiggle(size: usize) -> Vec<f64> {
    (0..size).map(|i| (i as f64 * 0.7).sin() + 0.3).collect()
}

fn plain_product(n: usize, contrast: f64, x: &[f64]) -> Vec<f64> {
    (0..n * n).map(|row| grid_row(n, contrast, row).iter().map(|&(j, a)| a * x[j]).sum()).collect()
}

fn largest_difference(a: &[f64], b: &[f64]) -> f64 {
    // In this order NaN is the greatest, where `f64::max` would pass over it.
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).max_by(f64::total_cmp).unwrap()
}

fn solve(
    matrix: &SymmetricMatrix,
    b: &[f64],
    preconditioner: Preconditioner,
) -> crate::Result<(Vec<f64>, usize)> {
    let all: Vec<u32> = (0..matrix.size() as u32).collect();
    let structure = Structure { linear: &all, slender: false, slivers: false };
    conjugate_gradient(matrix, b.to_vec(), &mut *preconditioner.build(matrix, structure)?, 1e-11)
}

#[test]
fn the_blocked_product_and_dot_match_plain_loops() {
    let (n, x) = (200, wiggle(200 * 200));
    let mut y = vec![0.0; n * n];
    grid(n, 7.0).multiply(&x, &mut y);
    assert!(largest_difference(&y, &plain_product(n, 7.0, &x)) < 1e-13);
    assert!((dot(&x, &y) / x.iter().zip(&y).map(|(x, y)| x * y).sum::<f64>() - 1.0).abs() < 1e-12);
}

#[test]
fn the_sweeps_match_plain_gauss_seidel() {
    let (n, b) = (20, wiggle(400));
    let relax = |x: &mut [f64], row: usize| {
        let entries = grid_row(n, 7.0, row);
        let diagonal: f64 =
            entries.iter().filter(|entry| entry.0 == row).map(|entry| entry.1).sum();
        x[row] += (b[row] - entries.iter().map(|&(j, a)| a * x[j]).sum::<f64>()) / diagonal;
    };
    let matrix = grid(n, 7.0);
    let [mut x, mut residual, mut plain] = [(); 3].map(|()| vec![0.0; 400]);
    matrix.sweep_forward(&b, &mut x, &mut residual);
    (0..400).for_each(|row| relax(&mut plain, row));
    assert!(largest_difference(&x, &plain) < 1e-13);
    let true_residual: Vec<f64> =
        b.iter().zip(plain_product(n, 7.0, &x)).map(|(b, y)| b - y).collect();
    assert!(largest_difference(&residual, &true_residual) < 1e-13);
    matrix.sweep_backward(&b, &mut x);
    (0..400).rev().for_each(|row| relax(&mut plain, row));
    assert!(largest_difference(&x, &plain) < 1e-13);
}

#[test]
fn both_factorisations_match_a_dense_one() {
    for n in [1, 3, 7, 10] {
        let (matrix, b) = (grid(n, 50.0), wiggle(n * n));
        let entry = |i, j| {
            grid_row(n, 50.0, i)
                .iter()
                .filter(|entry| entry.0 == j)
                .map(|entry| entry.1)
                .sum::<f64>()
        };
        let dense = DMatrix::from_fn(n * n, n * n, entry);
        let exact = dense.lu().solve(&DVector::from_column_slice(&b)).unwrap();
        for mut factor in [
            cholesky::Cholesky::new(&matrix).unwrap(),
            cholesky::Cholesky::reordered(&matrix).unwrap(),
        ] {
            let mut x = vec![0.0; n * n];
            factor.apply(&b, &mut x);
            assert!(largest_difference(&x, exact.as_slice()) < 1e-12);
        }
    }
}

#[test]
fn every_preconditioner_finds_the_known_solution() {
    let exact = wiggle(60 * 60);
    for preconditioner in ALL {
        let (x, _) =
            solve(&grid(60, 100.0), &plain_product(60, 100.0, &exact), preconditioner).unwrap();
        assert!(largest_difference(&x, &exact) < 1e-7, "{preconditioner:?}");
    }
}

#[test]
fn multigrid_iterations_do_not_grow_with_size_or_contrast() {
    for (n, contrast) in [(40, 1.0), (300, 1.0), (300, 1e4), (300, 1e-4)] {
        let (_, iterations) =
            solve(&grid(n, contrast), &wiggle(n * n), Preconditioner::Multigrid).unwrap();
        assert!(iterations <= 25, "{n}, {contrast}: {iterations}");
    }
}

#[test]
fn the_product_of_sparse_matrices_matches_that_of_sprs() {
    // Whole numbers make every sum exact. Rows repeat columns, and some are empty.
    let scattered = |shape: [usize; 2]| {
        Csr::from_rows(shape, |i, row| {
            for k in 0..i % 7 {
                row.add(((i * 31 + k * k * 17) % shape[1]) as u32, (1 + (i + k) % 5) as f64);
            }
        })
    };
    let (left, right) = (scattered([5000, 3000]), scattered([3000, 17]));
    assert_eq!(right.row(3).collect::<Vec<_>>(), [(8, 4.0 + 5.0 + 1.0)]);
    assert_eq!(left.times(&right).to_sprs(), &left.to_sprs() * &right.to_sprs());
    assert_eq!(left.transposed().to_sprs(), left.to_sprs().transpose_view().to_csr());
}

#[test]
fn failures_are_told_apart() {
    let from = |rows: [[f64; 2]; 2]| {
        from_rows(2, |i, row| (0..2).for_each(|j| row.add(j, rows[i][j as usize])))
    };
    let saddle = from([[1.0, 2.0], [2.0, 1.0]]);
    let by_jacobi = solve(&saddle, &[1.0, -1.0], Preconditioner::Jacobi);
    assert!(matches!(by_jacobi, Err(Error::IndefiniteMatrix { .. })));
    let by_cholesky = solve(&saddle, &[1.0, -1.0], Preconditioner::Cholesky);
    assert!(matches!(by_cholesky, Err(Error::IndefiniteMatrix { step: 1, .. })));
    let negative = solve(&from([[-1.0, 0.0], [0.0, -1.0]]), &[1.0, 1.0], Preconditioner::Jacobi);
    assert!(matches!(negative, Err(Error::IndefinitePreconditioner { .. })));

    /// Positive, but so far from symmetric that the directions are never conjugate.
    struct Twisted;
    impl ApproximateInverse for Twisted {
        fn apply(&mut self, b: &[f64], x: &mut [f64]) {
            x.copy_from_slice(&[b[0] + 1e3 * b[1], b[1] - 1e3 * b[0]]);
        }
    }
    let stalled =
        conjugate_gradient(&from([[1.0, 0.0], [0.0, 1.0]]), vec![1.0, 1.0], &mut Twisted, 1e-10)
            .unwrap_err();
    assert!(
        matches!(stalled, Error::NotConverged { iterations: 1080, target: 1e-10, .. }),
        "{stalled}"
    );
}

/// Every third unknown stands for the linear elements, which makes a poor guess, but a valid one.
#[test]
fn a_first_guess_solves_the_linear_elements_and_leads_to_the_same_solution() {
    let (n, exact) = (150, wiggle(150 * 150));
    let (matrix, b) = (grid(n, 100.0), plain_product(n, 100.0, &exact));
    let linear: Vec<u32> = (0..(n * n) as u32).step_by(3).collect();
    let structure = Structure { linear: &linear, slender: false, slivers: false };
    let mut multigrid = Preconditioner::Multigrid.build(&matrix, structure).unwrap();

    // The guess solves the equations of its own unknowns, and leaves the others at zero.
    let guess = multigrid.guess(&b).unwrap().unwrap();
    let drawn = plain_product(n, 100.0, &guess);
    for row in 0..n * n {
        let miss = if row % 3 == 0 { (drawn[row] - b[row]) / 100.0 } else { guess[row] };
        assert!(miss.abs() < 0.05, "{row}: {miss}");
    }

    let (x, _) = conjugate_gradient(&matrix, b, &mut *multigrid, 1e-11).unwrap();
    assert!(largest_difference(&x, &exact) < 1e-7);
}
