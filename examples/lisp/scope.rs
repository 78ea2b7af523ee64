//! Local variables. A scope is a list of frames, and a frame is an association list, so the
//! library's collector sees the cycles between scopes and closures.

use scheme_lists::prelude::*;

use crate::error::{LispError, Result};

/// The `(name . value)` pair of a local variable.
pub fn lookup(scope: &MutValue, name: &MutValue) -> Result<Option<MutValue>> {
    Ok(scope.iter().find_map(|frame| assq(name, &frame).transpose()).transpose()?)
}

/// Adds a variable to the innermost frame.
pub fn define(scope: &MutValue, name: &MutValue, value: MutValue) -> Result<()> {
    Ok(set_car(scope, alist_cons(name.clone(), value, car(scope)?))?)
}

/// A scope within `parent` that binds a parameter list such as `(a b . rest)`.
pub fn extend(parent: &MutValue, parameters: &MutValue, values: &[MutValue]) -> Result<MutValue> {
    let required = count_pairs(parameters);
    let rest = parameters.iter().end();
    if values.len() < required || rest == End::Proper && values.len() > required {
        return Err(LispError::new(format_args!(
            "the parameters {parameters} do not fit {} arguments",
            values.len()
        )));
    }
    let mut frame: MutValue = parameters.iter().zip(values).collect();
    match rest {
        End::Proper => {}
        End::Dotted(name) => frame = alist_cons(name, list(&values[required..]), frame),
        End::Circular => return Err(LispError::new("the parameter list is circular")),
    }
    Ok(cons(frame, parent.clone()))
}
