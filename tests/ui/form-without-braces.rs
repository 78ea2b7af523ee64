#[derive(scheme_lists::Form)]
#[scheme((point ,0))]
struct Point(u8);

fn main() {}
