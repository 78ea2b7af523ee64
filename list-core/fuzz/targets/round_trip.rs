//! Whatever is read can be written, and reads back equal. The first two bytes pick the options.
#![no_main]

use list_core::prelude::*;

const DIALECTS: [Dialect; 7] = [
    Dialect::Scheme,
    Dialect::R7rs,
    Dialect::Dsssl,
    Dialect::Data,
    Dialect::KiCad,
    Dialect::SmtLib,
    Dialect::EmacsLisp,
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [dialect, choice, bytes @ ..] = input else { return };
    let dialect = DIALECTS[usize::from(*dialect) % DIALECTS.len()];
    let style = if choice & 4 == 0 { WriteStyle::Write } else { WriteStyle::Shared };
    let writing = WriteOptions::new().dialect(dialect).style(style);
    let writing = match choice & 10 {
        0 => writing,
        2 => writing.native_layout(),
        _ => writing.pretty(usize::from(choice >> 4) * 4),
    };
    let rereading = ReadOptions::new().dialect(dialect).mutable();
    // Small limits keep each run fast.
    let reading = rereading.max_exact_exponent(400).max_label_expansion(1 << 16);

    let mut reader = reading.reader(bytes);
    let streamed: Result<Vec<_>, _> = std::iter::from_fn(|| reader.next_with_span())
        .map(|next| next.map(|(datum, _)| datum))
        .collect();
    if let (Ok(document), Dialect::KiCad) =
        (ReadOptions::new().dialect(dialect).document(bytes), dialect)
    {
        let forms = document.forms().rewrite(|part| part.as_i64().map(|_| Value::list([1])));
        // A carriage return alone cannot end a comment, so some such files have no reprint.
        assert!(document.reprint(&forms).is_ok() || document.text().contains('\r'));
    }
    let whole = reading.read_all(bytes).map_err(|error| error.to_string());
    assert_eq!(streamed.map_err(|error| error.to_string()), whole);
    for datum in whole.unwrap_or_default() {
        let text = match (writing.to_string(&datum), dialect) {
            (Ok(text), _) => text,
            // These read more than they write: all of Scheme, and a `#` atom that is not in a list.
            (Err(_), Dialect::Dsssl) => continue,
            (Err(_), Dialect::KiCad) if datum.as_symbol().is_some() => continue,
            // At the start of a text, an atom would lose a byte-order mark.
            (Err(_), Dialect::KiCad) if datum.to_string().contains('\u{FEFF}') => continue,
            // A term has no character beyond U+2FFFF, and only a solver's error may bring a control character.
            (Err(_), Dialect::SmtLib) if bytes.iter().any(|byte| !(32..0xF0).contains(byte)) => {
                continue;
            }
            (Err(error), _) => panic!("{error}"),
        };
        // The manual names these two, which are a solver's text for other messages.
        let has = |part: &str| text.contains(part);
        if has("(error")
            && (has("\\\"\")") || text.to_lowercase().contains("parse error") && has("\n\")"))
        {
            continue;
        }
        let reread = rereading.read(&text).unwrap();
        if dialect == Dialect::SmtLib && bytes.iter().any(|byte| b"-\"".contains(byte)) {
            // `-1` is written as the list `(- 1)`, and the string of a term with escapes.
            let line = WriteOptions::new().dialect(dialect);
            assert_eq!(line.to_string(&reread).unwrap(), line.to_string(&datum).unwrap());
        } else {
            assert_eq!(reread, datum, "{text}");
        }
    }
    collect_cycles();
});
