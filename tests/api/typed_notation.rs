//! Templates and patterns for typed lists.

use std::cell::Cell;
use std::collections::BTreeSet;

use scheme_lists::prelude::*;

#[test]
fn a_name_is_cloned_and_an_expression_is_moved() {
    struct Unique(u8);
    let (owned, lent) = (String::from("a"), &String::from("b"));
    let list: List<String> = quasiquote! { typed (,owned ,lent ,{ owned.repeat(2) } ,owned) };
    assert_eq!(list.to_vec(), ["a", "b", "aa", "a"]);

    let moved = quasiquote! { typed (,{ Unique(1) } ,(Unique(2))) };
    assert_eq!(moved[1].0, 2);
}

#[test]
fn constant_parts_are_as_in_a_literal() {
    let (n, name, row) = (2, Symbol::new("b"), List::from([3]));
    let nested: List<(Symbol, List<u8>)> =
        quasiquote! { typed ((a-long-symbol . (1 ,n)) (,name . ,row) (c . (,@row 4)) (d . ())) };
    let literal = scheme! { typed ((a-long-symbol . (1 2)) (b . (3)) (c . (3 4)) (d . ())) };
    assert_eq!(nested, literal);
    assert_eq!(quasiquote! { typed (#t false ,{ n > 1 }) }.to_vec(), [true, false, true]);
    let letters = ['b'];
    assert_eq!(quasiquote! { typed text: r"(#\a ,@letters)" }.to_vec(), ['a', 'b']);
}

#[test]
fn any_iterable_of_elements_or_references_is_spliced() {
    let (vector, slice, set, range) = (vec![1], &[2][..], BTreeSet::from([3]), 4..5);
    let (list, ra_list, none) = (List::from([5]), RaList::from([6]), None::<i32>);
    let (lent, twice) = (&list, vec![&7]);
    let all: List<i32> = quasiquote! {
        typed (,@vector ,@slice ,@set ,@range ,@list ,@ra_list ,@none ,@twice 8 ,@lent
               ,@{ vector.iter() } ,@{ vector.iter().map(|n| n + 1) } ,@{ Some(3) } ,@{ vector })
    };
    assert_eq!(all.to_string(), "(1 2 3 4 5 6 7 8 5 1 2 3 1)");

    let (words, datum) = (["a", "b"], scheme! { (x y) });
    let names: List<&str> = quasiquote! { typed (,@words ,@{ "c d".split(' ') } "e") };
    assert_eq!(names.to_string(), "(a b c d e)");
    assert_eq!(quasiquote! { typed (,datum ,@datum) }.to_string(), "((x y) x y)");
}

#[test]
fn a_last_list_is_shared() {
    let rest = List::from([2, 3]);
    let lent = &rest;
    for list in [
        quasiquote! { typed (1 ,@rest) },
        quasiquote! { typed (1 . ,rest) },
        quasiquote! { typed (1 ,@lent) },
        quasiquote! { typed (,@{ [1] } . ,{ rest.clone() }) },
    ] {
        assert!(list[0] == 1 && list.rest().unwrap().is_eq(&rest));
    }
}

#[test]
fn expressions_run_once_from_left_to_right() {
    let count = Cell::new(0);
    let next = || count.replace(count.get() + 1);
    let list = quasiquote! { typed (,{ next() } ,@{ [next()] } ,{ next() } ,@{ [next()] }) };
    assert_eq!(list.to_vec(), [0, 1, 2, 3]);
}

macro_rules! for_both_lists {
    ($($module:ident $list:ident),+) => {$(
        mod $module {
            use super::*;

            #[test]
            fn arms_that_cover_every_length_need_no_other() {
                let sum = |list: &$list<i32>| scheme_match! { typed list,
                    () => 0,
                    (,only) => *only,
                    (,first ,second ,@rest) => first + second + 100 * rest.len() as i32,
                };
                let sums = [0, 1, 2, 4].map(|length| sum(&(1..=length).collect()));
                assert_eq!(sums, [0, 1, 3, 203]);
            }

            #[test]
            fn literals_tests_and_guards_choose_an_arm() {
                let limit = 5;
                let kind = |items: &[i8]| scheme_match! { typed &$list::from(items),
                    (-1 . ,_) | (,_ -1) => "minus",
                    (,{ 1 | 2 } ,{n if *n > limit}) => "large",
                    (,a ,{= a}) => "twins",
                    (,{= limit}) => "limit",
                    (,a ,b) if a < b => "rising",
                    ,other => if other.is_empty() { "empty" } else { "other" },
                };
                let lists: [&[i8]; 8] =
                    [&[-1], &[0, -1], &[2, 6], &[3, 3], &[5], &[2, 5], &[], &[3, 2]];
                let kinds = ["minus", "minus", "large", "twins", "limit", "rising", "empty", "other"];
                assert_eq!(lists.map(kind), kinds);
            }

            #[test]
            fn tuples_and_lists_nest_and_no_element_is_cloned() {
                struct Unique(u8);
                let entry = |name: &str, items: &[u8]| {
                    (Symbol::new(name), $list::from_iter(items.iter().map(|&n| Unique(n))))
                };
                fn first_of_x(table: &$list<(Symbol, $list<Unique>)>) -> Option<u8> {
                    scheme_match! { typed table,
                        () => None,
                        ((x ,first . ,_) . ,_) => Some(first.0),
                        ((,_ . ,_) . ,rest) => first_of_x(rest),
                    }
                }
                let table = $list::from([entry("y", &[1]), entry("x", &[]), entry("x", &[2, 3])]);
                assert_eq!(first_of_x(&table), Some(2));
            }

            #[test]
            fn an_element_lives_as_long_as_its_list() {
                fn second(list: &$list<String>) -> Option<&str> {
                    scheme_match! { typed list, ("a" ,second . ,_) => Some(second), _ => None }
                }
                assert_eq!(second(&["a", "b"].map(String::from).into()), Some("b"));
            }
        }
    )+};
}

for_both_lists!(list List, ra_list RaList);

#[test]
fn the_rest_is_shared() {
    let list = List::from([1, 2]);
    let rests = [
        scheme_match! { typed &list, (,_ . ,rest) => rest.clone(), () => List::new() },
        scheme_match! { typed &&list, (,_ ,@rest) => rest.clone(), () => List::new() },
    ];
    assert!(rests.iter().all(|rest| rest.is_eq(&list.rest().unwrap())));
}

#[test]
fn typed_is_still_a_name() {
    fn typed(datum: &Value) -> &Value {
        &datum[0]
    }
    let datum = scheme! { ((a)) };
    assert!(scheme_match! { typed(&datum), (a) => true, _ => false });
    let typed = &datum;
    assert!(scheme_match! { typed, ((a)) => true, _ => false });
    assert!(scheme_match! { typed.get(0).unwrap(), (a) => true, _ => false });
    assert_eq!(quasiquote! { typed }, Value::symbol("typed"));
}

#[test]
#[should_panic(expected = "cannot splice `(x . y)` with `,@`")]
fn splicing_a_dotted_datum_into_a_typed_list_panics() {
    let dotted = scheme! { (x . y) };
    _ = quasiquote! { typed (,@dotted) };
}
