//! Keeps track of the path from the subject to the part whose pattern is being compiled.
//!
//! The path is a list of `Step`s, such as `[Element(1), Rest(2)]` for the tail after the first two
//! elements of the subject's second element. Only a derived form uses it, to say where a mismatch
//! is.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::Result;

use super::PatternCompiler;
use crate::syntax::pattern::Pattern;

/// An element or a tail of a list or vector, with the pattern that it must match.
pub(super) struct Child<'p> {
    pattern: &'p Pattern,
    /// The variable that holds the child in the generated code.
    part: Ident,
    /// The variant of `Step` that leads to the child, such as `Element(2)`.
    step: TokenStream,
}

impl<'p> Child<'p> {
    /// Makes the child for the element at `index`.
    pub fn element(pattern: &'p Pattern, part: Ident, index: &impl ToTokens) -> Self {
        Self { pattern, part, step: quote!(Element(#index)) }
    }

    /// Makes the child for the tail that follows the first `elements_before` elements.
    pub fn tail(pattern: &'p Pattern, part: Ident, elements_before: &impl ToTokens) -> Self {
        Self { pattern, part, step: quote!(Rest(#elements_before)) }
    }
}

impl PatternCompiler<'_> {
    /// Emits the tests for the child. While they are compiled, its step is at the end of the path.
    pub(super) fn match_child(&mut self, child: &Child<'_>) -> Result<()> {
        let private = &self.private;
        let step = &child.step;
        self.path.push(quote!(#private::Step::#step));
        self.match_part(child.pattern, &child.part)?;
        self.path.pop();
        Ok(())
    }

    pub(super) fn match_children(&mut self, children: &[Child<'_>]) -> Result<()> {
        children.iter().try_for_each(|child| self.match_child(child))
    }
}
