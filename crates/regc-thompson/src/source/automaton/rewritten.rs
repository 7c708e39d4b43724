//! A text that was made from another, and that still knows where each of its pieces came from.
//!
//! The readers of plain text work on a file without its markup, but their messages must point into
//! the file. So the new text is built from pieces, each with the span of its source. A place inside
//! a piece of unchanged length maps byte for byte, and any other maps to all of the piece's source.
//!
//! ```text
//! source   &rarr; p
//! text     → p        "→" came from 0..6, and " p" byte for byte from 6..8
//! ```

use super::words::Item;
use crate::Span;

/// A text, with the way back to places in its source.
#[derive(Default)]
pub(super) struct Rewritten {
    text: String,
    /// In order. Each reaches to the start of the next.
    pieces: Vec<Piece>,
}

struct Piece {
    /// Where it begins in the new text.
    start: usize,
    source: Span,
    /// Whether it is as long as its source, so that offsets inside it carry over.
    is_aligned: bool,
}

impl Rewritten {
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// Appends `text`, which stands for what is at `source`.
    pub(super) fn push(&mut self, text: &str, source: Span) {
        if text.is_empty() {
            return;
        }
        let is_aligned = text.len() == source.len();
        match self.pieces.last_mut() {
            Some(last) if is_aligned && last.is_aligned && last.source.end == source.start => {
                last.source.end = source.end;
            }
            _ => self.pieces.push(Piece { start: self.text.len(), source, is_aligned }),
        }
        self.text += text;
    }

    /// Appends a part of the source as it is.
    pub(super) fn copy(&mut self, item: Item) {
        self.push(item.raw, item.span());
    }

    /// Appends a text that has the same source.
    pub(super) fn append(&mut self, other: Self) {
        let shift = self.text.len();
        let shifted = |piece: Piece| Piece { start: piece.start + shift, ..piece };
        self.pieces.extend(other.pieces.into_iter().map(shifted));
        self.text += &other.text;
    }

    /// Returns the span of the source that `span` of this text was made from.
    pub(super) fn source_of(&self, span: Span) -> Span {
        let start = self.source_of_byte(span.start).start;
        if span.is_empty() {
            return start..start;
        }
        start..self.source_of_byte(span.end - 1).end.max(start)
    }

    fn source_of_byte(&self, offset: usize) -> Span {
        let begun = self.pieces.partition_point(|piece| piece.start <= offset);
        match self.pieces[..begun].last() {
            Some(piece) if piece.is_aligned => {
                let start = piece.source.start + (offset - piece.start);
                start..start + 1
            }
            Some(piece) => piece.source.clone(),
            None => 0..0,
        }
    }
}
