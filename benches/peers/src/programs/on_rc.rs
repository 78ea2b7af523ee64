//! The programs on the `Rc` enum.

use super::sexp::Sexp::{self, Int, Nil, Symbol};
use super::sexp::{MutSexp, cons, list, list_onto};

pub fn sieve(numbers: &Sexp) -> Sexp {
    match numbers.split() {
        Some((&Int(prime), rest)) => {
            cons(Int(prime), sieve(&rest.filter(|n| n.int() % prime != 0)))
        }
        _ => Nil,
    }
}

pub fn permutations(items: &Sexp) -> Sexp {
    if *items == Nil {
        return list([Nil]);
    }
    let starting_with = |item: &Sexp| {
        permutations(&items.filter(|other| other != item))
            .map(&mut |rest| cons(item.clone(), rest.clone()))
    };
    let lists = Vec::from_iter(items.iter().map(starting_with));
    lists.into_iter().rev().reduce(|back, front| front.append(back)).unwrap()
}

pub fn queue(count: i64) -> MutSexp {
    let single = |n| MutSexp::list([MutSexp::Int(n)].into_iter());
    let front = single(0);
    let mut back = front.clone();
    for n in 1..count {
        let pair = single(n);
        back.set_cdr(pair.clone());
        back = pair;
    }
    let (mut reversed, mut rest) = (MutSexp::Nil, front);
    while rest.is_pair() {
        let next = rest.set_cdr(reversed);
        reversed = std::mem::replace(&mut rest, next);
    }
    reversed
}

pub fn expand(form: &Sexp, scope: &Sexp, depth: i64) -> Sexp {
    let Some((head, rest)) = form.split() else {
        return scope.assq(form).map_or(form, Sexp::cdr).clone();
    };
    let (first, body) = (|| rest.car().clone(), || rest.cdr().clone());
    let expanded = match head {
        Symbol("quote") => return form.clone(),
        Symbol("lambda") => {
            let bind =
                |scope, name: &Sexp| cons(list([name.clone(), Symbol("local"), Int(depth)]), scope);
            let scope = rest.car().iter().fold(scope.clone(), bind);
            return list_onto(
                [Symbol("lambda"), first()],
                rest.cdr().map(&mut |form| expand(form, &scope, depth + 1)),
            );
        }
        Symbol("let") => {
            let names = rest.car().map(&mut |binding| binding.car().clone());
            cons(
                list_onto([Symbol("lambda"), names], body()),
                rest.car().map(&mut |binding| binding.cdr().car().clone()),
            )
        }
        Symbol("let*") => match rest.car().split() {
            None => list_onto([Symbol("let"), Nil], body()),
            Some((binding, others)) => list([
                Symbol("let"),
                list([binding.clone()]),
                list_onto([Symbol("let*"), others.clone()], body()),
            ]),
        },
        Symbol("when") => list([Symbol("if"), first(), cons(Symbol("begin"), body()), Int(0)]),
        Symbol("unless") => list([Symbol("if"), first(), Int(0), cons(Symbol("begin"), body())]),
        _ => return form.map(&mut |form| expand(form, scope, depth)),
    };
    expand(&expanded, scope, depth)
}

pub fn deriv(e: &Sexp) -> Sexp {
    let Some((operator, operands)) = e.split() else { return Int((*e == Symbol("x")).into()) };
    let (u, v) = (operands.car(), || operands.cdr().car());
    let times = |u, v| list([Symbol("*"), u, v]);
    match operator {
        Symbol("+") => list([Symbol("+"), deriv(u), deriv(v())]),
        Symbol("*") => {
            list([Symbol("+"), times(deriv(u), v().clone()), times(u.clone(), deriv(v()))])
        }
        Symbol("sin") => times(list([Symbol("cos"), u.clone()]), deriv(u)),
        _ => Int(0),
    }
}

fn is_shorter(mut x: &Sexp, mut y: &Sexp) -> bool {
    loop {
        let Some((_, longer)) = y.split() else { return false };
        let Some((_, shorter)) = x.split() else { return true };
        (x, y) = (shorter, longer);
    }
}

pub fn takl<'a>(x: &'a Sexp, y: &'a Sexp, z: &'a Sexp) -> &'a Sexp {
    if is_shorter(y, x) {
        takl(takl(x.cdr(), y, z), takl(y.cdr(), z, x), takl(z.cdr(), x, y))
    } else {
        z
    }
}

pub fn destruc(rounds: i64) -> MutSexp {
    let lists = MutSexp::list((0..10).map(|_| MutSexp::list([0, 0].into_iter().map(MutSexp::Int))));
    let middle = |list: MutSexp| list.pairs().nth((list.pairs().count() - 1) / 2).unwrap();
    for round in 0..rounds {
        if lists.car().pairs().count() < 3 {
            for pair in lists.pairs() {
                pair.car()
                    .pairs()
                    .last()
                    .unwrap()
                    .set_cdr(MutSexp::list((0..50).map(MutSexp::Int)));
            }
        }
        for rest in lists.pairs().filter(|rest| rest.cdr().is_pair()) {
            let (cut, joint) = (middle(rest.car()), middle(rest.cdr().car()));
            cut.fields().borrow_mut().0 = MutSexp::Int(round);
            joint.set_cdr(cut.set_cdr(MutSexp::Nil));
        }
    }
    lists
}

fn is_safe(row: i64, placed: &Sexp) -> bool {
    (1..).zip(placed.iter()).all(|(distance, other)| (other.int() - row).abs() != distance)
}

pub fn queens(untried: &Sexp, skipped: &Sexp, placed: &Sexp) -> i64 {
    let Some((&Int(row), rest)) = untried.split() else { return (*skipped == Nil).into() };
    let with = match is_safe(row, placed) {
        true => queens(&rest.append(skipped.clone()), &Nil, &cons(Int(row), placed.clone())),
        false => 0,
    };
    with + queens(rest, &cons(Int(row), skipped.clone()), placed)
}

fn unify(pattern: &Sexp, term: &Sexp, bindings: Sexp) -> Option<Sexp> {
    let Some((name, patterns)) = pattern.split() else {
        return Some(cons(cons(pattern.clone(), term.clone()), bindings));
    };
    let (_, terms) = term.split().filter(|(head, _)| *head == name)?;
    patterns
        .iter()
        .zip(terms.iter())
        .try_fold(bindings, |bindings, (pattern, term)| unify(pattern, term, bindings))
}

fn substitute(term: &Sexp, bindings: &Sexp) -> Sexp {
    match term.split() {
        Some((name, arguments)) => {
            cons(name.clone(), arguments.map(&mut |term| substitute(term, bindings)))
        }
        None => bindings.assq(term).unwrap().cdr().clone(),
    }
}

pub fn rewrite(term: &Sexp, lemmas: &Sexp) -> Sexp {
    let Some((name, arguments)) = term.split() else { return term.clone() };
    let term = cons(name.clone(), arguments.map(&mut |term| rewrite(term, lemmas)));
    let Some(entry) = lemmas.assq(name) else { return term };
    for lemma in entry.cdr().iter() {
        if let Some(bindings) = unify(lemma.car(), &term, Nil) {
            return rewrite(&substitute(lemma.cdr().car(), &bindings), lemmas);
        }
    }
    term
}
