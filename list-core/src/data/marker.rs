//! The `#!name` constants.

/// A constant written `#!name`.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// assert_eq!(scheme! { #!optional }, Value::from(Marker::Optional));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Marker {
    /// `#!optional`, in a parameter list.
    Optional,
    /// `#!rest`, in a parameter list.
    Rest,
    /// `#!key`, in a parameter list.
    Key,
    /// `#!aux`, in a parameter list.
    Aux,
    /// `#!default`: an argument that was not given.
    Default,
    /// `#!eof`: the end of a file.
    Eof,
    /// `#!unspecific`: MIT Scheme's result for a call with no useful value.
    Unspecific,
    /// `#!void`: the `#!unspecific` of Kawa and Gambit.
    Void,
    /// `#!null`: Kawa's missing object, which is not the empty list.
    Null,
    /// `#nil`: Guile's value for Emacs Lisp's `nil`.
    Nil,
    /// `#!record`: a vector that starts with it represents Emacs Lisp's `#s(…)`, a record or hash
    /// table.
    Record,
    /// `#!propertized`: a vector that starts with it represents Emacs Lisp's string with
    /// properties, `#("text" 0 4 (face bold))`.
    Propertized,
}

impl Marker {
    /// Each marker with its spelling. A datum stores `marker as u8`, which is an index into this
    /// table, so the order must be that of the variants.
    const ALL: [(Self, &str); 12] = [
        (Self::Optional, "#!optional"),
        (Self::Rest, "#!rest"),
        (Self::Key, "#!key"),
        (Self::Aux, "#!aux"),
        (Self::Default, "#!default"),
        (Self::Eof, "#!eof"),
        (Self::Unspecific, "#!unspecific"),
        (Self::Void, "#!void"),
        (Self::Null, "#!null"),
        (Self::Nil, "#nil"),
        (Self::Record, "#!record"),
        (Self::Propertized, "#!propertized"),
    ];

    pub(crate) fn from_index(index: u8) -> Self {
        let (marker, _) = Self::ALL[usize::from(index)];
        marker
    }

    pub(crate) fn from_spelling(text: &str) -> Option<Self> {
        let (marker, _) =
            Self::ALL.into_iter().find(|(_, spelling)| spelling.eq_ignore_ascii_case(text))?;
        Some(marker)
    }

    pub(crate) fn spelling(self) -> &'static str {
        let (_, spelling) = Self::ALL[self as usize];
        spelling
    }
}
