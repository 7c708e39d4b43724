//! `.fa` files: lines of edges, or a transition table.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use regc_thompson::{Diagnostic, Expr};

use super::Automaton;
use super::Draft;
use super::words::{Item, Word, is_epsilon, words};
use crate::base::text::mention;
use crate::source::Reading;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Alphabet,
    States,
    Start,
    Accept,
}

type Line<'a> = Vec<Word<'a>>;

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    let mut headers: BTreeMap<Key, Vec<Item>> = BTreeMap::new();
    let (mut lines, mut offset) = (Vec::new(), 0);
    reading.budget.fit(40 * reading.text.len())?;
    for line in reading.text.split('\n') {
        match header(line, offset)? {
            Some((key, start)) => headers
                .entry(key)
                .or_default()
                .extend(words(&line[start..], offset + start).concat()),
            None => lines.extend(Some(words(line, offset)).filter(|line| !line.is_empty())),
        }
        offset += line.len() + 1;
    }
    let mut reader =
        Reader { draft: Draft::new(reading), braces_are_names: false, legend: BTreeMap::new() };
    if let Some(items) = headers.get(&Key::Alphabet) {
        let symbols = items.iter().flat_map(|item| item.members().unwrap_or(vec![*item]));
        let labels = symbols.map(|item| reader.label(item)).collect::<Result<Vec<_>, _>>()?;
        reader.draft.declare_alphabet(&labels);
    }
    let is_table = lines.first().is_some_and(|line| {
        ["δ", "delta"].contains(&&*line[0][0].raw.to_lowercase()) && is_bar(line.get(1))
    });
    if is_table {
        reader.table(&lines)?
    } else {
        reader.edges(&lines, &headers)?
    }
    for (key, mark) in
        [(Key::Start, Draft::set_start as fn(&mut _, _)), (Key::Accept, Draft::set_accepting)]
    {
        for &item in headers.get(&key).into_iter().flatten() {
            reader.states(item)?.into_iter().for_each(|state| mark(&mut reader.draft, state));
        }
    }
    reader.draft.finish(if is_table {
        "put `→` before its row"
    } else {
        "add a line such as `start: q0`"
    })
}

/// The key of a line such as `start: q0`, and where its value begins.
fn header(line: &str, offset: usize) -> Result<Option<(Key, usize)>, Diagnostic> {
    let Some((name, _)) = line.split_once(':') else { return Ok(None) };
    let key = match &*name.trim().to_lowercase() {
        "alphabet" => Key::Alphabet,
        "states" => Key::States,
        "start" | "initial" => Key::Start,
        "accept" | "accepting" | "final" => Key::Accept,
        word if !word.is_empty()
            && word.chars().all(char::is_alphabetic)
            && !line[name.len()..].starts_with(":,")
            && !name.ends_with(char::is_whitespace) =>
        {
            let error = Diagnostic::error(format!("unknown key {}", mention(word)))
                .at(offset..offset + name.len());
            return Err(error.help("the keys are `alphabet:`, `states:`, `start:` and `accept:`; a comment begins with `#`"));
        }
        _ => return Ok(None),
    };
    Ok(Some((key, name.len() + 1)))
}

fn is_bar(word: Option<&Word>) -> bool {
    word.is_some_and(|word| word[0].raw == "|")
}

fn line_error(line: &Line, message: impl Into<String>) -> Diagnostic {
    let end = line.iter().flatten().last().map_or(0, |item| item.span().end);
    Diagnostic::error(message).at(line[0][0].at..end)
}

fn name(item: Item) -> Result<String, Diagnostic> {
    Ok(item.unquoted()?.unwrap_or_else(|| item.raw.replace(", ", ",")))
}

/// Orders `q2` before `q10`.
fn natural_key(name: &str) -> (String, usize, String) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.into(), name.len(), name.into())
}

struct Reader<'a, 'b> {
    draft: Draft<'a, 'b>,
    /// Whether `{q0,q1}` names one state, as in a subset DFA, instead of two.
    braces_are_names: bool,
    /// The classes that a table's heading abbreviates.
    legend: BTreeMap<&'b str, Item<'b>>,
}

