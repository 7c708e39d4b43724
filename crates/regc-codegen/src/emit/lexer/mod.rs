//! The code of a lexer: its tokens, its modes, and what each rule does.
//!
//! The loop of a lexer is `lexing::next` in the runtime. It is generic over the trait
//! `lexing::Rules`, which the type `Machine` implements here. A derived lexer has a loop of its own,
//! with its callbacks, and gets plain functions instead (`derived.rs`).

mod buffered;
mod derived;
mod enums;
mod guard;
mod keywords;
mod nesting;
mod runs;
mod scan;
mod source;

pub(super) use self::source::Source;
use super::scope::Scope;
use super::syntax::literal::number_pattern;
use super::syntax::*;
use crate::base::options::Options;
use crate::runtime;
use crate::source::Lexer;

/// Declares the API, and all that it calls. `outside` is the path of the module that includes the
/// output.
pub(super) fn declare(scope: &mut Scope, source: Source, options: &Options, outside: &str) {
    let is_text = !options.bytes;
    let Some(enumeration) = &source.lexer.enumeration else {
        return derived::declare(scope, source, is_text);
    };
    enums::declare(scope, source.lexer, enumeration, outside);
    declare_constants(scope, source, is_text);
    scope.paste_api(runtime::TOKENS);
    scope.paste_api(runtime::STREAM);
    declare_machine(scope, source);
    buffered::declare(scope, source, options);
}

/// Declares the constants and types that the files of `runtime/api/` are written against.
fn declare_constants(scope: &mut Scope, source: Source, is_text: bool) {
    let lexer = source.lexer;
    let modes = array(lexer.modes.iter().map(|mode| format!("Mode::{mode}")));
    scope.declare(const_("MODES", array_type("Mode", lexer.modes.len()), modes));
    scope.declare(const_("MODE_DEPTH", "usize", lexer.mode_depth));
    scope.declare(const_("IS_TEXT", "bool", is_text));
    let has_runs = source.lexing.runs.is_some();
    scope.declare(type_alias("Window", if has_runs { "runs::Window" } else { "[u64; 0]" }));
    scope.declare(const_("NO_WINDOW", "Window", if has_runs { "runs::NO_WINDOW" } else { "[]" }));
}

fn declare_machine(scope: &mut Scope, source: Source) {
    let members = [
        type_alias("Token", "Token"),
        type_alias("Memory", "Memory"),
        type_alias("Window", "Window"),
        inlined(
            "fn scan(&self, memory: &mut Memory, source: lexing::Source<'_>, at: usize, mode: u8) -> scan::Scan",
            scan::declare(scope, source),
        ),
        inlined(
            "fn shortcut(&self, window: &mut Window, input: &[u8], at: usize, mode: u8) -> Option<(usize, usize)>",
            runs::declare(scope, source.lexing.runs.as_ref()),
        ),
        inlined(
            "fn action(&self, label: usize) -> Option<lexing::Action<Token>>",
            action(source.lexer),
        ),
        inlined(
            "fn token_end(&self, label: usize, source: lexing::Source<'_>, end: usize) -> Option<usize>",
            nesting::token_end(source.lexer),
        ),
        inlined(
            "fn keyword(&self, label: usize, input: &[u8], span: core::ops::Range<usize>, token: Token) -> Token",
            keywords::declare(scope, source),
        ),
    ];
    scope.implement("lexing::Rules", "Machine", members);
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
        if rule.pop || rule.push.is_some() {
            mode_changes.push(arm(label, tuple(exprs![rule.pop, option(rule.push)])));
        }
    }
    let token = match skipped[..] {
        [] => some("token"),
        _ => not(matches_("label", number_pattern(&skipped))).method("then_some", ["token"]),
    };
    let fields = [field("token", token), field("pop", "pop"), field("push", "push")];
    block![
        const_("TOKENS", "&[Token]", borrow(enums::all_tokens(lexer))),
        let_("token", "*TOKENS.get(label.wrapping_sub(1))?"),
        let_("(pop, push)", match_or("label", mode_changes, "(false, None)")),
        value(some(struct_("lexing::Action", fields))),
    ]
}
