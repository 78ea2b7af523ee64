//! Turns the tree of a serialized value into the datums of a style.
//!
//! A value is written in one of three ways. As an element, it is one datum: `(1 2)`. After the key of
//! an *entry* or the name of a variant, it is the *arguments* of that list: `(key 1 2)`. And as a whole
//! file, it is any number of forms.
//!
//! A value is *opaque* if serde will give no type when it is read back, as under `flatten`. The reader
//! then goes by the look of the text alone. So an opaque value is written in the one way that has the
//! right look, or is refused. Most often that means a vector: `(key #(1))`, since `(key 1)` is a number.

use super::entries::can_be_property_key;
use super::syntax::StyleSyntax;
use super::tree::{DataTree, TreeEntry, VariantName, misplaced_none};
use crate::Value;
use crate::serde::Error;
use crate::serde::marks::NONE;
use crate::serde::ser::{CompoundKind, EntryKey, KeyKind, Opacity};

#[derive(Clone, Copy)]
pub(super) struct DatumBuilder<'a> {
    syntax: &'a StyleSyntax,
    /// A value counts as opaque if it has this opacity or a higher one.
    opaque_from: Opacity,
    /// Whether the value that is being written is opaque, or is within one that is.
    is_opaque: bool,
}

fn needs_type(what: &str) -> Error {
    Error::new(format_args!(
        "{what} would not read back where serde gives no type: under `flatten`, or in an untagged \
         or internally tagged enum"
    ))
}

impl<'a> DatumBuilder<'a> {
    pub fn new(syntax: &'a StyleSyntax, opaque_from: Opacity) -> Self {
        Self { syntax, opaque_from, is_opaque: false }
    }

    /// Returns the builder for this node of the tree and its children.
    fn enter(self, tree: &DataTree) -> Self {
        Self { is_opaque: self.is_opaque || tree.opacity() >= self.opaque_from, ..self }
    }

    /// Returns the forms of a whole file. In `Forms`, a struct has its name in front, a map is its
    /// entries alone, and any other value is written as it would be after a key.
    pub fn file(self, tree: &DataTree) -> Result<Vec<Value>, Error> {
        if self.syntax.is_plist() {
            return Ok(vec![self.datum(tree)?]);
        }
        if let Some(form) = self.named_form(tree)? {
            return Ok(vec![form]);
        }
        let DataTree::Compound { kind, items, .. } = tree else { return self.arguments(tree) };
        let inner = self.enter(tree);
        match kind {
            CompoundKind::Map | CompoundKind::Struct(_) => inner.entries(items),
            CompoundKind::UnnamedStruct => Ok(self.protect_only_entry(inner.entries(items)?)),
            CompoundKind::Sequence if !inner.is_opaque => match self.named_forms(items)? {
                Some(forms) => Ok(forms),
                None => self.arguments(tree),
            },
            _ => self.arguments(tree),
        }
    }

    /// Returns `(name entry …)` for a struct, and `None` for any other value. An internally tagged enum
    /// also comes as a struct, but it is opaque and gets no name: the reader would take that for a key.
    fn named_form(self, tree: &DataTree) -> Result<Option<Value>, Error> {
        match tree {
            DataTree::Compound { kind: CompoundKind::Struct(name), items, opacity }
                if *opacity != Opacity::Opaque =>
            {
                let head = self.syntax.name_datum(&Value::from(*name));
                Ok(Some(Value::cons(head, self.enter(tree).entries(items)?)))
            }
            _ => Ok(None),
        }
    }

    /// Returns `(name entry …)` for each element, or `None` unless they are all structs.
    fn named_forms(self, elements: &[DataTree]) -> Result<Option<Vec<Value>>, Error> {
        let mut forms = Vec::new();
        for (index, element) in elements.iter().enumerate() {
            match self.named_form(element).map_err(|error| error.in_element(index))? {
                Some(form) => forms.push(form),
                None => return Ok(None),
            }
        }
        Ok(Some(forms))
    }

    /// If a file is the one entry `(key (a 1))`, the reader takes `key` for the name of a struct. So
    /// this writes such an entry as `(key ((a 1)))`, which has the same value.
    fn protect_only_entry(self, entries: Vec<Value>) -> Vec<Value> {
        if let [only] = &entries[..]
            && let Some([key, arguments]) = only.fields()
            && arguments.is_pair()
            && self.syntax.is_map(arguments)
        {
            return vec![Value::list([key, arguments])];
        }
        entries
    }

