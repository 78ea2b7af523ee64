//! Warnings about patterns that are valid, and probably do not do what was meant.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use super::node::Node;
use super::notation::Element;
use crate::text::call::Call;
use crate::text::source::Source;

/// Warns of the symbols in a list or vector that are syntax to Racket's, Guile's or Rust's `match`.
pub fn warn_of_other_matchers(call: &Call, source: &Source, container: &Node) {
    let (front, _) = container.split_form(&["unquote", "unquote-splicing"]);
    for (index, item) in front.iter().chain(container.tail.as_deref()).enumerate() {
        let Some(name) = item.datum.as_symbol() else { continue };
        if !item.is_symbol(name) {
            if name.starts_with(' ') && name.ends_with(' ') && !name.trim().is_empty() {
                let note = format!(
                    "`|{name}|` is one symbol; for alternatives, write `,{{a | b}}`, or for the symbol \
                     `,{{= Value::symbol({name:?})}}`"
                );
                call.warn("literal_symbol", source.span(item.start), note);
            }
            continue;
        }
        let is_count =
            |prefix| name.strip_prefix(prefix).is_some_and(|count| count.parse::<u32>().is_ok());
        let advice = match name {
            "_" if index > 0 || !container.datum.is_pair() => "to match anything, write `,_`",
            "___" | ".." => "to repeat, write `...`",
            _ if item.runs_into_ellipsis() => "to repeat, put a space before `...`",
            "@" if index > 0 && front[index - 1].operand_of("unquote").is_some() => {
                "to name a whole, write `,{name @ pattern}`"
            }
            _ if name == "...+" || is_count("..") || is_count("__") || is_count("..=") => {
                "for at least one, write `,first ,rest ...`"
            }
            _ => continue,
        };
        warn_of_symbol(call, source.span(item.start), name, advice);
    }
}

/// Warns of a symbol that the dialects of Emacs Lisp and SMT-LIB read as another datum.
pub fn warn_of_other_dialects(call: &Call, source: &Source, atom: &Node) {
    let Some(name) = atom.datum.as_symbol().filter(|name| atom.is_symbol(name)) else { return };
    let is_keyword = name.strip_prefix(':').is_some_and(|key| key.starts_with(char::is_alphabetic));
    let advice = match name {
        "nil" => "for data read as Emacs Lisp, write `()`".to_owned(),
        "t" => "for data read as Emacs Lisp, write `#t`".to_owned(),
        _ if is_keyword => format!("for data read as Emacs Lisp or SMT-LIB, write `#{name}`"),
        _ => return,
    };
    warn_of_symbol(call, source.span(atom.start), name, &advice);
}

fn warn_of_symbol(call: &Call, span: Span, name: &str, advice: &str) {
    let note =
        format!("`{name}` matches only that symbol; {advice}, or write `|{name}|` for the symbol");
    call.warn("literal_symbol", span, note);
}

/// Warns of a `,@` that another follows at once, and that leaves all the elements to that one.
pub fn warn_of_idle_splice<H>(call: &Call, source: &Source, elements: &[Element<H>]) {
    for pair in elements.windows(2).filter(|pair| pair[0].is_spliced && pair[1].is_spliced) {
        let note = "this `,@` is always empty; remove it, or put the part to search for after it";
        call.warn("idle_splice", source.span(pair[0].mark), note);
    }
}

/// The first of `variables` that the code names.
pub fn mentioned(code: &TokenStream, variables: &[Ident]) -> Option<Ident> {
    code.clone().into_iter().find_map(|token| match token {
        TokenTree::Ident(name) => variables.contains(&name).then_some(name),
        TokenTree::Group(group) => mentioned(&group.stream(), variables),
        _ => None,
    })
}

/// Warns if `test` looks at a variable that a finished search has bound.
pub fn warn_of_late_test(call: &Call, test: &TokenStream, found: &[Ident]) {
    if let Some(name) = mentioned(test, found) {
        let note = format!(
            "the search for `{name}` is over, and does not go on if this test fails; to search on, \
             write `,{{{name} if …}}` in its place; to test only the first, do so after `=>`"
        );
        call.warn("test_after_search", name.span(), note);
    }
}
