//! `#[derive(Form)]`.

use std::cell::Cell;
use std::fmt::Debug;
use std::rc::Rc;
use std::sync::Arc;

use scheme_lists::Form;
use scheme_lists::prelude::*;

use crate::Outcome;

#[derive(Debug, PartialEq, Form)]
pub enum Expr {
    #[scheme { ,0 }]
    Number(i64),
    #[scheme { ,0 }]
    Variable(Symbol),
    #[scheme { (,0 ,1 ...) }]
    Call(Box<Expr>, Vec<Expr>),
    #[scheme { (quote ,0) }]
    Quote(Value),
    #[scheme { (if ,test ,then) }]
    When { test: Rc<Expr>, then: Arc<Port> },
    #[scheme { (if ,test ,then ,r#else) }]
    If { test: Box<Expr>, then: Box<Expr>, r#else: Box<Self> },
    #[scheme { (let ((,names ,values) ...) ,@body) }]
    Let { names: List<Symbol>, values: Vec<Expr>, body: Value },
    #[cfg(any())]
    #[scheme { (gone) }]
    Gone,
    #[scheme { #((,0 ...) ...) }]
    Table(Vec<List<Box<u8>>>),
    #[scheme { text: r"(#\a . ,0)" }]
    Dotted(String),
    #[scheme { (nothing) }]
    Nothing,
}

/// Converts by hand, and only from a `Value`.
#[derive(Clone, Debug, PartialEq)]
pub struct Port(u16);

impl TryFrom<&Value> for Port {
    type Error = &'static str;

    fn try_from(datum: &Value) -> Result<Self, Self::Error> {
        datum.try_into().map(Self).map_err(|_| "no such port")
    }
}

impl From<Port> for Value {
    fn from(port: Port) -> Self {
        port.0.into()
    }
}

#[derive(Debug, PartialEq, Form)]
#[scheme { (define ,name ,value) }]
struct Define<T> {
    name: Symbol,
    value: T,
}

#[derive(Debug, PartialEq, Form)]
enum Statement {
    #[scheme { ,0 }]
    Define(Define<Expr>),
    #[scheme { ,0 }]
    Expr(Expr),
}

fn refusal<T: for<'a> TryFrom<&'a Value, Error = Error> + Debug>(text: &str) -> String {
    T::try_from(&read(text).unwrap()).unwrap_err().to_string()
}

#[test]
fn every_kind_of_field_goes_both_ways_in_both_modes() -> Outcome {
    let text = r#"(define f (g 1 '(a . b) (if x 80) (if x 1 2) (let ((a 1) (b c)) 5 "s")
        #((1 2) ()) (#\a . "s") (nothing)))"#;
    let (datum, mutable) = (read(text)?, text.parse::<MutValue>()?);
    let statement = Statement::try_from(&datum)?;
    assert!(matches!(statement, Statement::Define(_)));
    assert_eq!(Statement::try_from(mutable.clone())?, statement);
    assert_eq!((Value::from(&statement), MutValue::from(statement)), (datum, mutable));

    let Expr::Call(callee, operands) = Expr::try_from(scheme! { (f 1 2) })? else { panic!() };
    assert_eq!(scheme_template! { ((,{= callee} ,operands) ...) }, scheme! { ((f 1) (f 2)) });
    Ok(())
}

#[test]
fn a_form_may_borrow_or_keep_mutable_parts() -> Outcome {
    #[derive(Debug, PartialEq, Form)]
    #[scheme { (say ,0 ...) }]
    struct Say<'a>(Vec<&'a str>);
    #[derive(Form)]
    #[scheme { (cell ,0) }]
    struct Shared(MutValue);
    #[derive(Form)]
    #[scheme(mut)]
    #[scheme { (,0 ,1) }]
    struct Outer(Shared, Expr);
    #[derive(Form)]
    #[scheme { (raw "text" ,0) }]
    struct Raw<M: Mode>(Datum<M>);

