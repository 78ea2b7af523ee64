//! The programs on this library.

use scheme_lists::prelude::*;

type Outcome<T = Value> = Result<T, Error>;

fn int(n: &Value) -> i64 {
    n.as_i64().unwrap()
}

pub fn sieve(numbers: &Value) -> Outcome {
    Ok(scheme_match! { numbers,
        (,{prime: i64} . ,rest) => cons(prime, sieve(&filter(|n| int(n) % prime != 0, rest)?)?),
        _ => Value::NIL,
    })
}

pub fn permutations(items: &Value) -> Value {
    if items.is_null() {
        return scheme! { (()) };
    }
    let starting_with = |item: &Value| {
        let others = remove(|other| other.is_eq(item), items).unwrap();
        map(|rest| cons(item, rest.clone()), &permutations(&others)).unwrap()
    };
    append_map(starting_with, items).unwrap()
}

pub fn queue(count: i64) -> Outcome<MutValue> {
    let front = scheme! { mut (0) };
    let mut back = front.clone();
    for n in 1..count {
        let pair = cons(n, MutValue::NIL);
        set_cdr(&back, &pair)?;
        back = pair;
    }
    reverse_mut(&front)
}

/// Expands derived forms, and replaces each bound variable with `(local depth)`.
pub fn expand(form: &Value, scope: &Value, depth: i64) -> Outcome {
    Ok(scheme_match! { form,
        (quote ,_) => form.clone(),
        (lambda ,names ,@body) => {
            let scope = fold(|name, scope| cons(quasiquote! { (,name local ,depth) }, scope), scope.clone(), names)?;
            quasiquote! { (lambda ,names ,@{try_map(|form| expand(form, &scope, depth + 1), body)?}) }
        },
        (let ((,names ,values) ...) ,@body) => {
            expand(&scheme_template! { ((lambda (,names ...) ,@body) ,values ...) }, scope, depth)?
        },
        (let* () ,@body) => expand(&quasiquote! { (let () ,@body) }, scope, depth)?,
        (let* (,first ,@rest) ,@body) => expand(&quasiquote! { (let (,first) (let* ,rest ,@body)) }, scope, depth)?,
        (when ,test ,@body) => expand(&quasiquote! { (if ,test (begin ,@body) 0) }, scope, depth)?,
        (unless ,test ,@body) => expand(&quasiquote! { (if ,test 0 (begin ,@body)) }, scope, depth)?,
        (,_ . ,_) => try_map(|form| expand(form, scope, depth), form)?,
        _ => match assq(form, scope)? {
            Some(entry) => cdr(&entry)?,
            None => form.clone(),
        },
    })
}

pub fn expression(depth: usize) -> Value {
    if depth == 0 {
        return scheme! { x };
    }
    quasiquote! { (+ (* 3 ,{ expression(depth - 1) }) (sin (* ,{ expression(depth - 1) } y))) }
}

pub fn deriv(e: &Value) -> Value {
    scheme_match! { e,
        x => scheme! { 1 },
        (+ ,u ,v) => quasiquote! { (+ ,(deriv(u)) ,(deriv(v))) },
        (* ,u ,v) => quasiquote! { (+ (* ,(deriv(u)) ,v) (* ,u ,(deriv(v)))) },
        (sin ,u) => quasiquote! { (* (cos ,u) ,(deriv(u))) },
        _ => scheme! { 0 },
    }
}

fn is_shorter(mut x: &Value, mut y: &Value) -> bool {
    loop {
        let Some(longer) = y.as_pair() else { return false };
        let Some(shorter) = x.as_pair() else { return true };
        (x, y) = (shorter.cdr(), longer.cdr());
    }
}

pub fn takl<'a>(x: &'a Value, y: &'a Value, z: &'a Value) -> &'a Value {
    let rest = |list: &'a Value| list.as_pair().unwrap().cdr();
    if is_shorter(y, x) {
        takl(takl(rest(x), y, z), takl(rest(y), z, x), takl(rest(z), x, y))
    } else {
        z
    }
}

/// Each list in turn hands its back half to the next, and the first is filled up when it is short.
pub fn destruc(rounds: i64) -> Outcome<MutValue> {
    let lists: MutValue = (0..10).map(|_| MutValue::list([0, 0])).collect();
    for round in 0..rounds {
        if length(&car(&lists)?)? < 3 {
            for list in &lists {
                set_cdr(&last_pair(&list)?, MutValue::list(0..50))?;
            }
        }
        let mut rest = lists.clone();
        while cdr(&rest)?.is_pair() {
            let (giver, taker) = (car(&rest)?, cadr(&rest)?);
            let cut = list_tail(&giver, (length(&giver)? - 1) / 2)?;
            let joint = list_tail(&taker, (length(&taker)? - 1) / 2)?;
            set_car(&cut, round)?;
            set_cdr(&joint, cdr(&cut)?)?;
            set_cdr(&cut, MutValue::NIL)?;
            rest = cdr(&rest)?;
        }
    }
    Ok(lists)
}

fn is_safe(row: i64, placed: &Value) -> bool {
    (1..).zip(placed).all(|(distance, other)| (int(other) - row).abs() != distance)
}

pub fn queens(untried: &Value, skipped: &Value, placed: &Value) -> Outcome<i64> {
    Ok(scheme_match! { untried,
        (,{row: i64} . ,rest) => {
            let with = match is_safe(row, placed) {
                true => queens(&append(rest, skipped)?, &Value::NIL, &cons(row, placed.clone()))?,
                false => 0,
            };
            with + queens(rest, &cons(row, skipped.clone()), placed)?
        },
        _ => skipped.is_null().into(),
    })
}

/// Symbols in a pattern are its variables.
fn unify(pattern: &Value, term: &Value, bindings: Value) -> Option<Value> {
    let Some(pattern) = pattern.as_pair() else {
        return Some(alist_cons(pattern.clone(), term.clone(), bindings));
    };
    let term = term.as_pair().filter(|term| term.car().is_eq(pattern.car()))?;
    pattern
        .cdr()
        .iter()
        .zip(term.cdr())
        .try_fold(bindings, |bindings, (pattern, term)| unify(pattern, term, bindings))
}

fn substitute(term: &Value, bindings: &Value) -> Outcome {
    scheme_match! { term,
        (,name . ,arguments) => Ok(cons(name, try_map(|term| substitute(term, bindings), arguments)?)),
        _ => cdr(&assq(term, bindings)?.unwrap()),
    }
}

pub fn rewrite(term: &Value, lemmas: &Value) -> Outcome {
    let Some(call) = term.as_pair() else { return Ok(term.clone()) };
    let term = cons(call.car(), try_map(|term| rewrite(term, lemmas), call.cdr())?);
    let Some(entry) = assq(call.car(), lemmas)? else { return Ok(term) };
    for lemma in entry.iter().skip(1) {
        scheme_match! { lemma,
            (,left ,right) => if let Some(bindings) = unify(left, &term, Value::NIL) {
                return rewrite(&substitute(right, &bindings)?, lemmas);
            },
            _ => {},
        }
    }
    Ok(term)
}
