//! Reading datum by datum.

use std::io::Read;

use super::input::Input;
use super::parser::Parser;
use super::span::{Recorder, SpanRecorder};
use super::{ReadError, ReadOptions, Span};
use crate::{Datum, Mode, Persistent};

/// An iterator over the datums of any [`Read`]. See [`ReadOptions::reader`].
///
/// Its memory is bounded by the largest datum. It returns each datum as soon as that is complete,
/// and never waits for more. After an error it ends, unless you [`resume`](Self::resume) it.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let mut reader = ReadOptions::new().reader("(a b) 42".as_bytes());
/// assert_eq!(reader.next().unwrap()?, scheme! { (a b) });
/// assert_eq!(reader.count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Reader<R, M: Mode = Persistent> {
    input: Input<'static, R>,
    options: ReadOptions<M>,
    has_failed: bool,
}

impl<R: Read, M: Mode> Reader<R, M> {
    pub(super) fn new(source: R, options: ReadOptions<M>) -> Self {
        Self { input: Input::streaming(source), options, has_failed: false }
    }

    /// The next datum, with the place of each of its parts.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let text = "(define x\n  42)";
    /// let (_, span) = ReadOptions::new().reader(text.as_bytes()).next_with_span().unwrap()?;
    /// let value = span.children().nth(2).unwrap();
    /// assert_eq!((value.start().line, &text[value.range()]), (2, "42"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn next_with_span(&mut self) -> Option<Result<(Datum<M>, Span), ReadError>> {
        let next = self.advance(|input| {
            input.rebase();
            SpanRecorder::new(input.origin)
        });
        next.map(|next| next.map(|(datum, spans)| (datum, spans.finish())))
    }

    /// After a syntax error, skips the rest of the line and goes on, as an interactive session
    /// would.
    pub fn resume(&mut self) {
        if std::mem::take(&mut self.has_failed) {
            let input: &mut Input<'static, dyn Read> = &mut self.input;
            input.skip_line(true);
        }
    }

    fn advance<S: Recorder>(
        &mut self,
        recorder: impl Fn(&mut Input<'static, dyn Read + '_>) -> S,
    ) -> Option<Result<(Datum<M>, S), ReadError>> {
        if self.has_failed {
            return None;
        }
        let next = Parser::new(&mut self.input, self.options).next(recorder);
        self.has_failed = next.is_err();
        next.transpose()
    }
}

impl<R: Read, M: Mode> Iterator for Reader<R, M> {
    type Item = Result<Datum<M>, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance(|_| ()).map(|next| next.map(|(datum, ())| datum))
    }
}
