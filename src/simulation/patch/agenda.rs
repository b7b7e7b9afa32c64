//! What is due to happen within a step, nearly in order of time.
//!
//! Events are dealt into slots, which is much cheaper than a heap. Each keeps its exact time, so only
//! the order within a slot is lost.

use super::scalar::within;

const SLOTS: usize = 64;

/// A drop as it was when an event was foreseen. The event is void if the drop has changed since.
#[derive(Clone, Copy)]
pub struct Handle {
    pub index: u32,
    pub version: u32,
}

#[derive(Clone, Copy)]
pub enum Happening {
    Contact(Handle, Handle),
    /// The drop reaches r_max or the drain.
    Limit(Handle),
    /// The site may have room for a nucleus.
    Vacancy(u32),
}

#[derive(Clone, Copy)]
pub struct Event {
    pub time: f64,
    pub happening: Happening,
}

#[derive(Clone)]
pub struct Agenda {
    start: f64,
    slots_per_second: f64,
    current: usize,
    slots: [Vec<Event>; SLOTS],
    /// Whether each slot is put in order before it is begun.
    is_sorted: bool,
}

impl Agenda {
    pub fn new(is_sorted: bool) -> Self {
        let slots = std::array::from_fn(|_| Vec::new());
        Self { start: 0.0, slots_per_second: 0.0, current: 0, slots, is_sorted }
    }

    pub fn open(&mut self, start: f64, end: f64) {
        self.start = start;
        self.slots_per_second = if end > start { SLOTS as f64 / (end - start) } else { 0.0 };
        self.current = 0;
    }

    /// An event that is overdue is the next to be taken.
    #[inline(always)]
    pub fn add(&mut self, time: f64, happening: Happening) {
        let slot = within((time - self.start) * self.slots_per_second, 0.0, SLOTS as f64 - 1.0);
        self.slots[(slot as i32 as usize).max(self.current) % SLOTS]
            .push(Event { time, happening });
    }

    /// The caller does this for the first slot, once that is filled.
    #[inline(always)]
    pub fn sort_current(&mut self) {
        if self.is_sorted {
            self.slots[self.current].sort_by(|a, b| b.time.total_cmp(&a.time));
        }
    }

    #[inline(always)]
    pub fn take(&mut self) -> Option<Event> {
        loop {
            if let Some(event) = self.slots[self.current].pop() {
                return Some(event);
            }
            if self.current == SLOTS - 1 {
                return None;
            }

            self.current += 1;
            self.sort_current();
        }
    }
}
