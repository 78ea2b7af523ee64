//! Chooses the variant of a derived `Form` that fits a datum.
//!
//! A *trial* tries the variants in order, with one exception. A variant whose pattern starts with a
//! symbol or keyword, its *head*, *claims* every form with that head, and only a variant that
//! claims the datum may then have it. So `(let x)` is a malformed `let`, and never a call.
//!
//! The datum's head is *known* if one of the variants has it. A variant is *transparent* if its
//! pattern is just one field, which gets the whole datum. It has no head, but it claims whatever
//! the field's type claims, and that is found out only by trying it.
//!
//! A variant that fails gives a *mismatch*, with the *path* to the part at fault. The trial's guard
//! `conversion` limits the depth of nested trials, and keeps a memo of their results.

use std::any::type_name;
use std::ops::Range;

use super::mismatch::{Mismatch, expected_one_of};
use crate::conversion::{FormConversion, FormOutcome, FormType, Path, latest_form_claimed_datum};
use crate::data::excerpt;
use crate::repr::Held;
use crate::{Datum, Error, ErrorKind, Mode};

/// What the derive macro records about the pattern of one variant.
pub struct VariantInfo {
    /// The pattern as messages show it, such as `(if <test> <then>)`.
    pub description: &'static str,
    pub head: Option<Head<'static>>,
    /// Whether the pattern is just one field, which gets the whole datum.
    pub is_transparent: bool,
}

/// The symbol or keyword that a form starts with.
#[derive(Clone, Copy, PartialEq)]
pub enum Head<'a> {
    Symbol(&'a str),
    Keyword(&'a str),
}

impl<'a> Head<'a> {
    /// Returns the head of a form whose first element is `first`, if that is a symbol or keyword.
    #[must_use]
    pub fn of<M: Mode>(first: &'a Datum<M>) -> Option<Self> {
        first.as_symbol().map(Self::Symbol).or_else(|| first.as_keyword().map(Self::Keyword))
    }
}

/// Generated code that matches a datum against the variant with the given index.
pub type TryVariant<'a, M, T> = fn(usize, &'a Datum<M>) -> Result<T, Mismatch>;

/// Converts a datum to the first variant that fits.
///
/// `variants` must be a static of the type's own, because its address identifies the type.
pub fn convert_form<'a, M: Mode, T>(
    datum: &'a Datum<M>,
    variants: &'static [VariantInfo],
    max_depth: Option<usize>,
    try_variant: TryVariant<'a, M, T>,
) -> Result<T, Error> {
    let mut trial = Trial::begin(datum, variants, type_name::<T>(), max_depth)?;
    while let Some(index) = trial.next_variant() {
        match try_variant(index, datum) {
            Ok(value) if trial.try_accept(index) => return Ok(value),
            // The variant fits, but another has claimed the datum, or the datum is too deep.
            Ok(_) => {}
            Err(mismatch) => trial.record_mismatch(index, mismatch),
        }
    }
    Err(trial.fail())
}

/// The state of one `convert_form`. It is not generic in the form's type, which keeps derived code
/// and its stack frames small.
struct Trial<'a, M: Mode> {
    conversion: FormConversion,
    datum: &'a Datum<M>,
    variants: &'static [VariantInfo],
    /// The datum's head, if one of the variants has it.
    known_head: Option<Head<'static>>,
    /// The indices of the variants that are left to try.
    untried: Range<usize>,
    /// Whether a variant has claimed the datum, by its own head or through its one field.
    is_claimed: bool,
    /// The best explanation so far, in case no variant fits.
    furthest_mismatch: Mismatch,
}

impl<'a, M: Mode> Trial<'a, M> {
    /// Starts a trial of `datum` against the variants of one type. `max_depth` is that type's own
    /// limit on nesting, if it sets one.
    ///
    /// An outer trial may convert the same datum to this type once for each of its own variants. If the
    /// memo has an error from such an earlier conversion, this fails at once with that error.
    fn begin(
        datum: &'a Datum<M>,
        variants: &'static [VariantInfo],
        type_name: &'static str,
        max_depth: Option<usize>,
    ) -> Result<Self, Error> {
        let form_type = FormType::new(variants, type_name);
        let conversion = FormConversion::enter(datum, form_type, max_depth);
        // This is 0, unless the memo knows which variant fitted before.
        let first_index = conversion.first_variant_to_try()?;
        let known_head = find_known_head(datum, variants);
        Ok(Self {
            conversion,
            datum,
            variants,
            known_head,
            untried: first_index..variants.len(),
            is_claimed: known_head.is_some(),
            // `WRONG_SHAPE` is the least specific mismatch, so any other replaces it.
            furthest_mismatch: Mismatch::WRONG_SHAPE,
        })
    }

