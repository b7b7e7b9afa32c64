//! LU factorisation of an unsymmetric matrix that is a sum of small dense blocks, one to a cell.
//!
//! Cells are merged in pairs into ever larger clusters. Each cluster is a dense *front*, which
//! eliminates the unknowns that no other cluster has, and hands the rest on.

use super::dense::{Dense, WIDTH};
use multiversion::multiversion;
use std::collections::HashMap;

/// This marks a fixed unknown in a cell's list.
pub(crate) const FIXED: u32 = u32::MAX;

/// The order of elimination. Fronts come after their children, and the cells come first.
pub(crate) struct FrontalTree {
    fronts: Vec<Front>,
    cell_count: usize,
}

struct Front {
    /// The front's unknowns. The ones that it eliminates come first.
    unknowns: Vec<u32>,
    eliminated: usize,
    /// A cell's front has one part, and any other two: each with the places of its unknowns here.
    parts: Vec<(usize, Vec<u32>)>,
}

/// Adds a cell's entries to its front.
pub(crate) struct CellAdder<'a> {
    matrix: &'a mut Dense,
    rows: &'a [u32],
    /// For each of the cell's unknowns, its column. Fixed ones share a spare one.
    pub columns: Vec<u32>,
}

impl CellAdder<'_> {
    /// The row of the cell's unknown at a place, unless that is fixed.
    #[inline(always)]
    pub fn row(&mut self, place: usize) -> Option<(&mut [f64], &[u32])> {
        let row = self.rows[place];
        (row != FIXED).then(|| (self.matrix.row_mut(row as usize), self.columns.as_slice()))
    }
}

/// An LU factorisation, whose memory serves one factorisation after another.
#[derive(Default)]
pub(crate) struct FrontalFactor {
    /// For each front, its eliminated rows, and then the other rows' eliminated columns.
    entries: Vec<f64>,
    swaps: Vec<Vec<u32>>,
    spare: Vec<Dense>,
}

impl Front {
    fn rest(&self) -> &[u32] {
        &self.unknowns[self.eliminated..]
    }

    fn first_other_column(&self) -> usize {
        self.eliminated.next_multiple_of(WIDTH)
    }

    fn column_of(&self, place: u32) -> u32 {
        match (place as usize).checked_sub(self.eliminated) {
            _ if place == FIXED => self.width() as u32,
            Some(other) => (self.first_other_column() + other) as u32,
            None => place,
        }
    }

    fn width(&self) -> usize {
        self.first_other_column() + self.rest().len()
    }
}

impl FrontalTree {
    /// `cells` lists each one's unknowns, which are below `size`. One may be listed twice.
    pub fn new(cells: &[Vec<u32>], size: usize) -> Self {
        let mut builder =
            Builder { fronts: Vec::new(), users: vec![0; size], places: vec![FIXED; size] };
        let distinct: Vec<Vec<u32>> =
            cells.iter().map(|cell| builder.distinct(cell.iter())).collect();
        distinct.iter().flatten().for_each(|&unknown| builder.users[unknown as usize] += 1);
        for (cell, unknowns) in distinct.into_iter().enumerate() {
            builder.add(unknowns, &[(cell, &cells[cell])]);
        }

        let mut open: Vec<usize> = (0..cells.len()).collect();
        while let Some(merged) = builder.merge_in_pairs(&open) {
            open = merged;
        }
        Self { fronts: builder.fronts, cell_count: cells.len() }
    }

    /// `assemble` adds one cell's entries. Returns whether the matrix is regular.
    pub fn factor(
        &self,
        factor: &mut FrontalFactor,
        mut assemble: impl FnMut(usize, &mut CellAdder),
    ) -> bool {
        factor.entries.clear();
        factor.swaps.clear();
        // Depth first, so that few fronts are open at once, and those stay in the cache.
        let mut open: Vec<Dense> = Vec::new();
        for index in self.depth_first() {
            let (front, mut matrix) = (&self.fronts[index], factor.spare.pop().unwrap_or_default());
            matrix
                .reset(front.unknowns.len(), front.width() + usize::from(index < self.cell_count));
            for (part, rows) in front.parts.iter().rev() {
                let columns = rows.iter().map(|&place| front.column_of(place)).collect();
                if index < self.cell_count {
                    assemble(index, &mut CellAdder { matrix: &mut matrix, rows, columns });
                } else if let Some(child) = open.pop() {
                    add_child(&mut matrix, rows, &columns, &child, &self.fronts[*part]);
                    factor.spare.push(child);
                }
            }

            let Some(swaps) = matrix.eliminate(front.eliminated) else { return false };
            factor.swaps.push(swaps);
            for row in 0..front.unknowns.len() {
                let width = if row < front.eliminated { front.width() } else { front.eliminated };
                factor.entries.extend_from_slice(&matrix.row(row)[..width]);
            }
            open.push(matrix);
        }
        factor.spare.append(&mut open);
        true
    }

