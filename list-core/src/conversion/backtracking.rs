//! What the nested conversions of one thread share. `TryFrom` has no argument to pass it in.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::mem::ManuallyDrop;

use foldhash::fast::FixedState;

use super::path::Path;
use crate::document::OpenForm;
use crate::{Datum, Error, ErrorKind, Mode};

/// Conversion recurses, as does dropping its result.
const DEFAULT_MAX_DEPTH: usize = 256;

/// A type, and the address of a datum.
type Key = ((usize, &'static str), usize);

/// How a conversion ended.
#[derive(Clone)]
pub(super) struct Ending {
    pub is_claimed: bool,
    /// Where its culprit is.
    pub path: Path,
}

/// The outcome of a conversion that had to back up. Each variant that shares a head would otherwise
/// repeat all the backing up within the parts that it has in common with the others.
struct Known {
    variant: Result<usize, (Error, Ending)>,
    /// Keeps the address from being used again.
    _datum: Box<dyn Any>,
}

struct Shared {
    depth: Cell<usize>,
    /// That of the innermost type that sets one.
    max_depth: Cell<usize>,
    /// How many conversions have begun.
    begun: Cell<usize>,
    last: RefCell<Option<Ending>>,
    /// Once the datum has proved too deep, no other variant is tried.
    abort: RefCell<Option<Error>>,
    known: RefCell<HashMap<Key, Known, FixedState>>,
}

thread_local! {
    // The outermost conversion leaves it empty, so it needs no destructor.
    static SHARED: ManuallyDrop<Shared> = const {
        ManuallyDrop::new(Shared {
            depth: Cell::new(0),
            max_depth: Cell::new(DEFAULT_MAX_DEPTH),
            begun: Cell::new(0),
            last: RefCell::new(None),
            abort: RefCell::new(None),
            known: RefCell::new(HashMap::with_hasher(FixedState::with_seed(0))),
        })
    };
}

/// One conversion's place among those.
pub(super) struct Context {
    key: Key,
    /// How many conversions had begun with this one, and before its latest attempt.
    begun: (usize, usize),
    outer_max_depth: usize,
    _form: Option<OpenForm>,
}

impl Context {
    /// Also gives the variant to start from, if that is known.
    pub fn enter<M: Mode>(
        datum: &Datum<M>,
        target: (usize, &'static str),
        max_depth: Option<usize>,
    ) -> Result<(Self, Option<usize>), Error> {
        SHARED.with(|shared| {
            shared.depth.update(|depth| depth + 1);
            shared.begun.update(|begun| begun.wrapping_add(usize::from(datum.is_container())));
            let begun = shared.begun.get();
            let (outer_max_depth, _form) = (shared.max_depth.get(), OpenForm::enter(datum));
            let max_depth = max_depth.unwrap_or(outer_max_depth);
            shared.max_depth.set(max_depth);
            let context = Self { key: (target, datum.address()), begun: (begun, begun), outer_max_depth, _form };
            if shared.depth.get() > max_depth {
                let cause = format!(
                    "the datum is circular, or nested more than {max_depth} deep; see `#[scheme(max_depth = …)]`"
                );
                shared
                    .abort
                    .replace(Some(Error::new(ErrorKind::TooLarge, cause).about(datum.identity())));
            }
            match shared.known.borrow().get(&context.key).map(|known| &known.variant) {
                None => Ok((context, None)),
                Some(Ok(variant)) => Ok((context, Some(*variant))),
                Some(Err((error, ending))) => {
                    shared.last.replace(Some(ending.clone()));
                    Err(error.clone())
                }
            }
        })
    }

    /// The ending of the latest conversion, unless it was cleared since.
    pub fn last() -> Option<Ending> {
        SHARED.with(|shared| shared.last.borrow().clone())
    }

    pub fn clear_last() {
        SHARED.with(|shared| shared.last.take());
    }

    pub fn is_aborted(&self) -> bool {
        SHARED.with(|shared| shared.abort.borrow().is_some())
    }

    /// False if no more is to be tried.
    pub fn start_attempt(&mut self) -> bool {
        self.begun.1 = SHARED.with(|shared| shared.begun.get());
        !self.is_aborted()
    }

    pub fn succeed<M: Mode>(&self, datum: &Datum<M>, variant: usize, is_claimed: bool) {
        if self.begun.0 != self.begun.1 {
            self.remember(datum, Ok(variant));
        }
        SHARED.with(|shared| shared.last.replace(Some(Ending { is_claimed, path: Path::WHOLE })));
    }

    pub fn fail<M: Mode>(
        &self,
        datum: &Datum<M>,
        error: Error,
        path: Path,
        is_claimed: bool,
    ) -> Error {
        let ending = Ending { is_claimed, path };
        SHARED.with(|shared| {
            shared.last.replace(Some(ending.clone()));
            if self.begun.0 != shared.begun.get() {
                self.remember(datum, Err((error.clone(), ending)));
            }
            shared.abort.borrow().clone().map_or(error, |abort| abort.within(datum))
        })
    }

    fn remember<M: Mode>(&self, datum: &Datum<M>, variant: Result<usize, (Error, Ending)>) {
        let known = Known { variant, _datum: Box::new(datum.clone()) };
        SHARED.with(|shared| shared.known.borrow_mut().insert(self.key, known));
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        SHARED.with(|shared| {
            shared.depth.update(|depth| depth - 1);
            shared.max_depth.set(self.outer_max_depth);
            if shared.depth.get() == 0 {
                shared.last.take();
                shared.abort.take();
                shared.known.take();
            }
        });
    }
}
