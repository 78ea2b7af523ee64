use scheme_lists::prelude::*;

use crate::Outcome;

fn describe<M: Mode>(datum: &Datum<M>) -> String {
    scheme_match! { datum,
        if | => | |a b| | 'if | count-if => "keyword".to_owned(),
        () | #() => "empty".to_owned(),
        (1.5 "s" 'c' #t a-long-symbol |_| |...| |unquote|) => "atoms".to_owned(),
        (sum ,{a: i64} ,{b: i64}) | (sum ,{b: i64} to ,{a: i64}) if a > b => format!("{}", a - b),
        (say ,{text: &str} ,{_: u8}) => text.to_owned(),
        (ends ,first ,@middle ,last) => format!("{first} {middle} {last}"),
        (dotted ,@front . ,end) => format!("{front} {end}"),
        (let ((,names ,values) ...) ,@body) => format!("{names} {values} {body}"),
        (rows (,heads ,cells ...) ...) => format!("{heads} {cells}"),
        (ints (,{n: u8} ...) ...) => { format!("{n:?}") }
        #(,first ,@middle end) => format!("{first} {middle}"),
        #(,_ ,second) => { second.to_string() }
        text: r"(#\a . ,rest)" => rest.to_string(),
        (list ,@_) => { "list".to_owned() }
        ,other => format!("other {}", other.is_pair()),
    }
}

#[test]
fn each_kind_of_pattern_matches_in_both_modes() -> Outcome {
    for (text, expected) in [
        ("if", "keyword"),
        ("=>", "keyword"),
        ("|a b|", "keyword"),
        ("'if", "keyword"),
        ("count-if", "keyword"),
        ("\"if\"", "other false"),
        ("#()", "empty"),
        (r#"(1.5 "s" #\c #t a-long-symbol _ ... unquote)"#, "atoms"),
        (r#"(1.5 "s" #\c #t a-long-symbol x ... unquote)"#, "other true"),
        ("(sum 5 3)", "2"),
        ("(sum 3 to 5)", "2"),
        ("(sum 3 5)", "other true"),
        ("(sum 5.0 3)", "other true"),
        ("(say \"hi\" 255)", "hi"),
        ("(say \"hi\" 256)", "other true"),
        ("(ends a z)", "a () z"),
        ("(ends a b c z)", "a (b c) z"),
        ("(ends a)", "other true"),
        ("(ends a b . c)", "other true"),
        ("(dotted a b . c)", "(a b) c"),
        ("(dotted)", "() ()"),
        ("(let ((x 1) (y 2)) x y)", "(x y) (1 2) (x y)"),
        ("(let () x)", "() () (x)"),
        ("(let ((x)) x)", "other true"),
        ("(rows (a 1 2) (b))", "(a b) ((1 2) ())"),
        ("(ints (1 2) ())", "[[1, 2], []]"),
        ("(ints (a))", "other true"),
        ("#(a b c end)", "a (b c)"),
        ("#(a b)", "b"),
        ("#(end)", "other false"),
        (r"(#\a . 1)", "1"),
        ("(list a)", "list"),
        ("(list . a)", "other true"),
    ] {
        assert_eq!(describe(&read(text)?), expected, "{text}");
        assert_eq!(describe(&text.parse::<MutValue>()?), expected, "{text}");
    }
    Ok(())
}

#[test]
fn cycles_match_no_repetition() -> Outcome {
    for head in ["ends", "dotted", "rows", "list"] {
        assert_eq!(
            describe(&format!("({head} . #0=((a) . #0#))").parse::<MutValue>()?),
            "other true"
        );
    }
    Ok(())
}

#[test]
fn arms_are_ordinary_rust() -> Outcome {
    let mut sum = 0;
    for form in &scheme! { (1 skip (2) stop 4) } {
        sum += scheme_match! { form,
            skip => continue,
            stop => break,
            (,n) => i64::try_from(n)?,
            ,{n: i64} => n,
            _ => return Err("unexpected".into()),
        };
    }
    assert_eq!(sum, 3);
    Ok(())
}

#[test]
fn bindings_of_a_value_outlive_the_match() {
    fn name_and_body(form: &Value) -> Option<(&str, &Value)> {
        scheme_match! { form, (define ,{name: &str} ,@body) => Some((name, body)), _ => None }
    }
    let form = scheme! { (define "f" 1 2) };
    let (name, body) = name_and_body(&form).unwrap();
    assert!(name == "f" && body.is_eq(&cddr(&form).unwrap()));
}

#[test]
fn bindings_survive_mutation_of_the_subject() -> Outcome {
    let form = scheme! { mut ((a "text") b) };
    scheme_match! { &form,
        ((,_ ,{text: &str}) . ,rest) => {
            set_car(&form, 0).and(set_cdr(&form, 0))?;
            assert_eq!(format!("{text} {rest}"), "text (b)");
            Ok(())
        }
        _ => Err("no match".into()),
    }
}

fn refine<M: Mode>(datum: &Datum<M>, wanted: &str) -> String {
    scheme_match! { datum,
        (test ,{n: i64 if n > 0} ,{x if is_list(x)} ,{_ if wanted.len() > 1}) => x.to_string(),
        (same ,a ,{= a} ,{= wanted}) => "same".to_owned(),
        (rising (,{a: u8} ,{b: u8 if b > a}) ...) => format!("{b:?}"),
        (whole ,{all @ (,head ,@_)} ...) => format!("{all} {head}"),
        (either ,{op @ + | |a b| | = | if} ,{(a ,x ,y) | #(,y ,x)}) => format!("{op} {x} {y}"),
        (each ,{(,{n: u8}) | (,{n: u8} ,_) if n > 1} ...) => format!("{n:?}"),
        (find ,@before (net ,{n: u8 if n > 1}) ,next ,@_ (,name) ,@after end) => {
            format!("{before} {n} {next} {name} {after}")
        }
        (all (,@_ (k ,v) ,@_) ...) => v.to_string(),
        (,@_ dot ,@middle . ,end) => format!("{middle} {end}"),
        #(,@_ ,{text: &str} ,@rest) => format!("{text} {rest}"),
        _ => "none".to_owned(),
    }
}

#[test]
fn patterns_test_name_choose_and_search_in_both_modes() -> Outcome {
    for (text, expected) in [
        ("(test 1 (a) b)", "(a)"),
        ("(test 0 (a) b)", "none"),
        ("(test 1 a b)", "none"),
        (r#"(same (a) (a) "GND")"#, "same"),
        (r#"(same (a) (b) "GND")"#, "none"),
        ("(same a a GND)", "none"),
        ("(rising (1 2) (3 4))", "[2, 4]"),
        ("(rising (1 2) (4 4))", "none"),
        ("(whole (a b) (c))", "((a b) (c)) (a c)"),
        ("(either |a b| (a 1 2))", "|a b| 1 2"),
        ("(either if #(1 2))", "if 2 1"),
        ("(either - #(1 2))", "none"),
        ("(each (2) (3 a))", "[2, 3]"),
        ("(each (2) (1 a))", "none"),
        ("(find (net 1) a (net 2) (b) c (d) (e) end)", "((net 1) a) 2 (b) d ((e))"),
        ("(find (net 2) a (b) end)", "() 2 a b ()"),
        ("(find (net 2) (b) end)", "none"),
        ("(all (a (k 1) (k 2)) ((k 3)))", "(1 3)"),
        ("(all (a))", "none"),
        ("(a dot dot b . c)", "(dot b) c"),
        (r#"#(a "b" "c")"#, r#"b ("c")"#),
        ("#(a b)", "none"),
    ] {
        assert_eq!(refine(&read(text)?, "GND"), expected, "{text}");
        assert_eq!(refine(&text.parse::<MutValue>()?, "GND"), expected, "{text}");
    }
    assert_eq!(refine(&scheme! { mut #0=(a dot . #0#) }, ""), "none");
    Ok(())
}

#[test]
fn a_search_looks_at_each_element_once() -> Outcome {
    for len in [100, 1000] {
        let (list, visits) = (iota::<Value>(len)?, std::cell::Cell::new(0));
        let visit = |is_wanted| {
            visits.update(|visits| visits + 1);
            is_wanted
        };
        let is_found = scheme_match! { &list,
            (,@_ ,{_ if visit(true)} ,@_ ,{_ if visit(true)} ,@_ ,{_ if visit(false)} ,@_) => true,
            _ => false,
        };
        assert_eq!((is_found, visits.get()), (false, len));
    }
    Ok(())
}

#[test]
#[allow(deprecated, reason = "the pattern is warned of")]
fn of_two_splices_in_a_row_the_second_takes_all() {
    let split = scheme_match! { &scheme! { (f 1 2 g) }, (f ,@a ,@b g) => format!("{a} {b}"), _ => String::new() };
    assert_eq!(split, "() (1 2)");
}

#[test]
fn a_failed_test_goes_on_to_the_next_alternative() -> Outcome {
    let describe = |datum: &Value| {
        scheme_match! { datum,
            (same ,{(* ,u ,_) | (* ,_ ,u)} ,{= u}) => u.to_string(),
            (guard #(,{(,{a: u8} ,_) | (,_ ,{a: u8})}) . ,{(,{b: u8} ,_) | (,_ ,{b: u8})}) if a == b => a.to_string(),
            (each ,{(,{n: u8} ,_) | (,_ ,{n: u8}) if n > 2} ...) => format!("{n:?}"),
            (find ,@_ (,{(,u ,_) | (,_ ,u)} ,{= u}) ,@_) => u.to_string(),
            _ => "none".to_owned(),
        }
    };
    for (text, expected) in [
        ("(same (* a b) b)", "b"),
        ("(same (* a b) c)", "none"),
        ("(guard #((1 2)) 3 2)", "2"),
        ("(each (1 5) (4 3))", "[5, 4]"),
        ("(find ((a b) c) ((a b) b) ((a b) a))", "b"),
    ] {
        assert_eq!(describe(&read(text)?), expected, "{text}");
    }
    Ok(())
}

#[test]
fn a_test_sees_what_a_search_skipped_and_the_name_of_its_whole() {
    let form = scheme! { (p 1 2 (1 2) 4) };
    let parts = scheme_match! { &form,
        (p ,@a ,{x if a.is_null()} ,@d) => quasiquote! { (,a ,x ,d) },
        _ => Value::NIL,
    };
    assert_eq!(parts, scheme! { (() 1 (2 (1 2) 4)) });
    let parts = scheme_match! { &form.thaw(),
        (p ,@a ,{= a} ,@d) => quasiquote! { mut (,a ,d) },
        _ => MutValue::NIL,
    };
    assert_eq!(parts, scheme! { mut ((1 2) (4)) });
    let found = scheme_match! { &form,
        (,@_ ,{whole @ (,_ ,{n: usize if length(whole) == Ok(n)})} ,@_) => Some(n),
        _ => None,
    };
    assert_eq!(found, Some(2));
}
