//! The control flow of direct code, and its simplification.
//!
//! # Problem
//!
//! It is simplest to give each state a loop, each jump target a labelled block, and each arm a
//! jump. Most of those are not needed. They would make the code hard to read, and rustc warns of
//! unused labels and of needless jumps.
//!
//! # Idea
//!
//! The states are first built as a [`Flow`], a tree that knows its jumps. [`simplify`] walks it
//! with the list of the jumps that mean the same as reaching the end of the current body, and
//! removes those. A loop that nothing continues becomes a block, a block that nothing leaves goes,
//! and some shapes of `match` become `while let` or `let … else`. [`lower`] then makes the syntax
//! tree.
//!
//! # Example
//!
//! ```text
//! 'state1: loop {                                         while let Some(b'a') = input.get(at) {
//!     match input.get(at) {                                   at += 1;
//!         Some(b'a') => { at += 1; continue 'state1; }    }
//!         _ => { break 'scan; }
//!     }
//! }
//! ```
//!
//! The left becomes the right, if it is the last statement in the block `'scan`.
//!
//! # Invariants
//!
//! - Before simplification, no body of a loop or of an arm can reach its end: each ends in a jump.
//! - Simplification keeps the order of all steps, and the target of every jump that it keeps.

use regc_thompson::CollectVec;

use crate::emit::syntax::{
    self, Block, Expr, Statement, arm, comment, if_, labelled, let_, let_else, let_matches, match_,
    while_,
};

/// The label of a block or a loop: a word, and the number of a state unless there is only one such.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label {
    pub(super) word: &'static str,
    pub(super) state: Option<usize>,
}

impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "'{}", self.word)?;
        self.state.map_or(Ok(()), |number| write!(f, "{number}"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Jump {
    Break(Label),
    Continue(Label),
}

/// A statement of direct code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    /// A statement that does not jump.
    Step(Statement),
    Comment(String),
    Jump(Jump),
    Block {
        label: Label,
        body: Vec<Flow>,
    },
    /// A loop that repeats by a `continue`. Only simplification lets it reach the end of its body.
    Loop {
        label: Label,
        body: Vec<Flow>,
    },
    If {
        condition: &'static str,
        body: Vec<Flow>,
    },
    WhileLet {
        pattern: String,
        value: Expr,
        body: Vec<Flow>,
    },
    /// The last case takes what the others leave.
    Match {
        value: Expr,
        cases: Vec<Case>,
    },
    LetElse {
        pattern: String,
        value: Expr,
        otherwise: Vec<Flow>,
    },
}

/// An arm of a [`Flow::Match`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Case {
    pub(super) pattern: String,
    pub(super) body: Vec<Flow>,
}

impl Flow {
    fn has(&self, jump: Jump) -> bool {
        match self {
            Self::Step(_) | Self::Comment(_) => false,
            Self::Jump(this) => *this == jump,
            Self::Block { body, .. }
            | Self::Loop { body, .. }
            | Self::If { body, .. }
            | Self::WhileLet { body, .. }
            | Self::LetElse { otherwise: body, .. } => has(body, jump),
            Self::Match { cases, .. } => cases.iter().any(|case| has(&case.body, jump)),
        }
    }
}

fn has(body: &[Flow], jump: Jump) -> bool {
    body.iter().any(|statement| statement.has(jump))
}

/// Whether `body` is only steps and jumps.
fn is_straight(body: &[Flow]) -> bool {
    body.iter().all(|statement| matches!(statement, Flow::Step(_) | Flow::Jump(_)))
}

/// The jump that `body` ends in, if it is straight.
fn final_jump(body: &[Flow]) -> Option<Jump> {
    match body {
        [.., Flow::Jump(jump)] if is_straight(body) => Some(*jump),
        _ => None,
    }
}

/// `body` without what it does not need. Reaching its end is the same as any of the jumps `exits`.
pub(super) fn simplify(body: Vec<Flow>, exits: &[Jump]) -> Vec<Flow> {
    let count = body.len();
    let mut simplified = Vec::new();
    for (number, statement) in body.into_iter().enumerate() {
        let exits = if number + 1 == count { exits } else { &[] };
        match statement {
            Flow::Jump(jump) if exits.contains(&jump) => {}
            Flow::Loop { label, body } if has(&body, Jump::Continue(label)) => {
                simplify_loop(label, body, exits, &mut simplified);
            }
            Flow::Block { label, body } | Flow::Loop { label, body } => {
                simplify_block(label, body, exits, &mut simplified);
            }
            Flow::Match { value, cases } => simplify_match(value, cases, exits, &mut simplified),
            other => simplified.push(other),
        }
    }
    simplified
}

