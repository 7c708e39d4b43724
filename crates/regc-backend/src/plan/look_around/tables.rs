//! Lays a graph out for the runtime modules `graph`, `backtrack` and `sweep`.

use regc_thompson::CollectVec;
use regc_thompson::look_around::{Graph, Node, NodeId};
use regc_thompson::{Assertion, ClassId, ContextId, Id, Limit, LimitError, SetId, Side};

use crate::base::text::counted;
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::runtime::look_around::{graph, sweep};

/// What a sweep costs for each byte, in the unit of `tries::Memory::work`: a fixed part, and one more
/// for so many nodes. The tries may do as much work before the first sweep, so that neither way takes
/// much longer than the other would have.
const SWEEP_WORK: u64 = 32;
const NODES_PER_SWEEP_WORK: u64 = 4;
/// The frames of the backtracking stack: a few for loops, one for each node that can push, and no
/// more than a small stack holds.
const SPARE_FRAMES: usize = 48;
const MOST_FRAMES: usize = 1_024;
/// The size of a frame on a 64-bit target.
const FRAME_BYTES: usize = 24;
/// The most words of checkpoints that are kept inside a cursor, which is 64 KiB.
const MOST_INLINE_WORDS: usize = 8_192;

/// The tables of a graph.
#[derive(Debug)]
pub(crate) struct GraphTables {
    pub(crate) nodes: Vec<u64>,
    pub(crate) tests: Vec<u8>,
    pub(crate) context_count: usize,
    pub(crate) is_utf8: bool,
    /// These six are the fields of `sweep::Tables`.
    pub(crate) layers: Vec<sweep::Layer>,
    pub(crate) predecessors: Vec<u32>,
    pub(crate) tag_offsets: Vec<u32>,
    pub(crate) first_tag: usize,
    pub(crate) tag_count: usize,
    pub(crate) slot_words: usize,
    /// The size of the backtracking stack.
    pub(crate) frames: usize,
    /// The argument of `tries::allowance`.
    pub(crate) work_per_byte: u64,
}

impl GraphTables {
    pub(in crate::plan) fn new(planning: &mut Planning, graph: &Graph) -> Result<Self, LimitError> {
        let count = graph.nodes().len();
        if count >> (graph::OPERAND_SHIFT - graph::NEXT_SHIFT) != 0 {
            return Err(planning.budget.exceeded(Limit::NfaStates));
        }
        let mut tests = Tests::default();
        let mut nodes = Vec::new();
        for id in graph.ids() {
            nodes.push(encode(graph, id, &mut tests, planning)?);
        }
        let rows = Rows::of(graph);
        let pushes = |node: &&Node| matches!(node, Node::Split { .. } | Node::Tag { .. });
        let work_per_byte = SWEEP_WORK + count as u64 / NODES_PER_SWEEP_WORK;
        let tables = Self {
            nodes,
            tests: tests.into_bytes(),
            context_count: planning.program.alphabet().contexts().len(),
            is_utf8: planning.reads_utf8,
            layers: rows.layers,
            predecessors: predecessors(graph),
            tag_offsets: rows.tag_offsets,
            first_tag: rows.first_tag,
            tag_count: rows.tag_count,
            slot_words: rows.slot_words,
            frames: MOST_FRAMES.min(SPARE_FRAMES + graph.nodes().iter().filter(pushes).count()),
            work_per_byte: if planning.options.always_sweeps { 0 } else { work_per_byte },
        };
        planning.budget.fit(size_of::<u64>() * tables.checkpoint_words())?;
        Ok(tables)
    }

    /// Returns the words of checkpoints for an input of any length.
    pub(crate) fn checkpoint_words(&self) -> usize {
        sweep::memory_words(&self.sweep_tables(), u64::MAX)
    }

    /// Returns true if the checkpoints are too large for a cursor, and so are allocated.
    pub(crate) fn needs_heap(&self) -> bool {
        self.checkpoint_words() > MOST_INLINE_WORDS
    }

    pub(crate) fn graph(&self) -> graph::Graph<'_> {
        let Self { nodes, tests, context_count, is_utf8, .. } = self;
        graph::Graph { nodes, tests, context_count: *context_count, is_utf8: *is_utf8 }
    }

    pub(crate) fn sweep_tables(&self) -> sweep::Tables<'_> {
        sweep::Tables {
            layers: &self.layers,
            predecessors: &self.predecessors,
            tag_offsets: &self.tag_offsets,
            first_tag: self.first_tag,
            tag_count: self.tag_count,
            slot_words: self.slot_words,
        }
    }

    /// Describes the guard, which all of these tables are counted with.
    pub(in crate::plan) fn outline(&self) -> Choice {
        let nodes = counted(self.nodes.len(), "node");
        let reason = format!("an NFA of {nodes} keeps the time linear where tries read too much");
        let bytes = size_of::<u64>() * self.checkpoint_words();
        let stack = format!("{} bytes of stack to backtrack", FRAME_BYTES * self.frames);
        let memory = if self.needs_heap() {
            Choice::new(
                "memory",
                "alloc",
                format!("{stack}; a sweep allocates up to {bytes} bytes"),
            )
        } else {
            Choice::new("memory", "fixed", format!("{stack}, and {bytes} for checkpoints"))
        };
        let lists = self.predecessors.len() + self.tag_offsets.len();
        Choice::new("guard", "sweep", reason)
            .sized(size_of_val(&self.nodes[..]) + self.tests.len() + size_of::<u32>() * lists)
            .with([memory])
    }
}

/// What a node tests.
#[derive(Clone, Copy, PartialEq)]
enum Test {
    Set(SetId),
    Assertion(Assertion),
}

