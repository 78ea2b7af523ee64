//! Loads a configuration file into a struct, through serde: `cargo run --example config [FILE]`.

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

fn run() -> Result<(), Box<dyn std::error::Error>> {
    let bytes = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read(path)?,
        None => include_bytes!("server.scm").to_vec(),
    };
    let config: Config = Style::Forms.read(bytes)?;
    println!("{config:#?}\n\n{}", Style::Forms.pretty(60).to_string(&config)?);
    Ok(())
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("cannot load the configuration: {error}");
    ExitCode::FAILURE
}
