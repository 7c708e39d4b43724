//! Necessary factors: a simple expression of which every match of a member contains a match.
//!
//! # Problem
//!
//! Loops over wide sets and long repetitions are what multiplies the states of a set's DFA. A
//! member that has them needs a replacement that does not, that never misses a match, and that is
//! rare enough in ordinary text for the member to be checked only seldom.
//!
//! # Idea
//!
//! The member is cut into *pieces* that keep within given [`Bounds`], with a *gap* for each part
//! that does not. Any run of pieces without a gap is a necessary factor. The run that is estimated
//! to be the rarest is taken. A repetition with at least one round gives its first round and its
//! last, and an alternation gives the union of a factor of each alternative.
//!
//! # Example
//!
//! With at most 12 symbols, and no set of more than 10 members:
//!
//! ```text
//! member   id=\w+;expires
//! pieces   i d = (gap) ; e x p i r e s
//! factor   ;expires
//! ```
//!
//! # Invariants
//!
//! - In every match of the member, the pieces between two gaps match side by side.
//! - The estimates affect only speed. Any run of pieces is correct, and so is ε.

use std::collections::VecDeque;

use regc_thompson::CollectVec;
use regc_thompson::{Assertion, Expr, Id, Look, Repeat, SetTable};

use crate::plan::frequency::Text;
use crate::plan::tables::bytes::ascii_members;

/// The least chance that a symbol of the text is assumed to have of being in a set.
const MIN_CHANCE: f64 = 0.004;
/// The rarity of the start or the end of the input, in bits.
const ANCHOR_RARITY: u32 = 6;
/// The rarity of any other assertion, in bits.
const ASSERTION_RARITY: u32 = 1;
/// The most rounds of a repetition that count as short. A short one may be over any set.
const SHORT_REPEAT: u32 = 2;
/// The most rounds of a repetition that add to its rarity.
const MAX_RARE_ROUNDS: u32 = 64;

/// What a factor may be made of. The *width* of a set is the number of its ASCII members.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// The most symbols in a row.
    pub(super) symbols: usize,
    /// The width of the widest set.
    pub(super) widest: usize,
    /// The width of the widest set in a loop or a long repetition.
    pub(super) widest_repeated: usize,
}

/// What the main DFA has of a member.
#[derive(Clone)]
pub(super) struct Factor {
    pub(super) expr: Expr,
    /// Whether it is the member itself, which then needs no check.
    pub(super) is_whole: bool,
}

impl Factor {
    pub(super) fn whole(member: &Expr) -> Self {
        Self { expr: member.clone(), is_whole: true }
    }
}

/// The measures of an expression. The default is those of ε.
#[derive(Clone, Copy, Default)]
struct Measures {
    /// The most symbols in a row. A loop counts its required rounds, and at least one.
    symbols: usize,
    /// The width of the widest set.
    width: usize,
    /// The bits of information in a match: one is expected at one position in `2^rarity`.
    rarity: u32,
}

impl Measures {
    /// The measures of a concatenation.
    fn then(self, next: Self) -> Self {
        Self {
            symbols: self.symbols + next.symbols,
            width: self.width.max(next.width),
            rarity: self.rarity + next.rarity,
        }
    }

    /// The measures of a union, as the worse of each.
    fn or(self, other: Self) -> Self {
        Self {
            symbols: self.symbols.max(other.symbols),
            width: self.width.max(other.width),
            rarity: self.rarity.min(other.rarity),
        }
    }
}

/// An expression that keeps within the bounds.
struct Piece {
    expr: Expr,
    measures: Measures,
}

/// The parts of a match from left to right. `None` is a gap, which no factor reaches across.
type Pieces = Vec<Option<Piece>>;

/// Finds factors within one set of bounds.
pub(super) struct Factors {
    bounds: Bounds,
    /// The measures of one symbol of each set.
    set_measures: Vec<Measures>,
}

impl Factors {
    pub(super) fn new(sets: &SetTable, bounds: Bounds) -> Self {
        let measure = |set| {
            let ascii = ascii_members(set);
            let one_in = (1.0 / Text::Ascii.chance(ascii).max(MIN_CHANCE)) as u32;
            Measures {
                symbols: 1,
                width: ascii.iter().count().max(1),
                rarity: one_in.max(1).ilog2(),
            }
        };
        Self { bounds, set_measures: sets.sets().iter().map(measure).collect_vec() }
    }

    /// Returns `member` itself if it keeps within the bounds, and otherwise its rarest factor. That
    /// is ε if it has no other.
    pub(super) fn of(&self, member: &Expr) -> Factor {
        match self.measure(member) {
            Some(_) => Factor::whole(member),
            None => Factor { expr: trimmed(&self.rarest(member).expr), is_whole: false },
        }
    }

    /// Returns the rarest run of pieces of `expr`, joined into one. Of equally rare ones it is the
    /// first.
    fn rarest(&self, expr: &Expr) -> Piece {
        let mut pieces = Pieces::new();
        self.cut(expr, &mut pieces);
        // Assertions have no symbols, so the number of pieces needs a bound of its own.
        let max_pieces = 2 * self.bounds.symbols;
        let mut best_run = 0..0;
        let mut best = Measures::default();
        for start in 0..pieces.len() {
            let mut measures = Measures::default();
            let before_gap = pieces[start..].iter().map_while(Option::as_ref);
            for (end, piece) in (start + 1..).zip(before_gap).take(max_pieces) {
                measures = measures.then(piece.measures);
                if measures.symbols <= self.bounds.symbols && measures.rarity > best.rarity {
                    best_run = start..end;
                    best = measures;
                }
            }
        }
        let items = pieces.drain(best_run).flatten().map(|piece| piece.expr).collect_vec();
        let expr = if items.is_empty() { Expr::Epsilon } else { Expr::Concat(items) };
        Piece { expr, measures: best }
    }

