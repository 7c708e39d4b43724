//! Printing a lexer: its tokens, its modes, and what each rule does.

mod guard;

use regc_thompson::{Alphabet, Id};

use super::code::{list, number_pattern};
use super::link::items::Item;
use super::link::mentions;
use super::scan::Scanners;
use super::scope::{ALWAYS, Scope, method};
use crate::base::identifier::is_camel_case;
use crate::base::text::excerpt;
use crate::plan::lexer::Lexing;
use crate::plan::lexer::keywords::Keywords;
use crate::runtime;
use crate::source::{Lexer, LexerRule};

/// Declares the API, and all that it calls. The input `is_text` unless the rules are for raw bytes.
pub(super) fn declare(
    scope: &mut Scope,
    lexer: &Lexer,
    alphabet: &Alphabet,
    lexing: &Lexing,
    is_text: bool,
) {
    let token = |rule: &LexerRule| {
        let doc = if rule.skip { "A rule whose matches are skipped" } else { "A token" };
        (
            rule.variant.clone(),
            format!("    /// {doc}.\n    {}, // {}\n", rule.variant, excerpt(&rule.text, 80)),
        )
    };
    enumeration(scope, "The rules of the lexer, in order.", "Token", lexer.rules.iter().map(token));
    let mode = |mode: &String| (mode.clone(), format!("    /// A mode.\n    {mode},\n"));
    enumeration(
        scope,
        "The modes of the lexer. It begins in the first.",
        "Mode",
        lexer.modes.iter().map(mode),
    );
    let modes = list(lexer.modes.iter().map(|mode| format!("Mode::{mode}")));
    scope.item(format!("const MODES: [Mode; {}] = {modes};", lexer.modes.len()));
    scope.item(format!("const MODE_DEPTH: usize = {};", lexer.mode_depth));
    scope.item(format!("const IS_TEXT: bool = {is_text};"));
    scope.paste(runtime::TOKENS);

    let keyword =
        lexing.keywords.as_ref().map_or("token".into(), |keywords| keyword(scope, lexer, keywords));
    let members = [
        "type Token = Token;\ntype Memory = Memory;".into(),
        method(
            "scan(&self, memory: &mut Memory, source: lexing::Source<'_>, at: usize, mode: u8) -> (usize, usize, usize)",
            scan(scope, lexer, alphabet, lexing),
        ),
        method("action(&self, label: usize) -> Option<lexing::Action<Token>>", action(lexer)),
        method(
            "keyword(&self, label: usize, input: &[u8], span: core::ops::Range<usize>, token: Token) -> Token",
            keyword,
        ),
    ];
    scope.implement("lexing::Rules", "Machine", &members);
}

/// Declares a public enum, from the name and the lines of each variant.
fn enumeration(
    scope: &mut Scope,
    doc: &str,
    name: &str,
    variants: impl Iterator<Item = (String, String)>,
) {
    let (names, lines): (Vec<_>, String) = variants.unzip();
    let mut head =
        format!("/// {doc}\n#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\n");
    // The names are the user's.
    head += if names.iter().all(|name| is_camel_case(name)) {
        "#[allow(clippy::style)]\n"
    } else {
        "#[allow(clippy::style, non_camel_case_types)]\n"
    };
    scope.export(Item {
        is_leaf: true,
        ..Item::table(format!("{head}pub enum {name} {{\n{lines}}}"), name)
    });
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
    let body = guard::around(scope, lexing, usual, [&entry, &token_end]);
    if mentions(&body, "input") { format!("let input = source.0;\n{body}") } else { body }
}

fn action(lexer: &Lexer) -> String {
    let arm = |(label, rule): (usize, &LexerRule)| {
        let token =
            if rule.skip { "None".into() } else { format!("Some(Token::{})", rule.variant) };
        format!("    {label} => ({token}, {}, {:?}),\n", rule.pop, rule.push)
    };
    let arms: String = (1..).zip(&lexer.rules).map(arm).collect();
    format!(
        "let (token, pop, push) = match label {{\n{arms}    _ => return None,\n}};\nSome(lexing::Action {{ token, pop, push }})"
    )
}

/// Declares `KEYWORDS`, and gives the code that looks a match up in it.
fn keyword(
    scope: &mut Scope,
    lexer: &Lexer,
    Keywords { words, multiplier, slots, host, .. }: &Keywords,
) -> String {
    let line = |(word, rule): (&Vec<u8>, &regc_thompson::RuleId)| {
        format!(
            "    (b\"{}\", Token::{}),\n",
            word.escape_ascii(),
            lexer.rules[rule.index()].variant
        )
    };
    scope.item(format!(
        "static KEYWORDS: keywords::Keywords<Token, {}, {slots}> = keywords::Keywords::new({multiplier:#x}, [\n{}]);",
        words.len(),
        words.iter().map(line).collect::<String>()
    ));
    format!(
        "if label == {} {{ KEYWORDS.find(input, span, token) }} else {{ token }}",
        host.index() + 1
    )
}
