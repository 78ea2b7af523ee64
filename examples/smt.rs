//! Talks to the solver z3: sends a query built from templates, and reads its model with patterns.

use std::io::Write;
use std::process::{Command, ExitCode, Stdio};

use scheme_lists::BitVector;
use scheme_lists::prelude::*;

/// Three integers in a row with a given sum, and the inverse of 7 among bytes.
fn query() -> Result<Value, Error> {
    let names = ["low", "the middle", "high"].map(Value::symbol);
    let (sum, seven, one) = (-30, BitVector::new(7, 8)?, BitVector::new(1, 8)?);
    Ok(scheme_template! { (
        (declare-const ,names Int) ...
        (declare-const inverse (_ BitVec 8))
        (assert (= (+ ,names ...) ,sum))
        (assert (= (+ ,{ &names[..2] } 1) ,{ &names[1..] })) ...
        (assert (= (bvmul inverse ,seven) ,one))
        (check-sat)
        (get-value (,names ... inverse))
    ) })
}

fn describe(value: &Value) -> String {
    scheme_match! { value,
        ,{n: i64} => n.to_string(),
        // SMT-LIB has no negative literals.
        (- ,{n: i64}) => (-n).to_string(),
        ,{bits: BitVector} => format!("{}, in {} bits", bits.value(), bits.width()),
        _ => value.to_string(),
    }
}

fn run() -> Result<(), Box<dyn std::error::Error>> {
    let mut z3 = Command::new("z3")
        .arg("-in")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot start z3 ({error}); install it, as with `apt install z3` or `brew install z3`"))?;
    let (mut requests, replies) = z3.stdin.take().zip(z3.stdout.take()).ok_or("z3 has no pipes")?;
    for command in &query()? {
        WriteOptions::new().dialect(Dialect::SmtLib).to_writer(&mut requests, command)?;
        writeln!(requests)?;
    }
    // Each reply comes as soon as it is complete, so the talk could go on.
    for reply in ReadOptions::new().dialect(Dialect::SmtLib).reader(replies).take(2) {
        scheme_match! { &reply?,
            sat => {}
            ((,{names: Symbol} ,values) ...) => {
                for (name, value) in names.iter().zip(values) {
                    println!("{} = {}", name.as_str(), describe(value));
                }
            }
            ,other => return Err(format!("z3 says {other}").into()),
        }
    }
    drop(requests);
    z3.wait()?;
    Ok(())
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::FAILURE
}