    let datum = scheme! { (say "a" "b") };
    assert_eq!(
        (Say::try_from(&datum)?, Value::from(Say(vec!["a", "b"]))),
        (Say(vec!["a", "b"]), datum.clone())
    );
    let ring = circular_list([1]);
    let outer = Outer::try_from(&quasiquote! { mut ((cell ,ring) (f x)) })?;
    assert!(outer.0.0.is_eq(&ring) && cadar(&MutValue::from(outer))?.is_eq(&ring));
    assert!(Raw::try_from(&MutValue::from(Raw(ring.clone())))?.0.is_eq(&ring));
    Ok(())
}

#[test]
fn an_error_names_the_innermost_part_and_what_belongs_there() {
    const IFS: &str = "`(if <test> <then>)` or `(if <test> <then> <else>)`";
    const LET: &str = "`(let ((<names> <values>) ...) <body> ...)`";
    for (text, expected) in [
        ("(f (g (if a)))", format!("expected {IFS}, found `(if a)`")),
        ("(let ((x 1) (5 2)) x)", format!("expected a symbol as `<names>` in {LET}, found `5`")),
        ("(let ((x 1) (y)) x)", format!("expected `(<names> <values>)` in {LET}, found `(y)`")),
        ("(if a b)", "expected `<then>` in `(if <test> <then>)`, found `b`: no such port".into()),
        ("(define x)", "expected `(define <name> <value>)`, found `(define x)`".into()),
        ("(define x (if))", format!("expected {IFS}, found `(if)`")),
    ] {
        assert_eq!(refusal::<Statement>(text), expected);
    }
    let error = refusal::<Expr>("(f 1.5)");
    assert!(error.starts_with("expected `(nothing)`, `<i64>`, `<Symbol>`, `(<Expr> "), "{error}");
    assert!(error.ends_with(r" or `(#\a . <String>)`, found `1.5`"), "{error}");
}

#[test]
fn variants_that_share_a_head_are_not_exponential() -> Outcome {
    thread_local!(static VISITS: Cell<usize> = const { Cell::new(0) });
    #[derive(Clone, Debug)]
    struct Leaf;
    impl TryFrom<&Value> for Leaf {
        type Error = ();

        fn try_from(datum: &Value) -> Result<Self, ()> {
            VISITS.set(VISITS.get() + 1);
            datum.as_bool().map(|_| Self).ok_or(())
        }
    }
    impl From<Leaf> for Value {
        fn from(_: Leaf) -> Self {
            Self::TRUE
        }
    }
    #[derive(Debug, Form)]
    enum Tree {
        #[scheme { ,0 }]
        Leaf(Leaf),
        #[scheme { (f ,0 ,1) }]
        Numbered(Box<Tree>, u8),
        #[scheme { (f ,0 ,1) }]
        Named(Box<Tree>, Symbol),
    }
    let nest = |leaf: Value| (0..100).fold(leaf, |inner, _| quasiquote! { (f ,inner a) });
    assert_eq!(Value::from(Tree::try_from(&nest(Value::TRUE))?), nest(Value::TRUE));
    assert!(Tree::try_from(&nest(0.into())).unwrap_err().to_string().ends_with("found `0`"));
    assert!((200..300).contains(&VISITS.get()), "{}", VISITS.get());
    assert_eq!(
        refusal::<Tree>("(f #t 1.5)"),
        "expected an integer that fits u8 as `<u8>` in `(f <Tree> <u8>)` or \
         a symbol as `<Symbol>` in `(f <Tree> <Symbol>)`, found `1.5`"
    );
    Ok(())
}

