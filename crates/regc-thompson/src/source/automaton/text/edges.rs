//! An automaton as a list of edges.

use hashbrown::HashSet;

use super::headers::{Key, Parts};
use super::slips;
use super::spellings::{self, Edges};
use crate::Diagnostic;
use crate::source::automaton::items::{Reader, name};
use crate::source::automaton::words::Item;

/// The most lines of a title above the headers.
const LONGEST_TITLE: usize = 7;
/// The most characters of a first word that is taken for the name of a state, and not for prose.
const LONGEST_SHORT_NAME: usize = 2;

/// Returns the edges of all the lines but a title and a heading, or the first line that is no edge.
pub(super) fn parse<'a>(parts: &Parts<'a>) -> Result<Vec<Edges<'a>>, Item<'a>> {
    let declared = [Key::States, Key::Accept].into_iter().flat_map(|key| parts.get(key));
    let sources = parts.lines.iter().map(first_word);
    let states: HashSet<_> = sources.chain(declared.map(|item| item.raw)).collect();
    let edges_of = |line: Item<'a>| spellings::edges(line, &|name| states.contains(name));
    let is_prose =
        |line: Item<'a>| !edges_of(line).is_some_and(|edges| edges.iter().all(Edges::has_symbols));

    let (above, below) = parts.lines.split_at(parts.leading);
    let has_title = above.len() <= LONGEST_TITLE
        && above.iter().all(|&line| is_prose(line) && !begins_with_state(line, below));
    let mut lines = if has_title { below } else { &parts.lines };
    if let [first, rest @ ..] = lines
        && begins_as_heading(*first)
        && is_prose(*first)
    {
        lines = rest;
    }
    let mut edges = Vec::new();
    for &line in lines {
        edges.extend(edges_of(line).ok_or(line)?);
    }
    Ok(edges)
}

fn first_word<'a>(line: &Item<'a>) -> &'a str {
    line.raw.split_whitespace().next().unwrap_or_default()
}

/// Whether `line` may be a misspelt edge: it begins with a short name, or one that `others` have.
fn begins_with_state(line: Item, others: &[Item]) -> bool {
    let first = first_word(&line);
    first.chars().count() <= LONGEST_SHORT_NAME
        || others.iter().any(|other| other.raw.split_whitespace().any(|word| word == first))
}

/// Whether `line` begins as `from symbol to` does.
fn begins_as_heading(line: Item) -> bool {
    let line = line.raw.trim().to_lowercase();
    line.starts_with("from") || line.starts_with("source")
}

/// Declares the states, and adds `edges`.
pub(super) fn read(reader: &mut Reader, parts: &Parts, edges: &[Edges]) -> Result<(), Diagnostic> {
    reader.braces_are_names = edges.iter().any(|edge| edge.from.members().is_some());
    if parts.has(Key::States) {
        let listed = parts.get(Key::States).iter().flat_map(|&item| reader.expand(item));
        for item in listed.collect::<Vec<_>>() {
            reader.draft.declare(&name(item)?, item.span())?;
        }
    } else {
        slips::declare_mentioned(reader, parts, edges)?;
    }
    for Edges { from, symbols, targets } in edges {
        let from = reader.draft.state(&name(*from)?, from.span())?;
        for &symbol in symbols {
            reader.add_edges(from, symbol, targets.iter())?;
        }
    }
    Ok(())
}
