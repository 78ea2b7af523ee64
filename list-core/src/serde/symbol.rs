//! `Serialize` and `Deserialize` for `Symbol`.
//!
//! Serde's data model has no symbols, so to other formats a symbol is a string. For this library's own
//! mappings that string is wrapped in a newtype struct, which they know by its name. Serde's buffer
//! keeps such a name, so this also works under `flatten` and in tagged enums.

use std::fmt;

use serde_core::de::{self, Deserialize, Deserializer, Visitor};
use serde_core::ser::{Serialize, Serializer};

use super::error::is_our_format;
use crate::Symbol;

pub(super) const NEWTYPE_NAME: &str = "SchemeListsSymbol";

/// Writes a symbol in this library's mappings, and a string in any other format.
///
/// A [`Style`](super::Style) writes a string for a name that would need bars, or that would be read as
/// something else, such as `nil` in Emacs Lisp.
///
/// # Examples
///
/// ```
/// # use scheme_lists::{Symbol, serde::Style};
/// #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
/// struct Theme {
///     face: Symbol,
/// }
///
/// let theme = Theme { face: Symbol::new("bold") };
/// assert_eq!(Style::Plist.to_string(&theme)?, "(:face bold)");
/// assert_eq!(Style::Plist.read::<Theme>("(:face bold)")?, theme);
/// assert_eq!(Style::Plist.read::<Theme>("(:face \"bold\")")?, theme);
/// # Ok::<(), scheme_lists::serde::Error>(())
/// ```
impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if is_our_format::<S::Error>() {
            serializer.serialize_newtype_struct(NEWTYPE_NAME, self.as_str())
        } else {
            serializer.serialize_str(self.as_str())
        }
    }
}

/// Reads a symbol or a string.
impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(SymbolVisitor)
    }
}

struct SymbolVisitor;

impl Visitor<'_> for SymbolVisitor {
    type Value = Symbol;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a symbol or a string")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Symbol, E> {
        Ok(Symbol::new(name))
    }
}
