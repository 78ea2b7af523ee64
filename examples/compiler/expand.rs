//! The first pass: it rewrites *derived* forms, such as `when` and `cond`, to the *core* forms that
//! `tree` knows. For example, `(when a b)` becomes `(if a (begin b) #f)`.
//!
//! Each rule is a pattern and a template, as in Scheme's `syntax-rules`. In both, `,x` is one
//! datum, and `...` repeats the part before it. A pattern `,xs ...` binds `xs` to a list, so a
//! template can write `,xs ...` for its elements, or `,xs` for the list itself.

use scheme_lists::prelude::*;

/// How deeply expansions may nest. Each clause of a `cond`, for example, is expanded inside the
/// clause before it, so even flat source could overflow the stack. A form that reaches this limit
/// is already too deep for `Expr`, which reports the error.
const MAX_DEPTH: usize = 1024;

/// Applies one rule to a derived form, or returns `None` if no rule fits. The result may still hold
/// derived forms.
fn expand_once(form: &Value) -> Option<Value> {
    Some(scheme_match! { form,
        (when ,test ,body ...) => scheme_template! { (if ,test (begin ,body ...) #f) },

        (let* () ,body ...) => scheme_template! { (let () ,body ...) },
        (let* (,only) ,body ...) => scheme_template! { (let (,only) ,body ...) },
        (let* (,first ,rest ...) ,body ...) => scheme_template! { (let (,first) (let* ,rest ,body ...)) },

        // A named `let` is a local procedure that is called at once.
        (let ,{name: Symbol} ((,names ,values) ...) ,body ...) => scheme_template! {
            ((letrec ((,name (lambda ,names ,body ...))) ,name) ,values ...)
        },

        (cond) => scheme! { #f },
        (cond (else ,body ...)) => scheme_template! { (begin ,body ...) },
        (cond (,test ,first ,body ...) ,rest ...) => scheme_template! {
            (if ,test (begin ,first ,body ...) (cond ,rest ...))
        },

        // The loop needs a name that the program does not use. `|do loop|` is one symbol, and the
        // space in it makes a clash unlikely.
        (do ((,names ,starts ,steps) ...) (,done ,results ...) ,body ...) => scheme_template! {
            (let |do loop| ((,names ,starts) ...)
              (if ,done (begin ,results ...) (begin ,body ... (|do loop| ,steps ...))))
        },
        _ => return None,
    })
}

/// Expands every derived form that is not quoted.
pub fn expand(form: &Value) -> Value {
    expand_nested(form, 0)
}

/// Expands every derived form in `form`, which is itself the result of `depth` nested expansions. At
/// `MAX_DEPTH` it returns the form as it is, and the later conversion to a tree reports the error.
fn expand_nested(form: &Value, depth: usize) -> Value {
    if depth == MAX_DEPTH {
        return form.clone();
    }

    // `rewrite` replaces a part for which the closure returns `Some`, and looks inside any other.
    form.rewrite(|part| {
        scheme_match! { part,
            // Replacing quoted data by itself keeps `rewrite` out of it.
            (quote ,_) => Some(part.clone()),
            // A derived form is replaced by its expansion, which is expanded in turn.
            _ => expand_once(part).map(|expanded| expand_nested(&expanded, depth + 1)),
        }
    })
}
