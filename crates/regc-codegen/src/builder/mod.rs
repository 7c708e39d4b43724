//! The API for build.rs, and all that touches the machine: files and Cargo.

mod cargo;
pub mod macros;
pub(crate) mod origin;
pub(crate) mod output;
#[cfg(feature = "classroom")]
pub mod playground;
mod rules;

use std::env;
use std::path::{Path, PathBuf};

use regc_backend::base::diagnostics::{Error, plain_error};
use regc_backend::base::identifier::identifier;
use regc_backend::base::options::{Api, FileKind, Isa, Kernel, Options};
use regc_backend::base::text;
use regc_backend::driver::Compiler;
use regc_backend::emit;
use regc_backend::plan::Plan;
use regc_backend::source::read::Input;
use regc_backend::stack::with_stack;
use regc_thompson::source::NamedPattern;
use regc_thompson::syntax::Syntax;
use regc_thompson::{Diagnostic, ErrorKind, Limit, Progress};

use self::cargo::is_build_script;
use self::origin::Origin;
pub use self::rules::{Rule, Rules};
use crate::view::{self, Stage};

/// Compiles a source to Rust, with every option of `regc compile`.
///
/// ```
/// let source = regc_codegen::Builder::pattern("(ab∪aba)*").generate()?;
/// assert!(source.contains("pub fn accepts"));
/// # Ok::<(), regc_codegen::Error>(())
/// ```
///
/// In a build script it tells Cargo which files it reads and passes its warnings on. Cargo then
/// runs the script again only when it or one of those files changes, so a script that reads a
/// file by itself must print `cargo:rerun-if-changed` for it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    what: What,
    options: Options,
}

/// What a builder compiles.
#[derive(Clone, Debug)]
enum What {
    One(Origin),
    Modules(Vec<Module>),
}

/// One of the sources of [`Builder::modules`].
#[derive(Clone, Debug)]
struct Module {
    name: String,
    builder: Builder,
}

impl Builder {
    fn new(what: What) -> Self {
        Self { what, options: Options::default() }
    }

