//! Recognises the Rust expressions whose result may borrow from their own temporaries.
//!
//! In `n.to_string().as_str()`, the `String` must outlive the result, so generated code must not
//! drop it early. A macro cannot see types, so it guesses from how the expression ends.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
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

/// The methods of `std` that return a guard, which must be released before other code runs.
const GUARD_METHODS: &str =
    "borrow borrow_mut lock read try_borrow try_borrow_mut try_lock try_read try_write write";

/// Whether the code looks as if its value borrows from one of its temporaries.
pub fn is_visibly_a_borrow(code: &TokenStream) -> bool {
    syn::parse2(code.clone()).is_ok_and(|expression| is_borrow(&expression))
}

/// Whether the expression looks as if its value is a reference, or contains one.
///
/// That is so for `&x` and `s.trim()`, for `s.get(0).unwrap()`, which forwards the borrow of its
/// receiver, and for `Some(&x)` and `(1, &x)`, which contain one. It may be so for `initial(&name())`.
fn is_borrow(expression: &Expr) -> bool {
    if is_lent_a_temporary(expression) && !takes_guard(expression.to_token_stream()) {
        return true;
    }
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

/// Whether the expression is a call with an argument such as `&name()`, from which its result may borrow.
fn is_lent_a_temporary(expression: &Expr) -> bool {
    let arguments = match expression {
        Expr::Call(call) => &call.args,
        Expr::MethodCall(call) => &call.args,
        _ => return false,
    };
    arguments.iter().any(|argument| match argument {
        Expr::Reference(reference) => !matches!(*reference.expr, Expr::Path(_) | Expr::Field(_)),
        _ => false,
    })
}

/// Whether the code has the name of a method such as `lock`, at any depth.
fn takes_guard(code: TokenStream) -> bool {
    code.into_iter().any(|token| match token {
        TokenTree::Ident(name) => is_listed(&name, GUARD_METHODS),
        TokenTree::Group(group) => takes_guard(group.stream()),
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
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
