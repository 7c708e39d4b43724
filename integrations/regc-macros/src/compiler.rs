//! The calls of regc-backend, whose results are kept in the store.
//!
//! Only a success is stored. A mistake stops the build, so the user sees to it at once.

use std::path::Path;
use std::sync::Once;

use regc_backend::hosted::{self, Error, Options, Pasted, Remark, Request, TokenRule};

use crate::mistake::message_of_remark;
use crate::store::Store;

/// The size above which the store drops its oldest entries. Each edit of a pattern adds one.
const MOST_STORED_BYTES: u64 = 256 << 20;

/// Returns the items for the pattern or the set of `request`.
pub fn expand(request: &Request) -> Result<String, Error> {
    let key = format!("items of {request:?}");
    if let Some(items) = load(&key).and_then(|mut fields| fields.pop()) {
        return Ok(items);
    }
    let items = hosted::expand(request)?;
    save(&key, std::slice::from_ref(&items));
    Ok(items)
}

/// Returns the name of each group of the pattern of `request`, from group 0 on. That of a group
/// without one is empty.
pub fn group_names(request: &Request) -> Result<Vec<String>, Error> {
    let key = format!("groups of {request:?}");
    if let Some(names) = load(&key) {
        return Ok(names);
    }
    let names = hosted::group_names(request)?;
    save(&key, &names);
    Ok(names)
}

/// Returns `patterns` with the definitions of `options` pasted in.
pub fn paste(patterns: &[String], options: &Options) -> Result<Pasted, Error> {
    let key = format!("pasting into {patterns:?} by {options:?}");
    if let Some(texts) = load(&key) {
        return Ok(Pasted { patterns: texts.into_iter().map(Some).collect(), errors: Vec::new() });
    }
    let pasted = hosted::paste(patterns, options)?;
    let texts: Option<Vec<_>> = pasted.patterns.iter().cloned().collect();
    if let Some(texts) = texts.filter(|_| pasted.errors.is_empty()) {
        save(&key, &texts);
    }
    Ok(pasted)
}

/// The automaton of a derive. The fields are those of `hosted::Lexer`.
pub struct Lexer {
    pub source: String,
    pub labels: Vec<usize>,
    pub warnings: Vec<RuleMessage>,
}

/// An error or a warning, as rustc is to show it.
pub struct RuleMessage {
    /// The index of the rule that it is about, if there is one.
    pub rule: Option<usize>,
    pub text: String,
}

/// Compiles the rules of a derive, for `bytes` or for text, and with or without `simd`.
pub fn lexer(rules: &[TokenRule], bytes: bool, simd: bool) -> Result<Lexer, Vec<RuleMessage>> {
    let key = format!("lexer of {rules:?}, bytes: {bytes}, simd: {simd}");
    if let Some(lexer) = load(&key).and_then(|fields| Lexer::from_fields(&fields)) {
        return Ok(lexer);
    }
    let compiled = hosted::lexer(rules, bytes, simd).map_err(|errors| messages(&errors))?;
    let warnings = messages(&compiled.warnings);
    let lexer = Lexer { source: compiled.source, labels: compiled.labels, warnings };
    save(&key, &lexer.to_fields());
    Ok(lexer)
}

fn messages(remarks: &[Remark]) -> Vec<RuleMessage> {
    let message =
        |remark: &Remark| RuleMessage { rule: remark.rule, text: message_of_remark(remark) };
    remarks.iter().map(message).collect()
}

impl Lexer {
    /// Returns its source, its labels, and then the rule and the text of each warning.
    fn to_fields(&self) -> Vec<String> {
        let mut labels = String::new();
        for label in &self.labels {
            labels += &format!("{label} ");
        }
        let mut fields = vec![self.source.clone(), labels];
        for RuleMessage { rule, text } in &self.warnings {
            fields.push(rule.map_or(String::new(), |rule| rule.to_string()));
            fields.push(text.clone());
        }
        fields
    }

    fn from_fields(fields: &[String]) -> Option<Self> {
        let [source, labels, warnings @ ..] = fields else { return None };
        let mut lexer = Self { source: source.clone(), labels: Vec::new(), warnings: Vec::new() };
        for label in labels.split_terminator(' ') {
            lexer.labels.push(label.parse().ok()?);
        }
        for [rule, text] in warnings.as_chunks().0 {
            lexer.warnings.push(RuleMessage { rule: rule.parse().ok(), text: text.clone() });
        }
        Some(lexer)
    }
}

fn store() -> Store<'static> {
    Store { folder: Path::new(env!("REGC_STORE")) }
}

/// `key` must spell out all that the fields depend on.
fn load(key: &str) -> Option<Vec<String>> {
    store().load(key)
}

fn save(key: &str, fields: &[String]) {
    static SHRINKING: Once = Once::new();
    SHRINKING.call_once(|| store().shrink_to(MOST_STORED_BYTES));
    store().save(key, fields);
}
