//! Errors that a program makes, or gives a location.

use scheme_lists::prelude::*;
use scheme_lists::{Document, Form};

use crate::Outcome;

/// Returns the line and column at which the document locates the error.
fn position(document: &Document, error: &Error) -> Option<String> {
    document.locate(error).map(|span| span.start().to_string())
}

#[test]
fn a_custom_error_has_its_message_and_no_location() -> Outcome {
    let error = Error::custom("no good");
    assert_eq!(error.kind(), ErrorKind::Custom);
    assert_eq!(error.procedure(), None);
    assert_eq!(error.to_string(), "no good");
    assert_eq!(position(&Document::read("no good")?, &error), None);
    Ok(())
}

#[test]
fn at_finds_each_kind_of_part_and_not_an_equal_one() -> Outcome {
    let document = Document::read("1 1 (a) (a) \"s\" () #(x)")?;
    let columns = document.forms().iter().map(|form| {
        let error = Error::custom("bad").at(form);
        position(&document, &error).unwrap()
    });
    assert_eq!(Vec::from_iter(columns), ["1:1", "1:3", "1:5", "1:9", "1:13", "1:17", "1:20"]);
    Ok(())
}

#[test]
fn at_changes_nothing_but_the_location() {
    let datum = scheme! { (1 . 2) };
    let errors = [i64::try_from(&datum).unwrap_err(), length(&datum).unwrap_err()];
    for error in errors {
        for located in [error.clone().at(&datum), error.clone().at(&datum.thaw())] {
            assert_eq!(located, error);
            assert_eq!(located.procedure(), error.procedure());
        }
    }
    assert_ne!(Error::custom("a"), Error::custom("b"));
}

#[test]
fn the_innermost_part_that_is_in_the_document_gives_the_location() -> Outcome {
    let document = Document::read("(f (g x))")?;
    let outer = &document.forms()[0];
    let inner = &outer[1];

    let twice = Error::custom("bad").at(inner).at(outer);
    assert_eq!(position(&document, &twice).unwrap(), "1:4");

    let converted = i64::try_from(&inner[1]).unwrap_err().at(outer);
    assert_eq!(position(&document, &converted).unwrap(), "1:7");

    let elsewhere = Error::custom("bad").at(&scheme! { mut (y) }).at(&read("(z)")?).at(inner);
    assert_eq!(position(&document, &elsewhere).unwrap(), "1:4");

    // A clone of a small atom is not in the document, but a reference to the atom is.
    let of_clone = i64::try_from(inner[1].clone()).unwrap_err().at(&inner[1]);
    assert_eq!(position(&document, &of_clone).unwrap(), "1:7");

    // A list that a rewrite made has the span of the list that its parts came from.
    let rewritten = quasiquote! { (h ,inner) };
    assert_eq!(position(&document, &Error::custom("bad").at(&rewritten)).unwrap(), "1:1");
    Ok(())
}

/// A list of even numbers, with a conversion written by hand.
#[derive(Debug)]
struct Evens;

impl<M: Mode> TryFrom<&Datum<M>> for Evens {
    type Error = Error;

    fn try_from(list: &Datum<M>) -> Result<Self, Error> {
        let is_odd = |element: &Datum<M>| element.as_i64().is_some_and(|n| n % 2 == 1);
        list.try_for_each(|element| match is_odd(element) {
            true => Err(Error::custom("odd").at(element)),
            false => Ok(()),
        })?;
        Ok(Self)
    }
}

// A derived form converts its fields in both directions.
impl<M: Mode> From<&Evens> for Datum<M> {
    fn from(_: &Evens) -> Self {
        Self::NIL
    }
}

#[test]
fn a_location_survives_the_conversions_around_it() -> Outcome {
    #[derive(Debug, Form)]
    #[scheme { (rows ,0 ...) }]
    struct Rows(Vec<Evens>);

    let document = Document::read("((2) (4 5))\n(rows (2) (4 5))")?;
    let in_list = Vec::<Evens>::try_from(&document.forms()[0]).unwrap_err();
    assert_eq!(position(&document, &in_list).unwrap(), "1:9");
    let in_form = Rows::try_from(&document.forms()[1]).unwrap_err();
    assert_eq!(position(&document, &in_form).unwrap(), "2:14");
    Ok(())
}
