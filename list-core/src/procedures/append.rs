//! Joining and reversing lists.
//!
//! A join copies all its lists but the last, which becomes the tail of the result. The `_mut`
//! procedures copy nothing, and overwrite cdrs instead, by the rules in `in_place`.
//!
//! `Walk::for_copy` starts a walk along a list, but first refuses a list that is too long to copy.

use super::checks::proper_length;
use super::last_pair;
use crate::chain::Walk;
use crate::error::InProcedure;
use crate::repr::{Field, Stores};
use crate::{Chain, Error, MutValue};

/// Returns a copy of `front` followed by `back`, in time linear in `front`. `back` is shared. If it
/// is a datum, it need not be a list.
///
/// # Errors
///
/// Fails unless `front` is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(append(&scheme! { (a) }, &scheme! { (b . c) })?, scheme! { (a b . c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn append<L: Chain>(front: &L, back: &L) -> Result<L, Error> {
    let mut joined = L::Builder::default();
    Walk::for_copy("append", front)?.copy_into(&mut joined)?;
    Ok(L::finish(joined, back.clone()))
}

/// [`append`] of any number of lists. The last is shared. With no lists, it returns `()`.
///
/// # Errors
///
/// Fails if any list before the last is improper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     append_n([&scheme! { (a) }, &scheme! { (b) }, &scheme! { c }])?,
///     scheme! { (a b . c) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append")]
pub fn append_n<'a, L: Chain + 'a>(lists: impl IntoIterator<Item = &'a L>) -> Result<L, Error> {
    let mut joiner = Joiner::new("append");
    for list in lists {
        joiner.add(list.clone())?;
    }
    Ok(joiner.finish())
}

/// Appends lists that arrive one at a time.
///
/// The last list must be shared, and may be improper. Any list may turn out to be the last, so a
/// list is checked and copied only when the next list arrives.
pub(super) struct Joiner<L: Chain> {
    procedure: &'static str,
    /// The elements of all the lists before `last`.
    front: L::Builder,
    last: L,
}

impl<L: Chain> Joiner<L> {
    pub fn new(procedure: &'static str) -> Self {
        Self { procedure, front: L::Builder::default(), last: L::default() }
    }

    /// Adds a list at the end. Fails unless the previous list is proper.
    #[inline]
    pub fn add(&mut self, list: L) -> Result<(), Error> {
        let previous = std::mem::replace(&mut self.last, list);
        // `adopt` moves the leading pairs that have no other owner, so only the rest needs copying.
        let shared_rest = L::adopt(&mut self.front, previous);
        Walk::for_copy(self.procedure, &shared_rest)?.copy_into(&mut self.front)
    }

    pub fn finish(self) -> L {
        L::finish(self.front, self.last)
    }
}

/// [`append`] in place: sets the last cdr of `front`. Use the result, since `front` may be empty.
///
/// # Errors
///
/// Fails unless `front` is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(append_mut(&scheme! { mut (a) }, &scheme! { mut (b) })?, scheme! { mut (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append!")]
#[inline]
pub fn append_mut(front: &MutValue, back: &MutValue) -> Result<MutValue, Error> {
    append_mut_n([front, back])
}

/// [`append_mut`] of any number of lists, in time linear in all but the last.
///
/// # Errors
///
/// Fails if any list before the last is improper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     append_mut_n(&[scheme! { mut () }, scheme! { mut (a) }, scheme! { mut b }])?,
///     scheme! { mut (a . b) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append!")]
pub fn append_mut_n<'a>(lists: impl IntoIterator<Item = &'a MutValue>) -> Result<MutValue, Error> {
    let mut lists = Vec::from_iter(lists);
    // The last list becomes the tail of the result as it is. With no lists, the result is `()`.
    let mut joined = lists.pop().cloned().unwrap_or_default();

    // All the lists are checked before the first write. An empty list has no cdr to overwrite.
    let mut nonempty = Vec::new();
    for list in lists {
        if proper_length("append!", list)? > 0 {
            nonempty.push((list, last_pair(list)?));
        }
    }

    let mut stores = Stores::default();
    for (list, its_last_pair) in nonempty.into_iter().rev() {
        stores.set(&its_last_pair, Field::Cdr, joined);
        joined = list.clone();
    }
    Ok(stores.finish(joined))
}

/// [`append_n`] of the elements of a list.
///
/// # Errors
///
/// Fails if the list, or any element before the last, is improper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(concatenate(&scheme! { ((a) () (b c)) })?, scheme! { (a b c) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn concatenate<L: Chain<Item: Chain>>(lists: &L) -> Result<L::Item, Error> {
    let lists = Walk::for_copy("concatenate", lists)?.into_vec()?;
    append_n(lists.iter().map(|list| &**list)).in_procedure("concatenate")
}

/// [`append_mut_n`] of the elements of a list.
///
/// # Errors
///
/// Fails if the list, or any element before the last, is improper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(concatenate_mut(&scheme! { mut ((a) (b)) })?, scheme! { mut (a b) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "concatenate!")]
#[inline]
pub fn concatenate_mut(lists: &MutValue) -> Result<MutValue, Error> {
    let lists = Walk::new("concatenate!", lists).into_vec()?;
    append_mut_n(lists.iter().map(|list| &**list)).in_procedure("concatenate!")
}

/// Returns a new list of the elements in opposite order, in linear time.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(reverse(&scheme! { (a (b c) d) })?, scheme! { (d (b c) a) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn reverse<L: Chain>(list: &L) -> Result<L, Error> {
    reverse_onto("reverse", list, L::default())
}

/// Returns `front` reversed, followed by `tail`, which is shared. Takes time linear in `front`.
///
/// # Errors
///
/// Fails unless `front` is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(append_reverse(&scheme! { (2 1) }, &scheme! { (3) })?, scheme! { (1 2 3) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append-reverse")]
pub fn append_reverse<L: Chain>(front: &L, tail: &L) -> Result<L, Error> {
    reverse_onto("append-reverse", front, tail.clone())
}

/// Returns the elements of a proper list in opposite order, followed by `tail`.
#[inline]
fn reverse_onto<L: Chain>(procedure: &'static str, list: &L, tail: L) -> Result<L, Error> {
    let mut walk = Walk::for_copy(procedure, list)?;
    let mut reversed = tail;
    while let Some(item) = walk.next()? {
        reversed = L::prepend(L::own(item), reversed);
    }
    Ok(reversed)
}

/// [`reverse`] in place, in linear time. Use the result: the old first pair is now the last.
///
/// # Errors
///
/// Fails unless the list is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let list = scheme! { mut (1 2 3) };
/// assert_eq!(reverse_mut(&list)?, scheme! { mut (3 2 1) });
/// assert_eq!(list, scheme! { mut (1) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "reverse!")]
#[inline]
pub fn reverse_mut(list: &MutValue) -> Result<MutValue, Error> {
    append_reverse_mut(list, &MutValue::NIL).in_procedure("reverse!")
}

/// [`append_reverse`] with the pairs of `front` reused.
///
/// # Errors
///
/// Fails unless `front` is proper.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(
///     append_reverse_mut(&scheme! { mut (2 1) }, &scheme! { mut 3 })?,
///     scheme! { mut (1 2 . 3) },
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "append-reverse!")]
#[inline]
pub fn append_reverse_mut(front: &MutValue, tail: &MutValue) -> Result<MutValue, Error> {
    let length = proper_length("append-reverse!", front)?;
    Ok(front.reverse_onto(length, tail.clone()))
}
