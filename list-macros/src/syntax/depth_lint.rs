//! Warns when a template in an arm uses a variable under more `...` than the arm's pattern did.
//!
//! A variable's *depth* is the number of `...` that it is under. In this arm of `scheme_match!`,
//! `f` is bound at depth 0 and used at depth 1, so that use is *too deep*:
//!
//! ```text
//! (,f ,xs ...) => scheme_template! { ((,f ,xs) ...) }
//! ```
//!
//! Scheme's `syntax-rules` would insert the same `f` each time, but here that needs `,{= f}`. As it
//! is, `f` is *taken apart*: it must be a list, and each repetition gets one element. Only
//! `scheme_match!` sees both depths, so that macro looks into the arm's code and gives the warning.

use proc_macro2::{Ident, TokenStream, TokenTree};

use super::notation::{Element, Notation};
use super::pattern::{Pattern, PatternHole, Requirement};
use super::rust_code::mentions;
use super::template::{self, Operand, Template, TemplateHole, TemplateKind};
use crate::text::call::Call;
use crate::text::spacing::punct;

/// A variable of the pattern, and the depth at which it is bound.
#[derive(Clone)]
struct BoundVariable {
    name: Ident,
    depth: usize,
}

/// Checks the code of an arm, which has one pattern for each subject.
pub fn check_arm(call: &Call, patterns: &[Pattern], body: TokenStream) {
    let mut variables = Vec::new();
    for pattern in patterns {
        collect_plain_variables(pattern, 0, &mut variables);
    }
    check_code(call, body, variables);
}

/// Adds the variables that can get the warning to `found`: each `,name` and `,@name`, with its depth.
///
/// `depth` is the number of repetitions around `pattern`. A tail, as in `(a . ,rest)`, and a name in
/// braces, as in `,{name: Type}`, get no warning. They are often lists, taken apart on purpose.
fn collect_plain_variables(pattern: &Pattern, depth: usize, found: &mut Vec<BoundVariable>) {
    match pattern {
        Notation::List(elements, _) | Notation::Vector(elements) => {
            for element in elements {
                collect_plain_variables(&element.part, depth + element.repetitions(), found);
            }
        }
        Notation::Hole(PatternHole { requirement: Requirement::OneOf(alternatives), .. }) => {
            // All alternatives bind the same variables, so the first is enough.
            collect_plain_variables(&alternatives[0], depth, found);
        }
        Notation::Hole(_) | Notation::Atom(_) => {
            if let Some(name) = pattern.as_variable() {
                found.push(BoundVariable { name: name.clone(), depth });
            }
        }
    }
}

/// Finds each `scheme_template!` in Rust code, and checks how it uses the pattern's `variables`.
///
/// A `let` shadows a variable until the end of its block. So each nested group gets its own copy of
/// `variables`, and a `let` removes names only from that copy.
fn check_code(call: &Call, code: TokenStream, mut variables: Vec<BoundVariable>) {
    let tokens = Vec::from_iter(code);
    for (index, token) in tokens.iter().enumerate() {
        if variables.is_empty() {
            return;
        }
        match token {
            TokenTree::Group(group) => {
                let called_macro = macro_name_at_end(&tokens[..index]);
                match called_macro.as_deref() {
                    Some("scheme_template") => {
                        check_template_call(call, group.stream(), &variables)
                    }
                    // An inner match is skipped, because its patterns may shadow the variables.
                    Some("scheme_match") => {}
                    _ => check_code(call, group.stream(), variables.clone()),
                }
            }
            TokenTree::Ident(word) if word == "let" => {
                let after_let = &tokens[index + 1..];
                remove_shadowed_by_let(&mut variables, after_let);
            }
            _ => {}
        }
    }
}

/// Removes each variable that a `let` shadows by naming it before the `=`.
fn remove_shadowed_by_let(variables: &mut Vec<BoundVariable>, after_let: &[TokenTree]) {
    let before_equals = after_let.iter().take_while(|token| punct(token) != Some('='));
    let let_pattern = TokenStream::from_iter(before_equals.cloned());
    variables.retain(|variable| !mentions(&let_pattern, &variable.name));
}

/// Returns `name`, if the tokens end in `name!`.
fn macro_name_at_end(tokens: &[TokenTree]) -> Option<String> {
    let [.., TokenTree::Ident(name), bang] = tokens else { return None };
    if punct(bang) == Some('!') { Some(name.to_string()) } else { None }
}

