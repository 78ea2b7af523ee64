//! The data types, list procedures, reader and printer of `scheme-lists`.
//!
//! Depend on `scheme-lists` instead, which adds the macros and the manual to all that is here.

mod chain;
mod conversion;
mod data;
mod diagram;
mod dialect;
mod document;
mod error;
pub mod families;
mod lexer;
mod procedures;
mod read;
mod repr;
#[cfg(feature = "serde")]
pub mod serde;
mod table;
pub mod typed;
mod write;

/// What the macros expand to. No part of the public interface.
#[doc(hidden)]
#[path = "expansion/mod.rs"]
pub mod __private;

pub use chain::{Chain, Entry, IntoItem, Key, MapTo, Numeric, Truth};
pub use data::{End, Eqv, Iter, Marker, View};
pub use diagram::Diagram;
pub use dialect::{BitVector, Dialect, SmtString};
pub use document::{Document, Located};
pub use error::{Error, ErrorKind};
#[doc(no_inline)]
pub use families::{
    association_lists::*, constructing::*, filtering::*, folding::*, joining::*, mapping::*,
    obsolete::*, pairs::*, searching::*, selecting::*, sets::*, sorting::*,
};
pub use lexer::{Position, ReadError, ReadErrorKind};
pub use procedures::{methods::ListExt, ra};
pub use read::{ReadOptions, Reader, Span, read, read_all};
pub use repr::{
    Datum, Foreign, Managed, Mode, MutValue, Mutable, Number, Pair, Persistent, Symbol, Tracer,
    Value, Vector, collect_cycles,
};
pub use typed::{list::List, ra_list::RaList};
pub use write::{WriteError, WriteOptions, WriteStyle};

/// The everyday types and traits, and every procedure. SRFI 101 stays in its module, [`ra`].
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::procedures::*;
    #[doc(no_inline)]
    pub use crate::{
        Chain, Datum, Diagram, Dialect, End, Entry, Error, ErrorKind, Foreign, IntoItem, Iter,
        List, ListExt, Managed, MapTo, Marker, Mode, MutValue, Mutable, Number, Numeric, Pair,
        Persistent, Position, RaList, ReadError, ReadErrorKind, ReadOptions, Reader, Span, Symbol,
        Tracer, Truth, Value, Vector, View, WriteError, WriteOptions, WriteStyle, collect_cycles,
        read, read_all,
    };
}
