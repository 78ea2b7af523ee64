use std::io::{self, Read};

use fastrand::Rng;
use scheme_lists::prelude::*;

use crate::Outcome;
use crate::support::generate;

/// Gives a byte at a time, and fails where a terminal would wait.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() {
            Err(io::Error::other("would wait"))
        } else {
            self.0.read(&mut buffer[..1])
        }
    }
}

#[test]
fn a_datum_comes_without_waiting_for_more() {
    for text in [
        "(a b)",
        "\"λ\"",
        "a\n",
        "1 ",
        "#t\n",
        "#\\a\n",
        "'()",
        "#(#u8())",
        "#;a #|b|# ()",
        "|a| ",
        "#0=(#1=a #1#)",
    ] {
        let mut reader = ReadOptions::new().reader(Trickle(text.as_bytes()));
        assert_eq!(reader.next().unwrap().unwrap(), read(text).unwrap());
        assert_eq!(reader.next().unwrap().unwrap_err().kind(), ReadErrorKind::Io);
        assert!(reader.next().is_none());
    }
}

#[test]
fn an_atom_cut_short_by_a_fault_is_not_a_datum() {
    assert_eq!(
        ReadOptions::new().reader(Trickle(b"12")).next().unwrap().unwrap_err().kind(),
        ReadErrorKind::Io
    );
}

#[test]
fn pieces_of_any_size_give_the_same_datums_and_places() -> Outcome {
    let mut rng = Rng::with_seed(3);
    let data = Vec::from_iter((0..300).map(|_| generate::datum(&mut rng, 3)));
    let text: String = data
        .iter()
        .map(|datum| format!("{datum:#30} #| λ |# ; x\r\n"))
        .chain([" )".to_owned()])
        .collect();
    let expected = read_all(&text).unwrap_err().position();
    assert_eq!((expected.line, expected.column), (text.lines().count(), 2));
    let utf16 = Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes));
    for bytes in [text.as_bytes(), &utf16] {
        let mut reader = ReadOptions::new().reader(Trickle(bytes));
        assert_eq!(reader.by_ref().take(data.len()).collect::<Result<Vec<_>, _>>()?, data);
        let position = reader.next().unwrap().unwrap_err().position();
        assert_eq!((position.line, position.column), (expected.line, expected.column));
    }
    Ok(())
}

#[test]
fn reading_can_resume_on_the_next_line() {
    let mut reader = ReadOptions::new().reader("(a . b c) d\ne".as_bytes());
    assert!(reader.next().unwrap().is_err() && reader.next().is_none());
    reader.resume();
    assert_eq!(reader.next().unwrap().unwrap(), scheme! { e });
}

#[test]
fn spans_follow_the_datum() -> Outcome {
    fn outline(text: &str, span: &Span) -> Value {
        cons(&text[span.range()], span.children().map(|child| outline(text, &child)).collect())
    }
    let text = "#;x a\n (λ #;(y) 'b . (#0=#(c) . #0#))";
    let mut reader = ReadOptions::new().reader(Trickle(text.as_bytes()));
    assert_eq!(reader.next_with_span().unwrap()?.1.range(), 4..5);
    let (_, span) = reader.next_with_span().unwrap()?;
    assert_eq!(
        cdr(&outline(text, &span))?,
        scheme! { (("λ") ("'b" ("'") ("b")) ("#(c)" ("c")) ("#0#")) }
    );
    assert_eq!(format!("{:?}", span.children().nth(1).unwrap()), "2:11..2:13");
    Ok(())
}

