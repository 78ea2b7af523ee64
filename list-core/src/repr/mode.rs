//! The two modes, and holding a part of a datum in either.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;

use super::{Datum, Field, MutValue, Value};

/// The mode of [`Value`]: immutable, never circular, and shared freely between threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Persistent(());

/// The mode of [`MutValue`]: pairs and vectors can change, and stay on one thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mutable(PhantomData<Rc<()>>);

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Persistent {}
    impl Sealed for super::Mutable {}
}

/// [`Persistent`] or [`Mutable`]. Write `fn f<M: Mode>(datum: &Datum<M>)` to serve both.
pub trait Mode: sealed::Sealed + Copy + Debug + Eq + 'static {
    /// What you get for a part of a datum: `&Value`, or an owned `MutValue`, because mutation could
    /// free a part that was only lent.
    type Ref<'a>: Borrow<Datum<Self>> + Into<Datum<Self>> + Clone + Debug;

    #[doc(hidden)]
    const MUTABLE: bool;
    #[doc(hidden)]
    fn hold(datum: &Datum<Self>) -> Self::Ref<'_>;
    #[doc(hidden)]
    fn field(pair: &Datum<Self>, field: Field) -> Option<Self::Ref<'_>>;
    /// As `field`, but the result may outlive the handle on the pair.
    #[doc(hidden)]
    fn held_field<'a>(pair: &Self::Ref<'a>, field: Field) -> Option<Self::Ref<'a>>;
    #[doc(hidden)]
    fn slot<'a>(vector: &Self::Ref<'a>, index: usize) -> Option<Self::Ref<'a>>;
    #[doc(hidden)]
    fn as_mutable(datum: &Datum<Self>) -> Option<&MutValue>;
    /// Shortcuts that spare mutable data its counting: see `spine`. They may skip nothing.
    #[doc(hidden)]
    #[inline]
    fn skip_same<'a>(_a: &mut Self::Ref<'a>, _b: &mut Self::Ref<'a>) -> usize {
        0
    }
    #[doc(hidden)]
    #[inline]
    fn skip_other_keys<N: Mode>(_alist: &mut Self::Ref<'_>, _key: &Datum<N>) {}
    /// What a managed value is written and compared as.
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
        // One stand-in cannot lead to another, or they could go round.
        datum.as_managed()?.stand_in().filter(|datum| datum.as_managed().is_none()).cloned()
    }
}

/// A part of a datum that lives for `'a`, kept alive as cheaply as the mode allows.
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

    #[inline]
    pub(crate) fn split(&self) -> Option<(Self, Self)> {
        Some((self.car()?, self.cdr()?))
    }

    #[inline]
    pub(crate) fn slot(&self, index: usize) -> Option<Self> {
        M::slot(&self.0, index).map(Self)
    }

    /// The car and cdr of a pair, or the slots of a vector, by number.
    #[inline]
    pub(crate) fn child(&self, index: usize) -> Option<Self> {
        match (self.is_pair(), index) {
            (true, 0) => self.car(),
            (true, 1) => self.cdr(),
            _ => self.slot(index),
        }
    }

    /// The stand-in of a managed value that has one, and otherwise the datum itself.
    #[inline]
    pub(crate) fn resolved(self) -> Self {
        M::stand_in(&self.0).map_or(self, Self)
    }

    /// Whether there may be more than one way to reach this cell, apart from this handle.
    #[inline]
    pub(crate) fn may_be_shared(&self) -> bool {
        self.owners().is_none_or(|owners| owners > 1 + usize::from(M::MUTABLE))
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
