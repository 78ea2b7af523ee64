//! Scheme's `quasiquote`, which copies a *template* and evaluates the parts that are unquoted.
//!
//! The reader turns `` `(a ,b ,@c) `` into `(quasiquote (a (unquote b) (unquote-splicing c)))`.
//! Quasiquotes can nest: the *level* starts at 1, rises inside each inner quasiquote, and falls
//! inside each unquote. Only an unquote at level 1 is evaluated.
//!
//! The patterns write `|unquote|` between bars to match that symbol. Without the bars,
//! `scheme_match!` would take `(unquote x)` for its own `,x`, which binds a variable.

use scheme_lists::prelude::*;

use super::{Interpreter, ill_formed};
use crate::error::Result;
use crate::scope::Scope;
use crate::{linear, stack};

impl Interpreter {
    /// Returns the value of `(quasiquote template)`.
    pub(super) fn quasiquote(&self, template: &MutValue, scope: &Scope) -> Result<MutValue> {
        self.fill(template, 1, scope)
    }

    /// Copies a part of a template, and replaces each unquote at level 1 by its value.
    fn fill(&self, template: &MutValue, level: usize, scope: &Scope) -> Result<MutValue> {
        stack::check()?;
        let fill = |part: &MutValue, level: usize| self.fill(part, level, scope);
        Ok(scheme_match! { template,
            // `,form`
            (|unquote| ,form) if level == 1 => self.eval(form, scope)?,
            // `(,@form . rest)`
            ((|unquote-splicing| ,form) . ,rest) if level == 1 => self.splice(form, rest, scope)?,
            // `,@form` anywhere but as an element of a list.
            (|unquote-splicing| ,_) if level == 1 => return Err(ill_formed(template)),

            // An inner unquote or quasiquote keeps its head, and its operand is at another level.
            (|unquote| ,_) | (|unquote-splicing| ,_) => {
                cons(car(template)?, fill(&cdr(template)?, level - 1)?)
            }
            (quasiquote ,_) => cons(car(template)?, fill(&cdr(template)?, level + 1)?),

            (,first . ,rest) => cons(fill(first, level)?, fill(rest, level)?),
            #(,@elements) => self.fill_vector(elements, level, scope)?,
            _ => template.clone(),
        })
    }

    /// Returns the value of the template `(,@form . rest)` at level 1.
    fn splice(&self, form: &MutValue, rest: &MutValue, scope: &Scope) -> Result<MutValue> {
        let value = self.eval(form, scope)?;
        if rest.is_null() {
            // A splice at the end of a list becomes the list's tail, and needs no copy.
            return Ok(value);
        }
        // The value may be a random-access list, and `append` needs ordinary pairs.
        let spliced = linear::list(&value)?;
        append(&spliced, &self.fill(rest, 1, scope)?)
    }

    /// Fills the template of a vector, given the list of its elements.
    fn fill_vector(&self, elements: &MutValue, level: usize, scope: &Scope) -> Result<MutValue> {
        let filled = self.fill(elements, level, scope)?;
        // The list may end in a spliced random-access list.
        list_to_vector(&linear::list(&filled)?)
    }
}
