//! Serialized data, before a style lays it out.

use std::collections::HashSet;

use super::words::check_field_name;
use crate::Value;
use crate::serde::Error;
use crate::serde::form::{NONE, UNIT};
use crate::serde::mapping::{Goal, Part};
use crate::serde::opacity::Opacity;

pub(super) enum Tree {
    /// A boolean, number, character or string, or a unit variant as a symbol.
    Atom(Value),
    Absent,
    Unit {
        opacity: Opacity,
    },
    Embedded(Value),
    Variant(Value, Box<Tree>),
    Entry(Value, Box<Tree>),
    Compound {
        goal: Goal,
        items: Vec<Tree>,
        opacity: Opacity,
    },
}

pub(super) fn misplaced_none() -> Error {
    Error::new("`None` can only be written by leaving out a field of a struct")
}

impl Tree {
    pub fn is_map(&self) -> bool {
        matches!(self, Self::Compound { goal: Goal::Map | Goal::Struct(_), .. })
    }

    /// The keys and values of a map's items, if no key comes twice.
    pub fn entries(items: &[Self]) -> Result<Vec<(&Value, &Self)>, Error> {
        let entries = Vec::from_iter(items.iter().filter_map(|item| match item {
            Self::Entry(key, value) => Some((key, &**value)),
            _ => None,
        }));
        let mut keys = HashSet::new();
        match entries.iter().find(|(key, _)| !keys.insert(key.name().ok_or(*key))) {
            Some((key, _)) => Err(Error::new("two entries have this key").in_field(key)),
            None => Ok(entries),
        }
    }
}

impl Part for Tree {
    const HEEDS_OPACITY: bool = true;

    fn atom(atom: Value, opacity: Opacity) -> Self {
        // Guile and Chez agree on the syntax of neither bytevectors nor all characters.
        match (atom.as_bytes(), atom.as_char()) {
            (Some(bytes), _) => {
                let items = bytes.iter().map(|&byte| Self::Atom(byte.into())).collect();
                Self::Compound { goal: Goal::Sequence, items, opacity }
            }
            (_, Some(c)) => Self::Atom(c.to_string().into()),
            _ if atom == NONE.into() => Self::Absent,
            _ if atom == UNIT.into() => Self::Unit { opacity },
            _ => Self::Atom(atom),
        }
    }

    fn embedded(datum: Value) -> Self {
        Self::Embedded(datum)
    }

    fn some(content: Self) -> Result<Self, Error> {
        Self::newtype(content)
    }

    fn newtype(content: Self) -> Result<Self, Error> {
        if matches!(content, Self::Absent) { Err(misplaced_none()) } else { Ok(content) }
    }

    fn variant(name: Value, content: Self) -> Self {
        Self::Variant(name, Box::new(content))
    }

    fn entry(key: Value, value: Self, is_field: bool) -> Result<Self, Error> {
        let key = key.as_char().map_or(key, |c| c.to_string().into());
        if !(key.is_symbol() || key.as_str().is_some() || key.as_number().is_some()) {
            return Err(Error::new("a key must be a string, a number or a unit variant"));
        }
        key.name().filter(|_| is_field).map(check_field_name).transpose()?;
        Ok(Self::Entry(key, Box::new(if is_field { value } else { Self::newtype(value)? })))
    }

    fn compound(goal: Goal, items: Vec<Self>, opacity: Opacity) -> Self {
        Self::Compound { goal, items, opacity }
    }
}
