#![deny(deprecated)]

use scheme_lists::prelude::*;

fn main() {
    let _ = scheme! { (1_000/3 0x10/3 .05f32) };
    let _ = scheme! { (256u8 -1u8 1e40f32) };
    let _ = scheme! { (0805 0 0.05 10.005 |0805| R-0805) };
    let _ = scheme! { (-128i8 255u8 1_000 0xFF x-1_000 12px 1+2i #xFf #e1.5 |1_000/3|) };
}
