//! Association lists.
//!
//! Each element of such a list is an *entry*: a pair, or a Rust tuple, of a key and a value. The
//! first entry with a given key shadows any later entries with that key.

use super::delete::BoxedTest;
use super::filter::retain;
use super::in_place::retain_mut;
use super::search::first_match;
use super::{every, try_map};
use crate::chain::Walk;
use crate::error::InProcedure;
use crate::{Chain, Datum, Entry, Error, MapTo, Mode, MutValue, is_eq, is_equal, is_eqv};

/// The type of the keys of an association list.
type Key<L> = <<L as Chain>::Item as Entry>::Key;

/// Returns whether the key of an entry passes `test`. Fails if the entry is not a pair.
#[inline]
fn test_key<E: Entry>(
    procedure: &'static str,
    entry: &E,
    test: impl FnOnce(&E::Key) -> bool,
) -> Result<bool, Error> {
    let key = E::key(entry).in_procedure(procedure)?;
    Ok(test(&key))
}

/// Whether this is a proper list of pairs. Takes linear time.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert!(is_alist(&scheme! { ((a . 1) (b 2)) }) && !is_alist(&scheme! { (a) }));
/// ```
#[doc(alias = "alist?")]
#[must_use]
pub fn is_alist<L: Chain<Item: Entry>>(object: &L) -> bool {
    // `every` fails on a dotted or circular list, which is not an association list.
    every(|entry| Entry::key(entry).is_ok(), object).unwrap_or(false)
}

/// Returns the first entry whose key equals `key`, in time linear in its index. The entry is
/// shared.
///
/// # Errors
///
/// Fails if the search reaches a dotted tail or an element that is not a pair, or goes around a
/// cycle.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(assoc(&scheme! { "b" }, &scheme! { (("a" 1) ("b" 2)) })?, Some(scheme! { ("b" 2) }));
/// assert_eq!(assoc(&'x', &List::from([('x', 1)]))?, Some(('x', 1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn assoc<L: Chain<Item: Entry<Key: PartialEq>>>(
    key: &Key<L>,
    alist: &L,
) -> Result<Option<L::Item>, Error> {
    assoc_by(key, alist, is_equal)
}

/// [`assoc`] with a comparator, which gets `key` and then the entry's key.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let entry = assoc_by("b", &scheme! { ((a 1) (b 2)) }, |name, key| key.as_symbol() == Some(name))?;
/// assert_eq!(entry, Some(scheme! { (b 2) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "assoc")]
pub fn assoc_by<L: Chain<Item: Entry>, K: ?Sized>(
    key: &K,
    alist: &L,
    mut same: impl FnMut(&K, &Key<L>) -> bool,
) -> Result<Option<L::Item>, Error> {
    first_match("assoc", alist, |entry| test_key("assoc", entry, |found| same(key, found)))
}

/// [`assoc`], comparing with [`is_eq`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(assq(&scheme! { b }, &scheme! { ((a . 1) (b . 2)) })?, Some(scheme! { (b . 2) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn assq<M: Mode, L: Chain<Item: Entry<Key = Datum<M>>>>(
    key: &Datum<M>,
    alist: &L,
) -> Result<Option<L::Item>, Error> {
    let mut walk = Walk::new("assq", alist);
    // This is only a shortcut, and may stop at any entry before the match.
    walk.skip_other_keys(key);
    while let Some(entry) = walk.next()? {
        if test_key("assq", &*entry, |found| key.is_eq(found))? {
            return Ok(Some(L::own(entry)));
        }
    }
    Ok(None)
}

/// [`assoc`], comparing with [`is_eqv`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(assv(&scheme! { 2.0 }, &scheme! { ((2 a) (2.0 b)) })?, Some(scheme! { (2.0 b) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn assv<M: Mode, L: Chain<Item: Entry<Key = Datum<M>>>>(
    key: &Datum<M>,
    alist: &L,
) -> Result<Option<L::Item>, Error> {
    assoc_by(key, alist, is_eqv).in_procedure("assv")
}

