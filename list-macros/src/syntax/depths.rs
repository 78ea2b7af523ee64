//! Comparing how deep a pattern binds a variable with how deep its arm's templates use it.
//!
//! `syntax-rules` repeats a variable under a `...` too many, and `scheme_template!` takes it apart.
//! Only `scheme_match!` sees both depths, so it gives the warning.

use proc_macro2::{Ident, TokenStream, TokenTree};

use super::notation::{Element, Notation};
use super::pattern::{Capture, Demand, Pattern};
use super::slips::mentioned;
use super::template::{self, Insertion, Operand, Syntax, Template};
use crate::text::call::Call;
use crate::text::spacing::punct;

/// Variables that nothing shows to hold a list, each with the number of `...` that it is under.
type Depths = Vec<(Ident, usize)>;

pub fn warn_of_mixed_depths(call: &Call, row: &[Pattern], body: TokenStream) {
    let mut depths = Depths::new();
    row.iter().for_each(|pattern| gather(pattern, 0, &mut depths));
    scan(call, body, depths);
}

fn gather(pattern: &Pattern, depth: usize, depths: &mut Depths) {
    match pattern {
        Notation::Hole(Capture { name: Some(name), demand: Demand::Nothing, test: None }) => {
            depths.push((name.clone(), depth));
        }
        Notation::Hole(Capture { demand: Demand::OneOf(all), .. }) => {
            gather(&all[0], depth, depths)
        }
        Notation::Atom(_) | Notation::Hole(_) => {}
        // A dotted tail is left out, since it is most likely a list.
        Notation::List(elements, _) | Notation::Vector(elements) => {
            for element in elements {
                gather(&element.part, depth + usize::from(!element.is_single()), depths);
            }
        }
    }
}

/// Finds the templates in Rust code.
fn scan(call: &Call, code: TokenStream, mut depths: Depths) {
    let tokens = Vec::from_iter(code);
    for (index, token) in tokens.iter().enumerate() {
        let called = match &tokens[..index] {
            [.., TokenTree::Ident(name), bang] if punct(bang) == Some('!') => name.to_string(),
            _ => String::new(),
        };
        match (token, &*called) {
            _ if depths.is_empty() => return,
            (TokenTree::Group(group), "scheme_template") => {
                read_template(group.stream()).iter().for_each(|whole| check(call, whole, &depths));
            }
            // Its patterns may bind the same names anew.
            (_, "scheme_match") => {}
            (TokenTree::Group(group), _) => scan(call, group.stream(), depths.clone()),
            (TokenTree::Ident(word), _) if word == "let" => {
                let bound = tokens[index..].iter().take_while(|token| punct(token) != Some('='));
                let bound = TokenStream::from_iter(bound.cloned());
                depths.retain(|(name, _)| mentioned(&bound, std::slice::from_ref(name)).is_none());
            }
            _ => {}
        }
    }
}

/// Its own errors and warnings come when it is expanded.
fn read_template(input: TokenStream) -> Option<Template> {
    let tokens = Vec::from_iter(input);
    let (call, mut tokens) = (Call::new(TokenStream::new(), &tokens), &tokens[..]);
    call.take_prefix(&mut tokens, "mut");
    template::parse(&call, tokens, Syntax::Template).ok()
}

/// Alone under its `...`, a variable can only be meant to come apart. In step with others, it may
/// be meant to repeat.
fn check(call: &Call, template: &Template, depths: &Depths) {
    let (Notation::List(elements, _) | Notation::Vector(elements)) = template else { return };
    for element in elements {
        if element.ellipses == 0 {
            check(call, &element.part, depths);
            continue;
        }
        let repeated =
            Vec::from_iter(element.part.holes().into_iter().filter(|hole| hole.depth > 0));
        let too_deep = Vec::from_iter(
            repeated.iter().filter_map(|&hole| Some((hole, binding_above(hole, depths)?))),
        );
        if too_deep.len() == repeated.len() {
            continue;
        }
        for (hole, (name, bound)) in too_deep {
            let note = format!(
                "`{name}` is bound under {bound} `...` and used under {}, each of which takes it \
                 apart; {}; to take it apart, write `,{{{name}}}`",
                hole.depth,
                advice(&name, bound, hole, repeats_alone(element, hole)),
            );
            call.warn("taken_apart", name.span(), note);
        }
    }
}

/// A variable that is used deeper than it is bound, with the depth of its binding.
fn binding_above(hole: &Insertion, depths: &Depths) -> Option<(Ident, usize)> {
    let Operand::Borrowed(code, _) = &hole.operand else { return None };
    let mut shallower = depths.iter().filter(|&&(_, bound)| bound < hole.depth);
    shallower.find_map(|(name, bound)| Some((mentioned(code, std::slice::from_ref(name))?, *bound)))
}

/// Whether the hole stands as `,name ...`, somewhere in the element.
fn repeats_alone(element: &Element<Insertion>, hole: &Insertion) -> bool {
    match &element.part {
        Notation::Atom(_) => false,
        Notation::Hole(other) => {
            std::ptr::eq(other, hole) && element.ellipses == 1 && !element.is_spliced
        }
        Notation::List(elements, _) | Notation::Vector(elements) => {
            elements.iter().any(|inner| repeats_alone(inner, hole))
        }
    }
}

/// `=` keeps every `...` from a value, so it cannot serve one that some must take apart.
fn advice(name: &Ident, bound: usize, hole: &Insertion, is_alone: bool) -> String {
    let mark = if hole.is_spliced { ",@" } else { "," };
    match bound {
        0 | 1 if is_alone => {
            format!("for all of it each time, write `,@{{= {name}}}` in place of `,{name} ...`")
        }
        0 => format!("for the same each time, write `{mark}{{= {name}}}`"),
        _ => "to repeat each of its elements, loop over it in Rust, with a template for the inner `...`"
            .to_owned(),
    }
}
