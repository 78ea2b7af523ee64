//! The methods of pairs and vectors.

use crate::repr::{Child, Content, Field};
use crate::{Datum, Error, ErrorKind, Mode, MutValue, Mutable, Pair, Persistent, Value, Vector};

impl<M: Mode> Pair<M> {
    /// A new pair.
    #[must_use]
    pub fn new(car: impl Into<Datum<M>>, cdr: impl Into<Datum<M>>) -> Self {
        Self(Datum::cons(car, cdr))
    }

    /// The first field: a `&Value`, or an owned `MutValue`.
    #[inline]
    #[must_use]
    pub fn car(&self) -> M::Ref<'_> {
        M::field(&self.0, Field::Car).expect("a pair has a car")
    }

    /// The second field: a `&Value`, or an owned `MutValue`.
    #[inline]
    #[must_use]
    pub fn cdr(&self) -> M::Ref<'_> {
        M::field(&self.0, Field::Cdr).expect("a pair has a cdr")
    }
}

impl Pair<Mutable> {
    /// Replaces the first field. All clones see the change.
    #[inline]
    pub fn set_car(&self, car: impl Into<MutValue>) {
        self.0.set(Field::Car, car.into());
    }

    /// Replaces the second field. All clones see the change.
    #[inline]
    pub fn set_cdr(&self, cdr: impl Into<MutValue>) {
        self.0.set(Field::Cdr, cdr.into());
    }
}

impl<M: Mode> Vector<M> {
    /// The number of elements.
    #[must_use]
    pub fn len(&self) -> usize {
        if let Content::Vector(len) = self.0.content() { len } else { 0 }
    }

    /// Whether there are no elements.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The element at `index`: a `&Value`, or an owned `MutValue`.
    #[must_use]
    pub fn get(&self, index: usize) -> Option<M::Ref<'_>> {
        M::slot(&M::hold(&self.0), index)
    }

    /// The elements in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = M::Ref<'_>> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.get(index).expect("a vector keeps its length"))
    }
}

impl Vector<Persistent> {
    /// The elements.
    pub fn as_slice(&self) -> &[Value] {
        self.0.slots().unwrap_or_default()
    }
}

impl Vector<Mutable> {
    /// Replaces the element at `index`. All clones see the change.
    ///
    /// # Errors
    ///
    /// Fails if there is no such element.
    #[doc(alias = "vector-set!")]
    pub fn set(&self, index: usize, item: impl Into<MutValue>) -> Result<(), Error> {
        let has_slot = self.0.set(Child::Slot(index), item.into());
        if has_slot {
            return Ok(());
        }
        let cause = format!("expected an index below {}, found {index}", self.len());
        Err(Error::new(ErrorKind::OutOfRange, cause).in_procedure("vector-set!"))
    }
}
