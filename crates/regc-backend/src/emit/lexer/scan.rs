//! The code that finds a lexer's longest match.
//!
//! It is the call of the automaton `longest`, inside as many of these as the plan has: the end of a
//! token with trailing context, the trie of keywords, a function of its own, and the guard.

use super::planned::{PlannedLexer, with_input};
use super::{guard, history, keywords};
use crate::emit::scan::{Arguments, Scanners, scan_result};
use crate::emit::scope::Scope;
use crate::emit::syntax::*;

/// Declares the scanner, and returns the code that runs it on `source` from `at` in `mode`.
pub(super) fn declare(scope: &mut Scope, planned: PlannedLexer) -> Block {
    let lexing = planned.lexing;
    let context = if lexing.scanner.looks_behind() {
        "before(input, at).map(|symbol| context_of(Some(symbol)))"
    } else {
        "None"
    };
    scope.declare(
        inlined("fn context_before(input: &[u8], at: usize) -> Option<usize>", context)
            .doc("The context after the symbol that ends at `at`, if there is one and it matters."),
    );
    let scanners = Scanners::new(scope, planned.alphabet, &lexing.symbols);
    history::declare(scope, planned);
    let arguments = Arguments { entry: planned.entry(), tags: "head_end" };
    let mut scan = scanners.declare(scope, "longest", &lexing.scanner, arguments);

    if let Some(token_end) = planned.end_without_context() {
        scan = Expr::from(block![
            let_("head_end", "&mut [at]"),
            let_("scan::Scan { label, end, stop }", scan),
            value(scan_result("label", token_end, "stop")),
        ]);
    }
    let or_longer_keyword = keywords::or_longer(scope, planned);
    if let Some(or_longer) = &or_longer_keyword {
        let is_needed = "keyword_trie::is_needed(input, scanned.stop)";
        let longest = if_else(is_needed, or_longer.clone(), "scanned");
        scan = block![let_("scanned", scan), value(longest)].into();
    }
    if lexing.runs.is_some() {
        scan = declare_out_of_line(scope, scan);
    }
    let guarded = guard::around(scope, planned, scan, or_longer_keyword);
    with_input(block![history::past_by_memory(planned), guarded])
}

/// Moves `scan` into a function of its own, and returns the call. With a shortcut few tokens need a
/// scan, and what is left of the lexer's loop is then small enough to be inlined.
fn declare_out_of_line(scope: &mut Scope, scan: Expr) -> Expr {
    let mut signature = Signature::from(
        "fn scan_out_of_line(source: lexing::Source<'_>, input: &[u8], at: usize, mode: u8, past: usize) -> scan::Scan",
    );
    let name_of = |parameter: &String| parameter.split(':').next().unwrap_or_default().to_string();
    signature.parameters.retain(|parameter| scan.mentions(&name_of(parameter)));
    let call = call_with(&signature.name, signature.parameters.iter().map(name_of));
    scope.declare(function(signature, scan).inline(Inline::Never));
    call
}