    /// Returns a value as one datum.
    fn datum(self, tree: &DataTree) -> Result<Value, Error> {
        let inner = self.enter(tree);
        match tree {
            DataTree::Atom(atom) => Ok(self.syntax.atom_datum(atom)),
            DataTree::Symbol(symbol) => Ok(self.syntax.symbol_datum(symbol)),
            DataTree::UnitVariant(name) => Ok(self.variant_name_datum(name)),
            DataTree::None | DataTree::Entry(_) => Err(misplaced_none()),
            DataTree::Unit { .. } if inner.is_opaque => Err(needs_type("a unit or null")),
            DataTree::Unit { .. } => Ok(Value::NIL),
            DataTree::Embedded(_) if inner.is_opaque => Err(needs_type("a `Value`")),
            DataTree::Embedded(datum) => Ok(datum.clone()),
            DataTree::Variant { name, content } => inner.variant_datum(name, content),
            DataTree::Compound { items, .. } if tree.is_map() => inner.map_datum(items),
            DataTree::Compound { items, .. } => inner.sequence_datum(items),
        }
    }

    /// Returns `(name argument …)`. With no type, only a symbol in front makes that a variant.
    fn variant_datum(self, name: &VariantName, content: &DataTree) -> Result<Value, Error> {
        let arguments = self.arguments(content).map_err(|error| error.in_field(&name.symbol))?;
        let head = self.variant_name_datum(name);
        if self.is_opaque && !head.is_symbol() {
            return Err(needs_type("a variant whose name is no plain symbol"));
        }
        Ok(Value::cons(head, arguments))
    }

    /// Returns the name of a variant. One that is renamed to `:ping` is a keyword, unless it may be read
    /// with no type: a keyword would then pass for a key, and lose its colon.
    fn variant_name_datum(self, name: &VariantName) -> Value {
        let is_typed = !self.is_opaque && name.opacity == Opacity::Typed;
        if is_typed && let Some(keyword) = self.syntax.keyword_datum(&name.symbol) {
            return keyword;
        }
        self.syntax.name_datum(&name.symbol)
    }

    /// Returns the list of a map's entries. If the map is opaque, that list must look like a map.
    fn map_datum(self, items: &[DataTree]) -> Result<Value, Error> {
        let entries = self.entries(items)?;
        let looks_like_map = if self.syntax.is_plist() {
            entries.first().is_some_and(|key| key.property_name().is_some())
        } else {
            // In `Forms`, even `()` is a map, unless it is the dialect's false.
            !entries.is_empty() || !self.syntax.is_nil_false()
        };
        if self.is_opaque && !looks_like_map {
            return Err(needs_type("a map that is empty, or starts with no plain name,"));
        }
        Ok(entries.into())
    }

    /// Returns a list of the elements, or a vector if the sequence is opaque and a list could be misread.
    fn sequence_datum(self, items: &[DataTree]) -> Result<Value, Error> {
        let elements = self.elements(items)?;
        let could_be_misread = match elements.first() {
            // In `Forms`, many lists look like maps, so an opaque sequence is never a list.
            _ if !self.syntax.is_plist() => true,
            // A list that starts with a symbol looks like a variant.
            Some(first) => first.is_symbol(),
            None => self.syntax.is_nil_false(),
        };
        Ok(if self.is_opaque && could_be_misread {
            Value::vector(elements)
        } else {
            elements.into()
        })
    }

    fn elements(self, items: &[DataTree]) -> Result<Vec<Value>, Error> {
        let mut elements = Vec::with_capacity(items.len());
        for (index, item) in items.iter().enumerate() {
            elements.push(self.datum(item).map_err(|error| error.in_element(index))?);
        }
        Ok(elements)
    }

    /// Returns a value as what follows the key of an entry or the name of a variant. The entries of a
    /// map, and the elements of a sequence, are spliced in without a list around them.
    fn arguments(self, tree: &DataTree) -> Result<Vec<Value>, Error> {
        let is_plist = self.syntax.is_plist();
        match tree {
            DataTree::Compound { .. } if tree.is_map() => {
                let entries = self.datum(tree)?;
                // In `Forms`, `(key)` would be true, so an empty map is `(key ())`.
                if entries.is_null() && !is_plist {
                    return Ok(vec![entries]);
                }
                Ok(entries.iter().cloned().collect())
            }
            // `Plist` splices in only the fields of a tuple variant.
            DataTree::Compound { kind, items, .. }
                if !is_plist || *kind == CompoundKind::TupleVariant =>
            {
                self.enter(tree).sequence_arguments(items)
            }
            _ => Ok(vec![self.datum(tree)?]),
        }
    }

