//! The dialects. Each has a [`Grammar`] for the lexer and a [`Spelling`] for the printer.
//!
//! Neither names the other, and an entry point picks one inline. So where the dialect is a constant,
//! a program links that half of that dialect alone.

mod data;
mod dsssl;
mod elisp;
mod kicad;
mod r7rs;
mod scheme;
mod smtlib;
mod spelling;

use std::fmt;

pub use smtlib::{BitVector, SmtString};
pub(crate) use spelling::{Relayout, Spelling};

use crate::lexer::Grammar;

/// A preset of the syntax, for
/// [`ReadOptions`](crate::ReadOptions) and [`WriteOptions`](crate::WriteOptions).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// R7RS and what real programs add: `[ ]`, `#:keyword`, `#'` and its kin, `#vu8(`, `#!optional`
    /// and its kin, symbols such as `1+`, and a `#!/…` script header.
    #[default]
    Scheme,
    /// R7RS alone. Anything else is an error, when reading and when writing.
    R7rs,
    /// DSSSL: as `Scheme`, with `keyword:`, `#\U-000D`, and `"\em-dash;"`. Quantities such as
    /// `12pt` are symbols. Unicode character names need the feature `unicode-names`.
    Dsssl,
    /// For files that only borrow the parentheses: lists, strings, plain decimal numbers, and
    /// symbols for all else. It has no comments. Atoms are written back as they were spelled.
    Data,
    /// KiCad's boards, schematics, libraries and rules: as `Data`, with KiCad's own escapes, and
    /// comments on lines that start with `#`.
    KiCad,
    /// SMT-LIB 2.6, for talking to solvers. See also [`BitVector`] and [`SmtString`].
    SmtLib,
    /// Emacs Lisp. `nil` is the empty list, `t` is `#t`, and `:name` is a keyword.
    EmacsLisp,
}

macro_rules! dialects {
    ($($variant:ident $module:ident),+) => {
        impl Dialect {
            #[inline(always)]
            pub(crate) fn grammar(self) -> &'static Grammar {
                match self { $(Self::$variant => &$module::GRAMMAR),+ }
            }

            #[inline(always)]
            pub(crate) fn spelling(self) -> &'static Spelling {
                match self { $(Self::$variant => &$module::SPELLING),+ }
            }
        }

        impl fmt::Display for Dialect {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => stringify!($module)),+ })
            }
        }
    };
}

dialects!(Scheme scheme, R7rs r7rs, Dsssl dsssl, Data data, KiCad kicad, SmtLib smtlib, EmacsLisp elisp);

impl Dialect {
    /// For the serde styles, whose strings are no terms, and which Guile may have to read.
    #[inline(always)]
    pub(crate) fn spelling_of_settings(self) -> &'static Spelling {
        match self {
            Self::Scheme => &scheme::SPELLING_FOR_GUILE,
            Self::SmtLib => &smtlib::SPELLING_OF_PROSE,
            other => other.spelling(),
        }
    }
}
