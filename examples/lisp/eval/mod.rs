//! The evaluator: variables, calls, and the loop that makes tail calls.
//!
//! A form is in *tail position* if its value is also the value of the enclosing form, as with the
//! branches of an `if`. Scheme writes loops as calls in tail position, so these must not use up the
//! stack. The technique here is a trampoline. A function that reaches a form in tail position does
//! not evaluate it, but returns it as a `Step::Tail`. The loop in `finish` takes the next step:
//!
//! ```text
//! Tail (if #t (+ 1 2) 0)   gives   Tail (+ 1 2)   gives   Done 3
//! ```

mod quasiquote;
mod special_forms;

use std::cell::RefCell;
use std::collections::HashMap;

use scheme_lists::prelude::*;

use crate::arguments::Arguments;
use crate::error::{self, Result};
use crate::procedure::{Builtin, Closure, Partial};
use crate::results::{TailCall, unspecific};
use crate::scope::Scope;
use crate::{bindings, stack};

pub struct Interpreter {
    globals: RefCell<HashMap<Symbol, MutValue>>,
}

/// How far the evaluation of a form has come.
enum Step {
    /// The value is known.
    Done(MutValue),
    /// The value is that of this form, which has yet to be evaluated in this scope.
    Tail(MutValue, Scope),
}

impl Step {
    fn tail(form: &MutValue, scope: &Scope) -> Self {
        Self::Tail(form.clone(), scope.clone())
    }
}

impl Interpreter {
    /// Returns an interpreter whose global variables are the builtins.
    pub fn new() -> Self {
        let mut globals = HashMap::new();
        for builtin in bindings::all() {
            globals.insert(Symbol::new(builtin.name), MutValue::foreign(builtin));
        }
        Self { globals: RefCell::new(globals) }
    }

    /// Evaluates one form of a program. An error that a callback throws is caught here.
    pub fn eval_top_level(&self, form: &MutValue) -> Result<MutValue> {
        error::catch(|| self.eval(form, &Scope::TOP_LEVEL))
    }

    /// Calls a procedure, and returns its value.
    pub fn apply(&self, procedure: &MutValue, arguments: &[MutValue]) -> Result<MutValue> {
        self.finish(self.call(procedure, arguments)?)
    }

    /// Returns the value of a form. This recurses, so it is not for a form in tail position.
    fn eval(&self, form: &MutValue, scope: &Scope) -> Result<MutValue> {
        self.finish(Step::tail(form, scope))
    }

    fn eval_each(&self, forms: &MutValue, scope: &Scope) -> Result<Vec<MutValue>> {
        forms.iter().map(|form| self.eval(&form, scope)).collect()
    }

    /// Takes steps until there is a value. This loop is the trampoline.
    fn finish(&self, mut step: Step) -> Result<MutValue> {
        loop {
            match step {
                Step::Done(value) => return Ok(value),
                Step::Tail(form, scope) => step = self.step(&form, &scope)?,
            }
        }
    }

    /// Evaluates a form until it has a value, or until it reaches a form in tail position.
    fn step(&self, form: &MutValue, scope: &Scope) -> Result<Step> {
        stack::check()?;
        if let Some(method) = special_forms::method_for(form, scope)? {
            return method(self, form, scope);
        }
        scheme_match! { form,
            (,operator ,@operands) => {
                let procedure = self.eval(operator, scope)?;
                let arguments = self.eval_each(operands, scope)?;
                self.call(&procedure, &arguments)
            }
            // An empty, dotted or circular list is not a call.
            () | (,_ . ,_) => Err(ill_formed(form)),
            ,{name: Symbol} => Ok(Step::Done(self.value_of_variable(&name, scope)?)),
            // Any other datum, such as a number or a string, evaluates to itself.
            _ => Ok(Step::Done(form.clone())),
        }
    }

    /// Evaluates all forms of a body but the last, and returns the last as the next step, because
    /// it is in tail position. An empty body has no useful value.
    fn start_body(&self, body: &MutValue, scope: &Scope) -> Result<Step> {
        let mut pending = Step::Done(unspecific());
        for form in body {
            // The pending form is not the last, so it is evaluated only for its effects.
            _ = self.finish(pending)?;
            pending = Step::Tail(form, scope.clone());
        }
        Ok(pending)
    }

    /// Starts a call of any kind of procedure. A closure is run up to the last form of its body,
    /// which is returned as the next step.
    fn call(&self, procedure: &MutValue, arguments: &[MutValue]) -> Result<Step> {
        stack::check()?;
        if let Some(closure) = procedure.downcast_ref::<Closure>() {
            let scope = closure.scope.extend(&closure.parameters, arguments)?;
            self.start_body(&closure.body, &scope)
        } else if let Some(builtin) = procedure.downcast_ref::<Builtin>() {
            self.call_builtin(*builtin, arguments)
        } else if let Some(partial) = procedure.downcast_ref::<Partial>() {
            // This is a builtin whose first arguments were given earlier.
            let all_arguments = [&partial.first_arguments, arguments].concat();
            self.call_builtin(partial.builtin, &all_arguments)
        } else {
            Err(Error::custom(format!("{procedure} is not a procedure")))
        }
    }

    /// Runs a builtin. If the builtin asks for a tail call, as `apply` does, this starts that call.
    fn call_builtin(&self, builtin: Builtin, arguments: &[MutValue]) -> Result<Step> {
        // Some builtins have a faster version for random-access lists.
        let version = bindings::random_access_version(builtin, arguments).unwrap_or(builtin);
        // Errors give the name that the program has used, whichever version runs.
        let result = (version.run)(&mut Arguments::new(self, builtin.name, arguments))?;

        match result.downcast_ref::<TailCall>() {
            Some(call) => self.call(&call.procedure, &call.arguments),
            None => Ok(Step::Done(result)),
        }
    }

    /// Returns the value of the local variable with this name, or else of the global variable.
    fn value_of_variable(&self, name: &Symbol, scope: &Scope) -> Result<MutValue> {
        if let Some(name_and_value) = scope.lookup(&name.into())? {
            return cdr(&name_and_value);
        }
        self.globals.borrow().get(name).cloned().ok_or_else(|| unbound(name))
    }

    /// Makes a new variable, as `define` does. It is global only at the top level.
    fn define(&self, name: &Symbol, value: MutValue, scope: &Scope) -> Result<()> {
        if scope.is_top_level() {
            self.globals.borrow_mut().insert(name.clone(), value);
            Ok(())
        } else {
            scope.define(name.into(), value)
        }
    }

    /// Changes a local or global variable, as `set!` does. Fails if there is no such variable.
    fn assign(&self, name: &Symbol, value: MutValue, scope: &Scope) -> Result<()> {
        if let Some(name_and_value) = scope.lookup(&name.into())? {
            set_cdr(&name_and_value, value)?;
        } else if let Some(global) = self.globals.borrow_mut().get_mut(name) {
            *global = value;
        } else {
            return Err(unbound(name));
        }
        Ok(())
    }
}

fn unbound(name: &Symbol) -> Error {
    Error::custom(format!("{} is unbound", MutValue::from(name)))
}

fn ill_formed(form: &MutValue) -> Error {
    Error::custom(format!("{form} is not a well-formed expression"))
}
