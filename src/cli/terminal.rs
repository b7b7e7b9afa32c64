//! The standard streams, the progress bar, and the exit status.

use crate::batch::{Observer, Stream};
use crate::text::printable;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{self, Write};
use std::time::{Duration, Instant};

/// Shorter runs show no progress bar.
const PROGRESS_AFTER: Duration = Duration::from_secs(1);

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
        let style =
            ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} cases, {eta} left")
                .expect("the template is valid");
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
        self.bar.set_position(done);
        if self.bar.length().is_none() {
            // What an earlier run has done says nothing of the pace.
            self.bar.set_length(total);
            self.bar.reset_eta();
        }
        if self.bar.is_hidden() && self.started.elapsed() > PROGRESS_AFTER {
            // This target draws on a terminal only.
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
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
