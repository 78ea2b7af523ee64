//! Reads sequences and tuples in a style.
//!
//! The elements come from one list or vector, or from the *arguments* of entries: what follows the key
//! in `(key 1 2)`. A sequence joins all the entries of its key, and the type of its elements decides
//! whether an element is one argument or a whole entry. Where serde gives no type we guess, and after a
//! failure read the text again with another guess. Each such pass is a *try*.
//!
//! | Text | Type | Value |
//! |---|---|---|
//! | `(key 1 2) (key 3 4)` | `Vec<u8>` | `[1, 2, 3, 4]` |
//! | `(key 1 2) (key 3 4)` | `Vec<(u8, u8)>` | `[(1, 2), (3, 4)]` |
//! | `(key (1 2) (3 4))` | `Vec<(u8, u8)>` | `[(1, 2), (3, 4)]` |

use std::any::type_name;
use std::cell::Cell;
use std::{slice, vec};

use serde_core::de::{DeserializeSeed, Expected, Visitor};

use super::guesses::{Ambiguity, Reading};
use super::reader::StyleDeserializer;
use super::source::{Entry, EntryStart, Taken, ValueSource, mismatch, single_entry};
use super::syntax::check_unquoted;
use crate::Value;
use crate::serde::Error;
use crate::serde::access::{self, ElementSource};
use crate::serde::depth::Depth;
use crate::serde::lists::{elements, is_sequence};

/// What serde has asked for, where we read a sequence.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum AskedFor {
    Sequence,
    /// Serde has given no type, and the text only looks like a sequence.
    AnyValue,
}

impl<'de, 'a> StyleDeserializer<'de, 'a> {
    /// Reads a sequence from the arguments of entries, as in `(key 1 2) (key 3)`, or from one list or
    /// vector.
    pub(super) fn read_sequence<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.sequence_source() {
            ValueSource::Entries(entries) => {
                self.visit_entries(entries, AskedFor::Sequence, visitor)
            }
            _ => self.visit_list(self.single_datum(&visitor)?, visitor),
        }
    }

    /// Reads a tuple such as `(1, 2)` from `(key 1 2)`, from `(key #(1 2))`, or from one datum. The key
    /// must not be repeated, and each argument is always one field. The visitor refuses too few fields,
    /// and `visit_datums` too many.
    pub(super) fn read_tuple<V: Visitor<'de>>(
        self,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let ValueSource::Entries(entries) = self.sequence_source() else {
            return self.read_tuple_from_datum(self.single_datum(&visitor)?, len, visitor);
        };
        let entry = single_entry(entries)?;
        match entry.only_argument_as_vector() {
            Some(slots) => self.visit_datums(slots.iter().collect(), visitor),
            None => self.visit_datums(entry.arguments.clone(), visitor),
        }
    }

    /// Reads a tuple of `len` fields from a list or vector, such as `(1 2)`. `Plist` also takes a dotted
    /// list, such as `(1 . 2)`, whose tail is the last field.
    fn read_tuple_from_datum<V: Visitor<'de>>(
        self,
        datum: &'de Value,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let can_tail_be_field = self.syntax().is_plist() && datum.is_pair() && len >= 2;
        if can_tail_be_field && !datum.is_list() {
            self.visit_cars_and_tail(datum, len, visitor)
        } else if can_tail_be_field && len == 2 && self.syntax().is_emacs() {
            // Emacs prints the pair `(a . (1 2))` as `(a 1 2)`, so a proper list may also be a pair.
            self.read_elements_or_car_and_cdr(datum, visitor)
        } else {
            self.visit_list(datum, visitor)
        }
    }

    /// Reads a tuple of two from a proper list in Emacs Lisp, which prints the pair `("a" . (1 2))` as
    /// `("a" 1 2)`.
    ///
    /// The first try gives the tuple the list's elements. If they do not fit, as for a
    /// `(String, Vec<u8>)`, the next try gives it the car `"a"` and the cdr `(1 2)`.
    fn read_elements_or_car_and_cdr<V: Visitor<'de>>(
        self,
        list: &'de Value,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let guesses = &self.context.guesses;
        let ambiguity = Ambiguity::ListAsPair { tuple_type: type_name::<V::Value>() };
        if guesses.choose_reading(&ambiguity) == Reading::Alternative {
            check_unquoted(list)?;
            return self.visit_cars_and_tail(list, 2, visitor);
        }
        let old_rejection_count = guesses.rejection_count();
        let outcome = self.visit_list(list, visitor);
        // If a guess within an element was wrong, the next try changes only that one, which may be enough.
        let has_rejected_inner_guess = || guesses.rejection_count() != old_rejection_count;
        if outcome.is_err() && !has_rejected_inner_guess() {
            guesses.reject_usual_reading(&ambiguity);
        }
        outcome
    }

    /// Visits at most `len` elements, of which the last is the rest of the list. For `(1 2 . 3)`, a `len`
    /// of 3 gives `1`, `2` and `3`, and a `len` of 2 gives `1` and `(2 . 3)`.
    pub(super) fn visit_cars_and_tail<V: Visitor<'de>>(
        self,
        list: &'de Value,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut datums = Vec::new();
        let mut tail = list;
        while datums.len() < len - 1
            && let Some([car, cdr]) = tail.fields()
        {
            datums.push(car);
            tail = cdr;
        }
        datums.push(tail);
        self.visit_datums(datums, visitor)
    }

    /// Returns the source of a sequence or tuple. One that is an element of an outer sequence takes only the
    /// first argument of `(key (1 2) (3 4))`, but all the arguments of `(key 1 2)`.
    fn sequence_source(self) -> ValueSource<'de, 'a> {
        self.source_with_fixed_end(|entry| {
            if entry.holds_only_sequences() { Taken::FirstArgument } else { Taken::AllArguments }
        })
    }

    /// Visits the elements of a datum, which must be a proper list or a vector.
    fn visit_list<V: Visitor<'de>>(self, datum: &'de Value, visitor: V) -> Result<V::Value, Error> {
        check_unquoted(datum)?;
        if !is_sequence(datum) {
            return Err(mismatch(&visitor as &dyn Expected, datum));
        }
        self.visit_datums(elements(datum).collect(), visitor)
    }

    /// Visits a sequence in which each of these datums is exactly one element.
    fn visit_datums<V: Visitor<'de>>(
        self,
        datums: Vec<&'de Value>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let elements = StyleElements {
            parent: self,
            datums: datums.into_iter(),
            entries: [].iter(),
            repeated_key: None,
            asked_for: AskedFor::Sequence,
        };
        access::visit_seq(elements, self.depth, visitor)
    }

    /// Visits one sequence that is spread over all the entries of a key, such as `(key 1 2) (key 3)`. The
    /// entry `(key)` is the empty sequence, and so must be the only entry.
    pub(super) fn visit_entries<V: Visitor<'de>>(
        self,
        entries: &'a [Entry<'de>],
        asked_for: AskedFor,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if let Some(empty) = entries.iter().find(|entry| entry.arguments.is_empty()) {
            if entries.len() == 1 {
                return self.visit_datums(Vec::new(), visitor);
            }
            let message = "an empty entry is an empty sequence, so it cannot be one of several; \
                           an empty element is written `(key ())`";
            return Err(Error::new(message).at(empty.form));
        }
        let repeated_key = if entries.len() > 1 { entries[0].form.get(0) } else { None };
        let elements = StyleElements {
            parent: self,
            datums: Vec::new().into_iter(),
            entries: entries.iter(),
            repeated_key,
            asked_for,
        };
        access::visit_seq(elements, self.depth, visitor)
    }
}

