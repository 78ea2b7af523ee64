//! What the serializer builds: a datum for the default mapping, or a tree for the styles.

use super::Typing;
use crate::Value;
use crate::serde::Error;
use crate::serde::marks::Meaning;

/// The kinds of Rust value that have elements or entries.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::serde) enum CompoundKind {
    Sequence,
    /// A tuple, a tuple struct or an array.
    Tuple,
    /// The fields of a tuple variant.
    TupleVariant,
    Map,
    /// A struct, with its name.
    Struct(&'static str),
    /// The fields of a struct variant, or of a struct with a flattened field. Serde gives no name for these.
    UnnamedStruct,
}

/// The key of an entry, as the default mapping writes it.
#[derive(Clone)]
pub(in crate::serde) struct EntryKey {
    pub datum: Value,
    pub kind: KeyKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::serde) enum KeyKind {
    FieldName,
    MapKey,
    /// A map's key whose Rust type is `Value`. A style must write it as it is, and not as a name.
    Embedded,
}

/// A serialized value. The serializer builds it from the inside out, with these constructors.
pub(in crate::serde) trait SerializerOutput: Sized {
    /// Whether the constructors look at the typing. If not, the serializer does not work it out.
    const USES_TYPING: bool;

    /// Takes a boolean, number, character, string or bytevector; the marker for `None` or for a
    /// unit; or the symbol of a unit variant.
    fn atom(atom: Value, typing: Typing) -> Self;

    /// Takes a `Value` that is part of the Rust data.
    fn embedded(datum: Value) -> Self;

    /// Takes a `Symbol` that is part of the Rust data.
    fn symbol(symbol: Value) -> Self;

    fn some(content: Self) -> Result<Self, Error>;

    fn newtype(content: Self) -> Result<Self, Error>;

    fn variant(name: Value, content: Self, typing: Typing) -> Self;

    /// Turns a serialized value into the key of a map. Returns `None` if it is not one datum.
    fn into_key(self) -> Option<EntryKey>;

    fn entry(key: EntryKey, value: Self) -> Result<Self, Error>;

    /// Takes the elements of a sequence or tuple, or what `entry` has made for a map or struct.
    fn compound(kind: CompoundKind, items: Vec<Self>, typing: Typing) -> Self;
}

/// The default mapping. It marks every list that could be misread, so typing does not matter to it.
impl SerializerOutput for Value {
    const USES_TYPING: bool = false;

    fn atom(atom: Value, _: Typing) -> Self {
        atom
    }

    fn embedded(datum: Value) -> Self {
        datum
    }

    fn symbol(symbol: Value) -> Self {
        symbol
    }

    fn some(content: Self) -> Result<Self, Error> {
        Ok(Meaning::Some.mark_if_needed(content))
    }

    fn newtype(content: Self) -> Result<Self, Error> {
        Ok(content)
    }

    fn variant(name: Value, content: Self, _: Typing) -> Self {
        Meaning::Variant.mark_if_needed(Value::cons(name, content))
    }

    fn into_key(self) -> Option<EntryKey> {
        Some(EntryKey { datum: self, kind: KeyKind::MapKey })
    }

    fn entry(key: EntryKey, value: Self) -> Result<Self, Error> {
        Ok(Value::cons(key.datum, value))
    }

    /// A tuple becomes a vector, and anything else a list. A list that would be misread without its type
    /// gets a mark: the empty map is `(#:map)`, because `()` would be read as a sequence.
    fn compound(kind: CompoundKind, items: Vec<Self>, _: Typing) -> Self {
        match kind {
            CompoundKind::Tuple => Value::vector(items),
            CompoundKind::Sequence | CompoundKind::TupleVariant => {
                Meaning::Sequence.mark_if_needed(items.into())
            }
            CompoundKind::Map | CompoundKind::Struct(_) | CompoundKind::UnnamedStruct => {
                Meaning::Map.mark_if_needed(items.into())
            }
        }
    }
}
