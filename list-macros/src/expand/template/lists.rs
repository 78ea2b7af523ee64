//! Compiles the lists of a template, with their splices and repetitions.
//!
//! Code that fills a builder calls it `__list`. A splice adds its Rust items to that builder, and
//! gives a datum list of what is still to be added. That is copied, or shared if it comes last.
//!
//! For `(,a ,b) ...`, each hole is first made a datum list in a *loop variable*. A loop over those
//! lists then shadows each variable with one element at a time. Two `...` make two such loops.

use list_core::Value;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Mode, TemplateCompiler, as_constant};
use crate::expand::spans::local;
use crate::syntax::notation::{Element, Notation};
use crate::syntax::template::{Template, TemplateHole};

/// Nested calls are the fastest code, but more elements than this would nest too deep for rustc.
const MAX_NESTED_ELEMENTS: usize = 16;

/// What follows the elements that a list's code adds one by one.
enum Tail<'a> {
    /// The end of the list that has no holes. It may be `()`.
    Constant(Value),
    /// A last `,@x` or `,x ...`, whose list is shared.
    Shared(&'a Element<TemplateHole>),
    /// What follows the dot.
    Dotted(&'a Template),
}

impl<'a> TemplateCompiler<'a> {
    /// Returns an expression for a list. `tail` is `None` for the elements of a vector.
    pub(super) fn compile_list(
        &mut self,
        elements: &'a [Element<TemplateHole>],
        tail: Option<&'a Template>,
    ) -> TokenStream {
        let (elements, tail) = self.split_tail(elements, tail);
        let can_nest = elements.len() <= MAX_NESTED_ELEMENTS
            && elements.iter().all(Element::is_single)
            && !matches!(tail, Tail::Shared(_));
        if can_nest {
            let items = Vec::from_iter(elements.iter().map(|each| self.compile_part(&each.part)));
            let tail = self.compile_tail(tail);
            return self.nested_conses(&items, tail);
        }
        let steps = Vec::from_iter(elements.iter().map(|element| self.compile_element(element)));
        let tail = self.compile_tail(tail);
        self.converter.with_builder(&steps, &tail)
    }

    /// Moves as much as possible from the end of the elements into the tail.
    fn split_tail(
        &self,
        mut elements: &'a [Element<TemplateHole>],
        tail: Option<&'a Template>,
    ) -> (&'a [Element<TemplateHole>], Tail<'a>) {
        let mut constant_end = Value::NIL;
        if let Some(tail) = tail {
            let Some(value) = as_constant(tail) else { return (elements, Tail::Dotted(tail)) };
            constant_end = value;
        }
        while let [front @ .., last] = elements
            && let Some(value) = as_constant(&last.part)
        {
            constant_end = Value::cons(value, constant_end);
            elements = front;
        }
        match elements {
            [front @ .., last] if constant_end.is_null() && self.can_share(last) => {
                (front, Tail::Shared(last))
            }
            _ => (elements, Tail::Constant(constant_end)),
        }
    }

    /// Whether the list of a last element can become the tail as it is.
    ///
    /// R7RS allows that for `,@x`. For `,x ...` it is done only where no mutation could reveal it.
    fn can_share(&self, last: &Element<TemplateHole>) -> bool {
        let is_one_list = matches!(last.part, Notation::Hole(_)) && last.repetitions() == 1;
        is_one_list && (last.is_spliced || *self.mode == Mode::Persistent)
    }

    fn compile_tail(&mut self, tail: Tail<'a>) -> TokenStream {
        match tail {
            Tail::Constant(value) => self.compile_constant(value),
            Tail::Dotted(template) => self.compile_part(template),
            Tail::Shared(element) if element.is_spliced => self.compile_splice(element),
            Tail::Shared(element) => {
                // `,@x` may end a list with any datum, but `...` needs a proper list.
                let list = self.compile_splice(element);
                let name = &element.part.holes()[0].name_in_panics;
                let private = &self.converter.private;
                quote!(#private::check_repeated(#list, #name))
            }
        }
    }

    /// Puts the items in front of the tail, with one call for each four of them.
    fn nested_conses(&self, items: &[TokenStream], tail: TokenStream) -> TokenStream {
        let private = &self.converter.private;
        let mut list = tail;
        for chunk in items.chunks(4).rev() {
            let cons = match chunk.len() {
                1 => quote!(cons_1),
                2 => quote!(cons_2),
                3 => quote!(cons_3),
                _ => quote!(cons_4),
            };
            list = quote!(#private::#cons(#(#chunk,)* #list));
        }
        list
    }

    /// Returns code that splices the element's one hole, and gives the datum list still to be added.
    fn compile_splice(&self, element: &Element<TemplateHole>) -> TokenStream {
        let hole = element.part.holes()[0];
        self.loop_variable(hole).unwrap_or_else(|| self.converter.splice(&hole.operand))
    }

    /// Returns statements that add the element, with all its repetitions, to the builder.
    fn compile_element(&mut self, element: &'a Element<TemplateHole>) -> TokenStream {
        if element.ellipses == 0 {
            return self.add_once(element);
        }
        let definitions = self.define_loop_variables(&element.part);
        let mut holes = element.part.holes();
        holes.retain(|hole| hole.ellipses > 0);
        let variables = Vec::from_iter(holes.iter().map(|hole| self.loop_variable(hole)));
        let names = Vec::from_iter(holes.iter().map(|hole| &hole.name_in_panics));

        let mut body = self.add_once(element);
        let private = &self.converter.private;
        for _ in 0..element.ellipses {
            body = quote! {
                for [#(#variables),*] in #private::zip_lists([#(&#variables),*], &[#(#names),*]) { #body }
            };
        }
        quote!(#definitions #body)
    }

    /// Returns a `let` for each hole of a repeated part, unless an outer `...` has already made one.
    ///
    /// So each operand is evaluated once, before the outermost loop.
    fn define_loop_variables(&mut self, part: &'a Template) -> TokenStream {
        let mut definitions = TokenStream::new();
        for hole in part.holes() {
            if self.loop_variable(hole).is_some() {
                continue;
            }
            let variable = local(&format!("each{}", self.loop_variables.len()));
            let levels = hole.list_levels();
            let value = self.converter.to_nested_lists(&hole.operand, levels);
            definitions.extend(quote!(let #variable = #value;));
            self.loop_variables.push((hole, variable));
        }
        definitions
    }

    /// Returns statements that add the element to the builder once, ignoring any `...` after it.
    fn add_once(&mut self, element: &'a Element<TemplateHole>) -> TokenStream {
        let list = local("list");
        // The value gets a statement of its own, which ends its temporaries and its use of the builder.
        let next = local("next");
        if element.is_spliced {
            let spliced = self.compile_splice(element);
            let private = &self.converter.private;
            quote!(let #next = #spliced; #private::copy_spliced(&mut #list, &#next);)
        } else {
            let item = self.compile_part(&element.part);
            quote!(let #next = #item; #list.push(#next);)
        }
    }
}
