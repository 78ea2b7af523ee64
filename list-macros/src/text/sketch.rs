//! The stand-in for gluing, where tokens have no positions.
//!
//! An editor needs the variables and expressions of a call, and not its datum. So this keeps
//! lists, unquotes and `...`, and makes a harmless symbol of everything else.

use proc_macro2::{Delimiter, Span, TokenTree};

use super::glue::{Glued, unwrap_forwarded};
use crate::text::MAX_DEPTH;

pub fn sketch(tokens: &[TokenTree]) -> Glued {
    let mut glued = Glued::default();
    // One atom may look like several, so all of it goes in a list.
    sketch_list(tokens, 0, &mut glued);
    glued
}

fn sketch_list(tokens: &[TokenTree], depth: usize, glued: &mut Glued) {
    let tokens = Vec::from_iter(tokens.iter().cloned().map(unwrap_forwarded));
    let is = |index: usize, mark: char| match tokens.get(index) {
        Some(TokenTree::Punct(punct)) => punct.as_char() == mark,
        _ => false,
    };
    glued.push("(", Span::call_site(), Vec::new());
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let (mark, len) = if is(index + 1, '@') { (",@", 2) } else { (",", 1) };
        let (text, len) = match token {
            _ if is(index, ',')
                && tokens.len() > index + len
                && !(index > 0 && is(index - 1, '#')) =>
            {
                glued.push(mark, token.span(), Vec::new());
                index += len;
                match &tokens[index] {
                    // Only an inner quasiquote has `,,`: the last comma alone leads to Rust.
                    TokenTree::Punct(_) => continue,
                    TokenTree::Ident(name) => (name.to_string(), 1),
                    _ => ("hole".to_owned(), 1),
                }
            }
            _ if (0..3).all(|dot| is(index + dot, '.')) && index > 0 && !is(index - 1, '|') => {
                ("...".to_owned(), 3)
            }
            TokenTree::Group(group)
                if group.delimiter() != Delimiter::Brace && depth < MAX_DEPTH / 2 =>
            {
                sketch_list(&Vec::from_iter(group.stream()), depth + 1, glued);
                index += 1;
                continue;
            }
            TokenTree::Ident(word)
                if word == "quasiquote" || word == "unquote" && !is(index + 1, '-') =>
            {
                (word.to_string(), 1)
            }
            _ => {
                glued.push("atom", token.span(), Vec::new());
                index += 1;
                continue;
            }
        };
        glued.push(&text, tokens[index].span(), vec![tokens[index].clone()]);
        index += len;
    }
    glued.push(")", Span::call_site(), Vec::new());
}
