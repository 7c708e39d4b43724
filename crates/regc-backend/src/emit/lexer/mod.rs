//! The code of a lexer.
//!
//! One from a file gets the API of `tokens.rs`. A derived lexer has a loop of its own, with its
//! callbacks, and gets the plain functions of `derived.rs`.

#[cfg(feature = "full")]
mod buffered;
mod derived;
mod enums;
mod guard;
mod history;
mod keywords;
mod memory;
#[cfg(feature = "full")]
mod nesting;
mod planned;
mod runs;
mod scan;
#[cfg(feature = "full")]
mod tokens;

pub(super) use self::planned::PlannedLexer;
use super::scope::Scope;
use crate::base::options::Options;

/// Declares the API, and all that it calls. `outside` is the path of the module that includes the
/// output.
#[cfg_attr(not(feature = "full"), expect(unused_variables))]
pub(super) fn declare(scope: &mut Scope, planned: PlannedLexer, options: &Options, outside: &str) {
    #[cfg(feature = "full")]
    if let Some(enumeration) = &planned.lexer.enumeration {
        return tokens::declare(scope, planned, enumeration, options, outside);
    }
    derived::declare(scope, planned, !options.bytes);
}
