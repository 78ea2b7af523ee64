//! KiCad's demos, and KiCad itself.

use std::fs;
use std::process::Command;

use scheme_lists::prelude::*;

use crate::support::{ROOT, example, files, scratch, text};

pub const ENDINGS: [&str; 3] = [".kicad_pcb", ".kicad_sch", ".kicad_sym"];
const READING: ReadOptions = ReadOptions::new().dialect(Dialect::KiCad);
const WRITING: WriteOptions = WriteOptions::new().dialect(Dialect::KiCad);

/// Brackets, strings and other atoms, split without the library's help.
fn spellings(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let mut is_escaped = true;
        let ends_string = |c: char| {
            let was_escaped = is_escaped;
            is_escaped = !was_escaped && c == '\\';
            !was_escaped && c == '"'
        };
        let len = match first {
            '(' | ')' => 1,
            '"' => 1 + rest.find(ends_string).unwrap(),
            _ => {
                rest.find(|c: char| c.is_whitespace() || c == '(' || c == ')').unwrap_or(rest.len())
            }
        };
        tokens.push(&rest[..len]);
        rest = rest[len..].trim_start();
    }
    tokens
}

#[test]
fn files_are_written_back_as_spelled() {
    let paths = files("kicad-demos", &ENDINGS);
    assert_eq!(paths.len(), 65);
    for path in paths {
        let original = fs::read_to_string(&path).unwrap();
        for dialect in [Dialect::KiCad, Dialect::Data] {
            let datum = READING.dialect(dialect).read(&original).unwrap();
            let written = WRITING.dialect(dialect).to_string(&datum).unwrap();
            assert!(spellings(&written) == spellings(&original), "{path}");
        }
    }
}

/// What a script of ours prints, run with KiCad's module.
pub fn ask_kicad(arguments: &[String]) -> String {
    let mut python = Command::new("/usr/bin/python3");
    let output =
        python.arg(format!("{ROOT}/tests/oracles/boards.py")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", text(&output.stderr));
    text(&output.stdout).to_owned()
}

#[test]
fn kicad_loads_each_rewritten_board_to_the_same_content() {
    let mut arguments = vec!["compare".to_owned()];
    for (index, path) in files("kicad-demos", &[".kicad_pcb"]).into_iter().enumerate() {
        let (board, copy) = (
            READING.read(fs::read(&path).unwrap()).unwrap(),
            scratch(&format!("{index}.kicad_pcb")),
        );
        let options = [WRITING, WRITING.pretty(40), WRITING.native_layout()][index % 3];
        fs::write(&copy, options.to_string(&board).unwrap()).unwrap();
        // Beside the original stands its project, which KiCad would load too.
        let original = scratch(&format!("{index}-original.kicad_pcb"));
        fs::copy(path, &original).unwrap();
        arguments.extend([original, copy]);
    }
    assert_eq!(ask_kicad(&arguments), "same\n".repeat(14));
}

#[test]
fn kicad_loads_the_board_that_the_example_edited() {
    let (original, copy) =
        (&files("kicad-demos", &["/video.kicad_pcb"])[0], scratch("edited.kicad_pcb"));
    let output =
        example("board").args([original, "C1", "2.2 µF", "0.054", "-0.000001"]).output().unwrap();
    fs::write(&copy, &output.stdout).unwrap();
    assert_eq!(
        ask_kicad(&["show".to_owned(), copy, "C1".to_owned()]),
        "2.2 µF 358575000 58292999\n"
    );
    let old = fs::read_to_string(original).unwrap();
    assert_eq!(old.lines().zip(text(&output.stdout).lines()).filter(|(a, b)| a != b).count(), 2);
}

#[test]
fn what_kicad_saves_is_read_to_the_values_that_went_in() {
    let mut rng = fastrand::Rng::with_seed(27);
    let mut values = vec![-0.0, 0.0, 1e-5, -1e-7, 1.5e20];
    values.extend((0..200).map(|_| f64::from(rng.i16(..)) * 10_f64.powi(rng.i32(-25..25))));
    let path = scratch("numbers.kicad_pcb");
    let numbers = values.iter().map(|x| format!("{x:?}"));
    ask_kicad(&Vec::from_iter(["save".to_owned(), path.clone()].into_iter().chain(numbers)));

    let saved = fs::read_to_string(path).unwrap();
    assert!(saved.contains(" -0 ") && saved.contains("e-0") && saved.contains("e+2"), "{saved}");
    let board = READING.read(&saved).unwrap();
    assert_eq!(board.get_all("footprint").count(), values.len());
    for footprint in board.get_all("footprint") {
        let index: usize = footprint[0].as_str().unwrap().parse().unwrap();
        let (wanted, found) = (values[index], &footprint["model"]["rotate"]["xyz"][0]);
        let found = f64::try_from(found).unwrap_or_else(|_| panic!("{found}"));
        // KiCad keeps ten digits, or sixteen places.
        assert!((found - wanted).abs() <= 1e-16_f64.max(wanted.abs() * 1e-9), "{wanted} {found}");
        assert_eq!(found.is_sign_negative(), wanted.is_sign_negative(), "{wanted}");
    }
    assert!(spellings(&WRITING.to_string(&board).unwrap()) == spellings(&saved));
}
