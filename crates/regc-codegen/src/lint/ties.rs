//! Rules of a derived lexer that match the same text with the same priority.

use regc_thompson::{Diagnostic, Id};

use crate::base::text::{mention, quote_excerpt};
use crate::dfa::MinDfa;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::source::Content;
use crate::source::program::Program;

/// An error for each pair that no other rule beats on that text.
pub(crate) fn ties(program: &Program, dfa: &MinDfa) -> Vec<Diagnostic> {
    let Content::Lexer(lexer) = &program.content else { return Vec::new() };
    let (mut pairs, mut errors, mut paths) = (Vec::new(), Vec::new(), None);
    for state in dfa.states() {
        for accept in
            dfa.verdict(state).accepts().map(|accept| &dfa.actions().accepts[accept.index()])
        {
            let Some(rival) = accept.rival.filter(|&rival| !pairs.contains(&(accept.rule, rival)))
            else {
                continue;
            };
            pairs.push((accept.rule, rival));
            let [first, second] = [accept.rule, rival].map(|rule| &lexer.rules[rule.index()]);
            let text = spell_classes(
                &paths.get_or_insert_with(|| ShortestPaths::new(dfa)).to(state),
                program.alphabet(),
            );
            let (priority, text) = (first.priority.unwrap_or(0), quote_excerpt(&text, 40));
            let message = format!(
                "{} and {} both match {text}, with the priority {priority}",
                mention(&first.name),
                mention(&second.name)
            );
            let help = format!("give the one that is to win `priority = {}`", priority + 1);
            errors.push(Diagnostic::error(message).at(second.span.clone()).help(help));
        }
    }
    errors
}
