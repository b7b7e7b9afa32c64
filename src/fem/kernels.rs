//! The arithmetic on a batch of cells. Each kernel has a plain twin in the tests, and is compiled
//! for AVX2 as well, chosen at run time.

use super::buffer::Buffer;
use super::element::{Element, Tables, TensorTables, TriangleTables};
use super::lanes::Lanes;
use super::table::{ROWS, Table, packed};
use multiversion::multiversion;

/// `out[row · stride + column] = Σₖ table[row][k] · input[column][k]`.
///
/// The result comes out transposed, so that two calls in turn apply a tensor product.
#[multiversion(targets("x86_64+avx2+fma"))]
pub(super) fn contract(table: &Table, input: &[Lanes], out: &mut [Lanes], stride: usize) {
    let (depth, columns) = (table.depth, input.len() / table.depth);
    for (strip, first_row) in table.strips.chunks_exact(depth).zip((0..).step_by(ROWS)) {
        let rows = ROWS.min(table.rows - first_row);
        for left in (0..columns).step_by(2) {
            let right = (left + 1).min(columns - 1);
            let (a, b) = (&input[left * depth..][..depth], &input[right * depth..][..depth]);
            let (mut left_sums, mut right_sums) = ([Lanes::ZERO; ROWS], [Lanes::ZERO; ROWS]);
            for ((entries, &a), &b) in strip.iter().zip(a).zip(b) {
                for row in 0..ROWS {
                    let entry = Lanes::splat(entries[row]);
                    left_sums[row].add_product(a, entry);
                    right_sums[row].add_product(b, entry);
                }
            }
            for row in 0..ROWS {
                if row < rows {
                    out[(first_row + row) * stride + left] = left_sums[row];
                    out[(first_row + row) * stride + right] = right_sums[row];
                }
            }
        }
    }
}

/// Buffers that the kernels reuse from batch to batch.
#[derive(Default)]
pub(super) struct Scratch(Buffer);

impl Scratch {
    fn buffers(&mut self, [first, second]: [usize; 2]) -> [&mut [Lanes]; 2] {
        self.0.set_len(first + second);
        self.0.split_at_mut(first).into()
    }
}

/// The weights of ∂ξ∂ξ, ∂η∂η and ∂ξ∂η + ∂η∂ξ at each quadrature point.
#[derive(Default)]
pub(super) struct Metric {
    pub xi_xi: Buffer,
    pub eta_eta: Buffer,
    pub xi_eta: Buffer,
    /// Whether `xi_eta` is more than rounding. It is not for rectangles under a conformal map.
    pub skewed: bool,
}

