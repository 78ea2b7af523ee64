//! The list procedures, one module for each family.
//!
//! Each procedure is written once for all four list types, which share the trait `Chain`. Its Rust
//! name says which variant of the Scheme procedure it is:
//!
//! | Name | Variant |
//! |---|---|
//! | `try_map` | The callback can fail. |
//! | `map_n` | It takes any number of lists. |
//! | `map_mut` | It reuses the pairs of a `MutValue`, like Scheme's `map!`. See `in_place`. |
//! | `member_by` | It takes the comparator as an argument. |
//!
//! Most bodies use these tools from the module `chain`:
//!
//! - A `Walk` goes along one list, and fails at a dotted tail or a cycle. A `Lockstep` goes along
//!   several. With `for_copy` in place of `new`, they first refuse a list that is too long to copy.
//! - A walk lends each element, and `L::own` turns that into an owned element.
//! - An `L::Builder` is a list that grows at its end. `L::finish` ends it with a given tail, and
//!   `finish_proper` ends it with the empty list, which is `L::default()`.
//!
//! An error names the Scheme procedure that the user called. So a helper takes that name as its
//! parameter `procedure`, and a procedure that calls another renames the error with `in_procedure`.
//!
//! Each procedure is generic or `#[inline]`, so that only a program that calls it compiles it.

pub(crate) mod alist;
pub(crate) mod append;
pub(crate) mod append_map;
mod checks;
pub(crate) mod construct;
pub(crate) mod cut;
pub(crate) mod cxr;
pub(crate) mod delete;
pub(crate) mod filter;
pub(crate) mod fold;
mod in_place;
pub(crate) mod lset;
pub(crate) mod map;
pub(crate) mod member;
pub(crate) mod methods;
pub(crate) mod obsolete;
pub(crate) mod pairs;
pub mod ra;
pub(crate) mod search;
pub(crate) mod select;
pub(crate) mod sequences;
pub(crate) mod sort;
pub(crate) mod zip;

pub use alist::*;
pub use append::*;
pub use append_map::*;
pub use construct::*;
pub use cut::*;
pub use cxr::*;
pub use delete::*;
pub use filter::*;
pub use fold::*;
pub use lset::*;
pub use map::*;
pub use member::*;
pub use obsolete::*;
pub use pairs::*;
pub use search::*;
pub use select::*;
pub use sequences::*;
pub use sort::*;
pub use zip::*;

/// The type of the car of an `L`, which is the type of its elements.
type Car<L> = <L as crate::Chain>::Item;
