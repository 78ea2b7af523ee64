//! What z3 and cvc5 print, read from a live pipe.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use fastrand::Rng;
use scheme_lists::prelude::*;
use scheme_lists::{BitVector, SmtString};

const READING: ReadOptions = ReadOptions::new().dialect(Dialect::SmtLib);
const WRITING: WriteOptions = WriteOptions::new().dialect(Dialect::SmtLib);
const Z3: &[&str] = &["z3", "-in"];
const CVC5: &[&str] = &["cvc5", "--incremental", "--lang=smt2"];

struct Solver {
    process: Child,
    replies: Receiver<Result<Value, ReadError>>,
}

impl Solver {
    fn start(command: &[&str]) -> Self {
        let mut process = Command::new(command[0]);
        let process = process.args(&command[1..]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let (mut process, (sender, replies)) = (process.spawn().unwrap(), channel());
        let mut reader = READING.reader(process.stdout.take().unwrap());
        std::thread::spawn(move || reader.try_for_each(|reply| sender.send(reply).ok()));
        let mut solver = Self { process, replies };
        solver.tell(&scheme! { ((set-option #:produce-models true) (set-logic ALL)) });
        solver
    }

    fn tell(&mut self, commands: &Value) {
        for command in commands {
            let text = WRITING.to_string(command).unwrap();
            writeln!(self.process.stdin.as_ref().unwrap(), "{text}").unwrap();
        }
    }

    /// The reply to the last command. The pipe stays open, so a reader that asks for more fails here.
    fn ask(&mut self, commands: &Value) -> Value {
        self.tell(commands);
        let reply = self.replies.recv_timeout(Duration::from_secs(120));
        reply.unwrap_or_else(|_| panic!("no reply to {commands}")).unwrap()
    }
}

impl Drop for Solver {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

fn awkward_text(rng: &mut Rng, pieces: &[&str]) -> String {
    (0..rng.usize(1..6)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}

#[test]
fn models_give_back_what_went_in() {
    const PIECES: [&str; 11] =
        ["a", "\"", "é", "\n", "\0", "\x7f", "\u{2FFFF}", ")", ";", "\\", "u0041"];
    for command in [Z3, CVC5] {
        let (mut solver, mut rng) = (Solver::start(command), Rng::with_seed(25));
        for _ in 0..200 {
            let text = SmtString::new(awkward_text(&mut rng, &PIECES)).unwrap();
            let bits = BitVector::new(rng.u32(..), rng.usize(32..40)).unwrap();
            let verdict = solver.ask(&quasiquote! { (
                (push 1) (declare-const s String) (declare-const |b 1| (_ BitVec ,(bits.width())))
                (assert (and (= s ,text) (= |b 1| ,bits))) (check-sat)
            ) });
            assert_eq!(verdict, scheme! { sat });
            assert_eq!(solver.ask(&scheme! { ((get-model)) }).get_all("define-fun").count(), 2);
            let values = solver.ask(&scheme! { ((get-value (s (str.len s) |b 1|)) (pop 1)) });
            scheme_match! { &values,
                ((s ,{found: SmtString}) (,_ ,{length: usize}) (,_ ,{same: BitVector})) if same == bits => {
                    assert_eq!(length, text.as_str().chars().count(), "{text:?}");
                    // z3 4.8 prints a backslash as it is, also where that makes an escape.
                    let is_misprinted = command == Z3 && text.as_str().contains("\\u");
                    assert!(found == text || is_misprinted, "{text:?} {found:?}");
                }
                _ => panic!("{values}"),
            }
        }
    }
}

#[test]
fn statistics_and_approximations_are_read_and_written_back() {
    for command in [Z3, CVC5] {
        let mut solver = Solver::start(command);
        solver.tell(&scheme! { ((declare-const x Real) (assert (= (* 3.0 x) 1.0))) });
        assert_eq!(solver.ask(&scheme! { ((check-sat)) }), scheme! { sat });
        let statistics = solver.ask(&scheme! { ((get-info #:all-statistics)) });
        assert!(statistics.parts().count() > 10, "{statistics}");
        assert_eq!(READING.read(WRITING.to_string(&statistics).unwrap()), Ok(statistics.clone()));
        if command == CVC5 {
            assert!(statistics[1].iter().all(|entry| entry.length() == Ok(2)), "{statistics}");
        } else {
            let third = solver.ask(&scheme! { ((set-option #:pp.decimal true) (get-value (x))) });
            assert_eq!(WRITING.to_string(&third).unwrap(), "((x 0.3333333333?))");
        }
    }
}

#[test]
fn an_error_gives_back_the_name_in_it() {
    const PIECES: [&str; 8] = ["a", "\"", ")", "(", " ", ";", "\")", "'"];
    let (mut z3, mut rng) = (Solver::start(Z3), Rng::with_seed(26));
    for round in 0..300 {
        let name = format!("x{}", awkward_text(&mut rng, &PIECES));
        let commands = quasiquote! { ((assert ,{ Value::symbol(&name) })) };
        let error = z3.ask(&commands);
        let message = error[1].as_str().unwrap_or_default();
        assert!(message.ends_with(&format!("constant {name}")), "{name}: {error}");
        // cvc5 stops at its first error, and may not double the quotes of one.
        if round % 5 == 0 && !name.contains("\"\"") {
            let error = Solver::start(CVC5).ask(&commands);
            assert!(error[1].as_str().is_some_and(|text| text.contains(&name)), "{name}: {error}");
        }
    }
}
