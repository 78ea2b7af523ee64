//! Converting a datum to a type that derives `Form`.

mod context;
mod miss;
mod path;

use std::any::{Any, type_name};

use context::Context;
pub use miss::{Cause, Miss, field, misshapen};
use path::Path;
pub use path::Step;

use crate::data::excerpt;
use crate::repr::Held;
use crate::{Datum, Error, ErrorKind, Located, Mode, Value};

/// The pattern of one variant.
pub struct Shape {
    /// As messages show it.
    pub text: &'static str,
    pub head: Option<Head<'static>>,
    /// Whether it is one field alone, whose type may claim a head.
    pub is_whole: bool,
}

/// The name that a form starts with. A variant claims the forms with its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Head<'a> {
    Symbol(&'a str),
    Keyword(&'a str),
}

impl<'a> Head<'a> {
    #[must_use]
    pub fn of<M: Mode>(first: &'a Datum<M>) -> Option<Self> {
        first.as_symbol().map(Self::Symbol).or_else(|| first.as_keyword().map(Self::Keyword))
    }
}

/// Tries the datum on the variant with this index.
pub type Attempt<'a, M, T> = fn(usize, &'a Datum<M>) -> Result<T, Miss>;

/// The first variant that fits. If any claim the datum's head, only those are tried.
///
/// `shapes` must be a static of the type's own, because its address stands for the type.
pub fn convert_form<'a, M: Mode, T>(
    datum: &'a Datum<M>,
    shapes: &'static [Shape],
    max_depth: Option<usize>,
    attempt: Attempt<'a, M, T>,
) -> Result<T, Error> {
    let mut trial = Trial::begin(datum, shapes, type_name::<T>(), max_depth)?;
    while let Some(index) = trial.next_variant() {
        match attempt(index, datum) {
            Ok(value) if trial.accept(index) => return Ok(value),
            Ok(_) => {}
            Err(miss) => trial.note(index, miss),
        }
    }
    Err(trial.fail())
}

/// One conversion. It is not generic in the type, which keeps derived code and its frames small.
struct Trial<'a, M: Mode> {
    context: Context,
    datum: &'a Datum<M>,
    shapes: &'static [Shape],
    head: Option<Head<'static>>,
    untried: std::ops::Range<usize>,
    /// Whether this type, or one that a variant passed the whole datum to, claims its head.
    is_claimed: bool,
    innermost: Miss,
}

impl<'a, M: Mode> Trial<'a, M> {
    fn begin(
        datum: &'a Datum<M>,
        shapes: &'static [Shape],
        name: &'static str,
        max_depth: Option<usize>,
    ) -> Result<Self, Error> {
        let (context, known) = Context::enter(datum, (shapes.as_ptr().addr(), name), max_depth)?;
        let first = Held::new(datum).car();
        let mut heads = shapes.iter().filter_map(|shape| shape.head);
        let head =
            first.as_deref().and_then(Head::of).and_then(|first| heads.find(|&head| head == first));
        let untried = known.unwrap_or(0)..shapes.len();
        Ok(Self {
            context,
            datum,
            shapes,
            head,
            untried,
            is_claimed: head.is_some(),
            innermost: Miss::NONE,
        })
    }

    fn next_variant(&mut self) -> Option<usize> {
        let is_candidate = |shape: &Shape| {
            shape.head == self.head && (self.head.is_some() || !self.is_claimed || shape.is_whole)
        };
        let index = self.untried.find(|&index| is_candidate(&self.shapes[index]))?;
        self.context.start_attempt().then_some(index)
    }

    fn is_claimed_by(&self, index: usize) -> bool {
        self.head.is_some()
            || self.shapes[index].is_whole && Context::last().is_some_and(|last| last.is_claimed)
    }

    fn accept(&mut self, index: usize) -> bool {
        let is_claimed = self.is_claimed_by(index);
        let is_accepted = (is_claimed || !self.is_claimed) && !self.context.is_aborted();
        if is_accepted {
            self.context.succeed(self.datum, index, is_claimed);
        }
        is_accepted
    }

    fn note(&mut self, index: usize, miss: Miss) {
        match (self.is_claimed, self.is_claimed_by(index)) {
            (true, false) => {}
            (false, true) => (self.is_claimed, self.innermost) = (true, miss),
            _ => self.innermost.merge(miss),
        }
    }

    #[cold]
    fn fail(&mut self) -> Error {
        let innermost = std::mem::replace(&mut self.innermost, Miss::NONE);
        let tells_more = self.shapes.len() == 1 || self.is_claimed;
        let (error, path) = innermost.into_error(tells_more).unwrap_or_else(|| {
            let shapes =
                self.shapes.iter().filter(|shape| self.head.is_none() || shape.head == self.head);
            let expected = miss::one_of(shapes.map(|shape| format!("`{}`", shape.text)));
            let cause = format!("expected {expected}, found `{}`", excerpt(self.datum));
            (Error::new(ErrorKind::WrongType, cause).about(self.datum.identity()), Path::WHOLE)
        });
        self.context.fail(self.datum, error.within(self.datum), path, self.is_claimed)
    }
}

/// Runs one variant's attempt in a frame of its own, so that many variants take no more stack.
pub fn apart<T>(attempt: impl FnOnce() -> T) -> T {
    attempt()
}

/// Converts a datum of either mode, given how to convert a `Value`.
#[inline]
pub fn via_value<M: Mode, T>(
    datum: &Datum<M>,
    convert: fn(&Value) -> Result<T, Error>,
) -> Result<T, Error> {
    match datum.as_value() {
        Some(value) => convert(value),
        None => convert(&datum.copy()?),
    }
}

/// The same datum in either mode.
#[inline]
pub fn in_mode<M: Mode>(value: Value) -> Datum<M> {
    let mut value = Some(value);
    let same = (&mut value as &mut dyn Any).downcast_mut().and_then(Option::take);
    same.or_else(|| value?.copy().ok()).expect("a `Value` can be copied")
}

/// The bound on a type parameter. Unlike one on a reference to it, this cannot send inference round
/// in circles.
pub trait ToPart<M: Mode> {
    fn to_part(&self) -> Datum<M>;
}

impl<M: Mode, T> ToPart<M> for T
where
    for<'a> &'a T: Into<Datum<M>>,
{
    fn to_part(&self) -> Datum<M> {
        self.into()
    }
}

impl<M: Mode, T: ToPart<M>> From<&Located<T>> for Datum<M> {
    fn from(located: &Located<T>) -> Self {
        T::to_part(located)
    }
}
