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

/// Given a random-access list first, these do what their `ra:` namesakes do, which is faster.
pub fn for_arguments(builtin: Builtin, arguments: &[MutValue]) -> Builtin {
    const FASTER: [&str; 6] = ["list?", "equal?", "length", "reverse", "list-ref", "list-tail"];
    let is_random_access =
        |list: &MutValue| list.downcast_ref::<RaChain>().is_some_and(RaChain::is_proper);
    let namesake = || {
        random_access::ALL.iter().find(|other| other.name.strip_prefix("ra:") == Some(builtin.name))
    };
    match arguments.first() {
        Some(first) if is_random_access(first) && FASTER.contains(&builtin.name) => {
            namesake().copied().unwrap_or(builtin)
        }
        _ => builtin,
    }
}
