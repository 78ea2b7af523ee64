//! Every procedure, on every sort of argument that it was not meant for. The `lisp` example makes
//! the calls.

use crate::support::{lisp, procedures};

/// What stands for each `$kind` but the lists.
fn benign(kind: &str) -> Option<&'static str> {
    Some(match kind {
        "k" | "path" => "5",
        "any" | "anys" | "atom" | "number" => "99",
        "test" | "variadic-test" | "relation" | "reflexive" | "order" | "function" => {
            "(lambda row answer)"
        }
        "deletor" => "list-deletor!",
        "string" => "\"string\"",
        "bounds" | "range" => "",
        _ if kind.starts_with("maybe-") => "",
        _ => return None,
    })
}

fn call(name: &str, template: &str) -> String {
    let template = template.replace('F', name);
    let mut pieces = template.split('$');
    let start = pieces.next().unwrap().to_owned();
    pieces
        .map(|piece| piece.split_at(piece.find([' ', ')']).unwrap()))
        .fold(start, |call, (kind, rest)| call + benign(kind).unwrap_or("subject") + rest)
}

#[test]
fn each_ends_and_names_itself_and_a_failure_changes_nothing() {
    let subjects = [
        "5",
        "()",
        "(1)",
        "((1) (2) . 3)",
        "((1) 2)",
        "#0=((1) . #0#)",
        "((1) . #0=((2) (3) . #0#))",
        "(#0=(1 . #0#) (2))",
    ];
    // These get their list by way of other calls, which may be what fails.
    let wrapped =
        |template: &str| template.starts_with("(F (list") || template.starts_with("(sort");
    let mut calls = Vec::new();
    // An `unfold` runs for as long as its callbacks say.
    for [name, _, template] in
        procedures().filter(|[name, ..]| !name.starts_with("ra:") && !name.starts_with("unfold"))
    {
        for (subject, answer) in
            subjects.iter().flat_map(|subject| [(subject, "#t"), (subject, "#f")])
        {
            let program = format!(
                "(define subject '{subject}) (define answer {answer}) {} (equal? subject '{subject})\n",
                call(name, template)
            );
            calls.push((name, template, program));
        }
    }
    let lines = lisp(&calls.iter().map(|(_, _, program)| &**program).collect::<String>());
    assert_eq!(lines.len(), 2 * calls.len());
    for ((name, template, program), [result, is_unchanged]) in calls.iter().zip(lines.as_chunks().0)
    {
        if let Some(error) = result.strip_prefix(";error: ") {
            let is_from_callback = template.contains("car") && error.starts_with("car: ");
            assert!(
                error.starts_with(&format!("{name}: ")) || is_from_callback || wrapped(template),
                "{program}{error}"
            );
            assert_eq!(is_unchanged, "#t", "{program}");
        } else if !name.ends_with('!') && !template.contains("$deletor") {
            assert_eq!(is_unchanged, "#t", "{program}");
        }
    }
}
