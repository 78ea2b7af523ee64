//! What KiCad itself writes: its numbers, its missing parenthesis and its layout.

use scheme_lists::prelude::*;
use scheme_lists::serde::Style;

use crate::Outcome;
use crate::support::{example, run, text};

const READING: ReadOptions = ReadOptions::new().dialect(Dialect::KiCad);
const WRITING: WriteOptions = WriteOptions::new().dialect(Dialect::KiCad);
const STYLE: Style = Style::Forms.dialect(Dialect::KiCad);

#[test]
fn a_float_keeps_any_spelling() -> Outcome {
    let numbers = "(-0 1e-05 1.5E+20 .5 +0.5 -.5 1. 00.50 1.5e3 0.10000000000000000001 1e-999)";
    let read = READING.read(numbers)?;
    assert_eq!(read, scheme! { (-0.0 1e-5 1.5e20 0.5 0.5 -0.5 1.0 0.5 1500.0 0.1 0.0) });
    assert_eq!(WRITING.to_string(&read)?, numbers);
    assert_eq!(WRITING.style(WriteStyle::Display).to_string(&read.thaw())?, numbers);
    assert_eq!(WRITING.dialect(Dialect::Data).to_string(&read.take(2)?)?, "(-0.0 0.00001)");

    let names = "(602553E1 0012 +5 -00 . +. 1.2.3 1e- 1-2 +inf -nan 1e+999 +3.3V)";
    assert!(READING.read(names)?.iter().all(Value::is_symbol));
    assert_eq!(WRITING.to_string(&READING.read(names)?)?, names);
    assert!(READING.dialect(Dialect::Data).read("(-0 1e-05 .5)")?.iter().all(Value::is_symbol));
    assert_eq!(WRITING.to_string(&scheme! { (|-0| |1e-05|) })?, "(-0 1e-05)");
    Ok(())
}

#[test]
fn with_serde_the_type_decides() -> Outcome {
    let numbers: (f64, f32, i8, u16, u8) = STYLE.read("1e3 +5 -0 0012 \"7\"")?;
    assert_eq!(numbers, (1000.0, 5.0, 0, 12, 7));
    let names: (String, String, String, char) = STYLE.read("1.10 -0 12 5")?;
    assert_eq!(names, ("1.10".into(), "-0".into(), "12".into(), '5'));
    assert!(STYLE.read::<u8>("1e-05").is_err() && STYLE.read::<f64>("inf").is_err());
    assert!(Style::Forms.dialect(Dialect::Data).read::<f64>("1e3").is_err());
    Ok(())
}

const PAD: &str = "(pad (at 1 2) (teardrops (curved_edges no)filter_ratio 0.90) (enabled yes)))";

#[test]
fn only_the_parenthesis_before_filter_ratio_may_be_missing() -> Outcome {
    assert_eq!(READING.read(PAD)?, READING.read(PAD.replace(")filter", ") (filter"))?);
    for (old, new) in [("teardrops", "other"), ("filter_ratio", "max_width"), (")f", ") f")] {
        assert!(READING.read(PAD.replace(old, new)).is_err(), "{new}");
    }
    let error = READING.read(&PAD[..PAD.find("0.9").unwrap()]).unwrap_err();
    assert_eq!(error.to_string(), "1:43: this entry is never closed; add `)`");
    Ok(())
}

#[test]
fn a_document_puts_that_parenthesis_in_only_where_it_is_edited() -> Outcome {
    let document = READING.document(PAD)?;
    let replaced = |old: Value, new: Value| {
        document.reprint(&document.forms().rewrite(|part| (*part == old).then(|| new.clone())))
    };
    assert_eq!(document.reprint(document.forms())?, PAD);
    assert_eq!(replaced(1.into(), 3.into())?, PAD.replace("at 1", "at 3"));
    let repaired = PAD.replace(")filter", ") (filter");
    assert_eq!(replaced(0.9.into(), 0.5.into())?, repaired.replace("0.90", "0.5"));
    assert_eq!(replaced(scheme! { no }, scheme! { yes })?, repaired.replace("no", "yes"));

    let ratio = &document.forms()[0][2][2];
    assert_eq!(&PAD[document.span_of(ratio).unwrap().range()], "filter_ratio 0.90)");
    assert_eq!(document.reprint(&Value::list([ratio]))?, "(filter_ratio 0.90)");
    Ok(())
}

