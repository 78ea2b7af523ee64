//! The walk that spells a datum: it appends the datum's text, all on one line, to a string. It
//! tells a [`Listener`] where each element begins and ends, and the listener may then break that
//! line.
//!
//! The walk does not recurse, so deep nesting cannot overflow the call stack. It alternates two
//! steps. `start_element` writes an atom, or writes an opener and descends to the first element
//! inside. `move_to_next_element` writes the closers that are due, and the space before the next
//! element. For `((a) b)`, the steps write `(`, `(` and `a`, then `) `, then `b`, and then `)`.
//!
//! For each open list, the walk keeps its *rest*: the cdr after the element that is being written.
//! A *stand-in* is the datum that is written in place of a managed Rust value (see `labels`).

use std::mem;

use super::labels::{self, LabelNumbers, StandIns};
use super::listener::Listener;
use super::{BracketSpelling, WriteError, WriteStyle, atom};
use crate::dialect::Spelling;
use crate::repr::Held;
use crate::{Datum, Mode};

/// Room for this many open lists is enough for most datums.
const USUAL_DEPTH: usize = 32;

/// A vector whose elements are being written.
struct OpenVector<'a, M: Mode> {
    vector: Held<'a, M>,
    next_index: usize,
    closer: &'static str,
    /// How many lists and vectors are open, up to and including this one.
    depth: usize,
}

/// The state of the walk.
///
/// It only borrows its tables and stacks, and all its methods are inlined. So no function ever gets
/// its address, which lets the compiler keep its fields in registers.
struct Speller<'a, 'w, M: Mode, L> {
    spelling: &'static Spelling,
    style: WriteStyle,
    datum_needs_labels: bool,
    labels: &'w mut LabelNumbers,
    /// How many labels have been written, which is also the number of the next one.
    label_count: usize,
    stand_ins: &'w StandIns<'a, M>,
    /// The rest of the innermost open list. In a vector, and at the top level, it is `()`.
    rest: Held<'a, M>,
    /// For each open list or vector, outermost first, the `rest` to go back to when it is closed.
    enclosing_rests: &'w mut Vec<Held<'a, M>>,
    /// The open vectors, outermost first. They have a stack of their own, so that an open list, which is far
    /// more common, needs only one word.
    open_vectors: &'w mut Vec<OpenVector<'a, M>>,
    /// The depth at which the outermost open quasiquote started, if the pretty-printer is within one. Only
    /// there is `(a unquote b)` written as `(a . ,b)`.
    quasiquote_depth: Option<usize>,
    text: &'w mut String,
    listener: &'w mut L,
}

fn empty_list<'a, M: Mode>() -> Held<'a, M> {
    Held::new(const { &Datum::NIL })
}

/// Appends the text of `datum` to `text`, and tells `listener` about each element.
pub(super) fn spell<M: Mode, L: Listener>(
    datum: &Datum<M>,
    spelling: &'static Spelling,
    style: WriteStyle,
    text: &mut String,
    listener: &mut L,
) -> Result<(), WriteError> {
    let (mut labels, stand_ins) = labels::find_labels_and_stand_ins(datum, style);
    let datum_needs_labels = !labels.is_empty();
    if datum_needs_labels && !spelling.has_labels {
        return Err(WriteError::unwritable(spelling, datum));
    }
    let mut speller = Speller {
        spelling,
        style,
        datum_needs_labels,
        labels: &mut labels,
        label_count: 0,
        stand_ins: &stand_ins,
        rest: empty_list(),
        enclosing_rests: &mut Vec::with_capacity(if datum.is_pair() { USUAL_DEPTH } else { 0 }),
        open_vectors: &mut Vec::new(),
        quasiquote_depth: None,
        text,
        listener,
    };
    speller.write_all(Held::new(datum))
}

