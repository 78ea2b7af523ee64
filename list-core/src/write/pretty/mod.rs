//! The pretty-printer, which breaks a datum's text into lines while that text is being written.
//!
//! The walk appends the datum, with no line breaks, to the *flat text*. It reports where each element, or
//! *node*, begins and ends. The nodes wait in a queue, parents before children. The first is laid out on the
//! *page* as soon as it is known whether it fits. If it does, its text is copied whole. If not, it is a
//! *broken* list: only its opener is copied, and its elements follow one by one, as `rules` says.
//! At width 12, `(when (f x) (g y))` does not fit, so `(` is copied. Then `when`, `(f x)` and
//! `(g y))` each fit, and the rules put a line break before the last.
//!
//! A node waits for only about one page width of further text, so the time is linear, and the front of the
//! flat text can be removed as the work goes on. An *offset* counts bytes of the flat text, including the
//! removed ones. Only spaces between elements become line breaks, so the text reads back the same.

mod page;
mod rules;

use std::collections::VecDeque;

pub(super) use page::Page;
use rules::{BreakStyle, BrokenList, ElementFacts, ListFacts, MAX_NODES_IN_SHORT_CALL, Separator};

use super::WriteError;
use super::listener::Listener;
use super::sink::{Sink, flush_if_full};
use crate::dialect::Spelling;
use crate::{Datum, Mode};

pub(super) struct Pretty<'s> {
    spelling: &'static Spelling,
    page_width: usize,
    /// The nodes that have begun but are not laid out, in preorder.
    queue: VecDeque<QueuedNode>,
    /// How many nodes have left the queue. A node's *number* is this plus its index in the queue.
    dequeued_count: usize,
    /// The numbers of the nodes that have begun but not ended, outermost first.
    open_nodes: Vec<usize>,
    /// How many bytes have been removed from the front of the flat text.
    removed_bytes: usize,
    /// The offset up to which the flat text's characters have been counted.
    counted_bytes: usize,
    /// How many characters the flat text has before `counted_bytes`.
    counted_characters: usize,
    /// The broken lists that are open on the page, outermost first.
    broken_lists: Vec<BrokenList>,
    page: Page,
    sink: Sink<'s>,
}

#[derive(Clone, Copy)]
struct QueuedNode {
    /// The offset at which its text starts.
    start: usize,
    /// How many characters the flat text has before it.
    characters_before: usize,
    /// How many lists and vectors enclose it.
    depth: usize,
    style: BreakStyle,
    is_keyword: bool,
    size_if_ended: Option<NodeSize>,
}

#[derive(Clone, Copy)]
struct NodeSize {
    /// The length of the node's text in bytes.
    byte_len: usize,
    /// The length of the node's text in characters.
    width: usize,
    /// The number of nodes within it, including itself.
    node_count: usize,
}

impl QueuedNode {
    /// Returns whether the node has no elements, so that it cannot be broken.
    fn is_atom(&self) -> bool {
        self.size_if_ended.is_some_and(|size| size.node_count == 1)
    }
}

impl<'s> Pretty<'s> {
    pub fn new(spelling: &'static Spelling, page_width: usize, page: Page, sink: Sink<'s>) -> Self {
        Self {
            spelling,
            page_width,
            queue: VecDeque::new(),
            dequeued_count: 0,
            open_nodes: Vec::new(),
            removed_bytes: 0,
            counted_bytes: 0,
            counted_characters: 0,
            broken_lists: Vec::new(),
            page,
            sink,
        }
    }

    /// Returns the text that the sink has not taken.
    pub fn finish(self) -> String {
        self.page.text
    }

