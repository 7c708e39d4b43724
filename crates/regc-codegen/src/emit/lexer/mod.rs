//! Printing a lexer: its tokens, its modes, and what each rule does.

mod buffered;
mod derived;
mod enums;
mod guard;
mod keywords;
mod nesting;
mod runs;
mod table;

use regc_thompson::Alphabet;

use super::code::{list, number_pattern};
use super::link::mentions;
use super::scan::Scanners;
use super::scope::{ALWAYS, NEVER, Scope, method};
use crate::base::options::Options;
use crate::plan::lexer::Lexing;
use crate::runtime;
use crate::source::{Lexer, LexerRule};

/// Declares the API, and all that it calls. `outside` is the path of the module that includes the
/// output.
pub(super) fn declare(
    scope: &mut Scope,
    (lexer, alphabet, lexing): (&Lexer, &Alphabet, &Lexing),
    options: &Options,
    outside: &str,
) {
    let is_text = !options.bytes;
    let parts = |scope: &mut Scope| {
        let scan = scan(scope, lexer, alphabet, lexing);
        [scan, runs::declare(scope, lexing.runs.as_ref()), keywords::declare(scope, lexer, lexing)]
    };
    let Some(enumeration) = &lexer.enumeration else {
        let parts = parts(scope);
        return derived::declare(scope, lexing, parts, is_text);
    };
    enums::declare(scope, lexer, enumeration, outside);
    let modes = list(lexer.modes.iter().map(|mode| format!("Mode::{mode}")));
    scope.item(format!("const MODES: [Mode; {}] = {modes};", lexer.modes.len()));
    scope.item(format!("const MODE_DEPTH: usize = {};", lexer.mode_depth));
    scope.item(format!("const IS_TEXT: bool = {is_text};"));
    let (window, empty) = if lexing.runs.is_some() {
        ("runs::Window", "runs::NO_WINDOW")
    } else {
        ("[u64; 0]", "[]")
    };
    scope.item(format!("type Window = {window};"));
    scope.item(format!("const NO_WINDOW: Window = {empty};"));
    scope.paste(runtime::TOKENS);
    scope.paste(runtime::STREAM);

    let [scan, shortcut, keyword] = parts(scope);
    let members = [
        "type Token = Token;\ntype Memory = Memory;\ntype Window = Window;".into(),
        method(
            "scan(&self, memory: &mut Memory, source: lexing::Source<'_>, at: usize, mode: u8) -> (usize, usize, usize)",
            scan,
        ),
        method(
            "shortcut(&self, window: &mut Window, input: &[u8], at: usize, mode: u8) -> Option<(usize, usize)>",
            shortcut,
        ),
        method("action(&self, label: usize) -> Option<lexing::Action<Token>>", action(lexer)),
        method(
            "token_end(&self, label: usize, source: lexing::Source<'_>, end: usize) -> Option<usize>",
            nesting::token_end(lexer),
        ),
        method(
            "keyword(&self, label: usize, input: &[u8], span: core::ops::Range<usize>, token: Token) -> Token",
            keyword,
        ),
    ];
    scope.implement("lexing::Rules", "Machine", &members);
    buffered::declare(scope, lexer, lexing, &entry(lexer, alphabet, lexing), options);
}

/// The code for the number of the start state, by the `mode` and the context before `at`.
fn entry(lexer: &Lexer, alphabet: &Alphabet, lexing: &Lexing) -> String {
    let mut terms = Vec::new();
    if lexer.modes.len() > 1 {
        terms.push(format!("mode as usize * {}", alphabet.contexts().len()));
    }
    if lexing.scanner.looks_behind() {
        terms.push("context_before(input, at).unwrap_or(source.1)".into());
    }
    if terms.is_empty() { "0".into() } else { terms.join(" + ") }
}

/// Declares the scanner, and gives the code that runs it.
fn scan(scope: &mut Scope, lexer: &Lexer, alphabet: &Alphabet, lexing: &Lexing) -> String {
    let looks_behind = lexing.scanner.looks_behind();
    scope.function(
        &format!("/// The context after the symbol that ends at `at`, if there is one and it matters.\n{ALWAYS}"),
        "fn context_before(input: &[u8], at: usize) -> Option<usize>",
        if looks_behind { "before(input, at).map(|symbol| context_of(Some(symbol)))" } else { "None" },
    );
    let entry = entry(lexer, alphabet, lexing);
    let call = Scanners::new(scope, alphabet, &lexing.symbols).declare(
        scope,
        "longest",
        &lexing.scanner,
        [&entry, "head_end"],
    );
    let with_context = (1..).zip(&lexer.rules).filter(|(_, rule)| rule.followed_by.is_some());
    let labels: Vec<_> = with_context.map(|(label, _)| label).collect();
    let token_end =
        format!("if matches!(label, {}) {{ head_end[0] }} else {{ end }}", number_pattern(&labels));
    let usual = match labels[..] {
        [] => call,
        _ => format!(
            "{{\n    let head_end = &mut [at];\n    let (label, end, stop) = {call};\n    (label, {token_end}, stop)\n}}"
        ),
    };
    let longer = keywords::longer(scope, lexer, lexing);
    let usual = match &longer {
        Some(longer) => format!(
            "{{\n    let scanned = {usual};\n    if keyword_trie::is_needed(input, scanned.2) {{ {longer} }} else {{ scanned }}\n}}"
        ),
        None => usual,
    };
    let usual = if lexing.runs.is_some() { apart(scope, &usual) } else { usual };
    let body = guard::around(
        scope,
        lexing,
        usual,
        [&entry, &token_end, longer.as_deref().unwrap_or("scanned")],
    );
    if mentions(&body, "input") { format!("let input = source.0;\n{body}") } else { body }
}

/// Moves `scan` into a function of its own, and gives the call. What is left of the lexer's loop is
/// then small enough to be inlined.
fn apart(scope: &mut Scope, scan: &str) -> String {
    let used =
        [("source", "lexing::Source<'_>"), ("input", "&[u8]"), ("at", "usize"), ("mode", "u8")];
    let used = used.into_iter().filter(|(name, _)| mentions(scan, name));
    let (names, parameters): (Vec<_>, Vec<_>) =
        used.map(|(name, own)| (name, format!("{name}: {own}"))).unzip();
    scope.function(
        NEVER,
        format!("fn scan_apart({}) -> (usize, usize, usize)", parameters.join(", ")),
        scan,
    );
    format!("scan_apart({})", names.join(", "))
}

/// The token comes from a table, because a `match` would be a jump that is hard to predict.
fn action(lexer: &Lexer) -> String {
    let rules = || (1..).zip(&lexer.rules);
    let skipped: Vec<_> = rules().filter(|(_, rule)| rule.skip).map(|(label, _)| label).collect();
    let token = match skipped[..] {
        [] => "Some(token)".into(),
        _ => format!("(!matches!(label, {})).then_some(token)", number_pattern(&skipped)),
    };
    let arm = |(label, rule): (usize, &LexerRule)| {
        (rule.pop || rule.push.is_some())
            .then(|| format!("    {label} => ({}, {:?}),\n", rule.pop, rule.push))
    };
    let switch = match rules().filter_map(arm).collect::<String>() {
        arms if arms.is_empty() => "(false, None)".into(),
        arms => format!("match label {{\n{arms}    _ => (false, None),\n}}"),
    };
    format!(
        "const TOKENS: &[Token] = &Token::{};\nlet token = *TOKENS.get(label.wrapping_sub(1))?;\n\
         let (pop, push) = {switch};\nSome(lexing::Action {{ token: {token}, pop, push }})",
        enums::name_of_all(lexer)
    )
}
