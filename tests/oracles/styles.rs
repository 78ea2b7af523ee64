//! Other Schemes read what the serde styles write.

use std::process::Command;

use scheme_lists::serde::Style;
use serde::Serialize;

use crate::support::{run, text};

#[derive(Serialize)]
enum Mode {
    #[serde(rename = "1st mode")]
    First,
    Sized(f64, i128),
}

#[derive(Serialize)]
struct Settings {
    text: &'static str,
    letter: char,
    bytes: &'static serde_bytes::Bytes,
    #[serde(rename = "a|b")]
    modes: [Mode; 2],
    free: serde_json::Value,
    on: bool,
}

#[test]
fn guile_and_chez_read_each_style_as_we_do() {
    let settings = Settings {
        text: "a \"b\"\n\t\\x41;\x1b[0m\x0c\x7f",
        letter: '(',
        bytes: serde_bytes::Bytes::new(b"ab"),
        modes: [Mode::First, Mode::Sized(1.5, i128::MIN)],
        free: serde_json::json!({ "list": [1] }),
        on: false,
    };
    for style in
        [Style::Forms, Style::Plist].into_iter().flat_map(|style| [style, style.pretty(30)])
    {
        let written = style.to_string(&settings).unwrap();
        // Only once it has read the text is Guile told to write escapes as R7RS does.
        for (program, flags, setup) in [
            (
                "guile-3.0",
                &["--no-auto-compile", "-s", "/dev/stdin"][..],
                "(read-enable 'r6rs-hex-escapes)",
            ),
            ("chezscheme", &["-q"], ""),
        ] {
            let echo = run(
                Command::new(program).args(flags),
                format!("(let ((x '{written})) {setup} (write x))"),
            );
            assert_eq!(
                scheme_lists::read(&echo.stdout),
                scheme_lists::read(&written),
                "{program}: {}",
                text(&echo.stderr)
            );
        }
    }
}
