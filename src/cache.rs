//! A map of results that are costly to find. It only saves time: no result depends on what it holds.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{PoisonError, RwLock};

/// A full cache drops half of its entries, which bounds the memory of a long run. They are as good as
/// random, so work that goes round a few more values than fit still finds most of them.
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
        while !entries.is_empty() && !entries.contains_key(&key) && (self.is_full)(&entries) {
            let mut is_kept = true;
            entries.retain(|_, _| {
                is_kept = !is_kept;
                is_kept
            });
        }
        entries.entry(key).or_insert(made).clone()
    }
}

#[test]
fn a_cache_stays_within_its_limit_and_still_serves_a_round_that_is_a_little_too_long() {
    let (cache, mut made) = (Cache::new(|entries| entries.len() >= 1000), 0);
    for key in (0..1100).cycle().take(20 * 1100) {
        let make = || {
            made += 1;
            2 * key
        };
        assert_eq!(cache.get(key, make), 2 * key);
        assert!(cache.entries.read().unwrap().len() <= 1000);
    }
    // Emptying it whole would make every value afresh.
    assert!(made < 15 * 1100, "{made}");
}
