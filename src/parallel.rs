//! Runs tasks on the threads of the current rayon pool.
//!
//! The caller cuts the work into tasks, and the results come back in their order. So none depends on
//! the number of threads. Each use of rayon's iterators compiles a copy of its scheduler, so
//! all of [`map`]'s callers share one.

use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

/// The results of `work` on each item. A lone item stays on the calling thread.
pub(crate) fn map<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let (mut items, work): (_, &(dyn Fn(T) -> R + Sync)) = (items.into_iter(), &work);
    let Some(first) = items.next() else { return Vec::new() };
    let Some(second) = items.next() else { return vec![work(first)] };

    let mut slots: Vec<Mutex<(Option<T>, Option<R>)>> = Vec::with_capacity(2 + items.size_hint().0);
    for item in [first, second].into_iter().chain(items) {
        slots.push(Mutex::new((Some(item), None)));
    }

    run(slots.len(), &|task| {
        let (item, result) = &mut *slots[task].lock().unwrap_or_else(PoisonError::into_inner);
        *result = item.take().map(work);
    });

    let mut results = Vec::with_capacity(slots.len());
    for slot in slots {
        results.extend(slot.into_inner().unwrap_or_else(PoisonError::into_inner).1);
    }
    results
}

pub(crate) fn for_each<T: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) + Sync) {
    map(items, work);
}

/// The value at each place below `count`, with at least `per_task` of them to a task. The threads
/// also share the cost of fetching the list's memory.
pub(crate) fn tabulate<T: Send>(
    count: usize,
    per_task: usize,
    value: impl Fn(usize) -> T + Sync + Send,
) -> Vec<T> {
    if count <= per_task {
        return (0..count).map(value).collect();
    }
    (0..count).into_par_iter().with_min_len(per_task).map(value).collect()
}

/// Lends each running task some work space, which is made once for each thread at most.
pub(crate) struct Workspaces<T>(Mutex<Vec<T>>);

impl<T> Workspaces<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    pub fn lend<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let spares = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = spares().pop();
        let mut workspace = spare.unwrap_or_else(make);
        let result = work(&mut workspace);
        spares().push(workspace);
        result
    }
}

fn run(count: usize, task: &(dyn Fn(usize) + Sync)) {
    // A thread that is free can take any task that has not begun, however their costs differ.
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}

#[test]
fn results_keep_the_order_of_their_items() {
    for count in [0, 1, 2, 1000] {
        let squares: Vec<usize> = (0..count).map(|k| k * k).collect();
        assert_eq!(map(0..count, |k| k * k), squares);
        assert_eq!(tabulate(count, 7, |k| k * k), squares);
    }
}
