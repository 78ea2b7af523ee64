//! The dialects. Each has a [`Grammar`] for the lexer and a [`Spelling`] for the printer.
//!
//! A grammar and a spelling never refer to each other, and each entry point looks up the one that
//! it needs in inlined code. So if the dialect is a constant, a program that only reads links only
//! that dialect's grammar, and a program that only writes links only its spelling.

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
pub(crate) use spelling::{NoSpelling, Relayout, Spelling};

use crate::lexer::Grammar;

/// The syntax to read or write. Set it in [`ReadOptions`](crate::ReadOptions) or
/// [`WriteOptions`](crate::WriteOptions).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// R7RS with the extensions that real programs use: `[ ]`, `#:keyword`, abbreviations such as
    /// `#'`, `#vu8(`, markers such as `#!optional`, symbols such as `1+`, and a `#!/…` script
    /// header.
    #[default]
    Scheme,
    /// R7RS alone. Anything else is an error, when reading and when writing.
    R7rs,
    /// DSSSL: like `Scheme`, with `keyword:`, `#\U-000D`, and `"\em-dash;"`. Quantities such as
    /// `12pt` are symbols. Unicode character names need the feature `unicode-names`.
    Dsssl,
    /// For data files that use parentheses but are not Lisp. It has lists, strings and plain
    /// decimal numbers, and any other atom is a symbol. It has no comments. Atoms are written back
    /// as they were spelled.
    Data,
    /// KiCad's boards, schematics, libraries and rules: like `Data`, with KiCad's own escapes, and
    /// comments on lines that start with `#`.
    KiCad,
    /// SMT-LIB 2.6, for talking to solvers. See also [`BitVector`] and [`SmtString`].
    SmtLib,
    /// Emacs Lisp. `nil` is the empty list, `t` is `#t`, and `:name` is a keyword.
    EmacsLisp,
}

/// Connects each variant of `Dialect` to its module, whose name is also the name that `Display`
/// prints.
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
    /// Returns the spelling for the serde styles, which write settings files. In Scheme, Guile must
    /// be able to read the file. In SMT-LIB, the file's strings are plain text, and not terms for a solver.
    #[inline(always)]
    pub(crate) fn spelling_of_settings(self) -> &'static Spelling {
        match self {
            Self::Scheme => &scheme::SPELLING_FOR_GUILE,
            Self::SmtLib => &smtlib::SPELLING_OF_PLAIN_TEXT,
            other => other.spelling(),
        }
    }
}
