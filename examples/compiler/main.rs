//! A compiler's front end, which prints each form of a Scheme program in a small core language.
//!
//! 1. `expand` rewrites *derived* forms, such as `cond`, to *core* forms, such as `if`.
//! 2. `tree` converts the core forms to a typed tree, `Expr`, and back.
//! 3. `rename` gives each variable a unique name, if the flag `--rename` is given.
//!
//! The source is read as a `Document`, which knows the *span* of each part: the range of text that
//! the part was read from. So an error can point at the mistake, even after expansion.
//!
//! Run it with `cargo run --example compiler -- [--rename] [FILE]`. The default is `sample.scm`.

mod expand;
mod rename;
#[path = "../support/mod.rs"]
mod support;
mod tree;

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use scheme_lists::prelude::*;
use scheme_lists::{Document, Span};

use support::Input;
use tree::Expr;

const SAMPLE: &str = include_str!("sample.scm");

/// The passes recurse, so the source may nest only as deeply as the stack can take.
const MAX_SOURCE_DEPTH: usize = 200;

fn main() -> ExitCode {
    support::report(run())
}

/// Compiles the file that the command line names, or else the sample.
fn run() -> support::Outcome {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let should_rename = arguments.iter().any(|argument| argument == "--rename");
    let input = match arguments.iter().find(|argument| *argument != "--rename") {
        Some(path) => support::open(Some(Path::new(path)))?,
        None => Input { name: "sample.scm".to_owned(), reader: Box::new(SAMPLE.as_bytes()) },
    };
    let source = Source::read(input)?;

    if should_rename {
        for tree in &source.renamed_trees()? {
            print(tree)?;
        }
    } else {
        for form in source.document.forms() {
            print(&source.tree_of(form)?)?;
        }
    }
    Ok(())
}

fn print(tree: &Expr) -> io::Result<()> {
    writeln!(io::stdout(), "{:#}", Value::from(tree))
}

/// The program to compile.
struct Source {
    file_name: String,
    document: Document,
}

impl Source {
    /// Reads the whole input. Fails on bad syntax, and on lists that are nested too deeply.
    fn read(mut input: Input) -> support::Outcome<Self> {
        let mut bytes = Vec::new();
        input.reader.read_to_end(&mut bytes)?;

        let options = ReadOptions::new().max_depth(MAX_SOURCE_DEPTH);
        let document =
            options.document(bytes).map_err(|error| format!("{}:{error}", input.name))?;
        Ok(Self { file_name: input.name, document })
    }

    /// Expands one top-level form, and converts it to a tree. An error is ready to print.
    fn tree_of(&self, form: &Value) -> Result<Expr, String> {
        let expanded = expand::expand(form);
        Expr::try_from(&expanded).map_err(|error| {
            // A part that `expand` built may have no span. Then the whole form is marked.
            let span = self.document.locate(&error).or_else(|| self.document.span_of(form));
            self.render_error(&error.to_string(), span)
        })
    }

    /// Returns the trees of all top-level forms, with unique names for their variables. It needs
    /// the whole program at once, because a form may use a name that a later form defines.
    fn renamed_trees(&self) -> Result<Vec<Expr>, String> {
        let forms = self.document.forms();
        let mut trees = Vec::new();
        for form in forms {
            trees.push(self.tree_of(form)?);
        }

        if let Err(error) = rename::rename_program(&mut trees) {
            // The document finds a span by the part's address, so a name that `expand` has copied may
            // have none. Then the whole form is marked.
            let form = &forms[error.form_index];
            let span =
                error.located_message.span(&self.document).or_else(|| self.document.span_of(form));
            return Err(self.render_error(&error.located_message, span));
        }
        Ok(trees)
    }

    /// Returns the message with the file's name, the source line, and a mark under the span.
    fn render_error(&self, message: &str, span: Option<Span>) -> String {
        let mark = span.map(|span| AnnotationKind::Primary.span(span.range()));
        let snippet = Snippet::source(self.document.text()).path(&self.file_name).annotations(mark);
        Renderer::plain().render(&[Level::ERROR.primary_title(message).element(snippet)])
    }
}
