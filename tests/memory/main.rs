//! Memory use, at a size that `cargo test` can wait for.

mod bounds;

/// More pairs as the bounds have room for.
const MANY: usize = 1_500_000;
