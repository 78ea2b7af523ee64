//! Reading datum by datum.

use std::io::Read;

use super::parser::{Parser, Wait};
use super::source_map::Recorder;
use super::{ReadOptions, Span};
use crate::lexer::{Input, Skipping};
use crate::{Datum, Mode, Persistent, ReadError, ReadErrorKind};

type Next<M> = Result<(Datum<M>, Option<Recorder>), ReadError>;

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
    failure: Option<ReadErrorKind>,
    wait: Option<Wait>,
}

impl<R: Read, M: Mode> Reader<R, M> {
    pub(super) fn new(source: R, options: ReadOptions<M>) -> Self {
        Self { input: Input::streaming(source), options, failure: None, wait: None }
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
        Some(self.advance(true)?.and_then(|(datum, spans)| {
            let spans = spans.expect("they were asked for");
            let layout = spans.finish(&self.input.text[..self.input.at])?;
            Ok((datum, Span::of_first_datum(layout)))
        }))
    }

    /// Goes on after an error.
    ///
    /// If the source failed, as with `WouldBlock` or `TimedOut`, it is asked again and nothing is
    /// lost, even in the middle of a datum or a character. After bad syntax or a bad byte, the rest
    /// of the line is skipped, as at a prompt.
    pub fn resume(&mut self) {
        if self.failure.take().is_some_and(|kind| kind != ReadErrorKind::Io)
            && !matches!(self.input.skipping, Some(Skipping::Blocks(..)))
        {
            self.input.skipping = Some(Skipping::BadLine);
        }
    }

    fn advance(&mut self, has_spans: bool) -> Option<Next<M>> {
        if self.failure.is_some() {
            return None;
        }
        let mut parser = Parser::new(&mut self.input, self.options);
        let next = self.wait.as_mut().map_or(Ok(()), |wait| parser.catch_up(wait)).and_then(|()| {
            let next = parser.next(has_spans).map(|next| next.map(|datum| (datum, parser.spans)));
            self.wait = parser.wait;
            next
        });
        self.failure = next.as_ref().err().map(ReadError::kind);
        next.transpose()
    }
}

impl<R: Read, M: Mode> Iterator for Reader<R, M> {
    type Item = Result<Datum<M>, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance(false).map(|next| next.map(|(datum, _)| datum))
    }
}
