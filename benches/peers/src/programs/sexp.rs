//! The enum that a Rust programmer would write. To its advantage, symbols are never allocated or
//! counted, and only the mutable kind has a `RefCell`.

use std::cell::RefCell;
use std::rc::Rc;

use scheme_lists::Value;

use crate::harness::digest;

#[derive(Clone, PartialEq)]
pub enum Sexp {
    Nil,
    Int(i64),
    Symbol(&'static str),
    Pair(Rc<(Sexp, Sexp)>),
}

pub fn cons(car: Sexp, cdr: Sexp) -> Sexp {
    Sexp::Pair(Rc::new((car, cdr)))
}

pub fn list_onto(
    items: impl IntoIterator<Item = Sexp, IntoIter: DoubleEndedIterator>,
    tail: Sexp,
) -> Sexp {
    items.into_iter().rfold(tail, |rest, item| cons(item, rest))
}

pub fn list(items: impl IntoIterator<Item = Sexp, IntoIter: DoubleEndedIterator>) -> Sexp {
    list_onto(items, Sexp::Nil)
}

impl Sexp {
    pub fn from_value(datum: &Value) -> Self {
        match (datum.as_i64(), datum.as_symbol(), datum.as_pair()) {
            (Some(n), ..) => Self::Int(n),
            (_, Some(name), _) => Self::Symbol(name.to_owned().leak()),
            (.., Some(pair)) => cons(Self::from_value(pair.car()), Self::from_value(pair.cdr())),
            _ => Self::Nil,
        }
    }

    pub fn split(&self) -> Option<(&Self, &Self)> {
        if let Self::Pair(pair) = self { Some((&pair.0, &pair.1)) } else { None }
    }

    pub fn car(&self) -> &Self {
        self.split().unwrap().0
    }

    pub fn cdr(&self) -> &Self {
        self.split().unwrap().1
    }

    pub fn int(&self) -> i64 {
        if let Self::Int(n) = self { *n } else { panic!("no integer") }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(self.split(), |(_, rest)| rest.split()).map(|(item, _)| item)
    }

    pub fn map(&self, f: &mut impl FnMut(&Self) -> Self) -> Self {
        self.split().map_or(Self::Nil, |(item, rest)| cons(f(item), rest.map(f)))
    }

    pub fn filter(&self, test: impl Fn(&Self) -> bool) -> Self {
        list(Vec::from_iter(self.iter().filter(|item| test(item)).cloned()))
    }

    pub fn append(&self, back: Self) -> Self {
        match self.split() {
            Some((item, rest)) => cons(item.clone(), rest.append(back)),
            None => back,
        }
    }

    pub fn assq(&self, key: &Self) -> Option<&Self> {
        self.iter().find(|entry| entry.car() == key)
    }

    pub fn digest(&self) -> i64 {
        match self {
            Self::Int(n) => *n,
            Self::Symbol(name) => name.len() as i64,
            _ => digest(self.iter().map(Self::digest)),
        }
    }
}

#[derive(Clone)]
pub enum MutSexp {
    Nil,
    Int(i64),
    Pair(Rc<RefCell<(MutSexp, MutSexp)>>),
}

impl MutSexp {
    pub fn list(items: impl DoubleEndedIterator<Item = Self>) -> Self {
        items.rfold(Self::Nil, |rest, item| Self::Pair(Rc::new(RefCell::new((item, rest)))))
    }

    pub fn is_pair(&self) -> bool {
        matches!(self, Self::Pair(_))
    }

    pub fn fields(&self) -> &RefCell<(Self, Self)> {
        if let Self::Pair(pair) = self { pair } else { panic!("no pair") }
    }

    pub fn car(&self) -> Self {
        self.fields().borrow().0.clone()
    }

    pub fn cdr(&self) -> Self {
        self.fields().borrow().1.clone()
    }

    pub fn set_cdr(&self, cdr: Self) -> Self {
        std::mem::replace(&mut self.fields().borrow_mut().1, cdr)
    }

    pub fn pairs(&self) -> impl Iterator<Item = Self> + use<> {
        std::iter::successors(Some(self.clone()).filter(Self::is_pair), |pair| {
            Some(pair.cdr()).filter(Self::is_pair)
        })
    }

    pub fn digest(&self) -> i64 {
        if let Self::Int(n) = self {
            *n
        } else {
            digest(self.pairs().map(|pair| pair.car().digest()))
        }
    }
}
