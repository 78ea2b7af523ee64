use std::cmp::Ordering;
use std::rc::Rc;

use scheme_lists::prelude::*;

use crate::Outcome;

#[test]
fn a_datum_is_one_word_and_a_value_crosses_threads() {
    fn assert_thread_safe<
        T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Unpin,
    >() {
    }
    assert_thread_safe::<(
        Value,
        Pair<Persistent>,
        Number,
        Symbol,
        List<String>,
        RaList<String>,
        Error,
        Span,
    )>();
    assert_eq!(
        [size_of::<Value>(), size_of::<MutValue>(), size_of::<Option<Value>>()],
        [size_of::<usize>(); 3]
    );
}

#[test]
fn integers_convert_exactly_or_not_at_all() -> Outcome {
    for n in [
        0,
        -1,
        1 << 60,
        (1 << 60) - 1,
        -(1 << 60) - 1,
        i64::MAX.into(),
        i128::from(i64::MIN) - 1,
        i128::MAX,
    ] {
        assert_eq!(Value::from(n), read(n.to_string())?);
        assert_eq!(i128::try_from(&Value::from(n))?, n);
        assert_eq!(Value::from(n).as_i64(), n.try_into().ok());
    }
    assert_eq!(u128::try_from(&Value::from(u128::MAX))?, u128::MAX);
    assert_eq!(
        u8::try_from(&scheme! { 256 }).unwrap_err().to_string(),
        "expected an integer that fits u8, found an integer"
    );
    assert!(i64::try_from(&scheme! { 1.0 }).is_err() && f32::try_from(&scheme! { 1e300 }).is_err());
    Ok(())
}

#[test]
fn one_error_type_serves_reading_and_converting() {
    fn first_number(text: &str) -> Result<i64, Error> {
        car(&read(text)?)?.try_into()
    }
    assert_eq!(first_number("(7)"), Ok(7));
    assert_eq!(first_number("(7").unwrap_err().kind(), ErrorKind::Read);
    assert_eq!(Symbol::try_from(Value::list([scheme! { a }]).car().unwrap()).unwrap(), "a");
}

#[test]
fn a_failed_conversion_names_the_element() {
    let error = List::<(Symbol, u8)>::try_from(&scheme! { ((a . 1) (b . "two")) }).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"element 1, `(b . "two")`: the cdr, `"two"`: expected an integer that fits u8, found a string"#
    );
    assert_eq!(Vec::<u8>::try_from(&scheme! { (1 . 2) }).unwrap_err().kind(), ErrorKind::Dotted);
    assert_eq!(
        RaList::<u8>::try_from(&circular_list([1])).unwrap_err().kind(),
        ErrorKind::Circular
    );
}

#[test]
fn numbers_show_their_parts_and_compare_exactly() -> Outcome {
    let number = |text: &str| text.parse::<Number>().unwrap();
    assert_eq!(
        (number("-6/4").numerator(), number("-6/4").denominator()),
        (Some((-3).into()), Some(2.into()))
    );
    assert_eq!(
        (number("1/2-2.5i").real_part(), number("1/2-2.5i").imag_part()),
        (number("1/2"), number("-2.5"))
    );
    assert!(number("+i").is_exact() && !number("1.0+i").is_exact() && !number("+i").is_real());
    for (a, b, order) in [
        ("9007199254740993", "9007199254740992.0", Some(Ordering::Greater)),
        ("1/2", "0.5", Some(Ordering::Equal)),
        ("#e1e400", "+inf.0", Some(Ordering::Less)),
        ("1", "+nan.0", None),
        ("1", "+i", None),
    ] {
        assert_eq!(number(a).compare(&number(b)), order, "{a} {b}");
    }
    assert!("a".parse::<Number>().is_err());
    Ok(())
}

#[test]
fn iterators_tell_how_the_list_ended() {
    assert_eq!(scheme! { (1) }.iter().end(), End::Proper);
    assert_eq!(scheme! { 5 }.iter().end(), End::Dotted(scheme! { 5 }));
    for len in 1..70 {
        let ring = cons(-1, circular_list(0..len));
        assert!((-1..len).all(|n| ring.iter().any(|item| item == n.into())));
        assert_eq!((ring.iter().end(), count_pairs(&ring)), (End::Circular, len as usize + 1));
    }
}

#[test]
fn freezing_and_thawing_keep_sharing() -> Outcome {
    let frozen = scheme! { mut (#0=(a) #1=#(#0#) #1#) }.freeze()?;
    let shared = WriteOptions::new().style(WriteStyle::Shared);
    assert_eq!(shared.to_string(&frozen)?, "(#0=(a) #1=#(#0#) #1#)");
    assert_eq!(shared.to_string(&frozen.thaw())?, "(#0=(a) #1=#(#0#) #1#)");
    assert_eq!(scheme! { mut #0=#(#0#) }.freeze().unwrap_err().kind(), ErrorKind::Circular);
    Ok(())
}

#[test]
fn foreign_values_have_identity() -> Outcome {
    let closure = Value::foreign::<fn(u8) -> u8>(|n| n + 1);
    assert_eq!(closure.downcast_ref::<fn(u8) -> u8>().map(|f| f(1)), Some(2));
    assert!(closure.downcast_ref::<u8>().is_none() && Value::foreign(1) != Value::foreign(1));
    assert!(closure.thaw().freeze()?.is_eq(&closure));
    assert_eq!(MutValue::foreign(Rc::new(1)).freeze().unwrap_err().kind(), ErrorKind::WrongType);
    Ok(())
}

#[test]
fn an_error_of_the_users_keeps_the_location_of_the_error_that_it_quotes() -> Outcome {
    use std::fmt;

    /// Converts from `(a b)`, where both are bytes, or else fails with a wrapped error.
    struct Point;
    enum BadPoint {
        Coordinate(Error),
        Neither,
    }
    impl fmt::Display for BadPoint {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            match self {
                Self::Coordinate(error) => write!(f, "bad coordinate ({error})"),
                Self::Neither => f.write_str("this is no point"),
            }
        }
    }
    impl TryFrom<&Value> for Point {
        type Error = BadPoint;

        fn try_from(datum: &Value) -> Result<Self, BadPoint> {
            let second = u8::try_from(&datum[1]);
            u8::try_from(&datum[0]).map_err(|_| BadPoint::Neither)?;
            // A later error that is ignored does not move the location.
            _ = Symbol::try_from(&datum[0]);
            second.map(|_| Self).map_err(BadPoint::Coordinate)
        }
    }
    for (text, culprit) in [("((k (1 2) (3 x)))", "x"), ("((k (1 2) (y 4)))", "(y 4)")] {
        let document = scheme_lists::Document::read(text)?;
        let error = Vec::<(Symbol, Vec<Point>)>::try_from(&document.forms()[0]).err().unwrap();
        assert_eq!(&text[document.locate(&error).unwrap().range()], culprit, "{error}");
    }
    Ok(())
}
