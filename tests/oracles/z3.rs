//! The solver z3.

use std::process::Command;

use fastrand::Rng;
use scheme_lists::BitVector;
use scheme_lists::prelude::*;

use crate::support::{example, generate, run, text};

const READING: ReadOptions = ReadOptions::new().dialect(Dialect::SmtLib);
const WRITING: WriteOptions = WriteOptions::new().dialect(Dialect::SmtLib);

fn solve(script: &str) -> String {
    text(&run(Command::new("z3").arg("-in"), script).stdout).to_owned()
}

fn script(commands: &[Value], options: WriteOptions) -> String {
    commands.iter().map(|command| options.to_string(command).unwrap() + "\n").collect()
}

/// A script whose answers turn on every name, string and digit being kept. It is made without the
/// library's writer.
fn awkward_script(rng: &mut Rng) -> String {
    const PIECES: [&str; 16] =
        ["a", "x::", "1", "-", " ", "#x0F", ";", "(", "\"", ":", "'", ".", "\n", "#", "e", "λ"];
    let mut piece =
        |most| String::from_iter((0..rng.usize(1..most)).map(|_| PIECES[rng.usize(..16)]));
    let ([a, b], [s, t]) = ([piece(4), piece(3) + "+"], [piece(4), piece(3)]);
    let [s, t] =
        [s, t].map(|text| text.replace('"', "\"\"").replace('λ', "\\u{3bb}").replace('e', "\\"));
    let (digits, width, bits) = (rng.u128(..), rng.usize(1..20), rng.u8(..2));
    format!(
        "(push) ; (assert false)
         (declare-const |{a}| Real) (declare-const |{b}| (_ BitVec {}))
         (assert (! (and (< 0.{digits}1 |{a}|) (< |{a}| 0.{digits}2)) :named |{a} {b}|))
         (assert (= |{b}| (concat #x{:0width$x} #b{bits})))
         (check-sat) (get-value (|{b}| (str.len \"{s}\") (= \"{s}\" \"{t}\"))) (pop)\n",
        4 * width + 1,
        rng.u8(..16),
    )
}

#[test]
fn z3_answers_a_rewritten_script_as_it_does_the_original() {
    let mut rng = Rng::with_seed(23);
    let original = String::from_iter((0..300).map(|_| awkward_script(&mut rng)));
    let (commands, answers) = (READING.read_all(&original).unwrap(), solve(&original));
    assert_eq!(answers.lines().filter(|line| *line == "sat").count(), 300, "{answers}");
    for options in [WRITING, WRITING.pretty(20)] {
        // z3 repeats a term as it was sent, with or without escapes.
        let respelled = |replies: &str| script(&READING.read_all(replies).unwrap(), WRITING);
        assert!(respelled(&solve(&script(&commands, options))) == respelled(&answers));
    }
    assert!(READING.read_all(&answers).is_ok_and(|replies| replies.len() == 600));
}

#[test]
fn z3_gives_back_the_names_and_numbers_that_rust_gave_it() {
    let mut rng = Rng::with_seed(24);
    let is_usable = |name: &Value| {
        name.as_symbol().is_some_and(|name| name.len() > 3) && WRITING.to_string(name).is_ok()
    };
    let names = Vec::from_iter((0..3000).map(|_| generate::atom(&mut rng)).filter(is_usable));
    let cases = Vec::from_iter(
        names.iter().map(|name| (name, BitVector::new(rng.u64(..), rng.usize(64..80)).unwrap())),
    );
    let commands = cases.iter().flat_map(|(name, bits)| {
        let commands = quasiquote! { (
            (push) (declare-const ,name (_ BitVec ,(bits.width())))
            (assert (and (= ,name ,bits) (= (* -1/8 -8) (* 1/3 3) (* 1e-7 1e7) 1.0)))
            (check-sat) (get-value (,name)) (pop)
        ) };
        Vec::from_iter(commands.iter().cloned())
    });
    let replies = READING.read_all(solve(&script(&Vec::from_iter(commands), WRITING))).unwrap();
    assert!(cases.len() > 100 && replies.len() == 2 * cases.len());
    for ((name, bits), reply) in cases.iter().zip(replies.chunks(2)) {
        assert!(
            scheme_match! { &Value::from(reply), (sat ((,{= name} ,{found: BitVector}))) => found == *bits, _ => false },
            "{name} {reply:?}"
        );
    }
}

#[test]
fn the_smt_example_finds_its_model_or_says_how_to_get_z3() {
    let output = run(&mut example("smt"), "");
    assert_eq!(
        text(&output.stdout),
        "low = -11\nthe middle = -10\nhigh = -9\ninverse = 183, in 8 bits\n"
    );
    assert!(text(&run(example("smt").env("PATH", ""), "").stderr).contains("apt install z3"));
}
