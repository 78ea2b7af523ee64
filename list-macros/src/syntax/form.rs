//! A type that derives `Form`: its variants, each with a pattern whose holes are its fields.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{
    Attribute, Data, DeriveInput, Error, Field, Fields, GenericArgument, LitInt, LitStr,
    MacroDelimiter, Member, Meta, Path, PathArguments, Result, Token, Type,
};

use super::node::Node;
use super::notation::{self, Element, Notation, Place, Rules};
use super::pattern::check_repetitions;
use super::slips;
use crate::text::call::Call;
use crate::text::source::Source;

/// What `#[scheme(…)]` on the type says.
pub struct Settings {
    pub library: TokenStream,
    pub is_mutable: bool,
    pub max_depth: Option<usize>,
}

/// A struct, or a variant of an enum, before its pattern is read.
pub struct Declared<'a> {
    /// `Type` or `Type::Variant`.
    pub path: TokenStream,
    pub tokens: Vec<TokenTree>,
    pub fields: &'a Fields,
}

/// The field that a hole stands for.
pub struct Slot {
    pub member: Member,
    /// Its place among the holes.
    pub index: usize,
    /// The collections and pointers of its type, from the outside in.
    pub layers: Vec<Layer>,
    /// The type within those.
    pub leaf: Type,
    /// Whether the leaf is a datum that holds the whole list of what is repeated.
    pub is_gathered: bool,
    pub place: Place,
}

pub enum Layer {
    Pointer(Type),
    Sequence(Type),
    Optional,
    /// A `Located` round pointers. Any other is a leaf.
    Located,
}

fn scheme_attributes(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("scheme"))
}

fn pattern_of(attribute: &Attribute) -> Option<Vec<TokenTree>> {
    match &attribute.meta {
        Meta::List(list) if matches!(list.delimiter, MacroDelimiter::Brace(_)) => {
            Some(Vec::from_iter(list.tokens.clone()))
        }
        _ => None,
    }
}

const BRACES: &str =
    "a pattern goes in braces, on a struct or a variant: `#[scheme { (head ,field) }]`";

pub fn all_fields(input: &DeriveInput) -> Vec<&Field> {
    match &input.data {
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Union(_) => Vec::new(),
    }
}

fn is_skip(attribute: &Attribute) -> bool {
    pattern_of(attribute).is_none()
        && attribute.parse_args::<Ident>().is_ok_and(|word| word == "skip")
}

pub fn is_skipped(field: &Field) -> bool {
    scheme_attributes(&field.attrs).any(is_skip)
}

/// The settings as far as they can be read, and any error.
pub fn settings(input: &DeriveInput) -> (Settings, Result<()>) {
    let holds_mutable = |field: &Field| named(peel(&field.ty).1, &["MutValue"]).is_some();
    let is_mutable =
        all_fields(input).into_iter().any(|field| !is_skipped(field) && holds_mutable(field));
    let mut settings = Settings { library: quote!(::scheme_lists), is_mutable, max_depth: None };
    let mut setting = |input: ParseStream<'_>| {
        while !input.is_empty() {
            if input.parse::<Option<Token![mut]>>()?.is_some() {
                settings.is_mutable = true;
            } else if input.fork().parse::<Ident>().is_ok_and(|word| word == "max_depth") {
                input.parse::<Ident>().and_then(|_| input.parse::<Token![=]>())?;
                settings.max_depth = Some(input.parse::<LitInt>()?.base10_parse()?);
            } else {
                input.parse::<Token![crate]>().and_then(|_| input.parse::<Token![=]>())?;
                let path: Path = input
                    .parse::<Option<LitStr>>()?
                    .map_or_else(|| input.parse(), |path| path.parse())?;
                settings.library = path.into_token_stream();
            }
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(())
    };
    let mut outcome = Ok(());
    for attribute in scheme_attributes(&input.attrs) {
        let is_pattern = matches!(input.data, Data::Struct(_)) && pattern_of(attribute).is_some();
        if !is_pattern && attribute.parse_args_with(&mut setting).is_err() {
            outcome = Err(Error::new_spanned(
                attribute,
                format!("expected `crate = path`, `max_depth = number` or `mut`; {BRACES}"),
            ));
        }
    }
    (settings, outcome)
}

