//! The operations that vector code is written over, whatever the instruction set.
//!
//! Each level of instructions has a type that implements some of these traits, such as `Avx2` in
//! the module `avx2`. The type holds no data. Its values are proof that the processor has the
//! level: one can be made only where the target guarantees that, or after it has been detected.
//!
//! Every method takes such a value as `self`, and checks the length of any slice that it loads or
//! stores. So no call can run a missing instruction or touch memory out of bounds, and code that is
//! generic over these traits needs no `unsafe`. A slice that is too short causes a panic.
//!
//! To add a level, give it such a type, and implement the traits that it has good instructions for.
//! Every method, and every function that calls one, must be `#[inline(always)]`: the instructions
//! are enabled only inside the level's function `run`, and would be slow calls anywhere else.
//!
//! A *lane* is one byte of a vector. Where a `u64` is a set of lanes, bit `n` stands for lane `n`.

/// Vectors of bytes.
pub trait Vector: Copy {
    /// The bytes in a vector.
    const LANES: usize;
    /// A vector.
    type Bytes: Copy;

    /// Loads the first `LANES` of `bytes`.
    fn load(self, bytes: &[u8]) -> Self::Bytes;
}

/// Sets of lanes. Turning one into bits is costly on some processors, so callers do it last.
pub trait Masks: Vector {
    /// A set of lanes.
    type Mask: Copy;

    /// Returns the union of two sets.
    fn either(self, left: Self::Mask, right: Self::Mask) -> Self::Mask;

    /// Returns a bit for each lane of `mask`.
    fn bits(self, mask: Self::Mask) -> u64;
}

/// Comparisons with ranges.
pub trait Ranges: Masks {
    /// Returns `bytes` with `bits` set in every lane.
    fn with_bits(self, bytes: Self::Bytes, bits: u8) -> Self::Bytes;

    /// Returns the lanes whose byte is in `low..=high`, which must not be empty.
    fn within(self, bytes: Self::Bytes, low: u8, high: u8) -> Self::Mask;
}

/// Look-ups by the two nibbles of a byte, in tables of 16 entries.
pub trait Nibbles: Masks {
    /// Whether `load_some` accepts a slice that is shorter than a vector.
    const LOADS_SOME: bool = false;

    /// Loads the first `count` of `bytes`, or `LANES` if that is less. The other lanes may hold
    /// anything. Unless `LOADS_SOME` is set, `bytes` must still fill a vector.
    #[inline(always)]
    fn load_some(self, bytes: &[u8], _count: usize) -> Self::Bytes {
        self.load(bytes)
    }

    /// Returns a vector with `byte` in every lane.
    fn splat(self, byte: u8) -> Self::Bytes;

    /// Returns `kept & low[byte % 16] & high[byte / 16]` for each of `bytes`.
    fn keep(
        self,
        kept: Self::Bytes,
        bytes: Self::Bytes,
        low: &[u8; 16],
        high: &[u8; 16],
    ) -> Self::Bytes;

    /// Returns those of the lanes `among` in which `bytes` has `byte`.
    fn equal(self, among: Self::Mask, bytes: Self::Bytes, byte: u8) -> Self::Mask;

    /// Returns the lanes that are not zero.
    fn nonzero(self, bytes: Self::Bytes) -> Self::Mask;

    /// Whether `mask` has any lane.
    #[inline(always)]
    fn any(self, mask: Self::Mask) -> bool {
        self.bits(mask) != 0
    }
}

/// Look-ups by whole bytes, whose results are then combined as the digits of numbers.
pub trait Digits: Vector {
    /// Returns `table[byte]` for each of `bytes`.
    ///
    /// Bit `n` of `rows` must be set if any of the 16 cells from `16 * n` on is not zero. A level
    /// may skip the other cells.
    fn look_up(self, table: &[u8; 256], rows: u16, bytes: Self::Bytes) -> Self::Bytes;

    /// Reads each four `digits` as a number in `base`, the first digit highest, and writes those
    /// `LANES / 4` numbers to `numbers`.
    fn store_numbers(self, digits: Self::Bytes, base: u8, numbers: &mut [u32]);

    /// Whether all of `bytes` are ASCII.
    fn is_ascii(self, bytes: Self::Bytes) -> bool;
}

/// Functions from `0..MAP_SIZE` to itself, each in one register. Lane `n` has the value at `n`.
pub trait Maps: Copy {
    /// The number of arguments that a function is defined for.
    const MAP_SIZE: usize;
    /// A function.
    type Map: Copy;

    /// Loads the function that has the first `MAP_SIZE` of `values`.
    fn map(self, values: &[u8]) -> Self::Map;

    /// Returns the function that applies `first`, and then `second`.
    fn then(self, first: Self::Map, second: Self::Map) -> Self::Map;

    /// Returns the value of `map` at `argument`.
    fn apply(self, map: Self::Map, argument: u8) -> u8;
}

/// The operations on vectors of 64 bytes that the module `narrowing` needs.
pub trait Compress: Vector {
    /// Returns the bitwise "or" of two vectors.
    fn or(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;

    /// Returns the lanes that are `byte` or higher.
    fn at_least(self, bytes: Self::Bytes, byte: u8) -> u64;

    /// Looks each lane up in three tables of 64 bytes, and returns the bitwise "and" of
    /// `tables[64 * n + indexes[n] % 64]` for `n` in `0..3`.
    fn common_bits(self, tables: &[u8], indexes: [Self::Bytes; 3]) -> Self::Bytes;

    /// Multiplies each byte by a matrix of bits: bit `7 - n` of the result is the parity of
    /// `byte & matrix[n]`.
    fn times_matrix(self, bytes: Self::Bytes, matrix: [u8; 8]) -> Self::Bytes;

    /// Returns `bytes`, with `byte` in `lane`.
    fn with_lane(self, bytes: Self::Bytes, lane: usize, byte: u8) -> Self::Bytes;

    /// Returns `bytes`, with those of `others` in `lanes`.
    fn blend(self, bytes: Self::Bytes, lanes: u64, others: Self::Bytes) -> Self::Bytes;

    /// Writes the bytes in `lanes` to the start of `out`, in order and without gaps. It overwrites
    /// `LANES` bytes in all, so `out` must have that many.
    fn store_only(self, bytes: Self::Bytes, lanes: u64, out: &mut [u8]);
}
