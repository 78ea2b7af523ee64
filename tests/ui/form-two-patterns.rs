#[derive(scheme_lists::Form)]
#[scheme { on }]
#[scheme { yes }]
struct On;

fn main() {}
