//! Recognises the Rust expressions whose result may borrow from their own temporaries.
//!
//! In `n.to_string().as_str()`, the `String` must outlive the result, so generated code must not
//! drop it early. A macro cannot see types, so it guesses from how the expression ends.

use proc_macro2::{Ident, TokenStream};
use syn::Expr;

/// The methods of `std` that are commonly used to borrow from a temporary.
const BORROWING_METHODS: &str = "\
    as_bytes as_c_str as_deref as_mut as_os_str as_path as_ref as_slice as_str chunks deref first \
    get last lines rsplit split split_at split_once split_whitespace splitn strip_prefix \
    strip_suffix to_str trim trim_end trim_end_matches trim_matches trim_start trim_start_matches \
    windows";

/// The methods that pass on what their receiver holds, and so pass on a borrow too.
const FORWARDING_METHODS: &str =
    "expect filter into next nth rev skip take unwrap unwrap_or unwrap_or_default";

/// Whether the code ends in `&…` or in a borrowing method, or builds a tuple or variant from such code.
pub fn is_visibly_a_borrow(code: &TokenStream) -> bool {
    syn::parse2(code.clone()).is_ok_and(|expression| is_borrow(&expression))
}

/// Whether the expression looks as if its value is a reference, or contains one.
///
/// That is so for `&x` and `s.trim()`, for `s.get(0).unwrap()`, which forwards the borrow of its
/// receiver, and for `Some(&x)` and `(1, &x)`, which contain one.
fn is_borrow(expression: &Expr) -> bool {
    match expression {
        Expr::Reference(_) => true,
        Expr::MethodCall(call) => {
            is_listed(&call.method, BORROWING_METHODS)
                || (is_listed(&call.method, FORWARDING_METHODS) && is_borrow(&call.receiver))
        }
        Expr::Call(call) => is_constructor(&call.func) && call.args.iter().any(is_borrow),
        Expr::Struct(literal) => literal.fields.iter().any(|field| is_borrow(&field.expr)),
        Expr::Tuple(tuple) => tuple.elems.iter().any(is_borrow),
        Expr::Array(array) => array.elems.iter().any(is_borrow),
        Expr::Group(group) => is_borrow(&group.expr),
        Expr::Paren(parenthesised) => is_borrow(&parenthesised.expr),
        Expr::Try(tried) => is_borrow(&tried.expr),
        _ => false,
    }
}

/// Whether the method is one of the names, which are separated by spaces.
fn is_listed(method: &Ident, names: &str) -> bool {
    names.split(' ').any(|name| method == name)
}

/// Whether the function has a capitalised name, as `Some` and `Cow::Borrowed` do.
fn is_constructor(function: &Expr) -> bool {
    let Expr::Path(function) = function else { return false };
    let name = function.path.segments.last().map(|segment| segment.ident.to_string());
    name.is_some_and(|name| name.starts_with(char::is_uppercase))
}
