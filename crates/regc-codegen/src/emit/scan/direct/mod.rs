//! Printing an automaton as direct code, in which the state is the position in the program.

mod layout;
mod reading;
mod tree;

use regc_thompson::{ContextId, Id, Interner};

use self::layout::Layout;
use self::reading::Reading;
use self::tree::Jump::{Break, Continue};
use self::tree::Label;
use self::tree::Statement::{self, Block, Comment, If, Jump, LetElse, Loop, Match, Plain};
use super::Scanners;
use super::steps::Steps;
use crate::dfa::MinId;
use crate::emit::code::{Code, byte_pattern, number_pattern};
use crate::emit::link::mentions;
use crate::emit::scope::Scope;
use crate::plan::scan::Scanner;
use crate::plan::scan::direct::{Arm, Direct, Dispatch, Outcome};

/// The block whose end is the end of the scan.
const SCAN: Label = Label("scan", None);

/// Declares what the scanner `name` needs, and gives its body.
pub(super) fn body(
    scope: &mut Scope,
    scanners: Scanners,
    name: &str,
    scanner: &Scanner,
    direct: &Direct,
) -> String {
    let builder = Builder {
        steps: Steps::new(scanner, scanners.alphabet),
        reading: Reading::new(scope, name, direct, scanners.is_utf8),
        layout: Layout::new(&scanner.dfa, &direct.dispatches),
        dispatches: &direct.dispatches,
    };
    let mut code = Code::default();
    tree::print(&tree::prune(vec![builder.scan()], &[]), &mut code);
    let resume = if mentions(&code.text, "resume") { "let mut resume;\n" } else { "" };
    builder.steps.framed(&(resume.to_string() + &code.text))
}

struct Builder<'a> {
    steps: Steps<'a>,
    reading: Reading<'a>,
    layout: Layout,
    dispatches: &'a [Dispatch],
}

fn label(name: &'static str, state: MinId) -> Label {
    Label(name, Some(state.index()))
}

fn plain(statements: impl IntoIterator<Item = String>) -> Vec<Statement> {
    statements.into_iter().map(Plain).collect()
}

fn stop_if_earliest(steps: impl IntoIterator<Item = String>) -> Statement {
    let body = plain(steps).into_iter().chain([Jump(Break(SCAN))]);
    If("is_earliest", body.collect())
}

/// A choice by number, whose last arm takes all others.
fn numbered(value: &str, mut arms: Vec<(String, Vec<Statement>)>) -> Statement {
    arms.last_mut().into_iter().for_each(|last| last.0 = "_".into());
    Match(value.into(), arms)
}

