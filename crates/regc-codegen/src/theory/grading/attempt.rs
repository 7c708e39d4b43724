//! Comparing an answer with the key, under each of the ways in which it may be meant.

use regc_subset::overlaps;
use regc_thompson::SymbolSet;

use super::key::Key;
use super::submission::Candidate;
use crate::base::diagnostics::Error;
use crate::driver::Compiler;
use crate::source::program::Program;
use crate::theory::comparison;

/// The lengths that the score looks at, beyond that of the shortest mistake.
const LENGTHS: usize = 16;

/// An answer under one reading, beside the key.
pub(super) struct Attempt {
    pub(super) compiler: Compiler,
    pub(super) program: Program,
    pub(super) verdict: comparison::Verdict,
    /// How far the languages agree, from 0 to 1.
    pub(super) agreement: f64,
    /// Its symbols that the key does not have.
    pub(super) strangers: SymbolSet,
    /// How it was read, where that needs saying.
    pub(super) how: &'static str,
}

/// Why an answer has no attempt.
pub(super) enum Failure {
    /// It reads as symbols, but is words.
    Prose,
    /// Its likeliest reading has an error, with this cause.
    Error(String),
}

impl Attempt {
    /// The first of `candidates` that is right, or else the nearest.
    pub(super) fn best(candidates: &[Candidate], key: &Key) -> Result<Self, Failure> {
        let mut nearest: Option<Self> = None;
        let mut failure = None;
        for candidate in candidates {
            match Self::new(candidate, key) {
                Ok(attempt) if attempt.is_right() => return Ok(attempt),
                Ok(attempt) if nearest.as_ref().is_none_or(|it| attempt.is_nearer_than(it)) => {
                    nearest = Some(attempt);
                }
                Ok(_) => {}
                Err(error) => failure = failure.or(Some(candidate.cause(&error))),
            }
        }
        // Prose reads as symbols, and a slip in course notation may read as some regex.
        let is_sound = |it: &Self| !it.is_prose() && (failure.is_none() || it.strangers.is_empty());
        nearest.filter(is_sound).ok_or_else(|| failure.map_or(Failure::Prose, Failure::Error))
    }

    fn new(candidate: &Candidate, key: &Key) -> Result<Self, Error> {
        let mut compiler = Compiler::new(key.options.clone(), Default::default());
        let sources = [(&candidate.input, &candidate.options), (&key.input, &key.options)];
        let mut programs = compiler.load_each(sources.into_iter())?;
        let verdict = comparison::Verdict::of(&mut compiler, &programs, false)?;
        compiler.budget.renew();
        let agreement = agreement(&programs, &verdict, &mut compiler);
        compiler.budget.renew();
        let program = programs.swap_remove(0);
        let strangers = match &key.sigma {
            Some(sigma) => program.mentioned_symbols().without(sigma),
            None => program.mentioned_symbols().without(&programs[0].mentioned_symbols()),
        };
        Ok(Self { compiler, program, verdict, agreement, strangers, how: candidate.how })
    }

    /// Whether it has the language of the key.
    pub(super) fn is_right(&self) -> bool {
        self.verdict.holds()
    }

    fn is_nearer_than(&self, other: &Self) -> bool {
        (self.strangers.is_empty(), self.agreement) > (other.strangers.is_empty(), other.agreement)
    }

    /// Whether a pattern has no operator, and more foreign letters than letters of Σ, and several.
    fn is_prose(&self) -> bool {
        let Self { program, strangers, .. } = self;
        let has_operator = program.document.text.contains(['*', '∗', '∪', '|', '+', '^', '[']);
        program.expr().is_some()
            && !has_operator
            && strangers.len() > 2
            && 2 * strangers.len() > program.mentioned_symbols().len()
    }
}

/// How far the languages of two `programs` agree, from 0 to 1.
fn agreement(programs: &[Program], verdict: &comparison::Verdict, compiler: &mut Compiler) -> f64 {
    let Some(shortest) = verdict.only_in.iter().flatten().map(Vec::len).min() else { return 1.0 };
    let nfas = [&programs[0].nfa, &programs[1].nfa];
    let shares = overlaps(nfas, shortest + LENGTHS, programs[0].alphabet(), &mut compiler.budget);
    shares.iter().sum::<f64>() / shares.len().max(1) as f64
}
