//! Compiles the lists and vectors of a pattern.
//!
//! The single elements at the front of a list are split off pair by pair. Those pairs and any atoms
//! are tested first, because that is cheap and settles most mismatches. The other elements are
//! *postponed*, and matched afterwards. From the first `,@` or `...` on, `runs` takes over.
//!
//! The variables named `part`, `list` and so on hold a part of the subject in the generated code.

use std::mem;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::Result;

use super::PatternCompiler;
use crate::expand::spans::relocate;
use crate::syntax::notation::{Element, Notation, split_leading_singles};
use crate::syntax::pattern::{Pattern, PatternHole};

/// A child of a list or vector, with the pattern that it must match.
pub(super) struct Child<'p> {
    pub pattern: &'p Pattern,
    pub part: Ident,
    /// The variant of `Step` that leads to the child, such as `Element(2)`.
    pub step: TokenStream,
}

impl PatternCompiler<'_> {
    /// Matches a list or a vector. Within a derived form, a wrong shape is reported for this part.
    pub(super) fn match_container(&mut self, pattern: &Pattern, part: &Ident) -> Result<()> {
        let on_wrong_shape = self.on_wrong_shape(pattern, part);
        let outer_on_mismatch = mem::replace(&mut self.on_mismatch, on_wrong_shape);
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

    /// Returns the code to run if the part does not have the shape of the pattern.
    fn on_wrong_shape(&self, pattern: &Pattern, part: &Ident) -> TokenStream {
        let Self { private, steps, .. } = self;
        match self.describe_part {
            Some(describe) if !steps.is_empty() => {
                let expected = describe(pattern);
                quote!(return ::core::result::Result::Err(
                    #private::Mismatch::wrong_inner_shape(#part.reference(), &[#(#steps),*], #expected)
                ))
            }
            _ => self.on_mismatch.clone(),
        }
    }

    pub(super) fn match_child(&mut self, child: &Child<'_>) -> Result<()> {
        let private = &self.private;
        let step = &child.step;
        self.steps.push(quote!(#private::Step::#step));
        self.match_part(child.pattern, &child.part)?;
        self.steps.pop();
        Ok(())
    }

    fn match_children(&mut self, children: &[Child<'_>]) -> Result<()> {
        children.iter().try_for_each(|child| self.match_child(child))
    }

    fn match_list(
        &mut self,
        elements: &[Element<PatternHole>],
        tail: &Pattern,
        list: &Ident,
    ) -> Result<()> {
        let (front, later_elements) = split_leading_singles(elements);
        let mut postponed = Vec::new();
        let rest = self.split_front(front, list, &mut postponed)?;
        let front_len = front.len();
        let rest_as =
            |pattern| Child { pattern, part: rest.clone(), step: quote!(Rest(#front_len)) };
        match later_elements {
            [] if matches!(tail, Notation::Atom(_)) => self.match_part(tail, &rest)?,
            [] => postponed.push(rest_as(tail)),
            // For a last `,@name`, the rest of the list is already the list to bind.
            [last_run] if last_run.part.matches_anything() && tail.is_null() => {
                self.require_true(&quote!(#rest.is_list()));
                postponed.push(rest_as(&last_run.part));
            }
            _ => {
                // Tests in the later elements may use the variables of the front.
                self.match_children(&postponed)?;
                return self.match_list_with_runs(later_elements, tail, &rest, front_len);
            }
        }
        self.match_children(&postponed)
    }

    /// Splits one pair off the list for each element, and returns the variable for the rest.
    ///
    /// An atom is tested at once. Any other element is added to `postponed`.
    fn split_front<'p>(
        &mut self,
        front: &'p [Element<PatternHole>],
        list: &Ident,
        postponed: &mut Vec<Child<'p>>,
    ) -> Result<Ident> {
        let mut rest = list.clone();
        for (index, element) in front.iter().enumerate() {
            let cdr = self.fresh_name();
            let car = self.fresh_name();
            let mut split = quote!(#rest.split());
            // Only a typed part can fail to compile here, and moving spans is slow.
            if self.is_typed() {
                split = relocate(element.span, split);
            }
            self.require_some(&quote!((#car, #cdr)), &split);
            match &element.part {
                Notation::Atom(atom) => self.match_atom(atom, &car, element.span)?,
                pattern => {
                    postponed.push(Child { pattern, part: car, step: quote!(Element(#index)) })
                }
            }
            rest = cdr;
        }
        Ok(rest)
    }

    /// Matches the rest of a list, from its first `,@` or `...`, which has the index `first_index`.
    fn match_list_with_runs(
        &mut self,
        elements: &[Element<PatternHole>],
        tail: &Pattern,
        rest: &Ident,
        first_index: usize,
    ) -> Result<()> {
        let min_len = count_singles(elements);
        let run = self.match_run(elements, &quote!(#rest.list_run(#first_index, #min_len)))?;
        let end = self.fresh_name();
        let len = self.fresh_name();
        // Only a derived form uses the step, and so the length.
        if self.describe_part.is_some() {
            self.emit(quote!(let #len = #run.next_index();));
        }
        self.emit(quote!(let #end = #run.into_rest();));
        self.match_child(&Child { pattern: tail, part: end, step: quote!(Rest(#len)) })
    }
}

pub(super) fn count_singles(elements: &[Element<PatternHole>]) -> usize {
    elements.iter().filter(|element| element.is_single()).count()
}
