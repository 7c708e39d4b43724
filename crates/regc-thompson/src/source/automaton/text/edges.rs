//! An automaton as a list of edges, and the slips that invent a state in it.

use hashbrown::HashSet;

use super::headers::{Key, Parts};
use super::spellings::{self, Edges};
use crate::Diagnostic;
use crate::source::automaton::items::{Reader, name};
use crate::source::automaton::words::{Item, is_symbol};
use crate::text::mention;

/// What the name of a state that is meant to lead nowhere has in it.
const DEAD_ENDS: [&str; 6] = ["dead", "trap", "sink", "rej", "err", "fail"];

/// The edges of all the lines but a title, or the first line that is none.
pub(super) fn parse<'a>(parts: &Parts<'a>) -> Result<Vec<Edges<'a>>, Item<'a>> {
    let firsts = parts.lines.iter().filter_map(|line| line.raw.split_whitespace().next());
    let declared =
        [Key::States, Key::Accept].into_iter().flat_map(|key| parts.get(key)).map(|item| item.raw);
    let states: HashSet<_> = firsts.chain(declared).collect();
    let edges =
        |&line: &Item<'a>| spellings::edges(line, &|name| states.contains(name)).ok_or(line);
    let has_symbols = |edges: Vec<Edges>| {
        edges.iter().flat_map(|edge| &edge.symbols).all(|symbol| is_symbol(symbol.raw))
    };
    let is_title = |line: &Item<'a>| !edges(line).is_ok_and(has_symbols);
    let mut lines = &parts.lines[..];
    // A misspelt edge above the headers begins with a short name, or with one that comes again.
    let is_named = |line: &Item| {
        let first = line.raw.split_whitespace().next().unwrap_or_default();
        first.chars().count() < 3
            || lines[parts.leading..]
                .iter()
                .any(|line| line.raw.split_whitespace().any(|word| word == first))
    };
    if parts.leading < 8
        && lines[..parts.leading].iter().all(|line| is_title(line) && !is_named(line))
    {
        lines = &lines[parts.leading..];
    }
    let is_heading = |line: &&Item<'a>| {
        let start = line.raw.trim().to_lowercase();
        (start.starts_with("from") || start.starts_with("source")) && is_title(line)
    };
    let lines = &lines[usize::from(lines.first().filter(is_heading).is_some())..];
    Ok(lines.iter().map(edges).collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

pub(super) fn read(reader: &mut Reader, parts: &Parts, edges: &[Edges]) -> Result<(), Diagnostic> {
    reader.braces_are_names = edges.iter().any(|edge| edge.from.members().is_some());
    if parts.has(Key::States) {
        for item in
            parts.get(Key::States).iter().flat_map(|&item| reader.expand(item)).collect::<Vec<_>>()
        {
            reader.draft.declare(&name(item)?, item.span())?;
        }
    } else {
        declare_mentioned(reader, parts, edges)?;
    }
    for Edges { from, symbols, targets } in edges {
        let from = reader.draft.state(&name(*from)?, from.span())?;
        symbols.iter().try_for_each(|&symbol| reader.add_edges(from, symbol, targets.iter()))?;
    }
    Ok(())
}

/// Without `states:`, each name that is mentioned is a state. One that no edge enters, or that
/// neither accepts nor has an edge, is most likely a slip of the pen.
fn declare_mentioned(
    reader: &mut Reader,
    parts: &Parts,
    edges: &[Edges],
) -> Result<(), Diagnostic> {
    let targets: Vec<_> = edges.iter().flat_map(|edge| &edge.targets).copied().collect();
    let expand = |items: &[Item]| -> Result<Vec<_>, Diagnostic> {
        items
            .iter()
            .flat_map(|&item| reader.expand(item))
            .map(|item| Ok((name(item)?, item.span())))
            .collect()
    };
    let sources = edges.iter().map(|edge| Ok((name(edge.from)?, edge.from.span())));
    let entered = [expand(&targets)?, expand(parts.get(Key::Start))?].concat();
    let left =
        [sources.collect::<Result<_, Diagnostic>>()?, expand(parts.get(Key::Accept))?].concat();
    let [entered_names, left_names] = [&entered, &left]
        .map(|states| states.iter().map(|state| &state.0[..]).collect::<HashSet<_>>());

    let mut names: Vec<_> = entered_names.union(&left_names).copied().collect();
    names.sort_by_cached_key(|name| natural_key(name));
    let mut seen = HashSet::new();
    let is_dead_end = |name: &str| {
        !left_names.contains(name)
            && !DEAD_ENDS.iter().any(|word| name.to_lowercase().contains(word))
    };
    let unentered = left
        .iter()
        .filter(|state| !entered_names.contains(&state.0[..]))
        .map(|state| (state, true));
    let dead_ends = entered
        .iter()
        .filter(|state| !edges.is_empty() && is_dead_end(&state.0))
        .map(|state| (state, false));
    let slips = unentered
        .chain(dead_ends)
        .filter(|(state, _)| parts.has(Key::Start) && seen.insert(&state.0));
    for ((name, span), is_unentered) in slips.take(20) {
        let message = match is_unentered {
            true => {
                format!("no edge leads to the state {}, and it is no start state", mention(name))
            }
            false => format!("the state {} has no edges, and does not accept", mention(name)),
        };
        let twin = names.iter().find(|other| *other != name && blurred(other) == blurred(name));
        let follows_symbol =
            |edge: &Edges| edge.targets.len() > 1 && edge.targets[0].span() == *span;
        let help = match twin {
            Some(twin) => format!(
                "it differs from {}; correct one of them, or list all the states after `states:`",
                mention(twin)
            ),
            None if is_symbol(name) && edges.iter().any(follows_symbol) => {
                "if it is a second symbol, put a comma between the two, as in `p a,b q`".into()
            }
            None => "correct the name, or list all the states after `states:`".into(),
        };
        reader.draft.warn(Diagnostic::warning(message).at(span.clone()).help(help));
    }
    names.iter().try_for_each(|name| reader.draft.declare(name, 0..0).map(drop))
}

/// What names that are easily confused have in common.
fn blurred(name: &str) -> String {
    name.to_lowercase()
        .replace(['o', '₀'], "0")
        .replace(['l', '₁'], "1")
        .replace(['_', ',', ';', '.'], "")
}

/// Orders `q2` before `q10`.
fn natural_key(name: &str) -> (String, usize, String) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.into(), name.len(), name.into())
}
