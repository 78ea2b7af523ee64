//! Compiles `scheme_match!`. A *subject* is a value that is matched: a datum, or after the prefix
//! `typed` a `List<T>`. A *row* is one alternative of an arm, with one pattern for each subject. So the
//! arm `(a ,x) | (b ,x) => …` has two rows. Each row becomes:
//!
//! ```text
//! <holders: variables that own what the user's variables will refer to>
//! let matched = 'pattern: { <tests, which `break 'pattern None`>; Some((<values>)) };
//! match matched {
//!     Some((<variables>)) if <guard> => <the arm's code>,
//!     _ => <the code for the later rows>,
//! }
//! ```

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Lifetime, Result};

use super::pattern::{CompiledPattern, PatternCompiler};
use super::probe::{plain_probe, with_variable};
use super::spans::{generated_at, local, relocate};
use crate::syntax::arms::{self, Arm};
use crate::syntax::coverage::{Field, PartPath};
use crate::syntax::pattern::{Pattern, SubjectKind};
use crate::syntax::rust_code::mentions;
use crate::syntax::{depth_lint, lints};
use crate::text::call::Call;

pub fn expand(call: &Call, tokens: &[TokenTree]) -> Result<TokenStream> {
    let parsed = arms::parse(call, tokens)?;
    let subject_variable = |index: usize| local(&format!("subject{index}"));
    let subjects = Vec::from_iter((0..parsed.subjects.len()).map(subject_variable));
    let matcher = Matcher { call, subject_kind: parsed.subject_kind, subjects: &subjects };

    // No subject gets past the last row, provided that the parts in `required_tuples` are tuples.
    let tuple_checks = parsed
        .required_tuples
        .iter()
        .map(|path| matcher.tuple_type_check(path, parsed.last_arm_span()));
    let mut later_rows = quote!({ #(#tuple_checks)* ::core::unreachable!() });
    // The code is built from the last row to the first, since each row holds the code of the later
    // ones.
    for arm in parsed.arms.iter().rev() {
        depth_lint::check_arm(call, &arm.rows[0], arm.body.to_token_stream());
        for row in arm.rows.iter().rev() {
            later_rows = matcher.compile_row(row, arm, &later_rows)?;
        }
    }

    let values = parsed.subjects.iter().map(|subject| matcher.checked_subject(subject));
    // Unlike `let`, `match` keeps the subjects' temporaries alive while the arms run.
    Ok(quote!(match (#(#values,)*) { (#(#subjects,)*) => #later_rows }))
}

struct Matcher<'a> {
    call: &'a Call,
    subject_kind: SubjectKind,
    /// The variables that hold the subjects.
    subjects: &'a [Ident],
}

impl Matcher<'_> {
    /// Returns an expression that runs the arm if the row matches, and otherwise `later_rows`.
    fn compile_row(
        &self,
        row: &[Pattern],
        arm: &Arm,
        later_rows: &TokenStream,
    ) -> Result<TokenStream> {
        if arm.guard.is_none() && row.iter().all(Pattern::matches_anything) {
            return Ok(self.compile_catch_all(row, &arm.body));
        }
        let label = Lifetime::new("'__pattern", Span::mixed_site());
        let on_mismatch = quote!(break #label ::core::option::Option::None);
        let compiler = PatternCompiler::for_match(self.call, self.subject_kind, on_mismatch);
        let CompiledPattern { holders, tests, variables, values, searched_variables } =
            compiler.compile(self.subjects, row)?;
        // `(,@_ ,x ,@_)` searches for an `x`, and stops at the first that matches. If a guard then
        // refuses that `x`, the search does not go on, which the user may not expect.
        if let Some(guard) = &arm.guard {
            lints::warn_of_test_after_search(self.call, guard, &searched_variables);
        }

        let matched = local("matched");
        let guard = arm.guard.as_ref().map(|guard| quote!(if #guard));
        let body = self.silence_unused_variables(row, &variables, &arm.body);
        // The arm's code is outside the labelled block, so that the user's `break` and `continue`
        // mean what they do in `match`.
        Ok(quote!({
            #holders
            let #matched = #label: {
                #tests
                ::core::option::Option::Some((#(#values,)*))
            };
            match #matched {
                ::core::option::Option::Some((#(#variables,)*)) #guard => #body,
                _ => #later_rows,
            }
        }))
    }

    /// Returns the code for a row whose patterns are all `,name` or `_`, and so need no tests.
    ///
    /// `,x => body` gives `match (subject,) { (x,) => body }`, and `_ => body` gives just `body`.
    fn compile_catch_all(&self, row: &[Pattern], body: &Expr) -> TokenStream {
        if row.iter().all(Pattern::is_wildcard) {
            return quote!(#body);
        }
        let subjects = self.subjects;
        let bindings = row.iter().map(|pattern| match pattern.as_variable() {
            Some(variable) => quote!(#variable),
            None => quote!(_),
        });
        quote!(match (#(#subjects,)*) { (#(#bindings,)*) => #body })
    }

    /// Returns the arm's code, with a dummy use of each variable that an `if` or `=` in the pattern
    /// uses.
    ///
    /// In `,{n if n > 0} => 1`, the generated code defines `n` twice: once for the `if`, and once
    /// for the arm. The user has used `n`, but rustc would warn that the second one is unused.
    fn silence_unused_variables(
        &self,
        row: &[Pattern],
        variables: &[Ident],
        body: &Expr,
    ) -> TokenStream {
        let conditions = TokenStream::from_iter(row.iter().map(Pattern::conditions));
        let used = Vec::from_iter(variables.iter().filter(|name| mentions(&conditions, name)));
        if used.is_empty() {
            return quote!(#body);
        }
        let private = self.call.private();
        quote!({ #(#private::mark_used(&#used);)* #body })
    }

    /// Returns an expression for a subject that compiles only if its type is right. A wrong subject
    /// then gives one error, and not one for each arm.
    fn checked_subject(&self, subject: &Expr) -> TokenStream {
        let private = self.call.private();
        match self.subject_kind {
            SubjectKind::TypedList => quote!(#private::typed_subject(#subject)),
            SubjectKind::Datum if compiles_without_expected_type(subject) => {
                self.subject_checked_by_probe(subject)
            }
            SubjectKind::Datum => quote!(#private::datum_subject(#subject)),
        }
    }

    /// Returns an expression for the subject as a `&Datum`. If the subject is a `List<T>`, it raises a
    /// compile error that tells the user to add `typed`.
    ///
    /// The expression is `probe(&subject).__subject(subject)`. A macro cannot see types, but the *probe*
    /// carries the subject's type, by which rustc picks an impl of `__subject`.
    fn subject_checked_by_probe(&self, subject: &Expr) -> TokenStream {
        let span = generated_at(subject.span());
        let probe = plain_probe(self.call);
        let check_type =
            |value: &dyn ToTokens| relocate(span, quote!(#probe(&#value).__subject(#value)));
        if is_variable_or_field(subject) {
            check_type(subject)
        } else {
            // The check names the subject twice. A call such as `f()` must run once, so it gets a variable.
            let variable = Ident::new("__given", span);
            with_variable(&variable, subject, &check_type(&variable))
        }
    }

    /// Returns a statement that compiles only if the part of a `List<T>` at `path` is a tuple.
    ///
    /// The arms `()` and `((,a . ,b) . ,rest)` are exhaustive only if the elements are tuples, and
    /// a macro cannot see types. So they get this check for the first element:
    /// `TypedPart::new(subject).split().unwrap().0.require_tuple();`.
    ///
    /// The check is only compiled, and never runs: it is put after the last arm, which no subject gets past.
    fn tuple_type_check(&self, path: &PartPath, span: Span) -> TokenStream {
        let span = generated_at(span);
        let private = self.call.private();
        let subject = &self.subjects[path.subject];
        let mut part = quote_spanned!(span=> #private::TypedPart::new(#subject));
        for field in &path.steps {
            // `split` gives `Some((car, cdr))`.
            let index = match field {
                Field::Car => syn::Index::from(0),
                Field::Cdr => syn::Index::from(1),
            };
            part = quote_spanned!(span=> #part.split().unwrap().#index);
        }
        quote_spanned!(span=> #part.require_tuple();)
    }
}

fn is_variable_or_field(expression: &Expr) -> bool {
    match expression {
        Expr::Path(_) => true,
        Expr::Field(field) => is_variable_or_field(&field.base),
        _ => false,
    }
}

/// Whether the expression surely compiles where no type is expected of it, as a probe requires.
///
/// An `if` may not: the branches `&Box<Value>` and `&Rc<Value>` agree only where `&Datum` is expected.
fn compiles_without_expected_type(expression: &Expr) -> bool {
    is_variable_or_field(expression)
        || matches!(expression, Expr::Reference(_) | Expr::Call(_) | Expr::MethodCall(_))
}
