//! The command line. The doc comments on commands, fields and variants are the text of `--help`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use regc_codegen::internals::theory::grading::Form;
use regc_codegen::internals::{Input, Options, Origin, plain_error};
use regc_codegen::{Api, Error, FileKind, Isa, Kernel, Limit, Stage, Syntax};
use regc_thompson::Diagnostic;

const EXAMPLES: &str = "\
Examples:
  regc compile 'a(bab)*∪a(ba)*'
  regc compile --api find,captures '(?<year>\\d{4})-\\d\\d' -o month.rs
  regc show --stage dfa '(a∪b)*abb'
  regc equiv '(ab∪aba)*' '(ab)*∪(aba)*'

Exit status: 0 for success or yes; 1 for no (rejected, different, stale); 2 for an error or a limit.";

/// Compiles regular expressions, automata and lexer rules to fast, dependency-free Rust
#[derive(Parser)]
#[command(name = "regc", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print Rust source
    #[command(
        after_help = "Examples:\n  regc compile '(ab∪aba)*'\n  regc compile -f tokens.toml --simd -o src/tokens.rs\n  regc compile -f tokens.toml --simd -o src/tokens.rs --check"
    )]
    Compile(Compile),
    /// Print a stage as a table, a picture, a file or an expression
    #[command(
        after_help = "Examples:\n  regc show --stage nfa '(a∪b)*abb'\n  regc show -f lecture.fa --stage dfa --format svg -o dfa.svg\n  regc show -f lecture.jff --format regex"
    )]
    Show(Show),
    /// Print sizes, the chosen kernels and the time of each stage
    #[command(
        after_help = "Examples:\n  regc stats '\\w{50}'\n  regc stats --json --api find --simd '[a-z]+ing'"
    )]
    Stats(Stats),
    /// Try strings, or the lines of standard input, without compiling
    #[command(
        after_help = "Examples:\n  regc match '(ab∪aba)*' ababa abb\n  regc match --api captures '(\\w+)@(\\w+)' 'to ann@home'\n  regc match -f tokens.toml < input.json"
    )]
    Match(Match),
    /// Follow the ε-NFA through a string, step by step
    #[command(
        after_help = "Examples:\n  regc trace '(ab∪aba)*' aba\n  regc trace -f lecture.fa baa"
    )]
    Trace(Trace),
    /// Work the constructions, step by step
    #[command(
        after_help = "Examples:\n  regc explain '(a∪b)*abb'\n  regc explain -f lecture.fa --html -o steps.html"
    )]
    Explain(Explain),
    /// Compare two languages, and give the shortest strings in which they differ
    #[command(
        after_help = "Examples:\n  regc equiv '(ab∪aba)*' '(ab)*∪(aba)*'\n  regc equiv --subset -f answer.jff '(a∪b)*ab'"
    )]
    Equiv(Equiv),
    /// Grade students' expressions and automata against a reference
    #[command(
        after_help = "Examples:\n  regc grade '(0∪1)*01' --submissions hw3/\n  regc grade -f key.jff --submissions hw3/ --require dfa --format csv -o grades.csv"
    )]
    Grade(Grading),
    /// Print the shortest accepted or rejected strings
    #[command(
        after_help = "Examples:\n  regc examples '(ab∪aba)*'\n  regc examples --rejected -n 5 -f lecture.fa"
    )]
    Examples(Examples),
    /// Print shell completions
    #[command(
        after_help = "Examples:\n  regc completions bash > ~/.local/share/bash-completion/completions/regc"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// A value of one of the library's enums, and its name on the command line.
struct Named<T> {
    name: &'static str,
    value: T,
}

const fn name<T>(name: &'static str, value: T) -> Named<T> {
    Named { name, value }
}

/// Returns a parser that accepts the names of `values`.
fn one_of<T: Copy + Send + Sync + 'static>(
    values: &'static [Named<T>],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|named| named.name)).try_map(move |name| {
        let named = values.iter().find(|named| named.name == name);
        named.map(|named| named.value).ok_or("unknown value")
    })
}

/// Returns a parser for the values that `limit` can be set to.
fn up_to_ceiling(limit: Limit) -> RangedU64ValueParser {
    RangedU64ValueParser::new().range(1..=limit.ceiling())
}

