//! As much of LaTeX as the cells of a table and the labels of a picture need.

mod commands;
mod comments;
mod macros;
pub(in crate::source) mod pictures;
mod scanner;
mod typeset;

pub(super) use self::commands::is_known_word;
#[cfg(feature = "tikz")]
pub(super) use self::commands::unprinted_arguments;
pub(super) use self::comments::without_comments;
pub(super) use self::macros::Macros;
#[cfg(feature = "classroom")]
pub use self::macros::with_plain_macros_expanded;
pub(super) use self::scanner::{Scanner, split_outside_braces};
pub(super) use self::typeset::{Place, Typesetter};
