//! The builtins for equality, types, strings and calls. `mod.rs` explains the rows.

use scheme_lists::prelude::*;

use crate::error::Result;
use crate::linear;
use crate::procedure::Builtin;
use crate::results::{TailCall, Values};

pub const ALL: &[Builtin] = builtins! {
    ["eq?" is_eq, "eqv?" is_eqv, "equal?" is_equal] (a: any, b: any) => f(&a, &b);
    ["not"] (x: any) => !x.is_true();
    ["symbol?"] (x: any) => x.as_symbol().is_some();
    ["string?"] (x: any) => x.as_str().is_some();
    // `is_sorted_by` checks that the test holds between each string and the next.
    ["string=?"] (strings: many string) => strings.is_sorted_by(|a, b| a == b);
    ["string<?"] (strings: many string) => strings.is_sorted_by(|a, b| a < b);
    ["vector"] (items: many any) => MutValue::vector(items);
    ["values"] (values: many any) => Values::pack(values);

    ["apply"] (callback: procedure, arguments: many any) => apply(callback.procedure, arguments)?;
    ["call-with-values"] (producer: procedure, consumer: procedure) => {
        let produced = producer.try_call([])?;
        TailCall { procedure: consumer.procedure, arguments: Values::unpack(&produced).to_vec() }
    };
};

/// Returns the call that Scheme's `apply` asks for. The last argument is a list of further
/// arguments, so `(apply f 1 '(2 3))` is the call `(f 1 2 3)`.
fn apply(procedure: MutValue, mut arguments: Vec<MutValue>) -> Result<TailCall> {
    let last = arguments.pop().unwrap_or(MutValue::NIL);
    let arguments = cons_star(arguments, linear::list(&last)?);

    // `length` is called only to refuse a dotted or circular list of arguments.
    length(&cons(&procedure, arguments.clone()))?;
    Ok(TailCall { procedure, arguments: arguments.iter().collect() })
}
