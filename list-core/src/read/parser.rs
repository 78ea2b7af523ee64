//! From tokens to datums, with a stack of its own instead of recursion.

use std::borrow::Borrow;
use std::io::Read;

use super::ReadOptions;
use super::labels::Labels;
use super::source_map::{Recorder, Role, SourceMap};
use crate::lexer::{Abbreviation, Input, Lexer, Opener, Skipping, Token, Tracker};
use crate::repr::Builder;
use crate::{Datum, Mode, ReadError, ReadErrorKind};

/// Something that has begun, and waits for datums.
struct Frame<M: Mode> {
    state: State<M>,
    /// The index of the token that began it.
    start: usize,
    opener: Opener,
    items: Builder<M>,
    /// Whether the last item only keeps a place for the element being read.
    has_place: bool,
}

enum State<M: Mode> {
    Elements,
    /// With the index of the dot.
    AfterDot(usize),
    AfterTail(Datum<M>),
    Abbreviation(&'static Abbreviation),
    Comment,
    Label(u64),
}

/// How far a datum has come whose source has paused. It holds no datum, so that a reader of
/// mutable ones can be sent to another thread.
#[derive(Debug)]
pub(super) struct Wait {
    scanned: usize,
    /// The comment that `scanned` is in.
    skipping: Option<Skipping>,
    depth: usize,
    frontier: Tracker,
}

pub(super) struct Parser<'i, 't, 'r, M: Mode> {
    lexer: Lexer<'i, 't, 'r>,
    options: ReadOptions<M>,
    stack: Vec<Frame<M>>,
    /// Set if the source paused within a list.
    pub wait: Option<Wait>,
    /// Set if places are wanted.
    pub spans: Option<Recorder>,
}

impl<'i, 't, 'r, M: Mode> Parser<'i, 't, 'r, M> {
    #[inline(always)]
    pub fn new(input: &'i mut Input<'t, dyn Read + 'r>, options: ReadOptions<M>) -> Self {
        let (grammar, limits) = (options.dialect.grammar(), options.number_limits);
        let lexer = Lexer { input, grammar, limits, start: 0, datum_start: 0, number_growth: 0 };
        Self { lexer, options, stack: Vec::new(), wait: None, spans: None }
    }

    /// The next top-level datum.
    pub fn next(&mut self, has_spans: bool) -> Result<Option<Datum<M>>, ReadError> {
        let outcome = self.next_or_stop(has_spans);
        let input = &mut *self.lexer.input;
        if input.is_cut_short() { Err(input.take_fault(&mut { input.origin })) } else { outcome }
    }

    /// As `next`, but a fault of the input passes for its end. If the source was interrupted, the
    /// input is left where a later call can take up.
    fn next_or_stop(&mut self, has_spans: bool) -> Result<Option<Datum<M>>, ReadError> {
        if self.lexer.input.is_at_start() && self.lexer.input.skipping.is_none() {
            self.lexer.skip_preamble();
            if self.lexer.input.is_interrupted() {
                self.lexer.input.at = 0;
                return Ok(None);
            }
        }
        self.lexer.finish_skipping(true)?;
        loop {
            self.lexer.input.discard();
            if self.lexer.skip_trivia(true)?.is_none() {
                return Ok(None);
            }
            let (start, directives) = (self.lexer.input.at, self.lexer.input.directives);
            if has_spans {
                self.lexer.input.rebase();
                self.spans = Some(Recorder::new(self.lexer.input.origin));
            }
            let datum = self.datum();
            if self.lexer.input.is_interrupted() {
                (self.lexer.input.at, self.lexer.input.directives) = (start, directives);
                self.lexer.input.skipping = None;
                let frontier = self.lexer.input.origin;
                let wait = Wait { scanned: start, skipping: None, depth: 0, frontier };
                self.wait = Some(wait).filter(|_| !self.stack.is_empty());
                return Ok(None);
            }
            if let Some(datum) = datum? {
                return Ok(Some(datum));
            }
        }
    }

