//! Box-and-pointer diagrams.

mod dot;
mod text;

use crate::repr::Held;
use crate::table::AddressMap;
use crate::{Datum, Mode};

/// A box-and-pointer diagram of a datum, with its sharing and cycles. See [`Datum::diagram`].
///
/// `Display` draws it as text, which suits small datums, and [`to_dot`](Self::to_dot) for Graphviz.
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
    root: Field,
    /// The pairs and vectors, in the order they were first met.
    boxes: Vec<Container>,
}

#[derive(Clone, Debug)]
struct Container {
    is_pair: bool,
    fields: Vec<Field>,
    /// How many fields point here, with the root.
    pointers: usize,
}

#[derive(Clone, Debug)]
enum Field {
    Null,
    Atom(String),
    Pointer(usize),
}

impl<M: Mode> Datum<M> {
    /// The pairs and vectors of the datum as they are now, ready to draw.
    pub fn diagram(&self) -> Diagram {
        let mut survey =
            Survey { places: AddressMap::default(), met: Vec::new(), boxes: Vec::new() };
        let root = survey.field(Held::new(self));
        let mut place = 0;
        while let Some(container) = survey.met.get(place).cloned() {
            let fields = (0..)
                .map_while(|index| container.child(index))
                .map(|child| survey.field(child))
                .collect();
            survey.boxes[place].fields = fields;
            place += 1;
        }
        Diagram { root, boxes: survey.boxes }
    }
}

struct Survey<'a, M: Mode> {
    places: AddressMap<usize>,
    met: Vec<Held<'a, M>>,
    boxes: Vec<Container>,
}

impl<'a, M: Mode> Survey<'a, M> {
    fn field(&mut self, datum: Held<'a, M>) -> Field {
        let datum = datum.resolved();
        if datum.is_null() {
            return Field::Null;
        }
        if datum.child(0).is_none() {
            return Field::Atom(datum.to_string());
        }
        let place = *self.places.get_or(datum.address(), self.boxes.len());
        if place == self.boxes.len() {
            self.boxes.push(Container {
                is_pair: datum.is_pair(),
                fields: Vec::new(),
                pointers: 0,
            });
            self.met.push(datum);
        }
        self.boxes[place].pointers += 1;
        Field::Pointer(place)
    }
}
