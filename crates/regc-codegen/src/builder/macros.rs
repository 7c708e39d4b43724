//! For procedural macros, like those of `regc-static`. Their expansions hold only automata, and
//! share one library with the runtime modules and the types.
//!
//! The library and the expansions must come from the same version of this crate.

use std::ops::Range;

pub use regc_backend::hosted::{Lexer, Remark, TokenRule, lexer};

use regc_backend::base::diagnostics::Error;
use regc_backend::emit;

use super::Builder;

/// What the library may use.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Features {
    /// The crate `alloc`, which replacing needs.
    pub alloc: bool,
    /// The vector code, which an expansion with [`Builder::simd`] needs.
    pub simd: bool,
}

/// Returns the source of the library: a module `runtime`, in which `re_text` and `re_bytes` have
/// the public types.
#[must_use]
pub fn runtime(features: Features) -> String {
    emit::host::runtime(features.alloc, features.simd)
}

/// Returns the inside of a module that imports all of the library's `runtime`. It has
/// `pub static REGEX` for [`Api::Regex`](crate::Api::Regex), or `pub static REGEX_SET` for
/// [`Builder::set`].
///
/// # Errors
///
/// As for [`Builder::generate`].
pub fn expand(builder: &Builder) -> Result<String, Error> {
    let mut file = emit::File::hosted();
    let builder = builder.clone().change(&|options| options.is_hosted = true);
    builder.run(false, |compiler, input| compiler.compile(input, None, &mut file))?;
    Ok(file.finish())
}

/// Returns the bytes of the source that `error` is about, as [`Error::span`] does.
#[must_use]
pub fn place(error: &Error) -> Option<Range<usize>> {
    error.span()
}
