//! AT&T text, as OpenFst and foma write it.
//!
//! ```text
//! 0 1 a        an edge: from, to, symbol, and perhaps an output and a weight
//! 1 0 <eps>
//! 1            an accepting state, and perhaps a weight
//! ```
//!
//! The first line begins with the start state. An output must repeat the symbol.

use super::words::{Item, is_epsilon};
use super::{Automaton, Draft};
use crate::source::reading::Reading;
use crate::{Diagnostic, Expr};

const EPSILONS: [&str; 4] = ["<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@"];
const SHAPE: &str =
    "write `from to symbol` for an edge, and the number alone for an accepting state";

/// A line that is neither blank nor a comment.
struct Line<'a> {
    whole: Item<'a>,
    /// There is at least one.
    fields: Vec<Item<'a>>,
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = Item { raw: text, at: 0 }.split('\n').map(Item::trim);
    lines.filter(|line| !line.raw.is_empty() && !line.raw.starts_with('#')).map(|whole| Line {
        whole,
        fields: whole.raw.split_whitespace().map(|field| whole.part(field)).collect(),
    })
}

fn is_number(field: &Item) -> bool {
    field.raw.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `text` has edges and accepting states, and nothing else.
pub(in crate::source) fn is_likely(text: &str) -> bool {
    let mut has_accepting = false;
    let mut has_edge = false;
    for line in lines(text) {
        match &line.fields[..] {
            [state] | [state, _] if is_number(state) => has_accepting = true,
            [from, to, _, more @ ..] if more.len() <= 2 && is_number(from) && is_number(to) => {
                has_edge = true;
            }
            _ => return false,
        }
    }
    has_accepting && has_edge
}

pub(in crate::source) fn read(reading: &mut Reading) -> Result<Automaton, Diagnostic> {
    let text = reading.text;
    let mut draft = Draft::new(reading);
    note_zero(text, &mut draft);
    for (number, line) in lines(text).enumerate() {
        let from = draft.named(line.fields[0].raw, line.fields[0].span())?;
        if number == 0 {
            draft.set_start(from);
        }
        if !has_finite_weight(&line, &mut draft)? {
            continue;
        }
        let [_, to, symbol, ..] = line.fields[..] else {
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

/// Notes a `0` among symbols that are all numbers, since those may be OpenFst's codes.
fn note_zero(text: &str, draft: &mut Draft) {
    let symbols = || lines(text).filter_map(|line| line.fields.get(2).copied());
    if let Some(zero) = symbols().find(|symbol| symbol.raw == "0")
        && symbols().all(|symbol| is_number(&symbol))
    {
        let note = Diagnostic::note(
            "reading `0` as a symbol, though OpenFst with no symbol table takes it for ε",
        );
        draft.warn(note.at(zero.span()).help("write `<eps>` for ε"));
    }
}

/// Checks what follows the symbol or the accepting state. It returns `false` for a weight of
/// infinity, which means that the edge or the acceptance does not exist.
fn has_finite_weight(line: &Line, draft: &mut Draft) -> Result<bool, Diagnostic> {
    let extra = match &line.fields[1..] {
        [_, input, output, rest @ ..] if input.raw == output.raw => rest,
        [_, _, rest @ ..] | rest => rest,
    };
    if let [field] = extra
        && let Ok(weight) = field.raw.parse::<f64>()
    {
        if !weight.is_infinite() && weight != 0.0 {
            let note = Diagnostic::note("weights are ignored").at(field.span());
            draft.warn(note.help("drop the last column"));
        }
        return Ok(!weight.is_infinite());
    }
    match extra {
        [] => Ok(true),
        _ if line.fields.len() > 3 => {
            Err(Diagnostic::error("this edge has an output of its own, so this is a transducer")
                .at(line.whole.span())
                .help("project it on its input, as `fstproject` does"))
        }
        _ => Err(Diagnostic::error("this line is no edge").at(line.whole.span()).help(SHAPE)),
    }
}
