//! The *special forms*, such as `if` and `let`, which decide themselves what is evaluated.
//!
//! Each function matches a form against patterns, in which `,x` is one datum and `,@xs` is the
//! remaining elements. It returns a `Step`, which is either the value (`Done`) or a form to
//! evaluate next (`Tail`). That form is returned to the caller, so that a loop uses no stack.
//!
//! Many forms are *rewritten* to simpler forms, which `quasiquote! { mut … }` builds from mutable
//! pairs. For example, the next step of `(and a b)` is `(if a (and b) #f)`.
//! `unspecific()` is the result of a form that has no useful value, such as `(if #f 1)`.

use scheme_lists::prelude::*;

use super::{Interpreter, Step, ill_formed};
use crate::error::Result;
use crate::procedure::Closure;
use crate::results::unspecific;
use crate::scope::Scope;

/// A method that takes one step in the evaluation of a special form.
type SpecialForm = fn(&Interpreter, &MutValue, &Scope) -> Result<Step>;

/// Returns the method that evaluates `form`, or `None` if it is not a special form.
pub(super) fn method_for(form: &MutValue, scope: &Scope) -> Result<Option<SpecialForm>> {
    let head = scheme_match! { form,
        (,head . ,_) => head.clone(),
        _ => return Ok(None),
    };
    let method: SpecialForm = match head.as_symbol() {
        Some("quote" | "quasiquote" | "lambda") => Interpreter::value_form,
        Some("define" | "set!") => Interpreter::variable_form,
        Some("if" | "begin" | "and" | "or") => Interpreter::control_form,
        Some("cond") => Interpreter::cond_form,
        Some("let" | "let*" | "letrec") => Interpreter::let_form,
        _ => return Ok(None),
    };

    // A local variable hides a special form: `(let ((if list)) (if 1 2))` calls `list`.
    let is_hidden = scope.lookup(&head)?.is_some();
    Ok(if is_hidden { None } else { Some(method) })
}

impl Interpreter {
    /// Evaluates `quote`, `quasiquote` or `lambda`, which make a value in one step.
    fn value_form(&self, form: &MutValue, scope: &Scope) -> Result<Step> {
        let value = scheme_match! { form,
            (quote ,datum) => datum.clone(),
            (quasiquote ,template) => self.quasiquote(template, scope)?,
            // The body must have at least one form.
            (lambda ,parameters ,first_form ,@other_forms) if is_parameter_list(parameters) => {
                let parameters = parameters.clone();
                let body = cons(first_form, other_forms.clone());
                // `managed` wraps a Rust value in a datum.
                MutValue::managed(Closure { parameters, body, scope: scope.clone() })
            }
            _ => return Err(ill_formed(form)),
        };
        Ok(Step::Done(value))
    }

    /// Evaluates `define` or `set!`. The value of a definition is the name that it defines.
    fn variable_form(&self, form: &MutValue, scope: &Scope) -> Result<Step> {
        scheme_match! { form,
            // `(define (f x) …)` is short for `(define f (lambda (x) …))`.
            (define (,name . ,parameters) ,@body) => {
                let rewritten = quasiquote! { mut (define ,name (lambda ,parameters ,@body)) };
                Ok(Step::tail(&rewritten, scope))
            }
            (define ,{name: Symbol} ,expression) => {
                self.define(&name, self.eval(expression, scope)?, scope)?;
                Ok(Step::Done(name.into()))
            }
            (set! ,{name: Symbol} ,expression) => {
                self.assign(&name, self.eval(expression, scope)?, scope)?;
                Ok(Step::Done(unspecific()))
            }
            _ => Err(ill_formed(form)),
        }
    }

