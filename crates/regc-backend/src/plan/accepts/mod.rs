//! The plan of `accepts`, which decides whether a whole input is in the language.
//!
//! [`Accepts::new`] makes three choices, in this order:
//!
//! 1. The [`Encoding`]: whether the automaton reads bytes, or characters that are decoded for it
//!    (`characters.rs`). Bytes need no decoding, but an automaton on them can be far larger: `\w`
//!    alone takes some 300 states.
//! 2. The kernels (`choose.rs`), and from them the [`Run`] over bytes (`automaton.rs`).
//! 3. Whether a smaller automaton answers for short inputs (`cover.rs`).

pub(crate) mod automaton;
mod boxes;
pub(crate) mod characters;
mod choose;
mod columns;
pub(crate) mod cover;
pub(crate) mod machine;
pub(crate) mod run;
pub(crate) mod step_tables;

use regc_thompson::{Alphabet, Budget, LimitError, Unit};

use self::automaton::Automaton;
use self::characters::{Decoder, Narrowing};
use self::columns::Columns;
use self::cover::Cover;
use self::run::Run;
use super::Planning;
use super::outline::Choice;
use crate::base::options::Kernel;
use crate::dfa::expand::ClassedDfa;
use crate::dfa::{MinDfa, MinId, expand};

/// The most live states of an automaton that is expanded to bytes. Its states then fit a byte.
const MAX_EXPANDED_STATES: usize = 255;
/// The states of a `match` whose lines are about as long as the code of a decoder.
const DECODER_LENGTH_IN_STATES: usize = 40;
/// The DFA states and the millions of steps that the attempt to expand to bytes may take.
const EXPANSION_STATES: usize = 1_000;
const EXPANSION_MILLION_STEPS: u64 = 2;

#[derive(Debug)]
pub(crate) struct Accepts {
    pub(crate) automaton: Automaton,
    /// How `automaton` runs over bytes, or over ASCII if it has a decoder.
    pub(crate) run: Run,
    pub(crate) encoding: Encoding,
    pub(crate) cover: Option<Box<Cover>>,
}

/// How the automaton deals with characters beyond ASCII.
#[derive(Debug)]
pub(crate) enum Encoding {
    /// There is nothing to do, since each symbol that can match is one byte.
    Bytes,
    /// The automaton was expanded to read the bytes of UTF-8 one by one.
    Expanded(Option<Box<NarrowedTwin>>),
    /// The automaton runs on characters.
    Utf8 { decoder: Box<Decoder>, narrowing: Option<Box<Narrowing>> },
}

/// The automaton on characters that an expanded one was made from. It is kept to read long inputs
/// after narrowing, which takes a step for each character and not for each byte.
#[derive(Debug)]
pub(crate) struct NarrowedTwin {
    pub(crate) automaton: Automaton,
    pub(crate) decoder: Decoder,
    pub(crate) narrowing: Narrowing,
    /// For each of its states, the equivalent state of the expanded automaton.
    pub(crate) counterparts: Vec<MinId>,
}

impl Accepts {
    pub(super) fn new(planning: &mut Planning, min: MinDfa) -> Result<Self, LimitError> {
        let original = ClassedDfa { dfa: min, alphabet: planning.program.alphabet().clone() };
        let automaton;
        let encoding;
        if !reads_multibyte_characters(&original) {
            automaton = Automaton::on_bytes(planning, original)?;
            encoding = Encoding::Bytes;
        } else if let Some(expanded) = expand_if_small(planning, &original)? {
            automaton = Automaton::on_bytes(planning, expanded)?;
            let twin = NarrowedTwin::new(planning, original, &automaton)?;
            encoding = Encoding::Expanded(twin.map(Box::new));
        } else {
            automaton = Automaton::on_chars(planning, original)?;
            encoding = Encoding::Utf8 {
                narrowing: Narrowing::new(planning, &automaton).map(Box::new),
                decoder: Box::new(Decoder::new(&automaton)),
            };
        }
        let run = automaton.run(planning);
        // A cover runs by `pairs`, so it gains nothing where the automaton itself does.
        let wants_cover =
            planning.options.kernel.is_none() && !matches!(run.for_short_inputs(), Run::Pairs(_));
        let cover = if wants_cover { Cover::new(planning, &automaton.machine)? } else { None };
        Ok(Self { automaton, run, encoding, cover: cover.map(Box::new) })
    }

    pub(super) fn outline(&self) -> Choice {
        let Automaton { machine, safe_kernel, .. } = &self.automaton;
        Choice::new("accepts", safe_kernel.kernel.name(), &safe_kernel.reason)
            .sized(machine.table.as_ref().map_or(0, |table| table.cells.bytes.len()))
            .with([self.run.outline("run"), self.encoding.outline()])
            .with(self.cover.as_deref().map(Cover::outline))
    }
}

