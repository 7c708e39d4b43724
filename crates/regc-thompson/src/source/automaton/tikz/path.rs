//! One path, from its command to its semicolon.
//!
//! A path moves a pen. `to`, `--` and curves draw from the pen to a target and move it there, and
//! pieces that meet away from any node make one line. `edge` draws a separate line and leaves the
//! pen where it is. A node that is no state is a label of the line that it stands in or after.

use super::options::{Keys, Options, Styles};
use super::picture::{Canvas, End, Label, Line, Node};
use super::tips::Tips;
use crate::source::automaton::tex::Scanner;
use crate::source::automaton::words::Item;
use crate::text::mention;
use crate::{Diagnostic, Span};

/// What a picture or a scope hands down to its paths.
#[derive(Clone, Default)]
pub(super) struct Scope {
    pub(super) styles: Styles,
    pub(super) tips: Option<Tips>,
}

/// A line that the pen has drawn. The options of the whole path decide how.
struct Stroke {
    /// Its index in the picture.
    line: usize,
    /// The options of its `to`, which override those of the path.
    local: Options,
}

/// A path that is being read.
pub(super) struct Path<'a, 'b, 'c> {
    canvas: &'a mut Canvas<'b>,
    scanner: &'a mut Scanner<'c>,
    styles: Styles,
    options: Options,
    pen: End,
    /// Where an `edge` would begin: at the pen, or at a node that has just been made.
    edge_start: End,
    /// The line that a label would now belong to.
    last_line: Option<usize>,
    strokes: Vec<Stroke>,
}

/// A node, before it is known whether it is a state or the label of a line.
struct ParsedNode {
    node: Node,
    /// Its text as a label.
    label: Label,
}

impl<'a, 'b, 'c> Path<'a, 'b, 'c> {
    pub(super) fn new(
        canvas: &'a mut Canvas<'b>,
        scanner: &'a mut Scanner<'c>,
        scope: &Scope,
    ) -> Self {
        Self {
            canvas,
            scanner,
            styles: scope.styles.clone(),
            options: Options { tips: scope.tips, ..Options::default() },
            pen: End::Point,
            edge_start: End::Point,
            last_line: None,
            strokes: Vec::new(),
        }
    }

    /// Reads the path that follows `command`, such as `\draw`.
    pub(super) fn read(mut self, command: Item) -> Result<(), Diagnostic> {
        self.apply_to_path("every path", command.span())?;
        match command.raw {
            r"\draw" | r"\filldraw" => self.options.is_drawn = Some(true),
            r"\node" => self.place_node(command.at, false)?,
            r"\coordinate" => self.place_node(command.at, true)?,
            _ => {}
        }
        while !self.scanner.eat(";") && !self.is_at_end() {
            self.operation()?;
        }
        for Stroke { line, local } in &self.strokes {
            let line = &mut self.canvas.picture.lines[*line];
            line.tips = local.tips.or(self.options.tips);
            line.is_drawn = local.is_drawn.or(self.options.is_drawn).unwrap_or(false);
        }
        Ok(())
    }

    fn is_at_end(&mut self) -> bool {
        self.scanner.skip_space();
        self.scanner.rest.raw.is_empty()
    }

    fn at(&mut self) -> usize {
        self.scanner.skip_space();
        self.scanner.rest.at
    }

    /// Reads the next operation of the path, such as options, a move, a node or a line.
    fn operation(&mut self) -> Result<(), Diagnostic> {
        let start = self.at();
        if let Some(list) = self.scanner.options()? {
            self.apply_to_path(list.raw, list.span())
        } else if let Some(point) = self.coordinate()? {
            self.move_to(point);
            Ok(())
        } else if self.scanner.eat("node") {
            self.place_node(start, false)
        } else if self.scanner.eat("coordinate") {
            self.place_node(start, true)
        } else if self.scanner.eat("edge") {
            self.edge(start)
        } else if self.scanner.eat("to") {
            let local = self.local_options(Options::default(), "every to", start)?;
            self.stroke(local, start)
        } else if ["--", "-|", "|-"].iter().any(|sign| self.scanner.eat(sign)) {
            self.stroke(Options::default(), start)
        } else if self.scanner.eat("..") {
            self.skip_controls()?;
            self.stroke(Options::default(), start)
        } else if self.scanner.eat("rectangle") {
            Ok(())
        } else {
            Err(self.unreadable())
        }
    }

