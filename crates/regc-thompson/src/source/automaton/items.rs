//! Turning the items of a text into states and labels.
//!
//! An item can mean different things in different files. `{p,q}` is two states in an NFA and one in
//! a subset DFA, `-` is no state unless one has that name, and `e` or `Σ` is a symbol only if the
//! alphabet has it. A [`Reader`] holds what is needed to decide.

use std::collections::BTreeMap;

use super::Draft;
use super::words::{Item, is_epsilon, looks_like_epsilon};
use crate::{Diagnostic, Expr, Span, SymbolSet};

/// The signs that mean "no state", unless a state has that name.
pub(super) const NO_STATE: [&str; 12] =
    ["∅", "-", "–", "—", "--", "---", "Ø", "ø", "⌀", "φ", "ϕ", "Φ"];

/// Returns the name of the state `item`, without quotes. `{p, q}` and `{p,q}` are one name.
pub(super) fn name(item: Item) -> Result<String, Diagnostic> {
    Ok(item.unquoted()?.unwrap_or_else(|| item.raw.replace(", ", ",")))
}

/// A [`Draft`], with what the file and the options say about the meaning of items.
pub(super) struct Reader<'a, 'b> {
    pub(super) draft: Draft<'a, 'b>,
    /// Whether `{q0,q1}` names one state, as in a subset DFA, instead of two.
    pub(super) braces_are_names: bool,
    /// The classes that a table's heading abbreviates.
    pub(super) legend: BTreeMap<&'b str, Item<'b>>,
    /// The first symbol on an edge that may have been typed for ε.
    look_alike: Option<LookAlike>,
    /// Σ, as far as the options say what it is.
    pub(super) given_alphabet: Option<SymbolSet>,
}

/// A symbol such as `e`, and its place.
struct LookAlike {
    sign: char,
    span: Span,
}

impl<'a, 'b> Reader<'a, 'b> {
    pub(super) fn new(draft: Draft<'a, 'b>) -> Self {
        let given_alphabet = draft.reading.options.alphabet.clone();
        Self {
            draft,
            braces_are_names: false,
            legend: BTreeMap::new(),
            look_alike: None,
            given_alphabet,
        }
    }

    /// Returns the label for a symbol, a class, ε, or an abbreviation from the legend.
    pub(super) fn label(&mut self, item: Item) -> Result<Expr, Diagnostic> {
        let item = self.legend.get(item.raw).copied().unwrap_or(item);
        match item.unquoted()? {
            Some(text) if text.is_empty() => Ok(Expr::Epsilon),
            Some(text) => self.draft.label(&text, item.span()),
            None if is_epsilon(item.raw) => Ok(Expr::Epsilon),
            None => self.draft.label(item.raw, item.span()),
        }
    }

    /// Like [`label`](Self::label), for an edge. There `Σ` can mean any symbol, and `e` or `∈` can
    /// mean ε.
    pub(super) fn edge_label(&mut self, item: Item) -> Result<Expr, Diagnostic> {
        if looks_like_epsilon(item.raw) && self.stands_for_epsilon(item) {
            return Ok(Expr::Epsilon);
        }
        let Ok(sign @ ('Σ' | '∑' | '∈')) = item.raw.parse() else { return self.label(item) };
        let (meaning, help) = match &self.draft.alphabet {
            Some(alphabet) if alphabet.contains(sign.into()) => return self.label(item),
            Some(_) if sign == '∈' => return Ok(Expr::Epsilon),
            Some(alphabet) => return self.draft.symbols(alphabet.clone(), item.span()),
            None if sign == '∈' => ("the empty string", "write `ε` or `eps`"),
            None => {
                if let Some(alphabet) = &self.given_alphabet
                    && !alphabet.contains(sign.into())
                {
                    return self.draft.symbols(alphabet.clone(), item.span());
                }
                ("any symbol", "list the symbols on the edge, or in a line such as `alphabet: a b`")
            }
        };
        let warning = Diagnostic::warning(format!(
            "this `{sign}` is a symbol of its own, and is not {meaning}"
        ));
        self.draft.warn(warning.at(item.span()).help(help));
        self.label(item)
    }

    /// Whether `item`, which looks like ε, cannot be a symbol, because the given alphabet lacks it.
    fn stands_for_epsilon(&mut self, item: Item) -> bool {
        let sign = item.raw.parse::<char>().ok().filter(|_| self.draft.alphabet.is_none());
        let Some(sign) = sign else { return false };
        let Some(alphabet) = &self.given_alphabet else {
            self.look_alike.get_or_insert(LookAlike { sign, span: item.span() });
            return false;
        };
        if alphabet.contains(sign.into()) {
            return false;
        }
        let message =
            format!("reading `{sign}` as the empty string, since it is not in the alphabet");
        self.draft.warn(Diagnostic::warning(message).at(item.span()).help("write `ε` or `eps`"));
        true
    }

    /// Warns of a symbol such as `e` that was probably typed for ε: the automaton has no ε-edge,
    /// and its other symbols are those of exercises, `0` to `2` and `a` to `c`.
    pub(super) fn warn_of_look_alike(&mut self) {
        let Some(LookAlike { sign, span }) = self.look_alike.take() else { return };
        let usual = [('0', '2'), ('a', 'c'), (sign, sign)];
        let usual = SymbolSet::from_ranges(usual.map(|(low, high)| (low.into(), high.into())));
        let is_usual = |label: &Expr| match label {
            Expr::Set(set) => self.draft.reading.sets.get(*set).without(&usual).is_empty(),
            _ => false,
        };
        if self.draft.automaton.edges.iter().all(|edge| is_usual(&edge.label)) {
            let message =
                format!("this `{sign}` is a symbol of its own, and is not the empty string");
            let help = format!("write `ε` or `eps`, or `'{sign}'` if the symbol is meant");
            self.draft.warn(Diagnostic::warning(message).at(span).help(help));
        }
    }

    /// Returns the names in `item`: itself, the members of a set, or none.
    pub(super) fn expand<'c>(&self, item: Item<'c>) -> Vec<Item<'c>> {
        match item.members() {
            Some(members) if !self.braces_are_names || members.is_empty() => members,
            _ if NO_STATE.contains(&item.raw) && !self.draft.has_state(item.raw) => Vec::new(),
            _ => vec![item],
        }
    }

    /// Returns the states that `item` names, which must be declared.
    pub(super) fn states(&self, item: Item) -> Result<Vec<usize>, Diagnostic> {
        self.expand(item)
            .into_iter()
            .map(|item| self.draft.state(&name(item)?, item.span()))
            .collect()
    }

    /// Adds an edge that reads `symbol` to each state that `targets` name.
    pub(super) fn add_edges<'c>(
        &mut self,
        from: usize,
        symbol: Item,
        targets: impl Iterator<Item = &'c Item<'c>>,
    ) -> Result<(), Diagnostic> {
        let label = self.edge_label(symbol)?;
        for &target in targets {
            for to in self.states(target)? {
                self.draft.add_edge(from, label.clone(), to)?;
            }
        }
        Ok(())
    }
}