    /// Appends the pieces and gaps of `expr` to `pieces`.
    fn cut(&self, expr: &Expr, pieces: &mut Pieces) {
        if let Expr::Concat(items) = expr {
            for item in items {
                self.cut(item, pieces);
            }
            return;
        }
        if let Some(piece) = self.piece(expr) {
            pieces.push(Some(piece));
            return;
        }
        match expr {
            // The first round follows what is before it, and the last leads to what is after it.
            Expr::Repeat(repeat, sub) if repeat.min > 0 => {
                self.cut(sub, pieces);
                pieces.extend([None, self.piece(sub)]);
            }
            // The factor of an alternative can be anywhere in it, so there is a gap on both sides.
            Expr::Union(items) => pieces.extend([None, self.union_of_rarest(items), None]),
            _ => pieces.push(None),
        }
    }

    /// Returns `expr` as one piece, if it keeps within the bounds.
    fn piece(&self, expr: &Expr) -> Option<Piece> {
        self.measure(expr).map(|measures| Piece { expr: expr.clone(), measures })
    }

    /// Returns the union of the rarest factor of each of `alternatives`, unless there are none.
    fn union_of_rarest(&self, alternatives: &[Expr]) -> Option<Piece> {
        let factors = alternatives.iter().map(|item| self.rarest(item)).collect_vec();
        let measures = factors.iter().map(|factor| factor.measures).reduce(Measures::or)?;
        let expr = Expr::Union(factors.into_iter().map(|factor| factor.expr).collect_vec());
        Some(Piece { expr, measures })
    }

    /// Returns the measures of `expr`, if it keeps within the bounds.
    fn measure(&self, expr: &Expr) -> Option<Measures> {
        let mut measures = Measures::default();
        match expr {
            Expr::Epsilon => {}
            Expr::Set(set) => measures = self.set_measures[set.index()],
            Expr::Look(Assertion::Holds(Look::Start | Look::End)) => {
                measures.rarity = ANCHOR_RARITY
            }
            Expr::Look(_) => measures.rarity = ASSERTION_RARITY,
            Expr::Concat(items) => {
                for item in items {
                    measures = measures.then(self.measure(item)?);
                }
            }
            Expr::Union(items) => measures = self.measure_union(items)?,
            Expr::Repeat(repeat, sub) => measures = self.measure_repeat(repeat, sub)?,
            _ => return None,
        }
        let is_within =
            measures.symbols <= self.bounds.symbols && measures.width <= self.bounds.widest;
        is_within.then_some(measures)
    }

    fn measure_union(&self, alternatives: &[Expr]) -> Option<Measures> {
        let mut measures = self.measure(alternatives.first()?)?;
        for alternative in &alternatives[1..] {
            measures = measures.or(self.measure(alternative)?);
        }
        // Twice the alternatives match twice as often.
        measures.rarity = measures.rarity.saturating_sub(alternatives.len().ilog2());
        Some(measures)
    }

    fn measure_repeat(&self, repeat: &Repeat, sub: &Expr) -> Option<Measures> {
        let round = self.measure(sub)?;
        let is_short = repeat.max.is_some_and(|max| max <= SHORT_REPEAT);
        if !is_short && round.width > self.bounds.widest_repeated {
            return None;
        }
        let rounds = repeat.max.unwrap_or(repeat.min).max(1);
        Some(Measures {
            symbols: round.symbols.saturating_mul(rounds as usize),
            width: round.width,
            rarity: round.rarity * repeat.min.min(MAX_RARE_ROUNDS),
        })
    }
}

/// Returns `expr` with the fewest rounds of the repetitions at its ends: `a*b+cd{2,5}` becomes
/// `bcd{2}`. Each match of either contains one of the other, so a text has a match of both or of
/// neither.
pub(super) fn trimmed(expr: &Expr) -> Expr {
    trim(trim(expr.clone(), End::First), End::Last)
}

/// One end of an expression.
#[derive(Clone, Copy)]
enum End {
    First,
    Last,
}

impl End {
    fn pop(self, items: &mut VecDeque<Expr>) -> Option<Expr> {
        match self {
            Self::First => items.pop_front(),
            Self::Last => items.pop_back(),
        }
    }

    fn push(self, items: &mut VecDeque<Expr>, item: Expr) {
        match self {
            Self::First => items.push_front(item),
            Self::Last => items.push_back(item),
        }
    }
}

/// Removes the optional rounds at one `end` of `expr`.
fn trim(expr: Expr, end: End) -> Expr {
    match expr {
        Expr::Repeat(Repeat { min: 0, .. }, _) => Expr::Epsilon,
        Expr::Repeat(Repeat { min: 1, .. }, sub) => trim(*sub, end),
        Expr::Repeat(Repeat { min, .. }, sub) => Expr::Repeat(Repeat::greedy(min, Some(min)), sub),
        Expr::Union(items) => {
            let items = items.into_iter().map(|item| trim(item, end)).collect_vec();
            if items.contains(&Expr::Epsilon) { Expr::Epsilon } else { Expr::Union(items) }
        }
        Expr::Concat(items) => {
            // An item that is trimmed to nothing leaves its neighbour at the end.
            let mut items = VecDeque::from(items);
            while let Some(outermost) = end.pop(&mut items) {
                let outermost = trim(outermost, end);
                if outermost != Expr::Epsilon {
                    end.push(&mut items, outermost);
                    return Expr::Concat(items.into());
                }
            }
            Expr::Epsilon
        }
        other => other,
    }
}
