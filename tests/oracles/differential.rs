//! Every procedure, against MIT Scheme 12.1 or Guile 3.0.

use std::collections::BTreeMap;
use std::process::Command;

use scheme_lists::prelude::*;

use crate::calls::Generator;
use crate::support::{ROOT, lisp, outcome, procedures, run, text};

const CALLS_EACH: usize = 80;

struct Call {
    name: &'static str,
    text: String,
    is_improper: bool,
}

fn ask(oracle: &str, calls: &[Call]) -> Vec<String> {
    let (command, start): (&[&str], _) = match oracle {
        "mit" => (&["mit-scheme", "--quiet"], ""),
        _ => (
            &["guile-3.0", "--no-auto-compile", "-s", "/dev/stdin"],
            "(use-modules (srfi srfi-1) (ice-9 copy-tree)) (define tree-copy copy-tree)",
        ),
    };
    let reports: String = calls
        .iter()
        .map(|call| format!("(report (lambda () {}))\n", call.text.replace("ra:", "")))
        .collect();
    // MIT Scheme spins for ever at the end of its input.
    let script = format!("{start}\n{}\n{reports}(exit)\n", include_str!("prelude.scm"));
    let output = run(Command::new("timeout").arg("300").args(command), script);
    let answers = Vec::from_iter(
        text(&output.stdout).lines().filter_map(|line| Some(line.split_once("=> ")?.1.to_owned())),
    );
    assert_eq!(answers.len(), calls.len(), "{oracle} stopped early: {}", text(&output.stderr));
    answers
}

/// Why a difference is deliberate. Each reason is also in `docs/procedures.md`.
fn explanation(call: &Call, ours: &str, theirs: &str) -> Option<&'static str> {
    let refuses_improper = call.is_improper
        && ["found a dotted one", "expected a list"].iter().any(|cause| ours.contains(cause));
    match call.name {
        _ if refuses_improper => Some("we refuse an improper list that the oracle overlooks"),
        "any" | "every" | "there-exists?" | "for-all?" if call.is_improper && theirs == "error" => {
            Some("we stop at the deciding element, and MIT Scheme also checks the cdr after it")
        }
        _ => None,
    }
}

#[test]
fn every_procedure_agrees_with_a_real_scheme() {
    let mut generator = Generator::new(101);
    let (mut total, mut values, mut explained) = (0, 0, BTreeMap::<_, usize>::new());
    let (mut unexplained, mut recorded) = (Vec::new(), Vec::new());
    for oracle in ["mit", "guile"] {
        let mut calls = Vec::new();
        for [name, _, template] in procedures().filter(|row| row[1] == oracle) {
            for _ in 0..CALLS_EACH {
                calls.push(Call {
                    name,
                    text: generator.call(name, template),
                    is_improper: generator.is_improper,
                });
            }
        }
        let ours = lisp(&calls.iter().map(|call| &*call.text).collect::<String>());
        assert_eq!(ours.len(), calls.len());
        for ((call, ours), theirs) in calls.iter().zip(ours).zip(ask(oracle, &calls)) {
            total += 1;
            let datum = |text: &str| text.parse::<MutValue>().ok();
            if datum(outcome(&ours)).is_some_and(|ours| Some(ours) == datum(&theirs)) {
                values += usize::from(theirs != "error");
                recorded.push((call.name, call.text.clone(), outcome(&ours).to_owned()));
            } else if let Some(reason) = explanation(call, &ours, &theirs) {
                *explained.entry(reason).or_default() += 1;
            } else {
                unexplained.push(format!(
                    "{}\t{}\tours: {ours}\t{oracle}: {theirs}",
                    call.name, call.text
                ));
            }
        }
    }
    println!(
        "{total} calls: {values} equal values, {} errors in both, explained: {explained:#?}",
        recorded.len() - values
    );
    assert!(unexplained.is_empty(), "{}", unexplained.join("\n"));
    record(&recorded);
}

/// Keeps the two longest answers of each procedure, which plain `cargo test` replays.
fn record(agreed: &[(&str, String, String)]) {
    let mut table =
        "# Calls, with what the oracle gave. To renew: RECORD=1 cargo test --test oracles\n"
            .to_owned();
    for calls in agreed.chunk_by(|a, b| a.0 == b.0) {
        let mut calls = Vec::from_iter(calls.iter().filter(|(_, _, answer)| answer != "error"));
        calls.sort_by_key(|(_, _, answer)| std::cmp::Reverse(answer.len()));
        calls.dedup_by_key(|(_, _, answer)| answer);
        table.extend(calls.iter().take(2).map(|(_, call, answer)| format!("{call}\t{answer}\n")));
    }
    let compared = agreed
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|calls| calls.iter().any(|(_, _, answer)| answer != "error"));
    assert_eq!(compared.count(), procedures().count(), "a procedure was compared only on errors");
    if std::env::var_os("RECORD").is_some() {
        std::fs::write(format!("{ROOT}/tests/data/recorded.tsv"), table).unwrap();
    }
}
