#[derive(scheme_lists::Form)]
#[scheme { (square ,0 ,0) }]
struct Square(u8);

fn main() {}
