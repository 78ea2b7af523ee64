//! The list procedures that return a procedure. Each keeps its arguments until the rest are given.

use scheme_lists::prelude::*;

use crate::arguments::{Arguments, Callback};
use crate::error::Result;
use crate::procedure::{Builtin, Partial};

pub const ALL: &[Builtin] = builtins! { f;
    ["list-deletor"] (test: procedure) => partial(DELETOR, [test]);
    ["list-deletor!"] (test: procedure) => partial(DELETOR_MUT, [test]);
    ["member-procedure"] (same: procedure) => partial(MEMBER, [same]);
    ["association-procedure"] (same: procedure, selector: procedure) => partial(ASSOCIATION, [same, selector]);
    ["delete-member-procedure"] (deletor: procedure, same: procedure) => partial(DELETE_MEMBER, [deletor, same]);
    ["delete-association-procedure"] (deletor: procedure, same: procedure, selector: procedure) => {
        partial(DELETE_ASSOCIATION, [deletor, same, selector])
    };
};

const DELETOR: &[Builtin] = builtins! { f;
    ["list-deletor" list_deletor] (test: procedure, list: list) => f(test.test())(&list)?;
};
const DELETOR_MUT: &[Builtin] = builtins! { f;
    ["list-deletor!" list_deletor_mut] (test: procedure, list: list) => f(test.test())(&list)?;
};
const MEMBER: &[Builtin] = builtins! { f;
    ["member-procedure" member_procedure] (same: procedure, x: any, list: list) => f(same.relation())(&x, &list)?;
};
const ASSOCIATION: &[Builtin] = builtins! { f;
    ["association-procedure" association_procedure] (same: procedure, selector: procedure, key: any, list: list) => {
        f(same.relation(), selector.unary())(&key, &list)?
    };
};
const DELETE_MEMBER: &[Builtin] = builtins! { f;
    ["delete-member-procedure" delete_member_procedure] (is_in_place: deletor, same: procedure, x: any, list: list) => {
        match is_in_place {
            true => f(list_deletor_mut, same.relation())(&x, &list)?,
            false => f(list_deletor, same.relation())(&x, &list)?,
        }
    };
};
const DELETE_ASSOCIATION: &[Builtin] = builtins! { f;
    ["delete-association-procedure" delete_association_procedure]
    (is_in_place: deletor, same: procedure, selector: procedure, key: any, list: list) => {
        let (same, selector) = (same.relation(), selector.unary());
        match is_in_place {
            true => f(list_deletor_mut, same, selector)(&key, &list)?,
            false => f(list_deletor, same, selector)(&key, &list)?,
        }
    };
};

fn partial<const N: usize>(completed: &[Builtin], given: [Callback<'_>; N]) -> MutValue {
    MutValue::managed(Partial {
        builtin: completed[0],
        given: given.map(|callback| callback.procedure).into(),
    })
}

impl Arguments<'_> {
    /// Whether the deletor is the one that works in place.
    fn deletor(&mut self) -> Result<bool> {
        self.checked("list-deletor or list-deletor!", |deletor| {
            match deletor.downcast_ref::<Builtin>()?.name {
                "list-deletor" => Some(false),
                "list-deletor!" => Some(true),
                _ => None,
            }
        })
    }
}
