//! What answers `accepts` for a short ASCII input, without the automaton itself.

use regc_thompson::LimitError;

use super::columns::Columns;
use super::{Lengths, Planner, Recognizer, Span, cover};

/// The longest inputs of a cover automaton. The first length that leaves few states is taken.
const COVERED: [usize; 3] = [64, 48, 32];

#[derive(Debug)]
pub(crate) enum Shortcut {
    Span(Span),
    /// A small automaton that agrees on inputs of up to `longest` bytes.
    Cover {
        longest: usize,
        cover: Box<Recognizer>,
    },
}

impl Shortcut {
    pub(super) fn table_bytes(&self) -> usize {
        match self {
            Self::Span(_) => 256,
            Self::Cover { cover, .. } => cover.table_bytes(),
        }
    }
}

impl Planner<'_> {
    /// The shortcut past `whole`, unless its kernel is forced.
    pub(super) fn shortcut(&mut self, whole: &Recognizer) -> Result<Option<Shortcut>, LimitError> {
        if self.options.kernel.is_some() {
            return Ok(None);
        }
        if let Some(span) = Span::of(&whole.dfa, &whole.alphabet) {
            self.chose("short inputs", "span", "every byte after the first is from one set");
            return Ok(Some(Shortcut::Span(span)));
        }
        for longest in COVERED.into_iter().filter(|_| whole.short.is_none()) {
            let cover = self.budget.attempt(1_000, 20, |budget| {
                cover::of((&whole.dfa, &whole.alphabet), &whole.reader, longest, budget)
            });
            let Some((dfa, bytes)) = cover.flatten() else { continue };
            let shape = Columns::new(&dfa, &bytes, self.budget)?.shape(&dfa);
            if shape.states > 0 && shape.takes_pairs() {
                let lengths = Lengths::UpTo(longest);
                let cover =
                    Box::new(self.unreported(|planner| {
                        planner.tabulate_up_to(dfa, bytes, false, lengths)
                    })?);
                let reason =
                    format!("{} are enough for up to {longest} bytes of ASCII", shape.describe());
                self.chose("short inputs", "cover", reason);
                return Ok(Some(Shortcut::Cover { longest, cover }));
            }
        }
        Ok(None)
    }
}
