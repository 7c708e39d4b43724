//! The bytes that the matches of an expression can begin with, position by position.
//!
//! # Problem
//!
//! A prefilter works on bytes at fixed offsets, and a pattern is a tree over characters. Its
//! matches can begin in exponentially many ways, so they cannot all be listed.
//!
//! # Idea
//!
//! A *path* is a row of byte sets, and stands for every text that begins with one byte of each. The
//! expression is walked from left to right with a list of paths. A path is *open* while it spells
//! all that has been consumed so far, so that the next part can extend it. It is *closed* once that
//! is not known, as after a loop. If there are too many paths, those of equal length are merged
//! position by position, which loses precision but no match.
//!
//! # Example
//!
//! ```text
//! (a|bc)d+e    after     open         closed
//!              (a|bc)    a, bc
//!              d+        ad, bcd      add, bcdd
//!              e         ade, bcde    add, bcdd
//! ```
//!
//! The result is all four paths of the last row.
//!
//! # Invariants
//!
//! Every match begins with one of the paths, and is at least as long as that path. Assertions are
//! ignored, and the operators `∩`, `∖` and `¬` close all paths, so both only let more text through.

use std::ops::RangeInclusive;

use hashbrown::HashMap;
use regc_thompson::CollectVec;
use regc_thompson::order;
use regc_thompson::{Expr, Repeat, SetId, SetTable, SymbolSet, Unit};

use super::lead_in::Stretch;
use crate::plan::tables::bytes::{
    ByteSet, Path, exact_spellings, merge_by_length, shortest, union_at,
};

/// The most positions of a path.
pub(super) const MAX_PATH_LENGTH: usize = 32;
/// The most paths that are kept apart.
const MAX_PATHS: usize = 96;
/// The most paths that are kept apart where the caller asks for short ones.
const MAX_SHORT_PATHS: usize = 512;
/// The numbers of spellings beyond ASCII for which those of a set are kept apart. Fewer are the
/// cases of one letter, which differ in few bytes.
const SCATTERED_SPELLINGS: RangeInclusive<usize> = 3..=24;
/// The most optional copies of a repetition that are followed to their ends.
const MAX_OPTIONAL_COPIES: u32 = 2;
/// The most times that one walk takes a path to a node, before it settles for what it has.
const MAX_VISITS: usize = 20_000;
/// The most bytes of a character in UTF-8.
const MAX_CHARACTER_WIDTH: usize = 4;

/// Returns `expr` as a row of parts, none of which is a concatenation or a group.
pub(super) fn parts_of(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Concat(_) | Expr::Group(..) => {
            expr.operands().iter().flat_map(parts_of).collect_vec()
        }
        _ => vec![expr],
    }
}

/// Returns paths for the symbols of `set`: one for each of a few scattered characters, since those
/// have little in common byte by byte, and otherwise one for each length.
fn spellings(set: &SymbolSet, unit: Unit) -> Vec<Path> {
    let paths = exact_spellings(set, unit);
    let wide_count = paths.iter().filter(|path| path.len() > 1).count();
    if SCATTERED_SPELLINGS.contains(&wide_count) { paths } else { merge_by_length(paths) }
}

fn union<'a>(sets: impl IntoIterator<Item = &'a ByteSet>) -> ByteSet {
    sets.into_iter().fold(ByteSet::EMPTY, |union, &bytes| union | bytes)
}

/// The symbol sets of a pattern, with a cache of their spellings in bytes.
pub(in crate::plan::search) struct Sets<'a> {
    table: &'a SetTable,
    unit: Unit,
    spellings: HashMap<SetId, Vec<Path>>,
}

impl<'a> Sets<'a> {
    pub(in crate::plan::search) fn new(table: &'a SetTable, unit: Unit) -> Self {
        Self { table, unit, spellings: HashMap::new() }
    }

    fn spell(&mut self, set: SetId) -> &[Path] {
        self.spellings.entry(set).or_insert_with(|| spellings(self.table.get(set), self.unit))
    }

    /// Returns the bytes that a match of `expr` can hold, and a bound on how many.
    pub(in crate::plan::search) fn stretch(&mut self, expr: &Expr) -> Stretch {
        let mut bytes = ByteSet::EMPTY;
        expr.visit(&mut |node| match node {
            Expr::Set(set) => bytes = bytes | union(self.spell(*set).iter().flatten()),
            Expr::Sigma | Expr::Complement(_) => bytes = ByteSet::EMPTY.complement(),
            _ => {}
        });
        let is_narrow = bytes.is_ascii() || self.unit == Unit::Byte;
        let max_width = if is_narrow { 1 } else { MAX_CHARACTER_WIDTH };
        let max_symbols = expr.length_bounds().max;
        Stretch { bytes, max_length: max_symbols.and_then(|max| max.checked_mul(max_width)) }
    }

    /// Returns every byte that a match of `expr` can end with.
    pub(in crate::plan::search) fn last_bytes(&mut self, expr: &Expr) -> ByteSet {
        let operands = expr.operands();
        let possible_ends = match expr {
            Expr::Set(set) => return union(self.spell(*set).iter().filter_map(|path| path.last())),
            Expr::Sigma | Expr::Complement(_) => return ByteSet::EMPTY.complement(),
            Expr::Concat(_) => {
                let last_nonempty = operands.iter().rposition(|part| part.length_bounds().min > 0);
                &operands[last_nonempty.unwrap_or(0)..]
            }
            _ => operands,
        };
        possible_ends.iter().fold(ByteSet::EMPTY, |bytes, end| bytes | self.last_bytes(end))
    }

