use scheme_lists::prelude::*;
use scheme_lists::serde::Style;

fn doubling(labels: usize) -> String {
    let levels: String = (1..labels).map(|n| format!(" #{n}=(#{0}# #{0}#)", n - 1)).collect();
    format!("(#0=(a){levels})")
}

#[test]
fn input_past_a_limit_names_the_option_that_raises_it() {
    let options = ReadOptions::new();
    for (text, option, raised) in [
        (
            format!("{}{}", "(".repeat(10_001), ")".repeat(10_001)),
            "max_depth",
            options.max_depth(10_001),
        ),
        (format!("{}a", "'".repeat(10_001)), "max_depth", options.max_depth(10_001)),
        ("9".repeat(10_001), "max_digits", options.max_digits(10_001)),
        (format!("1/{}", "9".repeat(10_001)), "max_digits", options.max_digits(10_001)),
        (format!("0.{}", "9".repeat(10_000)), "max_digits", options.max_digits(10_001)),
        ("#e1e-10001".to_owned(), "max_exact_exponent", options.max_exact_exponent(10_001)),
        (doubling(60), "max_label_expansion", options.max_label_expansion(usize::MAX)),
    ] {
        let error = read(&text).unwrap_err();
        assert!(
            error.kind() == ReadErrorKind::Limit && error.message().contains(option),
            "{error:?}"
        );
        assert!(raised.read(&text).is_ok(), "{option}");
    }
    for text in ["#e1e999999999", "#e1e99999999999999999999"] {
        assert_eq!(read(text).unwrap_err().kind(), ReadErrorKind::Limit);
    }
    assert_eq!(options.max_digits(2).read("123").unwrap_err().kind(), ReadErrorKind::Limit);
}

#[test]
fn a_label_on_a_reference_is_charged_for_what_it_leads_to() {
    let levels: String = (1..60)
        .map(|n| format!(" #{0}=(#;#{1}=#{0}# #{2}# #{2}#)", 2 * n, 2 * n + 1, 2 * n - 1))
        .collect();
    assert_eq!(
        format!("(#1=x{levels})").parse::<MutValue>().err().map(|error| error.kind()),
        Some(ReadErrorKind::Limit)
    );
}

#[test]
fn an_absurd_count_is_an_error() {
    let wide = ra::make_list(usize::MAX / 4, 0).unwrap();
    for count in [usize::MAX / 4, usize::MAX] {
        let errors = [
            make_list::<Value>(count, 0).err(),
            make_circular_list(count, 0).err(),
            iota::<List<u64>>(count).err(),
            list_tabulate::<MutValue, _>(count, |i| i).err(),
            take(&circular_list([1]), count).err(),
            reverse(&wide).err(),
            map(|n| n + 1, &wide).err(),
            zip([&wide, &wide]).err(),
        ];
        assert!(
            errors.iter().all(|error| error.as_ref().map(Error::kind) == Some(ErrorKind::TooLarge)),
            "{errors:?}"
        );
    }
    assert_eq!(
        iota_from::<List<u8>>(7, 250, 1).unwrap_err().to_string(),
        "iota: element 6 does not fit u8"
    );
}

#[test]
fn a_label_is_charged_for_the_printed_length_of_a_number() {
    let options = ReadOptions::new().max_label_expansion(2000);
    for number in ["#e1e999", "#E1e-999", "#d#e1e500+1e500i"] {
        assert!(options.read(format!("(#0={number} #0#)")).is_ok());
        let error = options.read(format!("(#0=({number}) #0# #0#)")).unwrap_err();
        assert!(error.message().contains("max_label_expansion"), "{error}");
    }
    assert!(options.read("(#e1e9999 #0=a #0#)").is_ok());
}

#[test]
fn exact_exponents_share_one_budget_for_an_input_or_a_streamed_datum() {
    // Each number adds 491 digits, so the budget of ten million ends at the 20,367th.
    let numbers = "#e1e497 ".repeat(20_367);
    let options = ReadOptions::new();
    let error = options.read_all(&numbers).unwrap_err();
    assert_eq!((error.kind(), error.position().offset), (ReadErrorKind::Limit, 8 * 20_366));
    assert!(error.message().contains("max_exact_exponent"), "{error}");
    assert!(options.max_exact_exponent(10_001).read_all(&numbers).is_ok());

    assert_eq!(options.reader(numbers.as_bytes()).filter(Result::is_ok).count(), 20_367);
    let one_datum = format!("({numbers})");
    assert!(options.reader(one_datum.as_bytes()).next().unwrap().is_err());
}

#[test]
fn serde_has_one_budget_for_all_the_labels_that_a_call_expands() -> crate::Outcome {
    type Rows = Vec<Vec<Vec<String>>>;
    // Each row expands to 40 MB, which is within the reader's limit for one datum.
    let word = "x".repeat(1000);
    let row = format!("(#0=(#1=\"{word}\" {}) {})\n", "#1# ".repeat(199), "#0# ".repeat(199));
    let file = row.repeat(100);
    let forms = Value::from(read_all(&file)?);
    for outcome in [
        Style::Forms.read::<Rows>(&file),
        Style::Plist.from_value(&forms),
        scheme_lists::serde::from_value(&forms),
    ] {
        assert!(outcome.is_err_and(|error| error.message().starts_with("labels or shared parts")));
    }
    assert_eq!(scheme_lists::serde::from_value::<Vec<Vec<&str>>>(&forms[0])?.len(), 200);

    let endless = (0..100).fold(scheme! { (a) }, |half, _| Value::from([&half, &half]));
    assert!(scheme_lists::serde::from_value::<serde_json::Value>(&endless).is_err());
    Ok(())
}

#[test]
fn a_long_path_does_not_bury_the_cause_of_an_error() {
    let deep = format!("{}{}", "(".repeat(200), ")".repeat(200));
    let error = scheme_lists::serde::from_str::<serde_json::Value>(&deep).unwrap_err();
    let expected = "[0][0][0][0]…[0][0][0][0]: the data is nested more than 128 deep";
    assert_eq!(error.to_string(), expected);
    assert!(error.path().starts_with(&"[0]".repeat(128)));
}
