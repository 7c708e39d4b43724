//! The bytes that the matches of an expression can begin with, position by position.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use regc_thompson::{Expr, SetId, SetTable, SymbolSet, Unit};

use super::Piece;
use crate::plan::tables::bytes::{ByteSet, Path, exact_spellings, merge_by_length, shortest};

/// The most paths that are kept apart.
const MOST_PATHS: usize = 96;
const MOST_SHORT_PATHS: usize = 512;
/// The most positions of a path.
pub(super) const LONGEST_PATH: usize = 32;
/// How many runs of characters beyond ASCII are kept apart. Fewer are the cases of one letter.
const SCATTERED: RangeInclusive<usize> = 3..=24;
/// The most nodes that one analysis visits before it settles for what it has.
const MOST_VISITS: usize = 20_000;

/// Paths for the symbols of `set`: one for each of a few scattered characters, since those have
/// little in common byte by byte, and otherwise one for each length.
fn spellings(set: &SymbolSet, unit: Unit) -> Vec<Path> {
    let paths = exact_spellings(set, unit);
    let wide = paths.iter().filter(|path| path.len() > 1).count();
    if SCATTERED.contains(&wide) { paths } else { merge_by_length(paths) }
}

/// `expr` as a row of parts, none of which is a row itself.
pub(super) fn parts_of(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Concat(_) | Expr::Group(..) => expr.operands().iter().flat_map(parts_of).collect(),
        _ => vec![expr],
    }
}

/// The symbol sets of a pattern, as bytes.
pub(in crate::plan::search) struct Sets<'a> {
    table: &'a SetTable,
    pub(super) unit: Unit,
    spelled: BTreeMap<SetId, Vec<Path>>,
}

impl<'a> Sets<'a> {
    pub(in crate::plan::search) fn new(table: &'a SetTable, unit: Unit) -> Self {
        Self { table, unit, spelled: BTreeMap::new() }
    }

    fn spell(&mut self, set: SetId) -> &[Path] {
        self.spelled.entry(set).or_insert_with(|| spellings(self.table.get(set), self.unit))
    }

    /// Every byte that a match of `expr` can hold.
    fn bytes_in(&mut self, expr: &Expr) -> ByteSet {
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

    /// The bytes that a match of `expr` can hold, and their most.
    pub(in crate::plan::search) fn piece(&mut self, expr: &Expr) -> Piece {
        let bytes = self.bytes_in(expr);
        let widest = if bytes.is_ascii() || self.unit == Unit::Byte { 1 } else { 4 };
        (bytes, expr.length_bounds().1.and_then(|most| most.checked_mul(widest)))
    }

    /// Every byte that a match of `expr` can end with.
    pub(in crate::plan::search) fn last_bytes(&mut self, expr: &Expr) -> ByteSet {
        let (operands, mut all) = (expr.operands(), ByteSet::EMPTY);
        let ends = match expr {
            Expr::Set(set) => {
                return self
                    .spell(*set)
                    .iter()
                    .filter_map(|path| path.last())
                    .fold(all, |all, &last| all | last);
            }
            Expr::Sigma | Expr::Complement(_) => return all.complement(),
            Expr::Concat(_) => {
                &operands
                    [operands.iter().rposition(|item| item.length_bounds().0 > 0).unwrap_or(0)..]
            }
            _ => operands,
        };
        ends.iter().for_each(|end| all = all | self.last_bytes(end));
        all
    }

    /// Paths of which every match of `items`, one after another, begins with one. With `by_symbol`
    /// a position is a symbol, and holds all of its bytes.
    pub(super) fn prefixes(&mut self, items: &[&Expr], by_symbol: bool) -> Vec<Path> {
        self.walk(items, by_symbol, (LONGEST_PATH, MOST_PATHS))
    }

    /// The same by byte, with `length` positions at most, so that more can be kept apart.
    pub(super) fn short_prefixes(&mut self, items: &[&Expr], length: usize) -> Vec<Path> {
        self.walk(items, false, (length, MOST_SHORT_PATHS))
    }

    fn walk(
        &mut self,
        items: &[&Expr],
        by_symbol: bool,
        (longest, most): (usize, usize),
    ) -> Vec<Path> {
        let mut walk = Walk { sets: self, by_symbol, longest, most, closed: Vec::new(), visits: 0 };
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
    /// The most positions of a path, and the most paths.
    longest: usize,
    most: usize,
    closed: Vec<Path>,
    visits: usize,
}

impl Walk<'_, '_> {
    fn bounded(&self, paths: Vec<Path>) -> Vec<Path> {
        if paths.len() > self.most || (self.by_symbol && paths.len() > 1) {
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
        if self.visits > MOST_VISITS || open.iter().all(|path| path.len() >= self.longest) {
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
                    path.iter().chain(tail).copied().take(self.longest).collect()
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
                let copies = repeat.min.min(self.longest as u32);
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
