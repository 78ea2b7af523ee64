//! The iterators of [`List`](crate::List) and [`RaList`](crate::RaList).

mod collection;
mod copy_on_write;
mod datums;
pub(crate) mod list;
pub(crate) mod ra_list;

pub use list::{IntoIter as ListIntoIter, Iter as ListIter, IterMut as ListIterMut};
pub use ra_list::{IntoIter as RaListIntoIter, Iter as RaListIter, IterMut as RaListIterMut};