    /// Returns the flat text from the offset `start` on.
    fn text_from<'flat>(&self, flat_text: &'flat str, start: usize) -> &'flat str {
        &flat_text[start - self.removed_bytes..]
    }

    /// Copies the flat text between two offsets to the page.
    fn copy_to_page(&mut self, flat_text: &str, start: usize, end: usize) {
        self.page.push(&flat_text[start - self.removed_bytes..end - self.removed_bytes]);
    }

    /// Brings `counted_bytes` and `counted_characters` up to the end of the flat text.
    fn count_new_text(&mut self, flat_text: &str) {
        let new_text = self.text_from(flat_text, self.counted_bytes);
        self.counted_bytes += new_text.len();
        self.counted_characters += new_text.chars().count();
    }

    /// Lays out nodes from the front of the queue, until one must wait for more of the flat text. Fails
    /// if a line of the page gets too long for the dialect.
    fn lay_out_ready_nodes(&mut self, flat_text: &str) -> Result<(), WriteError> {
        while let Some(&node) = self.queue.front()
            && let Some(closer_count) = self.closer_count_if_ready(&node)
        {
            self.lay_out_first_node(&node, closer_count, flat_text);
            if self.spelling.line_limit.is_some_and(|limit| self.page.line_bytes >= limit) {
                return Err(WriteError::line_too_long(self.spelling, self.page.last_line()));
            }
            flush_if_full(&mut self.page.text, &mut self.sink)?;
        }
        Ok(())
    }

    /// Returns how many closing parentheses directly follow `first`, the first node of the queue.
    /// They must fit on its line too. Returns `None` if the node must wait for more of the flat text.
    fn closer_count_if_ready(&self, first: &QueuedNode) -> Option<usize> {
        let Some(size) = first.size_if_ended else {
            // The node is a list that has not ended, so all the queue is within it, and no closer follows
            // it yet. A list of few nodes, such as `(f a b)`, is broken by other rules. So the node is
            // ready once it is too wide, and has too many nodes for those.
            let is_too_wide = self.counted_characters - first.characters_before > self.page_width;
            let has_many_nodes = self.queue.len() > MAX_NODES_IN_SHORT_CALL;
            return if is_too_wide && has_many_nodes { Some(0) } else { None };
        };
        let node_after_first = self.queue.get(size.node_count);
        match node_after_first {
            // In `((a)) b`, the depth falls by two from `a` to `b`: one for each closer.
            Some(next_node) => Some(first.depth - next_node.depth),
            // The whole datum has ended, so every list around the node closes after it.
            None if self.open_nodes.is_empty() => Some(first.depth),
            // More closers may be on their way.
            None => None,
        }
    }

    /// Returns whether the node and the closers after it would fit on the page if they started at
    /// `column`.
    fn fits_at(&self, column: usize, node: &QueuedNode, closer_count: usize) -> bool {
        node.size_if_ended.is_some_and(|size| column + size.width + closer_count <= self.page_width)
    }

    /// Puts `node`, the first of the queue, on the page and removes it from the queue.
    /// `closer_count` is the number of closing parentheses that directly follow it.
    fn lay_out_first_node(&mut self, node: &QueuedNode, closer_count: usize, flat_text: &str) {
        self.push_separator(node, closer_count, flat_text);
        let laid_out_count = if let Some(size) = node.size_if_ended
            && (node.is_atom() || self.fits_at(self.page.column, node, closer_count))
        {
            // Copy the node whole, with the closers. Each closer is one byte, and ends one broken list.
            self.copy_to_page(flat_text, node.start, node.start + size.byte_len + closer_count);
            self.broken_lists.truncate(self.broken_lists.len() - closer_count);
            size.node_count
        } else {
            // The node is a list that does not fit, whether it has ended or not. Only the list itself leaves
            // the queue, and its elements are laid out later.
            self.start_broken_list(flat_text);
            1
        };
        self.queue.drain(..laid_out_count);
        self.dequeued_count += laid_out_count;
    }

    /// Writes the space or line break that goes before `node`, as an element of the innermost broken list.
    /// `closer_count` is the number of closing parentheses that directly follow the node.
    fn push_separator(&mut self, node: &QueuedNode, closer_count: usize, flat_text: &str) {
        let element = ElementFacts {
            is_atom: node.is_atom(),
            is_keyword: node.is_keyword,
            fits_on_line: self.fits_at(self.page.column + " ".len(), node, closer_count),
        };
        // The whole datum is in no list, and needs no separator.
        let Some(list) = self.broken_lists.last_mut() else { return };
        let separator = list.separator_before(&element);
        list.add(&element);
        match separator {
            Separator::Nothing => {}
            Separator::LineBreak { indent }
                if self.spelling.may_start_line(self.text_from(flat_text, node.start)) =>
            {
                // Indentation stops at the page's width, or deep nesting would give quadratic text.
                self.page.break_line(indent.min(self.page_width));
            }
            // An element such as KiCad's `#PWR` stays on its line: a line that starts with `#` is a
            // comment.
            Separator::Space | Separator::LineBreak { .. } => self.page.push(" "),
        }
    }

    /// Starts a broken list for the first node of the queue: copies its opener to the page, and
    /// decides how its elements will be indented.
    fn start_broken_list(&mut self, flat_text: &str) {
        // For `(let loop …)`, the queue starts with the list, its head `let`, and then `loop`. There is
        // always a head, because `()` is an atom. A list that has not ended has many nodes in the queue.
        let list = self.queue[0];
        let head = self.queue[1];
        self.copy_to_page(flat_text, list.start, head.start);

        // The printer may not have reached the end of this list yet. The count is then unknown, but the
        // list is already too long for a line, so it is treated as huge.
        let node_count = list.size_if_ended.map_or(usize::MAX, |size| size.node_count);
        let nodes_in_list_and_head = 2;
        let has_operand = node_count > nodes_in_list_and_head;
        // The first operand of a `let` is either its bindings, in parentheses, or its name.
        let is_named_let = list.style == BreakStyle::Let
            && has_operand
            && !self.text_from(flat_text, self.queue[2].start).starts_with('(');
        let facts = ListFacts {
            style: list.style,
            head_column: self.page.column,
            // A head that has not ended is a list or vector, and the rules ignore its width.
            head_width: head.size_if_ended.map_or(0, |size| size.width),
            is_short: node_count <= MAX_NODES_IN_SHORT_CALL,
            is_named_let,
        };
        self.broken_lists.push(BrokenList::new(facts, self.page_width));
    }

    /// Records the size of the node at `index` in the queue, which has just ended.
    #[inline]
    fn record_size(&mut self, index: usize) {
        // All the nodes that were queued after this one are within it.
        let node_count = self.queue.len() - index;
        let node = &mut self.queue[index];
        let width = self.counted_characters - node.characters_before;
        let byte_len = self.counted_bytes - node.start;
        node.size_if_ended = Some(NodeSize { byte_len, width, node_count });
    }

    /// Removes the front of the flat text, which has been laid out. That moves the rest of the text. So to
    /// keep the total cost linear, nothing is done until more than half has been laid out.
    fn remove_laid_out_text(&mut self, flat_text: &mut String) {
        let Some(first) = self.queue.front() else { return };
        let laid_out_len = first.start - self.removed_bytes;
        if laid_out_len > flat_text.len() / 2 {
            flat_text.drain(..laid_out_len);
            self.removed_bytes += laid_out_len;
        }
    }
}

