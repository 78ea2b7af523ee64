//! The second pass: each variable gets a unique name. The technique is called alpha-renaming.
//!
//! ```text
//! (lambda (x) (let ((x x)) x))   becomes   (lambda (x.1) (let ((x.2 x.1)) x.2))
//! ```
//!
//! To *bind* a name is to choose its new name, and to record that in a *scope*. The uses of the
//! name look it up there. A *body* is the sequence of forms in a `lambda`, `let` or `letrec`, or
//! the whole program. Only a body may have definitions, and they are visible in all of it.

use scheme_lists::Located;
use scheme_lists::prelude::*;

use crate::tree::{Binding, Expr, Name};

/// What a program may use without binding it. These keep their names.
static PRIMITIVES: Value = scheme! {
    (+ - * / = < > <= >= not eq? equal? odd? even? zero? cons car cdr list null? pair? display newline)
};

/// A message that remembers where the name that it is about was written.
type Message = Located<String>;

pub struct RenameError {
    pub located_message: Message,
    /// The index of the top-level form that has the mistake.
    pub form_index: usize,
}

/// Renames the variables of a program in place. Fails on a name that is unbound or bound twice, and
/// on a definition outside a body.
pub fn rename_program(program: &mut [Expr]) -> Result<(), RenameError> {
    let mut renamer = Renamer { bound_count: 0 };
    let mut scope = Scope::default();

    // All definitions are bound first, so that a form can use a name that is defined after it.
    for (form_index, form) in program.iter_mut().enumerate() {
        let outcome = renamer.bind_definitions(form, &mut scope);
        outcome.map_err(|message| RenameError { located_message: message, form_index })?;
    }
    for (form_index, form) in program.iter_mut().enumerate() {
        let outcome = renamer.rename_body_form(form, &scope);
        outcome.map_err(|message| RenameError { located_message: message, form_index })?;
    }
    Ok(())
}

#[derive(Default)]
struct Scope {
    /// Each visible name with its new name, the innermost first.
    names: List<(Symbol, Symbol)>,
    /// How many of the first `names` this scope has bound itself. The rest are from outer scopes.
    own_count: usize,
}

impl Scope {
    /// Returns a new scope inside this one. The two share the list, so nothing is copied.
    fn inner(&self) -> Self {
        Self { names: self.names.clone(), own_count: 0 }
    }

    fn add(&mut self, old: Symbol, new: Symbol) {
        self.names.push_front((old, new));
        self.own_count += 1;
    }

    /// Returns whether this scope itself has bound the name, and not only an outer scope.
    fn has_own(&self, name: &Symbol) -> bool {
        self.names.iter().take(self.own_count).any(|(old, _)| old == name)
    }

    /// Renames one use of a variable, to the new name of the innermost variable with that name.
    fn rename_use(&self, name: &mut Name) -> Result<(), Message> {
        // A `Name` dereferences to its symbol.
        let symbol: &mut Symbol = name;
        if let Some((_, new)) = self.names.iter().find(|(old, _)| old == symbol) {
            *symbol = new.clone();
        } else if !is_primitive(symbol) {
            return Err(message_about(name, "is not bound"));
        }
        Ok(())
    }
}

struct Renamer {
    /// How many names have been bound so far. Each new name ends in this number.
    bound_count: usize,
}

impl Renamer {
    /// Replaces `name` by a new name, and records the change in `scope`. If `x` is the third name
    /// that the program binds, it becomes `x.3`.
    ///
    /// The name may hide a name of an outer scope, but one scope may not bind it twice.
    fn bind(&mut self, name: &mut Name, scope: &mut Scope) -> Result<(), Message> {
        if scope.has_own(name) {
            return Err(message_about(name, "is bound twice"));
        }
        self.bound_count += 1;

        // A `Name` dereferences to its symbol.
        let symbol: &mut Symbol = name;
        let new = Symbol::new(format!("{}.{}", symbol.as_str(), self.bound_count));
        scope.add(symbol.clone(), new.clone());
        *symbol = new;
        Ok(())
    }

