//! Parses the pattern of one variant in `#[derive(Form)]`, and matches its holes with the fields.
//!
//! ```text
//! #[scheme { (call ,function ,arguments ...) }]
//! Call { function: Symbol, arguments: Vec<Expr> }
//! ```
//!
//! Each field that is not skipped has exactly one *hole*, `,name` or `,0`, whose *operand* is that
//! name or number. The hole is *repeated*, by `...` or `,@`, once for each `Vec`, `List`, `RaList`
//! or `Option` in the field's type. Those are its *collections*. The exception is a field that is
//! itself a datum: in `(begin ,@body)`, a `body: Value` holds the whole list of what is repeated.

use quote::ToTokens;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Field, Fields, Member, Result};

use super::field_type::{FieldType, Wrapper, is_named};
use super::{Variant, is_skipped};
use crate::syntax::lints;
use crate::syntax::node::Node;
use crate::syntax::notation::{Element, Notation};
use crate::syntax::parser::{self, Repetition, Rules};
use crate::syntax::pattern::refuse_double_repetition;
use crate::text::call::Call;
use crate::text::source::Source;

pub type FormPattern = Notation<FieldHole>;

pub struct FieldHole {
    pub member: Member,
    /// The number of holes before this one in the pattern.
    pub index: usize,
    pub field_type: FieldType,
    /// Whether the field is a datum that holds the whole list of what is repeated, as in `,@body`.
    pub holds_datum_list: bool,
    pub repetition: Repetition,
}

pub fn parse_pattern(call: &Call, variant: &Variant<'_>) -> Result<FormPattern> {
    let mut rules = FormRules { call, fields: variant.fields, used: Vec::new() };
    let mut pattern = parser::parse(call, &variant.pattern_tokens, &mut rules)?;
    rules.check_all_fields_used()?;
    mark_optional_elements(&mut pattern, 0);
    Ok(pattern)
}

/// Sets `is_optional` on each element whose `...` fills an `Option`, and so may match at most once.
///
/// `outer_repetitions` is the number of repetitions around `pattern`.
fn mark_optional_elements(pattern: &mut FormPattern, outer_repetitions: usize) {
    let (Notation::List(elements, _) | Notation::Vector(elements)) = pattern else { return };
    for element in elements {
        element.is_optional = element.is_repeated() && fills_option(element, outer_repetitions);
        let repetitions = outer_repetitions + element.repetitions();
        mark_optional_elements(&mut element.part, repetitions);
    }
}

/// Whether the repeated element, which is inside `outer_repetitions` others, fills an `Option`.
///
/// Repetitions fill a field's collections in order, from the outside in. For `((a ,x ...) ...)` and
/// `x: Vec<Option<T>>`, the outer `...` fills collection 0, the `Vec`. The inner `...` is inside
/// one repetition, so it fills collection 1, the `Option`.
fn fills_option(element: &Element<FieldHole>, outer_repetitions: usize) -> bool {
    element.part.holes().into_iter().any(|hole| {
        let filled_collection = hole.field_type.collections().nth(outer_repetitions);
        matches!(filled_collection, Some(Wrapper::Optional))
    })
}

struct FormRules<'a> {
    call: &'a Call,
    fields: &'a Fields,
    /// The fields whose holes have been parsed, in the order of the pattern.
    used: Vec<Member>,
}

impl<'a> FormRules<'a> {
    /// Returns the field that the operand of a hole names, or an error that lists the fields.
    fn find_field(&self, source: &Source, operand: &Node) -> Result<(Member, &'a Field)> {
        for (member, field) in self.fields.members().zip(self.fields) {
            if refers_to_member(source, operand, &member) {
                return Ok((member, field));
            }
        }
        if self.fields.is_empty() {
            let message =
                "a comma must be followed by a field, but this struct or variant has none";
            return Err(source.error(operand.start, message));
        }
        let holes = self.fields.members().map(|member| format!("`,{}`", member.to_token_stream()));
        let choices = Vec::from_iter(holes).join(", ");
        let message = format!("a comma must be followed by one of the fields: {choices}");
        Err(source.error(operand.start, message))
    }

    /// Fails if a field is neither in the pattern nor skipped.
    fn check_all_fields_used(&self) -> Result<()> {
        for (member, field) in self.fields.members().zip(self.fields) {
            if self.used.contains(&member) || is_skipped(field) {
                continue;
            }
            let name = member.to_token_stream();
            let message = format!(
                "field `{name}` does not appear in the pattern; add `,{name}` to the pattern, or \
                 mark the field `#[scheme(skip)]`"
            );
            let span = field.ident.as_ref().map_or_else(|| field.ty.span(), Spanned::span);
            return Err(Error::new(span, message));
        }
        Ok(())
    }
}

