//! `scheme_match!`.
//!
//! Each pattern becomes a labelled block that gives `Some` of its variables. The arm's own code
//! stays outside that block, so `break` and `continue` in it mean what they would in a `match`.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Lifetime, Result};

use super::pattern::{Compiled, compile};
use super::{blamed_on, local, located_at};
use crate::syntax::arms::{self, Arm, Match};
use crate::syntax::coverage::Path;
use crate::syntax::pattern::Pattern;
use crate::syntax::{depths, slips};
use crate::text::call::Call;

pub fn expand(call: &Call, tokens: &[TokenTree]) -> Result<TokenStream> {
    let Match { subjects, arms, tuples, last_arm } = arms::parse(call, tokens)?;
    let names = Vec::from_iter((0..subjects.len()).map(|index| local(&format!("subject{index}"))));
    let proofs = tuples.iter().map(|path| require_tuple(call, &names, path, last_arm));
    let mut otherwise = quote!({ #(#proofs)* ::core::unreachable!() });
    for arm in arms.iter().rev() {
        let body = &arm.body;
        depths::warn_of_mixed_depths(call, &arm.alternatives[0], quote!(#body));
        for row in arm.alternatives.iter().rev() {
            otherwise = match wildcards(row).filter(|_| arm.guard.is_none()) {
                Some(bound) if bound.iter().all(Option::is_none) => quote!(#body),
                Some(bound) => {
                    let bound = bound
                        .iter()
                        .map(|name| name.as_ref().map_or(quote!(_), |name| quote!(#name)));
                    quote!(match (#(#names,)*) { (#(#bound,)*) => #body })
                }
                None => attempt(call, names.iter().zip(row), arm, &otherwise)?,
            };
        }
    }
    let subjects = subjects.iter().map(|subject| checked(call, subject));
    Ok(quote!(match (#(#subjects,)*) { (#(#names,)*) => #otherwise }))
}

fn wildcards(row: &[Pattern]) -> Option<Vec<Option<Ident>>> {
    row.iter().map(|pattern| pattern.as_wildcard().cloned()).collect()
}

/// A subject, with its type checked once.
fn checked(call: &Call, subject: &Expr) -> TokenStream {
    let (library, span) = (&call.library, blamed_on(subject.span()));
    let private = quote!(#library::__private);
    // The probe tells a typed list that it needs the prefix.
    let probed = |value: &dyn ToTokens, argument: &dyn ToTokens| {
        located_at(span, quote!(#private::Probe::<(), _>::of(&#value).__subject()(#argument)))
    };
    match subject {
        _ if call.is_typed.get() => quote!(#private::typed_subject(#subject)),
        _ if is_place(subject) => probed(subject, subject),
        Expr::Reference(_) | Expr::Call(_) | Expr::MethodCall(_) => {
            let name = Ident::new("__given", span);
            let checked = probed(&name, &name);
            quote!(match (#subject,) { (#name,) => #checked })
        }
        // The branches of an `if` or `match` are coerced only where the type is expected.
        _ => quote!(#private::subject(#subject)),
    }
}

fn is_place(subject: &Expr) -> bool {
    match subject {
        Expr::Field(field) => is_place(&field.base),
        other => matches!(other, Expr::Path(_)),
    }
}

/// Code that compiles only if the part is a tuple, so that `(,a . ,b)` is sure to match it.
fn require_tuple(call: &Call, subjects: &[Ident], path: &Path, span: Span) -> TokenStream {
    let (library, subject) = (&call.library, &subjects[path.subject]);
    let steps = path.steps.iter().map(|&is_car| syn::Index::from(usize::from(!is_car)));
    quote_spanned!(blamed_on(span)=> #library::__private::TypedPart::new(#subject)#(.split().unwrap().#steps)*.require_tuple();)
}

fn attempt<'a>(
    call: &Call,
    row: impl Iterator<Item = (&'a Ident, &'a Pattern)>,
    arm: &Arm,
    otherwise: &TokenStream,
) -> Result<TokenStream> {
    let (Arm { guard, body, .. }, library, matched) = (arm, &call.library, local("matched"));
    let (label, row) = (Lifetime::new("'__pattern", Span::mixed_site()), Vec::from_iter(row));
    let fail = quote!(break #label ::core::option::Option::None);
    let Compiled { holders, tests, names, values, found } = compile(call, &row, fail, None)?;
    guard.iter().for_each(|guard| slips::warn_of_late_test(call, guard, &found));

    let expressions = TokenStream::from_iter(row.iter().flat_map(|(_, part)| part.expressions()));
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
