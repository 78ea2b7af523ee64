#![doc = include_str!("../README.md")]

pub use list_core::*;

#[cfg(feature = "macros")]
mod macros;

/// Every type, trait, procedure and macro. SRFI 101 stays in its module, [`ra`].
pub mod prelude {
    #[doc(no_inline)]
    pub use list_core::prelude::*;

    #[cfg(feature = "macros")]
    #[doc(no_inline)]
    pub use crate::{quasiquote, scheme, scheme_match};
}

/// The macros behind those of this crate. No part of the public interface.
#[cfg(feature = "macros")]
#[doc(hidden)]
pub use list_macros as __macros;
