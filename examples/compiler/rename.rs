//! The second pass: each variable gets a name of its own, as `x.1`.

use scheme_lists::Located;
use scheme_lists::prelude::*;

use crate::tree::{Expr, Name};

/// What a program may use without binding it. These keep their names.
static PRIMITIVES: Value = scheme! {
    (+ - * / = < > <= >= not eq? equal? odd? even? zero? cons car cdr list null? pair? display newline)
};

/// Old names with their new ones, innermost first. An inner scope shares the outer.
type Scope = List<(Symbol, Symbol)>;

/// A message, with the place of the name that it is about.
type Outcome<T = ()> = Result<T, Located<String>>;

/// A failure also gives the index of its form, which stands in if the name has no place.
pub fn rename(program: &mut [Expr]) -> Result<(), (usize, Located<String>)> {
    let (mut renamer, mut scope) = (Renamer { count: 0 }, Scope::new());
    for (index, form) in program.iter_mut().enumerate() {
        for name in definitions(form) {
            scope = renamer.declare(name, &scope, 0).map_err(|message| (index, message))?;
        }
    }
    let mut forms = program.iter_mut().enumerate();
    forms.try_for_each(|(index, form)| {
        renamer.form(form, &scope).map_err(|message| (index, message))
    })
}

fn complaint(name: &Name, fault: &str) -> Located<String> {
    name.clone().map(|name| format!("`{name}` {fault}"))
}

/// The names that a form of a body defines.
fn definitions(form: &mut Expr) -> Vec<&mut Name> {
    match form {
        Expr::Define { name, .. } => vec![name],
        Expr::Begin(forms) => forms.iter_mut().flat_map(definitions).collect(),
        _ => Vec::new(),
    }
}

fn refer(name: &mut Name, scope: &Scope) -> Outcome {
    match scope.iter().find(|(old, _)| old == &**name) {
        Some((_, new)) => **name = new.clone(),
        None if PRIMITIVES.iter().any(|known| known.as_symbol() == Some(name.as_str())) => {}
        None => return Err(complaint(name, "is not bound")),
    }
    Ok(())
}

struct Renamer {
    count: usize,
}

impl Renamer {
    /// Renames a name, and adds it to a scope. It may hide only the last `outer` entries.
    fn declare(&mut self, name: &mut Name, scope: &Scope, outer: usize) -> Outcome<Scope> {
        if scope.iter().take(scope.len() - outer).any(|(old, _)| old == &**name) {
            return Err(complaint(name, "is bound twice"));
        }
        self.count += 1;
        let new = Symbol::new(format!("{}.{}", name.as_str(), self.count));
        let old = std::mem::replace(&mut **name, new.clone());
        Ok(quasiquote! { typed ((,old . ,new) ,@scope) })
    }

    /// The scope of names that are bound together.
    fn bind<'a>(
        &mut self,
        names: impl IntoIterator<Item = &'a mut Name>,
        outer: &Scope,
    ) -> Outcome<Scope> {
        names
            .into_iter()
            .try_fold(outer.clone(), |scope, name| self.declare(name, &scope, outer.len()))
    }

    fn body(&mut self, body: &mut [Expr], outer: &Scope) -> Outcome {
        let scope = self.bind(body.iter_mut().flat_map(definitions), outer)?;
        body.iter_mut().try_for_each(|form| self.form(form, &scope))
    }

    /// A form of a body, whose definitions are bound already.
    fn form(&mut self, form: &mut Expr, scope: &Scope) -> Outcome {
        match form {
            Expr::Define { value, .. } => self.expression(value, scope),
            Expr::Begin(forms) => forms.iter_mut().try_for_each(|form| self.form(form, scope)),
            other => self.expression(other, scope),
        }
    }

    fn each<'a>(&mut self, all: impl IntoIterator<Item = &'a mut Expr>, scope: &Scope) -> Outcome {
        all.into_iter().try_for_each(|expression| self.expression(expression, scope))
    }

    fn expression(&mut self, expression: &mut Expr, scope: &Scope) -> Outcome {
        match expression {
            Expr::Number(_) | Expr::Boolean(_) | Expr::Text(_) | Expr::Quote(_) => Ok(()),
            Expr::Variable(name) => refer(name, scope),
            Expr::Define { name, .. } => Err(complaint(name, "is defined outside a body")),
            Expr::Set { name, value } => {
                refer(name, scope).and_then(|()| self.expression(value, scope))
            }
            Expr::If { test, then, otherwise } => {
                self.each([test, then, otherwise].map(Box::as_mut), scope)
            }
            Expr::Begin(forms) => self.each(forms, scope),
            Expr::Call(operator, operands) => {
                self.each(std::iter::once(&mut **operator).chain(operands), scope)
            }
            Expr::Lambda { parameters, body } => {
                let inner = self.bind(parameters, scope)?;
                self.body(body, &inner)
            }
            Expr::Let { bindings, body } => {
                self.each(bindings.iter_mut().map(|binding| &mut binding.value), scope)?;
                let inner =
                    self.bind(bindings.iter_mut().map(|binding| &mut binding.name), scope)?;
                self.body(body, &inner)
            }
            Expr::Letrec { bindings, body } => {
                let inner =
                    self.bind(bindings.iter_mut().map(|binding| &mut binding.name), scope)?;
                self.each(bindings.iter_mut().map(|binding| &mut binding.value), &inner)?;
                self.body(body, &inner)
            }
        }
    }
}
