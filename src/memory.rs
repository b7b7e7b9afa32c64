//! How much memory there is. A failed allocation would end the caller's whole process.

use crate::text::significant;
use std::sync::{Condvar, Mutex, PoisonError};

/// The bytes that Linux has to spare, within any container's limit. It promises more than it has, so
/// an allocation would succeed and the process be killed later.
pub(crate) fn available() -> Option<usize> {
    let read = |path: &str| std::fs::read_to_string(path).unwrap_or_default();
    let entry = |text: &str, key: &str| {
        text.lines().find_map(|line| {
            line.strip_prefix(key)?.split_whitespace().next()?.parse::<usize>().ok()
        })
    };

    let machine = read("/proc/meminfo");
    let of_machine =
        1024 * (entry(&machine, "MemAvailable:")? + entry(&machine, "SwapFree:").unwrap_or(0));
    let limit = entry(&read("/sys/fs/cgroup/memory.max"), "").unwrap_or(usize::MAX);
    let in_use = entry(&read("/sys/fs/cgroup/memory.stat"), "anon ").unwrap_or(0);
    Some(of_machine.min(limit.saturating_sub(in_use)))
}

/// A limit on the address space shows only when an allocation is tried.
pub(crate) fn can_allocate(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(probe);
    is_granted
}

pub(crate) fn fits(bytes: f64) -> bool {
    available().is_none_or(|available| bytes <= available as f64) && can_allocate(bytes as usize)
}

/// Says why a need of this many bytes cannot be met, if it cannot.
pub(crate) fn shortage(bytes: f64) -> Option<String> {
    let supply = match available() {
        _ if fits(bytes) => return None,
        Some(available) if bytes > available as f64 => {
            format!("{} are free", size(available as f64))
        }
        _ => "the system grants less".into(),
    };
    Some(format!("about {} of memory, but {supply}", size(bytes)))
}

/// A number of bytes, for people.
pub(crate) fn size(bytes: f64) -> String {
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB")];
    let (unit, symbol) = units.into_iter().find(|unit| bytes >= unit.0).unwrap_or((1e3, "kB"));
    format!("{} {symbol}", significant(bytes / unit, 2))
}

/// Lets only as many large jobs run at once as the memory holds.
#[derive(Default)]
pub(crate) struct MemoryGate {
    promised: Mutex<f64>,
    released: Condvar,
}

/// Holds a job's place until it is dropped.
pub(crate) struct Admission<'a> {
    gate: &'a MemoryGate,
    bytes: f64,
}

impl MemoryGate {
    /// A job that has a place must not wait for other threads, as they may all be waiting here.
    pub fn enter(&self, bytes: f64) -> Admission<'_> {
        // The running jobs may not have taken their memory yet, so it is asked for again.
        let promised = self.promised.lock().unwrap_or_else(PoisonError::into_inner);
        let is_full = |promised: &mut f64| *promised > 0.0 && !fits(*promised + bytes);
        *self.released.wait_while(promised, is_full).unwrap_or_else(PoisonError::into_inner) +=
            bytes.ceil();
        Admission { gate: self, bytes: bytes.ceil() }
    }
}

impl Drop for Admission<'_> {
    fn drop(&mut self) {
        *self.gate.promised.lock().unwrap_or_else(PoisonError::into_inner) -= self.bytes;
        self.gate.released.notify_all();
    }
}