#[test]
fn deep_and_circular_input_is_an_error() {
    #[derive(Debug, Form)]
    #[scheme(mut)]
    enum Endless {
        #[scheme { (,0) }]
        Inner(Box<Endless>),
        #[scheme { (,0) }]
        Again(Box<Endless>),
        #[scheme { ,0 }]
        Anything(MutValue),
    }
    let worker = std::thread::Builder::new().stack_size(1 << 20).spawn(|| {
        let nest =
            |depth| (0..depth).fold(scheme! { x }, |inner, _| quasiquote! { (if a b ,inner) });
        assert!(Expr::try_from(&nest(250)).is_ok());
        let ring = scheme! { mut #0=(#0#) };
        [
            Expr::try_from(&nest(10_000)).err(),
            Expr::try_from(&ring).err(),
            Endless::try_from(&ring).err(),
        ]
    });
    assert_eq!(
        worker.unwrap().join().unwrap().map(|error| error.unwrap().kind()),
        [ErrorKind::TooLarge, ErrorKind::Circular, ErrorKind::TooLarge]
    );
}

#[test]
fn a_variant_without_fields_is_not_shadowed() -> Outcome {
    #[derive(Debug, PartialEq, Form)]
    enum Test {
        #[scheme { ,0 }]
        Variable(Symbol),
        #[scheme { (and ,0 ...) }]
        All(Vec<Test>),
        #[scheme { (and) }]
        Always,
        #[scheme { else }]
        Else,
    }
    let all = Test::All(vec![Test::Else, Test::Always, Test::Variable(Symbol::new("x"))]);
    assert_eq!(Test::try_from(&scheme! { (and else (and) x) })?, all);
    Ok(())
}

#[test]
fn a_keyword_claims_its_forms() -> Outcome {
    #[derive(Debug, PartialEq, Form)]
    enum Reply {
        #[scheme { (,0 ...) }]
        Other(Value),
        #[scheme { (#:error ,0) }]
        Error(u8),
    }
    assert_eq!(Reply::try_from(&scheme! { (#:error 1) })?, Reply::Error(1));
    assert_eq!(Reply::try_from(&scheme! { (error 1) })?, Reply::Other(scheme! { (error 1) }));
    assert!(Reply::try_from(&scheme! { (#:error) }).is_err());
    Ok(())
}

#[test]
fn a_narrow_float_is_written_as_it_was_read() -> Outcome {
    #[derive(Form)]
    #[scheme { (width ,0 ,1 ...) }]
    struct Width(f32, Vec<f32>);

    let source = scheme! { (width 0.12 99.695 +inf.0) };
    assert_eq!(Value::from(Width::try_from(&source)?), source);
    Ok(())
}

#[test]
fn an_option_is_none_or_one() -> Outcome {
    #[derive(Debug, PartialEq, Form)]
    #[scheme { (port (,@flag) ((,sizes ...) ...) (,key ,value) ... ,number) }]
    struct Options {
        flag: Option<Symbol>,
        sizes: Vec<Option<u8>>,
        key: Option<Symbol>,
        value: Option<Box<u8>>,
        number: u16,
    }
    for datum in &scheme! { ((port () () 80) (port (a) ((1) ()) (b 2) 80)) } {
        assert_eq!(&Value::from(Options::try_from(datum)?), datum);
    }
    for datum in &scheme! { ((port (a b) () 1) (port () ((1 2)) 1) (port () () (a 1) (b 2) 1)) } {
        assert!(Options::try_from(datum).is_err(), "{datum}");
    }
    let error = Options::try_from(&scheme! { (port (a b) () 1) }).unwrap_err().to_string();
    assert!(error.starts_with("expected `([<flag>])` in"), "{error}");
    Ok(())
}

#[test]
fn a_skipped_field_is_its_default() -> Outcome {
    #[derive(Debug, PartialEq, Form)]
    enum Typed<Note> {
        #[scheme { ,1 }]
        Name(#[scheme(skip)] Option<Note>, Symbol),
        #[scheme { else }]
        Else(#[scheme(skip)] Cell<u8>),
        #[scheme { (not ,0) }]
        Not(Box<Typed<Note>>),
    }
    #[derive(Debug, PartialEq)]
    struct NoDatum;

    assert_eq!(Typed::<NoDatum>::try_from(&scheme! { a })?, Typed::Name(None, Symbol::new("a")));
    assert_eq!(Typed::<NoDatum>::try_from(&scheme! { else })?, Typed::Else(Cell::new(0)));
    let name = Typed::Name(Some(NoDatum), Symbol::new("a"));
    assert_eq!(Value::from(Typed::Not(name.into())), scheme! { (not a) });
    Ok(())
}

#[test]
fn a_type_sets_its_own_depth() {
    #[derive(Form)]
    #[scheme(max_depth = 1000)]
    enum Chain {
        #[scheme { ,0 }]
        Name(Symbol),
        #[scheme { (let (,0 ...) ,1) }]
        Let(Vec<Binding>, Box<Chain>),
    }
    #[derive(Form)]
    #[scheme { (,0 ,1) }]
    struct Binding(Symbol, Chain);

    let lets =
        |depth| (0..depth).fold(scheme! { x }, |body, _| quasiquote! { (let ((x y)) ,body) });
    let convert = move || {
        assert!(Value::from(&Chain::try_from(&lets(990)).unwrap()) == lets(990));
        let error = Chain::try_from(&lets(1001)).err().unwrap().to_string();
        assert!(error.contains("more than 1000 deep"), "{error}");
        let calls = (0..300).fold(scheme! { x }, |inner, _| quasiquote! { (f ,inner) });
        assert!(Expr::try_from(&calls).unwrap_err().to_string().contains("more than 256 deep"));
    };
    // What the manual asks for.
    std::thread::Builder::new().stack_size(1000 * 8192).spawn(convert).unwrap().join().unwrap();
}

#[test]
fn an_error_blames_the_variant_that_got_furthest() -> Outcome {
    #[derive(Debug, Form)]
    enum Operator {
        #[scheme { + }]
        Add,
        #[scheme { * }]
        Multiply,
    }
    #[derive(Debug, Form)]
    #[scheme { (,0 ,1 ,2) }]
    struct Three(Value, Value, Operator);

    macro_rules! terms {
        ($($name:ident { $($variants:tt)+ })+) => {$(
            #[derive(Debug, Form)]
            enum $name {
                #[scheme { ,0 }]
                Integer(i64),
                #[scheme { ,0 }]
                Variable(Symbol),
                $($variants)+
            }
        )+};
    }
    terms! {
        CallLast {
            #[scheme { (,0 ,1 ,2) }] Binary(Operator, Box<Self>, Box<Self>),
            #[scheme { ((,0 ,1) ,2) }] Section(Operator, Box<Self>, Box<Self>),
            #[scheme { (,0 ,1 . ,2) }] Postfix(Symbol, Symbol, Three),
            #[scheme { (,0 ,1 ...) }] Call(Box<Self>, Vec<Self>),
        }
        CallFirst {
            #[scheme { (,0 ,1 ...) }] Call(Box<Self>, Vec<Self>),
            #[scheme { (,0 ,1 . ,2) }] Postfix(Symbol, Symbol, Three),
            #[scheme { ((,0 ,1) ,2) }] Section(Operator, Box<Self>, Box<Self>),
            #[scheme { (,0 ,1 ,2) }] Binary(Operator, Box<Self>, Box<Self>),
        }
    }
    for (text, culprit) in
        [("(f 1 #t)", "#t"), ("((f 1) #t)", "#t"), ("(g (f 1 #t) 2)", "#t"), ("(f x 1 #t 5)", "5")]
    {
        let document = scheme_lists::Document::read(text)?;
        let form = &document.forms()[0];
        for error in [CallLast::try_from(form).unwrap_err(), CallFirst::try_from(form).unwrap_err()]
        {
            assert_eq!(&text[document.locate(&error).unwrap().range()], culprit, "{error}");
        }
    }
    Ok(())
}
