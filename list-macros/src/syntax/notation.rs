//! The one syntax tree: a datum with holes.
//!
//! Templates, patterns and derived forms differ only in `H`, the type of what a hole holds.

use list_core::{Position, Value};
use proc_macro2::Span;

#[derive(Clone)]
pub enum Notation<H> {
    Atom(Value),
    /// What follows `,` or `,@`.
    Hole(H),
    /// At least one element, and the tail, which is `()` in a proper list.
    List(Vec<Element<H>>, Box<Self>),
    Vector(Vec<Element<H>>),
}

/// A part of a list or vector, with any `,@` or `...` that makes it stand for many elements.
#[derive(Clone)]
pub struct Element<H> {
    pub part: Notation<H>,
    /// Whether the part is a hole after `,@`.
    pub is_spliced: bool,
    /// How many `...` follow the part.
    pub ellipses: usize,
    /// Whether the part repeats at most once, because a form keeps it in an `Option`.
    pub is_optional: bool,
    pub span: Span,
    /// Where the first `...` after the part is. Without a `...`, this is the start of the element, and so
    /// the `,@` of a splice.
    pub repetition_mark_position: Position,
    /// This is `Some` if a dot is written after the element, and is where an error about the tail points.
    ///
    /// The datum does not show the dot of `(a . (b))`, which equals `(a b)`. But as an element of a
    /// `List<T>`, the first is a tuple and the second is a list.
    pub dot_span: Option<Span>,
}

impl<H> Element<H> {
    /// Returns the same element with another part.
    pub fn with_part<G>(&self, part: Notation<G>) -> Element<G> {
        Element {
            part,
            is_spliced: self.is_spliced,
            ellipses: self.ellipses,
            is_optional: self.is_optional,
            span: self.span,
            repetition_mark_position: self.repetition_mark_position,
            dot_span: self.dot_span,
        }
    }

    /// Returns how many times the part is marked as repeated. `,@` counts as one `...`.
    pub fn repetitions(&self) -> usize {
        if self.is_spliced { self.ellipses + 1 } else { self.ellipses }
    }

    /// Whether this has a `,@` or `...`, and so stands for any number of elements.
    pub fn is_repeated(&self) -> bool {
        self.repetitions() > 0
    }

    /// Whether a dot is written after this element.
    pub fn is_before_dot(&self) -> bool {
        self.dot_span.is_some()
    }

    /// Whether this stands for exactly one element.
    pub fn is_single(&self) -> bool {
        !self.is_repeated()
    }
}

/// Splits the elements at the first `,@` or `...`: `(a b ,@c d)` gives `[a, b]` and `[,@c, d]`.
pub fn split_leading_singles<H>(elements: &[Element<H>]) -> (&[Element<H>], &[Element<H>]) {
    let count = elements.iter().take_while(|element| element.is_single()).count();
    elements.split_at(count)
}

impl<H> Notation<H> {
    pub const NULL: Self = Self::Atom(Value::NIL);

    pub fn is_null(&self) -> bool {
        matches!(self, Self::Atom(atom) if atom.is_null())
    }

    /// Returns the elements of a list or vector. Anything else has none.
    pub fn elements(&self) -> &[Element<H>] {
        match self {
            Self::List(elements, _) | Self::Vector(elements) => elements,
            Self::Atom(_) | Self::Hole(_) => &[],
        }
    }

    /// Returns all the holes, at any depth, from left to right.
    pub fn holes(&self) -> Vec<&H> {
        let mut holes = Vec::from_iter(self.elements().iter().flat_map(|each| each.part.holes()));
        match self {
            Self::Hole(hole) => holes.push(hole),
            Self::List(_, tail) => holes.extend(tail.holes()),
            Self::Atom(_) | Self::Vector(_) => {}
        }
        holes
    }

    /// Returns the same tree with each hole converted.
    pub fn map_holes<G>(&self, convert: &impl Fn(&H) -> G) -> Notation<G> {
        let map_element = |element: &Element<H>| element.with_part(element.part.map_holes(convert));
        let elements = self.elements().iter().map(map_element).collect();
        match self {
            Self::Atom(atom) => Notation::Atom(atom.clone()),
            Self::Hole(hole) => Notation::Hole(convert(hole)),
            Self::List(_, tail) => Notation::List(elements, Box::new(tail.map_holes(convert))),
            Self::Vector(_) => Notation::Vector(elements),
        }
    }
}