/// The elements of a sequence that have not been read yet: first `datums`, and then those in `entries`.
struct StyleElements<'de, 'a> {
    parent: StyleDeserializer<'de, 'a>,
    /// What is left of the list or entry that is being read. Each of these is one element.
    datums: vec::IntoIter<&'de Value>,
    /// The entries that have not been started. None of them is empty.
    entries: slice::Iter<'a, Entry<'de>>,
    /// The key of the entries, if there were several at the start.
    repeated_key: Option<&'de Value>,
    asked_for: AskedFor,
}

enum NextElement<'de, 'a> {
    Datum(&'de Value),
    /// The element is either the first argument of this entry, or all of its arguments.
    StartOf(&'a Entry<'de>),
}

impl<'de> StyleElements<'de, '_> {
    fn read_element<S: DeserializeSeed<'de>>(
        &self,
        source: ValueSource<'de, '_>,
        depth: Depth,
        seed: S,
    ) -> Result<S::Value, Error> {
        // An element is at the top of the file if its sequence is.
        StyleDeserializer { source, depth, ..self.parent }.read(seed)
    }

    /// Whether `(key #(1 2)) (key #(3 4))` is `[[1, 2], [3, 4]]`, and not `[1, 2, 3, 4]`. That is so only
    /// where serde gives no type, and only until a try has failed with it.
    fn is_each_vector_an_element(&self) -> bool {
        let Some(key) = self.repeated_key else { return false };
        self.asked_for == AskedFor::AnyValue
            && self.parent.context.guesses.chooses_element_per_entry(key)
    }

    /// Counts the elements in the entries that have not been started, where serde gives no type.
    fn count_untyped_elements_in_entries(&self) -> Option<usize> {
        let entries = self.entries.as_slice();
        let Some(key) = self.repeated_key else {
            // The only entry, `(key 1 2)`, gives an element for each argument.
            return Some(entries[0].arguments.len());
        };
        // `(key 1 2) (key 3 4)` normally gives an element for each entry. If this try reads it as four
        // numbers instead, we do not count those in advance.
        let guesses = &self.parent.context.guesses;
        if guesses.has_chosen_element_per_argument(key) { None } else { Some(entries.len()) }
    }

    /// Reads the element that starts at the first argument of an entry, and finds where the next one
    /// starts.
    ///
    /// The element's deserializer records in `start.taken` what it has used. In `(key 1 2)`, a `(u8, u8)`
    /// takes all the arguments. A `u8` takes only the `1`, and the `2` is then kept as the next element.
    /// With no type, the deserializer can only guess that the element takes all the arguments. If that
    /// fails, the next try offers them one at a time.
    fn read_start_of_entry<S: DeserializeSeed<'de>>(
        &mut self,
        entry: &Entry<'de>,
        depth: Depth,
        seed: S,
    ) -> Result<S::Value, Error> {
        let guesses = &self.parent.context.guesses;
        let ambiguity = Ambiguity::SeveralArguments { element_type: type_name::<S::Value>() };
        let start = EntryStart {
            entry,
            repeated_key: self.repeated_key,
            taken: Cell::new(Taken::FirstArgument),
        };
        let has_refused_all_arguments = guesses.choose_reading(&ambiguity) != Reading::Usual;
        let source = if has_refused_all_arguments {
            ValueSource::Datum(entry.arguments[0])
        } else {
            ValueSource::EntryStart(&start)
        };
        let outcome = self.read_element(source, depth, seed);

        let other_arguments = &entry.arguments[1..];
        match start.taken.get() {
            Taken::FirstArgument => self.datums = Vec::from(other_arguments).into_iter(),
            Taken::AllArgumentsByGuess if outcome.is_err() && !other_arguments.is_empty() => {
                guesses.reject_usual_reading(&ambiguity);
            }
            Taken::AllArguments | Taken::AllArgumentsByGuess => {}
        }
        outcome
    }
}

