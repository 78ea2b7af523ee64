//! The list procedures that return a procedure. `mod.rs` explains the rows.
//!
//! Each works in two stages, as in `((list-deletor even?) '(1 2 3))`. The builtin in `ALL` only
//! stores its arguments in a `Partial`. When the `Partial` is called, a second builtin gets both
//! the stored arguments and the new arguments, and does the work.

use scheme_lists::prelude::*;

use crate::arguments::Arguments;
use crate::callback::Callback;
use crate::error::Result;
use crate::procedure::{Builtin, Partial};

pub const ALL: &[Builtin] = builtins! {
    ["list-deletor"] (test: procedure) => partial(DELETOR, [test]);
    ["list-deletor!"] (test: procedure) => partial(DELETOR_MUT, [test]);
    ["member-procedure"] (same: procedure) => partial(MEMBER, [same]);
    ["association-procedure"]
    (same: procedure, selector: procedure) => partial(ASSOCIATION, [same, selector]);
    ["delete-member-procedure"]
    (deletor: procedure, same: procedure) => partial(DELETE_MEMBER, [deletor, same]);
    ["delete-association-procedure"] (deletor: procedure, same: procedure, selector: procedure) => {
        partial(DELETE_ASSOCIATION, [deletor, same, selector])
    };
};

/// Returns a procedure that calls `second_stage` with `stored`, followed by its own arguments.
fn partial<const N: usize>(second_stage: Builtin, stored: [Callback<'_>; N]) -> MutValue {
    let first_arguments = stored.into_iter().map(|callback| callback.procedure).collect();
    MutValue::managed(Partial { builtin: second_stage, first_arguments })
}

// In these second stages, `f(…)` returns a Rust closure, which is called at once.

const DELETOR: Builtin = builtin! {
    ["list-deletor" list_deletor] (test: procedure, list: list) => f(test.predicate())(&list)?
};

const DELETOR_MUT: Builtin = builtin! {
    ["list-deletor!" list_deletor_mut] (test: procedure, list: list) => f(test.predicate())(&list)?
};

const MEMBER: Builtin = builtin! {
    ["member-procedure" member_procedure]
    (same: procedure, x: any, list: list) => f(same.relation())(&x, &list)?
};

const ASSOCIATION: Builtin = builtin! {
    ["association-procedure" association_procedure]
    (same: procedure, selector: procedure, key: any, list: list) => {
        f(same.relation(), selector.unary())(&key, &list)?
    }
};

const DELETE_MEMBER: Builtin = builtin! {
    ["delete-member-procedure" delete_member_procedure]
    (deletor: deletor, same: procedure, x: any, list: list) => match deletor {
        Deletor::Copying => f(list_deletor, same.relation())(&x, &list)?,
        Deletor::InPlace => f(list_deletor_mut, same.relation())(&x, &list)?,
    }
};

const DELETE_ASSOCIATION: Builtin = builtin! {
    ["delete-association-procedure" delete_association_procedure]
    (deletor: deletor, same: procedure, selector: procedure, key: any, list: list) => match deletor {
        Deletor::Copying => f(list_deletor, same.relation(), selector.unary())(&key, &list)?,
        Deletor::InPlace => f(list_deletor_mut, same.relation(), selector.unary())(&key, &list)?,
    }
};

/// How a procedure deletes elements from a list.
enum Deletor {
    Copying,
    InPlace,
}

/// A kind of parameter that only this module uses.
impl Arguments<'_> {
    /// Takes an argument that must be the builtin `list-deletor` or `list-deletor!`, and returns
    /// which of the two it is.
    fn deletor(&mut self) -> Result<Deletor> {
        self.take_as("list-deletor or list-deletor!", |argument| {
            let builtin = argument.downcast_ref::<Builtin>()?;
            match builtin.name {
                "list-deletor" => Some(Deletor::Copying),
                "list-deletor!" => Some(Deletor::InPlace),
                _ => None,
            }
        })
    }
}