/// Whether the operand of a hole is `member`, which is the name of a field or its index in a tuple.
fn refers_to_member(source: &Source, operand: &Node, member: &Member) -> bool {
    // `,{…}` names no field. Its datum is only a placeholder, the symbol `hole`.
    if operand.rust_group(source).is_some() {
        return false;
    }
    match member {
        Member::Unnamed(field) => operand.datum.as_i64() == Some(i64::from(field.index)),
        // Both `,else` and `,r#else` name the field `r#else`.
        Member::Named(field) => {
            operand.is_bare_symbol(&field.unraw().to_string())
                || operand.variable(source).is_some_and(|name| name.unraw() == field.unraw())
        }
    }
}

impl Rules for FormRules<'_> {
    type Hole = FieldHole;
    const IS_TEMPLATE: bool = false;

    /// Makes the hole for the field that `operand` names, and records that the field has been used.
    fn parse_hole(
        &mut self,
        source: &Source,
        operand: &Node,
        repetition: Repetition,
    ) -> Result<FieldHole> {
        let (member, field) = self.find_field(source, operand)?;
        let name = member.to_token_stream();
        if self.used.contains(&member) {
            let message =
                format!("field `{name}` appears more than once in the pattern; remove one");
            return Err(source.error(operand.start, message));
        }
        if is_skipped(field) {
            let message = format!(
                "field `{name}` is marked `#[scheme(skip)]`, so it cannot appear in the pattern; \
                 remove the attribute, or `,{name}`"
            );
            return Err(source.error(operand.start, message));
        }
        let holes_before = self.used.len();
        let hole = FieldHole::new(member.clone(), holes_before, field, repetition);
        if let Some(message) = hole.repetition_error() {
            return Err(source.error(operand.start, message));
        }
        self.used.push(member);
        Ok(hole)
    }

    fn parse_atom(&self, source: &Source, atom: &Node) -> Result<FormPattern> {
        lints::warn_of_other_dialects(self.call, source, atom);
        Ok(Notation::Atom(atom.datum.clone()))
    }

    /// Checks the repetitions in one list or vector. The pattern both reads and writes the variant,
    /// so three things are refused, in this order:
    ///
    /// - `(a ...)`: no field says how many times to write `a`.
    /// - `(,x ... ...)`: nothing says how to divide the elements into groups.
    /// - `(,x ... ,y ...)`: the written datum does not show where `x` ends and `y` starts.
    fn check_container(
        &self,
        source: &Source,
        container: &Node,
        elements: &[Element<FieldHole>],
    ) -> Result<()> {
        lints::warn_of_foreign_match_syntax(self.call, source, container);
        let repeated = Vec::from_iter(elements.iter().filter(|element| element.is_repeated()));
        let first_without_field = repeated.iter().find(|element| element.part.holes().is_empty());
        if let Some(without_field) = first_without_field {
            let message = "the element before this `...` has no field to hold what it repeats; put \
                           a field in it, or for the symbol, write `|...|`";
            return Err(source.error(without_field.repetition_mark_position, message));
        }
        refuse_double_repetition(source, elements)?;
        if let Some(second) = repeated.get(1) {
            let message = "each list in a form can have only one `,@` or `...`, or it would not \
                           read back the same; put one of them in a list of its own";
            return Err(source.error(second.repetition_mark_position, message));
        }
        Ok(())
    }
}

impl FieldHole {
    fn new(member: Member, index: usize, field: &Field, repetition: Repetition) -> Self {
        let field_type = FieldType::of(&field.ty);
        let holds_datum_list = repetition.count() > 0
            && field_type.collections().count() == 0
            && is_named(&field_type.leaf, &["Value", "MutValue", "Datum"]);
        Self { member, index, field_type, holds_datum_list, repetition }
    }

    /// Returns a message if the hole is not repeated exactly once for each collection in its type.
    ///
    /// A field such as `body: Value` in `(begin ,@body)` needs no collection, since a datum can be a list.
    fn repetition_error(&self) -> Option<String> {
        let repetitions = self.repetition.count();
        let collections = self.field_type.collections().count();
        if repetitions == collections || self.holds_datum_list {
            return None;
        }
        let name = self.member.to_token_stream();
        let advice = if repetitions < collections {
            format!("write `,{name} ...`, or for a list of its own, `(,{name} ...)`")
        } else {
            "put its type in a `Vec`, or remove a `...`".to_owned()
        };
        Some(format!(
            "field `{name}` needs one `...` for each `Vec`, `List` or `Option` in its type, which \
             has {collections}, but the pattern gives it {repetitions}; {advice}"
        ))
    }
}
