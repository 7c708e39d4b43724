//! The statements of DOT.

use super::graph::{Attributes, Ends, Graph, MEANINGFUL, ROOT};
use super::tokens::{Id, Tokens};
use crate::source::automaton::MOST_WARNINGS;
use crate::text::mention;
use crate::{Budget, Diagnostic, Span};

/// The deepest nesting of subgraphs.
const DEEPEST: usize = 50;
/// About what a node, an edge or a subgraph takes.
const BYTES_EACH: usize = 500;

/// A graph, and the warnings about how it is written.
pub(super) struct Parsed {
    pub(super) graph: Graph,
    pub(super) warnings: Vec<Diagnostic>,
}

/// What stands at one end of an edge.
enum Operand {
    /// They have commas between them.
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

    /// The statements in braces.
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

    /// The rest of a statement about nodes or edges, which began at `start`.
    fn chain(&mut self, scope: usize, first: Operand, start: usize) -> Result<(), Diagnostic> {
        let mut operands = vec![first];
        while self.edge_sign()? {
            let id = self.tokens.id()?;
            operands.push(self.operand(scope, id)?);
        }
        let span = start..self.tokens.last_end;
        let own = self.attributes()?;
        match &operands[..] {
            [Operand::Nodes(nodes)] => {
                nodes.iter().for_each(|&node| self.graph.nodes[node].attributes.set_all(&own));
            }
            [Operand::Subgraph(_)] if own.get("shape").is_some() => self.warn(
                Diagnostic::warning("Graphviz ignores attributes after braces, and so does regc")
                    .at(span.clone())
                    .help("list the nodes without braces, as in `p, q [shape=doublecircle]`"),
            ),
            _ => {}
        }
        for pair in operands.windows(2) {
            self.connect(scope, &pair[0], &pair[1], &own, &span)?;
        }
        Ok(())
    }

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

    fn connect(
        &mut self,
        scope: usize,
        tails: &Operand,
        heads: &Operand,
        own: &Attributes,
        span: &Span,
    ) -> Result<(), Diagnostic> {
        let tails = self.nodes_of(tails);
        let heads = self.nodes_of(heads);
        self.budget.spend(tails.len() + heads.len())?;
        for &tail in &tails {
            for &head in &heads {
                self.budget.hold(BYTES_EACH + own.text("key").len())?;
                self.graph.mention_edge(scope, Ends { tail, head }, own, span.clone());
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

    /// The nodes that begin with `first`, or without that a subgraph.
    fn operand(&mut self, scope: usize, first: Option<Id>) -> Result<Operand, Diagnostic> {
        let Some(first) = first else { return self.subgraph(scope).map(Operand::Subgraph) };
        let mut nodes = vec![self.node(scope, first)?];
        while self.tokens.eat(",") {
            let id = self.required_id("a node")?;
            nodes.push(self.node(scope, id)?);
        }
        Ok(Operand::Nodes(nodes))
    }

    /// The node called `id`. A port after it says only where an edge touches it.
    fn node(&mut self, scope: usize, id: Id) -> Result<usize, Diagnostic> {
        while self.tokens.eat(":") {
            self.required_id("a port")?;
        }
        let known = self.graph.nodes.len();
        let node = self.graph.mention_node(scope, id);
        self.budget.hold(if node == known { BYTES_EACH } else { 0 } + 16 * (self.depth - 1))?;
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

    /// The attributes after `node`, `edge` or `graph`.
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
        match MEANINGFUL.into_iter().find(|known| known.eq_ignore_ascii_case(&name.text)) {
            Some(known) if known == name.text => attributes.set(known, value),
            Some(known) => {
                let message = format!("Graphviz ignores {}, and so does regc", mention(&name.text));
                let warning = Diagnostic::warning(message).at(name.span);
                self.warn(warning.help(format!("write `{known}`")));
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
