//! Taking a typed list apart. A [`TypedPart`] has the methods that the expansion calls on a `Part`,
//! and its type says whether it is an element or the rest of a list.

use crate::__private::{Probe, subject};
use crate::typed::{ListIter, RaListIter};
use crate::{Datum, List, Mode, RaList};

/// A typed list, behind any number of references.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no typed list",
    label = "expected a reference to a `List<T>` or `RaList<T>`",
    note = "for a datum, remove `typed`"
)]
pub trait TypedList {
    type List;

    fn list(&self) -> &Self::List;
}

#[diagnostic::do_not_recommend]
impl<L: TypedList> TypedList for &L {
    type List = L::List;

    #[inline]
    fn list(&self) -> &L::List {
        L::list(self)
    }
}

#[inline]
pub fn typed_subject<L>(list: &impl TypedList<List = L>) -> &L {
    list.list()
}

/// What has a car and a cdr.
#[diagnostic::on_unimplemented(
    message = "a list or a dotted pair in a typed pattern cannot match `{Self}`",
    label = "expected a `List`, a `RaList` or a tuple of two",
    note = "bind the element with `,name`, and match it in the arm"
)]
pub trait Splits {
    type Car;
    type Cdr;

    fn split(&self) -> Option<(Self::Car, Self::Cdr)>;
}

#[diagnostic::on_unimplemented(
    message = "this pattern needs a list where it meets `{Self}`",
    label = "expected a `List` or a `RaList`",
    note = "a tuple of two is a dotted pair, `(,a . ,b)`"
)]
pub trait Ends {
    fn is_empty(&self) -> bool;
}

#[diagnostic::on_unimplemented(
    message = "some lists match no arm, since `{Self}` may be empty",
    label = "add `_ => …` after the last arm"
)]
pub trait AlwaysSplits {}

/// What a binding refers to: an element where it is, and the rest of a list as a list of its own.
pub trait Holds {
    type Holder;

    fn held(&self) -> Self::Holder;
}

pub struct Borrowed<'a, T>(&'a T);
pub struct Kept<L>(L);

impl<'a, T> Borrowed<'a, T> {
    #[inline]
    #[must_use]
    pub fn lend(&self) -> &'a T {
        self.0
    }
}

impl<L> Kept<L> {
    #[inline]
    pub fn lend(&self) -> &L {
        &self.0
    }
}

impl<'a, T> Holds for &'a T {
    type Holder = Borrowed<'a, T>;

    #[inline]
    fn held(&self) -> Borrowed<'a, T> {
        Borrowed(self)
    }
}

#[diagnostic::do_not_recommend]
impl<'a, A, D> Splits for &'a (A, D) {
    type Car = &'a A;
    type Cdr = &'a D;

    #[inline]
    fn split(&self) -> Option<(&'a A, &'a D)> {
        Some((&self.0, &self.1))
    }
}

#[diagnostic::do_not_recommend]
impl<A, D> AlwaysSplits for &(A, D) {}

macro_rules! typed_lists {
    ($($list:ident $rest:ident),+) => {$(
        #[diagnostic::do_not_recommend]
        impl<T> TypedList for $list<T> {
            type List = Self;

            #[inline]
            fn list(&self) -> &Self {
                self
            }
        }

        #[diagnostic::do_not_recommend]
        impl<'a, T> Splits for &'a $list<T> {
            type Car = &'a T;
            type Cdr = $rest<'a, T>;

            #[inline]
            fn split(&self) -> Option<(&'a T, $rest<'a, T>)> {
                self.iter().split()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<'a, T> Splits for $rest<'a, T> {
            type Car = &'a T;
            type Cdr = Self;

            #[inline]
            fn split(&self) -> Option<(&'a T, Self)> {
                let mut rest = self.clone();
                Some((rest.next()?, rest))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T> Ends for &$list<T> {
            #[inline]
            fn is_empty(&self) -> bool {
                $list::is_empty(self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T> Ends for $rest<'_, T> {
            #[inline]
            fn is_empty(&self) -> bool {
                self.len() == 0
            }
        }

        impl<T> Holds for $rest<'_, T> {
            type Holder = Kept<$list<T>>;

            #[inline]
            fn held(&self) -> Self::Holder {
                Kept(self.to_list())
            }
        }
    )+};
}

typed_lists!(List ListIter, RaList RaListIter);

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
        P: Splits<Car = A, Cdr = D>,
    {
        self.0.split().map(|(car, cdr)| (TypedPart(car), TypedPart(cdr)))
    }

    #[inline]
    pub fn is_null(&self) -> bool
    where
        P: Ends,
    {
        self.0.is_empty()
    }

    /// Only the type has to be checked.
    #[inline]
    pub fn is_list(&self) -> bool
    where
        P: Ends,
    {
        true
    }

    #[inline]
    pub fn held(&self) -> P::Holder
    where
        P: Holds,
    {
        self.0.held()
    }

    pub fn require_tuple(&self)
    where
        P: AlwaysSplits,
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

/// A datum, behind any number of references.
pub trait AnyDatum {}

impl<M: Mode> AnyDatum for Datum<M> {}
impl<D: AnyDatum> AnyDatum for &D {}

/// Nothing has it.
#[diagnostic::on_unimplemented(
    message = "this is a typed list; put `typed` before it",
    label = "as in `scheme_match! {{ typed &list, … }}`"
)]
pub trait Prefixed {}

type Check<S, M> = fn(&S) -> &Datum<M>;

// These give what checks the subject of an untyped match. A datum comes first, since that is also
// the choice for a type that is not inferred yet.

impl<T: AnyDatum> Probe<'_, (), T, 0> {
    #[inline]
    #[must_use]
    pub fn __subject<M: Mode>(&self) -> Check<Datum<M>, M> {
        subject
    }
}

impl<T: TypedList> Probe<'_, (), T, 1> {
    #[must_use]
    pub fn __subject<S>(&self) -> fn(S) -> &'static crate::Value
    where
        T: Prefixed,
    {
        |_| const { &crate::Value::NIL }
    }
}

impl<T> Probe<'_, (), T, 2> {
    #[inline]
    #[must_use]
    pub fn __subject<M: Mode>(&self) -> Check<Datum<M>, M> {
        subject
    }
}
