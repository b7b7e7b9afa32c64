//! Cholesky factorisation inside a matrix's envelope, for small matrices with a narrow profile.
//!
//! The envelope is stored in square tiles, so that the inner loops work on whole vector registers.

use crate::error::{Error, Result};
use multiversion::multiversion;

const WIDTH: usize = 4;
type Column = [f64; WIDTH];
type Tile = [Column; WIDTH];

/// The lower triangle. Each strip of rows is stored from its first tile to the diagonal one.
pub(crate) struct Envelope {
    /// The first column of tiles that each strip holds.
    first: Vec<usize>,
    /// Strip `i` is `tiles[offsets[i]..offsets[i + 1]]`.
    offsets: Vec<usize>,
    tiles: Vec<Tile>,
}

/// L of A = L Lᵀ, with its diagonal entries inverted.
pub(crate) struct EnvelopeFactor(Envelope);

/// An unknown's shares in the places of its entries, so that these need not be found for each.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    as_row: usize,
    as_column: usize,
}

impl Envelope {
    /// A zero matrix whose row `i` may hold columns `first_columns[i]..=i`.
    pub fn new(first_columns: &[usize]) -> Self {
        let first_tile = |rows: &[usize]| rows.iter().min().map_or(0, |column| column / WIDTH);
        let first: Vec<usize> = first_columns.chunks(WIDTH).map(first_tile).collect();
        let mut offsets = Vec::with_capacity(first.len() + 1);
        offsets.push(0);
        for (strip, first) in first.iter().enumerate() {
            offsets.push(offsets[strip] + strip + 1 - first);
        }
        let mut matrix =
            Self { tiles: vec![Tile::default(); offsets[first.len()]], first, offsets };
        // The rows that pad the last strip are those of the identity.
        (first_columns.len()..WIDTH * matrix.first.len()).for_each(|row| matrix.add(row, row, 1.0));
        matrix
    }

    /// Roughly the multiplications that factorising would take.
    pub(super) fn work(first_columns: &[usize]) -> f64 {
        let widths = first_columns.iter().enumerate().map(|(row, first)| (row - first) as f64);
        widths.map(|width| 0.5 * width.powi(2)).sum()
    }

    /// Adds to an entry on or below the diagonal.
    #[inline(always)]
    pub fn add(&mut self, row: usize, column: usize, amount: f64) {
        self.add_along(self.line(row), [(self.line(column), amount)]);
    }

    #[inline(always)]
    pub fn line(&self, number: usize) -> Line {
        // A strip ends with its diagonal tile.
        let strip = number / WIDTH;
        let first_column = (self.offsets[strip + 1] - strip - 1) * WIDTH;
        Line { as_row: first_column * WIDTH + number % WIDTH, as_column: number * WIDTH }
    }

    /// Adds to the entries where other lines cross this one, whether they come before it or after.
    #[inline(always)]
    pub fn add_along(&mut self, line: Line, amounts: impl IntoIterator<Item = (Line, f64)>) {
        let entries = self.tiles.as_flattened_mut().as_flattened_mut();
        for (other, amount) in amounts {
            if other.as_column < line.as_column {
                entries[line.as_row + other.as_column] += amount;
            } else {
                entries[other.as_row + line.as_column] += amount;
            }
        }
    }

    /// A strip's tiles left of the diagonal, and the diagonal one.
    #[inline(always)]
    fn strip(&self, strip: usize) -> (&[Tile], &Tile) {
        let last = self.offsets[strip + 1] - 1;
        (&self.tiles[self.offsets[strip]..last], &self.tiles[last])
    }

    pub fn factor(mut self) -> Result<EnvelopeFactor> {
        factor_strips(&mut self)?;
        Ok(EnvelopeFactor(self))
    }
}

impl EnvelopeFactor {
    /// A⁻¹ b, padded to whole tiles. `b` gives the entry in each row, and 0 beyond the last.
    pub fn solve(&self, b: impl Fn(usize) -> f64) -> Vec<[f64; WIDTH]> {
        let of_strip = |strip: usize| std::array::from_fn(|k| b(WIDTH * strip + k));
        let mut x: Vec<Column> = (0..self.0.first.len()).map(of_strip).collect();
        substitute(&self.0, &mut x);
        x
    }
}

