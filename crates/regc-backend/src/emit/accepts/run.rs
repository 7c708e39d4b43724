//! The code with which `accepts` runs over bytes, for each node of the plan's [`Run`].
//!
//! The code of every node has the variables `state` and `input`, and its value is the state after
//! `input`. It is placed in its parent's function, unless the parent must call it from several
//! places or keep it out of line. The loops themselves are in the runtime: a leaf declares its
//! tables, and passes closures that read them.

use crate::emit::scope::Scope;
use crate::emit::syntax::*;
use crate::emit::tables::Access;
use crate::emit::vectors::VectorCall;
use crate::plan::accepts::machine::Machine;
use crate::plan::accepts::run::{Run, VectorKernel};
use crate::plan::accepts::step_tables::{PairStep, Pairs, Quads, Shuffles};
use crate::plan::tables::transitions::Table;

/// The functions that were declared for a [`Run`].
pub(super) struct RunFunctions {
    /// The name of the function for the whole tree.
    pub(super) root: String,
    /// The leaf for short inputs, if it can also tell whether they are ASCII.
    pub(super) pairs: Option<PairsFunction>,
}

/// The function that reads two bytes to a step.
pub(super) struct PairsFunction {
    pub(super) name: String,
    /// Its table, if the automaton is a shift DFA.
    pub(super) shift_rows: Option<ShiftRows>,
}

/// The rows of a shift DFA, by the sum of the weights of two bytes.
#[derive(Clone)]
pub(super) struct ShiftRows {
    rows: Access,
    /// The number of rows, a power of two.
    count: usize,
}

impl ShiftRows {
    /// Returns the row at `index`. The remainder changes no index, and spares the bounds check.
    pub(super) fn row(&self, index: &str) -> Expr {
        self.rows.cell(binary(index, "%", self.count))
    }
}

/// Builds the function `name`, which returns the state that `input` leads to from `state`.
pub(super) fn run_function(name: &str, body: impl Into<Block>) -> Item {
    function(Signature::from("fn run(state: State, input: &[u8]) -> State").named(name), body)
}

/// Returns the code that runs from `state` over `input` with one call of `step` for each byte.
pub(super) fn step_by_step(input: impl Into<Expr>) -> Expr {
    let bytes = input.into().method_without_arguments("iter");
    bytes.method("fold", ["state", "|state, &byte| step(state, byte)"])
}

/// Declares the functions of `run`. The one for its root is called `name`, if that is free.
pub(super) fn declare(scope: &mut Scope, machine: &Machine, run: &Run, name: &str) -> RunFunctions {
    let mut emitter = RunEmitter { scope, machine, pairs: None };
    let root = emitter.function(run, name, Inline::Always);
    RunFunctions { root, pairs: emitter.pairs }
}

struct RunEmitter<'a, 'b> {
    scope: &'a mut Scope<'b>,
    machine: &'a Machine,
    /// The function of the `Run::Pairs` leaf, once it is declared. A tree has at most one.
    pairs: Option<PairsFunction>,
}

impl RunEmitter<'_, '_> {
    /// Declares a function for `run`, and returns its name.
    fn function(&mut self, run: &Run, name: &str, inline: Inline) -> String {
        let body = self.body(run);
        let name = self.scope.fresh(name);
        self.scope.declare(run_function(&name, body).inline(inline));
        name
    }

    /// Returns the code that runs from `state` over `input`.
    fn body(&mut self, run: &Run) -> Block {
        match run {
            Run::Bounded { longest, is_unrolled, inner } => {
                bounded(*longest, *is_unrolled, self.body(inner))
            }
            Run::ByLength { limit, short, long } => {
                let long = self.function(long, "run_long", Inline::Never);
                let is_long = binary("input.len()", ">=", *limit);
                block![if_(is_long, return_(call!(long, "state", "input"))), self.body(short)]
            }
            Run::Vector { kernel, targets, fallback, .. } => {
                let safe = self.function(fallback, "run_safely", Inline::Hint);
                let call = match kernel {
                    VectorKernel::Classify(quads) => self.classify(quads, &safe),
                    VectorKernel::Shuffle(shuffles) => self.shuffle(shuffles, &safe),
                };
                let attempts: Block = targets.iter().map(|&target| call.attempt(target)).collect();
                block![attempts, value(call!(safe, "state", "input"))]
            }
            Run::Match => step_by_step("input").into(),
            Run::Pairs(pairs) => call!(self.pairs(pairs), "state", "input").field(".state").into(),
            Run::Table { classes, stride, strided, likely_state } => {
                let columns = self.scope.by_byte("CLASSES", "The column of each byte.", classes);
                let likely_state = likely_state.map(|state| self.machine.id(Some(state)));
                let table = TableRun { columns, stride: *stride, likely_state };
                match strided {
                    None => table.by_single_bytes(),
                    Some(strided) => self.by_strides(&table, strided),
                }
            }
        }
    }

