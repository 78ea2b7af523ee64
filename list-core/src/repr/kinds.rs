//! Datums known to be of one kind. Each type is a transparent wrapper of a datum, so a reference to
//! the datum can be cast to a reference to the wrapper.

use std::ptr;

use super::{Content, Datum, Mode, TextKind, Value};

/// A datum known to be a pair, so that taking its car or cdr cannot fail.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let entry = scheme! { (port . 80) };
/// let pair = entry.as_pair().unwrap();
/// assert_eq!(pair.cdr().as_i64(), Some(80));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Pair<M: Mode>(pub(crate) Datum<M>);

/// A datum known to be a vector.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let point = scheme! { #(3 4) };
/// assert_eq!(point.as_vector().unwrap().get(1), Some(&scheme! { 4 }));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Vector<M: Mode>(pub(crate) Datum<M>);

/// Any R7RS number: an integer of any size, a rational, a float, or a complex number.
///
/// `==` is Scheme's `eqv?`, so `1` and `1.0` differ; use [`compare`](Self::compare) to compare by
/// numeric value. To compute with big numbers, enable the feature `num`, and convert them to the
/// num crate's `BigInt` or `BigRational`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let ratio: Number = "6/4".parse()?;
/// assert_eq!(ratio.numerator(), Some(Number::from(3)));
/// assert_eq!(ratio.to_f64(), Some(1.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Number(pub(crate) Value);

/// A symbol. Two symbols are the same if their names are equal. There is no symbol table that could
/// grow.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let names: List<Symbol> = scheme! { typed (car cdr) };
/// assert_eq!(names.first(), Some(&Symbol::new("car")));
/// ```
#[derive(Clone, PartialEq, Eq)]
#[repr(transparent)]
pub struct Symbol(pub(crate) Value);

impl<M: Mode> Datum<M> {
    /// Returns this datum as a [`Pair`], if it is a pair.
    #[inline]
    #[must_use]
    pub fn as_pair(&self) -> Option<&Pair<M>> {
        // SAFETY: `Pair<M>` is a transparent wrapper of `Datum<M>`.
        self.is_pair().then(|| unsafe { &*ptr::from_ref(self).cast() })
    }

    /// Returns this datum as a [`Vector`], if it is a vector.
    #[inline]
    #[must_use]
    pub fn as_vector(&self) -> Option<&Vector<M>> {
        // SAFETY: `Vector<M>` is a transparent wrapper of `Datum<M>`.
        self.raw_slots().map(|_| unsafe { &*ptr::from_ref(self).cast() })
    }

    /// Returns this datum as a [`Number`], if it is a number of any kind.
    #[inline]
    #[must_use]
    pub fn as_number(&self) -> Option<&Number> {
        let is_number = matches!(
            self.content(),
            Content::Integer(_) | Content::Float(..) | Content::Text(TextKind::Number, _)
        );
        // SAFETY: `Number` and `Datum<M>` are both transparent wrappers of a word, and a number
        // belongs to both modes (invariant 3).
        is_number.then(|| unsafe { &*ptr::from_ref(self).cast() })
    }
}
