//! Compiles the lists and vectors of a pattern, for `scheme_match!` and for `#[derive(Form)]`.
//!
//! The `match_` methods emit tests, which run the code `on_mismatch` if they fail. An `Ident` such
//! as `part` or `rest` is a generated variable for a part of the *subject*, the value matched.
//!
//! A *run* is a cursor that counts a list's or vector's elements, and then pops them one by one. It is
//! used for a vector, and for the elements of a list from the first `,@` or `...` on.
//!
//! The *front* of a list is its *single* elements before any `,@` or `...`. It is split off pair by
//! pair. Its length and its atoms are tested first, which is cheap and settles most mismatches. So
//! for `(,{n: i64} + ,x)`, the test for `+` comes first, and the two holes are *postponed*.
//!
//! A *child* is an element or tail, with its pattern and its index. The indices make the `path` to a
//! part, which a derived form uses for its errors.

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
    AtomTail,
    /// The pattern after the dot of `(a b . ,c)`.
    PatternTail(&'p Pattern),
    /// The `,c` of `(a b ,@c)` or `(a b ,c ...)`. It gets the rest of the list, with no loop.
    RestOfList(&'p Pattern),
    /// Any other elements, which are popped from a run.
    Run,
}

impl<'p> Ending<'p> {
    /// Classifies the ending. `after_front` is empty, or starts with an element that has `,@` or `...`.
    fn of(after_front: &'p [Element<PatternHole>], tail: &'p Pattern) -> Self {
        match after_front {
            [] if matches!(tail, Notation::Atom(_)) => Self::AtomTail,
            [] => Self::PatternTail(tail),
            // A last `,@c` has no test for its elements, so it can take the rest of the list whole.
            [repeated] if repeated.part.matches_anything() && tail.is_null() => {
                Self::RestOfList(&repeated.part)
            }
            _ => Self::Run,
        }
    }
}

impl PatternCompiler<'_> {
    /// Emits the tests that the part matches a list or vector pattern.
    pub(super) fn match_container(&mut self, pattern: &Pattern, part: &Ident) -> Result<()> {
        // A derived form's error names the innermost list or vector that is wrong. So
        // `on_mismatch` is replaced while this pattern is compiled, and is restored at the end.
        let own_on_mismatch = self.code_for_wrong_shape(pattern, part);
        let outer_on_mismatch = mem::replace(&mut self.on_mismatch, own_on_mismatch);
        if let Notation::List(elements, tail) = pattern {
            self.match_list(elements, tail, part)?;
        } else {
            self.match_vector(pattern.elements(), part)?;
        }
        self.on_mismatch = outer_on_mismatch;
        Ok(())
    }

    /// Emits the tests that the part is a vector whose elements match `elements`:
    ///
    /// ```text
    /// #(a ,@xs)   let Some(mut run) = part.vector_run(1) else { <on_mismatch> }; <pop `a`, then the `xs`>
    /// ```
    fn match_vector(&mut self, elements: &[Element<PatternHole>], part: &Ident) -> Result<()> {
        let min_len = count_singles(elements);
        let run = self.start_run(&quote!(#part.vector_run(#min_len)));
        self.match_run(elements, &run)
    }

    /// Returns the code to run if the part does not have the shape of this list or vector pattern.
    ///
    /// An inner list or vector of a derived form gets its own error. Matching `(let 5)` against
    /// `(let (,a ,b))` says that `(<a> <b>)` was expected, and that `5` was found. The outermost
    /// list, and all those of `scheme_match!`, keep the current `on_mismatch`.
    fn code_for_wrong_shape(&self, pattern: &Pattern, part: &Ident) -> TokenStream {
        let Self { private, path, .. } = self;
        let is_inner = !path.is_empty();
        // Only a derived form has a `describe_form_part`.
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
    ///
    /// What follows the front, here `a b`, is the pattern's *ending*:
    ///
    /// | Pattern | Ending |
    /// |---|---|
    /// | `(a b)`, `(a b . c)` | `AtomTail` |
    /// | `(a b . ,c)` | `PatternTail` |
    /// | `(a b ,@c)` | `RestOfList` |
    /// | `(a b ,@c d)` | `Run` |
    fn match_list(
        &mut self,
        elements: &[Element<PatternHole>],
        tail: &Pattern,
        list: &Ident,
    ) -> Result<()> {
        let (front, after_front) = split_leading_singles(elements);
        let ending = Ending::of(after_front, tail);

        // Step 1: the tests that bind no variables.
        let AfterFront { postponed, rest } = self.split_front(front, list)?;
        match ending {
            Ending::AtomTail => self.match_part(tail, &rest)?,
            Ending::RestOfList(_) => self.require_true(&quote!(#rest.is_list())),
            Ending::PatternTail(_) | Ending::Run => {}
        }

        // Step 2: all other parts, from left to right, so that an `if` can use the variables to its left.
        self.match_children(&postponed)?;
        match ending {
            // Step 1 has tested this ending.
            Ending::AtomTail => Ok(()),
            Ending::RestOfList(pattern) | Ending::PatternTail(pattern) => {
                self.match_child(&Child::tail(pattern, rest, &front.len()))
            }
            Ending::Run => self.match_after_front(after_front, tail, &rest, front.len()),
        }
    }

    /// Emits code that splits one pair off the list for each element of the front, and tests the atoms.
    ///
    /// For each element it emits `let Some((car, cdr)) = rest.split() else { <on_mismatch> };`. The
    /// elements that are not atoms are returned, for the caller to match later.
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

    /// Emits the tests for what follows the front of a list, which is in the variable `rest`.
    ///
    /// For `(a b ,@xs y . ,z)`, `elements` are `,@xs y`, and `tail` is `,z`. `front_len` is 2, and lets
    /// an error give an element's index in the whole list.
    fn match_after_front(
        &mut self,
        elements: &[Element<PatternHole>],
        tail: &Pattern,
        rest: &Ident,
        front_len: usize,
    ) -> Result<()> {
        let min_len = count_singles(elements);
        let run = self.start_run(&quote!(#rest.list_run(#front_len, #min_len)));
        self.match_run(elements, &run)?;

        // The elements have all been popped, so what is left of the run is the list's tail.
        let tail_part = self.fresh_name();
        // An error in the tail reports its index, which must be saved before `into_rest` consumes the run.
        let tail_index = self.save_next_index(&run);
        self.emit(quote!(let #tail_part = #run.into_rest();));
        self.match_child(&Child::tail(tail, tail_part, &tail_index))
    }

    /// Returns a variable for the run's next index, to be used in the path.
    ///
    /// Only a derived form puts the path in its code, so only there is the variable defined.
    fn save_next_index(&mut self, run: &Ident) -> Ident {
        let index = self.fresh_name();
        if self.is_derived_form() {
            self.emit(quote!(let #index = #run.next_index();));
        }
        index
    }
}
