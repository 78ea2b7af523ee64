//! The printer: `labels` finds what is shared, `walk` spells the datum on one line, and `pretty`
//! breaks that line.

mod atom;
mod error;
mod flags;
mod labels;
mod line;
mod options;
mod pretty;
mod printer;
mod walk;

use std::fmt::{self, Debug, Display, Formatter};

pub use error::WriteError;
use flags::format;
pub use options::{WriteOptions, WriteStyle};
pub(crate) use walk::brackets;

use crate::{Datum, Mode, Number, Pair, Symbol, Vector};

impl<M: Mode> Datum<M> {
    /// Formats as Scheme's `display` does: strings, characters and symbols without
    /// quotes or escapes.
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
    /// Scheme's `write`. `{:#}` pretty-prints for 80 columns, and `{:#60}` for 60.
    ///
    /// A number takes precision, sign, zero fill and alignment as Rust's numbers do. Other datums
    /// take alignment, and are never cut short.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        format(self, WriteStyle::Write, f)
    }
}

impl<M: Mode> Debug for Datum<M> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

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
