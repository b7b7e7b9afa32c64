//! Asks for memory before it is used, as a failed allocation would end the caller's whole process.

use crate::memory::{available, can_allocate};

/// What a wave of cases may need beside the results.
const HEADROOM: usize = 64 << 20;
/// Less than this is taken for granted, which keeps small calls quick.
const TRIFLE: usize = 1 << 20;

/// The results do not fit.
pub(crate) struct OutOfMemory;

#[derive(Default)]
pub(crate) struct MemoryBudget {
    /// What the machine had to spare when it was first asked, less what has been promised since.
    left: Option<usize>,
}

impl MemoryBudget {
    /// Promises memory that is about to be allocated.
    pub fn spend(&mut self, bytes: usize) -> Result<(), OutOfMemory> {
        if bytes < TRIFLE {
            return Ok(());
        }
        let left = self.left.or_else(available).unwrap_or(usize::MAX);
        self.left = Some(left.checked_sub(bytes).ok_or(OutOfMemory)?);

        if can_allocate(bytes.saturating_add(HEADROOM)) { Ok(()) } else { Err(OutOfMemory) }
    }
}
