//! The tables of the kernel `class_by_suffix`, which give the class at a byte by those before it.

use std::cmp::Reverse;

use regc_thompson::{Interner, Symbol};

use super::cells::Cells;

/// The class at a byte is `classes[offsets[leads[second before] + before] + byte]`.
#[derive(Debug)]
pub(crate) struct SuffixTables {
    pub(crate) leads: Cells,
    pub(crate) offsets: Cells,
    pub(crate) classes: Cells,
}

impl SuffixTables {
    pub(crate) fn bytes(&self) -> usize {
        [&self.leads, &self.offsets, &self.classes].into_iter().map(|cells| cells.bytes.len()).sum()
    }

    /// The tables for characters of up to three bytes. A byte that does not end its
    /// character gets the class `idle`, and one that is in no such character gets `dead`.
    pub(crate) fn new(class_of: impl Fn(Symbol) -> usize, idle: usize, dead: usize) -> Self {
        let lead_bytes = 0xC2..0xF0;
        let block =
            |number: Symbol| (0..64).map(|low| class_of(number << 6 | low)).collect::<Vec<_>>();
        let first_byte = |byte| match byte {
            ..0x80 => class_of(byte),
            _ if lead_bytes.contains(&byte) => idle,
            _ => dead,
        };
        let mut classes: Vec<_> = (0..256).map(first_byte).collect();

        let (mut rows, mut offsets) = (Interner::default(), vec![0; 256]);
        let row = |lead| if lead < 0xE0 { block(lead & 0x1F) } else { vec![idle; 64] };
        let numbers: Vec<_> = lead_bytes.clone().map(|lead| rows.intern(row(lead))).collect();
        let starts = fence(&mut classes, rows.values(), dead);
        for (lead, number) in lead_bytes.zip(numbers) {
            offsets[lead as usize] = starts[number] - 0x80;
        }
        classes.extend([dead; 64]);

        // The leaves need no fences: `has_third_bytes` checks for continuations.
        let (mut leaves, mut rows, mut leads) =
            (Interner::default(), Interner::default(), vec![0; 256]);
        for lead in 0..16 {
            let leaf = |number: Symbol| {
                let is_valid = matches!(number << 6, 0x800..0xD800 | 0xE000..);
                leaves.intern(if is_valid { block(number) } else { vec![dead; 64] })
            };
            let row: Vec<_> = (64 * lead..64 * (lead + 1)).map(leaf).collect();
            leads[0xE0 + lead as usize] = offsets.len() - 0x80 + 64 * rows.intern(row);
        }
        let starts = overlap(&mut classes, leaves.values());
        offsets.extend(rows.values().iter().flatten().map(|&leaf| starts[leaf] - 0x80));
        offsets.extend([0; 64]);
        classes.extend([dead; 64]);
        Self { leads: cells(leads), offsets: cells(offsets), classes: cells(classes) }
    }
}

/// Appends `rows`, which are for the continuation bytes, to `table`, and gives where each begins.
/// Any other byte finds `dead` in the fence between two rows.
fn fence(table: &mut Vec<usize>, rows: &[Vec<usize>], dead: usize) -> Vec<usize> {
    let append = |row: &Vec<usize>| {
        table.extend([dead; 128].iter().chain(row));
        table.len() - row.len()
    };
    rows.iter().map(append).collect()
}

/// Appends `leaves` to `table`, and gives where each begins. Most begin and end with a run of one
/// class, so the next is always the one that shares the longest run with the end of the table.
fn overlap(table: &mut Vec<usize>, leaves: &[Vec<usize>]) -> Vec<usize> {
    let first_run = |leaf: &[usize]| leaf.iter().take_while(|&&class| class == leaf[0]).count();
    let mut waiting: Vec<_> =
        leaves.iter().map(|leaf| (leaf[0], first_run(leaf))).zip(0..).collect();
    let mut starts = vec![0; leaves.len()];
    while let Some(&last) = table.last().filter(|_| !waiting.is_empty()) {
        let last_run = table.iter().rev().take(64).take_while(|&&class| class == last).count();
        let shared =
            |(class, run): (usize, usize)| if class == last { run.min(last_run) } else { 0 };
        // Longer runs are kept for longer ends.
        let best =
            (0..waiting.len()).max_by_key(|&at| (shared(waiting[at].0), Reverse(waiting[at].0.1)));
        let (run, leaf) = waiting.swap_remove(best.unwrap_or(0));
        starts[leaf] = table.len() - shared(run);
        table.extend(&leaves[leaf][shared(run)..]);
    }
    starts
}

fn cells(values: Vec<usize>) -> Cells {
    Cells::new(values.iter().copied())
}
