//! `scheme_match!`.
//!
//! Each pattern becomes a labelled block that gives `Some` of its variables. The arm's own code
//! stays outside that block, so `break` and `continue` in it mean what they would in a `match`.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Lifetime, Result};

use super::local;
use super::pattern::{Compiled, compile};
use crate::syntax::arms::{self, Arm, Match};
use crate::syntax::pattern::Pattern;
use crate::syntax::{depths, slips};
use crate::text::call::Call;

pub fn expand(call: &Call, tokens: &[TokenTree]) -> Result<TokenStream> {
    let Match { subject: expression, arms } = arms::parse(call, tokens)?;
    let (library, subject) = (&call.library, local("subject"));
    let mut otherwise = quote!(::core::unreachable!());
    for arm in arms.iter().rev() {
        let body = &arm.body;
        depths::warn_of_mixed_depths(call, &arm.alternatives[0], quote!(#body));
        for pattern in arm.alternatives.iter().rev() {
            otherwise = match pattern.as_wildcard().filter(|_| arm.guard.is_none()) {
                Some(None) => quote!(#body),
                Some(Some(name)) => quote!(match #subject { #name => #body }),
                None => attempt(call, pattern, arm, &otherwise)?,
            };
        }
    }
    Ok(quote!(match #library::__private::subject(#expression) { #subject => #otherwise }))
}

fn attempt(
    call: &Call,
    pattern: &Pattern,
    arm: &Arm,
    otherwise: &TokenStream,
) -> Result<TokenStream> {
    let (Arm { guard, body, .. }, library, matched) = (arm, &call.library, local("matched"));
    let label = Lifetime::new("'__pattern", Span::mixed_site());
    let fail = quote!(break #label ::core::option::Option::None);
    let Compiled { holders, tests, names, values, found } = compile(call, pattern, fail, None)?;
    guard.iter().for_each(|guard| slips::warn_of_late_test(call, guard, &found));

    let expressions = TokenStream::from_iter(pattern.expressions());
    let mut tested = names
        .iter()
        .filter(|&name| slips::mentioned(&expressions, std::slice::from_ref(name)).is_some())
        .peekable();
    let body = match tested.peek() {
        None => quote!(#body),
        Some(_) => quote!({ #(#library::__private::mention(&#tested);)* #body }),
    };
    let guard = guard.iter();
    Ok(quote!({
        #holders
        let #matched = #label: {
            #tests
            ::core::option::Option::Some((#(#values,)*))
        };
        match #matched {
            ::core::option::Option::Some((#(#names,)*)) #(if #guard)* => #body,
            _ => #otherwise,
        }
    }))
}
