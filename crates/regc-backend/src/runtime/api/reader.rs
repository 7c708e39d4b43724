//! The API of a lexer for input from a `std::io::Read`. It feeds a `BufferedStream` from the
//! reader, and doubles the buffer whenever one token fills it.
use super::buffered::{BufferedStep, BufferedStream};
use super::lexing::LexError;
use super::{Mode, Token};

/// The length in bytes of the first buffer. It is that of a `std::io::BufReader`.
const FIRST_CAPACITY: usize = 8 * 1_024;

/// Returns an iterator over the tokens of all that `reader` gives, each with its span. The reader
/// needs no buffer of its own.
pub fn read_tokens<Reader: std::io::Read>(reader: Reader) -> ReadTokens<Reader> {
    ReadTokens { reader, stream: BufferedStream::new(std::vec![0; FIRST_CAPACITY]) }
}

/// The iterator of [`read_tokens`]. It reads only when the input so far does not decide the next
/// token, and its buffer grows to fit the longest one. After an error of the reader it tries again.
#[derive(Debug)]
#[must_use]
pub struct ReadTokens<Reader> {
    reader: Reader,
    stream: BufferedStream<std::vec::Vec<u8>>,
}

impl<Reader: std::io::Read> ReadTokens<Reader> {
    /// Returns the text of the last token.
    #[inline]
    #[must_use]
    pub fn slice(&self) -> &[u8] {
        self.stream.slice()
    }

    /// Returns the line and the column at which the last token begins, both from 1. Columns count
    /// characters.
    #[must_use]
    pub fn line_column(&self) -> (usize, usize) {
        self.stream.line_column()
    }

    /// Returns the current mode.
    #[must_use]
    pub fn mode(&self) -> Mode {
        self.stream.mode()
    }

    /// Replaces the current mode.
    pub fn set_mode(&mut self, mode: Mode) {
        self.stream.set_mode(mode);
    }

    /// Enters `mode`, as a rule's `push` does.
    pub fn push_mode(&mut self, mode: Mode) -> Result<(), LexError> {
        self.stream.push_mode(mode)
    }

    /// Returns to the mode before, as a rule's `pop` does.
    pub fn pop_mode(&mut self) -> Result<(), LexError> {
        self.stream.pop_mode()
    }

    /// Reads once into the free space of the buffer. If that is interrupted, the next step asks
    /// again.
    #[cold]
    fn read_more(&mut self) -> std::io::Result<()> {
        match self.reader.read(self.stream.free_space()) {
            Ok(0) => self.stream.finish(),
            Ok(count) => self.stream.extend(count),
            Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Doubles the buffer. A lack of memory is an error, and does not abort.
    #[cold]
    fn double_buffer(&mut self) -> std::io::Result<()> {
        let capacity = self.stream.capacity().saturating_mul(2);
        let mut buffer = std::vec::Vec::new();
        buffer.try_reserve_exact(capacity)?;
        buffer.resize(capacity, 0);
        // A longer buffer is never refused.
        _ = self.stream.replace_buffer(buffer);
        Ok(())
    }
}

impl<Reader: std::io::Read> Iterator for ReadTokens<Reader> {
    type Item = std::io::Result<(Result<Token, LexError>, core::ops::Range<u64>)>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let outcome = match self.stream.step() {
                BufferedStep::Token(token, span) => return Some(Ok((token, span))),
                BufferedStep::NeedMore => self.read_more(),
                BufferedStep::Full => self.double_buffer(),
                BufferedStep::End => return None,
            };
            if let Err(error) = outcome {
                return Some(Err(error));
            }
        }
    }
}

impl<Reader: std::io::Read> core::iter::FusedIterator for ReadTokens<Reader> {}
