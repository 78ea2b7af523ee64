//! The white space and comments that a reprinted document has between its elements.
//!
//! There is one test for each rule at the head of `old_gaps.rs` and `new_gaps.rs`, in
//! `list-core/src/document/print`.

use scheme_lists::Dialect;

use crate::documents::{assert_edits, assert_scheme_edits};

/// `(b)` has a comment in each piece of the gaps around it.
const COMMENTED: &str = "(a)\n;; detached\n\n;; above\n#|inline|# (b) ; trailing\n(c)\n(d)\n";

#[test]
fn an_element_that_replaces_another_keeps_all_its_comments() {
    assert_scheme_edits(&[[COMMENTED, "$0 (x) $2 $3", &COMMENTED.replace("(b)", "(x)")]]);
}

#[test]
fn an_element_that_moves_takes_all_but_the_detached_comments() {
    assert_scheme_edits(&[[
        COMMENTED,
        "$0 $2 $3 $1",
        "(a)\n;; detached\n\n(c)\n(d)\n;; above\n#|inline|# (b) ; trailing\n",
    ]]);
}

#[test]
fn an_element_that_is_removed_leaves_all_but_its_cookie_and_trailing_comment() {
    assert_scheme_edits(&[[COMMENTED, "$0 $2 $3", &COMMENTED.replace(" (b) ; trailing", "")]]);
    assert_edits(
        Dialect::EmacsLisp,
        &[["(a)\n;; above\n;;;###autoload\n(b)\n(c)", "$0 $2", "(a)\n;; above\n(c)"]],
    );
}

#[test]
fn an_element_gets_the_separator_of_its_slot() {
    assert_scheme_edits(&[["(f a\n  b)", "(f a x)", "(f a\n  x)"]]);
}

#[test]
fn an_element_takes_over_the_start_of_its_line_or_list_from_a_removed_one() {
    assert_scheme_edits(&[["(f\n  a b)", "(f b)", "(f\n  b)"], ["(a\n b)", "(b)", "(b)"]]);
}

#[test]
fn the_blank_lines_above_a_removed_element_go_to_the_next() {
    assert_scheme_edits(&[
        ["(f a\n\n b\n c)", "(f a c)", "(f a\n\n c)"],
        ["(f a\n\n b\n\n c)", "(f a c)", "(f a\n\n c)"],
    ]);
}

#[test]
fn the_front_gap_goes_to_the_new_first_element() {
    assert_scheme_edits(&[
        ["( a b)", "(x a b)", "( x a b)"],
        [";; Top.\n(a)\n", "(x) $0", ";; Top.\n(x)\n(a)\n"],
    ]);
}

#[test]
fn a_new_value_follows_its_key() {
    assert_scheme_edits(&[["(:a 1\n :b 2)", "(:a 1 :b 2 :c 3)", "(:a 1\n :b 2\n :c 3)"]]);
}

#[test]
fn a_first_element_with_no_gap_to_take_follows_the_opener() {
    assert_scheme_edits(&[["(f \"a\")", "(f ($0.1 x))", "(f (\"a\" x))"]]);
}

#[test]
fn a_new_element_starts_a_line_if_its_model_does() {
    assert_scheme_edits(&[
        // The previous neighbour is the model if it is of the same kind, or alone on its line.
        ["(f\n  (a))", "(f $0.1 (x))", "(f\n  (a)\n  (x))"],
        ["(f\n  (a))", "(f $0.1 x)", "(f\n  (a)\n  x)"],
        // Otherwise the next one is, if it is of the same kind.
        ["(f a\n  (b))", "(f a (x) $0.2)", "(f a\n  (x)\n  (b))"],
        ["(f a\n  (b))", "(f a x $0.2)", "(f a x\n  (b))"],
        // In the middle of a line there is no model.
        ["(f\n  (a) (b))", "(f $0.1 (x) $0.2)", "(f\n  (a) (x) (b))"],
    ]);
}

#[test]
fn a_new_element_starts_a_line_after_a_comment_and_at_the_top_level() {
    assert_scheme_edits(&[
        ["(f a ; note\n )", "(f a x)", "(f a ; note\n  x\n )"],
        ["(a) (b)", "$0 $1 (x)", "(a) (b)\n(x)"],
        ["(a) (b)", "$0 (x) $1", "(a)\n(x) (b)"],
    ]);
}

#[test]
fn a_new_element_starts_a_line_after_one_that_spans_several() {
    const LIST: &str = "(list (a\n       1))\n";
    assert_scheme_edits(&[
        [LIST, "(list $0.1 (b 2))", "(list (a\n       1)\n      (b 2))\n"],
        [LIST, "(list $0.1 b c)", "(list (a\n       1)\n      b\n      c)\n"],
        // The earlier element may have been edited or moved, or be a string.
        [LIST, "(list (a 2) (b))", "(list (a\n       2)\n      (b))\n"],
        [LIST, "(list (or $0.1 b))", "(list (or (a\n           1)\n          b))\n"],
        ["(f \"x\ny\")", "(f $0.1 z)", "(f \"x\ny\"\n   z)"],
        ["((a\r\n  1))", "($0.0 (b))", "((a\r\n  1)\r\n (b))"],
        ["(f (a\n    1) ; note\n   )", "(f $0.1 b)", "(f (a\n    1) ; note\n   b\n   )"],
        // A key and its value count as one.
        ["(f :a (x\n       y))", "(f :a $0.2 :b 1)", "(f :a (x\n       y)\n   :b 1)"],
        // Old elements that share a line stay on it, unless a new one comes between them.
        ["(f (a\n    1) b)", "(f $0.1 b c)", "(f (a\n    1) b c)"],
        ["(f (a\n    1) b)", "(f $0.1 c b)", "(f (a\n    1)\n   c\n   b)"],
    ]);
}

#[test]
fn a_new_element_does_not_push_one_that_spans_several_lines_out_of_its_column() {
    assert_scheme_edits(&[
        ["(list (a\n       1))", "(list (b 2) $0.1)", "(list (b 2)\n      (a\n       1))"],
        ["((a\n  1))", "((b) $0.0)", "((b)\n (a\n  1))"],
        ["(f :a (x\n       y))", "(f :b 1 :a $0.2)", "(f :b 1\n   :a (x\n       y))"],
        // If that element is replaced, nothing spans several lines any more.
        ["(f (a\n    1))", "(f x y)", "(f x y)"],
    ]);
}

#[test]
fn an_old_element_starts_a_line_after_a_new_one_that_spans_several() {
    assert_scheme_edits(&[["(f x)\n(a\n 1)", "(f $1 x)", "(f (a\n    1)\n   x)"]]);
}

#[test]
fn an_atom_does_not_run_into_a_datum_comment() {
    assert_scheme_edits(&[
        ["(f #;a(b))", "(f x)", "(f #;a x)"],
        ["(f #;<=(b))", "(f x)", "(f #;<= x)"],
    ]);
}

#[test]
fn any_other_new_element_follows_a_space() {
    assert_scheme_edits(&[["(f  a)", "(f a x)", "(f  a x)"]]);
}
