//! A small Scheme evaluator on `MutValue`. Every list procedure in it is the library's.

mod arguments;
mod bindings;
mod error;
mod eval;
mod linear;
mod procedure;
mod scope;
mod stack;
#[path = "../support/mod.rs"]
mod support;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::prelude::{Long, Short, Value};
use scheme_lists::prelude::{ReadErrorKind, ReadOptions, scheme_match};

const USAGE: &str = "\
Usage: lisp [FILE]

Evaluates each form of FILE, or of standard input, and prints its value.
An error prints a line that starts with `;error:`, and the run goes on.";

fn main() -> ExitCode {
    stack::run_on_large(|| support::report(run()))
}

fn run() -> support::Outcome {
    let (mut arguments, mut path) = (lexopt::Parser::from_env(), None);
    let mut output = io::stdout().lock();
    while let Some(argument) = arguments.next()? {
        match argument {
            Long("help") | Short('h') => return Ok(writeln!(output, "{USAGE}")?),
            Value(file) if path.is_none() => path = Some(PathBuf::from(file)),
            _ => return Err(format!("{}; see --help", argument.unexpected()).into()),
        }
    }

    let support::Input { name, reader: input } = support::open(path.as_deref())?;
    let mut forms = ReadOptions::new().mutable().reader(input);
    let interpreter = eval::Interpreter::new();
    while let Some(form) = forms.next() {
        match form.as_ref().map(|form| (form, interpreter.run(form))) {
            Ok((form, Ok(value))) => scheme_match! { form,
                (define . ,_) => {}
                _ => writeln!(output, "{}", procedure::Values::describe(&value))?,
            },
            Ok((_, Err(error))) => writeln!(output, ";error: {error}")?,
            Err(error) if error.kind() == ReadErrorKind::Io => {
                return Err(format!("{name}: {}", error.message()).into());
            }
            Err(error) => {
                writeln!(output, ";error: {name}:{}", error.to_string().replace('\n', " "))?;
                forms.resume();
            }
        }
    }
    Ok(())
}