#[test]
fn a_part_leads_to_its_span() -> Outcome {
    let text = "(x #(x (x)) x . x)";
    let (form, span) = ReadOptions::new().reader(text.as_bytes()).next_with_span().unwrap()?;
    let offsets = scheme_match! { &form,
        (,a #(,b ,c) . ,rest) => [a, b, &c.clone(), rest, rest.as_pair().unwrap().cdr(), &a.clone()]
            .map(|part| span.find(&form, part).map(|found| found.start().offset)),
        _ => return Err("no match".into()),
    };
    assert_eq!(offsets, [Some(1), Some(5), Some(7), Some(12), Some(16), None]);
    Ok(())
}

#[test]
fn a_failing_sink_is_reported() -> Outcome {
    let (long, mut bytes) = (iota::<Value>(10_000)?, Vec::new());
    WriteOptions::new().to_writer(&mut bytes, &long)?;
    assert_eq!(read(bytes)?, long);
    assert!(matches!(
        WriteOptions::new().to_writer(&mut [0; 4][..], &long),
        Err(WriteError::Io(_))
    ));
    Ok(())
}

/// Gives a few bytes at a time, and fails before each piece.
struct Stutter<'a> {
    rest: &'a [u8],
    rng: Rng,
    has_paused: bool,
}

impl Read for Stutter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.has_paused = !self.has_paused;
        if self.has_paused {
            return Err(
                [io::ErrorKind::WouldBlock, io::ErrorKind::TimedOut][self.rng.usize(..2)].into()
            );
        }
        self.rest.read(&mut buffer[..self.rng.usize(1..4)])
    }
}

/// Each datum with its span, and each error but the source's.
fn read_through(source: impl Read) -> Vec<String> {
    let (mut reader, mut results) = (ReadOptions::new().reader(source), Vec::new());
    while let Some(next) = reader.next_with_span() {
        match next {
            Ok((datum, span)) => results.push(format!("{datum} {span:?}")),
            Err(error) if error.kind() == ReadErrorKind::Io => {}
            Err(error) => results.push(error.to_string()),
        }
        reader.resume();
    }
    results
}

#[test]
fn a_source_that_pauses_loses_nothing() {
    let mut rng = Rng::with_seed(16);
    let trivia = [
        " ",
        "; (λ\n",
        "#|a #|)|# #||#|#",
        " #;(a) ",
        " #!fold-case ",
        " #!no-fold-case ",
        " ) x\r\n",
    ];
    for round in 0..100 {
        let mut text = ["", "\u{FEFF}", "#!/bin/sh\nx\n!#\n"][round % 3].to_owned();
        for _ in 0..4 {
            let [a, b] = [(); 2].map(|()| generate::datum(&mut rng, 2));
            let [c, d] = [(); 2].map(|()| trivia[rng.usize(..trivia.len())]);
            text += &format!("{a:#9} {c}'(A {d}{b})");
        }
        let bytes = match round % 6 {
            1 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.clone().into_bytes(),
        };
        let stutter = Stutter { rest: &bytes, rng: rng.fork(), has_paused: false };
        assert_eq!(read_through(stutter), read_through(text.as_bytes()), "{text}");
    }
}

#[test]
fn a_long_datum_is_not_read_again_at_each_pause() {
    let text = iota::<Value>(30_000).unwrap().to_string();
    let stutter = Stutter { rest: text.as_bytes(), rng: Rng::with_seed(17), has_paused: false };
    assert!(read_through(stutter)[0].starts_with(&text));
}

#[test]
fn a_bad_byte_costs_its_line() {
    let bytes = b"a (b \xFF c \xFE\xC3)\nd ; \xFF x\n#| \xFF |# e \xC3";
    let bad = |place| format!("{place}: the byte 0xFF is not UTF-8; save the file as UTF-8");
    let expected = [
        "a 1:1..1:2",
        &bad("1:6"),
        "d 2:1..2:2",
        &bad("2:5"),
        &bad("3:4"),
        "e 3:9..3:10",
        "3:11: the input ends in the middle of a character; is it UTF-8?",
    ];
    assert_eq!(read_through(&bytes[..]), expected);
    assert_eq!(
        read_through(Stutter { rest: bytes, rng: Rng::with_seed(18), has_paused: false }),
        expected
    );
}

#[test]
fn a_source_that_keeps_failing_never_seems_to_end() {
    let mut reader = ReadOptions::new().mutable().reader(Trickle(b"(a"));
    // A reader holds no datum between calls.
    let _: &(dyn Send + Sync) = &reader;
    for _ in 0..3 {
        assert_eq!(reader.next().unwrap().unwrap_err().kind(), ReadErrorKind::Io);
        reader.resume();
    }
}
