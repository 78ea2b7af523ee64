//! Rust values inside datums.

use std::any::{self, Any};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::fmt;
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};

use super::object::{Content, Object, ObjectKind};
use super::{Datum, Mode, MutValue, Tracer, Value, collector, pool, watch};

/// A Rust value inside a datum, as [`Datum::view`] shows it.
///
/// It is equal only to itself, and is written as `#[name]`, which does not read back.
pub struct Foreign {
    type_name: &'static str,
    value: Holder,
}

enum Holder {
    ThreadSafe(Box<dyn Any + Send + Sync>),
    Local(Box<dyn Any>),
    Managed(Box<dyn Managed>),
}

/// A foreign value that tells the library about the datums it holds. See [`MutValue::managed`].
///
/// A mistake in these methods cannot corrupt memory. Reporting too little leaks a cycle; reporting
/// a datum that the value does not own may get pairs emptied while they are in use. `trace` must not
/// mutate any datum, or a cycle may leak.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// struct Closure(MutValue);
///
/// impl Managed for Closure {
///     fn trace(&self, tracer: &mut Tracer) {
///         tracer.visit(&self.0);
///     }
/// }
///
/// let scope = scheme! { mut (f . #f) };
/// set_cdr(&scope, MutValue::managed(Closure(scope.clone())))?;
/// drop(scope);
/// assert_eq!(collect_cycles(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Managed: Any {
    /// Visits, once each, the datums that this value alone owns: not those behind an `Rc` or in a
    /// [`List`](crate::List) that others may share.
    ///
    /// Any mutation can start a collection, so use `try_borrow` on a `RefCell`, and report nothing
    /// if that fails.
    fn trace(&self, tracer: &mut Tracer);

    /// Drops the datums that the value keeps in a `Cell` or `RefCell`. It is called once the value
    /// is unreachable, to break cycles that pass through no pair or vector.
    fn clear(&self) {}

    /// The datum to write and compare in place of this value, such as its elements as a list.
    fn stand_in(&self) -> Option<&MutValue> {
        None
    }
}

impl Foreign {
    /// The value, if it is a `T`.
    #[must_use]
    pub fn downcast_ref<T: Any>(&self) -> Option<&T> {
        let value: &dyn Any = match &self.value {
            Holder::ThreadSafe(value) => &**value,
            Holder::Local(value) => &**value,
            Holder::Managed(value) => &**value,
        };
        value.downcast_ref()
    }

    pub(super) fn is_thread_safe(&self) -> bool {
        matches!(self.value, Holder::ThreadSafe(_))
    }
}

impl fmt::Debug for Foreign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.type_name.split('<').next().unwrap_or_default();
        write!(f, "#[{}]", path.rsplit("::").next().unwrap_or_default())
    }
}

/// # Safety
///
/// Unless `M` is the mutable mode, the holder must be thread-safe (invariant 3).
unsafe fn wrap<M: Mode, T>(value: Holder) -> Datum<M> {
    pool::add_intake(size_of::<Foreign>() + size_of::<T>());
    let foreign = Box::into_raw(Box::new(Foreign { type_name: any::type_name::<T>(), value }));
    // SAFETY: the payload is a boxed `Foreign`, and the caller vouches for the mode.
    unsafe { Datum::from_object(Object::new(ObjectKind::Foreign, 0, foreign.cast_const().cast())) }
}

impl<M: Mode> Datum<M> {
    /// Tells the cycle collector that this foreign value owns so many bytes, and returns it.
    ///
    /// Collections are paced by the memory that a thread takes in, and what a foreign value points
    /// to is not seen. If the value grows, call this on a clone with the bytes that it gained.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let buffer = MutValue::foreign(vec![0_u8; 1 << 20]).with_heap_size(1 << 20);
    /// assert!(buffer.downcast_ref::<Vec<u8>>().is_some());
    /// ```
    pub fn with_heap_size(self, bytes: usize) -> Self {
        pool::add_intake(bytes);
        self
    }
}

impl Value {
    /// Wraps a Rust value, such as a closure or a node, in a datum with its own identity.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let timeout = Value::foreign(std::time::Duration::ZERO);
    /// assert!(timeout.downcast_ref::<std::time::Duration>().is_some());
    /// assert_eq!(timeout.to_string(), "#[Duration]");
    /// ```
    pub fn foreign<T: Any + Send + Sync>(value: T) -> Self {
        // SAFETY: the holder is thread-safe.
        unsafe { wrap::<_, T>(Holder::ThreadSafe(Box::new(value))) }
    }
}

impl MutValue {
    /// Wraps a Rust value that need not be thread-safe, and so cannot be frozen. For one that can
    /// be, thaw a [`Value::foreign`].
    pub fn foreign<T: Any>(value: T) -> Self {
        // SAFETY: the mode is mutable.
        unsafe { wrap::<_, T>(Holder::Local(Box::new(value))) }
    }

    /// Like [`MutValue::foreign`], but cycles that pass through the value are reclaimed too.
    pub fn managed<T: Managed>(value: T) -> Self {
        // SAFETY: the mode is mutable.
        let datum = unsafe { wrap::<_, T>(Holder::Managed(Box::new(value))) };
        // It may change behind our back, so it is watched from the start.
        watch::add(&datum);
        collector::collect_if_due();
        datum
    }

    #[inline]
    pub(crate) fn as_managed(&self) -> Option<&dyn Managed> {
        self.object().filter(|object| object.kind() == ObjectKind::Foreign)?;
        match self.content() {
            Content::Foreign(Foreign { value: Holder::Managed(value), .. }) => Some(&**value),
            _ => None,
        }
    }
}

/// How deep foreign values are dropped within one another, as boxes are. Deeper ones wait in a
/// queue, so that a long chain of them cannot overflow the stack.
const DIRECT_DEPTH: usize = 32;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static QUEUE: ManuallyDrop<RefCell<VecDeque<Foreign>>> =
        const { ManuallyDrop::new(RefCell::new(VecDeque::new())) };
}

/// Drops foreign values in order.
pub(super) fn drop_all(values: Vec<Foreign>) {
    let depth = DEPTH.get();
    if depth > DIRECT_DEPTH {
        return QUEUE.with(|queue| queue.borrow_mut().extend(values));
    }
    DEPTH.set(depth + 1);
    // Each panic is caught, since a second one during unwinding would abort the process.
    let mut first_panic = None;
    let queued = std::iter::from_fn(|| QUEUE.with(|queue| queue.borrow_mut().pop_front()));
    for value in values.into_iter().chain(queued) {
        first_panic = first_panic.or(panic::catch_unwind(AssertUnwindSafe(|| drop(value))).err());
    }
    QUEUE.with(|queue| queue.take());
    DEPTH.set(depth);
    if let Some(payload) = first_panic.filter(|_| !std::thread::panicking()) {
        panic::resume_unwind(payload);
    }
}
