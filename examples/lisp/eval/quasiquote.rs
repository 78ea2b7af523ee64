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
    ///
    /// A spliced list may be a random-access list, so `linear::list` gives it ordinary pairs.
    fn fill(&self, template: &MutValue, level: usize, scope: &Scope) -> Result<MutValue> {
        stack::check()?;
        let fill = |part: &MutValue, level: usize| self.fill(part, level, scope);
        Ok(scheme_match! { template,
            (|unquote| ,form) if level == 1 => self.eval(form, scope)?,
            // A splice is only allowed as an element of a list.
            (|unquote-splicing| ,_) if level == 1 => return Err(ill_formed(template)),

            // Inner unquotes and quasiquotes are kept, and only change the level.
            (|unquote| ,_) | (|unquote-splicing| ,_) => {
                cons(car(template)?, fill(&cdr(template)?, level - 1)?)
            }
            (quasiquote ,_) => cons(car(template)?, fill(&cdr(template)?, level + 1)?),

            // A splice at the end of a list becomes the list's tail, and needs no copy.
            ((|unquote-splicing| ,form)) if level == 1 => self.eval(form, scope)?,
            ((|unquote-splicing| ,form) . ,rest) if level == 1 => {
                let spliced = linear::list(&self.eval(form, scope)?)?;
                append(&spliced, &fill(rest, level)?)?
            }

            (,first . ,rest) => cons(fill(first, level)?, fill(rest, level)?),
            #(,@elements) => {
                let filled = linear::list(&fill(elements, level)?)?;
                list_to_vector(&filled)?
            }
            _ => template.clone(),
        })
    }
}
