//! Building, aliasing, mutating, dropping and collecting, against a plain model.
#![no_main]

#[path = "../../tests/model/mod.rs"]
mod model;

libfuzzer_sys::fuzz_target!(|script: &[u8]| model::run(script));
