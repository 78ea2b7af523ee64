//! Building one datum from tokens.
//!
//! The parser does not recurse, so deep nesting cannot overflow the call stack. It keeps a stack of
//! *frames*: one for each open list or vector, and one for each *prefix*, such as `'`, `#0=` or
//! `#;`, that waits for its datum. Each finished datum is *delivered* to the innermost frame.
//!
//! In `(a 'b)`, the `(` pushes a frame, and `a` is delivered to it. The `'` pushes a second frame.
//! `b` completes that one, and the resulting `(quote b)` is delivered to the list. The `)` pops the
//! list, which is the result because the stack is then empty.
//!
//! If spans are wanted, the parser also tells a [`Recorder`] where in the text each datum begins
//! and ends.

use std::borrow::Borrow;
use std::io::Read;

use super::ReadOptions;
use super::frame::{Frame, FrameState};
use super::labels::{LabelError, LabelTable};
use super::source_map::{Recorder, Role};
use crate::lexer::{Input, Lexer, Opener, Token};
use crate::repr::Builder;
use crate::{Datum, Mode, ReadError, ReadErrorKind};

pub(super) struct Parser<'input, 'text, M: Mode> {
    pub lexer: Lexer<'input, 'text>,
    pub options: ReadOptions<M>,
    stack: Vec<Frame<M>>,
    /// Present if spans are wanted.
    pub recorder: Option<Recorder>,
}

/// What became of a datum that was delivered.
enum Delivery<M: Mode> {
    /// The top-level datum is not complete yet.
    NeedsMore,
    /// It completed this top-level datum.
    Complete(Datum<M>),
    /// It completed a `#;` at the top level.
    CommentedOut,
}

/// How a datum looks in the text, which decides its [`Role`] if it follows a dot.
#[derive(Clone, Copy)]
enum WrittenAs {
    /// A list, or an abbreviation. Its elements continue the outer list: `(x . (a))` is `(x a)`, and
    /// `(x . 'a)` is `(x quote a)`.
    List,
    /// An atom, a vector, or a reference such as `#0#`, even one that stands for a list.
    NonList,
}

impl<'input, 'text, M: Mode> Parser<'input, 'text, M> {
    /// This is inlined so that a constant dialect links only its own grammar.
    #[inline(always)]
    pub fn new(
        input: &'input mut Input<'text, dyn Read + 'input>,
        options: ReadOptions<M>,
    ) -> Self {
        let lexer = Lexer {
            input,
            grammar: options.dialect.grammar(),
            limits: options.number_limits,
            token_start: 0,
            datum_start: 0,
            number_growth: 0,
        };
        Self { lexer, options, stack: Vec::new(), recorder: None }
    }

    /// Returns whether a list, vector or prefix has begun and is not complete.
    pub fn has_open_frames(&self) -> bool {
        !self.stack.is_empty()
    }

    /// Reads one top-level datum. Returns `None` if it is commented out with `#;`.
    pub fn read_datum(&mut self) -> Result<Option<Datum<M>>, ReadError> {
        let mut labels = LabelTable::new();
        self.lexer.datum_start = self.lexer.input.cursor;
        loop {
            let token = self.lexer.next()?;
            self.refuse_second_tail(&token)?;
            let datum = match token {
                Token::Atom(atom) => {
                    self.record_span_start(WrittenAs::NonList);
                    atom.into_atom()
                }
                Token::Close(closer) => self.close_container(closer)?,
                Token::Reference(number) => self.resolve_reference(number, &mut labels)?,
                Token::Open(opener) => {
                    self.open_container(opener)?;
                    continue;
                }
                other => {
                    self.begin_prefix_or_tail(other, &mut labels)?;
                    continue;
                }
            };
            self.record_span_end();
            match self.deliver(datum, &mut labels)? {
                Delivery::NeedsMore => {}
                Delivery::Complete(datum) => return Ok(Some(labels.complete_cycles(datum))),
                Delivery::CommentedOut => return Ok(None),
            }
        }
    }

    /// Fails if `token` starts another datum after the tail of a dotted list, as `c` does in
    /// `(a . b c)`.
    #[inline(always)]
    fn refuse_second_tail(&self, token: &Token) -> Result<(), ReadError> {
        if let Some(Frame { state: FrameState::AfterTail(_), .. }) = self.stack.last()
            && !matches!(token, Token::Close(_) | Token::DatumComment | Token::End)
        {
            let message = "only one datum can follow `.`; remove this one or move the dot";
            return Err(self.lexer.input.syntax_error(self.lexer.token_start, message));
        }
        Ok(())
    }

