//! `scheme!`, and the static data that the other macros use for their constants.
//!
//! A literal becomes a static named `__CELLS`. Its cells are described by a byte program, which a
//! `const fn` in `list-core` runs at compile time. The result is a `Value`, which is immutable.
//!
//! With the prefix `mut` the result is a `MutValue`, a copy of that static that is made at run
//! time. Only a `MutValue` can be circular. A static cannot, so such a literal is read from text
//! instead.

use list_core::__private::Program;
use list_core::{MutValue, ReadOptions, Value, WriteOptions, WriteStyle};
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Result};

use super::typed;
use crate::syntax::template::TemplateKind;
use crate::text::call::{Call, Prefix};
use crate::text::glue::Holes;
use crate::text::source::Source;

/// The default limit of `ReadOptions`. A literal is flat data, so its depth costs the compiler nothing.
const MAX_DEPTH: usize = 10_000;

/// rustc warns that evaluating a constant takes long at about this many bytes of program.
const LONG_PROGRAM: usize = 1 << 16;

const ADVICE_IF_CIRCULAR: &str =
    "to get a `MutValue`, which allows that, write `scheme! { mut … }`";

pub fn expand(call: &Call, mut tokens: &[TokenTree]) -> Result<TokenStream> {
    let prefix = call.take_prefix(&mut tokens)?;
    if prefix == Prefix::Typed {
        return typed::expand(call, tokens, TemplateKind::TypedLiteral);
    }
    let source = match call.string_argument(tokens, "file")? {
        Some(name) => Source::from_file(&name)?,
        None => Source::new(call, tokens, Holes::Refused)?,
    };
    let datum = if prefix == Prefix::Mut {
        mutable_literal(call, &source)?
    } else {
        constant(call, &source.read_value(MAX_DEPTH, ADVICE_IF_CIRCULAR)?)?
    };

    let file_path = source.file_path();
    let Some(path) = file_path.as_deref().and_then(|path| path.to_str()) else { return Ok(datum) };
    // Including the file is what makes cargo rebuild when it changes.
    Ok(quote!({
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        #datum
    }))
}

/// Reads the source, and returns an expression for its datum as a `MutValue`.
fn mutable_literal(call: &Call, source: &Source) -> Result<TokenStream> {
    match source.read_value(MAX_DEPTH, ADVICE_IF_CIRCULAR) {
        Ok(value) => mutable_constant(call, &value),
        // A `Value` cannot be circular, so the text is read again as a `MutValue`. If that fails too,
        // the text is malformed, and the first error is reported.
        Err(first_error) => match source.read(ReadOptions::new().mutable()) {
            Ok(datum) => circular_constant(call, &datum),
            Err(_) => Err(first_error),
        },
    }
}

/// Returns a constant expression for the value, which lies in static memory.
pub fn constant(call: &Call, value: &Value) -> Result<TokenStream> {
    let library = &call.library;
    if value.is_null() {
        // Without the block, `&mut` on the result would raise the lint `const_item_mutation`.
        return Ok(quote!(const { #library::Value::NIL }));
    }
    let cells = cells_static(call, value)?;
    Ok(quote!({ #cells const { __CELLS.value() } }))
}

/// Returns an expression that makes a new mutable copy of the value each time.
pub fn mutable_constant(call: &Call, value: &Value) -> Result<TokenStream> {
    let library = &call.library;
    if value.is_null() {
        return Ok(quote!(const { #library::MutValue::NIL }));
    }
    let persistent = constant(call, value)?;
    Ok(quote!(#library::Value::thaw(&#persistent)))
}

/// Returns an expression that reads the datum at run time, since static memory cannot hold a cycle.
fn circular_constant(call: &Call, datum: &MutValue) -> Result<TokenStream> {
    let writing = WriteOptions::new().style(WriteStyle::Shared);
    let text = writing.to_string(datum).map_err(|error| Error::new(Span::call_site(), error))?;
    let private = call.private();
    Ok(quote!(#private::read_circular(#text)))
}

/// Returns the definition of the static `__CELLS`, which holds the value.
pub fn cells_static(call: &Call, value: &Value) -> Result<TokenStream> {
    let Some(Program { code, text, pairs, objects, slots, saved, stack }) = Program::of(value)
    else {
        let message = "this literal is too large to compile; read it at run time instead";
        return Err(Error::new(Span::call_site(), message));
    };
    let is_long = code.len() > LONG_PROGRAM;
    let allow_lint = if is_long { quote!(#[allow(long_running_const_eval)]) } else { quote!() };
    let code = Literal::byte_string(&code);
    let private = call.private();
    // The static gets its own address, so that its cells can point to one another.
    Ok(quote! {
        #allow_lint
        static __CELLS: #private::Literal<#pairs, #objects, #slots> =
            #private::Literal::new::<#stack>(&__CELLS, #saved, #code, #text);
    })
}
