//! The API of the `regex` crate.
//!
//! `engine`, `capacity`, `fixed_list` and `template` are runtime modules. The other files hold the
//! public types, and are written once for both *flavors* of haystack, `str` and bytes. They are
//! pasted side by side into one module for each flavor, with the two files that define its types
//! `Text` and `Owned`. In test builds they are also compiled here in that way, so that rustc and
//! clippy check them where they stand.
//!
//! Their docs have examples in the fences `str-example` and `bytes-example`. Those become the
//! doctests of `regc-static`, and are left out of all other output (see `emit/re/examples.rs`).

pub(crate) mod capacity;
#[cfg(test)]
pub(super) mod engine;
#[cfg(test)]
mod template;

#[cfg(test)]
#[path = "."]
mod for_text {
    mod captures;
    #[path = "text.rs"]
    mod flavor;
    mod one_match;
    #[path = "owned_text.rs"]
    mod owned;
    mod regex;
    mod replace;
    mod set;
}

#[cfg(test)]
#[path = "."]
#[allow(clippy::duplicate_mod)]
mod for_bytes {
    mod captures;
    #[path = "bytes.rs"]
    mod flavor;
    mod one_match;
    #[path = "owned_bytes.rs"]
    mod owned;
    mod regex;
    mod replace;
}

/// What is different for one kind of haystack.
pub(crate) struct Flavor {
    /// The name of the module of the output that has its types.
    pub(crate) module: &'static str,
    /// The file that defines `Text`.
    pub(crate) borrowed: &'static str,
    /// The file that defines `Owned`, and needs `alloc`.
    pub(crate) owned: &'static str,
    /// The language of the fences that hold its examples.
    pub(crate) example_language: &'static str,
}

/// The flavor for `str`, and then that for bytes.
pub(crate) const FLAVORS: [Flavor; 2] = [
    Flavor {
        module: "re_text",
        borrowed: include_str!("text.rs"),
        owned: include_str!("owned_text.rs"),
        example_language: "str-example",
    },
    Flavor {
        module: "re_bytes",
        borrowed: include_str!("bytes.rs"),
        owned: include_str!("owned_bytes.rs"),
        example_language: "bytes-example",
    },
];

pub(crate) const CAPTURES: &str = include_str!("captures.rs");
pub(crate) const MATCH: &str = include_str!("one_match.rs");
pub(crate) const REGEX: &str = include_str!("regex.rs");
pub(crate) const REPLACE: &str = include_str!("replace.rs");
pub(crate) const SET: &str = include_str!("set.rs");
