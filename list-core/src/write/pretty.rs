//! Breaking a datum's one line into many, as it is spelled.
//!
//! An element is copied whole if it fits, and opened if not. Either is known once the line has gone
//! a margin's width past its start, so no more than that is held. Only spaces between elements
//! become line breaks, so the text reads back the same.

use std::collections::VecDeque;

use super::WriteError;
use super::line::{Sink, drain, too_long};
use super::walk::Listener;
use crate::dialect::Spelling;
use crate::{Datum, Mode};

/// A call with more nodes than this may have several atoms on a line.
const FEW_NODES: usize = 5;

pub(super) struct Pretty<'d> {
    spelling: &'static Spelling,
    width: usize,
    /// The elements that have begun and are not laid out, in preorder.
    waiting: VecDeque<Node>,
    /// How many elements came before those.
    passed: usize,
    /// The numbers of the elements that have begun and not ended.
    unfinished: Vec<usize>,
    /// How many bytes have been removed from the front of the line.
    removed: usize,
    /// How many bytes of the line have been counted, and how many characters they are.
    counted: (usize, usize),
    opened: Vec<Opened>,
    page: Page,
    sink: Sink<'d>,
}

/// An element, as a place in the line.
#[derive(Clone, Copy)]
struct Node {
    start: usize,
    characters_before: usize,
    depth: usize,
    form: Form,
    is_keyword: bool,
    extent: Option<Extent>,
}

#[derive(Clone, Copy)]
struct Extent {
    end: usize,
    characters: usize,
    /// Itself and all within it.
    nodes: usize,
}

/// A list that did not fit, and is being laid out.
struct Opened {
    indent: usize,
    beside_head: usize,
    /// Whether atoms may share a line.
    may_fill: bool,
    /// Whether a keyword among its elements is the key of the next.
    has_keys: bool,
    placed: usize,
    last_was_atom: bool,
    /// Whether the latest element is a keyword, which keeps its value beside it.
    awaits_value: bool,
    last_was_value: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// Elements line up under the first.
    Data,
    /// Operands line up under the first operand, as in a call or `cond`.
    Call,
    /// The same, and each operand has a line of its own.
    If,
    /// So many operands stay beside the head, and the body is indented by two.
    Block(u8),
    /// `Block(1)`, or `Block(2)` if it has a name.
    Let,
}

fn form_of(head: &str) -> Form {
    match head {
        "let" => Form::Let,
        "if" => Form::If,
        _ if head.starts_with(':') => Form::Data,
        "defun" | "defmacro" => Form::Block(2),
        "else" => Form::Data,
        "begin" | "case-lambda" => Form::Block(0),
        "do" | "receive" | "syntax-case" => Form::Block(2),
        "lambda" | "lambda*" | "let*" | "letrec" | "letrec*" | "letrec-syntax" | "when"
        | "unless" | "case" | "guard" | "match" | "parameterize" | "syntax-rules"
        | "with-syntax" | "library" | "let*-values" => Form::Block(1),
        _ if head.starts_with("define") || head.starts_with("let-") => Form::Block(1),
        _ => Form::Call,
    }
}

impl<'d> Pretty<'d> {
    pub fn new(spelling: &'static Spelling, width: usize, page: Page, sink: Sink<'d>) -> Self {
        Self {
            spelling,
            width,
            waiting: VecDeque::new(),
            passed: 0,
            unfinished: Vec::new(),
            removed: 0,
            counted: (0, 0),
            opened: Vec::new(),
            page,
            sink,
        }
    }

    /// Returns the text that `drain` has not taken.
    pub fn finish(self) -> String {
        self.page.text
    }

    fn characters_in(&mut self, line: &str) -> usize {
        let (bytes, characters) = self.counted;
        let new = &line[bytes - self.removed..];
        self.counted = (bytes + new.len(), characters + new.chars().count());
        self.counted.1
    }

    /// Lays out the first waiting element, if enough is known of it.
    fn lay_out_next(&mut self, line: &str) -> Option<()> {
        let node = *self.waiting.front()?;
        // The parentheses that will follow the element on its line.
        let closers = match node.extent.map(|extent| self.waiting.get(extent.nodes)) {
            Some(Some(next)) => node.depth - next.depth,
            Some(None) if self.unfinished.is_empty() => node.depth,
            None if self.counted.1 - node.characters_before > self.width
                && self.waiting.len() > FEW_NODES =>
            {
                0
            }
            _ => return None,
        };
        let fits_at = |column: usize| {
            node.extent.is_some_and(|extent| column + extent.characters + closers <= self.width)
        };
        let is_atom = node.extent.is_some_and(|extent| extent.nodes == 1);
        if let Some(parent) = self.opened.last_mut() {
            let is_value = parent.awaits_value && !node.is_keyword;
            let follows_atom = std::mem::replace(&mut parent.last_was_atom, is_atom);
            let follows_value = std::mem::replace(&mut parent.last_was_value, is_value);
            let is_in_entry = follows_value || node.is_keyword && !parent.awaits_value;
            parent.awaits_value = node.is_keyword && parent.has_keys;
            let fills = parent.may_fill
                && follows_atom
                && is_atom
                && !is_in_entry
                && fits_at(self.page.column + 1);
            let would_be_comment =
                line[node.start - self.removed..].chars().next() == self.spelling.line_comment;
            match parent.placed {
                0 => {}
                placed if placed <= parent.beside_head || fills || is_value || would_be_comment => {
                    self.page.push(" ")
                }
                // Indentation stops at the margin, or deep nesting would give quadratic text.
                _ => self.page.break_line(parent.indent.min(self.width)),
            }
            parent.placed += 1;
        }
        let text = |end: usize| &line[node.start - self.removed..end - self.removed];
        let done = match node.extent.filter(|_| is_atom || fits_at(self.page.column)) {
            Some(whole) => {
                self.page.push(text(whole.end + closers));
                self.opened.truncate(self.opened.len() - closers);
                whole.nodes
            }
            None => {
                self.page.push(text(self.waiting[1].start));
                self.opened.push(self.open_first(line));
                1
            }
        };
        self.waiting.drain(..done);
        self.passed += done;
        Some(())
    }

