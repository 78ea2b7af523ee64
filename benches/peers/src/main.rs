//! This library beside its peers, on the same work in the same run.
//!
//! `cargo run --release --manifest-path benches/peers/Cargo.toml [SECTION…]`

mod caller;
mod chez;
mod compile;
mod costs;
mod datums;
mod growth;
mod harness;
mod in_place;
mod programs;
mod size;
mod text;
mod typed;

use harness::Harness;

/// A name, what to run, and how many rounds. On a shared machine speed drifts by the second, so
/// the peers take turns, and each counts with its best round.
type Section = (&'static str, fn(&mut Harness), usize);

const SECTIONS: [Section; 11] = [
    ("programs", programs::compare, 16),
    ("datums", datums::compare, 5),
    ("costs", costs::compare, 3),
    ("growth", growth::compare, 3),
    ("churn", datums::compare_after_churn, 5),
    ("list", typed::compare_list, 3),
    ("in-place", in_place::compare, 8),
    ("ra", typed::compare_ra_list, 2),
    ("text", text::compare, 8),
    ("size", size::compare, 1),
    ("compile", compile::compare, 1),
];

fn main() {
    let wanted = Vec::from_iter(std::env::args().skip(1));
    if let Some(unknown) =
        wanted.iter().find(|name| SECTIONS.iter().all(|(known, ..)| known != name))
    {
        eprintln!("unknown section `{unknown}`; choose from {:?}", SECTIONS.map(|(name, ..)| name));
        std::process::exit(1);
    }
    // Some peers recurse along a list.
    let thread = std::thread::Builder::new().stack_size(1 << 30).spawn(move || {
        let mut harness = Harness::new();
        let mut report = String::new();
        for (name, compare, rounds) in SECTIONS {
            if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
                for _ in 0..rounds {
                    harness.report.clear();
                    compare(&mut harness);
                }
                report += &harness.report;
            }
        }
        println!("{report}");
    });
    thread.unwrap().join().unwrap();
}
