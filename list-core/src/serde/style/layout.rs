//! Turns the tree of a serialized value into the datums of a style.
//!
//! A value is written in one of three ways. As an element, it is one datum: `(1 2)`. After the key of an
//! *entry* or the name of a variant, it is the *arguments* of that list: `(key 1 2)`. And as a whole
//! file, it is any number of forms.
//!
//! A value is *untyped* if serde will give no type when it is read back, as under `flatten`. The
//! deserializer then goes by the look of the text alone. So an untyped value is written in the one way
//! that has the right look, or is refused. Most often that means a vector: `(key #(1))`, since `(key 1)`
//! is a number. A value's `Typing` says how sure the serializer is that the value is untyped.

use super::entries::can_be_property_key;
use super::syntax::StyleSyntax;
use super::tree::{DataTree, TreeEntry, VariantName, misplaced_none};
use crate::Value;
use crate::serde::Error;
use crate::serde::marks::NONE;
use crate::serde::ser::{CompoundKind, EntryKey, KeyKind, Typing};

/// How a value is written if its typing is `MaybeUntyped`. A style makes these attempts in order.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Attempt {
    /// The text reads back either way. But writing it may fail in a dialect that lacks vectors or `#!null`.
    AssumeUntyped,
    /// Only a value that surely is untyped is written as untyped.
    AssumeTyped,
}

#[derive(Clone, Copy)]
pub(super) struct DatumBuilder<'a> {
    syntax: &'a StyleSyntax,
    attempt: Attempt,
    /// Whether the value that is being written is untyped, or is within one that is.
    is_untyped: bool,
}

/// Returns the error for an untyped value that no text can stand for.
fn unreadable_without_type(what: &str) -> Error {
    Error::new(format_args!(
        "{what} would not read back where serde gives no type: under `flatten`, or in an untagged \
         or internally tagged enum"
    ))
}

impl<'a> DatumBuilder<'a> {
    pub fn new(syntax: &'a StyleSyntax, attempt: Attempt) -> Self {
        Self { syntax, attempt, is_untyped: false }
    }

    /// Returns the builder for a node and its children, which is untyped if the node or `self` is.
    fn with_typing_of(self, tree: &DataTree) -> Self {
        let is_node_untyped = match tree.typing() {
            Typing::Typed => false,
            Typing::MaybeUntyped => self.attempt == Attempt::AssumeUntyped,
            Typing::Untyped => true,
        };
        Self { is_untyped: self.is_untyped || is_node_untyped, ..self }
    }

    /// Returns the forms of a whole file. In `Plist` that is always one datum. In `Forms`:
    ///
    /// - a struct has its name in front: `(Server (port 1))`;
    /// - a sequence of structs is one such form for each;
    /// - a map, or a struct whose name cannot be written, is its entries alone: `(host "a") (port 1)`;
    /// - any other value is written as it would be after a key.
    pub fn file_forms(self, tree: &DataTree) -> Result<Vec<Value>, Error> {
        if self.syntax.is_plist() {
            return Ok(vec![self.datum(tree)?]);
        }
        if let Some(form) = self.named_form(tree)? {
            return Ok(vec![form]);
        }
        let DataTree::Compound { kind, items, .. } = tree else { return self.arguments(tree) };
        let builder = self.with_typing_of(tree);
        match kind {
            CompoundKind::Map | CompoundKind::Struct(_) => builder.entry_datums(items),
            CompoundKind::UnnamedStruct => {
                Ok(self.wrap_arguments_of_only_entry(builder.entry_datums(items)?))
            }
            CompoundKind::Sequence if !builder.is_untyped => match self.named_forms(items)? {
                Some(forms) => Ok(forms),
                None => self.arguments(tree),
            },
            _ => self.arguments(tree),
        }
    }

