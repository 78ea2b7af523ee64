//! Compiles a list in a template, either to nested calls or to statements that fill a builder.
//!
//! ```text
//! (f ,x)        cons_2(symbol("f"), <x as a datum>, NIL)
//! (,x ,@xs z)   { let mut list = <builder>; list.push(<x>); <splice xs>; list.finish(<(z)>) }
//! ```
//!
//! A *hole* is `,x` or `,@x`, and a *constant* is a part without holes. An element is *repeated* if
//! it has `,@` or `...`. In a last `,@xs` or `,xs ...`, the list `xs` may be *shared* as the tail.
//!
//! The code that *splices* `xs` depends on its type. For a Rust iterable it pushes the items on the
//! builder, and gives `()`. For a datum it pushes nothing, and gives the datum, to copy or share.

use list_core::Value;
use proc_macro2::TokenStream;
use quote::quote;

use super::operands::builder_variable;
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
    /// What follows the dot, if that has holes.
    Dotted(&'a Template),
    /// A last `,@x`, where `x` may be any datum.
    SharedSplice(&'a TemplateHole),
    /// A last `,x ...`.
    SharedRepetition(&'a TemplateHole),
}

impl<'a> TemplateCompiler<'a> {
    /// Returns an expression for the list `(elements . written_tail)`.
    pub(super) fn compile_list(
        &mut self,
        elements: &'a [Element<TemplateHole>],
        written_tail: &'a Template,
    ) -> TokenStream {
        // Constant elements at the end, or a last `,@xs`, become part of the tail.
        let (elements, tail) = self.split_at_longest_tail(elements, written_tail);
        if needs_builder(elements, &tail) {
            let statements = Vec::from_iter(elements.iter().map(|each| self.add_to_builder(each)));
            let tail = self.compile_tail(tail);
            self.converter.with_builder(&statements, &tail)
        } else {
            let items = Vec::from_iter(elements.iter().map(|each| self.compile_part(&each.part)));
            let tail = self.compile_tail(tail);
            self.nested_conses(&items, tail)
        }
    }

    /// Splits a list into the elements that are added one by one, and a tail that is used whole.
    /// The tail is made as long as possible.
    ///
    /// `(,x a b)` gives `,x` and the constant `(a b)`. `(,x ,@xs)` gives `,x` and the shared `xs`.
    fn split_at_longest_tail(
        &self,
        mut elements: &'a [Element<TemplateHole>],
        tail: &'a Template,
    ) -> (&'a [Element<TemplateHole>], Tail<'a>) {
        let Some(mut constant_end) = as_constant(tail) else {
            return (elements, Tail::Dotted(tail));
        };
        // Constant elements move from the end of `elements` into the tail.
        while let [front @ .., last] = elements
            && let Some(value) = as_constant(&last.part)
        {
            constant_end = Value::cons(value, constant_end);
            elements = front;
        }
        // `,@xs` can be the tail only if nothing follows it.
        if constant_end.is_null()
            && let [front @ .., last] = elements
            && let Some(shared) = self.as_shared_tail(last)
        {
            return (front, shared);
        }
        (elements, Tail::Constant(constant_end))
    }

    /// Turns a last element `,@x` or `,x ...` into the list's tail, if `x` need not be copied.
    fn as_shared_tail(&self, last: &'a Element<TemplateHole>) -> Option<Tail<'a>> {
        let Notation::Hole(hole) = &last.part else { return None };
        // `,x` is only one element, and `,x ... ...` joins several lists. Neither can be a tail.
        let stands_for_one_list = last.repetitions() == 1;
        if !stands_for_one_list {
            return None;
        }
        // R7RS allows the result of `,@x` to share `x`. But `,x ...` must behave like a copy, which a
        // shared list does only if it is immutable.
        if last.is_spliced {
            Some(Tail::SharedSplice(hole))
        } else if *self.mode == Mode::Persistent {
            Some(Tail::SharedRepetition(hole))
        } else {
            None
        }
    }

    /// Returns an expression for the datum that ends the list.
    ///
    /// If a shared `xs` is a Rust iterable, the expression pushes its items on the builder, and gives `()`.
    fn compile_tail(&mut self, tail: Tail<'a>) -> TokenStream {
        match tail {
            Tail::Constant(value) => self.compile_constant(value),
            Tail::Dotted(template) => self.compile_part(template),
            // In `(a ,@xs)`, `xs` becomes the tail. As in Scheme, it may be any datum.
            Tail::SharedSplice(hole) => self.compile_splice(hole),
            // In `(a ,xs ...)`, `xs` becomes the tail too, but `...` needs a proper list.
            // `check_repeated` returns the list, or else panics with the name `xs`.
            Tail::SharedRepetition(hole) => {
                let list = self.compile_splice(hole);
                let name = &hole.name_in_panics;
                let private = &self.converter.private;
                quote!(#private::check_repeated(#list, #name))
            }
        }
    }

    /// Returns calls that put the items in front of the tail: `cons_4(a, b, c, d, cons_1(e, tail))`.
    ///
    /// The library has the functions `cons_1` to `cons_4`, each of which makes that many pairs at once.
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

    /// Returns an expression that pushes an iterable's items and gives `()`, or else gives the hole's datum.
    fn compile_splice(&self, hole: &TemplateHole) -> TokenStream {
        // Under a `...`, the hole has been converted to a datum before the loop.
        self.loop_value(hole).unwrap_or_else(|| self.converter.splice(&hole.operand))
    }

    /// Returns statements that add the element, with all its repetitions, to the builder.
    fn add_to_builder(&mut self, element: &'a Element<TemplateHole>) -> TokenStream {
        if element.ellipses == 0 { self.add_once(element) } else { self.add_repeatedly(element) }
    }

    /// Returns statements that add the element to the builder once, ignoring any `...` after it.
    pub(super) fn add_once(&mut self, element: &'a Element<TemplateHole>) -> TokenStream {
        match &element.part {
            Notation::Hole(hole) if element.is_spliced => self.add_spliced(hole),
            part => self.add_single(part),
        }
    }

    /// Returns statements that push the part's datum on the builder.
    ///
    /// The datum has a `let` of its own, which drops the temporaries of the user's code.
    fn add_single(&mut self, part: &'a Template) -> TokenStream {
        let builder = builder_variable();
        let datum = local("next");
        let code = self.compile_part(part);
        quote!(let #datum = #code; #builder.push(#datum);)
    }

    /// Returns two statements that add the elements of `,@xs` to the builder.
    ///
    /// The first splices `xs`, which pushes the items of a Rust iterable. The second copies what is
    /// left over: all of `xs` if it is a datum, and otherwise `()`. Each borrows the builder.
    fn add_spliced(&self, hole: &TemplateHole) -> TokenStream {
        let builder = builder_variable();
        let left_over = local("next");
        let splice = self.compile_splice(hole);
        let private = &self.converter.private;
        quote!(let #left_over = #splice; #private::copy_spliced(&mut #builder, &#left_over);)
    }
}

/// Whether the list's code must fill a builder. Any other list is made by nested calls.
fn needs_builder(elements: &[Element<TemplateHole>], tail: &Tail<'_>) -> bool {
    let is_too_long_to_nest = elements.len() > MAX_NESTED_ELEMENTS;
    let has_repetition = elements.iter().any(Element::is_repeated);
    // A shared tail may turn out to be a Rust iterable, whose items are pushed.
    let tail_may_push = matches!(tail, Tail::SharedSplice(_) | Tail::SharedRepetition(_));
    is_too_long_to_nest || has_repetition || tail_may_push
}
