//! Sets the value of a footprint on a KiCad board and moves it, and keeps the rest of the file.

mod support;

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use scheme_lists::prelude::*;

const USAGE: &str = "Usage: board FILE REFERENCE VALUE RIGHT DOWN [--in-place]
RIGHT and DOWN are in millimetres. The board goes to standard output, or replaces FILE.";

/// KiCad counts whole nanometres in 32 bits. Sums of those are exact, where floats' are not.
fn nanometres(millimetres: f64) -> Result<i64, String> {
    let count = (millimetres * 1e6).round();
    let is_in_range = count.abs() <= f64::from(i32::MAX);
    is_in_range.then_some(count as i64).ok_or(format!("{millimetres} mm is beyond any board"))
}

fn shifted(coordinate: &Value, offset: i64) -> Result<Value, String> {
    let old = coordinate.as_f64().or_else(|| coordinate.as_symbol()?.parse().ok());
    let old = old.ok_or(format!("`{coordinate}` is no coordinate"))?;
    let new = nanometres((nanometres(old)? + offset) as f64 / 1e6)?;
    Ok(match (offset, new % 1_000_000) {
        (0, _) => coordinate.clone(),
        (_, 0) => (new / 1_000_000).into(),
        _ => (new as f64 / 1e6).into(),
    })
}

fn is_footprint(form: &Value, reference: &str) -> bool {
    let is_named = |text: &Value| text.display().to_string() == reference;
    scheme_match! { form,
        (,{footprint | module} ,@_ (fp_text reference ,text ,@_) ,@_) => is_named(text),
        (footprint ,@_ (property "Reference" ,text ,@_) ,@_) => is_named(text),
        _ => false,
    }
}

fn edit(entry: &Value, value: &str, [right, down]: [i64; 2]) -> Result<Value, String> {
    Ok(scheme_match! { entry,
        (,{head @ at | xy} ,x ,y ,@angle) => quasiquote! { (,head ,{shifted(x, right)?} ,{shifted(y, down)?} ,@angle) },
        (fp_text value ,_ ,@rest) => quasiquote! { (fp_text value ,value ,@rest) },
        (property "Value" ,_ ,@rest) => quasiquote! { (property "Value" ,value ,@rest) },
        // Of a footprint's parts, only its zones are placed on the board, and not relative to it.
        (zone ,@_) => entry.try_rewrite(|part| {
            (part[0].as_symbol() == Some("xy")).then(|| edit(part, value, [right, down])).transpose()
        })?,
        _ => entry.clone(),
    })
}

/// A crash leaves either the old file or the new one.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    file.write_all(bytes)?;
    file.as_file().set_permissions(fs::metadata(&path)?.permissions())?;
    file.as_file().sync_all()?;
    Ok(file.persist(&path).map(drop)?)
}

fn run() -> support::Outcome {
    let mut arguments =
        Vec::from_iter(env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()));
    let is_in_place = arguments.extract_if(.., |word| word == "--in-place").count() > 0;
    let [path, reference, value, right, down] = &arguments[..] else { return Err(USAGE.into()) };
    let length =
        |text: &str| nanometres(text.parse().map_err(|_| format!("`{text}` is no length"))?);
    let offset = [length(right)?, length(down)?];

    let mut bytes = Vec::new();
    support::open(Some(path.as_ref()))?.reader.read_to_end(&mut bytes)?;
    let reading = ReadOptions::new().dialect(Dialect::KiCad);
    let document = reading.document(bytes).map_err(|error| format!("{path}:{error}"))?;
    let found = Vec::from_iter(
        document.forms()["kicad_pcb"].iter().filter(|form| is_footprint(form, reference)),
    );
    let [old] = found[..] else {
        return Err(format!("{path}: {} footprints are named {reference}", found.len()).into());
    };
    if old.get("at").is_none() {
        return Err(format!("{path}: {reference} has no `at`").into());
    }
    let new = Value::from(
        old.iter().map(|entry| edit(entry, value, offset)).collect::<Result<Vec<_>, _>>()?,
    );
    let bytes = document
        .reprint_bytes(&document.forms().rewrite(|part| part.is_eq(old).then(|| new.clone())))?;
    let outcome =
        if is_in_place { replace(path.as_ref(), &bytes) } else { io::stdout().write_all(&bytes) };
    Ok(outcome?)
}

fn main() -> ExitCode {
    support::report(run())
}
