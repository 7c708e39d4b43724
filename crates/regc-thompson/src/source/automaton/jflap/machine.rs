//! JFLAP's finite automata.

use hashbrown::HashMap;
use roxmltree::Node;

use super::labels::{Arrow, add_transition};
use super::ranges::{Transition, warn_of_lost_closure};
use super::xml::{SAVE_AGAIN, child, content, is, required};
use crate::Diagnostic;
use crate::source::automaton::draft::missing_state;
use crate::source::automaton::{Automaton, Draft};

/// The names of the elements that hold a transition, which differ between versions.
struct Tags {
    transition: &'static str,
    label: &'static str,
}

/// The states of a file.
#[derive(Default)]
struct States {
    by_id: HashMap<String, usize>,
}

impl States {
    /// Declares the state `node`. Its `id` must be new, but JFLAP lets states share a name.
    fn add(
        &mut self,
        draft: &mut Draft,
        node: Node,
        id: Option<&str>,
        name: Option<&str>,
    ) -> Result<usize, Diagnostic> {
        let id = id.map(str::trim).filter(|&id| !self.by_id.contains_key(id));
        let id = id.ok_or_else(|| {
            Diagnostic::error("this state has no `id` of its own").at(node.range()).help(SAVE_AGAIN)
        })?;
        let name = name.filter(|name| !name.is_empty()).map_or(format!("q{id}"), String::from);
        let state = draft.declare_unique(name, node.range())?;
        self.by_id.insert(id.into(), state);
        Ok(state)
    }

    /// Returns the state whose id `node` holds, by itself or in an element `<id>`.
    fn get(&self, node: Node) -> Result<usize, Diagnostic> {
        let id = content(child(node, "id").unwrap_or(node));
        self.by_id.get(id.trim()).copied().ok_or_else(|| missing_state(id.trim(), node.range()))
    }

    /// Adds the transitions below `root`, and returns the automaton.
    fn finish(&self, mut draft: Draft, root: Node, tags: Tags) -> Result<Automaton, Diagnostic> {
        let mut transitions = Vec::new();
        for (number, node) in
            root.descendants().filter(|node| is(*node, tags.transition)).enumerate()
        {
            let from = self.get(required(node, "from")?)?;
            let to = self.get(required(node, "to")?)?;
            let read = child(node, tags.label);
            let text = read.map(content).unwrap_or_default();
            let span = read.unwrap_or(node).range();
            add_transition(&mut draft, Arrow { number, from, to }, &text, &span)?;
            transitions.push(Transition { from, to, label: text, span });
        }
        warn_of_lost_closure(&mut draft, &transitions)?;
        draft.expect_accepting("in JFLAP, right-click a state and choose Final");
        draft.finish("in JFLAP, right-click a state and choose Initial")
    }
}

/// Reads an automaton of JFLAP 6 or 7, whose states have their marks inside them.
pub(super) fn read(mut draft: Draft, root: Node) -> Result<Automaton, Diagnostic> {
    let mut states = States::default();
    for node in root.descendants().filter(|node| is(*node, "state")) {
        let attribute = |key: &str| {
            node.attributes()
                .find(|attribute| attribute.name().eq_ignore_ascii_case(key))
                .map(|attribute| attribute.value())
        };
        let state = states.add(&mut draft, node, attribute("id"), attribute("name"))?;
        if child(node, "initial").is_some() {
            draft.set_start(state);
        }
        if child(node, "final").is_some() {
            draft.set_accepting(state);
        }
    }
    states.finish(draft, root, Tags { transition: "transition", label: "read" })
}

/// Reads an automaton of JFLAP 8, which lists all states, the start and the final states in turn.
pub(super) fn read_version_8(mut draft: Draft, root: Node) -> Result<Automaton, Diagnostic> {
    let members = |set| {
        root.children()
            .filter(move |node| node.attribute("type") == Some(set))
            .flat_map(|set| set.children())
            .filter(|node| is(*node, "state"))
    };
    let mut states = States::default();
    for node in members("state_set") {
        let id = child(node, "id").map(content);
        let name = child(node, "name").map(content);
        states.add(&mut draft, node, id.as_deref(), name.as_deref())?;
    }
    for node in members("start_state").filter(|node| child(*node, "id").is_some()) {
        draft.set_start(states.get(node)?);
    }
    for node in members("final_states") {
        draft.set_accepting(states.get(node)?);
    }
    states.finish(draft, root, Tags { transition: "fsa_trans", label: "input" })
}
