//! The bytes that the matches of an expression can begin with, position by position.

use std::collections::BTreeMap;
use std::ops::{BitAnd, BitOr, RangeInclusive};

use regc_thompson::{Expr, SetId, SetTable, SymbolSet, Unit, byte_sequences};

/// The most paths that are kept apart.
const MOST_PATHS: usize = 96;
/// The most positions of a path.
pub(super) const LONGEST_PATH: usize = 32;
/// How many runs of characters beyond ASCII are kept apart. Fewer are the cases of one letter.
const SCATTERED: RangeInclusive<usize> = 3..=24;
/// The most nodes that one analysis visits before it settles for what it has.
const MOST_VISITS: usize = 20_000;

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ByteSet([u128; 2]);

impl ByteSet {
    pub(crate) fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.0[usize::from(byte / 128)] |= 1 << (byte % 128));
        set
    }

    pub(crate) fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] >> (byte % 128) & 1 == 1
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = u8> {
        let bits = |half: u128| {
            std::iter::successors(Some(half), |rest| Some(rest & rest.wrapping_sub(1)))
                .take_while(|&rest| rest != 0)
        };
        [0, 128].into_iter().zip(self.0).flat_map(move |(base, half)| {
            bits(half).map(move |rest| base + rest.trailing_zeros() as u8)
        })
    }

    pub(crate) fn complement(self) -> Self {
        Self(self.0.map(|half| !half))
    }

    pub(crate) fn is_ascii(self) -> bool {
        self.0[1] == 0
    }

    /// The runs of bytes, in order.
    pub(crate) fn ranges(self) -> Vec<RangeInclusive<u8>> {
        let bytes: Vec<_> = self.iter().collect();
        bytes.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..=run[run.len() - 1]).collect()
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

/// The bytes allowed at each of some consecutive positions.
pub(super) type Path = Vec<ByteSet>;

/// Paths for the symbols of `set`: one for each of a few scattered characters, since those have
/// little in common byte by byte, and otherwise one for each length.
fn spellings(set: &SymbolSet, unit: Unit) -> Vec<Path> {
    let paths = exact_spellings(set, unit);
    let wide = paths.iter().filter(|path| path.len() > 1).count();
    if SCATTERED.contains(&wide) { paths } else { merge_by_length(paths) }
}

/// Paths that have the symbols of `set` and no others.
pub(super) fn exact_spellings(set: &SymbolSet, unit: Unit) -> Vec<Path> {
    match unit {
        Unit::Byte => vec![vec![ByteSet::of(set.iter().map(|byte| byte as u8))]],
        Unit::Char => {
            let spell = |sequence: &[(u8, u8)]| {
                sequence.iter().map(|&(low, high)| ByteSet::of(low..=high)).collect()
            };
            let (ascii, wide): (Vec<Path>, _) = byte_sequences(set)
                .iter()
                .map(|sequence| spell(sequence))
                .partition(|path: &Path| path.len() == 1);
            [merge_by_length(ascii), wide].concat()
        }
    }
}

/// The number of positions that all of `paths` have.
pub(super) fn shortest(paths: &[Path]) -> usize {
    paths.iter().map(Vec::len).min().unwrap_or(0)
}

/// The bytes that one path or another allows at `offset`.
pub(super) fn union_at(paths: &[Path], offset: usize) -> ByteSet {
    paths.iter().fold(ByteSet::default(), |all, path| all | path[offset])
}

fn merge_by_length(paths: Vec<Path>) -> Vec<Path> {
    let mut merged: BTreeMap<usize, Path> = BTreeMap::new();
    for path in paths {
        let known = merged.entry(path.len()).or_insert_with(|| path.clone());
        known.iter_mut().zip(path).for_each(|(all, bytes)| *all = *all | bytes);
    }
    merged.into_values().collect()
}

/// The symbol sets of a pattern, as bytes.
pub(super) struct Sets<'a> {
    table: &'a SetTable,
    pub(super) unit: Unit,
    spelled: BTreeMap<SetId, Vec<Path>>,
}

impl<'a> Sets<'a> {
    pub(super) fn new(table: &'a SetTable, unit: Unit) -> Self {
        Self { table, unit, spelled: BTreeMap::new() }
    }

    fn spell(&mut self, set: SetId) -> &[Path] {
        self.spelled.entry(set).or_insert_with(|| spellings(self.table.get(set), self.unit))
    }

