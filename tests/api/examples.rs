//! The example programs, through their command lines.

use std::io::Write;
use std::process::Stdio;

use crate::support::{example, lisp, outcome, rows, run, text};

#[test]
fn lisp_goes_on_after_an_error() {
    let lines = lisp("(define x 1) (car x) (a . b c)\ny \"two\nlines\" (");
    assert_eq!(
        Vec::from_iter(lines.iter().map(|line| outcome(line))),
        ["error", "error", "error", r#""two\nlines""#, "error"]
    );
}

#[test]
fn sexp_rewrites_each_datum_and_stops_at_bad_input() {
    let output = run(&mut example("sexp"), "'a #0=(b . #0#)\n(c . d e) f");
    assert_eq!(text(&output.stdout), "(quote a)\n#0=(b . #0#)\n");
    assert!(
        text(&output.stderr).starts_with("<stdin>:2:8: only one datum")
            && output.status.code() == Some(1)
    );
    assert_eq!(
        text(&run(example("sexp").args(["--dialect", "r7rs", "--pretty"]), "(quote |1+|)").stdout),
        "'|1+|\n"
    );
    for arguments in
        [&["--dialect", "edn"][..], &["--pretty", "--dot"], &["no-such-file"], &["--bogus"]]
    {
        assert_eq!(run(example("sexp").args(arguments), "").status.code(), Some(1));
    }
}

#[test]
fn both_programs_have_help_and_end_quietly_on_a_closed_pipe() {
    for name in ["sexp", "lisp"] {
        assert!(
            text(&run(example(name).arg("--help"), "").stdout)
                .starts_with(&format!("Usage: {name}"))
        );
        let mut child = example(name)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(b"1 2 3").unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

#[test]
fn the_other_examples_print_their_results() {
    let output =
        |name, arguments: &[&str]| text(&run(example(name).args(arguments), "").stdout).to_owned();
    assert!(output("tour", &[]).contains("((lambda (total size)"));
    assert!(output("config", &[]).contains("megabytes: 512"));
    assert_eq!(
        output("deriv", &["(+ (* x x) (sin x) 5)"]),
        "d/dx (+ (* x x) (sin x) 5) = (+ (* 2 x) (cos x))\n"
    );
}

#[test]
fn the_compiler_leaves_only_core_forms() {
    let source = "(let* ((a 1) (b a)) (when a (let f ((n b)) (cond (n '(when)) (else (f n))))))
                  (do ((i 0 (+ i 1))) (i 1) x)";
    let output = run(example("compiler").arg("-"), source);
    let expected = scheme_lists::scheme! { (
        (let ((a 1)) (let ((b a))
          (if a (begin ((letrec ((f (lambda (n) (if n (begin (quote (when))) (begin (f n)))))) f) b)) #f)))
        ((letrec ((|do loop| (lambda (i) (if i (begin 1) (begin x (|do loop| (+ i 1))))))) |do loop|) 0)
    ) };
    assert_eq!(scheme_lists::Value::from(scheme_lists::read_all(output.stdout).unwrap()), expected);
    assert!(run(&mut example("compiler"), "").status.success());
}

#[test]
fn sexp_reads_and_writes_each_dialect_as_its_own_program_does() {
    for [dialect, input, expected] in rows(include_str!("../data/reading.tsv")) {
        let output = run(example("sexp").args(["--dialect", dialect]), input.replace('⏎', "\n"));
        let written = if output.status.success() {
            text(&output.stdout).to_owned()
        } else {
            format!(";error: {}", text(&output.stderr).trim_start_matches("<stdin>:"))
        };
        let expected = if expected == "same" { input } else { expected };
        assert_eq!(written.trim_end().replace('\n', " "), expected.replace('⏎', " "), "{input}");
    }
}

#[test]
fn the_compiler_points_at_a_malformed_form_also_inside_an_expanded_one() {
    let cases = [
        ("(f 1)\n(when a\n  (let* ((b (if c))) b))", "<stdin>:3:13", "|             ^^^^^^\n"),
        ("(let* ((a 1)\n       (5 2))\n  a)", "<stdin>:2:9", "|         ^\n"),
        ("(f 1)\n(when ())", "<stdin>:2:1", "^^^^^^^^^"),
        ("(let next ((a 1) (5 2)) a)", "<stdin>:1:", "^"),
    ];
    for (source, place, mark) in cases {
        let output = run(example("compiler").arg("-"), source);
        let report = text(&output.stderr);
        assert!(
            !output.status.success() && report.contains(place) && report.contains(mark),
            "{report}"
        );
    }
}

#[test]
fn the_compiler_rejects_a_flat_form_that_expands_too_deeply() {
    let source = format!("(cond {})", "(a 1) ".repeat(8000));
    let output = run(example("compiler").arg("-"), source);
    assert_eq!(output.status.code(), Some(1));
    assert!(text(&output.stderr).contains("nested more than 512 deep"));
}

#[test]
fn the_compiler_makes_variables_unique() {
    let source = "(define f (lambda (x) (let ((x x)) (define car x) (g car 'x)))) (define g car)";
    let output = run(example("compiler").args(["--rename", "-"]), source);
    let expected = scheme_lists::scheme! { text: "(
        (define f.1 (lambda (x.3) (let ((x.4 x.3)) (define car.5 x.4) (g.2 car.5 'x))))
        (define g.2 car))" };
    assert_eq!(scheme_lists::Value::from(scheme_lists::read_all(output.stdout).unwrap()), expected);
    assert!(run(example("compiler").arg("--rename"), "").status.success());
}

#[test]
fn the_compiler_points_at_an_unbound_or_repeated_name() {
    let cases = [
        ("(let ((a 1))\n  (+ a b))", "`b` is not bound", "<stdin>:2:8"),
        ("(+ 1\n a-much-longer-name)", "`a-much-longer-name` is not bound", "<stdin>:2:2"),
        ("(lambda (a b\n  a) a)", "`a` is bound twice", "<stdin>:2:3"),
        ("(let* ((a 1)\n       (b c))\n  a)", "`c` is not bound", "<stdin>:2:11"),
        ("1\n(when 1 (cond (x 1)))", "`x` is not bound", "<stdin>:2:"),
        ("1\n(let next ((a 1) (a 2)) a)", "`a` is bound twice", "<stdin>:2:"),
        ("1\n(when y)", "`y` is not bound", "<stdin>:2:"),
        ("1\ny", "`y` is not bound", "<stdin>:2:1"),
    ];
    for (source, message, place) in cases {
        let output = run(example("compiler").args(["-", "--rename"]), source);
        let report = text(&output.stderr);
        assert!(report.contains(message) && report.contains(place), "{source}\n{report}");
    }
}

#[test]
fn board_changes_two_lines_to_the_nanometre() -> crate::Outcome {
    let board = "(kicad_pcb\r\n  (footprint \"R\" (layer F.Cu)\r\n    (at 128.2 1.50 90)\r\n    \
                 (fp_text reference \"R1\" (at 0 1))\r\n    (fp_text value 1k (at 0 2))\r\n  )\r\n)\r\n";
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, board)?;
    let edit = |arguments: &[&str]| run(example("board").arg(file.path()).args(arguments), "");
    let expected = board.replace("128.2", "128.254").replace("1k", "\"2 k\"");
    assert_eq!(text(&edit(&["R1", "2 k", "0.054", "0"]).stdout), expected);
    for arguments in [["R2", "x", "0", "0"], ["R1", "x", "NaN", "0"], ["R1", "x", "2100", "0"]] {
        assert_eq!(edit(&[&arguments[..], &["--in-place"]].concat()).status.code(), Some(1));
    }
    assert!(edit(&["R1", "2 k", "0.054", "0", "--in-place"]).stdout.is_empty());
    assert_eq!(std::fs::read_to_string(&file)?, expected);
    Ok(())
}

#[test]
fn undo_keeps_every_version() {
    let output = run(&mut example("undo"), "");
    assert_eq!(
        Vec::from_iter(text(&output.stdout).lines().skip(4)),
        [
            "undo 2  (pears oats eggs)",
            "redo    (pears oats eggs bread)",
            "delete  (pears oats bread)",
            "history ((pears milk eggs) (pears oats eggs) (pears oats eggs bread))",
        ]
    );
}
