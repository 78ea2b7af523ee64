//! The two modes, persistent and mutable, and code that works on the parts of a datum in either.
//!
//! A part of a persistent datum can be lent. A part of a mutable datum must be cloned, because a
//! mutation could free it. To *hold* a part is to do whichever of the two its mode needs.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;

use super::{Datum, Field, MutValue, Value};

/// The mode of [`Value`]. Its datums are immutable and never circular, and threads can share them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Persistent(());

/// The mode of [`MutValue`]. Its pairs and vectors can change, and they stay on one thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mutable(PhantomData<Rc<()>>);

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Persistent {}
    impl Sealed for super::Mutable {}
}

/// The mode of a datum: [`Persistent`] or [`Mutable`]. To accept both, write
/// `fn f<M: Mode>(datum: &Datum<M>)`.
pub trait Mode: sealed::Sealed + Copy + Debug + Eq + 'static {
    /// The type in which you get a part of a datum: `&Value`, or an owned `MutValue`. A mutable
    /// part is owned because a mutation could free a borrowed one.
    type Ref<'a>: Borrow<Datum<Self>> + Into<Datum<Self>> + Clone + Debug;

    #[doc(hidden)]
    const MUTABLE: bool;
    /// Borrows a persistent datum, or clones a mutable one.
    #[doc(hidden)]
    fn hold(datum: &Datum<Self>) -> Self::Ref<'_>;
    /// Returns the car or cdr, if this is a pair.
    #[doc(hidden)]
    fn field(pair: &Datum<Self>, field: Field) -> Option<Self::Ref<'_>>;
    /// Works like `field`, but the result may outlive the borrow of `pair`.
    #[doc(hidden)]
    fn held_field<'a>(pair: &Self::Ref<'a>, field: Field) -> Option<Self::Ref<'a>>;
    /// Returns an element, if this is a vector and the index is in range.
    #[doc(hidden)]
    fn slot<'a>(vector: &Self::Ref<'a>, index: usize) -> Option<Self::Ref<'a>>;
    /// Returns the datum as a `MutValue`, if this is the mutable mode.
    #[doc(hidden)]
    fn as_mutable(datum: &Datum<Self>) -> Option<&MutValue>;
    /// Advances two lists past some leading elements that are identical, and returns how many.
    ///
    /// This is a shortcut that saves mutable lists a clone for each pair. It may skip nothing.
    #[doc(hidden)]
    #[inline]
    fn skip_same<'a>(_a: &mut Self::Ref<'a>, _b: &mut Self::Ref<'a>) -> usize {
        0
    }
    /// Advances an association list past some entries with other keys. It may skip nothing.
    #[doc(hidden)]
    #[inline]
    fn skip_other_keys<N: Mode>(_alist: &mut Self::Ref<'_>, _key: &Datum<N>) {}
    /// Returns the datum that is written and compared in place of a managed value, if it has one.
    #[doc(hidden)]
    fn stand_in<'a>(datum: &Self::Ref<'a>) -> Option<Self::Ref<'a>>;
}

impl Mode for Persistent {
    type Ref<'a> = &'a Value;
    const MUTABLE: bool = false;

    #[inline]
    fn hold(datum: &Value) -> &Value {
        datum
    }

    #[inline]
    fn field(pair: &Value, field: Field) -> Option<&Value> {
        let [car, cdr] = pair.fields()?;
        Some(match field {
            Field::Car => car,
            Field::Cdr => cdr,
        })
    }

    #[inline]
    fn held_field<'a>(pair: &Self::Ref<'a>, field: Field) -> Option<&'a Value> {
        Self::field(pair, field)
    }

    #[inline]
    fn slot<'a>(vector: &Self::Ref<'a>, index: usize) -> Option<&'a Value> {
        vector.slots()?.get(index)
    }

    #[inline]
    fn as_mutable(_: &Value) -> Option<&MutValue> {
        None
    }

    #[inline]
    fn stand_in<'a>(_: &Self::Ref<'a>) -> Option<&'a Value> {
        None
    }
}

