//! Computes blocks of cases in parallel, and hands them back in order.
//!
//! Blocks go in *waves*. The sizes of both follow the cases' cost, so that quick cases are cheap to
//! hand out and slow ones are saved as they finish. Memory does not grow with the number of cases.

use crate::parallel;
use std::collections::BTreeMap;
use std::ops::Range;
use std::time::{Duration, Instant};

/// No case is started later than this into a wave.
const WAVE_TIME: Duration = Duration::from_millis(200);
/// Threads wait for each other for about this long at the end of a wave.
const BLOCK_TIME: Duration = Duration::from_millis(4);
const MOST_CASES_PER_THREAD: u64 = 2048;
const MOST_CASES_PER_BLOCK: u64 = 1024;

pub(super) struct Waves<T> {
    /// The first case that has not been handed back.
    pub next: u64,
    /// The cases in the next wave, and in each of its blocks.
    pub size: u64,
    block_size: u64,
    /// Blocks that wait for those before them, by their first case, each with its length.
    finished: BTreeMap<u64, (u64, T)>,
}

impl<T: Send> Waves<T> {
    pub fn starting_at(next: u64) -> Self {
        Self { next, size: 1, block_size: 1, finished: BTreeMap::new() }
    }

    /// Computes one wave of the cases before `end`. `compute` takes a block and a deadline, and says
    /// how many of its cases it did: at least one.
    pub fn run(
        &mut self,
        end: u64,
        compute: impl Fn(Range<u64>, Instant) -> (u64, T) + Sync,
    ) -> Vec<T> {
        let began = Instant::now();
        let deadline = began + WAVE_TIME;
        let blocks = self.unfinished_blocks(end.min(self.next + self.size));

        let next = self.next;
        let start = |cases: Range<u64>| {
            let is_due = cases.start == next || Instant::now() < deadline;
            is_due.then(|| (cases.start, compute(cases, deadline)))
        };
        let done: Vec<(u64, (u64, T))> =
            parallel::map(blocks, start).into_iter().flatten().collect();
        self.adapt(done.iter().map(|(_, (len, _))| len).sum(), began.elapsed());
        self.finished.extend(done);

        let mut ready = Vec::new();
        while let Some((len, block)) = self.finished.remove(&self.next) {
            self.next += len;
            ready.push(block);
        }
        ready
    }

    fn unfinished_blocks(&self, end: u64) -> Vec<Range<u64>> {
        let (mut blocks, mut start) = (Vec::new(), self.next);
        while start < end {
            if let Some((len, _)) = self.finished.get(&start) {
                start += len;
                continue;
            }
            let next_finished =
                self.finished.range(start..).next().map_or(end, |(first, _)| *first);
            let stop = end.min(next_finished).min(start + self.block_size);
            blocks.push(start..stop);
            start = stop;
        }
        blocks
    }

    fn adapt(&mut self, cases: u64, time: Duration) {
        let threads = rayon::current_num_threads() as u64;
        let size = if 2 * time < WAVE_TIME { 2 * self.size } else { cases };
        self.size = size.clamp(threads, MOST_CASES_PER_THREAD * threads);

        let affordable = cases as f64 / threads as f64 * BLOCK_TIME.div_duration_f64(time);
        self.block_size =
            (affordable as u64).min(self.size / threads).clamp(1, MOST_CASES_PER_BLOCK);
    }
}

#[test]
fn blocks_that_stop_early_are_continued_in_order() {
    let (mut waves, mut done) = (Waves::starting_at(5), Vec::new());
    while waves.next < 9000 {
        let stop_early = |cases: Range<u64>, _| {
            let end = cases.end.min(cases.start + 1 + cases.start % 97);
            (end - cases.start, cases.start..end)
        };
        done.extend(waves.run(9000, stop_early).into_iter().flatten());
    }
    assert!(done.into_iter().eq(5..9000));
}
