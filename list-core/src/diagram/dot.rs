//! A diagram for Graphviz.

use std::fmt::{self, Write};

use super::{Diagram, Field};
use crate::data::excerpt;

impl Diagram {
    /// The diagram in Graphviz's DOT language, for `dot -Tsvg`. Cdrs run to the right. An atom is
    /// written in its box, and shortened if it is long.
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

    fn write_dot(&self, dot: &mut String) -> fmt::Result {
        dot.push_str(
            "digraph {\n  rankdir=LR; ranksep=0.3;\n  node [shape=plain, \
             fontname=monospace];\n  edge [arrowsize=0.7];\n",
        );
        match &self.root {
            Field::Pointer(_) => dot.push_str("  root [shape=point];\n  root -> n0:f0:w;\n"),
            Field::Null => dot.push_str("  root [label=\"()\"];\n"),
            Field::Atom(text) => writeln!(dot, "  root [label=<{}>];", escaped(text))?,
        }
        for (place, container) in self.boxes.iter().enumerate() {
            let (style, fill) =
                if container.is_pair { ("", "#eef3fb") } else { (" STYLE=\"rounded\"", "#fbf3e0") };
            write!(
                dot,
                "  n{place} [label=<<TABLE BORDER=\"0\" CELLBORDER=\"1\" \
                 CELLSPACING=\"0\" BGCOLOR=\"{fill}\"{style}><TR>"
            )?;
            if !container.is_pair {
                dot.push_str("<TD PORT=\"tag\">#</TD>");
            }
            for (index, field) in container.fields.iter().enumerate() {
                let content = match field {
                    Field::Null => "()".to_owned(),
                    Field::Atom(text) => escaped(text),
                    Field::Pointer(_) => "&#8226;".to_owned(),
                };
                write!(dot, "<TD PORT=\"f{index}\" WIDTH=\"28\" HEIGHT=\"28\">{content}</TD>")?;
            }
            dot.push_str("</TR></TABLE>>];\n");
            for (index, field) in container.fields.iter().enumerate() {
                let &Field::Pointer(target) = field else { continue };
                // Only a cdr that leads forward should pull its target into line.
                let (side, weight) = match (container.is_pair && index == 1, target > place) {
                    (true, true) => ("e", 100),
                    (true, false) => ("n", 0),
                    (false, _) => ("s", 1),
                };
                let entry = if self.boxes[target].is_pair { "f0" } else { "tag" };
                let arrival = if side == "n" { "n" } else { "w" };
                writeln!(
                    dot,
                    "  n{place}:f{index}:{side} -> n{target}:{entry}:{arrival} [weight={weight}];"
                )?;
            }
        }
        dot.write_str("}\n")
    }
}

/// Text that Graphviz takes for neither markup nor one of its own backslash escapes.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in excerpt(&text).chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            ']' => escaped.push_str("&#93;"),
            '\\' => escaped.push_str("\\\\"),
            // XML has no way to carry these.
            '\u{FFFE}' | '\u{FFFF}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}
