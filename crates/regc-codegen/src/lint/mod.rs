//! Warnings about finished automata.

mod backup;
mod hidden;

use regc_thompson::{Budget, Diagnostic};

use crate::base::text::{mention, quote_excerpt};
use crate::plan::Plan;
use crate::source::Content;
use crate::source::program::Program;

/// The most work on one warning, in millions of steps. A warning is never worth a refusal.
const EFFORT: u64 = 30;

/// What the user should know about `plan`.
pub(crate) fn warnings(program: &Program, plan: &Plan, budget: &mut Budget) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut quadratic = |dfa| {
        budget
            .attempt(usize::MAX, EFFORT, |budget| backup::find(dfa, program.alphabet(), budget))
            .flatten()
    };
    if let Some(search) = &plan.search
        && let Some(found) = quadratic(search.anchored_dfa())
    {
        let mut warning = Diagnostic::warning("iterating over the matches can take quadratic time, as it does with `regex`")
            .help(format!("on many copies of {}, each search reads to the end before it settles for a short match", quote_excerpt(&found.pump, 40)))
            .help("bound the repetition in the preferred alternative, or put the short alternative first");
        warning.span = (!program.document.is_file).then_some(0..program.document.text.len());
        warnings.push(warning);
    }
    if let (Content::Lexer(lexer), Some(lexing)) = (&program.content, &plan.lexing) {
        let dfa = lexing.whole_dfa();
        if let Some(found) = quadratic(dfa) {
            let (long, short) =
                (&lexer.rules[found.unfinished_rule], &lexer.rules[found.accepted_rule]);
            let cause = format!(
                "on many copies of {}, {} reads to the end each time before the lexer backs up to {}",
                quote_excerpt(&found.pump, 40),
                mention(&long.name),
                mention(&short.name),
            );
            let way_out = "add a rule for the unfinished token, or lex its inside in a mode";
            warnings.push(
                Diagnostic::warning("backing up can make lexing take quadratic time")
                    .at(long.span.clone())
                    .help(cause)
                    .help(way_out),
            );
        }
        warnings.extend(hidden::rules(program, lexer, dfa, budget));
    }
    warnings
}