    /// Every byte that a match of `expr` can hold.
    pub(super) fn bytes_in(&mut self, expr: &Expr) -> ByteSet {
        let mut all = ByteSet::default();
        expr.visit(&mut |expr| match expr {
            Expr::Set(set) => {
                all = self.spell(*set).iter().flatten().fold(all, |all, &bytes| all | bytes)
            }
            Expr::Sigma | Expr::Complement(_) => all = ByteSet::default().complement(),
            _ => {}
        });
        all
    }

    /// Paths of which every match of `items`, one after another, begins with one. With `by_symbol`
    /// a position is a symbol, and holds all of its bytes.
    pub(super) fn prefixes(&mut self, items: &[&Expr], by_symbol: bool) -> Vec<Path> {
        let mut walk = Walk { sets: self, by_symbol, closed: Vec::new(), visits: 0 };
        let open = items.iter().fold(vec![Vec::new()], |open, item| walk.extend(open, item));
        walk.close(open);
        let mut paths = walk.closed;
        paths.sort();
        paths.dedup();
        paths
    }
}

/// An open path is a whole match so far, and can grow. A closed one is only its beginning.
struct Walk<'a, 'b> {
    sets: &'a mut Sets<'b>,
    by_symbol: bool,
    closed: Vec<Path>,
    visits: usize,
}

impl Walk<'_, '_> {
    fn bounded(&self, paths: Vec<Path>) -> Vec<Path> {
        if paths.len() > MOST_PATHS || (self.by_symbol && paths.len() > 1) {
            merge_by_length(paths)
        } else {
            paths
        }
    }

    fn close(&mut self, open: Vec<Path>) -> Vec<Path> {
        let all = std::mem::take(&mut self.closed).into_iter().chain(open).collect();
        self.closed = self.bounded(all);
        Vec::new()
    }

    fn extend(&mut self, mut open: Vec<Path>, expr: &Expr) -> Vec<Path> {
        self.visits += open.len();
        if open.is_empty() {
            return open;
        }
        if self.visits > MOST_VISITS || open.iter().all(|path| path.len() >= LONGEST_PATH) {
            return self.close(open);
        }
        match expr {
            Expr::Epsilon | Expr::Look(_) => open,
            Expr::Nothing => Vec::new(),
            Expr::Set(set) => {
                let mut tails = self.sets.spell(*set).to_vec();
                if self.by_symbol {
                    let all = |tail: &Path| {
                        tail.iter().fold(ByteSet::default(), |all, &bytes| all | bytes)
                    };
                    tails = tails.iter().map(|tail| vec![all(tail)]).collect();
                }
                if open.iter().any(|path| !path.is_empty()) {
                    tails = merge_by_length(tails);
                }
                let grow = |path: &Path, tail: &Path| {
                    path.iter().chain(tail).copied().take(LONGEST_PATH).collect()
                };
                let grown = open
                    .iter()
                    .flat_map(|path| tails.iter().map(|tail| grow(path, tail)))
                    .collect();
                self.bounded(grown)
            }
            Expr::Concat(_) | Expr::Group(..) => {
                expr.operands().iter().fold(open, |open, item| self.extend(open, item))
            }
            Expr::Union(items) => items.iter().fold(Vec::new(), |mut all, item| {
                all.extend(self.extend(open.clone(), item));
                self.bounded(all)
            }),
            Expr::Repeat(repeat, sub) => {
                let copies = repeat.min.min(LONGEST_PATH as u32);
                open = (0..copies).fold(open, |open, _| self.extend(open, sub));
                if copies < repeat.min {
                    return self.close(open);
                }
                // A few optional copies are followed to their ends; of more, only the first.
                let optional = repeat.max.map(|max| max - repeat.min).filter(|&count| count <= 2);
                let mut longer = open.clone();
                for _ in 0..optional.unwrap_or(1) {
                    longer = self.extend(longer, sub);
                    if optional.is_some() {
                        open.extend(longer.clone());
                    } else {
                        // Paths that had to be merged tell less than their beginnings did.
                        let was_merged = longer.len() < open.len() && shortest(&open) > 1;
                        self.close(if was_merged {
                            open.clone()
                        } else {
                            std::mem::take(&mut longer)
                        });
                    }
                }
                self.bounded(open)
            }
            Expr::Sigma | Expr::Intersection(_) | Expr::Difference(_) | Expr::Complement(_) => {
                self.close(open)
            }
        }
    }
}
