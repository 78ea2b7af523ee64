//! Where each part of a datum was written.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::Position;
use super::position::Tracker;
use crate::Value;

/// Where a datum stands in the input, with the spans of its parts. See
/// [`Reader::next_with_span`](crate::Reader::next_with_span).
#[derive(Clone)]
pub struct Span {
    /// The whole top-level datum, in preorder: flat, so that depth costs no stack.
    nodes: Arc<[Node]>,
    index: usize,
}

#[derive(Clone, Copy)]
struct Node {
    start: Position,
    end: Position,
    /// The index after the last node within this one.
    after: usize,
    /// A list after a dot, whose elements belong to the list that holds it.
    is_spliced: bool,
}

impl Span {
    /// The span of `part` within `whole`, the datum that this span belongs to. Takes linear time.
    ///
    /// `part` is found by identity: it must be a reference into `whole`, as patterns and `iter`
    /// give, or a clone of a list or vector in it. For the rest of a list, this gives its first
    /// element.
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
        self.nodes[self.index].start
    }

    /// The place just after the datum.
    #[must_use]
    pub fn end(&self) -> Position {
        self.nodes[self.index].end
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
        let (nodes, after) = (Arc::clone(&self.nodes), self.nodes[self.index].after);
        let mut next = self.index + 1;
        std::iter::from_fn(move || {
            let index = (next..after).find(|&index| !nodes[index].is_spliced)?;
            next = nodes[index].after;
            Some(Span { nodes: Arc::clone(&nodes), index })
        })
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start(), self.end())
    }
}

/// Told by the parser where datums begin and end. `()` ignores it, at no cost.
pub(super) trait Recorder {
    fn begin(&mut self, _text: &str, _index: usize, _is_spliced: bool) {}
    fn end(&mut self, _text: &str, _index: usize) {}
    /// Forgets the datum that has just ended.
    fn forget(&mut self) {}
}

impl Recorder for () {}

pub(super) struct SpanRecorder {
    tracker: Tracker,
    nodes: Vec<Node>,
    open: Vec<usize>,
    latest: usize,
}

impl SpanRecorder {
    pub fn new(tracker: Tracker) -> Self {
        Self { tracker, nodes: Vec::new(), open: Vec::new(), latest: 0 }
    }

    pub fn finish(self) -> Span {
        Span { nodes: self.nodes.into(), index: 0 }
    }
}

impl Recorder for SpanRecorder {
    fn begin(&mut self, text: &str, index: usize, is_spliced: bool) {
        let start = self.tracker.advance(text, index);
        self.open.push(self.nodes.len());
        self.nodes.push(Node { start, end: start, after: 0, is_spliced });
    }

    fn end(&mut self, text: &str, index: usize) {
        self.latest = self.open.pop().expect("a datum ends after it begins");
        let (end, after) = (self.tracker.advance(text, index), self.nodes.len());
        self.nodes[self.latest] = Node { end, after, ..self.nodes[self.latest] };
    }

    fn forget(&mut self) {
        self.nodes.truncate(self.latest);
    }
}