    /// Binds the names that one form of a body defines. A `begin` may hold several definitions.
    fn bind_definitions(&mut self, form: &mut Expr, scope: &mut Scope) -> Result<(), Message> {
        match form {
            Expr::Define { name, .. } => self.bind(name, scope),
            Expr::Begin(forms) => {
                forms.iter_mut().try_for_each(|form| self.bind_definitions(form, scope))
            }
            _ => Ok(()),
        }
    }

    /// Binds the names of a `let` or `letrec` in a new scope inside `outer`, and returns it.
    fn bind_names(&mut self, bindings: &mut [Binding], outer: &Scope) -> Result<Scope, Message> {
        let mut scope = outer.inner();
        for binding in bindings {
            self.bind(&mut binding.name, &mut scope)?;
        }
        Ok(scope)
    }

    /// Renames a body. Its definitions get a new scope, and are bound before any use is renamed.
    fn rename_body(&mut self, body: &mut [Expr], outer: &Scope) -> Result<(), Message> {
        let mut scope = outer.inner();
        for form in body.iter_mut() {
            self.bind_definitions(form, &mut scope)?;
        }
        for form in body {
            self.rename_body_form(form, &scope)?;
        }
        Ok(())
    }

    /// Renames one form of a body. If it is a definition, its name has already been bound.
    fn rename_body_form(&mut self, form: &mut Expr, scope: &Scope) -> Result<(), Message> {
        match form {
            Expr::Define { value, .. } => self.rename(value, scope),
            Expr::Begin(forms) => {
                forms.iter_mut().try_for_each(|form| self.rename_body_form(form, scope))
            }
            expression => self.rename(expression, scope),
        }
    }

    /// Renames all variables in an expression, both where they are bound and where they are used.
    fn rename(&mut self, expression: &mut Expr, scope: &Scope) -> Result<(), Message> {
        match expression {
            Expr::Number(_) | Expr::Boolean(_) | Expr::Text(_) | Expr::Quote(_) => Ok(()),
            Expr::Variable(name) => scope.rename_use(name),
            Expr::Define { name, .. } => Err(message_about(name, "is defined outside a body")),
            Expr::Set { name, value } => {
                scope.rename_use(name)?;
                self.rename(value, scope)
            }
            Expr::If { test, then, otherwise } => {
                self.rename(test, scope)?;
                self.rename(then, scope)?;
                self.rename(otherwise, scope)
            }
            Expr::Begin(expressions) => self.rename_all(expressions, scope),
            Expr::Call(operator, operands) => {
                self.rename(operator, scope)?;
                self.rename_all(operands, scope)
            }
            Expr::Lambda { parameters, body } => {
                let mut inner = scope.inner();
                for parameter in parameters {
                    self.bind(parameter, &mut inner)?;
                }
                self.rename_body(body, &inner)
            }
            // The values of a `let` cannot see its names, but the values of a `letrec` can.
            Expr::Let { bindings, body } => {
                self.rename_values(bindings, scope)?;
                let inner = self.bind_names(bindings, scope)?;
                self.rename_body(body, &inner)
            }
            Expr::Letrec { bindings, body } => {
                let inner = self.bind_names(bindings, scope)?;
                self.rename_values(bindings, &inner)?;
                self.rename_body(body, &inner)
            }
        }
    }

    fn rename_all(&mut self, expressions: &mut [Expr], scope: &Scope) -> Result<(), Message> {
        expressions.iter_mut().try_for_each(|expression| self.rename(expression, scope))
    }

    fn rename_values(&mut self, bindings: &mut [Binding], scope: &Scope) -> Result<(), Message> {
        bindings.iter_mut().try_for_each(|binding| self.rename(&mut binding.value, scope))
    }
}

fn is_primitive(name: &Symbol) -> bool {
    PRIMITIVES.iter().any(|primitive| primitive.as_symbol() == Some(name.as_str()))
}

/// Returns a message such as "`x` is not bound", which points at where the name was written.
fn message_about(name: &Name, problem: &str) -> Message {
    name.clone().map(|symbol| format!("`{symbol}` {problem}"))
}