impl Listener for Pretty<'_> {
    const IS_PRETTY: bool = true;

    /// Queues a node for the element that begins at the end of the flat text.
    fn begin(&mut self, flat_text: &str) {
        self.count_new_text(flat_text);
        let depth = self.open_nodes.len();
        let number = self.dequeued_count + self.queue.len();
        self.open_nodes.push(number);
        self.queue.push_back(QueuedNode {
            start: self.counted_bytes,
            characters_before: self.counted_characters,
            depth,
            // `note_first_element` and `note_atom` may change these two.
            style: BreakStyle::Data,
            is_keyword: false,
            size_if_ended: None,
        });
    }

    fn begin_after_space(&mut self, flat_text: &mut String) -> Result<(), WriteError> {
        flat_text.push(' ');
        self.begin(flat_text);
        Ok(())
    }

    fn note_first_element<M: Mode>(&mut self, first: &Datum<M>) {
        if let Some(node) = self.queue.back_mut()
            && let Some(head) = first.as_symbol()
        {
            node.style = BreakStyle::for_head(head);
        }
    }

    fn note_atom<M: Mode>(&mut self, atom: &Datum<M>) {
        if let Some(node) = self.queue.back_mut() {
            node.is_keyword = atom.is_property_key();
        }
    }

    /// Records the size of the node that has just ended, and lays out all the nodes that are now ready.
    fn end(&mut self, flat_text: &mut String) -> Result<(), WriteError> {
        self.count_new_text(flat_text);
        let number = self.open_nodes.pop().expect("an element ends after it begins");
        // Nodes are numbered as they begin, and those below `dequeued_count` have left the queue.
        // Such a node is a list that was broken before its end, and its size is no longer needed.
        if let Some(index_in_queue) = number.checked_sub(self.dequeued_count) {
            self.record_size(index_in_queue);
        }
        self.lay_out_ready_nodes(flat_text)?;
        self.remove_laid_out_text(flat_text);
        Ok(())
    }
}
