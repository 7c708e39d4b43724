//! The lines that name the parts of an automaton, such as `start: q0` or `F = {q1}`.

use std::collections::BTreeMap;

use crate::Diagnostic;
use crate::source::automaton::words::{Item, words};
use crate::text::mention;

/// The part of an automaton that a header names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Alphabet,
    States,
    Start,
    Accept,
    /// A heading, which edges may follow in the same line.
    Edges,
    /// It says nothing about the language.
    Remark,
}

/// The most bytes before the sign of a header.
const LONGEST_KEY: usize = 39;

/// A line such as `start: q0`.
struct Header<'a> {
    key: Key,
    value: Item<'a>,
}

/// A text, divided into its headers and its other lines.
#[derive(Default)]
pub(super) struct Parts<'a> {
    /// The items after each key. A key may be given more than once.
    pub(super) headers: BTreeMap<Key, Vec<Item<'a>>>,
    /// The other lines that are neither blank nor comments.
    pub(super) lines: Vec<Item<'a>>,
    /// How many of `lines` stand above the first header. It is 0 if there is no header.
    pub(super) leading: usize,
    /// The error for the first of `lines` that looks like a header.
    pub(super) unknown_key: Option<Diagnostic>,
}

impl<'a> Parts<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        let lines = || Item { raw: text, at: 0 }.split('\n');
        // Beside `start:`, a line such as `F = q` is an edge that reads `=`.
        let has_colons =
            lines().any(|line| header(line, ':').is_some_and(|header| header.key == Key::Start));
        let mut parts = Self::default();
        for line in
            lines().filter(|line| !line.trim().raw.is_empty() && !line.trim().raw.starts_with('#'))
        {
            let Some(Header { key, value }) =
                header(line, ':').or_else(|| header(line, '=').filter(|_| !has_colons))
            else {
                parts.unknown_key = parts.unknown_key.or_else(|| unknown_key(line));
                parts.lines.push(line);
                continue;
            };
            if parts.headers.is_empty() {
                parts.leading = parts.lines.len();
            }
            let value = value.trim_by(|c| c == ';' || c.is_whitespace());
            if key == Key::Edges && !value.raw.is_empty() {
                parts.lines.push(value);
            }
            parts.headers.entry(key).or_default().extend(words(value.raw, value.at).concat());
        }
        parts
    }

    pub(super) fn get(&self, key: Key) -> &[Item<'a>] {
        self.headers.get(&key).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has(&self, key: Key) -> bool {
        self.headers.contains_key(&key)
    }
}

/// Returns the key and the value of `line`, if it has those around `sign`.
fn header(line: Item<'_>, sign: char) -> Option<Header<'_>> {
    let (written, value) = line.raw.split_once(sign).filter(|(key, _)| key.len() <= LONGEST_KEY)?;
    // Markdown may make it an item of a list, and set the key in bold with or without its sign.
    let bare = ["- ", "* "].iter().find_map(|bullet| written.trim_start().strip_prefix(bullet));
    let bare = bare.unwrap_or(written).trim();
    let (bare, value) = match bare.strip_prefix("**") {
        Some(bold) if bold.ends_with("**") => (bold.trim_end_matches('*'), value),
        Some(bold) => (bold, value.strip_prefix("**")?),
        None => (bare, value),
    };
    let name = bare.to_lowercase();
    let stem = [" states", " state", " state(s)", "_states", "_state"]
        .iter()
        .find_map(|end| name.strip_suffix(end));
    // The keys below the first four could be names of states, and `F : q` is an edge that reads
    // `:`.
    let takes_any_key = sign == '=' || !written.ends_with(char::is_whitespace);
    let key = match stem.unwrap_or(&name) {
        "alphabet" => Key::Alphabet,
        "states" => Key::States,
        "start" | "initial" => Key::Start,
        "accept" | "accepting" | "final" => Key::Accept,
        _ if !takes_any_key && !name.contains(' ') => return None,
        "σ" | "∑" | "sigma" | "symbols" | "inputs" | "input alphabet" | "input symbols" => {
            Key::Alphabet
        }
        "q" | "k" => Key::States,
        "s" | "starting" => Key::Start,
        "q0" | "q₀" | "q_0" if sign == '=' => Key::Start,
        "f" | "accepts" | "accepted" | "finals" | "end" => Key::Accept,
        "δ" | "delta" | "edges" | "transitions" | "transition function" | "transition table" => {
            Key::Edges
        }
        "name" | "title" | "author" | "student" | "date" | "type" => Key::Remark,
        _ if sign == '=' && value.trim_start().starts_with("(Q") => Key::Remark,
        _ => return None,
    };
    Some(Header { key, value: line.part(value) })
}

/// Returns the error for `line`, if it is a word and a colon, and so looks like a header.
fn unknown_key(line: Item) -> Option<Diagnostic> {
    let (name, rest) = line.raw.split_once(':')?;
    let word = name.trim_start();
    (!word.is_empty() && word.chars().all(char::is_alphabetic) && !rest.starts_with(',')).then(|| {
        Diagnostic::error(format!("unknown key {}", mention(&word.to_lowercase())))
            .at(line.part(name).span())
            .help("the keys are `alphabet:`, `states:`, `start:` and `accept:`; a comment begins with `#`")
    })
}
