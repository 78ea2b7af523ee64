//! Reading and writing real files, against lexpr and rsexp.

use std::process::Command;

use scheme_lists::prelude::*;

use crate::harness::Harness;

fn files(package: &str, suffix: &str) -> Vec<String> {
    let listing =
        String::from_utf8(Command::new("dpkg").args(["-L", package]).output().unwrap().stdout)
            .unwrap();
    listing
        .lines()
        .filter(|path| path.ends_with(suffix))
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect()
}

fn lexpr_all(text: &str) -> Option<Vec<lexpr::Value>> {
    lexpr::Parser::from_str(text).value_iter().collect::<Result<_, _>>().ok()
}

// The digest of a reading is how many lists that are not empty it has as elements, at any depth.

fn our_lists(datum: &Value) -> i64 {
    i64::from(datum.is_pair()) + datum.iter().map(our_lists).sum::<i64>()
}

fn lexpr_lists(datum: &lexpr::Value) -> i64 {
    datum
        .as_cons()
        .map_or(0, |list| 1 + list.iter().map(|pair| lexpr_lists(pair.car())).sum::<i64>())
}

fn rsexp_lists(datum: &rsexp::Sexp) -> i64 {
    match datum {
        rsexp::Sexp::List(items) => {
            i64::from(!items.is_empty()) + items.iter().map(rsexp_lists).sum::<i64>()
        }
        rsexp::Sexp::Atom(_) => 0,
    }
}

fn total<T>(data: &[T], lists: fn(&T) -> i64) -> i64 {
    data.iter().map(lists).sum()
}

/// Each peer gets the pieces that it reads, and reads to the same shape, as one text.
fn compare_on(harness: &mut Harness, name: &str, dialect: Dialect, pieces: &[String]) {
    let reading = ReadOptions::new().dialect(dialect);
    let read = |text: &String| reading.read_all(text).unwrap();
    let accepted = |lists: fn(&str) -> Option<i64>| {
        let is_accepted = |text: &&String| {
            reading.read_all(text).is_ok_and(|data| Some(total(&data, our_lists)) == lists(text))
        };
        let text: String =
            pieces.iter().filter(is_accepted).flat_map(|piece| [piece, "\n"]).collect();
        (text.len() as f64 / 1e6, text)
    };

    let (lexpr_megabytes, text) =
        accepted(|text| lexpr_all(text).map(|data| total(&data, lexpr_lists)));
    let lexpr_read = |text: &String| lexpr_all(text).unwrap();
    let ours = harness
        .time(&format!("read {name} beside lexpr"), &text, read, |data| total(data, our_lists));
    let to_lexpr =
        ours.against(harness.time(&format!("read {name} lexpr"), &text, lexpr_read, |data| {
            total(data, lexpr_lists)
        }));

    let writing = WriteOptions::new().dialect(dialect);
    let reread = |written: &Vec<String>| {
        written.iter().map(|text| our_lists(&reading.read(text).unwrap())).sum()
    };
    let write_each = |data: &Vec<Value>| {
        Vec::from_iter(data.iter().map(|datum| writing.to_string(datum).unwrap()))
    };
    let lexpr_write_each = |data: &Vec<lexpr::Value>| {
        Vec::from_iter(data.iter().map(|datum| lexpr::to_string(datum).unwrap()))
    };
    let ours = harness.time(&format!("write {name}"), &read(&text), write_each, reread);
    let writes = ours.against(harness.time(
        &format!("write {name} lexpr"),
        &lexpr_read(&text),
        lexpr_write_each,
        reread,
    ));

    let (rsexp_megabytes, text) =
        accepted(|text| rsexp::from_slice_multi(text).ok().map(|data| total(&data, rsexp_lists)));
    let rsexp_read = |text: &String| rsexp::from_slice_multi(text).unwrap();
    let ours = harness
        .time(&format!("read {name} beside rsexp"), &text, read, |data| total(data, our_lists));
    let to_rsexp =
        ours.against(harness.time(&format!("read {name} rsexp"), &text, rsexp_read, |data| {
            total(data, rsexp_lists)
        }));

    let name =
        format!("{name} ({lexpr_megabytes:.1} MB for lexpr, {rsexp_megabytes:.1} MB for rsexp)");
    harness.row(&name, &[&[to_lexpr], &[to_rsexp], &[writes]]);
}

/// The text of each element of a board.
fn elements(board: &str) -> Vec<String> {
    let mut reader = ReadOptions::new().dialect(Dialect::Data).reader(board.as_bytes());
    let (_, span) = reader.next_with_span().unwrap().unwrap();
    span.children().map(|element| board[element.range()].to_owned()).collect()
}

fn edit_one_value(board: &str) -> String {
    let document = ReadOptions::new().dialect(Dialect::KiCad).document(board).unwrap();
    let forms = document.forms().rewrite(|part| {
        scheme_match! { part,
            (fp_text value "BUSPCI_5V" ,@rest) => Some(quasiquote! { (fp_text value "other" ,@rest) }),
            _ => None,
        }
    });
    assert!(!forms.is_eq(document.forms()));
    document.reprint(&forms).unwrap()
}

pub fn compare(harness: &mut Harness) {
    harness.table(&["Text", "Read, to lexpr", "Read, to rsexp", "Write, to lexpr"]);
    let board = files("kicad-demos", "/video.kicad_pcb").remove(0);
    compare_on(harness, "`video.kicad_pcb`", Dialect::Data, &elements(&board));
    // A script header is only valid at the start of a text.
    let mut sources = files("guile-3.0-libs", ".scm");
    sources.retain(|text| !text.starts_with("#!"));
    compare_on(harness, "Guile's sources", Dialect::Scheme, &sources);

    let reading = ReadOptions::new().dialect(Dialect::KiCad);
    let read = harness.time("board read", &board, |text| reading.read(text).unwrap(), our_lists);
    let lists = |text: &String| our_lists(&reading.read(text).unwrap());
    let edit = harness.time("board edit", &board, |text| edit_one_value(text), lists);
    let (datum, writing) =
        (reading.read(&board).unwrap(), WriteOptions::new().dialect(Dialect::KiCad));
    let [plain, native] =
        [("plain", writing), ("native", writing.native_layout())].map(|(name, options)| {
            harness.time(
                &format!("board {name}"),
                &datum,
                |datum| options.to_string(datum).unwrap(),
                lists,
            )
        });
    harness.table(&["`video.kicad_pcb` in the `kicad` dialect", "Times as long"]);
    harness.row(
        "Open a `Document`, `rewrite` one value and reprint, over reading",
        &[&[read.against(edit)]],
    );
    harness
        .row("Write in KiCad's own layout, over writing on one line", &[&[plain.against(native)]]);
}
