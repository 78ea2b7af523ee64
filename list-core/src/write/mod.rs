//! The printer, which turns datums into text.
//!
//! `options` and `flags` have the entry points, and `printer` chooses a layout. Then `labels` finds
//! the parts that need a label, and `walk` writes the datum on one line. The walk reports each
//! element to the layout, which is a `Listener`: `line` leaves the text on one line, and `pretty`
//! breaks it into many. Both pass it on through `sink`. The walk and the layouts know each other
//! only by that trait.

mod atom;
mod brackets;
mod error;
mod flags;
mod labels;
mod line;
mod listener;
mod options;
mod pretty;
mod printer;
mod sink;
mod walk;

use std::fmt::{self, Debug, Display, Formatter};

pub(crate) use brackets::BracketSpelling;
pub use error::WriteError;
use flags::format;
pub use options::{WriteOptions, WriteStyle};

use crate::{Datum, Mode, Number, Pair, Symbol, Vector};

impl<M: Mode> Datum<M> {
    /// Formats the datum as Scheme's `display` does. Strings, characters and symbols are written
    /// without quotes or escapes.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// assert_eq!(scheme! { ("a b" 'c') }.display().to_string(), "(a b c)");
    /// ```
    pub fn display(&self) -> impl Display {
        struct Displayed<'a, M: Mode>(&'a Datum<M>);
        impl<M: Mode> Display for Displayed<'_, M> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                format(self.0, WriteStyle::Display, f)
            }
        }
        Displayed(self)
    }
}

impl<M: Mode> Display for Datum<M> {
    /// Formats the datum as Scheme's `write` does. `{:#}` pretty-prints it for 80 columns, and
    /// `{:#60}` for 60.
    ///
    /// A number takes precision, sign, zero fill and alignment as Rust's numbers do. Other datums
    /// take a width and an alignment, and are never cut short.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        format(self, WriteStyle::Write, f)
    }
}

impl<M: Mode> Debug for Datum<M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// Implements `Display` and `Debug` for types that wrap a datum, by formatting that datum.
macro_rules! format_as_datum {
    ($([$($generics:tt)*] $wrapper:ty;)+) => {$(
        impl<$($generics)*> Display for $wrapper {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Display::fmt(&self.0, f)
            }
        }

        impl<$($generics)*> Debug for $wrapper {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Display::fmt(&self.0, f)
            }
        }
    )+};
}

format_as_datum! {
    [M: Mode] Pair<M>;
    [M: Mode] Vector<M>;
    [] Number;
    [] Symbol;
}
