//! `scheme_match!`: compiling patterns to tests.
//!
//! Each pattern becomes a labelled block that gives `Some` of its variables. The arm's own code
//! stays outside that block, so `break` and `continue` in it mean what they would in a `match`.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Lifetime, Result};

use super::literal::constant;
use super::{blamed_on, local};
use crate::syntax::arms::{self, Arm, Match};
use crate::syntax::pattern::{Pattern, Sequence};
use crate::text::call::Call;

pub fn expand(call: &Call, tokens: &[TokenTree]) -> Result<TokenStream> {
    let Match { subject: expression, arms } = arms::parse(call, tokens)?;
    let (library, subject) = (&call.library, local("subject"));
    let mut otherwise = quote!(::core::unreachable!());
    for Arm { alternatives, guard, body, .. } in arms.iter().rev() {
        for pattern in alternatives.iter().rev() {
            otherwise = match (pattern, guard) {
                (Pattern::Any, None) => quote!(#body),
                (Pattern::Variable(name), None) => quote!(match #subject { #name => #body }),
                _ => {
                    let guard = guard.as_ref().map(|guard| quote!(if #guard));
                    Compiler::new(call).arm(pattern, &quote!(#guard => #body), &otherwise)?
                }
            };
        }
    }
    Ok(quote!(match #library::__private::subject(#expression) { #subject => #otherwise }))
}

/// A variable, and an expression for its value.
struct Binding {
    name: Ident,
    value: TokenStream,
    is_typed: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Scope {
    /// Bindings are references, to parts that are held until the arm ends.
    Arm,
    /// Under a `...`: bindings are owned, to be gathered in lists.
    Repetition,
}

struct Compiler<'a> {
    call: &'a Call,
    /// Leaves the pattern's block.
    fail: TokenStream,
    label: Lifetime,
    /// Variables declared outside the block, so that references to them can leave it.
    holders: Vec<Ident>,
    names_made: usize,
}

impl<'a> Compiler<'a> {
    fn new(call: &'a Call) -> Self {
        let label = Lifetime::new("'__pattern", Span::mixed_site());
        Self {
            call,
            fail: quote!(break #label ::core::option::Option::None),
            label,
            holders: Vec::new(),
            names_made: 0,
        }
    }

    fn arm(
        mut self,
        pattern: &Pattern,
        rest_of_arm: &TokenStream,
        otherwise: &TokenStream,
    ) -> Result<TokenStream> {
        let (library, subject, matched, root) =
            (&self.call.library, local("subject"), local("matched"), self.fresh());
        let mut bindings = Vec::new();
        let tests = self.pattern(pattern, &root, Scope::Arm, &mut bindings)?;
        let (names, values): (Vec<_>, Vec<_>) =
            bindings.into_iter().map(|binding| (binding.name, binding.value)).unzip();
        let Self { holders, label, .. } = self;
        Ok(quote!({
            #(let #holders;)*
            let #matched = #label: {
                let #root = #library::__private::Part::new(#subject);
                #tests
                ::core::option::Option::Some((#(#values,)*))
            };
            match #matched {
                ::core::option::Option::Some((#(#names,)*)) #rest_of_arm,
                _ => #otherwise,
            }
        }))
    }

    fn fresh(&mut self) -> Ident {
        self.names_made += 1;
        local(&format!("part{}", self.names_made))
    }

    /// Moves a value to where references to it can be used in `scope`.
    fn hold(&mut self, value: &TokenStream, scope: Scope) -> (Ident, TokenStream) {
        let holder = self.fresh();
        if scope == Scope::Repetition {
            return (holder.clone(), quote!(let #holder = #value;));
        }
        self.holders.push(holder.clone());
        (holder.clone(), quote!(#holder = #value;))
    }

    /// Binds the result of a method of `Part` that returns an option, or fails.
    fn require(&self, names: &TokenStream, option: &TokenStream) -> TokenStream {
        let fail = &self.fail;
        quote!(let ::core::option::Option::Some(#names) = #option else { #fail };)
    }

    fn check(&self, condition: &TokenStream) -> TokenStream {
        let fail = &self.fail;
        quote!(if !(#condition) { #fail })
    }

    fn pattern(
        &mut self,
        pattern: &Pattern,
        part: &Ident,
        scope: Scope,
        bindings: &mut Vec<Binding>,
    ) -> Result<TokenStream> {
        Ok(match pattern {
            Pattern::Any => quote!(let _ = #part;),
            Pattern::Variable(name) => {
                let (holder, hold) = self.hold(&quote!(#part), scope);
                let value = match scope {
                    Scope::Arm => quote!(#holder.lend()),
                    Scope::Repetition => quote!(::core::clone::Clone::clone(#holder.lend())),
                };
                bindings.push(Binding { name: name.clone(), value, is_typed: false });
                hold
            }
            Pattern::Typed(name, target) => {
                let ((holder, hold), converted) = (self.hold(&quote!(#part), scope), self.fresh());
                let library = &self.call.library;
                let conversion = quote_spanned! { blamed_on(target.span())=>
                    #library::__private::convert::<_, #target>(#holder.lend())
                };
                let convert = self.require(&quote!(#converted), &conversion);
                bindings.extend(name.clone().map(|name| Binding {
                    name,
                    value: quote!(#converted),
                    is_typed: true,
                }));
                quote!(#hold #convert)
            }
            Pattern::Atom(atom) if atom.is_null() => self.check(&quote!(#part.is_null())),
            Pattern::Atom(atom) => {
                let atom = constant(self.call, atom, false)?;
                self.check(&quote!(#part.is_atom(&#atom)))
            }
            Pattern::List(sequence, tail) => self.list(sequence, tail, part, scope, bindings)?,
            Pattern::Vector(sequence) => self.vector(sequence, part, scope, bindings)?,
        })
    }

    fn list(
        &mut self,
        sequence: &Sequence,
        tail: &Pattern,
        list: &Ident,
        scope: Scope,
        bindings: &mut Vec<Binding>,
    ) -> Result<TokenStream> {
        let Sequence { before, repeated, after } = sequence;
        let (mut tests, mut rest) = (TokenStream::new(), list.clone());
        tests.extend(self.elements(before, &mut rest, scope, bindings)?);
        match repeated {
            // The rest of a proper list is already the list to bind.
            Some(whole)
                if whole.matches_anything()
                    && after.is_empty()
                    && matches!(tail, Pattern::Atom(end) if end.is_null()) =>
            {
                tests.extend([
                    self.check(&quote!(#rest.is_list())),
                    self.pattern(whole, &rest, scope, bindings)?,
                ]);
                return Ok(tests);
            }
            Some(each) => {
                let (run, spared) = (self.fresh(), after.len());
                tests.extend(self.require(&quote!(mut #run), &quote!(#rest.run(#spared))));
                tests.extend(self.repetition(each, &quote!(&mut #run), scope, bindings)?);
                rest = self.fresh();
                tests.extend(quote!(let #rest = #run.into_rest();));
            }
            None => {}
        }
        tests.extend([
            self.elements(after, &mut rest, scope, bindings)?,
            self.pattern(tail, &rest, scope, bindings)?,
        ]);
        Ok(tests)
    }

    /// Matches elements from the front of `rest`, and moves it past them.
    fn elements(
        &mut self,
        patterns: &[Pattern],
        rest: &mut Ident,
        scope: Scope,
        bindings: &mut Vec<Binding>,
    ) -> Result<TokenStream> {
        let mut tests = TokenStream::new();
        for pattern in patterns {
            let (car, cdr) = (self.fresh(), self.fresh());
            tests.extend([
                self.require(&quote!((#car, #cdr)), &quote!(#rest.split())),
                self.pattern(pattern, &car, scope, bindings)?,
            ]);
            *rest = cdr;
        }
        Ok(tests)
    }

    fn vector(
        &mut self,
        sequence: &Sequence,
        vector: &Ident,
        scope: Scope,
        bindings: &mut Vec<Binding>,
    ) -> Result<TokenStream> {
        let Sequence { before, repeated, after } = sequence;
        let (first, fixed, spare) = (before.len(), before.len() + after.len(), self.fresh());
        let mut tests = self.require(&quote!(#spare), &quote!(#vector.slots_beyond(#fixed)));
        tests.extend(match repeated {
            Some(each) => {
                self.repetition(each, &quote!(#vector.slots(#first, #spare)), scope, bindings)?
            }
            None => self.check(&quote!(#spare == 0)),
        });
        for (place, pattern) in before.iter().chain(after).enumerate() {
            let index = if place < first { quote!(#place) } else { quote!(#place + #spare) };
            let slot = self.fresh();
            tests.extend([
                self.require(&quote!(#slot), &quote!(#vector.slot(#index))),
                self.pattern(pattern, &slot, scope, bindings)?,
            ]);
        }
        Ok(tests)
    }

    /// Matches each of `parts`, and gathers each variable's values in a list.
    fn repetition(
        &mut self,
        each: &Pattern,
        parts: &TokenStream,
        scope: Scope,
        bindings: &mut Vec<Binding>,
    ) -> Result<TokenStream> {
        let (library, element, mut inner) = (&self.call.library, self.fresh(), Vec::new());
        let tests = self.pattern(each, &element, Scope::Repetition, &mut inner)?;
        let (mut starts, mut pushes, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        for Binding { name, value, is_typed } in inner {
            let gathered = self.fresh();
            let builder = if is_typed { quote!(TypedBuilder) } else { quote!(Builder) };
            starts.push(quote! {
                let mut #gathered: #library::__private::#builder<_> = ::core::default::Default::default();
            });
            pushes.push(quote!(#gathered.push(#value);));
            let value = if is_typed {
                quote!(#library::__private::finish_typed(#gathered))
            } else {
                let (list, hold) =
                    self.hold(&quote!(#gathered.finish(#library::Datum::NIL)), scope);
                ends.push(hold);
                if scope == Scope::Arm { quote!(&#list) } else { quote!(#list) }
            };
            bindings.push(Binding { name, value, is_typed });
        }
        Ok(quote!(#(#starts)* for #element in #parts { #tests #(#pushes)* } #(#ends)*))
    }
}
