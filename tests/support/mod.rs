//! What the test programs share.

// Each of them uses only a part.
#![allow(dead_code)]

pub mod generate;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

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

/// A command for an example program, which is built first.
pub fn example(name: &str) -> Command {
    static PROGRAMS: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
        let build = Command::new(env!("CARGO"))
            .args(["build", "--examples", "--message-format=json"])
            .current_dir(ROOT)
            .output()
            .unwrap();
        assert!(build.status.success(), "{}", text(&build.stderr));
        let messages = text(&build.stdout)
            .lines()
            .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        messages.filter_map(|message| message["executable"].as_str().map(PathBuf::from)).collect()
    });
    Command::new(
        PROGRAMS.iter().find(|path| path.file_stem().is_some_and(|stem| stem == name)).unwrap(),
    )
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
