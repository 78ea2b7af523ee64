//! `#[derive(Form)]`: each pattern is compiled once as a pattern, and once as a template.

use list_core::__private::Head;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{DeriveInput, Field, Generics, Member, Result, TypeParam, parse_quote};

use super::pattern::{Compiled, compile};
use super::template::{Mode, fill, lend};
use super::{blamed_on, local, refuse_sketch, warnings};
use crate::syntax::form::{self, Declared, Layer, Slot};
use crate::syntax::notation::{Element, Notation};
use crate::syntax::pattern::{Capture, Demand, Pattern};
use crate::syntax::slips::mentioned;
use crate::syntax::template::{Insertion, Operand};
use crate::text::call::Call;
use crate::text::spacing::punct;

pub fn derive(input: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let (settings, outcome) = form::settings(&input);
    let deriver = Deriver::new(&input, &settings);
    // Beside an error the impls are there all the same, so that one mistake gives one error.
    let error = match outcome.and_then(|()| deriver.conversions()) {
        Ok(Some((from_datum, to_datum))) => return deriver.impls(&from_datum, &to_datum),
        Ok(None) => refuse_sketch(),
        Err(error) => error.into_compile_error(),
    };
    let library = &settings.library;
    let unknown = quote!(#library::__private::unknown());
    let impls = deriver.impls(&unknown, &unknown);
    quote!(#error #impls)
}

struct Deriver<'a> {
    input: &'a DeriveInput,
    library: &'a TokenStream,
    /// The mode that the fields are converted in.
    mode: Mode,
    max_depth: Option<usize>,
}

fn is_mode(parameter: &TypeParam) -> bool {
    mentioned(&parameter.bounds.to_token_stream(), &[parse_quote!(Mode)]).is_some()
}

/// Whether the types name a parameter, other than as an argument of the type `this` itself.
fn is_within(parameter: &Ident, types: TokenStream, this: &Ident) -> bool {
    let (mut depth, mut is_after_this) = (0, false);
    types.into_iter().any(|token| {
        match punct(&token) {
            Some('<') if is_after_this || depth > 0 => depth += 1,
            Some('>') if depth > 0 => depth -= 1,
            _ => {}
        }
        is_after_this = matches!(&token, TokenTree::Ident(name) if name == this);
        depth == 0 && mentioned(&token.into(), std::slice::from_ref(parameter)).is_some()
    })
}

impl<'a> Deriver<'a> {
    fn new(
        input: &'a DeriveInput,
        form::Settings { library, is_mutable, max_depth }: &'a form::Settings,
    ) -> Self {
        let mode = match input.generics.type_params().find(|parameter| is_mode(parameter)) {
            Some(parameter) => Mode::Generic(parameter.ident.to_token_stream()),
            None if *is_mutable => Mode::Mutable(quote!(#library::Mutable)),
            None => Mode::Persistent(quote!(#library::Persistent)),
        };
        Self { input, library, mode, max_depth: *max_depth }
    }

    /// The bodies of the two directions, unless the tokens have no positions.
    fn conversions(&self) -> Result<Option<(TokenStream, TokenStream)>> {
        let (library, subject, index, value) =
            (self.library, local("subject"), local("index"), local("form"));
        let (mut shapes, mut attempts, mut arms, mut notes) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut variants = form::variants(self.input)?;
        // One with no fields stands for one datum, which an earlier variant must not take from it.
        variants.sort_by_key(|variant| !variant.fields.iter().all(form::is_skipped));
        for (number, variant) in variants.iter().enumerate() {
            let call = Call::new(library.clone(), &variant.tokens);
            if !call.has_positions {
                return Ok(None);
            }
            let notation = form::parse(&call, variant)?;
            let (text, head) = (describe(&notation, &label), head_of(library, &notation));
            let is_whole = matches!(notation, Notation::Hole(_));
            shapes.push(quote!(#library::__private::VariantInfo { description: #text, head: #head, is_transparent: #is_whole }));
            let attempt = self.attempt(&call, variant, &notation, &text)?;
            attempts.push(quote!(#number => #library::__private::in_own_frame(|| { #attempt }),));
            arms.push(self.arm(&call, variant, &notation)?);
            notes.push(warnings(&call));
        }
        let count = shapes.len();
        let max_depth = self.max_depth.map_or(quote!(None), |depth| quote!(Some(#depth)));
        let from_datum = quote! {
            static __SHAPES: [#library::__private::VariantInfo; #count] = [#(#shapes),*];
            #(#notes)*
            #library::__private::convert_form(#subject, &__SHAPES, ::core::option::Option::#max_depth, |#index, #subject| match #index {
                #(#attempts)*
                _ => ::core::result::Result::Err(#library::__private::Mismatch::WRONG_SHAPE),
            })
        };
        Ok(Some((from_datum, quote!(match #value { #(#arms)* }))))
    }

    fn attempt(
        &self,
        call: &Call,
        variant: &Declared<'_>,
        notation: &Notation<Slot>,
        text: &str,
    ) -> Result<TokenStream> {
        let library = self.library;
        let within = |what: String| {
            if what == text { format!("`{text}`") } else { format!("`{what}` in `{text}`") }
        };
        let pattern = notation.map(&|slot| {
            let (leaf, is_located) =
                (&slot.leaf, slot.layers.iter().any(|layer| matches!(layer, Layer::Located)));
            let target =
                if is_located { parse_quote!(#library::Located<#leaf>) } else { leaf.clone() };
            let field = Demand::Field(Box::new(target), within(label(slot)));
            let demand = if slot.is_gathered { Demand::Nothing } else { field };
            Capture { name: Some(variable(slot)), demand, test: None }
        });
        let slots = notation.holes();
        let slot_of = |name: &Ident| slots.iter().find(|slot| variable(slot) == *name);
        let describe_part = |part: &Pattern| {
            within(describe(part, &|capture| {
                capture.name.as_ref().and_then(slot_of).map(|slot| label(slot)).unwrap_or_default()
            }))
        };
        let fail =
            quote!(return ::core::result::Result::Err(#library::__private::Mismatch::WRONG_SHAPE));
        let Compiled { holders, tests, names, values, .. } =
            compile(call, &[(&local("subject"), &pattern)], fail, Some(&describe_part))?;
        let fields = names.iter().zip(values).filter_map(|(name, value)| {
            let Slot { member, layers, is_gathered, .. } = slot_of(name)?;
            let value =
                if *is_gathered { quote!(::core::convert::From::from(#value)) } else { value };
            let value = wrap(layers, &value);
            Some(quote!(#member: #value))
        });
        let (path, all) = (&variant.path, variant.fields.members().zip(variant.fields));
        let skipped = all.filter(|(_, field)| form::is_skipped(field)).map(|(member, field)| {
            quote_spanned!(blamed_on(field.ty.span())=> #member: ::core::default::Default::default())
        });
        let fields = fields.chain(skipped);
        Ok(quote!(#holders #tests ::core::result::Result::Ok(#path { #(#fields),* })))
    }

    fn arm(
        &self,
        call: &Call,
        variant: &Declared<'_>,
        notation: &Notation<Slot>,
    ) -> Result<TokenStream> {
        let template = notation.map(&|slot| Insertion {
            operand: Operand::Ready(self.datum(
                slot,
                &slot.layers,
                &variable(slot).into_token_stream(),
            )),
            depth: slot.place.ellipses,
            is_spliced: slot.place.is_spliced,
            name: slot.member.to_token_stream().to_string(),
        });
        let (path, datum) = (&variant.path, fill(call, &template, &self.mode)?);
        let (members, variables): (Vec<_>, Vec<_>) =
            notation.holes().into_iter().map(|slot| (&slot.member, variable(slot))).unzip();
        Ok(quote!(#path { #(#members: #variables,)* .. } => #datum,))
    }

    /// The datum for a reference to a field, or to what is within some of its layers.
    fn datum(&self, slot: &Slot, layers: &[Layer], reference: &TokenStream) -> TokenStream {
        let (Self { library, mode, .. }, item, leaf) = (self, local("item"), &slot.leaf);
        let is_parameter =
            |parameter: &TypeParam| parameter.ident == leaf.to_token_stream().to_string();
        match layers {
            [Layer::Pointer(_) | Layer::Located, inner @ ..] => {
                self.datum(slot, inner, &quote!((&**#reference)))
            }
            [Layer::Sequence(_) | Layer::Optional, inner @ ..] => {
                let each = self.datum(slot, inner, &quote!(#item));
                quote!(#library::Datum::<#mode>::list(::core::iter::Iterator::map(#reference.iter(), |#item| #each)))
            }
            [] if self.input.generics.type_params().any(is_parameter) => {
                quote!(#library::__private::ToPart::<#mode>::to_part(#reference))
            }
            [] if leaf.to_token_stream().to_string() == "f32" => {
                quote!(<#library::Datum<#mode> as ::core::convert::From<_>>::from(#library::__private::widen_as_written(*#reference)))
            }
            [] => lend(
                &quote!(#library::__private::lent::<#mode, _>),
                &quote_spanned!(blamed_on(leaf.span())=> *#reference),
                leaf.span(),
            ),
        }
    }

    /// The type's generics, with `bound` on each parameter that stands for the type of a hole.
    fn generics_with(&self, bound: &TokenStream) -> Generics {
        let (mut generics, fields) = (self.input.generics.clone(), form::all_fields(self.input));
        let in_holes = fields.iter().filter(|field| !form::is_skipped(field));
        let types = TokenStream::from_iter(in_holes.map(|field| field.ty.to_token_stream()));
        for parameter @ TypeParam { ident, .. } in self.input.generics.type_params() {
            if !is_mode(parameter) && is_within(ident, types.clone(), &self.input.ident) {
                generics.make_where_clause().predicates.push(parse_quote!(#ident: #bound));
            }
        }
        generics
    }

    fn impls(&self, from_datum: &TokenStream, to_datum: &TokenStream) -> TokenStream {
        let (name, (_, arguments, _)) = (&self.input.ident, self.input.generics.split_for_impl());
        let this = quote!(#name #arguments);
        let (reading, writing) = (self.reading(&this, from_datum), self.writing(&this, to_datum));
        quote!(#reading #writing)
    }

    fn reading(&self, this: &TokenStream, body: &TokenStream) -> TokenStream {
        let (Self { library, mode, .. }, subject) = (self, local("subject"));
        let mut generics = self.generics_with(
            &quote!(for<'__any> #library::__private::FromPart<'__any, #mode, Error: 'static>),
        );
        let DeriveInput { ident: name, generics: declared, .. } = self.input;
        for field @ Field { ty, .. } in form::all_fields(self.input) {
            let is_in_field =
                |parameter: &TypeParam| is_within(&parameter.ident, quote!(#ty), name);
            if form::is_skipped(field) && declared.type_params().any(is_in_field) {
                let bound = parse_quote!(#ty: ::core::default::Default);
                generics.make_where_clause().predicates.push(bound);
            }
        }
        let borrowed =
            Vec::from_iter(self.input.generics.lifetimes().map(|parameter| &parameter.lifetime));
        let (datum, body) = if borrowed.is_empty() && matches!(mode, Mode::Persistent(_)) {
            generics.params.push(parse_quote!(__M: #library::Mode));
            (
                quote!(#library::Datum<__M>),
                quote!(#library::__private::via_value(#subject, |#subject| { #body })),
            )
        } else {
            (quote!(#library::Datum<#mode>), body.clone())
        };
        let implement = |generics: &Generics, source: TokenStream, body: TokenStream| {
            let (parameters, _, bounds) = generics.split_for_impl();
            quote! {
                #[automatically_derived]
                impl #parameters ::core::convert::TryFrom<#source> for #this #bounds {
                    type Error = #library::Error;

                    fn try_from(#subject: #source) -> ::core::result::Result<Self, #library::Error> { #body }
                }
            }
        };
        let by_reference = quote!(<Self as ::core::convert::TryFrom<&#datum>>::try_from(&#subject));
        let owned = borrowed.is_empty().then(|| implement(&generics, datum.clone(), by_reference));
        generics.params.insert(0, parse_quote!('__datum: #(#borrowed)+*));
        let lent = implement(&generics, quote!(&'__datum #datum), body);
        quote!(#lent #owned)
    }

    fn writing(&self, this: &TokenStream, body: &TokenStream) -> TokenStream {
        let (Self { library, mode, .. }, value) = (self, local("form"));
        let mut generics = self.generics_with(&quote!(#library::__private::ToPart<#mode>));
        let (datum, body) = if matches!(mode, Mode::Persistent(_)) {
            generics.params.push(parse_quote!(__M: #library::Mode));
            (quote!(#library::Datum<__M>), quote!(#library::__private::in_mode(#body)))
        } else {
            (quote!(#library::Datum<#mode>), body.clone())
        };
        let (parameters, _, bounds) = generics.split_for_impl();
        let from = |reference: TokenStream| quote!(<Self as ::core::convert::From<&#this>>::from(#reference));
        // With the last, a boxed field can be put in a template as it is.
        let impls = [
            (quote!(&#this), body),
            (this.clone(), from(quote!(&#value))),
            (quote!(&::std::boxed::Box<#this>), from(quote!(&**#value))),
        ];
        TokenStream::from_iter(impls.map(|(source, body)| {
            quote! {
                #[automatically_derived]
                impl #parameters ::core::convert::From<#source> for #datum #bounds {
                    fn from(#value: #source) -> Self { #body }
                }
            }
        }))
    }
}

fn variable(slot: &Slot) -> Ident {
    local(&format!("field{}", slot.index))
}

/// From what the pattern has gathered in a `Vec` for each `...`, to the field's own type.
fn wrap(layers: &[Layer], value: &TokenStream) -> TokenStream {
    let item = local("item");
    match layers {
        [] => value.clone(),
        [Layer::Pointer(pointer), inner @ ..] => {
            let inner = wrap(inner, value);
            quote!(<#pointer>::new(#inner))
        }
        [Layer::Located, inner @ ..] => {
            let inner = wrap(inner, &quote!(#item));
            quote!(#value.map(|#item| #inner))
        }
        [Layer::Optional, inner @ ..] => {
            let inner = wrap(inner, &quote!(#item));
            quote!(::core::iter::Iterator::next(&mut ::core::iter::IntoIterator::into_iter(#value)).map(|#item| #inner))
        }
        [Layer::Sequence(sequence)] => {
            quote!(<#sequence as ::core::convert::From<_>>::from(#value))
        }
        [Layer::Sequence(sequence), inner @ ..] => {
            let each = wrap(inner, &quote!(#item));
            let items = quote!(::core::iter::IntoIterator::into_iter(#value));
            quote!(::core::iter::Iterator::collect::<#sequence>(::core::iter::Iterator::map(#items, |#item| #each)))
        }
    }
}

fn head_of(library: &TokenStream, notation: &Notation<Slot>) -> TokenStream {
    let head = match notation {
        Notation::List(elements, _) => match &elements[0].part {
            Notation::Atom(atom) => Head::of(atom),
            _ => None,
        },
        _ => None,
    };
    match head {
        Some(Head::Symbol(name)) => {
            quote!(::core::option::Option::Some(#library::__private::Head::Symbol(#name)))
        }
        Some(Head::Keyword(name)) => {
            quote!(::core::option::Option::Some(#library::__private::Head::Keyword(#name)))
        }
        None => quote!(::core::option::Option::None),
    }
}

/// A field by its name, or if it has none, by its type.
fn label(slot: &Slot) -> String {
    match &slot.member {
        Member::Named(name) => format!("<{}>", name.unraw()),
        Member::Unnamed(_) => {
            let path = slot.leaf.to_token_stream().to_string();
            let last_word = |path: &'_ str| path.split_whitespace().next_back().map(str::to_owned);
            let name = path.split(['<', '>']).filter_map(last_word).find(|name| name != "Located");
            format!("<{}>", name.unwrap_or_default())
        }
    }
}

/// A pattern as R7RS would show it: `(if <test> <then>)`.
fn describe<H>(notation: &Notation<H>, label: &dyn Fn(&H) -> String) -> String {
    let join = |elements: &[Element<H>]| {
        let each = |element: &Element<H>| match describe(&element.part, label) {
            part if element.is_single() => part,
            part if element.is_optional => format!("[{part}]"),
            part => part + " ...",
        };
        Vec::from_iter(elements.iter().map(each)).join(" ")
    };
    match notation {
        Notation::Atom(atom) => atom.to_string(),
        Notation::Hole(hole) => label(hole),
        Notation::List(elements, tail) if tail.is_null() => format!("({})", join(elements)),
        Notation::List(elements, tail) => {
            format!("({} . {})", join(elements), describe(tail, label))
        }
        Notation::Vector(elements) => format!("#({})", join(elements)),
    }
}
