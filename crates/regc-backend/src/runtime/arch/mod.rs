//! The table of architectures, and of their levels of vector instructions.
//!
//! # Why vector code is safe
//!
//! An intrinsic is sound only on a processor that has its instruction. Each level has a module with
//! a *proof type*, such as `Avx2`, which implements the traits of `vector.rs` by intrinsics. All
//! other vector code is generic over those traits, needs a value of such a type, and has no
//! `unsafe`.
//!
//! - If the `cfg` of the architecture guarantees the level, as for SSE2, anyone may make that
//!   value.
//! - Otherwise its field is private. Only the function `run` of its module makes one, after it has
//!   detected the level's features, and inside a function that enables them.
//!
//! The linker generates that `run` (`emit/link/dispatch.rs`). It prints both the detection and the
//! `target_feature` list from the level's row here, so the two cannot disagree.
//!
//! # Adding a level
//!
//! 1. Write its module in the folder of its architecture: the proof type, and those traits of
//!    `vector.rs` that the level does well. Declare it in that folder's `mod.rs`.
//! 2. Add a [`Level`] below, with the [`Operations`] that it implements. List every feature that
//!    rustc takes one of its others to imply; for x86-64, a test checks that.
//! 3. Give the module a row in `registry.rs`, marked `on` its architecture.
//!
//! The planner then uses the level for every runtime module whose `needs` it meets. A new
//! architecture also needs an [`Architecture`] in [`ARCHITECTURES`].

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
    /// The `cfg` under which its vector code is compiled. Miri runs the safe code.
    pub(crate) cfg: &'static str,
    /// The runtime module whose function `has` detects features, if any level needs that.
    pub(crate) detector: Option<&'static str>,
    /// Whether the modules of its levels contain `unsafe`.
    pub(crate) is_unsafe: bool,
    /// Its levels, lowest first. A processor that has one also has those before it.
    pub(crate) levels: &'static [Level],
}

/// A set of vector instructions.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Level {
    /// Its name for `--max-isa`, if it has one.
    isa: Option<Isa>,
    /// The name of its runtime module.
    pub(crate) module: &'static str,
    /// The name of the type in that module whose values prove that the processor has the level.
    pub(crate) proof_type: &'static str,
    /// What it adds to the level before. With none, every processor of the architecture has it.
    features: &'static [Feature],
    /// The traits that its proof type implements.
    pub(crate) operations: &'static [Operations],
    /// The bytes in a vector. It must equal `Vector::LANES`.
    pub(crate) lanes: usize,
    /// The states that a shuffle holds. It must equal `Maps::MAP_SIZE`, or be 0 without that trait.
    pub(crate) map_size: usize,
    /// The fewest bytes that `Nibbles::load_some` must be given.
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

/// Something that a level needs from the processor or the operating system.
#[derive(Debug, PartialEq, Eq)]
struct Feature {
    /// Its name in `target_feature`, if rustc has one for it.
    name: Option<&'static str>,
    /// The index of the word in which the detector finds it.
    word: usize,
    bit: u32,
}

// The words that `cpuid::has` tests: three results of the instruction CPUID, and a control
// register.
const LEAF_1_ECX: usize = 0;
const LEAF_7_EBX: usize = 1;
const LEAF_7_ECX: usize = 2;
const XCR0: usize = 3;

const fn feature(name: &'static str, word: usize, bit: u32) -> Feature {
    Feature { name: Some(name), word, bit }
}

/// The operating system must save a set of registers when it switches threads. The bits 1 and 2
/// stand for those of SSE and AVX, and 5 to 7 for those of AVX-512.
const fn saved_registers(bit: u32) -> Feature {
    Feature { name: None, word: XCR0, bit }
}

pub(crate) static ARCHITECTURES: [&Architecture; 3] = [&X86_64, &AARCH64, &WASM32];

pub(super) static X86_64: Architecture = Architecture {
    cfg: r#"all(target_arch = "x86_64", target_feature = "sse2", not(miri))"#,
    detector: Some("cpuid"),
    is_unsafe: true,
    levels: &[
        Level {
            isa: Some(Isa::Sse2),
            module: "sse2",
            proof_type: "Sse2",
            features: &[],
            operations: &[Operations::Ranges],
            lanes: 16,
            map_size: 0,
            least_load: 16,
        },
        Level {
            isa: Some(Isa::Avx2),
            module: "avx2",
            proof_type: "Avx2",
            features: &[
                feature("sse3", LEAF_1_ECX, 0),
                feature("ssse3", LEAF_1_ECX, 9),
                feature("sse4.1", LEAF_1_ECX, 19),
                feature("sse4.2", LEAF_1_ECX, 20),
                feature("popcnt", LEAF_1_ECX, 23),
                feature("avx", LEAF_1_ECX, 28),
                feature("bmi1", LEAF_7_EBX, 3),
                feature("avx2", LEAF_7_EBX, 5),
                feature("bmi2", LEAF_7_EBX, 8),
                saved_registers(1),
                saved_registers(2),
            ],
            operations: &[Operations::Nibbles, Operations::Digits, Operations::Maps],
            lanes: 32,
            map_size: 16,
            least_load: 32,
        },
        Level {
            isa: Some(Isa::Avx512),
            module: "avx512",
            proof_type: "Avx512",
            features: &[
                feature("fma", LEAF_1_ECX, 12),
                feature("f16c", LEAF_1_ECX, 29),
                feature("avx512f", LEAF_7_EBX, 16),
                feature("avx512bw", LEAF_7_EBX, 30),
                feature("avx512vbmi", LEAF_7_ECX, 1),
                feature("avx512vbmi2", LEAF_7_ECX, 6),
                feature("gfni", LEAF_7_ECX, 8),
                saved_registers(5),
                saved_registers(6),
                saved_registers(7),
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

/// Returns the level of an architecture that has only vectors of 16 bytes, and needs no detection.
const fn only_level(module: &'static str, proof_type: &'static str) -> Level {
    use Operations::{Digits, Maps, Nibbles, Ranges};
    let operations = &[Ranges, Nibbles, Digits, Maps];
    Level {
        isa: None,
        module,
        proof_type,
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
    /// Returns every level of each architecture, highest first.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        ARCHITECTURES.into_iter().flat_map(|architecture| {
            architecture.levels.iter().rev().map(move |level| Self { architecture, level })
        })
    }

    /// Whether `--max-isa` allows this level. It limits only the architecture of the level it
    /// names.
    pub(crate) fn is_within(self, max_isa: Isa) -> bool {
        let mut lower = self.architecture.levels.iter().take_while(|&level| level != self.level);
        lower.all(|level| level.isa != Some(max_isa))
    }

    /// Returns the features of this level and of all below it.
    fn features(self) -> impl Iterator<Item = &'static Feature> {
        let lower = self.architecture.levels.iter().take_while(move |&level| level != self.level);
        lower.chain([self.level]).flat_map(|level| level.features)
    }

    /// Returns the list for `target_feature`. It is empty if the level needs no detection.
    pub(crate) fn enabled(self) -> String {
        self.features().filter_map(|feature| feature.name).collect::<Vec<_>>().join(",")
    }

    /// Returns the bits that the detector must find in each of its words.
    pub(crate) fn needed(self) -> [u32; 4] {
        let mut words = [0; 4];
        for feature in self.features() {
            words[feature.word] |= 1 << feature.bit;
        }
        words
    }
}
