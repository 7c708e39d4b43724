//! Takes a lexer's keywords out of its automaton, for the runtime module `keywords`.
//!
//! # Problem
//!
//! In a DFA, keywords are a trie that is laid over the loop of identifiers. Each of their letters
//! is a state, and a branch that the processor cannot predict. A hand-written lexer reads an
//! identifier and then looks it up in a table. The planner must find out when that gives the same
//! tokens.
//!
//! # Idea
//!
//! A *keyword rule* matches only a few words of ASCII (`words.rs`). The planner builds the DFA
//! without all such rules, and runs it on each of their words. A rule can stay out if one later
//! rule, the *identifier rule*, then wins on all its words. The smaller DFA so finds a match
//! wherever the whole one does. If the text of an identifier is in the table (`hash.rs`), the
//! keyword rule matched it too and, being the earlier rule, would have won.
//!
//! Many rules of a few words, such as operators, have no identifier rule. They are put back, which
//! changes the DFA, so the test is repeated until it holds for all the rules that are out.
//!
//! A rule with a look-ahead may match a word too, and win only once the text after it has been
//! read. That match would not be looked up, so such a word stays in the DFA.
//!
//! Under `(?i)`, `ſ` is an `s` and the kelvin sign is a `k`. If identifiers cannot have those
//! letters, the smaller DFA dies inside such a spelling of a keyword. The plan then also has a trie
//! (`trie.rs`), which reads the token again where a scan stops at one of the two.
//!
//! # Example
//!
//! ```text
//! rules: If = "if"   In = "in"   Else = "else"   Plus = "+"   Name = [a-z]+
//!
//! round   rules that are out   the DFA of the others
//! 1       If, In, Else, Plus   matches "if", "in" and "else" as Name, but dies on "+"
//! 2       If, In, Else         matches all three as Name, so they are the keywords
//! ```
//!
//! # Invariants
//!
//! - Every token keeps its span and its rule.
//! - All keywords have the same identifier rule, with the same modes and the same effect on the
//!   stack of modes. So the lexer can act on the match before it looks the word up.
//! - No two keywords have the same key in the table.

pub(crate) mod hash;
pub(crate) mod trie;
pub(crate) mod words;

use hashbrown::HashMap;
use regc_subset::{Policy, ProgramId};
use regc_thompson::CollectVec;
use regc_thompson::{Alphabet, Expr, Id, LimitError, SetTable};

use self::hash::PerfectHash;
use self::trie::Trie;
use self::words::{CASE_BIT, Case, Word};
use crate::base::text::{counted, mention};
use crate::dfa::paths::starts_of_mode;
use crate::dfa::{MinDfa, MinId, looks_ahead, minimal};
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::runtime::lexer::keywords::key_of;
use crate::source::{Lexer, LexerRule};

/// The fewest words that get a table. Fewer are as quick in the automaton.
const FEWEST_WORDS: usize = 3;
/// The most DFAs that are built in the search for rules that can all stay out.
const MOST_ROUNDS: usize = 4;
/// The steps of work that are charged for each letter of a word, in each round.
const STEPS_PER_LETTER: usize = 40;
/// About the bytes of the table for each slot: 16 of a key, and its token and displacement.
const BYTES_PER_SLOT: usize = 19;

/// The keywords that were taken out of a lexer's DFA.
#[derive(Debug)]
pub(crate) struct Keywords {
    /// The DFA that still has them.
    pub(crate) whole_dfa: MinDfa,
    /// The index of the rule whose matches are looked up.
    pub(crate) identifier_rule: usize,
    pub(crate) words: Vec<Keyword>,
    pub(crate) case: Case,
    /// The words with an `s` or a `k`, if the DFA can die inside one at a `ſ` or a kelvin sign.
    pub(crate) trie: Option<Trie>,
    pub(crate) hash: PerfectHash,
    /// What `regc stats` says of the choice.
    reason: String,
}

/// An entry of the table.
#[derive(Debug)]
pub(crate) struct Keyword {
    pub(crate) word: Word,
    /// The index of the rule that matches it.
    pub(crate) rule: usize,
}

