//! What an automaton reads in a step, and what it finds in a scan.

/// A symbol of the input: a character, an invalid byte, or a byte where the pattern is on bytes.
#[derive(Clone, Copy, Default)]
#[allow(dead_code)] // Not every automaton reads both fields.
pub struct Symbol {
    /// The class of the symbol, which is all that the automaton sees of it.
    pub class: usize,
    /// Its length in bytes.
    pub width: usize,
}

/// The outcome of running an automaton from one position until it dies or the input ends.
#[derive(Clone, Copy)]
#[allow(dead_code)] // Not every caller reads every field.
pub struct Scan {
    /// The label of the last match, or 0 if there was none.
    pub label: usize,
    /// The end of that match, or where the scan began if there was none.
    pub end: usize,
    /// The position of the symbol on which the automaton died, or else the end of the input. A
    /// lexer stops one beyond that end if more input could change its match.
    pub stop: usize,
}