    /// Returns `(Server (port 1))` for the struct `Server { port: 1 }`, and `None` for a value that is no
    /// struct.
    ///
    /// An `Untyped` struct gives `None` too, because its name would be read back as a key. Serde presents
    /// an internally tagged enum as such a struct.
    fn named_form(self, tree: &DataTree) -> Result<Option<Value>, Error> {
        match tree {
            DataTree::Compound { kind: CompoundKind::Struct(name), items, typing }
                if *typing != Typing::Untyped =>
            {
                let head = self.syntax.name_datum(&Value::from(*name));
                Ok(Some(Value::cons(head, self.with_typing_of(tree).entry_datums(items)?)))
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

    /// Rewrites a file that is the one entry `(key (a 1))`, which would be read as the struct `Key`. It
    /// becomes `(key ((a 1)))`, which can only be an entry. Any other file is returned as it is.
    fn wrap_arguments_of_only_entry(self, entries: Vec<Value>) -> Vec<Value> {
        if let [only] = &entries[..]
            && let Some([key, arguments]) = only.fields()
            && arguments.is_pair()
            && self.syntax.is_sequence_of_entries(arguments)
        {
            // `arguments` was the entry's cdr. As an element, it gets parentheses of its own.
            return vec![Value::list([key, arguments])];
        }
        entries
    }

    /// Returns a value as one datum, such as `(1 2)` for a sequence or `((a 1))` for a map in `Forms`.
    fn datum(self, tree: &DataTree) -> Result<Value, Error> {
        let builder = self.with_typing_of(tree);
        match tree {
            DataTree::Atom(atom) => Ok(builder.syntax.atom_datum(atom)),
            DataTree::Symbol(symbol) => Ok(builder.syntax.symbol_datum(symbol)),
            DataTree::UnitVariant(name) => Ok(builder.variant_name_datum(name)),
            // Only a field can be `None`, and `entry_datums` handles that. It also handles every `Entry`.
            DataTree::None | DataTree::Entry(_) => Err(misplaced_none()),
            DataTree::Unit { .. } if builder.is_untyped => {
                Err(unreadable_without_type("a unit or null"))
            }
            DataTree::Unit { .. } => Ok(Value::NIL),
            DataTree::Embedded(_) if builder.is_untyped => {
                Err(unreadable_without_type("a `Value`"))
            }
            DataTree::Embedded(datum) => Ok(datum.clone()),
            DataTree::Variant { name, content } => builder.variant_datum(name, content),
            DataTree::Compound { items, .. } if tree.is_map() => builder.map_datum(items),
            DataTree::Compound { items, .. } => builder.sequence_datum(items),
        }
    }

    /// Returns `(line 1 2)` for the variant `line(1, 2)`. An untyped variant fails if its name must be
    /// written as a string, because `("a b" 1 2)` looks like a sequence.
    fn variant_datum(self, name: &VariantName, content: &DataTree) -> Result<Value, Error> {
        let arguments = self.arguments(content).map_err(|error| error.in_field(&name.symbol))?;
        let head = self.variant_name_datum(name);
        if self.is_untyped && !head.is_symbol() {
            return Err(unreadable_without_type("a variant whose name is no plain symbol"));
        }
        Ok(Value::cons(head, arguments))
    }

    /// Returns the name of a variant. One that is renamed to `:ping` is a keyword, unless it may be read
    /// with no type: a keyword would then pass for a key, and lose its colon.
    fn variant_name_datum(self, name: &VariantName) -> Value {
        let is_typed = !self.is_untyped && name.typing == Typing::Typed;
        if is_typed && let Some(keyword) = self.syntax.keyword_datum(&name.symbol) {
            return keyword;
        }
        self.syntax.name_datum(&name.symbol)
    }

    /// Returns a map as one list: `((a 1))` in `Forms`, and `(:a 1)` in `Plist`. An untyped map fails if
    /// that list would not look like a map. In `Plist`, `()` and `("a b" 1)` look like sequences.
    fn map_datum(self, items: &[DataTree]) -> Result<Value, Error> {
        let entries = self.entry_datums(items)?;
        let looks_like_map = if self.syntax.is_plist() {
            entries.first().is_some_and(|key| key.property_name().is_some())
        } else {
            // In `Forms`, even `()` is a map, unless it is the dialect's false.
            !entries.is_empty() || !self.syntax.is_nil_false()
        };
        if self.is_untyped && !looks_like_map {
            return Err(unreadable_without_type(
                "a map that is empty, or starts with no plain name,",
            ));
        }
        Ok(entries.into())
    }

    /// Returns a sequence as the list `(1 2)`. An untyped sequence becomes the vector `#(1 2)` if the
    /// list could be read as another kind of value.
    fn sequence_datum(self, items: &[DataTree]) -> Result<Value, Error> {
        let elements = self.element_datums(items)?;
        let could_be_misread = if self.syntax.is_plist() {
            match elements.first() {
                // `(red green)` looks like the variant `red`.
                Some(first) => first.is_symbol(),
                // In Emacs Lisp, `()` is `nil`, which looks like false.
                None => self.syntax.is_nil_false(),
            }
        } else {
            // In `Forms`, many lists look like maps, so an untyped sequence is never a list.
            true
        };
        Ok(if self.is_untyped && could_be_misread {
            Value::vector(elements)
        } else {
            elements.into()
        })
    }

    fn element_datums(self, items: &[DataTree]) -> Result<Vec<Value>, Error> {
        let mut elements = Vec::with_capacity(items.len());
        for (index, item) in items.iter().enumerate() {
            elements.push(self.datum(item).map_err(|error| error.in_element(index))?);
        }
        Ok(elements)
    }

    /// Returns what is written after the key of an entry or the name of a variant. A sequence or map has
    /// no list of its own there: `[1, 2]` gives `(key 1 2)`, and `{a: 1}` gives `(key (a 1))`.
    ///
    /// `Plist` uses this only for variants, such as `(square :side 1)`.
    fn arguments(self, tree: &DataTree) -> Result<Vec<Value>, Error> {
        let is_plist = self.syntax.is_plist();
        match tree {
            DataTree::Compound { .. } if tree.is_map() => {
                let map = self.datum(tree)?;
                // In `Forms`, `(key)` would be true, so an empty map is `(key ())`.
                if map.is_null() && !is_plist {
                    return Ok(vec![map]);
                }
                Ok(map.iter().cloned().collect())
            }
            // In `Plist`, a tuple variant is `(line 1 2)`, but a variant with a `Vec` is `(path (1 2))`.
            DataTree::Compound { kind, items, .. }
                if !is_plist || *kind == CompoundKind::TupleVariant =>
            {
                self.with_typing_of(tree).sequence_arguments(items)
            }
            _ => Ok(vec![self.datum(tree)?]),
        }
    }

    /// Returns the arguments for a sequence. They are normally its elements, as in `(key 1 2)`. If those
    /// would be read as something else, the one argument is a vector of them, as in `(key #(1))`.
    fn sequence_arguments(self, items: &[DataTree]) -> Result<Vec<Value>, Error> {
        let elements = self.element_datums(items)?;
        let would_be_misread = match &elements[..] {
            // With no type, `(key)` is true.
            [] => self.is_untyped,
            // With no type, `(key 1)` is a number. And even with a type, `(key #(1 2))` is read as two
            // elements, so an only element that is a vector needs another vector around it.
            [only] => self.is_untyped || only.is_vector(),
            // With no type, `(key (a 1) (b 2))` is a map. But SMT-LIB's `(- 1)` never looks like an entry.
            [first, ..] => {
                self.is_untyped
                    && first.is_pair()
                    && self.syntax.as_negative_number(first).is_none()
            }
        };
        Ok(if would_be_misread { vec![Value::vector(elements)] } else { elements })
    }

    /// Returns the entries of a map or struct: `(a 1) (b 2)` in `Forms`, and `:a 1 :b 2` in `Plist`.
    ///
    /// A field that is `None` is left out, and serde reads a missing field back as `None`. But the
    /// variant of a flattened enum cannot be left out, so a `None` in it is written as `#!null`.
    fn entry_datums(self, items: &[DataTree]) -> Result<Vec<Value>, Error> {
        let entries = DataTree::distinct_entries(items)?;
        let variant_key =
            if self.may_write_null() { Self::key_of_flattened_variant(&entries) } else { None };
        let mut output = Vec::new();
        for TreeEntry { key, value } in entries {
            let outcome = match value {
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

    /// Whether a `None` may be written as `#!null`. Only a flattened variant needs that, and the struct
    /// around one is always untyped. The second attempt does without it, since the dialect may lack it.
    fn may_write_null(self) -> bool {
        self.is_untyped && self.attempt == Attempt::AssumeUntyped
    }

    /// Returns the key that is most likely the variant of a flattened enum, and not a field.
    ///
    /// A field that is `None` is left out, but the variant `Limit::Seconds(None)` must be written. Serde
    /// passes both in the same way. So we guess that the only key that starts with a capital is a variant.
    fn key_of_flattened_variant<'t>(entries: &[&'t TreeEntry]) -> Option<&'t Value> {
        let keys = entries.iter().map(|entry| &entry.key.datum);
        let mut capitalised =
            keys.filter(|key| key.name().is_some_and(|name| name.starts_with(char::is_uppercase)));
        let first = capitalised.next()?;
        if capitalised.next().is_none() { Some(first) } else { None }
    }

    /// Adds one key with its value to `output`: `:key (1 2)` in `Plist`, and `(key 1 2)` in `Forms`. In
    /// `Forms`, a sequence of maps repeats the key for each map: `(key (a 1)) (key (a 2))`.
    fn push_entry(
        self,
        key: &EntryKey,
        value: &DataTree,
        output: &mut Vec<Value>,
    ) -> Result<(), Error> {
        let key = self.key_datum(key)?;
        let builder = self.with_typing_of(value);
        if self.syntax.is_plist() {
            output.push(key);
            output.push(builder.datum(value)?);
        } else if let Some(maps) = builder.maps_for_repeated_key(value) {
            for (index, map) in maps.iter().enumerate() {
                let arguments = builder.arguments(map).map_err(|error| error.in_element(index))?;
                output.push(Value::cons(&key, arguments));
            }
        } else {
            output.push(Value::cons(key, builder.arguments(value)?));
        }
        Ok(())
    }

    /// Returns the key "port" as `port` in `Forms`, and as `:port` in `Plist`. A key of the Rust type
    /// `Value`, which has the kind `Embedded`, stays as it is: it is read back exactly as it is written.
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
    fn maps_for_repeated_key(self, value: &DataTree) -> Option<&[DataTree]> {
        let DataTree::Compound { kind: CompoundKind::Sequence, items, .. } = value else {
            return None;
        };
        // With no type, only the repeated key shows that there is a sequence.
        let min_count = if self.is_untyped { 2 } else { 1 };
        let can_repeat_key = items.len() >= min_count && items.iter().all(DataTree::is_map);
        can_repeat_key.then_some(items)
    }
}
