//! From a tree to the datums of a style.
//!
//! What is opaque will be read with no type, so it is written in the one way that `reader` then
//! takes it for, or refused.

use super::source::is_map;
use super::tree::{Tree, misplaced_none};
use super::words::Words;
use crate::Value;
use crate::serde::Error;
use crate::serde::form::NONE;
use crate::serde::mapping::Goal;
use crate::serde::opacity::Opacity;

#[derive(Clone, Copy)]
pub(super) struct DatumBuilder<'a> {
    pub words: &'a Words,
    pub is_plist: bool,
    pub is_opaque: bool,
    /// From which degree on a part is taken for opaque.
    pub caution: Opacity,
}

fn needs_type(what: &str) -> Error {
    Error::new(format_args!(
        "{what} would not read back where serde gives no type: under `flatten`, or in an untagged \
         or internally tagged enum"
    ))
}

impl DatumBuilder<'_> {
    /// The datums of a whole text.
    pub fn file(self, tree: &Tree) -> Result<Vec<Value>, Error> {
        if self.is_plist {
            return Ok(vec![self.datum(tree)?]);
        }
        let named = |tree: &Tree| match tree {
            Tree::Compound { goal: Goal::Struct(Some(name)), items, opacity }
                if *opacity < Opacity::Opaque =>
            {
                let head = self.words.key("", &Value::from(*name));
                Some(self.within(tree).entries(items).map(|entries| Value::cons(head, entries)))
            }
            _ => None,
        };
        match tree {
            Tree::Compound { items, goal, .. } if tree.is_map() => match named(tree) {
                Some(form) => Ok(vec![form?]),
                None if *goal == Goal::Struct(None) => {
                    Ok(guard_lone_entry(self.within(tree).entries(items)?))
                }
                None => self.within(tree).entries(items),
            },
            Tree::Compound { goal: Goal::Sequence, items, .. } if !self.within(tree).is_opaque => {
                let forms = items.iter().enumerate().map(|(index, item)| {
                    Some(named(item)?.map_err(|error| error.in_element(index)))
                });
                forms.collect::<Option<_>>().unwrap_or_else(|| self.arguments(tree))
            }
            _ => self.arguments(tree),
        }
    }

    fn within(self, tree: &Tree) -> Self {
        let is_opaque = matches!(tree, Tree::Compound { opacity, .. } | Tree::Unit { opacity } if *opacity >= self.caution);
        Self { is_opaque: self.is_opaque || is_opaque, ..self }
    }

    fn datum(self, tree: &Tree) -> Result<Value, Error> {
        let this = self.within(tree);
        Ok(match tree {
            Tree::Atom(atom) if atom.is_symbol() => self.words.key("", atom),
            Tree::Atom(atom) => atom.as_bool().map_or(atom.clone(), |b| self.words.truth(b)),
            Tree::Absent | Tree::Entry(..) => return Err(misplaced_none()),
            Tree::Unit { .. } if this.is_opaque => return Err(needs_type("a unit or null")),
            Tree::Unit { .. } => Value::NIL,
            Tree::Embedded(_) if this.is_opaque => return Err(needs_type("a `Value`")),
            Tree::Embedded(datum) => datum.clone(),
            Tree::Variant(name, content) => {
                let arguments = this.arguments(content).map_err(|error| error.in_field(name))?;
                let head = self.words.key("", name);
                if this.is_opaque && !head.is_symbol() {
                    return Err(needs_type("a variant whose name is no plain symbol"));
                }
                Value::cons(head, arguments)
            }
            Tree::Compound { items, .. } if tree.is_map() => {
                let entries = this.entries(items)?;
                let is_clear = match entries.first() {
                    Some(first) => !self.is_plist || first.property_name().is_some(),
                    None => !self.is_plist && !self.words.has_nil(),
                };
                if this.is_opaque && !is_clear {
                    return Err(needs_type("a map that is empty, or starts with no plain name,"));
                }
                entries.into()
            }
            Tree::Compound { items, .. } => {
                let elements = this.elements(items)?;
                let is_clear = self.is_plist
                    && elements.first().map_or(!self.words.has_nil(), |first| !first.is_symbol());
                if this.is_opaque && !is_clear { Value::vector(elements) } else { elements.into() }
            }
        })
    }

    fn elements(self, items: &[Tree]) -> Result<Vec<Value>, Error> {
        let element = |(index, item)| self.datum(item).map_err(|error| error.in_element(index));
        items.iter().enumerate().map(element).collect()
    }

    /// What follows the name of an entry or a variant.
    fn arguments(self, tree: &Tree) -> Result<Vec<Value>, Error> {
        let this = self.within(tree);
        match tree {
            _ if tree.is_map() => {
                let datum = self.datum(tree)?;
                let is_spread = datum.is_pair() || self.is_plist;
                Ok(if is_spread { datum.iter().cloned().collect() } else { vec![datum] })
            }
            Tree::Compound { goal, items, .. } if !self.is_plist || *goal == Goal::Fields => {
                let elements = this.elements(items)?;
                // A lone vector is the whole sequence, and with no type a lone atom is no sequence.
                let is_clear = match &elements[..] {
                    [] => !this.is_opaque,
                    [only] => !this.is_opaque && only.as_vector().is_none(),
                    [first, ..] => !this.is_opaque || !first.is_pair(),
                };
                Ok(if is_clear { elements } else { vec![Value::vector(elements)] })
            }
            _ => Ok(vec![self.datum(tree)?]),
        }
    }

    fn entries(self, items: &[Tree]) -> Result<Vec<Value>, Error> {
        let (mut entries, all) = (Vec::new(), Tree::entries(items)?);
        // A flattened variant comes as a field does, and must not be left out. Its capital tells.
        let is_capital =
            |key: &Value| key.name().is_some_and(|name| name.starts_with(char::is_uppercase));
        let may_have_variant = self.is_opaque
            && self.caution == Opacity::Doubtful
            && all.iter().filter(|(key, _)| is_capital(key)).count() == 1;
        let null = Tree::Atom(NONE.into());
        for (key, value) in all {
            let is_variant = may_have_variant && is_capital(key) && matches!(value, Tree::Absent);
            let value = if is_variant { &null } else { value };
            self.entry(key, value, &mut entries).map_err(|error| error.in_field(key))?;
        }
        Ok(entries)
    }

    fn entry(self, key: &Value, value: &Tree, entries: &mut Vec<Value>) -> Result<(), Error> {
        let this = self.within(value);
        let form = |arguments: Vec<Value>| Value::cons(self.words.key("", key), arguments);
        match value {
            Tree::Absent => {}
            _ if self.is_plist => entries.extend([self.words.key(":", key), self.datum(value)?]),
            Tree::Compound { goal: Goal::Sequence, items, .. }
                if items.len() > usize::from(this.is_opaque) && items.iter().all(Tree::is_map) =>
            {
                for (index, item) in items.iter().enumerate() {
                    entries
                        .push(form(this.arguments(item).map_err(|error| error.in_element(index))?));
                }
            }
            _ => entries.push(form(self.arguments(value)?)),
        }
        Ok(())
    }
}

/// `(name (key 1))` would be taken for a flattened struct's own name, and `(name ((key 1)))` is not.
fn guard_lone_entry(entries: Vec<Value>) -> Vec<Value> {
    match entries.first().filter(|_| entries.len() == 1).and_then(Value::fields) {
        Some([head, rest]) if rest.is_pair() && is_map(rest) => vec![Value::list([head, rest])],
        _ => entries,
    }
}