/// A rule that matches only a few words.
struct KeywordRule {
    /// Its index among the lexer's rules.
    index: usize,
    words: Vec<Word>,
}

/// Rules that may be taken out together, in the lexer's order, with their one way to treat case.
struct KeywordRules {
    case: Case,
    rules: Vec<KeywordRule>,
}

/// How the DFA without keyword rules matches the words of one of them.
#[derive(Clone, Copy)]
struct Substitute {
    /// The index of the rule that wins on all the words.
    identifier_rule: usize,
    /// Whether the DFA dies on some spelling of a word, at a `ſ` or a kelvin sign.
    needs_trie: bool,
}

/// A DFA without some keyword rules, in which one rule matches all their words.
struct Reduction {
    dfa: MinDfa,
    substitute: Substitute,
}

impl Keywords {
    /// Replaces `dfa`, which has all the rules of `lexer`, by one without keywords, and returns
    /// those. If that is impossible or saves no state, it leaves `dfa` alone and returns `None`.
    pub(super) fn take_out(
        planning: &mut Planning,
        lexer: &Lexer,
        dfa: &mut MinDfa,
    ) -> Result<Option<Self>, LimitError> {
        // A match with trailing context that begins to wait leaves no trace on the edges of the
        // DFA.
        let nfa = &planning.program.nfa;
        let rule_of = |state| &lexer.rules[nfa.rules()[nfa.rule_of(state).index()].owner.index()];
        if nfa.states().any(|state| nfa.is_waiting(state) && rule_of(state).followed_by.is_some()) {
            return Ok(None);
        }
        let mut keyword_rules = KeywordRules::of(lexer, &planning.program.universe.sets);
        let Some(reduction) = keyword_rules.narrow_down(planning, lexer)? else { return Ok(None) };
        if reduction.dfa.state_count() >= dfa.state_count() {
            return Ok(None);
        }
        let case = keyword_rules.case;
        let keys = keyword_rules.words().map(|word| key_of(word, case.bits())).collect_vec();
        let Some(hash) = PerfectHash::of(&keys) else { return Ok(None) };

        let Substitute { identifier_rule, needs_trie } = reduction.substitute;
        let trie = needs_trie.then(|| {
            Trie::of(
                keyword_rules.words().filter(|word| case.has_wide_spelling(word)).collect_vec(),
            )
        });
        let mut words = Vec::new();
        for rule in keyword_rules.rules {
            words.extend(rule.words.into_iter().map(|word| Keyword { word, rule: rule.index }));
        }
        let reason = format!(
            "{} are looked up after {} has matched, which needs no branch",
            counted(words.len(), "word"),
            mention(&lexer.rules[identifier_rule].name)
        );
        let whole_dfa = std::mem::replace(dfa, reduction.dfa);
        Ok(Some(Self { whole_dfa, identifier_rule, words, case, trie, hash, reason }))
    }

    pub(super) fn outline(&self) -> Choice {
        let bytes = BYTES_PER_SLOT * self.hash.slots + self.trie.as_ref().map_or(0, Trie::bytes);
        Choice::new("keywords", "hashed", &self.reason).sized(bytes)
    }
}

/// Returns true if a match of `rule` gives a token, and that token ends where the match does.
fn is_plain(rule: &LexerRule) -> bool {
    !rule.skip && !rule.has_end_tag() && rule.nested.is_none() && !rule.modes.is_empty()
}

impl KeywordRules {
    /// Returns the rules of `lexer` that match a few words, under the way to treat case that gives
    /// the most such rules.
    fn of(lexer: &Lexer, sets: &SetTable) -> Self {
        let mut best = Self { case: Case::Exact, rules: Vec::new() };
        for case in Case::ALL {
            let mut rules = Vec::new();
            for (index, rule) in lexer.rules.iter().enumerate().filter(|(_, rule)| is_plain(rule)) {
                if let Some(words) = case.words(&rule.expr, sets) {
                    rules.push(KeywordRule { index, words });
                }
            }
            if rules.len() > best.rules.len() {
                best = Self { case, rules };
            }
        }
        best.keep_unique_keys();
        best
    }

