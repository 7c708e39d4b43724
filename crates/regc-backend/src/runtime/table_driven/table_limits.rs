//! The room on the stack that the table-driven search has for any pattern. The planner gives a
//! pattern that needs more its own code.

/// The registers of a tagged DFA, with the one that holds the position.
pub const REGISTERS: usize = 128;
/// The threads of the Pike VM.
pub const THREADS: usize = 2_048;
/// The words of a set of the NFA's states.
pub const STATE_WORDS: usize = 64;
