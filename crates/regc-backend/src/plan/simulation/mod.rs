//! The plans that simulate an NFA, where a DFA would be too large or could take quadratic time.
//!
//! | plan | for | keeps of the active states |
//! |---|---|---|
//! | [`BitSet`] | `accepts` | a bit for each |
//! | [`Pike`] | searches, groups and sets | a thread for each, in order of preference |
//!
//! Both read the tables of `lists.rs`. The runtime modules `bit_set` and `pike` describe how they
//! run.

mod bit_set;
mod closures;
pub(crate) mod lists;
mod pike;

pub(crate) use self::bit_set::BitSet;
pub(super) use self::pike::MAX_SLOTS;
pub(crate) use self::pike::Pike;
