//! A compiler's front end: it expands derived forms to core ones, reads those into a typed tree,
//! and prints that back. A malformed form is shown where it was written.

#[path = "../support/mod.rs"]
mod support;

use std::io::{self, Read, Write};
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use scheme_lists::prelude::*;
use scheme_lists::{Document, Form};

/// The core language. Each pattern both reads its form and writes it.
#[derive(Form)]
enum Expr {
    #[scheme { ,0 }]
    Number(Number),
    #[scheme { ,0 }]
    Boolean(bool),
    #[scheme { ,0 }]
    Text(String),
    #[scheme { ,0 }]
    Variable(Symbol),
    #[scheme { (quote ,0) }]
    Quote(Value),
    #[scheme { (if ,test ,then ,otherwise) }]
    If { test: Box<Expr>, then: Box<Expr>, otherwise: Box<Expr> },
    #[scheme { (lambda (,parameters ...) ,body ...) }]
    Lambda { parameters: Vec<Symbol>, body: Vec<Expr> },
    #[scheme { (let ((,names ,values) ...) ,body ...) }]
    Let { names: Vec<Symbol>, values: Vec<Expr>, body: Vec<Expr> },
    #[scheme { (letrec ((,names ,values) ...) ,body ...) }]
    Letrec { names: Vec<Symbol>, values: Vec<Expr>, body: Vec<Expr> },
    #[scheme { (define ,name ,value) }]
    Define { name: Symbol, value: Box<Expr> },
    #[scheme { (set! ,name ,value) }]
    Set { name: Symbol, value: Box<Expr> },
    #[scheme { (begin ,0 ...) }]
    Begin(Vec<Expr>),
    #[scheme { (,0 ,1 ...) }]
    Call(Box<Expr>, Vec<Expr>),
}

/// One step of expansion, if the form is a derived one.
fn expand_once(form: &Value) -> Option<Value> {
    Some(scheme_match! { form,
        (when ,test ,body ...) => scheme_template! { (if ,test (begin ,body ...) #f) },
        (let* () ,body ...) => scheme_template! { (let () ,body ...) },
        (let* (,only) ,body ...) => scheme_template! { (let (,only) ,body ...) },
        (let* (,first ,rest ...) ,body ...) => scheme_template! { (let (,first) (let* ,rest ,body ...)) },
        (let ,{name: Symbol} ((,names ,values) ...) ,body ...) => scheme_template! {
            ((letrec ((,name (lambda ,names ,body ...))) ,name) ,values ...)
        },
        (cond) => scheme! { #f },
        (cond (else ,body ...)) => scheme_template! { (begin ,body ...) },
        (cond (,test ,first ,body ...) ,rest ...) => scheme_template! {
            (if ,test (begin ,first ,body ...) (cond ,rest ...))
        },
        // A name with a space in it stands in for a fresh one.
        (do ((,names ,starts ,steps) ...) (,done ,results ...) ,body ...) => scheme_template! {
            (let |do loop| ((,names ,starts) ...)
              (if ,done (begin ,results ...) (begin ,body ... (|do loop| ,steps ...))))
        },
        _ => return None,
    })
}

/// Expands every derived form that is not quoted.
fn expand(form: &Value) -> Value {
    form.rewrite(|part| {
        scheme_match! { part,
            (quote ,_) => Some(part.clone()),
            _ => expand_once(part).map(|expanded| expand(&expanded)),
        }
    })
}

const SAMPLE: &str = include_str!("sample.scm");

/// The message with the file's name, the line, and a mark under the part at fault.
fn report(name: &str, document: &Document, form: &Value, error: &Error) -> String {
    // An expansion that copied only small atoms has no place of its own.
    let place = document.locate(error).or_else(|| document.span_of(form));
    let mark = place.map(|span| AnnotationKind::Primary.span(span.range()));
    let snippet = Snippet::source(document.text()).path(name).annotations(mark);
    Renderer::plain().render(&[Level::ERROR.primary_title(error.to_string()).element(snippet)])
}

fn run() -> support::Outcome {
    let (name, mut input) = match std::env::args_os().nth(1) {
        Some(path) => support::open(Some(path.as_ref()))?,
        None => ("sample.scm".to_owned(), Box::new(SAMPLE.as_bytes()) as _),
    };
    let mut source = Vec::new();
    input.read_to_end(&mut source)?;
    let document = ReadOptions::new()
        .max_depth(200)
        .document(source)
        .map_err(|error| format!("{name}:{error}"))?;
    for form in document.forms() {
        let tree = Expr::try_from(&expand(form))
            .map_err(|error| report(&name, &document, form, &error))?;
        writeln!(io::stdout(), "{:#}", Value::from(&tree))?;
    }
    Ok(())
}

fn main() -> ExitCode {
    support::conclude(run())
}
