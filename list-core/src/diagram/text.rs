//! Drawing a diagram as text. Each list is a row of boxes, and its cars *hang* below on vertical
//! lines. This is `((a) b . 1)`:
//!
//! ```text
//! [•|•]─→[•|•]─→1
//!  │      ↓
//!  │      b
//!  ↓
//! [•|/]
//! ```
//!
//! A *field* is a car, a cdr or a vector's element. The rightmost hanging field is always drawn next, so
//! no vertical line crosses anything. A box that several fields point to is drawn once, with a *label*
//! as in `#0=[•|•]`, and is `#0#` elsewhere.

use std::fmt;

use super::{BoxField, Diagram, DiagramBox};

/// How wide a drawing may grow, in characters. Without a limit, a long list would give as many rows
/// as columns, and so a text of quadratic size.
const MAX_WIDTH: usize = 240;

/// One line of the drawing, with a character for each column.
type Row = Vec<char>;

struct Drawing<'a> {
    diagram: &'a Diagram,
    /// For each box, its label if it is shared and has been drawn.
    labels: Vec<Option<usize>>,
    label_count: usize,
    /// The fields that are still to be drawn, from left to right.
    hanging: Vec<HangingField<'a>>,
}

struct HangingField<'a> {
    /// The column of the vertical line that leads down to the field.
    column: usize,
    field: &'a BoxField,
}

impl HangingField<'_> {
    /// Returns whether this is an atom that would end before `column`, with a space to spare. Only
    /// ASCII text has a known width in a terminal.
    fn is_atom_ending_before(&self, column: usize) -> bool {
        match self.field {
            BoxField::Atom(text) => text.is_ascii() && self.column + text.len() < column,
            BoxField::Null | BoxField::Pointer(_) => false,
        }
    }
}

impl fmt::Display for Diagram {
    /// Draws the diagram as text. What would go past 240 columns is left out, and shown as `…`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels = vec![None; self.boxes.len()];
        let mut drawing = Drawing { diagram: self, labels, label_count: 0, hanging: Vec::new() };
        let mut first_row = Row::new();
        drawing.draw_with_cdrs(&self.root, &mut first_row);
        f.write_str(&String::from_iter(first_row))?;

        // Drawing a box adds its car or elements to `hanging`. Each round takes some of those fields,
        // and draws two rows: one with an arrow for each field, and one with the fields themselves.
        while !drawing.hanging.is_empty() {
            let fields = drawing.take_fields_for_next_row();
            // The fields that must wait are further left. Their vertical lines pass through both rows.
            let mut arrow_row = drawing.row_of_vertical_lines();
            let mut field_row = arrow_row.clone();
            // The fields run from left to right and do not overlap, so `resize` only ever pads a row.
            for HangingField { column, field } in fields {
                arrow_row.resize(column, ' ');
                arrow_row.push('↓');
                field_row.resize(column, ' ');
                drawing.draw_with_cdrs(field, &mut field_row);
            }
            write!(f, "\n{}\n{}", String::from_iter(arrow_row), String::from_iter(field_row))?;
        }
        Ok(())
    }
}

impl<'a> Drawing<'a> {
    /// Returns a row with a vertical line for each hanging field.
    fn row_of_vertical_lines(&self) -> Row {
        let mut row = Row::new();
        for hanging in &self.hanging {
            row.resize(hanging.column, ' ');
            row.push('│');
        }
        row
    }

    /// Removes the rightmost hanging field, and the atoms to its left that have room in the same
    /// row. Returns them from left to right.
    fn take_fields_for_next_row(&mut self) -> Vec<HangingField<'a>> {
        let mut first = self.hanging.len() - 1;
        while first > 0 && self.hanging[first - 1].is_atom_ending_before(self.hanging[first].column)
        {
            first -= 1;
        }
        self.hanging.split_off(first)
    }

    /// Draws a field at the end of `row`, and then the chain of cdrs that starts there.
    fn draw_with_cdrs(&mut self, mut field: &'a BoxField, row: &mut Row) {
        while let Some(drawn_box) = self.draw_field(field, row)
            && let Some(cdr) = drawn_box.non_null_cdr()
        {
            row.extend("─→".chars());
            field = cdr;
        }
    }

    /// Draws a field at the end of `row`. A box is drawn as `#0#` if it has been drawn before, and as
    /// `…` if it does not fit. Any other box is drawn in full, and returned so that the caller can draw
    /// its cdr.
    fn draw_field(&mut self, field: &'a BoxField, row: &mut Row) -> Option<&'a DiagramBox> {
        match field {
            BoxField::Null => row.extend("()".chars()),
            BoxField::Atom(text) => row.extend(text.chars()),
            &BoxField::Pointer(index) => {
                let diagram_box = &self.diagram.boxes[index];
                // Each field takes two columns, as `•|` does. The opener and any label are not counted.
                let box_width = 2 * diagram_box.fields.len();
                // A shared box gets its label when it is first drawn, so one with a label has been drawn.
                if let Some(label) = self.labels[index] {
                    row.extend(format!("#{label}#").chars());
                } else if row.len() + box_width > MAX_WIDTH {
                    row.push('…');
                } else {
                    self.label_if_shared(index, row);
                    self.draw_box(diagram_box, row);
                    return Some(diagram_box);
                }
            }
        }
        None
    }

    /// If several fields point to the box with this index, gives it the next label and draws `#0=`.
    fn label_if_shared(&mut self, index: usize, row: &mut Row) {
        if self.diagram.boxes[index].pointer_count > 1 {
            self.labels[index] = Some(self.label_count);
            row.extend(format!("#{}=", self.label_count).chars());
            self.label_count += 1;
        }
    }

    /// Draws a box such as `[•|/]` at the end of `row`. `/` is the empty list, and `•` is a field that
    /// is drawn later. A cdr will go to the right of the box, and any other such field hangs below it.
    fn draw_box(&mut self, diagram_box: &'a DiagramBox, row: &mut Row) {
        let opener = if diagram_box.is_pair { "[" } else { "#[" };
        row.extend(opener.chars());
        for (index, field) in diagram_box.fields.iter().enumerate() {
            if index > 0 {
                row.push('|');
            }
            if matches!(field, BoxField::Null) {
                row.push('/');
                continue;
            }
            if !diagram_box.is_cdr(index) {
                self.hanging.push(HangingField { column: row.len(), field });
            }
            row.push('•');
        }
        row.push(']');
    }
}
