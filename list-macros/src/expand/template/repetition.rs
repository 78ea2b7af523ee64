//! Compiles a template's element that has `...` after it, to a loop that fills the list's builder.
//!
//! First the Rust value in each hole, its *operand*, is converted to a datum list, in a *loop
//! variable*. The loop goes through those lists together, and shadows each with one element:
//!
//! ```text
//! (,a ,b) ...   let v0 = <a as a list>; let v1 = <b as a list>;
//!               for [v0, v1] in zip_lists([&v0, &v1], &["a", "b"]) { <push the list (v0 v1)> }
//! ```
//!
//! A hole under two `...` holds a list of lists, which two such loops *take apart*, one level each.
//! `,{= x}` is not taken apart. It too is converted before the loop, and is cloned in each pass.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::TemplateCompiler;
use crate::expand::spans::local;
use crate::syntax::notation::Element;
use crate::syntax::template::{Template, TemplateHole};

/// The variable that holds the datum of a hole under `...`.
pub(super) struct LoopVariable<'a> {
    hole: &'a TemplateHole,
    name: Ident,
}

impl<'a> TemplateCompiler<'a> {
    /// Returns statements that define the element's loop variables, and then loop to add it to the
    /// builder.
    ///
    /// Each `...` gives one loop. So `,x ... ...` loops over the lists in `x`, and within that
    /// over the elements of each list.
    pub(super) fn add_repeatedly(&mut self, element: &'a Element<TemplateHole>) -> TokenStream {
        let definitions = self.define_loop_variables(&element.part);
        // The header and the body use the variables that have just been defined.
        let header = self.loop_header(&element.part);
        let mut code = self.add_once(element);
        for _ in 0..element.ellipses {
            code = quote!(#header { #code });
        }
        quote!(#definitions #code)
    }

    /// Returns `for [v0, v1] in zip_lists(…)`, which takes one level off the part's loop variables.
    fn loop_header(&self, part: &Template) -> TokenStream {
        let holes = part.holes_taken_apart();
        let variables = Vec::from_iter(holes.iter().map(|hole| self.loop_variable(hole)));
        // `zip_lists` panics unless it gets proper lists of one length, and its message names them.
        let names = holes.iter().map(|hole| &hole.name_in_panics);
        let private = &self.converter.private;
        quote!(for [#(#variables),*] in #private::zip_lists([#(&#variables),*], &[#(#names),*]))
    }

    /// Returns `let v0 = <the operand as a list>;` for each hole in the part that has no loop variable
    /// yet, and records the new variables.
    ///
    /// Each operand is evaluated once, before its outermost loop. In `((,x ...) ...)`, the outer
    /// `...` defines the variable for `x` as a list of lists, and the inner `...` reuses it.
    fn define_loop_variables(&mut self, part: &'a Template) -> TokenStream {
        let mut definitions = TokenStream::new();
        for hole in part.holes() {
            if self.loop_variable(hole).is_some() {
                continue;
            }
            let name = local(&format!("each{}", self.loop_variables.len()));
            let value = self.converter.to_nested_lists(&hole.operand, hole.list_levels());
            definitions.extend(quote!(let #name = #value;));
            self.loop_variables.push(LoopVariable { hole, name });
        }
        definitions
    }

    fn loop_variable(&self, hole: &TemplateHole) -> Option<&Ident> {
        // Two holes may have the same code, so they are distinguished by their addresses.
        let variable = self.loop_variables.iter().find(|each| std::ptr::eq(each.hole, hole))?;
        Some(&variable.name)
    }

    /// Returns an expression for the hole's datum in one pass of a loop, or `None` outside any `...`.
    pub(super) fn loop_value(&self, hole: &TemplateHole) -> Option<TokenStream> {
        let variable = self.loop_variable(hole)?;
        // The value of `,{= x}` is not taken apart, but is used again in each pass.
        if hole.ellipses == 0 {
            return Some(quote!(::core::clone::Clone::clone(&#variable)));
        }
        Some(quote!(#variable))
    }
}
