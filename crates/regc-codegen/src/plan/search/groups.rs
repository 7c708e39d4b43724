//! What finds the groups of a match.

use regc_subset::{Policy, Sharing};
use regc_thompson::{Expr, LimitError, Nfa, Repeat, thompson};

use crate::plan::Planning;
use crate::plan::scan::{Form, Load, Role, Scanner};

/// The lowest bound that most matches of a whole pattern keep within.
const LARGE_BOUND: u32 = 50;

#[derive(Debug)]
pub(crate) enum Groups {
    /// This DFA runs from the start of the match.
    Tagged(Box<Scanner>),
    /// The Pike VM runs over its span, unless the other has the answer.
    SecondPass(Option<Unbounded>),
    /// There are none but the match itself.
    None,
}

/// The tagged DFA of a pattern without its large upper bounds. It prefers what the pattern does, so a
/// match of at most `longest` bytes, which cannot have passed a bound, is the pattern's own.
#[derive(Debug)]
pub(crate) struct Unbounded {
    pub(crate) scanner: Box<Scanner>,
    pub(crate) longest: usize,
}

/// What the rest of the search is like.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) load: Load,
    pub(super) is_simulated: bool,
    pub(super) is_guarded: bool,
    pub(super) can_be_empty: bool,
}

impl Groups {
    pub(super) fn new(
        planning: &mut Planning,
        nfa: &Nfa,
        setting: Setting,
    ) -> Result<Self, LimitError> {
        if nfa.rules()[0].tag_count == 0 {
            return Ok(Self::None);
        }
        let tagged = if setting.is_simulated { None } else { tagged(planning, nfa, setting.load)? };
        // Beside a guard, the Pike VM takes no more room.
        let is_good =
            |scanner: &Scanner| !setting.is_guarded || !matches!(scanner.form, Form::Table(_));
        let wants_other = !setting.can_be_empty && !tagged.as_ref().is_some_and(is_good);
        let unbounded = if wants_other { unbounded(planning, nfa)? } else { None };
        Ok(match (tagged, unbounded) {
            (Some(scanner), None) => Self::Tagged(Box::new(scanner)),
            (_, unbounded) => Self::SecondPass(unbounded),
        })
    }
}

fn tagged(planning: &mut Planning, nfa: &Nfa, load: Load) -> Result<Option<Scanner>, LimitError> {
    let dfa = match planning.attempt(nfa, Policy::Captures(Sharing::Shared)) {
        None => planning
            .needed(nfa, Policy::Captures(Sharing::Private))
            .inspect_err(|_| planning.are_groups_to_blame = true)?,
        shared => shared,
    };
    dfa.map(|dfa| Scanner::new(planning, Role::Captures(load), dfa)).transpose()
}

fn unbounded(planning: &mut Planning, nfa: &Nfa) -> Result<Option<Unbounded>, LimitError> {
    let (least, mut longest) =
        (if planning.options.always_simulates { 2 } else { LARGE_BOUND }, u32::MAX);
    let expr = planning.program.expr().map(|expr| without_bounds(expr, least, &mut longest));
    let Some(expr) = expr.filter(|_| longest < u32::MAX) else { return Ok(None) };
    let operators = planning.program.universe.operators();
    let nfa = thompson::build(&expr, nfa.rules()[0].tag_count, &operators, planning.budget)?;
    let Some(dfa) = planning.attempt(&nfa, Policy::Captures(Sharing::Shared)) else {
        return Ok(None);
    };
    let scanner = Box::new(Scanner::new(planning, Role::Captures(Load::Light), dfa)?);
    Ok(Some(Unbounded { scanner, longest: longest.min(u16::MAX.into()) as usize }))
}

/// `expr` without the upper bounds from `least` on, of which `lowest` gets the lowest. Only those of
/// single symbols outside any loop go, since a loop on the empty string has an order of its own.
fn without_bounds(expr: &Expr, least: u32, lowest: &mut u32) -> Expr {
    let mut loosen = |expr: &Expr| without_bounds(expr, least, lowest);
    match expr {
        Expr::Concat(items) => Expr::Concat(items.iter().map(loosen).collect()),
        Expr::Union(items) => Expr::Union(items.iter().map(loosen).collect()),
        Expr::Group(number, sub) => Expr::Group(*number, Box::new(loosen(sub))),
        Expr::Repeat(repeat @ Repeat { max: Some(1), .. }, sub) => {
            Expr::Repeat(*repeat, Box::new(loosen(sub)))
        }
        Expr::Repeat(repeat @ Repeat { min, max: Some(max), .. }, sub)
            if *max >= least && max / 2 >= *min && matches!(**sub, Expr::Set(_)) =>
        {
            *lowest = (*lowest).min(*max);
            let mut endless = *repeat;
            endless.max = None;
            Expr::Repeat(endless, sub.clone())
        }
        other => other.clone(),
    }
}
