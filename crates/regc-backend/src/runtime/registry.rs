//! The list of runtime modules. Each is a file that becomes a module of the output, where all the
//! patterns share it. The linker reads from its text which other runtime modules it calls.

use super::arch::{AARCH64, Architecture, Operations, Target, WASM32, X86_64};
use super::search::prefilter::with_prefilters;
use crate::base::options::Isa;

/// A file of `runtime/` that the linker can paste into the output.
#[derive(Debug)]
pub(crate) struct RuntimeModule {
    /// The name of the file, and of the module in the output.
    pub(crate) name: &'static str,
    pub(crate) folder: &'static str,
    pub(crate) text: &'static str,
    /// The vector operations that it is written over.
    needs: Option<Operations>,
    /// The architecture whose instructions it wraps. Only such a module can have `unsafe`.
    pub(crate) architecture: Option<&'static Architecture>,
}

/// Defines `MODULES` from the rows below, which come in braces, and those of the prefilters.
macro_rules! modules {
    (
        {$($folder:literal / $name:literal $(, needs $needs:ident)? $(, on $architecture:ident)?;)*}
        $($(#[$attribute:meta])* $prefilter:ident $(, needs $operations:ident)?;)*
    ) => {
        pub(crate) static MODULES: &[RuntimeModule] = &[
            $(modules!(@row $folder, $name, [$($needs)?], [$($architecture)?]),)*
            $(modules!(@row "search/prefilter", stringify!($prefilter), [$($operations)?], []),)*
        ];
    };
    (@row $folder:literal, $name:expr, [$($needs:ident)?], [$($architecture:ident)?]) => {
        RuntimeModule {
            name: $name,
            folder: $folder,
            text: include_str!(concat!($folder, "/", $name, ".rs")),
            needs: modules!(@optional $(Operations::$needs)?),
            architecture: modules!(@optional $(&$architecture)?),
        }
    };
    (@optional) => { None };
    (@optional $value:expr) => { Some($value) };
}

with_prefilters! {
    modules;
    "common" / "bits";
    "common" / "cells";
    "common" / "class_by_suffix";
    "common" / "failure_memo";
    "common" / "fixed_list";
    "common" / "scan";
    "common" / "swar";
    "common" / "utf8";
    "accepts" / "by_width";
    "accepts" / "class_buffer";
    "accepts" / "classify", needs Digits;
    "accepts" / "narrowing", needs Compress;
    "accepts" / "pairs";
    "accepts" / "shift_dfa";
    "accepts" / "shuffle", needs Maps;
    "accepts" / "speculative";
    "scan" / "block_skip";
    "scan" / "skip";
    "scan" / "strided";
    "scan" / "symbols";
    "scan" / "table";
    "scan" / "tagged";
    "scan" / "vector_skip", needs Ranges;
    "search" / "first_byte";
    "simulation" / "bit_set";
    "simulation" / "nfa";
    "simulation" / "pike";
    "look_around" / "backtrack";
    "look_around" / "graph";
    "look_around" / "history";
    "look_around" / "sweep";
    "look_around" / "tries";
    "search" / "run_cache";
    "search" / "back_off";
    "search" / "sets";
    "search/prefilter" / "rare_byte_loop";
    "lexer" / "backing_up";
    "lexer" / "keyword_trie";
    "lexer" / "keywords";
    "lexer" / "lexing";
    "lexer" / "looking_ahead";
    "lexer" / "looking_behind";
    "lexer" / "nesting";
    "lexer" / "positions";
    "lexer" / "runs";
    "lexer" / "text";
    "re" / "capacity";
    "re" / "engine";
    "re" / "template";
    "table_driven" / "table_dfa";
    "table_driven" / "table_limits";
    "table_driven" / "table_nfa";
    "table_driven" / "table_search";
    "table_driven" / "table_symbols";
    "arch" / "vector";
    "arch/aarch64" / "neon", on AARCH64;
    "arch/wasm32" / "simd128", on WASM32;
    "arch/x86_64" / "avx2", on X86_64;
    "arch/x86_64" / "avx512", on X86_64;
    "arch/x86_64" / "cpuid", on X86_64;
    "arch/x86_64" / "sse2", on X86_64;
}

impl RuntimeModule {
    /// Returns its text for an output that may allocate if it `has_heap`.
    pub(crate) fn text_for(&self, has_heap: bool) -> &'static str {
        if has_heap && self.name == "fixed_list" {
            include_str!("common/fixed_list_with_heap.rs")
        } else {
            self.text
        }
    }
}

pub(crate) fn named(name: &str) -> Option<&'static RuntimeModule> {
    MODULES.iter().find(|module| module.name == name)
}

/// The levels up to `max_isa` on which the vector module `name` can run, highest first.
pub(crate) fn targets(name: &str, max_isa: Isa) -> Vec<Target> {
    let needs = named(name).and_then(|module| module.needs);
    let serves =
        |target: &Target| needs.is_some_and(|needs| target.level.operations.contains(&needs));
    Target::all().filter(|target| serves(target) && target.is_within(max_isa)).collect()
}
