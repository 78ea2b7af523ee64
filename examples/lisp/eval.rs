//! Evaluation: the special forms, and calls.

use std::cell::RefCell;
use std::collections::HashMap;

use scheme_lists::prelude::*;

use crate::arguments::Arguments;
use crate::error::{self, LispError, Result};
use crate::procedure::{Builtin, Closure, Partial, Values};
use crate::{bindings, linear, scope, stack};

pub struct Interpreter {
    globals: RefCell<HashMap<String, MutValue>>,
}

/// A result, or a form that is in tail position, with its scope.
enum Step {
    Done(MutValue),
    Tail(MutValue, MutValue),
}

const SPECIAL_FORMS: [&str; 13] = [
    "quote",
    "quasiquote",
    "lambda",
    "define",
    "set!",
    "if",
    "cond",
    "and",
    "or",
    "begin",
    "let",
    "let*",
    "letrec",
];

pub fn unspecific() -> MutValue {
    Marker::Unspecific.into()
}

impl Interpreter {
    pub fn new() -> Self {
        let builtins =
            bindings::all().map(|builtin| (builtin.name.to_owned(), MutValue::foreign(builtin)));
        Self { globals: RefCell::new(builtins.collect()) }
    }

    pub fn run(&self, form: &MutValue) -> Result<MutValue> {
        error::catch(|| self.eval(form, &MutValue::NIL))
    }

    pub fn apply(&self, procedure: &MutValue, arguments: &[MutValue]) -> Result<MutValue> {
        self.finish(self.call(procedure, arguments)?)
    }

    fn eval(&self, form: &MutValue, scope: &MutValue) -> Result<MutValue> {
        self.finish(Step::Tail(form.clone(), scope.clone()))
    }

    fn finish(&self, mut step: Step) -> Result<MutValue> {
        loop {
            match step {
                Step::Done(value) => return Ok(value),
                Step::Tail(form, scope) => step = self.step(&form, &scope)?,
            }
        }
    }

    fn step(&self, form: &MutValue, scope: &MutValue) -> Result<Step> {
        stack::check()?;
        scheme_match! { form,
            (,head . ,_) if is_special(head, scope)? => self.special_form(form, scope),
            (,operator ,@operands) => {
                let procedure = self.eval(operator, scope)?;
                self.call(&procedure, &self.eval_each(operands, scope)?)
            }
            () | (,_ . ,_) => Err(ill_formed(form)),
            _ => match form.as_symbol() {
                Some(name) => self.variable(name, form, scope).map(Step::Done),
                None => Ok(Step::Done(form.clone())),
            },
        }
    }

    fn special_form(&self, form: &MutValue, scope: &MutValue) -> Result<Step> {
        let tail = |form: &MutValue| Ok(Step::Tail(form.clone(), scope.clone()));
        let done = |value: MutValue| Ok(Step::Done(value));
        let holds = |test: &MutValue| self.eval(test, scope).map(|value| value.is_true());
        scheme_match! { form,
            (quote ,datum) => done(datum.clone()),
            (quasiquote ,template) => done(self.fill(template, 1, scope)?),
            (if ,test ,then) => if holds(test)? { tail(then) } else { done(unspecific()) },
            (if ,test ,then ,otherwise) => tail(if holds(test)? { then } else { otherwise }),
            (lambda ,parameters ,first ,@rest) if are_names(parameters) => {
                let (parameters, body) = (parameters.clone(), cons(first, rest.clone()));
                done(MutValue::managed(Closure { parameters, body, scope: scope.clone() }))
            }
            (define (,name . ,parameters) ,@body) => {
                tail(&quasiquote! { mut (define ,name (lambda ,parameters ,@body)) })
            }
            (define ,{name: Symbol} ,value) => self.define(&name, self.eval(value, scope)?, scope),
            (set! ,{name: Symbol} ,value) => self.assign(&name, self.eval(value, scope)?, scope),
            (begin ,@body) => self.sequence(body, scope),
            _ => self.derived_form(form, scope),
        }
    }

