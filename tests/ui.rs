//! Each compile error, with its text. To renew: `TRYBUILD=overwrite cargo test --test ui`.

#[test]
fn mistakes_give_one_clear_error() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
