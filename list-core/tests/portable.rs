//! What could differ between targets. It has no harness and no threads, so that it runs on wasm32.

use scheme_lists::prelude::*;
use scheme_lists::{Document, collect_cycles};

/// Names on both sides of each limit, as the macros lay them out and as they are made at run time.
fn names_agree() -> Result<(), Error> {
    static NAMES: Value = scheme! { (a abc abcd abcdefg abcdefgh sixteen-letters! a-name-of-17-char #:k #:a-long-keyword) };
    let made = read(NAMES.to_string())?;
    for (index, name) in made.iter().enumerate() {
        assert_eq!(memq(name, &NAMES)?, Some(list_tail(&NAMES, index)?));
    }
    assert!(
        scheme_match! { &made, (a abc abcd abcdefg abcdefgh sixteen-letters! a-name-of-17-char ,@_) => true, _ => false }
    );
    assert_eq!(
        quasiquote! { (abcd abcdefgh ,{&made[6]}) },
        read("(abcd abcdefgh a-name-of-17-char)")?
    );
    Ok(())
}

/// Names that the hash cannot tell apart: they differ only in bytes that it does not look at.
fn names_differ_in_any_byte() -> Result<(), Error> {
    for len in 1..40 {
        let name = |odd: usize| {
            String::from_iter((0..len).map(|index| if index == odd { 'b' } else { 'a' }))
        };
        let table: MutValue = (0..len).map(|odd| (MutValue::symbol(name(odd)), odd)).collect();
        for odd in 0..len {
            assert_eq!(assq(&MutValue::symbol(name(odd)), &table)?, Some(list_ref(&table, odd)?));
            assert_eq!(assq(&MutValue::keyword(name(odd)), &table)?, None);
        }
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    names_agree()?;
    names_differ_in_any_byte()?;
    let numbers = "(268435455 268435456 -268435457 9223372036854775807 1.5 #u8(1))";
    assert_eq!(
        scheme! { (268435455 268435456 -268435457 9223372036854775807 1.5 #u8(1)) }.to_string(),
        numbers
    );
    assert_eq!(length(&reverse(&Value::list(0..100_000))?)?, 100_000);

    drop(scheme! { mut #0=(a b . #0#) });
    assert_eq!(collect_cycles(), 2);

    let document = Document::read("(a  (b 1) c)")?;
    let forms = document.forms().rewrite(|part| part.as_i64().map(|n| (n + 1).into()));
    assert_eq!(document.reprint(&forms)?, "(a  (b 2) c)");
    Ok(())
}
