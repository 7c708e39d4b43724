//! The operations that vector kernels are written over. A value of a type that has them is proof
//! that the processor has its instructions, so the kernels themselves are safe code.

/// Vectors of bytes. Where a method gives a `u64`, it has a bit for each lane.
pub trait Vector: Copy {
    /// The bytes in a vector.
    const LANES: usize;
    /// A vector.
    type Bytes: Copy;

    /// The first `LANES` of `bytes`.
    fn load(self, bytes: &[u8]) -> Self::Bytes;
}

/// Sets of lanes. Turning one into bits is costly on some processors, so kernels do it last.
pub trait Masks: Vector {
    /// A set of lanes.
    type Mask: Copy;

    /// The lanes that either has.
    fn either(self, left: Self::Mask, right: Self::Mask) -> Self::Mask;

    /// A bit for each lane of `mask`.
    fn bits(self, mask: Self::Mask) -> u64;
}

/// Comparisons with ranges.
pub trait Ranges: Masks {
    /// `bytes` with `bits` set in each.
    fn with_bits(self, bytes: Self::Bytes, bits: u8) -> Self::Bytes;

    /// The lanes from `low` to `high`.
    fn within(self, bytes: Self::Bytes, low: u8, high: u8) -> Self::Mask;
}

/// Look-ups by the halves of a byte.
pub trait Nibbles: Masks {
    /// Whether `load_some` takes fewer bytes than a vector has.
    const LOADS_SOME: bool = false;

    /// The first `count` of `bytes`, `LANES` at most. The other lanes have anything.
    #[inline(always)]
    fn load_some(self, bytes: &[u8], _count: usize) -> Self::Bytes {
        self.load(bytes)
    }

    /// `byte` in every lane.
    fn splat(self, byte: u8) -> Self::Bytes;

    /// `kept & low[byte % 16] & high[byte / 16]` for each of `bytes`.
    fn keep(
        self,
        kept: Self::Bytes,
        bytes: Self::Bytes,
        low: &[u8; 16],
        high: &[u8; 16],
    ) -> Self::Bytes;

    /// Those of the lanes `among` that are `byte`.
    fn equal(self, among: Self::Mask, bytes: Self::Bytes, byte: u8) -> Self::Mask;

    /// The lanes that are not zero.
    fn nonzero(self, bytes: Self::Bytes) -> Self::Mask;

    /// Whether `mask` has a lane.
    #[inline(always)]
    fn any(self, mask: Self::Mask) -> bool {
        self.bits(mask) != 0
    }
}

/// Look-ups by whole bytes.
pub trait Digits: Vector {
    /// `table[byte]` for each of `bytes`. Only the 16 cells from `16 * n` are read for each bit `n`
    /// of `rows`, and the others count as zero.
    fn look_up(self, table: &[u8; 256], rows: u16, bytes: Self::Bytes) -> Self::Bytes;

    /// Writes each four `digits` in `base` as a number, the first digit highest.
    fn store_numbers(self, digits: Self::Bytes, base: u8, numbers: &mut [u32]);

    /// Whether all of `bytes` are ASCII.
    fn is_ascii(self, bytes: Self::Bytes) -> bool;
}

/// Functions on `0..POINTS`, each in one register.
pub trait Maps: Copy {
    /// The size of their domain.
    const POINTS: usize;
    /// A function.
    type Map: Copy;

    /// The function with the first `POINTS` of `values`.
    fn map(self, values: &[u8]) -> Self::Map;

    /// `first`, and then `second`.
    fn then(self, first: Self::Map, second: Self::Map) -> Self::Map;

    /// The value of `map` at `point`.
    fn apply(self, map: Self::Map, point: u8) -> u8;
}

/// Rearranging vectors of 64 bytes.
pub trait Compress: Vector {
    /// The bits that either has.
    fn or(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;

    /// The lanes that are `byte` or higher.
    fn at_least(self, bytes: Self::Bytes, byte: u8) -> u64;

    /// For each lane, the bits that all of `tables[64 * n + indexes[n] % 64]` have.
    fn common_bits(self, tables: &[u8], indexes: [Self::Bytes; 3]) -> Self::Bytes;

    /// The product of each byte with a matrix of bits, whose row for the highest bit is first.
    fn times_matrix(self, bytes: Self::Bytes, matrix: [u8; 8]) -> Self::Bytes;

    /// `bytes`, with `byte` in `lane`.
    fn with_lane(self, bytes: Self::Bytes, lane: usize, byte: u8) -> Self::Bytes;

    /// `bytes`, with those of `others` in `lanes`.
    fn blend(self, bytes: Self::Bytes, lanes: u64, others: Self::Bytes) -> Self::Bytes;

    /// Writes `LANES` bytes to `out`, of which the first are those in `lanes`.
    fn store_only(self, bytes: Self::Bytes, lanes: u64, out: &mut [u8]);
}
