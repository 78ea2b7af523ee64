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
use super::{Error, READING, ser};
use crate::data::excerpt;
use crate::{Dialect, Value, WriteOptions};
use layout::Layout;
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
    dialect: Dialect,
    width: Option<usize>,
}

#[expect(non_upper_case_globals, reason = "they are chosen among as variants are")]
impl Style {
    /// `(name (key value) …)`, or the entries alone at the top of a file.
    pub const Forms: Self = Self { is_plist: false, dialect: Dialect::Scheme, width: None };
    /// `(:key value …)`. `#:key` is read too.
    pub const Plist: Self = Self { is_plist: true, ..Self::Forms };

    /// The syntax of the text, and its words for true and false. The default is `Scheme`.
    #[must_use]
    pub const fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// Breaks lines, to fit `width` where it can.
    #[must_use]
    pub const fn pretty(self, width: usize) -> Self {
        Self { width: Some(width), ..self }
    }

    /// Converts a text, or a file's bytes, to a Rust value.
    ///
    /// # Errors
    ///
    /// Fails on bad syntax, and if the text does not fit the type or is nested more than 128 deep.
    /// The error has a position, and prints that first.
    pub fn read<T: DeserializeOwned>(self, input: impl AsRef<[u8]>) -> Result<T, Error> {
        let document = READING.dialect(self.dialect).document(input).map_err(Error::reading)?;
        reader::read(document.forms(), &Words::new(self.dialect), self.is_plist)
            .map_err(|error| error.placed_in(&document).showing_position())
    }

    /// Converts a datum to a Rust value: one form or property list, or the list of a file's forms.
    ///
    /// # Errors
    ///
    /// Fails if it does not fit the type. [`Document::locate`](crate::Document::locate) can say where.
    pub fn from_value<T: DeserializeOwned>(self, datum: &Value) -> Result<T, Error> {
        reader::read_from(Source::Datum(datum), &Words::new(self.dialect), self.is_plist)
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
        let words = &Words::new(self.dialect);
        let forms =
            Layout { words, is_plist: self.is_plist, is_opaque: false, caution }.file(tree)?;
        let writing = WriteOptions::new().dialect(self.dialect).for_guile();
        let writing = self.width.map_or(writing, |width| writing.pretty(width));
        let mut lines = Vec::new();
        for form in forms {
            let text = writing.to_string(&form).map_err(Error::new)?;
            if READING.dialect(self.dialect).read(&text).as_ref() != Ok(&form) {
                let (form, dialect) = (excerpt(&form), self.dialect);
                return Err(Error::new(format_args!(
                    "`{form}` would not read back in the `{dialect}` dialect"
                )));
            }
            lines.push(text);
        }
        Ok(lines.join("\n"))
    }
}
