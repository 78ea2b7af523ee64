//! Sets the value of a footprint on a KiCad board and moves it, and keeps the rest of the file.
//!
//! A *footprint* is one component on the board. Its *reference* is its name, such as `R1`, and its
//! *value* is a label, such as `1k`. Its *entries* are the lists inside it:
//!
//! ```text
//! (footprint "R" (at 128.2 1.5 90) (property "Reference" "R1") (property "Value" "1k"))
//! ```
//!
//! The board is read as a `Document`, which reprints all unchanged parts exactly as they were.

mod support;

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use scheme_lists::Document;
use scheme_lists::prelude::*;

const USAGE: &str = "Usage: board FILE REFERENCE VALUE RIGHT DOWN [--in-place]
RIGHT and DOWN are in millimetres. The board goes to standard output, or replaces FILE.";

const NANOMETRES_PER_MM: i64 = 1_000_000;

/// What to do to the footprint.
struct Change<'a> {
    value: &'a str,
    /// How far to move it to the right, in nanometres.
    right: i64,
    /// How far to move it down, in nanometres.
    down: i64,
}

fn main() -> ExitCode {
    support::report(run())
}

/// Does what the command line asks for. See `USAGE`.
fn run() -> support::Outcome {
    let mut arguments: Vec<String> =
        env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned()).collect();
    let is_in_place = arguments.iter().any(|argument| argument == "--in-place");
    arguments.retain(|argument| argument != "--in-place");
    let [path, reference, value, right, down] = arguments.as_slice() else {
        return Err(USAGE.into());
    };
    let change = Change { value, right: parse_length(right)?, down: parse_length(down)? };

    let document = read_board(path)?;
    let footprint =
        find_footprint(&document, reference).map_err(|error| format!("{path}: {error}"))?;
    let edited = edit_footprint(footprint, &change)?;

    // `is_eq` compares identities, so only this one footprint is replaced.
    let forms = document.forms().rewrite(|part| part.is_eq(footprint).then(|| edited.clone()));
    let bytes = document.reprint_bytes(&forms)?;
    if is_in_place {
        replace_file(Path::new(path), &bytes)?;
    } else {
        io::stdout().write_all(&bytes)?;
    }
    Ok(())
}

fn read_board(path: &str) -> support::Outcome<Document> {
    let mut input = support::open(Some(Path::new(path)))?;
    let mut bytes = Vec::new();
    input.reader.read_to_end(&mut bytes)?;

    let options = ReadOptions::new().dialect(Dialect::KiCad);
    Ok(options.document(bytes).map_err(|error| format!("{path}:{error}"))?)
}

/// Returns the footprint with this reference. Fails unless there is exactly one, and it has an `at`
/// entry, which gives its position.
fn find_footprint<'a>(document: &'a Document, reference: &str) -> Result<&'a Value, String> {
    // The file is one form `(kicad_pcb …)`, and indexing by that name gives the form's contents.
    let board = &document.forms()["kicad_pcb"];
    let found: Vec<&Value> = board.iter().filter(|form| is_footprint(form, reference)).collect();
    let [footprint] = found[..] else {
        return Err(format!("{} footprints are named {reference}", found.len()));
    };
    if footprint.get("at").is_none() {
        return Err(format!("{reference} has no `at`"));
    }
    Ok(footprint)
}

/// Returns whether `form` is a footprint with this reference. In a pattern, `,@_` skips any number
/// of elements.
fn is_footprint(form: &Value, reference: &str) -> bool {
    // The name may be a symbol or a string, and `display` writes both without quotes.
    let is_wanted = |name: &Value| name.display().to_string() == reference;
    scheme_match! { form,
        // Older versions of KiCad write `module` for `footprint`, and `fp_text` for `property`.
        (,{footprint | module} ,@_ (fp_text reference ,name ,@_) ,@_) => is_wanted(name),
        (footprint ,@_ (property "Reference" ,name ,@_) ,@_) => is_wanted(name),
        _ => false,
    }
}

fn edit_footprint(footprint: &Value, change: &Change<'_>) -> Result<Value, String> {
    let entries = footprint.iter().map(|entry| edit_entry(entry, change));
    Ok(Value::from(entries.collect::<Result<Vec<_>, _>>()?))
}

