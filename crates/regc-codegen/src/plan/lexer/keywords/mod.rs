//! Taking a lexer's keywords out of its automaton, for the kernel `keywords`.
//!
//! A rule of a few words can go if, without it, one later rule wins on each of them: their host,
//! which is that of identifiers. Every token then keeps its span, and the host's are looked up.

pub(crate) mod hash;
pub(crate) mod trie;
pub(crate) mod words;

use hashbrown::HashMap;
use regc_subset::Policy;
use regc_thompson::{Expr, Id, LimitError};

use self::hash::PerfectHash;
use self::trie::Trie;
use self::words::Case;
use crate::base::text::{counted, mention};
use crate::dfa::{MinDfa, looks_ahead, minimal};
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::runtime::lexer::keywords::key_of;
use crate::source::{Lexer, LexerRule};

/// Fewer are as quick in the automaton.
const FEWEST: usize = 3;
/// How often the rules that turn out not to fit are put back.
const ROUNDS: usize = 4;

#[derive(Debug)]
pub(crate) struct Keywords {
    /// The automaton that still has them.
    pub(crate) whole: MinDfa,
    /// The rule whose matches are looked up.
    pub(crate) host: usize,
    /// Each word with its rule.
    pub(crate) words: Vec<(Vec<u8>, usize)>,
    pub(crate) case: Case,
    /// The words that the automaton can stop inside, at a letter that only folds to ASCII.
    pub(crate) trie: Option<Trie>,
    pub(crate) hash: PerfectHash,
    reason: String,
}

/// A rule and its words.
type Guest = (usize, Vec<Vec<u8>>);

impl Keywords {
    pub(super) fn outline(&self) -> Choice {
        let trie_bytes = self.trie.as_ref().map_or(0, Trie::bytes);
        Choice::new("keywords", "hashed", &self.reason).sized(19 * self.hash.slots + trie_bytes)
    }

    /// The automaton that `lexer` is to run, and the keywords that were taken out of `whole`.
    pub(super) fn take_out(
        planning: &mut Planning,
        lexer: &Lexer,
        whole: MinDfa,
    ) -> Result<(MinDfa, Option<Keywords>), LimitError> {
        let (case, mut guests) = candidates(planning, lexer);
        for _ in 0..ROUNDS {
            let words: Vec<_> = guests
                .iter()
                .flat_map(|(rule, words)| words.iter().map(|word| (word.clone(), *rule)))
                .collect();
            let Some(dfa) =
                (words.len() >= FEWEST).then(|| without(planning, lexer, &guests)).flatten()
            else {
                break;
            };
            planning.budget.spend(40 * words.iter().map(|word| word.0.len()).sum::<usize>())?;
            let survey = Survey { planning, lexer, dfa: &dfa, case };
            let hosts: Vec<_> = guests.iter().map(|guest| survey.host_of(guest)).collect();
            let mut counts = vec![0; lexer.rules.len()];
            hosts.iter().flatten().for_each(|&(host, _)| counts[host] += 1);
            let host = (0..counts.len()).max_by_key(|&rule| counts[rule]).unwrap_or(0);
            if counts[host] < guests.len() {
                let mut hosts = hosts.iter();
                guests.retain(|_| hosts.next().copied().flatten().is_some_and(|own| own.0 == host));
                continue;
            }
            let keys: Vec<_> = words.iter().map(|word| key_of(&word.0, case.bits())).collect();
            let Some(hash) =
                PerfectHash::of(&keys).filter(|_| dfa.state_count() < whole.state_count())
            else {
                break;
            };
            let reason = format!(
                "{} are looked up after {} has matched, which needs no branch",
                counted(words.len(), "word"),
                mention(&lexer.rules[host].name)
            );
            let stops_inside = hosts.iter().flatten().any(|host| host.1);
            let trie = stops_inside.then(|| {
                let words = words.iter().map(|(word, _)| &word[..]);
                Trie::of(words.filter(|word| case.has_wide_spelling(word)).collect())
            });
            return Ok((dfa, Some(Keywords { whole, host, words, case, trie, hash, reason })));
        }
        Ok((whole, None))
    }
}

/// Whether a match of `rule` is a token that ends with it.
fn is_plain(rule: &LexerRule) -> bool {
    !rule.skip && rule.followed_by.is_none() && rule.nested.is_none() && !rule.modes.is_empty()
}

