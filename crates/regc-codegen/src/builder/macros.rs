//! For procedural macros, such as those of `regc-static`. Their expansions hold only automata, and
//! share one library with the kernels and the types.
//!
//! The library and the expansions must come from the same version of this crate.

use std::ops::Range;

use super::Builder;
use crate::base::diagnostics::Error;
use crate::emit;

/// What the library may use.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Features {
    /// The crate `alloc`, which replacing needs.
    pub alloc: bool,
    /// The vector kernels, which an expansion with [`Builder::simd`] needs.
    pub simd: bool,
}

/// The source of the library: a module `runtime`, in which `re_text` and `re_bytes` have the public
/// types.
#[must_use]
pub fn runtime(features: Features) -> String {
    emit::host::runtime(features.alloc, features.simd)
}

/// The inside of a module that imports all of the library's `runtime`. It has `pub static REGEX` for
/// [`Api::Regex`](crate::Api::Regex), or `pub static REGEX_SET` for [`Builder::set`].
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

/// The bytes of the source that `error` is about. The source of a set is its members, with one byte
/// between them.
#[must_use]
pub fn place(error: &Error) -> Option<Range<usize>> {
    error.span.clone()
}
