//! Warnings about patterns that are valid, and probably do not do what was meant.

use proc_macro2::{Ident, TokenStream, TokenTree};

use super::node::Node;
use crate::text::call::Call;
use crate::text::source::Source;

/// Warns of the symbols in a list or vector that are syntax to Racket's or Guile's `match`.
pub fn warn_of_other_matchers(call: &Call, source: &Source, container: &Node) {
    let (front, _) = container.split_form(&["unquote", "unquote-splicing"]);
    for (index, item) in front.iter().chain(container.tail.as_deref()).enumerate() {
        let Some(name) = item.datum.as_symbol().filter(|name| item.is_symbol(name)) else {
            continue;
        };
        let is_count =
            |prefix| name.strip_prefix(prefix).is_some_and(|count| count.parse::<u32>().is_ok());
        let advice = match name {
            "_" if index > 0 || !container.datum.is_pair() => "to match anything, write `,_`",
            "___" => "to repeat, write `...`",
            "@" if index > 0 && front[index - 1].operand_of("unquote").is_some() => {
                "to name a whole, write `,{name @ pattern}`"
            }
            _ if name == "...+" || is_count("..") || is_count("__") || is_count("..=") => {
                "for at least one, write `,first ,rest ...`"
            }
            _ => continue,
        };
        let note = format!(
            "`{name}` matches only that symbol; {advice}, or write `|{name}|` for the symbol"
        );
        call.warn("literal_symbol", source.span(item.start), note);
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