    /// Reads on in a datum that was interrupted, until it may be complete. Only brackets are
    /// counted, so however often the source pauses, the datum is built at most twice.
    pub fn catch_up(&mut self, wait: &mut Wait) -> Result<(), ReadError> {
        let (start, directives) = (self.lexer.input.at, self.lexer.input.directives);
        self.lexer.datum_start = start;
        while let Some(token) = self.token_after(wait) {
            wait.scanned = self.lexer.input.at;
            match token {
                Token::Open(_) => wait.depth += 1,
                Token::Close(_) => wait.depth = wait.depth.saturating_sub(1),
                Token::End => break,
                Token::Abbreviation(_) | Token::Label(_) | Token::DatumComment => continue,
                _ => {}
            }
            if wait.depth == 0 || wait.depth > self.options.max_depth {
                break;
            }
        }
        // The parser will read the same numbers again, and count them then.
        self.lexer.number_growth = 0;
        let input = &mut *self.lexer.input;
        (input.at, input.directives) = (start, directives);
        if input.is_interrupted() {
            return Err(input.take_fault(&mut wait.frontier));
        }
        // The parser may find an earlier fault than the one that this has come to.
        input.is_exhausted = false;
        Ok(())
    }

    /// The next token, if it has come in whole. No space or comment is scanned twice.
    fn token_after(&mut self, wait: &mut Wait) -> Option<Token> {
        let lexer = &mut self.lexer;
        (lexer.input.at, lexer.input.skipping) = (wait.scanned, wait.skipping);
        let is_passed = lexer.finish_skipping(false).is_ok()
            && !lexer.input.is_cut_short()
            && lexer.skip_trivia(false).is_ok();
        (wait.scanned, wait.skipping) = (lexer.input.at, lexer.input.skipping.take());
        if !is_passed || lexer.input.is_cut_short() {
            return None;
        }
        lexer.next().ok().filter(|_| !lexer.input.is_cut_short())
    }

    /// The list of all the datums of a text that is whole, and where they are.
    pub fn all_with_layout(&mut self) -> Result<(Datum<M>, SourceMap), ReadError> {
        let mut datums = Builder::default();
        self.spans = Some(Recorder::new(Tracker::START));
        self.lexer.skip_preamble();
        while self.lexer.skip_trivia(false)?.is_some() {
            self.datum()?.into_iter().for_each(|datum| datums.push(datum));
        }
        let spans = self.spans.take().expect("it was set above");
        Ok((datums.finish(Datum::NIL), spans.finish(&self.lexer.input.text)?))
    }

    /// Moves past a byte-order mark and a script header, and returns their length.
    pub fn pass_preamble(&mut self) -> usize {
        self.lexer.skip_preamble();
        self.lexer.input.at
    }

    /// Moves past the comment or directive that is next, and returns where it ends.
    pub fn pass_comment(&mut self) -> Option<usize> {
        let is_passed = (self.lexer.grammar.skip_comment)(&mut self.lexer, false).ok()?
            || self.lexer.input.text.starts_with("#;")
                && self.datum().is_ok_and(|datum| datum.is_none());
        is_passed.then_some(self.lexer.input.at)
    }

    pub fn all(&mut self) -> Result<Vec<Datum<M>>, ReadError> {
        std::iter::from_fn(|| self.next(false).transpose()).collect()
    }

    /// The only datum.
    pub fn only(&mut self) -> Result<Datum<M>, ReadError> {
        let Some(datum) = self.next(false)? else {
            let input = &self.lexer.input;
            return Err(input.error(
                ReadErrorKind::Unfinished,
                input.at,
                "expected a datum, found none",
            ));
        };
        match self.next(false)? {
            None => Ok(datum),
            Some(_) => Err(self.lexer.input.wrong(
                self.lexer.datum_start,
                "expected one datum, found a second; put them in a list",
            )),
        }
    }