/// Writes the packed stiffness matrix.
pub(super) fn stiffness(
    element: &Element,
    metric: &Metric,
    matrix: &mut [Lanes],
    scratch: &mut Scratch,
) {
    match &element.tables {
        Tables::Triangle(tables) => triangle_stiffness(tables, metric, matrix, scratch),
        Tables::Tensor(tables) => tensor_stiffness(tables, metric, matrix, scratch),
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn triangle_stiffness(
    tables: &TriangleTables,
    metric: &Metric,
    matrix: &mut [Lanes],
    scratch: &mut Scratch,
) {
    let (size, points) = (tables.slope_rows.rows, metric.xi_xi.len());
    let [xi_xi, eta_eta, xi_eta] = [&*metric.xi_xi, &*metric.eta_eta, &*metric.xi_eta];
    let [fluxes, square] = scratch.buffers([2 * size * points, size * size]);
    for (fluxes, slopes) in
        fluxes.chunks_exact_mut(2 * points).zip(tables.slopes.chunks_exact(points))
    {
        for (point, &[along_xi, along_eta]) in slopes.iter().enumerate() {
            fluxes[2 * point] = xi_xi[point] * along_xi + xi_eta[point] * along_eta;
            fluxes[2 * point + 1] = xi_eta[point] * along_xi + eta_eta[point] * along_eta;
        }
    }
    contract(&tables.slope_rows, fluxes, square, size);
    for row in 0..size {
        matrix[packed(row, 0)..][..=row].copy_from_slice(&square[row * size..][..=row]);
    }
}

/// Sum factorisation: integrates along η for each pair of η factors, and then along ξ.
#[multiversion(targets("x86_64+avx2+fma"))]
fn tensor_stiffness(
    tables: &TensorTables,
    metric: &Metric,
    matrix: &mut [Lanes],
    scratch: &mut Scratch,
) {
    let TensorTables { xi, eta, .. } = tables;
    let (pairs, points) = (eta.both.rows, xi.abscissae.len());
    let [partial, integrals] = scratch.buffers([2 * pairs * points, xi.both.rows * pairs]);
    contract(&eta.value_value, &metric.xi_xi, partial, 2 * points);
    contract(&eta.slope_slope, &metric.eta_eta, &mut partial[points..], 2 * points);
    contract(&xi.both, partial, integrals, pairs);
    for (value, entry) in matrix.iter_mut().zip(&tables.entries) {
        *value = integrals[entry.aligned as usize] * f64::from(entry.sign);
    }
    if metric.skewed {
        let pairs = eta.slope_value.rows;
        let [partial, integrals] = scratch.buffers([pairs * points, xi.slope_value.rows * pairs]);
        contract(&eta.slope_value, &metric.xi_eta, partial, points);
        contract(&xi.slope_value, partial, integrals, pairs);
        for (value, entry) in matrix.iter_mut().zip(&tables.entries) {
            *value += (integrals[entry.skew[0] as usize] + integrals[entry.skew[1] as usize])
                * f64::from(entry.sign);
        }
    }
}

/// Eliminates the first `inner` unknowns of a packed matrix of `size` rows, in place.
///
/// Their columns become those of the Cholesky factor, with the diagonal inverted, and the rest
/// becomes the Schur complement. The last row is the load, whose diagonal entry means nothing.
#[multiversion(targets("x86_64+avx2+fma"))]
pub(super) fn condense(matrix: &mut [Lanes], size: usize, inner: usize) {
    if inner == 0 {
        return;
    }
    // Two columns at a time, so that each entry loaded is used twice.
    for left in (0..size - 1).step_by(2) {
        let (depth, upper, lower) = (left.min(inner), packed(left, 0), packed(left + 1, 0));
        let [a, b] = row_products(matrix, depth, [upper, lower], [upper, lower]);
        let mut first = matrix[upper + left] - a[0];
        let mut coupling = matrix[lower + left] - b[0];
        let mut second = matrix[lower + left + 1] - b[1];
        // What the rows below need; a column that is not eliminated passes through unchanged.
        let (mut scales, mut overlap) = ([Lanes::splat(1.0); 2], Lanes::ZERO);
        if left < inner {
            first = first.inverse_sqrt();
            coupling = coupling * first;
            second = second - coupling * coupling;
            (scales[0], overlap) = (first, coupling);
        }
        if left + 1 < inner {
            second = second.inverse_sqrt();
            scales[1] = second;
        }
        (matrix[upper + left], matrix[lower + left], matrix[lower + left + 1]) =
            (first, coupling, second);

        let finish = |matrix: &mut [Lanes], start: usize, sums: [Lanes; 2]| {
            let entries = &mut matrix[start + left..][..2];
            entries[0] = (entries[0] - sums[0]) * scales[0];
            entries[1] = (entries[1] - sums[1] - entries[0] * overlap) * scales[1];
        };
        let (mut row, mut start) = (left + 2, packed(left + 2, 0));
        while row + 3 <= size {
            let starts = [start, start + row + 1, start + 2 * row + 3];
            let sums = row_products(matrix, depth, starts, [upper, lower]);
            for k in 0..3 {
                finish(matrix, starts[k], sums[k]);
            }
            (row, start) = (row + 3, start + 3 * row + 6);
        }
        for start in (row..size).map(|row| packed(row, 0)) {
            let [sums] = row_products(matrix, depth, [start], [upper, lower]);
            finish(matrix, start, sums);
        }
    }
}

/// The products of the first `depth` entries of `N` rows with those of two others.
#[inline(always)]
fn row_products<const N: usize>(
    matrix: &[Lanes],
    depth: usize,
    starts: [usize; N],
    others: [usize; 2],
) -> [[Lanes; 2]; N] {
    let (left, right) = (&matrix[others[0]..][..depth], &matrix[others[1]..][..depth]);
    let mut rows = [left; N];
    for i in 0..N {
        rows[i] = &matrix[starts[i]..][..depth];
    }
    let mut sums = [[Lanes::ZERO; 2]; N];
    for k in 0..depth {
        for i in 0..N {
            sums[i][0].add_product(rows[i][k], left[k]);
            sums[i][1].add_product(rows[i][k], right[k]);
        }
    }
    sums
}

/// Finds the inner coefficients from the skeleton ones, given a matrix that [`condense`] has left.
/// On entry the inner part of `coefficients` holds the condensed load's inner part.
#[multiversion(targets("x86_64+avx2+fma"))]
pub(super) fn back_substitute(matrix: &[Lanes], inner: usize, coefficients: &mut [Lanes]) {
    // Four columns at a time take all the rows below them, with their sums in registers.
    let size = coefficients.len();
    for end in (1..=inner).rev().step_by(4) {
        let first = end.saturating_sub(4);
        let (mut sums, mut start) = ([Lanes::ZERO; 4], packed(end, first));
        for (row, &known) in (end..size).zip(&coefficients[end..]) {
            for (sum, &entry) in sums.iter_mut().zip(&matrix[start..][..4]) {
                sum.add_product(entry, known);
            }
            start += row + 1;
        }

        for k in (0..4).rev().filter(|k| first + k < end) {
            let entries = &matrix[packed(first + k, first)..][..=k];
            let solved = (coefficients[first + k] - sums[k]) * entries[k];
            coefficients[first + k] = solved;
            for (sum, &entry) in sums.iter_mut().zip(&entries[..k]) {
                sum.add_product(entry, solved);
            }
        }
    }
}

/// Writes the values of some functions at the quadrature points, then their slopes along ξ, then
/// along η. Their `coefficients` follow one another, and in `out` they take turns at each point.
pub(super) fn evaluate(
    element: &Element,
    coefficients: &[Lanes],
    wants_values: bool,
    out: &mut [Lanes],
    scratch: &mut Scratch,
) {
    let count = coefficients.len() / element.size;
    let TensorTables { xi, eta, factors, .. } = match &element.tables {
        Tables::Triangle(tables) => return contract(&tables.at_points, coefficients, out, count),
        Tables::Tensor(tables) => &**tables,
    };

    let (lines, levels) = (count * xi.value_at.depth, eta.abscissae.len());
    let whole = xi.value_at.depth * eta.value_at.depth;
    let [squares, partial] = scratch.buffers([count * whole, 2 * levels * lines]);
    if element.size < whole {
        squares.fill(Lanes::ZERO);
    }
    for (square, function) in
        squares.chunks_exact_mut(whole).zip(coefficients.chunks_exact(element.size))
    {
        for (&(sign, [i, j]), &coefficient) in factors.iter().zip(function) {
            square[i * eta.value_at.depth + j] = coefficient * sign;
        }
    }
    contract(&eta.both_at, squares, partial, lines);

    let (values, slopes) = partial.split_at(levels * lines);
    let (stride, part) = (count * levels, count * element.points.len());
    if wants_values {
        contract(&xi.both_at, values, out, stride);
    } else {
        contract(&xi.slope_at, values, &mut out[part..], stride);
    }
    contract(&xi.value_at, slopes, &mut out[2 * part..], stride);
}
