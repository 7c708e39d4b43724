//! Translates an expression into the instructions of a backtracking matcher.
//!
//! This is Thompson's construction from right to left: each part is given the instruction that
//! follows it, and returns its first. Nothing runs the result. `unfold` turns it into a graph.
//!
//! ```text
//! a|b       split(a, b)
//! a*        split(round, exit)     round: a, then split(round, exit)
//! (a?)*     the same, but the round is between `BeginRound` and `EndRound`
//! (?>a|ab)  a split that knows the `EndAtomic` of its group
//! ```
//!
//! # Invariants
//!
//! - Every cycle that reads nothing passes through a `BeginRound` and its `EndRound`.
//! - Every loop is closed by a split, whose first branch goes round again if the loop is greedy.
//! - A look-behind is translated like a look-ahead, from left to right.

use super::graph::{NodeId, START_TAG, Wanted, add_node};
use crate::{
    Assertion, Binding, Budget, EmptyRound, Expr, Id, LimitError, LookAround, Marker, Repeat,
    SetId, Side,
};

/// One step of the matcher. Its ids are positions in [`Program::instructions`].
#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    /// The end of an expression, or of the operand of a look-around.
    Accept,
    Fail,
    Read {
        set: SetId,
        next: NodeId,
    },
    /// `atomic_end` is the end of the innermost atomic group around the choice, if there is one.
    Split {
        first: NodeId,
        second: NodeId,
        atomic_end: Option<NodeId>,
    },
    Tag {
        tag: u32,
        next: NodeId,
    },
    Look {
        assertion: Assertion,
        next: NodeId,
    },
    LookAround {
        kind: LookAround,
        operand: NodeId,
        next: NodeId,
    },
    EndAtomic {
        next: NodeId,
    },
    Store {
        binding: Binding,
        next: NodeId,
    },
    Test {
        binding: Binding,
        next: NodeId,
    },
    SearchStart {
        next: NodeId,
    },
    /// Begins a round of a loop whose operand can be empty. If the round reads nothing and not
    /// `may_be_empty`, the path fails.
    BeginRound {
        may_be_empty: bool,
        next: NodeId,
    },
    EndRound {
        after_reading: NodeId,
        if_empty: NodeId,
    },
}

/// The instructions of some expressions.
pub(super) struct Program {
    pub(super) instructions: Vec<Instruction>,
    /// The first instruction of each expression.
    pub(super) starts: Vec<NodeId>,
}

/// Translates `exprs`. Tags from `tag_count` on are left out.
pub(super) fn translate(
    exprs: &[&Expr],
    tag_count: usize,
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<Program, LimitError> {
    let mut translator = Translator { instructions: Vec::new(), budget };
    let accept = translator.add(Instruction::Accept)?;
    let scope = Scope { tag_count, atomic_end: None, is_last: wanted == Wanted::PreferredMatch };
    let mut starts = Vec::new();
    for expr in exprs {
        starts.push(translator.translate(expr, accept, scope)?);
    }
    Ok(Program { instructions: translator.instructions, starts })
}

/// What is known of the place of a part in its expression.
#[derive(Clone, Copy)]
struct Scope {
    /// The number of tags that are recorded here.
    tag_count: usize,
    atomic_end: Option<NodeId>,
    /// Whether nothing after the part can fail and come back for another of its matches.
    is_last: bool,
}

impl Scope {
    /// Returns the scope of a part that has something after it.
    fn followed(self) -> Self {
        Self { is_last: false, ..self }
    }
}

struct Translator<'a> {
    instructions: Vec<Instruction>,
    budget: &'a mut Budget,
}