impl<'de, 'a> ElementSource<'de> for StyleElements<'de, 'a> {
    type Element = NextElement<'de, 'a>;

    /// Returns where the next element is: among the datums that are left, or else in the next entry.
    fn next_element(&mut self) -> Option<Self::Element> {
        loop {
            if let Some(datum) = self.datums.next() {
                return Some(NextElement::Datum(datum));
            }
            let entry = self.entries.next()?;
            let Some(vector_elements) = entry.only_argument_as_vector() else {
                // The element's type will decide whether it takes one argument or the whole entry.
                return Some(NextElement::StartOf(entry));
            };
            // With no type, `(key #(1 2)) (key #(3 4))` has the two vectors as its elements.
            if self.is_each_vector_an_element() {
                let vector = entry.arguments[0];
                return Some(NextElement::Datum(vector));
            }
            // `(key #(1 2))` gives the elements `1` and `2`. The loop returns the first of them, or goes
            // on to the next entry if the vector is empty.
            self.datums = Vec::from_iter(vector_elements).into_iter();
        }
    }

    /// Converts an element, which is one datum or starts at the first argument of an entry.
    fn read<S: DeserializeSeed<'de>>(
        &mut self,
        element: Self::Element,
        depth: Depth,
        seed: S,
    ) -> Result<S::Value, Error> {
        match element {
            NextElement::Datum(datum) => self.read_element(ValueSource::Datum(datum), depth, seed),
            NextElement::StartOf(entry) => self.read_start_of_entry(entry, depth, seed),
        }
    }

    /// Returns how many elements are left, if that can be known before they are read. A visitor that
    /// copies the data to a format such as bincode needs that number.
    fn count_left(&self, _read_count: usize) -> Option<usize> {
        let count_in_entries = match self.asked_for {
            _ if self.entries.len() == 0 => 0,
            // `(key 1 2)` is one tuple or two numbers, and serde has not yet told us the elements' type.
            AskedFor::Sequence => return None,
            AskedFor::AnyValue => self.count_untyped_elements_in_entries()?,
        };
        Some(self.datums.len() + count_in_entries)
    }

    fn check_none_left(mut self, read_count: usize) -> Result<(), Error> {
        let unread_entry = self.entries.next().map(|entry| entry.form);
        match self.datums.next().or(unread_entry) {
            Some(unread) => {
                Err(Error::new(format_args!("expected only {read_count} elements")).at(unread))
            }
            None => Ok(()),
        }
    }
}
