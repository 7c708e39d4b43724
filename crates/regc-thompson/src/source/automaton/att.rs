//! AT&T text, as OpenFst and foma write it: `from to symbol` for an edge, and a line for each
//! accepting state. The first line begins with the start state.

use super::words::{Item, is_epsilon};
use super::{Automaton, Draft};
use crate::source::reading::Reading;
use crate::{Diagnostic, Expr};

const EPSILONS: [&str; 4] = ["<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@"];
const SHAPE: &str =
    "write `from to symbol` for an edge, and the number alone for an accepting state";

fn lines(text: &str) -> impl Iterator<Item = (Item<'_>, Vec<Item<'_>>)> {
    let lines = Item { raw: text, at: 0 }.split('\n').map(Item::trim);
    let lines = lines.filter(|line| !line.raw.is_empty() && !line.raw.starts_with('#'));
    lines.map(|line| (line, line.raw.split_whitespace().map(|field| line.part(field)).collect()))
}

fn is_number(field: &Item) -> bool {
    field.raw.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `text` has edges and accepting states, and nothing else.
pub(in crate::source) fn is_likely(text: &str) -> bool {
    let kind = |(_, fields): (_, Vec<Item>)| match &fields[..] {
        [state] | [state, _] if is_number(state) => Some(1),
        [from, to, _, more @ ..] if more.len() < 3 && is_number(from) && is_number(to) => Some(2),
        _ => None,
    };
    lines(text).try_fold(0, |kinds, line| Some(kinds | kind(line)?)) == Some(3)
}

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    let text = reading.text;
    let mut draft = Draft::new(reading);
    let weight = |field: &Item| field.raw.parse::<f64>().ok();
    let symbols = || lines(text).filter_map(|line| line.1.get(2).copied());
    if let Some(zero) = symbols()
        .find(|symbol| symbol.raw == "0")
        .filter(|_| symbols().all(|symbol| is_number(&symbol)))
    {
        let note = Diagnostic::note(
            "reading `0` as a symbol, though OpenFst with no symbol table takes it for ε",
        );
        draft.warn(note.at(zero.span()).help("write `<eps>` for ε"));
    }
    for (number, (line, fields)) in lines(text).enumerate() {
        let from = draft.named(fields[0].raw, fields[0].span())?;
        if number == 0 {
            draft.set_start(from);
        }
        let weights = match &fields[1..] {
            [_, input, output, rest @ ..] if input.raw == output.raw => rest,
            [_, _, rest @ ..] | rest => rest,
        };
        match weights {
            [] => {}
            // A weight of infinity means that there is no such way.
            [only] if weight(only).is_some_and(f64::is_infinite) => continue,
            [only] if weight(only) == Some(0.0) => {}
            [only] if weight(only).is_some() => {
                draft.warn(
                    Diagnostic::note("weights are ignored")
                        .at(only.span())
                        .help("drop the last column"),
                );
            }
            _ if fields.len() > 3 => {
                let error = Diagnostic::error(
                    "this edge has an output of its own, so this is a transducer",
                );
                return Err(error
                    .at(line.span())
                    .help("project it on its input, as `fstproject` does"));
            }
            _ => return Err(Diagnostic::error("this line is no edge").at(line.span()).help(SHAPE)),
        }
        let [_, to, symbol, ..] = fields[..] else {
            draft.set_accepting(from);
            continue;
        };
        let label = match symbol.raw {
            text if is_epsilon(text) || EPSILONS.contains(&text) => Expr::Epsilon,
            "@_SPACE_@" | "<space>" => draft.label(" ", symbol.span())?,
            text => draft.label(text, symbol.span()).map_err(|error| error.help(SHAPE))?,
        };
        let to = draft.named(to.raw, to.span())?;
        draft.add_edge(from, label, to)?;
    }
    draft.expect_accepting(SHAPE);
    draft.finish(SHAPE)
}
