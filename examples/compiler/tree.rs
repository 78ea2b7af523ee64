//! The core language, as a typed tree.
//!
//! `#[derive(Form)]` converts in both directions between a type and the pattern in its `#[scheme]`
//! attribute. In a pattern, `,name` or `,0` is a field, and `...` marks a field that is a `Vec`.

use scheme_lists::prelude::*;
use scheme_lists::{Form, Located};

/// A variable's name, which remembers where it was written.
pub type Name = Located<Symbol>;

/// `(name value)`. A tuple would not do: that is the dotted pair `(name . value)`.
#[derive(Form)]
#[scheme { (,name ,value) }]
pub struct Binding {
    pub name: Name,
    pub value: Expr,
}

/// An expression or a definition.
#[derive(Form)]
// The limit is over twice the depth that the source may have, as a `Binding` counts as a level too.
#[scheme(max_depth = 512)]
pub enum Expr {
    #[scheme { ,0 }]
    Number(Number),
    #[scheme { ,0 }]
    Boolean(bool),
    #[scheme { ,0 }]
    Text(String),
    #[scheme { ,0 }]
    Variable(Name),
    #[scheme { (quote ,0) }]
    Quote(Value),
    #[scheme { (if ,test ,then ,otherwise) }]
    If { test: Box<Expr>, then: Box<Expr>, otherwise: Box<Expr> },
    #[scheme { (lambda (,parameters ...) ,body ...) }]
    Lambda { parameters: Vec<Name>, body: Vec<Expr> },
    #[scheme { (let (,bindings ...) ,body ...) }]
    Let { bindings: Vec<Binding>, body: Vec<Expr> },
    #[scheme { (letrec (,bindings ...) ,body ...) }]
    Letrec { bindings: Vec<Binding>, body: Vec<Expr> },
    #[scheme { (define ,name ,value) }]
    Define { name: Name, value: Box<Expr> },
    #[scheme { (set! ,name ,value) }]
    Set { name: Name, value: Box<Expr> },
    #[scheme { (begin ,0 ...) }]
    Begin(Vec<Expr>),
    #[scheme { (,0 ,1 ...) }]
    Call(Box<Expr>, Vec<Expr>),
}