const SYNTAXES: [Named<Syntax>; 6] = [
    name("auto", Syntax::Auto),
    name("regex", Syntax::Regex),
    name("fancy", Syntax::Fancy),
    name("textbook", Syntax::Textbook),
    name("jflap", Syntax::Jflap),
    name("course", Syntax::Course),
];
const FILE_KINDS: [Named<FileKind>; 9] = [
    name("pattern", FileKind::Pattern),
    name("fa", FileKind::Fa),
    name("json", FileKind::Json),
    name("jflap", FileKind::Jflap),
    name("table", FileKind::Table),
    name("dot", FileKind::Dot),
    name("tikz", FileKind::Tikz),
    name("att", FileKind::Att),
    name("lexer", FileKind::Lexer),
];
const APIS: [Named<Api>; 7] = [
    name("accepts", Api::Accepts),
    name("find", Api::Find),
    name("captures", Api::Captures),
    name("regex", Api::Regex),
    name("set", Api::Set),
    name("buffered", Api::Buffered),
    name("reader", Api::Reader),
];
/// All but the last two, which are for lexers and so have nothing to match.
const MATCH_APIS: &[Named<Api>] = APIS.split_at(APIS.len() - 2).0;
const ISAS: [Named<Isa>; 3] =
    [name("sse2", Isa::Sse2), name("avx2", Isa::Avx2), name("avx512", Isa::Avx512)];
const STAGES: [Named<Stage>; 4] = [
    name("ast", Stage::Ast),
    name("nfa", Stage::Nfa),
    name("dfa", Stage::Dfa),
    name("min", Stage::Min),
];
const KERNELS: [Named<Kernel>; 8] = [
    name("shift", Kernel::Shift),
    name("stride", Kernel::Stride),
    name("table", Kernel::Table),
    name("packed", Kernel::Packed),
    name("direct", Kernel::Direct),
    name("classify", Kernel::Classify),
    name("shuffle", Kernel::Shuffle),
    name("match", Kernel::Match),
];

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Source {
    /// The pattern; put `--` before one that begins with `-`
    pattern: Option<String>,
    /// An automaton (edges, a table, JFLAP, JSON, DOT or AT&T), a lexer (.toml), or a pattern with one alternative on each line; `-` is standard input
    #[arg(short, long)]
    file: Option<PathBuf>,
}

impl Source {
    pub fn origin(&self) -> Origin {
        match &self.file {
            Some(path) => file_origin(path),
            None => pattern_origin(self.pattern.clone().unwrap_or_default()),
        }
    }
}

pub fn pattern_origin(pattern: String) -> Origin {
    Origin::Given(Input::Pattern(pattern))
}

pub fn file_origin(path: &Path) -> Origin {
    if path == Path::new("-") { Origin::Stdin } else { Origin::File(path.into()) }
}

/// A source, and strings to run it on.
#[derive(Args)]
pub struct SourceAndStrings {
    /// The pattern, unless `-f` is given, and then the strings
    #[arg(value_name = "PATTERN_AND_STRINGS", required_unless_present = "file")]
    words: Vec<OsString>,
    /// Read the source from a file; `-` is standard input
    #[arg(short, long)]
    file: Option<PathBuf>,
}

/// The positional arguments of `match` and `trace`, told apart.
pub struct Operands<'a> {
    pub origin: Origin,
    pub strings: Vec<&'a [u8]>,
}

impl SourceAndStrings {
    /// Takes the first word for the pattern, unless a file is given.
    pub fn split(&self) -> Result<Operands<'_>, Error> {
        let mut words = self.words.iter().map(|word| word.as_encoded_bytes());
        let origin = if let Some(path) = &self.file {
            file_origin(path)
        } else if let Ok(pattern) = str::from_utf8(words.next().unwrap_or_default()) {
            pattern_origin(pattern.into())
        } else {
            let help = r"write a raw byte as `(?-u:\xFF)`, and pass `--bytes`";
            return Err(plain_error(
                Diagnostic::error("the pattern is not valid UTF-8").help(help),
            ));
        };
        Ok(Operands { origin, strings: words.collect() })
    }
}

