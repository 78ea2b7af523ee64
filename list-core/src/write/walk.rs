//! Spelling a datum on one line, with a stack of its own instead of recursion.

use super::labels::{self, Labels, StandIns};
use super::{WriteError, WriteOptions, atom};
use crate::repr::Held;
use crate::syntax::ABBREVIATIONS;
use crate::{Datum, Dialect, Mode, WriteStyle};

/// Told where each element begins and ends in the text. A dot, label or abbreviation is part of
/// the element that it stands before.
pub(super) trait Listener {
    const IS_PRETTY: bool = false;

    fn begin(&mut self, _text: &str) {}
    /// The element that has just begun is a list with this in front.
    fn head<M: Mode>(&mut self, _first: &Datum<M>) {}
    fn end(&mut self, text: &mut String) -> Result<(), WriteError>;
}

/// Wants no layout, and lets the text be drained as it grows.
pub(super) struct Line<F>(pub F);

impl<F: FnMut(&mut String) -> Result<(), WriteError>> Listener for Line<F> {
    #[inline]
    fn end(&mut self, text: &mut String) -> Result<(), WriteError> {
        self.0(text)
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
    options: WriteOptions,
    text: &mut String,
    listener: &mut L,
) -> Result<(), WriteError> {
    let is_data = options.dialect == Dialect::Data;
    let (mut labels, stand_ins) = labels::survey(datum, options.style);
    let has_labels = !labels.is_empty();
    let is_plain =
        is_data || options.dialect == Dialect::Dsssl && options.style != WriteStyle::Display;
    if is_plain && has_labels {
        return Err(options.unwritable(datum));
    }
    let mut label_count = 0;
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
            if L::IS_PRETTY
                && !is_data
                && let Some((mark, operand)) = abbreviation(&car, &cdr, &labels, &stand_ins)
            {
                text.push_str(mark);
                next = operand;
                continue;
            }
            text.push('(');
            listener.head(&car);
            outer.push(std::mem::replace(&mut rest, Rest { holder: cdr, slot: 0 }));
            listener.begin(text);
            next = car;
            continue;
        } else if atom::push(text, &next, &options).is_none() {
            let first =
                next.slot(0).filter(|_| !is_plain).ok_or_else(|| options.unwritable(&next))?;
            text.push_str("#(");
            outer.push(std::mem::replace(&mut rest, Rest { holder: next, slot: 1 }));
            listener.begin(text);
            next = first;
            continue;
        }

        // An element has ended: close what it completes, and find the next.
        next = loop {
            listener.end(text)?;
            let cdr = stand_ins.resolve(rest.holder.clone());
            if let Some((element, after)) =
                cdr.split().filter(|_| !(has_labels && labels.contains_key(&cdr.address())))
            {
                rest.holder = after;
                separate(text, listener);
                break element;
            }
            if rest.slot > 0 {
                if let Some(element) = cdr.slot(rest.slot) {
                    rest.slot += 1;
                    separate(text, listener);
                    break element;
                }
            } else if !cdr.is_null() {
                if is_data {
                    return Err(
                        options.unwritable(&Datum::cons(Datum::symbol("…"), cdr.into_owned()))
                    );
                }
                rest = nothing();
                separate(text, listener);
                text.push_str(". ");
                break cdr;
            }
            let Some(enclosing) = outer.pop() else { return Ok(()) };
            text.push(')');
            rest = enclosing;
        };
    }
}

#[inline(always)]
fn separate(text: &mut String, listener: &mut impl Listener) {
    text.push(' ');
    listener.begin(text);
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
    car: &Datum<M>,
    cdr: &Held<'a, M>,
    labels: &Labels,
    stand_ins: &StandIns<'a, M>,
) -> Option<(&'static str, Held<'a, M>)> {
    let name = car.as_symbol()?;
    let (mark, _) = ABBREVIATIONS[..4].iter().find(|(_, known)| *known == name)?;
    let (operand, rest) = cdr.split()?;
    let would_splice = *mark == ","
        && stand_ins.resolve(operand.clone()).as_symbol().is_some_and(|name| name.starts_with('@'));
    (rest.is_null() && !labels.contains_key(&cdr.address()) && !would_splice)
        .then_some((mark, operand))
}
