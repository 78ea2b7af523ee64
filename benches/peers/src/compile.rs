//! How long a literal takes to compile, against lexpr's `sexp!`. These are debug builds.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use crate::harness::{Harness, Timing, scratch};

struct Caller {
    folder: PathBuf,
    literal: &'static str,
    count: &'static str,
}

impl Caller {
    fn new(name: &str, dependency: &str, literal: &'static str, count: &'static str) -> Self {
        let folder = scratch().join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = \"caller\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependency}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        Self { folder, literal, count }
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

    /// The best of three builds of a list of integers, symbols and strings.
    fn build(&self, elements: usize, is_clean: bool) -> Timing {
        let element =
            |n: usize| [format!("{n} "), format!("name{n} "), format!("\"{n}\"\n")][n % 3].clone();
        let code = format!(
            "fn main() {{ print!(\"{{}}\", ({}! {{ ({}) }}).{}); }}",
            self.literal,
            String::from_iter((0..elements).map(element)),
            self.count
        );
        let timed = |_| {
            fs::write(self.folder.join("src/main.rs"), &code).unwrap();
            self.cargo(if is_clean { "clean" } else { "fetch" });
            let start = Instant::now();
            self.cargo("build");
            start.elapsed().as_nanos() as f64
        };
        Timing {
            nanos: (0..3).map(timed).fold(f64::MAX, f64::min),
            digest: self.cargo("run").parse().unwrap(),
        }
    }
}

pub fn compare(harness: &mut Harness) {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let ours = Caller::new(
        "ours",
        &format!("scheme-lists = {{ path = '{root}' }}"),
        "scheme_lists::scheme",
        "iter().count()",
    );
    let lexpr =
        Caller::new("lexpr", "lexpr = '0.2.7'", "lexpr::sexp", "list_iter().unwrap().count()");
    harness.table(&["Compile time", "Seconds", "To lexpr"]);
    for (name, elements, is_clean) in [
        ("Clean build, one small literal", 3, true),
        ("A literal of 10,000 elements", 10_000, false),
    ] {
        let timing = ours.build(elements, is_clean);
        let ratio = timing.against(lexpr.build(elements, is_clean));
        harness.row(name, &[&[timing.nanos / 1e9], &[ratio]]);
    }
    harness.row("A literal of 100,000 elements", &[&[ours.build(100_000, false).nanos / 1e9], &[]]);
}
