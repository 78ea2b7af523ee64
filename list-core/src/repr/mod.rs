//! The representation: the only module that may use `unsafe`. All that it exports is safe.
//!
//! A datum is one word. Its low three bits say what the rest is:
//!
//! ```text
//! 000  address of a counted pair      { car, cdr, count }
//! 001  address of a static pair       { car, cdr }
//! 010  address of a counted object    { length and kind, payload, count }
//! 011  address of a static object     { length and kind, payload }
//! 101  a small integer
//! 111  a constant, a character, or a symbol short enough to fit in the word
//! ```
//!
//! So one bit tells clone and drop that there is nothing to do, and literals can live in read-only
//! memory. Pairs and objects share one 24-byte cell, which `pool` hands out several times faster
//! than the system allocator does.
//!
//! A word that is not an address is an *immediate*. A word is *live* unless its cell has been freed.
//!
//! | Files | Job |
//! |---|---|
//! | `word`, `cell`, `object` | The layout of memory, and the counts |
//! | `datum`, `mode`, `kinds`, `construct`, `content`, `foreign` | The owning handle: making and reading datums |
//! | `builder`, `spine`, `mutation` | Building, walking and changing lists |
//! | `pool`, `chunk`, `release` | Allocating and freeing |
//! | `watch`, `tracer`, `collector` | Collecting cycles |
//! | `literal` | Static cells, laid out at compile time |
//! | `node`, `pointers` | The nodes of typed lists, and of the trees in a `RaList` |
//!
//! # Invariants
//!
//! 1. A pointer word points to an initialised cell of the kind its tag names. A static cell lives
//!    for ever, is never written, and holds only uncounted words.
//! 2. Each `Datum`, pair field and vector slot owns one count on the cell it points to. A cell is
//!    freed only when its last count is given up.
//! 3. Every pair and vector reachable from a `Datum<M>` was made for mode `M`. Other objects are
//!    shared between the modes, except foreign values that are not `Send + Sync`, which only
//!    mutable data can reach.
//! 4. Persistent cells are not written once they can be shared. The fields and slots of mutable
//!    cells are never lent out, only cloned, so writing them invalidates no reference.
//! 5. Mutable pairs stay on one thread and use a plain count. All other counts are atomic.
//! 6. An object's kind says what its payload is, and neither changes. Text is UTF-8.
//! 7. A cell is in its thread's watch list only while its `WATCHED` bit is set. The list owns no
//!    count; a dying cell leaves it.
//! 8. A node of a typed list is lent for writing only through a `&mut Link` that is its one owner.
//!    That is the only way to get the `&mut Link` in a node, so every node before it has one owner
//!    too. A builder also writes its last node, which nothing else can reach yet.
//! 9. A `PoolBox` is the one owner of its value, and each `PoolArc` owns one count on its value.
//!    A value is written, moved or dropped only through an owner that is the only one.

#![allow(unsafe_code)]

mod builder;
mod cell;
mod chunk;
mod collector;
mod construct;
mod content;
mod datum;
mod foreign;
mod kinds;
mod literal;
mod mode;
mod mutation;
mod node;
mod object;
mod pointers;
mod pool;
mod release;
mod spine;
mod tracer;
mod watch;
mod word;

pub use builder::Builder;
pub use cell::Field;
pub use collector::collect_cycles;
pub(crate) use content::{Content, TextKind};
pub use datum::{Datum, MutValue, Value};
pub use foreign::{Foreign, Managed};
pub use kinds::{Number, Pair, Symbol, Vector};
pub use literal::{Literal, Op};
pub use mode::{Held, Mode, Mutable, Persistent};
pub(crate) use mutation::{Child, Stores};
pub(crate) use node::Front;
pub use node::{Link, LinkBuilder};
pub(crate) use pointers::{PoolArc, PoolBox};
pub(crate) use spine::SpineEnd;
pub use tracer::Tracer;
