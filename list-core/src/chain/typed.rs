//! The typed lists as lists: `Chain` for `List` and `RaList`.
//!
//! A typed list is always proper, so its cursor is just its iterator, and never finds a cycle.

use super::{Chain, MapTo, sealed};
use crate::data::ListShape;
use crate::repr::LinkBuilder;
use crate::typed::{list, ra_list};
use crate::{Error, ErrorKind, List, RaList};

/// Implements the traits for a typed list. `$module` has its iterator, and the braces hold the items
/// of `Chain` that differ between the two list types.
macro_rules! typed_chain {
    ($list:ident, $module:ident, { $($rest:tt)* }) => {
        impl<T> sealed::Sealed for $list<T> {}

        impl<T: Clone, R: Clone> MapTo<R> for $list<T> {
            type Output = $list<R>;

            #[inline]
            fn convert(result: R) -> R {
                result
            }
        }

        impl<T: Clone> Chain for $list<T> {
            type Item = T;
            type Ref<'a> = &'a T where T: 'a;
            type Cursor<'a> = $module::Iter<'a, T> where T: 'a;

            #[inline]
            fn cursor(list: &Self) -> Self::Cursor<'_> {
                list.iter()
            }

            #[inline]
            fn peek<'a>(cursor: &Self::Cursor<'a>) -> Option<&'a T> where Self: 'a {
                cursor.peek()
            }

            #[inline]
            fn step<'a>(cursor: &mut Self::Cursor<'a>) -> bool where Self: 'a {
                cursor.next();
                // A typed list is never circular.
                false
            }

            #[inline]
            fn tail_at<'a>(cursor: &Self::Cursor<'a>) -> Self where Self: 'a {
                cursor.to_list()
            }

            #[inline]
            fn own<'a>(item: &'a T) -> T where Self: 'a {
                item.clone()
            }

            #[inline]
            fn prepend(item: T, mut rest: Self) -> Self {
                rest.push_front(item);
                rest
            }

            #[inline]
            fn push(builder: &mut Self::Builder, item: T) {
                builder.push(item);
            }

            #[inline]
            fn shape(list: &Self) -> ListShape {
                ListShape::Proper(list.len())
            }

            $($rest)*
        }
    };
}

typed_chain!(List, list, {
    type Builder = LinkBuilder<T>;

    #[inline]
    fn finish(builder: LinkBuilder<T>, tail: Self) -> Self {
        Self::from_builder(builder, tail)
    }
});

typed_chain!(RaList, ra_list, {
    type Builder = Vec<T>;

    fn finish(builder: Vec<T>, mut tail: Self) -> Self {
        for item in builder.into_iter().rev() {
            tail.push_front(item);
        }
        tail
    }

    #[inline]
    fn tail_after(list: &Self, count: usize) -> Option<Self> {
        // `rest` is faster than `skip(1)`, and the procedure `cdr` always asks for a count of 1.
        if count == 1 { list.rest() } else { list.skip(count) }
    }

    fn item_at(list: &Self, index: usize) -> Option<T> {
        list.get(index).cloned()
    }

    fn repeated(item: T, count: usize) -> Result<Self, Error> {
        // A length must fit in `usize`. This limit leaves room for every `cons` that could follow.
        if count > isize::MAX as usize {
            return Err(Error::new(
                ErrorKind::TooLarge,
                format_args!("a list cannot have {count} elements"),
            ));
        }
        Ok(Self::repeat(&item, count))
    }

    fn check_copyable(list: &Self) -> Result<(), Error> {
        crate::error::check_room(list.len())
    }
});
