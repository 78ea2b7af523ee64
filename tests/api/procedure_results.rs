//! The results of the list procedures, checked against the tables in `tests/data`.
//!
//! The calls are written in Scheme. The `lisp` example evaluates them, and binds each Scheme name to
//! the library's procedure.

use crate::support::{lisp, outcome, procedures, rows};

/// Evaluates the calls in one run of `lisp`, and returns the line that it prints for each.
fn evaluate_each(definitions: &str, calls: &[&str]) -> Vec<String> {
    let results = lisp(&format!("{definitions}\n{}", calls.join("\n")));
    assert_eq!(results.len(), calls.len(), "each call should print one line: {results:#?}");
    results
}

/// Checks rows of a call and its expected result. A failure lists every call with a wrong result.
#[track_caller]
fn assert_results(definitions: &str, cases: &[[&str; 2]]) {
    let calls = Vec::from_iter(cases.iter().map(|&[call, _]| call));
    let results = evaluate_each(definitions, &calls);

    let mut failures = Vec::new();
    for ([call, expected], result) in cases.iter().zip(&results) {
        if result != expected {
            failures.push(format!("{call}\n      gave: {result}\n  expected: {expected}"));
        }
    }
    assert!(failures.is_empty(), "some calls gave wrong results:\n{}", failures.join("\n"));
}

/// Returns the input and the expected result of each row of this kind in `cases.tsv`.
fn cases_of_kind(wanted: &str) -> Vec<[&'static str; 2]> {
    let mut cases = Vec::new();
    for [kind, input, expected] in rows(include_str!("../data/cases.tsv")) {
        assert!(kind == "eval" || kind == "read", "`{kind}` is no kind of case");
        if kind == wanted {
            cases.push([input, expected]);
        }
    }
    cases
}

#[test]
fn every_procedure_has_a_scheme_binding() {
    let cases = Vec::from_iter(procedures().map(|[name, ..]| [name, "#[Builtin]"]));
    assert_eq!(cases.len(), 253);
    assert_results("", &cases);
}

#[test]
fn every_procedure_gives_the_recorded_results_of_mit_scheme_or_guile() {
    let cases = Vec::from_iter(rows(include_str!("../data/recorded.tsv")));
    assert_results("", &cases);
}

#[test]
fn chosen_calls_give_their_results_or_errors() {
    for [call, expected] in cases_of_kind("eval") {
        assert_eq!(lisp(call), [expected], "{call}");
    }
}

#[test]
fn chosen_texts_read_as_their_datums_or_errors() {
    for [text, expected] in cases_of_kind("read") {
        let result = match scheme_lists::read(text) {
            Ok(datum) => datum.to_string(),
            Err(error) => format!(";error: {error}"),
        };
        assert_eq!(result, expected, "{text}");
    }
}

#[test]
fn random_access_lists_give_the_same_results_as_ordinary_lists() {
    // `L` and `C` are `list` and `cons` in the first run, and their `ra:` versions in the second.
    let calls = [
        "(length (cons 0 (L 1 2 3)))",
        "(list? (cons* 0 1 (L 2)))",
        "(apply + 1 (L 2 3))",
        "(cadr (cons 0 (L 1)))",
        "(cadadr (list 0 (L 1 2)))",
        "(list-ref (C 0 (cons 1 (L 2))) 2)",
        "(circular-list? (let ((p (list 1))) (set-cdr! p (C 2 p)) p))",
        "(assq 'b (L (C 'a 1) (C 'b 2)))",
        "(concatenate (list (L 1) (cons 2 (L 3)) (L 4)))",
        "(append-map (lambda (x) (L x x)) (L 1 2))",
        "(reverse! (L 1 2))",
        "(filter! odd? (L 1 2 3))",
        "(unzip2 (L (L 1 2) (L 3 4)))",
        "(let ((t (tree-copy (L (L 1))))) (set-car! (car t) 2) t)",
        "(general-car-cdr (L 1 (L 2)) 14)",
        "(length `(0 ,@(L 1 2) 3))",
    ];
    let ordinary_results = evaluate_each("(define L list) (define C cons)", &calls);

    let mut cases = Vec::new();
    for (call, result) in calls.into_iter().zip(&ordinary_results) {
        assert_ne!(outcome(result), "error", "{call} gave {result}");
        cases.push([call, result]);
    }
    assert_results("(define L ra:list) (define C ra:cons)", &cases);
}