#[derive(Args)]
pub struct Common {
    /// The notation of the pattern
    #[arg(long, default_value = "auto", value_parser = one_of(&SYNTAXES), help_heading = "Reading")]
    syntax: Syntax,
    /// What a file is, where its extension and its content leave doubt; with `grade`, `pattern` also keeps the key's wrapping
    #[arg(long, value_name = "KIND", value_parser = one_of(&FILE_KINDS), help_heading = "Reading")]
    from: Option<FileKind>,
    /// Σ, as its symbols (ab) or as a class ([0-9])
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true, help_heading = "Reading")]
    alphabet: Option<String>,
    /// Give the pattern the meaning of regex::bytes
    #[arg(long, help_heading = "Reading")]
    bytes: bool,
    /// Read `a,b` in a JFLAP file as "a or b"
    #[arg(long, help_heading = "Reading")]
    jflap_commas: bool,

    /// The deepest nesting of groups and operators
    #[arg(long, value_name = "N", default_value_t = Limit::Nesting.default_value(), value_parser = up_to_ceiling(Limit::Nesting), help_heading = "Limits")]
    max_nesting: u64,
    /// The most states of an ε-NFA
    #[arg(long, value_name = "N", default_value_t = Limit::NfaStates.default_value(), value_parser = up_to_ceiling(Limit::NfaStates), help_heading = "Limits")]
    max_nfa_states: u64,
    /// The most states of a DFA; implies --dfa-only [default: 2000000]
    #[arg(long, value_name = "N", value_parser = up_to_ceiling(Limit::DfaStates), help_heading = "Limits")]
    max_dfa_states: Option<u64>,
    /// Refuse a pattern whose DFA does not fit the limits, and never simulate its NFA
    #[arg(long, help_heading = "Limits")]
    dfa_only: bool,
    /// The most memory for the compiler's tables
    #[arg(long, value_name = "MIB", default_value_t = Limit::Memory.default_value(), value_parser = up_to_ceiling(Limit::Memory), help_heading = "Limits")]
    max_memory: u64,
    /// The most work, in millions of steps
    #[arg(long, value_name = "N", default_value_t = Limit::Work.default_value(), value_parser = up_to_ceiling(Limit::Work), help_heading = "Limits")]
    max_work: u64,
    /// The largest output
    #[arg(long, value_name = "MIB", default_value_t = Limit::Output.default_value(), value_parser = up_to_ceiling(Limit::Output), help_heading = "Limits")]
    max_output: u64,
}

#[derive(Args)]
pub struct Codegen {
    /// The functions to generate, separated by commas; `buffered` and `reader` are for lexers [default: accepts]
    #[arg(long, value_delimiter = ',', value_parser = one_of(&APIS))]
    api: Vec<Api>,
    /// Add vector code for x86-64, AArch64 and WebAssembly; the first two use `unsafe`
    #[arg(long)]
    simd: bool,
    /// The highest level of x86-64 instructions that --simd may use
    #[arg(long, value_name = "LEVEL", default_value = "avx512", value_parser = one_of(&ISAS))]
    max_isa: Isa,
    /// Override the planner's choice of kernel
    #[arg(long, value_name = "NAME", value_parser = one_of(&KERNELS))]
    kernel: Option<Kernel>,
}

