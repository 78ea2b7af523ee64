//! A compiler's front end: it expands derived forms to core ones, reads those into a typed tree,
//! and prints that back. With `--rename`, it also makes the variables unique. A mistake is shown
//! where it was written.

mod expand;
mod rename;
#[path = "../support/mod.rs"]
mod support;
mod tree;

use std::io::{self, Read, Write};
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use scheme_lists::prelude::*;
use scheme_lists::{Document, Span};

use tree::Expr;

const SAMPLE: &str = include_str!("sample.scm");

/// The message with the file's name, the line, and a mark under the part at fault.
fn report(name: &str, document: &Document, place: Option<Span>, message: &str) -> String {
    let mark = place.map(|span| AnnotationKind::Primary.span(span.range()));
    let snippet = Snippet::source(document.text()).path(name).annotations(mark);
    Renderer::plain().render(&[Level::ERROR.primary_title(message).element(snippet)])
}

fn print(tree: &Expr) -> support::Outcome {
    Ok(writeln!(io::stdout(), "{:#}", Value::from(tree))?)
}

fn run() -> support::Outcome {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|argument| argument == "--rename");
    let support::Input { name, reader: mut input } = match paths.first() {
        Some(path) => support::open(Some(path.as_ref()))?,
        None => {
            support::Input { name: "sample.scm".to_owned(), reader: Box::new(SAMPLE.as_bytes()) }
        }
    };
    let mut source = Vec::new();
    input.read_to_end(&mut source)?;
    let document = ReadOptions::new()
        .max_depth(200)
        .document(source)
        .map_err(|error| format!("{name}:{error}"))?;

    let mut trees = document.forms().iter().map(|form| {
        Expr::try_from(&expand::expand(form)).map_err(|error| {
            // An expansion that copied only small atoms has no place of its own.
            let place = document.locate(&error).or_else(|| document.span_of(form));
            report(&name, &document, place, &error.to_string())
        })
    });
    if flags.is_empty() {
        return trees.try_for_each(|tree| print(&tree?));
    }
    let mut program = trees.collect::<Result<Vec<_>, _>>()?;
    rename::rename(&mut program).map_err(|(index, message)| {
        let place = message.span(&document).or_else(|| document.span_of(&document.forms()[index]));
        report(&name, &document, place, &message)
    })?;
    program.iter().try_for_each(print)
}

fn main() -> ExitCode {
    support::report(run())
}
