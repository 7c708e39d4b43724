//! The automaton that a picture shows.
//!
//! A node is a state if its options say so, or if a line with symbols touches it. A line with
//! symbols is an edge. An arrow without them marks the start if it comes from nowhere, or from a
//! node that is empty or says "start". Any other line that touches a state could be an edge that
//! would be lost, and is refused.

use super::picture::{End, Label, Line, Node, Picture};
use super::tips::Tips;
use crate::source::automaton::items::Reader;
use crate::source::automaton::{Automaton, Draft, edge_labels};
use crate::text::mention;
use crate::{Diagnostic, Span};

/// What may be written at the arrow that marks the start.
const START_WORDS: [&str; 6] = ["start", "start state", "initial", "init", "begin", "inicio"];

/// The edges of one label in one direction.
struct Transition {
    from: usize,
    to: usize,
    symbols: Vec<String>,
    span: Span,
}

struct Interpreter<'a, 'b> {
    picture: &'a Picture,
    draft: Draft<'a, 'b>,
    /// The state of each node that is one.
    states: Vec<Option<usize>>,
    transitions: Vec<Transition>,
}

/// Returns the automaton that `picture` shows.
pub(super) fn automaton<'a>(
    picture: &'a Picture,
    draft: Draft<'a, '_>,
) -> Result<Automaton, Diagnostic> {
    let mut interpreter =
        Interpreter { picture, draft, states: Vec::new(), transitions: Vec::new() };
    interpreter.declare_states()?;
    for line in &picture.lines {
        interpreter.read_line(line)?;
    }
    interpreter.warn_of_lone_states();
    let mut reader = Reader::new(interpreter.draft);
    add_transitions(&mut reader, &interpreter.transitions)?;
    reader.warn_of_look_alike();
    reader.draft.expect_accepting("give it the option `accepting`");
    reader
        .draft
        .finish(r"give it the option `initial`, as in `\node[state, initial] (q0) {$q_0$};`")
}

impl Interpreter<'_, '_> {
    fn declare_states(&mut self) -> Result<(), Diagnostic> {
        let mut has_edge = vec![false; self.picture.nodes.len()];
        for line in self.picture.lines.iter().filter(|line| line.is_drawn && has_symbols(line)) {
            if let [End::Node(start), End::Node(end)] = [line.start, line.end] {
                has_edge[start] = true;
                has_edge[end] = true;
            }
        }
        for (node, has_edge) in self.picture.nodes.iter().zip(has_edge) {
            let options = &node.options;
            let is_seen = options.is_drawn != Some(false) || !is_start_mark(node);
            let is_marked = options.is_initial || options.is_accepting;
            let is_state = has_edge || is_marked || options.is_state && is_seen;
            let state = if is_state { Some(self.declare(node)?) } else { None };
            self.states.push(state);
        }
        Ok(())
    }

    fn declare(&mut self, node: &Node) -> Result<usize, Diagnostic> {
        let options = &node.options;
        let state = self.draft.declare_unique(state_name(node), node.span.clone())?;
        if options.is_initial {
            self.draft.set_start(state);
        } else if let Some(word) = &options.initial_word {
            self.warn_of_word(word, "initial", node);
            self.draft.set_start(state);
        }
        if options.is_accepting {
            self.draft.set_accepting(state);
        } else if let Some(word) = &options.accepting_word {
            self.warn_of_word(word, "accepting", node);
            self.draft.set_accepting(state);
        }
        Ok(state)
    }

    fn warn_of_word(&mut self, word: &str, key: &str, node: &Node) {
        let warning = Diagnostic::warning(format!("reading {} as `{key}`", mention(word)));
        self.draft.warn(warning.at(node.span.clone()).help(format!("write `{key}`")));
    }

    fn state_at(&self, end: End) -> Option<usize> {
        match end {
            End::Node(node) => self.states[node],
            End::Point => None,
        }
    }

    fn read_line(&mut self, line: &Line) -> Result<(), Diagnostic> {
        let refuse =
            |message: &str, help: &str| Diagnostic::error(message).at(line.span.clone()).help(help);
        let ends = [line.start, line.end].map(|end| self.state_at(end));
        match ends {
            [Some(_), Some(_)] if !line.is_drawn && has_symbols(line) => Err(refuse(
                "this line has a label, but it is not drawn",
                r"write `edge`, or `\draw[->]`",
            )),
            _ if !line.is_drawn => Ok(()),
            [Some(start), Some(end)] if has_symbols(line) => self.read_edge(line, start, end),
            [Some(_), Some(_)] => Err(refuse(
                "this edge has no label",
                r"add `node {a}` before its target, or `node {$\varepsilon$}`",
            )),
            _ if has_symbols(line) => Err(refuse(
                "this line has a label, but it does not join two states",
                "name a state at each end, as in `(p) edge node {a} (q)`",
            )),
            [None, None] => Ok(()),
            [None, Some(state)] | [Some(state), None] => {
                if !self.marks_start(line) {
                    return Err(refuse(
                        "this line is neither an edge nor the arrow that marks the start",
                        "give an edge a label, mark states with `initial` and `accepting`, and remove other lines",
                    ));
                }
                self.draft.set_start(state);
                Ok(())
            }
        }
    }

