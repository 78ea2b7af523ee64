#[derive(Clone)]
struct Opaque;

#[derive(scheme_lists::Form)]
#[scheme { (,0) }]
struct Holder(Box<Opaque>);
//~ E0277 at `Opaque`: `Opaque` cannot be put into a datum
//~ E0277 at `Opaque`

fn main() {}