    fn move_to(&mut self, point: End) {
        self.pen = point;
        self.edge_start = point;
        self.last_line = None;
    }

    fn edge(&mut self, start: usize) -> Result<(), Diagnostic> {
        let inherited = Options { tips: self.options.tips, ..Options::default() };
        let local = self.local_options(inherited, "every edge", start)?;
        let mut line = self.line_to_target(self.edge_start, &local, start)?;
        line.tips = local.tips;
        line.is_drawn = local.is_drawn.unwrap_or(true);
        self.last_line = Some(self.canvas.picture.lines.len());
        self.canvas.picture.lines.push(line);
        Ok(())
    }

    /// Draws from the pen to the next target. If the pen is at no node, this extends the last
    /// stroke.
    fn stroke(&mut self, local: Options, start: usize) -> Result<(), Diagnostic> {
        let line = self.line_to_target(self.pen, &local, start)?;
        let lines = &mut self.canvas.picture.lines;
        let open = self.strokes.last().map(|stroke| stroke.line);
        let open = open.filter(|&open| self.pen == End::Point && self.last_line == Some(open));
        self.pen = line.end;
        self.edge_start = line.end;
        if let Some(open) = open {
            lines[open].end = line.end;
            lines[open].labels.extend(line.labels);
            lines[open].span.end = line.span.end;
        } else {
            self.last_line = Some(lines.len());
            self.strokes.push(Stroke { line: lines.len(), local });
            lines.push(line);
        }
        Ok(())
    }

    /// Reads the labels and the target of a line that begins at `from`.
    fn line_to_target(
        &mut self,
        from: End,
        local: &Options,
        start: usize,
    ) -> Result<Line, Diagnostic> {
        self.canvas.budget.hold(2 * size_of::<Line>() + size_of::<Stroke>())?;
        let mut labels = Vec::new();
        for text in &local.labels {
            labels.push(self.canvas.typeset(&text.source, text.span.clone())?);
        }
        loop {
            let at = self.at();
            let is_coordinate = self.scanner.eat("coordinate");
            if !is_coordinate && !self.scanner.eat("node") {
                break;
            }
            let ParsedNode { node, label } = self.node(at, is_coordinate)?;
            self.canvas.picture.add_node(node);
            labels.push(label);
        }
        labels.retain(|label| !label.text.trim().is_empty());
        let end = self.target(from, local.is_loop)?;
        let span = start..self.scanner.rest.at;
        Ok(Line { start: from, end, tips: None, is_drawn: false, labels, span })
    }

    /// Reads the target of a line. A loop goes back to `from` whatever its target is, and so does
    /// `()`.
    fn target(&mut self, from: End, is_loop: bool) -> Result<End, Diagnostic> {
        let mut ahead = *self.scanner;
        if ahead.eat("(") && ahead.eat(")") {
            *self.scanner = ahead;
            return Ok(from);
        }
        match self.coordinate()? {
            Some(_) if is_loop => Ok(from),
            Some(target) => Ok(target),
            None => Err(self.expected("the target of this line, such as `(q1)`")),
        }
    }

    fn coordinate(&mut self) -> Result<Option<End>, Diagnostic> {
        let is_relative = self.scanner.eat("++") || self.scanner.eat("+");
        match self.scanner.enclosed("(", ")")? {
            Some(_) if is_relative => Ok(Some(End::Point)),
            Some(coordinate) => self.canvas.picture.locate(coordinate).map(Some),
            None if is_relative => Err(self.expected("a coordinate")),
            None => Ok(None),
        }
    }

    /// Skips the `controls (p) and (q) ..` of a curve.
    fn skip_controls(&mut self) -> Result<(), Diagnostic> {
        let is_whole = self.scanner.eat("controls")
            && self.coordinate()?.is_some()
            && (!self.scanner.eat("and") || self.coordinate()?.is_some())
            && self.scanner.eat("..");
        if is_whole { Ok(()) } else { Err(self.expected("`.. controls (…) and (…) ..`")) }
    }

