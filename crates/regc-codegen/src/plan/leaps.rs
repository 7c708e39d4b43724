//! The cells of a table that takes several symbols in one step.

/// For each `stride` classes that lead somewhere from `state`: those classes as the digits of one
/// number, and where they lead. `cells` gives the same for single classes.
pub(super) fn leaps<Cells: Iterator<Item = (usize, usize)>>(
    state: usize,
    stride: u32,
    class_count: usize,
    cells: impl Fn(usize) -> Cells,
) -> Vec<(usize, usize)> {
    let longer = |leaps: Vec<(usize, usize)>, _| {
        leaps
            .into_iter()
            .flat_map(|(row, state)| {
                cells(state).map(move |(class, to)| (row * class_count + class, to))
            })
            .collect()
    };
    (0..stride).fold(vec![(0, state)], longer)
}
