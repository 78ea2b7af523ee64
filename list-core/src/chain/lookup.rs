//! Finding a part by its index or its key.

use std::ops::Index;
use std::sync::LazyLock;

use super::seek;
use crate::repr::Held;
use crate::{Chain, Datum, Iter, Marker, Mode, Value};

mod sealed {
    use crate::repr::Held;
    use crate::{Datum, Mode};

    pub trait Find {
        fn find<'a, M: Mode>(&self, datum: &'a Datum<M>) -> Option<Held<'a, M>>;
    }
}

/// What [`Datum::get`] and indexing take: a `usize`, or a name as `&str` or `&String`.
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
        Held::new(datum).slot(*self).or_else(|| Datum::peek(&seek(datum, *self)?))
    }
}

impl sealed::Find for &str {
    fn find<'a, M: Mode>(&self, datum: &'a Datum<M>) -> Option<Held<'a, M>> {
        entries(Held::new(datum), self).next()
    }
}

impl sealed::Find for &String {
    fn find<'a, M: Mode>(&self, datum: &'a Datum<M>) -> Option<Held<'a, M>> {
        entries(Held::new(datum), self).next()
    }
}

/// Those of a list or vector, each once.
fn elements<M: Mode>(datum: Held<'_, M>) -> impl Iterator<Item = Held<'_, M>> {
    let count = if M::MUTABLE { datum.measure().pairs() } else { usize::MAX };
    let cars = Iter::new(datum.clone()).take(count).map(Held);
    (0..).map_while(move |index| datum.slot(index)).chain(cars)
}

fn entries<'a, M: Mode>(datum: Held<'a, M>, name: &str) -> impl Iterator<Item = Held<'a, M>> {
    elements(datum)
        .filter(move |entry| {
            entry.car().is_some_and(|key| {
                key.name() == Some(name)
                    || key.property_name() == Some(name.strip_prefix(':').unwrap_or(name))
            })
        })
        .filter_map(|entry| entry.cdr())
}

impl<M: Mode> Datum<M> {
    /// A part, as a `&Value` or an owned `MutValue`, in linear time.
    ///
    /// An index gives that element of a list or vector. A name gives the cdr of the first element
    /// whose car is that symbol or string, or `#:name` or `:name`; so it serves association lists
    /// and tagged forms alike. A `Value` can also be indexed, which gives `#!void` for a miss.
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
        entries(Held::new(self), name).map(|part| part.0)
    }

    /// What follows a key in a property list.
    ///
    /// The key is `#:name` or `:name`, and may come after other elements, as in a call. Failing
    /// that, it is the symbol or string `name` at an even index.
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
        let wanted = name.strip_prefix(':').unwrap_or(name);
        let mut items = elements(Held::new(self));
        while let Some(key) = items.find(|item| item.property_name().is_some()) {
            let value = items.next();
            if key.property_name() == Some(wanted) {
                return value.map(|value| value.0);
            }
        }
        let mut items = elements(Held::new(self));
        let mut pairs = std::iter::from_fn(|| items.next().zip(items.next()));
        pairs
            .find(|(key, _)| key.as_keyword().is_none() && key.name() == Some(name))
            .map(|(_, value)| value.0)
    }

    /// The text of a symbol, keyword or string.
    pub(crate) fn name(&self) -> Option<&str> {
        self.as_symbol().or_else(|| self.as_keyword()).or_else(|| self.as_str())
    }

    /// Whether layout keeps the next element beside this. A name that starts with `#` is an SMT-LIB
    /// literal.
    pub(crate) fn is_property_key(&self) -> bool {
        self.property_name().is_some_and(|name| !name.starts_with('#'))
    }

    /// The name in `#:name` or `:name`.
    pub(crate) fn property_name(&self) -> Option<&str> {
        self.as_keyword()
            .or_else(|| self.as_symbol()?.strip_prefix(':'))
            .filter(|name| !name.is_empty())
    }
}

impl<K: Key> Index<K> for Value {
    type Output = Self;

    /// As [`get`](Self::get), with `#!void` for a miss; so lookups chain, and never panic.
    fn index(&self, key: K) -> &Self {
        static VOID: LazyLock<Value> = LazyLock::new(|| Marker::Void.into());
        self.get(key).unwrap_or(&VOID)
    }
}
