//! Who owns a comment, and how a moved part is laid out.

use fastrand::Rng;
use scheme_lists::Document;
use scheme_lists::prelude::*;

use crate::Outcome;
use crate::documents::assert_edits;
use crate::support::comments;

/// One case for each rule at the head of `list-core/src/document/diff/comment_transfer.rs`.
#[test]
fn a_comment_goes_to_a_wrapper_a_moved_part_or_a_replacement_or_is_dropped() {
    assert_edits(
        Dialect::Scheme,
        &[
            ["(a) ; x", "(not $0)", "(not (a)) ; x"],
            ["(a) ; x\n(b)", "$1 $0", "(b)\n(a) ; x"],
            ["(not (a)) ; x", "$0.1", "(a) ; x"],
            ["(a) ; x\n(b)", "$1", "(b)"],
        ],
    );
}

#[test]
fn a_hoisted_part_brings_its_comments_and_inherits_those_of_its_list() {
    assert_edits(
        Dialect::Scheme,
        &[
            [
                "(a)\n(when #t\n  ;; why\n  (go) ; mine\n  )\n",
                "$0 $1.2",
                "(a)\n;; why\n(go) ; mine\n",
            ],
            [
                "(a)\n;; all\n(begin\n  ;; why\n  x) ; mine\n",
                "$0 x",
                "(a)\n;; all\n;; why\nx ; mine\n",
            ],
            [
                "(f\n ;; all\n (begin (a)\n        (b)))",
                "(f $0.1.1 $0.1.2)",
                "(f\n ;; all\n (a)\n (b))",
            ],
            ["(f (begin (a))) ; f", "(f $0.1.1)", "(f (a)) ; f"],
            ["(f (g\n    ;; why\n    (a)) z)", "(f $0.1.1 z)", "(f\n  ;; why\n  (a) z)"],
            [
                "(let (;; why\n      (a 1))\n  a)",
                "(let ((b 2) $0.1.0) a)",
                "(let ((b 2)\n      ;; why\n      (a 1))\n  a)",
            ],
        ],
    );
}

#[test]
fn a_part_that_takes_a_strangers_place_does_not_take_its_comment() {
    assert_edits(
        Dialect::Scheme,
        &[
            [
                "(old\n  ;; why\n  (a 1) ; mine\n  (b 2))\n(new\n  (c 3) ; theirs\n  (d 4))\n",
                "(old $0.2) (new $0.1 $1.2)",
                "(old\n  (b 2))\n(new\n  ;; why\n  (a 1) ; mine\n  (d 4))\n",
            ],
            [
                "(k a\n  (k b)\n  (k c) ; of c\n  )\n",
                "(k a (k c $0.2))",
                "(k a\n  (k c (k b)) ; of c\n  )\n",
            ],
            ["(f #|of a|# (a) (b))", "(f $0.2 $0.1)", "(f (b) #|of a|# (a))"],
        ],
    );
}

#[test]
fn what_is_wrapped_with_others_keeps_its_comments_within() {
    assert_edits(
        Dialect::Scheme,
        &[
            ["(f\n (a) ; 1\n (b)) ; 2", "(f (g $0.1 $0.2))", "(f\n (g (a) ; 1\n   (b))) ; 2"],
            ["(f\n a ; 1\n b) ; 2", "(f (g a b))", "(f\n (g a ; 1\n   b)) ; 2"],
        ],
    );
}

#[test]
fn the_last_entry_owns_the_comment_on_its_line() {
    const NEEDS: &str = "(needs\n  (b 1) ; why b\n  (a 2)) ; why a\n";
    assert_edits(
        Dialect::Scheme,
        &[
            [NEEDS, "(needs $0.2 $0.1)", "(needs\n  (a 2) ; why a\n  (b 1)) ; why b\n"],
            [NEEDS, "(needs $0.1)", "(needs\n  (b 1)) ; why b\n"],
            [NEEDS, "(z) $0", &format!("(z)\n{NEEDS}")],
            [
                "(list zlib ; png\n      curl ; http\n      bash)",
                "(list bash curl zlib)",
                "(list bash\n      curl ; http\n      zlib) ; png",
            ],
            ["(at 1 2) ; both", "(at 1)", "(at 1) ; both"],
            ["(a\n (b)\n ) ; end of a", "(a)", "(a\n ) ; end of a"],
        ],
    );
}

#[test]
fn a_list_keeps_its_comments_when_it_is_filled_or_emptied() {
    assert_edits(
        Dialect::Scheme,
        &[
            ["(;; none yet\n)", "(new)", "(;; none yet\n  new)"],
            ["(f #(#|none|#))", "(f #(1))", "(f #(#|none|#\n     1))"],
            ["(f (\n ;; why\n a))", "(f ())", "(f (\n ;; why\n ))"],
            ["(a . ; why\n b)", "(a b)", "(a b ; why\n )"],
        ],
    );
}

#[test]
fn an_autoload_cookie_belongs_to_its_form() {
    const CODE: &str = ";;;###autoload\n(defun a)\n\n(defun b)\n";
    const LATER: &str = "(b)\n;; Doc.\n;;;###autoload\n\n(a)\n(c)\n";
    assert_edits(
        Dialect::EmacsLisp,
        &[
            [CODE, "(defun c) $0 $1", &format!("(defun c)\n\n{CODE}")],
            [CODE, "$1", "(defun b)\n"],
            [CODE, "$1 $0", "(defun b)\n\n;;;###autoload\n(defun a)\n"],
            [LATER, "$0 $2", "(b)\n;; Doc.\n(c)\n"],
            [LATER, "$0 (z) $1 $2", &LATER.replace("(b)", "(b)\n(z)")],
        ],
    );
}

