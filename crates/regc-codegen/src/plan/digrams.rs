//! The tables of `runtime/kernel/digrams.rs`, which give the class at a byte by those before it.

use regc_thompson::{Interner, Symbol};

use super::Cells;

/// The class at a byte is `classes[offsets[leads[second before] + before] + byte]`.
#[derive(Debug)]
pub(crate) struct Digrams {
    /// `None`, which stands for zeros, if only characters of one and two bytes have a class.
    pub(crate) leads: Option<Cells>,
    pub(crate) offsets: Cells,
    pub(crate) classes: Cells,
}

impl Digrams {
    pub(super) fn bytes(&self) -> usize {
        [&self.offsets, &self.classes]
            .into_iter()
            .chain(&self.leads)
            .map(|cells| cells.bytes.len())
            .sum()
    }

    /// The tables for characters of up to `longest` bytes, 2 or 3. A byte that does not end its
    /// character gets the class `idle`, and one that is in no such character gets `dead`.
    pub(super) fn new(
        class_of: impl Fn(Symbol) -> usize,
        idle: usize,
        dead: usize,
        longest: usize,
    ) -> Self {
        let lead_bytes = 0xC2..if longest == 3 { 0xF0 } else { 0xE0 };
        let block =
            |number: Symbol| (0..64).map(|low| class_of(number << 6 | low)).collect::<Vec<_>>();
        let first_byte = |byte| match byte {
            ..0x80 => class_of(byte),
            _ if lead_bytes.contains(&byte) => idle,
            _ => dead,
        };
        let mut classes: Vec<_> = (0..256).map(first_byte).collect();

        // After a lead byte only a continuation lives. The dead ends of neighbouring rows overlap.
        let (mut rows, mut offsets) = (Interner::default(), vec![0; 256]);
        for lead in lead_bytes.clone() {
            let row = if lead < 0xE0 { block(lead & 0x1F) } else { vec![idle; 64] };
            offsets[lead as usize] = 256 + 192 * rows.intern(row);
        }
        for row in rows.values() {
            classes.extend([dead; 128].iter().chain(row));
        }
        classes.extend([dead; 64]);
        if longest < 3 {
            return Self { leads: None, offsets: cells(offsets), classes: cells(classes) };
        }

        // These rows have no dead ends: `has_third_bytes` checks for continuations.
        let (mut leaves, mut rows, mut leads) =
            (Interner::default(), Interner::default(), vec![0; 256]);
        for lead in 0..16 {
            let offset = |number: Symbol| {
                let is_valid = matches!(number << 6, 0x800..0xD800 | 0xE000..);
                classes.len() - 0x80
                    + 64 * leaves.intern(if is_valid { block(number) } else { vec![dead; 64] })
            };
            let row: Vec<_> = (64 * lead..64 * (lead + 1)).map(offset).collect();
            leads[0xE0 + lead as usize] = offsets.len() - 0x80 + 64 * rows.intern(row);
        }
        offsets.extend(rows.values().iter().flatten().chain(&[0; 64]));
        classes.extend(leaves.values().iter().flatten().chain(&[dead; 64]));
        Self { leads: Some(cells(leads)), offsets: cells(offsets), classes: cells(classes) }
    }
}

fn cells(values: Vec<usize>) -> Cells {
    Cells::new(values.iter().copied())
}