    fn depth_first(&self) -> Vec<usize> {
        let mut is_root = vec![true; self.fronts.len()];
        for (child, _) in self.fronts[self.cell_count..].iter().flat_map(|front| &front.parts) {
            is_root[*child] = false;
        }

        let mut waiting: Vec<usize> =
            (0..self.fronts.len()).filter(|&index| is_root[index]).collect();
        let mut order = Vec::with_capacity(self.fronts.len());
        while let Some(index) = waiting.pop() {
            order.push(index);
            if index >= self.cell_count {
                waiting.extend(self.fronts[index].parts.iter().map(|part| part.0));
            }
        }
        order.reverse();
        order
    }

    /// x ← A⁻¹ x.
    pub fn solve(&self, factor: &FrontalFactor, x: &mut [f64]) {
        let fronts: Vec<&Front> =
            self.depth_first().into_iter().map(|index| &self.fronts[index]).collect();
        substitute(&fronts, factor, x);
    }
}

fn add_child(matrix: &mut Dense, rows: &[u32], columns: &[u32], child: &Dense, front: &Front) {
    for (child_row, &row) in (front.eliminated..).zip(rows) {
        let target = matrix.row_mut(row as usize);
        for (&column, entry) in
            columns.iter().zip(&child.row(child_row)[front.first_other_column()..])
        {
            target[column as usize] += entry;
        }
    }
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_chunks, a_rest) = a.as_chunks::<4>();
    let (b_chunks, b_rest) = b[..a.len()].as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        sums = std::array::from_fn(|k| a[k].mul_add(b[k], sums[k]));
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn substitute(fronts: &[&Front], factor: &FrontalFactor, x: &mut [f64]) {
    let (mut entries, mut uppers, mut local) = (factor.entries.as_slice(), Vec::new(), Vec::new());
    for (front, swaps) in fronts.iter().zip(&factor.swaps) {
        let (count, width) = (front.eliminated, front.width());
        let (upper, after) = entries.split_at(count * width);
        let lower;
        (lower, entries) = after.split_at(count * front.rest().len());
        uppers.push(upper);

        local.clear();
        local.extend(front.unknowns[..count].iter().map(|&unknown| x[unknown as usize]));
        for (row, &swap) in swaps.iter().enumerate() {
            local.swap(row, swap as usize);
            local[row] -= dot(&upper[row * width..][..row], &local);
        }
        for row in (0..count).rev() {
            let factors = &upper[row * width..][row..count];
            local[row] = (local[row] - dot(&factors[1..], &local[row + 1..])) * factors[0];
        }

        for (&unknown, &value) in front.unknowns.iter().zip(&local) {
            x[unknown as usize] = value;
        }
        for (row, &unknown) in front.rest().iter().enumerate() {
            x[unknown as usize] -= dot(&lower[row * count..][..count], &local);
        }
    }

    for (front, upper) in fronts.iter().zip(uppers).rev() {
        local.clear();
        local.extend(front.rest().iter().map(|&unknown| x[unknown as usize]));
        for (row, &unknown) in front.unknowns[..front.eliminated].iter().enumerate() {
            let start = row * front.width() + front.first_other_column();
            x[unknown as usize] -= dot(&upper[start..][..local.len()], &local);
        }
    }
}

struct Builder {
    fronts: Vec<Front>,
    /// For each unknown, how many open clusters have it.
    users: Vec<u32>,
    /// Scratch space for each unknown's place. It holds [`FIXED`] between uses.
    places: Vec<u32>,
}

