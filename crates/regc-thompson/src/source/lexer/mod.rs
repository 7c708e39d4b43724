//! A checked lexer. `nfa` builds its ε-NFA.
//!
//! ```text
//! TOML ── file ──┐
//!                ├─→ LexerSpec ── check ──┐
//! Rules in code ─┘                        ├─→ Lexer ─→ ε-NFA
//! the attributes of a derive ── derived ──┘
//! ```

#[cfg(feature = "full")]
pub(super) mod check;
mod definitions;
pub(super) mod derived;
mod edges;
mod enumeration;
mod errors;
#[cfg(feature = "full")]
pub(super) mod file;
mod flex;
mod inheritance;
mod lazy;
pub(super) mod listing;
mod modes;
mod nfa;
mod references;
pub(super) mod shared;
pub mod spec;
#[cfg(feature = "full")]
mod values;

pub(super) use definitions::Home;
pub use derived::TokenRule;
pub use enumeration::Enumeration;

use self::inheritance::Rank;
use crate::CollectVec;
use crate::syntax::CountedRepeat;
use crate::{Assertion, Expr, LookAround, Side, Span};

/// The rules and modes of a lexer.
#[derive(Debug)]
pub struct Lexer {
    /// The rules. Of two matches of one length, that of the earlier rule wins, but a mode's own
    /// rules come before those that it inherits.
    pub rules: Vec<LexerRule>,
    /// The name of each mode as a Rust variant. The lexer begins in the first.
    pub modes: Vec<String>,
    /// How many modes can be pushed.
    pub mode_depth: usize,
    /// What `Token` has beside its variants, or `None` if the user's enum has a derive instead.
    pub enumeration: Option<Enumeration>,
}

/// A rule of a [`Lexer`].
#[derive(Clone, Debug)]
pub struct LexerRule {
    /// Its name.
    pub name: String,
    /// The union of its patterns and literals. It does not match the empty string.
    pub expr: Expr,
    /// Its trailing context: what must follow a match, and is not consumed.
    pub followed_by: Option<Expr>,
    /// Its name as a Rust identifier.
    pub variant: String,
    /// Where its name is, or in a derive its pattern.
    pub span: Span,
    /// Its patterns and literals as they were written, for a comment in the output.
    pub text: String,
    /// The largest of its patterns' [`largest_repeat`](crate::syntax::Pattern::largest_repeat).
    pub(super) largest_repeat: Option<CountedRepeat>,
    /// The place of its first word boundary.
    pub(super) boundary: Option<Span>,
    /// Whether it is written with `\A` or `\z`, which tells that the edge of the input is meant.
    pub names_input_edge: bool,
    /// Whether its matches give no token.
    pub skip: bool,
    /// The modes in which it applies, as indices into [`Lexer::modes`]: those that it is written
    /// for, and then those that inherit it. A rule that is only a variant of `Token` has none.
    pub modes: Vec<usize>,
    /// Its rank in each of `modes`.
    ranks: Vec<Rank>,
    /// The mode that a match enters.
    pub push: Option<usize>,
    /// Whether a match leaves the current mode.
    pub pop: bool,
    /// For a token that nests: the opener, which `expr` matches, and then the closer.
    pub nested: Option<[String; 2]>,
    /// Its priority, if it belongs to a derive.
    pub priority: Option<usize>,
}

impl LexerRule {
    /// Creates a rule that no input matches.
    fn named(name: String, span: Span) -> Self {
        Self {
            variant: name.clone(),
            name,
            span,
            expr: Expr::Nothing,
            followed_by: None,
            text: String::new(),
            largest_repeat: None,
            boundary: None,
            names_input_edge: false,
            skip: false,
            modes: Vec::new(),
            ranks: Vec::new(),
            push: None,
            pop: false,
            nested: None,
            priority: None,
        }
    }

    /// Returns it as a rule of the modes in which it has `ranks`.
    fn ranked(self, ranks: Vec<Rank>) -> Self {
        Self { modes: ranks.iter().map(|rank| rank.mode).collect_vec(), ranks, ..self }
    }

    /// Returns it as a rule of a lexer with one mode.
    fn in_only_mode(self) -> Self {
        self.ranked(vec![Rank { mode: 0, height: 1 }])
    }

    /// Returns true if it has a lazy quantifier outside all look-arounds and atomic groups.
    pub fn has_lazy_quantifier(&self) -> bool {
        lazy::has_lazy(&self.expr)
    }

    /// Returns true if it has a look-around or an atomic group, of whatever length.
    pub fn looks_around(&self) -> bool {
        let is_neighbor = |node: &Expr| matches!(node, Expr::Look(Assertion::Neighbor(_)));
        let mut exprs = self.followed_by.iter().chain([&self.expr]);
        exprs.any(|expr| expr.looks_around() || expr.contains(&is_neighbor))
    }

    /// Returns true if a scan reads past the end of its token before it can accept, so that the end
    /// is recorded under a tag.
    pub fn has_end_tag(&self) -> bool {
        self.followed_by.is_some() || self.expr.contains(&reads_ahead)
    }
}

/// Returns true if `node` can leave a match in doubt after its end. An assertion by itself cannot,
/// since a DFA decides that by the context of the next symbol. Within a look-behind it can.
fn reads_ahead(node: &Expr) -> bool {
    let sees_next = |node: &Expr| matches!(node, Expr::Look(look) if look.looks(Side::Ahead));
    match node {
        Expr::LookAround(LookAround { side: Side::Ahead, .. }, _) | Expr::Atomic(_) => true,
        Expr::LookAround(_, sub) => sub.contains(&sees_next),
        _ => false,
    }
}

impl Lexer {
    /// Whether its rules are the attributes of a derive, and so mean what they do to logos.
    pub fn is_derived(&self) -> bool {
        self.enumeration.is_none()
    }

    /// Returns true if the rule `first` wins a tie with the rule `second` in every mode that has
    /// both.
    pub fn wins_ties(&self, first: usize, second: usize) -> bool {
        let mut heights = vec![0; self.modes.len()];
        for rank in &self.rules[second].ranks {
            heights[rank.mode] = rank.height;
        }
        self.rules[first].ranks.iter().all(|rank| {
            rank.height > heights[rank.mode] || rank.height == heights[rank.mode] && first < second
        })
    }
}
