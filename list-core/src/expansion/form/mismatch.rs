//! Why a variant does not fit, and which of several such reasons to report.

use std::any::Any;
use std::cmp::Ordering;
use std::fmt::Display;
use std::ops::Deref;

use super::context::Context;
use super::path::{Path, Step};
use crate::__private::FromPart;
use crate::data::excerpt;
use crate::{Datum, Error, ErrorKind, Mode};

/// Why a variant does not fit.
pub struct Miss {
    /// Where the culprit is.
    path: Path,
    reason: Reason,
}

enum Reason {
    /// The datum as a whole has another shape.
    Shape,
    /// A conversion has said all there is to say.
    Told(Error),
    Part(Box<Refused>),
}

struct Refused {
    identity: usize,
    text: String,
    expected: Vec<String>,
    cause: Option<String>,
}

impl Miss {
    pub const NONE: Self = Self { path: Path::WHOLE, reason: Reason::Shape };

    /// Keeps the one that got further. If both refuse one part, it is expected to be either.
    pub(super) fn merge(&mut self, other: Self) {
        match (other.path.cmp(&self.path), &mut self.reason, other.reason) {
            (Ordering::Equal, Reason::Part(first), Reason::Part(second))
                if first.identity == second.identity =>
            {
                first.expected.extend(second.expected);
            }
            (Ordering::Greater, _, reason) | (Ordering::Equal, Reason::Shape, reason) => {
                *self = Self { reason, path: other.path };
            }
            _ => {}
        }
    }

    /// The error and its path. One about the whole datum counts only if it `tells_more` than the
    /// list of shapes would.
    pub(super) fn into_error(self, tells_more: bool) -> Option<(Error, Path)> {
        let error = match self.reason {
            Reason::Told(error) if !self.path.is_whole() || tells_more => error,
            Reason::Part(part) if !self.path.is_whole() || tells_more => {
                let Refused { identity, text, expected, cause } = *part;
                let cause = cause.map(|cause| format!(": {cause}")).unwrap_or_default();
                let message = format!("expected {}, found `{text}`{cause}", one_of(expected));
                Error::new(ErrorKind::WrongType, message).about(identity)
            }
            _ => return None,
        };
        Some((error, self.path))
    }

    #[cold]
    fn of_part<M: Mode>(
        part: &Datum<M>,
        steps: &[Step],
        expected: String,
        cause: Option<String>,
    ) -> Self {
        let refused = Refused {
            identity: part.identity(),
            text: excerpt(part),
            expected: vec![expected],
            cause,
        };
        Self { path: Path::WHOLE.after(steps), reason: Reason::Part(Box::new(refused)) }
    }
}

pub(super) fn one_of(choices: impl IntoIterator<Item = String>) -> String {
    let mut choices = Vec::from_iter(choices);
    choices.dedup();
    let last = choices.pop().unwrap_or_default();
    if choices.is_empty() { last } else { format!("{} or {last}", choices.join(", ")) }
}

/// For a list or vector within a pattern.
#[cold]
#[must_use]
pub fn misshapen<M: Mode>(part: &Datum<M>, steps: &[Step], expected: &str) -> Miss {
    Miss::of_part(part, steps, expected.to_owned(), None)
}

/// Converts the part for a field. `role` names that in its shape, and `show` prints a foreign error.
#[inline]
pub fn field<'a, M: Mode, T: FromPart<'a, M, Error = E>, E: 'static>(
    part: &'a Datum<M>,
    steps: &[Step],
    role: &str,
    show: fn(&E) -> Option<String>,
) -> Result<T, Miss> {
    Context::clear_last();
    T::from_part(part).map_err(|error| refusal(part, steps, role, &error, &|| show(&error)))
}

fn refusal<M: Mode>(
    part: &Datum<M>,
    steps: &[Step],
    role: &str,
    error: &dyn Any,
    show: &dyn Fn() -> Option<String>,
) -> Miss {
    let ours = error.downcast_ref::<Error>();
    match (ours, Context::last(), ours.and_then(Error::expectation)) {
        (Some(error), Some(nested), _) => {
            Miss { path: nested.path.after(steps), reason: Reason::Told(error.clone()) }
        }
        // Variants that are one atom fail as a matter of course, and this allocates nothing.
        (Some(error), ..) if steps.is_empty() => {
            Miss { path: Path::WHOLE, reason: Reason::Told(error.clone()) }
        }
        (.., Some(kind)) => Miss::of_part(part, steps, format!("{kind} as {role}"), None),
        _ => Miss::of_part(part, steps, role.to_owned(), ours.map(Error::to_string).or_else(show)),
    }
}

/// An error, which is printed if it can be.
pub struct Cause<'a, E>(pub &'a E);
pub struct Unprintable;

impl<E: Display> Cause<'_, E> {
    #[must_use]
    pub fn __text(&self) -> Option<String> {
        Some(self.0.to_string())
    }
}

impl<E> Deref for Cause<'_, E> {
    type Target = Unprintable;

    fn deref(&self) -> &Unprintable {
        &Unprintable
    }
}

impl Unprintable {
    #[must_use]
    pub fn __text(&self) -> Option<String> {
        None
    }
}