    /// Compiles a pattern.
    ///
    /// ```
    /// # use regc_codegen::Builder;
    /// let source = Builder::pattern(r"[a-z]+@[a-z]+").generate()?;
    /// assert!(source.contains("pub fn accepts"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn pattern(pattern: impl Into<String>) -> Self {
        Self::new(What::One(Origin::Given(Input::Pattern(pattern.into()))))
    }

    /// Compiles a set of patterns, with [`Api::Set`] beside any other API.
    ///
    /// ```
    /// # use regc_codegen::Builder;
    /// let source = Builder::set(["[0-9]+", "[a-z]+"]).generate()?;
    /// assert!(source.contains("REGEX_SET"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn set(patterns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let members = patterns.into_iter().map(Into::into).collect();
        Self::new(What::One(Origin::Given(Input::Set(members))))
    }

    /// Compiles a file: an automaton in one of the formats of [`FileKind`], a lexer (`.toml`), or
    /// otherwise a pattern with one alternative on each line.
    ///
    /// ```
    /// # use regc_codegen::Builder;
    /// let folder = tempfile::tempdir()?;
    /// let path = folder.path().join("even.fa");
    /// std::fs::write(&path, "start: even\naccept: even\neven a odd\nodd a even\n")?;
    ///
    /// assert!(Builder::file(&path).generate()?.contains("An automaton with 2 states"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self::new(What::One(Origin::File(path.as_ref().to_owned())))
    }

    /// Compiles a lexer whose rules are given in code.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Rule, Rules};
    /// let rules = Rules::from_iter([Rule::pattern("Int", "[0-9]+"), Rule::literal("Plus", "+")]);
    /// assert!(Builder::lexer(rules).generate()?.contains("pub fn tokens"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn lexer(rules: Rules) -> Self {
        Self::new(What::One(Origin::Given(Input::Rules(rules.into_spec()))))
    }

    /// Compiles each builder into a module of that name. The modules share their runtime and
    /// their identical tables. An option that is set on the result applies to all of them.
    ///
    /// ```
    /// use regc_codegen::{Api, Builder};
    ///
    /// let modules = [("word", Builder::pattern(r"\w+")), ("tag", Builder::pattern(r"#\w+"))];
    /// let source = Builder::modules(modules).api([Api::Find]).generate()?;
    /// assert!(source.contains("pub mod word"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn modules(modules: impl IntoIterator<Item = (impl Into<String>, Builder)>) -> Self {
        let modules =
            modules.into_iter().map(|(name, builder)| Module { name: name.into(), builder });
        Self::new(What::Modules(modules.collect()))
    }

    /// Applies `change` to the options of this builder and to those of its modules.
    fn change(mut self, change: &dyn Fn(&mut Options)) -> Self {
        change(&mut self.options);
        if let What::Modules(modules) = &mut self.what {
            for module in modules {
                change(&mut module.builder.options);
            }
        }
        self
    }

    /// Sets the notation of the pattern. The default is [`Syntax::Auto`].
    ///
    /// ```
    /// # use regc_codegen::{Builder, Stage, Syntax};
    /// // In JFLAP's syntax, `+` is union.
    /// let dfa = |pattern, syntax| Builder::pattern(pattern).syntax(syntax).show(Stage::Min);
    /// assert_eq!(dfa("a+b", Syntax::Jflap)?, dfa("a∪b", Syntax::Textbook)?);
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn syntax(self, syntax: Syntax) -> Self {
        self.change(&|options| options.syntax = syntax)
    }

    /// Lets the source refer to `pattern` as `(?&name)`, which stands for it as a group that
    /// captures nothing. Definitions are in regex syntax, and may refer to each other in any order.
    ///
    /// They serve a pattern, a set, a pattern file and a lexer, and all of
    /// [`modules`](Self::modules). Each is checked, even if nothing uses it.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Stage};
    /// let pair = Builder::pattern("(?&bit),(?&bit)").define("bit", "0|1");
    /// assert_eq!(pair.show(Stage::Min)?, Builder::pattern("[01],[01]").show(Stage::Min)?);
    ///
    /// let error = pair.define("byte", "(?&bits){8}").generate().unwrap_err();
    /// assert_eq!(error.message(), "there is no definition `bits`");
    /// assert_eq!(error.source_name(), Some("definition `byte`"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn define(self, name: impl Into<String>, pattern: impl Into<String>) -> Self {
        let definition = NamedPattern { name: name.into(), pattern: pattern.into() };
        self.change(&|options| options.definitions.push(definition.clone()))
    }

    /// Sets Σ, as its symbols (`ab`) or as a class (`[0-9]`).
    ///
    /// ```
    /// # use regc_codegen::Builder;
    /// assert!(Builder::pattern("Σ*1").alphabet("01").generate().is_ok());
    ///
    /// let error = Builder::pattern("Σ*2").alphabet("01").generate().unwrap_err();
    /// assert_eq!(error.message(), "the symbol `2` is not in the alphabet");
    /// ```
    pub fn alphabet(self, alphabet: impl Into<String>) -> Self {
        let alphabet = alphabet.into();
        self.change(&|options| options.alphabet = Some(alphabet.clone()))
    }

    /// Says what the file holds. By default its extension and its content tell.
    ///
    /// ```
    /// # use regc_codegen::{Builder, FileKind};
    /// let folder = tempfile::tempdir()?;
    /// let path = folder.path().join("table.txt");
    /// std::fs::write(&path, "     a\n->*p q\n   q p\n")?;
    ///
    /// let source = Builder::file(&path).from(FileKind::Table).generate()?;
    /// assert!(source.contains("An automaton with 2 states"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from(self, kind: FileKind) -> Self {
        self.change(&|options| options.from = Some(kind))
    }

    /// Gives the pattern the meaning of `regex::bytes`.
    ///
    /// ```
    /// # use regc_codegen::{Builder, ErrorKind};
    /// let builder = Builder::pattern(r"(?-u:\xFF\xD8)");
    /// assert_eq!(builder.generate().unwrap_err().kind(), ErrorKind::InvalidUtf8);
    /// assert!(builder.bytes(true).generate().is_ok());
    /// ```
    pub fn bytes(self, yes: bool) -> Self {
        self.change(&|options| options.bytes = yes)
    }

    /// Reads `a,b` in a JFLAP file as "a or b", not as three characters.
    ///
    /// ```
    /// # use regc_codegen::Builder;
    /// let folder = tempfile::tempdir()?;
    /// let path = folder.path().join("loop.jff");
    /// let xml = r#"<structure><type>fa</type>
    ///     <state id="0"><initial/><final/></state>
    ///     <transition><from>0</from><to>0</to><read>a,b</read></transition>
    /// </structure>"#;
    /// std::fs::write(&path, xml)?;
    ///
    /// # if cfg!(feature = "jflap") {
    /// let source = |commas| Builder::file(&path).jflap_commas(commas).generate();
    /// assert!(source(true)?.contains("An automaton with 1 state"));
    /// assert!(source(false)?.contains("An automaton with 3 states"));
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn jflap_commas(self, yes: bool) -> Self {
        self.change(&|options| options.jflap_commas = yes)
    }

    /// Sets the APIs to generate. The default is [`Api::Accepts`].
    ///
    /// ```
    /// # use regc_codegen::{Api, Builder};
    /// let source = Builder::pattern(r"(?<year>[0-9]{4})-").api([Api::Captures]).generate()?;
    /// assert!(source.contains("pub fn captures") && !source.contains("pub fn accepts"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn api(self, apis: impl IntoIterator<Item = Api>) -> Self {
        let apis: Vec<_> = apis.into_iter().collect();
        self.change(&|options| options.apis.clone_from(&apis))
    }

    /// Adds vector code for x86-64, AArch64 and WebAssembly. The first two use `unsafe`.
    ///
    /// ```
    /// # use regc_codegen::{Api, Builder};
    /// let builder = Builder::pattern("needle").api([Api::Find]);
    /// assert!(!builder.generate()?.contains("unsafe {"));
    /// assert!(builder.simd(true).generate()?.contains("target_arch"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn simd(self, yes: bool) -> Self {
        self.change(&|options| options.simd = yes)
    }

    /// Sets the highest level of x86-64 instructions that [`simd`](Self::simd) may use.
    ///
    /// ```
    /// # use regc_codegen::{Api, Builder, Isa};
    /// let builder = Builder::pattern("needle").api([Api::Find]).simd(true);
    /// assert!(!builder.max_isa(Isa::Avx2).generate()?.contains("_mm512_"));
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    pub fn max_isa(self, isa: Isa) -> Self {
        self.change(&|options| options.max_isa = isa)
    }

    /// Overrides the planner's choice of kernel. One that cannot run the automaton is an error.
    ///
    /// ```
    /// # use regc_codegen::{Builder, ErrorKind, Kernel};
    /// let builder = Builder::pattern("a{100}");
    /// assert!(builder.clone().kernel(Kernel::Table).generate().is_ok());
    ///
    /// let error = builder.kernel(Kernel::Shift).generate().unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Options);
    /// ```
    pub fn kernel(self, kernel: Kernel) -> Self {
        self.change(&|options| options.kernel = Some(kernel))
    }

    /// Refuses a pattern whose DFA does not fit the limits, and builds any that does. Otherwise a
    /// DFA that is too large, or larger than it is worth, gives way to a simulation of the NFA.
    ///
    /// ```
    /// # use regc_codegen::{Builder, ErrorKind, Limit};
    /// // The DFA would have over a billion states.
    /// let builder = Builder::pattern("[ab]*a[ab]{30}").limit(Limit::Work, 10);
    /// assert!(builder.generate().is_ok());
    /// assert_eq!(builder.dfa_only(true).generate().unwrap_err().kind(), ErrorKind::Limit);
    /// ```
    pub fn dfa_only(self, yes: bool) -> Self {
        self.change(&|options| options.dfa_only = yes)
    }

    /// Sets a limit, in the unit that [`Limit`] gives for it. [`Limit::DfaStates`] implies
    /// [`dfa_only`](Self::dfa_only).
    ///
    /// ```
    /// # use regc_codegen::{Builder, Limit};
    /// let error = Builder::pattern("a{100}").limit(Limit::DfaStates, 50).generate().unwrap_err();
    /// assert_eq!(error.message(), "the DFA needs more than 50 states");
    /// ```
    pub fn limit(self, limit: Limit, value: u64) -> Self {
        self.change(&|options| {
            options.limits.set(limit, value);
            options.dfa_only |= limit == Limit::DfaStates;
        })
    }

    /// Returns the Rust source. The same builder always gives the same text.
    ///
    /// ```
    /// # use regc_codegen::Builder;
    /// let builder = Builder::pattern("(ab∪aba)*");
    /// assert_eq!(builder.generate()?, builder.generate()?);
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a source cannot be read, is not valid, or needs more than a [`Limit`] allows.
    pub fn generate(&self) -> Result<String, Error> {
        self.source(is_build_script())
    }

    /// Returns the Rust source. Cargo gets the warnings and the files to watch if it `tells_cargo`.
    fn source(&self, tells_cargo: bool) -> Result<String, Error> {
        let mut file = emit::File::default();
        match &self.what {
            What::One(_) => {
                self.run(tells_cargo, |compiler, input| compiler.compile(input, None, &mut file))?
            }
            What::Modules(modules) => compile_modules(modules, tells_cargo, &mut file)?,
        }
        Ok(file.finish())
    }

    /// Returns a stage of the compilation as a table, as `regc show` prints it but never cut. Pin
    /// it with a snapshot test to see how a change to the source changes the automaton.
    ///
    /// ```
    /// # use regc_codegen::{Builder, Stage};
    /// // Equal languages have the same minimal DFA, though their NFAs differ.
    /// let table = |pattern, stage| Builder::pattern(pattern).show(stage);
    /// assert_ne!(table("(ab)*a", Stage::Nfa)?, table("a(ba)*", Stage::Nfa)?);
    /// assert_eq!(table("(ab)*a", Stage::Min)?, table("a(ba)*", Stage::Min)?);
    /// # Ok::<(), regc_codegen::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`generate`](Self::generate), and for [`modules`](Self::modules).
    pub fn show(&self, stage: Stage) -> Result<String, Error> {
        self.run(is_build_script(), |compiler, input| {
            let program = compiler.load(input)?;
            view::show_table(compiler, &program, stage).map_err(Error::blaming_options)
        })
    }

    /// Writes the Rust source to `path`, atomically and only if it differs.
    ///
    /// ```
    /// # use regc_codegen::Builder;
    /// let folder = tempfile::tempdir()?;
    /// let path = folder.path().join("blocks.rs");
    /// let builder = Builder::pattern("(ab∪aba)*");
    ///
    /// builder.write_to(&path)?;
    /// assert_eq!(std::fs::read_to_string(&path)?, builder.generate()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`generate`](Self::generate), or if the file is a source, is read-only or cannot be
    /// written.
    pub fn write_to(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        output::write_file(path.as_ref(), &self.generate()?, &self.origins())
    }

    /// Writes the Rust source to the file `name` in Cargo's `OUT_DIR`.
    ///
    /// ```
    /// # use regc_codegen::Builder;
    /// # let folder = tempfile::tempdir()?;
    /// # // SAFETY: each example runs in a process of its own, and no other thread is running.
    /// # unsafe { std::env::set_var("OUT_DIR", folder.path()) };
    /// // In build.rs:
    /// Builder::pattern("(ab∪aba)*").write_to_out_dir("blocks.rs")?;
    ///
    /// let out_dir = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    /// assert!(out_dir.join("blocks.rs").exists());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`write_to`](Self::write_to), or outside a build script.
    pub fn write_to_out_dir(&self, name: impl AsRef<Path>) -> Result<(), Error> {
        let folder = env::var_os("OUT_DIR").map(PathBuf::from).ok_or_else(|| {
            plain_error(
                Diagnostic::error("OUT_DIR is not set")
                    .of_kind(ErrorKind::Io)
                    .help("call this from build.rs, or call `write_to` with a path"),
            )
        })?;
        output::write_file(&folder.join(name), &self.source(true)?, &self.origins())
    }

    /// Whether the file at `path` holds the Rust source, as `regc compile --check` tests.
    ///
    /// ```
    /// # use regc_codegen::Builder;
    /// let folder = tempfile::tempdir()?;
    /// let path = folder.path().join("digits.rs");
    /// Builder::pattern("[0-9]+").write_to(&path)?;
    ///
    /// assert!(Builder::pattern("[0-9]+").check(&path)?);
    /// assert!(!Builder::pattern("[0-7]+").check(&path)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`generate`](Self::generate), or if the file exists and cannot be read.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<bool, Error> {
        output::is_current(path.as_ref(), &self.generate()?)
    }

    /// Returns where each of its sources comes from, so that none of them is overwritten.
    fn origins(&self) -> Vec<Origin> {
        match &self.what {
            What::One(origin) => vec![origin.clone()],
            What::Modules(modules) => {
                modules.iter().flat_map(|module| module.builder.origins()).collect()
            }
        }
    }

    /// Reads the one source of this builder, and does `work` on it on a stack that is deep enough.
    fn run<T: Send>(
        &self,
        tells_cargo: bool,
        work: impl FnOnce(&mut Compiler, &Input) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let What::One(origin) = &self.what else {
            return Err(misuse(
                "this needs one source, not a set of modules",
                "use the builder of one pattern, file or lexer here",
            ));
        };
        let mut compiler = Compiler::new(self.options.clone(), Progress::default());
        if matches!(origin, Origin::Given(Input::Set(_))) {
            compiler.options.apis.push(Api::Set);
        }
        let limits = &self.options.limits;
        let result = with_stack(limits, || work(&mut compiler, &origin.read(limits)?));
        if tells_cargo {
            print!("{}", cargo::lines(origin, &compiler.messages));
        }
        result
    }
}