    /// Moves on to the next variant that may have the datum, and returns its index. Returns `None` if
    /// no such variant is left, or if the limit on depth has been passed.
    fn next_variant(&mut self) -> Option<usize> {
        if self.conversion.is_too_deep() {
            return None;
        }
        let is_candidate = |variant: &VariantInfo| match self.known_head {
            // For `(let …)`, only the variants that start with `let` are tried.
            Some(head) => variant.head == Some(head),
            // An earlier transparent variant has claimed the datum, through its field's type. Only
            // another transparent variant can claim it too.
            None if self.is_claimed => variant.is_transparent,
            // The datum is unclaimed, so any variant without a head may fit.
            None => variant.head.is_none(),
        };
        let index = self.untried.find(|&index| is_candidate(&self.variants[index]))?;
        self.conversion.begin_variant();
        Some(index)
    }

    /// Whether the variant that has just been tried claims the datum. With a known head, every
    /// variant that is tried does. A transparent variant does if its field's conversion did.
    fn is_claimed_by(&self, index: usize) -> bool {
        self.known_head.is_some()
            || (self.variants[index].is_transparent && latest_form_claimed_datum())
    }

    /// Ends the trial with a variant that fits, and returns true. Returns false instead if only
    /// another variant claims the datum, or if the limit on depth has been passed.
    fn try_accept(&mut self, index: usize) -> bool {
        let claims = self.is_claimed_by(index);
        let is_claimed_by_another = self.is_claimed && !claims;
        if is_claimed_by_another || self.conversion.is_too_deep() {
            return false;
        }
        self.conversion.succeed(self.datum, index, claims);
        true
    }

    /// Records why a variant does not fit, if that is the best explanation so far. A variant that claims
    /// the datum explains it better than any that does not.
    fn record_mismatch(&mut self, index: usize, mismatch: Mismatch) {
        let was_claimed = self.is_claimed;
        let claims = self.is_claimed_by(index);
        match (was_claimed, claims) {
            // The first variant to claim the datum replaces all earlier mismatches.
            (false, true) => {
                self.is_claimed = true;
                self.furthest_mismatch = mismatch;
            }
            // Another variant has claimed the datum, so this mismatch is dropped.
            (true, false) => {}
            (true, true) | (false, false) => self.furthest_mismatch.keep_furthest(mismatch),
        }
    }

    /// Ends the trial after no variant has fitted, and returns the error.
    #[cold]
    fn fail(&self) -> Error {
        let (error, culprit_path) = match self.error_of_intended_variant() {
            Some(error) => (error, self.furthest_mismatch.path.clone()),
            None => (self.error_listing_variants(), Path::WHOLE),
        };
        // The error records each form around the part at fault, to find that part in a text.
        let error = error.inside(self.datum);
        // The outcome is for the trial around this one, if there is one.
        let outcome = FormOutcome { is_claimed: self.is_claimed, culprit_path };
        self.conversion.fail(self.datum, error, outcome)
    }

    /// Returns the error of the variant that the datum was probably meant to be. Returns `None` if
    /// no variant stands out, or if all that is known is that the datum has the wrong shape.
    fn error_of_intended_variant(&self) -> Option<Error> {
        let is_only_variant = self.variants.len() == 1;
        let got_inside_datum = !self.furthest_mismatch.path.is_whole();
        let stands_out = got_inside_datum || is_only_variant || self.is_claimed;
        if stands_out { self.furthest_mismatch.to_error() } else { None }
    }

    /// Makes the error that lists the variants with the datum's head, or all if none has it.
    fn error_listing_variants(&self) -> Error {
        let is_listed =
            |variant: &&VariantInfo| self.known_head.is_none() || variant.head == self.known_head;
        let listed = self.variants.iter().filter(is_listed);
        let choices = listed.map(|variant| format!("`{}`", variant.description)).collect();
        let message = expected_one_of(choices, &excerpt(self.datum));
        Error::new(ErrorKind::WrongType, message).with_culprit(self.datum.identity())
    }
}

/// Returns the head of the datum, if one of the variants has the same.
fn find_known_head<M: Mode>(datum: &Datum<M>, variants: &[VariantInfo]) -> Option<Head<'static>> {
    let first = Held::new(datum).car()?;
    let head = Head::of(&first)?;
    variants.iter().filter_map(|variant| variant.head).find(|&known| known == head)
}