fn native(datum: &Value) -> String {
    WRITING.native_layout().to_string(datum).unwrap().replace('\t', ">")
}

#[test]
fn points_share_a_line_up_to_column_99() {
    let points = (0..7).map(|_| scheme! { (xy 1000.001 2000.02) });
    let (five, two) =
        ([" (xy 1000.001 2000.02)"; 5].concat(), [" (xy 1000.001 2000.02)"; 2].concat());
    let expected = format!("(pts\n>{}\n>{}\n>(arc)\n)", five.trim(), two.trim());
    assert_eq!(native(&quasiquote! { (pts ,@{ points } (arc)) }), expected);
}

#[test]
fn atoms_wrap_at_column_72_and_never_start_a_comment() {
    let (long, shorter) = ("x".repeat(65), "x".repeat(64));
    assert_eq!(
        native(&quasiquote! { (g (m ,long a b) (m ,shorter a b) () c) }),
        format!("(g\n>(m \"{long}\" a\n>>b\n>)\n>(m \"{shorter}\" a\n>>b\n>)\n>() c)")
    );
    let longer = "( \\\" ".repeat(20);
    let written = native(&quasiquote! { (m ,longer |#PWR| a) });
    assert_eq!(written, format!("(m {longer:?} #PWR\n>a\n)"));
}

#[test]
fn the_native_layout_streams_and_stays_linear() -> Outcome {
    let deep = (0..20_000).fold(Value::NIL, |inner, _| quasiquote! { (a "b c" ,inner) });
    let (whole, mut streamed) = (WRITING.native_layout().to_string(&deep)?, Vec::new());
    WRITING.native_layout().to_writer(&mut streamed, &deep)?;
    assert!(whole.as_bytes() == streamed && whole.len() < 20_000 * 600);
    assert!(READING.max_depth(usize::MAX).read(&whole)? == deep);
    Ok(())
}

#[test]
fn styles_and_sexp_have_it_and_other_dialects_are_pretty() -> Outcome {
    #[derive(serde::Serialize)]
    #[serde(rename = "pad")]
    struct Pad {
        at: (u8, u8),
    }
    assert_eq!(STYLE.native_layout().to_string(&Pad { at: (1, 2) })?, "(pad\n\t(at 1 2)\n)");
    let output = run(example("sexp").args(["--dialect", "kicad", "--native"]), "(a (b)) (c)");
    assert_eq!(text(&output.stdout), "(a\n\t(b)\n)\n(c)\n");

    let long: Value = iota(50)?;
    assert_eq!(WriteOptions::new().native_layout().to_string(&long)?, format!("{long:#80}"));
    Ok(())
}

#[test]
fn a_document_in_that_layout_stays_in_it() -> Outcome {
    let source =
        "(fp \"R\"\n\t# why\n\t(pad \"\\x31\")\n\t(pts\n\t\t(xy 0 0)\n\t)\n\t(g\n\t\t(h)\n\t)\n)\n";
    let expected = "(fp \"R\"\n\t# why\n\t(pad \"\\x31\"\n\t\t(at 1)\n\t)\n\t(pts\n\t\t(xy 0 0) (xy 1 1)\n\t)\n\t(g)\n)\n";
    let edited = |source: &str| {
        let document = READING.document(source).unwrap();
        document.reprint(&document.forms().rewrite(|part| {
            scheme_match! { part,
                (pad ,@_) => Some(quasiquote! { (,@part (at 1)) }),
                (pts ,@_) => Some(quasiquote! { (,@part (xy 1 1)) }),
                (g ,_) => Some(scheme! { (g) }),
                _ => None,
            }
        }))
    };
    assert_eq!(edited(source)?, expected);
    let on_windows = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    assert_eq!(edited(&on_windows(source))?, on_windows(expected));
    assert_eq!(edited("(fp\n\t(pad 1) (a))")?, "(fp\n\t(pad 1 (at 1)) (a))");
    Ok(())
}
