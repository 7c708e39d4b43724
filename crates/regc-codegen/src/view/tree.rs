//! Prints an expression as a tree, with one operator or operand on each line.

use regc_backend::base::diagnostics::Error;
use regc_backend::source::Content;
use regc_backend::source::program::Program;
use regc_thompson::{Binding, Budget, Diagnostic, Expr, Limit, LookAround, Marker, Repeat, Side};

use super::Labels;

/// Returns the tree of a pattern, or the trees of a lexer's rules, in at most `max_lines` lines.
pub fn expression_tree(
    program: &Program,
    max_lines: usize,
    budget: &Budget,
) -> Result<String, Error> {
    let mut tree = Tree {
        program,
        labels: Labels::new(program),
        budget,
        text: String::new(),
        lines_left: max_lines,
    };
    let is_whole = match &program.content {
        Content::Pattern(pattern) => tree.node(&pattern.expr, "", ""),
        Content::Lexer(lexer) => lexer.rules.iter().all(|rule| {
            tree.node(&rule.expr, &format!("{}: ", rule.name), "")
                && rule.followed_by.iter().all(|context| tree.node(context, "followed by: ", ""))
        }),
        Content::Automaton(_) => {
            let error = Diagnostic::error("an automaton has no expression tree");
            return Err(program.error(error.help("pass `--stage nfa` for the automaton, or `--format regex` for an expression of its language")));
        }
    };
    budget.check(Limit::Output, tree.text.len() as u64).map_err(|error| program.refusal(error))?;
    Ok(tree.text + if is_whole { "" } else { "… and more; pass --full to see everything\n" })
}

struct Tree<'a> {
    program: &'a Program,
    labels: Labels<'a>,
    budget: &'a Budget,
    text: String,
    lines_left: usize,
}

impl Tree<'_> {
    /// Prints the operator of `expr` after `lead`, and its operands below it after `indent`.
    /// Returns whether all of it fit.
    fn node(&mut self, expr: &Expr, lead: &str, indent: &str) -> bool {
        if self.lines_left == 0 || self.budget.check(Limit::Output, self.text.len() as u64).is_err()
        {
            return false;
        }
        self.lines_left -= 1;
        self.text += &format!("{lead}{}\n", self.labels.operator(self.program, expr));
        let last = expr.operands().len().saturating_sub(1);
        expr.operands().iter().enumerate().all(|(number, operand)| {
            let branch = if number == last { "└─ " } else { "├─ " };
            let below = if number == last { "   " } else { "│  " };
            self.node(operand, &format!("{indent}{branch}"), &format!("{indent}{below}"))
        })
    }
}

impl Labels<'_> {
    /// Returns the label of the root of `expr`, such as `union`, `star` or `[a-z]`.
    pub fn operator(&self, program: &Program, expr: &Expr) -> String {
        match expr {
            Expr::Epsilon => "ε".into(),
            Expr::Nothing => "∅".into(),
            Expr::Sigma => "Σ".into(),
            Expr::Set(set) => self.short(program.universe.sets.get(*set)),
            Expr::Look(look) => self.look(*look),
            Expr::Concat(_) => "concat".into(),
            Expr::Union(_) => "union".into(),
            Expr::Repeat(Repeat { min, max, lazy, .. }, _) => {
                let name = match (min, max) {
                    (0, None) => "star".into(),
                    (1, None) => "plus".into(),
                    (0, Some(1)) => "optional".into(),
                    (min, None) => format!("repeat {{{min},}}"),
                    (min, Some(max)) if min == max => format!("repeat {{{min}}}"),
                    (min, Some(max)) => format!("repeat {{{min},{max}}}"),
                };
                if *lazy { format!("lazy {name}") } else { name }
            }
            Expr::Group(number, _) => format!("group {number}"),
            Expr::Intersection(_) => "intersection".into(),
            Expr::Difference(_) => "difference".into(),
            Expr::Complement(_) => "complement".into(),
            Expr::LookAround(LookAround { side, is_negated }, _) => {
                let side = if *side == Side::Ahead { "look-ahead" } else { "look-behind" };
                if *is_negated { format!("negative {side}") } else { side.into() }
            }
            Expr::Atomic(_) => "atomic".into(),
            Expr::Marker(Marker::Store(Binding { variable, value })) => {
                format!("set v{variable} to {value}")
            }
            Expr::Marker(Marker::Test(Binding { variable, value })) => {
                format!("if v{variable} is {value}")
            }
            Expr::Marker(Marker::MatchStart) => r"\K".into(),
            Expr::Marker(Marker::SearchStart) => r"\G".into(),
        }
    }
}
