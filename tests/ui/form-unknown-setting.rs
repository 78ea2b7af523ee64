use scheme_lists::Form;

#[derive(Form)]
#[scheme { (a ,0) }]
struct A(#[scheme(default)] u8);

#[derive(Form)]
#[scheme { (b) }]
#[scheme(max_depth = "many")]
struct B;

fn main() {}
