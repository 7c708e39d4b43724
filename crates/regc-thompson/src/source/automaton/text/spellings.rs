//! The ways to write edges in a line. Each of these is an edge from `p` to `q` that reads `a`:
//!
//! ```text
//! p a q        p a -> q       p -a-> q      p -> q : a
//! p,a,q        p,a -> q       δ(p, a) = q   (p, a, q)     ((p, a), q)
//! ```
//!
//! Most take several symbols with commas between them, and several targets.

use crate::source::automaton::words::{Item, Word, is_symbol, words};

/// The signs that may stand before a target. Only the first four may stand between two states.
const ARROWS: [&str; 7] = ["->", "→", "-->", "=>", "⟶", "↦", "="];
/// The names of the transition function.
const FUNCTIONS: [&str; 8] = [r"\delta", "delta", "Delta", "δ", "Δ", "∂", "𝛿", "d"];

/// Edges from one state.
pub(super) struct Edges<'a> {
    pub(super) from: Item<'a>,
    pub(super) symbols: Word<'a>,
    pub(super) targets: Vec<Item<'a>>,
}

impl Edges<'_> {
    /// Whether what stands in the place of the symbols has their form. In prose it does not.
    pub(super) fn has_symbols(&self) -> bool {
        self.symbols.iter().all(|symbol| is_symbol(symbol.raw))
    }
}

/// Returns the edges of `line`, if it has one of the forms above. `is_state` tells whether a sign
/// such as `=` is the name of a state, and so no arrow.
pub(super) fn edges<'a>(line: Item<'a>, is_state: &dyn Fn(&str) -> bool) -> Option<Vec<Edges<'a>>> {
    let words = words(line.raw, line.at);
    let is = |word: &Word, signs: &[&str]| word.len() == 1 && signs.contains(&word[0].raw);
    let is_arrow = |word: &Word| is(word, &ARROWS) && !is_state(word[0].raw);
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
        (&[from], [symbols, arrow, targets @ ..]) if is_arrow(arrow) && !targets.is_empty() => {
            one(from, symbols, targets)
        }
        (&[from], [label, targets @ ..]) if !targets.is_empty() => {
            one(from, on_arrow(line, label).as_ref().unwrap_or(label), targets)
        }
        _ if line.raw.contains('(') => clauses(line),
        ([from, symbols @ ..], [arrow, targets @ ..])
            if is_arrow(arrow) && !symbols.is_empty() && !targets.is_empty() =>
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

/// Returns the symbols of a `shaft` like `-a->` or `--a,b-->`, which is a word of `line`.
fn on_arrow<'a>(line: Item<'a>, shaft: &Word<'a>) -> Option<Word<'a>> {
    let raw = &line.raw[shaft.first()?.at - line.at..shaft.last()?.span().end - line.at];
    let inside = raw.strip_prefix(['-', '—'])?.strip_suffix(['>', '→'])?.trim_matches(['-', '—']);
    words(inside, line.part(inside).at).pop()
}

/// Returns the edges of `δ(p, a) = q`, `(p, a, q)` and `((p, a), q)`. A line may have several.
fn clauses(line: Item<'_>) -> Option<Vec<Edges<'_>>> {
    let pieces = split_at_bare(line.raw.split(" #").next()?, '(');
    if !without_function(pieces[0]).trim().trim_start_matches('{').is_empty() {
        return None;
    }
    let mut edges = Vec::new();
    for (number, piece) in pieces.iter().enumerate().skip(1) {
        if piece.trim().is_empty() {
            continue;
        }
        let [inside, after, ..] = split_at_bare(piece, ')')[..] else { return None };
        // A piece ends with the `δ` of the next clause.
        let after = if number + 1 < pieces.len() { without_function(after) } else { after };
        edges.push(clause(line.part(inside), line.part(after))?);
    }
    (!edges.is_empty()).then_some(edges)
}

/// Returns the edges of one clause, from what is `inside` its parentheses and what comes `after`.
fn clause<'a>(inside: Item<'a>, after: Item<'a>) -> Option<Edges<'a>> {
    let rest = after.raw.trim_matches(is_between_clauses);
    let rest =
        ARROWS.iter().chain(&[":"]).find_map(|arrow| rest.strip_prefix(arrow)).unwrap_or(rest);
    // A lone brace closes the set of all the triples.
    let mut targets =
        if rest == "}" { Vec::new() } else { words(rest, after.part(rest).at).concat() };
    let mut arguments = words(inside.raw, inside.at).concat();
    if targets.is_empty() && arguments.len() > 2 {
        targets.extend(arguments.pop());
    }
    if arguments.len() < 2 || targets.is_empty() {
        return None;
    }
    Some(Edges { from: arguments.remove(0), symbols: arguments, targets })
}

fn is_between_clauses(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '.')
}

/// Returns `text` without white space and a name of the transition function at its end.
fn without_function(text: &str) -> &str {
    let text = text.trim_end();
    let mut shortened = FUNCTIONS.iter().filter_map(|name| text.strip_suffix(name));
    shortened.find(|rest| rest.is_empty() || rest.ends_with(is_between_clauses)).unwrap_or(text)
}

/// Splits `text` at each `sign` that is not in quotes by itself, as that of `'('` is.
fn split_at_bare(text: &str, sign: char) -> Vec<&str> {
    let is_quoted = |at: usize| {
        ['\'', '"']
            .into_iter()
            .any(|quote| text[..at].ends_with(quote) && text[at + 1..].starts_with(quote))
    };
    let mut pieces = Vec::new();
    let mut start = 0;
    for (at, _) in text.match_indices(sign).filter(|&(at, _)| !is_quoted(at)) {
        pieces.push(&text[start..at]);
        start = at + 1;
    }
    pieces.push(&text[start..]);
    pieces
}
