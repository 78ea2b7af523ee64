use scheme_lists::Form;

#[derive(Form)]
#[scheme { (a ,0) }]
struct A(#[scheme(skip)] u8);

fn main() {}
