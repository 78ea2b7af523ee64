// The first definition of a link wins, so here the README's lead to the rendered pages.
//! [Macros]: manual::macros
//! [List types]: manual::list_types
//! [Dropping a deep tree]: manual::list_types#dropping-a-deep-tree
//! [Procedures]: manual::procedures
//! [Reading and writing]: manual::reading_and_writing
//! [Documents]: manual::documents
//! [Serde]: manual::serde
//! [Performance]: manual::performance
//! [Architecture]: manual::architecture
//! [Comparison]: manual::comparison
//! [Changes]: manual::changes
//! [Contributing]: manual::contributing
//!
#![doc = include_str!("../README.md")]
//!
// Rendered pages cannot reach the picture's file, so they hold a copy.
//! <style>img[src$="diagram.svg"] { display: none; }</style>
//!
//! <div>
#![doc = include_str!("../docs/diagram.svg")]
//! </div>

// All is exported. What the front page shows is named again, so that the procedures stay in `families`.
#[cfg(feature = "serde")]
#[doc(inline)]
pub use list_core::serde;
#[doc(no_inline)]
pub use list_core::*;
#[doc(inline)]
pub use list_core::{
    BitVector, Chain, Datum, Diagram, Dialect, Document, End, Entry, Eqv, Error, ErrorKind,
    Foreign, IntoItem, Iter, Key, List, ListExt, Located, Managed, MapTo, Marker, Mode, MutValue,
    Mutable, Number, Numeric, Pair, Persistent, Position, RaList, ReadError, ReadErrorKind,
    ReadOptions, Reader, SmtString, Span, Symbol, Tracer, Truth, Value, Vector, View, WriteError,
    WriteOptions, WriteStyle, collect_cycles, families, ra, read, read_all, typed,
};
#[cfg(feature = "macros")]
pub use macros::Form;

#[cfg(feature = "macros")]
mod macros;
#[cfg(any(doc, doctest))]
pub mod manual;

/// The everyday types, traits and macros, and every procedure. SRFI 101 stays in its module, [`ra`].
pub mod prelude {
    #[doc(no_inline)]
    pub use list_core::prelude::*;

    #[cfg(feature = "macros")]
    #[doc(no_inline)]
    pub use crate::{quasiquote, scheme, scheme_match, scheme_template};
}

/// The macros behind those of this crate. No part of the public interface.
#[cfg(feature = "macros")]
#[doc(hidden)]
pub use list_macros as __macros;
