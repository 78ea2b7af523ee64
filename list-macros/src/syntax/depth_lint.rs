//! Warns when a template in an arm uses a variable under more `...` than the arm's pattern bound it.
//!
//! A variable's *depth* is the number of `...` that it is under. In this arm, `f` is bound at depth
//! 0 and used at depth 1:
//!
//! ```text
//! (,f ,xs ...) => scheme_template! { ((,f ,xs) ...) }
//! ```
//!
//! `syntax-rules` would repeat `f`, but `scheme_template!` takes it apart as a list. Only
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
struct Bound {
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

/// Adds the pattern's plain variables to `found`. The pattern itself is under `depth` ellipses.
///
/// A variable with a type or a test is left out, and so is a dotted tail, because each of those may
/// well be a list that the user means to take apart.
fn collect_variables(pattern: &Pattern, depth: usize, found: &mut Vec<Bound>) {
    if let Some(name) = pattern.as_variable() {
        found.push(Bound { name: name.clone(), depth });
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
fn check_code(call: &Call, code: TokenStream, mut variables: Vec<Bound>) {
    let tokens = Vec::from_iter(code);
    for (index, token) in tokens.iter().enumerate() {
        if variables.is_empty() {
            return;
        }
        match token {
            TokenTree::Group(group) => match macro_name_at_end(&tokens[..index]).as_deref() {
                Some("scheme_template") => check_template_call(call, group.stream(), &variables),
                // The patterns of an inner match may bind the same names again.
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
    (punct(bang) == Some('!')).then(|| name.to_string())
}

fn check_template_call(call: &Call, arguments: TokenStream, variables: &[Bound]) {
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
fn check_template(call: &Call, template: &Template, variables: &[Bound]) {
    for element in template.elements() {
        if element.ellipses == 0 {
            check_template(call, &element.part, variables);
        } else {
            check_repetition(call, element, variables);
        }
    }
}

/// Warns of each hole in a repeated element that is used deeper than its variable is bound.
fn check_repetition(call: &Call, element: &Element<TemplateHole>, variables: &[Bound]) {
    let mut holes = element.part.holes();
    holes.retain(|hole| hole.ellipses > 0);
    // Something must be taken apart. If every hole is too deep, the user must mean just that.
    if holes.iter().all(|hole| shallower_binding(hole, variables).is_some()) {
        return;
    }
    for hole in holes {
        let Some(bound) = shallower_binding(hole, variables) else { continue };
        let message = format!(
            "the pattern binds `{name}` under {bound_depth} `...`, but this template uses it under \
             {used_depth}, and so takes it apart as a list; {advice}; if you mean to take it apart, \
             write `,{{{name}}}`",
            name = bound.name,
            bound_depth = bound.depth,
            used_depth = hole.ellipses,
            advice = how_to_repeat(&bound, hole, element),
        );
        call.warn("taken_apart", bound.name.span(), message);
    }
}

/// Returns the hole's variable, if the pattern binds it at a smaller depth than the hole has.
fn shallower_binding(hole: &TemplateHole, variables: &[Bound]) -> Option<Bound> {
    let Operand::Borrowed(code, _) = &hole.operand else { return None };
    let mut shallower = variables.iter().filter(|variable| variable.depth < hole.ellipses);
    shallower.find_map(|variable| {
        // The template's own token is returned, so that the warning points at it.
        let name = first_mention(code, std::slice::from_ref(&variable.name))?;
        Some(Bound { name, depth: variable.depth })
    })
}

/// Says how to get the variable repeated, as `syntax-rules` would repeat it.
fn how_to_repeat(bound: &Bound, hole: &TemplateHole, element: &Element<TemplateHole>) -> String {
    let name = &bound.name;
    if bound.depth <= 1 && has_own_ellipsis(element, hole) {
        format!(
            "to insert the whole list each time, write `,@{{= {name}}}` in place of `,{name} ...`"
        )
    } else if bound.depth == 0 {
        let mark = if hole.is_spliced { ",@" } else { "," };
        format!("to insert the same value each time, write `{mark}{{= {name}}}`")
    } else {
        // `=` hides a value from every `...`, so it cannot serve where some must take it apart.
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