    /// One datum, or `None` if it was commented out.
    pub fn datum(&mut self) -> Result<Option<Datum<M>>, ReadError> {
        let mut labels = Labels::new();
        self.lexer.datum_start = self.lexer.input.at;
        loop {
            let token = self.lexer.next()?;
            let start = self.lexer.start;
            if let Some(Frame { state: State::AfterTail(_), .. }) = self.stack.last()
                && !matches!(token, Token::Close(_) | Token::DatumComment | Token::End)
            {
                return Err(self.lexer.input.wrong(
                    start,
                    "only one datum can follow `.`; remove this one or move the dot",
                ));
            }
            let mut datum = match token {
                Token::Atom(atom) => {
                    self.begin(false);
                    atom.into_atom()
                }
                Token::Close(closer) => self.close(closer)?,
                Token::Open(opener) => {
                    let is_list = matches!(opener, Opener::List | Opener::BracketList);
                    self.begin(is_list);
                    self.push(State::Elements, opener)?;
                    match opener {
                        Opener::Tagged(marker) => self.tag(marker.into()),
                        Opener::Missing => self.tag(Datum::symbol(self.lexer.lexeme())),
                        _ => {}
                    }
                    continue;
                }
                Token::Reference(number) => {
                    self.begin(false);
                    self.spans.iter_mut().for_each(|spans| spans.reference(start, number));
                    labels
                        .refer(number, self.options.max_label_expansion)
                        .map_err(|(kind, message)| self.lexer.input.error(kind, start, message))?
                }
                other => {
                    self.begin_prefix(other, &mut labels)?;
                    continue;
                }
            };
            let input = &*self.lexer.input;
            self.spans.iter_mut().for_each(|spans| spans.end(input.at));

            // The datum may complete prefixes, and then goes into a list or is the result.
            loop {
                let Some(frame) = self.stack.last_mut() else {
                    return Ok(Some(labels.patch(datum)));
                };
                match frame.state {
                    State::Elements => {
                        if frame.opener == Opener::Bytevector && u8::try_from(&datum).is_err() {
                            return Err(input
                                .wrong(start, "a bytevector holds only integers from 0 to 255"));
                        }
                        break if std::mem::take(&mut frame.has_place) {
                            frame.items.set_last(datum)
                        } else {
                            frame.items.push(datum)
                        };
                    }
                    State::AfterDot(_) | State::AfterTail(_) => {
                        break frame.state = State::AfterTail(datum);
                    }
                    State::Abbreviation((_, name)) => {
                        datum = [Datum::symbol(name), datum].into();
                        self.spans.iter_mut().for_each(|spans| spans.end(input.at));
                    }
                    State::Label(number) => {
                        labels
                            .close(number, input.at + self.lexer.number_growth, &datum)
                            .map_err(|(kind, message)| input.error(kind, frame.start, message))?;
                    }
                    State::Comment => {
                        self.spans.iter_mut().for_each(|spans| spans.forget(frame.start));
                        self.stack.pop();
                        if self.stack.is_empty() {
                            return Ok(None);
                        }
                        break;
                    }
                }
                self.stack.pop();
            }
        }
    }

    /// Makes the token that has opened a list or vector its first element too.
    #[cold]
    fn tag(&mut self, first: Datum<M>) {
        self.note_mark();
        if let Some(frame) = self.stack.last_mut() {
            frame.items.push(first);
        }
    }

    /// Records the latest token as an element, which it stands for.
    fn note_mark(&mut self) {
        if let Some(spans) = &mut self.spans {
            spans.begin(self.lexer.start, Role::Element);
            spans.end(self.lexer.input.at);
        }
    }

    /// Records that a datum starts with the latest token.
    #[inline(always)]
    fn begin(&mut self, is_list: bool) {
        let Some(spans) = &mut self.spans else { return };
        let holder = self.stack.iter().rfind(|frame| !matches!(frame.state, State::Label(_)));
        let role = match holder.is_some_and(|frame| matches!(frame.state, State::AfterDot(_))) {
            false => Role::Element,
            true if is_list => Role::Spliced,
            true => Role::Tail,
        };
        spans.begin(self.lexer.start, role);
    }

    #[cold]
    fn too_deep(&self) -> ReadError {
        let limit = self.options.max_depth;
        let message = format!(
            "this is nested deeper than the limit of {limit}; see `ReadOptions::max_depth`"
        );
        self.lexer.input.error(ReadErrorKind::Limit, self.lexer.start, message)
    }

    #[inline(always)]
    fn push(&mut self, state: State<M>, opener: Opener) -> Result<(), ReadError> {
        if self.stack.len() >= self.options.max_depth {
            return Err(self.too_deep());
        }
        // Making the pair before its element lays the cells out in the order they will be walked.
        if let Some(parent @ Frame { state: State::Elements, .. }) = self.stack.last_mut()
            && !matches!(state, State::Comment)
        {
            parent.items.push(Datum::NIL);
            parent.has_place = true;
        }
        // Unlike `push`, this builds the frame in place, and spares a stalled copy for each list.
        let start = self.lexer.start;
        self.stack.extend(std::iter::once_with(|| Frame {
            state,
            start,
            opener,
            items: Builder::default(),
            has_place: false,
        }));
        Ok(())
    }

