//! Talks to the solver z3: sends a query built from templates, and reads its model with patterns.
//!
//! Both directions use SMT-LIB, a dialect of S-expressions. A *model* gives each unknown of the
//! query a value, so that all of the query's assertions hold.

use std::io::Write;
use std::process::{Command, ExitCode, Stdio};

use scheme_lists::BitVector;
use scheme_lists::prelude::*;

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Of the query's commands, only `check-sat` and `get-value` get a reply.
const REPLY_COUNT: usize = 2;

/// Returns the commands that ask for three consecutive integers whose sum is -30, and for the byte
/// that gives 1 when it is multiplied by 7.
///
/// In the template, `...` repeats the part before it for each element of the arrays in that part.
fn query() -> Result<Value, Error> {
    let names = ["low", "the middle", "high"].map(Value::symbol);
    // Each name in `larger` is one more than the name at the same index in `smaller`.
    let smaller = &names[..2];
    let larger = &names[1..];
    let sum = -30;

    // A byte is a vector of 8 bits. SMT-LIB writes that type as `(_ BitVec 8)`.
    let width = 8;
    let seven = BitVector::new(7, width)?;
    let one = BitVector::new(1, width)?;

    Ok(scheme_template! { (
        (declare-const ,names Int) ...
        (declare-const inverse (_ BitVec ,width))
        (assert (= (+ ,names ...) ,sum))
        (assert (= (+ ,smaller 1) ,larger)) ...
        (assert (= (bvmul inverse ,seven) ,one))
        (check-sat)
        (get-value (,names ... inverse))
    ) })
}

/// Returns one value of the model as text for a person to read.
fn describe(value: &Value) -> String {
    scheme_match! { value,
        ,{n: i64} => n.to_string(),
        // SMT-LIB has no negative literals.
        (- ,{n: i64}) => (-n).to_string(),
        ,{bits: BitVector} => format!("{}, in {} bits", bits.value(), bits.width()),
        _ => value.to_string(),
    }
}

/// Prints the model, if the reply holds it. Fails on any reply but `sat` or a model, such as `unsat`.
fn handle_reply(reply: &Value) -> Outcome {
    scheme_match! { reply,
        // The query is satisfiable, so the next reply will be a model.
        sat => {}
        // A model is a list of `(name value)` entries. The pattern collects each of the two columns.
        ((,{names: Symbol} ,values) ...) => {
            for (name, value) in names.iter().zip(values) {
                println!("{} = {}", name.as_str(), describe(value));
            }
        }
        _ => return Err(format!("z3 says {reply}").into()),
    }
    Ok(())
}

/// Starts z3, sends it the query, and prints the model.
fn run() -> Outcome {
    let mut command = Command::new("z3");
    // The flag `-in` makes z3 read its commands from standard input.
    command.arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut z3 = command.spawn().map_err(|error| {
        format!(
            "cannot start z3 ({error}); install it, as with `apt install z3` or `brew install z3`"
        )
    })?;
    let mut requests = z3.stdin.take().ok_or("z3 has no pipes")?;
    let replies = z3.stdout.take().ok_or("z3 has no pipes")?;

    for request in &query()? {
        WriteOptions::new().dialect(Dialect::SmtLib).to_writer(&mut requests, request)?;
        writeln!(requests)?;
    }

    // The reader returns each reply as soon as it is complete, without waiting for z3 to exit.
    let reader = ReadOptions::new().dialect(Dialect::SmtLib).reader(replies);
    for reply in reader.take(REPLY_COUNT) {
        handle_reply(&reply?)?;
    }

    // z3 exits when its input is closed.
    drop(requests);
    z3.wait()?;
    Ok(())
}

fn main() -> ExitCode {
    if let Err(error) = run() {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
