//! Real files.

use std::fs;
use std::process::Command;

use scheme_lists::prelude::*;

use crate::support::{ROOT, example, generate, scratch, text};

fn files(package: &str, extensions: &[&str]) -> Vec<String> {
    let listing = Command::new("dpkg").args(["-L", package]).output().unwrap();
    let paths = text(&listing.stdout)
        .lines()
        .filter(|path| extensions.iter().any(|extension| path.ends_with(extension)));
    paths.map(str::to_owned).collect()
}

#[test]
fn guile_sources_read_as_guile_reads_them() {
    let (mut guile, mut read_count) = (Command::new("guile-3.0"), 0);
    guile.args(["--no-auto-compile", "-s", &format!("{ROOT}/tests/oracles/guile_reader.scm")]);
    let paths = files("guile-3.0-libs", &[".scm"]);
    for (index, path) in paths.iter().enumerate() {
        let output = example("sexp").arg(path).output().unwrap();
        if !output.status.success() {
            let message = text(&output.stderr);
            assert!(
                message.contains("`#nil` is Guile's") || message.contains("Guile's `#{…}#`"),
                "{message}"
            );
            continue;
        }
        let data = read_all(fs::read(path).unwrap()).unwrap();
        let pretty: String = data.iter().map(|datum| format!("{datum:#}\n")).collect();
        assert!(read_all(pretty).unwrap() == data, "{path}");

        let rewritten = scratch(&format!("rewritten-{index}.scm"));
        fs::write(&rewritten, output.stdout).unwrap();
        guile.args([path, &rewritten]);
        read_count += 1;
    }
    println!("read {read_count} of {} Guile sources", paths.len());
    assert!(read_count >= 310);
    let verdicts = guile.output().unwrap();
    assert_eq!(text(&verdicts.stdout), "same\n".repeat(read_count), "{}", text(&verdicts.stderr));
}

/// Brackets, strings and other atoms, split without the library's help.
fn spellings(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let mut is_escaped = true;
        let ends_string = |c: char| {
            let was_escaped = is_escaped;
            is_escaped = !was_escaped && c == '\\';
            !was_escaped && c == '"'
        };
        let len = match first {
            '(' | ')' => 1,
            '"' => 1 + rest.find(ends_string).unwrap(),
            _ => {
                rest.find(|c: char| c.is_whitespace() || c == '(' || c == ')').unwrap_or(rest.len())
            }
        };
        tokens.push(&rest[..len]);
        rest = rest[len..].trim_start();
    }
    tokens
}

#[test]
fn kicad_files_are_written_back_as_spelled() {
    let paths = files("kicad-demos", &[".kicad_pcb", ".kicad_sch", ".kicad_sym"]);
    assert_eq!(paths.len(), 65);
    for path in paths {
        let original = fs::read_to_string(&path).unwrap();
        let datum = ReadOptions::new().dialect(Dialect::Data).read(&original).unwrap();
        let written = WriteOptions::new().dialect(Dialect::Data).to_string(&datum).unwrap();
        assert!(spellings(&written) == spellings(&original), "{path}");
    }
}

#[test]
fn dsssl_stylesheets_read_and_write_back() {
    let (reading, writing) =
        (ReadOptions::new().dialect(Dialect::Dsssl), WriteOptions::new().dialect(Dialect::Dsssl));
    let mut read_count = 0;
    for path in files("docbook-dsssl", &[".dsl"]) {
        let source = fs::read_to_string(&path).unwrap();
        if source.lines().any(|line| line.starts_with("<!")) {
            continue;
        }
        let data =
            Value::from(reading.read_all(source).unwrap_or_else(|error| panic!("{path}:{error}")));
        assert!(reading.read(writing.to_string(&data).unwrap()).unwrap() == data, "{path}");
        read_count += 1;
    }
    println!("read {read_count} DSSSL stylesheets");
    assert!(read_count >= 60);
}

#[test]
fn openjade_reads_what_the_dsssl_writer_emits() {
    let (mut rng, writing) =
        (fastrand::Rng::with_seed(19), WriteOptions::new().dialect(Dialect::Dsssl));
    let texts = (0..5000).filter_map(|_| writing.to_string(&generate::datum(&mut rng, 2)).ok());
    // Beyond ASCII it goes by the document's character set; and it knows a unit only once defined.
    let texts = Vec::from_iter(texts.filter(|text| text.is_ascii() && !text.contains("]]>")));
    let (sheet, document) = (scratch("sheet.dsl"), scratch("document.sgml"));
    let body = String::from_iter(texts.iter().map(|text| format!("(quote {text})\n")));
    fs::write(&document, "<!DOCTYPE d [<!ELEMENT d - - (#PCDATA)>]><d>x</d>").unwrap();
    let style = format!(
        "<!DOCTYPE style-sheet PUBLIC \"-//James Clark//DTD DSSSL Style Sheet//EN\">
         <style-sheet><style-specification><![CDATA[(define x (list {body}))]]>
         </style-specification></style-sheet>"
    );
    fs::write(&sheet, style).unwrap();
    let arguments = ["-E0", "-t", "fot", "-o", &scratch("out.fot"), "-d", &sheet, &document];
    let output = Command::new("openjade").args(arguments).output().unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr);
    let mut complaints = complaints.lines().filter(|line| !line.contains(":E: quantity \""));
    assert!(texts.len() > 1000);
    assert_eq!(complaints.next(), None);
}

#[test]
fn graphviz_draws_text_as_text() {
    let datum = "#0=(\"<b>&amp; \\\\N \\\"]\" |a}b| #(#0# #u8()) . #0#)";
    let dot = crate::support::run(example("sexp").arg("--dot"), datum).stdout;
    let svg = crate::support::run(Command::new("dot").arg("-Tsvg"), dot);
    assert_eq!(text(&svg.stderr), "");
    assert!(
        text(&svg.stdout).contains(r"&quot;&lt;b&gt;&amp;amp; \\N \&quot;]&quot;"),
        "{}",
        text(&svg.stdout)
    );
}
