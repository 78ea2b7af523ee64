//! Reads a text again, with another guess, where it has two meanings and the first did not fit the type.
//!
//! Such a text is an *ambiguity*, with a usual and an alternative *reading*. For example, Emacs's `nil` may
//! be `Some(false)` or `None`. Serde lets a deserializer offer each value only once. So if the type refuses
//! the usual reading, a table gets a row for that, and the whole text is read again. One pass is a *try*.
//!
//! An ambiguity is *traceable* if the failure comes back to the code that made the guess, which then
//! calls `reject_usual_reading`. For the others, the type fails later, on a copy of the data that serde
//! keeps. Only a try with the alternative reading can then show whether the guess was to blame.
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
    RepeatedKey(Value),
    /// The same, for all the repeated keys after the first `MAX_SEPARATE_KEYS`.
    FurtherRepeatedKeys,
    /// `(server (port 1))` at the top of a file, with no type: an entry with the key `server`, or else
    /// the struct `Server` with the entry `(port 1)`.
    KeyOrStructName,
}

impl Ambiguity {
    fn is_traceable(&self) -> bool {
        matches!(self, Self::Nil { .. } | Self::SeveralArguments { .. } | Self::ListAsPair { .. })
    }

    /// Whether a rejection is final. A type that refuses `nil` once always does.
    fn is_about_nil(&self) -> bool {
        matches!(self, Self::Nil { .. })
    }

    /// Whether a rejection may be undone, because the try may have failed on something else in the value.
    fn is_rejection_tentative(&self) -> bool {
        self.is_traceable() && !self.is_about_nil()
    }

    /// Whether `search_combinations` tries both readings. A traceable guess is changed by its own failure
    /// instead, and `KeyOrStructName` by `search`.
    fn is_in_combinations(&self) -> bool {
        !self.is_traceable() && *self != Self::KeyOrStructName
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    Usual,
    Alternative,
    /// Only for `KeyOrStructName`: the head of the form is a key, but gets a value that no type should
    /// take. This tests whether the type looks at that key at all.
    DummyValue,
}

struct Row {
    ambiguity: Ambiguity,
    reading: Reading,
}

pub(super) struct Guesses {
    /// The readings for the current try. A traceable ambiguity gets a row when its usual reading is
    /// rejected, and any other when a try meets it. An ambiguity with no row has its usual reading.
    table: RefCell<Vec<Row>>,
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
    pub fn choose_reading(&self, ambiguity: &Ambiguity) -> Reading {
        if let Some(reading) = self.look_up(ambiguity) {
            return reading;
        }
        // No failure will point to this guess, so the search needs a row to know that it can be changed.
        if !ambiguity.is_traceable() {
            self.set(ambiguity, Reading::Usual);
        }
        Reading::Usual
    }

    /// Whether this try reads `(key 1 2) (key 3 4)` as `[[1, 2], [3, 4]]`, and not as `[1, 2, 3, 4]`.
    /// The guess is recorded, so that a later try can change it.
    pub fn chooses_element_per_entry(&self, key: &Value) -> bool {
        self.choose_reading(&self.ambiguity_of_key(key)) == Reading::Usual
    }

    /// Whether this try reads `(key 1 2) (key 3 4)` as `[1, 2, 3, 4]`. This records no guess.
    pub fn has_chosen_element_per_argument(&self, key: &Value) -> bool {
        self.look_up(&self.ambiguity_of_key(key)) == Some(Reading::Alternative)
    }

    /// Returns the ambiguity for a repeated key, such as the `xy` of `(xy 1 2) (xy 3 4)`. The first few keys
    /// get one each. All further keys share one, to limit the number of tries.
    fn ambiguity_of_key(&self, key: &Value) -> Ambiguity {
        let own_ambiguity = Ambiguity::RepeatedKey(key.clone());
        let table = self.table.borrow();
        let is_for_one_key = |row: &&Row| matches!(row.ambiguity, Ambiguity::RepeatedKey(_));
        let has_room = table.iter().filter(is_for_one_key).count() < MAX_SEPARATE_KEYS;
        if has_room || self.look_up(&own_ambiguity).is_some() {
            own_ambiguity
        } else {
            Ambiguity::FurtherRepeatedKeys
        }
    }

    /// Records that the type has refused the usual reading of a traceable ambiguity.
    pub fn reject_usual_reading(&self, ambiguity: &Ambiguity) {
        self.set(ambiguity, Reading::Alternative);
    }

