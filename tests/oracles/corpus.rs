//! Real files.

use std::fs;
use std::process::Command;

use scheme_lists::prelude::*;

use crate::support::{ROOT, example, files, generate, scratch, text};

#[test]
fn guile_sources_read_as_guile_reads_them() {
    let mut guile = Command::new("guile-3.0");
    guile.args(["--no-auto-compile", "-s", &format!("{ROOT}/tests/oracles/guile_reader.scm")]);
    let paths = files("guile-3.0-libs", &[".scm"]);
    for (index, path) in paths.iter().enumerate() {
        let output = example("sexp").arg(path).output().unwrap();
        assert!(output.status.success(), "{}", text(&output.stderr));
        let data = read_all(fs::read(path).unwrap()).unwrap();
        let pretty: String = data.iter().map(|datum| format!("{datum:#}\n")).collect();
        assert!(read_all(pretty).unwrap() == data, "{path}");

        let rewritten = scratch(&format!("rewritten-{index}.scm"));
        fs::write(&rewritten, output.stdout).unwrap();
        guile.args([path, &rewritten]);
    }
    assert_eq!(paths.len(), 326);
    let verdicts = guile.output().unwrap();
    assert_eq!(text(&verdicts.stdout), "same\n".repeat(paths.len()), "{}", text(&verdicts.stderr));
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