    /// Returns the code that reads `table.stride` bytes to a step, and the last few singly.
    fn by_strides(&mut self, table: &TableRun, strided: &Table) -> Block {
        // The columns of the bytes are the digits of the column in `strided`.
        let base = self.machine.column_count();
        let mut step = block![let_("column", table.column_of_byte(0))];
        for at in 1..table.stride {
            let shifted = binary(base, "*", "column");
            step.push(let_("column", binary(shifted, "+", table.column_of_byte(at))));
        }
        step.push(self.scope.transitions("STRIDED", strided));

        let whole_length = binary("input.len()", "-", binary("input.len()", "%", table.stride));
        let single_step = call!("next", "state", table.columns.at("byte as usize"));
        let end = atom("rest.iter()")
            .method("fold", exprs!["state", closure("state, &byte", single_step)]);
        block![
            let_("step_over", closure("state: usize, bytes: &[u8]", step)),
            let_("(whole, rest)", atom("input").method("split_at", [whole_length])),
            let_("state", table.run("whole")),
            value(end.cast("State")),
        ]
    }

    /// Declares the function that also tells whether the input is ASCII, and returns its name.
    fn pairs(&mut self, pairs: &Pairs) -> String {
        let Pairs { first_weights, second_weights, step, sum_limit, cells } = pairs;
        let doc = "The weight of each byte as the first of two.";
        let first = self.scope.by_byte("FIRST", doc, first_weights);
        let doc = "The weight of each byte as the second.";
        let second = self.scope.by_byte("SECOND", doc, second_weights);
        let weight_in = |table: Access| call!("u32::from", table.cell("byte as usize"));
        let weight = if_else("place == 0", weight_in(first), weight_in(second));

        let mut body = block![let_("weight", closure("place, byte: u8", weight))];
        let mut shift_rows = None;
        if *step == PairStep::Shift {
            let doc = "What two bytes do to each state, by the sum of their weights.";
            let rows = ShiftRows { rows: self.scope.array("ROWS", doc, cells), count: *sum_limit };
            body.push(pairs_by_shifts(&rows));
            shift_rows = Some(rows);
        } else {
            let doc =
                "The state after two bytes, at the sum of their weights and the state before.";
            body.push(pairs_by_table(&self.scope.array("PAIRS", doc, cells), *sum_limit));
        }
        let name = self.scope.fresh("run_pairs");
        let signature =
            Signature::from("fn run(state: State, input: &[u8]) -> pairs::Outcome<State>");
        self.scope.declare(inlined(signature.named(&name), body));
        self.pairs = Some(PairsFunction { name: name.clone(), shift_rows });
        name
    }

    /// Declares the tables of the kernel `classify`. The function `safe` reads what that leaves.
    fn classify(&mut self, quads: &Quads, safe: &str) -> VectorCall<'static> {
        let Quads { classes, base, is_ascii_only, rows } = quads;
        // A bit for each row of 16 bytes in which some byte has a digit other than 0.
        let used_bytes = (0..).zip(classes.iter()).filter(|&(_, class)| class != 0);
        let used_rows = used_bytes.fold(0u16, |rows, (byte, _)| rows | 1 << (byte / 16));
        let doc = "The digit of each byte in the number of a row.";
        let digits = self.scope.by_byte("DIGITS", doc, classes);
        let table = self.scope.array("QUADS", "What four bytes do to each state.", rows);
        let safe_end = call!(safe, "shift_dfa::state(position, DEAD)", "input");
        let members = [
            const_("CLASSES", "&'static [u8; 256]", borrow(digits.array)),
            const_("BASE", "u8", *base),
            const_("ASCII_ONLY", "bool", *is_ascii_only),
            const_("ROWS", "u16", format!("{used_rows:#06x}")),
            inlined("fn row(number: usize) -> u64", table.cell(binary("number", "%", rows.len()))),
            inlined(
                "fn run_scalar(position: i64, input: &[u8]) -> i64",
                call!("shift_dfa::position", safe_end, "DEAD"),
            ),
        ];
        let name = if self.scope.has("Quads") { "NarrowedQuads" } else { "Quads" };
        self.scope.implement("classify::Quads", name, members);
        let run = generic("classify::run", &[&name, &"_"]);
        VectorCall {
            least_input: atom("classify::BLOCK"),
            variable: "state",
            work: call!(run, "vector", "shift_dfa::position(state, DEAD)", "input"),
            result: atom("shift_dfa::state(answer, DEAD)"),
        }
    }

    /// Declares the tables of the kernel `shuffle`. The function `safe` reads what that leaves.
    fn shuffle(&mut self, shuffles: &Shuffles, safe: &str) -> VectorCall<'static> {
        let classes = self.scope.by_byte("MAP_OF", "The map of each byte.", &shuffles.classes);
        let doc = "What the bytes of each column do to each state.";
        let maps = self.scope.rows("MAPS", doc, &shuffles.maps, shuffles.map_size);
        let name = self.scope.fresh("SHUFFLES");
        let rows = call!("shuffle::rows", borrow(classes.array), borrow(maps.array));
        let type_name = format!("shuffle::Rows<{}>", shuffles.map_size);
        self.scope.declare_private(static_(&name, type_name, rows));
        VectorCall {
            least_input: atom("shuffle::BLOCK"),
            variable: "state",
            work: call!("shuffle::run", "vector", borrow(name), "DEAD", "state", "input"),
            result: call!(safe, "answer", "&input[input.len() - input.len() % shuffle::BLOCK..]"),
        }
    }
}

