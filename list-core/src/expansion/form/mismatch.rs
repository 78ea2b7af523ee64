//! Why a variant of a derived `Form` does not fit a datum, and which of several reasons to report.
//!
//! Each variant has a pattern, such as `(define <name> <value>)`, whose *fields* convert parts of
//! the datum. A variant that fails gives a `Mismatch`, which has a *path* and a *reason*. The path
//! is the position of the part at fault, and is made from the *steps* that lead there: "element 1"
//! for `5` in `(define 5 x)`. The reason is one of these:
//!
//! - `WrongShape`: the datum as a whole has another shape than the pattern.
//! - `WrongPart`: one part is not what was expected. It becomes "expected …, found `5`".
//! - `FieldError`: a field's conversion gave an error that is reported as it is.
//!
//! An error's *culprit* is the *identity* (the address) of the part at fault, to find it in a text.

use std::any::Any;
use std::cmp::Ordering;

use crate::__private::FromPart;
use crate::conversion::{NestedFormWatch, Path, Step};
use crate::data::excerpt;
use crate::{Datum, Error, ErrorKind, Mode};

/// Why a variant does not fit, and where in the datum that was found.
pub struct Mismatch {
    pub(super) path: Path,
    reason: Reason,
}

enum Reason {
    /// The datum as a whole has another shape than the variant's pattern.
    WrongShape,
    /// The conversion of a field failed, with an error that is reported as it is.
    FieldError(Error),
    /// A part is not what the pattern expects there.
    WrongPart(Box<WrongPart>),
}

/// The pieces of the message "expected … or …, found `…`".
struct WrongPart {
    identity: usize,
    /// The start of the part's printed text.
    excerpt: String,
    /// What each variant that failed at this part expected of it.
    expected: Vec<String>,
    /// The text of the error that the field's own conversion gave, if it adds anything.
    cause_text: Option<String>,
    /// The field's error itself, if the user has given it a location with `Error::at`.
    error_with_location: Option<Error>,
}

impl Mismatch {
    pub const WRONG_SHAPE: Self = Self { path: Path::WHOLE, reason: Reason::WrongShape };

    /// Makes the mismatch for a list or vector within the pattern, which `steps` lead to.
    #[cold]
    #[must_use]
    pub fn wrong_inner_shape<M: Mode>(part: &Datum<M>, steps: &[Step], expected: &str) -> Self {
        Self::wrong_part(part, steps, expected.to_owned())
    }

    /// Makes the mismatch that reports a field's error as it is.
    #[inline]
    fn field_error(path: Path, error: &Error) -> Self {
        Self { path, reason: Reason::FieldError(error.clone()) }
    }

    /// Makes the mismatch whose message is "expected {expected}, found `{part}`".
    #[inline]
    fn wrong_part<M: Mode>(part: &Datum<M>, steps: &[Step], expected: String) -> Self {
        let cause = None;
        Self::wrong_part_with_cause(part, steps, expected, cause)
    }

    /// Makes the mismatch for `part`, which `steps` lead to from the whole datum.
    ///
    /// Its message will be "expected {expected}, found `{part}`: {cause}", where the optional `cause` is
    /// the text of a field's own error. The message is built only in `to_error`, because a later variant
    /// that fails at the same part adds what it expected.
    #[cold]
    fn wrong_part_with_cause<M: Mode>(
        part: &Datum<M>,
        steps: &[Step],
        expected: String,
        cause: Option<String>,
    ) -> Self {
        let wrong = WrongPart {
            identity: part.identity(),
            excerpt: excerpt(part),
            expected: vec![expected],
            cause_text: cause,
            error_with_location: None,
        };
        Self { path: Path::of(steps), reason: Reason::WrongPart(Box::new(wrong)) }
    }

    /// Makes this mismatch report the location of the field's own error, if `Error::at` gave it one.
    #[cold]
    fn with_location_of(mut self, cause: &Error) -> Self {
        // Only derived forms and `Error::at` record enclosing parts, and this field has no derived form.
        let has_user_location = !cause.enclosing_parts().is_empty();
        if has_user_location && let Reason::WrongPart(part) = &mut self.reason {
            part.error_with_location = Some(cause.clone());
        }
        self
    }

    /// Replaces this mismatch by that of a later variant, if that one got further through the datum
    /// in reading order. The variant that got furthest is most likely the one that was meant.
    ///
    /// If both failed at the same position, their reasons are merged.
    #[inline]
    pub(super) fn keep_furthest(&mut self, later: Self) {
        match later.path.compare(&self.path) {
            Ordering::Less => {}
            Ordering::Greater => *self = later,
            Ordering::Equal => match (&mut self.reason, later.reason) {
                // Any other reason is more specific than a wrong shape.
                (Reason::WrongShape, reason) => self.reason = reason,
                // Both variants refuse the same part, so the message lists what each expects.
                (Reason::WrongPart(first), Reason::WrongPart(second))
                    if first.identity == second.identity =>
                {
                    first.expected.extend(second.expected);
                }
                // Otherwise the earlier variant's reason is kept.
                _ => {}
            },
        }
    }

