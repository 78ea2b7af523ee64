//! Reads a text again, with another guess, where it has two meanings and the first did not fit.
//!
//! Serde lets a deserializer try each value only once, and often gives no type. So at an *ambiguity*
//! the deserializer takes the first of its readings. If the type refuses that, a table records that
//! the ambiguity needs its second reading, and the whole text is read again. One pass is a *try*.
//!
//! An ambiguity is *local* if the failure comes back to the code that made the guess, which then calls
//! `reject_first_reading`. Otherwise the type fails later, from a copy of the data that serde keeps,
//! and only a try with the other reading can show whether the guess was to blame.
//!
//! The head of `style/mod.rs` lists the ambiguities, and gives the bound on the number of tries.

use std::cell::RefCell;

use crate::Value;
use crate::serde::Error;

/// How many repeated keys get a guess of their own. Each one doubles the tries for a text that is wrong.
const MAX_SEPARATE_KEYS: usize = 3;

/// A kind of text with two meanings. Types are given by `type_name`, and are only compared.
#[derive(Clone, PartialEq)]
pub(super) enum Ambiguity {
    /// Emacs's `nil` for an option: `Some` of false or of something empty, or else `None`.
    Nil { option_type: &'static str },
    /// `(key (a 1) (b 2))` in a sequence of untyped elements: one map, or else two elements.
    SeveralEntries { element_type: &'static str },
    /// Emacs's `("a" 1)` for a tuple of two: its elements, or else its car and its cdr.
    ListAsPair { tuple_type: &'static str },
    /// `((a . 1) (b . 2))` in `Plist`, with no type: a map, or else a sequence of pairs or variants.
    DottedEntries,
    /// `:ping` with no type, unless it is the key of a property: the name "ping", or else ":ping".
    Keyword,
    /// `(key 1 2) (key 3 4)` with no type: one element for each entry, or else one for each argument.
    /// `None` stands for all the keys after the first `MAX_SEPARATE_KEYS`.
    RepeatedKey(Option<Value>),
    /// `(head entry …)` at the top, with no type: an entry with the key `head`, or else a struct's
    /// name and its entries.
    Head,
}

impl Ambiguity {
    fn is_local(&self) -> bool {
        matches!(self, Self::Nil { .. } | Self::SeveralEntries { .. } | Self::ListAsPair { .. })
    }

    /// Whether a rejection is certain. A type that refuses `nil` once always does, but the failure of
    /// another local guess may have been caused by something else in the value.
    fn is_rejection_certain(&self) -> bool {
        matches!(self, Self::Nil { .. })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    First,
    Second,
    /// Only for `Ambiguity::Head`: the head is a key, but with a value that no type should take.
    Probe,
}

struct Guess {
    ambiguity: Ambiguity,
    reading: Reading,
}

pub(super) struct Guesses {
    /// This has a row for each local ambiguity whose first reading was rejected, and for each other
    /// ambiguity that a try has met. What has no row gets its first reading.
    table: RefCell<Vec<Guess>>,
    can_retry: bool,
}

impl Guesses {
    pub fn with_retries() -> Self {
        Self { table: RefCell::default(), can_retry: true }
    }

    pub fn for_one_try() -> Self {
        Self { table: RefCell::default(), can_retry: false }
    }

    pub fn can_retry(&self) -> bool {
        self.can_retry
    }

    /// Returns the reading that this try gives to an ambiguity, which the deserializer has just met.
    pub fn choose(&self, ambiguity: &Ambiguity) -> Reading {
        if let Some(reading) = self.look_up(ambiguity) {
            return reading;
        }
        if !ambiguity.is_local() {
            self.set(ambiguity, Reading::First);
        }
        Reading::First
    }

    /// Returns the ambiguity of a key that has several entries.
    fn ambiguity_of_key(&self, key: &Value) -> Ambiguity {
        let separate = Ambiguity::RepeatedKey(Some(key.clone()));
        let table = self.table.borrow();
        let is_key = |row: &&Guess| matches!(row.ambiguity, Ambiguity::RepeatedKey(Some(_)));
        let has_room = table.iter().filter(is_key).count() < MAX_SEPARATE_KEYS;
        if has_room || self.look_up(&separate).is_some() {
            separate
        } else {
            Ambiguity::RepeatedKey(None)
        }
    }

    /// Records that the type has refused the first reading of a local ambiguity.
    pub fn reject_first_reading(&self, ambiguity: &Ambiguity) {
        self.set(ambiguity, Reading::Second);
    }

    /// Returns how many local ambiguities have had their first reading rejected.
    pub fn rejection_count(&self) -> usize {
        self.table.borrow().iter().filter(|row| row.ambiguity.is_local()).count()
    }

    /// Calls `read` with one set of guesses after another, until it succeeds or none is left.
    /// If all fail, it returns the error for the most usual readings.
    pub fn search<T>(&self, read: &dyn Fn() -> Result<T, Error>) -> Result<T, Error> {
        let with_head_as_key = self.search_combinations(read);
        let has_met_head = self.look_up(&Ambiguity::Head).is_some();
        if !has_met_head || (with_head_as_key.is_ok() && self.type_uses_head_as_key(read)) {
            return with_head_as_key;
        }
        self.forget_uncertain_guesses();
        self.set(&Ambiguity::Head, Reading::Second);
        let with_head_as_name = self.search_combinations(read);
        match (with_head_as_key, with_head_as_name) {
            (Err(first_error), Err(_)) => Err(first_error),
            (_, outcome) => outcome,
        }
    }

    /// Success with the head as a key proves little: a struct whose fields are all optional skips the
    /// unknown key, and loses all the data. So we give the key a value that no type should take.
    /// If reading still succeeds, the type has skipped it.
    fn type_uses_head_as_key<T>(&self, read: &dyn Fn() -> Result<T, Error>) -> bool {
        self.set(&Ambiguity::Head, Reading::Probe);
        read().is_err()
    }

    /// Tries each combination of readings for the ambiguities that are not local, apart from `Head`.
    /// If all fail, it returns the first error.
    fn search_combinations<T>(&self, read: &dyn Fn() -> Result<T, Error>) -> Result<T, Error> {
        let first_error = match self.search_local(read) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        while self.advance_to_next_combination() {
            if let Ok(value) = self.search_local(read) {
                return Ok(value);
            }
        }
        Err(first_error)
    }

    /// Counts up in binary, with each row as a digit and the second reading as 1. In that order, the first
    /// combination that succeeds has no second reading that it could do without. Returns false at the end.
    fn advance_to_next_combination(&self) -> bool {
        let mut table = self.table.borrow_mut();
        // The old combination may be all that made a local guess fail.
        table.retain(|row| !row.ambiguity.is_local() || row.ambiguity.is_rejection_certain());

        let is_digit =
            |row: &&mut Guess| !row.ambiguity.is_local() && row.ambiguity != Ambiguity::Head;
        for digit in table.iter_mut().filter(is_digit) {
            if digit.reading == Reading::First {
                digit.reading = Reading::Second;
                return true;
            }
            digit.reading = Reading::First;
        }
        false
    }

    /// Calls `read` again for as long as each failure rejects some new local guess. That ends, because
    /// there is only one such guess for each type.
    fn search_local<T>(&self, read: &dyn Fn() -> Result<T, Error>) -> Result<T, Error> {
        let mut first_error = None;
        loop {
            let old_row_count = self.table.borrow().len();
            let error = match read() {
                Ok(value) => return Ok(value),
                Err(error) => error,
            };
            let table = self.table.borrow();
            let new_rows = &table[old_row_count..];
            if new_rows.iter().any(|row| row.ambiguity.is_rejection_certain()) {
                // The error was caused by our guess and not by the text, so it is never reported.
                continue;
            }
            let error_to_report = first_error.unwrap_or(error);
            if !new_rows.iter().any(|row| row.ambiguity.is_local()) {
                return Err(error_to_report);
            }
            first_error = Some(error_to_report);
        }
    }

    /// Whether this try reads each entry of a repeated key as one element.
    pub fn keeps_entries_apart(&self, key: &Value) -> bool {
        self.choose(&self.ambiguity_of_key(key)) == Reading::First
    }

    /// Whether this try joins the entries of a repeated key. Unlike `keeps_entries_apart`, this only
    /// looks, and does not make the key one of the guesses.
    pub fn has_joined_entries(&self, key: &Value) -> bool {
        self.look_up(&self.ambiguity_of_key(key)) == Some(Reading::Second)
    }

    fn forget_uncertain_guesses(&self) {
        self.table.borrow_mut().retain(|row| row.ambiguity.is_rejection_certain());
    }

    fn look_up(&self, ambiguity: &Ambiguity) -> Option<Reading> {
        let table = self.table.borrow();
        table.iter().find(|row| row.ambiguity == *ambiguity).map(|row| row.reading)
    }

    fn set(&self, ambiguity: &Ambiguity, reading: Reading) {
        let mut table = self.table.borrow_mut();
        match table.iter_mut().find(|row| row.ambiguity == *ambiguity) {
            Some(row) => row.reading = reading,
            None => table.push(Guess { ambiguity: ambiguity.clone(), reading }),
        }
    }
}
