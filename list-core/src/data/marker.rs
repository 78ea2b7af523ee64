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
    /// `#!unspecific`: MIT Scheme's result of a call made for its effect.
    Unspecific,
    /// `#!void`: the same in Kawa and Gambit.
    Void,
    /// `#!null`: Kawa's missing object, which is not the empty list.
    Null,
}

impl Marker {
    /// In the order of the variants, whose numbers datums store.
    const ALL: [(Self, &str); 9] = [
        (Self::Optional, "optional"),
        (Self::Rest, "rest"),
        (Self::Key, "key"),
        (Self::Aux, "aux"),
        (Self::Default, "default"),
        (Self::Eof, "eof"),
        (Self::Unspecific, "unspecific"),
        (Self::Void, "void"),
        (Self::Null, "null"),
    ];

    pub(crate) fn from_index(index: u8) -> Self {
        Self::ALL[usize::from(index)].0
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find_map(|(marker, known)| (known == name).then_some(marker))
    }

    pub(crate) fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}
