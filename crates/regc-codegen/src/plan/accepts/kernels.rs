//! The leaves of the plan of `accepts` that have tables of their own.

use super::machine::{Machine, Map, leaps};
use crate::plan::tables::cells::Cells;
use crate::runtime::accepts::shift_dfa;

/// The column of each byte that a kernel is given.
pub(super) type ByteColumns = [usize; 256];

/// For the kernel `pairs`.
#[derive(Debug)]
pub(crate) struct Pairs {
    /// The weight of each byte as the first of two, and as the second.
    pub(crate) weights: [Cells; 2],
    /// Whether `cells` are the rows of a shift DFA, by sum. If not, a state is added to the sum.
    pub(crate) shifts: bool,
    /// Every sum is below this power of two, and `cells` is long enough that no index needs a check.
    pub(crate) sums: usize,
    pub(crate) cells: Cells,
}

impl Pairs {
    pub(super) fn new(machine: &Machine, columns: &ByteColumns, shifts: bool) -> Self {
        let (base, states) = (machine.column_count() + 1, machine.dfa.state_count() + 1);
        let (maps, unit) = (leaps(&machine.maps_from_idle(), 2), if shifts { 1 } else { states });
        let weights = [base * unit, unit]
            .map(|unit| Cells::new(columns.iter().map(|column| (column + 1) * unit)));
        let sums = (maps.len() * unit).next_power_of_two();
        let cells = if shifts {
            shift_rows(&maps)
        } else {
            Cells::new(maps.concat().into_iter().chain(std::iter::repeat(0)).take(sums + 256))
        };
        Self { weights, shifts, sums, cells }
    }

    pub(super) fn table_bytes(&self) -> usize {
        self.weights.iter().chain([&self.cells]).map(|cells| cells.bytes.len()).sum()
    }
}

/// Each of `maps`, whose last state is the dead one, as a row of a shift DFA; a power of two of them.
pub(super) fn shift_rows(maps: &[Map]) -> Cells {
    let row = |map: &Map| {
        let dead = map.len() - 1;
        let position = |&state: &usize| shift_dfa::position(state as u8, dead as u8) as u64;
        1 << 63 | map[..dead].iter().rfold(0, |row, state| row << 6 | position(state))
    };
    Cells::words(
        maps.iter().map(row).chain(std::iter::repeat(0)).take(maps.len().next_power_of_two()),
    )
}

/// For the kernel `classify`.
#[derive(Debug)]
pub(crate) struct Quads {
    /// The column of each byte that the rows serve, and 0 for the others.
    pub(crate) classes: Cells,
    pub(crate) base: usize,
    pub(crate) is_ascii_only: bool,
    pub(crate) rows: Cells,
}

impl Quads {
    /// The table for the first `base` columns, which are those of ASCII at least.
    pub(super) fn new(machine: &Machine, columns: &ByteColumns, base: usize) -> Self {
        let is_ascii_only = columns.iter().any(|&column| column >= base);
        let served =
            (0..256).map(|byte| if is_ascii_only && byte >= 0x80 { 0 } else { columns[byte] });
        Self {
            classes: Cells::new(served),
            base,
            is_ascii_only,
            rows: shift_rows(&leaps(&machine.maps(base), 4)),
        }
    }
}

/// For the kernel `shuffle`.
#[derive(Debug)]
pub(crate) struct Shuffles {
    pub(crate) classes: Cells,
    /// The size of a map, and the map of each column.
    pub(crate) points: usize,
    pub(crate) maps: Cells,
}

impl Shuffles {
    pub(super) fn new(machine: &Machine, columns: &ByteColumns, points: usize) -> Self {
        let mut maps = machine.maps(machine.column_count());
        maps.iter_mut().for_each(|map| map.resize(points, 0));
        Self {
            classes: Cells::new(columns.iter().copied()),
            points,
            maps: Cells::new(maps.concat().into_iter()),
        }
    }
}
