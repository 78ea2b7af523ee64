use scheme_lists::prelude::*;

struct Query;

impl From<Query> for Value {
    fn from(_: Query) -> Self {
        Self::NIL
    }
}

fn main() {
    let (query, maybe) = (Query, Some(1));
    let _ = quasiquote! { (,query ,maybe) };
    //~ E0277 at `query`: implement `From<&Query>`
    //~ E0277 at `maybe`: for an `Option` or an iterator, write `,@`
}
