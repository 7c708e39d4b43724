//! The API of the `regex` crate. `engine`, `capacity`, `room` and `template` are kernels. The other
//! files are pasted side by side into one module for `str` and one for bytes, after a `flavor`.

pub(crate) mod capacity;
#[cfg(test)]
mod engine;
#[cfg(test)]
mod room;
#[cfg(test)]
mod room_with_heap;
#[cfg(test)]
mod template;

#[cfg(test)]
#[path = "."]
mod for_text {
    mod captures;
    #[path = "text.rs"]
    mod flavor;
    mod found;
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
    mod found;
    #[path = "owned_bytes.rs"]
    mod owned;
    mod regex;
    mod replace;
}

/// What is different for one kind of haystack.
pub(crate) struct Flavor {
    /// The module that has its types.
    pub(crate) module: &'static str,
    pub(crate) borrowed: &'static str,
    /// What needs `alloc`.
    pub(crate) owned: &'static str,
}

/// For `str`, and for bytes.
pub(crate) const FLAVORS: [Flavor; 2] = [
    Flavor {
        module: "re_text",
        borrowed: include_str!("text.rs"),
        owned: include_str!("owned_text.rs"),
    },
    Flavor {
        module: "re_bytes",
        borrowed: include_str!("bytes.rs"),
        owned: include_str!("owned_bytes.rs"),
    },
];

pub(crate) const CAPTURES: &str = include_str!("captures.rs");
pub(crate) const FOUND: &str = include_str!("found.rs");
pub(crate) const REGEX: &str = include_str!("regex.rs");
pub(crate) const REPLACE: &str = include_str!("replace.rs");
pub(crate) const ROOM_WITH_HEAP: &str = include_str!("room_with_heap.rs");
pub(crate) const SET: &str = include_str!("set.rs");
