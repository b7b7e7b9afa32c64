//! Work space that each thread reuses.
//!
//! A drop is solved in less time than the system takes to hand out and clear fresh memory for it.

use super::lanes::Lanes;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::{Deref, DerefMut};

/// A thread keeps this many spare buffers, of up to this length: 6 MB at most.
const MOST_SPARES: usize = 48;
const LONGEST_SPARE: usize = 4096;

thread_local! {
    static SPARES: RefCell<VecDeque<Vec<Lanes>>> = const { RefCell::new(VecDeque::new()) };
}

/// A slice whose entries mean nothing until they are written.
#[derive(Clone, Default)]
pub(super) struct Buffer {
    storage: Vec<Lanes>,
    len: usize,
}

impl Buffer {
    pub fn new(len: usize) -> Self {
        let mut buffer = Self::default();
        buffer.set_len(len);
        buffer
    }

    pub fn set_len(&mut self, len: usize) {
        if self.storage.len() < len {
            *self = Self { storage: spare(len).unwrap_or_else(|| vec![Lanes::ZERO; len]), len };
        }
        // Whatever reads an entry that it has not written then fails the tests.
        if cfg!(debug_assertions) {
            self.storage[..len].fill(Lanes::splat(f64::NAN));
        }
        self.len = len;
    }
}

/// A spare buffer. One that is far too long is not handed out, as a solution may keep it.
fn spare(len: usize) -> Option<Vec<Lanes>> {
    SPARES.with_borrow_mut(|spares| {
        let place = spares.iter().rposition(|spare| (len..=2 * len).contains(&spare.len()))?;
        spares.remove(place)
    })
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if !(1..=LONGEST_SPARE).contains(&self.storage.len()) {
            return;
        }
        // A thread that is ending has no spares any more.
        _ = SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            if spares.len() == MOST_SPARES {
                spares.pop_front();
            }
            spares.push_back(std::mem::take(&mut self.storage));
        });
    }
}

impl Deref for Buffer {
    type Target = [Lanes];

    #[inline]
    fn deref(&self) -> &[Lanes] {
        &self.storage[..self.len]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Lanes] {
        &mut self.storage[..self.len]
    }
}

#[test]
fn a_buffer_is_reused_only_once_it_is_free_and_if_it_fits() {
    let first = Buffer::new(100);
    let address = first.as_ptr();
    let second = Buffer::new(100);
    assert_ne!(second.as_ptr(), address);

    drop(first);
    let [long, short, fitting] = [101, 49, 60].map(Buffer::new);
    assert_eq!([long.len(), short.len(), fitting.len()], [101, 49, 60]);
    assert_eq!(fitting.as_ptr(), address);

    drop([(); 2 * MOST_SPARES].map(|()| Buffer::new(8)));
    assert_eq!(SPARES.with_borrow(VecDeque::len), MOST_SPARES);
}
