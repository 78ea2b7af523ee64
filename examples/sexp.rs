//! Reads S-expressions and writes them again: one on each line, pretty-printed, or as diagrams.

mod support;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use lexopt::{Arg, ValueExt};
use scheme_lists::prelude::{Dialect, MutValue, ReadOptions, WriteOptions};

const USAGE: &str = "\
Usage: sexp [--dialect NAME] [--pretty | --native | --dot] [FILE]

Reads every datum of FILE, or of standard input, and writes each on a line.

  --dialect NAME  the syntax to read and write: scheme (the default), r7rs,
                  dsssl, data, kicad, smtlib or elisp
  --pretty        indent, to fit 80 columns
  --native        indent as the dialect's own program does: for kicad as KiCad
                  saves, and for any other as --pretty
  --dot           draw each datum for Graphviz instead";

/// The number of columns that `--pretty` fills.
const PRETTY_WIDTH: usize = 80;

/// How each datum is written.
#[derive(Clone, Copy, PartialEq)]
enum Format {
    OneLine,
    Pretty,
    /// The layout that the dialect's own program writes.
    Native,
    /// A diagram, in the language of Graphviz.
    Dot,
}

struct Options {
    dialect: Dialect,
    format: Format,
    /// Without a path, the program reads standard input.
    path: Option<PathBuf>,
}

fn main() -> ExitCode {
    support::report(run())
}

fn run() -> support::Outcome {
    match parse_command_line()? {
        Some(options) => copy_datums(&options),
        None => Ok(writeln!(io::stdout(), "{USAGE}")?),
    }
}

/// Returns the options, or `None` for `--help`. Fails if the command line does not follow `USAGE`.
fn parse_command_line() -> support::Outcome<Option<Options>> {
    let mut dialect = Dialect::Scheme;
    let mut formats = Vec::new();
    let mut path = None;

    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("dialect") => dialect = dialect_named(&parser.value()?.string()?)?,
            Arg::Long("pretty") => formats.push(Format::Pretty),
            Arg::Long("native") => formats.push(Format::Native),
            Arg::Long("dot") => formats.push(Format::Dot),
            Arg::Long("help") | Arg::Short('h') => return Ok(None),
            Arg::Value(file) if path.is_none() => path = Some(PathBuf::from(file)),
            _ => return Err(format!("{}; see --help", argument.unexpected()).into()),
        }
    }

    // A flag may be repeated, but two different formats conflict.
    let format = formats.first().copied().unwrap_or(Format::OneLine);
    if formats.iter().any(|other| *other != format) {
        return Err("give only one of --pretty, --native and --dot".into());
    }
    Ok(Some(Options { dialect, format, path }))
}

/// Copies each datum from the input to standard output. Stops at the first error.
fn copy_datums(options: &Options) -> support::Outcome {
    let input = support::open(options.path.as_deref())?;
    let mut output = BufWriter::new(io::stdout().lock());
    // A user who types the input, or watches the output, should see each datum at once.
    let is_interactive = options.path.is_none() || io::stdout().is_terminal();

    // Only mutable datums can be circular, as `#0=(a . #0#)` is.
    let read_options = ReadOptions::new().dialect(options.dialect).mutable();
    for datum in read_options.reader(input.reader) {
        let datum = datum.map_err(|error| format!("{}:{error}", input.name))?;
        write_datum(&mut output, &datum, options)?;
        if is_interactive {
            output.flush()?;
        }
    }
    output.flush()?;
    Ok(())
}

/// Writes one datum in the chosen format, and ends the line.
fn write_datum(output: &mut impl Write, datum: &MutValue, options: &Options) -> support::Outcome {
    let plain = WriteOptions::new().dialect(options.dialect);
    let write_options = match options.format {
        Format::OneLine => plain,
        Format::Pretty => plain.pretty(PRETTY_WIDTH),
        // For KiCad, this indents as KiCad does when it saves. Other dialects are pretty-printed.
        Format::Native => plain.native_layout(),
        Format::Dot => {
            // The text for Graphviz already ends with a newline.
            write!(output, "{}", datum.diagram().to_dot())?;
            return Ok(());
        }
    };
    write_options.to_writer(&mut *output, datum)?;
    writeln!(output)?;
    Ok(())
}

/// Returns the dialect that prints as `name`, such as `kicad`.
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
