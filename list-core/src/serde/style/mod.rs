//! The styles: mappings between Rust values and the files that people write.
//!
//! **Writing** has two stages. The serializer builds a `tree`, and `layout` turns that into datums.
//! Each datum is printed and read again, so that a text that would not read back is refused.
//!
//! **Reading** is led by the type. Serde asks for a struct or a sequence, and `maps`, `sequences`,
//! `variants` or `reader` finds one in the text. Under `flatten` and in untagged enums serde gives no
//! type, and `untyped` goes by the look of the text.
//!
//! Some texts have two meanings, and serde shows which is wanted only by failing. It has then used up
//! its visitor, so we cannot go back one step. Instead we read the whole text again with another guess.
//! One such pass is a *try*, and `guesses` keeps the table of what the current try assumes.
//!
//! # The ambiguities
//!
//! | `Ambiguity` | Example | Usual reading | Alternative reading | One guess for each |
//! |---|---|---|---|---|
//! | `Nil` | Emacs's `nil`, for an option | `Some(false)`, or `Some` of something empty | `None` | Option type |
//! | `SeveralArguments` | `(key (a 1) (b 2))`, for a sequence of untyped elements | One element, a map | Two elements, such as variants | Element type |
//! | `ListAsPair` | Emacs's `("a" 1)` in `Plist`, for a tuple of two | Its elements | Its car and its cdr | Tuple type |
//! | `DottedEntries` | `((a . 1) (b . 2))` in `Plist`, with no type | A map | A sequence | Text |
//! | `Keyword` | `:ping` with no type, unless it is the key of a property | The name `ping` | The name `:ping` | Text |
//! | `RepeatedKey` | `(xy 1 2) (xy 3 4)`, with no type | An element for each entry | An element for each argument | Key, but all after the third share one |
//! | `KeyOrStructName` | `(shape (r 1))` at the top of a file, with no type | An entry with the key `shape` | The struct `Shape`, with the entry `(r 1)` | Text |
//!
//! # The order of the tries
//!
//! 1. The first try takes every usual reading. For most texts it is the only try.
//! 2. The first three ambiguities are *traceable*: a failure comes back to the code that made the guess.
//!    That guess gets its alternative reading, and we try again, for as long as failures reject new guesses.
//! 3. Any other guess fails only later, when the type reads serde's copy of the data, so we cannot know
//!    which was wrong. We repeat step 2 for each combination of readings of those that were met, apart
//!    from `KeyOrStructName`.
//! 4. If a try has met `KeyOrStructName` and then succeeded, the type may only have skipped the key. One
//!    more try gives the key a dummy value, which no type should take. If that fails, the type does use
//!    the key, and the earlier result stands.
//! 5. Otherwise `KeyOrStructName` gets its alternative reading, and steps 1 to 3 are repeated.
//!
//! If all tries fail, the error is that of the first try that did not fail on a `Nil`.
//!
//! For example, take `(:name nil :tls nil)` with the fields `Option<String>` and `Option<bool>`. The first
//! try reads `nil` as a `String`, fails, and so rejects `Nil` for `Option<String>`. The second gives
//! `None` and `Some(false)`.
//!
//! # The bound
//!
//! Let *n* be the number of traceable guesses, which depends on the Rust type and not on the text. Each
//! try in step 2 adds one, so each combination takes at most *n* + 1 tries. Let *k* be the number of
//! guesses that step 3 combines, which is at most 5 in `Forms` and 2 in `Plist`. Then all steps together
//! take at most 2 · 2^*k* · (*n* + 1) + 1 tries.

mod entries;
mod guesses;
mod layout;
mod maps;
mod reader;
mod sequences;
mod source;
mod syntax;
mod tables;
mod tree;
mod untyped;
mod variants;

use std::marker::PhantomData;

use serde_core::de::DeserializeOwned;
use serde_core::ser::Serialize;

use super::expansion::{check_expansion, check_expansion_without_culprit};
use super::{Deserializer, Error, READING, ser};
use crate::data::excerpt;
use crate::{Dialect, Value, WriteOptions};
use guesses::Guesses;
use layout::{Attempt, DatumBuilder};
use reader::{StyleContext, StyleDeserializer, StyleInput};
use source::{Entry, ValueSource};
use syntax::{StyleKind, StyleSyntax};
use tree::DataTree;
use untyped::with_advice_on_sequences;

/// A mapping between Rust values and text as people write it. The manual describes each style in full.
///
/// # Examples
///
/// ```
/// # use scheme_lists::{Dialect, serde::Style};
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Server {
///     ports: Vec<u16>,
///     tls: bool,
/// }
///
/// let server: Server = Style::Forms.read("(server (ports 80 443) (tls))")?;
/// let for_emacs = Style::Plist.dialect(Dialect::EmacsLisp).to_string(&server)?;
/// assert_eq!(for_emacs, "(:ports (80 443) :tls t)");
/// # Ok::<(), scheme_lists::serde::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    is_plist: bool,
    writing: WriteOptions,
}

#[expect(non_upper_case_globals, reason = "they are used like the variants of an enum")]
impl Style {
    /// Writes a struct as `(name (key value) …)`. At the top of a file, the entries alone are read too.
    pub const Forms: Self = Self { is_plist: false, writing: WriteOptions::new().for_settings() };
    /// Writes a struct as the property list `(:key value …)`. `#:key` is read too.
    pub const Plist: Self = Self { is_plist: true, ..Self::Forms };

    /// Sets the syntax of the text, and its words for true and false. The default is `Scheme`.
    #[must_use]
    pub const fn dialect(self, dialect: Dialect) -> Self {
        Self { writing: self.writing.dialect(dialect), ..self }
    }