    /// Returns paths such that every match of `parts`, one after another, begins with one of them.
    pub(super) fn prefixes(&mut self, parts: &[&Expr]) -> Vec<Path> {
        Walk::new(self).paths_of(parts)
    }

    /// Returns such paths with at most `max_length` positions, of which more are kept apart.
    pub(super) fn short_prefixes(&mut self, parts: &[&Expr], max_length: usize) -> Vec<Path> {
        Walk { max_length, max_paths: MAX_SHORT_PATHS, ..Walk::new(self) }.paths_of(parts)
    }

    /// Returns, for each of the first symbols that every match of `parts` has, all the bytes that
    /// can be part of that symbol.
    pub(super) fn first_symbols(&mut self, parts: &[&Expr]) -> Vec<ByteSet> {
        let paths = Walk { by_symbol: true, max_paths: 1, ..Walk::new(self) }.paths_of(parts);
        (0..shortest(&paths)).map(|offset| union_at(&paths, offset)).collect_vec()
    }
}

/// One walk over an expression. Its methods take the open paths, and return those still open.
struct Walk<'a, 'b> {
    sets: &'a mut Sets<'b>,
    /// Whether a position is a symbol, with all of its bytes. Otherwise it is a byte.
    by_symbol: bool,
    max_length: usize,
    /// The number of paths above which those of equal length are merged.
    max_paths: usize,
    closed: Vec<Path>,
    visits: usize,
}

impl<'a, 'b> Walk<'a, 'b> {
    fn new(sets: &'a mut Sets<'b>) -> Self {
        Self {
            sets,
            by_symbol: false,
            max_length: MAX_PATH_LENGTH,
            max_paths: MAX_PATHS,
            closed: Vec::new(),
            visits: 0,
        }
    }

    fn paths_of(mut self, parts: &[&Expr]) -> Vec<Path> {
        let mut open = vec![Path::new()];
        for part in parts {
            open = self.extend(open, part);
        }
        self.close(open);
        order::sort(&mut self.closed);
        self.closed.dedup();
        self.closed
    }

    fn merged_if_many(&self, paths: Vec<Path>) -> Vec<Path> {
        if paths.len() > self.max_paths { merge_by_length(paths) } else { paths }
    }

    /// Closes all of `open`, and so returns no path.
    fn close(&mut self, open: Vec<Path>) -> Vec<Path> {
        let mut closed = std::mem::take(&mut self.closed);
        closed.extend(open);
        self.closed = self.merged_if_many(closed);
        Vec::new()
    }

    /// Extends each of `open` by the matches of `expr`.
    fn extend(&mut self, open: Vec<Path>, expr: &Expr) -> Vec<Path> {
        self.visits += open.len();
        if open.is_empty() {
            return open;
        }
        if self.visits > MAX_VISITS || open.iter().all(|path| path.len() >= self.max_length) {
            return self.close(open);
        }
        match expr {
            Expr::Epsilon | Expr::Look(_) | Expr::LookAround(..) | Expr::Marker(_) => open,
            Expr::Nothing => Vec::new(),
            Expr::Set(set) => self.extend_by_set(&open, *set),
            Expr::Concat(_) | Expr::Group(..) | Expr::Atomic(_) => {
                expr.operands().iter().fold(open, |open, part| self.extend(open, part))
            }
            Expr::Union(alternatives) => {
                let mut extended = Vec::new();
                for alternative in alternatives {
                    extended.extend(self.extend(open.clone(), alternative));
                    extended = self.merged_if_many(extended);
                }
                extended
            }
            Expr::Repeat(repeat, repeated) => self.extend_by_repeat(open, repeat, repeated),
            Expr::Sigma | Expr::Intersection(_) | Expr::Difference(_) | Expr::Complement(_) => {
                self.close(open)
            }
        }
    }

    fn extend_by_set(&mut self, open: &[Path], set: SetId) -> Vec<Path> {
        let mut tails = self.sets.spell(set).to_vec();
        if self.by_symbol {
            tails = tails.iter().map(|tail| vec![union(tail)]).collect_vec();
        }
        // Only the spellings of the first symbol stay apart, or the paths would multiply.
        if open.iter().any(|path| !path.is_empty()) {
            tails = merge_by_length(tails);
        }
        let mut extended = Vec::new();
        for path in open {
            for tail in &tails {
                extended.push(path.iter().chain(tail).copied().take(self.max_length).collect_vec());
            }
        }
        self.merged_if_many(extended)
    }

    fn extend_by_repeat(
        &mut self,
        mut open: Vec<Path>,
        repeat: &Repeat,
        repeated: &Expr,
    ) -> Vec<Path> {
        let required_copies = repeat.min.min(self.max_length as u32);
        for _ in 0..required_copies {
            open = self.extend(open, repeated);
        }
        if required_copies < repeat.min {
            return self.close(open);
        }
        // From here on, `open` holds the paths that leave the repetition.
        match repeat.max.map(|max| max - repeat.min) {
            Some(optional_copies @ ..=MAX_OPTIONAL_COPIES) => {
                let mut longer = open.clone();
                for _ in 0..optional_copies {
                    longer = self.extend(longer, repeated);
                    open.extend(longer.clone());
                }
            }
            // Of more copies only the first is followed, and what comes after it is unknown.
            _ => {
                let longer = self.extend(open.clone(), repeated);
                // Paths that had to be merged tell less than their beginnings did.
                let was_merged = longer.len() < open.len() && shortest(&open) > 1;
                self.close(if was_merged { open.clone() } else { longer });
            }
        }
        self.merged_if_many(open)
    }
}