    /// Reads a node that stands by itself, or that is the label of the line before it.
    fn place_node(&mut self, start: usize, is_coordinate: bool) -> Result<(), Diagnostic> {
        let ParsedNode { node, label } = self.node(start, is_coordinate)?;
        let is_state =
            node.options.is_state || node.options.is_initial || node.options.is_accepting;
        let end = self.canvas.picture.add_node(node);
        match self.last_line.filter(|_| !is_state) {
            Some(_) if label.text.trim().is_empty() => {}
            Some(line) => self.canvas.picture.lines[line].labels.push(label),
            None => self.edge_start = end,
        }
        Ok(())
    }

    /// Reads a node. Its options, its position and its name may come in any order before its text.
    fn node(&mut self, start: usize, is_coordinate: bool) -> Result<ParsedNode, Diagnostic> {
        self.canvas.budget.hold(2 * size_of::<Node>())?;
        let mut options = Options { is_coordinate, ..Options::default() };
        self.apply(&mut options, "every node", start..start)?;
        loop {
            if let Some(list) = self.scanner.options()? {
                self.apply(&mut options, list.raw, list.span())?;
            } else if self.scanner.eat("at") {
                self.scanner.enclosed("(", ")")?.ok_or_else(|| self.expected("a coordinate"))?;
            } else if options.contents.is_some() || is_coordinate && !options.names.is_empty() {
                break;
            } else if let Some(name) = self.scanner.enclosed("(", ")")? {
                options.names.push(name.raw.into());
            } else {
                break;
            }
        }
        let label = self.node_text(&options, is_coordinate, start)?;
        let span = start..self.scanner.rest.at;
        Ok(ParsedNode { node: Node { text: label.text.clone(), options, span }, label })
    }

    fn node_text(
        &mut self,
        options: &Options,
        is_coordinate: bool,
        start: usize,
    ) -> Result<Label, Diagnostic> {
        if is_coordinate || options.contents.is_some() {
            let contents = options.contents.as_deref().unwrap_or_default();
            return self.canvas.typeset(contents, start..self.scanner.rest.at);
        }
        let text = self
            .scanner
            .group()?
            .ok_or_else(|| self.expected("the text of this node, in braces"))?;
        self.canvas.typeset(options.whole_label.as_deref().unwrap_or(text.raw), text.span())
    }

    /// Returns `inherited`, with the style `every` and the options that are next applied to it.
    fn local_options(
        &mut self,
        mut inherited: Options,
        every: &str,
        start: usize,
    ) -> Result<Options, Diagnostic> {
        self.apply(&mut inherited, every, start..start)?;
        while let Some(list) = self.scanner.options()? {
            self.apply(&mut inherited, list.raw, list.span())?;
        }
        Ok(inherited)
    }

    fn apply(&mut self, options: &mut Options, list: &str, span: Span) -> Result<(), Diagnostic> {
        Keys { styles: &mut self.styles, options, budget: self.canvas.budget, span }.apply(list)
    }

    fn apply_to_path(&mut self, list: &str, span: Span) -> Result<(), Diagnostic> {
        let options = &mut self.options;
        Keys { styles: &mut self.styles, options, budget: self.canvas.budget, span }.apply(list)
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        let at = self.at();
        Diagnostic::error(format!("invalid TikZ: expected {what}"))
            .at(at..at)
            .help(r"write `\node[state] (p) {$p$};` and `\path[->] (p) edge node {a} (q);`")
    }

    fn unreadable(&mut self) -> Diagnostic {
        let rest = self.scanner.rest;
        let word = match rest.raw.bytes().take_while(u8::is_ascii_alphabetic).count() {
            0 => self.scanner.token().unwrap_or(rest),
            letters => self.scanner.take(letters),
        };
        let help = match word.raw {
            r"\node" | r"\path" | r"\draw" | r"\end" => "end the path before it with `;`",
            r"\foreach" | "foreach" => "write out each state and each edge",
            _ => r"draw a state with `\node[state]`, and an edge with `edge`, `to` or `--`",
        };
        Diagnostic::error(format!("regc cannot read {} in a path", mention(word.raw)))
            .at(word.span())
            .help(help)
    }
}
