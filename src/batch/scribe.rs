//! Writes a run's rows and its journal on a thread of its own, while the next cases are computed.

use super::journal::Journal;
use super::tally::{Mark, Tally};
use crate::{Error, Result};
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

const CHECKPOINT_INTERVAL: Duration = Duration::from_millis(50);
/// So many orders may wait for each thread that computes, which is enough for a wave.
const ORDERS_PER_THREAD: usize = 3;
/// Waking the thread costs as much as dozens of short rows, so blocks gather until they hold so many bytes.
const WORTH_WAKING: usize = 1 << 19;

enum Order {
    /// Blocks of rows.
    Rows(Vec<Vec<u8>>),
    /// Its lists hold only what is new since the checkpoint before.
    Checkpoint(Box<Tally>),
}

pub(super) struct Scribe {
    /// The thread ends once its orders are closed, or one of them fails.
    working: Option<(SyncSender<Order>, JoinHandle<Result<Journal>>)>,
    gathered: Vec<Vec<u8>>,
    gathered_bytes: usize,
    written: Receiver<Vec<u8>>,
    logged: Mark,
    last_checkpoint: Option<Instant>,
}

impl Scribe {
    /// `tally` is where the journal's rows leave the run.
    pub fn start(mut journal: Journal, tally: &Tally) -> Result<Self> {
        let (orders, received) = sync_channel(ORDERS_PER_THREAD * rayon::current_num_threads());
        let (returns, written) = channel();
        let target = journal.target().to_owned();

        let work = move || {
            for order in received {
                match order {
                    Order::Rows(blocks) => {
                        for rows in blocks {
                            journal.append(&rows)?;
                            _ = returns.send(rows);
                        }
                    }
                    Order::Checkpoint(news) => journal.checkpoint(*news)?,
                }
            }
            Ok(journal)
        };
        let thread =
            thread::Builder::new().spawn(work).map_err(|error| Error::write(&target, error))?;
        Ok(Self {
            working: Some((orders, thread)),
            gathered: Vec::new(),
            gathered_bytes: 0,
            written,
            logged: tally.mark(),
            last_checkpoint: None,
        })
    }

    /// Gives back the buffer of earlier rows, if those are written. An error may be of earlier rows too.
    pub fn write(&mut self, rows: Vec<u8>) -> Result<Option<Vec<u8>>> {
        self.gathered_bytes += rows.capacity();
        self.gathered.push(rows);
        if self.gathered_bytes >= WORTH_WAKING {
            self.send_rows()?;
        }
        Ok(self.written.try_recv().ok())
    }

    /// Records that the rows so far leave the run at `tally`, unless that was done a moment ago.
    pub fn checkpoint(&mut self, tally: &Tally) -> Result<()> {
        if self.last_checkpoint.is_some_and(|last| last.elapsed() < CHECKPOINT_INTERVAL) {
            return Ok(());
        }
        self.last_checkpoint = Some(Instant::now());

        self.send_rows()?;
        let news = tally.since(std::mem::replace(&mut self.logged, tally.mark()));
        self.send(Order::Checkpoint(Box::new(news)))
    }

    /// Waits until all is written. The scribe takes no order after this, nor after an error.
    pub fn stop(&mut self) -> Result<Journal> {
        self.send_rows()?;
        self.join()
    }

    fn join(&mut self) -> Result<Journal> {
        let (orders, thread) = self.working.take().expect("a run ends when its scribe stops");
        drop(orders);
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    fn send_rows(&mut self) -> Result<()> {
        self.gathered_bytes = 0;
        let blocks = std::mem::take(&mut self.gathered);
        if blocks.is_empty() { Ok(()) } else { self.send(Order::Rows(blocks)) }
    }

    fn send(&mut self, order: Order) -> Result<()> {
        match &self.working {
            Some((orders, _)) if orders.send(order).is_ok() => Ok(()),
            _ => self.join().map(drop),
        }
    }
}

/// A run that stops early still leaves what it has done, for `--resume`.
impl Drop for Scribe {
    fn drop(&mut self) {
        if self.working.is_some() && !thread::panicking() {
            _ = self.stop();
        }
    }
}