    /// Handles a token that needs a datum after it, or the end, which comes too early.
    fn begin_prefix(&mut self, token: Token, labels: &mut Labels<M>) -> Result<(), ReadError> {
        let (input, start) = (&*self.lexer.input, self.lexer.start);
        let state = match token {
            Token::Abbreviation(abbreviation) => {
                self.begin(true);
                self.note_mark();
                State::Abbreviation(abbreviation)
            }
            Token::DatumComment => State::Comment,
            Token::Label(number) => {
                labels
                    .open(number, input.at + self.lexer.number_growth)
                    .map_err(|(kind, message)| input.error(kind, start, message))?;
                self.spans.iter_mut().for_each(|spans| spans.label(start, number));
                State::Label(number)
            }
            Token::Dot => {
                self.spans.iter_mut().for_each(|spans| spans.dot(start));
                return self.dot();
            }
            _ => return Err(self.incomplete(ReadErrorKind::Unfinished)),
        };
        self.push(state, Opener::List)
    }

    fn dot(&mut self) -> Result<(), ReadError> {
        let cause = match self.stack.last_mut() {
            Some(Frame {
                state: state @ State::Elements,
                opener: Opener::List | Opener::BracketList,
                items,
                ..
            }) => {
                if !items.is_empty() {
                    *state = State::AfterDot(self.lexer.start);
                    return Ok(());
                }
                "needs a datum before it, as in `(a . b)`"
            }
            None | Some(Frame { state: State::Elements, .. }) => {
                "belongs in a list, as in `(a . b)`; the symbol is written `|.|`"
            }
            Some(_) => return Err(self.incomplete(ReadErrorKind::Syntax)),
        };
        Err(self.lexer.refuse(cause))
    }

    #[inline]
    fn close(&mut self, closer: u8) -> Result<Datum<M>, ReadError> {
        let is_complete = |frame: &mut Frame<M>| {
            matches!(frame.state, State::Elements | State::AfterTail(_))
                && closer == closer_of(frame.opener)
        };
        let Some(Frame { state, opener, items, .. }) = self.stack.pop_if(is_complete) else {
            return Err(self.bad_closer());
        };
        let list = items.finish(if let State::AfterTail(tail) = state { tail } else { Datum::NIL });
        Ok(match opener {
            Opener::List | Opener::BracketList | Opener::Missing => list,
            Opener::Tagged(_) if list.iter().nth(1).is_none() => {
                return Err(self.lexer.refuse(
                    "comes too early; a record or a string with properties cannot be empty",
                ));
            }
            Opener::Vector | Opener::BracketVector | Opener::Tagged(_) => Datum::vector(&list),
            Opener::Bytevector => {
                let byte = |item: M::Ref<'_>| u8::try_from(item.borrow()).ok();
                Datum::bytevector(Vec::from_iter(list.iter().filter_map(byte)))
            }
        })
    }

    #[cold]
    fn bad_closer(&self) -> ReadError {
        match self.stack.last() {
            None => self.lexer.refuse("closes nothing; remove it"),
            Some(&Frame {
                state: State::Elements | State::AfterTail(_), start, opener, ..
            }) => {
                let (opened, closer) =
                    (self.lexer.input.locate(start), char::from(closer_of(opener)));
                self.lexer.refuse(format_args!(
                    "does not match the bracket at {opened}; write `{closer}`"
                ))
            }
            Some(_) => self.incomplete(ReadErrorKind::Syntax),
        }
    }

    /// The error for the innermost frame, which will not get what it waits for.
    #[cold]
    fn incomplete(&self, kind: ReadErrorKind) -> ReadError {
        let input = &*self.lexer.input;
        let Some(frame) = self.stack.last() else {
            return input.error(kind, input.at, "expected a datum, found none");
        };
        let (index, mark) = match frame.state {
            State::AfterDot(dot) if kind == ReadErrorKind::Syntax => (dot, ".".to_owned()),
            State::Abbreviation(&(mark, _)) => (frame.start, mark.to_owned()),
            State::Comment => (frame.start, "#;".to_owned()),
            State::Label(number) => (frame.start, format!("#{number}=")),
            _ if frame.opener == Opener::Missing => {
                return input.error(kind, frame.start, "this entry is never closed; add `)`");
            }
            State::Elements | State::AfterDot(_) | State::AfterTail(_) => {
                let opener = input.text[frame.start..]
                    .split_inclusive(['(', '['])
                    .next()
                    .unwrap_or_default();
                let closer = char::from(closer_of(frame.opener));
                return input.error(
                    kind,
                    frame.start,
                    format_args!("this `{opener}` is never closed; add `{closer}`"),
                );
            }
        };
        input.error(
            kind,
            index,
            format_args!("`{mark}` needs a datum after it; add one, or remove the `{mark}`"),
        )
    }
}

#[inline]
fn closer_of(opener: Opener) -> u8 {
    if matches!(opener, Opener::BracketList | Opener::BracketVector) { b']' } else { b')' }
}
