//! Where each part of a datum was written.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::source_map::{Role, SourceMap};
use crate::Position;
use crate::Value;

/// Where a datum stands in the input, with the spans of its parts. See
/// [`Document::span_of`](crate::Document::span_of) and
/// [`Reader::next_with_span`](crate::Reader::next_with_span).
#[derive(Clone)]
pub struct Span {
    layout: Arc<SourceMap>,
    node: usize,
    /// Whether it takes in all that follows the node in its list.
    is_rest: bool,
}

impl Span {
    pub(crate) fn new(layout: Arc<SourceMap>, node: usize, is_rest: bool) -> Self {
        Self { layout, node, is_rest }
    }

    /// The span of `part` within `whole`, the datum that this span belongs to. Takes linear time;
    /// for many parts, use a [`Document`](crate::Document).
    ///
    /// `part` is found by identity: it must be a reference into `whole`, as patterns and `iter`
    /// give, or a clone of a list or vector in it. For the rest of a list, this gives
    /// its first element.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// let text = "(if ready\n    1 1)";
    /// let (form, span) = ReadOptions::new().reader(text.as_bytes()).next_with_span().unwrap()?;
    /// let otherwise = scheme_match! { &form, (if ,_ ,_ ,otherwise) => otherwise, _ => &form };
    /// assert_eq!(span.find(&form, otherwise).unwrap().start().to_string(), "2:7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn find(&self, whole: &Value, part: &Value) -> Option<Span> {
        let is_part =
            |datum: &Value| std::ptr::eq(datum, part) || datum.is_container() && datum.is_eq(part);
        let mut pending = vec![(whole, self.clone())];
        while let Some((mut rest, span)) = pending.pop() {
            if is_part(rest) {
                return Some(span);
            }
            let (first, mut slots) = (pending.len(), rest.slots().unwrap_or_default().iter());
            for child in span.children() {
                let element = match (slots.next(), rest.fields()) {
                    (Some(slot), _) => slot,
                    _ if is_part(rest) => return Some(child),
                    (None, Some([car, cdr])) => {
                        rest = cdr;
                        car
                    }
                    (None, _) => rest,
                };
                pending.push((element, child));
            }
            pending[first..].reverse();
        }
        None
    }

    /// Where the datum starts, after any label.
    #[must_use]
    pub fn start(&self) -> Position {
        self.layout.position(self.layout.range(self.node).start)
    }

    /// The place just after the datum.
    #[must_use]
    pub fn end(&self) -> Position {
        let node = if self.is_rest { self.layout.last_sibling(self.node) } else { self.node };
        self.layout.position(self.layout.range(node).end)
    }

    /// The index after the last node within the span.
    fn after(&self) -> usize {
        self.layout.after(if self.is_rest { self.layout.parent(self.node) } else { self.node })
    }

    /// The byte offsets, to slice the input with.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start().offset..self.end().offset
    }

    /// The spans of the elements of a list or vector, and then that of a dotted tail.
    ///
    /// They match the datum and not its spelling: `(a . (b))` has two, and so has `'a`. A reference
    /// such as `#0#` has none, and after a dot it is the tail.
    pub fn children(&self) -> impl Iterator<Item = Span> + Clone + use<> {
        let (layout, after) = (Arc::clone(&self.layout), self.after());
        let mut next = self.node + usize::from(!self.is_rest);
        std::iter::from_fn(move || {
            let node = (next..after).find(|&node| layout.role(node) != Role::Spliced)?;
            next = layout.after(node);
            Some(Span::new(Arc::clone(&layout), node, false))
        })
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start(), self.end())
    }
}
