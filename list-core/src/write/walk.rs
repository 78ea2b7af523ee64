//! Spelling a datum on one line, with a stack of its own instead of recursion.

use super::labels::{self, Labels, StandIns};
use super::printer::Printer;
use super::{WriteError, atom};
use crate::dialect::Spelling;
use crate::repr::Held;
use crate::{Datum, Mode};

/// Told where each element begins and ends in the text. A dot, label or abbreviation is part of
/// the element that it stands before.
pub(super) trait Listener {
    const IS_PRETTY: bool = false;

    fn begin(&mut self, _text: &str) {}
    /// Writes the space before an element that is not the first of its list, and begins that.
    fn separate(&mut self, text: &mut String) -> Result<(), WriteError>;
    /// The element that has just begun is a list with this in front.
    fn head<M: Mode>(&mut self, _first: &Datum<M>) {}
    /// The element that has just begun is this atom.
    fn atom<M: Mode>(&mut self, _atom: &Datum<M>) {}
    fn end(&mut self, _text: &mut String) -> Result<(), WriteError> {
        Ok(())
    }
}

/// What is left of an open list or vector.
struct Rest<'a, M: Mode> {
    /// The next cdr of a list, or a whole vector. `()` while a dotted tail is being written.
    holder: Held<'a, M>,
    /// The next slot of a vector, which is never the first, or 0 for a list.
    slot: usize,
}

pub(super) fn spell<M: Mode, L: Listener>(
    datum: &Datum<M>,
    printer: Printer,
    text: &mut String,
    listener: &mut L,
) -> Result<(), WriteError> {
    let spelling = printer.spelling;
    let (mut labels, stand_ins) = labels::survey(datum, printer.style);
    let has_labels = !labels.is_empty();
    if has_labels && !spelling.has_labels {
        return Err(printer.unwritable(datum));
    }
    let mut label_count = 0;
    // How many lists are open round the outermost quasiquote, while that is.
    let mut quasiquote_depth = None;
    let nothing = || Rest { holder: Held::new(const { &Datum::NIL }), slot: 0 };
    // The innermost is kept out of the stack, where the compiler can give it registers.
    let (mut rest, mut outer) =
        (nothing(), Vec::with_capacity(if datum.is_pair() { 32 } else { 0 }));
    let mut next = Held::new(datum);
    listener.begin(text);
    loop {
        next = stand_ins.resolve(next);
        if has_labels
            && let Some(label) = labels.get_mut(&next.address())
            && push_label(text, label, &mut label_count)
        {
            // The reference is all there is to write.
        } else if let Some((car, cdr)) = next.split() {
            if (L::IS_PRETTY || spelling.always_abbreviates)
                && let Some((mark, operand)) =
                    abbreviation(spelling, &car, &cdr, &labels, &stand_ins)
            {
                text.push_str(mark);
                if L::IS_PRETTY && mark == "`" {
                    quasiquote_depth.get_or_insert(outer.len());
                }
                next = operand;
                continue;
            }
            text.push('(');
            listener.head(&car);
            outer.push(std::mem::replace(&mut rest, Rest { holder: cdr, slot: 0 }));
            listener.begin(text);
            next = car;
            continue;
        } else if atom::push(text, &next, spelling, printer.style).is_some() {
            listener.atom(&next);
        } else {
            let ([opener, closer], first) =
                brackets(spelling, &next).ok_or_else(|| printer.unwritable(&next))?;
            text.push_str(opener);
            if let Some(element) = next.slot(first) {
                outer.push(std::mem::replace(&mut rest, Rest { holder: next, slot: first + 1 }));
                listener.begin(text);
                next = element;
                continue;
            }
            text.push_str(closer);
        }

        // An element has ended: close what it completes, and find the next.
        next = loop {
            listener.end(text)?;
            let cdr = stand_ins.resolve(rest.holder.clone());
            quasiquote_depth =
                quasiquote_depth.filter(|&depth| L::IS_PRETTY && depth < outer.len());
            let goes_on = cdr.split().filter(|(head, operands)| {
                let is_unquote = quasiquote_depth.is_some()
                    && abbreviation(spelling, head, operands, &labels, &stand_ins)
                        .is_some_and(|(mark, _)| mark == ",");
                !(is_unquote || has_labels && labels.contains_key(&cdr.address()))
            });
            if let Some((element, after)) = goes_on {
                rest.holder = after;
                listener.separate(text)?;
                break element;
            }
            if rest.slot > 0 {
                if let Some(element) = cdr.slot(rest.slot) {
                    rest.slot += 1;
                    listener.separate(text)?;
                    break element;
                }
            } else if !cdr.is_null() {
                if !spelling.has_dots {
                    return Err(
                        printer.unwritable(&Datum::cons(Datum::symbol("…"), cdr.into_owned()))
                    );
                }
                rest = nothing();
                listener.separate(text)?;
                text.push_str(". ");
                break cdr;
            }
            let Some(enclosing) = outer.pop() else { return Ok(()) };
            match if rest.slot > 0 { brackets(spelling, &cdr) } else { None } {
                Some(([_, closer], _)) => text.push_str(closer),
                None => text.push(')'),
            }
            rest = enclosing;
        };
    }
}

/// What opens and closes a vector, and the first slot to write between them.
pub(crate) fn brackets<M: Mode>(
    spelling: &Spelling,
    vector: &Held<'_, M>,
) -> Option<([&'static str; 2], usize)> {
    let first = vector.slot(0).filter(|_| vector.slot(1).is_some());
    let tag = spelling.tagged.iter().find(|&&(marker, _)| first.as_deref() == Some(&marker.into()));
    match tag {
        Some(&(_, opener)) => Some(([opener, ")"], 1)),
        None => vector.as_vector().and(spelling.vector).zip(Some(0)),
    }
}

/// Writes `#0=` the first time, and `#0#` after that, when it returns true.
fn push_label(text: &mut String, label: &mut Option<usize>, count: &mut usize) -> bool {
    let is_reference = label.is_some();
    let number = *label.get_or_insert(*count);
    *count += usize::from(!is_reference);
    text.extend(["#", itoa::Buffer::new().format(number), if is_reference { "#" } else { "=" }]);
    is_reference
}

/// The mark and the operand, if the pair is a list such as `(quote a)`.
fn abbreviation<'a, M: Mode>(
    spelling: &Spelling,
    car: &Datum<M>,
    cdr: &Held<'a, M>,
    labels: &Labels,
    stand_ins: &StandIns<'a, M>,
) -> Option<(&'static str, Held<'a, M>)> {
    let name = car.as_symbol()?;
    let mark = &spelling.abbreviations.iter().find(|known| known.symbol == name)?.mark;
    let (operand, rest) = cdr.split()?;
    let would_splice = *mark == ","
        && stand_ins.resolve(operand.clone()).as_symbol().is_some_and(|name| name.starts_with('@'));
    (rest.is_null() && !labels.contains_key(&cdr.address()) && !would_splice)
        .then_some((mark, operand))
}
