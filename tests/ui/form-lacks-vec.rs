#[derive(scheme_lists::Form)]
#[scheme { (rows (,0 ...) ...) }]
struct Rows(Vec<u8>);

fn main() {}
