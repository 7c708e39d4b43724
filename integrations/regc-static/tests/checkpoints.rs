//! Checkpoints that do not fit the cursor's memo. They go on the heap with the feature `alloc`, and
//! stay in the cursor without it, so the long tests run this both ways.

#[test]
fn a_search_with_a_look_behind_can_be_swept() {
    // Each try reads to the `z`, which soon uses up the allowance.
    let regex = regc::regex!(r"(?<!xy)a(?=.*z)");
    let text = "axya".repeat(2_000) + "za";
    let starts = regex.find_iter(&text).map(|found| found.start());
    assert!(starts.eq((0..8_000).step_by(4)));
}
