//! The warning about calls without braces, checked against what rustfmt really does to them.

use std::collections::HashSet;
use std::process::Command;

use fastrand::Rng;
use serde_json::Value as Json;

use crate::Crate;
use crate::spelling::spelling;
use crate::support::{run, text};

const CALLS: usize = 6000;

/// Returns a program with one call of `scheme!(…)` in each statement.
fn generated_program() -> String {
    let mut rng = Rng::with_seed(13);
    let mut program = "use library::scheme;\nfn main() {\n".to_owned();
    for round in 0..CALLS {
        let prefix = if round % 10 == 0 { "mut " } else { "" };
        let datum = spelling(&mut rng, 3, round % 4 > 0);
        program += &format!("    _ = scheme!({prefix}{datum});\n");
    }
    program + "}\n"
}

/// Returns the byte offset and the argument of each call in the program.
fn calls(program: &str) -> Vec<(usize, &str)> {
    let call_at = |(offset, opening): (usize, &str)| {
        let (argument, _) = program[offset + opening.len()..].split_once(");").unwrap();
        (offset, argument)
    };
    program.match_indices("scheme!(").map(call_at).collect()
}

/// Returns the indices of the calls that rustc warns about.
fn warned_calls(program: &str) -> HashSet<usize> {
    let calls = calls(program);
    let caller = Crate::new("unbraced", 2024, program);
    let output = caller.run(env!("CARGO"), &["check", "--message-format=json"]);
    assert!(output.status.success(), "{}", text(&output.stderr));

    let mut warned = HashSet::new();
    for line in text(&output.stdout).lines().filter(|line| line.contains("call_without_braces")) {
        let report: Json = serde_json::from_str(line).unwrap();
        let offset = report["message"]["spans"][0]["byte_start"].as_u64().unwrap() as usize;
        warned.insert(calls.partition_point(|&(start, _)| start <= offset) - 1);
    }
    warned
}

#[test]
fn whatever_rustfmt_changes_is_warned_about() {
    let program = generated_program();
    let output = run(Command::new("rustfmt").args(["--edition", "2024"]), &program);
    let before = calls(&program);
    let after = calls(text(&output.stdout));
    assert_eq!((before.len(), after.len()), (CALLS, CALLS));

    let warned = warned_calls(&program);
    let mut changed = 0;
    for (index, ((_, old), (_, new))) in before.into_iter().zip(after).enumerate() {
        if scheme_lists::read_all(old).ok() != scheme_lists::read_all(new).ok() {
            assert!(warned.contains(&index), "`{old}` became `{new}`");
            changed += 1;
        }
    }
    let needless = warned.len() - changed;
    assert!(changed > 300 && needless < CALLS / 6, "{changed} changed, {needless} needless");
}
