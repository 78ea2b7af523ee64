//! The pieces of text that a style reads one Rust value from.
//!
//! That is not always one datum. In the entry `(ports 80 443)`, the key is `ports`, and its value
//! comes from the *arguments* `80 443`. A key may also have several entries. The datums of a whole
//! file count as the arguments of one entry.

use std::cell::Cell;
use std::slice;

use super::syntax::{StyleSyntax, name_of, starts_with_atom, without_text_properties};
use crate::Value;
use crate::data::excerpt;
use crate::serde::Error;
use crate::serde::lists::is_sequence;

#[derive(Clone, Copy)]
pub(super) enum ValueSource<'de, 'a> {
    Datum(&'de Value),
    /// A key, or the name of a variant.
    Name(&'de Value),
    /// All the entries that have the same key. There is at least one entry.
    Entries(&'a [Entry<'de>]),
    /// An element of a sequence that starts at the first argument of an entry.
    EntryStart(&'a EntryStart<'de, 'a>),
}

/// An entry with at least one argument, at which an element of a sequence starts.
///
/// In `(key 1 2)`, the element is `1` for a `Vec<u8>`, but `1 2` for a `Vec<(u8, u8)>`. Only the
/// element's deserializer learns the type, so it decides, and leaves its decision here.
pub(super) struct EntryStart<'de, 'a> {
    pub entry: &'a Entry<'de>,
    /// The entry's key, if that has other entries too.
    pub repeated_key: Option<&'de Value>,
    /// The element's decision, which is `FirstArgument` until the element changes it. The sequence reads it
    /// afterwards, to know where the next element starts.
    pub taken: Cell<Taken>,
}

/// Which of an entry's arguments an element has taken.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Taken {
    FirstArgument,
    AllArguments,
    /// All of them, but only by a guess, because serde gave no type.
    AllArgumentsByGuess,
}

impl<'de, 'a> ValueSource<'de, 'a> {
    /// Returns the source for a whole file. In `Forms`, its datums are read like the arguments of an
    /// entry. In `Plist`, it must be one datum, such as `(:a 1)`, or else `:a 1` without the parentheses.
    pub fn of_file(file: &'a Entry<'de>, syntax: &StyleSyntax) -> Result<Self, Error> {
        if !syntax.is_plist() {
            return Ok(Self::Entries(slice::from_ref(file)));
        }
        if let Some(only) = file.only_argument() {
            return Ok(Self::Datum(only));
        }
        let forms = file.form;
        if forms[0].property_name().is_some() {
            return Ok(Self::Datum(forms));
        }
        let count = file.arguments.len();
        Err(Error::new(format_args!("expected one datum, found {count}")).at(&forms[1]))
    }
}

impl<'de, 'a> EntryStart<'de, 'a> {
    /// Records which arguments the element takes, and returns them as a source.
    pub fn choose_source(&self, taken: Taken) -> ValueSource<'de, 'a> {
        self.taken.set(taken);
        match taken {
            Taken::FirstArgument => ValueSource::Datum(self.entry.arguments[0]),
            Taken::AllArguments | Taken::AllArgumentsByGuess => {
                ValueSource::Entries(slice::from_ref(self.entry))
            }
        }
    }
}

/// An entry such as `(ports 80 443)`, with the arguments that follow its key. A variant such as `(line 1 2)`
/// is held in the same way. So is a whole file, whose arguments are all its forms.
pub(super) struct Entry<'de> {
    /// The whole entry, variant or file, for the position of errors.
    pub form: &'de Value,
    pub arguments: Vec<&'de Value>,
}

impl<'de> Entry<'de> {
    /// Returns the key of `(key a b)` or `(key . a)`, and the entry with its arguments.
    pub fn split_off_key(form: &'de Value) -> Result<(&'de Value, Self), Error> {
        match form.fields() {
            Some([key, rest]) if starts_with_atom(form) => {
                let arguments = if rest.is_list() { rest.iter().collect() } else { vec![rest] };
                Ok((key, Self { form, arguments }))
            }
            _ => Err(mismatch("an entry such as `(key value)`", form)),
        }
    }

    pub fn of_file(forms: &'de Value) -> Self {
        Self { form: forms, arguments: forms.iter().collect() }
    }

    pub fn only_argument(&self) -> Option<&'de Value> {
        if let [only] = self.arguments[..] { Some(only) } else { None }
    }

    /// Returns the elements `a` and `b` of `(key #(a b))`, and `None` for an entry of any other shape.
    pub fn only_argument_as_vector(&self) -> Option<&'de [Value]> {
        // Emacs's `#("a" 0 1 (face bold))` is stored as a vector, but is a string with properties.
        without_text_properties(self.only_argument()?).slots()
    }

    /// Returns the content of a variant in `Plist`: the `1` of `(circle 1)`, or the `(:side 1)` of
    /// `(square :side 1)`.
    pub fn arguments_as_one_datum(&self) -> &'de Value {
        match (self.only_argument(), self.form.fields()) {
            (Some(only), _) => only,
            (None, Some([_name, rest])) => rest,
            (None, None) => self.form,
        }
    }

    /// Whether there are arguments, and each of them is an entry.
    pub fn holds_only_entries(&self, syntax: &StyleSyntax) -> bool {
        !self.arguments.is_empty()
            && self.arguments.iter().all(|argument| syntax.is_entry(argument))
    }

    pub fn holds_only_sequences(&self) -> bool {
        self.arguments.iter().all(|argument| is_sequence(argument))
    }
}

/// Returns the one entry of a key, or an error if the key has several.
pub(super) fn single_entry<'a, 'de>(entries: &'a [Entry<'de>]) -> Result<&'a Entry<'de>, Error> {
    match entries.get(1) {
        Some(second) => Err(Error::new("this is given twice").at(second.form)),
        None => Ok(&entries[0]),
    }
}

pub(super) fn mismatch(expected: impl std::fmt::Display, found: &Value) -> Error {
    Error::new(format_args!("expected {expected}, found `{}`", excerpt(found))).at(found)
}

/// Returns a key as the path of an error shows it, which is without a colon.
pub(super) fn path_step(key: &Value) -> Value {
    name_of(key).map_or_else(|| key.clone(), Value::symbol)
}
