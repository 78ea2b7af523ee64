//! The Scheme text of a macro's datum, and the way back from positions in it to the user's code.

use std::fmt::Display;
use std::io::ErrorKind;
use std::path::PathBuf;

use list_core::{Datum, Mode, Position, ReadError, ReadErrorKind, ReadOptions, Value};
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::{Error, LitStr, Result};

use super::call::Call;
use super::glue::{Holes, glue};
use super::pieces::Piece;
use super::{fallback, lints};

pub struct Source {
    pub bytes: Vec<u8>,
    origin: Origin,
}

/// How the user gave the datum.
enum Origin {
    Tokens(Vec<Piece>),
    /// As `text: "…"`, with the span of the string.
    Text(Span),
    /// As `file: "…"`, with the span and the content of the string.
    File {
        span: Span,
        name: String,
        path: PathBuf,
    },
}

impl Source {
    /// Takes the text from `text: "…"`, or else rebuilds it from the tokens themselves.
    pub fn new(call: &Call, tokens: &[TokenTree], holes: Holes) -> Result<Self> {
        if let Some(string) = call.string_argument(tokens, "text")? {
            let bytes = string.value().into_bytes();
            return Ok(Self { bytes, origin: Origin::Text(string.span()) });
        }
        let rebuilt = if call.has_positions {
            let glued = glue(tokens, holes)?;
            lints::check(call, &glued);
            glued
        } else {
            fallback::approximate(tokens)
        };
        Ok(Self { bytes: rebuilt.text.into_bytes(), origin: Origin::Tokens(rebuilt.pieces) })
    }

    /// Reads the file of `file: "…"`, whose path is relative to the user's `Cargo.toml`.
    pub fn from_file(argument: &LitStr) -> Result<Self> {
        let span = argument.span();
        let name = argument.value();
        let package = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
        let path = PathBuf::from(package).join(&name);
        match std::fs::read(&path) {
            Ok(bytes) => Ok(Self { bytes, origin: Origin::File { span, name, path } }),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let message = format!(
                    "there is no file `{name}`; give its path relative to the folder of `Cargo.toml`"
                );
                Err(Error::new(span, message))
            }
            Err(error) => Err(Error::new(span, format!("cannot read `{name}`: {error}"))),
        }
    }

    /// Returns the absolute path of the file, if the text came from one.
    pub fn file_path(&self) -> Option<PathBuf> {
        let Origin::File { path, .. } = &self.origin else { return None };
        std::path::absolute(path).ok()
    }

    /// Reads the one datum, or for a file the list of all its datums.
    pub fn read<M: Mode>(
        &self,
        options: ReadOptions<M>,
    ) -> std::result::Result<Datum<M>, ReadError> {
        match self.origin {
            Origin::File { .. } => options.read_all(&self.bytes).map(Datum::from),
            _ => options.read(&self.bytes),
        }
    }

    /// Reads the datum as a `Value`, and turns a failure into a compile error.
    ///
    /// `advice_if_circular` ends the message for a datum that only a `MutValue` could hold.
    pub fn read_value(&self, max_depth: usize, advice_if_circular: &str) -> Result<Value> {
        let options = ReadOptions::new().max_depth(max_depth);
        let first_error = match self.read(options) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        // A `MutValue` differs only in that it may be circular. So if the text can be read as one,
        // a cycle was the only fault. If not, the second reading's error is the one to report.
        let Err(error) = self.read(options.mutable()) else {
            let message = format!("this label makes the datum circular; {advice_if_circular}");
            return Err(self.error(first_error.position(), message));
        };
        if error.kind() == ReadErrorKind::Limit {
            // After the `;`, the reader advises raising the limit, which a macro's user cannot do.
            let cause = error.message().split(';').next().unwrap_or_default();
            let message = format!("{cause}; build it at run time instead");
            return Err(self.error(error.position(), message));
        }
        Err(self.error(error.position(), error.message()))
    }

    /// Returns the last piece that starts at or before the position.
    fn piece_at(&self, at: Position) -> Option<&Piece> {
        let Origin::Tokens(pieces) = &self.origin else { return None };
        let count = pieces.partition_point(|piece| piece.range.start <= at.offset);
        pieces[..count].last()
    }

    /// Returns the tokens of the atom at a position. There are none if the datum was given as a string.
    pub fn tokens_at(&self, at: Position) -> &[TokenTree] {
        self.piece_at(at).map_or(&[], |piece| &piece.tokens)
    }

    pub fn span_at(&self, at: Position) -> Span {
        match &self.origin {
            Origin::Tokens(_) => self.piece_at(at).map_or_else(Span::call_site, |piece| piece.span),
            Origin::Text(span) | Origin::File { span, .. } => *span,
        }
    }

    /// Makes a compile error for a position in the text.
    ///
    /// rustc cannot point inside a string or a data file, so for those the message quotes the line.
    pub fn error(&self, at: Position, message: impl Display) -> Error {
        match &self.origin {
            Origin::Tokens(_) => match self.tokens_at(at) {
                [] | [_] => Error::new(self.span_at(at), message),
                several => Error::new_spanned(TokenStream::from_iter(several.to_vec()), message),
            },
            Origin::Text(span) => {
                Error::new(*span, format!("{message}\n{}", self.line_with_caret(at)))
            }
            Origin::File { span, name, .. } => {
                Error::new(*span, format!("{name}:{at}: {message}\n{}", self.line_with_caret(at)))
            }
        }
    }

    /// Shows the line at a position as rustc would, with its number and a `^` under the column.
    fn line_with_caret(&self, at: Position) -> String {
        /// How many characters of a long line are shown on each side of the column.
        const CONTEXT: usize = 60;

        let text = decode(&self.bytes).replace("\r\n", "\n");
        // A position counts both lines and columns from 1.
        let line = text.split(['\n', '\r']).nth(at.line - 1).unwrap_or_default();
        let chars_before = at.column - 1;
        let chars_cut_off = chars_before.saturating_sub(CONTEXT);
        let excerpt: String = line.chars().skip(chars_cut_off).take(2 * CONTEXT).collect();
        // A tab would move the text away from the `^`.
        let excerpt = excerpt.replace(char::is_control, " ");

        let line_number = at.line.to_string();
        let margin = " ".repeat(line_number.len());
        let indent = " ".repeat(chars_before - chars_cut_off);
        format!("{line_number} | {excerpt}\n{margin} | {indent}^")
    }
}

/// Decodes the text so that an error can show a line of it. Invalid bytes become `�`.
///
/// The text is UTF-16 if it starts with a byte-order mark in that encoding, and otherwise UTF-8.
fn decode(bytes: &[u8]) -> String {
    const BYTE_ORDER_MARK: char = '\u{FEFF}';

    let text = match bytes {
        [0xFF, 0xFE, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_start_matches(BYTE_ORDER_MARK).to_owned()
}

fn decode_utf16(bytes: &[u8], to_unit: fn([u8; 2]) -> u16) -> String {
    let (byte_pairs, _odd_byte) = bytes.as_chunks();
    let units = Vec::from_iter(byte_pairs.iter().copied().map(to_unit));
    String::from_utf16_lossy(&units)
}
