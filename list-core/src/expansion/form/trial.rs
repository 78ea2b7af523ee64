//! Chooses the variant of a derived `Form` that fits a datum.
//!
//! The variants are tried in order, with one exception. A variant that starts with a symbol or
//! keyword, its *head*, *claims* every form with that head: `(let x)` is a malformed `let`, and
//! never a call. A variant that is just one field, `,0`, claims whatever the field's type claims.

use std::any::type_name;
use std::ops::Range;

use super::mismatch::{Mismatch, expected_one_of};
use crate::conversion::{FormConversion, FormType, Outcome, Path, was_latest_claimed};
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
    /// Takes the first element of a form.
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
            Ok(value) if trial.accept(index) => return Ok(value),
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
    own_head: Option<Head<'static>>,
    untried: Range<usize>,
    /// Whether a variant has claimed the datum, by its own head or through its one field.
    is_claimed: bool,
    furthest_mismatch: Mismatch,
}

impl<'a, M: Mode> Trial<'a, M> {
    /// Fails at once if the same conversion has failed before.
    fn begin(
        datum: &'a Datum<M>,
        variants: &'static [VariantInfo],
        type_name: &'static str,
        max_depth: Option<usize>,
    ) -> Result<Self, Error> {
        let form_type = FormType { table_address: variants.as_ptr().addr(), name: type_name };
        let conversion = FormConversion::enter(datum, form_type, max_depth);
        let first_variant = conversion.recall()?;
        let own_head = matching_head(datum, variants);
        Ok(Self {
            conversion,
            datum,
            variants,
            own_head,
            untried: first_variant..variants.len(),
            is_claimed: own_head.is_some(),
            furthest_mismatch: Mismatch::WRONG_SHAPE,
        })
    }

    /// Returns the index of the next variant that may take the datum.
    fn next_variant(&mut self) -> Option<usize> {
        if self.conversion.is_too_deep() {
            return None;
        }
        // Once a field's type has claimed the datum, only another such field could claim it too.
        let is_claimed_by_field = self.is_claimed && self.own_head.is_none();
        let index = self.untried.find(|&index| {
            let variant = &self.variants[index];
            variant.head == self.own_head && (variant.is_transparent || !is_claimed_by_field)
        })?;
        self.conversion.begin_variant();
        Some(index)
    }

    /// Whether the variant that has just been tried claims the datum.
    fn is_claimed_by(&self, index: usize) -> bool {
        self.own_head.is_some() || (self.variants[index].is_transparent && was_latest_claimed())
    }

    /// Ends the trial with a variant that fits. Returns false if the variant may not have the datum.
    fn accept(&mut self, index: usize) -> bool {
        let claims = self.is_claimed_by(index);
        let is_claimed_by_another = self.is_claimed && !claims;
        if is_claimed_by_another || self.conversion.is_too_deep() {
            return false;
        }
        self.conversion.succeed(self.datum, index, claims);
        true
    }

    /// Records why a variant does not fit. One that claims the datum outranks all that do not.
    fn record_mismatch(&mut self, index: usize, mismatch: Mismatch) {
        let claims = self.is_claimed_by(index);
        if claims == self.is_claimed {
            self.furthest_mismatch.keep_furthest(mismatch);
        } else if claims {
            self.is_claimed = true;
            self.furthest_mismatch = mismatch;
        }
    }

    /// Ends the trial after no variant has fitted, and returns the error.
    #[cold]
    fn fail(&self) -> Error {
        let mismatch = &self.furthest_mismatch;
        // If several variants refuse the datum as a whole, the list of them helps more than the
        // error of any one.
        let is_specific = !mismatch.path.is_whole() || self.variants.len() == 1 || self.is_claimed;
        let specific_error = if is_specific { mismatch.to_error() } else { None };
        let (error, culprit_path) = match specific_error {
            Some(error) => (error, mismatch.path.clone()),
            None => (self.list_of_variants(), Path::WHOLE),
        };
        let outcome = Outcome { is_claimed: self.is_claimed, culprit_path };
        self.conversion.fail(self.datum, error.inside(self.datum), outcome)
    }

    /// Makes the error that lists the variants with the datum's head, or all if none has it.
    fn list_of_variants(&self) -> Error {
        let is_listed =
            |variant: &&VariantInfo| self.own_head.is_none() || variant.head == self.own_head;
        let listed = self.variants.iter().filter(is_listed);
        let choices = listed.map(|variant| format!("`{}`", variant.description)).collect();
        let message = expected_one_of(choices, &excerpt(self.datum));
        Error::new(ErrorKind::WrongType, message).with_culprit(self.datum.identity())
    }
}

/// Returns the head of the datum, if one of the variants has the same.
fn matching_head<M: Mode>(datum: &Datum<M>, variants: &[VariantInfo]) -> Option<Head<'static>> {
    let first = Held::new(datum).car()?;
    let head = Head::of(&first)?;
    variants.iter().filter_map(|variant| variant.head).find(|&known| known == head)
}
