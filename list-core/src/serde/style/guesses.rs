//! Reads a text again, with another guess, where it has two meanings and the first did not fit the type.
//!
//! Such a text is an *ambiguity*, and its meanings are its *readings*. Emacs's `nil` is one: it may be
//! `Some(false)` or `None`. Serde lets a deserializer offer each value only once. So if the type refuses
//! the first reading, a table records that, and the whole text is read again. One pass is a *try*.
//!
//! An ambiguity is *traceable* if the failure comes back to the code that made the guess, which then
//! calls `reject_first_reading`. For the others, the type fails later, on a copy of the data that serde
//! keeps. Only a try with the second reading can then show whether the guess was to blame.
//!
//! The head of `style/mod.rs` lists the ambiguities, and gives the order of the tries and their bound.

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
    SeveralArguments { element_type: &'static str },
    /// Emacs's `("a" 1)` for a tuple of two: its elements, or else its car and its cdr.
    ListAsPair { tuple_type: &'static str },
    /// `((a . 1) (b . 2))` in `Plist`, with no type: a map, or else a sequence of pairs or variants.
    DottedEntries,
    /// `:ping` with no type, unless it is the key of a property: the name "ping", or else ":ping".
    Keyword,
    /// `(key 1 2) (key 3 4)` with no type: one element for each entry, or else one for each argument.
    /// `None` stands for all the keys after the first `MAX_SEPARATE_KEYS`.
    RepeatedKey(Option<Value>),
    /// `(server (port 1))` at the top of a file, with no type: an entry with the key `server`, or else
    /// the struct `Server` with the entry `(port 1)`.
    KeyOrStructName,
}

impl Ambiguity {
    fn is_traceable(&self) -> bool {
        matches!(self, Self::Nil { .. } | Self::SeveralArguments { .. } | Self::ListAsPair { .. })
    }

    /// Whether one failure proves the first reading wrong. A type that refuses `nil` once always does,
    /// but any other guess may have failed because of something else in the value.
    fn is_rejection_certain(&self) -> bool {
        matches!(self, Self::Nil { .. })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    First,
    Second,
    /// Only for `KeyOrStructName`: the head of the form is a key, but gets a value that no type should
    /// take. This tests whether the type looks at that key at all.
    DummyValue,
}

struct Guess {
    ambiguity: Ambiguity,
    reading: Reading,
}

pub(super) struct Guesses {
    /// The readings for the current try. A traceable ambiguity gets a row when its first reading is
    /// rejected, and any other when a try meets it. An ambiguity with no row has its first reading.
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
        // No failure will point to this guess, so the search needs a row to know that it can be changed.
        if !ambiguity.is_traceable() {
            self.set(ambiguity, Reading::First);
        }
        Reading::First
    }

    /// Returns the ambiguity under which the table holds the guess for a repeated key, such as the `xy`
    /// of `(xy 1 2) (xy 3 4)`. The first few keys get one each. All later keys share one, to limit the
    /// tries.
    fn ambiguity_of_key(&self, key: &Value) -> Ambiguity {
        let own_ambiguity = Ambiguity::RepeatedKey(Some(key.clone()));
        let table = self.table.borrow();
        let is_for_one_key =
            |row: &&Guess| matches!(row.ambiguity, Ambiguity::RepeatedKey(Some(_)));
        let has_room = table.iter().filter(is_for_one_key).count() < MAX_SEPARATE_KEYS;
        if has_room || self.look_up(&own_ambiguity).is_some() {
            own_ambiguity
        } else {
            Ambiguity::RepeatedKey(None)
        }
    }

    /// Records that the type has refused the first reading of a traceable ambiguity.
    pub fn reject_first_reading(&self, ambiguity: &Ambiguity) {
        self.set(ambiguity, Reading::Second);
    }

    /// Returns how many traceable ambiguities have had their first reading rejected.
    pub fn rejection_count(&self) -> usize {
        self.table.borrow().iter().filter(|row| row.ambiguity.is_traceable()).count()
    }

    /// Calls `read` with one set of guesses after another, until it succeeds or none is left. If all
    /// fail, it returns the error for the most usual readings.
    ///
    /// `KeyOrStructName` is changed last. So the head of `(server (port 1))` is a key in one whole
    /// search, and only then, if that is needed, the name of a struct in a second search.
    pub fn search<T>(&self, read: &dyn Fn() -> Result<T, Error>) -> Result<T, Error> {
        let with_head_as_key = self.search_combinations(read);
        let has_met_head = self.look_up(&Ambiguity::KeyOrStructName).is_some();
        if !has_met_head || (with_head_as_key.is_ok() && self.type_uses_head_as_key(read)) {
            return with_head_as_key;
        }
        self.forget_uncertain_guesses();
        self.set(&Ambiguity::KeyOrStructName, Reading::Second);
        let with_head_as_name = self.search_combinations(read);
        match (with_head_as_key, with_head_as_name) {
            (Err(first_error), Err(_)) => Err(first_error),
            // A success with the head as a key is dropped here, because the type had skipped the data.
            (_, outcome) => outcome,
        }
    }

    /// Whether the type looks at the key `server` of `(server (port 1))`, and does not just skip it.
    ///
    /// A successful try does not prove that. The untagged variant `Server { port: Option<u16> }` skips
    /// the unknown key, and succeeds with the port lost. So this try gives the key a dummy value that no
    /// type should take. Only a type that skips the key still succeeds.
    fn type_uses_head_as_key<T>(&self, read: &dyn Fn() -> Result<T, Error>) -> bool {
        self.set(&Ambiguity::KeyOrStructName, Reading::DummyValue);
        read().is_err()
    }

    /// Finds readings that fit for the ambiguities that are not traceable, by trying each combination of
    /// them. If all fail, it returns the first error.
    ///
    /// `KeyOrStructName` keeps the reading that it has, because the caller, `search`, decides that one.
    fn search_combinations<T>(&self, read: &dyn Fn() -> Result<T, Error>) -> Result<T, Error> {
        let first_error = match self.read_until_no_new_rejection(read) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        while self.advance_to_next_combination() {
            if let Ok(value) = self.read_until_no_new_rejection(read) {
                return Ok(value);
            }
        }
        Err(first_error)
    }

    /// Changes the table to the next combination of readings to try. Returns false if none is left.
    ///
    /// It counts in binary, with each row as a digit and the second reading as 1: for two rows, the order
    /// is 00, 10, 01, 11. So the first combination that succeeds has no second reading that it could do
    /// without.
    fn advance_to_next_combination(&self) -> bool {
        let mut table = self.table.borrow_mut();
        // A traceable guess may have failed only because of the old combination, so it gets a new chance.
        table.retain(|row| !row.ambiguity.is_traceable() || row.ambiguity.is_rejection_certain());

        let is_digit = |row: &&mut Guess| {
            !row.ambiguity.is_traceable() && row.ambiguity != Ambiguity::KeyOrStructName
        };
        for digit in table.iter_mut().filter(is_digit) {
            if digit.reading == Reading::First {
                digit.reading = Reading::Second;
                return true;
            }
            digit.reading = Reading::First;
        }
        false
    }

    /// Calls `read` again for as long as each failure rejects the first reading of another traceable
    /// ambiguity. For example, a try that fails on `nil` for an `Option<String>` is followed by one that
    /// takes `nil` as `None`.
    ///
    /// The loop ends, because there is only one such ambiguity for each Rust type.
    fn read_until_no_new_rejection<T>(
        &self,
        read: &dyn Fn() -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut first_error = None;
        loop {
            let old_row_count = self.table.borrow().len();
            let error = match read() {
                Ok(value) => return Ok(value),
                Err(error) => error,
            };
            // The failed try has added a row to the table for each first reading that it rejected.
            let table = self.table.borrow();
            let new_rows = &table[old_row_count..];
            if new_rows.iter().any(|row| row.ambiguity.is_rejection_certain()) {
                // Our guess about `nil` caused the error, and not the text, so it is never reported.
                continue;
            }
            // The earliest error is reported, because it is about the most usual reading of the text.
            let error_to_report = first_error.unwrap_or(error);
            let has_new_rejection = new_rows.iter().any(|row| row.ambiguity.is_traceable());
            if !has_new_rejection {
                return Err(error_to_report);
            }
            first_error = Some(error_to_report);
        }
    }

    /// Whether this try reads `(key 1 2) (key 3 4)` as `[[1, 2], [3, 4]]`, and not as `[1, 2, 3, 4]`.
    /// Asking records the guess, so that a later try can change it.
    pub fn keeps_entries_apart(&self, key: &Value) -> bool {
        self.choose(&self.ambiguity_of_key(key)) == Reading::First
    }

    /// The opposite of `keeps_entries_apart`, except that asking records no guess.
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
