//! A diagram for the terminal: a row of boxes for each list, with the cars hanging below.
//!
//! A box that several fields point to is drawn once, as `#0=[•|•]`, and is `#0#` elsewhere. A row
//! is laid out from its right end, so no line down ever crosses anything.

use std::fmt;

use super::{Diagram, Field};

/// How wide a drawing may grow, in characters. Each row would be as long, so past this its size
/// would be quadratic.
const WIDEST: usize = 240;

struct Drawing<'a> {
    diagram: &'a Diagram,
    /// The label of each shared box that has been drawn.
    labels: Vec<Option<usize>>,
    label_count: usize,
    /// Fields still to be drawn, each with the column of the line that leads down to it.
    hanging: Vec<(usize, &'a Field)>,
}

impl fmt::Display for Diagram {
    /// Draws the diagram as text. What would go past 240 columns is left out, and shown as `…`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut drawing = Drawing {
            diagram: self,
            labels: vec![None; self.boxes.len()],
            label_count: 0,
            hanging: Vec::new(),
        };
        let mut row = Vec::new();
        drawing.draw(&self.root, &mut row);
        write!(f, "{}", String::from_iter(row))?;
        while !drawing.hanging.is_empty() {
            let mut lines = drawing.lines();
            let batch = drawing.next_batch();
            batch.iter().for_each(|&(column, _)| lines[column] = '↓');
            let mut row = drawing.lines();
            for (column, field) in batch {
                row.resize(column, ' ');
                drawing.draw(field, &mut row);
            }
            write!(f, "\n{}\n{}", String::from_iter(lines), String::from_iter(row))?;
        }
        Ok(())
    }
}

impl<'a> Drawing<'a> {
    /// A row with a line down for each hanging field.
    fn lines(&self) -> Vec<char> {
        let mut row = Vec::new();
        for &(column, _) in &self.hanging {
            row.resize(column, ' ');
            row.push('│');
        }
        row
    }

    /// The rightmost hanging field, and the atoms to its left that have room in the same row.
    fn next_batch(&mut self) -> Vec<(usize, &'a Field)> {
        let mut batch = Vec::from_iter(self.hanging.pop());
        while let Some(&(limit, _)) = batch.last()
            && let Some(atom) = self.hanging.pop_if(|(column, field)| match field {
                Field::Atom(text) => text.is_ascii() && *column + text.len() < limit,
                _ => false,
            })
        {
            batch.push(atom);
        }
        batch.reverse();
        batch
    }

    /// Draws a field, and the cdrs that follow it, at the end of `row`.
    fn draw(&mut self, mut field: &'a Field, row: &mut Vec<char>) {
        loop {
            let place = match field {
                Field::Null => return row.extend("()".chars()),
                Field::Atom(text) => return row.extend(text.chars()),
                &Field::Pointer(place) => place,
            };
            let container = &self.diagram.boxes[place];
            if let Some(label) = self.labels[place] {
                return row.extend(format!("#{label}#").chars());
            }
            if row.len() + 2 * container.fields.len() > WIDEST {
                return row.push('…');
            }
            if container.pointers > 1 {
                self.labels[place] = Some(self.label_count);
                row.extend(format!("#{}=", self.label_count).chars());
                self.label_count += 1;
            }
            row.extend(if container.is_pair { "[" } else { "#[" }.chars());
            for (index, part) in container.fields.iter().enumerate() {
                let is_null = matches!(part, Field::Null);
                if !is_null && (index == 0 || !container.is_pair) {
                    self.hanging.push((row.len(), part));
                }
                row.extend([
                    if is_null { '/' } else { '•' },
                    if index + 1 == container.fields.len() { ']' } else { '|' },
                ]);
            }
            match &container.fields[..] {
                [_, cdr @ (Field::Atom(_) | Field::Pointer(_))] if container.is_pair => field = cdr,
                _ => return,
            }
            row.extend("─→".chars());
        }
    }
}
