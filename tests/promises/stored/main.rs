//! What a released library wrote, read by today's. `.ci/promises` runs this for each release.

mod format_1;
#[cfg(feature = "format-2")]
mod format_2;
#[cfg(feature = "format-3")]
mod format_3;
#[path = "../support/generate.rs"]
mod generate;

use fastrand::Rng;
use scheme_lists::prelude::*;

/// The same datum in the released library, built without a printer but for rare numbers.
fn released_copy(
    datum: &MutValue,
    made: &mut Vec<(MutValue, released::MutValue)>,
) -> released::MutValue {
    type Old = released::MutValue;
    if let Some((_, copy)) = made.iter().find(|(original, _)| original.is_eq(datum)) {
        return copy.clone();
    }
    match datum.view() {
        View::Pair(pair) => {
            let copy = Old::cons(0, 0);
            made.push((datum.clone(), copy.clone()));
            released::set_car(&copy, released_copy(&pair.car(), made)).unwrap();
            released::set_cdr(&copy, released_copy(&pair.cdr(), made)).unwrap();
            copy
        }
        View::Vector(vector) => {
            let copy = Old::vector(0..vector.len());
            made.push((datum.clone(), copy.clone()));
            for (index, item) in vector.iter().enumerate() {
                copy.as_vector().unwrap().set(index, released_copy(&item, made)).unwrap();
            }
            copy
        }
        View::Symbol(name) => Old::symbol(name),
        View::Keyword(name) => Old::keyword(name),
        View::String(text) => text.into(),
        View::Char(c) => c.into(),
        View::Bytevector(bytes) => Old::bytevector(bytes),
        View::Number(n) if !n.is_exact() && n.is_real() => n.to_f64().unwrap().into(),
        _ => datum.to_string().parse().unwrap(),
    }
}

/// Names that the released printer leaves bare, and that later syntax could take for its own.
fn awkward_symbol(rng: &mut Rng) -> Value {
    const PIECES: [&str; 16] =
        ["1", "2", ".", "d", "f", "L", "s", "e", "+", "-", "?", "#", "x", ":", "nil", "\\"];
    Value::symbol(String::from_iter((0..rng.usize(1..5)).map(|_| PIECES[rng.usize(..16)])))
}

/// Seeded datums that the release can write in this dialect, each with its text in some layout.
fn stored_texts(dialect: released::Dialect) -> Vec<(MutValue, String)> {
    let mut rng = Rng::with_seed(1);
    let texts = Vec::from_iter((0..40_000).filter_map(|round| {
        let datum = match round % 4 {
            0 => generate::graph(&mut rng),
            1 => MutValue::list((0..3).map(|_| awkward_symbol(&mut rng))),
            _ => generate::datum(&mut rng, 3).thaw(),
        };
        let style = [released::WriteStyle::Write, released::WriteStyle::Shared][rng.usize(..2)];
        let options = released::WriteOptions::new().dialect(dialect).style(style);
        let options = if rng.bool() { options.pretty(rng.usize(..60)) } else { options };
        let text = options.to_string(&released_copy(&datum, &mut Vec::new())).ok()?;
        Some((datum, text))
    }));
    assert!(texts.len() > 5000, "{dialect}");
    texts
}
