//! Converts what a Rust function returns to the one `MutValue` that a Scheme procedure returns.
//!
//! Scheme's conventions apply: `None` becomes `#f`, and a tuple becomes multiple values.

use scheme_lists::prelude::*;

/// Returns the value of a form that has no useful value, such as `set!`.
pub fn unspecific() -> MutValue {
    Marker::Unspecific.into()
}

/// A call that a builtin, such as `apply`, returns for the evaluator to make. If the builtin made
/// the call itself, a loop through `apply` would fill the stack. A program never sees this value.
pub struct TailCall {
    pub procedure: MutValue,
    pub arguments: Vec<MutValue>,
}

/// Scheme's multiple values, as `(values 1 2)` returns them. A single value is never wrapped.
pub struct Values(Vec<MutValue>);

impl Values {
    /// Makes one result of any number of values.
    pub fn pack(values: impl Into<Vec<MutValue>>) -> MutValue {
        let mut values = values.into();
        if values.len() == 1 { values.remove(0) } else { MutValue::managed(Self(values)) }
    }

    /// Returns the values in a result. This is the reverse of `pack`.
    pub fn unpack(result: &MutValue) -> &[MutValue] {
        match result.downcast_ref::<Self>() {
            Some(Self(values)) => values,
            None => std::slice::from_ref(result),
        }
    }

    /// Returns the values in a result as text, with spaces between them.
    pub fn describe(result: &MutValue) -> String {
        let texts: Vec<String> = Self::unpack(result).iter().map(MutValue::to_string).collect();
        texts.join(" ")
    }
}

impl Managed for Values {
    fn trace(&self, tracer: &mut Tracer) {
        for value in &self.0 {
            tracer.visit(value);
        }
    }
}

/// A type that the body of a builtin may return.
pub trait IntoScheme {
    fn into_scheme(self) -> MutValue;
}

/// Implements `IntoScheme` for the type in each row. `bool => |truth| truth.into();` expands to:
///
/// ```text
/// impl IntoScheme for bool {
///     fn into_scheme(self) -> MutValue {
///         let truth = self;
///         truth.into()
///     }
/// }
/// ```
macro_rules! impl_into_scheme {
    ($($type:ty => |$pattern:pat_param| $conversion:expr;)+) => {$(
        impl IntoScheme for $type {
            fn into_scheme(self) -> MutValue {
                let $pattern = self;
                $conversion
            }
        }
    )+};
}

impl_into_scheme! {
    MutValue => |value| value;
    bool => |truth| truth.into();
    usize => |count| count.into();
    Number => |number| number.into();
    String => |text| text.into();
    () => |()| unspecific();
    TailCall => |call| MutValue::foreign(call);
    Option<MutValue> => |found| found.unwrap_or(MutValue::FALSE);
    Option<usize> => |index| index.map_or(MutValue::FALSE, MutValue::from);
    (MutValue, MutValue) => |(a, b)| Values::pack([a, b]);
    (MutValue, MutValue, MutValue) => |(a, b, c)| Values::pack([a, b, c]);
    (MutValue, MutValue, MutValue, MutValue) => |(a, b, c, d)| Values::pack([a, b, c, d]);
    (MutValue, MutValue, MutValue, MutValue, MutValue) => |(a, b, c, d, e)| Values::pack([a, b, c, d, e]);
}
