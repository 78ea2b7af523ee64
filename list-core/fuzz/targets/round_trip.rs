//! Whatever is read can be written, and reads back equal. The first byte picks the options.
#![no_main]

use list_core::prelude::*;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, bytes @ ..] = input else { return };
    let dialect =
        [Dialect::Scheme, Dialect::R7rs, Dialect::Dsssl, Dialect::Data][usize::from(choice & 3)];
    let style = if choice & 4 == 0 { WriteStyle::Write } else { WriteStyle::Shared };
    let writing = WriteOptions::new().dialect(dialect).style(style);
    let writing =
        if choice & 8 == 0 { writing } else { writing.pretty(usize::from(choice >> 4) * 4) };
    let rereading = ReadOptions::new().dialect(dialect).mutable();
    // Small limits keep each run fast.
    let reading = rereading.max_exact_exponent(400).max_label_expansion(1 << 16);

    let mut reader = reading.reader(bytes);
    let streamed: Result<Vec<_>, _> = std::iter::from_fn(|| reader.next_with_span())
        .map(|next| next.map(|(datum, _)| datum))
        .collect();
    let whole = reading.read_all(bytes).map_err(|error| error.to_string());
    assert_eq!(streamed.map_err(|error| error.to_string()), whole);
    for datum in whole.unwrap_or_default() {
        let text = writing.to_string(&datum).unwrap();
        assert_eq!(rereading.read(&text).unwrap(), datum, "{text}");
    }
    collect_cycles();
});
