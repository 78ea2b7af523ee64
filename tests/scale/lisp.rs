use crate::support::{example, lisp};

#[test]
fn calls_through_cond_and_apply_are_in_tail_position() {
    assert_eq!(
        lisp("(let loop ((n 200000)) (cond ((= n 0) 'done) (else (apply loop (list (- n 1))))))"),
        ["done"]
    );
}

#[test]
#[cfg(target_os = "linux")]
fn closures_and_their_scopes_are_reclaimed() {
    use std::io::{BufRead, Write};
    use std::process::Stdio;

    let mut child = example("lisp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    // Each round leaves a cycle that holds 240 kB, and 240 MB in all.
    let program = "(let loop ((n 1000)) (or (= n 0) (letrec ((big (make-list 10000 0)) (f (lambda () f))) (loop (- n 1)))))";
    writeln!(child.stdin.as_mut().unwrap(), "{program}").unwrap();
    let answer = std::io::BufReader::new(child.stdout.as_mut().unwrap()).lines().next();
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    assert!(child.wait().unwrap().success() && answer.unwrap().unwrap() == "#t");
    let peak_kilobytes: usize =
        status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap();
    assert!(peak_kilobytes < 50_000, "{peak_kilobytes}");
}
