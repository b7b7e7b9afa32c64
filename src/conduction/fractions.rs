//! The least of an energy `at_one + s · slope` over a few functions, as a sum of fractions in s.
//!
//! The first function has weight 1. The others are combined into modes that are orthonormal at
//! s = 0 and orthogonal at every s, so each mode's weight is found alone.

/// The solution at s = 0, the Krylov vectors, and two functions that make the heat rates exact.
pub(super) const MOST_FUNCTIONS: usize = 8;
pub(super) type Weights = [f64; MOST_FUNCTIONS];
pub(super) type Matrix = [Weights; MOST_FUNCTIONS];
/// A polynomial's coefficients, from the constant term up.
pub(super) type Polynomial = [f64; MOST_FUNCTIONS + 1];

/// The least energy is `diagonal(s) − Σ coupling(s)²/(1 + s · stiffening)`, with both linear in s.
pub(super) struct Fractions {
    diagonal: [f64; 2],
    pub modes: Vec<Mode>,
}

pub(super) struct Mode {
    /// The mode's weight on each of the functions.
    pub shape: Weights,
    pub coupling: [f64; 2],
    pub stiffening: f64,
}

pub(super) fn dot(a: &Weights, b: &Weights) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The matrix, which is symmetric, times weights of which only the first `size` count.
fn image(matrix: &Matrix, weights: &Weights, size: usize) -> Weights {
    let mut image = Weights::default();
    for (row, weight) in matrix.iter().zip(&weights[..size]) {
        for k in 0..MOST_FUNCTIONS {
            image[k] += weight * row[k];
        }
    }
    image
}

impl Fractions {
    pub fn new(size: usize, at_one: &Matrix, slope: &Matrix) -> Self {
        let mut shapes: Vec<Weights> = Vec::with_capacity(size);
        for function in 1..size {
            let mut shape = Weights::default();
            shape[function] = 1.0;
            for earlier in &shapes {
                let overlap = dot(&image(at_one, &shape, function + 1), earlier);
                (0..function).for_each(|k| shape[k] -= overlap * earlier[k]);
            }
            // A function that the earlier ones already span is left out.
            let energy = dot(&image(at_one, &shape, function + 1), &shape);
            if energy > 1e-10 * at_one[function][function] {
                let scale = 1.0 / energy.sqrt();
                shapes.push(shape.map(|weight| weight * scale));
            }
        }

        let stiffenings = diagonalise(&mut shapes, slope);
        let mode = |(shape, stiffening): (Weights, f64)| {
            let coupling = [at_one, slope].map(|matrix| dot(&matrix[0], &shape));
            Mode { shape, coupling, stiffening }
        };
        let modes = shapes.into_iter().zip(stiffenings).map(mode).collect();
        Self { diagonal: [at_one[0][0], slope[0][0]], modes }
    }

    /// The numerator and the denominator of the least energy.
    pub fn as_ratio(&self) -> [Polynomial; 2] {
        self.over_one_denominator(self.diagonal, |mode| mode.coupling)
    }

    /// The same for anything that is linear in the best function, given what it is for the first
    /// function and for each mode. Those are linear in s.
    pub fn over_one_denominator(
        &self,
        first: [f64; 2],
        of_mode: impl Fn(&Mode) -> [f64; 2],
    ) -> [Polynomial; 2] {
        let mut denominator = Polynomial::default();
        denominator[0] = 1.0;
        let mut numerator = times(denominator, first);
        for mode in &self.modes {
            let gain = times(times(denominator, mode.coupling), of_mode(mode));
            numerator = times(numerator, [1.0, mode.stiffening]);
            numerator.iter_mut().zip(gain).for_each(|(term, gain)| *term -= gain);
            denominator = times(denominator, [1.0, mode.stiffening]);
        }
        [numerator, denominator]
    }
}

#[inline]
fn times(polynomial: Polynomial, [constant, slope]: [f64; 2]) -> Polynomial {
    let mut product = polynomial.map(|term| constant * term);
    for k in 1..product.len() {
        product[k] += slope * polynomial[k - 1];
    }
    product
}

/// Jacobi's rotations turn the shapes until they are orthogonal in `form`. Returns its diagonal.
fn diagonalise(shapes: &mut [Weights], form: &Matrix) -> Weights {
    const MOST_SWEEPS: usize = 30;
    let (size, mut matrix) = (shapes.len(), Matrix::default());
    for i in 0..size {
        let image = image(form, &shapes[i], MOST_FUNCTIONS);
        for j in 0..=i {
            matrix[i][j] = dot(&shapes[j], &image);
            matrix[j][i] = matrix[i][j];
        }
    }

    for _ in 0..MOST_SWEEPS {
        let mut is_diagonal = true;
        for (i, j) in (0..size).flat_map(|i| (0..i).map(move |j| (i, j))) {
            // The diagonal lies between 0 and 1, and is added to 1.
            if matrix[i][j].abs() < 1e-16 {
                continue;
            }
            is_diagonal = false;

            let cotangent = 0.5 * (matrix[j][j] - matrix[i][i]) / matrix[i][j];
            let tan = cotangent.signum() / (cotangent.abs() + (1.0 + cotangent * cotangent).sqrt());
            let cos = 1.0 / (1.0 + tan * tan).sqrt();
            let turn = |a: f64, b: f64| (cos * (a - tan * b), cos * (tan * a + b));
            for k in 0..MOST_FUNCTIONS {
                (shapes[i][k], shapes[j][k]) = turn(shapes[i][k], shapes[j][k]);
                (matrix[i][k], matrix[j][k]) = turn(matrix[i][k], matrix[j][k]);
            }
            for row in &mut matrix[..size] {
                (row[i], row[j]) = turn(row[i], row[j]);
            }
            (matrix[i][j], matrix[j][i]) = (0.0, 0.0);
        }
        if is_diagonal {
            break;
        }
    }
    std::array::from_fn(|k| matrix[k][k])
}

#[test]
fn the_ratio_is_the_schur_complement() {
    let entry = |shift: f64, i: usize, j: usize| 1.0 / (shift + (i + j) as f64) + f64::from(i == j);
    let matrix =
        |shift| -> Matrix { std::array::from_fn(|i| std::array::from_fn(|j| entry(shift, i, j))) };
    let ratio = Fractions::new(5, &matrix(1.0), &matrix(2.5)).as_ratio();

    for s in [-0.2, 0.0, 0.15] {
        let whole =
            nalgebra::DMatrix::from_fn(5, 5, |i, j| entry(1.0, i, j) + s * entry(2.5, i, j));
        let expected = 1.0 / whole.try_inverse().unwrap()[(0, 0)];
        let [above, below] = ratio.map(|terms| terms.iter().rfold(0.0, |sum, term| sum * s + term));
        assert!((above / below / expected - 1.0).abs() < 1e-14);
    }
}
