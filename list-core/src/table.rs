//! A map whose keys are the addresses of cells, or other numbers that no input can choose. So it
//! can use a fast hash with a fixed seed.
//!
//! The hash table only maps each key to an index, and the values are in a vector beside it. That
//! way the table's code is compiled once, whatever the types of the values.

use std::collections::HashMap;
use std::ops::Index;

use foldhash::fast::FixedState;

#[derive(Debug)]
pub(crate) struct AddressMap<V> {
    indices: Indices,
    values: Vec<V>,
}

/// Numbers the keys from 0, in the order in which they were first inserted.
#[derive(Debug, Default)]
struct Indices(HashMap<usize, usize, FixedState>);

impl Indices {
    fn get(&self, key: usize) -> Option<usize> {
        self.0.get(&key).copied()
    }

    /// Returns the key's index. A new key gets the next index, which is the number of keys before
    /// it.
    fn get_or_add(&mut self, key: usize) -> usize {
        let next = self.0.len();
        *self.0.entry(key).or_insert(next)
    }
}

impl<V> Default for AddressMap<V> {
    fn default() -> Self {
        Self { indices: Indices::default(), values: Vec::new() }
    }
}

impl<V> AddressMap<V> {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn contains_key(&self, key: &usize) -> bool {
        self.get(key).is_some()
    }

    pub fn get(&self, &key: &usize) -> Option<&V> {
        // Many maps stay empty, and this check saves them a call.
        if self.is_empty() {
            return None;
        }
        Some(&self.values[self.indices.get(key)?])
    }

    pub fn get_mut(&mut self, &key: &usize) -> Option<&mut V> {
        Some(&mut self.values[self.indices.get(key)?])
    }

    /// Sets the key's value, and returns its old value if it had one.
    pub fn insert(&mut self, key: usize, value: V) -> Option<V> {
        let index = self.indices.get_or_add(key);
        if let Some(old) = self.values.get_mut(index) {
            return Some(std::mem::replace(old, value));
        }
        // The key is new, so its index is just past the last value.
        self.values.push(value);
        None
    }

    /// Returns the key's value, after inserting `new` if it had none.
    pub fn get_or_insert(&mut self, key: usize, new: V) -> &mut V {
        let index = self.indices.get_or_add(key);
        if index == self.values.len() {
            self.values.push(new);
        }
        &mut self.values[index]
    }
}

impl<V> Index<&usize> for AddressMap<V> {
    type Output = V;

    fn index(&self, key: &usize) -> &V {
        self.get(key).expect("the key is in the table")
    }
}

impl<V> Extend<(usize, V)> for AddressMap<V> {
    fn extend<I: IntoIterator<Item = (usize, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<V> FromIterator<(usize, V)> for AddressMap<V> {
    fn from_iter<I: IntoIterator<Item = (usize, V)>>(entries: I) -> Self {
        let mut table = Self::default();
        table.extend(entries);
        table
    }
}
