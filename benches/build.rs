//! Compiles the lexers with regc and re2c, and writes the sets for the macro.

#[path = "src/lexers/rules.rs"]
mod lexer_rules;
#[path = "src/rows.rs"]
#[expect(dead_code, reason = "only the sets are compiled here")]
mod rows;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use lexer_rules::Kind;
use regc_codegen::{Api, Builder, Isa, Rule, Rules};
use regex_syntax::hir::{Class, HirKind};

/// A lexer whose rules are in a file.
struct LexerFile {
    name: &'static str,
    path: &'static str,
}

const LEXERS: [LexerFile; 3] = [
    LexerFile { name: "json", path: "../fixtures/lexers/json.toml" },
    LexerFile { name: "rust", path: "../fixtures/lexers/rust-like.toml" },
    LexerFile { name: "prose", path: "lexers/prose.toml" },
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = env::var("OUT_DIR")?;
    Builder::pattern("^[0-9]{4}-[0-9]{2}-[0-9]{2}$")
        .api([Api::Find])
        .simd(true)
        .write_to_out_dir("date.rs")?;
    let sets = rows::sets().map(|set| format!("regc::regex_set!{:?}", set.patterns));
    fs::write(Path::new(&out).join("sets.rs"), format!("[{}]", sets.join(", ")))?;

    println!("cargo::rustc-check-cfg=cfg(has_re2c)");
    println!("cargo::rerun-if-changed=lexers");
    println!("cargo::rerun-if-changed=src/lexers/enums");
    let has_re2c = Command::new("re2c").arg("--version").output().is_ok();
    for LexerFile { name, path } in LEXERS {
        write_levels(name, Builder::file(path))?;
        let plain = fs::read_to_string(format!("src/lexers/enums/{name}.rs"))?;
        fs::write(Path::new(&out).join(format!("{name}_with_text.rs")), with_text(&plain))?;
        if has_re2c {
            let mut rules = fs::read_to_string(format!("lexers/{name}.re2c"))?;
            for property in ["XID_Start", "XID_Continue", "L"] {
                rules = rules.replace(&format!("@{property}@"), &re2c_class(property));
            }
            let source = Path::new(&out).join(format!("{name}.re2c"));
            fs::write(
                &source,
                fs::read_to_string("lexers/frame.re2c")?.replace("@RULES@", &rules),
            )?;
            let status = Command::new("re2c")
                .args(["--lang", "rust", "--utf8", "-o"])
                .args([source.with_extension("re2c.rs"), source])
                .status()?;
            assert!(status.success(), "re2c failed on {name}");
            println!("cargo::rustc-cfg=has_re2c");
        }
    }
    for (name, rules) in [("sql", lexer_rules::sql()), ("toml", lexer_rules::toml())] {
        write_levels(name, Builder::lexer(rules.iter().map(rule).collect::<Rules>()))?;
        let variants: String = (1..=rules.len())
            .rev()
            .zip(&rules)
            .map(|(priority, rule)| variant(priority, rule))
            .collect();
        let text = format!("#[derive(Logos, Clone, Copy)]\npub enum Token {{\n{variants}}}\n");
        fs::write(Path::new(&out).join(format!("{name}_with_text.rs")), with_text(&text))?;
        fs::write(Path::new(&out).join(format!("{name}_enum.rs")), text)?;
    }
    Ok(())
}

fn write_levels(name: &str, builder: Builder) -> Result<(), regc_codegen::Error> {
    builder.write_to_out_dir(format!("{name}_safe.rs"))?;
    let builder = builder.simd(true);
    builder.write_to_out_dir(format!("{name}_simd.rs"))?;
    builder.max_isa(Isa::Avx2).write_to_out_dir(format!("{name}_avx2.rs"))
}

fn rule(lexer_rules::Rule { name, kind, text }: &lexer_rules::Rule) -> Rule {
    match kind {
        Kind::Skip => Rule::pattern(name, text).skip(),
        Kind::Pattern => Rule::pattern(name, text),
        Kind::Literal => Rule::literal(name, text),
        Kind::Keyword => Rule::literal(name, text).ignore_case(),
    }
}

fn variant(priority: usize, lexer_rules::Rule { name, kind, text }: &lexer_rules::Rule) -> String {
    let callback = if matches!(kind, Kind::Skip) { ", logos::skip" } else { "" };
    let attribute = if matches!(kind, Kind::Skip | Kind::Pattern) { "regex" } else { "token" };
    let more = match kind {
        Kind::Skip | Kind::Pattern => ", allow_greedy = true",
        Kind::Literal => "",
        Kind::Keyword => ", ignore(case)",
    };
    format!("    #[{attribute}({text:?}{callback}, priority = {priority}{more})]\n    {name},\n")
}

/// The source `plain` of an enum, in which each variant after a `#[regex]` that is not skipped now
/// holds its text.
fn with_text(plain: &str) -> String {
    let (head, variants) = plain.split_once("pub enum Token {").expect("the enum is `Token`");
    let mut source = format!("{head}#[derive(Debug)]\npub enum Token<'s> {{");
    let mut holds_text = false;
    for line in variants.lines().map(str::trim) {
        if line.starts_with(char::is_alphabetic) {
            let name = line.split([' ', ',']).next().unwrap_or(line);
            source += &format!("{name}{},\n", if holds_text { "(&'s str)" } else { "" });
        } else {
            holds_text = line.starts_with("#[regex") && !line.contains("logos::skip");
            source += &format!("{line}\n");
        }
    }
    source
}

fn re2c_class(property: &str) -> String {
    let Ok(HirKind::Class(Class::Unicode(class))) =
        regex_syntax::parse(&format!(r"\p{{{property}}}")).map(|hir| hir.into_kind())
    else {
        panic!("{property} is no property");
    };
    let ranges: String = class
        .iter()
        .map(|range| {
            format!(r"\U{:08X}-\U{:08X}", u32::from(range.start()), u32::from(range.end()))
        })
        .collect();
    format!("[{ranges}]")
}
