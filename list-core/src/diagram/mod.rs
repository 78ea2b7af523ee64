//! Box-and-pointer diagrams.
//!
//! Each pair or vector becomes a *box*, with one *field* for each of its children. A field holds an
//! atom, or points to another box. This file finds the boxes, by a breadth-first search that visits
//! each container once. `text` and `dot` draw them.

mod dot;
mod text;

use crate::repr::Held;
use crate::table::AddressMap;
use crate::{Datum, Mode};

/// A box-and-pointer diagram of a datum, with its sharing and cycles. See [`Datum::diagram`].
///
/// `Display` draws it as text, which suits small datums. [`to_dot`](Self::to_dot) draws it for
/// Graphviz.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let drawing = scheme! { ((a) b . 1) }.diagram().to_string();
/// assert_eq!(drawing.lines().next(), Some("[•|•]─→[•|•]─→1"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Diagram {
    root: BoxField,
    /// The pairs and vectors, in the order in which the search found them.
    boxes: Vec<DiagramBox>,
}

#[derive(Clone, Debug)]
struct DiagramBox {
    is_pair: bool,
    fields: Vec<BoxField>,
    /// How many fields point to this box. The diagram's `root` counts as a field.
    pointer_count: usize,
}

#[derive(Clone, Debug)]
enum BoxField {
    Null,
    /// The text of an atom or of an empty vector.
    Atom(String),
    /// The index of a box.
    Pointer(usize),
}

impl DiagramBox {
    fn is_cdr(&self, field_index: usize) -> bool {
        self.is_pair && field_index == 1
    }

    fn non_null_cdr(&self) -> Option<&BoxField> {
        self.fields.get(1).filter(|cdr| self.is_pair && !matches!(cdr, BoxField::Null))
    }
}

impl<M: Mode> Datum<M> {
    /// Returns a diagram of the datum's pairs and vectors as they are now, ready to draw.
    pub fn diagram(&self) -> Diagram {
        let mut finder = BoxFinder {
            index_by_address: AddressMap::default(),
            containers: Vec::new(),
            boxes: Vec::new(),
        };
        let root = finder.field_for(Held::new(self));
        // Filling in one box may find more, which this loop then reaches in turn.
        let mut box_index = 0;
        while let Some(container) = finder.containers.get(box_index).cloned() {
            let children = (0..).map_while(|index| container.child(index));
            let fields = children.map(|child| finder.field_for(child)).collect();
            finder.boxes[box_index].fields = fields;
            box_index += 1;
        }
        Diagram { root, boxes: finder.boxes }
    }
}

/// The state of the search. `containers` and `boxes` have the same indices.
struct BoxFinder<'a, M: Mode> {
    index_by_address: AddressMap<usize>,
    /// The pair or vector of each box.
    containers: Vec<Held<'a, M>>,
    boxes: Vec<DiagramBox>,
}

impl<'a, M: Mode> BoxFinder<'a, M> {
    /// Returns the field that shows `datum`. A pair or vector that is found for the first time gets a
    /// new box with no fields, which the loop in `diagram` fills in later.
    fn field_for(&mut self, datum: Held<'a, M>) -> BoxField {
        // A Rust value within a datum may have a *stand-in*: a datum that is shown in its place.
        let datum = datum.or_stand_in();
        if datum.is_null() {
            return BoxField::Null;
        }
        // An empty vector has no fields to draw, so it is shown as text, like an atom.
        let has_children = datum.child(0).is_some();
        if !has_children {
            return BoxField::Atom(datum.to_string());
        }

        let next_free_index = self.boxes.len();
        let index = *self.index_by_address.get_or_insert(datum.address(), next_free_index);
        let is_first_visit = index == next_free_index;
        if is_first_visit {
            let is_pair = datum.is_pair();
            self.boxes.push(DiagramBox { is_pair, fields: Vec::new(), pointer_count: 0 });
            self.containers.push(datum);
        }
        self.boxes[index].pointer_count += 1;
        BoxField::Pointer(index)
    }
}