impl<'a, M: Mode, L: Listener> Speller<'a, '_, M, L> {
    /// Writes the whole datum. Each turn of the loop descends to an atom, and then moves to the next element.
    #[inline(always)]
    fn write_all(&mut self, datum: Held<'a, M>) -> Result<(), WriteError> {
        self.listener.begin(self.text);
        let mut element = datum;
        loop {
            while let Some(inner) = self.start_element(element)? {
                element = inner;
            }
            match self.move_to_next_element()? {
                Some(next) => element = next,
                None => return Ok(()),
            }
        }
    }

    /// Writes the start of an element, and returns the first part inside it: for `(a b)`, writes
    /// `(` and returns `a`. Returns `None` if the element has been written whole, as an atom is.
    #[inline(always)]
    fn start_element(&mut self, element: Held<'a, M>) -> Result<Option<Held<'a, M>>, WriteError> {
        let element = self.stand_ins.resolve(element);
        if self.needs_label(&element) {
            // A container whose `#0=` has been written is written as `#0#` from then on.
            if let Some(number) = self.label_if_defined(&element) {
                push_label(self.text, number, '#');
                return Ok(None);
            }
            self.define_label(&element);
        }

        if let Some((car, cdr)) = element.split() {
            return Ok(Some(self.start_list(car, cdr)));
        }
        // Atoms are far more common than vectors, so it is faster to try an atom first. That fails for
        // a vector without writing anything.
        if atom::write(self.text, &element, self.spelling, self.style).is_ok() {
            self.listener.note_atom(&element);
            return Ok(None);
        }
        match BracketSpelling::of_vector(&element, self.spelling) {
            Some(brackets) => Ok(self.start_vector(element, brackets)),
            None => Err(WriteError::unwritable(self.spelling, &element)),
        }
    }

    #[inline(always)]
    fn needs_label(&self, part: &Datum<M>) -> bool {
        self.datum_needs_labels && self.labels.contains_key(&part.address())
    }

    #[inline(always)]
    fn label_if_defined(&self, container: &Datum<M>) -> Option<usize> {
        *self.labels.get(&container.address())?
    }

    /// Gives the next free number to a container that is written for the first time, and writes
    /// `#0=`.
    #[inline(always)]
    fn define_label(&mut self, container: &Datum<M>) {
        let number = self.label_count;
        self.label_count += 1;
        self.labels.insert(container.address(), Some(number));
        push_label(self.text, number, '=');
    }

    /// Returns how many lists and vectors are open.
    #[inline(always)]
    fn depth(&self) -> usize {
        self.enclosing_rests.len()
    }

    /// Enters a list or vector whose opener has been written, and begins its first element.
    #[inline(always)]
    fn enter_container(&mut self, rest: Held<'a, M>) {
        self.enclosing_rests.push(mem::replace(&mut self.rest, rest));
        self.listener.begin(self.text);
    }

    /// Writes the `(` of the list with this car and cdr, and returns its first element. If the list
    /// is abbreviated, as `(quote a)` is to `'a`, writes the mark instead and returns the operand.
    #[inline(always)]
    fn start_list(&mut self, car: Held<'a, M>, cdr: Held<'a, M>) -> Held<'a, M> {
        let may_abbreviate = L::IS_PRETTY || self.spelling.always_abbreviates;
        if may_abbreviate && let Some((mark, operand)) = self.as_abbreviation(&car, &cdr) {
            self.text.push_str(mark);
            // Note where the outermost quasiquote starts. Within it, the pretty-printer writes
            // `(a unquote b)` as `(a . ,b)`.
            if L::IS_PRETTY && mark == "`" && self.quasiquote_depth.is_none() {
                self.quasiquote_depth = Some(self.depth());
            }
            return operand;
        }
        self.text.push('(');
        self.listener.note_first_element(&car);
        self.enter_container(cdr);
        car
    }

    /// Writes the opener of a vector and returns its first element, or writes an empty vector whole.
    /// An element that the opener stands for, as Emacs's `#s(` does for a marker, is skipped.
    #[inline(always)]
    fn start_vector(
        &mut self,
        vector: Held<'a, M>,
        brackets: BracketSpelling,
    ) -> Option<Held<'a, M>> {
        let BracketSpelling { opener, closer, elements_in_opener: first_index } = brackets;
        self.text.push_str(opener);
        let Some(first) = vector.slot(first_index) else {
            self.text.push_str(closer);
            return None;
        };
        // A vector has no rest. Its progress is kept in `open_vectors` instead.
        self.enter_container(empty_list());
        let depth = self.depth();
        self.open_vectors.push(OpenVector { vector, next_index: first_index + 1, closer, depth });
        Some(first)
    }

    /// Notes when the element that has just ended was the outermost quasiquote. Only within one does the
    /// pretty-printer write `(a unquote b)` as `(a . ,b)`.
    #[inline(always)]
    fn leave_quasiquote_if_ended(&mut self) {
        if L::IS_PRETTY && self.quasiquote_depth == Some(self.depth()) {
            self.quasiquote_depth = None;
        }
    }

    /// Ends the element that was just written, and closes each list and vector that ends with it.
    /// Then writes a space, and returns the next element. Returns `None` when the datum is done.
    #[inline(always)]
    fn move_to_next_element(&mut self) -> Result<Option<Held<'a, M>>, WriteError> {
        loop {
            self.listener.end(self.text)?;
            self.leave_quasiquote_if_ended();

            // A list is the common case, so try it first. In a vector or at the top level, `self.rest` is
            // `()`, so this finds no element.
            if let Some(element) = self.continue_list()? {
                return Ok(Some(element));
            }
            if self.is_in_vector() {
                if let Some(element) = self.continue_or_close_vector()? {
                    return Ok(Some(element));
                }
            } else if self.depth() > 0 {
                // The walk is in a list, which has no more elements.
                self.text.push(')');
            }

            // The container that was just closed is an element too, so the next turn ends it. At the top
            // level nothing was closed, and the datum is done.
            match self.enclosing_rests.pop() {
                Some(rest) => self.rest = rest,
                None => return Ok(None),
            }
        }
    }

    /// Returns whether the innermost open list or vector is a vector.
    #[inline(always)]
    fn is_in_vector(&self) -> bool {
        self.open_vectors.last().is_some_and(|open| open.depth == self.depth())
    }

    /// Continues the innermost open vector. Writes a space and returns the next element. If none is left,
    /// writes the closer, removes the vector from `open_vectors`, and returns `None`.
    #[inline(always)]
    fn continue_or_close_vector(&mut self) -> Result<Option<Held<'a, M>>, WriteError> {
        let open = self.open_vectors.last_mut().expect("the walk is in a vector");
        if let Some(element) = open.vector.slot(open.next_index) {
            open.next_index += 1;
            self.listener.begin_after_space(self.text)?;
            return Ok(Some(element));
        }
        self.text.push_str(open.closer);
        self.open_vectors.pop();
        Ok(None)
    }

    /// Continues the innermost open list. Writes a space and returns the next element, or writes
    /// ` . ` and returns the tail. Returns `None` if nothing is left of the list.
    #[inline(always)]
    fn continue_list(&mut self) -> Result<Option<Held<'a, M>>, WriteError> {
        let rest = self.stand_ins.resolve(self.rest.clone());
        // A rest that is a pair gives the next element. Two kinds of pair are written as a tail
        // instead: one with a label, as in `(a . #0#)`, and an unquote, as in `(a . ,b)`.
        if let Some((element, after)) = rest.split()
            && !self.needs_label(&rest)
            && !self.is_unquote_in_quasiquote(&element, &after)
        {
            self.rest = after;
            self.listener.begin_after_space(self.text)?;
            return Ok(Some(element));
        }
        if rest.is_null() {
            return Ok(None);
        }

        // The rest is the tail of a dotted list.
        if !self.spelling.has_dots {
            // The error shows the tail as `(… . tail)`.
            let dotted_end = Datum::cons(Datum::symbol("…"), rest.into_owned());
            return Err(WriteError::unwritable(self.spelling, &dotted_end));
        }
        self.rest = empty_list();
        self.listener.begin_after_space(self.text)?;
        self.text.push_str(". ");
        Ok(Some(rest))
    }

    /// Returns whether the pair with this car and cdr is `(unquote x)` within a pretty-printed
    /// quasiquote.
    #[inline(always)]
    fn is_unquote_in_quasiquote(&self, car: &Datum<M>, cdr: &Held<'a, M>) -> bool {
        L::IS_PRETTY
            && self.quasiquote_depth.is_some()
            && matches!(self.as_abbreviation(car, cdr), Some((",", _)))
    }

    /// If the pair with this car and cdr can be abbreviated, returns the mark and the operand: `'`
    /// and `a` for `(quote a)`.
    #[inline(always)]
    fn as_abbreviation(
        &self,
        car: &Datum<M>,
        cdr: &Held<'a, M>,
    ) -> Option<(&'static str, Held<'a, M>)> {
        let name = car.as_symbol()?;
        let mark = self.spelling.abbreviations.iter().find(|known| known.symbol == name)?.mark;
        let (operand, after_operand) = cdr.split()?;
        let has_one_operand = after_operand.is_null();
        // `'a` has no place for the label that is in `(quote . #0=(a))`.
        if !has_one_operand || self.needs_label(cdr) {
            return None;
        }
        // `(unquote @a)` must not become `,@a`, which would read back as a splice.
        if mark == ","
            && let Some(operand_name) = self.stand_ins.resolve(operand.clone()).as_symbol()
            && operand_name.starts_with('@')
        {
            return None;
        }
        Some((mark, operand))
    }
}

/// Appends `#0=` or `#0#`, as `suffix` says.
fn push_label(text: &mut String, number: usize, suffix: char) {
    text.push('#');
    text.push_str(itoa::Buffer::new().format(number));
    text.push(suffix);
}
