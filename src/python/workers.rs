//! Runs work without the GIL, so that Ctrl-C is heard and a forked child does not hang.
//!
//! Rayon's global pool is never used: a child would inherit it without its threads.

use super::errors::Refusal;
use crate::batch::Watch;
use crate::commands::Caches;
use crate::{Error, Result, Solver};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

const LISTENS_EVERY: Duration = Duration::from_millis(20);

struct Shared {
    process: u32,
    solver: Solver,
    /// The latest, with the number of threads that it was asked for; 0 is all cores.
    pool: Option<(usize, Arc<ThreadPool>)>,
}

/// This is locked only with the GIL held, as `os.fork` holds it too. So no child finds it locked.
static SHARED: Mutex<Option<Shared>> = Mutex::new(None);

fn with_shared<T>(_: Python, work: impl FnOnce(&mut Shared) -> T) -> T {
    let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    if shared.as_ref().is_some_and(|kept| kept.process != process) {
        // The parent's threads and locks are not ours to touch, even to drop them.
        std::mem::forget(shared.take());
    }
    work(shared.get_or_insert_with(|| Shared { process, solver: Solver::new(), pool: None }))
}

/// Only the laws outlive a call, as a file may have changed by the next one.
pub(super) fn caches(py: Python) -> Caches {
    with_shared(py, |shared| Caches::new(shared.solver.without_meshes()))
}

fn pool(py: Python, threads: usize) -> Result<Arc<ThreadPool>> {
    with_shared(py, |shared| {
        if let Some((_, pool)) = shared.pool.as_ref().filter(|kept| kept.0 == threads) {
            return Ok(pool.clone());
        }
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool
            .map_err(|error| Error::Input(format!("threads: cannot start that many: {error}")))?;
        Ok(shared.pool.insert((threads, Arc::new(pool))).1.clone())
    })
}

fn guarded<T>(work: impl FnOnce() -> Result<T>) -> PyResult<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => Ok(result?),
        Err(_) => {
            Err(Refusal::new_err(("solve", "dropwise has a fault; please report these inputs")))
        }
    }
}

/// Runs work that is too short to interrupt on the calling thread, which becomes a pool of one.
pub(super) fn run_here<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T> + Send,
) -> PyResult<T> {
    if rayon::current_thread_index().is_none() {
        std::mem::forget(ThreadPoolBuilder::new().num_threads(1).use_current_thread().build());
    }
    py.detach(|| guarded(work))
}

/// After Ctrl-C, the work is told to stop, and finishes its current cases in the background.
/// `show` is called now and then with the share of the work that is done.
pub(super) fn run<T: Send + 'static>(
    py: Python,
    threads: usize,
    is_quick: bool,
    show: Option<&Bound<PyAny>>,
    work: impl FnOnce(Caches, &Watch) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let caches = caches(py);
    if is_quick {
        return run_here(py, || work(caches, &Watch::default()));
    }

    let (pool, watch) = (pool(py, threads)?, Arc::new(Watch::default()));
    let ((sender, mut receiver), shared_watch) = (channel(), watch.clone());
    pool.spawn(move || _ = sender.send(guarded(|| work(caches, &shared_watch))));

    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(LISTENS_EVERY)) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Disconnected) => unreachable!("the work is guarded"),
            Err(RecvTimeoutError::Timeout) => {}
        }
        let share_done = *watch.share_done();
        let shown = show.map_or(Ok(()), |show| show.call1((share_done,)).map(drop));
        if let Err(interrupt) = shown.and_then(|()| py.check_signals()) {
            watch.is_cancelled.store(true, Ordering::Relaxed);
            // The next call must not queue behind a long solve that nobody wants.
            with_shared(py, |shared| shared.pool = None);
            return Err(interrupt);
        }
    }
}
