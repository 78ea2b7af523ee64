//! What the macros expand to does not depend on the names that are in scope.

use scheme_lists::prelude::*;

mod without_the_prelude {
    #![no_implicit_prelude]

    use ::scheme_lists::{List, Located, RaList, Symbol, Value};
    use ::scheme_lists::{quasiquote, scheme, scheme_match, scheme_template};
    use ::std::{boxed, option, vec};

    #[derive(::scheme_lists::Form)]
    pub enum Tree<T> {
        #[scheme { ,0 }]
        Leaf(T),
        #[scheme { #(,0 ,1 ...) }]
        Weighted(f32, option::Option<Located<boxed::Box<Self>>>),
        #[scheme { (node (,names ,children) ... . ,rest) }]
        Node {
            names: List<Symbol>,
            children: vec::Vec<boxed::Box<Self>>,
            rest: Value,
            #[scheme(skip)]
            _visits: u8,
        },
    }

    pub fn datums() -> Value {
        let name = scheme! { a-long-name };
        let rows = [[1, 2]];
        let ring = scheme! { mut #0=(a . #0#) };
        let copy = quasiquote! { mut (,name ,@{ [1] } #(,ring) "text") };
        let repeated = scheme_template! { ((,{= name} ,rows ...) ... ,@rows) };
        scheme_match! { (&copy, &scheme! { (1 + 2 #(3 4) #(0.5 7)) }),
            ((,{= name} . ,_) (,@before ,{op @ + | -} ,{n: u8 if n > 1} #(,{ns: u8} ...) ,{tree: Tree<u8>} ,@_)) => {
                quasiquote! { (,before ,op ,n ,@ns ,tree . ,repeated) }
            }
            _ => scheme! { () },
        }
    }

    pub fn typed(pairs: &List<(Symbol, u8)>, numbers: &RaList<u8>) -> List<(Symbol, u8)> {
        scheme_match! { typed (pairs, numbers),
            (() ,_) => scheme! { typed ((none . 0)) },
            (((a . ,{= 1}) ,@rest) (2 ,n)) => quasiquote! { typed ((b . ,n) ,@pairs ,@{ rest.iter() }) },
            (((,key . ,_) . ,rest) ,_) => quasiquote! { typed ((,key . ,{ 9 }) . ,rest) },
        }
    }
}

#[test]
fn every_macro_works_without_the_prelude() {
    let expected = scheme! { ((1) + 2 3 4 #(0.5 7) (a-long-name 1 2) (1 2)) };
    assert_eq!(without_the_prelude::datums(), expected);

    let typed = without_the_prelude::typed(&scheme! { typed ((a . 1)) }, &[2, 3].into());
    assert_eq!(typed, scheme! { typed ((b . 3) (a . 1)) });
}

#[test]
fn a_typed_template_clones_with_the_trait() {
    #[derive(Clone, Debug, PartialEq)]
    struct Version(u8);
    impl Version {
        fn clone(&self) -> Self {
            Self(self.0 + 1)
        }
    }
    let owned = Version(0);
    let borrowed = &owned;
    let cell = std::cell::RefCell::new(Version(0));
    let guard = cell.borrow();
    let list = quasiquote! { typed (,owned ,borrowed ,guard ,@{ [&owned] }) };
    assert_eq!(list.to_vec(), vec![Version(0); 4]);
    assert_eq!(owned.clone(), Version(1));
}

#[test]
#[deny(const_item_mutation)]
fn an_empty_literal_may_be_borrowed_mutably() {
    assert!(std::mem::take(&mut scheme! { mut () }).is_null());
    assert!(std::mem::take(&mut quasiquote! { () }).is_null());
}
