//! The kernel `match` of a scanner: a loop around one `match` on the state and the symbol.
//!
//! Each arm records the match that ends before the symbol, makes the moves of its edge, and gives
//! the next state or `None`.

use regc_thompson::CollectVec;
use regc_thompson::{ContextId, Id};

use super::Scanners;
use super::steps::{EarlyStop, Steps};
use super::table::start_state;
use crate::dfa::MinId;
use crate::emit::syntax::literal::{byte_pattern, number_pattern};
use crate::emit::syntax::*;
use crate::plan::scan::Scanner;
use crate::plan::scan::direct::{Direct, Dispatch, Outcome, Transition};

/// The body of the function for `scanner`.
pub(super) fn body(scanners: Scanners, scanner: &Scanner, direct: &Direct) -> Block {
    let steps = Steps::new(scanner, scanners.alphabet);
    let dfa = &scanner.dfa;
    if dfa.edge_count() == 0 && dfa.actions().accepts.is_empty() {
        return steps.frame(Block::default());
    }
    // A start that is dead gets a number that no arm has.
    let starts = dfa.starts().iter().flatten();
    let starts = starts.map(|start| start.map_or(dfa.state_count(), Id::index)).collect_vec();

    let mut step = early_stops(&steps);
    let mut scrutinee = vec!["state", "input.get(at)"];
    if scanners.is_utf8 {
        step.push(let_("scan::Symbol { class, width }", "after(input, at).unwrap_or_default()"));
        scrutinee.push("class");
    }
    let mut arms = Vec::new();
    for (state, dispatch) in dfa.states().zip(&direct.dispatches) {
        arms.extend(StateArms { steps: &steps, state, is_utf8: scanners.is_utf8 }.build(dispatch));
    }
    arms.push(arm("_", "None"));
    let step = block![
        step,
        let_("to", match_(tuple(scrutinee), arms)),
        let_else("Some(to)", "to", jump("break")),
        assign("state", "to"),
        add_assign("at", if scanners.is_utf8 { "width" } else { "1" }),
    ];
    steps.frame(block![let_("mut state", start_state(&starts, atom("entry"))), loop_(step)])
}

/// The tests that end an earliest scan, at the top of the loop.
fn early_stops(steps: &Steps) -> Block {
    let states_that_stop = |when: EarlyStop| -> Vec<usize> {
        let states = steps.dfa.states().filter(|&state| steps.early_stop(state) == Some(when));
        states.map(Id::index).collect_vec()
    };
    let mut tests = Block::default();
    let on_entry = states_that_stop(EarlyStop::OnEntry);
    if !on_entry.is_empty() {
        let must_stop = binary("is_earliest", "&&", matches_("state", number_pattern(&on_entry)));
        tests.push(if_(must_stop, Block::from_iter(steps.record_any()).and(jump("break"))));
    }
    if !states_that_stop(EarlyStop::OnMatch).is_empty() {
        tests.push(if_("is_earliest && last.label != 0", jump("break")));
    }
    tests
}

/// Builds the arms of one state.
struct StateArms<'a> {
    steps: &'a Steps<'a>,
    state: MinId,
    is_utf8: bool,
}

impl StateArms<'_> {
    fn build(&self, dispatch: &Dispatch) -> Vec<Arm> {
        let at_end = self.steps.dfa.verdict(self.state).before(ContextId::EDGE);
        // Symbols on which the state does what it does at the end of the input are left to its last
        // arm, or to the last of the whole `match`.
        let as_at_end = Outcome { accept: at_end, edge: None };
        let mut arms = Vec::new();
        for planned in dispatch.arms.iter().filter(|planned| planned.outcome != as_at_end) {
            let body = self.body(planned.outcome);
            let ranges = planned.bytes.ranges();
            if !ranges.is_empty() {
                arms.push(self.arm(&format!("Some({})", byte_pattern(&ranges)), "_", body.clone()));
            }
            if planned.has_wide_symbols() {
                arms.push(self.arm("Some(0x80..)", &number_pattern(&planned.wide_classes), body));
            }
        }
        let can_go_on = dispatch.arms.iter().any(|planned| planned.outcome != as_at_end);
        let ask_for_more = self.steps.ask_for_more();
        if can_go_on && let Some(ask) = &ask_for_more {
            let record = Block::from_iter(self.steps.record(at_end));
            arms.push(self.arm("None", "_", block![record, ask.clone(), value("None")]));
        }
        let has_others = dispatch.arms.iter().any(|planned| planned.outcome == as_at_end);
        if at_end.is_some() && (has_others || ask_for_more.is_none()) {
            arms.push(self.arm("_", "_", self.body(as_at_end)));
        }
        if let Some(first) = arms.first_mut() {
            first.comment = Some(format!("after {}", self.steps.example(self.state)));
        }
        arms
    }

    /// The arm for the patterns `byte` and `class`. Where all symbols are bytes, there is no class.
    fn arm(&self, byte: &str, class: &str, body: Block) -> Arm {
        let state = self.state.index();
        if self.is_utf8 {
            arm(format!("({state}, {byte}, {class})"), body)
        } else {
            arm(format!("({state}, {byte})"), body)
        }
    }

    fn body(&self, outcome: Outcome) -> Block {
        let record = Block::from_iter(self.steps.record(outcome.accept));
        let Some(Transition { to, program }) = outcome.edge else {
            return record.and(value("None"));
        };
        block![record, Block::from_iter(self.steps.moves(program)), value(some(to.index()))]
    }
}