/// a − factor · b.
#[inline(always)]
fn less(a: Column, factor: f64, b: Column) -> Column {
    let minus = -factor;
    [
        minus.mul_add(b[0], a[0]),
        minus.mul_add(b[1], a[1]),
        minus.mul_add(b[2], a[2]),
        minus.mul_add(b[3], a[3]),
    ]
}

#[inline(always)]
fn times(factor: f64, a: Column) -> Column {
    [factor * a[0], factor * a[1], factor * a[2], factor * a[3]]
}

/// tile − left · aboveᵀ.
#[inline(always)]
fn less_product(tile: Tile, left: &[Tile], above: &[Tile]) -> Tile {
    let [mut a, mut b, mut c, mut d] = tile;
    for (&left, above) in left.as_flattened().iter().zip(above.as_flattened()) {
        (a, b) = (less(a, above[0], left), less(b, above[1], left));
        (c, d) = (less(c, above[2], left), less(d, above[3], left));
    }
    [a, b, c, d]
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn factor_strips(matrix: &mut Envelope) -> Result<()> {
    let Envelope { first, offsets, tiles } = matrix;
    for i in 0..first.len() {
        let (done, strip) = tiles[..offsets[i + 1]].split_at_mut(offsets[i]);
        for j in first[i]..i {
            let (shared, at) = (first[i].max(first[j]), j - first[i]);
            let above = &done[offsets[j] + shared - first[j]..];
            let diagonal = &done[offsets[j + 1] - 1];
            let mut tile = less_product(strip[at], &strip[shared - first[i]..at], above);
            for column in 0..WIDTH {
                for k in 0..column {
                    tile[column] = less(tile[column], diagonal[k][column], tile[k]);
                }
                tile[column] = times(diagonal[column][column], tile[column]);
            }
            strip[at] = tile;
        }
        let at = i - first[i];
        let mut tile = less_product(strip[at], &strip[..at], &strip[..at]);
        for column in 0..WIDTH {
            for k in 0..column {
                tile[column] = less(tile[column], tile[k][column], tile[k]);
            }
            let pivot = tile[column][column];
            if pivot <= 0.0 || !pivot.is_finite() {
                return Err(Error::IndefiniteMatrix { step: WIDTH * i + column, value: pivot });
            }
            let inverse = 1.0 / pivot.sqrt();
            tile[column] = times(inverse, tile[column]);
            tile[column][column] = inverse;
        }
        strip[at] = tile;
    }
    Ok(())
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn substitute(lower: &Envelope, x: &mut [Column]) {
    for i in 0..x.len() {
        let ((left, diagonal), mut even, mut other) = (lower.strip(i), x[i], Column::default());
        for (tile, known) in left.iter().zip(&x[lower.first[i]..]) {
            even = less(less(even, known[0], tile[0]), known[2], tile[2]);
            other = less(less(other, known[1], tile[1]), known[3], tile[3]);
        }
        even = less(even, -1.0, other);
        for column in 0..WIDTH {
            x[i][column] = even[column] * diagonal[column][column];
            even = less(even, x[i][column], diagonal[column]);
        }
    }
    for i in (0..x.len()).rev() {
        let ((left, diagonal), mut solved) = (lower.strip(i), x[i]);
        for column in (0..WIDTH).rev() {
            for row in column + 1..WIDTH {
                solved[column] -= diagonal[column][row] * solved[row];
            }
            solved[column] *= diagonal[column][column];
        }
        x[i] = solved;
        for (tile, rest) in left.iter().zip(&mut x[lower.first[i]..]) {
            for (rest, a) in rest.iter_mut().zip(tile) {
                *rest -=
                    (a[0] * solved[0] + a[2] * solved[2]) + (a[1] * solved[1] + a[3] * solved[3]);
            }
        }
    }
}
