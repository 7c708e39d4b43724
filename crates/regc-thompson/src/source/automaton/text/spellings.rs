//! The ways to write edges in a line.

use crate::source::automaton::words::{Item, Word, words};

const ARROWS: [&str; 7] = ["->", "→", "-->", "=>", "⟶", "↦", "="];
/// What δ is called.
const FUNCTIONS: [&str; 8] = [r"\delta", "delta", "Delta", "δ", "Δ", "∂", "𝛿", "d"];

/// Edges from one state.
pub(super) struct Edges<'a> {
    pub(super) from: Item<'a>,
    pub(super) symbols: Word<'a>,
    pub(super) targets: Vec<Item<'a>>,
}

/// The edges of `line`, if it is one of those. `is_state` tells the names that edges start from.
pub(super) fn edges<'a>(line: Item<'a>, is_state: &dyn Fn(&str) -> bool) -> Option<Vec<Edges<'a>>> {
    let words = words(line.raw, line.at);
    let is = |word: &Word, signs: &[&str]| word.len() == 1 && signs.contains(&word[0].raw);
    let is_filler = |word: &Word| is(word, &ARROWS) && !is_state(word[0].raw);
    let one = |from, symbols: &[Item<'a>], targets: &[Word<'a>]| {
        Some(vec![Edges { from, symbols: symbols.into(), targets: targets.concat() }])
    };
    let (first, rest) = words.split_first()?;
    match (&first[..], rest) {
        (&[from], [next, ..]) if first_is_function(from, next) => clauses(line),
        (&[from], [arrow, to, link, symbols])
            if is(arrow, &ARROWS[..4]) && is(link, &[":", "on"]) =>
        {
            one(from, symbols, std::slice::from_ref(to))
        }
        (&[from], [symbols, arrow, targets @ ..]) if is_filler(arrow) && !targets.is_empty() => {
            one(from, symbols, targets)
        }
        (&[from], [shaft, targets @ ..])
            if !targets.is_empty()
                && let Some(symbols) = on_arrow(line, shaft) =>
        {
            one(from, &symbols, targets)
        }
        (&[from], [symbols, targets @ ..]) if !targets.is_empty() => one(from, symbols, targets),
        _ if line.raw.contains('(') => clauses(line),
        ([from, symbols @ ..], [arrow, targets @ ..])
            if is_filler(arrow) && !symbols.is_empty() && !targets.is_empty() =>
        {
            one(*from, symbols, targets)
        }
        (&[from, symbol, to], []) => one(from, &[symbol], &[vec![to]]),
        // What opens or closes a set of triples.
        (&[only], []) if ["{", "}"].contains(&only.raw) => Some(Vec::new()),
        _ => None,
    }
}

/// Whether a line begins as `δ (p, a)` or `( p, a` does.
fn first_is_function(first: Item, next: &Word) -> bool {
    (FUNCTIONS.contains(&first.raw) || first.raw == "(")
        && next.len() > 1
        && (first.raw == "(" || next[0].raw.len() > 1 && next[0].raw.starts_with('('))
}

/// The symbols of `-a->` or `--a,b-->`.
fn on_arrow<'a>(line: Item<'a>, shaft: &Word<'a>) -> Option<Word<'a>> {
    let raw = &line.raw[shaft.first()?.at - line.at..shaft.last()?.span().end - line.at];
    let inside = raw.strip_prefix(['-', '—'])?.strip_suffix(['>', '→'])?.trim_matches(['-', '—']);
    words(inside, line.part(inside).at).pop()
}

/// Those of `δ(p, a) = q`, `(p, a, q)` and `((p, a), q)`, of which a line may have several.
fn clauses(line: Item<'_>) -> Option<Vec<Edges<'_>>> {
    let items = |text| words(text, line.part(text).at).concat();
    let pieces = split_at_bare(line.raw.split(" #").next()?, '(');
    let is_glue = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '.');
    let without_function = |text| {
        let text = str::trim_end(text);
        let bare = FUNCTIONS
            .iter()
            .filter_map(|name| text.strip_suffix(name))
            .find(|bare| bare.is_empty() || bare.ends_with(is_glue));
        bare.unwrap_or(text)
    };
    without_function(pieces[0]).trim().trim_start_matches('{').is_empty().then_some(())?;
    let mut found = Vec::new();
    for (number, &piece) in
        pieces.iter().enumerate().skip(1).filter(|piece| !piece.1.trim().is_empty())
    {
        let [inside, after, ..] = split_at_bare(piece, ')')[..] else { return None };
        let after = if number + 1 < pieces.len() { without_function(after) } else { after }
            .trim_matches(is_glue);
        let after = ARROWS
            .iter()
            .chain(&[":"])
            .find_map(|arrow| after.strip_prefix(arrow))
            .unwrap_or(after);
        let (mut inside, mut targets) =
            (items(inside), items(if after == "}" { &after[..0] } else { after }));
        if targets.is_empty() && inside.len() > 2 {
            targets.extend(inside.pop());
        }
        (inside.len() > 1 && !targets.is_empty()).then_some(())?;
        found.push(Edges { from: inside.remove(0), symbols: inside, targets });
    }
    (!found.is_empty()).then_some(found)
}

/// The pieces of `text` between each `sign` that is not in quotes by itself.
fn split_at_bare(text: &str, sign: char) -> Vec<&str> {
    let is_quoted = |at: usize| {
        ['\'', '"']
            .into_iter()
            .any(|quote| text[..at].ends_with(quote) && text[at + 1..].starts_with(quote))
    };
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, _) in text.match_indices(sign).filter(|&(at, _)| !is_quoted(at)) {
        pieces.push(&text[std::mem::replace(&mut start, at + 1)..at]);
    }
    pieces.push(&text[start..]);
    pieces
}