impl Encoding {
    fn outline(&self) -> Choice {
        match self {
            Self::Bytes => {
                Choice::new("encoding", "bytes", "each symbol that can match is one byte")
            }
            Self::Expanded(twin) => {
                let reason = "spelling its characters as UTF-8 keeps the automaton small";
                let parts =
                    twin.iter().flat_map(|twin| [twin.narrowing.outline(), twin.decoder.outline()]);
                Choice::new("encoding", "bytes", reason).with(parts)
            }
            Self::Utf8 { decoder, narrowing } => {
                let reason = "as bytes the automaton would be much larger; ASCII is not decoded";
                Choice::new("encoding", "characters", reason)
                    .with([decoder.outline()])
                    .with(narrowing.as_deref().map(Narrowing::outline))
            }
        }
    }
}

/// Whether some edge is on a character beyond ASCII.
fn reads_multibyte_characters(ClassedDfa { dfa, alphabet }: &ClassedDfa) -> bool {
    let has_multibyte =
        |class| alphabet.members(class).ranges().last().is_some_and(|&(_, last)| last >= 0x80);
    alphabet.unit() == Unit::Char
        && dfa.states().flat_map(|state| dfa.edges(state)).any(|edge| has_multibyte(edge.class))
}

/// Expands `chars` to an automaton on bytes, unless that would cost it a quicker kernel.
fn expand_if_small(
    planning: &mut Planning,
    chars: &ClassedDfa,
) -> Result<Option<ClassedDfa>, LimitError> {
    let is_match_kernel = planning.options.kernel == Some(Kernel::Match);
    let states = chars.dfa.state_count();
    let max_states = if is_match_kernel {
        states + DECODER_LENGTH_IN_STATES
    } else if states <= choose::MAX_SHIFT_STATES {
        choose::MAX_SHIFT_STATES
    } else {
        MAX_EXPANDED_STATES
    };
    if states >= max_states {
        return Ok(None);
    }
    let expansion = planning.budget.attempt(EXPANSION_STATES, EXPANSION_MILLION_STEPS, |budget| {
        expand::to_bytes(&chars.dfa, &chars.alphabet, budget)
    });
    let Some(bytes) = expansion else { return Ok(None) };
    if bytes.dfa.state_count() > max_states {
        return Ok(None);
    }
    if !is_match_kernel && slows_ascii(chars, &bytes, planning.budget)? {
        return Ok(None);
    }
    Ok(Some(bytes))
}

/// Whether inputs are likely to be ASCII, and only `chars` can read them two bytes to a step.
fn slows_ascii(
    chars: &ClassedDfa,
    bytes: &ClassedDfa,
    budget: &mut Budget,
) -> Result<bool, LimitError> {
    let columns = Columns::new(&chars.dfa, &chars.alphabet, budget)?;
    if !choose::takes_pairs(columns.shape(&chars.dfa)) || choose::takes_pairs(bytes.shape(budget)?)
    {
        return Ok(false);
    }
    // A pattern with an edge that no ASCII character can take is meant for other text.
    let mut transitions =
        chars.dfa.states().flat_map(|state| columns.transitions(&chars.dfa, state));
    Ok(transitions.all(|transition| has_ascii(&columns, &chars.alphabet, transition.column)))
}

fn has_ascii(columns: &Columns, alphabet: &Alphabet, column: usize) -> bool {
    (0..0x80).any(|byte| columns.of(alphabet.class_of(byte)) == column)
}

impl NarrowedTwin {
    /// Plans `chars` as the twin of `expanded`. Returns `None` if its input cannot be narrowed.
    fn new(
        planning: &mut Planning,
        chars: ClassedDfa,
        expanded: &Automaton,
    ) -> Result<Option<Self>, LimitError> {
        if !Narrowing::is_allowed(planning) {
            return Ok(None);
        }
        let automaton = Automaton::on_chars(planning, chars)?;
        let Some(narrowing) = Narrowing::new(planning, &automaton) else { return Ok(None) };
        let counterparts = expand::counterparts(
            &automaton.machine.dfa,
            &automaton.machine.alphabet,
            &expanded.machine.dfa,
            &expanded.machine.alphabet,
        );
        let Some(counterparts) = counterparts else { return Ok(None) };
        // The decoder serves only the few characters that narrowing looks up one by one.
        let decoder = Decoder::one_by_one(&automaton.machine);
        Ok(Some(Self { automaton, decoder, narrowing, counterparts }))
    }
}
