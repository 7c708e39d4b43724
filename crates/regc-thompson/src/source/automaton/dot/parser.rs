//! The statements of DOT, by recursive descent. Each is applied to the graph as it is read.
//!
//! ```text
//! graph      [strict] (digraph | graph) [id] body
//! body       { statement… }
//! statement  (node | edge | graph) attributes  |  id = value
//!            |  operand (-> operand)… [attributes]
//! operand    id[:port] (, id[:port])…  |  [subgraph [id]] body
//! ```
//!
//! `scope` is always the number of the subgraph that is being read.

use super::graph::{Attributes, Ends, Graph, MEANINGFUL, ROOT};
use super::tokens::{Id, Tokens};
use crate::source::automaton::draft::MOST_WARNINGS;
use crate::text::mention;
use crate::{Budget, Diagnostic, Span};

/// The deepest nesting of subgraphs.
const DEEPEST: usize = 50;
/// About how many bytes a node, an edge or a subgraph takes.
const BYTES_EACH: usize = 500;
/// About how many bytes it takes to list a node in one more subgraph.
const BYTES_PER_MEMBERSHIP: usize = 16;

/// A graph, and the warnings about how it is written.
pub(super) struct Parsed {
    pub(super) graph: Graph,
    pub(super) warnings: Vec<Diagnostic>,
}

/// What stands at one end of an edge.
enum Operand {
    /// A list of nodes, which is written with commas between them.
    Nodes(Vec<usize>),
    Subgraph(usize),
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    graph: Graph,
    warnings: Vec<Diagnostic>,
    budget: &'a mut Budget,
    depth: usize,
}

pub(super) fn parse(text: &str, budget: &mut Budget) -> Result<Parsed, Diagnostic> {
    let mut tokens = Tokens::new(text);
    let is_strict = tokens.eat("strict");
    let is_directed = tokens.eat("digraph");
    if !is_directed && !tokens.eat("graph") {
        return Err(tokens.expected("`digraph`"));
    }
    let name = tokens.id()?.map(|id| id.text).unwrap_or_default();
    let graph = Graph::new(name, is_directed, is_strict);
    let mut parser = Parser { tokens, graph, warnings: Vec::new(), budget, depth: 0 };
    parser.body(ROOT)?;
    parser.end()?;
    Ok(Parsed { graph: parser.graph, warnings: parser.warnings })
}