impl Builder {
    fn distinct<'a>(&mut self, unknowns: impl Iterator<Item = &'a u32>) -> Vec<u32> {
        let mut is_new = |unknown: &u32| {
            *unknown != FIXED && std::mem::replace(&mut self.places[*unknown as usize], 0) == FIXED
        };
        let distinct: Vec<u32> = unknowns.copied().filter(&mut is_new).collect();
        distinct.iter().for_each(|&unknown| self.places[unknown as usize] = FIXED);
        distinct
    }

    fn add(&mut self, mut unknowns: Vec<u32>, parts: &[(usize, &[u32])]) {
        unknowns.sort_by_key(|&unknown| self.users[unknown as usize] > 1);
        let eliminated = unknowns.partition_point(|&unknown| self.users[unknown as usize] == 1);

        (0..).zip(&unknowns).for_each(|(place, &unknown)| self.places[unknown as usize] = place);
        let place = |&unknown: &u32| self.places.get(unknown as usize).copied().unwrap_or(FIXED);
        let parts = parts
            .iter()
            .map(|(index, unknowns)| (*index, unknowns.iter().map(place).collect()))
            .collect();
        unknowns.iter().for_each(|&unknown| self.places[unknown as usize] = FIXED);
        self.fronts.push(Front { unknowns, eliminated, parts });
    }

    /// Merges neighbours, those that leave the smallest front first. `None` if none are left.
    fn merge_in_pairs(&mut self, open: &[usize]) -> Option<Vec<usize>> {
        let mut pairs = self.neighbours(open);
        pairs.sort_unstable();
        // A merger that is far larger than the others waits for a better partner.
        let most = 3 * pairs.first()?.0 / 2 + 8;

        let (mut is_taken, first_new) = (vec![false; self.fronts.len()], self.fronts.len());
        for (_, [a, b]) in pairs.into_iter().take_while(|pair| pair.0 <= most) {
            if is_taken[a] || is_taken[b] {
                continue;
            }
            (is_taken[a], is_taken[b]) = (true, true);

            let rests = [a, b].map(|index| self.fronts[index].rest().to_vec());
            let unknowns = self.distinct(rests.iter().flatten());
            rests.iter().flatten().for_each(|&unknown| self.users[unknown as usize] -= 1);
            unknowns.iter().for_each(|&unknown| self.users[unknown as usize] += 1);
            self.add(unknowns, &[(a, &rests[0]), (b, &rests[1])]);
        }
        let left = open.iter().copied().filter(|&index| !is_taken[index]);
        Some(left.chain(first_new..self.fronts.len()).collect())
    }

    /// Each pair that alone shares some unknowns, with how many would be left of both.
    fn neighbours(&mut self, open: &[usize]) -> Vec<(usize, [usize; 2])> {
        let mut shared: HashMap<[usize; 2], usize> = HashMap::new();
        let mut loose = None;
        for &index in open {
            let mut counts: Vec<(usize, usize)> = Vec::new();
            for &unknown in self.fronts[index].rest() {
                let other = std::mem::replace(&mut self.places[unknown as usize], index as u32);
                if other == FIXED {
                    continue;
                }
                loose = Some([other as usize, index]);
                if self.users[unknown as usize] == 2 {
                    match counts.iter_mut().find(|count| count.0 == other as usize) {
                        Some(count) => count.1 += 1,
                        None => counts.push((other as usize, 1)),
                    }
                }
            }
            shared.extend(counts.into_iter().map(|(other, count)| ([other, index], count)));
        }
        for &unknown in open.iter().flat_map(|&index| self.fronts[index].rest()) {
            self.places[unknown as usize] = FIXED;
        }

        // Clusters may meet only where three or more do.
        if shared.is_empty() {
            shared.extend(loose.map(|pair| (pair, 0)));
        }
        let size = |index: usize| self.fronts[index].rest().len();
        shared.into_iter().map(|([a, b], count)| (size(a) + size(b) - 2 * count, [a, b])).collect()
    }
}

#[test]
fn it_solves_what_a_dense_factorisation_does() {
    // A grid of 5 × 4 cells with 3 unknowns at each vertex and 11 inside, and zeros on the diagonal.
    let mut cells: Vec<Vec<u32>> = Vec::new();
    for (x, y) in (0..5).flat_map(|x| (0..4).map(move |y| (x, y))) {
        let corners = [0, 1, 5, 6]
            .into_iter()
            .flat_map(|step| (0..3).map(move |k| 3 * (5 * x + y + step) + k));
        cells.push(
            corners.chain((0..11).map(|k| 90 + 11 * (4 * x + y) + k)).chain([FIXED]).collect(),
        );
    }
    let entry = |cell: usize, i: usize, j: usize| {
        if i == j { 0.0 } else { ((cell * 977 + i * i * 131 + j * j * j * 7 + i * j) as f64).sin() }
    };

    let (size, mut factor) = (310, FrontalFactor::default());
    let tree = FrontalTree::new(&cells, size);
    assert!(tree.factor(&mut factor, |cell, adder| {
        for i in 0..24 {
            let Some((row, columns)) = adder.row(i) else { continue };
            (0..24).for_each(|j| row[columns[j] as usize] += entry(cell, i, j));
        }
    }));

    let mut whole = nalgebra::DMatrix::zeros(size, size);
    for (cell, unknowns) in cells.iter().enumerate() {
        for (i, j) in (0..23).flat_map(|i| (0..23).map(move |j| (i, j))) {
            whole[(unknowns[i] as usize, unknowns[j] as usize)] += entry(cell, i, j);
        }
    }
    let mut x: Vec<f64> = (0..size).map(|k| (k as f64).cos()).collect();
    let expected = whole.lu().solve(&nalgebra::DVector::from_column_slice(&x)).unwrap();
    tree.solve(&factor, &mut x);
    assert!((nalgebra::DVector::from_vec(x) - &expected).norm() < 1e-9 * expected.norm());
}
