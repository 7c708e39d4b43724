//! Sets of compilation targets, and the `cfg` conditions that select them.

use std::ops::{BitAnd, BitOr, Sub};

use regc_thompson::CollectVec;

use crate::runtime::arch::{ARCHITECTURES, Architecture, Target};

/// A set of targets. Bit `n` stands for `ARCHITECTURES[n]`, and the bit after those for every
/// target that has no vector code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Targets(u32);

impl Targets {
    pub(super) const NONE: Self = Self(0);
    pub(super) const ALL: Self = Self((2 << ARCHITECTURES.len()) - 1);
    const WITHOUT_VECTORS: Self = Self(1 << ARCHITECTURES.len());

    /// The targets of one architecture.
    pub(super) fn of(architecture: &Architecture) -> Self {
        let number = ARCHITECTURES.iter().position(|&listed| listed == architecture);
        number.map_or(Self::NONE, |number| Self(1 << number))
    }

    /// The targets of every architecture that has one of `levels`.
    pub(super) fn of_levels(levels: &[Target]) -> Self {
        levels.iter().fold(Self::NONE, |union, level| union | Self::of(level.architecture))
    }

    pub(super) fn is_empty(self) -> bool {
        self == Self::NONE
    }

    /// The condition of a `#[cfg(…)]` that holds on exactly these targets.
    ///
    /// The targets without vector code cannot be listed, so a set that has them is written as the
    /// negation of its complement.
    pub(super) fn condition(self) -> String {
        if !(self & Self::WITHOUT_VECTORS).is_empty() {
            return format!("not({})", (Self::ALL - self).condition());
        }
        let members = ARCHITECTURES.iter().filter(|listed| !(self & Self::of(listed)).is_empty());
        let conditions = members.map(|architecture| architecture.cfg).collect_vec();
        match conditions[..] {
            [only] => only.to_string(),
            _ => format!("any({})", conditions.join(", ")),
        }
    }
}

impl BitOr for Targets {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Targets {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Targets {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
