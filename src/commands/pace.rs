//! How many cases to solve together, and when to start no more.

use std::ops::Range;
use std::time::{Duration, Instant};

/// A stretch should take about this long. So slow cases go one at a time, and meet their deadline.
const STRETCH_TIME: Duration = Duration::from_micros(40);
/// More cases than this would not stay in the nearest cache.
const LONGEST_STRETCH: usize = 64;

pub(super) struct Pace {
    deadline: Option<Instant>,
    /// The first row of the last stretch, and when that began.
    last_row: usize,
    last_start: Instant,
}

impl Pace {
    pub fn new(now: Instant, deadline: Option<Instant>) -> Self {
        Self { deadline, last_row: 0, last_start: now }
    }

    /// The next stretch of the rows that are left, unless it is too late. Row 0 is always in time.
    pub fn next_rows(
        &mut self,
        left: Range<usize>,
        clock: impl Fn() -> Instant,
    ) -> Option<Range<usize>> {
        if left.is_empty() {
            return None;
        }
        if left.start == 0 {
            return Some(0..1);
        }

        let now = clock();
        if self.deadline.is_some_and(|deadline| now > deadline) {
            return None;
        }
        let done = (left.start - self.last_row) as f64;
        let affordable = done * STRETCH_TIME.div_duration_f64(now - self.last_start);
        (self.last_row, self.last_start) = (left.start, now);

        let len = (affordable as usize).clamp(1, LONGEST_STRETCH);
        Some(left.start..left.end.min(left.start + len))
    }
}

#[test]
fn slow_cases_stop_at_once_and_quick_ones_after_a_stretch() {
    let rows_done = |each: Duration| {
        let start = Instant::now();
        let (mut pace, mut done) = (Pace::new(start, Some(start + 100 * each)), 0);
        while let Some(rows) = pace.next_rows(done..1000, || start + done as u32 * each) {
            done = rows.end;
        }
        done
    };
    assert_eq!(rows_done(Duration::from_millis(1)), 101);
    assert_eq!(rows_done(Duration::from_nanos(200)), 1 + 2 * LONGEST_STRETCH);
}