impl<'b> Reader<'_, 'b> {
    fn label(&mut self, item: Item<'b>) -> Result<Expr, Diagnostic> {
        let item = self.legend.get(item.raw).copied().unwrap_or(item);
        match item.unquoted()? {
            Some(text) if text.is_empty() => Ok(Expr::Epsilon),
            Some(text) => self.draft.label(&text, item.span()),
            None if is_epsilon(item.raw) => Ok(Expr::Epsilon),
            None => self.draft.label(item.raw, item.span()),
        }
    }

    /// The names in `item`: itself, the members of a set, or none.
    fn expand<'c>(&self, item: Item<'c>) -> Vec<Item<'c>> {
        match item.members() {
            Some(members) if !self.braces_are_names || members.is_empty() => members,
            _ if ["∅", "-"].contains(&item.raw) && !self.draft.has_state(item.raw) => Vec::new(),
            _ => vec![item],
        }
    }

    fn states(&self, item: Item) -> Result<Vec<usize>, Diagnostic> {
        self.expand(item)
            .into_iter()
            .map(|item| self.draft.state(&name(item)?, item.span()))
            .collect()
    }

    fn edges(
        &mut self,
        lines: &[Line<'b>],
        headers: &BTreeMap<Key, Vec<Item>>,
    ) -> Result<(), Diagnostic> {
        if let Some(line) = lines.iter().find(|line| line.len() < 3 || line[0].len() > 1) {
            let help = "write `from symbols to…`, as in `q0 a,b q1 q2`; quote a symbol such as `','` or `'#'`";
            return Err(line_error(line, "this line is no edge").help(help));
        }
        let sources = lines.iter().map(|line| line[0][0]);
        self.braces_are_names = sources.clone().any(|item| item.members().is_some());
        match headers.get(&Key::States) {
            Some(items) => {
                for item in items.iter().flat_map(|&item| self.expand(item)).collect::<Vec<_>>() {
                    self.draft.declare(&name(item)?, item.span())?;
                }
            }
            None => {
                let targets = lines.iter().flat_map(|line| line[2..].iter().flatten());
                let entered: Vec<_> = targets
                    .chain(headers.get(&Key::Start).into_iter().flatten())
                    .flat_map(|&item| self.expand(item))
                    .collect();
                let accepting = headers
                    .get(&Key::Accept)
                    .into_iter()
                    .flatten()
                    .flat_map(|&item| self.expand(item));
                self.declare_mentioned(
                    &entered,
                    &sources.chain(accepting).collect::<Vec<_>>(),
                    headers.contains_key(&Key::Start),
                )?;
            }
        }
        for line in lines {
            let from = self.draft.state(&name(line[0][0])?, line[0][0].span())?;
            for &symbol in &line[1] {
                self.add_edges(from, symbol, line[2..].iter().flatten())?;
            }
        }
        Ok(())
    }

    fn add_edges<'c>(
        &mut self,
        from: usize,
        symbol: Item<'b>,
        targets: impl Iterator<Item = &'c Item<'c>>,
    ) -> Result<(), Diagnostic> {
        let label = self.label(symbol)?;
        for &target in targets {
            self.states(target)?
                .into_iter()
                .try_for_each(|to| self.draft.add_edge(from, label.clone(), to))?;
        }
        Ok(())
    }

    /// Without `states:`, each name that is mentioned is a state. One that is not `entered` is
    /// most likely a slip of the pen.
    fn declare_mentioned(
        &mut self,
        entered: &[Item],
        others: &[Item],
        has_start: bool,
    ) -> Result<(), Diagnostic> {
        let mut names: HashSet<String> =
            entered.iter().map(|&item| name(item)).collect::<Result<_, _>>()?;
        for &item in others {
            if names.insert(name(item)?) && has_start {
                let warning = Diagnostic::warning(format!(
                    "no edge leads to the state {}, and it is no start state",
                    mention(item.raw)
                ));
                self.draft.reading.notes.push(
                    warning
                        .at(item.span())
                        .help("correct the name, or list all the states after `states:`"),
                );
            }
        }
        let mut names: Vec<_> = names.into_iter().collect();
        names.sort_by_cached_key(|name| natural_key(name));
        names.iter().try_for_each(|name| self.draft.declare(name, 0..0).map(drop))
    }

    fn table(&mut self, lines: &[Line<'b>]) -> Result<(), Diagnostic> {
        let heading = &lines[0][2..];
        let mut rows = Vec::new();
        for line in &lines[1..] {
            if let [short, equals, class] = &line[..]
                && equals[0].raw == "="
            {
                self.legend.insert(short[0].raw, class[0]);
                continue;
            }
            let bar = (1..line.len())
                .find(|&at| is_bar(line.get(at)))
                .filter(|bar| line.len() - bar - 1 == heading.len());
            let Some(bar) = bar else {
                let help = "write `→ * name | cell…`; a table that was cut must be printed again with `--full`";
                return Err(line_error(
                    line,
                    format!("this is no row with {} cells", heading.len()),
                )
                .help(help));
            };
            let mut item = line[bar - 1][0];
            let bare = ["→", "->", "*"]
                .iter()
                .cycle()
                .take(6)
                .fold(item.raw, |raw, mark| raw.strip_prefix(mark).unwrap_or(raw));
            let marks: String = line[..bar - 1]
                .iter()
                .flatten()
                .map(|mark| mark.raw)
                .chain([&item.raw[..item.raw.len() - bare.len()]])
                .collect();
            if bare.is_empty() || !marks.replace("->", "").chars().all(|c| matches!(c, '→' | '*'))
            {
                return Err(line_error(line, "a row begins with its marks and one name")
                    .help("mark the start with `→` or `->`, and acceptance with `*`"));
            }
            item = Item { raw: bare, at: item.span().end - bare.len() };
            self.braces_are_names |= item.members().is_some();
            let state = self.draft.declare(&name(item)?, item.span())?;
            if marks.contains(['→', '>']) {
                self.draft.set_start(state);
            }
            if marks.contains('*') {
                self.draft.set_accepting(state);
            }
            rows.push((state, item, &line[bar + 1..]));
        }
        // A row may be called `∅`. If that name is in quotes, a bare `∅` still means no state.
        let has_bare_empty_row = rows.iter().any(|row| row.1.raw == "∅");
        for (from, _, cells) in rows {
            for (column, cell) in heading.iter().zip(cells) {
                let targets = || cell.iter().filter(|item| has_bare_empty_row || item.raw != "∅");
                column.iter().try_for_each(|&symbol| self.add_edges(from, symbol, targets()))?;
            }
        }
        Ok(())
    }
}
