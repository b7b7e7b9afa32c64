//! Collects the entries of one block of rows of a symmetric matrix.

use std::hint::select_unpredictable;
use std::ops::Range;

/// An entry's row counts from the block's first. So does its column, unless that is in another block.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub row: u32,
    pub column: u32,
    pub value: f64,
}

/// Entries may come in any order, repeats are summed, and those of other blocks' rows are ignored.
#[derive(Default)]
pub(crate) struct BlockEntries {
    start: u32,
    pub(super) diagonal: Vec<f64>,
    /// The strict lower triangle of the block's own square.
    inner: Vec<Entry>,
    /// The entries that reach into other blocks.
    outer: Vec<Entry>,
    spare: Vec<Entry>,
}

impl BlockEntries {
    pub(super) fn begin(&mut self, rows: Range<usize>) {
        (self.start, self.diagonal) = (rows.start as u32, vec![0.0; rows.len()]);
        self.inner.clear();
        self.outer.clear();
    }

    pub fn rows(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.diagonal.len()
    }

    #[inline]
    pub fn add_diagonal(&mut self, i: u32, value: f64) {
        if let Some(entry) = self.diagonal.get_mut(i.wrapping_sub(self.start) as usize) {
            *entry += value;
        }
    }

    /// Adds to both aᵢⱼ and aⱼᵢ.
    #[inline(always)]
    pub fn add_pair(&mut self, i: u32, j: u32, value: f64) {
        let (high, low) = (i.max(j), i.min(j));
        let (row, column) = (high.wrapping_sub(self.start), low.wrapping_sub(self.start));
        if column < row && (row as usize) < self.diagonal.len() {
            self.inner.push(Entry { row, column, value });
        } else {
            self.add_rare_pair([high, low], value);
        }
    }

    #[cold]
    fn add_rare_pair(&mut self, [high, low]: [u32; 2], value: f64) {
        let len = self.diagonal.len() as u32;
        let (row, column) = (high.wrapping_sub(self.start), low.wrapping_sub(self.start));
        if high == low {
            self.add_diagonal(high, 2.0 * value);
        } else if row < len {
            self.outer.push(Entry { row, column: low, value });
        } else if column < len {
            self.outer.push(Entry { row: column, column: high, value });
        }
    }

    /// The entries below the diagonal and those in other blocks: each once, in the order of the rows.
    pub(super) fn summed(&mut self) -> [&[Entry]; 2] {
        self.outer.sort_by_key(|entry| (entry.row, entry.column));
        self.outer.dedup_by(|entry, kept| {
            let is_repeat = (entry.row, entry.column) == (kept.row, kept.column);
            if is_repeat {
                kept.value += entry.value;
            }
            is_repeat
        });

        let size = self.rows().len();
        let mut next = row_offsets(&self.inner, size);
        self.spare.resize(self.inner.len(), Entry::default());
        for entry in &self.inner {
            let place = &mut next[entry.row as usize];
            self.spare[*place as usize] = *entry;
            *place += 1;
        }
        [sum_within_rows(&mut self.spare, size), &self.outer]
    }
}

/// Where the entries of each row start once they are sorted, and where the last end.
pub(super) fn row_offsets(entries: &[Entry], rows: usize) -> Vec<u32> {
    let mut offsets = vec![0; rows + 1];
    for entry in entries {
        offsets[entry.row as usize + 1] += 1;
    }
    for row in 0..rows {
        offsets[row + 1] += offsets[row];
    }
    offsets
}

/// It has no branch on whether an entry is a repeat, as no processor could predict that.
fn sum_within_rows(entries: &mut [Entry], columns: usize) -> &[Entry] {
    // For each column, the latest row that had it, and where that entry went.
    let mut latest = vec![(u32::MAX, 0_u32); columns];
    let mut count = 0;
    for k in 0..entries.len() {
        let Entry { row, column, value } = entries[k];
        let (latest_row, latest_place) = latest[column as usize];
        let is_repeat = latest_row == row;
        let place = select_unpredictable(is_repeat, latest_place, count);
        latest[column as usize] = (row, place);
        count += u32::from(!is_repeat);

        let sum = &mut entries[place as usize];
        *sum = Entry { row, column, value: value + f64::from(is_repeat) * sum.value };
    }
    &entries[..count as usize]
}
