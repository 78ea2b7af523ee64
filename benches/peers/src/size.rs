//! What each library adds to a program.

use crate::caller::Caller;
use crate::harness::Harness;

pub fn compare(harness: &mut Harness) {
    let json = Caller::new("json", "serde_json = '1'");
    let callers = [Caller::ours(), Caller::lexpr(), json];
    let program = |value: &str| {
        format!(
            "fn main() {{ let _text = std::env::args().collect::<String>(); println!(\"{{}}\", {value}); }}"
        )
    };
    let printing = [
        r#"scheme_lists::scheme! { (a 1 "b" 2.5) }"#,
        r#"lexpr::sexp! { (a 1 "b" 2.5) }"#,
        r#"serde_json::json!(["a", 1, "b", 2.5])"#,
    ];
    let reading = [
        "scheme_lists::read(&_text).unwrap()",
        "lexpr::from_str(&_text).unwrap()",
        "serde_json::from_str::<serde_json::Value>(&_text).unwrap()",
    ];
    let empty = callers[0].size(&program("1"));
    harness.table(&["Kilobytes added, stripped", "This library", "lexpr", "serde_json"]);
    for (name, values) in [("Printing a literal", printing), ("Reading and printing", reading)] {
        let added = [0, 1, 2].map(|n| (callers[n].size(&program(values[n])) - empty) / 1e3);
        harness.row(name, &added.each_ref().map(std::slice::from_ref));
    }
}
