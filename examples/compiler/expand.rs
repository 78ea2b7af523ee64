//! The first pass: from derived forms to core ones.

use scheme_lists::prelude::*;

/// One step of expansion, if the form is a derived one.
fn expand_once(form: &Value) -> Option<Value> {
    Some(scheme_match! { form,
        (when ,test ,body ...) => scheme_template! { (if ,test (begin ,body ...) #f) },
        (let* () ,body ...) => scheme_template! { (let () ,body ...) },
        (let* (,only) ,body ...) => scheme_template! { (let (,only) ,body ...) },
        (let* (,first ,rest ...) ,body ...) => scheme_template! { (let (,first) (let* ,rest ,body ...)) },
        (let ,{name: Symbol} ((,names ,values) ...) ,body ...) => scheme_template! {
            ((letrec ((,name (lambda ,names ,body ...))) ,name) ,values ...)
        },
        (cond) => scheme! { #f },
        (cond (else ,body ...)) => scheme_template! { (begin ,body ...) },
        (cond (,test ,first ,body ...) ,rest ...) => scheme_template! {
            (if ,test (begin ,first ,body ...) (cond ,rest ...))
        },
        // A name with a space in it stands in for a fresh one.
        (do ((,names ,starts ,steps) ...) (,done ,results ...) ,body ...) => scheme_template! {
            (let |do loop| ((,names ,starts) ...)
              (if ,done (begin ,results ...) (begin ,body ... (|do loop| ,steps ...))))
        },
        _ => return None,
    })
}

/// Expands every derived form that is not quoted.
pub fn expand(form: &Value) -> Value {
    form.rewrite(|part| {
        scheme_match! { part,
            (quote ,_) => Some(part.clone()),
            _ => expand_once(part).map(|expanded| expand(&expanded)),
        }
    })
}