    /// Takes one step of `if`, `begin`, `and` or `or`.
    fn control_form(&self, form: &MutValue, scope: &Scope) -> Result<Step> {
        Ok(scheme_match! { form,
            (if ,test ,then) => {
                let is_true = self.eval(test, scope)?.is_true();
                if is_true { Step::tail(then, scope) } else { Step::Done(unspecific()) }
            }
            (if ,test ,then ,otherwise) => {
                let is_true = self.eval(test, scope)?.is_true();
                Step::tail(if is_true { then } else { otherwise }, scope)
            }
            (begin ,@body) => self.start_body(body, scope)?,

            (and) => Step::Done(MutValue::TRUE),
            (or) => Step::Done(MutValue::FALSE),
            (and ,last) | (or ,last) => Step::tail(last, scope),
            (and ,first ,@rest) => Step::tail(&quasiquote! { mut (if ,first (and ,@rest) #f) }, scope),
            // A true `first` is also the result, so a rewrite to `if` would evaluate it twice.
            (or ,first ,@rest) => {
                let value = self.eval(first, scope)?;
                if value.is_true() {
                    Step::Done(value)
                } else {
                    Step::tail(&quasiquote! { mut (or ,@rest) }, scope)
                }
            }
            _ => return Err(ill_formed(form)),
        })
    }

    /// Handles the first clause of a `cond`, and leaves the other clauses to a shorter `cond`.
    fn cond_form(&self, form: &MutValue, scope: &Scope) -> Result<Step> {
        let rewritten = scheme_match! { form,
            (cond) => return Ok(Step::Done(unspecific())),
            (cond (else ,@body)) => return self.start_body(body, scope),
            // A clause with no body gives the value of its test.
            (cond (,test) ,@rest) => quasiquote! { mut (or ,test (cond ,@rest)) },
            // A clause with `=>` passes the value of its test to a procedure.
            (cond (,test => ,receiver) ,@rest) => {
                let value = self.eval(test, scope)?;
                if value.is_true() {
                    return self.call(&self.eval(receiver, scope)?, &[value]);
                }
                quasiquote! { mut (cond ,@rest) }
            }
            (cond (,test ,@body) ,@rest) => quasiquote! { mut (if ,test (begin ,@body) (cond ,@rest)) },
            _ => return Err(ill_formed(form)),
        };
        Ok(Step::tail(&rewritten, scope))
    }

    /// Runs a plain `let` in a new scope, and rewrites a named `let`, `let*` or `letrec`.
    ///
    /// The pattern `((,names ,expressions) ...)` splits the bindings into two lists.
    fn let_form(&self, form: &MutValue, scope: &Scope) -> Result<Step> {
        let rewritten = scheme_match! { form,
            (let ((,names ,expressions) ...) ,@body) if is_parameter_list(names) => {
                let values = self.eval_each(expressions, scope)?;
                return self.start_body(body, &scope.extend(names, &values)?);
            }
            // A named `let` is a local procedure that is called at once.
            (let ,{name: Symbol} ((,names ,expressions) ...) ,@body) => {
                quasiquote! { mut ((letrec ((,name (lambda ,names ,@body))) ,name) ,@expressions) }
            }
            (let* () ,@body) => quasiquote! { mut (let () ,@body) },
            (let* (,first ,@rest) ,@body) => quasiquote! { mut (let (,first) (let* ,rest ,@body)) },
            // `(letrec ((a 1)) body)` becomes `(let () (define a 1) (let () body))`.
            (letrec (,@bindings) ,@body) => {
                let definitions = map(|binding| cons(scheme! { define }, binding.clone()), bindings)?;
                quasiquote! { mut (let () ,@definitions (let () ,@body)) }
            }
            _ => return Err(ill_formed(form)),
        };
        Ok(Step::tail(&rewritten, scope))
    }
}

/// Returns whether `parameters` has only symbols, as `(a b)`, `(a b . rest)` and `rest` do.
fn is_parameter_list(parameters: &MutValue) -> bool {
    let mut names = parameters.iter();
    if names.any(|name| name.as_symbol().is_none()) {
        return false;
    }
    match names.end() {
        End::Proper => true,
        End::Dotted(rest_name) => rest_name.as_symbol().is_some(),
        End::Circular => false,
    }
}
