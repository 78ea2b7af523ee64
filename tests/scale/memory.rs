//! Memory use at full size. It is a program of its own, since it counts every allocation.

#[path = "../memory/bounds.rs"]
mod bounds;

const MANY: usize = 10_000_000;