    /// Drops each rule that has no word, or a word with the same key as another word.
    fn keep_unique_keys(&mut self) {
        let case_bits = self.case.bits();
        let mut counts = HashMap::<u128, usize>::new();
        for word in self.words() {
            *counts.entry(key_of(word, case_bits)).or_default() += 1;
        }
        let is_unique = |word: &Word| counts[&key_of(word, case_bits)] == 1;
        self.rules.retain(|rule| !rule.words.is_empty() && rule.words.iter().all(is_unique));
    }

    /// Returns the words of all the rules.
    fn words(&self) -> impl Iterator<Item = &[u8]> {
        self.rules.iter().flat_map(|rule| &rule.words).map(Vec::as_slice)
    }

    /// Drops rules until all that are left have the same identifier rule, and returns the DFA
    /// without those.
    fn narrow_down(
        &mut self,
        planning: &mut Planning,
        lexer: &Lexer,
    ) -> Result<Option<Reduction>, LimitError> {
        for _ in 0..MOST_ROUNDS {
            if self.words().count() < FEWEST_WORDS {
                break;
            }
            let Some(dfa) = self.dfa_of_other_rules(planning, lexer) else { break };
            let letters: usize = self.words().map(<[u8]>::len).sum();
            planning.budget.spend(STEPS_PER_LETTER * letters)?;

            let reduced = ReducedLexer {
                lexer,
                dfa: &dfa,
                alphabet: planning.program.alphabet(),
                sets: &planning.program.universe.sets,
                case: self.case,
                has_look_ahead: planning.program.nfa.has_waiting_states(),
            };
            let substitutes =
                self.rules.iter().map(|rule| reduced.substitute_for(rule)).collect_vec();
            let identifier_rule = commonest_identifier_rule(&substitutes, lexer.rules.len());
            let mut needs_trie = false;
            for (rule, substitute) in std::mem::take(&mut self.rules).into_iter().zip(&substitutes)
            {
                if let Some(substitute) = substitute
                    && substitute.identifier_rule == identifier_rule
                {
                    needs_trie |= substitute.needs_trie;
                    self.rules.push(rule);
                }
            }
            if self.rules.len() == substitutes.len() {
                let substitute = Substitute { identifier_rule, needs_trie };
                return Ok(Some(Reduction { dfa, substitute }));
            }
        }
        Ok(None)
    }

    /// Builds the DFA of `lexer` without these rules, unless that exceeds the budget.
    fn dfa_of_other_rules(&self, planning: &mut Planning, lexer: &Lexer) -> Option<MinDfa> {
        let program = planning.program;
        let stays = |index| self.rules.binary_search_by_key(&index, |rule| rule.index).is_err();
        planning.budget.attempt(usize::MAX, u64::MAX, |budget| {
            let nfa = lexer.nfa_of(stays, &program.universe.operators(), budget)?;
            minimal(&nfa, program.alphabet(), Policy::Longest, budget)
        })
    }
}

/// Returns the rule that the most `substitutes` name, and the last one if there is a tie.
fn commonest_identifier_rule(substitutes: &[Option<Substitute>], rule_count: usize) -> usize {
    let mut counts = vec![0; rule_count];
    for substitute in substitutes.iter().flatten() {
        counts[substitute.identifier_rule] += 1;
    }
    (0..rule_count).max_by_key(|&rule| counts[rule]).unwrap_or(0)
}

/// A lexer whose DFA lacks the keyword rules.
struct ReducedLexer<'a> {
    lexer: &'a Lexer,
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    sets: &'a SetTable,
    case: Case,
    /// Whether a match of some rule can wait for the text after it.
    has_look_ahead: bool,
}

/// Where the spellings of one word lead.
struct WordEnds {
    /// The states after the spellings that the DFA reads to their end.
    states: Vec<MinId>,
    /// Whether the DFA dies on another spelling, at a letter beyond ASCII.
    dies_on_wide_letter: bool,
}