    /// Gives a finished datum to the innermost frame. A list or vector keeps the datum, and `#;`
    /// drops it. Any other prefix is popped and passes a datum on to the next frame: `'` passes on
    /// `(quote b)` for `b`, and `#0=` passes on `b` itself.
    #[inline(always)]
    fn deliver(
        &mut self,
        mut datum: Datum<M>,
        labels: &mut LabelTable<M>,
    ) -> Result<Delivery<M>, ReadError> {
        while let Some(frame) = self.stack.last_mut() {
            match frame.state {
                FrameState::Elements => {
                    if frame.opener == Opener::Bytevector && u8::try_from(&datum).is_err() {
                        let message = "a bytevector holds only integers from 0 to 255";
                        return Err(self.lexer.input.syntax_error(self.lexer.token_start, message));
                    }
                    frame.push_element(datum);
                    return Ok(Delivery::NeedsMore);
                }
                // Only `AfterDot` occurs here: `refuse_second_tail` lets no datum follow a tail.
                FrameState::AfterDot { .. } | FrameState::AfterTail(_) => {
                    frame.state = FrameState::AfterTail(datum);
                    return Ok(Delivery::NeedsMore);
                }
                FrameState::DatumComment => return Ok(self.end_datum_comment()),
                FrameState::Abbreviation(abbreviation) => {
                    datum = [Datum::symbol(abbreviation.symbol), datum].into();
                    self.record_span_end();
                }
                FrameState::Label(number) => {
                    let label_start = frame.start;
                    // The table measures the datum, to limit how much text each `#0#` may stand for.
                    // A short number such as `#e1e999` counts with all its digits.
                    let datum_end = self.cursor_with_numbers_expanded();
                    labels
                        .close(number, datum_end, &datum)
                        .map_err(|error| self.label_error(error, label_start))?;
                }
            }
            self.stack.pop();
        }
        Ok(Delivery::Complete(datum))
    }

    /// Pops the frame of a `#;` whose datum has just been read, and forgets that datum's spans.
    fn end_datum_comment(&mut self) -> Delivery<M> {
        if let Some(comment) = self.stack.pop()
            && let Some(recorder) = &mut self.recorder
        {
            recorder.forget_commented_out(comment.start);
        }
        if self.stack.is_empty() { Delivery::CommentedOut } else { Delivery::NeedsMore }
    }

    /// Begins the list or vector that the current token opens.
    #[inline(always)]
    fn open_container(&mut self, opener: Opener) -> Result<(), ReadError> {
        let is_list = matches!(opener, Opener::List | Opener::BracketList | Opener::ImpliedByHead);
        self.record_span_start(if is_list { WrittenAs::List } else { WrittenAs::NonList });
        self.push_frame(FrameState::Elements, opener)?;
        match opener {
            // Emacs's `#s(a)` is read as a vector of a marker for `#s`, and then `a`.
            Opener::Tagged(marker) => self.push_opener_as_element(marker.into()),
            // KiCad's `filter_ratio 0.9)` lacks its `(`, so its first symbol opens the list.
            Opener::ImpliedByHead => {
                self.push_opener_as_element(Datum::symbol(self.lexer.lexeme()))
            }
            _ => {}
        }
        Ok(())
    }

    /// Adds the first element of a list or vector whose opening token also stands for that element.
    #[cold]
    fn push_opener_as_element(&mut self, first: Datum<M>) {
        self.record_token_as_element();
        if let Some(frame) = self.stack.last_mut() {
            frame.push_element(first);
        }
    }

    /// Pushes a frame that begins with the current token, unless that exceeds the limit on depth.
    #[inline(always)]
    fn push_frame(&mut self, state: FrameState<M>, opener: Opener) -> Result<(), ReadError> {
        if self.stack.len() >= self.options.max_depth {
            return Err(self.too_deep_error());
        }
        // Allocating the pair that will hold this datum now keeps a list's pairs in order in memory,
        // which makes walks faster. A datum after `#;` is dropped, and needs no pair.
        if !matches!(state, FrameState::DatumComment) {
            self.reserve_pair_in_parent();
        }
        let start = self.lexer.token_start;
        let make_frame = || Frame {
            state,
            start,
            opener,
            elements: Builder::default(),
            has_reserved_pair: false,
        };
        // This is faster than `push`, which builds the frame elsewhere and then copies it.
        self.stack.extend(std::iter::once_with(make_frame));
        Ok(())
    }

