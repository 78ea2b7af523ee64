//! The front end on tokens that are parsed from strings, which is fast enough for thousands.

mod spelling;

use fastrand::Rng;
use list_core::{Value, read};
use proc_macro2::{Group, Span, TokenStream, TokenTree};

use self::spelling::spelling;
use crate::expand::{self, literal, matcher, template};
use crate::text::call::Call;
use crate::text::glue::Holes;
use crate::text::rustfmt;
use crate::text::source::Source;

fn tokens(code: &str) -> Vec<TokenTree> {
    code.parse::<TokenStream>().unwrap().into_iter().collect()
}

fn datum_of(tokens: &[TokenTree]) -> Result<Value, String> {
    let call = Call::new(TokenStream::new(), &[]);
    Source::new(&call, tokens, Holes::Refused)
        .and_then(|source| source.read_value(100, ""))
        .map_err(|error| error.to_string())
}

#[test]
fn tokens_text_and_read_agree() {
    let mut rng = Rng::with_seed(12);
    for _ in 0..10_000 {
        let text = spelling(&mut rng, 4, false);
        let expected = read(&text).unwrap();
        assert_eq!(datum_of(&tokens(&text)).as_ref(), Ok(&expected), "{text}");
        assert_eq!(datum_of(&tokens(&format!("text: {text:?}"))), Ok(expected), "{text}");
    }
}

#[test]
fn leftovers_of_rustfmt_are_warned_about_and_harmless_calls_are_not() {
    for text in ["(a.b)", "(4.5)", "((a.1)(b.2))", "(-1)", "(a - b)", "typed((1.2))"] {
        assert!(rustfmt::is_at_risk(&tokens(text)), "{text}");
    }
    for text in [
        "(a b c)",
        "(+ 1 2)",
        "-1",
        "1.5",
        "(a)",
        "(f (g))",
        "(1.5 2.5)",
        "(set-car! x 1)",
        "'a",
        "list?",
        "#(1)",
        "(if a (- b) c)",
        "text: \"(4 . 5)\"",
    ] {
        assert!(!rustfmt::is_at_risk(&tokens(text)), "{text}");
    }
}

/// The tokens, all with one span, as rust-analyzer or another macro gives them.
fn respanned(tokens: impl IntoIterator<Item = TokenTree>, span: Span) -> TokenStream {
    let respan = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), respanned(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan).collect()
}

#[test]
fn without_positions_valid_calls_expand_but_only_for_the_editor() {
    let expand = |code: &str, expander| {
        expand::expand_call("", respanned(tokens(code), Span::call_site()), expander).to_string()
    };
    let is_for_editor_only = |code: &str| {
        code.matches("compile_error").count() == 1 && code.contains("not (rust_analyzer)")
    };
    let mut rng = Rng::with_seed(14);
    for _ in 0..2000 {
        let text = spelling(&mut rng, 3, false);
        assert!(is_for_editor_only(&expand(&text, literal::expand)), "{text}");
    }
    let template = expand(
        "mut (set-car! a.b ,name ,@{ items() } (quasiquote ,(f ,inner)) . ,(1 + tail))",
        template::quasiquote,
    );
    assert!(
        is_for_editor_only(&template)
            && ["Mutable", "& name", "items ()", "& inner", "1 + tail"]
                .iter()
                .all(|part| template.contains(part)),
        "{template}"
    );
    let arms = expand(
        "x, (let* ((,a ,{b: u8}) ...) ,@c) | #(,a ,b ,c) => { 1 } count-if => 2, ,other => 3",
        matcher::expand,
    );
    assert!(
        is_for_editor_only(&arms) && arms.contains("(a , b , c ,)") && arms.contains("(other ,)"),
        "{arms}"
    );
}

#[test]
fn generated_tokens_are_not_guessed_at() {
    let generated =
        |code| datum_of(&Vec::from_iter(respanned(tokens(code), tokens("generated")[0].span())));
    assert_eq!(
        generated("(a (1 \"s\") #t 'b ,c #(d))"),
        Ok(read("(a (1 \"s\") #t 'b ,c #(d))").unwrap())
    );
    assert!(generated("(set-car! x)").unwrap_err().starts_with("cannot tell `set-` from `set -`"));
}
