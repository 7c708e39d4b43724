//! Taking a lexer's keywords out of its automaton, for the kernel `keywords`.
//!
//! A state that only a few words reach, and that goes on as an identifier, is made to accept an
//! identifier too. It then merges with the identifier's own state, and every token keeps its span.

use std::collections::{BTreeMap, BTreeSet};

use regc_subset::AutomatonBuilder;
use regc_thompson::{Alphabet, Budget, ContextId, Id, LimitError, RuleId};

use crate::base::text::{counted, mention};
use crate::dfa::{MinDfa, MinId, minimize};
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::runtime::lexer::keywords::{LONGEST, key_of, slot};
use crate::source::Lexer;

/// Fewer are as quick in the automaton, and the number of one must fit a byte.
const FEWEST: usize = 3;
const MOST: usize = 256;
/// The multipliers that are tried for each number of slots.
const TRIES: u64 = 2_000;
const MOST_SLOTS: usize = 1 << 14;

#[derive(Debug)]
pub(crate) struct Keywords {
    /// The automaton that still has them.
    pub(crate) whole: MinDfa,
    /// The rule whose matches are looked up.
    pub(crate) host: RuleId,
    pub(crate) words: BTreeMap<Vec<u8>, RuleId>,
    pub(crate) multiplier: u64,
    pub(crate) slots: usize,
    reason: String,
}

impl Keywords {
    pub(super) fn outline(&self) -> Choice {
        Choice::new("keywords", "hashed", &self.reason).sized(17 * self.words.len() + self.slots)
    }

    /// The automaton that `lexer` is to run, and the keywords that were taken out of it.
    pub(super) fn take_out(
        planning: &mut Planning,
        lexer: &Lexer,
        dfa: MinDfa,
    ) -> Result<(MinDfa, Option<Keywords>), LimitError> {
        planning.budget.spend(8 * dfa.edge_count())?;
        let survey = Survey { lexer, dfa: &dfa, alphabet: planning.program.alphabet() };
        let spellings = survey.spellings();
        let Some((host, guests)) = survey.guests(&spellings) else { return Ok((dfa, None)) };
        let words: BTreeMap<_, _> = guests
            .iter()
            .flat_map(|(state, &rule)| {
                spellings[state].iter().map(move |word| (word.clone(), rule))
            })
            .collect();
        let hash =
            (FEWEST..=MOST).contains(&words.len()).then(|| perfect_hash(words.keys())).flatten();
        let (Some((multiplier, slots)), Some(rule)) = (hash, survey.plain_rule(host)) else {
            return Ok((dfa, None));
        };
        let merged = merge(&dfa, host, &guests, planning.budget)?;
        if merged.state_count() + guests.len() > dfa.state_count() {
            return Ok((dfa, None));
        }
        let reason = format!(
            "{} are looked up after {} has matched, which needs no branch",
            counted(words.len(), "word"),
            mention(&lexer.rules[rule.index()].name)
        );
        Ok((merged, Some(Keywords { whole: dfa, host: rule, words, multiplier, slots, reason })))
    }
}

/// All the words that lead to some states.
type Spellings = BTreeMap<MinId, Vec<Vec<u8>>>;

/// The states of keywords, with their rules.
type Guests = BTreeMap<MinId, RuleId>;

struct Survey<'a> {
    lexer: &'a Lexer,
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
}