    /// Whether `line`, which has a state at one end, points at it from nowhere.
    fn marks_start(&self, line: &Line) -> bool {
        let tips = line.tips.unwrap_or(Tips { at_start: false, at_end: true });
        let enters_at_end = self.state_at(line.end).is_some();
        let is_from_nowhere = match if enters_at_end { line.start } else { line.end } {
            End::Node(node) => is_start_mark(&self.picture.nodes[node]),
            End::Point => true,
        };
        is_from_nowhere && tips == Tips { at_start: !enters_at_end, at_end: enters_at_end }
    }

    /// Adds the transitions of `line`, which joins the states `start` and `end`. Where no option
    /// speaks of tips, the preamble that had the `->` was left out, so the line points forwards.
    fn read_edge(&mut self, line: &Line, start: usize, end: usize) -> Result<(), Diagnostic> {
        let tips = line.tips.unwrap_or(Tips { at_start: false, at_end: true });
        if !tips.at_start && !tips.at_end && start != end {
            let warning = Diagnostic::warning("this edge has no arrowhead, and is read forwards");
            self.draft.warn(warning.at(line.span.clone()).help("give it the option `->`"));
        }
        for label in &line.labels {
            let symbols = symbols(label)?;
            let transition = |from, to| Transition {
                from,
                to,
                symbols: symbols.clone(),
                span: label.span.clone(),
            };
            if tips.at_end || !tips.at_start {
                self.transitions.push(transition(start, end));
            }
            if tips.at_start {
                self.transitions.push(transition(end, start));
            }
        }
        Ok(())
    }

    /// Warns of a start or an accepting state that no edge touches. Its mark was most likely meant
    /// for another node, as when a name is given twice.
    fn warn_of_lone_states(&mut self) {
        let touched: hashbrown::HashSet<_> =
            self.transitions.iter().flat_map(|edge| [edge.from, edge.to]).collect();
        for (node, state) in self.picture.nodes.iter().zip(&self.states) {
            let is_lone = state.is_some_and(|state| !touched.contains(&state));
            if is_lone
                && !touched.is_empty()
                && node.options.is_accepting != node.options.is_initial
            {
                let message = format!("no edge touches the state {}", mention(&state_name(node)));
                let warning = Diagnostic::warning(message).at(node.span.clone());
                self.draft.warn(warning.help("check that each node has a name of its own"));
            }
        }
    }
}

/// Adds the edges of `transitions`. A picture declares no alphabet, so without `--alphabet` a `Σ`
/// means all the symbols of the other edges. That is why the edges with `Σ` come last.
fn add_transitions(reader: &mut Reader, transitions: &[Transition]) -> Result<(), Diagnostic> {
    let has_sigma = |edge: &&Transition| edge.symbols.iter().any(|symbol| symbol == "Σ");
    for edge in transitions.iter().filter(|edge| !has_sigma(edge)) {
        edge_labels::add_edges(reader, edge.from, &edge.symbols, edge.to, &edge.span)?;
    }
    if let Some(first) = transitions.iter().find(has_sigma)
        && reader.given_alphabet.is_none()
    {
        let labels: Vec<_> =
            reader.draft.automaton.edges.iter().map(|edge| edge.label.clone()).collect();
        reader.draft.declare_alphabet(&labels);
        let warning = Diagnostic::warning("reading `Σ` as any symbol that another edge has");
        reader
            .draft
            .warn(warning.at(first.span.clone()).help("list the symbols, or pass `--alphabet`"));
    }
    for edge in transitions.iter().filter(has_sigma) {
        edge_labels::add_edges(reader, edge.from, &edge.symbols, edge.to, &edge.span)?;
    }
    Ok(())
}

fn symbols(label: &Label) -> Result<Vec<String>, Diagnostic> {
    if let Some(command) = &label.unknown {
        return Err(Diagnostic::error(format!(
            "regc does not know what {} prints",
            mention(command)
        ))
        .at(label.span.clone())
        .help(r"write the symbol itself, or define the command in this file with `\newcommand`"));
    }
    edge_labels::symbols(&label.text, &label.span)
}

fn has_symbols(line: &Line) -> bool {
    line.labels.iter().any(|label| !says_start(&label.text))
}

fn is_start_mark(node: &Node) -> bool {
    node.text.trim().is_empty() || says_start(&node.text)
}

fn says_start(text: &str) -> bool {
    START_WORDS.iter().any(|word| text.trim().eq_ignore_ascii_case(word))
}

/// Returns the first line that a node shows, with `q0` for `q_0`, or else its name in the picture.
fn state_name(node: &Node) -> String {
    let shown = node.text.lines().map(str::trim).find(|line| !line.is_empty());
    let name = shown.or(node.options.names.first().map(|name| name.trim())).unwrap_or("q");
    let mut chars = name.chars().peekable();
    let mut plain = String::new();
    while let Some(c) = chars.next() {
        if c != '_' || !chars.peek().is_some_and(char::is_ascii_digit) {
            plain.push(c);
        }
    }
    plain
}
