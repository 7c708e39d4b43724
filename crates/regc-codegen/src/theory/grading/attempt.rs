//! Compares an answer with the key, under each of the ways in which it may be meant.
//!
//! `(0+1)*` has one language if `+` is union, and another if it is "one or more". The student gets
//! the benefit of the doubt: an answer is right if any reading is. Otherwise the feedback is about
//! the reading that comes nearest to the key.

use regc_backend::base::diagnostics::Error;
use regc_backend::driver::Compiler;
use regc_backend::source::program::Program;
use regc_subset::overlaps;
use regc_thompson::SymbolSet;

use super::key::Key;
use super::submission::Candidate;
use crate::theory::comparison;

/// How many lengths of strings the score looks at, beyond that of the shortest mistake.
const LENGTHS: usize = 16;

/// One reading of an answer, compared with the key.
pub(super) struct Attempt {
    pub(super) compiler: Compiler,
    pub(super) program: Program,
    pub(super) verdict: comparison::Verdict,
    /// How far the languages agree, from 0 to 1.
    pub(super) agreement: f64,
    /// The symbols of the answer that the key does not have.
    pub(super) foreign_symbols: SymbolSet,
    /// How it was read, as in "with `+` as union". It is empty where that needs no saying.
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
    /// Returns the first of `candidates` that is right, or else the nearest.
    pub(super) fn best(candidates: &[Candidate], key: &Key) -> Result<Self, Failure> {
        let mut nearest: Option<Self> = None;
        let mut first_error = None;
        for candidate in candidates {
            match Self::new(candidate, key) {
                Ok(attempt) if attempt.is_right() => return Ok(attempt),
                Ok(attempt) if nearest.as_ref().is_none_or(|it| attempt.is_nearer_than(it)) => {
                    nearest = Some(attempt);
                }
                Ok(_) => {}
                Err(error) => first_error = first_error.or(Some(candidate.cause(&error))),
            }
        }
        // A reading without an error may still be an accident: prose reads as symbols, and a slip
        // in course notation may read as some regex.
        let is_plausible = |attempt: &Self| {
            !attempt.is_prose() && (first_error.is_none() || attempt.foreign_symbols.is_empty())
        };
        nearest
            .filter(is_plausible)
            .ok_or_else(|| first_error.map_or(Failure::Prose, Failure::Error))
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
        let key_program = &programs[0];
        let foreign_symbols = match &key.sigma {
            Some(sigma) => program.mentioned_symbols().without(sigma),
            None => program.mentioned_symbols().without(&key_program.mentioned_symbols()),
        };
        Ok(Self { compiler, program, verdict, agreement, foreign_symbols, how: candidate.how })
    }

    /// Returns whether the answer has the language of the key.
    pub(super) fn is_right(&self) -> bool {
        self.verdict.holds()
    }

    /// A reading that keeps to the key's symbols is nearer. The agreement breaks a tie.
    fn is_nearer_than(&self, other: &Self) -> bool {
        (self.foreign_symbols.is_empty(), self.agreement)
            > (other.foreign_symbols.is_empty(), other.agreement)
    }

    /// Returns whether the pattern is likelier to be words: it has no operator, and most of its
    /// symbols, three at least, are foreign.
    fn is_prose(&self) -> bool {
        let Self { program, foreign_symbols, .. } = self;
        let has_operator = program.document.text.contains(['*', '∗', '∪', '|', '+', '^', '[']);
        program.expr().is_some()
            && !has_operator
            && foreign_symbols.len() > 2
            && 2 * foreign_symbols.len() > program.mentioned_symbols().len()
    }
}

/// Returns how far the languages of two `programs` agree, from 0 to 1. It is the mean of their
/// [`overlaps`] at each length.
fn agreement(programs: &[Program], verdict: &comparison::Verdict, compiler: &mut Compiler) -> f64 {
    let Some(shortest) = verdict.only_in.iter().flatten().map(Vec::len).min() else { return 1.0 };
    let nfas = [&programs[0].nfa, &programs[1].nfa];
    let shares = overlaps(nfas, shortest + LENGTHS, programs[0].alphabet(), &mut compiler.budget);
    shares.iter().sum::<f64>() / shares.len().max(1) as f64
}