/// Returns a function that takes a key and a list. It finds the first element with that key, as
/// [`find`](crate::find) does. The comparator gets the result of `selector`, and then the key.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let by_length = association_procedure(is_equal, count_pairs);
/// assert_eq!(by_length(&2, &scheme! { ((a) (b c)) })?, Some(scheme! { (b c) }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "association-procedure")]
pub fn association_procedure<L: Chain, K>(
    same: impl Fn(&K, &K) -> bool,
    selector: impl Fn(&L::Item) -> K,
) -> impl Fn(&K, &L) -> Result<Option<L::Item>, Error> {
    move |key, list| {
        first_match("association-procedure", list, |item| Ok(same(&selector(item), key)))
    }
}

/// Returns the list with a new entry in front, in constant time. It hides any older entry for the
/// key, which stays.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     alist_cons(scheme! { a }, scheme! { 1 }, scheme! { ((a . 0)) }),
///     scheme! { ((a . 1) (a . 0)) },
/// );
/// ```
#[doc(alias = "alist-cons")]
#[must_use]
pub fn alist_cons<L: Chain<Item: Entry>>(
    key: Key<L>,
    value: <L::Item as Entry>::Value,
    alist: L,
) -> L {
    L::prepend(Entry::from_parts(key, value), alist)
}

/// Copies the list and the first pair of each entry, in linear time. Keys and values are shared.
///
/// # Errors
///
/// Fails unless `alist` is a proper list of pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let table = scheme! { mut ((a . 1)) };
/// set_cdr(&car(&alist_copy(&table)?)?, 2)?;
/// assert_eq!(table, scheme! { mut ((a . 1)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "alist-copy")]
pub fn alist_copy<E: Entry, L: MapTo<E, Item = E, Output = L>>(alist: &L) -> Result<L, Error> {
    try_map(E::copied, alist).in_procedure("alist-copy")
}

/// Returns a new list without the entries whose key is equal to `key`, in linear time. The other
/// entries are shared.
///
/// # Errors
///
/// Fails unless `alist` is a proper list of pairs.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     alist_delete(&scheme! { a }, &scheme! { ((a 1) (b 2) (a 3)) })?,
///     scheme! { ((b 2)) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "alist-delete")]
pub fn alist_delete<L: Chain<Item: Entry<Key: PartialEq>>>(
    key: &Key<L>,
    alist: &L,
) -> Result<L, Error> {
    alist_delete_by(key, alist, is_equal)
}

/// [`alist_delete`] with a comparator, which gets `key` and then the entry's key.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let table = List::from([(1, 'a'), (5, 'b')]);
/// assert_eq!(alist_delete_by(&3, &table, |key, found| key < found)?, List::from([(1, 'a')]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "alist-delete")]
pub fn alist_delete_by<L: Chain<Item: Entry>, K: ?Sized>(
    key: &K,
    alist: &L,
    mut same: impl FnMut(&K, &Key<L>) -> bool,
) -> Result<L, Error> {
    retain("alist-delete", alist, |entry| {
        test_key("alist-delete", entry, |found| !same(key, found))
    })
}

/// [`alist_delete`] in place. Use the result: `alist` keeps its first entry, even if the result
/// omits that entry.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     alist_delete_mut(&scheme! { mut a }, &scheme! { mut ((a 1) (b 2)) })?,
///     scheme! { mut ((b 2)) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "alist-delete!")]
#[inline]
pub fn alist_delete_mut(key: &MutValue, alist: &MutValue) -> Result<MutValue, Error> {
    alist_delete_mut_by(key, alist, is_equal)
}

/// [`alist_delete_by`] in place.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     alist_delete_mut_by(&scheme! { mut 1 }, &scheme! { mut ((1) (1.0)) }, is_eqv)?,
///     scheme! { mut ((1.0)) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "alist-delete!")]
pub fn alist_delete_mut_by<K: ?Sized>(
    key: &K,
    alist: &MutValue,
    mut same: impl FnMut(&K, &MutValue) -> bool,
) -> Result<MutValue, Error> {
    retain_mut("alist-delete!", alist, |entry| {
        test_key("alist-delete!", entry, |found| !same(key, found))
    })
}

