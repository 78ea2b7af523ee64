//! The context that nested conversions from datums to Rust values share.
//!
//! Converting `(let ((x 1)) x)` to a Rust type converts its parts in turn, each through `TryFrom`.
//! That trait has no argument for a context, and any of the types may be the user's. So the context
//! is one thread-local, in three parts:
//!
//! | Module | Keeps | So that |
//! |---|---|---|
//! | [`enclosing`] | The forms around the part being converted | A `Located` with no span of its own can use theirs |
//! | [`raised`] | The latest errors that have a location | An error that quotes one of them can keep its location |
//! | [`backtracking`] | How each derived `Form` ended for each part | Trying variant after variant takes no exponential time |
//!
//! Each part is used through a guard, which restores it when dropped, also during a panic.

mod backtracking;
mod enclosing;
mod path;
mod raised;

use std::mem::ManuallyDrop;

pub(crate) use backtracking::{
    FormConversion, FormOutcome, FormType, NestedFormWatch, latest_form_claimed_datum,
};
pub(crate) use enclosing::{EnclosingForm, enclosing_forms};
pub(crate) use path::Path;
pub use path::Step;
pub(crate) use raised::ErrorWatch;

struct ConversionContext {
    enclosing: enclosing::Stack,
    raised: raised::Log,
    backtracking: backtracking::BacktrackingState,
}

thread_local! {
    // The guards leave the context empty when the outermost conversion ends, so it needs no
    // destructor. Without one, it can still be used from the destructors of other thread-locals.
    static CONTEXT: ManuallyDrop<ConversionContext> = const {
        ManuallyDrop::new(ConversionContext {
            enclosing: enclosing::Stack::new(),
            raised: raised::Log::new(),
            backtracking: backtracking::BacktrackingState::new(),
        })
    };
}