    /// In `(a (b))`, allocates the outer pair that will hold `(b)` before the pair of `b`.
    #[inline(always)]
    fn reserve_pair_in_parent(&mut self) {
        if let Some(parent @ Frame { state: FrameState::Elements, .. }) = self.stack.last_mut() {
            parent.reserve_pair();
        }
    }

    /// Pushes the frame for a prefix, or begins the tail after a dot. Fails if the input has ended.
    fn begin_prefix_or_tail(
        &mut self,
        token: Token,
        labels: &mut LabelTable<M>,
    ) -> Result<(), ReadError> {
        let state = match token {
            Token::Abbreviation(abbreviation) => {
                // `'a` is recorded as the list `(quote a)`, with `'` as its first element.
                self.record_span_start(WrittenAs::List);
                self.record_token_as_element();
                FrameState::Abbreviation(abbreviation)
            }
            Token::DatumComment => FrameState::DatumComment,
            Token::Label(number) => {
                self.open_label(number, labels)?;
                FrameState::Label(number)
            }
            Token::Dot => return self.begin_tail(),
            // This is `Token::End`. The caller handles all other tokens.
            _ => return Err(self.incomplete_error(ReadErrorKind::Unfinished)),
        };
        // Every frame has an opener field, but only lists and vectors read it.
        let unused_opener = Opener::List;
        self.push_frame(state, unused_opener)
    }

    /// Opens the label that the current token, such as `#0=`, defines.
    fn open_label(&mut self, number: u64, labels: &mut LabelTable<M>) -> Result<(), ReadError> {
        let label_start = self.lexer.token_start;
        let datum_start = self.cursor_with_numbers_expanded();
        labels.open(number, datum_start).map_err(|error| self.label_error(error, label_start))?;
        if let Some(recorder) = &mut self.recorder {
            recorder.add_label(label_start, number);
        }
        Ok(())
    }

    /// Handles a dot, which is allowed only after an element of a list.
    fn begin_tail(&mut self) -> Result<(), ReadError> {
        const NOT_IN_LIST: &str = "belongs in a list, as in `(a . b)`; the symbol is written `|.|`";
        let Some(frame) = self.stack.last_mut() else {
            return Err(self.lexer.token_error(NOT_IN_LIST));
        };
        if !matches!(frame.state, FrameState::Elements) {
            // A prefix or an earlier dot still waits for its datum.
            return Err(self.incomplete_error(ReadErrorKind::Syntax));
        }
        if !matches!(frame.opener, Opener::List | Opener::BracketList) {
            return Err(self.lexer.token_error(NOT_IN_LIST));
        }
        if frame.elements.is_empty() {
            return Err(self.lexer.token_error("needs a datum before it, as in `(a . b)`"));
        }

        let dot_index = self.lexer.token_start;
        frame.state = FrameState::AfterDot { dot_index };
        if let Some(recorder) = &mut self.recorder {
            recorder.add_dot(dot_index);
        }
        Ok(())
    }

    /// Returns the datum that the current token, a reference such as `#0#`, stands for.
    fn resolve_reference(
        &mut self,
        number: u64,
        labels: &mut LabelTable<M>,
    ) -> Result<Datum<M>, ReadError> {
        let start = self.lexer.token_start;
        self.record_span_start(WrittenAs::NonList);
        if let Some(recorder) = &mut self.recorder {
            recorder.add_reference(start, number);
        }
        labels
            .datum_for_reference(number, self.options.max_label_expansion)
            .map_err(|error| self.label_error(error, start))
    }

    /// Returns the index that the cursor would have if each number before it, such as `#e1e400`, were written
    /// out in full. The label table measures a labelled datum by these indices, to limit how much text the
    /// references to it stand for.
    fn cursor_with_numbers_expanded(&self) -> usize {
        self.lexer.input.cursor + self.lexer.number_growth
    }

