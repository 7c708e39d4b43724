//! The plan: everything that is decided between the minimal DFA and the generated text.
//!
//! # Problem
//!
//! An automaton can run in many ways, and the best depends on its size, on the API and on the
//! processor. If those choices were made while printing, they could not be shown, tested or
//! overridden, and `regc match` could not run what the output would run.
//!
//! # Idea
//!
//! All choices are made first, and are kept as a tree of plain data, the [`Plan`]. An inner node
//! divides the work: by API, by the length of the input, by processor or by encoding. A leaf is one
//! way to run one automaton, and owns its tables. The emitter and the interpreter only walk the
//! tree. `regc stats` prints its [outline](Plan::outline), and tests assert on that.
//!
//! | module | plans |
//! |---|---|
//! | `whole_input`, `accepts` | whether the whole input matches, and how its DFA runs |
//! | `search` | where to try a match, and what finds its end, its start and its groups |
//! | `set` | which members of a set match |
//! | `lexer` | tokens |
//! | `scan` | one DFA of a search or a lexer, as direct code or as a table |
//! | `simulation` | the NFA, where a DFA is not worth its size (`worth`) |
//! | `look_around` | the graph of a pattern with look-around, and the DFA for its look-behinds |
//! | `tables`, `shape`, `frequency` | what those share: layouts, sizes, and guesses about texts |
//!
//! # Example
//!
//! The plan of a search for a pattern with groups has this shape:
//!
//! ```text
//! Plan
//! └ search
//!   ├ precheck     the tests that reject a whole input
//!   ├ candidates   a prefilter, with its tables
//!   ├ forward      the DFA that finds the end of a match, as direct code
//!   ├ start        the reverse DFA, as a table
//!   └ groups       the tagged DFA, as direct code
//! ```
//!
//! # Invariants
//!
//! - No choice changes an answer. Plans differ only in speed, size and rustc's time.
//! - The emitter makes no choice of a kernel.
//! - The planner computes every table, because rustc evaluates constants slowly.
//! - If `--kernel` is given, some node of the plan has that kernel. Otherwise planning fails.

#[cfg(feature = "full")]
pub(crate) mod accepts;
mod costs;
mod frequency;
pub(crate) mod lexer;
pub(crate) mod look_around;
pub mod outline;
pub(crate) mod scan;
pub(crate) mod search;
pub(crate) mod set;
mod shape;
pub(crate) mod simulation;
pub(crate) mod tables;
#[cfg(feature = "full")]
pub(crate) mod whole_input;
pub(crate) mod worth;

use regc_thompson::{Budget, Diagnostic, LimitError};

use self::lexer::Lexing;
use self::outline::{Choice, flatten};
use self::search::Search;
use self::search::table_driven::TableDriven;
use self::set::Set;
#[cfg(feature = "full")]
use self::whole_input::WholeInput;
use crate::base::diagnostics::Error;
use crate::base::options::{Api, Kernel, Options};
use crate::dfa::MinDfa;
use crate::source::Content;
use crate::source::program::Program;

/// How one source runs. It has a part for each kind of API that is wanted.
#[derive(Debug, Default)]
pub struct Plan {
    /// The API `accepts`.
    #[cfg(feature = "full")]
    pub(crate) whole_input: Option<WholeInput>,
    pub(crate) search: Option<Search>,
    /// The API `regex` as only tables. A plan with this has no other part.
    pub(crate) table_driven: Option<TableDriven>,
    /// What finds all the members of a set that match. A plan with this also has `search`.
    pub(crate) set: Option<Set>,
    pub(crate) lexing: Option<Lexing>,
}

/// What the parts of the planner share.
struct Planning<'a> {
    program: &'a Program,
    options: &'a Options,
    budget: &'a mut Budget,
    /// Whether searches and lexers decode UTF-8. Otherwise each byte is a symbol.
    reads_utf8: bool,
    /// Whether the DFA with groups reached a limit after the one without had fitted. The error
    /// message then points to the groups.
    are_groups_to_blame: bool,
    /// Whether a DFA is given up early, because the compiler's time counts more than the output's.
    gives_up_early: bool,
}

