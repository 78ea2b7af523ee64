//! A table keyed by the addresses of cells, or by other numbers that no input chooses.

use std::collections::HashMap;
use std::ops::Index;

use foldhash::fast::FixedState;

/// The values stand apart from the hash table, so that one such table is compiled for all of them.
#[derive(Debug)]
pub(crate) struct AddressMap<V> {
    places: Places,
    values: Vec<V>,
}

#[derive(Debug, Default)]
struct Places(HashMap<usize, usize, FixedState>);

impl Places {
    fn get(&self, key: usize) -> Option<usize> {
        self.0.get(&key).copied()
    }

    /// A new key gets the next place.
    fn claim(&mut self, key: usize) -> usize {
        let next = self.0.len();
        *self.0.entry(key).or_insert(next)
    }
}

impl<V> Default for AddressMap<V> {
    fn default() -> Self {
        Self { places: Places::default(), values: Vec::new() }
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
        if self.is_empty() { None } else { Some(&self.values[self.places.get(key)?]) }
    }

    pub fn get_mut(&mut self, &key: &usize) -> Option<&mut V> {
        Some(&mut self.values[self.places.get(key)?])
    }

    /// Returns the value that the key had.
    pub fn insert(&mut self, key: usize, value: V) -> Option<V> {
        match self.values.get_mut(self.places.claim(key)) {
            Some(old) => Some(std::mem::replace(old, value)),
            None => {
                self.values.push(value);
                None
            }
        }
    }

    /// The key's value, which is `new` if it had none.
    pub fn get_or(&mut self, key: usize, new: V) -> &mut V {
        let place = self.places.claim(key);
        if place == self.values.len() {
            self.values.push(new);
        }
        &mut self.values[place]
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
        entries.into_iter().for_each(|(key, value)| _ = self.insert(key, value));
    }
}

impl<V> FromIterator<(usize, V)> for AddressMap<V> {
    fn from_iter<I: IntoIterator<Item = (usize, V)>>(entries: I) -> Self {
        let mut table = Self::default();
        table.extend(entries);
        table
    }
}