    /// How to lay out the elements of the first waiting node, which start where the page ends.
    fn open_first(&self, line: &str) -> Opened {
        let (node, column) = (self.waiting[0], self.page.column);
        let nodes = node.extent.map_or(usize::MAX, |extent| extent.nodes);
        // Only a list that starts with a symbol asks for this.
        let head_width = self.waiting[1].extent.map_or(0, |head| head.characters);
        let aligned = column + head_width + 1;
        let (beside_head, indent) = match node.form {
            Form::Data => (0, column),
            Form::Block(count) => (usize::from(count), column + 1),
            Form::Let => {
                let is_named =
                    nodes > 2 && !line[self.waiting[2].start - self.removed..].starts_with('(');
                (1 + usize::from(is_named), column + 1)
            }
            // Lining up after a long head, or far to the right, would leave the operands no room.
            Form::Call if head_width <= 4 || aligned <= self.width / 2 => (1, aligned),
            Form::Call => (0, column + 1),
            Form::If => (1, aligned),
        };
        // In a short call each operand has a meaning of its own, and gets a line of its own.
        let may_fill = node.form == Form::Data || node.form == Form::Call && nodes > FEW_NODES;
        Opened {
            indent,
            beside_head,
            may_fill,
            has_keys: node.form != Form::If,
            placed: 0,
            last_was_atom: false,
            awaits_value: false,
            last_was_value: false,
        }
    }
}

impl Listener for Pretty<'_> {
    const IS_PRETTY: bool = true;

    fn separate(&mut self, line: &mut String) -> Result<(), WriteError> {
        line.push(' ');
        self.begin(line);
        Ok(())
    }

    fn begin(&mut self, line: &str) {
        let (characters_before, depth) = (self.characters_in(line), self.unfinished.len());
        self.unfinished.push(self.passed + self.waiting.len());
        let start = self.removed + line.len();
        self.waiting.push_back(Node {
            start,
            characters_before,
            depth,
            form: Form::Data,
            is_keyword: false,
            extent: None,
        });
    }

    fn head<M: Mode>(&mut self, first: &Datum<M>) {
        if let Some((node, name)) = self.waiting.back_mut().zip(first.as_symbol()) {
            node.form = form_of(name);
        }
    }

    fn atom<M: Mode>(&mut self, atom: &Datum<M>) {
        if let Some(node) = self.waiting.back_mut() {
            node.is_keyword = atom.is_property_key();
        }
    }

    fn end(&mut self, line: &mut String) -> Result<(), WriteError> {
        let number = self.unfinished.pop().expect("an element ends after it begins");
        let characters = self.characters_in(line);
        if let Some(index) = number.checked_sub(self.passed) {
            let (end, nodes) = (self.removed + line.len(), self.waiting.len() - index);
            let node = &mut self.waiting[index];
            node.extent =
                Some(Extent { end, characters: characters - node.characters_before, nodes });
        }
        while self.lay_out_next(line).is_some() {
            if self.spelling.line_limit.is_some_and(|limit| self.page.bytes >= limit) {
                return Err(too_long(
                    self.spelling,
                    self.page.text.rsplit('\n').next().unwrap_or_default(),
                ));
            }
            drain(&mut self.page.text, &mut self.sink)?;
        }
        let spent = self.waiting.front().map_or(0, |first| first.start - self.removed);
        if spent > line.len() / 2 {
            line.drain(..spent);
            self.removed += spent;
        }
        Ok(())
    }
}

pub(super) struct Page {
    line_end: &'static str,
    text: String,
    column: usize,
    /// The length of the last line.
    bytes: usize,
}

impl Page {
    pub fn new(column: usize, line_end: &'static str) -> Self {
        Self { line_end, text: String::new(), column, bytes: column }
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count();
        self.bytes += text.len();
    }

    fn break_line(&mut self, indent: usize) {
        self.text.push_str(self.line_end);
        self.text.extend(std::iter::repeat_n(' ', indent));
        (self.column, self.bytes) = (indent, indent);
    }
}
