//! The expansion of a pattern or a set.

use regc_thompson::Progress;

use crate::base::diagnostics::Error;
use crate::base::options::{Api, Options};
use crate::driver::Compiler;
use crate::emit;
use crate::source::read::Input;
use crate::stack::with_stack;

/// A source with its options. That is all that its expansion depends on, and `Debug` shows all of
/// it.
#[derive(Clone, Debug)]
pub struct Request {
    pub(super) input: Input,
    pub(super) options: Options,
}

impl Request {
    /// Asks for the `Regex` of `pattern`.
    pub fn pattern(pattern: &str, options: Options) -> Self {
        Self::new(Input::Pattern(pattern.into()), Api::Regex, options)
    }

    /// Asks for the `RegexSet` of `members`.
    pub fn set(members: Vec<String>, options: Options) -> Self {
        Self::new(Input::Set(members), Api::Set, options)
    }

    fn new(input: Input, api: Api, options: Options) -> Self {
        Self { input, options: Options { apis: vec![api], is_hosted: true, ..options } }
    }
}

/// Returns the inside of a module that imports all of the library's `runtime`. It has
/// `pub static REGEX`, or `pub static REGEX_SET`.
pub fn expand(request: &Request) -> Result<String, Error> {
    run(&request.options, &mut |compiler| {
        let mut file = emit::File::hosted();
        compiler.compile(&request.input, None, &mut file)?;
        Ok(file.finish())
    })
}

/// Runs `work` with a new compiler, on a stack that is deep enough.
pub(super) fn run<T: Send>(
    options: &Options,
    work: &mut (dyn FnMut(&mut Compiler) -> Result<T, Error> + Send),
) -> Result<T, Error> {
    let mut compiler = Compiler::new(options.clone(), Progress::default());
    with_stack(&options.limits, || work(&mut compiler))
}
