//! Compiles the lists and vectors of a pattern, for `scheme_match!` and for `#[derive(Form)]`.
//!
//! The `match_` methods emit tests, which run the code `on_mismatch` if they fail. An `Ident` such
//! as `part` or `rest` is a generated variable for a part of the *subject*, the value matched.
//!
//! The *front* of a list is its *single* elements before any `,@` or `...`. It is split off pair by
//! pair. Its length and its atoms are tested first, which is cheap and settles most mismatches. So
//! for `(,{n: i64} + ,x)`, the test for `+` comes first, and the two holes are *postponed*.
//!
//! The elements from the first `,@` or `...` on, and all those of a vector, are counted and then
//! popped from a *run*, by `match_run`. A *child* is an element or tail, with its pattern and its
//! index. The indices make the `path` to a part, which a derived form uses for its errors.

use std::mem;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Result;

use super::PatternCompiler;
use super::children::Child;
use super::runs::count_singles;
use crate::expand::spans::relocate;
use crate::syntax::notation::{Element, Notation, split_leading_singles};
use crate::syntax::pattern::{Pattern, PatternHole};

/// What is left to match after the front of a list has been split off.
struct AfterFront<'p> {
    /// The elements of the front that are not atoms.
    postponed: Vec<Child<'p>>,
    /// The variable that holds the rest of the list.
    rest: Ident,
}

/// What follows the front of a list pattern.
#[derive(Clone, Copy)]
enum Ending<'p> {
    /// The atom that ends `(a b)` or `(a b . c)`.
    Atom,
    /// The pattern after the dot of `(a b . ,c)`.
    Dotted(&'p Pattern),
    /// The `,c` of `(a b ,@c)` or `(a b ,c ...)`. It gets the rest of the list, with no loop.
    AnyList(&'p Pattern),
    /// Any other elements, which are popped from a run.
    Run,
}

impl<'p> Ending<'p> {
    fn of(after_front: &'p [Element<PatternHole>], tail: &'p Pattern) -> Self {
        match after_front {
            [] if matches!(tail, Notation::Atom(_)) => Self::Atom,
            [] => Self::Dotted(tail),
            [last] if last.part.matches_anything() && tail.is_null() => Self::AnyList(&last.part),
            _ => Self::Run,
        }
    }
}

impl PatternCompiler<'_> {
    /// Emits the tests that the part matches a list or vector pattern.
    pub(super) fn match_container(&mut self, pattern: &Pattern, part: &Ident) -> Result<()> {
        // A derived form's error names the innermost list that is wrong. So the tests for this one
        // get an `on_mismatch` of their own.
        let own_on_mismatch = self.on_mismatch_within(pattern, part);
        let outer_on_mismatch = mem::replace(&mut self.on_mismatch, own_on_mismatch);
        if let Notation::List(elements, tail) = pattern {
            self.match_list(elements, tail, part)?;
        } else {
            let elements = pattern.elements();
            let min_len = count_singles(elements);
            self.match_run(elements, &quote!(#part.vector_run(#min_len)))?;
        }
        self.on_mismatch = outer_on_mismatch;
        Ok(())
    }

    /// Returns the code to run if the part does not have the shape of this list or vector pattern.
    ///
    /// A derived form reports a wrong inner list by itself. For the pattern `(let (,a ,b))`, the
    /// error says that `(<a> <b>)` was expected, and quotes the part that was found there.
    fn on_mismatch_within(&self, pattern: &Pattern, part: &Ident) -> TokenStream {
        let Self { private, path, .. } = self;
        let is_inner = !path.is_empty();
        if is_inner && let Some(describe_form_part) = self.describe_form_part {
            let expected = describe_form_part(pattern);
            quote!(return ::core::result::Result::Err(
                #private::Mismatch::wrong_inner_shape(#part.reference(), &[#(#path),*], #expected)
            ))
        } else {
            self.on_mismatch.clone()
        }
    }

    /// Emits the tests that `list` matches the pattern `(elements . tail)`.
    fn match_list(
        &mut self,
        elements: &[Element<PatternHole>],
        tail: &Pattern,
        list: &Ident,
    ) -> Result<()> {
        let (front, after_front) = split_leading_singles(elements);
        let ending = Ending::of(after_front, tail);

        // First come the tests that bind no variables.
        let AfterFront { postponed, rest } = self.split_front(front, list)?;
        match ending {
            Ending::Atom => self.match_part(tail, &rest)?,
            Ending::AnyList(_) => self.require_true(&quote!(#rest.is_list())),
            Ending::Dotted(_) | Ending::Run => {}
        }

        // The holes follow from left to right, so an `if` can use the variables to its left.
        self.match_children(&postponed)?;
        match ending {
            Ending::Atom => Ok(()),
            Ending::AnyList(pattern) | Ending::Dotted(pattern) => {
                self.match_child(&Child::tail(pattern, rest, &front.len()))
            }
            Ending::Run => self.match_after_front(after_front, tail, &rest, front.len()),
        }
    }

    /// Emits code that splits one pair off the list for each element of the front, and tests the atoms.
    ///
    /// For each element it emits `let Some((car, cdr)) = rest.split() else { <on_mismatch> };`.
    fn split_front<'p>(
        &mut self,
        front: &'p [Element<PatternHole>],
        list: &Ident,
    ) -> Result<AfterFront<'p>> {
        let mut postponed = Vec::new();
        let mut rest = list.clone();
        for (index, element) in front.iter().enumerate() {
            let cdr = self.fresh_name();
            let car = self.fresh_name();
            self.require_some(&quote!((#car, #cdr)), &self.split_call(&rest, element.span));
            match &element.part {
                Notation::Atom(atom) => self.match_atom(atom, &car, element.span)?,
                pattern => postponed.push(Child::element(pattern, car, &index)),
            }
            rest = cdr;
        }
        Ok(AfterFront { postponed, rest })
    }

    /// Returns `part.split()`.
    ///
    /// In a typed pattern the call can be a type error, which is made to point at `span`. On a datum
    /// it always compiles, and skipping `relocate` makes the macro faster.
    fn split_call(&self, part: &Ident, span: Span) -> TokenStream {
        let split = quote!(#part.split());
        if self.is_typed() { relocate(span, split) } else { split }
    }

    /// Emits the tests that `rest` matches `(elements . tail)`, where `elements` start with a `,@`
    /// or `...`.
    ///
    /// `rest` follows a front of `front_len` elements, so the run's indices start at `front_len`.
    fn match_after_front(
        &mut self,
        elements: &[Element<PatternHole>],
        tail: &Pattern,
        rest: &Ident,
        front_len: usize,
    ) -> Result<()> {
        let min_len = count_singles(elements);
        let run = self.match_run(elements, &quote!(#rest.list_run(#front_len, #min_len)))?;

        let tail_part = self.fresh_name();
        let tail_index = self.index_for_errors(&run);
        self.emit(quote!(let #tail_part = #run.into_rest();));
        self.match_child(&Child::tail(tail, tail_part, &tail_index))
    }

    /// Returns a variable for the run's next index, to be used in the path.
    ///
    /// Only a derived form puts the path in its code, so only there is the variable defined.
    fn index_for_errors(&mut self, run: &Ident) -> Ident {
        let index = self.fresh_name();
        if self.is_derived_form() {
            self.emit(quote!(let #index = #run.next_index();));
        }
        index
    }
}
