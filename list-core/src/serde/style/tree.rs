//! A serialized Rust value, before a style has turned it into datums.
//!
//! How a style writes a value depends on what encloses it: a sequence is `(1 2)` as an element, but
//! `(key 1 2)` as a field. The serializer builds from the inside out and cannot know that. So it builds
//! this tree, which `layout` then walks from the outside in.
//!
//! The *typing* of a node says whether serde will give its type when the text is read back.

use std::collections::HashSet;

use super::entries::KeyIdentity;
use super::syntax::check_no_leading_colon;
use crate::Value;
use crate::serde::Error;
use crate::serde::marks::{NONE, UNIT};
use crate::serde::ser::{CompoundKind, EntryKey, KeyKind, SerializerOutput, Typing};

pub(super) enum DataTree {
    /// A boolean, number or string.
    Atom(Value),
    /// A `Symbol` that is part of the Rust data.
    Symbol(Value),
    UnitVariant(VariantName),
    None,
    Unit {
        typing: Typing,
    },
    /// A `Value` that is part of the Rust data.
    Embedded(Value),
    Variant {
        name: VariantName,
        content: Box<DataTree>,
    },
    /// This appears only as an item of a map or struct.
    Entry(Box<TreeEntry>),
    Compound {
        kind: CompoundKind,
        items: Vec<DataTree>,
        typing: Typing,
    },
}

pub(super) struct VariantName {
    pub symbol: Value,
    /// The typing of the enum.
    pub typing: Typing,
}

pub(super) struct TreeEntry {
    pub key: EntryKey,
    pub value: DataTree,
}

pub(super) fn misplaced_none() -> Error {
    Error::new("`None` can only be written by leaving out a field of a struct")
}

impl DataTree {
    /// Whether this is a map or a struct.
    pub fn is_map(&self) -> bool {
        use CompoundKind::{Map, Struct, UnnamedStruct};
        matches!(self, Self::Compound { kind: Map | Struct(_) | UnnamedStruct, .. })
    }

    pub fn typing(&self) -> Typing {
        match self {
            Self::Compound { typing, .. } | Self::Unit { typing } => *typing,
            _ => Typing::Typed,
        }
    }

    /// Returns the entries among the items of a map, or an error if two of them have the same key.
    pub fn distinct_entries(items: &[Self]) -> Result<Vec<&TreeEntry>, Error> {
        let mut entries = Vec::with_capacity(items.len());
        let mut seen_keys = HashSet::with_capacity(items.len());
        for item in items {
            let Self::Entry(entry) = item else { continue };
            if !seen_keys.insert(entry.key_identity()) {
                return Err(Error::new("two entries have this key").in_field(&entry.key.datum));
            }
            entries.push(&**entry);
        }
        Ok(entries)
    }

    /// Refuses `None`, in a place where it cannot be left out.
    fn check_not_none(&self) -> Result<(), Error> {
        if matches!(self, Self::None) { Err(misplaced_none()) } else { Ok(()) }
    }
}

impl TreeEntry {
    /// Returns what this key will be compared by when it is read back, so that keys which would then be
    /// the same can be refused.
    fn key_identity(&self) -> KeyIdentity<'_> {
        let key = &self.key.datum;
        match key.name() {
            // A name such as `:a` is written as a string, and so keeps its colon.
            Some(name) if self.key.kind != KeyKind::Embedded => KeyIdentity::Name(name),
            _ => KeyIdentity::of(key),
        }
    }
}

/// Returns a character as a string, and any other datum as it is. Guile and Chez do not agree on the
/// syntax of all characters.
fn char_as_string(atom: Value) -> Value {
    match atom.as_char() {
        Some(c) => c.to_string().into(),
        None => atom,
    }
}

impl SerializerOutput for DataTree {
    const USES_TYPING: bool = true;

    /// Returns the node for a value with no parts. The serializer passes it as the datum that the default
    /// mapping would write: a symbol for a unit variant, `#!null` for `None`, and so on.
    fn atom(atom: Value, typing: Typing) -> Self {
        if let Some(bytes) = atom.as_bytes() {
            // Bytes become a sequence of numbers, since Guile and Chez spell bytevectors differently.
            let items = bytes.iter().map(|&byte| Self::Atom(byte.into())).collect();
            Self::Compound { kind: CompoundKind::Sequence, items, typing }
        } else if atom.is_symbol() {
            Self::UnitVariant(VariantName { symbol: atom, typing })
        } else if atom == NONE.into() {
            Self::None
        } else if atom == UNIT.into() {
            Self::Unit { typing }
        } else {
            Self::Atom(char_as_string(atom))
        }
    }

    fn embedded(datum: Value) -> Self {
        Self::Embedded(datum)
    }

    fn symbol(symbol: Value) -> Self {
        Self::Symbol(symbol)
    }

    /// Writes `Some(x)` as `x` alone, and so refuses `Some(None)`.
    fn some(content: Self) -> Result<Self, Error> {
        content.check_not_none()?;
        Ok(content)
    }

    fn newtype(content: Self) -> Result<Self, Error> {
        content.check_not_none()?;
        Ok(content)
    }

    fn variant(name: Value, content: Self, typing: Typing) -> Self {
        Self::Variant { name: VariantName { symbol: name, typing }, content: Box::new(content) }
    }

    /// Turns the node for a map's key, such as `"a"` or `1`, into an `EntryKey`. Returns `None` for a
    /// node that cannot be a key, such as a sequence or a unit.
    fn into_key(self) -> Option<EntryKey> {
        match self {
            Self::Atom(datum)
            | Self::Symbol(datum)
            | Self::UnitVariant(VariantName { symbol: datum, .. }) => {
                Some(EntryKey { datum, kind: KeyKind::MapKey })
            }
            // The key has the Rust type `Value`. Its kind tells `layout` to write it exactly as it is.
            Self::Embedded(datum) => Some(EntryKey { datum, kind: KeyKind::Embedded }),
            _ => None,
        }
    }

    /// Returns the node for one field of a struct or one entry of a map. Fails if it would not read back:
    /// for a key such as `true`, a field that is renamed to `:name`, or a `None` as the value in a map.
    fn entry(key: EntryKey, value: Self) -> Result<Self, Error> {
        if key.datum.name().is_none() && !key.datum.is_number() {
            return Err(Error::new("a key must be a string, a number or a unit variant"));
        }
        match key.kind {
            KeyKind::FieldName => check_no_leading_colon(key.datum.name().unwrap_or_default())?,
            // An entry with `None` is left out. A struct reads that back as `None`, but a map loses the key.
            KeyKind::MapKey | KeyKind::Embedded => value.check_not_none()?,
        }
        Ok(Self::Entry(Box::new(TreeEntry { key, value })))
    }

    fn compound(kind: CompoundKind, items: Vec<Self>, typing: Typing) -> Self {
        Self::Compound { kind, items, typing }
    }
}
