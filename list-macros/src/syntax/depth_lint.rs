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
use super::rust_code::{first_mention, mentions};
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
        collect_variables(pattern, 0, &mut variables);
    }
    check_code(call, body, variables);
}

/// Adds each `,name` and `,@name` of the pattern to `found`. The pattern itself is under `depth`
/// ellipses.
///
/// A variable with a type or an `if` is left out, because it may well be a list that the user means
/// to take apart. So is the tail in `(a . ,rest)`, which is not among the pattern's `elements`.
fn collect_variables(pattern: &Pattern, depth: usize, found: &mut Vec<BoundVariable>) {
    if let Some(name) = pattern.as_variable() {
        found.push(BoundVariable { name: name.clone(), depth });
    }
    // All alternatives bind the same variables, so the first is enough.
    if let Notation::Hole(PatternHole { requirement: Requirement::OneOf(alternatives), .. }) =
        pattern
    {
        collect_variables(&alternatives[0], depth, found);
    }
    for element in pattern.elements() {
        collect_variables(&element.part, depth + element.repetitions(), found);
    }
}

/// Finds each `scheme_template!` in Rust code, and checks it against the variables still in scope.
fn check_code(call: &Call, code: TokenStream, mut variables: Vec<BoundVariable>) {
    let tokens = Vec::from_iter(code);
    for (index, token) in tokens.iter().enumerate() {
        if variables.is_empty() {
            return;
        }
        match token {
            TokenTree::Group(group) => match macro_name_at_end(&tokens[..index]).as_deref() {
                Some("scheme_template") => check_template_call(call, group.stream(), &variables),
                // An inner match is skipped, because its patterns may shadow the variables.
                Some("scheme_match") => {}
                _ => check_code(call, group.stream(), variables.clone()),
            },
            // A `let` shadows each variable that it names before its `=`.
            TokenTree::Ident(word) if word == "let" => {
                let before_equals =
                    tokens[index..].iter().take_while(|token| punct(token) != Some('='));
                let let_pattern = TokenStream::from_iter(before_equals.cloned());
                variables.retain(|variable| !mentions(&let_pattern, &variable.name));
            }
            _ => {}
        }
    }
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

/// Warns of each variable that is used too deep in this element, which a `...` follows.
fn check_repetition(call: &Call, element: &Element<TemplateHole>, variables: &[BoundVariable]) {
    let holes = element.part.holes_taken_apart();
    // A `...` needs at least one list to take apart. So if all its holes are too deep, as in
    // `(,list) => scheme_template! { (,list ...) }`, that is no mistake.
    if holes.iter().all(|hole| variable_used_too_deep(hole, variables).is_some()) {
        return;
    }
    for hole in holes {
        let Some(variable) = variable_used_too_deep(hole, variables) else { continue };
        let message = format!(
            "the pattern binds `{name}` under {bound_depth} `...`, but this template uses it under \
             {used_depth}, and so takes it apart as a list; {advice}; if you mean to take it apart, \
             write `,{{{name}}}`",
            name = variable.name,
            bound_depth = variable.depth,
            used_depth = hole.ellipses,
            advice = how_to_repeat(&variable, hole, element),
        );
        call.warn("taken_apart", variable.name.span(), message);
    }
}

/// Returns the hole's variable, if the pattern binds it at a smaller depth than the hole has.
fn variable_used_too_deep(
    hole: &TemplateHole,
    variables: &[BoundVariable],
) -> Option<BoundVariable> {
    // Only `,name` is checked. `,{name}` is the way to take a variable apart without a warning.
    let Operand::Borrowed(code, _) = &hole.operand else { return None };
    for variable in variables {
        if variable.depth < hole.ellipses
            && let Some(name) = first_mention(code, std::slice::from_ref(&variable.name))
        {
            // This `name` is the template's own token, so that the warning points at the template.
            return Some(BoundVariable { name, depth: variable.depth });
        }
    }
    None
}

/// Returns the advice for a variable that is too deep in `hole`, within the repeated `element`.
///
/// The advice says what to write to get the result that `syntax-rules` would give.
fn how_to_repeat(
    variable: &BoundVariable,
    hole: &TemplateHole,
    element: &Element<TemplateHole>,
) -> String {
    let name = &variable.name;
    if variable.depth <= 1 && has_own_ellipsis(element, hole) {
        // In `(,x ,name ...) ...`, the inner `...` shows that the variable is one flat list.
        format!(
            "to insert the whole list each time, write `,@{{= {name}}}` in place of `,{name} ...`"
        )
    } else if variable.depth == 0 {
        let mark = if hole.is_spliced { ",@" } else { "," };
        format!("to insert the same value each time, write `{mark}{{= {name}}}`")
    } else {
        // One `...` should take the variable apart and another should not. `,{= name}` cannot say
        // that, because it applies to all of them.
        "to repeat each of its elements, loop over it in Rust, with a template for the inner `...`"
            .to_owned()
    }
}

/// Whether the hole is written as `,name ...`, somewhere in the element.
fn has_own_ellipsis(element: &Element<TemplateHole>, hole: &TemplateHole) -> bool {
    match &element.part {
        Notation::Hole(found) => {
            std::ptr::eq(found, hole) && element.ellipses == 1 && !element.is_spliced
        }
        other => other.elements().iter().any(|inner| has_own_ellipsis(inner, hole)),
    }
}
