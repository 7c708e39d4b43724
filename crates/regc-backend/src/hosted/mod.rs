//! What the procedural macros call. Their expansions are *hosted*: they hold only automata, and find
//! the runtime modules and the types in `regc-static`.

mod derived;
mod parsing;
mod request;

pub use regc_thompson::ErrorKind;
pub use regc_thompson::source::{NamedPattern, TokenRule};
pub use regc_thompson::syntax::Syntax;

pub use self::derived::{Lexer, Remark, lexer};
pub use self::parsing::{Pasted, Place, PlacedError, group_names, paste};
pub use self::request::{Request, expand};
pub use crate::base::diagnostics::Error;
pub use crate::base::options::{Api, Options};
