//! [`Span`], the public view of one part of a source map.
//!
//! A source map is a text with a tree of *nodes*, one for each datum that is written in the text.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::source_map::{NodeId, Role, SourceMap};
use crate::Position;
use crate::Value;

/// The nodes that make up the text of one datum.
#[derive(Clone, Copy)]
pub(crate) enum SourcePart {
    Whole(NodeId),
    /// This node and its later siblings. The cdr of `(a b c)` has no node of its own, and is the
    /// rest of the list from `b`.
    RestFrom(NodeId),
}

/// Where a datum is in the input, with the spans of its parts. See
/// [`Document::span_of`](crate::Document::span_of) and
/// [`Reader::next_with_span`](crate::Reader::next_with_span).
#[derive(Clone)]
pub struct Span {
    source_map: Arc<SourceMap>,
    part: SourcePart,
}

impl Span {
    pub(crate) fn new(source_map: Arc<SourceMap>, part: SourcePart) -> Self {
        Self { source_map, part }
    }

    pub(super) fn of_first_datum(source_map: SourceMap) -> Self {
        Self::new(Arc::new(source_map), SourcePart::Whole(NodeId::ROOT.next()))
    }

    /// Returns the span of `part` within `whole`, which is the datum that this span belongs to.
    /// This takes linear time. To look up many parts, use a [`Document`](crate::Document).
    ///
    /// `part` is found by identity. It must be a reference into `whole`, as patterns and `iter`
    /// give, or a clone of a list or vector in it. If `part` is the rest of a list, the result is
    /// the span of its first element.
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
        let is_wanted =
            |datum: &Value| std::ptr::eq(datum, part) || datum.is_container() && datum.is_eq(part);

        // Walk the datum and its spans together, depth first.
        let mut pending = vec![(whole, self.clone())];
        while let Some((datum, span)) = pending.pop() {
            if is_wanted(datum) {
                return Some(span);
            }
            let first_child_index = pending.len();
            let mut vector_slots = datum.slots().unwrap_or_default().iter();
            let mut rest_of_list = datum;
            for child_span in span.children() {
                if let Some(slot) = vector_slots.next() {
                    pending.push((slot, child_span));
                } else if is_wanted(rest_of_list) {
                    // The rest of a list has no span of its own, so it gets that of its first element.
                    return Some(child_span);
                } else if let Some([car, cdr]) = rest_of_list.fields() {
                    pending.push((car, child_span));
                    rest_of_list = cdr;
                } else {
                    // This child is a dotted tail.
                    pending.push((rest_of_list, child_span));
                }
            }
            // The first child must be popped first, so that the earliest match is found.
            pending[first_child_index..].reverse();
        }
        None
    }

    /// Returns the position where the datum starts, after any label.
    #[must_use]
    pub fn start(&self) -> Position {
        let (SourcePart::Whole(first) | SourcePart::RestFrom(first)) = self.part;
        self.source_map.position(self.source_map.range(first).start)
    }

    /// Returns the position just after the datum.
    #[must_use]
    pub fn end(&self) -> Position {
        let last = match self.part {
            SourcePart::Whole(node) => node,
            SourcePart::RestFrom(node) => self.source_map.last_sibling(node),
        };
        self.source_map.position(self.source_map.range(last).end)
    }

    /// Returns the byte offsets of the datum, with which you can slice the input.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start().offset..self.end().offset
    }

    /// Iterates over the spans of the elements of a list or vector, and then that of a dotted tail.
    ///
    /// The spans follow the datum and not its spelling: `(a . (b))` has two, and so has `'a`. A
    /// reference such as `#0#` has no children, and after a dot it counts as the tail.
    pub fn children(&self) -> impl Iterator<Item = Span> + Clone + use<> {
        let map = Arc::clone(&self.source_map);
        let mut unvisited = match self.part {
            SourcePart::Whole(node) => node.next()..map.subtree_end(node),
            SourcePart::RestFrom(node) => node..map.subtree_end(map.parent(node)),
        };
        std::iter::from_fn(move || {
            while !unvisited.is_empty() {
                let node = unvisited.start;
                if map.role(node) != Role::Spliced {
                    unvisited.start = map.subtree_end(node);
                    return Some(Span::new(Arc::clone(&map), SourcePart::Whole(node)));
                }
                // Step into a list after a dot, because its elements continue this list.
                unvisited.start = node.next();
            }
            None
        })
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start(), self.end())
    }
}
