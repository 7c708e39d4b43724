//! The DOT language, as far as it says which nodes and edges there are.

use std::collections::BTreeMap;

use regc_thompson::{Budget, Diagnostic, Interner, Span};

/// The deepest nesting of subgraphs.
const DEEPEST: usize = 50;

/// Each name with its value and the place of that.
pub(super) type Attributes = BTreeMap<String, (String, Span)>;

#[derive(Default)]
pub(super) struct Digraph {
    pub(super) ids: Interner<String>,
    /// For each id, where it is first.
    pub(super) nodes: Vec<(Attributes, Span)>,
    pub(super) edges: Vec<(usize, usize, Attributes, Span)>,
}

/// `text` from its first token on.
pub(super) fn skip_layout(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let closer = match text.as_bytes() {
            [b'/', b'/', ..] | [b'#', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text.split_once(closer).map_or(&text[text.len()..], |parts| parts.1);
    }
}

pub(super) fn parse(text: &str, budget: &mut Budget) -> Result<Digraph, Diagnostic> {
    let mut parser = Parser { text, rest: skip_layout(text), graph: Digraph::default(), budget };
    parser.keyword("strict");
    if !parser.keyword("digraph") {
        return Err(parser.expected("`digraph`"));
    }
    parser.id()?;
    parser.block(Default::default(), 0)?;
    if parser.rest.is_empty() {
        Ok(parser.graph)
    } else {
        Err(parser.expected("the end of the file"))
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    graph: Digraph,
    budget: &'a mut Budget,
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.') || !c.is_ascii() && !c.is_whitespace()
}

impl Parser<'_> {
    fn at(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn pass(&mut self, length: usize) {
        self.rest = skip_layout(&self.rest[length..]);
    }

    fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::error(format!("invalid DOT: expected {what}"))
            .at(self.at()..self.at())
            .help(r#"write `digraph { start [shape=point]; start -> p; p -> q [label="a"]; q [shape=doublecircle] }`"#)
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest.starts_with(sign).then(|| self.pass(sign.len())).is_some()
    }

    fn keyword(&mut self, name: &str) -> bool {
        let word = self.rest.split(|c| !is_word(c)).next().unwrap_or_default();
        word.eq_ignore_ascii_case(name).then(|| self.pass(name.len())).is_some()
    }

    /// A word, a string with its escapes left in, or the text of an HTML label.
    fn id(&mut self) -> Result<Option<(String, Span)>, Diagnostic> {
        let (mut value, mut chars) = (String::new(), self.rest.char_indices());
        let length = match chars.next() {
            Some((_, '"')) => loop {
                match chars.next().ok_or_else(|| self.expected("the end of this string"))? {
                    (at, '"') => break at + 1,
                    (_, '\\') => {
                        value.extend(['\\'].into_iter().chain(chars.next().map(|next| next.1)))
                    }
                    (_, c) => value.push(c),
                }
            },
            Some((_, '<')) => {
                let mut depth = 1;
                loop {
                    match chars.next().ok_or_else(|| self.expected("the end of this label"))? {
                        (at, '>') if depth == 1 => break at + 1,
                        (_, '>') => depth -= 1,
                        (_, '<') => depth += 1,
                        (_, c) => value.extend((depth == 1).then_some(c)),
                    }
                }
            }
            Some((_, c)) if is_word(c) || c == '-' && self.rest[1..].starts_with(is_word) => {
                value = std::iter::once(c)
                    .chain(chars.map(|next| next.1).take_while(|&c| is_word(c)))
                    .collect();
                value.len()
            }
            _ => return Ok(None),
        };
        let span = self.at()..self.at() + length;
        self.pass(length);
        Ok(Some((value, span)))
    }

    fn attributes(&mut self) -> Result<Attributes, Diagnostic> {
        let mut attributes = Attributes::new();
        while self.eat("[") {
            while !self.eat("]") {
                let (name, _) = self.id()?.ok_or_else(|| self.expected("an attribute or `]`"))?;
                let value = if self.eat("=") { self.id()? } else { None };
                attributes.insert(
                    name.to_lowercase(),
                    value.ok_or_else(|| self.expected("`=` and a value"))?,
                );
                _ = self.eat(",") || self.eat(";");
            }
        }
        Ok(attributes)
    }

    /// The statements in braces, under the `defaults` of nodes and of edges. It gives their nodes.
    fn block(
        &mut self,
        mut defaults: [Attributes; 2],
        depth: usize,
    ) -> Result<Vec<usize>, Diagnostic> {
        if depth > DEEPEST || !self.eat("{") {
            return Err(self.expected(if depth > DEEPEST {
                "fewer subgraphs inside each other"
            } else {
                "`{`"
            }));
        }
        let mut nodes = Vec::new();
        while !self.eat("}") {
            match ["node", "edge", "graph"].into_iter().position(|kind| self.keyword(kind)) {
                Some(kind) => {
                    let attributes = self.attributes()?;
                    defaults
                        .get_mut(kind)
                        .into_iter()
                        .for_each(|defaults| defaults.extend(attributes.clone()));
                }
                None => nodes.extend(self.statement(&defaults, depth)?),
            }
            self.eat(";");
        }
        Ok(nodes)
    }

    fn statement(
        &mut self,
        defaults: &[Attributes; 2],
        depth: usize,
    ) -> Result<Vec<usize>, Diagnostic> {
        let (before, start) = (self.rest, self.at());
        if self.id()?.is_some() && self.eat("=") {
            return self.id()?.map(|_| Vec::new()).ok_or_else(|| self.expected("a value"));
        }
        self.rest = before;
        let mut chain = vec![self.operand(defaults, depth)?];
        while self.eat("->") {
            chain.push(self.operand(defaults, depth)?);
        }
        let (span, own) =
            (start..start + self.text[start..self.at()].trim_end().len(), self.attributes()?);
        let mut attributes = defaults[1].clone();
        attributes.extend(own.clone());
        if let [nodes] = &chain[..] {
            self.hold(nodes.len(), &own)?;
            nodes.iter().for_each(|&node| self.graph.nodes[node].0.extend(own.clone()));
        }
        for pair in chain.windows(2) {
            self.hold(pair[0].len().saturating_mul(pair[1].len()), &attributes)?;
            for &from in &pair[0] {
                self.graph
                    .edges
                    .extend(pair[1].iter().map(|&to| (from, to, attributes.clone(), span.clone())));
            }
        }
        Ok(chain.concat())
    }

    /// Charges `copies` of `attributes`.
    fn hold(&mut self, copies: usize, attributes: &Attributes) -> Result<(), Diagnostic> {
        let bytes: usize =
            attributes.iter().map(|(name, value)| 100 + name.len() + value.0.len()).sum();
        Ok(self.budget.hold(copies.saturating_mul(400 + bytes).min(usize::MAX / 2))?)
    }

    /// The nodes of a subgraph, or some with commas between them.
    fn operand(
        &mut self,
        defaults: &[Attributes; 2],
        depth: usize,
    ) -> Result<Vec<usize>, Diagnostic> {
        if self.keyword("subgraph") && self.id().map(|_| true)? || self.rest.starts_with('{') {
            self.hold(1, &defaults[0]).and(self.hold(1, &defaults[1]))?;
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.eat(",") {
            let (id, span) = self.id()?.ok_or_else(|| self.expected("a node, `->` or `}`"))?;
            while self.eat(":") {
                self.id()?;
            }
            nodes.push(self.graph.ids.intern(id));
            if self.graph.nodes.len() < self.graph.ids.values().len() {
                self.hold(1, &defaults[0])?;
                self.graph.nodes.push((defaults[0].clone(), span));
            }
        }
        Ok(nodes)
    }
}
