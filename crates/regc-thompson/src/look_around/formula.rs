//! Boolean formulas about the text ahead, as binary decision diagrams.
//!
//! # Problem
//!
//! A path that has passed look-aheads owes something to the text that is still to come, such as
//! "this node holds and that one does not". The debt becomes part of a state, so two ways of writing
//! the same formula must be one value, or there would be no end of states.
//!
//! # Idea
//!
//! A formula is a decision on its least variable, with a formula for each outcome. Equal decisions
//! are stored once, and one with equal outcomes is not made. Then equivalent formulas have equal
//! ids (Bryant, "Graph-based algorithms for Boolean function manipulation", 1986).
//!
//! # Example
//!
//! ```text
//! x ∧ ¬y     if x then (if y then false else true) else false
//! ```
//!
//! # Invariants
//!
//! - Along every path, the variables ascend.
//! - No path has more than [`MAX_DEPTH`] decisions, so the operations may recurse.

use hashbrown::HashMap;

use crate::{Budget, Id, Interner, Limit, LimitError, id_type};

/// The most that a pass over a formula, or over the graph, may recurse.
pub(super) const MAX_DEPTH: u32 = 1_000;
/// The steps of work and the bytes for one operation whose result is not known yet.
const STEPS_PER_OPERATION: usize = 25;
const BYTES_PER_OPERATION: usize = 80;

id_type! {
    /// A formula in [`Formulas`].
    Formula
}

impl Formula {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);
}

/// The number of a variable. The constants have the greatest, so that they come last.
pub(super) type Variable = u32;

/// A formula that is not a constant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Decision {
    pub(super) variable: Variable,
    pub(super) if_true: Formula,
    pub(super) if_false: Formula,
}

/// The operands of [`Formulas::choose`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Choice {
    condition: Formula,
    then: Formula,
    otherwise: Formula,
}

/// All the formulas of one construction.
pub(super) struct Formulas {
    decisions: Interner<Decision>,
    /// The most decisions on a path, for each formula.
    depths: Vec<u32>,
    choices: HashMap<Choice, Formula>,
}

impl Formulas {
    pub(super) fn new() -> Self {
        let mut decisions = Interner::default();
        for constant in [Formula::FALSE, Formula::TRUE] {
            let variable = Variable::MAX;
            decisions.intern(Decision { variable, if_true: constant, if_false: constant });
        }
        Self { decisions, depths: vec![0, 0], choices: HashMap::new() }
    }

    /// Returns the first decision of `formula`, or `None` if it is a constant.
    pub(super) fn decision(&self, formula: Formula) -> Option<Decision> {
        (formula > Formula::TRUE).then(|| self.decisions.values()[formula.index()])
    }

    pub(super) fn variable(&mut self, variable: Variable) -> Result<Formula, LimitError> {
        self.intern(Decision { variable, if_true: Formula::TRUE, if_false: Formula::FALSE })
    }

    /// Returns the formula "if `condition` then `then`, else `otherwise`". The connectives are its
    /// special cases: `a ∧ b` is "if `a` then `b`, else false".
    pub(super) fn choose(
        &mut self,
        condition: Formula,
        then: Formula,
        otherwise: Formula,
        budget: &mut Budget,
    ) -> Result<Formula, LimitError> {
        if condition == Formula::TRUE || then == otherwise {
            return Ok(then);
        }
        if condition == Formula::FALSE {
            return Ok(otherwise);
        }
        if then == Formula::TRUE && otherwise == Formula::FALSE {
            return Ok(condition);
        }
        let choice = Choice { condition, then, otherwise };
        if let Some(&known) = self.choices.get(&choice) {
            return Ok(known);
        }
        budget.spend(STEPS_PER_OPERATION)?;
        budget.fit(BYTES_PER_OPERATION * self.choices.len())?;

        let operands = [condition, then, otherwise];
        let decisions = operands.map(|operand| self.decisions.values()[operand.index()]);
        let variable = decisions.iter().map(|decision| decision.variable).fold(u32::MAX, u32::min);
        let mut assuming = |value: bool| {
            let [condition, then, otherwise] = std::array::from_fn(|at| match decisions[at] {
                decision if decision.variable != variable => operands[at],
                decision if value => decision.if_true,
                decision => decision.if_false,
            });
            self.choose(condition, then, otherwise, budget)
        };
        let decision = Decision { variable, if_true: assuming(true)?, if_false: assuming(false)? };
        let formula = self.intern(decision)?;
        self.choices.insert(choice, formula);
        Ok(formula)
    }

    fn intern(&mut self, decision: Decision) -> Result<Formula, LimitError> {
        if decision.if_true == decision.if_false {
            return Ok(decision.if_true);
        }
        let depth = 1 + self.depth(decision.if_true).max(self.depth(decision.if_false));
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        let number = self.decisions.intern(decision);
        if number == self.depths.len() {
            self.depths.push(depth);
        }
        Ok(Formula::new(number))
    }

    fn depth(&self, formula: Formula) -> u32 {
        self.depths[formula.index()]
    }

    /// Returns the value of `formula` if the variables have those that `value_of` gives.
    pub(super) fn evaluate(
        &self,
        mut formula: Formula,
        value_of: impl Fn(Variable) -> bool,
    ) -> bool {
        while let Some(Decision { variable, if_true, if_false }) = self.decision(formula) {
            formula = if value_of(variable) { if_true } else { if_false };
        }
        formula == Formula::TRUE
    }

    /// Returns the variables that `formula` depends on, some of them several times.
    pub(super) fn variables(&self, formula: Formula) -> Vec<Variable> {
        let mut seen = Interner::starting_with(formula);
        let mut variables = Vec::new();
        let mut next = 0;
        while let Some(&part) = seen.values().get(next) {
            next += 1;
            if let Some(Decision { variable, if_true, if_false }) = self.decision(part) {
                variables.push(variable);
                seen.intern(if_true);
                seen.intern(if_false);
            }
        }
        variables
    }
}

/// Returns the error for a recursion beyond [`MAX_DEPTH`].
pub(super) fn too_deep() -> LimitError {
    LimitError { limit: Limit::Nesting, value: MAX_DEPTH.into() }
}
