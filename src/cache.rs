//! A map of results that are costly to find. It only saves time: no result depends on what it holds.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{PoisonError, RwLock};

/// The cache is emptied when it is full, which bounds the memory of a long run.
pub(crate) struct Cache<K, V> {
    entries: RwLock<HashMap<K, V>>,
    is_full: fn(&HashMap<K, V>) -> bool,
}

impl<K: Hash + Eq, V: Clone> Cache<K, V> {
    pub fn new(is_full: fn(&HashMap<K, V>) -> bool) -> Self {
        Self { entries: RwLock::default(), is_full }
    }

    /// No lock is held during `make`: a thread that waits inside it may steal another case, and
    /// would then wait for itself. So two threads may make the same value, and the first is kept.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        if let Some(found) = self.entries.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return found.clone();
        }

        let made = make();
        let mut entries = self.entries.write().unwrap_or_else(PoisonError::into_inner);
        if !entries.contains_key(&key) && (self.is_full)(&entries) {
            entries.clear();
        }
        entries.entry(key).or_insert(made).clone()
    }
}
