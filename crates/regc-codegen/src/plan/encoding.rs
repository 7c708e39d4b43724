//! How `accepts` reads characters: spelled as bytes, decoded, or narrowed by vectors.

use regc_thompson::{Alphabet, ClassId, LimitError, Unit};

use super::arms::is_wide;
use super::columns::Columns;
use super::{Narrowing, Planner, Reader, Recognizer, boxes, choose};
use crate::base::options::Isa;
use crate::dfa::MinDfa;
use crate::dfa::expand;

impl Planner<'_> {
    pub(super) fn recognizer(&mut self, min: MinDfa) -> Result<Recognizer, LimitError> {
        let alphabet = self.program.alphabet();
        let is_utf8 = alphabet.unit() == Unit::Char;
        let has_wide_edges = min
            .states()
            .flat_map(|state| min.edges(state))
            .any(|edge| is_wide(alphabet, edge.class, is_utf8));
        if !has_wide_edges {
            self.chose("encoding", "bytes", "each symbol that can match is one byte");
            return self.tabulate(min, alphabet.clone(), false);
        }
        let may_narrow = self.options.simd && self.options.max_isa == Isa::Avx512;
        let Some((dfa, bytes)) = self.expansion(&min)? else {
            self.chose(
                "encoding",
                "characters",
                "as bytes the automaton would be much larger; ASCII is not decoded",
            );
            let mut recognizer = self.tabulate(min, alphabet.clone(), true)?;
            if may_narrow {
                recognizer.narrowing = self.narrowing(&recognizer).map(Box::new);
            }
            return Ok(recognizer);
        };
        self.chose(
            "encoding",
            "bytes",
            "spelling its characters as UTF-8 keeps the automaton small",
        );
        let mut recognizer = self.tabulate(dfa, bytes, false)?;
        if may_narrow {
            // Of the automaton on characters only the narrowed form runs, so its choices are dropped.
            let chars = self.unreported(|planner| planner.tabulate(min, alphabet.clone(), true))?;
            let states = expand::counterparts(
                (&chars.dfa, alphabet),
                (&recognizer.dfa, &recognizer.alphabet),
            );
            recognizer.narrowing = states.and_then(|states| {
                let narrowing = self.narrowing(&chars)?;
                Some(Box::new(Narrowing { chars: Some((chars, states)), ..narrowing }))
            });
        }
        Ok(recognizer)
    }

    /// `min` on bytes. Those need no decoding, but they must not cost it a quicker kernel.
    fn expansion(&mut self, min: &MinDfa) -> Result<Option<(MinDfa, Alphabet)>, LimitError> {
        let alphabet = self.program.alphabet();
        let most_states = if min.state_count() <= 10 { 10 } else { 255 };
        let expansion = (min.state_count() < most_states)
            .then(|| {
                self.budget.attempt(1_000, 2, |budget| expand::to_bytes(min, alphabet, budget))
            })
            .flatten();
        let Some((dfa, bytes)) = expansion.filter(|(dfa, _)| dfa.state_count() <= most_states)
        else {
            return Ok(None);
        };
        // Where ASCII can stand for every character, inputs are likely to be ASCII.
        let columns = Columns::new(min, alphabet, self.budget)?;
        let has_ascii =
            |column| (0..0x80).any(|byte| columns.of(alphabet.class_of(byte)) == column);
        let loses_pairs = columns.shape(min).takes_pairs()
            && !Columns::new(&dfa, &bytes, self.budget)?.shape(&dfa).takes_pairs()
            && min
                .states()
                .flat_map(|state| columns.cells(min, state))
                .all(|cell| has_ascii(cell.0));
        Ok((!loses_pairs).then_some((dfa, bytes)))
    }

    /// Narrowing for an automaton on characters, if a vector kernel can read the result.
    fn narrowing(&mut self, chars: &Recognizer) -> Option<Narrowing> {
        let (count, dead) = (chars.column_count(), chars.dead_column());
        let (vector, kernel, reason) =
            choose::vector(chars.shape, count, chars.lengths, self.options.kernel)?;
        self.chose(
            "characters, simd",
            kernel.name(),
            format!("each is narrowed to a byte; {reason}"),
        );
        let stand_ins = (0..0x80).map(|column| if column < count { column } else { dead });
        let columns = chars.reader.columns[..0x80].iter().copied().chain(stand_ins).collect();
        let live = |class: ClassId| Some(chars.column(class)).filter(|&column| column != dead);
        Some(Narrowing {
            boxes: boxes::groups(&chars.alphabet, live),
            reader: Reader { columns, vector: Some(vector) },
            chars: None,
        })
    }
}
