//! Compiles a vector pattern, or the elements of a list pattern from its first `,@` or `...` on.
//!
//! The `match_` methods emit code that counts the subject's elements, and then pops them one by one
//! from a cursor, the *run*. Each element of the pattern gets its *portion* of them:
//!
//! - A *single* element, which has no `,@` or `...`, pops one.
//! - A *repeated* element pops all but those that are *reserved*, one for each single element after
//!   it. So in `(,xs ... ,y ,z)`, `xs` gets all but the last two.
//! - Single elements between two `,@` are the target of a *search*. In `(,@skipped a b ,@_)`,
//!   `skipped` gets the elements before the first `a b`, which are the *wanted* elements.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Result;

use super::PatternCompiler;
use super::children::Child;
use crate::syntax::notation::{Element, split_leading_singles};
use crate::syntax::pattern::{Pattern, PatternHole};

/// Which elements of the run an element of the pattern gets. The examples are for `a`.
#[derive(Clone, Copy)]
enum Portion<'p> {
    /// `,a`
    One,
    /// `,@a x y`, where no repeated element follows.
    AllButReserved,
    /// `,@a ,@b`
    Nothing,
    /// `,@a x y ,@b`, where `x y` are wanted.
    UpTo { wanted: &'p [Element<PatternHole>] },
}

impl<'p> Portion<'p> {
    /// Decides the portion of `element`. `later` are the elements that follow it in the pattern.
    fn of(element: &Element<PatternHole>, later: &'p [Element<PatternHole>]) -> Self {
        if element.is_single() {
            return Self::One;
        }
        let (next_singles, from_next_repeated) = split_leading_singles(later);
        if from_next_repeated.is_empty() {
            // In `,@a x y`, `a` is the last repeated element.
            Self::AllButReserved
        } else if next_singles.is_empty() {
            // In `,@a ,@b`, `a` takes as few elements as it can, which is none.
            Self::Nothing
        } else {
            // In `,@a x y ,@b`, `a` ends at the first `x y`.
            Self::UpTo { wanted: next_singles }
        }
    }
}

impl PatternCompiler<'_> {
    /// Emits `let Some(mut run) = make_run else { <on_mismatch> };`, and returns the variable `run`.
    ///
    /// `make_run` gives `None` if the part is of the wrong kind, or has too few elements.
    pub(super) fn start_run(&mut self, make_run: &TokenStream) -> Ident {
        let run = self.fresh_name();
        self.require_some(&quote!(mut #run), make_run);
        run
    }

    /// Emits code that pops all the elements of the run, and matches them against `elements`.
    pub(super) fn match_run(
        &mut self,
        elements: &[Element<PatternHole>],
        run: &Ident,
    ) -> Result<()> {
        // A repeated element takes any surplus elements. Without one, there must be no surplus.
        if elements.iter().all(Element::is_single) {
            let len = elements.len();
            self.require_true(&quote!((#run.remaining() == #len)));
        }
        let mut unmatched = elements;
        while let [element, later @ ..] = unmatched {
            let portion = Portion::of(element, later);
            self.match_portion(element, portion, count_singles(later), run)?;
            unmatched = match portion {
                // A search matches its wanted elements as well.
                Portion::UpTo { wanted } => &later[wanted.len()..],
                Portion::One | Portion::AllButReserved | Portion::Nothing => later,
            };
        }
        Ok(())
    }

    /// Emits code that pops one element from the run, and matches it.
    pub(super) fn match_next(&mut self, pattern: &Pattern, run: &Ident) -> Result<()> {
        let element = self.fresh_name();
        self.require_some(&quote!(#element), &quote!(#run.pop()));
        self.match_popped(pattern, &element, run)
    }

    /// Emits the tests for the element that has just been popped from the run.
    pub(super) fn match_popped(
        &mut self,
        pattern: &Pattern,
        element: &Ident,
        run: &Ident,
    ) -> Result<()> {
        let popped_index = quote!(#run.next_index() - 1);
        self.match_child(&Child::element(pattern, element.clone(), &popped_index))
    }

    /// Emits the code that pops the element's portion from the run, and matches it.
    ///
    /// `reserved` is the number of single elements that follow `element` in the pattern.
    fn match_portion(
        &mut self,
        element: &Element<PatternHole>,
        portion: Portion<'_>,
        reserved: usize,
        run: &Ident,
    ) -> Result<()> {
        // In a derived form, the `...` for an `Option` field may take one element at most.
        if element.is_repeated() && element.is_optional {
            let has_at_most_one_unreserved = quote!((#run.remaining() <= #reserved + 1));
            self.require_true(&has_at_most_one_unreserved);
        }
        let pattern = &element.part;
        match portion {
            Portion::One => self.match_next(pattern, run),
            Portion::AllButReserved => self.match_repetition(pattern, run, &quote!(#reserved)),
            Portion::Nothing => self.bind_to_empty_lists(pattern, run),
            Portion::UpTo { wanted } => self.match_search(pattern, wanted, run, reserved),
        }
    }

    /// Binds each variable of the pattern to an empty list.
    ///
    /// It emits the usual loop, which gives each list its right type, but lets that loop pop nothing.
    fn bind_to_empty_lists(&mut self, pattern: &Pattern, run: &Ident) -> Result<()> {
        let reserved = quote!(#run.remaining());
        self.match_repetition(pattern, run, &reserved)
    }
}

pub(super) fn count_singles(elements: &[Element<PatternHole>]) -> usize {
    elements.iter().filter(|element| element.is_single()).count()
}
