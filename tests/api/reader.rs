use scheme_lists::prelude::*;

use crate::Outcome;

#[test]
fn the_r7rs_grammar_is_read() {
    for (text, written) in [
        (
            "(#b-101 #o17 #d9 #xfF #X#eA #e#x10 #i1/4 #i3 #e1.25 #e1e3 #e-1.5e-2 #e0.0)",
            "(-5 15 9 255 10 16 0.25 3.0 5/4 1000 -3/200 0)",
        ),
        (
            "(+5 -0 007 1. .5 -.5e1 1E2 1e-400 1e400 -0.0 0/5 -6/4 #x1/2)",
            "(5 0 7 1.0 0.5 -5.0 100.0 0.0 +inf.0 -0.0 0 -3/2 1/2)",
        ),
        (
            "(+INF.0 -nan.0 +i -i 1+0i 1+0.0i -1/2-3i +inf.0-inf.0i #i1+i 2@0 #x+ai)",
            "(+inf.0 +nan.0 +i -i 1 1+0.0i -1/2-3i +inf.0-inf.0i 1.0+1.0i 2 +10i)",
        ),
        (
            "(0.1 0.30000000000000004 123456789012345.6 999999999999999999 9223372036854775808)",
            "(0.1 0.30000000000000004 123456789012345.6 999999999999999999 9223372036854775808)",
        ),
        (
            "(+ - ... -> +a 1e 1/ 1/2/3 i 1i +inf .a ..)",
            "(+ - ... -> +a 1e 1/ 1/2/3 i 1i +inf .a ..)",
        ),
        (
            r"(#\a #\A #\( #\  #\x #\x41 #\λ #\space #\null #\delete #\xA0 #\;)",
            r"(#\a #\A #\( #\space #\x #\A #\λ #\space #\null #\delete #\xa0 #\;)",
        ),
        (
            "\"\\a\\b\\t\\n\\r\\\"\\\\\\|\\x3bb;\\x1; a \\  \n   b\nc\"",
            r#""\a\b\t\n\r\"\\|λ\x1; a b\nc""#,
        ),
        (r"(|a\x20;b| |\|| |a| |1| |+i| |#a| a#b)", r"(|a b| |\|| a |1| |+i| |#a| a#b)"),
        (
            "(#t #true #F #false #u8() #U8(0 #xff) #(a #()))",
            "(#t #t #f #f #u8() #u8(0 255) #(a #()))",
        ),
        ("#;a (b ; c\n #| d #| | # |# |# #; #; e f . #;g h #;i) #;j", "(b . h)"),
        (
            "(A #!fold-case Straße #\\SPACE #\\A |B| #!no-fold-case C)",
            r"(A strasse #\space #\A B C)",
        ),
        ("(a . 'b)", "(a quote b)"),
        ("(#1=(a) #1# #2=b . #2#)", "((a) (a) b . b)"),
    ] {
        assert_eq!(
            read(text).unwrap_or_else(|error| panic!("{text}: {error}")).to_string(),
            written
        );
    }
}

