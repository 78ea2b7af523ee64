//! From Scheme's arguments to Rust's, and from Rust's results to Scheme's.

use scheme_lists::prelude::*;

use crate::error::{LispError, Result};
use crate::eval::{Interpreter, unspecific};
use crate::linear;
use crate::procedure::{Values, is_procedure};

/// The arguments of a builtin. Each method takes the next one, as the kind that it names.
pub struct Arguments<'a> {
    interpreter: &'a Interpreter,
    name: &'static str,
    rest: &'a [MutValue],
}

impl<'a> Arguments<'a> {
    pub fn new(interpreter: &'a Interpreter, name: &'static str, rest: &'a [MutValue]) -> Self {
        Self { interpreter, name, rest }
    }

    pub fn peek(&self) -> Option<&MutValue> {
        self.rest.first()
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> LispError {
        LispError::new(format_args!("{}: {cause}", self.name))
    }

    pub fn any(&mut self) -> Result<MutValue> {
        self.rest.split_off_first().cloned().ok_or_else(|| self.error("too few arguments"))
    }

    pub fn checked<T>(
        &mut self,
        expected: &str,
        convert: impl FnOnce(&MutValue) -> Option<T>,
    ) -> Result<T> {
        let argument = self.any()?;
        convert(&argument)
            .ok_or_else(|| self.error(format_args!("expected {expected}, found {argument}")))
    }

    /// Anything; a random-access list is taken as an ordinary one.
    pub fn list(&mut self) -> Result<MutValue> {
        linear::spine(&self.any()?)
    }

    /// A list of lists.
    pub fn rows(&mut self) -> Result<MutValue> {
        linear::rows(&self.any()?)
    }

    pub fn alist(&mut self) -> Result<MutValue> {
        linear::entries(&self.any()?)
    }

    pub fn tree(&mut self) -> Result<MutValue> {
        linear::tree(&self.any()?)
    }

    pub fn pair(&mut self) -> Result<MutValue> {
        linear::opened(&self.any()?, 1)
    }

    /// What `cadr` or another of its kin, whose name tells how far it goes, can be given.
    pub fn path(&mut self) -> Result<MutValue> {
        let steps = self.name.trim_start_matches("ra:").len() - "cr".len();
        linear::opened(&self.any()?, steps)
    }

    pub fn index(&mut self) -> Result<usize> {
        self.checked("an index", |argument| argument.try_into().ok())
    }

    pub fn number(&mut self) -> Result<Number> {
        self.checked("a real number", |argument| {
            argument.as_number().filter(|n| n.is_real()).cloned()
        })
    }

    pub fn string(&mut self) -> Result<String> {
        self.checked("a string", |argument| argument.try_into().ok())
    }

    pub fn procedure(&mut self) -> Result<Callback<'a>> {
        let interpreter = self.interpreter;
        self.checked("a procedure", |argument| {
            is_procedure(argument).then(|| Callback { interpreter, procedure: argument.clone() })
        })
    }

    pub fn optional<T>(&mut self, kind: fn(&mut Self) -> Result<T>) -> Result<Option<T>> {
        (!self.rest.is_empty()).then(|| kind(self)).transpose()
    }

    pub fn many<T>(&mut self, kind: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.rest.iter().map(|_| kind(self)).collect()
    }

    pub fn finish(&self) -> Result<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.error("too many arguments")) }
    }
}

/// A Scheme procedure, in the shapes that the library's callbacks have.
pub struct Callback<'a> {
    interpreter: &'a Interpreter,
    pub procedure: MutValue,
}

impl Callback<'_> {
    /// For the library's `try_` procedures.
    pub fn try_call<'v>(
        &self,
        arguments: impl IntoIterator<Item = &'v MutValue>,
    ) -> Result<MutValue> {
        self.interpreter.apply(&self.procedure, &Vec::from_iter(arguments.into_iter().cloned()))
    }

    pub fn try_test(&self) -> impl Fn(&MutValue) -> Result<bool> {
        |x| self.try_call([x]).map(|result| result.is_true())
    }

    /// Gets an element, and then the result so far.
    pub fn try_step(&self) -> impl Fn(&MutValue, MutValue) -> Result<MutValue> {
        |x, result| self.try_call([x, &result])
    }

    pub fn call<'v>(&self, arguments: impl IntoIterator<Item = &'v MutValue>) -> MutValue {
        self.try_call(arguments).unwrap_or_else(|error| error.throw())
    }

    pub fn unary(&self) -> impl Fn(&MutValue) -> MutValue + Copy {
        |x| self.call([x])
    }

    pub fn test(&self) -> impl Fn(&MutValue) -> bool + Copy {
        |x| self.call([x]).is_true()
    }

    pub fn relation(&self) -> impl Fn(&MutValue, &MutValue) -> bool + Copy {
        |a, b| self.call([a, b]).is_true()
    }

    pub fn variadic(&self) -> impl Fn(&[MutValue]) -> MutValue {
        |row| self.call(row)
    }

    /// For a procedure whose results are lists.
    pub fn lister(&self) -> impl Fn(&[MutValue]) -> MutValue {
        |row| linear::spine(&self.call(row)).unwrap_or_else(|error| error.throw())
    }

    /// Gets one element of each list, and then the result so far.
    pub fn folder(&self) -> impl Fn(&[MutValue], MutValue) -> MutValue {
        |row, result| self.call(row.iter().chain([&result]))
    }
}

/// A result of the library, as Scheme sees it.
pub trait IntoScheme {
    fn into_scheme(self) -> MutValue;
}

macro_rules! into_scheme {
    ($($type:ty => $convert:expr;)+) => {$(
        impl IntoScheme for $type {
            fn into_scheme(self) -> MutValue {
                ($convert)(self)
            }
        }
    )+};
}

into_scheme! {
    MutValue => Into::into;
    bool => Into::into;
    usize => Into::into;
    Number => Into::into;
    String => Into::into;
    () => |()| unspecific();
    Option<MutValue> => |found: Self| found.unwrap_or(MutValue::FALSE);
    Option<usize> => |found: Self| found.map_or(MutValue::FALSE, Into::into);
    (MutValue, MutValue) => |values| Values::pack(<[_; 2]>::from(values));
    (MutValue, MutValue, MutValue) => |values| Values::pack(<[_; 3]>::from(values));
    (MutValue, MutValue, MutValue, MutValue) => |values| Values::pack(<[_; 4]>::from(values));
    (MutValue, MutValue, MutValue, MutValue, MutValue) => |values| Values::pack(<[_; 5]>::from(values));
}
