//! The plan of `accepts`.

mod boxes;
pub(crate) mod characters;
mod choose;
mod columns;
mod cover;
pub(crate) mod kernels;
pub(crate) mod machine;
pub(crate) mod run;

use regc_thompson::{Alphabet, LimitError, Unit};

use self::characters::{Decoder, Narrowing};
use self::columns::Columns;
use self::run::{Run, Tabulated};
use super::Planning;
use super::outline::Choice;
use crate::base::options::Kernel;
use crate::dfa::paths::longest_path;
use crate::dfa::{MinDfa, MinId, expand};

/// The longest inputs of a cover automaton. The first length that leaves few states is taken.
const COVERED: [usize; 3] = [64, 48, 32];

#[derive(Debug)]
pub(crate) struct Accepts {
    pub(crate) automaton: Tabulated,
    /// How it runs over bytes, or over ASCII if it has a decoder.
    pub(crate) run: Run,
    pub(crate) encoding: Encoding,
    pub(crate) cover: Option<Box<Cover>>,
}

#[derive(Debug)]
pub(crate) enum Encoding {
    /// Each symbol that can match is one byte.
    Bytes,
    /// The characters are spelled as bytes.
    Spelled(Option<Box<Unspelled>>),
    /// The automaton runs on characters.
    Utf8 { decoder: Box<Decoder>, narrowing: Option<Box<Narrowing>> },
}

/// The automaton on characters behind one on bytes, for narrowed input.
#[derive(Debug)]
pub(crate) struct Unspelled {
    pub(crate) automaton: Tabulated,
    pub(crate) decoder: Decoder,
    pub(crate) narrowing: Narrowing,
    /// What each of its states is as bytes.
    pub(crate) counterparts: Vec<MinId>,
}

/// A small automaton that gives the same answers on up to `longest` bytes of ASCII.
#[derive(Debug)]
pub(crate) struct Cover {
    pub(crate) longest: usize,
    pub(crate) automaton: Tabulated,
    pub(crate) run: Run,
}

impl Accepts {
    pub(super) fn new(planning: &mut Planning, min: MinDfa) -> Result<Self, LimitError> {
        let alphabet = planning.program.alphabet();
        let is_wide =
            |class| alphabet.members(class).ranges().last().is_some_and(|range| range.1 >= 0x80);
        let has_wide_edges = alphabet.unit() == Unit::Char
            && min.states().flat_map(|state| min.edges(state)).any(|edge| is_wide(edge.class));
        let may_narrow = Narrowing::is_allowed(planning);
        let (automaton, encoding) = if !has_wide_edges {
            (tabulate(planning, (min, alphabet.clone()), false)?, Encoding::Bytes)
        } else if let Some(bytes) = spelled(planning, &min)? {
            let bytes = tabulate(planning, bytes, false)?;
            let chars = may_narrow
                .then(|| tabulate(planning, (min, alphabet.clone()), true))
                .transpose()?;
            let unspelled = chars.and_then(|chars| Unspelled::new(planning, chars, &bytes));
            (bytes, Encoding::Spelled(unspelled.map(Box::new)))
        } else {
            let chars = tabulate(planning, (min, alphabet.clone()), true)?;
            let narrowing =
                may_narrow.then(|| Narrowing::new(planning, &chars)).flatten().map(Box::new);
            let decoder = Box::new(Decoder::new(&chars, true));
            (chars, Encoding::Utf8 { decoder, narrowing })
        };
        let run = automaton.run(planning);
        let wants_cover =
            planning.options.kernel.is_none() && !matches!(run.for_short_inputs(), Run::Pairs(_));
        let cover =
            if wants_cover { Cover::new(planning, &automaton)?.map(Box::new) } else { None };
        Ok(Self { automaton, run, encoding, cover })
    }

