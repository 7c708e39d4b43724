//! What the macros say of mistakes. `TRYBUILD=overwrite` writes the messages anew.

#[test]
fn mistakes_are_reported_at_their_place() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/*.rs");
}
