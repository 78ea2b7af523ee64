//! A tour of the library: literals, procedures, mutation, and rewriting code held as data.

use scheme_lists::prelude::*;

static PORTS: Value = scheme! { ((http . 80) (https . 443)) };

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("A literal in static memory: {PORTS}\n\n{}\n", PORTS.diagram());
    println!("its car:        {}", car(&PORTS)?);
    println!("its keys:       {}", try_map(car, &PORTS)?);
    println!("assq of https:  {:?}", assq(&scheme! { https }, &PORTS)?);
    println!("a mistake:      {}", list_tail(&PORTS, 3).unwrap_err());

    let ring = scheme! { mut (a b c) };
    let alias = ring.clone();
    println!("\nA mutable list: {alias}");
    set_cdr(&last_pair(&ring)?, cdr(&ring)?)?;
    println!("after set-cdr!: {alias}\n\n{}\n", alias.diagram());
    println!("element 1000:   {}", list_ref(&ring, 1000)?);
    println!("its length:     {}", length(&ring).unwrap_err());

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

fn expand(form: &Value) -> Result<Value, Error> {
    scheme_match! { form,
        (quote ,_) => Ok(form.clone()),
        (let ((,names ,values) ...) ,@body) => {
            expand(&quasiquote! { ((lambda ,names ,@body) ,@values) })
        }
        (unless ,test ,@body) => expand(&quasiquote! { (if (not ,test) (begin ,@body)) }),
        (,@parts) => try_map(expand, parts),
        _ => Ok(form.clone()),
    }
}
