//! The states of a list of edges that has no `states:`, and the typing slips that invent one.
//!
//! Each name that such a file mentions is a state, so `q1` mistyped as `ql` silently makes a new
//! one. But that state is then mentioned on one side only: it is entered and never left, or left
//! and never entered. Being a start counts as entering, and accepting counts as leaving.

use hashbrown::HashSet;

use super::headers::{Key, Parts};
use super::spellings::Edges;
use crate::source::automaton::items::{Reader, name};
use crate::source::automaton::words::{Item, is_symbol};
use crate::text::mention;
use crate::{Diagnostic, Span};

/// The words in the name of a state that is meant to lead nowhere.
const DEAD_ENDS: [&str; 6] = ["dead", "trap", "sink", "rej", "err", "fail"];
/// The most slips that are looked into. Each takes a pass over all names.
const MOST_SLIPS: usize = 20;

/// One place where a state is named.
struct Mention {
    name: String,
    span: Span,
}

impl Mention {
    fn of(item: Item) -> Result<Self, Diagnostic> {
        Ok(Self { name: name(item)?, span: item.span() })
    }
}

/// Declares each state that is mentioned, in natural order, and warns of those that look like
/// slips.
pub(super) fn declare_mentioned(
    reader: &mut Reader,
    parts: &Parts,
    edges: &[Edges],
) -> Result<(), Diagnostic> {
    let expand =
        |item: &Item<'_>| reader.expand(*item).into_iter().map(Mention::of).collect::<Vec<_>>();
    let targets = edges.iter().flat_map(|edge| &edge.targets);
    let entered: Vec<_> =
        targets.chain(parts.get(Key::Start)).flat_map(expand).collect::<Result<_, _>>()?;
    let sources = edges.iter().map(|edge| Mention::of(edge.from));
    let left: Vec<_> =
        sources.chain(parts.get(Key::Accept).iter().flat_map(expand)).collect::<Result<_, _>>()?;
    let entered_names: HashSet<_> = entered.iter().map(|state| &state.name[..]).collect();
    let left_names: HashSet<_> = left.iter().map(|state| &state.name[..]).collect();
    let mut names: Vec<_> = entered_names.union(&left_names).copied().collect();
    // This puts `q2` before `q10`.
    names.sort_by_cached_key(|&name| {
        (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name)
    });

    if parts.has(Key::Start) {
        let unentered = left.iter().filter(|state| !entered_names.contains(&state.name[..]));
        let dead_ends = entered.iter().filter(|state| {
            !edges.is_empty()
                && !left_names.contains(&state.name[..])
                && !is_called_dead(&state.name)
        });
        let mut warned = HashSet::new();
        let slips = unentered.chain(dead_ends).filter(|state| warned.insert(&state.name));
        for state in slips.take(MOST_SLIPS) {
            let shown = mention(&state.name);
            let message = if entered_names.contains(&state.name[..]) {
                format!("the state {shown} has no edges, and does not accept")
            } else {
                format!("no edge leads to the state {shown}, and it is no start state")
            };
            let warning = Diagnostic::warning(message).at(state.span.clone());
            reader.draft.warn(warning.help(way_out(state, &names, edges)));
        }
    }
    for name in names {
        reader.draft.declare(name, 0..0)?;
    }
    Ok(())
}

fn is_called_dead(name: &str) -> bool {
    let name = name.to_lowercase();
    DEAD_ENDS.iter().any(|word| name.contains(word))
}

/// Returns the help for `slip`, which names what was probably meant.
fn way_out(slip: &Mention, names: &[&str], edges: &[Edges]) -> String {
    let form = confusable_form(&slip.name);
    if let Some(similar) =
        names.iter().find(|&&name| name != slip.name && confusable_form(name) == form)
    {
        return format!(
            "it differs from {}; correct one of them, or list all the states after `states:`",
            mention(similar)
        );
    }
    let follows_symbol =
        |edge: &Edges| edge.targets.len() > 1 && edge.targets[0].span() == slip.span;
    if is_symbol(&slip.name) && edges.iter().any(follows_symbol) {
        "if it is a second symbol, put a comma between the two, as in `p a,b q`".into()
    } else {
        "correct the name, or list all the states after `states:`".into()
    }
}

/// Returns a form that is the same for names that are easily confused, such as `q_1` and `Ql`.
fn confusable_form(name: &str) -> String {
    name.to_lowercase()
        .replace(['o', '₀'], "0")
        .replace(['l', '₁'], "1")
        .replace(['_', ',', ';', '.'], "")
}
