//! The options in square brackets, and the styles that stand for lists of them.

use std::rc::Rc;

use hashbrown::HashMap;

use super::tips::Tips;
use crate::source::automaton::tex::{Scanner, split_outside_braces};
use crate::source::automaton::words::Item;
use crate::{Budget, Diagnostic, Span};

/// The deepest nesting of styles.
const DEEPEST: usize = 24;
/// The steps of work for copying one style into a scope.
const STEPS_PER_COPIED_STYLE: usize = 20;
/// The steps of work for applying a list of keys, and for each of its bytes.
const STEPS_PER_LIST: usize = 500;
const STEPS_PER_BYTE: usize = 20;
/// What may follow `initial` or `accepting` in a key that marks a state so.
const MARK_STYLES: [&str; 8] =
    ["", " left", " right", " above", " below", " by arrow", " by diamond", " by double"];

/// What options say about a node or a path.
#[derive(Clone, Default)]
pub(super) struct Options {
    pub(super) is_state: bool,
    pub(super) is_initial: bool,
    pub(super) is_accepting: bool,
    /// A key such as `final`, which TikZ does not have.
    pub(super) accepting_word: Option<String>,
    /// A key such as `start`, which TikZ does not have.
    pub(super) initial_word: Option<String>,
    /// Whether it is drawn, or `None` if no option says.
    pub(super) is_drawn: Option<bool>,
    pub(super) is_coordinate: bool,
    pub(super) is_loop: bool,
    pub(super) tips: Option<Tips>,
    pub(super) names: Vec<String>,
    /// The text of a node that has no braces.
    pub(super) contents: Option<String>,
    /// The full text of a label that regc shortened when it drew the picture.
    pub(super) whole_label: Option<String>,
    /// The labels of an edge that are written as options.
    pub(super) labels: Vec<Text>,
}

/// Some LaTeX that is to be typeset, and its place.
#[derive(Clone)]
pub(super) struct Text {
    pub(super) source: String,
    pub(super) span: Span,
}

/// The styles that hold at some point. A copy is cheap, and is what a scope changes.
#[derive(Clone, Default)]
pub(super) struct Styles {
    /// The list of keys that each name stands for. The map is copied when a shared one is changed.
    lists: Rc<HashMap<String, Rc<str>>>,
}

impl Styles {
    /// Makes `name` stand for `keys`, after what it stood for if it `appends`.
    pub(super) fn define(
        &mut self,
        name: &str,
        keys: &str,
        appends: bool,
        budget: &mut Budget,
    ) -> Result<(), Diagnostic> {
        let name = normalized(name);
        let keys = match self.lists.get(&name).filter(|_| appends) {
            Some(before) => format!("{before},{keys}"),
            None => keys.into(),
        };
        let copied = if Rc::strong_count(&self.lists) > 1 { self.lists.len() } else { 0 };
        budget.spend(keys.len() + STEPS_PER_COPIED_STYLE * copied)?;
        Rc::make_mut(&mut self.lists).insert(name, keys.into());
        Ok(())
    }
}

/// Applies lists of keys to [`Options`].
pub(super) struct Keys<'a> {
    pub(super) styles: &'a mut Styles,
    pub(super) options: &'a mut Options,
    pub(super) budget: &'a mut Budget,
    /// The place of the options that are being applied.
    pub(super) span: Span,
}

