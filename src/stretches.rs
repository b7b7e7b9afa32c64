//! Cuts a long loop into stretches, which suit a cache or a thread's task.

use std::ops::Range;

/// The numbers below `count`, in stretches of `len`.
pub(crate) fn stretches(count: usize, len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(len).map(move |start| start..count.min(start + len))
}

#[test]
fn stretches_cover_each_number_once() {
    for count in [0, 1, 7, 1000] {
        assert!(stretches(count, 7).flatten().eq(0..count));
    }
}