impl Parser<'_> {
    /// Checks that nothing follows the graph.
    fn end(&mut self) -> Result<(), Diagnostic> {
        self.tokens.eat(";");
        if self.tokens.is_at_end() {
            return Ok(());
        }
        if ["strict", "digraph", "graph"].iter().any(|keyword| self.tokens.sees(keyword)) {
            return Err(Diagnostic::error("this is a second graph")
                .at(self.tokens.at()..self.tokens.at())
                .help("keep one automaton in a file"));
        }
        Err(self.tokens.expected("the end of the file"))
    }

    /// Reads the statements in braces.
    fn body(&mut self, scope: usize) -> Result<(), Diagnostic> {
        if self.depth > DEEPEST {
            return Err(self.tokens.expected("fewer subgraphs inside each other"));
        }
        if !self.tokens.eat("{") {
            return Err(self.tokens.expected("`{`"));
        }
        self.depth += 1;
        while !self.tokens.eat("}") {
            self.statement(scope)?;
            self.tokens.eat(";");
        }
        self.depth -= 1;
        Ok(())
    }

    fn statement(&mut self, scope: usize) -> Result<(), Diagnostic> {
        let start = self.tokens.at();
        if self.tokens.eat("node") {
            let defaults = self.defaults()?;
            self.graph.subgraphs[scope].node_defaults.set_all(&defaults);
        } else if self.tokens.eat("edge") {
            let defaults = self.defaults()?;
            self.graph.subgraphs[scope].edge_defaults.set_all(&defaults);
        } else if self.tokens.eat("graph") {
            self.defaults()?;
        } else {
            let id = self.tokens.id()?;
            if id.is_some() && self.tokens.eat("=") {
                self.tokens.value()?;
            } else {
                let first = self.operand(scope, id)?;
                self.chain(scope, first, start)?;
            }
        }
        Ok(())
    }

    /// Reads the rest of a statement about nodes or edges, which began at `start`.
    fn chain(&mut self, scope: usize, first: Operand, start: usize) -> Result<(), Diagnostic> {
        let mut operands = vec![first];
        while self.edge_sign()? {
            let id = self.tokens.id()?;
            operands.push(self.operand(scope, id)?);
        }
        let span = start..self.tokens.last_end;
        let attributes = self.attributes()?;
        match &operands[..] {
            [Operand::Nodes(nodes)] => {
                for &node in nodes {
                    self.graph.nodes[node].attributes.set_all(&attributes);
                }
            }
            [Operand::Subgraph(_)] if attributes.get("shape").is_some() => self.warn(
                Diagnostic::warning("Graphviz ignores attributes after braces, and so does regc")
                    .at(span.clone())
                    .help("list the nodes without braces, as in `p, q [shape=doublecircle]`"),
            ),
            _ => {}
        }
        for pair in operands.windows(2) {
            self.connect(scope, &pair[0], &pair[1], &attributes, &span)?;
        }
        Ok(())
    }

    /// Takes the `->` or `--` that this kind of graph has, if one is next.
    fn edge_sign(&mut self) -> Result<bool, Diagnostic> {
        let sign = if self.graph.is_directed { "->" } else { "--" };
        if self.tokens.eat(sign) {
            return Ok(true);
        }
        if self.tokens.sees("->") || self.tokens.sees("--") {
            return Err(self.tokens.expected("`->` in a `digraph`, and `--` in a `graph`"));
        }
        Ok(false)
    }

    /// Adds an edge from each of `tails` to each of `heads`.
    fn connect(
        &mut self,
        scope: usize,
        tails: &Operand,
        heads: &Operand,
        attributes: &Attributes,
        span: &Span,
    ) -> Result<(), Diagnostic> {
        let tails = self.nodes_of(tails);
        let heads = self.nodes_of(heads);
        self.budget.spend(tails.len() + heads.len())?;
        for &tail in &tails {
            for &head in &heads {
                self.budget.hold(BYTES_EACH + attributes.text("key").len())?;
                self.graph.mention_edge(scope, Ends { tail, head }, attributes, span.clone());
            }
        }
        Ok(())
    }

    fn nodes_of(&self, operand: &Operand) -> Vec<usize> {
        match operand {
            Operand::Nodes(nodes) => nodes.clone(),
            Operand::Subgraph(subgraph) => {
                self.graph.subgraphs[*subgraph].nodes.iter().copied().collect()
            }
        }
    }

    /// Reads the list of nodes that begins with `first`, or without that a subgraph.
    fn operand(&mut self, scope: usize, first: Option<Id>) -> Result<Operand, Diagnostic> {
        let Some(first) = first else { return self.subgraph(scope).map(Operand::Subgraph) };
        let mut nodes = vec![self.node(scope, first)?];
        while self.tokens.eat(",") {
            let id = self.required_id("a node")?;
            nodes.push(self.node(scope, id)?);
        }
        Ok(Operand::Nodes(nodes))
    }

    /// Returns the node called `id`, and skips a port after it, which says only where an edge
    /// touches.
    fn node(&mut self, scope: usize, id: Id) -> Result<usize, Diagnostic> {
        while self.tokens.eat(":") {
            self.required_id("a port")?;
        }
        let next_number = self.graph.nodes.len();
        let node = self.graph.mention_node(scope, id);
        let bytes_of_node = if node == next_number { BYTES_EACH } else { 0 };
        self.budget.hold(bytes_of_node + BYTES_PER_MEMBERSHIP * (self.depth - 1))?;
        Ok(node)
    }

    fn subgraph(&mut self, scope: usize) -> Result<usize, Diagnostic> {
        let name = if self.tokens.eat("subgraph") {
            self.tokens.id()?
        } else if self.tokens.sees("{") {
            None
        } else {
            return Err(self.tokens.expected("a node, `->` or `}`"));
        };
        self.budget.hold(BYTES_EACH)?;
        let subgraph = self.graph.open_subgraph(scope, name.map(|id| id.text));
        self.body(subgraph)?;
        Ok(subgraph)
    }

    /// Reads the attributes after `node`, `edge` or `graph`.
    fn defaults(&mut self) -> Result<Attributes, Diagnostic> {
        if !self.tokens.sees("[") {
            return Err(self
                .tokens
                .expected("`[` after a keyword; quote a node that is called so"));
        }
        self.attributes()
    }

    fn attributes(&mut self) -> Result<Attributes, Diagnostic> {
        let mut attributes = Attributes::default();
        while self.tokens.eat("[") {
            while !self.tokens.eat("]") {
                self.attribute(&mut attributes)?;
                if !self.tokens.eat(",") {
                    self.tokens.eat(";");
                }
            }
        }
        Ok(attributes)
    }

    fn attribute(&mut self, attributes: &mut Attributes) -> Result<(), Diagnostic> {
        let name = self.required_id("an attribute or `]`")?;
        if !self.tokens.eat("=") {
            return Err(self.tokens.expected("`=` and a value"));
        }
        let value = self.tokens.value()?;
        match MEANINGFUL.into_iter().find(|spelling| spelling.eq_ignore_ascii_case(&name.text)) {
            Some(spelling) if spelling == name.text => attributes.set(spelling, value),
            Some(spelling) => {
                let message = format!("Graphviz ignores {}, and so does regc", mention(&name.text));
                let warning = Diagnostic::warning(message).at(name.span);
                self.warn(warning.help(format!("write `{spelling}`")));
            }
            None => {}
        }
        Ok(())
    }

    fn required_id(&mut self, what: &str) -> Result<Id, Diagnostic> {
        self.tokens.id()?.ok_or_else(|| self.tokens.expected(what))
    }

    /// Keeps the first few warnings.
    fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(warning);
        }
    }
}
