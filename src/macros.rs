//! Each macro passes `$crate` on, so that it works under any name for this crate.

/// Scheme's quote: a datum, written as in Scheme and parsed at compile time.
///
/// | Call | Gives |
/// |---|---|
/// | `scheme! { datum }` | A [`Value`](crate::Value) in static memory. It allocates nothing, and works in `const` and `static`. |
/// | `scheme! { text: r"…" }` | The same from a string, for what Rust's lexer refuses, such as `'(a)` and `#\a`. |
/// | `scheme! { file: "a.scm" }` | The list of every datum in a file. The path is relative to your `Cargo.toml`. |
/// | `scheme! { mut … }` | Any of those as a new [`MutValue`](crate::MutValue) each time. |
/// | `scheme! { typed (1 2) }` | A [`List<T>`](crate::List) that rustc checks. |
///
/// Use braces: rustfmt rewrites `scheme!((4 . 5))` as `scheme!((4.5))`. The
/// [manual](crate::manual::macros) has the whole syntax.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// static PORTS: Value = scheme! { ((http . 80) (https . 443)) };
/// assert_eq!(assq(&scheme! { https }, &PORTS)?, Some(Value::cons(scheme! { https }, 443)));
/// assert_eq!(length(&scheme! { (set-cdr! list->vector 1+ -0.5) })?, 4);
/// assert_eq!(scheme! { text: "'(a)" }, scheme! { (quote (a)) });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[macro_export]
macro_rules! scheme {
    ($($datum:tt)*) => { $crate::__macros::scheme! { $crate $($datum)* } };
}

/// Scheme's backquote: a datum with Rust values in it.
///
/// `,name` borrows a variable, and `,{expr}` or `,(expr)` takes a value. It may be of any type that
/// converts with `Into`. With `,@` in place of the comma, all the elements of a datum list or a Rust
/// iterable are inserted. Expressions run once, from left to right. Constant parts stay in static
/// memory, and a datum list that is spliced last is shared.
///
/// The prefixes `mut`, `text:` and [`typed`](crate::manual::macros#typed-lists) work as in
/// [`scheme!`]. For `...`, use [`scheme_template!`](crate::scheme_template).
///
/// # Panics
///
/// If a datum that is not a proper list is spliced anywhere but at the end of a list.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let (name, operands) = (scheme! { add }, vec![1, 2]);
/// let form = quasiquote! { (define (,name x) (+ x ,@operands ,{ 3 * 4 })) };
/// assert_eq!(form, scheme! { (define (add x) (+ x 1 2 12)) });
/// ```
#[macro_export]
macro_rules! quasiquote {
    ($($template:tt)*) => { $crate::__macros::quasiquote! { $crate $($template)* } };
}

/// [`quasiquote!`], in which `...` repeats the part before it.
///
/// Each `,x` in that part must be a datum list or a Rust iterable. The first copy of the part gets
/// the first element of each, and so on. `,{= expr}` puts the same value in every copy. Repetitions
/// can nest, and `... ...` joins the inner lists. For the symbol itself, write `|...|`.
///
/// # Panics
///
/// If a repeated datum is not a proper list, or two lists under one `...` differ in length.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let (names, values) = (scheme! { (x y) }, 1..3);
/// let form = scheme_template! { (let ((,names ,values ,{= true}) ...) ,names ...) };
/// assert_eq!(form, scheme! { (let ((x 1 #t) (y 2 #t)) x y) });
/// ```
#[macro_export]
macro_rules! scheme_template {
    ($($template:tt)*) => { $crate::__macros::scheme_template! { $crate $($template)* } };
}

/// `match` on a reference to a datum, with patterns in Scheme's notation.
///
/// | Pattern | Matches |
/// |---|---|
/// | `if`, `42`, `"text"`, `()` | An equal atom. |
/// | `,name` and `,_` | Anything. `name` is a reference to it. |
/// | `,{n: i64}` | What converts with `TryFrom`. `n` is the result. |
/// | `,{n: i64 if n > 0}`, `,{x if test}` | The same, if the test holds. |
/// | `,{name @ pattern}`, `,{op @ + \| -}` | The pattern, or any of several. `name` is all that it matched. |
/// | `,{= expr}` | A datum equal to a Rust value. |
/// | `(a b . c)`, `#(a b)` | A list or vector whose parts match. |
/// | `,@rest` | Any number of elements. `rest` is the list of them. If a list has several `,@`, the earlier ones take as few as they can. |
/// | `pattern ...` | The same, if each matches. Each variable in it is bound to a list. |
///
/// An arm may have alternatives, separated by `|`, and an `if` guard. The last arm must be
/// `_` or `,name`. To match a tuple of datums, such as `(&a, &b)`, write each arm as a list with one
/// pattern for each, such as `(,x (f ,y))`. For a `List<T>` or `RaList<T>`,
/// put [`typed`](crate::manual::macros#typed-lists) before the subject.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// let form = scheme! { (let ((x 1) (y 2)) (+ x y)) };
/// let expanded = scheme_match! { &form,
///     (let ((,names ,values) ...) ,@body) => quasiquote! { ((lambda ,names ,@body) ,@values) },
///     (- ,{n: i64}) | (negate ,{n: i64}) if n > 0 => Value::from(-n),
///     _ => form.clone(),
/// };
/// assert_eq!(expanded, scheme! { ((lambda (x y) (+ x y)) 1 2) });
/// ```
#[macro_export]
macro_rules! scheme_match {
    ($($arms:tt)*) => { $crate::__macros::scheme_match! { $crate $($arms)* } };
}

/// Give each struct or variant a pattern, `#[scheme { … }]`, with a hole for each field: `,name`,
/// or `,0` in a tuple. The macro implements `TryFrom` to read your type from a datum, and `From` to
/// write it as one. The [manual](crate::manual::macros#deriveform) has the rules.
///
/// # Examples
///
/// ```
/// # use scheme_lists::prelude::*;
/// #[derive(Debug, scheme_lists::Form)]
/// enum Term {
///     #[scheme { ,0 }]
///     Number(i64),
///     #[scheme { (+ ,0 ...) }]
///     Sum(Vec<Term>),
///     #[scheme { (expt ,base ,power) }]
///     Power { base: Box<Term>, power: u32 },
/// }
///
/// let term = Term::try_from(&scheme! { (+ 1 (expt 2 8)) })?;
/// assert_eq!(quasiquote! { (print ,term) }, scheme! { (print (+ 1 (expt 2 8))) });
///
/// let error = Term::try_from(&scheme! { (+ 1 (expt 2)) }).unwrap_err();
/// assert_eq!(error.to_string(), "expected `(expt <base> <power>)`, found `(expt 2)`");
/// # Ok::<(), Error>(())
/// ```
pub use list_macros::Form;
