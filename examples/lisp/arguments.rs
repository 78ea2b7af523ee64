//! Converts the arguments of a builtin from Scheme values to what its Rust function takes.
//!
//! Each *kind* of parameter, such as `list` or `index`, is a method of `Arguments` that takes the
//! next argument and converts it. `bindings` shows how a row of its tables calls these methods.
//!
//! The kinds for lists and pairs accept any value, because the library's procedures report a wrong
//! type themselves. They only copy random-access pairs to ordinary pairs, as `linear` explains.

use std::fmt::Display;

use scheme_lists::prelude::*;

use crate::callback::Callback;
use crate::error::Result;
use crate::eval::Interpreter;
use crate::linear;
use crate::procedure::is_procedure;

/// The arguments of one call of a builtin.
pub struct Arguments<'a> {
    interpreter: &'a Interpreter,
    builtin_name: &'static str,
    /// The arguments that have not been taken yet.
    remaining: &'a [MutValue],
}

impl<'a> Arguments<'a> {
    pub fn new(interpreter: &'a Interpreter, name: &'static str, values: &'a [MutValue]) -> Self {
        Self { interpreter, builtin_name: name, remaining: values }
    }

    /// Returns the next argument without taking it.
    pub fn peek(&self) -> Option<&MutValue> {
        self.remaining.first()
    }

    /// Returns an error whose message starts with the name of the builtin.
    pub fn error(&self, problem: impl Display) -> Error {
        Error::custom(format!("{}: {problem}", self.builtin_name))
    }

    /// Fails if there are arguments that no parameter has taken.
    pub fn finish(&self) -> Result<()> {
        if self.remaining.is_empty() { Ok(()) } else { Err(self.error("too many arguments")) }
    }

    /// Takes the next argument and converts it. If `convert` returns `None`, the error says what
    /// was `expected`, such as "an index".
    pub fn take_as<T>(
        &mut self,
        expected: &str,
        convert: impl FnOnce(&MutValue) -> Option<T>,
    ) -> Result<T> {
        let argument = self.any()?;
        match convert(&argument) {
            Some(converted) => Ok(converted),
            None => Err(self.error(format!("expected {expected}, found {argument}"))),
        }
    }
}

/// The kinds of parameter.
impl<'a> Arguments<'a> {
    /// Takes the next argument as it is.
    pub fn any(&mut self) -> Result<MutValue> {
        self.remaining.split_off_first().cloned().ok_or_else(|| self.error("too few arguments"))
    }

    pub fn list(&mut self) -> Result<MutValue> {
        linear::list(&self.any()?)
    }

    pub fn list_of_lists(&mut self) -> Result<MutValue> {
        linear::list_of_lists(&self.any()?)
    }

    pub fn alist(&mut self) -> Result<MutValue> {
        linear::alist(&self.any()?)
    }

    pub fn tree(&mut self) -> Result<MutValue> {
        linear::tree(&self.any()?)
    }

    pub fn pair(&mut self) -> Result<MutValue> {
        linear::pair(&self.any()?)
    }

    /// Takes the argument of `car`, `cadr`, `ra:cdar` or the like. Each letter between the `c` and
    /// the `r` of the builtin's name is one level of pairs that the builtin looks into.
    pub fn nested_pairs(&mut self) -> Result<MutValue> {
        let name = self.builtin_name.trim_start_matches("ra:");
        let depth = name.len() - "cr".len();
        linear::nested_pairs(&self.any()?, depth)
    }

    pub fn index(&mut self) -> Result<usize> {
        self.take_as("an index", |argument| usize::try_from(argument).ok())
    }

    pub fn number(&mut self) -> Result<Number> {
        self.take_as("a real number", |argument| {
            argument.as_number().filter(|number| number.is_real()).cloned()
        })
    }

    pub fn string(&mut self) -> Result<String> {
        self.take_as("a string", |argument| String::try_from(argument).ok())
    }

    pub fn procedure(&mut self) -> Result<Callback<'a>> {
        let procedure = self
            .take_as("a procedure", |argument| is_procedure(argument).then(|| argument.clone()))?;
        Ok(Callback { interpreter: self.interpreter, procedure })
    }

    /// Takes one argument of the given kind, if there is an argument left.
    pub fn optional<T>(&mut self, kind: fn(&mut Self) -> Result<T>) -> Result<Option<T>> {
        if self.remaining.is_empty() { Ok(None) } else { Ok(Some(kind(self)?)) }
    }

    /// Takes all remaining arguments, each as the given kind.
    pub fn many<T>(&mut self, kind: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut converted = Vec::new();
        while !self.remaining.is_empty() {
            converted.push(kind(self)?);
        }
        Ok(converted)
    }
}
