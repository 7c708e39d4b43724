//! The API for build.rs, and all that touches the machine: files, Cargo and the big stack.

mod cargo;
pub mod macros;
pub(crate) mod origin;
pub(crate) mod output;
#[cfg(feature = "classroom")]
pub mod playground;
mod rules;
pub(crate) mod stack;

use std::env;
use std::path::{Path, PathBuf};

use regc_thompson::syntax::Syntax;
use regc_thompson::{Diagnostic, ErrorKind, Limit, Progress};

use self::cargo::is_build_script;
use self::origin::Origin;
pub use self::rules::{Rule, Rules};
use self::stack::with_stack;
use crate::base::diagnostics::{Error, plain_error};
use crate::base::identifier::identifier;
use crate::base::options::{Api, FileKind, Isa, Kernel, Options};
use crate::base::text;
use crate::driver::Compiler;
use crate::emit;
use crate::plan::Plan;
use crate::source::read::Input;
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
    pub fn pattern(pattern: impl Into<String>) -> Self {
        Self::new(What::One(Origin::Given(Input::Pattern(pattern.into()))))
    }

    /// Compiles a set of patterns, with [`Api::Set`] beside any other API.
    pub fn set(patterns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let members = patterns.into_iter().map(Into::into).collect();
        Self::new(What::One(Origin::Given(Input::Set(members))))
    }

    /// Compiles a file: an automaton in one of the formats of [`FileKind`], a lexer (`.toml`), or
    /// otherwise a pattern with one alternative on each line.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self::new(What::One(Origin::File(path.as_ref().to_owned())))
    }

    /// Compiles a lexer whose rules are given in code.
    pub fn lexer(rules: Rules) -> Self {
        Self::new(What::One(Origin::Given(Input::Rules(rules.into_spec()))))
    }

    /// Compiles each builder into a module of that name. The modules share their kernels and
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

    fn change(mut self, change: &dyn Fn(&mut Options)) -> Self {
        change(&mut self.options);
        if let What::Modules(modules) = &mut self.what {
            for module in modules {
                change(&mut module.builder.options);
            }
        }
        self
    }

    /// The notation of the pattern. The default is [`Syntax::Auto`].
    pub fn syntax(self, syntax: Syntax) -> Self {
        self.change(&|options| options.syntax = syntax)
    }

    /// Σ, as its symbols (`ab`) or as a class (`[0-9]`).
    pub fn alphabet(self, alphabet: impl Into<String>) -> Self {
        let alphabet = alphabet.into();
        self.change(&|options| options.alphabet = Some(alphabet.clone()))
    }

    /// What the file holds. By default its extension and its content tell.
    pub fn from(self, kind: FileKind) -> Self {
        self.change(&|options| options.from = Some(kind))
    }

    /// Gives the pattern the meaning of `regex::bytes`.
    pub fn bytes(self, yes: bool) -> Self {
        self.change(&|options| options.bytes = yes)
    }

    /// Reads `a,b` in a JFLAP file as "a or b", not as three characters.
    pub fn jflap_commas(self, yes: bool) -> Self {
        self.change(&|options| options.jflap_commas = yes)
    }

    /// The APIs to generate. The default is [`Api::Accepts`].
    pub fn api(self, apis: impl IntoIterator<Item = Api>) -> Self {
        let apis: Vec<_> = apis.into_iter().collect();
        self.change(&|options| options.apis.clone_from(&apis))
    }

    /// Adds vector kernels for x86-64, AArch64 and WebAssembly. The first two use `unsafe`.
    pub fn simd(self, yes: bool) -> Self {
        self.change(&|options| options.simd = yes)
    }

    /// The highest level of x86-64 instructions that [`simd`](Self::simd) may use.
    pub fn max_isa(self, isa: Isa) -> Self {
        self.change(&|options| options.max_isa = isa)
    }

    /// Overrides the planner's choice of kernel.
    pub fn kernel(self, kernel: Kernel) -> Self {
        self.change(&|options| options.kernel = Some(kernel))
    }

    /// Refuses a pattern whose DFA does not fit the limits, and builds any that does. Otherwise a
    /// DFA that is too large, or larger than it is worth, gives way to a simulation of the NFA.
    pub fn dfa_only(self, yes: bool) -> Self {
        self.change(&|options| options.dfa_only = yes)
    }

    /// Sets a limit, in the unit that [`Limit`] gives for it. [`Limit::DfaStates`] implies
    /// [`dfa_only`](Self::dfa_only).
    pub fn limit(self, limit: Limit, value: u64) -> Self {
        self.change(&|options| {
            options.limits.set(limit, value);
            options.dfa_only |= limit == Limit::DfaStates;
        })
    }

    /// The Rust source.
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

    /// A stage of the compilation as a table, as `regc show` prints it but never cut. Pin it
    /// with a snapshot test to see how a change to the source changes the automaton.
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
    /// # Errors
    ///
    /// As for [`generate`](Self::generate), or if the file is a source, is read-only or cannot be written.
    pub fn write_to(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        output::write_file(path.as_ref(), &self.generate()?, &self.origins())
    }

    /// Writes the Rust source to the file `name` in Cargo's `OUT_DIR`.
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
    /// # Errors
    ///
    /// As for [`generate`](Self::generate), or if the file exists and cannot be read.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<bool, Error> {
        output::is_current(path.as_ref(), &self.generate()?)
    }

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
        let program = compiler.load(input)?;
        compiler.plan(&program, None)
    })
}

/// `builder`, with the plan that a pattern gets when its DFAs are too large, and with `nests` also
/// its ε-closures.
pub fn simulated(builder: Builder, nests: bool) -> Builder {
    builder.change(&|options| (options.always_simulates, options.always_nests) = (true, nests))
}
