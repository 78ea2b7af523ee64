//! Takes a typed list apart for `scheme_match! { typed … }`.
//!
//! The macro generates the same calls as for a datum, but on a [`TypedPart`] instead of a `Part`.
//! A `TypedPart` wraps either a reference to an element, or an iterator that is the rest of a list.
//! Each of its methods needs one of the traits here, whose error message explains a pattern that
//! cannot match the type.

use crate::typed::{ListIter, RaListIter};
use crate::{List, RaList};

/// A type that has a car and a cdr, unless it is empty.
#[diagnostic::on_unimplemented(
    message = "a list or a dotted pair in a typed pattern cannot match `{Self}`",
    label = "expected a `List`, a `RaList` or a tuple of two",
    note = "bind the element with `,name`, and match it in the arm"
)]
pub trait Split {
    type Car;
    type Cdr;

    fn split(&self) -> Option<(Self::Car, Self::Cdr)>;
}

/// A list, or the rest of one.
#[diagnostic::on_unimplemented(
    message = "this part of the pattern matches a list, but the element there is a `{Self}`",
    label = "expected a `List` or a `RaList`",
    note = "to match a tuple of two, write a dotted pair: `(,a . ,b)`"
)]
pub trait IsList {
    fn is_empty(&self) -> bool;
}

/// A tuple of two, which `(,a . ,b)` always matches.
#[diagnostic::on_unimplemented(
    message = "the arms do not cover every list, because `{Self}` may be empty",
    label = "add `_ => …` after the last arm"
)]
pub trait IsTuple {}

/// A part that a variable can be bound to. The variable is a reference into the part's holder.
pub trait Bindable {
    type Holder;

    fn holder(&self) -> Self::Holder;
}

/// Holds an element, which stays in its list.
pub struct ElementHolder<'a, T>(&'a T);
/// Holds the rest of a list, as a list of its own that shares those nodes.
pub struct RestHolder<L>(L);

impl<'a, T> ElementHolder<'a, T> {
    #[inline]
    #[must_use]
    pub fn reference(&self) -> &'a T {
        self.0
    }
}

impl<L> RestHolder<L> {
    #[inline]
    pub fn reference(&self) -> &L {
        &self.0
    }
}

impl<'a, T> Bindable for &'a T {
    type Holder = ElementHolder<'a, T>;

    #[inline]
    fn holder(&self) -> ElementHolder<'a, T> {
        ElementHolder(self)
    }
}

#[diagnostic::do_not_recommend]
impl<'a, A, D> Split for &'a (A, D) {
    type Car = &'a A;
    type Cdr = &'a D;

    #[inline]
    fn split(&self) -> Option<(&'a A, &'a D)> {
        Some((&self.0, &self.1))
    }
}

#[diagnostic::do_not_recommend]
impl<A, D> IsTuple for &(A, D) {}

/// Implements the traits for a typed list, and for its iterator as the rest of such a list.
macro_rules! typed_lists {
    ($($list:ident $rest:ident),+) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, T> Split for &'a $list<T> {
            type Car = &'a T;
            type Cdr = $rest<'a, T>;

            #[inline]
            fn split(&self) -> Option<(&'a T, $rest<'a, T>)> {
                self.iter().split()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<'a, T> Split for $rest<'a, T> {
            type Car = &'a T;
            type Cdr = Self;

            #[inline]
            fn split(&self) -> Option<(&'a T, Self)> {
                let mut rest = self.clone();
                Some((rest.next()?, rest))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T> IsList for &$list<T> {
            #[inline]
            fn is_empty(&self) -> bool {
                $list::is_empty(self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T> IsList for $rest<'_, T> {
            #[inline]
            fn is_empty(&self) -> bool {
                self.len() == 0
            }
        }

        impl<T> Bindable for $rest<'_, T> {
            type Holder = RestHolder<$list<T>>;

            #[inline]
            fn holder(&self) -> Self::Holder {
                RestHolder(self.to_list())
            }
        }
    )+};
}

typed_lists!(List ListIter, RaList RaListIter);

/// A part of a typed subject.
#[derive(Clone)]
pub struct TypedPart<P>(P);

impl<P> TypedPart<P> {
    #[inline]
    pub fn new(part: P) -> Self {
        Self(part)
    }

    #[inline]
    pub fn split<A, D>(&self) -> Option<(TypedPart<A>, TypedPart<D>)>
    where
        P: Split<Car = A, Cdr = D>,
    {
        self.0.split().map(|(car, cdr)| (TypedPart(car), TypedPart(cdr)))
    }

    #[inline]
    pub fn is_null(&self) -> bool
    where
        P: IsList,
    {
        self.0.is_empty()
    }

    /// A typed list is always proper, so only the bound has anything to check.
    #[inline]
    pub fn is_list(&self) -> bool
    where
        P: IsList,
    {
        true
    }

    #[inline]
    pub fn holder(&self) -> P::Holder
    where
        P: Bindable,
    {
        self.0.holder()
    }

    /// Compiles only if the part is a tuple, and does nothing.
    pub fn require_tuple(&self)
    where
        P: IsTuple,
    {
    }
}

/// A `T` or a reference to one, for `,{= value}`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be compared with an element of type `{T}`",
    note = "for any other test, write `,{{name if test}}`"
)]
pub trait SameAs<T> {
    fn is_same(&self, element: &T) -> bool;
}

#[diagnostic::do_not_recommend]
impl<T: PartialEq> SameAs<T> for T {
    #[inline]
    fn is_same(&self, element: &T) -> bool {
        self == element
    }
}

#[diagnostic::do_not_recommend]
impl<T: PartialEq> SameAs<T> for &T {
    #[inline]
    fn is_same(&self, element: &T) -> bool {
        *self == element
    }
}

#[inline]
pub fn is_same<T>(element: &T, value: &impl SameAs<T>) -> bool {
    value.is_same(element)
}