/// Compiles each of `modules` into `file`.
fn compile_modules(
    modules: &[Module],
    tells_cargo: bool,
    file: &mut emit::File,
) -> Result<(), Error> {
    for (position, Module { name, builder }) in modules.iter().enumerate() {
        let is_repeated = modules[..position].iter().any(|earlier| earlier.name == *name);
        // The output's private modules have names that begin with `__regc`.
        let is_free = !is_repeated && !name.starts_with("__regc");
        let Some(identifier) = identifier(name).filter(|_| is_free) else {
            return Err(misuse(
                &format!("{} cannot name a module", text::mention(name)),
                "give each module an ASCII Rust identifier of its own",
            ));
        };
        builder
            .run(tells_cargo, |compiler, input| compiler.compile(input, Some(&identifier), file))?;
    }
    if file.has_types() && modules.iter().any(|module| module.name == "re") {
        return Err(misuse(
            "the module `re` holds the types of the `regex` API",
            "give your module another name",
        ));
    }
    Ok(())
}

/// Returns an error in how the builder was set up.
fn misuse(message: &str, help: &str) -> Error {
    plain_error(Diagnostic::error(message).of_kind(ErrorKind::Options).help(help))
}

/// Returns the plan behind the code of `builder`.
pub fn plan_of(builder: &Builder) -> Result<Plan, Error> {
    builder.run(false, |compiler, input| {
        let program = compiler.load_to_plan(input)?;
        compiler.plan(&program, None)
    })
}

/// Returns `builder` with the plan that a pattern gets when its DFAs are too large. With `nests`,
/// it also gets the nested ε-closures of a very large NFA. It is for tests.
pub fn simulated(builder: Builder, nests: bool) -> Builder {
    builder.change(&|options| {
        options.always_simulates = true;
        options.always_nests = nests;
    })
}

/// Returns `builder` with the plan that a pattern with look-around gets when its DFAs are too large,
/// and with no allowance for backtracking. It is for tests.
pub fn swept(builder: Builder) -> Builder {
    simulated(builder, false).change(&|options| options.always_sweeps = true)
}

/// Makes the `Regex` of `builder` only tables where it can be, as for a build that is not optimized.
pub fn table_driven(builder: Builder) -> Builder {
    builder.change(&|options| options.prefers_tables = true)
}
