//! Drawing a diagram in Graphviz's DOT language.
//!
//! Each box, which is a pair or vector, becomes a node `n0`, `n1` and so on. Its label is an HTML
//! table with one cell for each field. The cells have the *ports* `f0`, `f1` and so on, to which
//! edges attach, and a vector has the port `tag` before them. In `n0:f1:e`, the last letter is a
//! compass point: the east side.

use std::fmt::{self, Write};

use super::{BoxField, Diagram, DiagramBox};
use crate::data::excerpt;

impl Diagram {
    /// Returns the diagram in Graphviz's DOT language, for `dot -Tsvg`. Cdrs point to the right. An
    /// atom is written in its box, and shortened if it is long.
    ///
    /// # Examples
    ///
    /// ```
    /// # use scheme_lists::prelude::*;
    /// assert!(scheme! { (a b) }.diagram().to_dot().starts_with("digraph {"));
    /// ```
    #[must_use]
    pub fn to_dot(&self) -> String {
        let mut dot = String::new();
        self.write_dot(&mut dot).expect("a string takes any text");
        dot
    }

    /// Appends the whole graph: its settings, the root, and each box with its edges.
    fn write_dot(&self, dot: &mut String) -> fmt::Result {
        dot.push_str("digraph {\n");
        // The graph runs from left to right. A `plain` node shows only its table, with no outline.
        dot.push_str("  rankdir=LR; ranksep=0.3;\n");
        dot.push_str("  node [shape=plain, fontname=monospace];\n");
        dot.push_str("  edge [arrowsize=0.7];\n");
        match &self.root {
            // The root is drawn as a point, with an arrow to the first box.
            BoxField::Pointer(_) => dot.push_str("  root [shape=point];\n  root -> n0:f0:w;\n"),
            BoxField::Null => dot.push_str("  root [label=\"()\"];\n"),
            BoxField::Atom(text) => writeln!(dot, "  root [label=<{}>];", atom_label(text))?,
        }
        for (box_index, diagram_box) in self.boxes.iter().enumerate() {
            write_node(dot, box_index, diagram_box)?;
            self.write_edges(dot, box_index)?;
        }
        dot.write_str("}\n")
    }

    /// Appends an edge for each field of the box `source` that points to a box.
    fn write_edges(&self, dot: &mut String, source: usize) -> fmt::Result {
        let source_box = &self.boxes[source];
        for (index, field) in source_box.fields.iter().enumerate() {
            let &BoxField::Pointer(target) = field else { continue };
            // Boxes are numbered as they are found. So a cdr usually leads to a later box, and leads
            // back only in a cycle or to a shared tail.
            let leads_to_later_box = target > source;
            let EdgeRoute { from_side, to_side, weight } = if !source_box.is_cdr(index) {
                EdgeRoute::CAR_OR_ELEMENT
            } else if leads_to_later_box {
                EdgeRoute::CDR_ALONG_ROW
            } else {
                EdgeRoute::CDR_BACK_OVER_ROW
            };
            let first_port = if self.boxes[target].is_pair { "f0" } else { "tag" };
            let from = format!("n{source}:f{index}:{from_side}");
            let to = format!("n{target}:{first_port}:{to_side}");
            writeln!(dot, "  {from} -> {to} [weight={weight}];")?;
        }
        Ok(())
    }
}

/// The sides of the cells that an edge connects, and how hard Graphviz tries to keep it short and
/// straight.
struct EdgeRoute {
    from_side: char,
    to_side: char,
    weight: u32,
}

impl EdgeRoute {
    /// For a car or a vector's element. The edge leaves its cell downwards.
    const CAR_OR_ELEMENT: Self = Self { from_side: 's', to_side: 'w', weight: 1 };
    /// For a cdr that leads to a later box. The weight pulls the pairs of a list into one row.
    const CDR_ALONG_ROW: Self = Self { from_side: 'e', to_side: 'w', weight: 100 };
    /// For a cdr that leads back, as in a cycle. It arches over the row, and pulls on nothing.
    const CDR_BACK_OVER_ROW: Self = Self { from_side: 'n', to_side: 'n', weight: 0 };
}

/// Appends the node for a box. A pair is blue, and a vector is yellow and rounded, with `#` in
/// front.
fn write_node(dot: &mut String, box_index: usize, diagram_box: &DiagramBox) -> fmt::Result {
    write!(dot, r#"  n{box_index} [label=<<TABLE BORDER="0" CELLBORDER="1" CELLSPACING="0" "#)?;
    if diagram_box.is_pair {
        dot.push_str(r##"BGCOLOR="#eef3fb"><TR>"##);
    } else {
        dot.push_str(r##"BGCOLOR="#fbf3e0" STYLE="rounded"><TR><TD PORT="tag">#</TD>"##);
    }
    for (index, field) in diagram_box.fields.iter().enumerate() {
        const BULLET: &str = "&#8226;";
        let content = match field {
            BoxField::Null => "()".to_owned(),
            BoxField::Atom(text) => atom_label(text),
            BoxField::Pointer(_) => BULLET.to_owned(),
        };
        write!(dot, r#"<TD PORT="f{index}" WIDTH="28" HEIGHT="28">{content}</TD>"#)?;
    }
    dot.write_str("</TR></TABLE>>];\n")
}

/// Returns an atom's text in a form that is safe within an HTML label. A long text is shortened, and
/// whatever Graphviz would take for markup or for a backslash escape is escaped.
fn atom_label(text: &str) -> String {
    let mut escaped = String::new();
    for c in excerpt(&text).chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            // Graphviz reports a syntax error for a cell that holds only `]`.
            ']' => escaped.push_str("&#93;"),
            '\\' => escaped.push_str("\\\\"),
            // XML does not allow these two characters, even as escapes.
            '\u{FFFE}' | '\u{FFFF}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}