    fn derived_form(&self, form: &MutValue, scope: &MutValue) -> Result<Step> {
        let tail = |form: MutValue| Ok(Step::Tail(form, scope.clone()));
        scheme_match! { form,
            (and) => Ok(Step::Done(MutValue::TRUE)),
            (or) => Ok(Step::Done(MutValue::FALSE)),
            (cond) => Ok(Step::Done(unspecific())),
            (and ,last) | (or ,last) => tail(last.clone()),
            (and ,first ,@rest) => tail(quasiquote! { mut (if ,first (and ,@rest) #f) }),
            (or ,first ,@rest) => match self.eval(first, scope)? {
                value if value.is_true() => Ok(Step::Done(value)),
                _ => tail(quasiquote! { mut (or ,@rest) }),
            },
            (cond (else ,@body)) => self.sequence(body, scope),
            (cond (,test) ,@rest) => tail(quasiquote! { mut (or ,test (cond ,@rest)) }),
            (cond (,test => ,receiver) ,@rest) => match self.eval(test, scope)? {
                value if value.is_true() => self.call(&self.eval(receiver, scope)?, &[value]),
                _ => tail(quasiquote! { mut (cond ,@rest) }),
            },
            (cond (,test ,@body) ,@rest) => {
                tail(quasiquote! { mut (if ,test (begin ,@body) (cond ,@rest)) })
            }
            (let ((,names ,values) ...) ,@body) if are_names(names) => {
                self.sequence(body, &scope::extend(scope, names, &self.eval_each(values, scope)?)?)
            }
            (let ,{name: Symbol} ((,names ,values) ...) ,@body) => {
                tail(quasiquote! { mut ((letrec ((,name (lambda ,names ,@body))) ,name) ,@values) })
            }
            (let* () ,@body) => tail(quasiquote! { mut (let () ,@body) }),
            (let* (,first ,@rest) ,@body) => tail(quasiquote! { mut (let (,first) (let* ,rest ,@body)) }),
            (letrec (,@bindings) ,@body) => {
                let definitions = map(|binding| cons(scheme! { define }, binding.clone()), bindings)?;
                tail(quasiquote! { mut (let () ,@definitions (let () ,@body)) })
            }
            _ => Err(ill_formed(form)),
        }
    }

    /// Fills in a quasiquote. Between bars, `unquote` is an ordinary symbol to the macros.
    fn fill(&self, template: &MutValue, level: usize, scope: &MutValue) -> Result<MutValue> {
        stack::check()?;
        let inner = |part: &MutValue, level: usize| self.fill(part, level, scope);
        Ok(scheme_match! { template,
            (|unquote| ,form) if level == 1 => self.eval(form, scope)?,
            (|unquote-splicing| ,_) if level == 1 => return Err(ill_formed(template)),
            (|unquote| ,_) | (|unquote-splicing| ,_) => cons(car(template)?, inner(&cdr(template)?, level - 1)?),
            (quasiquote ,_) => cons(car(template)?, inner(&cdr(template)?, level + 1)?),
            ((|unquote-splicing| ,form)) if level == 1 => self.eval(form, scope)?,
            ((|unquote-splicing| ,form) . ,rest) if level == 1 => {
                append(&linear::spine(&self.eval(form, scope)?)?, &inner(rest, level)?)?
            }
            (,first . ,rest) => cons(inner(first, level)?, inner(rest, level)?),
            #(,@items) => list_to_vector(&linear::spine(&inner(items, level)?)?)?,
            _ => template.clone(),
        })
    }

    fn eval_each(&self, forms: &MutValue, scope: &MutValue) -> Result<Vec<MutValue>> {
        forms.iter().map(|form| self.eval(&form, scope)).collect()
    }

    fn sequence(&self, body: &MutValue, scope: &MutValue) -> Result<Step> {
        let mut step = Step::Done(unspecific());
        for form in body {
            _ = self.finish(std::mem::replace(&mut step, Step::Tail(form, scope.clone())))?;
        }
        Ok(step)
    }

    fn call(&self, procedure: &MutValue, arguments: &[MutValue]) -> Result<Step> {
        stack::check()?;
        if let Some(closure) = procedure.downcast_ref::<Closure>() {
            return self.sequence(
                &closure.body,
                &scope::extend(&closure.scope, &closure.parameters, arguments)?,
            );
        }
        if let Some(Partial { builtin, given }) = procedure.downcast_ref() {
            return (builtin.run)(&mut Arguments::new(
                self,
                builtin.name,
                &[given, arguments].concat(),
            ))
            .map(Step::Done);
        }
        let builtin = procedure
            .downcast_ref::<Builtin>()
            .ok_or_else(|| LispError::new(format_args!("{procedure} is not a procedure")))?;
        let result = (bindings::for_arguments(*builtin, arguments).run)(&mut Arguments::new(
            self,
            builtin.name,
            arguments,
        ))?;
        match (builtin.name, Values::unpack(&result)) {
            // These two give the call to make, so that it is made in tail position.
            ("apply" | "call-with-values", [procedure, arguments @ ..]) => {
                self.call(procedure, arguments)
            }
            _ => Ok(Step::Done(result)),
        }
    }

    fn variable(&self, name: &str, symbol: &MutValue, scope: &MutValue) -> Result<MutValue> {
        match scope::lookup(scope, symbol)? {
            Some(entry) => Ok(cdr(&entry)?),
            None => self
                .globals
                .borrow()
                .get(name)
                .cloned()
                .ok_or_else(|| LispError::new(format_args!("{symbol} is unbound"))),
        }
    }

    fn define(&self, name: &Symbol, value: MutValue, scope: &MutValue) -> Result<Step> {
        if scope.is_null() {
            self.globals.borrow_mut().insert(name.as_str().to_owned(), value);
        } else {
            scope::define(scope, &name.into(), value)?;
        }
        Ok(Step::Done(name.into()))
    }

    fn assign(&self, name: &Symbol, value: MutValue, scope: &MutValue) -> Result<Step> {
        _ = self.variable(name.as_str(), &name.into(), scope)?;
        match scope::lookup(scope, &name.into())? {
            Some(entry) => set_cdr(&entry, value)?,
            None => _ = self.define(name, value, &MutValue::NIL)?,
        }
        Ok(Step::Done(unspecific()))
    }
}

fn is_special(head: &MutValue, scope: &MutValue) -> Result<bool> {
    Ok(head.as_symbol().is_some_and(|name| SPECIAL_FORMS.contains(&name))
        && scope::lookup(scope, head)?.is_none())
}

fn are_names(parameters: &MutValue) -> bool {
    let mut names = parameters.iter();
    names.all(|name| name.as_symbol().is_some())
        && match names.end() {
            End::Proper => true,
            End::Dotted(rest) => rest.as_symbol().is_some(),
            End::Circular => false,
        }
}

fn ill_formed(form: &MutValue) -> LispError {
    LispError::new(format_args!("{form} is not a well-formed expression"))
}
