//! This library beside its peers, on the same work in the same run.
//!
//! `cargo run --release --manifest-path benches/peers/Cargo.toml [SECTION…]`

mod chez;
mod compile;
mod datums;
mod deriv;
mod harness;
mod text;
mod typed;

use harness::Harness;

type Section = (&'static str, fn(&mut Harness));

const SECTIONS: [Section; 7] = [
    ("datums", datums::compare),
    ("churn", datums::compare_after_churn),
    ("deriv", deriv::compare),
    ("list", typed::compare_list),
    ("ra", typed::compare_ra_list),
    ("text", text::compare),
    ("compile", compile::compare),
];

fn main() {
    let wanted = Vec::from_iter(std::env::args().skip(1));
    if let Some(unknown) = wanted.iter().find(|name| SECTIONS.iter().all(|(known, _)| known != name)) {
        eprintln!("unknown section `{unknown}`; choose from {:?}", SECTIONS.map(|(name, _)| name));
        std::process::exit(1);
    }
    // Some peers recurse along a list.
    let thread = std::thread::Builder::new().stack_size(1 << 30).spawn(move || {
        let mut harness = Harness::new();
        for (name, compare) in SECTIONS {
            if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
                compare(&mut harness);
            }
        }
        println!("{}", harness.report);
    });
    thread.unwrap().join().unwrap();
}
