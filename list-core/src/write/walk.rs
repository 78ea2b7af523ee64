//! Spelling a datum on one line, with a stack of its own instead of recursion.

use super::labels::{self, Labels};
use super::{WriteError, WriteOptions, atom};
use crate::repr::Held;
use crate::syntax::ABBREVIATIONS;
use crate::{Datum, Dialect, Mode};

/// Told where each element begins and ends in the text. A dot, label or abbreviation is part of
/// the element that it stands before.
pub(super) trait Listener {
    fn begin(&mut self, _text: &str) {}
    /// The element that has just begun is a list with this symbol in front.
    fn head(&mut self, _name: &str) {}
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
enum Rest<'a, M: Mode> {
    Cdr(Held<'a, M>),
    Slots(Held<'a, M>, usize),
    /// A dotted tail is being written.
    Nothing,
}

pub(super) fn spell<M: Mode>(
    datum: &Datum<M>,
    options: WriteOptions,
    text: &mut String,
    listener: &mut impl Listener,
) -> Result<(), WriteError> {
    let is_data = options.dialect == Dialect::Data;
    let mut labels = labels::find(datum, options.style);
    if is_data && !labels.is_empty() {
        return Err(options.unwritable(datum));
    }
    let mut label_count = 0;
    let mut open: Vec<Rest<'_, M>> = Vec::new();
    let mut next = Held::new(datum);
    listener.begin(text);
    loop {
        next = next.resolved();
        if !labels.is_empty()
            && let Some(label) = labels.get_mut(&next.address())
            && push_label(text, label, &mut label_count)
        {
            // The reference is all there is to write.
        } else if let Some((car, cdr)) = next.split() {
            if options.width.is_some()
                && !is_data
                && let Some((mark, operand)) = abbreviation(&car, &cdr, &labels)
            {
                text.push_str(mark);
                next = operand;
                continue;
            }
            text.push('(');
            if options.width.is_some()
                && let Some(name) = car.as_symbol()
            {
                listener.head(name);
            }
            open.push(Rest::Cdr(cdr));
            listener.begin(text);
            next = car;
            continue;
        } else if !is_data && let Some(first) = next.slot(0) {
            text.push_str("#(");
            open.push(Rest::Slots(next, 1));
            listener.begin(text);
            next = first;
            continue;
        } else {
            atom::push(text, &next, options).ok_or_else(|| options.unwritable(&next))?;
        }

        // An element has ended: close what it completes, and find the next.
        next = loop {
            listener.end(text)?;
            let Some(rest) = open.last_mut() else { return Ok(()) };
            let element = match rest {
                Rest::Cdr(cdr) => {
                    let cdr = cdr.clone().resolved();
                    if let Some((element, after)) =
                        cdr.split().filter(|_| !is_labelled(&labels, &cdr))
                    {
                        *rest = Rest::Cdr(after);
                        Some((element, ""))
                    } else if cdr.is_null() {
                        None
                    } else if is_data {
                        return Err(
                            options.unwritable(&Datum::cons(Datum::symbol("…"), cdr.into_owned()))
                        );
                    } else {
                        *rest = Rest::Nothing;
                        Some((cdr, ". "))
                    }
                }
                Rest::Slots(vector, index) => {
                    vector.slot(std::mem::replace(index, *index + 1)).map(|element| (element, ""))
                }
                Rest::Nothing => None,
            };
            if let Some((element, dot)) = element {
                text.push(' ');
                listener.begin(text);
                if !dot.is_empty() {
                    text.push_str(dot);
                }
                break element;
            }
            text.push(')');
            open.pop();
        };
    }
}

#[inline]
fn is_labelled<M: Mode>(labels: &Labels, datum: &Datum<M>) -> bool {
    !labels.is_empty() && labels.contains_key(&datum.address())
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
) -> Option<(&'static str, Held<'a, M>)> {
    let name = car.as_symbol()?;
    let (mark, _) = ABBREVIATIONS[..4].iter().find(|(_, known)| *known == name)?;
    let (operand, rest) = cdr.split()?;
    let would_splice = *mark == ","
        && operand.clone().resolved().as_symbol().is_some_and(|name| name.starts_with('@'));
    (rest.is_null() && !is_labelled(labels, cdr) && !would_splice).then_some((mark, operand))
}
