//! How long the macros take to compile, against lexpr's `sexp!`. These are debug builds.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use crate::harness::{Harness, Timing, scratch};

struct Caller {
    folder: PathBuf,
}

impl Caller {
    fn new(name: &str, dependency: &str) -> Self {
        let folder = scratch().join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = \"caller\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependency}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        Self { folder }
    }

    fn cargo(&self, command: &str) -> String {
        let mut cargo = Command::new(env!("CARGO"));
        let output = cargo
            .args([command, "--quiet"])
            .current_dir(&self.folder)
            .env("CARGO_INCREMENTAL", "0")
            .env_remove("CARGO_TARGET_DIR")
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The best of three runs of `command`, each after `before`. The program prints its digest.
    fn time(&self, code: &str, [before, command]: [&str; 2]) -> Timing {
        let timed = |_| {
            fs::write(self.folder.join("src/main.rs"), code).unwrap();
            self.cargo(before);
            let start = Instant::now();
            self.cargo(command);
            start.elapsed().as_nanos() as f64
        };
        Timing {
            nanos: (0..3).map(timed).fold(f64::MAX, f64::min),
            digest: self.cargo("run").parse().unwrap(),
        }
    }
}

/// How each library spells the same things.
const OURS: &str = "use scheme_lists::{Value, scheme as literal, quasiquote as template};";
const LEXPR: &str = "use lexpr::{Value, sexp as literal, sexp as template};";

/// A list of integers, symbols and strings.
fn literal(elements: usize) -> String {
    let element =
        |n: usize| [format!("{n} "), format!("name{n} "), format!("\"{n}\"\n")][n % 3].clone();
    let elements = String::from_iter((0..elements).map(element));
    format!("fn main() {{ print!(\"{{}}\", literal! {{ ({elements}) }}.to_string().len()); }}")
}

/// So many functions, and a `main` that adds up the lengths of their results.
fn functions(count: usize, function: impl Fn(usize) -> String, argument: &str) -> String {
    let definitions = String::from_iter((0..count).map(|n| format!("fn f{n}{}\n", function(n))));
    let names = String::from_iter((0..count).map(|n| format!("f{n}, ")));
    let sum = format!("[{names}].iter().map(|f| f({argument}).to_string().len()).sum::<usize>()");
    format!("{definitions} fn main() {{ print!(\"{{}}\", {sum}); }}")
}

fn templates() -> String {
    let template = |n| {
        let datum = format!("(define (name{n} arg) (if (less arg ,x) \"yes\" (call other 7 ,x)))");
        format!("(x: i64) -> Value {{ template! {{ {datum} }} }}")
    };
    functions(1000, template, "1")
}

/// A hundred matches of ten arms.
fn arms() -> String {
    let arms =
        |n| String::from_iter((0..10).map(|arm| format!("(op{n}-{arm} (,_ ,a) ,@_) => a,\n")));
    let function = |n| {
        format!(
            "(v: &Value) -> &Value {{ scheme_lists::scheme_match! {{ v, {} _ => v }} }}",
            arms(n)
        )
    };
    functions(100, function, "&literal! { (op1-1 (a b)) }")
}

pub fn compare(harness: &mut Harness) {
    const CLEAN: [&str; 2] = ["clean", "build"];
    const BUILD: [&str; 2] = ["fetch", "build"];
    const CHECK: [&str; 2] = ["fetch", "check"];
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let ours = Caller::new("ours", &format!("scheme-lists = {{ path = '{root}' }}"));
    let lexpr = Caller::new("lexpr", "lexpr = '0.2.7'");
    harness.table(&["Compile time", "Seconds", "To lexpr"]);
    for (name, code, commands, has_peer) in [
        ("Clean build, one small literal", literal(3), CLEAN, true),
        ("A literal of 10,000 elements", literal(10_000), BUILD, true),
        ("A literal of 100,000 elements", literal(100_000), BUILD, false),
        ("1,000 small templates", templates(), BUILD, true),
        ("The same, `cargo check`", templates(), CHECK, true),
        ("1,000 `scheme_match!` arms", arms(), BUILD, false),
        ("The same, `cargo check`", arms(), CHECK, false),
    ] {
        let timing = ours.time(&format!("{OURS}{code}"), commands);
        let ratio =
            has_peer.then(|| timing.against(lexpr.time(&format!("{LEXPR}{code}"), commands)));
        harness.row(name, &[&[timing.nanos / 1e9], ratio.as_slice()]);
    }
}
