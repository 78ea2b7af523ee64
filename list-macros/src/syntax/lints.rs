//! Warnings about patterns and templates that are valid, and probably do not do what was meant.
//!
//! Most are about syntax from another language's `match`, such as `_`, `..` or `a | b`. In a
//! pattern here those are plain symbols, which match only themselves. A *bare* symbol is one that
//! is written without bars. Bars, as in `|_|`, show that the user does mean the symbol.

use proc_macro2::{Ident, TokenStream};

use super::node::Node;
use super::notation::Element;
use super::rust_code::first_mention;
use crate::text::call::Call;
use crate::text::source::Source;

/// Warns of the symbols in a list or vector that are syntax to Racket's, Guile's or Rust's `match`.
pub fn warn_of_foreign_match_syntax(call: &Call, source: &Source, container: &Node) {
    // `(a . ,_)` is read as `(a unquote _)`. That `_` is no mistake, so such a tail is left out.
    let (items, _unquoted_tail) = container.split_quote_form(&["unquote", "unquote-splicing"]);
    let mut previous = None;
    for item in items.iter().chain(container.tail.as_deref()) {
        if let Some(advice) = advice_on_foreign_syntax(item, previous, container) {
            warn_of_literal_symbol(call, source, item, advice);
        }
        warn_of_bars_as_alternatives(call, source, item);
        previous = Some(item);
    }
}

/// Says what to write instead, if the item is a symbol that is syntax in another language's `match`.
///
/// The item is an element or the tail of `container`, and `previous` is the element before it.
fn advice_on_foreign_syntax(
    item: &Node,
    previous: Option<&Node>,
    container: &Node,
) -> Option<&'static str> {
    let name = item.as_bare_symbol()?;
    // At the head of a list, `_` is often meant as a symbol, as in gettext's `(_ "text")`.
    let is_head = previous.is_none() && container.datum.is_pair();
    let follows_hole = previous.is_some_and(|node| node.operand_of("unquote").is_some());
    match name {
        "_" if !is_head => Some("to match anything, write `,_`"),
        "___" | ".." => Some("to repeat, write `...`"),
        // Rust writes `name @ pattern`.
        "@" if follows_hole => Some("to name a whole part, write `,{name @ pattern}`"),
        _ if item.has_attached_ellipsis() => Some("to repeat, put a space before `...`"),
        _ if is_ellipsis_with_minimum(name) => {
            Some("to match at least one, write `,first ,rest ...`")
        }
        _ => None,
    }
}

/// Whether this is an ellipsis with a minimum number of repetitions, such as Racket's `..1`, `__2` or `...+`.
fn is_ellipsis_with_minimum(name: &str) -> bool {
    let has_count_after =
        |prefix: &str| name.strip_prefix(prefix).is_some_and(|count| count.parse::<u32>().is_ok());
    name == "...+" || ["..", "__", "..="].into_iter().any(has_count_after)
}

/// Warns of `(a | b | c)`, in which `| b |` is read as one symbol between bars.
fn warn_of_bars_as_alternatives(call: &Call, source: &Source, item: &Node) {
    let Some(name) = item.datum.as_symbol() else { return };
    let has_spaces_around_name =
        name.starts_with(' ') && name.ends_with(' ') && !name.trim().is_empty();
    if item.is_between_bars && has_spaces_around_name {
        let message = format!(
            "`|{name}|` is read as one symbol; for alternatives, write `,{{a | b}}`, or if you mean \
             the symbol, write `,{{= Value::symbol({name:?})}}`"
        );
        call.warn("literal_symbol", source.span_at(item.start), message);
    }
}

/// Warns of a symbol that the dialects of Emacs Lisp and SMT-LIB read as another datum.
pub fn warn_of_other_dialects(call: &Call, source: &Source, atom: &Node) {
    let Some(name) = atom.as_bare_symbol() else { return };
    let is_keyword = name.strip_prefix(':').is_some_and(|key| key.starts_with(char::is_alphabetic));
    let advice = match name {
        "nil" => "for data read as Emacs Lisp, write `()`".to_owned(),
        "t" => "for data read as Emacs Lisp, write `#t`".to_owned(),
        _ if is_keyword => format!("for data read as Emacs Lisp or SMT-LIB, write `#{name}`"),
        _ => return,
    };
    warn_of_literal_symbol(call, source, atom, &advice);
}

fn warn_of_literal_symbol(call: &Call, source: &Source, symbol: &Node, advice: &str) {
    let name = symbol.datum.as_symbol().unwrap_or_default();
    let message = format!(
        "in a pattern, `{name}` matches only the symbol `{name}`; {advice}; if you mean the symbol, \
         write `|{name}|`"
    );
    call.warn("literal_symbol", source.span_at(symbol.start), message);
}

/// Warns of `,@a ,@b`, where `a` is always empty, because the earlier splice takes the fewest elements.
pub fn warn_of_empty_splice<H>(call: &Call, source: &Source, elements: &[Element<H>]) {
    for (element, next) in elements.iter().zip(elements.iter().skip(1)) {
        if element.is_spliced && next.is_spliced {
            let message = "this `,@` never matches any element, because the next `,@` takes them \
                           all; remove it, or put the part to search for between the two";
            call.warn("empty_splice", source.span_at(element.repetition_mark_position), message);
        }
    }
}

/// Warns if `test` uses a variable that an earlier search, such as `,@_ (a ,n) ,@_`, has bound.
///
/// A search stops at its first match, so such a test cannot make it look for another.
pub fn warn_of_test_after_search(call: &Call, test: &TokenStream, searched_variables: &[Ident]) {
    if let Some(name) = first_mention(test, searched_variables) {
        let message = format!(
            "the search that binds `{name}` stops at its first match, and does not continue if this \
             test fails; to make the test part of the search, write `,{{{name} if …}}` there; to \
             test only the first match, move the test after `=>`"
        );
        call.warn("test_after_search", name.span(), message);
    }
}

/// Warns of `(a . [b])`, which is the list `(a b)`.
///
/// Scheme programmers often write lists in brackets, but not after a dot. There the user probably
/// means a vector, as in Emacs Lisp.
pub fn warn_of_bracketed_tail(call: &Call, source: &Source, list: &Node) {
    for (item, next) in list.items.iter().zip(list.items.iter().skip(1)) {
        // The datum does not show that there was a dot or a bracket, so the text is examined.
        let text_between = source.bytes[item.end.offset..next.start.offset].trim_ascii();
        if text_between.starts_with(b".") && text_between.ends_with(b"[") {
            let message = "square brackets make a list, as in Scheme; for a vector, write `#(…)`";
            call.warn("brackets_are_a_list", source.span_at(next.start), message);
        }
    }
}
