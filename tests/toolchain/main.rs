//! The macros in other people's crates, and in the editor.

mod rustfmt;
#[path = "../../list-macros/src/tests/spelling.rs"]
mod spelling;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use support::{ROOT, text};

const CALLER: &str = include_str!("caller.rs");
const PRINTED: &str = r#"(list->vector (x) 1 #\c 1 2 2 x) [(a-b, -1)] #(((set-car! . 1.5) #("a" #u8(1)) a.b |a b| (quote c)) #0=(a . #0#))"#;

struct Crate(PathBuf);

impl Crate {
    /// A crate in which `library` and `macros` are both this package, renamed.
    fn new(name: &str, edition: u16, code: &str) -> Self {
        let dependency = format!("library = {{ package = \"scheme-lists\", path = {ROOT:?} }}");
        Self::with(name, edition, &dependency, &code.replace("macros::", "library::"))
    }

    fn with(name: &str, edition: u16, dependencies: &str, code: &str) -> Self {
        let this = Self(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name));
        fs::create_dir_all(this.0.join("src")).unwrap();
        this.write("Cargo.toml", format!("[package]\nname = \"{name}\"\nedition = \"{edition}\"\n[workspace]\n[dependencies]\n{dependencies}\n"));
        this.write("Cargo.lock", include_str!("../../Cargo.lock"));
        this.write("src/main.rs", code);
        this.write("data.scm", "first");
        this
    }

    fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.join(path), contents).unwrap();
    }

    fn run(&self, program: &str, arguments: &[&str]) -> Output {
        Command::new(program)
            .args(arguments)
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", self.0.with_file_name("target"))
            // Without this, rust-analyzer has rustup add the sources of std to the toolchain.
            .env("RUST_SRC_PATH", &support::files("rust-web-src", &["/library"])[0])
            .output()
            .unwrap()
    }

    fn cargo(&self, command: &str) -> Result<String, String> {
        let output = self.run(env!("CARGO"), &[command, "--quiet"]);
        if output.status.success() {
            Ok(text(&output.stdout).trim().to_owned())
        } else {
            Err(text(&output.stderr).to_owned())
        }
    }

    fn assert_clean(&self) {
        self.cargo("clippy").unwrap_or_else(|errors| panic!("{errors}"));
        assert_eq!(self.cargo("run"), Ok(format!("{PRINTED} (first)")));
    }
}

#[test]
fn the_dependency_may_be_renamed_in_either_edition() {
    Crate::new("renamed-2021", 2021, CALLER).assert_clean();
    Crate::new("renamed-2024", 2024, CALLER).assert_clean();
}

#[test]
fn the_two_inner_crates_work_without_the_root() {
    let dependencies =
        format!("list-core.path = '{ROOT}/list-core'\nlist-macros.path = '{ROOT}/list-macros'");
    Crate::with(
        "direct",
        2024,
        &dependencies,
        &CALLER.replace("library", "list_core").replace("macros::", "list_macros::"),
    )
    .assert_clean();
}

#[test]
fn a_changed_file_is_read_again_however_it_is_saved() {
    let caller = Crate::new("files", 2024, CALLER);
    caller.assert_clean();
    caller.write(
        "data.scm",
        Vec::from_iter("\u{FEFF}\"a\r\nb\"".encode_utf16().flat_map(u16::to_le_bytes)),
    );
    assert_eq!(caller.cargo("run"), Ok(format!("{PRINTED} (\"a\\nb\")")));
    caller.write("data.scm", "a\r\n(b . c d)");
    let errors = caller.cargo("check").unwrap_err();
    assert!(
        ["data.scm:2:8: only one datum", "2 | (b . c d)\n", "  |        ^\n"]
            .iter()
            .all(|part| errors.contains(part)),
        "{errors}"
    );
}

#[test]
fn compiled_tokens_and_text_equal_what_is_read() {
    let mut rng = fastrand::Rng::with_seed(15);
    let all = String::from_iter((0..3000).map(|_| spelling::spelling(&mut rng, 3, false) + "\n"));
    let code = format!(
        "fn main() {{ println!(\"{{}}\\n{{}}\", macros::scheme! {{ ({all}) }}, macros::scheme! {{ text: {:?} }}); }}",
        format!("({all})")
    );
    let expected = scheme_lists::Value::from(scheme_lists::read_all(&all).unwrap());
    assert!(
        Crate::new("generated", 2024, &code).cargo("run") == Ok(format!("{expected}\n{expected}"))
    );
}