impl ReducedLexer<'_> {
    /// Returns the rule that can match in place of `keyword_rule`, if there is one.
    fn substitute_for(&self, keyword_rule: &KeywordRule) -> Option<Substitute> {
        let modes = &self.lexer.rules[keyword_rule.index].modes;
        let mut winners = Vec::new();
        let mut needs_trie = false;
        for word in &keyword_rule.words {
            let ends = self.read_spellings(word, modes)?;
            needs_trie |= ends.dies_on_wide_letter;
            for state in ends.states {
                winners.push(self.certain_rule(state)?);
            }
        }
        let identifier_rule = *winners.first()?;
        // If the rule would win a tie with the keyword, its matches must not be looked up.
        let is_substitute = self.lexer.wins_ties(keyword_rule.index, identifier_rule)
            && winners.iter().all(|&winner| winner == identifier_rule)
            && self.can_replace(&self.lexer.rules[identifier_rule], keyword_rule);
        is_substitute.then_some(Substitute { identifier_rule, needs_trie })
    }

    /// Runs the DFA on all spellings of `word`, from all start states of `modes`. Returns `None` if
    /// it dies on a letter of ASCII.
    fn read_spellings(&self, word: &[u8], modes: &[usize]) -> Option<WordEnds> {
        let mode_count = self.lexer.modes.len();
        let starts = modes.iter().flat_map(|&mode| starts_of_mode(self.dfa, mode, mode_count));
        let mut states: Vec<_> = starts.collect::<Option<_>>()?;
        let mut dies_on_wide_letter = false;
        for &letter in word {
            for state in std::mem::take(&mut states) {
                for symbol in self.case.spellings(letter) {
                    match self.dfa.delta(state, self.alphabet.class_of(symbol)) {
                        Some(target) if states.contains(&target) => {}
                        Some(target) => states.push(target),
                        None if symbol < 0x80 => return None,
                        None => dies_on_wide_letter = true,
                    }
                }
            }
        }
        Some(WordEnds { states, dies_on_wide_letter })
    }

    /// Returns the index of the rule that wins in `state`, if one does whatever follows.
    fn certain_rule(&self, state: MinId) -> Option<usize> {
        let verdict = self.dfa.verdict(state);
        // A match that begins to wait here stores its end on the next edge.
        let may_wait = self.has_look_ahead
            && self.dfa.edges(state).iter().any(|edge| edge.program != ProgramId::EMPTY);
        if may_wait || looks_ahead(verdict, self.alphabet) {
            return None;
        }
        let accept = verdict.accepts().next()?;
        Some(self.dfa.actions().accepts[accept.index()].rule.index())
    }

    /// Returns true if a match of `identifier` and a look-up have the effect of `keyword_rule`.
    fn can_replace(&self, identifier: &LexerRule, keyword_rule: &KeywordRule) -> bool {
        let keyword = &self.lexer.rules[keyword_rule.index];
        let longest_match = identifier.expr.length_bounds().max;
        let has_same_modes = identifier.modes.iter().all(|mode| keyword.modes.contains(mode))
            && keyword.modes.iter().all(|mode| identifier.modes.contains(mode));
        is_plain(identifier)
            && longest_match.is_none()
            && identifier.pop == keyword.pop
            && identifier.push == keyword.push
            && has_same_modes
            && !keyword_rule.words.iter().flatten().any(|&byte| self.is_ambiguous(byte, identifier))
    }

    /// Returns true if a key would confuse `byte` with another that `identifier` can match. To
    /// ignore case, a key sets the case bit of every byte, which also makes `_` equal to DEL and
    /// `[` to `{`.
    fn is_ambiguous(&self, byte: u8, identifier: &LexerRule) -> bool {
        if self.case == Case::Exact || byte.is_ascii_alphabetic() {
            return false;
        }
        let mut matches_other = false;
        identifier.expr.visit(&mut |expr| {
            if let Expr::Set(set) = expr {
                matches_other |= self.sets.get(*set).contains((byte ^ CASE_BIT).into());
            }
        });
        matches_other
    }
}
