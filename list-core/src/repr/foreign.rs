//! *Foreign* values: any Rust value inside a datum.
//!
//! A *managed* value is a foreign value that reports the datums it holds, so that the collector can
//! find cycles through it.
//!
//! A foreign value may hold a datum that holds another foreign value, and so on. Dropping such a
//! chain recurses through the user's destructors. So the thread counts that depth in `DROP_DEPTH`,
//! and past a fixed depth, the values wait in its `DROP_QUEUE`.

use std::any::{self, Any};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};
use std::{fmt, iter, thread};

use super::object::{Object, ObjectKind};
use super::{Content, Datum, Mode, MutValue, Tracer, Value, collector, pool, watch};

/// A Rust value inside a datum, as [`Datum::view`] shows it.
///
/// It is equal only to itself, and is written as `#[name]`. That text cannot be read back.
pub struct Foreign {
    type_name: &'static str,
    value: BoxedValue,
}

enum BoxedValue {
    ThreadSafe(Box<dyn Any + Send + Sync>),
    Local(Box<dyn Any>),
    Managed(Box<dyn Managed>),
}

/// A Rust value that tells the library which datums it holds. To put one inside a datum, use
/// [`MutValue::managed`].
///
/// A mistake in these methods cannot corrupt memory. If `trace` omits a datum, a cycle through that
/// datum leaks. If it reports a datum that the value does not own, the cycle collector may empty
/// pairs that are still in use. `trace` must not mutate any datum, or a cycle may leak.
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
    /// Calls [`Tracer::visit`] once for each datum that only this value owns. Leave out the datums
    /// behind an `Rc` or in a [`List`](crate::List) that others may share.
    ///
    /// Any mutation can start a cycle collection, which calls this method. So use `try_borrow` on a
    /// `RefCell`, and report nothing if that fails.
    fn trace(&self, tracer: &mut Tracer);

    /// Drops the datums that the value keeps in a `Cell` or `RefCell`. The cycle collector calls
    /// this when the value is unreachable, to break cycles that pass through no pair or vector.
    fn clear(&self) {}

    /// Returns a datum to write and compare in place of this value, such as a list of its elements.
    fn stand_in(&self) -> Option<&MutValue> {
        None
    }
}

impl Foreign {
    /// Returns the Rust value, if it is a `T`.
    #[must_use]
    pub fn downcast_ref<T: Any>(&self) -> Option<&T> {
        let value: &dyn Any = match &self.value {
            BoxedValue::ThreadSafe(value) => &**value,
            BoxedValue::Local(value) => &**value,
            BoxedValue::Managed(value) => &**value,
        };
        value.downcast_ref()
    }

    pub(super) fn is_thread_safe(&self) -> bool {
        matches!(self.value, BoxedValue::ThreadSafe(_))
    }
}

impl fmt::Debug for Foreign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `alloc::vec::Vec<u8>` is written as `#[Vec]`.
        let path = self.type_name.split('<').next().unwrap_or_default();
        let name = path.rsplit("::").next().unwrap_or_default();
        write!(f, "#[{name}]")
    }
}

/// Makes a foreign datum. `T` is the type of the value in the box.
///
/// # Safety
///
/// Unless `M` is the mutable mode, the value must be thread-safe (invariant 3).
unsafe fn wrap<M: Mode, T>(value: BoxedValue) -> Datum<M> {
    pool::add_intake(size_of::<Foreign>() + size_of::<T>());
    let foreign = Box::into_raw(Box::new(Foreign { type_name: any::type_name::<T>(), value }));
    let object = Object::new(ObjectKind::Foreign, 0, foreign.cast_const().cast());
    // SAFETY: the object owns a boxed `Foreign` (invariant 6), which the caller promises suits the
    // mode.
    unsafe { Datum::from_object(object) }
}

