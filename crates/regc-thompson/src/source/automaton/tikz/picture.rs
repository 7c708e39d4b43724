//! What a picture draws: nodes, and lines between nodes or other points.

use hashbrown::HashMap;

use super::options::Options;
use super::tips::Tips;
use crate::source::automaton::tex::{Macros, Place, Typesetter};
use crate::source::automaton::words::Item;
use crate::text::mention;
use crate::{Budget, Diagnostic, Span};

/// The steps of work for typesetting one byte of LaTeX.
const STEPS_PER_BYTE: usize = 100;

pub(super) struct Node {
    /// What it prints.
    pub(super) text: String,
    pub(super) options: Options,
    pub(super) span: Span,
}

/// What a node beside a line prints.
#[derive(Clone)]
pub(super) struct Label {
    pub(super) text: String,
    /// The first command in it that is not known.
    pub(super) unknown: Option<String>,
    pub(super) span: Span,
}

/// Where a line begins or ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    /// At the node with this number, or at one of its anchors.
    Node(usize),
    /// Somewhere else.
    Point,
}

pub(super) struct Line {
    pub(super) start: End,
    pub(super) end: End,
    /// Its arrowheads, or `None` if no option speaks of them.
    pub(super) tips: Option<Tips>,
    pub(super) is_drawn: bool,
    /// Its labels, without those that print nothing.
    pub(super) labels: Vec<Label>,
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct Picture {
    pub(super) nodes: Vec<Node>,
    pub(super) lines: Vec<Line>,
    /// What each name stands for now. A name that is given again is the later node's from then on.
    names: HashMap<String, End>,
}

/// A picture that is being read.
pub(super) struct Canvas<'a> {
    pub(super) picture: Picture,
    pub(super) macros: Macros,
    pub(super) budget: &'a mut Budget,
}

impl Canvas<'_> {
    /// Returns what `source` prints, which is written at `span`.
    pub(super) fn typeset(&mut self, source: &str, span: Span) -> Result<Label, Diagnostic> {
        let mut typesetter = Typesetter::new(&self.macros, Place::Label);
        typesetter.typeset(Item { raw: source, at: 0 }).map_err(|error| error.at(span.clone()))?;
        let text = String::from(typesetter.output.text());
        self.budget.hold(2 * text.len())?;
        self.budget.spend(STEPS_PER_BYTE * source.len())?;
        Ok(Label { text, unknown: typesetter.unknown, span })
    }
}

impl Picture {
    /// Adds `node`, and returns what its names now stand for.
    pub(super) fn add_node(&mut self, node: Node) -> End {
        let end = if node.options.is_coordinate { End::Point } else { End::Node(self.nodes.len()) };
        self.names.extend(node.options.names.iter().map(|name| (name.trim().into(), end)));
        self.nodes.push(node);
        end
    }

    /// Returns what `coordinate` means, which is the text between a pair of parentheses.
    pub(super) fn locate(&self, coordinate: Item) -> Result<End, Diagnostic> {
        let text = coordinate.raw.trim();
        let shifted = text.strip_prefix('[').and_then(|text| text.rsplit_once(']'));
        let text = shifted.map_or(text, |(_, after)| after.trim());
        if let Some(&end) = self.names.get(text) {
            return Ok(end);
        }
        let is_computed =
            text.contains([',', ':', '$']) || text.contains("|-") || text.contains("-|");
        if is_computed || text.starts_with("current ") || text.starts_with("intersection") {
            return Ok(End::Point);
        }
        let name = text.split_once('.').map_or(text, |(name, _anchor)| name.trim());
        self.names.get(name).copied().ok_or_else(|| {
            Diagnostic::error(format!("there is no node {}", mention(name)))
                .at(coordinate.span())
                .help(r"correct the name, or put `\node[state] (name) {…};` before this line")
        })
    }
}
