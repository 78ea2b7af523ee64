//! The global procedures.

/// A table of builtins. A row gives Scheme names, each with the Rust function that `f` then stands
/// for; the parameters, each with its kind, a method of `Arguments`; and the call.
macro_rules! builtins {
    ($f:ident; $([$($name:literal $($function:path)?),+ $(,)?] $parameters:tt => $body:expr;)+) => {
        &[$($(builtins!(@one $f $name [$($function)?] $parameters $body),)+)+]
    };
    (@one $f:ident $name:literal [$($function:path)?] ($($parameter:ident: $kind:ident $($inner:ident)?),*) $body:expr) => {
        $crate::procedure::Builtin {
            name: $name,
            run: |arguments| {
                $(use $function as $f;)?
                $(let $parameter = arguments.$kind($($crate::arguments::Arguments::$inner)?)?;)*
                arguments.finish()?;
                let result = $body;
                Ok($crate::arguments::IntoScheme::into_scheme(result))
            },
        }
    };
}

mod basics;
mod first_order;
mod higher_order;
mod makers;
mod numbers;
mod random_access;

use scheme_lists::MutValue;

pub use self::random_access::RaChain;
use crate::procedure::Builtin;

pub fn all() -> impl Iterator<Item = Builtin> {
    [
        basics::ALL,
        numbers::ALL,
        first_order::ALL,
        higher_order::ALL,
        makers::ALL,
        random_access::ALL,
    ]
    .into_iter()
    .flatten()
    .copied()
}

/// Given a random-access list first, `car` and its kin do what their `ra:` namesakes do.
pub fn for_arguments(builtin: Builtin, arguments: &[MutValue]) -> Builtin {
    const TAKE_IT_AS_AN_ELEMENT_OR_MIX: [&str; 3] = ["cons", "list", "append"];
    let namesake = || {
        random_access::ALL.iter().find(|other| other.name.strip_prefix("ra:") == Some(builtin.name))
    };
    match arguments.first().and_then(MutValue::downcast_ref::<RaChain>) {
        Some(_) if !TAKE_IT_AS_AN_ELEMENT_OR_MIX.contains(&builtin.name) => {
            namesake().copied().unwrap_or(builtin)
        }
        _ => builtin,
    }
}