impl<M: Mode> Datum<M> {
    /// Tells the cycle collector that this foreign value owns `bytes` bytes on the heap, and
    /// returns the value.
    ///
    /// The more memory a thread allocates, the more often the collector runs. But it cannot see the
    /// memory that a foreign value points to. If the value grows, call this on a clone of the
    /// datum, with the number of added bytes.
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
    /// Wraps a Rust value, such as a closure or a node, in a datum that is equal only to itself and
    /// its clones.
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
        // SAFETY: the value is thread-safe, so persistent data may hold it (invariant 3).
        unsafe { wrap::<_, T>(BoxedValue::ThreadSafe(Box::new(value))) }
    }
}

impl MutValue {
    /// Wraps a Rust value that does not have to be thread-safe. So the result cannot be frozen into
    /// a `Value`. If you need to freeze it, make it with [`Value::foreign`] and call `thaw`.
    pub fn foreign<T: Any>(value: T) -> Self {
        // SAFETY: mutable data stays on its thread, so it may hold any value (invariant 3).
        unsafe { wrap::<_, T>(BoxedValue::Local(Box::new(value))) }
    }

    /// Works like [`MutValue::foreign`], but the cycle collector also frees cycles that pass
    /// through the value.
    pub fn managed<T: Managed>(value: T) -> Self {
        // SAFETY: mutable data stays on its thread, so it may hold any value (invariant 3).
        let datum = unsafe { wrap::<_, T>(BoxedValue::Managed(Box::new(value))) };
        // The value can close a cycle by changing its own fields, which the library does not
        // notice. So the collector watches it from the start.
        watch::add(&datum);
        collector::collect_if_due();
        datum
    }

    #[inline]
    pub(crate) fn as_managed(&self) -> Option<&dyn Managed> {
        // This quick check rejects most datums before `content` decodes them.
        self.object_of_kind(ObjectKind::Foreign)?;
        match self.content() {
            Content::Foreign(Foreign { value: BoxedValue::Managed(value), .. }) => Some(&**value),
            _ => None,
        }
    }
}

/// Up to this depth, a foreign value inside another is dropped at once, as a box would be.
const MAX_DROP_DEPTH: usize = 32;

thread_local! {
    /// How many calls of `drop_all` are running on this thread.
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    // This has no destructor, so it can still be used from the destructors of other thread-locals.
    static DROP_QUEUE: ManuallyDrop<RefCell<VecDeque<Foreign>>> =
        const { ManuallyDrop::new(RefCell::new(VecDeque::new())) };
}

/// Drops foreign values in order.
///
/// Their destructors may call this again. A call that is nested too deeply only puts its values in
/// a queue, and the call around it drops them. So a long chain of values cannot overflow the stack.
///
/// If destructors panic, the other values are still dropped, and then the first panic is resumed.
pub(super) fn drop_all(values: Vec<Foreign>) {
    let depth = DROP_DEPTH.get();
    if depth > MAX_DROP_DEPTH {
        DROP_QUEUE.with(|queue| queue.borrow_mut().extend(values));
        return;
    }

    DROP_DEPTH.set(depth + 1);
    let first_panic = drop_values_and_queue(values);
    DROP_DEPTH.set(depth);

    // If the thread is already unwinding, the panic is discarded: a second panic aborts.
    if let Some(payload) = first_panic
        && !thread::panicking()
    {
        panic::resume_unwind(payload);
    }
}

/// Drops `values`, and then all that waits in the queue. Catches the panics of their destructors,
/// and returns the payload of the first.
#[inline]
fn drop_values_and_queue(values: Vec<Foreign>) -> Option<Box<dyn Any + Send>> {
    let mut first_panic = None;
    // The queue is read one value at a time, because each destructor may add to it.
    let queued = iter::from_fn(|| DROP_QUEUE.with(|queue| queue.borrow_mut().pop_front()));
    for value in values.into_iter().chain(queued) {
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(|| drop(value))) {
            first_panic.get_or_insert(payload);
        }
    }

    // Free the empty queue's buffer now, because the thread-local has no destructor.
    drop(DROP_QUEUE.with(|queue| queue.take()));
    first_panic
}
