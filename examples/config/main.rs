//! Loads a configuration file into a struct, through serde: `cargo run --example config [FILE]`.
//!
//! `server.scm` is the sample. In the `Forms` style, a field is written as `(key value …)`.

use std::process::ExitCode;

use scheme_lists::serde::Style;
use serde::{Deserialize, Serialize};

#[derive(Debug, Deserialize, Serialize)]
#[serde(rename = "server", rename_all = "kebab-case", deny_unknown_fields)]
struct Config {
    name: String,
    log_level: Level,
    #[serde(default, rename = "listener")]
    listeners: Vec<Listener>,
    storage: Storage,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Level {
    Info,
    Warning,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Listener {
    port: u16,
    #[serde(default)]
    private: bool,
    tls: Option<Tls>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Tls {
    certificate: String,
    protocols: Vec<String>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Storage {
    Memory,
    Disk { path: String, megabytes: u32 },
}

/// Reads the file or the sample. Prints the result as Rust sees it, and again as S-expressions.
fn run() -> Result<(), Box<dyn std::error::Error>> {
    let bytes = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read(path)?,
        None => include_bytes!("server.scm").to_vec(),
    };
    let config: Config = Style::Forms.read(bytes)?;

    let width = 60;
    let text = Style::Forms.pretty(width).to_string(&config)?;
    println!("{config:#?}\n\n{text}");
    Ok(())
}

fn main() -> ExitCode {
    if let Err(error) = run() {
        eprintln!("cannot load the configuration: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
