//! Users' names as Rust identifiers, and the lints that they may set off in generated code.

pub use regc_thompson::identifier::{identifier, unreserved};

/// Whether `name` can name a function or a module without a `non_snake_case` warning.
pub(crate) fn is_snake_case(name: &str) -> bool {
    !name.contains(char::is_uppercase) && !name.trim_matches('_').contains("__")
}

/// Whether `name` can name a variant without a `non_camel_case_types` warning.
pub(crate) fn is_camel_case(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && !name.contains('_')
}
