//! What the command-line examples share: opening their input, and choosing their exit code.

use std::error::Error;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::ExitCode;

/// A result whose error is only going to be printed.
pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// An open file, or standard input.
pub struct Input {
    /// What error messages call the input.
    #[allow(dead_code, reason = "not every example uses it")]
    pub name: String,
    pub reader: Box<dyn Read>,
}

/// Opens the file at `path`, or standard input if there is no path or the path is `-`.
pub fn open(path: Option<&Path>) -> Result<Input, String> {
    match path {
        Some(path) if path.as_os_str() != "-" => {
            let name = path.display().to_string();
            let file = File::open(path).map_err(|error| format!("{name}: {error}"))?;
            Ok(Input { name, reader: Box::new(file) })
        }
        _ => Ok(Input { name: "<stdin>".to_owned(), reader: Box::new(io::stdin()) }),
    }
}

/// Prints the error, if there is any, and returns the program's exit code.
pub fn report(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // A closed pipe is not a failure: a reader such as `head` has seen all that it wants.
        Err(error) if is_broken_pipe(error.as_ref()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

/// Returns whether the error, or any error that caused it, comes from writing to a closed pipe.
fn is_broken_pipe(error: &(dyn Error + 'static)) -> bool {
    let kind = error.downcast_ref::<io::Error>().map(io::Error::kind);
    kind == Some(io::ErrorKind::BrokenPipe) || error.source().is_some_and(is_broken_pipe)
}
