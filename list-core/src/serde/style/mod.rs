//! Mappings for files that people write.

mod access;
mod guesses;
mod layout;
mod reader;
mod source;
mod tree;
mod words;

use serde_core::de::DeserializeOwned;
use serde_core::ser::Serialize;

use super::opacity::Opacity;
use super::{Deserializer, Error, READING, check_expansion, ser};
use crate::data::excerpt;
use crate::{Dialect, Value, WriteOptions};
use layout::DatumBuilder;
use source::Source;
use tree::Tree;
use words::Words;

/// A mapping between Rust values and text as people write it. The manual gives each in full.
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

#[expect(non_upper_case_globals, reason = "they are chosen among as variants are")]
impl Style {
    /// `(name (key value) …)`, or the entries alone at the top of a file.
    pub const Forms: Self = Self { is_plist: false, writing: WriteOptions::new().for_settings() };
    /// `(:key value …)`. `#:key` is read too.
    pub const Plist: Self = Self { is_plist: true, ..Self::Forms };

    /// The syntax of the text, and its words for true and false. The default is `Scheme`.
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

    /// A deserializer for what [`from_value`](Self::from_value) takes. It can lend strings.
    ///
    /// It gets one try, where `from_value` reads again if a guess was wrong. So in Emacs Lisp `nil` is
    /// `None` for every option but that of `bool`; and where serde gives no type, text with two
    /// meanings has its usual one: `(name entry …)` is an entry, and `(key (a 1) (b 2))` holds one map.
    #[must_use]
    pub fn deserializer(self, datum: &Value) -> Deserializer<'_> {
        Deserializer { datum, style: Some(self) }
    }

    pub(super) fn read_once<'de, T>(
        self,
        datum: &'de Value,
        read: impl FnOnce(reader::StyleDeserializer<'de, '_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        reader::read_once(datum, &Words::new(self.writing.dialect), self.is_plist, read)
    }

    /// Converts a text, or a file's bytes, to a Rust value.
    ///
    /// # Errors
    ///
    /// Fails on bad syntax, and if the text does not fit the type or is nested more than 128 deep.
    /// The error has a position, and prints that first.
    pub fn read<T: DeserializeOwned>(self, input: impl AsRef<[u8]>) -> Result<T, Error> {
        let document =
            READING.dialect(self.writing.dialect).document(input).map_err(Error::reading)?;
        let words = Words::new(self.writing.dialect);
        check_expansion(document.forms())
            .and_then(|()| reader::read(document.forms(), &words, self.is_plist))
            .map_err(|error| error.placed_in(&document).showing_position())
    }

    /// Converts a datum to a Rust value: one form or property list, or the list of a file's forms.
    ///
    /// # Errors
    ///
    /// Fails if it does not fit the type. [`Document::locate`](crate::Document::locate) can say where.
    pub fn from_value<T: DeserializeOwned>(self, datum: &Value) -> Result<T, Error> {
        check_expansion(datum).map_err(|error| error.at(datum))?;
        reader::read_from(Source::Datum(datum), &Words::new(self.writing.dialect), self.is_plist)
    }

    /// Converts a Rust value to text. To change a file and keep its comments, use a
    /// [`Document`](crate::Document) instead.
    ///
    /// # Errors
    ///
    /// Fails if the value's `Serialize` does, if it is nested more than 128 deep, or if the style
    /// or the dialect has no text for a part that would read back as that part.
    pub fn to_string<T: Serialize + ?Sized>(self, value: &T) -> Result<String, Error> {
        let tree = ser::serialize(value)?;
        // A part that may have a type after all is no reason to fail.
        self.write(&tree, Opacity::Doubtful).or_else(|_| self.write(&tree, Opacity::Opaque))
    }

    fn write(self, tree: &Tree, caution: Opacity) -> Result<String, Error> {
        let words = &Words::new(self.writing.dialect);
        let forms = DatumBuilder { words, is_plist: self.is_plist, is_opaque: false, caution }
            .file(tree)?;
        let mut lines = Vec::new();
        for form in forms {
            let text = self.writing.to_string(&form).map_err(Error::new)?;
            if READING.dialect(self.writing.dialect).read(&text).as_ref() != Ok(&form) {
                let (form, dialect) = (excerpt(&form), self.writing.dialect);
                return Err(Error::new(format_args!(
                    "`{form}` would not read back in the `{dialect}` dialect"
                )));
            }
            lines.push(text);
        }
        Ok(lines.join("\n"))
    }
}
