//! The kernel `direct`: an automaton as code, in which the state is the place in the program.
//!
//! A table makes each step wait for the load of the one before. In direct code a step is a branch,
//! which the processor predicts and runs past. re2c generates its lexers in this way (Bumbulis and
//! Cowan, "RE2C: a more versatile scanner generator").
//!
//! `layout.rs` decides where each state goes, this file builds the states and their jumps,
//! `reading.rs` has the code that reads and skips input, and `flow.rs` simplifies the result.
//!
//! The labels of the generated code are these, for the state 7:
//!
//! | label | is on | a jump to it |
//! |---|---|---|
//! | `'scan` | the block around everything | ends the scan |
//! | `'state7` | the loop of one state | `continue`: a self-loop. `break`: on to its fall-through. |
//! | `'again7` | the loop of a root with its children | goes back to the root |
//! | `'to7` | the block that ends before a root | goes forwards to the root |
//! | `'cycle7` | the loop of the region that begins with 7 | goes back to the root in `resume` |
//! | `'to_cycle7` | the block that ends before that region | goes forwards to the root in `resume` |

mod flow;
mod layout;
mod reading;

use regc_thompson::CollectVec;
use regc_thompson::{ContextId, Id, Interner};

use self::flow::Jump::{Break, Continue};
use self::flow::{Case, Flow, Label};
use self::layout::Layout;
use self::reading::Reading;
use super::Scanners;
use super::steps::{EarlyStop, Steps};
use crate::dfa::MinId;
use crate::emit::scope::Scope;
use crate::emit::syntax::literal::{byte_pattern, number_pattern};
use crate::emit::syntax::{Block, Expr, assign, atom, block, let_unassigned};
use crate::plan::scan::Scanner;
use crate::plan::scan::direct::{Arm, Direct, Dispatch, Outcome, Transition};

const SCAN: Label = Label { word: "scan", state: None };
const END_SCAN: Flow = Flow::Jump(Break(SCAN));

/// Declares what the scanner `name` needs, and returns the body of its function.
pub(super) fn body(
    scope: &mut Scope,
    scanners: Scanners,
    name: &str,
    scanner: &Scanner,
    direct: &Direct,
) -> Block {
    let builder = Builder {
        steps: Steps::new(scanner, scanners.alphabet),
        reading: Reading::new(scope, name, direct, scanners.is_utf8),
        layout: Layout::new(&scanner.dfa, &direct.dispatches),
        dispatches: &direct.dispatches,
    };
    let code = flow::lower(flow::simplify(vec![builder.scan()], &[]));
    let resume = code.mentions("resume").then(|| let_unassigned("mut resume"));
    builder.steps.frame(block![resume, code])
}

struct Builder<'a> {
    steps: Steps<'a>,
    reading: Reading<'a>,
    layout: Layout,
    dispatches: &'a [Dispatch],
}

fn label(word: &'static str, state: MinId) -> Label {
    Label { word, state: Some(state.index()) }
}

fn steps(assignments: impl IntoIterator<Item = Expr>) -> Vec<Flow> {
    assignments.into_iter().map(|assignment| Flow::Step(assignment.into())).collect_vec()
}

fn case(pattern: impl ToString, body: Vec<Flow>) -> Case {
    Case { pattern: pattern.to_string(), body }
}

/// Ends the scan after `assignments`, if it wants the earliest match.
fn stop_if_earliest(assignments: Vec<Expr>) -> Flow {
    let mut body = steps(assignments);
    body.push(END_SCAN);
    Flow::If { condition: "is_earliest", body }
}

/// A `match` on the number in `variable`, whose last case takes all other numbers.
fn switch_on(variable: &str, mut cases: Vec<Case>) -> Flow {
    if let Some(last) = cases.last_mut() {
        last.pattern = "_".into();
    }
    Flow::Match { value: atom(variable), cases }
}