/// Returns one entry of the footprint with the change made: a position is moved, and the value is
/// replaced. Any other entry is returned as it is.
fn edit_entry(entry: &Value, change: &Change<'_>) -> Result<Value, String> {
    let value = change.value;
    Ok(scheme_match! { entry,
        (at ,@_) | (xy ,@_) => move_point(entry, change)?,
        // A zone is an area, such as a fill of copper, whose outline is a list of points.
        (zone ,@_) => move_zone(entry, change)?,
        (property "Value" ,_ ,@rest) => quasiquote! { (property "Value" ,value ,@rest) },
        // Older versions of KiCad write the value in this way.
        (fp_text value ,_ ,@rest) => quasiquote! { (fp_text value ,value ,@rest) },
        _ => entry.clone(),
    })
}

/// Moves a point such as `(xy 1 2)` or `(at 1 2 90)`. Any angle stays as it is.
fn move_point(point: &Value, change: &Change<'_>) -> Result<Value, String> {
    Ok(scheme_match! { point,
        (,head ,x ,y ,@angle) => {
            let x = shift(x, change.right)?;
            let y = shift(y, change.down)?;
            quasiquote! { (,head ,x ,y ,@angle) }
        }
        // A malformed point, such as `(at 1)`, stays as it is.
        _ => point.clone(),
    })
}

/// Moves each `(xy x y)` point of a zone, at any depth.
///
/// A zone has the board's coordinates. Other entries are relative to the footprint, and move with it.
fn move_zone(zone: &Value, change: &Change<'_>) -> Result<Value, String> {
    zone.try_rewrite(|part| {
        let is_point = part[0].as_symbol() == Some("xy");
        if is_point { move_point(part, change).map(Some) } else { Ok(None) }
    })
}

/// Returns a coordinate, which is in millimetres, moved by `offset` nanometres.
fn shift(coordinate: &Value, offset: i64) -> Result<Value, String> {
    let new_nanometres = parse_coordinate(coordinate)? + offset;
    let new_mm = new_nanometres as f64 / NANOMETRES_PER_MM as f64;
    check_fits_on_board(new_mm)?;

    if offset == 0 {
        // With the original datum, the document keeps its spelling: `1.50` does not become `1.5`.
        Ok(coordinate.clone())
    } else if new_nanometres % NANOMETRES_PER_MM == 0 {
        // KiCad writes `2`, and not `2.0`.
        Ok(Value::from(new_nanometres / NANOMETRES_PER_MM))
    } else {
        Ok(Value::from(new_mm))
    }
}

/// Reads a coordinate in millimetres, and returns it in nanometres.
fn parse_coordinate(coordinate: &Value) -> Result<i64, String> {
    // The reader gives a symbol for a number with an unusual spelling.
    let millimetres = match coordinate.as_symbol() {
        Some(text) => text.parse().ok(),
        None => coordinate.as_f64(),
    };
    to_nanometres(millimetres.ok_or_else(|| format!("`{coordinate}` is no coordinate"))?)
}

/// Parses a length in millimetres, and returns it in nanometres.
fn parse_length(text: &str) -> Result<i64, String> {
    let millimetres = text.parse().map_err(|_| format!("`{text}` is no length"))?;
    to_nanometres(millimetres)
}

/// Converts to whole nanometres, which add up without rounding errors.
fn to_nanometres(millimetres: f64) -> Result<i64, String> {
    check_fits_on_board(millimetres)?;
    Ok((millimetres * NANOMETRES_PER_MM as f64).round() as i64)
}

/// Fails unless KiCad can store the length, as a 32-bit number of nanometres.
fn check_fits_on_board(millimetres: f64) -> Result<(), String> {
    let nanometres = (millimetres * NANOMETRES_PER_MM as f64).round();
    if nanometres.abs() <= f64::from(i32::MAX) {
        Ok(())
    } else {
        Err(format!("{millimetres} mm is beyond any board"))
    }
}

/// Replaces the contents of a file. It writes a temporary file and then renames it, so that a crash
/// leaves either the whole old file or the whole new file.
fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // If the path is a symbolic link, its target is replaced.
    let path = path.canonicalize()?;
    // Only the root folder has no parent.
    let folder = path.parent().unwrap_or(&path);

    let mut temporary = tempfile::NamedTempFile::new_in(folder)?;
    temporary.write_all(bytes)?;
    temporary.as_file().set_permissions(fs::metadata(&path)?.permissions())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path)?;
    Ok(())
}
