//! Why a variant of a derived `Form` does not fit a datum, and which of several reasons to report.

use std::any::Any;
use std::cmp::Ordering;

use crate::__private::FromPart;
use crate::conversion::{Path, Step, forget_latest_outcome, latest_outcome};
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

/// The makings of the message "expected … or …, found `…`".
struct WrongPart {
    identity: usize,
    excerpt: String,
    /// What each variant that failed at this part expected of it.
    expected: Vec<String>,
    /// The text of the error that the field's own conversion gave, if it adds anything.
    cause: Option<String>,
}

impl Mismatch {
    pub const WRONG_SHAPE: Self = Self { path: Path::WHOLE, reason: Reason::WrongShape };

    /// Makes the mismatch for a list or vector within the pattern, which `steps` lead to.
    #[cold]
    #[must_use]
    pub fn wrong_inner_shape<M: Mode>(part: &Datum<M>, steps: &[Step], expected: &str) -> Self {
        Self::wrong_part(part, steps, expected.to_owned(), None)
    }

    #[cold]
    fn wrong_part<M: Mode>(
        part: &Datum<M>,
        steps: &[Step],
        expected: String,
        cause: Option<String>,
    ) -> Self {
        let wrong = WrongPart {
            identity: part.identity(),
            excerpt: excerpt(part),
            expected: vec![expected],
            cause,
        };
        Self { path: Path::WHOLE.after(steps), reason: Reason::WrongPart(Box::new(wrong)) }
    }

    /// Merges in the mismatch of a later variant, and keeps whichever got further through the datum.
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
                _ => {}
            },
        }
    }

    /// Returns the error to report, or `None` if nothing is known but that the shape is wrong.
    pub(super) fn to_error(&self) -> Option<Error> {
        match &self.reason {
            Reason::WrongShape => None,
            Reason::FieldError(error) => Some(error.clone()),
            Reason::WrongPart(part) => {
                let mut message = expected_one_of(part.expected.clone(), &part.excerpt);
                if let Some(cause) = &part.cause {
                    message = format!("{message}: {cause}");
                }
                Some(Error::new(ErrorKind::WrongType, message).with_culprit(part.identity))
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
/// `role` describes the field for a message, as in "`<name>` in `(define <name> <value>)`".
/// `error_text` prints the field type's own error, if that implements `Display`.
#[inline]
pub fn convert_field<'a, M: Mode, T: FromPart<'a, M, Error = E>, E: 'static>(
    part: &'a Datum<M>,
    steps: &[Step],
    role: &str,
    error_text: fn(&E) -> Option<String>,
) -> Result<T, Mismatch> {
    forget_latest_outcome();
    T::from_part(part)
        .map_err(|error| field_mismatch(part, steps, role, &error, &|| error_text(&error)))
}

/// Explains why a field's conversion failed. It is apart from `convert_field` so that it is not
/// compiled again for each type of field.
fn field_mismatch<M: Mode>(
    part: &Datum<M>,
    steps: &[Step],
    role: &str,
    error: &dyn Any,
    error_text: &dyn Fn() -> Option<String>,
) -> Mismatch {
    let Some(error) = error.downcast_ref::<Error>() else {
        // The error is of a type of the user's.
        return Mismatch::wrong_part(part, steps, role.to_owned(), error_text());
    };
    // A nested form has already found the innermost wrong part, and has worded the error.
    if let Some(nested) = latest_outcome() {
        let path = nested.culprit_path.after(steps);
        return Mismatch { path, reason: Reason::FieldError(error.clone()) };
    }
    // A variant that is one field, such as `Number(i64)`, fails for most datums. This is cheap.
    if steps.is_empty() {
        return Mismatch { path: Path::WHOLE, reason: Reason::FieldError(error.clone()) };
    }
    match error.expectation() {
        Some(kind) => Mismatch::wrong_part(part, steps, format!("{kind} as {role}"), None),
        None => Mismatch::wrong_part(part, steps, role.to_owned(), Some(error.to_string())),
    }
}
