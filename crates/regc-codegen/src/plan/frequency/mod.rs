//! A rough guess at how often each byte occurs in text, to rank filters by.
//!
//! A wrong guess only costs speed, and a filter that fires too often backs off at run time.

mod bytes;

use std::collections::BTreeMap;

use regc_subset::VerdictId;
use regc_thompson::{Alphabet, ContextId, Id, Interner, Symbol, SymbolSet, Unit};

pub(super) use self::bytes::Script;
use self::bytes::{in_code, in_prose};
use super::tables::bytes::{ByteSet, Path, exact_spellings, union_at};
use crate::dfa::MinDfa;

/// The kind of text that a pattern is likely to be run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Text {
    Ascii,
    /// In the script that the pattern asks for.
    Other(Script),
}

/// What is expected of the assertions of a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Assertions {
    /// They hold wherever the rest matches, as they mostly do around rare bytes.
    Hold,
    /// They hold as often as they do anywhere in a text.
    AtRandom,
}

impl Text {
    /// `Ascii`, unless no match of `dfa` is.
    pub(super) fn for_matches_of(dfa: &MinDfa, alphabet: &Alphabet) -> Self {
        if can_match_below(0x80, dfa, alphabet) {
            return Self::Ascii;
        }
        let classes = dfa
            .states()
            .flat_map(|state| dfa.edges(state))
            .map(|edge| alphabet.members(edge.class));
        let mut firsts = classes.filter_map(|members| members.iter().next());
        let first = firsts.find(|&first| first >= 0x370 && alphabet.unit() == Unit::Char);
        Self::Other(first.map_or(Script::Cyrillic, Script::of))
    }

    /// The chance that a byte is in `set`.
    pub(super) fn chance(self, set: ByteSet) -> f64 {
        self.weigh(set, in_prose)
    }

    /// The same for a filter, which must suit source code and logs as well as prose.
    pub(super) fn filter_chance(self, set: ByteSet) -> f64 {
        self.weigh(set, |byte| in_prose(byte).midpoint(in_code(byte)))
    }

    fn weigh(self, set: ByteSet, of_ascii: impl Fn(u8) -> f64) -> f64 {
        let (ascii, other, script) = match self {
            Self::Ascii => (1.0, 0.02, Script::Cyrillic),
            Self::Other(script) => (0.35, 1.0, script),
        };
        let share =
            |byte| if byte < 0x80 { ascii * of_ascii(byte) } else { other * script.share(byte) };
        set.iter().map(share).sum::<f64>().min(0.99)
    }

    /// The chance that a symbol begins with a byte of `set`.
    pub(super) fn symbol_chance(self, set: ByteSet) -> f64 {
        self.per_symbol(self.chance(set))
    }

    fn per_symbol(self, chance: f64) -> f64 {
        if self == Self::Ascii { chance } else { (1.8 * chance).min(0.8).max(chance) }
    }

    /// The chance that a character has only bytes of `set`.
    pub(super) fn character_chance(self, set: ByteSet) -> f64 {
        let (ascii, later) = (ByteSet::of(0..0x80), ByteSet::of(0x80..0xC0));
        let wide = self.chance(set & ByteSet::of(0xC0..=0xFF)) * self.chance(set & later)
            / self.chance(later);
        self.per_symbol(self.chance(set & ascii) + wide)
    }

    /// The chance that a symbol is one of `members`.
    fn class_chance(self, members: &SymbolSet, unit: Unit) -> f64 {
        let (paths, any) = (exact_spellings(members, unit), self.chance(ByteSet::of(0x80..0xC0)));
        let of_path = |path: &Path| {
            path[1..]
                .iter()
                .fold(self.chance(path[0]), |chance, &bytes| chance * self.chance(bytes) / any)
        };
        let first = union_at(&paths, 0);
        // The share of the symbols with these first bytes.
        let share =
            paths.iter().map(of_path).sum::<f64>() / self.chance(first).max(f64::MIN_POSITIVE);
        self.symbol_chance(first) * share.min(1.0)
    }

    /// The chance that a match of the anchored `dfa` begins at a position.
    pub(super) fn match_chance(
        self,
        dfa: &MinDfa,
        alphabet: &Alphabet,
        assertions: Assertions,
    ) -> f64 {
        const SYMBOLS_FOLLOWED: usize = 48;
        const NEGLIGIBLE: f64 = 1e-4;
        let mut chances = BTreeMap::new();
        let mut chance = |class| {
            *chances
                .entry(class)
                .or_insert_with(|| self.class_chance(alphabet.members(class), alphabet.unit()))
        };
        // How often a symbol gives each context to the assertions beside it.
        let mut contexts = vec![0.0; alphabet.contexts().len()];
        for byte in 0..0x80 {
            contexts[alphabet.context_of(alphabet.class_of(byte.into())).index()] += in_prose(byte);
        }
        let total: f64 = contexts.iter().sum();
        let contexts =
            || ContextId::first(contexts.len()).zip(contexts.iter().map(|share| share / total));

        let mut alive: BTreeMap<_, f64> = BTreeMap::new();
        let starts = &dfa.starts()[0];
        if assertions == Assertions::Hold {
            alive.extend(starts.iter().flatten().take(1).map(|&start| (start, 1.0)));
        } else {
            for (context, share) in contexts() {
                starts[context.index()]
                    .into_iter()
                    .for_each(|start| *alive.entry(start).or_default() += share);
            }
        }
        let mut matched = 0.0;
        for _ in 0..SYMBOLS_FOLLOWED {
            for (state, share) in
                std::mem::take(&mut alive).into_iter().filter(|entry| entry.1 > NEGLIGIBLE)
            {
                let ends_before = |context| match assertions {
                    Assertions::Hold => dfa.verdict_id(state) != VerdictId::REJECT,
                    Assertions::AtRandom => dfa.verdict(state).before(context).is_some(),
                };
                matched += contexts()
                    .filter(|next| ends_before(next.0))
                    .map(|next| share * next.1)
                    .sum::<f64>();
                // Classes that share a lead byte must share its chance too.
                let total =
                    dfa.edges(state).iter().map(|edge| chance(edge.class)).sum::<f64>().max(1.0);
                for edge in dfa
                    .edges(state)
                    .iter()
                    .filter(|edge| !ends_before(alphabet.context_of(edge.class)))
                {
                    *alive.entry(edge.to).or_default() += share * chance(edge.class) / total;
                }
            }
        }
        matched + alive.values().sum::<f64>()
    }
}

/// Whether some match of the anchored `dfa` has only symbols below `bound`.
pub(super) fn can_match_below(bound: Symbol, dfa: &MinDfa, alphabet: &Alphabet) -> bool {
    let mut seen = Interner::default();
    dfa.starts()[0].iter().flatten().for_each(|&start| _ = seen.intern(start));
    let mut next = 0;
    while let Some(&state) = seen.values().get(next) {
        if dfa.verdict_id(state) != VerdictId::REJECT {
            return true;
        }
        let is_below =
            |class| alphabet.members(class).iter().next().is_some_and(|symbol| symbol < bound);
        dfa.edges(state)
            .iter()
            .filter(|edge| is_below(edge.class))
            .for_each(|edge| _ = seen.intern(edge.to));
        next += 1;
    }
    false
}
