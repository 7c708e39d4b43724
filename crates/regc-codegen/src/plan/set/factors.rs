//! What a match of a member must contain, as an expression that keeps the DFA of a set small.

use regc_thompson::{Expr, Id, Look, Repeat, SetTable};

use crate::plan::frequency::Text;
use crate::plan::tables::bytes::ascii_members;

/// What a factor may be made of. A width is the number of ASCII members of a set.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) symbols: usize,
    pub(super) widest: usize,
    /// The widest set that may be in a loop or a long repeat, each of which multiplies the DFA.
    pub(super) widest_repeated: usize,
}

#[derive(Clone)]
pub(super) struct Factor {
    pub(super) expr: Expr,
    /// Whether it is all of the member.
    pub(super) is_whole: bool,
}

/// The measures of an expression that keeps within the bounds.
#[derive(Clone, Copy, Default)]
struct Size {
    symbols: usize,
    width: usize,
    /// The bits of information in a match.
    rarity: u32,
}

impl Size {
    fn then(self, next: Self) -> Self {
        Self {
            symbols: self.symbols + next.symbols,
            width: self.width.max(next.width),
            rarity: self.rarity + next.rarity,
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            symbols: self.symbols.max(other.symbols),
            width: self.width.max(other.width),
            rarity: self.rarity.min(other.rarity),
        }
    }
}

/// Parts of a match that follow each other. `None` is a stretch that no factor reaches across.
type Pieces = Vec<Option<(Expr, Size)>>;

pub(super) struct Factors {
    bounds: Bounds,
    /// By set.
    sizes: Vec<Size>,
}

impl Factors {
    pub(super) fn new(sets: &SetTable, bounds: Bounds) -> Self {
        let size = |set| {
            let ascii = ascii_members(set);
            let rarity = ((1.0 / Text::Ascii.chance(ascii).max(0.004)) as u32).max(1).ilog2();
            Size { symbols: 1, width: ascii.iter().count().max(1), rarity }
        };
        Self { bounds, sizes: sets.sets().iter().map(size).collect() }
    }

    /// The rarest factor of `member`. It is ε if there is none.
    pub(super) fn of(&self, member: &Expr) -> Factor {
        match self.size(member) {
            Some(_) => Factor { expr: member.clone(), is_whole: true },
            None => Factor { expr: trimmed(&self.rarest(member).0), is_whole: false },
        }
    }

    fn rarest(&self, expr: &Expr) -> (Expr, Size) {
        let mut pieces = Pieces::new();
        self.cut(expr, &mut pieces);
        let (mut best, mut best_size) = (0..0, Size::default());
        for start in 0..pieces.len() {
            let mut size = Size::default();
            let window = pieces[start..].iter().map_while(Option::as_ref);
            // Assertions have no length, so the count of pieces is bounded too.
            for (end, piece) in (start + 1..).zip(window).take(2 * self.bounds.symbols) {
                size = size.then(piece.1);
                if size.symbols <= self.bounds.symbols && size.rarity > best_size.rarity {
                    (best, best_size) = (start..end, size);
                }
            }
        }
        let items: Vec<_> = pieces.drain(best).flatten().map(|piece| piece.0).collect();
        (if items.is_empty() { Expr::Epsilon } else { Expr::Concat(items) }, best_size)
    }

    fn cut(&self, expr: &Expr, pieces: &mut Pieces) {
        match expr {
            Expr::Concat(items) => items.iter().for_each(|item| self.cut(item, pieces)),
            _ if let Some(size) = self.size(expr) => pieces.push(Some((expr.clone(), size))),
            // The first round follows what is before it, and the last leads to what is after it.
            Expr::Repeat(repeat, sub) if repeat.min > 0 => {
                self.cut(sub, pieces);
                pieces.extend([None, self.size(sub).map(|size| ((**sub).clone(), size))]);
            }
            Expr::Union(items) => {
                let (factors, sizes): (Vec<_>, Vec<_>) =
                    items.iter().map(|item| self.rarest(item)).unzip();
                let size = sizes.into_iter().reduce(Size::or);
                pieces.extend([None, size.map(|size| (Expr::Union(factors), size)), None]);
            }
            _ => pieces.push(None),
        }
    }

    /// The size of `expr`, if it keeps within the bounds.
    fn size(&self, expr: &Expr) -> Option<Size> {
        let size = match expr {
            Expr::Epsilon => Size::default(),
            Expr::Set(set) => self.sizes[set.index()],
            Expr::Look(Look::Start | Look::End) => Size { rarity: 6, ..Size::default() },
            Expr::Look(_) => Size { rarity: 1, ..Size::default() },
            Expr::Concat(items) => items
                .iter()
                .try_fold(Size::default(), |all, item| Some(all.then(self.size(item)?)))?,
            Expr::Union(items) => {
                let sizes: Option<Vec<_>> = items.iter().map(|item| self.size(item)).collect();
                let size = sizes?.into_iter().reduce(Size::or)?;
                Size { rarity: size.rarity.saturating_sub(items.len().ilog2()), ..size }
            }
            Expr::Repeat(Repeat { min, max, .. }, sub) => {
                let is_short = max.is_some_and(|max| max <= 2);
                let each = self.size(sub)?;
                (is_short || each.width <= self.bounds.widest_repeated).then_some(Size {
                    symbols: each.symbols.saturating_mul(max.unwrap_or(*min).max(1) as usize),
                    rarity: each.rarity * min.min(&64),
                    ..each
                })?
            }
            _ => return None,
        };
        (size.symbols <= self.bounds.symbols && size.width <= self.bounds.widest).then_some(size)
    }
}

/// `expr` with the fewest rounds of the repeats at its ends. Each match of either holds one of the
/// other, so a text has a match of both or of neither.
pub(super) fn trimmed(expr: &Expr) -> Expr {
    trim(trim(expr.clone(), End::First), End::Last)
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    First,
    Last,
}

fn trim(expr: Expr, end: End) -> Expr {
    match expr {
        Expr::Repeat(Repeat { min: 0, .. }, _) => Expr::Epsilon,
        Expr::Repeat(Repeat { min: 1, .. }, sub) => trim(*sub, end),
        Expr::Repeat(Repeat { min, .. }, sub) => Expr::Repeat(Repeat::greedy(min, Some(min)), sub),
        Expr::Union(items) => {
            let items: Vec<_> = items.into_iter().map(|item| trim(item, end)).collect();
            if items.contains(&Expr::Epsilon) { Expr::Epsilon } else { Expr::Union(items) }
        }
        Expr::Concat(items) => {
            let mut items = std::collections::VecDeque::from(items);
            while let Some(outer) =
                if end == End::First { items.front_mut() } else { items.back_mut() }
            {
                *outer = trim(std::mem::replace(outer, Expr::Epsilon), end);
                if *outer != Expr::Epsilon {
                    return Expr::Concat(items.into());
                }
                _ = if end == End::First { items.pop_front() } else { items.pop_back() };
            }
            Expr::Epsilon
        }
        other => other,
    }
}
