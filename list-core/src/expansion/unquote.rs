//! Converts the Rust value of `,name` or `,{expr}` to a datum.
//!
//! `,{expr}` owns its value, and just calls [`Unquote`]. `,name` only borrows its variable, so a
//! [`Probe`] chooses the cheapest conversion:
//!
//! | Rank | If | `__unquote` converts |
//! |---|---|---|
//! | First | A reference to the variable converts | That reference |
//! | Second | The variable is a `&&T`, as iterating over references gives | The inner `&T` |
//! | Third | Otherwise | A clone of the variable |

use super::probe::{First, Probe, Second, Third};
use crate::{Datum, Mode};

/// `Into<Datum<M>>`, with an error message that suits `,{expr}`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be put into a datum",
    label = "this does not convert to a datum",
    note = "convert it first, implement `From` for the datum type, or wrap it with `Value::foreign`",
    note = "for an `Option` or an iterator, write `,@`, which inserts what it yields"
)]
pub trait Unquote<M: Mode> {
    fn into_datum(self) -> Datum<M>;
}

#[diagnostic::do_not_recommend]
impl<M: Mode, T: Into<Datum<M>>> Unquote<M> for T {
    #[inline]
    fn into_datum(self) -> Datum<M> {
        self.into()
    }
}

/// `Clone + Into<Datum<M>>`, with an error message that suits `,name`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be put into a datum",
    label = "this does not convert to a datum",
    note = "`,name` only borrows its variable: implement `From<&{Self}>` for the datum type, or move the value with `,{{name}}`",
    note = "if the value has no datum form, wrap it with `Value::foreign`",
    note = "for an `Option` or an iterator, write `,@`, which inserts what it yields"
)]
pub trait UnquoteClone<M: Mode> {
    fn clone_into_datum(&self) -> Datum<M>;
}

#[diagnostic::do_not_recommend]
impl<M: Mode, T: Clone + Into<Datum<M>>> UnquoteClone<M> for T {
    #[inline]
    fn clone_into_datum(&self) -> Datum<M> {
        self.clone().into()
    }
}

impl<M: Mode, R: Into<Datum<M>>> Probe<M, R, First> {
    #[inline]
    pub fn __unquote(&self, reference: R) -> Datum<M> {
        reference.into()
    }
}

impl<'a, M: Mode, T: ?Sized> Probe<M, &&&'a T, Second>
where
    &'a T: Into<Datum<M>>,
{
    #[inline]
    pub fn __unquote(&self, variable: &&&'a T) -> Datum<M> {
        (**variable).into()
    }
}

impl<M: Mode, R> Probe<M, R, Third> {
    #[inline]
    pub fn __unquote(&self, variable: &impl UnquoteClone<M>) -> Datum<M> {
        variable.clone_into_datum()
    }
}
