//! Printing a lexer: its tokens, its modes, and what each rule does.

use regc_thompson::Id;

use super::Emitter;
use super::code::{list, number_pattern};
use crate::base::text::excerpt;
use crate::plan::{Keywords, Scanner};
use crate::runtime::{self, Module};
use crate::source::{Lexer, LexerRule};

const DERIVES: &str = "#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\n#[allow(non_camel_case_types)]";

impl Emitter<'_> {
    pub(super) fn lexer(&mut self, lexer: &Lexer, scanner: &Scanner, keywords: Option<&Keywords>) {
        self.uses(Module::Lexer);
        self.code
            .open_item(format!("/// The rules of the lexer, in order.\n{DERIVES}\npub enum Token"));
        for rule in &lexer.rules {
            let doc = if rule.skip { "A rule whose matches are skipped" } else { "A token" };
            self.code.line(format!("/// {doc}.\n{}, // {}", rule.variant, excerpt(&rule.text, 80)));
        }
        self.code.close();
        self.code.open_item(format!(
            "/// The modes of the lexer. It begins in the first.\n{DERIVES}\npub enum Mode"
        ));
        lexer.modes.iter().for_each(|mode| self.code.line(format!("/// A mode.\n{mode},")));
        self.code.close();
        let modes = list(lexer.modes.iter().map(|mode| format!("Mode::{mode}")));
        self.code.item(format!(
            "const MODES: [Mode; {}] = {modes};\nconst MODE_DEPTH: usize = {};",
            lexer.modes.len(),
            lexer.mode_depth
        ));
        self.code.line(format!("const IS_TEXT: bool = {};", !self.options.bytes));
        self.code.paste(runtime::TOKENS);

        let contexts = self.program.alphabet().contexts().len();
        let mode =
            if lexer.modes.len() > 1 { format!("mode as usize * {contexts}") } else { "0".into() };
        let entry = if scanner.looks_behind() { mode + " + behind()" } else { mode };
        let with_context: Vec<_> = (1..)
            .zip(&lexer.rules)
            .filter(|(_, rule)| rule.followed_by.is_some())
            .map(|(label, _)| label)
            .collect();
        let scan = match with_context[..] {
            [] => format!("longest(input, at, {entry}, &mut [])"),
            _ => format!(
                "let mut head_end = [at];\nlet scan = longest(input, at, {entry}, &mut head_end);\n\
                 if matches!(scan.label, {}) {{ scan::Scan {{ end: head_end[0], ..scan }} }} else {{ scan }}",
                number_pattern(&with_context)
            ),
        };
        let action = |(label, rule): (usize, &LexerRule)| {
            let token =
                if rule.skip { "None".into() } else { format!("Some(Token::{})", rule.variant) };
            format!("    {label} => ({token}, {}, {:?}),\n", rule.pop, rule.push)
        };
        let actions: String = (1..).zip(&lexer.rules).map(action).collect();

        self.code.open_item("impl lexer::Rules for Machine");
        self.code.line("type Token = Token;");
        self.method("scan(&self, input: &[u8], at: usize, mode: u8, behind: impl Fn() -> usize) -> scan::Scan", scan);
        self.method(
            "action(&self, label: usize) -> Option<lexer::Action<Token>>",
            format!("let (token, pop, push) = match label {{\n{actions}    _ => return None,\n}};\nSome(lexer::Action {{ token, pop, push }})"),
        );
        if let Some(keywords) = keywords {
            self.method(
                "keyword(&self, label: usize, input: &[u8], span: core::ops::Range<usize>, token: Token) -> Token",
                format!("if label == {} {{ KEYWORDS.find(input, span, token) }} else {{ token }}", keywords.host.index() + 1),
            );
        }
        self.code.close();
        keywords.into_iter().for_each(|keywords| self.keywords(lexer, keywords));
        self.scanner("longest", scanner);
    }

    /// Declares `KEYWORDS`.
    fn keywords(&mut self, lexer: &Lexer, Keywords { words, multiplier, slots, .. }: &Keywords) {
        self.uses(Module::Keywords);
        self.code.item(format!(
            "static KEYWORDS: keywords::Keywords<Token, {}, {slots}> = keywords::Keywords::new({multiplier:#x}, [",
            words.len()
        ));
        for (word, rule) in words {
            self.code.line(format!(
                "    (b\"{}\", Token::{}),",
                word.escape_ascii(),
                lexer.rules[rule.index()].variant
            ));
        }
        self.code.line("]);");
    }
}
