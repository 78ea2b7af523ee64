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

use proc_macro2::{Ident, TokenStream};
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
    /// For an inner list of a derived form, that returns an error with the part and with the text
    /// of what was expected. Everywhere else it is the current `on_mismatch`.
    fn on_mismatch_within(&self, pattern: &Pattern, part: &Ident) -> TokenStream {
        let Self { private, path, .. } = self;
        let is_whole_subject = path.is_empty();
        match self.describe_form_part {
            Some(describe) if !is_whole_subject => {
                let expected = describe(pattern);
                quote!(return ::core::result::Result::Err(
                    #private::Mismatch::wrong_inner_shape(#part.reference(), &[#(#path),*], #expected)
                ))
            }
            _ => self.on_mismatch.clone(),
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
        let AfterFront { postponed, rest } = self.split_front(front, list)?;
        match after_front {
            // `(a b)` or `(a b . c)`. The tail is an atom, so its test goes with the cheap ones.
            [] if matches!(tail, Notation::Atom(_)) => {
                self.match_part(tail, &rest)?;
                self.match_children(&postponed)
            }
            // `(a b . ,c)`
            [] => {
                self.match_children(&postponed)?;
                self.match_child(&Child::tail(tail, rest, &front.len()))
            }
            // `(a b ,@c)` or `(a b ,c ...)`. This needs no loop, since `c` is just the rest of the
            // list.
            [last] if last.part.matches_anything() && tail.is_null() => {
                self.require_true(&quote!(#rest.is_list()));
                self.match_children(&postponed)?;
                self.match_child(&Child::tail(&last.part, rest, &front.len()))
            }
            // The front is finished first, because an `if` further on may use its variables.
            _ => {
                self.match_children(&postponed)?;
                self.match_after_front(after_front, tail, &rest, front.len())
            }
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
            let mut split = quote!(#rest.split());
            // A part of a `List<T>` may have a type that cannot be split, and rustc's error should
            // then point at this element. A datum always has `split`, so it is spared this slow
            // step.
            if self.is_typed() {
                split = relocate(element.span, split);
            }
            self.require_some(&quote!((#car, #cdr)), &split);
            match &element.part {
                Notation::Atom(atom) => self.match_atom(atom, &car, element.span)?,
                pattern => postponed.push(Child::element(pattern, car, &index)),
            }
            rest = cdr;
        }
        Ok(AfterFront { postponed, rest })
    }

    /// Emits the tests that `rest`, which follows a front of `front_len` elements, matches the
    /// `elements` from the first `,@` or `...` on, and then the `tail`.
    fn match_after_front(
        &mut self,
        elements: &[Element<PatternHole>],
        tail: &Pattern,
        rest: &Ident,
        front_len: usize,
    ) -> Result<()> {
        // The run is given `front_len` so that it can number its elements within the whole list.
        let min_len = count_singles(elements);
        let run = self.match_run(elements, &quote!(#rest.list_run(#front_len, #min_len)))?;

        let tail_part = self.fresh_name();
        let elements_before = self.fresh_name();
        // `elements_before` goes only into the path, which no code but a derived form's contains.
        if self.is_derived_form() {
            self.emit(quote!(let #elements_before = #run.next_index();));
        }
        self.emit(quote!(let #tail_part = #run.into_rest();));
        self.match_child(&Child::tail(tail, tail_part, &elements_before))
    }
}
