use scheme_lists::Form;

#[derive(Form)]
#[scheme { (a ,0) }]
struct A(Option<u8>);

fn main() {}
