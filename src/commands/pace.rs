//! How many cases to solve together, and when to start no more.

use std::ops::Range;
use std::time::{Duration, Instant};

/// A stretch should take about this long. So slow cases go one at a time, and meet their deadline.
const STRETCH_TIME: Duration = Duration::from_micros(40);
/// More cases than this would not stay in the nearest cache.
const LONGEST_STRETCH: usize = 64;

pub(super) struct Pace {
    deadline: Option<Instant>,
    /// When the last stretch began.
    last_start: Instant,
}

impl Pace {
    pub fn new(now: Instant, deadline: Option<Instant>) -> Self {
        Self { deadline, last_start: now }
    }

    /// The next stretch of the rows that are left, unless it is too late. Row 0 is always in time.
    ///
    /// `solved` counts the last stretch's good cases: a bad one says nothing of what the next will cost.
    pub fn next_rows(
        &mut self,
        left: Range<usize>,
        solved: usize,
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
        let affordable = solved as f64 * STRETCH_TIME.div_duration_f64(now - self.last_start);
        self.last_start = now;

        let len = (affordable as usize).clamp(1, LONGEST_STRETCH);
        Some(left.start..left.end.min(left.start + len))
    }
}

#[test]
fn slow_cases_stop_at_once_and_quick_ones_after_a_stretch() {
    let rows_done = |each: Duration| {
        let start = Instant::now();
        let (mut pace, mut last) = (Pace::new(start, Some(start + 100 * each)), 0..0);
        while let Some(rows) =
            pace.next_rows(last.end..1000, last.len(), || start + last.end as u32 * each)
        {
            last = rows;
        }
        last.end
    };
    assert_eq!(rows_done(Duration::from_millis(1)), 101);
    assert_eq!(rows_done(Duration::from_nanos(200)), 1 + 2 * LONGEST_STRETCH);
}

#[test]
fn a_bad_case_is_followed_by_one_alone_however_quick_it_was() {
    let start = Instant::now();
    assert_eq!(Pace::new(start, None).next_rows(1..1000, 0, || start), Some(1..2));
}