#[derive(Args)]
pub struct Compile {
    #[command(flatten)]
    pub source: Source,
    /// Write to this file, atomically and only if it differs
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if the output file is stale
    #[arg(long, requires = "output")]
    pub check: bool,
    #[command(flatten)]
    codegen: Codegen,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Dot,
    Svg,
    Mermaid,
    Tikz,
    Fa,
    Jff,
    Regex,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Automaton {
    /// Finds the end of the leftmost match
    Search,
    /// Runs back from the end of a match to its start
    Reverse,
    /// Records the groups of a match
    Captures,
}

#[derive(Args)]
pub struct Show {
    #[command(flatten)]
    pub source: Source,
    /// The stage [default: min, or for `--format regex` the one that gives the shortest]
    #[arg(long, value_parser = one_of(&STAGES))]
    pub stage: Option<Stage>,
    /// The format
    #[arg(long, value_enum, default_value = "table")]
    pub format: Format,
    /// Write to this file, atomically and only if it differs
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Show the DFA with every set of NFA states, reachable or not
    #[arg(long, conflicts_with = "automaton")]
    pub all_subsets: bool,
    /// Leave out the ∅ state
    #[arg(long)]
    pub partial: bool,
    /// Do not cut a large table
    #[arg(long)]
    pub full: bool,
    /// Show one of the DFAs behind find and captures, not the whole-input one
    #[arg(long, value_enum)]
    pub automaton: Option<Automaton>,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct Stats {
    #[command(flatten)]
    pub source: Source,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    codegen: Codegen,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct Match {
    #[command(flatten)]
    pub operands: SourceAndStrings,
    /// Whether to test whole strings, print the spans of matches or their groups too, or print the members of a set that match [default: accepts]
    #[arg(long, value_parser = one_of(MATCH_APIS))]
    api: Option<Api>,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub operands: SourceAndStrings,
    /// Do not cut a long trace
    #[arg(long)]
    pub full: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub source: Source,
    /// Write one self-contained page that steps through the subset construction
    #[arg(long)]
    pub html: bool,
    /// Write to this file, atomically and only if it differs
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Do not cut a long explanation
    #[arg(long)]
    pub full: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct Equiv {
    /// Patterns; with the files there must be two sources
    #[arg(value_name = "PATTERN")]
    pub patterns: Vec<String>,
    /// Read a source from a file; `-` is standard input
    #[arg(short, long)]
    pub file: Vec<PathBuf>,
    /// Test whether the first language is a subset of the second
    #[arg(long)]
    pub subset: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    common: Common,
}

const FORMS: [Named<Form>; 4] = [
    name("dfa", Form::Dfa),
    name("minimal", Form::Minimal),
    name("nfa", Form::Nfa),
    name("expression", Form::Expression),
];

#[derive(Clone, Copy, ValueEnum)]
pub enum Report {
    Table,
    Csv,
    Json,
    /// One student's results.json: the best file counts, for one point
    Gradescope,
}

#[derive(Args)]
pub struct Grading {
    #[command(flatten)]
    pub source: Source,
    /// Files, or folders that are searched in depth
    #[arg(long, value_name = "PATH", num_args = 1.., required = true)]
    pub submissions: Vec<PathBuf>,
    /// The form that an answer must have
    #[arg(long, value_name = "FORM", value_parser = one_of(&FORMS))]
    pub require: Option<Form>,
    /// A file with a string and then `accept` or `reject` on each line
    #[arg(long, value_name = "FILE")]
    pub tests: Option<PathBuf>,
    /// The format
    #[arg(long, value_enum, default_value = "table")]
    pub format: Report,
    /// Write to this file, atomically and only if it differs
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct Examples {
    #[command(flatten)]
    pub source: Source,
    /// Print strings that are rejected
    #[arg(long)]
    pub rejected: bool,
    /// How many strings
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    pub count: usize,
    #[command(flatten)]
    common: Common,
}

impl Command {
    /// The options of the compilation.
    pub fn options(&self) -> Options {
        match self {
            Self::Compile(Compile { codegen, common, .. })
            | Self::Stats(Stats { codegen, common, .. }) => Options {
                apis: codegen.api.clone(),
                simd: codegen.simd,
                max_isa: codegen.max_isa,
                kernel: codegen.kernel,
                ..common.options()
            },
            Self::Show(Show { automaton, common, .. }) => {
                let api = automaton.map(|automaton| {
                    if automaton == Automaton::Captures { Api::Captures } else { Api::Find }
                });
                Options { apis: api.into_iter().collect(), ..common.options() }
            }
            Self::Match(Match { api, common, .. }) => {
                Options { apis: api.iter().copied().collect(), ..common.options() }
            }
            Self::Explain(Explain { common, .. }) => {
                Options { keeps_shape: true, ..common.options() }
            }
            Self::Trace(Trace { common, .. })
            | Self::Grade(Grading { common, .. })
            | Self::Equiv(Equiv { common, .. })
            | Self::Examples(Examples { common, .. }) => common.options(),
            Self::Completions { .. } => Options::default(),
        }
    }
}

impl Common {
    fn options(&self) -> Options {
        let mut options = Options {
            syntax: self.syntax,
            from: self.from,
            alphabet: self.alphabet.clone(),
            bytes: self.bytes,
            jflap_commas: self.jflap_commas,
            dfa_only: self.dfa_only || self.max_dfa_states.is_some(),
            ..Options::default()
        };
        options.limits.set(Limit::Nesting, self.max_nesting);
        options.limits.set(Limit::NfaStates, self.max_nfa_states);
        if let Some(most) = self.max_dfa_states {
            options.limits.set(Limit::DfaStates, most);
        }
        options.limits.set(Limit::Memory, self.max_memory);
        options.limits.set(Limit::Work, self.max_work);
        options.limits.set(Limit::Output, self.max_output);
        options
    }
}