#[test]
fn errors_give_the_place_and_the_cause() {
    use ReadErrorKind::{Syntax, Unfinished};
    for (text, kind, start) in [
        ("", Unfinished, "1:1: expected a datum"),
        ("(a\r\n λ (b (c)", Unfinished, "2:4: this `(` is never closed"),
        ("#u8(1", Unfinished, "1:1: this `#u8(` is never closed"),
        ("(a .", Unfinished, "1:1: this `(`"),
        ("\r \"a\\", Unfinished, "2:2: this `\"` is never closed"),
        ("\"\\x4", Unfinished, "1:1: this `\"`"),
        ("a #| #| |#", Unfinished, "1:3: this `#|`"),
        ("'", Unfinished, "1:1: `'` needs a datum"),
        ("#\\", Unfinished, "1:1: `#\\` needs"),
        ("a b", Syntax, "1:3: expected one datum"),
        ("\u{FEFF})", Syntax, "1:1: `)` closes nothing"),
        ("(a]", Syntax, "1:3: `]` does not match the bracket at 1:1"),
        ("(a . b (c))", Syntax, "1:8: only one datum"),
        ("(a . . b)", Syntax, "1:4: `.` needs a datum after"),
        ("#(a . b)", Syntax, "1:5: `.` belongs in a list"),
        ("(a ,)", Syntax, "1:4: `,` needs a datum"),
        ("(#;)", Syntax, "1:2: `#;` needs a datum"),
        ("#u8(1 256)", Syntax, "1:7: a bytevector holds only"),
        ("\"a\\q\"", Syntax, "1:3: `\\q` is not an escape"),
        ("\"\\xD800;\"", Syntax, "1:2: `\\xD800` is not an escape"),
        ("#\\bogus", Syntax, "1:1: `#\\bogus` is not a character"),
        ("#xZ", Syntax, "1:1: `#xZ` is not a well-formed number"),
        ("#e+inf.0", Syntax, "1:1: `#e+inf.0` has no exact value"),
        ("#truth", Syntax, "1:1: `#truth` is not known"),
        ("#[thing]", Syntax, "1:1: `#` is not known"),
        ("(a|b c|)", Syntax, "1:2: `a` runs into"),
        ("(1|b|)", Syntax, "1:2: `1` runs into"),
        ("(#0# #0=a)", Syntax, "1:2: `#0#` has no `#0=`"),
        ("(#0=a #0=b)", Syntax, "1:7: `#0=` is defined twice"),
        (
            "#0=(#0#)",
            Syntax,
            "1:5: `#0#` makes the datum circular, which a `Value` cannot be; use a `MutValue`",
        ),
        ("(a\u{A0}b)", Syntax, "1:3: U+00A0 is a no-break space"),
        ("(f “a”)", Syntax, "1:4: U+201C is a curly quote"),
        ("(\0a\0", Syntax, "1:2: U+0000 is a NUL character, as in UTF-16"),
    ] {
        let error = read(text).unwrap_err();
        assert!(
            error.kind() == kind && error.to_string().starts_with(start),
            "{text:?}: {error:?}"
        );
    }
}

#[test]
fn labels_close_any_cycle() -> Outcome {
    for (text, written) in [
        ("#0=(a #1=(#0# . #1#))", "#0=(a #1=(#0# . #1#))"),
        ("#0=#1=(#0# #1#)", "#0=(#0# #0#)"),
        ("#0=(#1=#0# #1#)", "#0=(#0# #0#)"),
        ("#0='#0#", "#0=(quote #0#)"),
        ("(#;#0=(#1=(#0#)) #1#)", "(#0=((#0#)))"),
    ] {
        assert_eq!(text.parse::<MutValue>()?.to_string(), written);
    }
    for text in ["#0=#0#", "#0=#1=#0#", "#0=#;#1=#;#2=#1# #0# #2#"] {
        assert!(text.parse::<MutValue>().unwrap_err().message().contains("nothing but itself"));
    }
    Ok(())
}

#[test]
fn files_read_the_same_however_they_were_saved() -> Outcome {
    let clean = "; note\n(a \"two\nlines \\\n  joined\" #\\\n 😀)\n(b c)\n";
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("\u{FEFF}{clean}").encode_utf16().flat_map(unit))
    };
    let respelled = [
        format!("\u{FEFF}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace("b c", "b\t\x0Cc"),
        clean.trim_end().to_owned(),
    ];
    for bytes in respelled
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
    {
        assert_eq!(read_all(bytes)?, read_all(clean)?);
    }
    Ok(())
}

#[test]
fn bytes_that_are_not_text_are_refused_in_place() {
    for (bytes, start) in [
        (&b"a\n caf\xE9 b"[..], "2:5: the byte 0xE9 is not UTF-8"),
        (b"; \xFF", "1:3: the byte 0xFF"),
        (b"a\xE2\x82", "1:2: the input ends in the middle"),
        (b"\xFF\xFEa\0\0\xDCb\0", "1:2: the lone surrogate 0xDC00"),
    ] {
        let error = read_all(bytes).unwrap_err();
        assert!(
            error.kind() == ReadErrorKind::Encoding && error.to_string().starts_with(start),
            "{error:?}"
        );
    }
}
