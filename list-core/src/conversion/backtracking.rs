//! Memoized backtracking for derived forms, and their limit on depth.
//!
//! A derived `Form` tries its variants in turn. Take the variants `(f <Tree> <u8>)` and
//! `(f <Tree> <Symbol>)`, and the datum `(f (f (f … a) a) a)`. The first variant converts the inner
//! tree, fails at `a`, and backtracks. The second converts the inner tree again. That doubles the
//! work at each level.
//!
//! So a conversion that has wasted such work leaves its result in a memo, under its type and datum:
//! the index of the variant that fitted, or the error. The next conversion of that datum to that
//! type starts at the right variant, or fails at once.
//!
//! Conversions run inside one another. Each has a guard, `FormConversion`, and all share one state.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::{CONTEXT, EnclosingForm, Path};
use crate::{Datum, Error, ErrorKind, Mode};

/// Depth must be limited because conversion recurses, and so does dropping its result.
const DEFAULT_MAX_DEPTH: usize = 256;

/// Identifies a type that derives `Form`. `TypeId` would not do, because such a type may borrow.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct FormType {
    /// The address of the type's static table of variants.
    variants_address: usize,
    /// The name distinguishes the instances of a generic type, which share one table.
    type_name: &'static str,
}

impl FormType {
    #[inline]
    pub fn new<V>(variants: &'static [V], type_name: &'static str) -> Self {
        Self { variants_address: variants.as_ptr().addr(), type_name }
    }
}

/// What a conversion tells the conversion around it, beside the `Result` of `TryFrom`.
#[derive(Clone)]
pub(crate) struct FormOutcome {
    /// Whether one of the type's variants has *claimed* the datum, by starting with the same symbol
    /// or keyword. The variant `(if <test> <then>)` claims `(if)`, although it does not fit.
    pub is_claimed: bool,
    /// Where in the datum the conversion failed. After a success this is the whole datum.
    pub culprit_path: Path,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct MemoKey {
    form_type: FormType,
    datum_address: usize,
}

struct MemoEntry {
    result: Memoized,
    /// This clone keeps the datum alive, so that no other datum gets its address.
    _datum: Box<dyn Any>,
}

#[derive(Clone)]
enum Memoized {
    Fitted { variant: usize },
    Failed { error: Error, outcome: FormOutcome },
}

pub(super) struct BacktrackingState {
    /// How many conversions are running, one inside the other.
    depth: Cell<usize>,
    /// The limit of the innermost type that sets one.
    max_depth: Cell<usize>,
    /// The error for passing that limit. Once it is set, no conversion tries another variant.
    too_deep: RefCell<Option<Error>>,
    /// How many conversions of lists and vectors have begun. It may wrap, since it is only compared with
    /// an earlier value, to see whether any work has been done.
    work: Cell<usize>,
    /// How the last conversion ended. `TryFrom` cannot return this, so it is passed here.
    latest_outcome: RefCell<Option<FormOutcome>>,
    memo: RefCell<HashMap<MemoKey, MemoEntry, FixedState>>,
}

impl BacktrackingState {
    pub const fn new() -> Self {
        Self {
            depth: Cell::new(0),
            max_depth: Cell::new(DEFAULT_MAX_DEPTH),
            too_deep: RefCell::new(None),
            work: Cell::new(0),
            latest_outcome: RefCell::new(None),
            memo: RefCell::new(HashMap::with_hasher(FixedState::with_seed(0))),
        }
    }

    /// Leaves the state fresh for the next conversion on this thread, and releases the datums that
    /// the memo keeps alive.
    #[inline]
    fn clear_results(&self) {
        drop(self.latest_outcome.take());
        drop(self.too_deep.take());
        drop(self.memo.take());
    }
}

#[inline]
fn with_state<T>(action: impl FnOnce(&BacktrackingState) -> T) -> T {
    CONTEXT.with(|context| action(&context.backtracking))
}

/// Finds out whether the conversion of a field converts a derived form, and how that form ends.
///
/// A field of the type `Expr` or `(Expr, i64)` does so if `Expr` derives `Form`. A field `i64` does not.
pub(crate) struct NestedFormWatch(());

impl NestedFormWatch {
    /// Starts to watch, by forgetting the outcome of any earlier form. Call it before converting the field.
    #[inline]
    pub fn start() -> Self {
        with_state(|state| state.latest_outcome.take());
        Self(())
    }

