#[derive(scheme_lists::Form)]
#[scheme { (point ,x) }]
struct Point {
    x: u8,
    y: u8,
}

fn main() {}
