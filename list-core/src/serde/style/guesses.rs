//! Reading again, where text has two meanings and serde tells which only by failing.

use std::cell::{Cell, RefCell};

use super::source::{Arguments, is_map};
use crate::Value;
use crate::serde::Error;

/// What to make of `(name entry …)` at the top of a file, where serde gives no type.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Head {
    #[default]
    Key,
    /// A key with a value that no type takes, to see whether the type looks at it.
    Decoy,
    /// The name of a struct.
    Name,
}

/// Types are known by their names, which are only compared.
#[derive(Default)]
pub(super) struct Guesses {
    /// The option types whose content cannot be `nil`, so that `nil` is `None`.
    pub nil_refusers: RefCell<Vec<&'static str>>,
    /// The types for which `(key (a 1) (b 2))` has two elements, and not one with two entries.
    pub lone_elements: RefCell<Vec<&'static str>>,
    pub head: Cell<Head>,
    /// Whether a reading has come to such a head.
    pub has_met_head: Cell<bool>,
    /// Whether there can be no reading again.
    pub is_last_try: bool,
}

impl Guesses {
    /// Calls `read` until it succeeds, or there is nothing left to try.
    pub fn settle<T>(&self, read: impl Fn() -> Result<T, Error>) -> Result<T, Error> {
        let as_key = self.learn(&read);
        if !self.has_met_head.get() {
            return as_key;
        }
        self.head.set(Head::Decoy);
        if as_key.is_ok() && read().is_err() {
            return as_key;
        }
        self.head.set(Head::Name);
        self.lone_elements.take();
        self.learn(&read).map_err(|error| as_key.err().unwrap_or(error))
    }

    fn learn<T>(&self, read: &impl Fn() -> Result<T, Error>) -> Result<T, Error> {
        let counts = || [&self.nil_refusers, &self.lone_elements].map(|types| types.borrow().len());
        // The error of the usual meaning says more.
        let mut usual_error = None;
        loop {
            let known = counts();
            match read() {
                Ok(value) => return Ok(value),
                Err(error) if counts() == known => return Err(usual_error.unwrap_or(error)),
                Err(error) if counts()[0] == known[0] => _ = usual_error.get_or_insert(error),
                Err(_) => {}
            }
        }
    }
}

/// Whether this is `(name entry …)`.
pub(super) fn has_head(form: &Value) -> bool {
    form.fields().is_some_and(|[head, rest]| head.is_symbol() && rest.is_list() && is_map(rest))
}

impl Arguments<'_> {
    pub fn have_heads(&self) -> bool {
        !self.items.is_empty() && self.items.iter().all(|item| has_head(item))
    }
}