impl Keys<'_> {
    /// Applies each key of `list`.
    pub(super) fn apply(&mut self, list: &str) -> Result<(), Diagnostic> {
        self.apply_list(list, 0)
    }

    fn apply_list(&mut self, list: &str, depth: usize) -> Result<(), Diagnostic> {
        if depth > DEEPEST {
            return Err(Diagnostic::error("a style here is defined by itself")
                .at(self.span.clone())
                .help("use `/.append style` to add to a style"));
        }
        self.budget.spend(STEPS_PER_LIST + STEPS_PER_BYTE * list.len())?;
        for key in split_outside_braces(Item { raw: list, at: 0 }, &[","]) {
            self.apply_key(key.trim(), depth)?;
        }
        Ok(())
    }

    /// Applies one `name` or `name=value`. `depth` counts the styles that it came through.
    fn apply_key(&mut self, key: Item, depth: usize) -> Result<(), Diagnostic> {
        if key.raw.starts_with('"') {
            return self.add_quoted_label(key);
        }
        let written_name = split_outside_braces(key, &["="])[0].raw;
        let value = key.raw.get(written_name.len() + 1..).map(unbraced);
        let name = normalized(written_name);
        if let Some((style, handler)) = name.split_once("/.") {
            return self.define(style, handler, value.unwrap_or_default());
        }
        if name == "style" {
            return self.apply_list(value.unwrap_or_default(), depth + 1);
        }
        if name == "nodes" {
            return self.define("every node", "append style", value.unwrap_or_default());
        }
        let is_style = self.apply_style(&name, value, depth)?;
        match value {
            Some(value) if !is_style => self.set_value(&name, value),
            _ if is_state_key(&name) => {
                self.options.is_state = true;
                self.apply_style("every state", None, depth)?;
            }
            _ => self.set_flag(&name, is_style),
        }
        Ok(())
    }

    /// Applies the style `name`, and tells whether there is one.
    fn apply_style(
        &mut self,
        name: &str,
        argument: Option<&str>,
        depth: usize,
    ) -> Result<bool, Diagnostic> {
        let Some(keys) = self.styles.lists.get(name).cloned() else { return Ok(false) };
        let argument = argument.unwrap_or_default();
        self.budget.fit(keys.matches("#1").count().saturating_mul(DEEPEST * argument.len()))?;
        self.apply_list(&keys.replace("#1", argument), depth + 1)?;
        Ok(true)
    }

    fn define(&mut self, style: &str, handler: &str, keys: &str) -> Result<(), Diagnostic> {
        match handler {
            "style" => self.styles.define(style, keys, false, self.budget),
            "append style" | "prefix style" => self.styles.define(style, keys, true, self.budget),
            _ => Ok(()),
        }
    }

    /// Applies a key with no value. `accepting` keeps its meaning when a style gives it another
    /// look.
    fn set_flag(&mut self, name: &str, is_style: bool) {
        let options = &mut *self.options;
        let marks =
            |word: &str| name.strip_prefix(word).is_some_and(|rest| MARK_STYLES.contains(&rest));
        match name {
            _ if marks("initial") => options.is_initial = true,
            _ if marks("accepting") => options.is_accepting = true,
            "double" => options.is_accepting = true,
            "draw" => options.is_drawn = Some(true),
            "coordinate" => options.is_coordinate = true,
            _ if name == "loop" || name.starts_with("loop ") => options.is_loop = true,
            _ => match Tips::parse(name) {
                Some(tips) if !is_style => options.tips = Some(tips),
                _ => self.note_word(name),
            },
        }
    }

    /// Notes a key whose name says that a state starts or accepts.
    fn note_word(&mut self, name: &str) {
        match name.to_lowercase().trim_end_matches("state").trim_end_matches([' ', '_', '-']) {
            "final" | "accept" | "accepted" | "accepting" => {
                self.options.accepting_word = Some(name.into());
            }
            "start" | "starting" | "init" | "initial" => {
                self.options.initial_word = Some(name.into())
            }
            _ => {}
        }
    }

    fn set_value(&mut self, name: &str, value: &str) {
        let options = &mut *self.options;
        match name {
            "double" => options.is_accepting = value != "none",
            "double distance" => options.is_accepting = true,
            "initial" | "accepting" if value != "false" => self.set_flag(name, false),
            "draw" => options.is_drawn = Some(value != "none"),
            "opacity" | "draw opacity" if value.parse() == Ok(0.0) => {
                options.is_drawn = Some(false)
            }
            "shape" => options.is_coordinate = value == "coordinate",
            "arrows" => options.tips = Tips::parse(value).or(options.tips),
            "name" | "alias" => options.names.push(value.into()),
            "node contents" => options.contents = Some(value.into()),
            "whole label" => options.whole_label = Some(value.into()),
            "edge label" | "edge label'" => self.add_label(value),
            // The text of the node is its last group.
            "edge node" => self.add_label(last_group(value).unwrap_or_default()),
            _ => {}
        }
    }

    /// Adds the label of a key like `"a"`, which options for that label may follow.
    fn add_quoted_label(&mut self, key: Item) -> Result<(), Diagnostic> {
        let [_, text, _, ..] = split_outside_braces(key, &["\""])[..] else {
            return Err(Diagnostic::error("a comma ends this label before its closing quote")
                .at(self.span.clone())
                .help(r#"put the text in braces, as in `"{0,1}"`"#));
        };
        self.add_label(text.raw);
        Ok(())
    }

    fn add_label(&mut self, source: &str) {
        self.options.labels.push(Text { source: source.into(), span: self.span.clone() });
    }
}

/// Whether `name` is `state`, or one of its kinds such as `state with output`.
fn is_state_key(name: &str) -> bool {
    name == "state" || name.starts_with("state with") || name == "elliptic state"
}

/// Returns a key's name as TikZ looks it up.
fn normalized(name: &str) -> String {
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
    name.strip_prefix("/tikz/").unwrap_or(&name).into()
}

/// Returns `value` without one pair of braces around all of it.
fn unbraced(value: &str) -> &str {
    let value = value.trim();
    let mut scanner = Scanner::new(Item { raw: value, at: 0 });
    match scanner.group() {
        Ok(Some(inside)) if scanner.rest.raw.is_empty() => inside.raw,
        _ => value,
    }
}

fn last_group(source: &str) -> Option<&str> {
    let mut scanner = Scanner::new(Item { raw: source, at: 0 });
    let mut last = None;
    while !scanner.rest.raw.is_empty() {
        match scanner.group().ok()? {
            Some(inside) => last = Some(inside.raw),
            None => _ = scanner.token(),
        }
    }
    last
}