/// Returns `inner` behind a test that rejects an input of more than `longest` bytes.
fn bounded(longest: usize, is_unrolled: bool, inner: Block) -> Block {
    let is_too_long = match longest {
        0 => atom("!input.is_empty()"),
        _ => binary("input.len()", ">", longest),
    };
    let reject = if_(is_too_long, return_("DEAD"));
    if !is_unrolled {
        return block![reject, inner];
    }
    let exact_input = borrow(atom("input").index(format!("..{longest}")));
    let unrolled = block![let_("input", exact_input), inner.clone()];
    block![
        reject,
        comment("A constant length unrolls the loop."),
        value(if_else(binary("input.len()", "==", longest), unrolled, inner)),
    ]
}

/// A run through the transition table, by the runtime module `speculative`.
struct TableRun {
    /// The column of each byte.
    columns: Access,
    stride: usize,
    /// The state that guesses start from, if four parts of a long input run at once.
    likely_state: Option<usize>,
}

impl TableRun {
    /// Returns the column of the byte `at` in the `bytes` of a step.
    fn column_of_byte(&self, at: usize) -> Expr {
        self.columns.at(atom("bytes").index(at).cast("usize"))
    }

    /// Returns the call that runs the closure `step_over` from `state` over `input`.
    fn run(&self, input: &str) -> Expr {
        let function =
            if self.likely_state.is_some() { "speculative::run" } else { "speculative::run_one" };
        let mut arguments = exprs!["step_over", "DEAD as usize"];
        arguments.extend(self.likely_state.map(Expr::from));
        arguments.extend(exprs!["state as usize", input]);
        call_with(generic(function, &[&self.stride]), arguments)
    }

    fn by_single_bytes(&self) -> Block {
        let step = call!("next", "state", self.column_of_byte(0));
        block![
            let_("step_over", closure("state, bytes: &[u8]", step)),
            value(self.run("input").cast("State")),
        ]
    }
}

/// Returns the value of `run_pairs`: the outcome `end`, with its state converted by `state`.
fn pairs_outcome(state: &str) -> Expr {
    struct_("pairs::Outcome", [field("state", state), field("is_ascii", "end.is_ascii")])
}

/// Returns the rest of `run_pairs` for a shift DFA, after the closure `weight`.
fn pairs_by_shifts(rows: &ShiftRows) -> Block {
    let step = call!("shift_dfa::apply", rows.row("sum as usize"), "position");
    let is_dead = "|at: i64| shift_dfa::is_dead(at)";
    block![
        let_("step_over", closure("position, sum: u32", step)),
        let_("start", "shift_dfa::position(state, DEAD)"),
        let_("end", call!("pairs::run", "weight", "step_over", is_dead, "start", "input")),
        value(pairs_outcome("shift_dfa::state(end.state, DEAD)")),
    ]
}

/// Returns the rest of `run_pairs` for a table, after the closure `weight`.
fn pairs_by_table(table: &Access, sum_limit: usize) -> Block {
    let step = table.at_sum(&format!("sum as usize % {sum_limit}"), "state");
    let is_dead = "|state| state == DEAD as usize";
    let run = call!("pairs::run", "weight", "step_over", is_dead, "state as usize", "input");
    block![
        let_("step_over", closure("state: usize, sum: u32", step)),
        let_("end", run),
        value(pairs_outcome("end.state as State")),
    ]
}
