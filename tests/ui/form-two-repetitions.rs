#[derive(scheme_lists::Form)]
#[scheme { (,@0 ,@1) }]
struct Halves(Vec<u8>, Vec<u8>);

fn main() {}