#[test]
fn a_moved_part_is_indented_to_its_new_place() {
    const NESTED: &str =
        "(begin\n  (when a\n    ;; why\n    (f \"x\n  y\" #|p\n  q|#\n       z)))\n";
    assert_edits(
        Dialect::Scheme,
        &[
            [NESTED, "$0.1", "(when a\n  ;; why\n  (f \"x\n  y\" #|p\n  q|#\n     z))\n"],
            [
                NESTED,
                "(when b $0.1.2)",
                "(when b\n  ;; why\n  (f \"x\n  y\" #|p\n  q|#\n     z))\n",
            ],
            ["(a\r\n\r\n b)", "(not $0)", "(not (a\r\n\r\n      b))"],
            ["(call (lambda ()\n  body))", "$0.1", "(lambda ()\n  body)"],
        ],
    );
    assert_edits(Dialect::KiCad, &[["(a\n\t(b\n\t\t(c)\n\t)\n)", "$0.1", "(b\n\t(c)\n)"]]);
}

#[test]
fn an_atom_that_would_start_a_comment_joins_the_line_before() {
    assert_edits(
        Dialect::KiCad,
        &[
            ["(\n# c\n(#P)\n())", "(|#P|)", "(#P)\n# c"],
            ["(a\n  b\n  c\n)", "(a |#P1| |#P2|)", "(a #P1 #P2\n)"],
        ],
    );
}

#[test]
fn labels_and_directives_cost_no_comment() {
    assert_edits(
        Dialect::Scheme,
        &[
            ["(#7=(a) ; 1\n #7# ; 2\n b)", "($0.1 c)", "(#7=(a) ; 1\n c)"],
            ["(#0=(a) #0#) ; 1\n(b #0=(c) #0#)", "(b $0.0 $1.1 $0.0)", "(b #0=(a) #1=(c) #0#)"],
            ["(#0=a #0# . #1=(b))", "(a a c)", "(#0=a #0# . #1=(c))"],
            ["(f)\n#!fold-case\n(A ; why\n B)", "$1 $0", "(a ; why\n b)\n(f)\n#!fold-case"],
            ["`quasiquote", "($0.1 x)", "`x"],
        ],
    );
}

#[test]
fn a_part_with_labels_can_leave_a_list_that_is_removed() {
    assert_edits(
        Dialect::Scheme,
        &[
            ["(a (b (c #0=x #0#)))", "$0.1.1", "(c #0=x #0#)"],
            ["'(a  #0=x)", "(f $0.1)", "(f (a  #0=x))"],
        ],
    );
}

#[test]
fn an_edit_within_shared_parts_keeps_their_labels() -> Outcome {
    for pair in ["(#N# #N#)", "#(#N# #N#)", "(#N# . #N#)"] {
        let levels = (0..20).map(|n| format!(" #{}={}", n + 1, pair.replace('N', &n.to_string())));
        let text = format!("(#0=(x x){})", String::from_iter(levels));
        let document = Document::read(&text)?;
        let rename = |part: &Value| (part.as_symbol() == Some("x")).then(|| scheme! { y });
        assert_eq!(document.reprint(&document.forms().rewrite(rename))?, text.replace('x', "y"));
    }
    Ok(())
}

/// Returns the text of a random form with a random layout. Each atom and each comment in it is a
/// different one of the `names`, so that a comment can be traced.
fn random_form(
    rng: &mut Rng,
    names: &mut impl Iterator<Item = String>,
    depth: usize,
    indent: usize,
) -> String {
    let head = names.next().unwrap();
    if depth == 0 || rng.u8(..4) == 0 {
        return match rng.usize(..3) {
            0 => head,
            1 => format!("({head})"),
            _ => format!("\"{head}\n \""),
        };
    }
    let mut text = format!("({head}");
    let margin = " ".repeat(indent + 2);
    for _ in 0..rng.usize(1..4) {
        let a = names.next().unwrap();
        let b = names.next().unwrap();
        text += &match rng.u8(..8) {
            0 => format!(" ; {a}\n{margin}"),
            1 => format!("\n{margin};; {a}\n{margin};; {b}\n{margin}"),
            2 => format!(" ; {a}\n\n{margin};; {b}\n\n{margin}"),
            3 => format!(" #|{a}|# "),
            4 => " ".to_owned(),
            _ => format!("\n{margin}"),
        };
        text += &random_form(rng, names, depth - 1, indent + 2);
    }
    if rng.u8(..6) == 0 {
        text += &format!(" ; {}\n{margin}", names.next().unwrap());
    }
    text + ")"
}

/// Writes a number in base 26, as `aaa`, `aab` and so on.
fn three_letters(number: usize) -> String {
    let digits = [number / (26 * 26), number / 26 % 26, number % 26];
    digits.into_iter().map(|digit| char::from(b'a' + digit as u8)).collect()
}

#[test]
fn comments_follow_their_owners_through_any_move() -> Outcome {
    let mut rng = Rng::with_seed(19);
    for _ in 0..150 {
        // The names are shuffled, so that sorting a list changes its order.
        let mut numbers = Vec::from_iter(0..600);
        rng.shuffle(&mut numbers);
        let mut names = numbers.into_iter().map(three_letters);
        let a = random_form(&mut rng, &mut names, 3, 0);
        let b = random_form(&mut rng, &mut names, 3, 0);
        let document = Document::read(format!("(first)\n{a} ; one\n;; two\n{b}\n"))?;
        for _ in 0..5 {
            comments::check(&mut rng, &document, ReadOptions::new(), document.text());
        }
    }
    Ok(())
}
