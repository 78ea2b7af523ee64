//! Making datums, and asking what a datum is.
//!
//! Most methods here look at the datum's `Content`, which says how it is stored. Strings, symbols,
//! keywords, and numbers that fit neither `i64` nor `f64` are all stored as text, with a `TextKind`.

use std::any::Any;

use crate::error::DatumKind;
use crate::repr::{Builder, Content, TextKind};
use crate::{Datum, Foreign, Marker, Mode, Number, Pair, Vector};

/// A datum as an enum, for `match`. See [`Datum::view`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum View<'a, M: Mode> {
    /// `()`
    Null,
    /// `(a . b)`, which includes every non-empty list.
    Pair(&'a Pair<M>),
    /// `#t` or `#f`
    Bool(bool),
    /// `42`, `1/3`, `-0.5`, `1+2i`
    Number(&'a Number),
    /// `#\a`
    Char(char),
    /// `"text"`
    String(&'a str),
    /// `name`
    Symbol(&'a str),
    /// `#:name`, without the prefix.
    Keyword(&'a str),
    /// `#(a b)`
    Vector(&'a Vector<M>),
    /// `#u8(1 2)`
    Bytevector(&'a [u8]),
    /// `#!optional`
    Marker(Marker),
    /// A Rust value.
    Foreign(&'a Foreign),
}

/// Defines each `is_…` method from its `as_…` method and a description for its docs.
macro_rules! kind_tests {
    ($($test:ident $accessor:ident $kind:literal,)+) => {$(
        #[doc = concat!("Whether this is ", $kind, ".")]
        #[inline]
        #[must_use]
        pub fn $test(&self) -> bool {
            self.$accessor().is_some()
        }
    )+};
}

impl<M: Mode> Datum<M> {
    /// Returns the same datum as a `Value`, if `M` is `Persistent`.
    #[inline]
    pub(crate) fn as_value(&self) -> Option<&crate::Value> {
        (self as &dyn Any).downcast_ref()
    }

    /// A new pair.
    #[inline]
    pub fn cons(car: impl Into<Self>, cdr: impl Into<Self>) -> Self {
        Self::new_pair(car.into(), cdr.into())
    }

    /// The symbol with this name, which may be any text. For a string, use `From<&str>`.
    #[inline(always)]
    pub fn symbol(name: impl AsRef<str>) -> Self {
        Self::new_text(TextKind::Symbol, name.as_ref())
    }

    /// The keyword `#:name`.
    pub fn keyword(name: impl AsRef<str>) -> Self {
        Self::new_text(TextKind::Keyword, name.as_ref())
    }

    /// A new proper list, as `collect` makes.
    pub fn list(items: impl IntoIterator<Item: Into<Self>>) -> Self {
        items.into_iter().collect()
    }

    /// A new vector.
    pub fn vector(items: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::new_vector(items.into_iter().map(Into::into).collect())
    }

    /// A new bytevector.
    pub fn bytevector(bytes: impl AsRef<[u8]>) -> Self {
        Self::new_bytes(bytes.as_ref())
    }

    /// Returns the datum as an enum, for `match`.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let datum = scheme! { "hello" };
    /// let text = match datum.view() {
    ///     View::String(text) | View::Symbol(text) => text,
    ///     _ => "",
    /// };
    /// assert_eq!(text, "hello");
    /// ```
    #[inline]
    #[must_use]
    pub fn view(&self) -> View<'_, M> {
        // Each `expect` is for an accessor that tests what the match has already found.
        const AGREES: &str = "the content gives the kind";
        match self.content() {
            Content::Null => View::Null,
            Content::Pair => View::Pair(self.as_pair().expect(AGREES)),
            Content::Bool(b) => View::Bool(b),
            Content::Char(c) => View::Char(c),
            Content::Marker(index) => View::Marker(Marker::from_index(index)),
            Content::Integer(_) | Content::Float(..) | Content::Text(TextKind::Number, _) => {
                View::Number(self.as_number().expect(AGREES))
            }
            Content::Text(TextKind::String, text) => View::String(text),
            Content::Text(TextKind::Symbol, name) => View::Symbol(name),
            Content::Text(TextKind::Keyword, name) => View::Keyword(name),
            Content::Bytes(bytes) => View::Bytevector(bytes),
            Content::Vector(_) => View::Vector(self.as_vector().expect(AGREES)),
            Content::Foreign(foreign) => View::Foreign(foreign),
        }
    }

    /// Whether Scheme's `if` treats this as true. Only `#f` is false.
    #[inline]
    #[must_use]
    pub fn is_true(&self) -> bool {
        self.address() != Self::FALSE.address()
    }

    kind_tests! {
        is_bool as_bool "a boolean",
        is_char as_char "a character",
        is_number as_number "a number of any kind",
        is_string as_str "a string",
        is_symbol as_symbol "a symbol",
        is_keyword as_keyword "a keyword",
        is_vector as_vector "a vector",
        is_bytevector as_bytes "a bytevector",
    }

    /// Whether this is a proper list. Takes linear time.
    #[inline]
    #[must_use]
    pub fn is_list(&self) -> bool {
        matches!(self.list_shape(), super::ListShape::Proper(_))
    }

    /// The integer, if it fits `u64`.
    #[inline]
    #[must_use]
    pub fn as_u64(&self) -> Option<u64> {
        self.try_into().ok()
    }

    /// The boolean, if this is one.
    #[inline]
    #[must_use]
    pub fn as_bool(&self) -> Option<bool> {
        if let Content::Bool(b) = self.content() { Some(b) } else { None }
    }

    /// The character, if this is one.
    #[inline]
    #[must_use]
    pub fn as_char(&self) -> Option<char> {
        if let Content::Char(c) = self.content() { Some(c) } else { None }
    }

    /// The nearest `f64`, if this is any real number: `2` gives `2.0`.
    #[inline]
    #[must_use]
    pub fn as_f64(&self) -> Option<f64> {
        self.as_number()?.to_f64()
    }

    /// The text, if this is a string. A symbol gives `None`.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> Option<&str> {
        self.text(TextKind::String)
    }

    /// The name, if this is a symbol.
    #[inline]
    #[must_use]
    pub fn as_symbol(&self) -> Option<&str> {
        self.text(TextKind::Symbol)
    }

    /// The name, if this is a keyword.
    #[inline]
    #[must_use]
    pub fn as_keyword(&self) -> Option<&str> {
        self.text(TextKind::Keyword)
    }

    /// The bytes, if this is a bytevector.
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> Option<&[u8]> {
        if let Content::Bytes(bytes) = self.content() { Some(bytes) } else { None }
    }

    /// The Rust value in this datum, if it has type `T`.
    #[inline]
    #[must_use]
    pub fn downcast_ref<T: Any>(&self) -> Option<&T> {
        if let Content::Foreign(foreign) = self.content() { foreign.downcast_ref() } else { None }
    }

    /// Returns the datum's text, if it is stored as text of the `wanted` kind.
    #[inline]
    pub(crate) fn text(&self, wanted: TextKind) -> Option<&str> {
        match self.content() {
            Content::Text(kind, text) if kind == wanted => Some(text),
            _ => None,
        }
    }

    /// Returns the kind of datum, as error messages name it.
    #[inline]
    pub(crate) fn kind(&self) -> DatumKind {
        match self.content() {
            Content::Null => DatumKind::Null,
            Content::Pair => DatumKind::Pair,
            Content::Bool(_) => DatumKind::Bool,
            Content::Char(_) => DatumKind::Char,
            // A failed lookup such as `form["key"]` gives `#!void`, so errors name it specially.
            Content::Marker(index) if index == Marker::Void as u8 => DatumKind::Void,
            // This is any other constant such as `#!eof`.
            Content::Marker(_) => DatumKind::Marker,
            Content::Integer(_) => DatumKind::Integer,
            Content::Float(..) => DatumKind::Float,
            Content::Text(TextKind::Number, text) if super::number::is_integer(text) => {
                DatumKind::Integer
            }
            // This is a ratio or a complex number.
            Content::Text(TextKind::Number, _) => DatumKind::Number,
            Content::Text(TextKind::String, _) => DatumKind::String,
            Content::Text(TextKind::Symbol, _) => DatumKind::Symbol,
            Content::Text(TextKind::Keyword, _) => DatumKind::Keyword,
            Content::Bytes(_) => DatumKind::Bytevector,
            Content::Vector(_) => DatumKind::Vector,
            Content::Foreign(_) => DatumKind::Foreign,
        }
    }
}

impl<M: Mode> Default for Datum<M> {
    /// The empty list.
    fn default() -> Self {
        Self::NIL
    }
}

impl<M: Mode, T: Into<Self>> FromIterator<T> for Datum<M> {
    /// A proper list of the items.
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Builder::default();
        for item in items {
            list.push(item.into());
        }
        list.finish(Self::NIL)
    }
}
