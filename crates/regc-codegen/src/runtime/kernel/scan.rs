//! What every automaton that looks for the end of a match reads and reports.

use super::utf8;

/// The context at either end of the input.
pub const EDGE: usize = 0;

/// The outcome of running an automaton until it dies.
#[derive(Clone, Copy)]
pub struct Scan {
    /// What the last match was; 0 if there was none.
    pub label: usize,
    /// Where the last match ended.
    pub end: usize,
    /// Where the automaton stopped.
    pub stop: usize,
    /// Whether it stopped only because the input ended.
    pub starved: bool,
}

/// How the input is cut into symbols, and their classes.
pub trait Symbols {
    /// Whether the symbols are characters, not bytes.
    fn is_utf8(&self) -> bool;

    /// The length of the characters that are decoded in place, 2 or 3.
    #[inline(always)]
    fn usual_width(&self) -> usize {
        2
    }

    /// The class of a byte that is a symbol.
    fn byte_class(&self, byte: u8) -> usize;

    /// The class of a character beyond ASCII, or of [`utf8::INVALID`].
    fn scalar_class(&self, scalar: u32) -> usize;

    /// What assertions can know about a symbol of `class`.
    fn context(&self, class: usize) -> usize;

    /// The class and length of the symbol at `at`, whose first byte is `byte`.
    #[inline(always)]
    fn symbol(&self, byte: u8, input: &[u8], at: usize) -> (usize, usize) {
        if byte < 0x80 || !self.is_utf8() {
            return (self.byte_class(byte), 1);
        }
        if self.usual_width() == 3 {
            return match input.get(at..).and_then(<[u8]>::first_chunk).and_then(utf8::decode_three)
            {
                Some(scalar) => (self.scalar_class(scalar), 3),
                None => self.wide_symbol(input, at),
            };
        }
        match input.get(at + 1) {
            Some(&next @ 0x80..=0xBF) if utf8::width(byte) == 2 => {
                (self.scalar_class(utf8::decode(&[byte, next]).0), 2)
            }
            _ => self.wide_symbol(input, at),
        }
    }

    /// Looks the symbol at `at` up in `arms`, which has an entry for each byte that is a symbol
    /// and then one for each class, and gives its length too. Characters beyond ASCII are decoded
    /// in place only where they are `common`.
    #[inline(always)]
    fn arm(
        &self,
        arms: impl Fn(usize) -> usize,
        common: bool,
        byte: u8,
        input: &[u8],
        at: usize,
    ) -> (usize, usize) {
        if byte < 0x80 || !self.is_utf8() {
            return (arms(byte as usize), 1);
        }
        let (class, width) =
            if common { self.symbol(byte, input, at) } else { self.wide_symbol(input, at) };
        (arms(0x80 + class), width)
    }

    /// The class and length of the symbol at `at`, which is not ASCII.
    #[inline(never)]
    fn wide_symbol(&self, input: &[u8], at: usize) -> (usize, usize) {
        let rest = input.get(at..).unwrap_or_default();
        if let Some(scalar) = rest.first_chunk().and_then(utf8::decode_three) {
            return (self.scalar_class(scalar), 3);
        }
        let (scalar, width) = utf8::decode(rest);
        (self.scalar_class(scalar), width)
    }

    /// The class and length of the symbol that begins at `at`.
    #[inline(always)]
    fn after(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        input.get(at).map(|&byte| self.symbol(byte, input, at))
    }

    /// The class and length of the symbol that ends at `at`.
    #[inline(always)]
    fn before(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        let &byte = input.get(at.wrapping_sub(1))?;
        if byte < 0x80 || !self.is_utf8() {
            return Some((self.byte_class(byte), 1));
        }
        let (scalar, width) = utf8::decode_last(&input[..at]);
        Some((self.scalar_class(scalar), width))
    }

    /// The context that `symbol` gives.
    #[inline(always)]
    fn context_of(&self, symbol: Option<(usize, usize)>) -> usize {
        symbol.map_or(EDGE, |(class, _)| self.context(class))
    }
}
