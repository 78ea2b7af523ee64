//! Seeded datums of every kind, with the awkward cases over-represented.

use fastrand::Rng;
use scheme_lists::prelude::*;

fn text(rng: &mut Rng) -> String {
    const PIECES: [&str; 40] = [
        "a",
        "b",
        "e",
        "i",
        "x",
        "list->vector",
        "0",
        "1",
        "9",
        "+",
        "-",
        ".",
        "/",
        "@",
        "#",
        ":",
        "'",
        ",",
        "`",
        "|",
        "\\",
        "\"",
        ";",
        "(",
        "]",
        "{",
        " ",
        "\n",
        "\r",
        "\t",
        "\0",
        "\x7F",
        "λ",
        "\u{A0}",
        "\u{2019}",
        "\u{FEFF}",
        "😀",
        "inf.0",
        "nan.0",
        "!",
    ];
    (0..rng.usize(..5)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect()
}

fn real(rng: &mut Rng) -> String {
    match rng.u8(..6) {
        0 => format!("{:+}", rng.i64(-9..9)),
        1 => format!("{:+}", rng.i64(..) >> rng.u8(..8)),
        2 => format!("{:+}{}", rng.i128(..), rng.u64(..)),
        3 => format!("{:+}/{}", rng.i64(-99..99), rng.u128(1..) >> rng.u8(..128) | 1),
        4 => format!("{:+}.{:02}", rng.i32(-999..999), rng.u8(..)),
        _ => ["+inf.0", "-inf.0", "+nan.0", "-0.0", "+1e21", "+1.5e-7", "+5e-324"][rng.usize(..7)]
            .to_owned(),
    }
}

pub fn atom(rng: &mut Rng) -> Value {
    match rng.u8(..14) {
        0 => Value::NIL,
        1 => rng.bool().into(),
        2 | 3 => read(real(rng)).unwrap(),
        4 => read(format!("{}{}i", real(rng), real(rng))).unwrap(),
        5 => f64::from_bits(rng.u64(..)).into(),
        6 => text(rng).chars().next().unwrap_or_else(|| rng.char(..)).into(),
        7 => text(rng).into(),
        8 => Value::bytevector(text(rng)),
        9 if rng.bool() => Value::keyword(text(rng)),
        9 => [Marker::Optional, Marker::Eof, Marker::Null][rng.usize(..3)].into(),
        10 => Value::symbol(
            ["quote", "unquote", "unquote-splicing", "define", "let", "cond"][rng.usize(..6)],
        ),
        _ => Value::symbol(text(rng)),
    }
}

pub fn datum(rng: &mut Rng, depth: usize) -> Value {
    if depth == 0 || rng.u8(..3) == 0 {
        return atom(rng);
    }
    let items = Vec::from_iter((0..rng.usize(..5)).map(|_| datum(rng, depth - 1)));
    match rng.u8(..6) {
        0 => Value::vector(items),
        1 => cons_star(items, atom(rng)),
        _ => items.into(),
    }
}

/// Pairs and vectors that point to each other at random.
pub fn graph(rng: &mut Rng) -> MutValue {
    let make = |rng: &mut Rng| {
        if rng.u8(..4) == 0 { MutValue::vector([0, 0]) } else { MutValue::cons(0, 0) }
    };
    let nodes = Vec::from_iter((0..rng.usize(1..8)).map(|_| make(rng)));
    for node in &nodes {
        let [first, second] = [(); 2].map(|()| {
            if rng.bool() { nodes[rng.usize(..nodes.len())].clone() } else { atom(rng).thaw() }
        });
        match node.as_vector() {
            Some(vector) => vector.set(0, first).and(vector.set(1, second)).unwrap(),
            None => set_car(node, first).and(set_cdr(node, second)).unwrap(),
        }
    }
    nodes[0].clone()
}