    pub(super) fn outline(&self) -> Choice {
        let encoding = match &self.encoding {
            Encoding::Bytes => {
                Choice::new("encoding", "bytes", "each symbol that can match is one byte")
            }
            Encoding::Spelled(unspelled) => Choice::new(
                "encoding",
                "bytes",
                "spelling its characters as UTF-8 keeps the automaton small",
            )
            .with(
                unspelled
                    .iter()
                    .flat_map(|chars| [chars.narrowing.outline(), chars.decoder.outline()]),
            ),
            Encoding::Utf8 { decoder, narrowing } => Choice::new(
                "encoding",
                "characters",
                "as bytes the automaton would be much larger; ASCII is not decoded",
            )
            .with([decoder.outline()])
            .with(narrowing.as_deref().map(Narrowing::outline)),
        };
        let cover = self.cover.as_ref().map(|cover| {
            let states = cover.automaton.machine.shape.describe();
            Choice::new(
                "short inputs",
                "cover",
                format!("{states} are enough for up to {} bytes of ASCII", cover.longest),
            )
            .with([cover.run.outline("run")])
        });
        let Tabulated { machine, kernel, reason, .. } = &self.automaton;
        Choice::new("accepts", kernel.name(), reason)
            .sized(machine.table.as_ref().map_or(0, |table| table.cells.bytes.len()))
            .with([self.run.outline("run"), encoding])
            .with(cover)
    }
}

fn tabulate(
    planning: &mut Planning,
    automaton: (MinDfa, Alphabet),
    decodes: bool,
) -> Result<Tabulated, LimitError> {
    let longest = longest_path(&automaton.0, |_| true).map(|states| states.saturating_sub(1));
    Tabulated::new(planning, automaton, decodes, longest)
}

/// `min` on bytes. Those need no decoding, but they must not cost it a quicker kernel.
fn spelled(
    planning: &mut Planning,
    min: &MinDfa,
) -> Result<Option<(MinDfa, Alphabet)>, LimitError> {
    let (alphabet, budget) = (planning.program.alphabet(), &mut *planning.budget);
    let only_matches = planning.options.kernel == Some(Kernel::Match);
    let most_states = match min.state_count() {
        // The decoder is about as long as the lines of this many more states.
        count if only_matches => count + 40,
        ..=10 => 10,
        _ => 255,
    };
    let expansion = (min.state_count() < most_states)
        .then(|| budget.attempt(1_000, 2, |budget| expand::to_bytes(min, alphabet, budget)))
        .flatten();
    let Some((dfa, bytes)) = expansion.filter(|(dfa, _)| dfa.state_count() <= most_states) else {
        return Ok(None);
    };
    // Where ASCII can stand for every character, inputs are likely to be ASCII.
    let columns = Columns::new(min, alphabet, budget)?;
    let has_ascii = |column| (0..0x80).any(|byte| columns.of(alphabet.class_of(byte)) == column);
    let loses_pairs = !only_matches
        && choose::takes_pairs(columns.shape(min))
        && !choose::takes_pairs(Columns::new(&dfa, &bytes, budget)?.shape(&dfa))
        && min.states().flat_map(|state| columns.cells(min, state)).all(|cell| has_ascii(cell.0));
    Ok((!loses_pairs).then_some((dfa, bytes)))
}

impl Unspelled {
    fn new(planning: &Planning, automaton: Tabulated, bytes: &Tabulated) -> Option<Self> {
        let (chars, bytes) = (&automaton.machine, &bytes.machine);
        Some(Self {
            narrowing: Narrowing::new(planning, &automaton)?,
            counterparts: expand::counterparts(
                (&chars.dfa, &chars.alphabet),
                (&bytes.dfa, &bytes.alphabet),
            )?,
            decoder: Decoder::new(&automaton, false),
            automaton,
        })
    }
}

impl Cover {
    fn new(planning: &mut Planning, whole: &Tabulated) -> Result<Option<Self>, LimitError> {
        for longest in COVERED {
            let cover = planning
                .budget
                .attempt(1_000, 20, |budget| cover::of(&whole.machine, longest, budget));
            let Some((dfa, bytes)) = cover.flatten() else { continue };
            let shape = Columns::new(&dfa, &bytes, planning.budget)?.shape(&dfa);
            if shape.states > 0 && choose::takes_pairs(shape) {
                let automaton = Tabulated::new(planning, (dfa, bytes), false, Some(longest))?;
                let run = automaton.safe_run(&automaton.byte_columns());
                return Ok(Some(Self { longest, automaton, run }));
            }
        }
        Ok(None)
    }
}