/// [`alist_delete`], comparing with [`is_eq`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(del_assq(&scheme! { a }, &scheme! { ((a 1) (b 2)) })?, scheme! { ((b 2)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "del-assq")]
pub fn del_assq<M: Mode, L: Chain<Item: Entry<Key = Datum<M>>>>(
    key: &Datum<M>,
    alist: &L,
) -> Result<L, Error> {
    alist_delete_by(key, alist, is_eq).in_procedure("del-assq")
}

/// [`alist_delete`], comparing with [`is_eqv`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(del_assv(&scheme! { 1.0 }, &scheme! { ((1) (1.0)) })?, scheme! { ((1)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "del-assv")]
pub fn del_assv<M: Mode, L: Chain<Item: Entry<Key = Datum<M>>>>(
    key: &Datum<M>,
    alist: &L,
) -> Result<L, Error> {
    alist_delete_by(key, alist, is_eqv).in_procedure("del-assv")
}

/// The same as [`alist_delete`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(del_assoc(&scheme! { "a" }, &scheme! { (("a") ("b")) })?, scheme! { (("b")) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "del-assoc")]
pub fn del_assoc<L: Chain<Item: Entry<Key: PartialEq>>>(
    key: &Key<L>,
    alist: &L,
) -> Result<L, Error> {
    alist_delete(key, alist).in_procedure("del-assoc")
}

/// [`alist_delete_mut`], comparing with [`is_eq`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     del_assq_mut(&scheme! { mut a }, &scheme! { mut ((a 1) (b 2)) })?,
///     scheme! { mut ((b 2)) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "del-assq!")]
#[inline]
pub fn del_assq_mut(key: &MutValue, alist: &MutValue) -> Result<MutValue, Error> {
    alist_delete_mut_by(key, alist, is_eq).in_procedure("del-assq!")
}

/// [`alist_delete_mut`], comparing with [`is_eqv`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     del_assv_mut(&scheme! { mut 1.0 }, &scheme! { mut ((1) (1.0)) })?,
///     scheme! { mut ((1)) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "del-assv!")]
#[inline]
pub fn del_assv_mut(key: &MutValue, alist: &MutValue) -> Result<MutValue, Error> {
    alist_delete_mut_by(key, alist, is_eqv).in_procedure("del-assv!")
}

/// The same as [`alist_delete_mut`].
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     del_assoc_mut(&scheme! { mut "a" }, &scheme! { mut (("a") ("b")) })?,
///     scheme! { mut (("b")) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "del-assoc!")]
#[inline]
pub fn del_assoc_mut(key: &MutValue, alist: &MutValue) -> Result<MutValue, Error> {
    alist_delete_mut(key, alist).in_procedure("del-assoc!")
}

/// Returns a function that takes a key and a list, and deletes the elements with that key. Cost,
/// sharing and errors are as for `deletor`.
///
/// `deletor` is [`list_deletor`](crate::list_deletor) or
/// [`list_deletor_mut`](crate::list_deletor_mut). The comparator gets the result of `selector`, and
/// then the key.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let by_length = delete_association_procedure(list_deletor, is_equal, count_pairs);
/// assert_eq!(by_length(&2, &scheme! { ((a) (b c)) })?, scheme! { ((a)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "delete-association-procedure")]
pub fn delete_association_procedure<
    'a,
    L: Chain,
    K: Clone + 'a,
    D: FnMut(&L) -> Result<L, Error>,
>(
    deletor: impl Fn(BoxedTest<'a, L::Item>) -> D,
    same: impl Fn(&K, &K) -> bool + Clone + 'a,
    selector: impl Fn(&L::Item) -> K + Clone + 'a,
) -> impl Fn(&K, &L) -> Result<L, Error> {
    move |key, list| {
        // The boxed test cannot borrow from this call, so it gets its own copies.
        let key = key.clone();
        let same = same.clone();
        let selector = selector.clone();
        let mut delete_matches = deletor(Box::new(move |item| same(&selector(item), &key)));
        delete_matches(list).in_procedure("delete-association-procedure")
    }
}
