//! The dialects. Each has one [`Description`], which is all that the reader and the printer know of it.

mod data;
mod description;
mod dsssl;
mod elisp;
mod kicad;
pub(crate) mod lexical;
mod r7rs;
mod scheme;
mod smtlib;

use std::fmt;

pub(crate) use description::{Abbreviation, Class, Description, Start};
pub use smtlib::BitVector;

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
    /// SMT-LIB 2.6, for talking to solvers. See also [`BitVector`].
    SmtLib,
    /// Emacs Lisp. `nil` is the empty list, `t` is `#t`, and `:name` is a keyword.
    EmacsLisp,
}

impl Dialect {
    #[inline]
    pub(crate) fn description(self) -> &'static Description {
        match self {
            Self::Scheme => &scheme::DESCRIPTION,
            Self::R7rs => &r7rs::DESCRIPTION,
            Self::Dsssl => &dsssl::DESCRIPTION,
            Self::Data => &data::DESCRIPTION,
            Self::KiCad => &kicad::DESCRIPTION,
            Self::SmtLib => &smtlib::DESCRIPTION,
            Self::EmacsLisp => &elisp::DESCRIPTION,
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.description().name)
    }
}
