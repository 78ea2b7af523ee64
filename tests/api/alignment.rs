//! Which old element a new one is taken for when a document is reprinted, and whose slot it gets.
//!
//! There is one test for each rule at the head of `matching.rs` and `align.rs`, in
//! `list-core/src/document/diff`. Comments, spellings and extra spaces show what was paired.

use crate::documents::assert_scheme_edits;

/// The example at the head of `list-core/src/document/mod.rs`.
#[test]
fn one_edit_can_remove_move_and_insert() {
    assert_scheme_edits(&[[
        "(ports\n  (http #x50) ; open\n  (ftp 21) ; old\n  (smtp 25)\n  (imap 143))",
        "(ports $0.3 $0.4 $0.1 (ssh 22))",
        "(ports\n  (smtp 25)\n  (imap 143)\n  (http #x50) ; open\n  (ssh 22))",
    ]]);
}

#[test]
fn an_old_part_matches_itself_and_not_an_equal_part() {
    assert_scheme_edits(&[[
        "(f\n \"s\" ; first\n \"s\" ; second\n )",
        "(f $0.2)",
        "(f\n \"s\" ; second\n )",
    ]]);
}

#[test]
fn a_list_whose_head_was_changed_matches_the_list_that_its_elements_come_from() {
    assert_scheme_edits(&[[
        "(f [when  \"a\"] x)",
        "(f y x (unless $0.1.1))",
        "(f y x [unless  \"a\"])",
    ]]);
}

#[test]
fn a_property_key_matches_an_equal_key_and_its_value_follows() {
    assert_scheme_edits(&[
        ["(:a #x1 :b #b1)", "(:b 1 :a 1)", "(:b #b1 :a #x1)"],
        ["(:a #x1 :b #x2)", "(:a 2 :b 1)", "(:a 2 :b 1)"],
    ]);
}

#[test]
fn a_list_matches_the_only_list_with_its_head() {
    assert_scheme_edits(&[[
        "(f (a 1) [b 2] (c 3))",
        "(f (b 4) (c 3) (a 1))",
        "(f [b 4] (c 3) (a 1))",
    ]]);
}

#[test]
fn a_list_matches_the_only_list_with_its_head_and_name() {
    assert_scheme_edits(&[["((user bob 1) [user eve 2])", "((user eve 3))", "([user eve 3])"]]);
}

#[test]
fn an_argument_that_equals_another_by_chance_is_not_matched() {
    assert_scheme_edits(&[["(at 1 #x2)", "(at 2 3)", "(at 2 3)"]]);
}

#[test]
fn an_entry_that_takes_in_its_siblings_is_not_taken_for_their_list() {
    assert_scheme_edits(&[[
        "[group a (x) (group b)]",
        "(group a (group b $0.2))",
        "[group a (group b (x))]",
    ]]);
}

#[test]
fn an_element_asks_for_the_slot_of_its_match() {
    assert_scheme_edits(&[["(f a  b c)", "(f b)", "(f  b)"]]);
}

#[test]
fn arguments_that_swap_take_their_spellings_and_leave_the_spaces() {
    assert_scheme_edits(&[
        ["(f #x1  2)", "(f 2 1)", "(f 2  #x1)"],
        ["(f #|x|# 1 2)", "(f 2 1)", "(f #|x|# 2 1)"],
    ]);
}

#[test]
fn an_element_that_moves_to_the_top_of_a_column_gets_the_top_slot() {
    assert_scheme_edits(&[["(f a\n   b\n   c)", "(f c a b)", "(f c\n   a\n   b)"]]);
}

#[test]
fn the_first_part_that_is_hoisted_out_of_a_list_gets_its_slot() {
    assert_scheme_edits(&[["(f  (g \"a\") x)", "(f $0.1.1)", "(f  \"a\")"]]);
}

#[test]
fn unchanged_elements_at_the_end_of_a_stretch_are_paired() {
    assert_scheme_edits(&[["(f a #x1 #b1 #o1)", "(f 1 1)", "(f #b1 #o1)"]]);
}

#[test]
fn stretches_of_equal_length_are_paired_by_position() {
    assert_scheme_edits(&[["(f  a   b)", "(f x y)", "(f  x   y)"]]);
}

#[test]
fn unchanged_elements_at_the_start_of_a_stretch_are_paired() {
    assert_scheme_edits(&[["(f #x1 #b1 #o1)", "(f 1 1)", "(f #x1 #b1)"]]);
}

#[test]
fn lists_with_the_same_head_are_paired_unless_the_next_is_unchanged() {
    const LISTS: &str = "(f [k (1)] (k  (2)) a)";
    assert_scheme_edits(&[
        [LISTS, "(f (k (3)))", "(f [k (3)])"],
        [LISTS, "(f (k (2)))", "(f (k  (2)))"],
    ]);
}

#[test]
fn the_longer_stretch_is_shortened_at_its_start() {
    assert_scheme_edits(&[["(f  a   b)", "(f x)", "(f   x)"], ["(f  a)", "(f x y)", "(f x  y)"]]);
}