impl Survey<'_> {
    fn starts(&self) -> BTreeSet<MinId> {
        self.dfa.starts().iter().flatten().flatten().copied().collect()
    }

    /// The states that only a few short ASCII words lead to. The walk gives up on a large trie.
    fn spellings(&self) -> Spellings {
        let letter = |class| self.alphabet.members(class).only().filter(|&symbol| symbol < 0x80);
        // The edges into each state that are still to be followed; `None` if one is no letter.
        let mut entries = vec![Some(0u32); self.dfa.state_count()];
        for edge in self.dfa.states().flat_map(|state| self.dfa.edges(state)) {
            let count = &mut entries[edge.to.index()];
            *count = letter(edge.class).and(*count).map(|count| count + 1);
        }
        let mut ready = Vec::from_iter(self.starts());
        ready.retain(|start| entries[start.index()] == Some(0));
        let mut known: Spellings =
            self.starts().into_iter().map(|start| (start, vec![Vec::new()])).collect();
        let mut room = MOST * LONGEST;
        while let Some(state) = ready.pop() {
            let words = known[&state].clone();
            for edge in self
                .dfa
                .edges(state)
                .iter()
                .filter(|_| words.iter().all(|word| word.len() < LONGEST))
            {
                let (Some(letter), Some(count)) =
                    (letter(edge.class), &mut entries[edge.to.index()])
                else {
                    continue;
                };
                let Some(left) = room.checked_sub(words.len()) else { return Spellings::new() };
                (room, *count) = (left, *count - 1);
                let longer = words.iter().map(|word| [word, &[letter as u8][..]].concat());
                known.entry(edge.to).or_default().extend(longer);
                ready.extend((*count == 0).then_some(edge.to));
            }
        }
        known.retain(|state, words| {
            entries[state.index()] == Some(0) && !words.contains(&Vec::new())
        });
        known
    }

    fn loops(&self, state: MinId) -> bool {
        self.dfa.edges(state).iter().any(|edge| edge.to == state)
    }

    /// The rule that `state` accepts whatever comes next, if it gives a token that ends there.
    fn plain_rule(&self, state: MinId) -> Option<RuleId> {
        let verdict = self.dfa.verdict(state);
        let accept = verdict.before(ContextId::EDGE)?;
        let is_sure = ContextId::first(self.alphabet.contexts().len())
            .all(|context| verdict.before(context) == Some(accept));
        let id = self.dfa.actions().accepts[accept.index()].rule;
        let rule = &self.lexer.rules[id.index()];
        (is_sure && !rule.skip && rule.followed_by.is_none()).then_some(id)
    }

    /// The looping state that the most keywords go on to, and the states of those keywords.
    fn guests(&self, spellings: &Spellings) -> Option<(MinId, Guests)> {
        let effect = |rule: RuleId| {
            (self.lexer.rules[rule.index()].pop, self.lexer.rules[rule.index()].push)
        };
        let mut hosts: BTreeMap<MinId, Guests> = BTreeMap::new();
        for (state, rule) in
            spellings.keys().filter_map(|&state| Some((state, self.plain_rule(state)?)))
        {
            let targets: BTreeSet<_> = self.dfa.edges(state).iter().map(|edge| edge.to).collect();
            for host in targets.into_iter().filter(|&host| self.loops(host)) {
                if self
                    .plain_rule(host)
                    .is_some_and(|other| other != rule && effect(other) == effect(rule))
                {
                    hosts.entry(host).or_default().insert(state, rule);
                }
            }
        }
        let (host, all) = hosts.into_iter().max_by_key(|(_, guests)| guests.len())?;

        // The table knows no modes, so in no other may a keyword be an identifier or another keyword.
        let (host_rule, starts) = (self.plain_rule(host)?, self.starts());
        let is_ambiguous = |word: &Vec<u8>, rule: RuleId| {
            let step =
                |state, &byte: &u8| self.dfa.delta(state, self.alphabet.class_of(byte.into()));
            starts.iter().filter_map(|&start| word.iter().try_fold(start, step)).any(|end| {
                let mut accepts = self.dfa.verdict(end).accepts();
                accepts.any(|accept| self.dfa.actions().accepts[accept.index()].rule == host_rule)
                    || all.get(&end).is_some_and(|&other| other != rule)
            })
        };
        let mut guests = all.clone();
        guests.retain(|state, rule| !spellings[state].iter().any(|word| is_ambiguous(word, *rule)));
        Some((host, guests))
    }
}

/// The minimal form of `dfa` when `guests` accept what `host` does.
fn merge(
    dfa: &MinDfa,
    host: MinId,
    guests: &Guests,
    budget: &mut Budget,
) -> Result<MinDfa, LimitError> {
    let mut copy = AutomatonBuilder::default();
    for state in dfa.states() {
        let verdict = dfa.verdict_id(if guests.contains_key(&state) { host } else { state });
        copy.push_state(verdict, dfa.edges(state).iter().copied(), budget)?;
    }
    Ok(minimize(&copy.finish(dfa.starts().to_vec(), dfa.actions().clone()), budget)?.0)
}

/// A multiplier and a number of slots with which no two of `words` share a slot.
fn perfect_hash<'a>(words: impl Iterator<Item = &'a Vec<u8>>) -> Option<(u64, usize)> {
    let keys: Vec<_> = words.map(|word| key_of(word)).collect();
    let sizes =
        std::iter::successors(Some((2 * keys.len()).next_power_of_two()), |slots| Some(2 * slots));
    sizes.take_while(|&slots| slots <= MOST_SLOTS).find_map(|slots| {
        // The last try that took each slot.
        let mut taken = vec![0; slots];
        let mut multiplier = 1u64;
        (1..=TRIES).find_map(|number| {
            multiplier = multiplier.wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let is_free = |&key: &u128| {
                std::mem::replace(&mut taken[slot(key, multiplier, slots)], number) != number
            };
            keys.iter().all(is_free).then_some((multiplier, slots))
        })
    })
}
