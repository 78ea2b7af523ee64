//! What the command-line examples share: their input, and how they end.

use std::error::Error;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::ExitCode;

pub type Outcome = Result<(), Box<dyn Error>>;

/// The name to report errors under, and the file or standard input.
pub fn open(path: Option<&Path>) -> Result<(String, Box<dyn Read>), String> {
    let Some(path) = path.filter(|path| path.as_os_str() != "-") else {
        return Ok(("<stdin>".to_owned(), Box::new(io::stdin())));
    };
    match File::open(path) {
        Ok(file) => Ok((path.display().to_string(), Box::new(file))),
        Err(error) => Err(format!("{}: {error}", path.display())),
    }
}

/// Reports a failure. A closed pipe is none: whoever reads the output has seen enough.
pub fn conclude(outcome: Outcome) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    let mut causes = std::iter::successors(Some(&*error), |&error| error.source());
    if causes.any(|cause| {
        cause
            .downcast_ref::<io::Error>()
            .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    }) {
        return ExitCode::SUCCESS;
    }
    eprintln!("{error}");
    ExitCode::FAILURE
}