impl Translator<'_> {
    fn add(&mut self, instruction: Instruction) -> Result<NodeId, LimitError> {
        add_node(&mut self.instructions, instruction, self.budget)
    }

    /// Adds the instructions of `expr` before `next`, and returns the first.
    fn translate(&mut self, expr: &Expr, next: NodeId, scope: Scope) -> Result<NodeId, LimitError> {
        // A repetition of nothing adds no instruction, and must still run out of budget.
        self.budget.spend(1)?;
        match expr {
            Expr::Epsilon => Ok(next),
            Expr::Set(set) => self.add(Instruction::Read { set: *set, next }),
            Expr::Look(assertion) => self.add(Instruction::Look { assertion: *assertion, next }),
            Expr::Concat(items) => self.concat(items, next, scope),
            Expr::Union(items) => self.union(items, next, scope),
            Expr::Repeat(repeat, sub) => self.repeat(*repeat, sub, next, scope),
            Expr::Group(number, sub) => {
                let start_tag = 2 * *number as u32;
                let end = self.tag(start_tag + 1, next, scope)?;
                let operand = self.translate(sub, end, scope)?;
                self.tag(start_tag, operand, scope)
            }
            Expr::LookAround(kind, sub) => self.look_around(*kind, sub, next, scope),
            Expr::Atomic(sub) if scope.is_last => self.translate(sub, next, scope),
            Expr::Atomic(sub) => {
                let end = self.add(Instruction::EndAtomic { next })?;
                self.translate(sub, end, Scope { atomic_end: Some(end), is_last: true, ..scope })
            }
            Expr::Marker(Marker::MatchStart) => self.tag(START_TAG, next, scope),
            Expr::Marker(Marker::SearchStart) => self.add(Instruction::SearchStart { next }),
            &Expr::Marker(Marker::Store(binding)) => self.add(Instruction::Store { binding, next }),
            &Expr::Marker(Marker::Test(binding)) => self.add(Instruction::Test { binding, next }),
            Expr::Nothing => self.add(Instruction::Fail),
            Expr::Sigma | Expr::Intersection(_) | Expr::Difference(_) | Expr::Complement(_) => {
                unreachable!("no syntax has both look-around and the operators of textbooks")
            }
        }
    }

    fn tag(&mut self, tag: u32, next: NodeId, scope: Scope) -> Result<NodeId, LimitError> {
        if tag as usize >= scope.tag_count {
            return Ok(next);
        }
        self.add(Instruction::Tag { tag, next })
    }

    fn concat(
        &mut self,
        items: &[Expr],
        mut next: NodeId,
        mut scope: Scope,
    ) -> Result<NodeId, LimitError> {
        for item in items.iter().rev() {
            next = self.translate(item, next, scope)?;
            scope = scope.followed();
        }
        Ok(next)
    }

    /// Adds the alternatives as a balanced tree of splits, so that passes can recurse on it.
    fn union(&mut self, items: &[Expr], next: NodeId, scope: Scope) -> Result<NodeId, LimitError> {
        match items {
            [] => self.add(Instruction::Fail),
            [only] => self.translate(only, next, scope),
            _ => {
                let (earlier, later) = items.split_at(items.len() / 2);
                let first = self.union(earlier, next, scope)?;
                let second = self.union(later, next, scope)?;
                self.add(Instruction::Split { first, second, atomic_end: scope.atomic_end })
            }
        }
    }

    fn look_around(
        &mut self,
        kind: LookAround,
        sub: &Expr,
        next: NodeId,
        scope: Scope,
    ) -> Result<NodeId, LimitError> {
        let inside = Scope {
            tag_count: if kind.is_negated { 0 } else { scope.tag_count },
            atomic_end: None,
            // A look-behind fails after a match that ends in the wrong place.
            is_last: kind.side == Side::Ahead,
        };
        let accept = self.add(Instruction::Accept)?;
        let operand = self.translate(sub, accept, inside)?;
        self.add(Instruction::LookAround { kind, operand, next })
    }

    /// Adds the rounds that may happen, and before them those that must.
    fn repeat(
        &mut self,
        repeat: Repeat,
        sub: &Expr,
        exit: NodeId,
        scope: Scope,
    ) -> Result<NodeId, LimitError> {
        let scope = scope.followed();
        let mut required = repeat.min;
        let mut next = exit;
        if let Some(max) = repeat.max {
            for _ in repeat.min..max {
                let round = self.translate(sub, next, scope)?;
                next = self.add(choice(repeat, round, exit, scope))?;
            }
        } else {
            next = self.endless_rounds(repeat, sub, exit, scope)?;
            // The loop's first round is the last required one, if there is any.
            if required == 0 {
                next = self.add(choice(repeat, next, exit, scope))?;
            } else {
                required -= 1;
            }
        }
        for _ in 0..required {
            next = self.translate(sub, next, scope)?;
        }
        Ok(next)
    }

    /// Adds one or more rounds of `sub`.
    fn endless_rounds(
        &mut self,
        repeat: Repeat,
        sub: &Expr,
        exit: NodeId,
        scope: Scope,
    ) -> Result<NodeId, LimitError> {
        let again = self.add(Instruction::Fail)?;
        if !sub.is_nullable() {
            let round = self.translate(sub, again, scope)?;
            self.instructions[again.index()] = choice(repeat, round, exit, scope);
            return Ok(round);
        }
        let end = self.add(Instruction::EndRound { after_reading: again, if_empty: exit })?;
        let next = self.translate(sub, end, scope)?;
        let may_be_empty = repeat.empty_round == EmptyRound::Ends;
        let later_round = self.add(Instruction::BeginRound { may_be_empty, next })?;
        self.instructions[again.index()] = choice(repeat, later_round, exit, scope);
        self.add(Instruction::BeginRound { may_be_empty: true, next })
    }
}

/// Returns the split between one more `round` and the `exit`, in the order that `repeat` prefers.
fn choice(repeat: Repeat, round: NodeId, exit: NodeId, scope: Scope) -> Instruction {
    let [first, second] = if repeat.lazy { [exit, round] } else { [round, exit] };
    Instruction::Split { first, second, atomic_end: scope.atomic_end }
}
