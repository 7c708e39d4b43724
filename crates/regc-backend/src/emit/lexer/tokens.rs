//! The API of a lexer from a file: its tokens, its modes, and what each rule does.
//!
//! Its loop is `lexing::next` in the runtime. That is generic over the trait `lexing::Rules`, which
//! the type `LexerRules` implements here.

use super::planned::PlannedLexer;
use super::{buffered, enums, history, keywords, nesting, runs, scan};
use crate::base::options::Options;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::number_pattern;
use crate::emit::syntax::*;
use crate::runtime;
use crate::source::{Enumeration, Lexer, LexerRule};

/// Declares the API, and all that it calls. `outside` is the path of the module that includes the
/// output.
pub(super) fn declare(
    scope: &mut Scope,
    planned: PlannedLexer,
    enumeration: &Enumeration,
    options: &Options,
    outside: &str,
) {
    enums::declare(scope, planned.lexer, enumeration, outside);
    declare_constants(scope, planned, !options.bytes);
    scope.paste_api(runtime::TOKENS);
    scope.paste_api(runtime::STREAM);
    declare_rules(scope, planned);
    history::declare_context_at(scope, planned);
    buffered::declare(scope, planned, options);
}

/// Declares the constants and types that the files of `runtime/api/` are written against.
fn declare_constants(scope: &mut Scope, planned: PlannedLexer, is_text: bool) {
    let lexer = planned.lexer;
    let modes = array(lexer.modes.iter().map(|mode| format!("Mode::{mode}")));
    scope.declare(const_("MODES", array_type("Mode", lexer.modes.len()), modes));
    scope.declare(const_("MODE_DEPTH", "usize", lexer.mode_depth));
    scope.declare(const_("IS_TEXT", "bool", is_text));
    let has_runs = planned.lexing.runs.is_some();
    scope.declare(type_alias("Window", if has_runs { "runs::Window" } else { "[u64; 0]" }));
    scope.declare(const_("NO_WINDOW", "Window", if has_runs { "runs::NO_WINDOW" } else { "[]" }));
}

/// Implements `lexing::Rules` for the type `LexerRules`.
fn declare_rules(scope: &mut Scope, planned: PlannedLexer) {
    let members = [
        type_alias("Token", "Token"),
        type_alias("Memory", "Memory"),
        type_alias("Window", "Window"),
        inlined(
            "fn scan(&self, memory: &mut Memory, source: lexing::Source<'_>, at: usize, mode: u8) -> scan::Scan",
            scan::declare(scope, planned),
        ),
        inlined(
            "fn shortcut(&self, window: &mut Window, input: &[u8], at: usize, mode: u8) -> Option<lexing::Match>",
            runs::declare(scope, planned.lexing.runs.as_ref(), "lexing::Match { label, end }"),
        ),
        inlined(
            "fn action(&self, label: usize) -> Option<lexing::Action<Token>>",
            action(planned.lexer),
        ),
        inlined(
            "fn token_end(&self, label: usize, source: lexing::Source<'_>, end: usize) -> Option<usize>",
            nesting::token_end(planned.lexer),
        ),
        inlined(
            "fn keyword(&self, label: usize, input: &[u8], span: core::ops::Range<usize>, token: Token) -> Token",
            keywords::declare(scope, planned),
        ),
    ];
    scope.implement("lexing::Rules", "LexerRules", members);
}

/// The code for what the match with a `label` does. The token comes from a table, because a `match`
/// would be a jump that is hard to predict.
fn action(lexer: &Lexer) -> Block {
    let mut skipped = Vec::new();
    let mut mode_changes = Vec::new();
    for (label, rule) in (1..).zip(&lexer.rules) {
        if rule.skip {
            skipped.push(label);
        }
        if let Some(change) = mode_change(rule) {
            mode_changes.push(arm(label, change));
        }
    }
    let token = match skipped[..] {
        [] => some("token"),
        _ => not(matches_("label", number_pattern(&skipped))).method("then_some", ["token"]),
    };
    let fields = [field("token", token), field("mode_change", "mode_change")];
    block![
        const_("TOKENS", "&[Token]", borrow(enums::all_tokens(lexer))),
        let_("token", "*TOKENS.get(label.wrapping_sub(1))?"),
        let_("mode_change", match_or("label", mode_changes, "lexing::ModeChange::Stay")),
        value(some(struct_("lexing::Action", fields))),
    ]
}

/// The code for the effect of `rule` on the modes, if it has one.
fn mode_change(rule: &LexerRule) -> Option<Expr> {
    match (rule.pop, rule.push) {
        (false, None) => None,
        (false, Some(mode)) => Some(call!("lexing::ModeChange::Push", mode)),
        (true, None) => Some(atom("lexing::ModeChange::Pop")),
        (true, Some(mode)) => Some(call!("lexing::ModeChange::Replace", mode)),
    }
}
