//! The standard streams, the progress bar, and the exit status.

use crate::batch::{Observer, Stream};
use crate::text::printable;
use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Shorter runs show no progress bar.
const PROGRESS_AFTER: Duration = Duration::from_secs(1);
/// The bar counts in such parts of a case, so that it moves within a long one.
const PARTS_OF_CASE: u64 = 1_000_000;

#[derive(Clone, Copy)]
pub(super) enum Status {
    Done = 0,
    Failed = 1,
    BadInput = 2,
}

/// Writes one line to standard error. If that is closed, there is nobody to tell.
pub(super) fn tell(severity: &str, message: &str) {
    writeln!(io::stderr(), "{severity}: {}", printable(message)).ok();
}

/// The progress bar is cleared when this is dropped.
pub(super) struct Terminal {
    bar: ProgressBar,
    started: Instant,
}

/// Standard output, which takes the progress bar away while it writes.
struct BelowBar(ProgressBar);

impl Terminal {
    pub fn new() -> Self {
        let cases = |state: &ProgressState, out: &mut dyn std::fmt::Write| {
            let [done, all] = [state.pos(), state.len().unwrap_or(0)]
                .map(|parts| HumanCount(parts / PARTS_OF_CASE));
            write!(out, "{done}/{all}").ok();
        };
        let style =
            ProgressStyle::with_template("{wide_bar} {percent} %, {cases} cases, {eta} left")
                .expect("the template is valid")
                .with_key("cases", cases);
        Self { bar: ProgressBar::hidden().with_style(style), started: Instant::now() }
    }

    pub fn standard_output(&self) -> Stream {
        Stream::new(BelowBar(self.bar.clone()), "standard output")
    }
}

impl Observer for Terminal {
    fn note(&mut self, message: &str) {
        self.bar.suspend(|| tell("note", message));
    }

    fn warning(&mut self, message: &str) {
        self.bar.suspend(|| tell("warning", message));
    }

    fn progress(&mut self, done: u64, total: u64) {
        self.bar.set_position(done * PARTS_OF_CASE);
        if self.bar.length().is_none() {
            // What an earlier run has done says nothing of the pace.
            self.bar.set_length(total * PARTS_OF_CASE);
            self.bar.reset_eta();
        }
        show_if_long(&self.bar, self.started);
    }

    fn within_cases(&self) -> Box<dyn Fn(f64) + Send + Sync> {
        let (bar, started, unshown) = (self.bar.clone(), self.started, Mutex::new(0.0));
        Box::new(move |share| {
            // A step of a very long case is less than one part.
            let mut unshown = unshown.lock().unwrap_or_else(PoisonError::into_inner);
            *unshown += share * PARTS_OF_CASE as f64;
            bar.set_position(bar.position().saturating_add_signed(*unshown as i64));
            *unshown = unshown.fract();
            show_if_long(&bar, started);
        })
    }
}

fn show_if_long(bar: &ProgressBar, started: Instant) {
    if bar.is_hidden() && started.elapsed() > PROGRESS_AFTER {
        // This target draws on a terminal only.
        bar.set_draw_target(ProgressDrawTarget::stderr());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

impl Write for BelowBar {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.suspend(|| io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