/// A block begins with the first statement that leaves it, and is left out if none does.
fn simplify_block(label: Label, body: Vec<Flow>, exits: &[Jump], simplified: &mut Vec<Flow>) {
    let leave = Jump::Break(label);
    let mut body = simplify(body, &[exits, &[leave]].concat());
    let Some(mut first) = body.iter().position(|statement| statement.has(leave)) else {
        return simplified.extend(body);
    };
    // A comment stays with what it describes.
    if let [.., Flow::Comment(_)] = body[..first] {
        first -= 1;
    }
    let inside = body.split_off(first);
    simplified.extend(body);
    simplified.push(Flow::Block { label, body: inside });
}

/// A loop that repeats in only one straight case becomes a `while let`, with the other cases after
/// it.
fn simplify_loop(label: Label, mut body: Vec<Flow>, exits: &[Jump], simplified: &mut Vec<Flow>) {
    let again = Jump::Continue(label);
    if let [Flow::Match { value, cases }] = &mut body[..]
        && let Some(at) = cases.iter().position(|case| has(&case.body, again))
        && is_straight(&cases[at].body)
        && cases[at].pattern != "_"
        && !cases[at + 1..].iter().any(|case| has(&case.body, again))
    {
        let Case { pattern, body: repeated } = cases.remove(at);
        let value = value.clone();
        simplified.push(Flow::WhileLet { pattern, value, body: simplify(repeated, &[again]) });
        return simplify_block(label, body, exits, simplified);
    }
    simplified.push(Flow::Loop { label, body: simplify(body, &[again]) });
}

/// Cases that do what the last does are left to it. If then only the last is left, there is no
/// `match`. If one other is left which falls through while the last jumps, it is a `let … else`.
fn simplify_match(value: Expr, mut cases: Vec<Case>, exits: &[Jump], simplified: &mut Vec<Flow>) {
    let Some(last) = cases.pop() else { return };
    if last.pattern == "_" {
        cases.retain(|case| case.body != last.body);
    }
    let falls_through =
        |case: &Case| final_jump(&case.body).is_some_and(|jump| exits.contains(&jump));
    let jumps_away =
        |case: &Case| final_jump(&case.body).is_some_and(|jump| !exits.contains(&jump));
    match &cases[..] {
        [] => {
            // The pattern may bind the width of the symbol, which the body then needs.
            if last.pattern.contains("width") {
                simplified.push(Flow::Step(let_(last.pattern, value)));
            }
            simplified.extend(simplify(last.body, exits));
        }
        [only] if last.pattern == "_" && falls_through(only) && jumps_away(&last) => {
            let Case { mut pattern, body } = cases.remove(0);
            // A `let` takes alternatives only inside parentheses.
            if pattern.contains(" | ") && !pattern.ends_with(')') {
                pattern = format!("({pattern})");
            }
            simplified.push(Flow::LetElse { pattern, value, otherwise: last.body });
            simplified.extend(simplify(body, exits));
        }
        _ => {
            cases.push(last);
            let simplify_case = |case: Case| Case { body: simplify(case.body, exits), ..case };
            let cases = cases.into_iter().map(simplify_case).collect_vec();
            simplified.push(Flow::Match { value, cases });
        }
    }
}

/// `body` as a block of the syntax tree.
pub(super) fn lower(body: Vec<Flow>) -> Block {
    body.into_iter().map(lower_statement).collect()
}

fn lower_statement(statement: Flow) -> Statement {
    match statement {
        Flow::Step(step) => step,
        Flow::Comment(text) => comment(text),
        Flow::Jump(Jump::Break(label)) => syntax::jump(format!("break {label}")).into(),
        Flow::Jump(Jump::Continue(label)) => syntax::jump(format!("continue {label}")).into(),
        Flow::Block { label, body } => labelled(label, lower(body)).into(),
        Flow::Loop { label, body } => {
            let is_named = has(&body, Jump::Break(label)) || has(&body, Jump::Continue(label));
            Expr::Loop { label: is_named.then(|| label.to_string()), body: lower(body) }.into()
        }
        Flow::If { condition, body } => if_(condition, lower(body)).into(),
        Flow::WhileLet { pattern, value, body } => {
            while_(let_matches(pattern, value), lower(body)).into()
        }
        Flow::LetElse { pattern, value, otherwise } => let_else(pattern, value, lower(otherwise)),
        Flow::Match { value, cases } => lower_match(value, cases).into(),
    }
}

/// A `match`, or an `if` where the second of two cases does nothing.
fn lower_match(value: Expr, mut cases: Vec<Case>) -> Expr {
    if !matches!(&cases[..], [_, second] if second.body.is_empty()) {
        return match_(value, cases.into_iter().map(|case| arm(case.pattern, lower(case.body))));
    }
    let Case { pattern, body } = cases.swap_remove(0);
    let condition = match pattern.as_str() {
        "None" => value.method_without_arguments("is_none"),
        _ => let_matches(pattern, value),
    };
    if_(condition, lower(body))
}
