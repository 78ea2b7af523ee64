//! Finding a part of a datum by its index or its key.
//!
//! There are two ways to store values under names. An *entry* is an element whose car is the name,
//! as in `((width . 80))` or `(window (width 80))`. In a *property list*, keys and values
//! alternate, as in `(:width 80 #:height 24)`. The *property name* of such a key has no prefix.

use std::ops::Index;
use std::sync::LazyLock;

use super::seek;
use crate::repr::Held;
use crate::{Chain, Datum, Iter, Marker, Mode, Value};

mod sealed {
    use crate::repr::Held;
    use crate::{Datum, Mode};

    pub trait Find {
        /// Returns the part of `datum` that this key selects.
        fn find<'a, M: Mode>(&self, datum: &'a Datum<M>) -> Option<Held<'a, M>>;
    }
}

/// A key for [`Datum::get`] or indexing: a `usize`, or a name as `&str` or `&String`.
#[diagnostic::on_unimplemented(
    message = "a datum cannot be indexed by `{Self}`",
    label = "expected a `usize` or a `&str`"
)]
pub trait Key: sealed::Find {}

impl Key for usize {}
impl Key for &str {}
impl Key for &String {}

impl sealed::Find for usize {
    fn find<'a, M: Mode>(&self, datum: &'a Datum<M>) -> Option<Held<'a, M>> {
        if let Some(vector_element) = Held::new(datum).slot(*self) {
            return Some(vector_element);
        }
        // The datum is taken as a list. A vector that is too short has no pairs, and so gives `None`.
        let cursor = seek(datum, *self)?;
        Datum::peek(&cursor)
    }
}

impl sealed::Find for &str {
    fn find<'a, M: Mode>(&self, datum: &'a Datum<M>) -> Option<Held<'a, M>> {
        entry_values(Held::new(datum), self).next()
    }
}

impl sealed::Find for &String {
    fn find<'a, M: Mode>(&self, datum: &'a Datum<M>) -> Option<Held<'a, M>> {
        entry_values(Held::new(datum), self).next()
    }
}

/// Iterates over the elements of a list or vector. Each element of a circular list comes only once.
fn elements<M: Mode>(datum: Held<'_, M>) -> impl Iterator<Item = Held<'_, M>> {
    // Only a mutable list can be circular, so a persistent list need not be measured.
    let max_pairs = if M::MUTABLE { datum.list_shape().pairs() } else { usize::MAX };
    let list_elements = Iter::new(datum.clone()).take(max_pairs).map(Held);
    let vector_elements = (0..).map_while(move |index| datum.slot(index));
    // At least one of the two is empty.
    vector_elements.chain(list_elements)
}

/// Iterates over the cdr of each element whose car is `name`: as a symbol, keyword or string, or
/// as the key `:name`.
fn entry_values<'a, M: Mode>(datum: Held<'a, M>, name: &str) -> impl Iterator<Item = Held<'a, M>> {
    elements(datum).filter_map(move |entry| {
        let key = entry.car()?;
        let is_match = key.name() == Some(name) || key.property_name() == Some(without_colon(name));
        if is_match { entry.cdr() } else { None }
    })
}

/// Removes a leading colon, because a caller may ask for a property as `"width"` or as `":width"`.
#[inline]
fn without_colon(name: &str) -> &str {
    name.strip_prefix(':').unwrap_or(name)
}

/// Looks `name` up in a property list whose keys are *plain*: symbols or strings, with no prefix.
/// For `(width 80 "height" 24)` and `height`, it returns `24`.
///
/// Nothing marks such an element as a key, so the keys are taken to be those at even indices.
fn value_after_plain_key<'a, M: Mode>(list: &'a Datum<M>, name: &str) -> Option<Held<'a, M>> {
    let mut items = elements(Held::new(list));
    loop {
        let key = items.next()?;
        let value = items.next()?;
        // `name()` gives the text of a symbol, string or keyword, but a keyword is not plain.
        if !key.is_keyword() && key.name() == Some(name) {
            return Some(value);
        }
    }
}

impl<M: Mode> Datum<M> {
    /// Finds a part in linear time, as a `&Value` or an owned `MutValue`.
    ///
    /// An index gives that element of a list or vector. A name gives the cdr of the first element
    /// whose car is that symbol or string, or `#:name` or `:name`. So it finds an entry of an
    /// association list, or a form by its head. Indexing a `Value` does the same, but gives
    /// `#!void` if nothing is found.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let pad = scheme! { (pad smd (at 1.5 2) (net . 4)) };
    /// assert_eq!(pad.get("net"), Some(&scheme! { 4 }));
    /// assert_eq!(pad["at"][0].as_f64(), Some(1.5));
    /// assert_eq!(pad["size"][0], scheme! { #!void });
    /// ```
    #[must_use]
    pub fn get(&self, key: impl Key) -> Option<M::Ref<'_>> {
        key.find(self).map(|part| part.0)
    }

    /// The cdr of every element that [`get`](Self::get) could find by this name.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let board = scheme! { (board (net 1) (via) (net 2)) };
    /// assert_eq!(Value::list(board.get_all("net")), scheme! { ((1) (2)) });
    /// ```
    pub fn get_all<'a>(&'a self, name: &str) -> impl Iterator<Item = M::Ref<'a>> {
        entry_values(Held::new(self), name).map(|part| part.0)
    }

    /// Returns the value after a key in a property list.
    ///
    /// The key is `#:name` or `:name`, and may come after other elements, as in a call. If there is
    /// no such key, this looks for the symbol or string `name` at an even index.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// assert_eq!(scheme! { (window :title "a" #:width 80) }.property("width"), Some(&scheme! { 80 }));
    /// assert_eq!(scheme! { (a b b c) }.property("b"), Some(&scheme! { c }));
    /// ```
    #[must_use]
    pub fn property(&self, name: &str) -> Option<M::Ref<'_>> {
        let wanted = without_colon(name);
        let mut items = elements(Held::new(self));
        while let Some(key) = items.find(|item| item.property_name().is_some()) {
            // The value of an unwanted key is skipped too, because it may itself look like a key.
            let value = items.next();
            if key.property_name() == Some(wanted) {
                return value.map(|value| value.0);
            }
        }
        value_after_plain_key(self, name).map(|value| value.0)
    }

    /// The text of a symbol, keyword or string.
    pub(crate) fn name(&self) -> Option<&str> {
        self.as_symbol().or_else(|| self.as_keyword()).or_else(|| self.as_str())
    }

    /// Whether this is a key such as `:name`, which layout keeps on one line with its value. A
    /// keyword whose name starts with `#` is not a key, but an SMT-LIB literal such as `#x0F`.
    pub(crate) fn is_property_key(&self) -> bool {
        self.property_name().is_some_and(|name| !name.starts_with('#'))
    }

    /// Returns the name in `#:name` or `:name`, unless it is empty.
    pub(crate) fn property_name(&self) -> Option<&str> {
        let name = match self.as_keyword() {
            Some(name) => name,
            None => self.as_symbol()?.strip_prefix(':')?,
        };
        if name.is_empty() { None } else { Some(name) }
    }
}

impl<K: Key> Index<K> for Value {
    type Output = Self;

    /// Like [`get`](Self::get), but gives `#!void` if nothing is found. So lookups can be chained,
    /// and never panic.
    fn index(&self, key: K) -> &Self {
        static VOID: LazyLock<Value> = LazyLock::new(|| Marker::Void.into());
        self.get(key).unwrap_or(&VOID)
    }
}