    /// Pops the innermost list or vector, and returns it as a datum. `closer` is the `)` or `]` after it.
    #[inline(always)]
    fn close_container(&mut self, closer: u8) -> Result<Datum<M>, ReadError> {
        let ends_here = |frame: &mut Frame<M>| frame.may_close() && frame.closer() == closer;
        let Some(Frame { state, opener, elements, .. }) = self.stack.pop_if(ends_here) else {
            return Err(self.bad_closer_error());
        };
        let tail = if let FrameState::AfterTail(tail) = state { tail } else { Datum::NIL };
        let list = elements.finish(tail);
        match opener {
            Opener::List | Opener::BracketList | Opener::ImpliedByHead => Ok(list),
            // Emacs's `#s(a)` has two elements: a marker for `#s`, and `a`. `#s()` is an error.
            Opener::Tagged(_) if list.iter().nth(1).is_none() => Err(self.lexer.token_error(
                "comes too early; a record or a string with properties cannot be empty",
            )),
            Opener::Vector | Opener::BracketVector | Opener::Tagged(_) => Ok(Datum::vector(&list)),
            Opener::Bytevector => {
                // `deliver` has checked that each element is a byte.
                let as_byte = |element: M::Ref<'_>| u8::try_from(element.borrow()).ok();
                Ok(Datum::bytevector(Vec::from_iter(list.iter().filter_map(as_byte))))
            }
        }
    }
}

/// Recording spans. These methods do nothing if there is no recorder.
impl<M: Mode> Parser<'_, '_, M> {
    /// Records that a datum starts with the current token.
    #[inline(always)]
    fn record_span_start(&mut self, written_as: WrittenAs) {
        let Some(recorder) = &mut self.recorder else { return };
        // Labels may come between the dot and the datum, as in `(a . #0=b)`.
        let parent = self.stack.iter().rfind(|frame| !matches!(frame.state, FrameState::Label(_)));
        let is_after_dot = matches!(parent, Some(Frame { state: FrameState::AfterDot { .. }, .. }));
        let role = match written_as {
            // `(a . (b c))` is `(a b c)`, so the elements of the inner list join the outer one.
            WrittenAs::List if is_after_dot => Role::Spliced,
            WrittenAs::NonList if is_after_dot => Role::Tail,
            WrittenAs::List | WrittenAs::NonList => Role::Element,
        };
        recorder.begin(self.lexer.token_start, role);
    }

    /// Records that the innermost datum ends at the cursor.
    #[inline(always)]
    fn record_span_end(&mut self) {
        if let Some(recorder) = &mut self.recorder {
            recorder.end(self.lexer.input.cursor);
        }
    }

    /// Records the current token as an element, as `'` is the element `quote`.
    fn record_token_as_element(&mut self) {
        if let Some(recorder) = &mut self.recorder {
            recorder.begin(self.lexer.token_start, Role::Element);
            recorder.end(self.lexer.input.cursor);
        }
    }
}

/// Errors.
impl<M: Mode> Parser<'_, '_, M> {
    #[cold]
    fn too_deep_error(&self) -> ReadError {
        let limit = self.options.max_depth;
        let message = format!(
            "this is nested deeper than the limit of {limit}; see `ReadOptions::max_depth`"
        );
        self.lexer.input.error(ReadErrorKind::Limit, self.lexer.token_start, message)
    }

    #[cold]
    fn label_error(&self, error: LabelError, index: usize) -> ReadError {
        self.lexer.input.error(error.kind, index, error.message)
    }

    /// Explains why the current token, a `)` or `]`, cannot close the innermost frame.
    #[cold]
    fn bad_closer_error(&self) -> ReadError {
        match self.stack.last() {
            None => self.lexer.token_error("closes nothing; remove it"),
            Some(frame) if frame.may_close() => {
                let opened_at = self.lexer.input.position_of(frame.start);
                let closer = char::from(frame.closer());
                self.lexer.token_error(format_args!(
                    "does not match the bracket at {opened_at}; write `{closer}`"
                ))
            }
            // A prefix or a dot still waits for its datum, as in `(a ')` or `(a . )`.
            Some(_) => self.incomplete_error(ReadErrorKind::Syntax),
        }
    }

    /// Returns the error for the innermost frame, which will not get what it waits for. With no
    /// frame, the error says that there is no datum at all.
    #[cold]
    pub fn incomplete_error(&self, kind: ReadErrorKind) -> ReadError {
        let input = &*self.lexer.input;
        match self.stack.last() {
            Some(frame) => frame.incomplete_error(kind, input),
            None => input.error(kind, input.cursor, "expected a datum, found none"),
        }
    }
}
