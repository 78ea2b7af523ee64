//! Chez Scheme, in a process that times itself when criterion asks.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::harness::{Harness, Timing};

pub fn time(harness: &mut Harness, work: &str, size: usize) -> Timing {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/src/chez.ss");
    let mut command = Command::new("chezscheme");
    command
        .args(["--optimize-level", "2", "--script", script])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut chez = command.spawn().expect("Debian's chezscheme is installed");
    let (mut requests, mut answers) =
        (chez.stdin.take().unwrap(), BufReader::new(chez.stdout.take().unwrap()).lines());
    let mut ask = |runs: u64| {
        writeln!(requests, "{work} {size} {runs}").unwrap();
        let answer = answers.next().unwrap().unwrap();
        let (nanos, digest) = answer.split_once(' ').unwrap();
        (Duration::from_nanos(nanos.parse().unwrap()), digest.parse().unwrap())
    };
    let (_, digest) = ask(1);
    let nanos = harness
        .median(&format!("{work} {size} chez"), |bencher| bencher.iter_custom(|runs| ask(runs).0));
    drop(requests);
    chez.wait().unwrap();
    Timing { nanos, digest }
}
