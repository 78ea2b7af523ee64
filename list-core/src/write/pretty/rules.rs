//! Where the lines break in a *broken* list, which is one that does not fit on its line. The list's
//! head chooses one of these shapes:
//!
//! ```text
//! Data          Call or If         Block with one operand beside the head
//! ((a 1)        (append (f x)      (when (f x)
//!  (b 2))               (g y))       (g y))
//! ```
//!
//! Each further element starts a line, with two exceptions. The value after a keyword stays beside
//! it, as in `#:size 3`. And in data and long calls, atoms *fill* a line: each follows the last if
//! it fits.

/// A call is *short* if it has at most this many nodes, counting itself and all the elements within
/// it.
pub(super) const MAX_NODES_IN_SHORT_CALL: usize = 5;

/// Operands line up after a head of at most this many characters, however far to the right that is.
const MAX_SHORT_HEAD_WIDTH: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum BreakStyle {
    /// The elements line up under the first.
    Data,
    /// The operands line up under the first operand, as in a call or a `cond`.
    Call,
    /// As `Call`, but each operand has a line of its own.
    If,
    /// Some operands stay beside the head, and the body is indented by two.
    Block { operands_beside_head: u8 },
    /// A block with its bindings beside the head, and also its name if it is a named `let`.
    Let,
}

impl BreakStyle {
    /// Returns the style for a list that starts with the symbol `head`, as Lisp editors indent it.
    pub fn for_head(head: &str) -> Self {
        let block = |operands_beside_head| Self::Block { operands_beside_head };
        match head {
            "let" => Self::Let,
            "if" => Self::If,
            "else" => Self::Data,
            "begin" | "case-lambda" => block(0),
            "lambda" | "lambda*" | "let*" | "letrec" | "letrec*" | "letrec-syntax" | "when"
            | "unless" | "case" | "guard" | "match" | "parameterize" | "syntax-rules"
            | "with-syntax" | "library" | "let*-values" => block(1),
            "defun" | "defmacro" | "do" | "receive" | "syntax-case" => block(2),
            _ if head.starts_with("define") || head.starts_with("let-") => block(1),
            // A head such as `:name` starts a property list.
            _ if head.starts_with(':') => Self::Data,
            _ => Self::Call,
        }
    }
}

/// What the rules need to know about a list that is about to be broken.
pub(super) struct ListFacts {
    pub style: BreakStyle,
    /// The column of its first element, just after the opener.
    pub head_column: usize,
    pub head_width: usize,
    /// Whether it has at most `MAX_NODES_IN_SHORT_CALL` nodes.
    pub is_short: bool,
    pub is_named_let: bool,
}

/// What the rules need to know about the next element of a broken list.
pub(super) struct ElementFacts {
    pub is_atom: bool,
    pub is_keyword: bool,
    /// Whether it would fit on the current line, after a space.
    pub fits_on_line: bool,
}

/// What goes before an element.
pub(super) enum Separator {
    Nothing,
    Space,
    LineBreak { indent: usize },
}

/// A broken list whose elements are being laid out.
pub(super) struct BrokenList {
    /// The column of each element that starts a line.
    indent: usize,
    operands_beside_head: usize,
    /// Whether atoms may share a line.
    may_fill: bool,
    /// Whether a keyword among the elements is the key of the next element.
    has_keys: bool,
    /// How many elements have been laid out.
    element_count: usize,
    // These three describe the element that was laid out last.
    previous_is_atom: bool,
    previous_is_key: bool,
    previous_is_value: bool,
}

impl BrokenList {
    /// Decides how to indent a list that does not fit a page of `page_width` characters.
    pub fn new(list: ListFacts, page_width: usize) -> Self {
        let body_column = list.head_column + 1;
        let operand_column = list.head_column + list.head_width + 1;
        // Lining up after a long head, far to the right, would leave the operands no room.
        let has_room_to_line_up =
            list.head_width <= MAX_SHORT_HEAD_WIDTH || operand_column <= page_width / 2;
        let (operands_beside_head, indent) = match list.style {
            BreakStyle::Data => (0, list.head_column),
            BreakStyle::Block { operands_beside_head } => {
                (operands_beside_head.into(), body_column)
            }
            BreakStyle::Let if list.is_named_let => (2, body_column),
            BreakStyle::Let => (1, body_column),
            BreakStyle::Call if !has_room_to_line_up => (0, body_column),
            BreakStyle::Call | BreakStyle::If => (1, operand_column),
        };
        // In a short call, each operand has a meaning of its own, and so gets a line of its own.
        let is_long_call = list.style == BreakStyle::Call && !list.is_short;
        Self {
            indent,
            operands_beside_head,
            may_fill: list.style == BreakStyle::Data || is_long_call,
            has_keys: list.style != BreakStyle::If,
            element_count: 0,
            previous_is_atom: false,
            previous_is_key: false,
            previous_is_value: false,
        }
    }

    /// Returns what goes before `element`, which is the next element of the list.
    pub fn separator_before(&self, element: &ElementFacts) -> Separator {
        // An entry is a key and its value, as in `#:size 3`. Filling puts no other atom beside it.
        let starts_entry = element.is_keyword && !self.previous_is_key;
        let borders_on_entry = starts_entry || self.previous_is_value;
        let is_atom_after_atom = self.previous_is_atom && element.is_atom;
        let fills_line =
            self.may_fill && is_atom_after_atom && element.fits_on_line && !borders_on_entry;
        let is_beside_head = self.element_count <= self.operands_beside_head;

        if self.element_count == 0 {
            Separator::Nothing
        } else if is_beside_head || self.is_value_of_key(element) || fills_line {
            Separator::Space
        } else {
            Separator::LineBreak { indent: self.indent }
        }
    }

    /// Records `element` as the one that was laid out last.
    pub fn add(&mut self, element: &ElementFacts) {
        self.element_count += 1;
        self.previous_is_value = self.is_value_of_key(element);
        self.previous_is_atom = element.is_atom;
        self.previous_is_key = element.is_keyword && self.has_keys;
    }

    fn is_value_of_key(&self, element: &ElementFacts) -> bool {
        self.previous_is_key && !element.is_keyword
    }
}
