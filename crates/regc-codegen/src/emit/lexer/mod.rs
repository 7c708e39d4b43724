//! Printing a lexer: its tokens, its modes, and what each rule does.

mod derived;
mod enums;
mod guard;
mod keywords;
mod runs;

use regc_thompson::{Alphabet, Id};

use super::code::{byte_string, list, number_pattern};
use super::link::mentions;
use super::scan::Scanners;
use super::scope::{ALWAYS, NEVER, Scope, method};
use crate::plan::lexer::Lexing;
use crate::runtime;
use crate::source::{Lexer, LexerRule};

/// Declares the API, and all that it calls. The input `is_text` unless the rules are for raw bytes.
/// `outside` is the path of the module that includes the output.
pub(super) fn declare(
    scope: &mut Scope,
    (lexer, alphabet, lexing): (&Lexer, &Alphabet, &Lexing),
    is_text: bool,
    outside: &str,
) {
    let (scan, shortcut) =
        (scan(scope, lexer, alphabet, lexing), runs::declare(scope, lexing.runs.as_ref()));
    let keyword = keywords::declare(scope, lexer, lexing);
    let Some(enumeration) = &lexer.enumeration else {
        return derived::declare(scope, lexing, [scan, shortcut, keyword], is_text);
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
        method(
            "action(&self, label: usize) -> Option<lexing::Action<Token>>",
            action(lexer, lexing),
        ),
        method(
            "token_end(&self, label: usize, source: lexing::Source<'_>, end: usize) -> Option<usize>",
            token_end(lexer),
        ),
        method(
            "keyword(&self, label: usize, input: &[u8], span: core::ops::Range<usize>, token: Token) -> Token",
            keyword,
        ),
    ];
    scope.implement("lexing::Rules", "Machine", &members);
}

/// Declares the scanner, and gives the code that runs it.
fn scan(scope: &mut Scope, lexer: &Lexer, alphabet: &Alphabet, lexing: &Lexing) -> String {
    let looks_behind = lexing.scanner.looks_behind();
    scope.function(
        &format!("/// The context after the symbol that ends at `at`, if there is one and it matters.\n{ALWAYS}"),
        "fn context_before(input: &[u8], at: usize) -> Option<usize>",
        if looks_behind { "before(input, at).map(|symbol| context_of(Some(symbol)))" } else { "None" },
    );
    let mode =
        (lexer.modes.len() > 1).then(|| format!("mode as usize * {}", alphabet.contexts().len()));
    let behind = looks_behind.then(|| "context_before(input, at).unwrap_or(source.1)".to_string());
    let entry = mode
        .into_iter()
        .chain(behind)
        .reduce(|mode, behind| format!("{mode} + {behind}"))
        .unwrap_or("0".into());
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
    let longer = keywords::longer(lexer, lexing);
    let usual = match &longer {
        Some(longer) => format!(
            "{{\n    let scanned = {usual};\n    if let Some(0xC5 | 0xE2) = input.get(scanned.2) {{ {longer} }} else {{ scanned }}\n}}"
        ),
        None => usual,
    };
    let body = guard::around(
        scope,
        lexing,
        usual,
        [&entry, &token_end, longer.as_deref().unwrap_or("scanned")],
    );
    let body =
        if mentions(&body, "input") { format!("let input = source.0;\n{body}") } else { body };
    if lexing.runs.is_none() {
        return body;
    }
    // What is left of the lexer's loop is then small enough to be inlined.
    scope.function(
        NEVER,
        "fn scan_apart(memory: &mut Memory, source: lexing::Source<'_>, at: usize, mode: u8) -> (usize, usize, usize)",
        body,
    );
    format!("scan_apart(memory, source, at, {})", if lexer.is_derived() { "0" } else { "mode" })
}

fn action(lexer: &Lexer, lexing: &Lexing) -> String {
    let mut can_win = vec![false; lexer.rules.len()];
    let accepts = &lexing.scanner.dfa.actions().accepts;
    accepts.iter().for_each(|accept| can_win[accept.rule.index()] = true);
    let arm = |(label, rule): (usize, &LexerRule)| {
        let token =
            if rule.skip { "None".into() } else { format!("Some(Token::{})", rule.variant) };
        format!("    {label} => ({token}, {}, {:?}),\n", rule.pop, rule.push)
    };
    let arms: String =
        (1..).zip(&lexer.rules).filter(|(label, _)| can_win[label - 1]).map(arm).collect();
    if arms.is_empty() {
        return "None".into();
    }
    format!(
        "let (token, pop, push) = match label {{\n{arms}    _ => return None,\n}};\nSome(lexing::Action {{ token, pop, push }})"
    )
}

fn token_end(lexer: &Lexer) -> String {
    let arm = |(label, rule): (usize, &LexerRule)| {
        let ends = rule.nested.as_ref()?.each_ref().map(|end| byte_string(end.as_bytes()));
        Some(format!("    {label} => nesting::end({}, source, end),\n", list(ends)))
    };
    match (1..).zip(&lexer.rules).filter_map(arm).collect::<String>() {
        arms if arms.is_empty() => "Some(end)".into(),
        arms => format!("match label {{\n{arms}    _ => Some(end),\n}}"),
    }
}
