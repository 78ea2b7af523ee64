#[derive(scheme_lists::Form)]
#[scheme { (point ,0 ,y) }]
struct Point(u8, u8);

fn main() {}
