//! Breaking a datum's one line into many.
//!
//! Each element's width is known from that line, so each is looked at once: it is copied whole if
//! it fits, and opened if not. Only spaces between elements become line breaks, so the text reads
//! back the same.

use super::WriteError;
use super::walk::Listener;
use crate::{Datum, Mode};

/// The elements of a datum, in preorder, as places in its one-line text.
#[derive(Default)]
pub(super) struct Outline {
    nodes: Vec<Node>,
    open: Vec<usize>,
    /// How many bytes of the text have been counted, and how many characters they are.
    counted: (usize, usize),
}

#[derive(Clone, Copy)]
struct Node {
    start: usize,
    end: usize,
    /// In characters. While the node is open, those before it.
    width: usize,
    /// The index after the last node within this one.
    after: usize,
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// Elements line up under the first.
    Data,
    /// Operands line up under the first operand, as in a call, `if` or `cond`.
    Call,
    /// So many operands stay beside the head, and the body is indented by two.
    Block(u8),
    /// `Block(1)`, or `Block(2)` if it has a name.
    Let,
}

fn form_of(head: &str) -> Form {
    match head {
        "let" => Form::Let,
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

impl Outline {
    fn characters_in(&mut self, text: &str) -> usize {
        self.counted = (text.len(), self.counted.1 + text[self.counted.0..].chars().count());
        self.counted.1
    }

    fn is_atom(&self, index: usize) -> bool {
        self.nodes[index].after == index + 1
    }

    /// Returns the text that `drain` has not taken.
    pub fn lay_out(
        &self,
        line: &str,
        width: usize,
        mut drain: impl FnMut(&mut String) -> Result<(), WriteError>,
    ) -> Result<String, WriteError> {
        let mut page = Page { text: String::new(), column: 0 };
        let mut open: Vec<Opened> = Vec::new();
        for_each_node(&self.nodes, |index| {
            let node = self.nodes[index];
            // The parentheses that will follow this element on its line.
            let mut closers = 0;
            if let Some(parent) = open.last_mut() {
                closers = if node.after == parent.after { parent.closers + 1 } else { 0 };
                let follows_atom =
                    std::mem::replace(&mut parent.last_was_atom, self.is_atom(index));
                let fills = parent.may_fill
                    && follows_atom
                    && parent.last_was_atom
                    && page.column + 1 + node.width + closers <= width;
                match parent.placed {
                    0 => {}
                    placed if placed <= parent.beside_head || fills => page.push(" "),
                    // Indentation stops at the margin, or deep nesting would give quadratic text.
                    _ => page.break_line(parent.indent.min(width)),
                }
                parent.placed += 1;
            }
            let is_whole = self.is_atom(index) || page.column + node.width + closers <= width;
            if is_whole {
                page.push(&line[node.start..node.end]);
                while open.pop_if(|parent| parent.after == node.after).is_some() {
                    page.push(")");
                }
            } else {
                page.push(&line[node.start..self.nodes[index + 1].start]);
                open.push(self.open_at(line, index, page.column, width, closers));
            }
            drain(&mut page.text).map(|()| is_whole)
        })?;
        Ok(page.text)
    }

    /// How to lay out the elements of a node, the first of which starts at `column`.
    fn open_at(
        &self,
        line: &str,
        index: usize,
        column: usize,
        width: usize,
        closers: usize,
    ) -> Opened {
        let (node, head) = (self.nodes[index], self.nodes[index + 1]);
        let operand = Some(head.after).filter(|&operand| operand < node.after);
        let aligned = column + head.width + 1;
        let (beside_head, indent) = match node.form {
            Form::Data => (0, column),
            Form::Block(count) => (usize::from(count), column + 1),
            Form::Let => {
                let is_named =
                    operand.is_some_and(|name| !line[self.nodes[name].start..].starts_with('('));
                (1 + usize::from(is_named), column + 1)
            }
            // Lining up after a long head, or far to the right, would leave the operands no room.
            Form::Call if head.width <= 4 || aligned <= width / 2 => (1, aligned),
            Form::Call => (0, column + 1),
        };
        // In `(if a b c)` each operand has a meaning of its own, and gets a line of its own.
        let may_fill = node.form == Form::Data || node.form == Form::Call && node.after - index > 5;
        Opened {
            after: node.after,
            closers,
            indent,
            beside_head,
            may_fill,
            placed: 0,
            last_was_atom: false,
        }
    }
}

/// Visits nodes in order, skipping those within a node for which `visit` returns true.
fn for_each_node(
    nodes: &[Node],
    mut visit: impl FnMut(usize) -> Result<bool, WriteError>,
) -> Result<(), WriteError> {
    let mut index = 0;
    while let Some(node) = nodes.get(index) {
        index = if visit(index)? { node.after } else { index + 1 };
    }
    Ok(())
}

impl Listener for Outline {
    const IS_PRETTY: bool = true;

    fn begin(&mut self, text: &str) {
        let width = self.characters_in(text);
        self.open.push(self.nodes.len());
        self.nodes.push(Node { start: text.len(), end: 0, width, after: 0, form: Form::Data });
    }

    fn head<M: Mode>(&mut self, first: &Datum<M>) {
        if let Some((node, name)) = self.nodes.last_mut().zip(first.as_symbol()) {
            node.form = form_of(name);
        }
    }

    fn end(&mut self, text: &mut String) -> Result<(), WriteError> {
        let (characters, after) = (self.characters_in(text), self.nodes.len());
        let node = &mut self.nodes[self.open.pop().expect("an element ends after it begins")];
        *node = Node { end: text.len(), width: characters - node.width, after, ..*node };
        Ok(())
    }
}

/// A list that did not fit, and is being laid out.
struct Opened {
    after: usize,
    closers: usize,
    indent: usize,
    beside_head: usize,
    /// Whether atoms may share a line.
    may_fill: bool,
    placed: usize,
    last_was_atom: bool,
}

struct Page {
    text: String,
    column: usize,
}

impl Page {
    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count();
    }

    fn break_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.column = indent;
    }
}
