//! Equality, types, strings and control.

use scheme_lists::prelude::*;

use crate::linear;
use crate::procedure::{Builtin, Values};

pub const ALL: &[Builtin] = builtins! { f;
    ["eq?" is_eq, "eqv?" is_eqv, "equal?" is_equal] (a: any, b: any) => f(&a, &b);
    ["not"] (x: any) => !x.is_true();
    ["symbol?"] (x: any) => x.as_symbol().is_some();
    ["string?"] (x: any) => x.as_str().is_some();
    ["string=?"] (strings: many string) => strings.is_sorted_by(|a, b| a == b);
    ["string<?"] (strings: many string) => strings.is_sorted_by(|a, b| a < b);
    ["vector"] (items: many any) => MutValue::vector(items);
    ["values"] (values: many any) => Values::pack(values);

    // These two give a procedure and its arguments, and the evaluator makes the call.
    ["apply"] (procedure: procedure, arguments: many any) => {
        let (last, front) = arguments.split_last().map_or((MutValue::NIL, &[][..]), |(last, front)| (last.clone(), front));
        let call = cons(procedure.procedure, cons_star(front, linear::spine(&last)?));
        length(&call)?;
        Values::pack(Vec::from_iter(&call))
    };
    ["call-with-values"] (producer: procedure, consumer: procedure) => {
        Values::pack([&[consumer.procedure], Values::unpack(&producer.try_call([])?)].concat())
    };
};