/// The bits of the distinct tests so far.
#[derive(Default)]
struct Tests {
    tests: Vec<Test>,
    /// Where the bits of each begin.
    offsets: Vec<usize>,
    bits: Vec<bool>,
}

impl Tests {
    /// Returns where the bits of `test` begin, and adds them if it is new.
    fn offset_of(&mut self, test: Test, planning: &mut Planning) -> Result<usize, LimitError> {
        planning.budget.spend(self.tests.len() / 4)?;
        if let Some(known) = self.tests.iter().position(|&known| known == test) {
            return Ok(self.offsets[known]);
        }
        let alphabet = planning.program.alphabet();
        let offset = self.bits.len();
        match test {
            Test::Set(set) => {
                let has = |class: ClassId| alphabet.classes(set).binary_search(&class).is_ok();
                self.bits.extend(ClassId::first(alphabet.class_count()).map(has));
            }
            Test::Assertion(assertion) => {
                let contexts = ContextId::first(alphabet.contexts().len());
                for before in contexts.clone() {
                    let holds = |after| alphabet.satisfies(assertion, before, after);
                    self.bits.extend(contexts.clone().map(holds));
                }
            }
        }
        planning.budget.spend(self.bits.len() - offset)?;
        planning.budget.check(Limit::Output, self.bits.len() as u64 / 8)?;
        self.tests.push(test);
        self.offsets.push(offset);
        Ok(offset)
    }

    fn into_bytes(self) -> Vec<u8> {
        let byte_of =
            |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        self.bits.chunks(8).map(byte_of).collect_vec()
    }
}

/// Returns the node `id` in the form of the runtime module `graph`.
fn encode(
    graph: &Graph,
    id: NodeId,
    tests: &mut Tests,
    planning: &mut Planning,
) -> Result<u64, LimitError> {
    let node = graph.node(id);
    let kind = match node {
        Node::Accept => graph::ACCEPT,
        Node::Fail => graph::FAIL,
        Node::Read { .. } => graph::READ,
        Node::Split { .. } => graph::SPLIT,
        Node::Tag { .. } => graph::TAG,
        Node::Look { .. } => graph::LOOK,
        Node::Oracle { is_negated: false, .. } => graph::IF,
        Node::Oracle { is_negated: true, .. } => graph::UNLESS,
    };
    let operand = match node {
        Node::Accept | Node::Fail => 0,
        Node::Read { set, .. } => tests.offset_of(Test::Set(set), planning)?,
        Node::Look { assertion, .. } => tests.offset_of(Test::Assertion(assertion), planning)?,
        Node::Split { second: other, .. } | Node::Oracle { asked: other, .. } => other.index(),
        Node::Tag { tag, .. } => tag as usize,
    };
    let side = if graph.part(id).side() == Side::Behind { graph::BEHIND } else { 0 };
    let next = node.successors().next().map_or(0, Id::index) as u64;
    Ok(kind | side | next << graph::NEXT_SHIFT | (operand as u64) << graph::OPERAND_SHIFT)
}

/// Returns the table `sweep::Tables::predecessors`.
fn predecessors(graph: &Graph) -> Vec<u32> {
    let mut lists = vec![Vec::new(); graph.nodes().len()];
    for id in graph.ids() {
        for successor in graph.node(id).successors() {
            lists[successor.index()].push(id.index() as u32);
        }
    }
    let mut table = vec![lists.len() as u32 + 1];
    for list in &lists {
        table.push(table[table.len() - 1] + list.len() as u32);
    }
    table.extend(lists.into_iter().flatten());
    table
}

/// The layout of the rows of a sweep.
struct Rows {
    layers: Vec<sweep::Layer>,
    tag_offsets: Vec<u32>,
    first_tag: usize,
    tag_count: usize,
    slot_words: usize,
}

impl Rows {
    fn of(graph: &Graph) -> Self {
        let tags = graph.ids().filter_map(|id| match graph.node(id) {
            Node::Tag { tag, .. } if !graph.part(id).is_main => Some(tag as usize),
            _ => None,
        });
        let first_tag = tags.clone().min().unwrap_or(0);
        let tag_count = tags.max().map_or(0, |last| last + 1 - first_tag);
        let has_tags = leads_to_tags(graph);

        let mut rows = Self {
            layers: Vec::new(),
            tag_offsets: Vec::new(),
            first_tag,
            tag_count,
            slot_words: 0,
        };
        let layers = graph.layers();
        let layer_count = layers.len();
        for nodes in layers {
            let bit_words = nodes.len().div_ceil(64);
            let first_node = nodes.start;
            let mut words = bit_words;
            for number in nodes.filter(|_| tag_count > 0) {
                rows.tag_offsets.push(if has_tags[number] { words as u32 } else { 0 });
                words += if has_tags[number] { tag_count } else { 0 };
            }
            rows.layers.push(sweep::Layer {
                first_node,
                offset: layer_count + rows.slot_words,
                bit_words,
                words,
            });
            rows.slot_words += words;
        }
        rows
    }
}

/// Returns, for each node, whether it is of a look-around and a path from it can cross a tag.
fn leads_to_tags(graph: &Graph) -> Vec<bool> {
    let mut dependents = vec![Vec::new(); graph.nodes().len()];
    let mut pending = Vec::new();
    for id in graph.ids().filter(|&id| !graph.part(id).is_main) {
        let node = graph.node(id);
        let is_required = matches!(node, Node::Oracle { is_negated: false, .. });
        for later in node.successors().chain(node.asked().filter(|_| is_required)) {
            dependents[later.index()].push(id);
        }
        if matches!(node, Node::Tag { .. }) {
            pending.push(id);
        }
    }
    let mut has_tags = vec![false; graph.nodes().len()];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut has_tags[id.index()], true) {
            pending.extend(&dependents[id.index()]);
        }
    }
    has_tags
}
