//! Making, reading and changing single pairs, and Scheme's three tests for equality.

use super::checks::too_few_pairs;
use crate::error::InProcedure;
use crate::repr::Held;
use crate::{Chain, Datum, Error, ErrorKind, IntoItem, Mode, MutValue};

/// Returns a new pair, in constant time. It takes the cdr by value, to share it.
///
/// The cdr decides the type of the result, so it must be a list or a datum already. [`Datum::cons`]
/// converts both its arguments.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(cons(1, scheme! { (2 3) }), scheme! { (1 2 3) });
/// assert_eq!(cons(1, scheme! { 2 }), scheme! { (1 . 2) });
/// ```
#[inline]
#[must_use]
pub fn cons<L: Chain>(car: impl IntoItem<L>, cdr: L) -> L {
    L::prepend(car.into_item(), cdr)
}

/// [`cons`] with its arguments exchanged.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(xcons(scheme! { (b) }, scheme! { a }), scheme! { (a b) });
/// ```
#[must_use]
pub fn xcons<L: Chain>(cdr: L, car: impl IntoItem<L>) -> L {
    cons(car, cdr)
}

/// Returns the first field of a pair in constant time. A datum is not copied, and the element of a typed
/// list is cloned.
///
/// # Errors
///
/// Fails unless given a pair. The empty list is not a pair.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(car(&scheme! { ((a) b) })?, scheme! { (a) });
/// assert_eq!(
///     car(&Value::NIL).unwrap_err().to_string(),
///     "car: expected a pair, found the empty list",
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn car<L: Chain>(pair: &L) -> Result<L::Item, Error> {
    L::item_at(pair, 0).ok_or_else(|| too_few_pairs("car", pair, 1))
}

/// Returns the second field of a pair in constant time. The result is shared.
///
/// # Errors
///
/// Fails unless given a pair. The empty list is not a pair.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(cdr(&scheme! { (a b . c) })?, scheme! { (b . c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn cdr<L: Chain>(pair: &L) -> Result<L, Error> {
    L::tail_after(pair, 1).ok_or_else(|| too_few_pairs("cdr", pair, 1))
}

/// Returns both fields of a pair in constant time. The result is shared.
///
/// # Errors
///
/// Fails on anything but a pair.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(car_cdr(&scheme! { (a . b) })?, (scheme! { a }, scheme! { b }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "car+cdr")]
#[inline]
pub fn car_cdr<L: Chain>(pair: &L) -> Result<(L::Item, L), Error> {
    let car = L::item_at(pair, 0);
    let cdr = L::tail_after(pair, 1);
    // `zip` gives `Some` only if both are. It takes fewer instructions than a `match` or two checks.
    car.zip(cdr).ok_or_else(|| too_few_pairs("car+cdr", pair, 1))
}

/// Replaces the car of a pair, in amortised constant time. All clones see the change.
///
/// # Errors
///
/// Fails on anything but a pair.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let list = scheme! { mut (a b) };
/// set_car(&list, 1)?;
/// assert_eq!(list, scheme! { mut (1 b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "set-car!")]
#[inline]
pub fn set_car(pair: &MutValue, car: impl Into<MutValue>) -> Result<(), Error> {
    // `map` does the write. As in `set_cdr`, that takes fewer instructions than an early return.
    pair.as_pair().map(|pair| pair.set_car(car)).ok_or_else(|| too_few_pairs("set-car!", pair, 1))
}

/// Replaces the cdr of a pair, in amortised constant time. All clones see the change.
///
/// # Errors
///
/// Fails on anything but a pair.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let list = scheme! { mut (a b) };
/// set_cdr(&list, &list)?;
/// assert_eq!(list.to_string(), "#0=(a . #0#)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "set-cdr!")]
#[inline]
pub fn set_cdr(pair: &MutValue, cdr: impl Into<MutValue>) -> Result<(), Error> {
    // `map` does the write. An early return instead costs a loop of `set_cdr` 3% more instructions.
    pair.as_pair().map(|pair| pair.set_cdr(cdr)).ok_or_else(|| too_few_pairs("set-cdr!", pair, 1))
}

/// Whether this is a pair, in constant time. The empty list is not.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(is_pair(&scheme! { (a . b) }) && !is_pair(&Value::NIL));
/// ```
#[doc(alias = "pair?")]
#[inline]
#[must_use]
pub fn is_pair<L: Chain>(object: &L) -> bool {
    L::peek(&L::cursor(object)).is_some()
}

/// The opposite of [`is_pair`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(is_not_pair(&scheme! { #(a b) }));
/// ```
#[doc(alias = "not-pair?")]
#[must_use]
pub fn is_not_pair<L: Chain>(object: &L) -> bool {
    !is_pair(object)
}

/// Takes a car or cdr for each bit of `path`, lowest first: 1 is car, and 0 is cdr. The highest 1
/// only marks the end. The result is shared.
///
/// # Errors
///
/// Fails if `path` is 0, or leads into something that is not a pair.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(general_car_cdr(&scheme! { (a b c) }, 0b110)?, scheme! { b });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "general-car-cdr")]
pub fn general_car_cdr<M: Mode>(object: &Datum<M>, path: u64) -> Result<Datum<M>, Error> {
    const NAME: &str = "general-car-cdr";
    let Some(highest_bit) = path.checked_ilog2() else {
        return Err(Error::new(ErrorKind::OutOfRange, "expected a path above 0").in_procedure(NAME));
    };

    let mut current = Held::new(object);
    for bit in 0..highest_bit {
        let is_car = path & (1 << bit) != 0;
        let next = if is_car { current.car() } else { current.cdr() };
        current = next.ok_or_else(|| too_few_pairs(NAME, &*current, 1))?;
    }
    Ok(current.into_owned())
}

/// Copies every pair that cars and cdrs lead to, in time linear in the copy. A pair that is reached
/// twice is copied twice. Vectors and atoms are shared.
///
/// # Errors
///
/// Fails on a cycle, or if the copy would not fit in memory.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let tree = scheme! { mut ((a) b) };
/// set_car(&car(&tree_copy(&tree)?)?, 1)?;
/// assert_eq!(tree, scheme! { mut ((a) b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "tree-copy")]
pub fn tree_copy<M: Mode>(tree: &Datum<M>) -> Result<Datum<M>, Error> {
    tree.copy_tree().in_procedure("tree-copy")
}

/// Whether two datums are one object: [`Datum::is_eq`] as a function, to pass as a comparator.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let list = scheme! { mut (a) };
/// assert!(is_eq(&list, &list.clone()) && !is_eq(&list, &scheme! { mut (a) }));
/// ```
#[doc(alias = "eq?")]
#[inline]
#[must_use]
pub fn is_eq<M: Mode>(a: &Datum<M>, b: &Datum<M>) -> bool {
    a.is_eq(b)
}

/// Whether two datums are one object or the same number: [`Datum::is_eqv`] as a function.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(is_eqv(&scheme! { 1.5 }, &Value::from(1.5)) && !is_eqv(&scheme! { 1 }, &scheme! { 1.0 }));
/// ```
#[doc(alias = "eqv?")]
#[inline]
#[must_use]
pub fn is_eqv<M: Mode>(a: &Datum<M>, b: &Datum<M>) -> bool {
    a.is_eqv(b)
}

/// Whether two values have the same contents: `==` as a function.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(is_equal(&scheme! { mut #0=(a . #0#) }, &scheme! { mut #0=(a a . #0#) }));
/// ```
#[doc(alias = "equal?")]
#[inline]
#[must_use]
pub fn is_equal<T: PartialEq>(a: &T, b: &T) -> bool {
    a == b
}