/// Parses the arguments of a `scheme_template!`, and checks the template.
fn check_template_call(call: &Call, arguments: TokenStream, variables: &[BoundVariable]) {
    let tokens = Vec::from_iter(arguments);
    let mut tokens = &tokens[..];
    // The template's own errors and warnings are dropped here. They come when it is expanded.
    let silent_call = Call::new(TokenStream::new(), tokens);
    silent_call.take_word(&mut tokens, "mut");
    if let Ok(template) = template::parse(&silent_call, tokens, TemplateKind::WithEllipsis) {
        check_template(call, &template, variables);
    }
}

/// Checks each outermost repetition in the template.
fn check_template(call: &Call, template: &Template, variables: &[BoundVariable]) {
    for element in template.elements() {
        if element.ellipses == 0 {
            check_template(call, &element.part, variables);
        } else {
            check_repetition(call, element, variables);
        }
    }
}

/// A hole of the template whose variable is too deep.
struct DeepUse<'a> {
    hole: &'a TemplateHole,
    /// The variable's token in the template, where the warning points.
    name: Ident,
    /// The depth of the variable in the pattern.
    bound_depth: usize,
}

/// Warns of each variable that is used too deep in `element`, which has a `...` after it.
///
/// There is no warning if all the holes are too deep, as in `(,list) => scheme_template! { (,list ...) }`.
/// A `...` needs at least one list to take apart, so the user must mean to take one of these apart.
fn check_repetition(call: &Call, element: &Element<TemplateHole>, variables: &[BoundVariable]) {
    let holes = element.part.holes_taken_apart();
    let deep_uses = Vec::from_iter(holes.iter().filter_map(|hole| as_deep_use(hole, variables)));
    let all_are_too_deep = deep_uses.len() == holes.len();
    if !all_are_too_deep {
        for deep_use in &deep_uses {
            warn_of_deep_use(call, deep_use, element);
        }
    }
}

/// Describes the hole, if it is `,name` and the pattern binds `name` at a smaller depth.
///
/// `,{name}` gives `None`. It is the way to take a variable apart without a warning.
fn as_deep_use<'a>(hole: &'a TemplateHole, variables: &[BoundVariable]) -> Option<DeepUse<'a>> {
    let Operand::Borrowed(code, _) = &hole.operand else { return None };
    let [TokenTree::Ident(name)] = &Vec::from_iter(code.clone())[..] else { return None };
    let variable = variables
        .iter()
        .find(|variable| variable.name == *name && variable.depth < hole.ellipses)?;
    Some(DeepUse { hole, name: name.clone(), bound_depth: variable.depth })
}

fn warn_of_deep_use(call: &Call, deep_use: &DeepUse<'_>, element: &Element<TemplateHole>) {
    let DeepUse { hole, name, bound_depth } = deep_use;
    let used_depth = hole.ellipses;
    let advice = advice_on_reuse(deep_use, element);
    let message = format!(
        "the pattern binds `{name}` under {bound_depth} `...`, but this template uses it under \
         {used_depth}, and so takes it apart as a list; {advice}; if you mean to take it apart, \
         write `,{{{name}}}`"
    );
    call.warn("taken_apart", name.span(), message);
}

/// Says what to write so that the variable is reused, as in `syntax-rules`, and is not taken apart.
///
/// `element` is the outermost element with a `...` that contains the use.
fn advice_on_reuse(deep_use: &DeepUse<'_>, element: &Element<TemplateHole>) -> String {
    let DeepUse { hole, name, bound_depth } = deep_use;
    match bound_depth {
        // Pattern `,name` or `,name ...`, template `((,xs ,name ...) ...)`: one list is to be reused.
        0 | 1 if is_directly_before_ellipsis(hole, element) => format!(
            "to insert the whole list each time, write `,@{{= {name}}}` in place of `,{name} ...`"
        ),
        // Pattern `,name`, template `((,xs ,name) ...)`: one value is to be reused.
        0 => {
            let mark = if hole.is_spliced { ",@" } else { "," };
            format!("to insert the same value each time, write `{mark}{{= {name}}}`")
        }
        // Pattern `,name ...`, template `(((,rows ,name) ...) ...)`: only one of the two `...` is to
        // take `name` apart. A template has no notation for that.
        _ => "to repeat each of its elements, loop over it in Rust, with a template for the inner `...`"
            .to_owned(),
    }
}

/// Whether the hole, which is somewhere in the element, is written as `,name ...`.
fn is_directly_before_ellipsis(hole: &TemplateHole, element: &Element<TemplateHole>) -> bool {
    match &element.part {
        Notation::Hole(found) => {
            std::ptr::eq(found, hole) && element.ellipses == 1 && !element.is_spliced
        }
        other => other.elements().iter().any(|inner| is_directly_before_ellipsis(hole, inner)),
    }
}
