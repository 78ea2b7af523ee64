//! Compiles `quasiquote!`, which follows R7RS 4.2.8, and `scheme_template!`, which adds `...`.
//!
//! A *template* is a datum with *holes*, such as `,x`, whose *operands* are Rust code. It becomes
//! an expression that builds the datum. A part without holes is a *constant*:
//!
//! ```text
//! (f ,x "a" b)   cons_2(symbol("f"), <x as a datum>, __CELLS.element(0))
//! ```
//!
//! `__CELLS` is one static that holds the template's larger constants, here `("a" b)`. The *mode*
//! says whether the result is an immutable (*persistent*) `Value`, as those are, or a `MutValue`.

mod lists;
pub mod operands;
mod repetition;

use list_core::{Value, cons_star};
use operands::Converter;
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::quote;
use repetition::LoopVariable;
use syn::{Error, Result};

use super::literal::{cells_static, constant, mutable_constant};
use super::typed;
use crate::syntax::notation::{Element, Notation};
use crate::syntax::template::{self, Template, TemplateHole, TemplateKind};
use crate::text::call::{Call, Prefix};

/// The longest symbol that needs no cell on a 64-bit target. On others, this is only less efficient.
const SHORT_SYMBOL_BYTES: usize = 7;

pub fn quasiquote(call: &Call, mut tokens: &[TokenTree]) -> Result<TokenStream> {
    match call.take_prefix(&mut tokens)? {
        Prefix::Typed => typed::expand(call, tokens, TemplateKind::TypedQuasiquote),
        prefix => expand(call, &template::parse(call, tokens, TemplateKind::Quasiquote)?, prefix),
    }
}

pub fn scheme_template(call: &Call, arguments: &[TokenTree]) -> Result<TokenStream> {
    let mut tokens = arguments;
    let prefix = call.take_prefix(&mut tokens)?;
    if prefix == Prefix::Typed {
        let message = "`scheme_template!` cannot build a typed list; use `quasiquote!`, and splice \
                       an iterator with `,@` in place of `...`";
        return Err(Error::new(arguments[0].span(), message));
    }
    expand(call, &template::parse(call, tokens, TemplateKind::WithEllipsis)?, prefix)
}

/// Returns the code for a parsed template. One without holes is compiled as a literal is.
fn expand(call: &Call, template: &Template, prefix: Prefix) -> Result<TokenStream> {
    match (as_constant(template), prefix) {
        (Some(value), Prefix::Mut) => mutable_constant(call, &value),
        (Some(value), _) => constant(call, &value),
        (None, Prefix::Mut) => compile(call, template, &Mode::Mutable),
        (None, _) => compile(call, template, &Mode::Persistent),
    }
}

/// The mode of the datum that generated code builds or takes apart.
#[derive(PartialEq)]
pub enum Mode {
    Persistent,
    Mutable,
    /// The type parameter `M: Mode` of a derived form.
    Generic(Ident),
}

impl Mode {
    pub fn to_type(&self, library: &TokenStream) -> TokenStream {
        match self {
            Self::Persistent => quote!(#library::Persistent),
            Self::Mutable => quote!(#library::Mutable),
            Self::Generic(parameter) => quote!(#parameter),
        }
    }
}

/// Returns an expression that builds the template.
pub fn compile(call: &Call, template: &Template, mode: &Mode) -> Result<TokenStream> {
    let mut compiler = TemplateCompiler {
        library: &call.library,
        converter: Converter::new(call, mode),
        mode,
        constants: Vec::new(),
        loop_variables: Vec::new(),
    };
    let code = compiler.compile_part(template);
    if compiler.constants.is_empty() {
        return Ok(code);
    }
    // A static costs more to compile than all the rest of a template, so the constants share one.
    // `__CELLS.element` counts from the end of this vector.
    let cells = cells_static(call, &Value::vector(compiler.constants.into_iter().rev()))?;
    Ok(quote!({ #cells #code }))
}

/// Returns the template as a datum, or `None` if it has a hole at any depth.
fn as_constant(template: &Template) -> Option<Value> {
    let constants = |elements: &[Element<TemplateHole>]| -> Option<Vec<Value>> {
        elements.iter().map(|element| as_constant(&element.part)).collect()
    };
    match template {
        Notation::Atom(atom) => Some(atom.clone()),
        Notation::Hole(_) => None,
        // `cons_star` puts the elements in front of the tail.
        Notation::List(elements, tail) => Some(cons_star(constants(elements)?, as_constant(tail)?)),
        Notation::Vector(elements) => constants(elements).map(Value::vector),
    }
}

struct TemplateCompiler<'a> {
    library: &'a TokenStream,
    converter: Converter,
    mode: &'a Mode,
    /// The constant parts that go in the static.
    constants: Vec<Value>,
    /// One for each hole under a `...` that has been compiled so far.
    loop_variables: Vec<LoopVariable<'a>>,
}

impl<'a> TemplateCompiler<'a> {
    /// Returns an expression for the datum of this part of the template.
    fn compile_part(&mut self, template: &'a Template) -> TokenStream {
        if let Some(value) = as_constant(template) {
            return self.compile_constant(value);
        }
        match template {
            // A hole under `...` was converted before its loop, and `loop_value` gives the current
            // element. Any other hole is converted here.
            Notation::Hole(hole) => {
                self.loop_value(hole).unwrap_or_else(|| self.converter.to_datum(&hole.operand))
            }
            Notation::List(elements, tail) => self.compile_list(elements, tail),
            // A vector is made from the list of its elements.
            Notation::Vector(elements) => {
                let list = self.compile_list(elements, const { &Template::NULL });
                let library = self.library;
                let mode = &self.converter.mode;
                quote!(#library::Datum::<#mode>::vector(&#list))
            }
            Notation::Atom(_) => unreachable!("an atom is a constant"),
        }
    }

    /// Returns an expression for a constant part.
    ///
    /// `()`, a short symbol and a small integer need no memory beyond the datum itself, so they are
    /// made on the spot. Any other is added to `self.constants`, which become the static `__CELLS`.
    fn compile_constant(&mut self, value: Value) -> TokenStream {
        let library = self.library;
        let private = &self.converter.private;
        if value.is_null() {
            return quote!(#library::Datum::NIL);
        }
        if let Some(name) = value.as_symbol().filter(|name| name.len() <= SHORT_SYMBOL_BYTES) {
            return quote!(#private::symbol(#name));
        }
        if let Ok(n) = i32::try_from(&value) {
            return quote!(#private::integer(#n));
        }
        let index = Literal::usize_unsuffixed(self.constants.len());
        self.constants.push(value);
        match self.mode {
            Mode::Persistent => quote!(__CELLS.element(#index)),
            // The static is immutable, and `thaw` makes a mutable copy.
            Mode::Mutable => quote!(__CELLS.element(#index).thaw()),
            // The mode is a type parameter. `in_mode` makes a copy only if that is `Mutable`.
            Mode::Generic(_) => quote!(#private::in_mode(__CELLS.element(#index))),
        }
    }
}
