#[derive(Clone)]
struct Opaque;

#[derive(scheme_lists::Form)]
//~ E0277: `Opaque` cannot be put into a datum
#[scheme { (,0) }]
struct Holder(Box<Opaque>);
//~ E0277 at `Opaque`

fn main() {}
