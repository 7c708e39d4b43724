//! The options of a compilation.

pub use regc_thompson::source::FileKind;
use regc_thompson::source::NamedPattern;
use regc_thompson::syntax::Syntax;
use regc_thompson::{Limits, SymbolSet};

/// A group of functions in the generated code, for `Builder::api`.
///
/// ```
/// use regc_codegen::{Api, Builder};
///
/// let source = Builder::pattern(r"[0-9]+").api([Api::Accepts, Api::Find]).generate()?;
/// assert!(source.contains("pub fn accepts") && source.contains("pub fn find_iter"));
/// # Ok::<(), regc_codegen::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Api {
    /// `accepts`, `accepts_const` and `Matcher`: whether the whole input matches.
    Accepts,
    /// `is_match`, `find`, `find_at` and `find_iter`.
    Find,
    /// `captures`, `captures_at`, `captures_iter`, `GROUPS` and `Captures`.
    Captures,
    /// `REGEX`, which has the methods of `regex::Regex`, and its types in a module `re`. It
    /// implies [`Find`](Self::Find) and [`Captures`](Self::Captures).
    Regex,
    /// `REGEX_SET`, which has the methods of `regex::RegexSet`, and its types in a module `re`.
    /// Each line of a pattern file is one member.
    Set,
    /// For a lexer, beside `tokens`: `BufferedStream`, which lexes chunks in linear time in a
    /// buffer that it owns or borrows.
    Buffered,
    /// For a lexer: `read_tokens`, which lexes a `std::io::Read`. The output then links `std`. It
    /// implies [`Buffered`](Self::Buffered).
    Reader,
}

impl Api {
    /// Whether it is for a lexer. All the others are for patterns and automata.
    pub(crate) fn is_for_lexers(self) -> bool {
        matches!(self, Self::Buffered | Self::Reader)
    }
}

/// A way to run an automaton, for `Builder::kernel`. All of them give the
/// same answers.
///
/// ```
/// use regc_codegen::{Builder, Kernel};
///
/// let builder = Builder::pattern("(ab|aba)*");
/// let shortest = builder.clone().kernel(Kernel::Match).generate()?;
/// assert!(shortest.len() < builder.kernel(Kernel::Table).generate()?.len());
/// # Ok::<(), regc_codegen::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// For `accepts` with up to 10 states: a step is a shift.
    Shift,
    /// For `accepts` and search with few classes: a table takes two or four bytes in a step.
    Stride,
    /// For any automaton: a table with a cell for each state and class.
    Table,
    /// For any automaton: a table whose rows overlap where they are empty.
    Packed,
    /// For search, captures and lexers: each state is a piece of code.
    Direct,
    /// For `accepts` with up to 10 states, few classes and SIMD: vectors classify, and a step takes
    /// four bytes.
    Classify,
    /// For `accepts` with up to 63 states and SIMD: a step is a vector shuffle.
    Shuffle,
    /// For any automaton: only its readable `match` and the API, which is the shortest output.
    Match,
}

impl Kernel {
    /// The name that `--kernel` takes.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Shift => "shift",
            Self::Stride => "stride",
            Self::Table => "table",
            Self::Packed => "packed",
            Self::Direct => "direct",
            Self::Classify => "classify",
            Self::Shuffle => "shuffle",
            Self::Match => "match",
        }
    }
}

/// A level of x86-64 vector instructions, for `Builder::max_isa`.
///
/// ```
/// use regc_codegen::{Api, Builder, Isa};
///
/// let builder = Builder::pattern("needle").api([Api::Find]).simd(true);
/// assert!(builder.clone().max_isa(Isa::Avx2).generate()?.contains("_mm256_"));
/// assert!(!builder.max_isa(Isa::Sse2).generate()?.contains("_mm256_"));
/// # Ok::<(), regc_codegen::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Isa {
    /// What every x86-64 processor has.
    Sse2,
    /// AVX2, with BMI1 and BMI2.
    Avx2,
    /// AVX-512 F, BW, VBMI and VBMI2, with GFNI, FMA and F16C.
    #[default]
    Avx512,
}

/// Everything that the command line and the builder can set.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The notation of a pattern.
    pub syntax: Syntax,
    /// Σ, as its symbols or as a class.
    pub alphabet: Option<String>,
    /// What a file holds, if that is not left to its extension and its content.
    pub from: Option<FileKind>,
    /// For course syntax: whether each `+` means "one or more".
    pub plus_repeats: bool,
    /// For course syntax: Σ as far as it is known without `alphabet`.
    pub expected_symbols: Option<SymbolSet>,
    /// Whether a plain pattern in regex syntax keeps the shape that it was written in.
    pub keeps_shape: bool,
    /// Whether a pattern has the meaning of `regex::bytes`.
    pub bytes: bool,
    /// The patterns that the source can refer to as `(?&name)`.
    pub definitions: Vec<NamedPattern>,
    /// The letters of the flags with which a single pattern begins, though they are not in its
    /// text.
    pub flags: String,
    /// Whether `a,b` in a JFLAP file means "a or b".
    pub jflap_commas: bool,
    /// The APIs that were asked for. An empty list means [`Api::Accepts`].
    pub apis: Vec<Api>,
    /// Whether to emit vector code.
    pub simd: bool,
    /// The highest level that that code uses.
    pub max_isa: Isa,
    /// The kernel that overrides the planner.
    pub kernel: Option<Kernel>,
    /// Whether a DFA that is too large is an error, and not simulated.
    pub dfa_only: bool,
    /// Whether no DFA is built for the pattern itself, however small. It is for tests.
    pub always_simulates: bool,
    /// Whether the guard of a pattern with look-around takes over at once. It is for tests.
    pub always_sweeps: bool,
    /// Whether a simulation gets nested ε-closures, however short they are. It is for tests.
    pub always_nests: bool,
    /// Whether the output is the expansion of a macro, whose library has tables for common classes.
    pub is_hosted: bool,
    /// Whether a `Regex` is only tables where it can be, which suits a build that is not optimized.
    pub prefers_tables: bool,
    /// The limits.
    pub limits: Limits,
}

impl Options {
    /// Whether `api` is to be generated, because it was asked for or another one implies it.
    pub fn wants(&self, api: Api) -> bool {
        self.apis.contains(&api)
            || match api {
                Api::Accepts => self.apis.is_empty(),
                Api::Find | Api::Captures => self.apis.contains(&Api::Regex),
                Api::Buffered => self.apis.contains(&Api::Reader),
                Api::Regex | Api::Set | Api::Reader => false,
            }
    }

    /// Whether a simulation of the NFA may take the place of a DFA that is too large. A kernel that
    /// is asked for needs its DFA.
    pub fn may_simulate(&self) -> bool {
        !self.dfa_only && self.kernel.is_none()
    }

    /// Whether matches are looked for inside the input.
    pub fn searches(&self) -> bool {
        [Api::Find, Api::Captures, Api::Set].into_iter().any(|api| self.wants(api))
    }
}
