#[derive(scheme_lists::Form)]
#[scheme { (a ...) }]
struct Many;

fn main() {}