    /// Returns the outcome of the last derived form to end since `start`, if any did.
    #[inline]
    pub fn latest_outcome(self) -> Option<FormOutcome> {
        with_state(|state| state.latest_outcome.borrow().clone())
    }
}

/// Whether a derived form has ended since [`NestedFormWatch::start`], and the last to end claimed
/// its datum.
#[inline]
pub(crate) fn latest_form_claimed_datum() -> bool {
    with_state(|state| {
        state.latest_outcome.borrow().as_ref().is_some_and(|latest| latest.is_claimed)
    })
}

#[inline]
fn set_latest_outcome(outcome: FormOutcome) {
    with_state(|state| state.latest_outcome.replace(Some(outcome)));
}

/// A guard for the conversion of one datum to one derived form, within a nest of such conversions.
pub(crate) struct FormConversion {
    key: MemoKey,
    /// The value of `BacktrackingState::work` when this conversion began.
    work_at_start: usize,
    /// The value of `BacktrackingState::work` when the current variant was begun.
    work_before_variant: usize,
    /// The limit on depth that was in force before this conversion, and is restored after it.
    outer_max_depth: usize,
    /// Keeps the datum on the stack of enclosing forms until this conversion ends.
    _enclosing_form: Option<EnclosingForm>,
}

impl FormConversion {
    /// Begins a conversion, one level deeper. `max_depth` is the type's own limit, if it sets one.
    pub fn enter<M: Mode>(datum: &Datum<M>, form_type: FormType, max_depth: Option<usize>) -> Self {
        with_state(|state| {
            let outer_max_depth = state.max_depth.get();
            let max_depth = max_depth.unwrap_or(outer_max_depth);
            state.max_depth.set(max_depth);
            state.depth.update(|depth| depth + 1);
            if state.depth.get() > max_depth {
                state.too_deep.replace(Some(too_deep_error(datum.identity(), max_depth)));
            }
            // Converting an atom again is cheap, so only a container counts as work.
            if datum.is_container() {
                state.work.update(|work| work.wrapping_add(1));
            }
            Self {
                key: MemoKey { form_type, datum_address: datum.address() },
                work_at_start: state.work.get(),
                work_before_variant: state.work.get(),
                outer_max_depth,
                _enclosing_form: EnclosingForm::enter(datum),
            }
        })
    }

    /// Looks in the memo for an earlier conversion of this datum to this type. Returns the index of
    /// the variant that fitted then, or the error from then. With no entry, it returns 0.
    #[inline]
    pub fn first_variant_to_try(&self) -> Result<usize, Error> {
        let memoized = with_state(|state| {
            let memo = state.memo.borrow();
            memo.get(&self.key).map(|entry| entry.result.clone())
        });
        match memoized {
            None => Ok(0),
            Some(Memoized::Fitted { variant }) => Ok(variant),
            Some(Memoized::Failed { error, outcome }) => {
                // The enclosing conversion sees the same outcome and error as it would without the memo.
                set_latest_outcome(outcome);
                Err(error.raise())
            }
        }
    }

    /// Whether this or any other conversion in the nest has passed the limit on depth.
    #[inline]
    pub fn is_too_deep(&self) -> bool {
        with_state(|state| state.too_deep.borrow().is_some())
    }

    /// Notes that a variant is about to be tried. Any work up to now went into variants that were
    /// rejected, and `succeed` makes a memo entry only if there was such work.
    #[inline]
    pub fn begin_variant(&mut self) {
        self.work_before_variant = with_state(|state| state.work.get());
    }

    /// Ends the conversion with the variant that has this index.
    pub fn succeed<M: Mode>(&self, datum: &Datum<M>, variant: usize, is_claimed: bool) {
        let earlier_variants_wasted_work = self.work_before_variant != self.work_at_start;
        if earlier_variants_wasted_work {
            self.memoize(datum, Memoized::Fitted { variant });
        }
        set_latest_outcome(FormOutcome { is_claimed, culprit_path: Path::WHOLE });
    }

    /// Ends the conversion, and returns its error: `error`, unless the datum has proved too deep.
    pub fn fail<M: Mode>(&self, datum: &Datum<M>, error: Error, outcome: FormOutcome) -> Error {
        let has_wasted_work = with_state(|state| state.work.get()) != self.work_at_start;
        if has_wasted_work {
            self.memoize(
                datum,
                Memoized::Failed { error: error.clone(), outcome: outcome.clone() },
            );
        }
        set_latest_outcome(outcome);
        match with_state(|state| state.too_deep.borrow().clone()) {
            Some(too_deep) => too_deep.inside(datum).raise(),
            None => error.raise(),
        }
    }

    fn memoize<M: Mode>(&self, datum: &Datum<M>, result: Memoized) {
        let entry = MemoEntry { result, _datum: Box::new(datum.clone()) };
        with_state(|state| state.memo.borrow_mut().insert(self.key, entry));
    }
}

impl Drop for FormConversion {
    /// Undoes `enter`, also during a panic: goes back up one level, and restores the outer limit on
    /// depth, which this conversion's type may have replaced with its own.
    ///
    /// The outermost conversion also clears the memo, the latest outcome and any error about depth. Only
    /// the conversions inside it needed them.
    fn drop(&mut self) {
        with_state(|state| {
            state.depth.update(|depth| depth - 1);
            state.max_depth.set(self.outer_max_depth);
            let is_outermost = state.depth.get() == 0;
            if is_outermost {
                state.clear_results();
            }
        });
    }
}

#[cold]
fn too_deep_error(culprit: usize, max_depth: usize) -> Error {
    let cause = format!(
        "the datum is circular, or nested more than {max_depth} deep; see `#[scheme(max_depth = …)]`"
    );
    Error::new(ErrorKind::TooLarge, cause).with_culprit(culprit)
}