/// The way to treat case that suits the most rules, and those rules, of which no two share a key.
fn candidates(planning: &Planning, lexer: &Lexer) -> (Case, Vec<Guest>) {
    let of = |case: Case| {
        let rules = lexer.rules.iter().enumerate().filter(|(_, rule)| is_plain(rule));
        let guest = |(number, rule): (usize, &LexerRule)| {
            Some((number, case.words(&rule.expr, &planning.program.universe.sets)?))
        };
        (case, rules.filter_map(guest).collect::<Vec<Guest>>())
    };
    let (case, mut guests) = Case::ALL
        .map(of)
        .into_iter()
        .rev()
        .max_by_key(|(_, guests)| guests.len())
        .unwrap_or((Case::Exact, Vec::new()));
    let mut counts = HashMap::<u128, usize>::new();
    guests
        .iter()
        .flat_map(|guest| &guest.1)
        .for_each(|word| *counts.entry(key_of(word, case.bits())).or_default() += 1);
    guests.retain(|guest| {
        !guest.1.is_empty() && guest.1.iter().all(|word| counts[&key_of(word, case.bits())] == 1)
    });
    (case, guests)
}

/// The DFA of the rules that are no `guests`.
fn without(planning: &mut Planning, lexer: &Lexer, guests: &[Guest]) -> Option<MinDfa> {
    let program = planning.program;
    planning.budget.attempt(usize::MAX, u64::MAX, |budget| {
        let stays = |rule| guests.binary_search_by_key(&rule, |guest| guest.0).is_err();
        let nfa = lexer.nfa_of(stays, &program.universe.operators(), budget)?;
        minimal(&nfa, program.alphabet(), Policy::Longest, budget)
    })
}

struct Survey<'a> {
    planning: &'a Planning<'a>,
    lexer: &'a Lexer,
    /// That without the guests.
    dfa: &'a MinDfa,
    case: Case,
}

impl Survey<'_> {
    /// The rule that can be the host of `guest`, and whether the automaton can stop inside its words.
    fn host_of(&self, (number, words): &Guest) -> Option<(usize, bool)> {
        let (rule, alphabet) = (&self.lexer.rules[*number], self.planning.program.alphabet());
        let (mut winners, mut stops_inside) = (Vec::new(), false);
        for word in words {
            let starts = rule.modes.iter().flat_map(|&mode| &self.dfa.starts()[mode]);
            let mut states: Vec<_> = starts.copied().collect::<Option<_>>()?;
            for &letter in word {
                let mut next = Vec::new();
                for (&state, symbol) in states.iter().flat_map(|state| {
                    self.case.spellings(letter).map(move |symbol| (state, symbol))
                }) {
                    match self.dfa.delta(state, alphabet.class_of(symbol)) {
                        Some(to) => next.extend((!next.contains(&to)).then_some(to)),
                        None if symbol < 0x80 => return None,
                        None => stops_inside = true,
                    }
                }
                states = next;
            }
            for verdict in states.into_iter().map(|state| self.dfa.verdict(state)) {
                let accept =
                    verdict.accepts().next().filter(|_| !looks_ahead(verdict, alphabet))?;
                winners.push(self.dfa.actions().accepts[accept.index()].rule.index());
            }
        }
        let host = *winners
            .first()
            .filter(|&first| first > number && winners.iter().all(|winner| winner == first))?;
        self.suits(&self.lexer.rules[host], rule, words).then_some((host, stops_inside))
    }

    fn suits(&self, host: &LexerRule, guest: &LexerRule, words: &[Vec<u8>]) -> bool {
        let covers =
            |a: &LexerRule, b: &LexerRule| a.modes.iter().all(|mode| b.modes.contains(mode));
        // A key cannot tell a sign from the byte that differs from it as cases do.
        let is_blurred = |&sign: &u8| {
            let (sets, mut has_twin) = (&self.planning.program.universe.sets, false);
            if self.case != Case::Exact && !sign.is_ascii_alphabetic() {
                host.expr.visit(&mut |expr| has_twin |= matches!(expr, Expr::Set(set) if sets.get(*set).contains((sign ^ 0x20).into())));
            }
            has_twin
        };
        is_plain(host)
            && host.expr.length_bounds().1.is_none()
            && (host.pop, host.push) == (guest.pop, guest.push)
            && covers(host, guest)
            && covers(guest, host)
            && !words.iter().flatten().any(is_blurred)
    }
}
