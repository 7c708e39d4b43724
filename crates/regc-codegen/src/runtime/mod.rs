//! The code that is pasted into the output.
//!
//! These are ordinary Rust files, so rustc, rustfmt and clippy see them. A file in `kernel/` is
//! generic and becomes a module that all the patterns of one output share. A file in `api/` is
//! written against names that the emitter defines for each pattern; its `//!` header and
//! `use super::` lines are left out when it is pasted.

// Most of this is called only by generated code.
#![allow(dead_code)]

#[cfg(test)]
mod api;

/// The kernels that the compiler itself runs, and for tests the others.
pub(crate) mod kernel;

/// Declares the kernels, each with the kernels that it uses.
macro_rules! kernels {
    ($($variant:ident = $name:literal, [$($uses:ident),*];)*) => {
        /// A file of `kernel/`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Module { $($variant),* }

        impl Module {
            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            pub(crate) fn text(self) -> &'static str {
                match self { $(Self::$variant => include_str!(concat!("kernel/", $name, ".rs"))),* }
            }

            pub(crate) fn uses(self) -> &'static [Self] {
                match self { $(Self::$variant => &[$(Self::$uses),*]),* }
            }
        }
    };
}

kernels! {
    Aligned = "aligned", [];
    Blocks = "blocks", [];
    Buckets = "buckets", [Cpu, Gate];
    Chains = "chains", [];
    Classify = "classify", [Cpu, Shift];
    Cpu = "cpu", [];
    Digrams = "digrams", [];
    Fours = "fours", [Blocks, Shift];
    Gate = "gate", [];
    Grams = "grams", [];
    Keywords = "keywords", [];
    Lexer = "lexer", [Scan];
    Lockstep = "lockstep", [Scan];
    Mixed = "mixed", [Utf8];
    Narrow = "narrow", [Cpu, Utf8];
    Pairs = "pairs", [Blocks, Shift];
    Probes = "probes", [Gate];
    Scan = "scan", [Utf8];
    Search = "search", [Scan, Script, Swar];
    Shift = "shift", [];
    Shuffle = "shuffle", [Cpu];
    Sieve = "sieve", [Swar, Utf8];
    Skim = "skim", [Digrams, Table];
    Script = "script", [];
    Skip = "skip", [Swar];
    SkipSse2 = "skip_sse2", [Swar];
    Span = "span", [];
    Spooled = "spooled", [Chains, Digrams, Mixed];
    Stretch = "stretch", [Swar, Utf8];
    Stride = "stride", [Chains];
    Swar = "swar", [];
    Table = "table", [Scan];
    Template = "template", [Swar];
    Utf8 = "utf8", [];
    Weighted = "weighted", [Blocks];
}

impl Module {
    /// Whether it uses x86-64 instructions, and so `unsafe`.
    pub(crate) fn is_x86(self) -> bool {
        matches!(
            self,
            Self::Buckets
                | Self::Classify
                | Self::Cpu
                | Self::Narrow
                | Self::Shuffle
                | Self::SkipSse2
        )
    }
}

pub(crate) const ACCEPTS: &str = include_str!("api/accepts.rs");
pub(crate) const CAPTURES: &str = include_str!("api/captures.rs");
pub(crate) const DECODE: &str = include_str!("api/decode.rs");
pub(crate) const DERIVE: &str = include_str!("api/derive.rs");
pub(crate) const FIND: &str = include_str!("api/find.rs");
pub(crate) const TOKENS: &str = include_str!("api/tokens.rs");