    /// Returns how many traceable ambiguities have had their usual reading rejected.
    pub fn rejection_count(&self) -> usize {
        self.table.borrow().iter().filter(|row| row.ambiguity.is_traceable()).count()
    }

    /// Calls `try_once` with one set of guesses after another, until it succeeds or none is left. If all
    /// fail, it returns the error for the most usual readings.
    ///
    /// `KeyOrStructName` is changed last. A first search takes the head of `(server (port 1))` for a key.
    /// If that fails, or the type skips the key, a second search takes the head for the name of a struct.
    pub fn search<T>(&self, try_once: &dyn Fn() -> Result<T, Error>) -> Result<T, Error> {
        let with_head_as_key = self.search_combinations(try_once);
        let is_head_ambiguous = self.look_up(&Ambiguity::KeyOrStructName).is_some();
        let is_head_a_key = || with_head_as_key.is_ok() && self.type_uses_head_as_key(try_once);
        if !is_head_ambiguous || is_head_a_key() {
            return with_head_as_key;
        }
        self.forget_all_but_nil();
        self.set(&Ambiguity::KeyOrStructName, Reading::Alternative);
        let with_head_as_name = self.search_combinations(try_once);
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
    fn type_uses_head_as_key<T>(&self, try_once: &dyn Fn() -> Result<T, Error>) -> bool {
        self.set(&Ambiguity::KeyOrStructName, Reading::DummyValue);
        try_once().is_err()
    }

    /// Tries each combination of readings for the ambiguities that no failure points to, such as whether
    /// `:ping` keeps its colon. If all fail, it returns the first error.
    fn search_combinations<T>(&self, try_once: &dyn Fn() -> Result<T, Error>) -> Result<T, Error> {
        let first_error = match self.retry_after_rejections(try_once) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        while self.advance_to_next_combination() {
            if let Ok(value) = self.retry_after_rejections(try_once) {
                return Ok(value);
            }
        }
        Err(first_error)
    }

    /// Changes the table to the next combination of readings to try. Returns false if none is left.
    ///
    /// It counts in binary, with the usual reading as 0 and the alternative as 1: for two rows, the order is
    /// 00, 10, 01, 11. So the first combination that succeeds has no needless alternative reading.
    fn advance_to_next_combination(&self) -> bool {
        let mut table = self.table.borrow_mut();
        // A traceable guess may have failed only because of the old combination, so it gets a new chance.
        table.retain(|row| !row.ambiguity.is_rejection_tentative());

        for digit in table.iter_mut().filter(|row| row.ambiguity.is_in_combinations()) {
            if digit.reading == Reading::Usual {
                digit.reading = Reading::Alternative;
                return true;
            }
            digit.reading = Reading::Usual;
        }
        false
    }

    /// Calls `try_once`, and calls it again after each failure that rejects another traceable guess. For
    /// example, a try that fails on `nil` for an `Option<String>` is followed by one that takes it as `None`.
    ///
    /// The loop ends, because each further try needs a new row, and a traceable ambiguity has at most one
    /// row for each Rust type.
    fn retry_after_rejections<T>(
        &self,
        try_once: &dyn Fn() -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut first_error = None;
        loop {
            let old_row_count = self.table.borrow().len();
            let error = match try_once() {
                Ok(value) => return Ok(value),
                Err(error) => error,
            };
            // The failed try has added a row to the table for each usual reading that it rejected.
            let table = self.table.borrow();
            let new_rows = &table[old_row_count..];
            if new_rows.iter().any(|row| row.ambiguity.is_about_nil()) {
                // The error came from trying `nil` as `Some`. The next try takes it as `None`, which
                // always fits, so this error is not the text's fault and is dropped.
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

    fn forget_all_but_nil(&self) {
        self.table.borrow_mut().retain(|row| row.ambiguity.is_about_nil());
    }

    fn look_up(&self, ambiguity: &Ambiguity) -> Option<Reading> {
        let table = self.table.borrow();
        table.iter().find(|row| row.ambiguity == *ambiguity).map(|row| row.reading)
    }

    fn set(&self, ambiguity: &Ambiguity, reading: Reading) {
        let mut table = self.table.borrow_mut();
        match table.iter_mut().find(|row| row.ambiguity == *ambiguity) {
            Some(row) => row.reading = reading,
            None => table.push(Row { ambiguity: ambiguity.clone(), reading }),
        }
    }
}