pub fn variants(input: &DeriveInput) -> Result<Vec<Declared<'_>>> {
    let name = &input.ident;
    match &input.data {
        Data::Struct(data) => {
            Ok(vec![declared(quote!(#name), name.span(), &input.attrs, &data.fields)?])
        }
        Data::Enum(data) if !data.variants.is_empty() => {
            let attributes =
                data.variants.iter().flat_map(|variant| scheme_attributes(&variant.attrs));
            if let Some(other) =
                attributes.into_iter().find(|attribute| pattern_of(attribute).is_none())
            {
                return Err(Error::new_spanned(other, BRACES));
            }
            let each = data.variants.iter().map(|syn::Variant { ident, attrs, fields, .. }| {
                declared(quote!(#name::#ident), ident.span(), attrs, fields)
            });
            each.collect()
        }
        _ => Err(Error::new(name.span(), "`Form` needs a struct, or an enum with variants")),
    }
}

fn declared<'a>(
    path: TokenStream,
    span: Span,
    attributes: &[Attribute],
    fields: &'a Fields,
) -> Result<Declared<'a>> {
    let mut on_fields = fields.iter().flat_map(|field| scheme_attributes(&field.attrs));
    if let Some(misplaced) = on_fields.find(|attribute| !is_skip(attribute)) {
        return Err(Error::new_spanned(
            misplaced,
            format!("a field takes only `#[scheme(skip)]`; {BRACES}"),
        ));
    }
    let mut patterns = scheme_attributes(attributes)
        .filter_map(|attribute| Some((attribute, pattern_of(attribute)?)));
    match (patterns.next(), patterns.next()) {
        (Some((_, tokens)), None) if !tokens.is_empty() => Ok(Declared { path, tokens, fields }),
        (_, Some((second, _))) => Err(Error::new_spanned(
            second,
            "only one pattern can be written back; give this one a variant of its own",
        )),
        _ => Err(Error::new(span, "this needs a pattern, as in `#[scheme { (head ,field) }]`")),
    }
}

pub fn parse(call: &Call, variant: &Declared<'_>) -> Result<Notation<Slot>> {
    let mut rules = FormRules { call, fields: variant.fields, used: Vec::new() };
    let mut pattern = notation::parse(call, &variant.tokens, &mut rules)?;
    mark_optional(&mut pattern, 0);
    match variant
        .fields
        .members()
        .zip(variant.fields)
        .find(|(member, field)| !rules.used.contains(member) && !is_skipped(field))
    {
        None => Ok(pattern),
        Some((member, field)) => Err(Error::new(
            field.ident.as_ref().map_or_else(|| field.ty.span(), Spanned::span),
            format!(
                "the pattern has no place for this field; add `,{}`, or mark it `#[scheme(skip)]`",
                member.to_token_stream()
            ),
        )),
    }
}

/// Marks what repeats into an `Option`. `depth` is how many repetitions are round the pattern.
fn mark_optional(pattern: &mut Notation<Slot>, depth: usize) {
    let (Notation::List(elements, _) | Notation::Vector(elements)) = pattern else { return };
    for element in elements {
        let is_option =
            |slot: &&Slot| matches!(repetitions(&slot.layers).nth(depth), Some(Layer::Optional));
        element.is_optional = !element.is_single() && element.part.holes().iter().any(is_option);
        let depth = depth + usize::from(!element.is_single());
        mark_optional(&mut element.part, depth);
    }
}

/// The layers that each stand for one `...`.
fn repetitions(layers: &[Layer]) -> impl Iterator<Item = &Layer> {
    layers.iter().filter(|layer| matches!(layer, Layer::Sequence(_) | Layer::Optional))
}

struct FormRules<'a> {
    call: &'a Call,
    fields: &'a Fields,
    used: Vec<Member>,
}

impl Rules for FormRules<'_> {
    type Hole = Slot;
    const HAS_LEVELS: bool = false;

    fn hole(&mut self, source: &Source, node: &Node, place: Place) -> Result<Slot> {
        let refuse = |message: String| source.error(node.start, message);
        let is_named = |member: &Member| match member {
            Member::Named(name) => {
                node.variable(source).is_some_and(|found| found.unraw() == name.unraw())
                    || node.is_symbol(&name.unraw().to_string())
            }
            Member::Unnamed(position) => node.datum.as_i64() == Some(position.index.into()),
        };
        let found = self.fields.members().zip(self.fields).find(|(member, _)| is_named(member));
        let Some((member, field)) = found.filter(|_| node.hole(source).is_none()) else {
            let names =
                self.fields.members().map(|member| format!("`,{}`", member.to_token_stream()));
            return Err(refuse(match Vec::from_iter(names).join(", ") {
                none if none.is_empty() => "expected a field, but there are none".to_owned(),
                names => format!("expected a field: {names}"),
            }));
        };
        let name = member.to_token_stream();
        if self.used.contains(&member) {
            return Err(refuse(format!("`{name}` stands twice; a field has one place")));
        }
        if is_skipped(field) {
            return Err(refuse(format!("`{name}` is marked `skip`; remove that, or this")));
        }
        self.used.push(member.clone());

        let (layers, leaf) = peel(&field.ty);
        let lists = repetitions(&layers).count();
        let depth = place.ellipses + usize::from(place.is_spliced);
        let is_gathered =
            lists == 0 && depth > 0 && named(leaf, &["Value", "MutValue", "Datum"]).is_some();
        if lists != depth && !is_gathered {
            let advice = if lists > depth {
                format!("write `,{name} ...`, or for a list of its own `(,{name} ...)`")
            } else {
                "put its type in a `Vec`, or remove a `...`".to_owned()
            };
            return Err(refuse(format!(
                "`{name}` is under {depth} `...`, but its type has {lists} `Vec`, `List` or `Option`; {advice}"
            )));
        }
        Ok(Slot {
            member,
            index: self.used.len() - 1,
            layers,
            leaf: leaf.clone(),
            is_gathered,
            place,
        })
    }

    fn atom(&self, source: &Source, atom: &Node) -> Result<Option<Slot>> {
        slips::warn_of_other_dialects(self.call, source, atom);
        Ok(None)
    }

    fn check(&self, source: &Source, container: &Node, elements: &[Element<Slot>]) -> Result<()> {
        slips::warn_of_other_matchers(self.call, source, container);
        if let Some(idle) =
            elements.iter().find(|element| element.ellipses > 0 && element.part.holes().is_empty())
        {
            let message = "no field keeps what this `...` repeats; the symbol is written `|...|`";
            return Err(source.error(idle.mark, message));
        }
        check_repetitions(source, elements, false)
    }
}

/// The arguments of a type whose path ends in one of `names`.
fn named<'a>(ty: &'a Type, names: &[&str]) -> Option<&'a PathArguments> {
    match ty {
        Type::Group(group) => named(&group.elem, names),
        Type::Path(path) => {
            let last = path.path.segments.last()?;
            names.iter().any(|name| last.ident == name).then_some(&last.arguments)
        }
        _ => None,
    }
}

fn peel(mut ty: &Type) -> (Vec<Layer>, &Type) {
    fn inside<'a>(ty: &'a Type, names: &[&str]) -> Option<&'a Type> {
        let PathArguments::AngleBracketed(arguments) = named(ty, names)? else { return None };
        if let GenericArgument::Type(inner) = arguments.args.first()? { Some(inner) } else { None }
    }
    let mut layers = Vec::new();
    loop {
        ty = if let Some(inner) = inside(ty, &["Box", "Rc", "Arc"]) {
            layers.push(Layer::Pointer(ty.clone()));
            inner
        } else if let Some(inner) = inside(ty, &["Vec", "List", "RaList"]) {
            layers.push(Layer::Sequence(ty.clone()));
            inner
        } else if let Some(inner) = inside(ty, &["Option"]) {
            layers.push(Layer::Optional);
            inner
        } else if let Some(inner) = inside(ty, &["Located"])
            && let (pointers, _) = peel(inner)
            && !pointers.is_empty()
            && pointers.iter().all(|layer| matches!(layer, Layer::Pointer(_)))
        {
            layers.push(Layer::Located);
            inner
        } else {
            return (layers, ty);
        };
    }
}
