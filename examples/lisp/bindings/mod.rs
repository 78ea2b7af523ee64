//! The global procedures, or *builtins*. Each module below has a table of them, `ALL`.
//!
//! A *row* of a table binds one or more Scheme names that have the same parameters:
//!
//! ```text
//! ["take" take, "drop" list_drop] (list: list, k: index) => f(&list, k)?;
//! ```
//!
//! - The brackets hold the Scheme names. After a name may come a Rust function, which the body
//!   calls as `f`.
//! - Each parameter has a *kind*: the method of `Arguments` that takes and converts its argument.
//!   `optional index` gives an `Option` of that kind, and `many list` gives a `Vec` of the rest.
//! - The body may use `?`, and may return any type that implements `IntoScheme`.
//!
//! The row expands to one `Builtin` for each name. This is the second:
//!
//! ```text
//! Builtin {
//!     name: "drop",
//!     run: |arguments| {
//!         use list_drop as f;
//!         let list = arguments.list()?;
//!         let k = arguments.index()?;
//!         arguments.finish()?;
//!         let result = f(&list, k)?;
//!         Ok(IntoScheme::into_scheme(result))
//!     },
//! }
//! ```

/// Makes a `Builtin` from a row that has one name.
macro_rules! builtin {
    (
        [$name:literal $($function:path)?]
        ($($parameter:ident: $kind:ident $($inner_kind:ident)?),*) => $body:expr
    ) => {
        $crate::procedure::Builtin {
            name: $name,
            run: |arguments| {
                $(use $function as f;)?
                // `lists: many list` becomes `let lists = arguments.many(Arguments::list)?;`.
                $(let $parameter = arguments.$kind($($crate::arguments::Arguments::$inner_kind)?)?;)*
                arguments.finish()?;
                let result = $body;
                Ok($crate::results::IntoScheme::into_scheme(result))
            },
        }
    };
}

/// Makes a `&[Builtin]` from a table, by calling `builtin!` for each name of each row.
macro_rules! builtins {
    ($([$($name:literal $($function:path)?),+ $(,)?] $parameters:tt => $body:expr;)+) => {
        &[$($(builtin!([$name $($function)?] $parameters => $body),)+)+]
    };
}

// A module can use only the macros that are defined above its declaration.
mod basics;
mod first_order;
mod higher_order;
mod makers;
mod numbers;
mod random_access;

use scheme_lists::MutValue;

use crate::procedure::Builtin;
use crate::ra_chain::RaChain;

/// Returns the builtins of all the tables.
pub fn all() -> Vec<Builtin> {
    let tables = [
        basics::ALL,
        numbers::ALL,
        first_order::ALL,
        higher_order::ALL,
        makers::ALL,
        random_access::ALL,
    ];
    tables.concat()
}

/// Returns the `ra:` builtin to run in place of `builtin`, if the first argument is a proper
/// random-access list. For example, `length` would copy that list to ordinary pairs and count them,
/// while `ra:length` gives the same answer at once.
pub fn random_access_version(builtin: Builtin, arguments: &[MutValue]) -> Option<Builtin> {
    const REPLACEABLE: [&str; 6] =
        ["list?", "equal?", "length", "reverse", "list-ref", "list-tail"];

    let chain = arguments.first()?.downcast_ref::<RaChain>()?;
    if !chain.is_proper() || !REPLACEABLE.contains(&builtin.name) {
        return None;
    }
    let mut candidates = random_access::ALL.iter().copied();
    candidates.find(|candidate| candidate.name.strip_prefix("ra:") == Some(builtin.name))
}
