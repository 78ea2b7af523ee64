//! `Located`: the places of a form's fields and a pattern's variables.

use std::collections::HashSet;
use std::rc::Rc;

use scheme_lists::prelude::*;
use scheme_lists::{Document, Form, Located};

use crate::Outcome;

#[derive(Debug, PartialEq, Form)]
enum Term {
    #[scheme { ,0 }]
    Number(Located<i64>),
    #[scheme { ,0 }]
    Name(Located<Symbol>),
    #[scheme { ,0 }]
    Special(Located<Box<Special>>),
    #[scheme { (,0 ...) }]
    Call(Vec<Located<Term>>),
}

#[derive(Debug, PartialEq, Form)]
#[scheme { (not ,0) }]
struct Special(Term);

/// The text of each part of the tree, outer ones first.
fn places<'d>(term: &Located<Term>, document: &'d Document) -> Vec<&'d str> {
    let text = |span: Option<scheme_lists::Span>| span.map_or("?", |s| &document.text()[s.range()]);
    let inner = match &**term {
        Term::Number(number) => vec![text(number.span(document))],
        Term::Name(name) => vec![text(name.span(document))],
        Term::Call(parts) => parts.iter().flat_map(|part| places(part, document)).collect(),
        Term::Special(special) => vec![text(special.span(document))],
    };
    let mut all = [vec![text(term.span(document))], inner].concat();
    all.dedup();
    all
}

#[test]
fn every_part_has_its_own_place() -> Outcome {
    let document = Document::read("(f x (a-long-name 1 ()) (not y))")?;
    let term = Located::<Term>::try_from(&document.forms()[0])?;
    let inner = "(a-long-name 1 ())";
    let expected = [document.text(), "f", "x", inner, "a-long-name", "1", "()", "(not y)"];
    assert_eq!(places(&term, &document), expected);
    assert_eq!(Value::from(&term), document.forms()[0]);
    Ok(())
}

#[test]
fn after_a_rewrite_a_part_has_the_place_of_a_form_around_it() -> Outcome {
    let document = Document::read("(f (twice x) (g y))")?;
    let rewritten = document.forms()[0].rewrite(|part| {
        scheme_match! { part, (twice ,x) => Some(quasiquote! { (+ ,x ,x) }), _ => None }
    });
    let Term::Call(parts) = Term::try_from(&rewritten)? else { panic!() };
    assert_eq!(places(&parts[2], &document), ["(g y)", "g", "y"]);
    for place in places(&parts[1], &document) {
        assert!(["(twice x)", "x", document.text()].contains(&place), "{place}");
    }
    Ok(())
}

#[test]
fn there_is_never_a_wrong_place() -> Outcome {
    let read = || Document::read("(f x (g a-long-name))");
    let (earlier, document) = (read()?, read()?);
    let term = Located::<Term>::try_from(&document.forms()[0])?;
    assert_eq!(places(&term, &earlier), ["?"]);
    assert!(Located::new(1).span(&document).is_none());

    // Later documents get the cells of those that have gone.
    let atom = Located::<Symbol>::try_from(&Document::read("x")?.forms()[0])?;
    drop((earlier, document));
    for later in [Document::read("y")?, read()?, Document::read("z")?, read()?] {
        assert!(atom.span(&later).is_none());
        assert_eq!(places(&term, &later), ["?"]);
    }
    Ok(())
}

#[test]
fn a_pattern_gives_places_too() -> Outcome {
    let document = Document::read("(let (a b) c)")?;
    let columns = |form: &Value| {
        scheme_match! { form,
            (let (,{names: Located<Symbol>} ...) ,{body: Located<Value>}) => {
                let spans = names.iter().map(|name| name.span(&document));
                spans.chain([body.span(&document)]).map(|span| span.unwrap().range().start).collect()
            }
            _ => Vec::new(),
        }
    };
    assert_eq!(columns(&document.forms()[0]), [6, 8, 11]);

    let renamed =
        document.forms()[0].rewrite(|part| (*part == scheme! { a }).then(|| scheme! { z }));
    assert!(matches!(columns(&renamed)[..], [0 | 5 | 6, 0 | 5 | 8, 0 | 11]));
    Ok(())
}

#[test]
fn heads_are_claimed_and_errors_located_through_it() -> Outcome {
    let document = Document::read("(f (not a b)) (f (not \"a\"))")?;
    for (form, culprit) in document.forms().iter().zip(["(not a b)", "\"a\""]) {
        let error = Term::try_from(form).unwrap_err();
        assert_eq!(&document.text()[document.locate(&error).unwrap().range()], culprit);
    }
    Ok(())
}

#[test]
fn the_place_does_not_count_and_the_value_may_cross_threads() -> Outcome {
    let document = Document::read("a a b")?;
    let names = Vec::<Located<Symbol>>::try_from(document.forms())?;
    assert!(names[0] == names[1] && names[1] < names[2]);
    assert_eq!(names.iter().collect::<HashSet<_>>().len(), 2);
    assert_eq!(format!("{:>2} {:?}", names[0], names[0]), format!(" a {:?}", *names[0]));

    let second = std::thread::scope(|scope| scope.spawn(|| names[1].clone()).join()).unwrap();
    let mapped = second.map(Rc::new);
    assert_eq!(mapped.span(&document).unwrap().range(), 2..3);
    assert_eq!(mapped.into_inner().as_str(), "a");
    Ok(())
}

#[test]
fn a_mutable_datum_has_no_places() -> Outcome {
    let (document, datum) = (Document::read("x")?, scheme! { mut x });
    assert!(Located::<Symbol>::try_from(&datum)?.span(&document).is_none());
    Ok(())
}
