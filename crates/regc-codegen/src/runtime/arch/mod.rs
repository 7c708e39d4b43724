//! The table of architectures. Both the detection of a level and its `target_feature` list are
//! printed from its row, so they cannot disagree.

#[cfg(all(test, target_arch = "aarch64", target_endian = "little"))]
#[allow(unsafe_code)]
mod aarch64;
#[cfg(test)]
pub(super) mod vector;
#[cfg(all(test, target_arch = "wasm32"))]
mod wasm32;
#[cfg(all(test, target_arch = "x86_64"))]
#[allow(unsafe_code)]
mod x86_64;

use crate::base::options::Isa;

/// A family of processors.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Architecture {
    /// The `cfg` under which its kernels are compiled. Miri runs the safe code.
    pub(crate) cfg: &'static str,
    /// The kernel whose `has` tests for features, if a level has any.
    pub(crate) detector: Option<&'static str>,
    /// Whether its levels have `unsafe`.
    pub(crate) is_unsafe: bool,
    /// Lowest first. Each includes those before it.
    pub(crate) levels: &'static [Level],
}

/// A set of vector instructions.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Level {
    /// Its name for `--max-isa`, if it has one.
    isa: Option<Isa>,
    /// Its kernel, and the type there that has its operations.
    pub(crate) module: &'static str,
    pub(crate) token: &'static str,
    /// What it adds to the level before. With none, every processor of the architecture has it.
    features: &'static [Feature],
    pub(crate) operations: &'static [Operations],
    /// The bytes in a vector, and the size of the domain of its `Maps`.
    pub(crate) lanes: usize,
    pub(crate) map_size: usize,
    /// The fewest bytes that its `load_some` takes.
    pub(crate) least_load: usize,
}

/// A trait of `vector.rs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operations {
    Ranges,
    Nibbles,
    Digits,
    Maps,
    Compress,
}

/// Its name in `target_feature`, if it has one, and the word and the bit that the detector tests.
type Feature = (Option<&'static str>, usize, u32);

const LEAF_1_ECX: usize = 0;
const LEAF_7_EBX: usize = 1;
const LEAF_7_ECX: usize = 2;
/// The registers that the operating system saves.
const XCR0: usize = 3;

pub(crate) static ARCHITECTURES: [&Architecture; 3] = [&X86_64, &AARCH64, &WASM32];

/// A level lists every feature that rustc takes one of its others to imply.
pub(super) static X86_64: Architecture = Architecture {
    cfg: r#"all(target_arch = "x86_64", target_feature = "sse2", not(miri))"#,
    detector: Some("cpuid"),
    is_unsafe: true,
    levels: &[
        Level {
            isa: Some(Isa::Sse2),
            module: "sse2",
            token: "Sse2",
            features: &[],
            operations: &[Operations::Ranges],
            lanes: 16,
            map_size: 0,
            least_load: 16,
        },
        Level {
            isa: Some(Isa::Avx2),
            module: "avx2",
            token: "Avx2",
            features: &[
                (Some("sse3"), LEAF_1_ECX, 0),
                (Some("ssse3"), LEAF_1_ECX, 9),
                (Some("sse4.1"), LEAF_1_ECX, 19),
                (Some("sse4.2"), LEAF_1_ECX, 20),
                (Some("popcnt"), LEAF_1_ECX, 23),
                (Some("avx"), LEAF_1_ECX, 28),
                (Some("bmi1"), LEAF_7_EBX, 3),
                (Some("avx2"), LEAF_7_EBX, 5),
                (Some("bmi2"), LEAF_7_EBX, 8),
                (None, XCR0, 1),
                (None, XCR0, 2),
            ],
            operations: &[Operations::Nibbles, Operations::Digits, Operations::Maps],
            lanes: 32,
            map_size: 16,
            least_load: 32,
        },
        Level {
            isa: Some(Isa::Avx512),
            module: "avx512",
            token: "Avx512",
            features: &[
                (Some("fma"), LEAF_1_ECX, 12),
                (Some("f16c"), LEAF_1_ECX, 29),
                (Some("avx512f"), LEAF_7_EBX, 16),
                (Some("avx512bw"), LEAF_7_EBX, 30),
                (Some("avx512vbmi"), LEAF_7_ECX, 1),
                (Some("avx512vbmi2"), LEAF_7_ECX, 6),
                (Some("gfni"), LEAF_7_ECX, 8),
                (None, XCR0, 5),
                (None, XCR0, 6),
                (None, XCR0, 7),
            ],
            operations: &[
                Operations::Nibbles,
                Operations::Digits,
                Operations::Maps,
                Operations::Compress,
            ],
            lanes: 64,
            map_size: 64,
            least_load: 1,
        },
    ],
};

pub(super) static AARCH64: Architecture = Architecture {
    cfg: r#"all(target_arch = "aarch64", target_endian = "little", target_feature = "neon", not(miri))"#,
    detector: None,
    is_unsafe: true,
    levels: &[only_level("neon", "Neon")],
};

pub(super) static WASM32: Architecture = Architecture {
    cfg: r#"all(target_arch = "wasm32", target_feature = "simd128")"#,
    detector: None,
    is_unsafe: false,
    levels: &[only_level("simd128", "Simd128")],
};

/// The vectors of 16 bytes of an architecture that has no others.
const fn only_level(module: &'static str, token: &'static str) -> Level {
    use Operations::{Digits, Maps, Nibbles, Ranges};
    let operations = &[Ranges, Nibbles, Digits, Maps];
    Level {
        isa: None,
        module,
        token,
        features: &[],
        operations,
        lanes: 16,
        map_size: 16,
        least_load: 16,
    }
}

/// A level, with its architecture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    pub(crate) architecture: &'static Architecture,
    pub(crate) level: &'static Level,
}

impl Target {
    /// Every level of each architecture, highest first.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        ARCHITECTURES.into_iter().flat_map(|architecture| {
            architecture.levels.iter().rev().map(move |level| Self { architecture, level })
        })
    }

    /// Whether `--max-isa` allows it.
    pub(crate) fn is_within(self, max_isa: Isa) -> bool {
        let mut lower = self.architecture.levels.iter().take_while(|&level| level != self.level);
        lower.all(|level| level.isa != Some(max_isa))
    }

    fn features(self) -> impl Iterator<Item = &'static Feature> {
        let lower = self.architecture.levels.iter().take_while(move |&level| level != self.level);
        lower.chain([self.level]).flat_map(|level| level.features)
    }

    /// The list for `target_feature`. It is empty if the level needs no detection.
    pub(crate) fn enabled(self) -> String {
        self.features().filter_map(|feature| feature.0).collect::<Vec<_>>().join(",")
    }

    /// The bits that the detector must find.
    pub(crate) fn needed(self) -> [u32; 4] {
        let mut words = [0; 4];
        self.features().for_each(|&(_, word, bit)| words[word] |= 1 << bit);
        words
    }
}