impl Builder<'_> {
    /// The whole scan: the jump to the start state, and then the regions, each after the end of a
    /// block that begins at the very top.
    fn scan(&self) -> Flow {
        let mut body = vec![self.jump_to_start()];
        for number in 0..self.layout.regions.len() {
            body =
                vec![Flow::Block { label: self.before_region(number), body }, self.region(number)];
        }
        Flow::Block { label: SCAN, body }
    }

    fn jump_to_start(&self) -> Flow {
        let mut distinct = Interner::default();
        let starts = self.steps.dfa.starts().iter().flatten();
        let numbers = starts.map(|&start| distinct.intern(start)).collect_vec();
        let mut cases = Vec::new();
        for (number, start) in distinct.values().iter().enumerate() {
            let entries = (0..numbers.len()).filter(|&at| numbers[at] == number).collect_vec();
            let body = start.map_or(vec![END_SCAN], |start| self.jump_to_root(None, start));
            cases.push(case(number_pattern(&entries), body));
        }
        switch_on("entry", cases)
    }

    /// The label of the block that ends before the region with this `number`.
    fn before_region(&self, number: usize) -> Label {
        let places = &self.layout.regions[number].roots;
        label(if places.len() == 1 { "to" } else { "to_cycle" }, self.layout.roots[places.start])
    }

    fn region(&self, number: usize) -> Flow {
        let region = &self.layout.regions[number];
        let roots = &self.layout.roots;
        if region.roots.len() == 1 {
            return self.root(region.roots.start);
        }
        let resume_at = |&place: &usize| {
            case(roots[place].index(), vec![Flow::Jump(Break(label("to", roots[place])))])
        };
        let mut body =
            vec![switch_on("resume", region.entries.iter().map(resume_at).collect_vec())];
        for place in region.roots.clone() {
            body = vec![Flow::Block { label: label("to", roots[place]), body }, self.root(place)];
        }
        Flow::Loop { label: label("cycle", roots[region.roots.start]), body }
    }

    /// The root at `place`, with all the states inside it.
    fn root(&self, place: usize) -> Flow {
        let root = self.layout.roots[place];
        Flow::Loop { label: label("again", root), body: self.states_from(root, place) }
    }

    /// The jump to the root `to`, from inside the root at the place `from` or else from the top.
    fn jump_to_root(&self, from: Option<usize>, to: MinId) -> Vec<Flow> {
        let place = self.layout.places[to.index()].unwrap_or_default();
        let number = self.layout.regions.partition_point(|region| region.roots.end <= place);
        let region = &self.layout.regions[number];
        let to_top_of_region = match from.filter(|from| region.roots.contains(from)) {
            Some(from) if from == place => return vec![Flow::Jump(Continue(label("again", to)))],
            Some(from) if from < place => return vec![Flow::Jump(Break(label("to", to)))],
            Some(_) => Continue(label("cycle", self.layout.roots[region.roots.start])),
            None => Break(self.before_region(number)),
        };
        let mut body = steps((region.entries.len() > 1).then(|| assign("resume", to.index())));
        body.push(Flow::Jump(to_top_of_region));
        body
    }

    /// The state `first` and its chain of fall-throughs, inside the root at the place `root`.
    fn states_from(&self, first: MinId, root: usize) -> Vec<Flow> {
        let mut body = Vec::new();
        let mut next = Some(first);
        while let Some(state) = next {
            body.push(Flow::Comment(format!("{}: {}", state.index(), self.steps.example(state))));
            if self.steps.early_stop(state) == Some(EarlyStop::OnEntry) {
                body.push(stop_if_earliest(self.steps.record_any()));
            }
            body.push(Flow::Loop { label: label("state", state), body: self.state(state, root) });
            next = self.layout.fall_throughs[state.index()];
        }
        body
    }

    /// One state: it reads a symbol, and chooses an arm by comparing the byte or by a table.
    fn state(&self, state: MinId, root: usize) -> Vec<Flow> {
        let dispatch = &self.dispatches[state.index()];
        let accept = self.steps.dfa.verdict(state).before(ContextId::EDGE);
        let can_go_on =
            dispatch.arms.iter().any(|arm| arm.outcome != Outcome { accept, edge: None });
        let mut at_end = steps(self.steps.record(accept));
        at_end.extend(steps(self.steps.ask_for_more().filter(|_| can_go_on)));
        at_end.push(END_SCAN);
        if !can_go_on {
            return at_end;
        }

        let (compared, others) = dispatch.arms.split_at(dispatch.compared);
        let by_byte =
            |arm: &Arm| case(byte_pattern(&arm.bytes.ranges()), self.arm(state, root, arm));
        let mut cases = compared.iter().map(by_byte).collect_vec();
        let Some(lookup) = self.reading.lookup(dispatch) else {
            for case in &mut cases {
                case.pattern = format!("Some({})", case.pattern);
            }
            cases.push(case("None", at_end));
            cases.push(case("_", self.arm(state, root, &others[0])));
            return vec![Flow::Match { value: atom("input.get(at)"), cases }];
        };
        let mut looked_up = Vec::new();
        for (number, arm) in others.iter().enumerate() {
            let number = (number + 1 < others.len()).then_some(number);
            looked_up.push(case(self.reading.pattern(number, arm), self.arm(state, root, arm)));
        }
        cases.push(case("_", vec![Flow::Match { value: lookup, cases: looked_up }]));
        let pattern = "Some(&byte)".into();
        vec![
            Flow::LetElse { pattern, value: atom("input.get(at)"), otherwise: at_end },
            Flow::Match { value: atom("byte"), cases },
        ]
    }

    /// What `state` does on the symbols of `arm`. It ends in a jump, or in a state that does.
    fn arm(&self, state: MinId, root: usize, arm: &Arm) -> Vec<Flow> {
        let mut body = steps(self.steps.record(arm.outcome.accept));
        let Some(Transition { to, program }) = arm.outcome.edge else {
            body.push(END_SCAN);
            return body;
        };
        if arm.outcome.accept.is_some() && self.steps.early_stop(state) == Some(EarlyStop::OnMatch)
        {
            body.push(stop_if_earliest(Vec::new()));
        }
        body.extend(steps(self.steps.moves(program)));
        body.extend(steps([self.reading.advance(arm)]));
        if to == state {
            body.push(Flow::Jump(Continue(label("state", state))));
        } else if self.layout.places[to.index()].is_some() {
            body.extend(self.jump_to_root(Some(root), to));
        } else if self.layout.fall_throughs[state.index()] == Some(to) {
            body.push(Flow::Jump(Break(label("state", state))));
        } else {
            body.extend(self.states_from(to, root));
        }
        body
    }
}
