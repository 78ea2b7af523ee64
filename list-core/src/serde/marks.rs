//! What a list means in the default mapping when serde gives no type, as under `flatten`.
//!
//! The deserializer goes by the look of the list: `(1 2)` is a sequence, `((a . 1))` is a map, and
//! `(Name . 1)` is an enum variant. Where the look would mislead it, the serializer puts a keyword,
//! the *mark*, in front. So an empty map is `(#:map)`, because `()` would be a sequence.
//!
//! Both sides call [`Meaning::of`], so they cannot disagree.

use super::lists::only_element;
use crate::{Marker, Value};

/// The datum for `()` and for unit structs.
pub(super) const UNIT: Marker = Marker::Void;
/// The datum for `None`.
pub(super) const NONE: Marker = Marker::Null;

/// The kind of Rust value that a list or vector stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Sequence,
    Map,
    Variant,
    /// `Option::Some`
    Some,
}

impl Meaning {
    /// The name of the keyword that marks this meaning. A sequence has none: it becomes a vector.
    fn mark(self) -> Option<&'static str> {
        match self {
            Self::Sequence => None,
            Self::Map => Some("map"),
            Self::Variant => Some("variant"),
            Self::Some => Some("some"),
        }
    }

    /// Returns the meaning of a list or vector, and its content without any mark.
    pub fn of(datum: &Value) -> (Self, &Value) {
        let Some([head, rest]) = datum.fields() else { return (Self::Sequence, datum) };
        if let Some(keyword) = head.as_keyword() {
            for meaning in [Self::Map, Self::Variant, Self::Some] {
                if meaning.mark() == Some(keyword) {
                    return (meaning, rest);
                }
            }
        }
        if head.is_symbol() && !is_list_of_symbols(datum) {
            (Self::Variant, datum)
        } else if looks_like_map(datum) {
            (Self::Map, datum)
        } else {
            (Self::Sequence, datum)
        }
    }

    /// Returns what follows the mark of this meaning, or `None` if the datum lacks that mark.
    pub fn strip_mark(self, datum: &Value) -> Option<&Value> {
        let [head, rest] = datum.fields()?;
        let keyword = head.as_keyword()?;
        if self.mark() == Some(keyword) { Some(rest) } else { None }
    }

    /// Returns a datum that has this content, and that will be read with this meaning.
    pub fn mark_if_needed(self, content: Value) -> Value {
        if !self.needs_mark(&content) {
            return content;
        }
        match self.mark() {
            Some(mark) => Value::cons(Value::keyword(mark), content),
            None => Value::vector(&content),
        }
    }

    /// Returns whether `content` alone would be read with another meaning, or would lose a first element
    /// that looks like a mark.
    fn needs_mark(self, content: &Value) -> bool {
        if self == Self::Some {
            return some_needs_mark(content);
        }
        let (meaning, unmarked) = Self::of(content);
        let starts_with_mark = !unmarked.is_eq(content);
        meaning != self || starts_with_mark
    }
}

/// Finds a list such as `(Red Green)`, which is read as a sequence of unit variants and not as one variant.
fn is_list_of_symbols(datum: &Value) -> bool {
    datum.iter().all(Value::is_symbol) && datum.is_list()
}

/// Whether all elements are pairs, and either each has a symbol for its key or one is dotted.
/// So `((a 1) (b 2))` and `((1 . 2))` are maps, but `((1 2))` is a sequence of sequences.
fn looks_like_map(list: &Value) -> bool {
    let has_symbol_key = |entry: &Value| entry.fields().is_some_and(|[key, _]| key.is_symbol());
    let is_dotted = |entry: &Value| !entry.is_list();
    list.iter().all(Value::is_pair)
        && (list.iter().all(has_symbol_key) || list.iter().any(is_dotted))
}

/// `Some(x)` is normally written as `x` alone. This finds the `x` that would then be misread.
fn some_needs_mark(content: &Value) -> bool {
    // serde-lexpr writes `None` as `()`, and serde itself can take a unit for `None`.
    let looks_like_none = *content == NONE.into() || *content == UNIT.into() || content.is_null();
    // serde-lexpr writes `Some(x)` as `(x)`.
    let looks_like_some =
        only_element(content).is_some() || Meaning::Some.strip_mark(content).is_some();
    looks_like_none || looks_like_some
}