impl Plan {
    /// Plans each API that the options ask for. `min` is as for [`plan`].
    fn new(planning: &mut Planning, min: Option<MinDfa>) -> Result<Self, LimitError> {
        let mut plan = Self::default();
        if planning.options.prefers_tables {
            plan.table_driven = TableDriven::new(planning)?;
            if plan.table_driven.is_some() {
                return Ok(plan);
            }
        }
        match (min, &planning.program.content) {
            (Some(min), Content::Lexer(lexer)) => {
                plan.lexing = Some(Lexing::new(planning, lexer, min)?)
            }
            #[cfg(feature = "full")]
            (min, _) if planning.options.wants(Api::Accepts) => {
                plan.whole_input = Some(WholeInput::new(planning, min)?);
            }
            _ => {}
        }
        if !planning.options.searches() {
            return Ok(plan);
        }
        if !planning.program.looks_around() {
            let search = Search::new(planning)?;
            return plan.with_search(planning, search);
        }
        let program = planning.program;
        let relaxed = &program.without_look_around(planning.budget)?;
        let planning = &mut Planning { program: relaxed, budget: planning.budget, ..*planning };
        let search = Search::by_tries(planning, program)?;
        plan.with_search(planning, search)
    }

    /// Adds `search`, and the plan of a set if that is wanted.
    fn with_search(
        mut self,
        planning: &mut Planning,
        mut search: Search,
    ) -> Result<Self, LimitError> {
        if planning.options.wants(Api::Set) {
            self.set = Some(Set::new(planning, &mut search)?);
        }
        Ok(Self { search: Some(search), ..self })
    }

    /// Returns what was chosen, and why.
    pub fn outline(&self) -> Vec<Choice> {
        let mut choices = Vec::new();
        #[cfg(feature = "full")]
        choices.extend(self.whole_input.iter().map(WholeInput::outline));
        choices.extend(self.set.iter().map(Set::outline));
        choices.extend(self.search.iter().flat_map(Search::outline));
        choices.extend(self.table_driven.iter().map(TableDriven::outline));
        choices.extend(self.lexing.iter().map(Lexing::outline));
        choices
    }

    /// Returns true if some choice of the outline has this name.
    pub fn has(&self, name: &str) -> bool {
        flatten(&self.outline()).iter().any(|row| row.choice.name == name)
    }

    /// Returns the size of the tables in the compiled program.
    pub fn table_bytes(&self) -> usize {
        flatten(&self.outline()).iter().map(|row| row.choice.table_bytes).sum()
    }
}

/// Plans `program`.
///
/// For a lexer, `min` is its DFA. For any other source it is the whole-input DFA, if `accepts` is
/// wanted and that DFA is worth its size.
pub(crate) fn plan(
    program: &Program,
    min: Option<MinDfa>,
    options: &Options,
    budget: &mut Budget,
) -> Result<Plan, Error> {
    check_apis(program, options)?;
    let reads_utf8 = scan::symbols::reads_utf8(program, options);
    let planning = &mut Planning {
        program,
        options,
        budget,
        reads_utf8,
        are_groups_to_blame: false,
        gives_up_early: false,
    };
    let plan = Plan::new(planning, min)
        .map_err(|error| program.refusal_of_dfa(error, planning.are_groups_to_blame))?;
    if let Some(kernel) = options.kernel
        && !plan.has(kernel.name())
    {
        return Err(program.error(kernel_does_not_fit(kernel)));
    }
    if let Content::Lexer(lexer) = &program.content
        && let Some(Lexing { guard: Some(guard), .. }) = &plan.lexing
        && let Some(refusal) = guard.refusal(lexer)
    {
        return Err(program.error(refusal));
    }
    Ok(plan)
}

/// Refuses an API that is for another kind of source.
fn check_apis(program: &Program, options: &Options) -> Result<(), Error> {
    let is_lexer = matches!(program.content, Content::Lexer(_));
    if options.apis.iter().all(|api| api.is_for_lexers() == is_lexer) {
        return Ok(());
    }
    let diagnostic = if is_lexer {
        Diagnostic::error("a lexer has an API of its own, `tokens`")
            .help("drop `--api`, or give it only `buffered` or `reader`")
    } else {
        Diagnostic::error("the APIs `buffered` and `reader` are for lexers")
            .help("to match a pattern in chunks, use the `Matcher` of `--api accepts`")
    };
    Err(program.error(diagnostic))
}

/// Returns the error for a `--kernel` that no part of the plan could use.
fn kernel_does_not_fit(kernel: Kernel) -> Diagnostic {
    let needs = match kernel {
        Kernel::Shift => "`--api accepts`, at most 10 states and at most 63 classes",
        Kernel::Stride => "few states and classes, and no lexer",
        Kernel::Classify => "`--api accepts`, `--simd`, at most 10 states and few classes",
        Kernel::Shuffle => "`--api accepts`, `--simd` and at most 63 states",
        Kernel::Match => "a search whose own DFA is not too large",
        _ => "`--api find`, `--api captures` or a lexer, and at most 2,000 states",
    };
    Diagnostic::error(format!("the `{}` kernel does not fit: it needs {needs}", kernel.name()))
        .help("drop `--kernel`; `regc stats` shows the sizes and what the planner picks")
}