    /// Breaks lines, to fit `width` where it can.
    #[must_use]
    pub const fn pretty(self, width: usize) -> Self {
        Self { writing: self.writing.pretty(width), ..self }
    }

    /// Breaks lines as [`WriteOptions::native_layout`] does.
    #[must_use]
    pub const fn native_layout(self) -> Self {
        Self { writing: self.writing.native_layout(), ..self }
    }

    /// Returns a deserializer for any datum that [`from_value`](Self::from_value) takes. The Rust value
    /// may borrow the datum's strings.
    ///
    /// Where a text has two meanings, `from_value` tries both, but a deserializer can try only one:
    ///
    /// - In Emacs Lisp, `nil` is `None` for every option except `Option<bool>`, and a proper list fills a
    ///   tuple with its elements.
    /// - Where serde gives no type, `(name entry …)` is an entry, `(key (a 1) (b 2))` holds one map, and
    ///   `(key 1 2) (key 3 4)` holds two sequences. `((a . 1))` is a map, and `:name` loses its colon.
    #[must_use]
    pub fn deserializer(self, datum: &Value) -> Deserializer<'_> {
        Deserializer { datum, style: Some(self) }
    }

    /// Converts a text, or a file's bytes, to a Rust value.
    ///
    /// # Errors
    ///
    /// Fails on bad syntax, and if the text does not fit the type or is nested more than 128 deep.
    /// The error has a position, and prints that first.
    pub fn read<T: DeserializeOwned>(self, input: impl AsRef<[u8]>) -> Result<T, Error> {
        let reading = READING.dialect(self.writing.dialect);
        let document = reading.document(input).map_err(Error::bad_syntax)?;
        let outcome = self.read_file(document.forms());
        outcome.map_err(|error| error.with_position_in(&document).printing_position())
    }

    /// Converts a datum to a Rust value. The datum is one form, one property list, or the list of a
    /// file's forms.
    ///
    /// # Errors
    ///
    /// Fails if the datum does not fit the type. [`Document::locate`](crate::Document::locate) can
    /// say where.
    pub fn from_value<T: DeserializeOwned>(self, datum: &Value) -> Result<T, Error> {
        check_expansion(datum)?;
        read_with_retries(ValueSource::Datum(datum), self.syntax(), StyleInput::Datum)
    }

    /// Converts a Rust value to text. To change a file and keep its comments, use a
    /// [`Document`](crate::Document) instead.
    ///
    /// # Errors
    ///
    /// Fails if the value's `Serialize` fails, or if the value is nested more than 128 deep. Also fails
    /// if the style or the dialect cannot write some part so that it reads back.
    pub fn to_string<T: Serialize + ?Sized>(self, value: &T) -> Result<String, Error> {
        let tree = ser::serialize(value)?;
        self.write(&tree, Attempt::AssumeUntyped)
            .or_else(|_| self.write(&tree, Attempt::AssumeTyped))
    }

    fn syntax(self) -> StyleSyntax {
        let kind = if self.is_plist { StyleKind::Plist } else { StyleKind::Forms };
        StyleSyntax::new(kind, self.writing.dialect)
    }

    fn read_file<T: DeserializeOwned>(self, forms: &Value) -> Result<T, Error> {
        check_expansion_without_culprit(forms)?;
        let syntax = self.syntax();
        let file = Entry::of_file(forms);
        read_with_retries(ValueSource::of_file(&file, &syntax)?, syntax, StyleInput::Text)
    }

    /// Calls `read` with this style's deserializer for `datum`. Each method of the public `Deserializer` does
    /// its work through this. Such a method has only one visitor, so a wrong guess gets no second try.
    pub(super) fn read_once<'de, T>(
        self,
        datum: &'de Value,
        read: impl FnOnce(StyleDeserializer<'de, '_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let context = StyleContext {
            syntax: self.syntax(),
            guesses: Guesses::for_one_try(),
            input: StyleInput::Datum,
        };
        let deserializer = StyleDeserializer::root(&context, ValueSource::Datum(datum));
        read(deserializer).map_err(with_advice_on_sequences)
    }

    /// Returns the text of a whole file, with each form on a new line.
    fn write(self, tree: &DataTree, attempt: Attempt) -> Result<String, Error> {
        let forms = DatumBuilder::new(&self.syntax(), attempt).file_forms(tree)?;
        let mut texts = Vec::new();
        for form in &forms {
            texts.push(self.write_form(form)?);
        }
        Ok(texts.join("\n"))
    }

    /// Prints a form, or fails if the text would be read as a different datum. For example, Emacs Lisp
    /// prints `#f` as `nil`, which is read as `()`.
    fn write_form(self, form: &Value) -> Result<String, Error> {
        let dialect = self.writing.dialect;
        let text = self.writing.to_string(form).map_err(Error::new)?;
        match READING.dialect(dialect).read(&text) {
            Ok(read_back) if read_back == *form => Ok(text),
            _ => Err(Error::new(format_args!(
                "`{}` would not read back in the `{dialect}` dialect",
                excerpt(form)
            ))),
        }
    }
}

/// Converts the source to a `T`. It reads the source again, with other guesses, until the type accepts it
/// or no guess is left.
fn read_with_retries<T: DeserializeOwned>(
    source: ValueSource<'_, '_>,
    syntax: StyleSyntax,
    input: StyleInput,
) -> Result<T, Error> {
    let context = StyleContext { syntax, guesses: Guesses::with_retries(), input };
    let try_once = || StyleDeserializer::root(&context, source).read(PhantomData);
    context.guesses.search(&try_once).map_err(with_advice_on_sequences)
}
