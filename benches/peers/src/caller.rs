//! A crate that uses a library, to be timed or weighed.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use crate::harness::{Timing, scratch};

pub struct Caller {
    folder: PathBuf,
}

impl Caller {
    pub fn new(name: &str, dependency: &str) -> Self {
        let folder = scratch().join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = \"caller\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependency}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        Self { folder }
    }

    pub fn ours() -> Self {
        let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
        Self::new("ours", &format!("scheme-lists = {{ path = '{root}' }}"))
    }

    pub fn lexpr() -> Self {
        Self::new("lexpr", "lexpr = '0.2.7'")
    }

    /// The bytes of a program, optimised and stripped.
    pub fn size(&self, code: &str) -> f64 {
        fs::write(self.folder.join("src/main.rs"), code).unwrap();
        self.cargo("build --release --config profile.release.strip=true");
        fs::metadata(self.folder.join("target/release/caller")).unwrap().len() as f64
    }

    fn cargo(&self, command: &str) -> String {
        let mut cargo = Command::new(env!("CARGO"));
        let output = cargo
            .args(command.split(' '))
            .arg("--quiet")
            .current_dir(&self.folder)
            .env("CARGO_INCREMENTAL", "0")
            .env_remove("CARGO_TARGET_DIR")
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The best of three runs of `command`, each after `before`. The program prints its digest.
    pub fn time(&self, code: &str, [before, command]: [&str; 2]) -> Timing {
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
