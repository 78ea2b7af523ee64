//! A small Scheme evaluator on `MutValue`. Every list procedure in it is the library's.
//!
//! | Module | Job |
//! |---|---|
//! | `eval` | Evaluates forms: variables, calls and special forms. Start here. |
//! | `scope`, `procedure` | Local variables; and the Rust types that are Scheme's procedures. |
//! | `bindings` | The tables that bind Scheme's names to Rust functions, and how to read a row. |
//! | `arguments`, `callback`, `results` | Convert the arguments and results of those functions. |
//! | `ra_chain`, `linear` | Random-access lists (SRFI 101), and copying them to ordinary pairs. |
//! | `error`, `stack` | The error type; and the guard against stack overflow. |
//!
//! This file has the command line, and the loop that reads, evaluates and prints.

mod arguments;
mod bindings;
mod callback;
mod error;
mod eval;
mod linear;
mod procedure;
mod ra_chain;
mod results;
mod scope;
mod stack;
#[path = "../support/mod.rs"]
mod support;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::Arg;
use scheme_lists::prelude::*;

use eval::Interpreter;
use results::Values;
use support::Input;

const USAGE: &str = "\
Usage: lisp [FILE]

Evaluates each form of FILE, or of standard input, and prints its value.
An error prints a line that starts with `;error:`, and the run goes on.";

fn main() -> ExitCode {
    stack::run_on_large_stack(|| support::report(run()))
}

/// Does what the command line asks for. See `USAGE`.
fn run() -> support::Outcome {
    let mut path = None;
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("help") | Arg::Short('h') => {
                writeln!(io::stdout(), "{USAGE}")?;
                return Ok(());
            }
            Arg::Value(file) if path.is_none() => path = Some(PathBuf::from(file)),
            _ => return Err(format!("{}; see --help", argument.unexpected()).into()),
        }
    }
    read_eval_print(support::open(path.as_deref())?)
}

/// Evaluates each form of the input. Bad syntax is reported and skipped, so only a failure to read
/// or to write ends the loop early.
fn read_eval_print(input: Input) -> support::Outcome {
    let interpreter = Interpreter::new();
    let mut forms = ReadOptions::new().mutable().reader(input.reader);
    while let Some(form) = forms.next() {
        match form {
            Ok(form) => eval_and_print(&interpreter, &form)?,
            Err(error) if error.kind() == ReadErrorKind::Io => {
                return Err(format!("{}: {}", input.name, error.message()).into());
            }
            Err(error) => {
                let one_line = error.to_string().replace('\n', " ");
                writeln!(io::stdout(), ";error: {}:{one_line}", input.name)?;
                // The reader skips the rest of the bad line, and then goes on.
                forms.resume();
            }
        }
    }
    Ok(())
}

/// Evaluates one form, and prints its value or its error. A definition that works prints nothing.
fn eval_and_print(interpreter: &Interpreter, form: &MutValue) -> io::Result<()> {
    match interpreter.eval_top_level(form) {
        Ok(value) => scheme_match! { form,
            (define . ,_) => Ok(()),
            _ => writeln!(io::stdout(), "{}", Values::describe(&value)),
        },
        Err(error) => writeln!(io::stdout(), ";error: {error}"),
    }
}
