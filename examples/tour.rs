//! A tour of the library: literals, procedures, mutation, and rewriting code held as data.

use scheme_lists::prelude::*;

static PORTS: Value = scheme! { ((http . 80) (https . 443)) };

/// Prints each step of the tour, in three parts.
fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Scheme's list procedures work on a literal. Bad input gives an error, and never a panic.
    println!("A literal in static memory: {PORTS}\n\n{}\n", PORTS.diagram());
    println!("its car:        {}", car(&PORTS)?);
    println!("its keys:       {}", try_map(car, &PORTS)?);
    println!("assq of https:  {:?}", assq(&scheme! { https }, &PORTS)?);
    println!("a mistake:      {}", list_tail(&PORTS, 3).unwrap_err());

    // The clone of a mutable list refers to the same pairs, so it sees every change to them.
    let ring = scheme! { mut (a b c) };
    let alias = ring.clone();
    println!("\nA mutable list: {alias}");
    // The last pair gets the second pair as its cdr, which gives `a b c b c …`.
    set_cdr(&last_pair(&ring)?, cdr(&ring)?)?;
    println!("after set-cdr!: {alias}\n\n{}\n", alias.diagram());
    println!("element 1000:   {}", list_ref(&ring, 1000)?);
    println!("its length:     {}", length(&ring).unwrap_err());

    // Code is data too. The format `{:#60}` indents it to fit 60 columns.
    let program = scheme! {
       (define (describe numbers)
         (let ((total (apply + numbers)) (size (length numbers)))
           (unless (zero? size)
             (display "the mean is ")
             (display (/ total size)))))
    };
    println!("\nA program as data:\n\n{program:#60}");
    println!("\nWithout `let` and `unless`:\n\n{:#60}", expand(&program)?);
    Ok(())
}

/// Rewrites each `let` as a call of a `lambda`, and each `unless` as an `if`, unless it is quoted.
///
/// In a pattern, `,x` binds one datum, `,@xs` binds the remaining elements, and `...` repeats the
/// part before it. In `quasiquote!`, `,x` and `,@xs` insert them again.
fn expand(form: &Value) -> Result<Value, Error> {
    scheme_match! { form,
        (quote ,_) => Ok(form.clone()),
        (let ((,names ,values) ...) ,@body) => {
            expand(&quasiquote! { ((lambda ,names ,@body) ,@values) })
        }
        (unless ,test ,@body) => expand(&quasiquote! { (if (not ,test) (begin ,@body)) }),
        // Any other list is expanded element by element.
        (,@parts) => try_map(expand, parts),
        _ => Ok(form.clone()),
    }
}
