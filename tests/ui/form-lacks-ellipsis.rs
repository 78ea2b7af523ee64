#[derive(scheme_lists::Form)]
#[scheme { (begin ,body) }]
struct Begin {
    body: Vec<u8>,
}

fn main() {}