    /// Returns the error to report, or `None` if nothing is known but that the shape is wrong.
    pub(super) fn to_error(&self) -> Option<Error> {
        match &self.reason {
            Reason::WrongShape => None,
            Reason::FieldError(error) => Some(error.clone()),
            Reason::WrongPart(wrong) => {
                let mut message = expected_one_of(wrong.expected.clone(), &wrong.excerpt);
                if let Some(cause_text) = &wrong.cause_text {
                    message = format!("{message}: {cause_text}");
                }
                let mut error = Error::new(ErrorKind::WrongType, message);
                error.set_culprit(wrong.identity);
                // If the user's conversion of the field named a culprit with `Error::at`, that one wins.
                if let Some(field_error) = &wrong.error_with_location {
                    error = error.prefer_location_of(field_error);
                }
                // `raise` logs the error, so that an outer error that quotes it can take its location.
                Some(error.raise())
            }
        }
    }
}

/// Words the message "expected a, b or c, found `x`".
pub(super) fn expected_one_of(mut choices: Vec<String>, found: &str) -> String {
    choices.dedup();
    let last = choices.pop().unwrap_or_default();
    if choices.is_empty() {
        format!("expected {last}, found `{found}`")
    } else {
        format!("expected {} or {last}, found `{found}`", choices.join(", "))
    }
}

/// Converts the part that `steps` lead to into the value of a field.
///
/// `description` names the field for a message, as in "`<name>` in `(define <name> <value>)`".
/// `error_text` prints the field type's own error, if that implements `Display`.
#[inline]
pub fn convert_field<'a, M: Mode, T: FromPart<'a, M, Error = E>, E: 'static>(
    part: &'a Datum<M>,
    steps: &[Step],
    description: &str,
    error_text: fn(&E) -> Option<String>,
) -> Result<T, Mismatch> {
    let watch = NestedFormWatch::start();
    T::from_part(part).map_err(|error| {
        field_mismatch(watch, part, steps, description, &error, &|| error_text(&error))
    })
}

/// Turns the error from converting `part` to a field into the mismatch for the field's variant.
///
/// - `watch` was started before the conversion. It knows whether the field's type, such as `Expr` or
///   `(Expr, i64)`, converted a *nested form*: a value of a type that derives `Form`.
/// - `description` names the field, as in "`<name>` in `(define <name> <value>)`".
/// - `error` is whatever the field's type returned, and `error_text` prints it if it implements
///   `Display`. Both are `dyn`, so that all types of field share one copy of this function.
fn field_mismatch<M: Mode>(
    watch: NestedFormWatch,
    part: &Datum<M>,
    steps: &[Step],
    description: &str,
    error: &dyn Any,
    error_text: &dyn Fn() -> Option<String>,
) -> Mismatch {
    let Some(error) = error.downcast_ref::<Error>() else {
        // The error is of the user's own type, so only its text can be used.
        return Mismatch::wrong_part_with_cause(part, steps, description.to_owned(), error_text());
    };
    match watch.latest_outcome() {
        // A nested form words its own errors, so the error is kept. The path is the steps to `part`, and
        // then that form's own. If the form succeeded, as in `(Expr, i64)` it may, its path is empty.
        Some(nested) => Mismatch::field_error(nested.culprit_path.prefixed_by(steps), error),
        // With no steps, the field is the whole datum, as in a variant `Number(i64)`. That fails for
        // most datums, so the error is kept, which saves the time to build a message.
        None if steps.is_empty() => Mismatch::field_error(Path::WHOLE, error),
        // A type such as `i64` does not know which field it is for, so the message must add that.
        None => mismatch_naming_field(part, steps, description, error),
    }
}

/// Makes a mismatch whose message joins a field's `error` with the `description` of that field, such as
/// "`<name>` in `(define <name> <value>)`".
#[inline]
fn mismatch_naming_field<M: Mode>(
    part: &Datum<M>,
    steps: &[Step],
    description: &str,
    error: &Error,
) -> Mismatch {
    match error.expectation() {
        // The error only names the kind of datum that it expected, such as "a symbol". The message
        // is "expected a symbol as `<name>` in …, found `5`".
        Some(kind) => Mismatch::wrong_part(part, steps, format!("{kind} as {description}")),
        // Any other error is quoted: "expected `<name>` in …, found `5`: {error}".
        None => {
            let cause = Some(error.to_string());
            Mismatch::wrong_part_with_cause(part, steps, description.to_owned(), cause)
                .with_location_of(error)
        }
    }
}
