//! `scheme!`, and the static data that the other macros use for their constants.

use list_core::__private::Program;
use list_core::{ReadOptions, Value, WriteOptions, WriteStyle};
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Result};

use super::typed;
use crate::syntax::template::Syntax;
use crate::text::call::Call;
use crate::text::glue::Holes;
use crate::text::source::Source;

/// As the reader's default. A literal is flat data, so depth costs the compiler nothing.
const MAX_DEPTH: usize = 10_000;

pub fn expand(call: &Call, mut tokens: &[TokenTree]) -> Result<TokenStream> {
    let (is_mutable, is_typed) = call.take_prefixes(&mut tokens)?;
    if is_typed {
        return typed::expand(call, tokens, Syntax::TypedLiteral);
    }
    let source = match call.string_argument(tokens, "file")? {
        Some(name) => Source::file(&name)?,
        None => Source::new(call, tokens, Holes::Refused)?,
    };
    let library = &call.library;
    let datum = match source.value(MAX_DEPTH, "write `scheme! { mut … }` for a `MutValue`") {
        Ok(value) => constant(call, &value, is_mutable)?,
        Err(error) => {
            let circular = source
                .read(ReadOptions::new().mutable())
                .ok()
                .filter(|_| is_mutable)
                .ok_or(error)?;
            let text = WriteOptions::new()
                .style(WriteStyle::Shared)
                .to_string(&circular)
                .map_err(|error| Error::new(Span::call_site(), error))?;
            quote!(#library::__private::circular(#text))
        }
    };
    Ok(match source.path().as_deref().and_then(|path| path.to_str()) {
        // Including the file is what makes cargo rebuild when it changes.
        Some(path) => quote!({
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
            #datum
        }),
        None => datum,
    })
}

/// An expression for `value`: the static datum itself, or a new mutable copy of it.
pub fn constant(call: &Call, value: &Value, is_mutable: bool) -> Result<TokenStream> {
    let library = &call.library;
    if value.is_null() {
        // Without the block, `&mut` on the result would raise the lint `const_item_mutation`.
        return Ok(if is_mutable {
            quote!(const { #library::MutValue::NIL })
        } else {
            quote!(const { #library::Value::NIL })
        });
    }
    let cells = cells(call, value)?;
    let datum = quote!({ #cells const { __CELLS.value() } });
    Ok(if is_mutable { quote!(#library::Value::thaw(&#datum)) } else { datum })
}

/// The static `__CELLS`, which holds `value`.
pub fn cells(call: &Call, value: &Value) -> Result<TokenStream> {
    let Program { code, text, pairs, objects, slots, saved, stack } = Program::of(value)
        .ok_or_else(|| {
            Error::new(Span::call_site(), "this literal is too large; read it at run time instead")
        })?;
    let allowance = (code.len() > 1 << 16).then(|| quote!(#[allow(long_running_const_eval)]));
    let (library, code) = (&call.library, Literal::byte_string(&code));
    Ok(quote! {
        #allowance
        static __CELLS: #library::__private::Literal<#pairs, #objects, #slots> =
            #library::__private::Literal::new::<#stack>(&__CELLS, #saved, #code, #text);
    })
}
