//! The plan: everything that is decided between the minimal DFA and the text. It is a tree, whose
//! leaves own their tables, and the emitter only walks it.

pub(crate) mod accepts;
mod frequency;
pub(crate) mod lexer;
pub(crate) mod outline;
pub(crate) mod scan;
pub(crate) mod search;
pub(crate) mod set;
mod shape;
pub(crate) mod simulation;
pub(crate) mod tables;
pub(crate) mod worth;

use regc_thompson::{Budget, Diagnostic, LimitError};

use self::accepts::Accepts;
use self::lexer::Lexing;
use self::outline::{Choice, flatten};
use self::scan::symbols::Symbols;
use self::search::Search;
use self::set::Set;
use self::simulation::BitSet;
use crate::base::diagnostics::Error;
use crate::base::options::{Api, Kernel, Options};
use crate::dfa::MinDfa;
use crate::source::Content;
use crate::source::program::Program;

/// How one source runs.
#[derive(Debug, Default)]
pub struct Plan {
    pub(crate) accepts: Option<Accepts>,
    /// What stands in for `accepts` where its DFA is too large.
    pub(crate) bit_set: Option<(BitSet, Symbols)>,
    pub(crate) search: Option<Search>,
    /// What tells all the members of a set that match, beside its `search`.
    pub(crate) set: Option<Set>,
    pub(crate) lexing: Option<Lexing>,
}

/// What the parts of the planner share.
struct Planning<'a> {
    program: &'a Program,
    options: &'a Options,
    budget: &'a mut Budget,
    /// Whether search and lexers read characters.
    reads_utf8: bool,
    /// Whether a limit was reached by the DFA with groups, after the one without had fitted.
    are_groups_to_blame: bool,
}

impl Plan {
    fn new(planning: &mut Planning, min: Option<MinDfa>) -> Result<Self, LimitError> {
        let mut plan = Self::default();
        match (min, &planning.program.content) {
            (Some(min), Content::Lexer(lexer)) => {
                plan.lexing = Some(Lexing::new(planning, lexer, min)?)
            }
            (Some(min), _) => plan.accepts = Some(Accepts::new(planning, min)?),
            (None, _) if planning.options.wants(Api::Accepts) => {
                plan.bit_set = Some((BitSet::new(planning)?, Symbols::new(planning)))
            }
            (None, _) => {}
        }
        plan.search = planning.options.searches().then(|| Search::new(planning)).transpose()?;
        if let Some(search) = plan.search.as_mut().filter(|_| planning.options.wants(Api::Set)) {
            plan.set = Some(Set::new(planning, search)?);
        }
        Ok(plan)
    }

    /// What was chosen, and why.
    pub fn outline(&self) -> Vec<Choice> {
        let search = self.search.iter().flat_map(Search::outline);
        self.accepts
            .iter()
            .map(Accepts::outline)
            .chain(
                self.bit_set.iter().map(|(set, symbols)| set.outline().with([symbols.outline()])),
            )
            .chain(self.set.iter().map(Set::outline))
            .chain(search)
            .chain(self.lexing.iter().map(Lexing::outline))
            .collect()
    }

    /// Whether some part of it has this name.
    pub fn has(&self, name: &str) -> bool {
        flatten(&self.outline()).iter().any(|(_, choice)| choice.name == name)
    }

    /// The size of the tables in the compiled program.
    pub fn table_bytes(&self) -> usize {
        flatten(&self.outline()).iter().map(|(_, choice)| choice.table_bytes).sum()
    }
}

/// Refuses an API that is for another kind of source.
fn check_apis(program: &Program, options: &Options) -> Result<(), Error> {
    let is_lexer = matches!(program.content, Content::Lexer(_));
    if options.apis.iter().all(|api| api.is_for_lexers() == is_lexer) {
        return Ok(());
    }
    Err(program.error(match is_lexer {
        true => Diagnostic::error("a lexer has an API of its own, `tokens`")
            .help("drop `--api`, or give it only `buffered` or `reader`"),
        false => Diagnostic::error("the APIs `buffered` and `reader` are for lexers")
            .help("to match a pattern in chunks, use the `Matcher` of `--api accepts`"),
    }))
}

/// Plans `program`. `min` is its lexer DFA, or its whole-input DFA if `accepts` is wanted
/// and that is worth its size.
pub(crate) fn plan(
    program: &Program,
    min: Option<MinDfa>,
    options: &Options,
    budget: &mut Budget,
) -> Result<Plan, Error> {
    check_apis(program, options)?;
    let reads_utf8 = scan::symbols::reads_utf8(program, options);
    let planning =
        &mut Planning { program, options, budget, reads_utf8, are_groups_to_blame: false };
    let plan = Plan::new(planning, min)
        .map_err(|error| program.refusal_of_dfa(error, planning.are_groups_to_blame))?;
    match options.kernel {
        Some(kernel) if !plan.has(kernel.name()) => {
            let needs = match kernel {
                Kernel::Shift => "`--api accepts`, at most 10 states and at most 63 classes",
                Kernel::Stride => "few states and classes, and no lexer",
                Kernel::Classify => "`--api accepts`, `--simd`, at most 10 states and few classes",
                Kernel::Shuffle => "`--api accepts`, `--simd` and at most 63 states",
                Kernel::Match => "a search whose own DFA is not too large",
                _ => "`--api find`, `--api captures` or a lexer, and at most 2,000 states",
            };
            let error = Diagnostic::error(format!(
                "the `{}` kernel does not fit: it needs {needs}",
                kernel.name()
            ));
            Err(program.error(
                error.help(
                    "drop `--kernel`; `regc stats` shows the sizes and what the planner picks",
                ),
            ))
        }
        _ => Ok(plan),
    }
}
