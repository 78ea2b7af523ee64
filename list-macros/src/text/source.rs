//! The text of a datum, and the way back from places in it to the user's code.

use std::fmt::Display;
use std::path::PathBuf;

use list_core::{Position, ReadError, ReadErrorKind, ReadOptions, Value};
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::{Error, LitStr, Result};

use super::call::Call;
use super::glue::{self, Glued, Holes, Piece};
use super::sketch::sketch;

pub struct Source {
    pub bytes: Vec<u8>,
    origin: Origin,
}

enum Origin {
    Tokens(Vec<Piece>),
    Text(Span),
    File { span: Span, name: String, path: PathBuf },
}

impl Source {
    /// From `text: "…"`, or else from the tokens themselves.
    pub fn new(call: &Call, tokens: &[TokenTree], holes: Holes) -> Result<Self> {
        if let Some(string) = call.string_argument(tokens, "text")? {
            return Ok(Self {
                bytes: string.value().into_bytes(),
                origin: Origin::Text(string.span()),
            });
        }
        let Glued { text, pieces } =
            if call.has_positions { glue::glue(call, tokens, holes)? } else { sketch(tokens) };
        Ok(Self { bytes: text.into_bytes(), origin: Origin::Tokens(pieces) })
    }

    pub fn file(name: &LitStr) -> Result<Self> {
        let (span, name) = (name.span(), name.value());
        let path =
            PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&name);
        match std::fs::read(&path) {
            Ok(bytes) => Ok(Self { bytes, origin: Origin::File { span, name, path } }),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => Err(Error::new(
                span,
                format!("there is no file `{name}`; give its path from the folder of `Cargo.toml`"),
            )),
            Err(error) => Err(Error::new(span, format!("cannot read `{name}`: {error}"))),
        }
    }

    /// The file to rebuild on, if there is one.
    pub fn path(&self) -> Option<PathBuf> {
        if let Origin::File { path, .. } = &self.origin {
            std::path::absolute(path).ok()
        } else {
            None
        }
    }

    /// The one datum, or for a file the list of them all.
    pub fn read<M: list_core::Mode>(
        &self,
        options: ReadOptions<M>,
    ) -> std::result::Result<list_core::Datum<M>, ReadError> {
        match self.origin {
            Origin::File { .. } => options.read_all(&self.bytes).map(Into::into),
            _ => options.read(&self.bytes),
        }
    }

    /// As `read`. `if_circular` says what to do instead about a cycle.
    pub fn value(&self, max_depth: usize, if_circular: &str) -> Result<Value> {
        let options = ReadOptions::new().max_depth(max_depth);
        self.read(options).map_err(|error| match self.read(options.mutable()) {
            Ok(_) => self.error(
                error.position(),
                format!("this label makes the datum circular; {if_circular}"),
            ),
            Err(error) if error.kind() == ReadErrorKind::Limit => {
                // The reader's advice, to raise the limit, is no use in a macro.
                let cause = error.message().split(';').next().unwrap_or_default();
                self.error(error.position(), format!("{cause}; build it at run time instead"))
            }
            Err(error) => self.error(error.position(), error.message()),
        })
    }

    fn piece(&self, at: Position) -> Option<&Piece> {
        let Origin::Tokens(pieces) = &self.origin else { return None };
        pieces[..pieces.partition_point(|piece| piece.offset <= at.offset)].last()
    }

    /// The tokens of the atom at a place. None if it was given as text.
    pub fn tokens(&self, at: Position) -> &[TokenTree] {
        self.piece(at).map_or(&[], |piece| &piece.tokens)
    }

    pub fn span(&self, at: Position) -> Span {
        match &self.origin {
            Origin::Tokens(_) => self.piece(at).map_or_else(Span::call_site, |piece| piece.span),
            Origin::Text(span) | Origin::File { span, .. } => *span,
        }
    }

    /// An error on the culprit. Inside a string or a file rustc cannot point, so the message does.
    pub fn error(&self, at: Position, message: impl Display) -> Error {
        match &self.origin {
            Origin::Tokens(_) if self.tokens(at).len() > 1 => {
                Error::new_spanned(TokenStream::from_iter(self.tokens(at).to_vec()), message)
            }
            Origin::Tokens(_) => Error::new(self.span(at), message),
            Origin::Text(span) => Error::new(*span, format!("{message}\n{}", self.quote_line(at))),
            Origin::File { span, name, .. } => {
                Error::new(*span, format!("{name}:{at}: {message}\n{}", self.quote_line(at)))
            }
        }
    }

    fn quote_line(&self, at: Position) -> String {
        const CONTEXT: usize = 60;
        let utf16 = |unit: fn([u8; 2]) -> u16| {
            String::from_utf16_lossy(&Vec::from_iter(
                self.bytes.as_chunks().0.iter().copied().map(unit),
            ))
        };
        let text = match self.bytes[..] {
            [0xFF, 0xFE, ..] => utf16(u16::from_le_bytes),
            [0xFE, 0xFF, ..] => utf16(u16::from_be_bytes),
            _ => String::from_utf8_lossy(&self.bytes).into_owned(),
        };
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
        let line = text.split(['\n', '\r']).nth(at.line - 1).unwrap_or_default();
        let skipped = (at.column - 1).saturating_sub(CONTEXT);
        let shown: String = line
            .chars()
            .skip(skipped)
            .take(2 * CONTEXT)
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        let number = at.line.to_string();
        format!(
            "{number} | {shown}\n{} | {}^",
            " ".repeat(number.len()),
            " ".repeat(at.column - 1 - skipped)
        )
    }
}