    /// Returns the elements as arguments, or as one vector if they would be misread without it.
    fn sequence_arguments(self, items: &[DataTree]) -> Result<Vec<Value>, Error> {
        let elements = self.elements(items)?;
        let would_be_misread = match &elements[..] {
            // With no type, `(key)` is true.
            [] => self.is_opaque,
            // With no type, `(key 1)` is a number. With any type, `(key #(1 2))` has two elements.
            [only] => self.is_opaque || only.is_vector(),
            // With no type, `(key (a 1) (b 2))` is a map.
            [first, ..] => {
                self.is_opaque && first.is_pair() && self.syntax.negative_number(first).is_none()
            }
        };
        Ok(if would_be_misread { vec![Value::vector(elements)] } else { elements })
    }

    /// Returns the entries of a map or struct. For `Plist`, those are its keys and values in turn.
    fn entries(self, items: &[DataTree]) -> Result<Vec<Value>, Error> {
        let entries = DataTree::distinct_entries(items)?;
        let variant_key = self.key_of_flattened_variant(&entries);
        let mut output = Vec::new();
        for TreeEntry { key, value } in entries {
            let outcome = match value {
                // The enum needs its variant, so this `None` is written, as `#!null`.
                DataTree::None if variant_key == Some(&key.datum) => {
                    self.push_entry(key, &DataTree::Atom(NONE.into()), &mut output)
                }
                DataTree::None => Ok(()),
                _ => self.push_entry(key, value, &mut output),
            };
            outcome.map_err(|error| error.in_field(&key.datum))?;
        }
        Ok(output)
    }

    /// Serde passes the variant of a flattened enum just as it passes a field. This guesses that a key
    /// is such a variant if it is the only key that starts with a capital.
    fn key_of_flattened_variant<'t>(self, entries: &[&'t TreeEntry]) -> Option<&'t Value> {
        // Only the first attempt at writing makes this guess, because the dialect may lack `#!null`.
        let is_first_attempt = self.opaque_from == Opacity::Doubtful;
        if !self.is_opaque || !is_first_attempt {
            return None;
        }
        let keys = entries.iter().map(|entry| &entry.key.datum);
        let mut capitalised =
            keys.filter(|key| key.name().is_some_and(|name| name.starts_with(char::is_uppercase)));
        let first = capitalised.next()?;
        if capitalised.next().is_none() { Some(first) } else { None }
    }

    /// Adds `:key value` for `Plist`, and `(key argument …)` for `Forms`. In `Forms`, a sequence of maps
    /// gets one entry for each map.
    fn push_entry(
        self,
        key: &EntryKey,
        value: &DataTree,
        output: &mut Vec<Value>,
    ) -> Result<(), Error> {
        let key = self.key_datum(key)?;
        let inner = self.enter(value);
        if self.syntax.is_plist() {
            output.push(key);
            output.push(self.datum(value)?);
        } else if let Some(maps) = inner.maps_with_own_entries(value) {
            for (index, map) in maps.iter().enumerate() {
                let arguments = inner.arguments(map).map_err(|error| error.in_element(index))?;
                output.push(Value::cons(&key, arguments));
            }
        } else {
            output.push(Value::cons(key, self.arguments(value)?));
        }
        Ok(())
    }

    /// Returns a name as `name` for `Forms`, and as `:name` for `Plist`. A key that is a `Value` will be
    /// read back just as it is written, so it stays as it is.
    fn key_datum(self, key: &EntryKey) -> Result<Value, Error> {
        let is_plist = self.syntax.is_plist();
        match key.kind {
            KeyKind::Embedded if is_plist && !can_be_property_key(&key.datum) => Err(Error::new(
                "in a property list, a `Value` that is a key must be a keyword, a string or a number",
            )),
            KeyKind::Embedded => Ok(key.datum.clone()),
            _ if is_plist => Ok(self.syntax.property_datum(&key.datum)),
            _ => Ok(self.syntax.name_datum(&key.datum)),
        }
    }

    /// Returns the elements of a sequence of maps that can be written as `(key (a 1)) (key (a 2))`.
    fn maps_with_own_entries(self, value: &DataTree) -> Option<&[DataTree]> {
        let DataTree::Compound { kind: CompoundKind::Sequence, items, .. } = value else {
            return None;
        };
        // With no type, only the repeated key shows that there is a sequence.
        let min_count = if self.is_opaque { 2 } else { 1 };
        let can_repeat_key = items.len() >= min_count && items.iter().all(DataTree::is_map);
        can_repeat_key.then_some(items)
    }
}