impl Builder<'_> {
    fn scan(&self) -> Statement {
        let mut distinct = Interner::default();
        let starts: Vec<_> =
            self.steps.dfa.starts().iter().flatten().map(|&start| distinct.intern(start)).collect();
        let arm = |(number, start): (usize, &Option<MinId>)| {
            let entries: Vec<_> =
                (0..starts.len()).filter(|&entry| starts[entry] == number).collect();
            (
                number_pattern(&entries),
                start.map_or(vec![Jump(Break(SCAN))], |start| self.jump(None, start)),
            )
        };
        let mut body =
            vec![numbered("entry", distinct.values().iter().enumerate().map(arm).collect())];
        for number in 0..self.layout.regions.len() {
            body = vec![Block(self.before_region(number), body)];
            body.extend(self.region(number));
        }
        Block(SCAN, body)
    }

    fn before_region(&self, number: usize) -> Label {
        let roots = &self.layout.regions[number].roots;
        label(if roots.len() == 1 { "to" } else { "to_cycle" }, self.layout.roots[roots.start])
    }

    fn region(&self, number: usize) -> Vec<Statement> {
        let (region, roots) = (&self.layout.regions[number], &self.layout.roots);
        let root =
            |place: usize| Loop(label("again", roots[place]), self.states(roots[place], place));
        if region.roots.len() == 1 {
            return vec![root(region.roots.start)];
        }
        let entry = |&place: &usize| {
            (roots[place].index().to_string(), vec![Jump(Break(label("to", roots[place])))])
        };
        let mut body = vec![numbered("resume", region.entries.iter().map(entry).collect())];
        for place in region.roots.clone() {
            body = vec![Block(label("to", roots[place]), body), root(place)];
        }
        vec![Loop(label("cycle", roots[region.roots.start]), body)]
    }

    /// What goes to the root `to`, from inside the root at the place `from`.
    fn jump(&self, from: Option<usize>, to: MinId) -> Vec<Statement> {
        let place = self.layout.places[to.index()].unwrap_or_default();
        let number = self.layout.regions.partition_point(|region| region.roots.end <= place);
        let region = &self.layout.regions[number];
        let jump = match from.filter(|from| region.roots.contains(from)) {
            Some(from) if from == place => return vec![Jump(Continue(label("again", to)))],
            Some(from) if from < place => return vec![Jump(Break(label("to", to)))],
            Some(_) => Continue(label("cycle", self.layout.roots[region.roots.start])),
            None => Break(self.before_region(number)),
        };
        let resume = (region.entries.len() > 1).then(|| Plain(format!("resume = {};", to.index())));
        resume.into_iter().chain([Jump(jump)]).collect()
    }

    /// `first` and its heirs, inside the root at the place `root`.
    fn states(&self, first: MinId, root: usize) -> Vec<Statement> {
        let chain = std::iter::successors(Some(first), |state| self.layout.heirs[state.index()]);
        let each = |state: MinId| {
            let stops = self.steps.stops_on_entry(state) == Some(true);
            [Comment(format!("{}: {}", state.index(), self.steps.example(state)))]
                .into_iter()
                .chain(stops.then(|| stop_if_earliest([self.steps.record_any()])))
                .chain([Loop(label("state", state), self.state(state, root))])
        };
        chain.flat_map(each).collect()
    }

    fn state(&self, state: MinId, root: usize) -> Vec<Statement> {
        let dispatch @ Dispatch { arms, compared, .. } = &self.dispatches[state.index()];
        let accept = self.steps.dfa.verdict(state).before(ContextId::EDGE);
        let is_open = arms.iter().any(|arm| arm.outcome != Outcome { accept, edge: None });
        let mut at_end = plain(
            self.steps.record(accept).into_iter().chain(self.steps.starve().filter(|_| is_open)),
        );
        at_end.push(Jump(Break(SCAN)));
        if !is_open {
            return at_end;
        }
        let (by_byte, others) = arms.split_at(*compared);
        let compare = |arm: &Arm| (byte_pattern(&arm.bytes.ranges()), self.arm(state, root, arm));
        let Some(lookup) = self.reading.lookup(dispatch) else {
            let named = by_byte
                .iter()
                .map(compare)
                .map(|(pattern, body)| (format!("Some({pattern})"), body));
            let last = [("None".into(), at_end), ("_".into(), self.arm(state, root, &others[0]))];
            return vec![Match("input.get(at)".into(), named.chain(last).collect())];
        };
        let look_up = |(number, arm): (usize, &Arm)| {
            let number = if number + 1 == others.len() { "_".into() } else { number.to_string() };
            (self.reading.pattern(&number, arm), self.arm(state, root, arm))
        };
        let rest =
            ("_".into(), vec![Match(lookup, others.iter().enumerate().map(look_up).collect())]);
        vec![
            LetElse("Some(&byte) = input.get(at)".into(), at_end),
            Match("byte".into(), by_byte.iter().map(compare).chain([rest]).collect()),
        ]
    }

    fn arm(&self, state: MinId, root: usize, arm: &Arm) -> Vec<Statement> {
        let mut body = plain(self.steps.record(arm.outcome.accept));
        let Some((to, program)) = arm.outcome.edge else {
            body.push(Jump(Break(SCAN)));
            return body;
        };
        if arm.outcome.accept.is_some() && self.steps.stops_on_entry(state) == Some(false) {
            body.push(stop_if_earliest([]));
        }
        body.extend(plain(self.steps.moves(program).chain([self.reading.advance(arm)])));
        if to == state {
            body.push(Jump(Continue(label("state", state))));
        } else if self.layout.places[to.index()].is_some() {
            body.extend(self.jump(Some(root), to));
        } else if self.layout.heirs[state.index()] == Some(to) {
            body.push(Jump(Break(label("state", state))));
        } else {
            body.extend(self.states(to, root));
        }
        body
    }
}
