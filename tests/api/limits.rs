use scheme_lists::prelude::*;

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
