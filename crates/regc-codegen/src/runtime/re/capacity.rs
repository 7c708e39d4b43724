//! What the types that stand for all patterns have room for. An output file has its own values, which
//! fit its patterns.

/// The words of a set of memo states that an iterator carries.
pub const MEMO_WORDS: usize = 16;
/// The groups that `Captures` keeps.
pub const KEPT_GROUPS: usize = 24;
/// The groups of `CaptureLocations`.
pub const LOCATIONS: usize = 32;
/// The words of `SetMatches`.
pub const SET_WORDS: usize = 16;
