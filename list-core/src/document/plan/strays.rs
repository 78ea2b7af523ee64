//! Small atoms that own comments and have lost their places.
//!
//! They have no identity, so an equal atom that turns up as new is taken for them: a symbol
//! anywhere, and a number, boolean or character only in the old list that it was taken out of.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::{List, Text};
use crate::Value;
use crate::data::Children;
use crate::read::SourceMap;

#[derive(Default)]
pub(super) struct Strays<'a>(HashMap<(usize, &'a Value), usize, FixedState>);

fn key(atom: &Value, list: usize) -> (usize, &Value) {
    (if atom.is_symbol() { SourceMap::ROOT } else { list }, atom)
}

impl<'a> Strays<'a> {
    pub fn note(&mut self, atom: &'a Value, node: usize, list: usize) {
        self.0.insert(key(atom, list), node);
    }

    /// Whether one is an element of `new`, which stands in the old `list`.
    pub fn are_in(&self, new: &'a Value, list: usize) -> bool {
        let is_stray =
            |atom: &'a Value| atom.is_immediate() && self.0.contains_key(&key(atom, list));
        !self.0.is_empty() && Children::of(new).any(is_stray)
    }

    /// Gives each to the first new atom that is equal to it.
    pub fn settle(mut self, lists: &mut [List<'a>]) {
        for List { steps, scope, .. } in lists {
            for element in steps.iter_mut().filter_map(|(_, element)| element.as_mut()) {
                if matches!(element.text, Text::New)
                    && element.from.is_none()
                    && element.datum.is_immediate()
                {
                    element.from = self.0.remove(&key(element.datum, scope.list));
                }
            }
        }
    }
}