#[test]
fn a_program_links_only_what_it_uses() {
    // Each is known by a text that only it has.
    let parts = [
        ("reader", "closes nothing"),
        ("big numbers", "num-bigint"),
        ("Emacs's reader", "a bool-vector"),
        ("Emacs's printer", "1.0e+INF"),
    ];
    let linked = |statement: &str| {
        let code = format!("use library::prelude::*; fn main() {{ {statement} }}");
        let program = Crate::new("linked", 2024, &code);
        assert!(program.run(env!("CARGO"), &["build", "--release"]).status.success());
        let binary = fs::read(program.0.with_file_name("target").join("release/linked")).unwrap();
        let has = |text: &str| binary.windows(text.len()).any(|bytes| bytes == text.as_bytes());
        Vec::from_iter(parts.iter().filter(|(_, text)| has(text)).map(|&(name, _)| name))
    };
    let datum = "&scheme! { (a 1.5 #(\"b\")) }";
    assert_eq!(linked(&format!("println!(\"{{:#}}\", {datum});")), [""; 0]);
    let writing = "WriteOptions::new().dialect(Dialect::EmacsLisp)";
    assert_eq!(linked(&format!("dbg!({writing}.to_string({datum})).ok();")), ["Emacs's printer"]);
    assert_eq!(linked("dbg!(read(\"a\")).ok();"), ["reader", "big numbers"]);
    let reading = "dbg!(ReadOptions::new().dialect(Dialect::EmacsLisp).read(\"a\")).ok();";
    assert_eq!(linked(reading), ["reader", "big numbers", "Emacs's reader"]);
}

#[test]
fn a_bad_splice_panics_at_the_callers_line() {
    for call in ["quasiquote! { (,@x a) }", "scheme_template! { (,x ...) }"] {
        let code =
            format!("fn main() {{\n let x = macros::scheme! {{ 5 }};\n _ = macros::{call};\n}}");
        let errors = Crate::new("splice", 2024, &code).cargo("run").unwrap_err();
        assert!(errors.contains("panicked at src/main.rs:3:"), "{errors}");
    }
}

#[test]
fn size_and_depth_give_a_result_or_an_error_and_never_a_crash() {
    let nested =
        |depth: usize, inner: &str| format!("{}{inner}{}", "(".repeat(depth), ")".repeat(depth));
    let arms: String = (0..300).map(|n| format!("({n} ,x) => x,")).collect();
    let code = format!(
        "fn main() {{ let (x, xs) = (1, [0; 0]); let deep = macros::quasiquote! {{ {}{} }};
            let x = macros::scheme_match! {{ &deep, {arms} {} => x, _ => &deep }};
            let long = macros::scheme! {{ ({}) }};
            println!(\"{{x}} {{}} {{}}\", long.iter().count(), macros::scheme! {{ text: \"{}\" }}.to_string().len()); }}",
        "(,@xs (,x ,x ,x ,x ,x ,x ,x ".repeat(63), format_args!(",x{}", ")".repeat(126)), format_args!("{},x{}", "((1 1 1 1 1 1 1 ".repeat(63), ")".repeat(126)), "(a-b . -1.5) ".repeat(20_000), nested(10_000, ""),
    );
    assert_eq!(Crate::new("large", 2024, &code).cargo("run"), Ok("1 20000 20000".to_owned()));
    for (name, depth) in [("quasiquote", 1000), ("scheme", 10_001)] {
        let datum = if depth > 1000 {
            format!("text: \"{}\"", nested(depth, ""))
        } else {
            nested(depth, "")
        };
        let errors = Crate::new(
            "too-deep",
            2024,
            &format!("fn main() {{ macros::{name}! {{ {datum} }}; }}"),
        )
        .cargo("check")
        .unwrap_err();
        assert!(errors.contains("nested deeper than the limit"), "{errors}");
    }
}

#[test]
fn rust_analyzer_accepts_valid_calls_and_keeps_their_types() {
    // The one planted mistake shows that the macros were expanded, and their bindings typed.
    let mistake = "fn _planted(v: &library::Value) { macros::scheme_match! { v, (a-b ,{n: i64}) => { let _: bool = n; } _ => {} } }";
    let caller = Crate::new("editor", 2024, &format!("{CALLER}\n{mistake}"));
    let output = caller.run("/usr/bin/rust-analyzer", &["diagnostics", "."]);
    let errors = Vec::from_iter(
        text(&output.stdout)
            .lines()
            .filter_map(|line| line.split_once("at crate editor"))
            .map(|(_, line)| line)
            .filter(|line| line.contains(": Error ")),
    );
    assert!(
        matches!(errors[..], [only] if only.contains("expected bool, found i64")),
        "{errors:#?}\n{}",
        text(&output.stderr)
    );
}