impl Mode for Mutable {
    type Ref<'a> = MutValue;
    const MUTABLE: bool = true;

    #[inline]
    fn hold(datum: &MutValue) -> MutValue {
        datum.clone()
    }

    #[inline]
    fn field(pair: &MutValue, field: Field) -> Option<MutValue> {
        pair.load_field(field)
    }

    #[inline]
    fn held_field<'a>(pair: &Self::Ref<'a>, field: Field) -> Option<Self::Ref<'a>> {
        pair.load_field(field)
    }

    #[inline]
    fn slot<'a>(vector: &Self::Ref<'a>, index: usize) -> Option<Self::Ref<'a>> {
        vector.load_slot(index)
    }

    #[inline]
    fn as_mutable(datum: &MutValue) -> Option<&MutValue> {
        Some(datum)
    }

    #[inline]
    fn skip_same<'a>(a: &mut Self::Ref<'a>, b: &mut Self::Ref<'a>) -> usize {
        a.skip_same(b)
    }

    #[inline]
    fn skip_other_keys<N: Mode>(alist: &mut Self::Ref<'_>, key: &Datum<N>) {
        alist.skip_other_keys(key);
    }

    #[inline]
    fn stand_in<'a>(datum: &Self::Ref<'a>) -> Option<Self::Ref<'a>> {
        let stand_in = datum.as_managed()?.stand_in()?;
        // A stand-in that is itself managed is ignored, since such stand-ins could form a cycle.
        if stand_in.as_managed().is_some() { None } else { Some(stand_in.clone()) }
    }
}

/// A part of a datum, valid for `'a`. It is a reference in the persistent mode, and a clone in the
/// mutable mode.
#[derive(Clone, Debug)]
pub struct Held<'a, M: Mode>(pub(crate) M::Ref<'a>);

impl<'a, M: Mode> Held<'a, M> {
    #[inline]
    pub(crate) fn new(datum: &'a Datum<M>) -> Self {
        Self(M::hold(datum))
    }

    #[inline]
    pub(crate) fn car(&self) -> Option<Self> {
        M::held_field(&self.0, Field::Car).map(Self)
    }

    #[inline]
    pub(crate) fn cdr(&self) -> Option<Self> {
        M::held_field(&self.0, Field::Cdr).map(Self)
    }

    /// Returns the car and the cdr, if this is a pair.
    #[inline]
    pub(crate) fn split(&self) -> Option<(Self, Self)> {
        Some((self.car()?, self.cdr()?))
    }

    #[inline]
    pub(crate) fn slot(&self, index: usize) -> Option<Self> {
        M::slot(&self.0, index).map(Self)
    }

    /// Returns a pair's car for index 0 and its cdr for 1, or a vector's element with this index.
    #[inline]
    pub(crate) fn child(&self, index: usize) -> Option<Self> {
        match (self.is_pair(), index) {
            (true, 0) => self.car(),
            (true, 1) => self.cdr(),
            _ => self.slot(index),
        }
    }

    /// Returns the stand-in of a managed value that has one, and otherwise the datum itself.
    #[inline]
    pub(crate) fn or_stand_in(self) -> Self {
        M::stand_in(&self.0).map_or(self, Self)
    }

    /// Returns whether this cell may have several owners, not counting this handle. That is always
    /// so for a datum with no count, such as a literal.
    #[inline]
    pub(crate) fn may_be_shared(&self) -> bool {
        // An unshared cell has one owner, such as the pair that contains it. A held mutable datum
        // is a clone, so this handle is then a second owner.
        let owners_if_unshared = if M::MUTABLE { 2 } else { 1 };
        self.owners().is_none_or(|owners| owners > owners_if_unshared)
    }

    #[inline]
    pub(crate) fn into_owned(self) -> Datum<M> {
        self.0.into()
    }
}

impl<M: Mode> Deref for Held<'_, M> {
    type Target = Datum<M>;

    #[inline]
    fn deref(&self) -> &Datum<M> {
        self.0.borrow()
    }
}
