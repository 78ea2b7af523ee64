//! Timing with criterion, checking that results agree, and printing ratios.

use std::collections::HashMap;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::Duration;

use criterion::{BatchSize, Bencher, Criterion, SamplingMode};

pub const SIZES: [usize; 3] = [8, 1000, 1_000_000];

/// Nanoseconds for one run, and a digest of its result.
#[derive(Clone, Copy)]
pub struct Timing {
    pub nanos: f64,
    pub digest: i64,
}

impl Timing {
    /// How many times faster this is than `peer`, which must have the same result.
    pub fn against(self, peer: Self) -> f64 {
        assert_eq!(self.digest, peer.digest, "the results differ");
        peer.nanos / self.nanos
    }
}

/// Depends on the order. `chez.ss` has the same formula.
pub fn digest(numbers: impl IntoIterator<Item = i64>) -> i64 {
    numbers.into_iter().fold(0, |sum, n| (sum * 31 + n) % 1_000_003)
}

/// The same scrambled numbers for every peer.
pub fn scrambled(len: usize) -> impl Iterator<Item = i64> {
    std::iter::successors(Some(48_271), |n| Some(n * 48_271 % 2_147_483_647)).take(len)
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

pub fn scratch() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("target/scratch")
}

pub struct Harness {
    /// The lowest median of each measurement, over the rounds so far.
    best: HashMap<String, f64>,
    pub report: String,
}

impl Harness {
    pub fn new() -> Self {
        _ = std::fs::remove_dir_all(scratch().join("criterion"));
        Self { best: HashMap::new(), report: String::new() }
    }

    /// Times `work` and the drop of its result.
    pub fn time<I, T>(
        &mut self,
        name: &str,
        input: &I,
        work: impl Fn(&I) -> T,
        digest: impl Fn(&T) -> i64,
    ) -> Timing {
        let digest = digest(&work(input));
        Timing {
            nanos: self.median(name, |bencher| bencher.iter(|| work(black_box(input)))),
            digest,
        }
    }

    /// Times `change` alone: not the making of its input, nor the drop of that.
    pub fn time_change<I>(
        &mut self,
        name: &str,
        make: impl Fn() -> I,
        change: impl Fn(&mut I),
        digest: impl Fn(&I) -> i64,
    ) -> Timing {
        let mut sample = make();
        change(&mut sample);
        let batches = |bencher: &mut Bencher<'_>| {
            bencher.iter_batched_ref(&make, &change, BatchSize::PerIteration)
        };
        Timing { nanos: self.median(name, batches), digest: digest(&sample) }
    }

    pub fn median(&mut self, name: &str, routine: impl FnMut(&mut Bencher<'_>)) -> f64 {
        let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "-").to_lowercase();
        // A new one each time: it would save a name that it has seen in another folder.
        Criterion::default()
            .output_directory(&scratch().join("criterion"))
            .sample_size(10)
            .nresamples(1001)
            .warm_up_time(Duration::from_millis(40))
            .measurement_time(Duration::from_millis(120))
            .benchmark_group("peers")
            .sampling_mode(SamplingMode::Flat)
            .bench_function(&name, routine);
        let estimates =
            std::fs::read(scratch().join(format!("criterion/peers/{name}/new/estimates.json")))
                .unwrap();
        let estimates: serde_json::Value = serde_json::from_slice(&estimates).unwrap();
        let median = estimates["median"]["point_estimate"].as_f64().unwrap();
        *self.best.entry(name).and_modify(|best| *best = best.min(median)).or_insert(median)
    }

    pub fn table(&mut self, columns: &[&str]) {
        self.report +=
            &format!("\n| {} |\n|---|{}\n", columns.join(" | "), "--:|".repeat(columns.len() - 1));
    }

    /// A row in which each cell has one ratio, or one for each size.
    pub fn row(&mut self, name: &str, cells: &[&[f64]]) {
        let ratio = |ratio: &f64| format!("{ratio:.*}", if *ratio < 10.0 { 2 } else { 0 });
        let cell = |ratios: &&[f64]| Vec::from_iter(ratios.iter().map(ratio)).join(" / ");
        self.report +=
            &format!("| {name} | {} |\n", Vec::from_iter(cells.iter().map(cell)).join(" | "));
    }
}
