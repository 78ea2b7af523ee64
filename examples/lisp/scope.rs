//! Local variables.
//!
//! A *scope* is a list of frames, the innermost first. A *frame* has the variables of one call or
//! `let`, as an association list. Inside `(let ((a 1)) (let ((b 2) (c 3)) …))`, the scope is
//! `(((b . 2) (c . 3)) ((a . 1)))`.
//!
//! A closure refers to its scope, which often refers back to the closure. Scopes are made of the
//! library's pairs so that its cycle collector can see these cycles, and free them.

use scheme_lists::prelude::*;

use crate::error::Result;

#[derive(Clone)]
pub struct Scope {
    frames: MutValue,
}

impl Scope {
    /// The scope with no local variables. The `Interpreter` holds the global variables.
    pub const TOP_LEVEL: Self = Self { frames: MutValue::NIL };

    pub fn is_top_level(&self) -> bool {
        self.frames.is_null()
    }

    /// Returns the `(name . value)` pair of the innermost local variable with this name.
    pub fn lookup(&self, name: &MutValue) -> Result<Option<MutValue>> {
        for frame in &self.frames {
            if let Some(entry) = assq(name, &frame)? {
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }

    /// Adds a variable to the innermost frame. Closures that already have this scope see it too.
    pub fn define(&self, name: MutValue, value: MutValue) -> Result<()> {
        let frame = car(&self.frames)?;
        set_car(&self.frames, alist_cons(name, value, frame))?;
        Ok(())
    }

    /// Returns a scope inside this one, with a new frame that binds `parameters` to `values`.
    ///
    /// In a dotted parameter list, such as `(a b . rest)`, the last name gets a list of the values
    /// that are left over.
    pub fn extend(&self, parameters: &MutValue, values: &[MutValue]) -> Result<Self> {
        let required = count_pairs(parameters);
        let end = parameters.iter().end();
        let has_too_few = values.len() < required;
        let has_too_many = end == End::Proper && values.len() > required;
        if has_too_few || has_too_many {
            let count = values.len();
            let message = format!("the parameters {parameters} do not fit {count} arguments");
            return Err(Error::custom(message));
        }

        // Each Rust tuple becomes a `(name . value)` pair.
        let frame: MutValue = parameters.iter().zip(values).collect();
        let frame = match end {
            End::Proper => frame,
            End::Dotted(rest_name) => alist_cons(rest_name, list(&values[required..]), frame),
            End::Circular => return Err(Error::custom("the parameter list is circular")),
        };
        Ok(Self { frames: cons(frame, self.frames.clone()) })
    }

    /// Reports the frames to the cycle collector, for a closure that holds this scope.
    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.frames);
    }
}
