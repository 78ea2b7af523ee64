//! What the test programs share.

// Each of them uses only a part.
#![allow(dead_code)]

pub mod comments;
pub mod edits;
pub mod generate;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

use serde_json::Value as Json;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The files of a Debian package that have one of these endings.
pub fn files(package: &str, endings: &[&str]) -> Vec<String> {
    let listing = Command::new("dpkg").args(["-L", package]).output().unwrap();
    let paths = text(&listing.stdout)
        .lines()
        .filter(|path| endings.iter().any(|ending| path.ends_with(ending)));
    paths.map(str::to_owned).collect()
}

/// A path for a file that a test makes.
pub fn scratch(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"))
}

/// The rows of a tab-separated file, without its comments.
pub fn rows<const N: usize>(table: &str) -> impl Iterator<Item = [&str; N]> {
    table
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| Vec::from_iter(line.split('\t')).try_into().unwrap())
}

/// The name, oracle and call template of each procedure.
pub fn procedures() -> impl Iterator<Item = [&'static str; 3]> {
    rows(include_str!("../data/procedures.tsv"))
}

/// What cargo says of each artifact, when it has built the library and the examples.
static ARTIFACTS: LazyLock<Vec<Json>> = LazyLock::new(|| {
    let build = Command::new(env!("CARGO"))
        .args(["build", "--examples", "--message-format=json"])
        .current_dir(ROOT)
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", text(&build.stderr));
    json_lines(&build.stdout)
});

fn json_lines(bytes: &[u8]) -> Vec<Json> {
    text(bytes).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn artifact(name: &str) -> &'static Json {
    ARTIFACTS.iter().rfind(|artifact| artifact["target"]["name"] == name).unwrap()
}

/// A command for an example program.
pub fn example(name: &str) -> Command {
    Command::new(artifact(name)["executable"].as_str().unwrap())
}

/// What rustc says about a program that uses the library.
pub fn diagnostics(program: &str) -> Vec<Json> {
    let library = Path::new(artifact("scheme_lists")["filenames"][0].as_str().unwrap());
    let folder = library.parent().unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["-", "--edition=2024", "--emit=metadata", "--error-format=json"]);
    rustc.arg(format!("--out-dir={}", env!("CARGO_TARGET_TMPDIR")));
    rustc.arg(format!("--extern=scheme_lists={}", library.display()));
    rustc.arg("-L").arg(folder).arg("-L").arg(folder.join("deps"));
    json_lines(&run(&mut rustc, program).stderr)
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]> + Send) -> Output {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // A program may rightly stop before it has read everything.
        scope.spawn(move || _ = stdin.write_all(input.as_ref()));
        child.wait_with_output().unwrap()
    })
}

pub fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

/// The lines that the `lisp` example prints for a program.
pub fn lisp(program: &str) -> Vec<String> {
    let output = run(&mut example("lisp"), program);
    assert!(output.status.success(), "{}", text(&output.stderr));
    text(&output.stdout).lines().map(str::to_owned).collect()
}

/// A line of `lisp`, with any error as the word `error`.
pub fn outcome(line: &str) -> &str {
    if line.starts_with(";error:") { "error" } else { line }
}
