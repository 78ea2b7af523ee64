//! Reads S-expressions and writes them again: one on each line, pretty-printed, or as diagrams.

mod support;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::prelude::*;
use scheme_lists::prelude::{Dialect, ReadOptions, WriteOptions};

const USAGE: &str = "\
Usage: sexp [--dialect NAME] [--pretty | --native | --dot] [FILE]

Reads every datum of FILE, or of standard input, and writes each on a line.

  --dialect NAME  the syntax to read and write: scheme (the default), r7rs,
                  dsssl, data, kicad, smtlib or elisp
  --pretty        indent, to fit 80 columns
  --native        indent as the dialect's own program does: for kicad as KiCad
                  saves, and for any other as --pretty
  --dot           draw each datum for Graphviz instead";

fn main() -> ExitCode {
    support::report(run())
}

fn run() -> support::Outcome {
    let (mut dialect, mut is_pretty, mut is_dot, mut path) = (Dialect::Scheme, false, false, None);
    let mut is_native = false;
    let mut arguments = lexopt::Parser::from_env();
    while let Some(argument) = arguments.next()? {
        match argument {
            Long("dialect") => dialect = dialect_named(&arguments.value()?.string()?)?,
            Long("pretty") => is_pretty = true,
            Long("native") => is_native = true,
            Long("dot") => is_dot = true,
            Long("help") | Short('h') => return Ok(writeln!(io::stdout(), "{USAGE}")?),
            Value(file) if path.is_none() => path = Some(PathBuf::from(file)),
            _ => return Err(format!("{}; see --help", argument.unexpected()).into()),
        }
    }
    if u8::from(is_pretty) + u8::from(is_native) + u8::from(is_dot) > 1 {
        return Err("give only one of --pretty, --native and --dot".into());
    }

    let support::Input { name, reader: input } = support::open(path.as_deref())?;
    let writing = WriteOptions::new().dialect(dialect);
    let writing = if is_pretty { writing.pretty(80) } else { writing };
    let writing = if is_native { writing.native_layout() } else { writing };
    let is_interactive = path.is_none() || io::stdout().is_terminal();
    let mut output = BufWriter::new(io::stdout().lock());
    // Mutable, so that circular datums can be read.
    for datum in ReadOptions::new().dialect(dialect).mutable().reader(input) {
        let datum = datum.map_err(|error| format!("{name}:{error}"))?;
        if is_dot {
            output.write_all(datum.diagram().to_dot().as_bytes())?;
        } else {
            writing.to_writer(&mut output, &datum)?;
            writeln!(output)?;
        }
        if is_interactive {
            output.flush()?;
        }
    }
    Ok(output.flush()?)
}

fn dialect_named(name: &str) -> Result<Dialect, String> {
    let dialects = [
        Dialect::Scheme,
        Dialect::R7rs,
        Dialect::Dsssl,
        Dialect::Data,
        Dialect::KiCad,
        Dialect::SmtLib,
        Dialect::EmacsLisp,
    ];
    let dialect = dialects.into_iter().find(|dialect| dialect.to_string() == name);
    dialect.ok_or_else(|| format!("unknown dialect `{name}`; see --help"))
}
