//! Compares the languages of two sources, and looks for a reading under which they agree.
//!
//! # Problem
//!
//! `regc equiv` must say whether two languages are equal, or one is a subset of the other, and if
//! not, give a shortest string that shows it. Often the answer is no only because regc reads a
//! source in another way than its author does: `+` is union in many courses.
//!
//! # Idea
//!
//! [`regc_subset::compare`] searches the product of the two subset automata, breadth first, for
//! the strings. If it finds one, [`verdict`] compares again under other readings of the first
//! source, of the second, and of both. The first reading that makes the answer yes goes into a
//! note.
//!
//! # Example
//!
//! ```text
//! $ regc equiv '(a+b)*' '(a∪b)*'
//! note: the two are equal if the first is read as course notation, …
//! different
//! only in the first: (none)
//! only in the second: a
//! ```
//!
//! # Invariants
//!
//! - Another reading never changes the answer. It only adds the note and [`Verdict::holds_with`].
//! - Each other reading has a small budget of its own. If it fails, it is passed over in silence.

use regc_backend::base::diagnostics::{Error, render_all};
use regc_backend::base::options::Options;
use regc_backend::base::text::display;
use regc_backend::dfa::paths::spell_classes;
use regc_backend::driver::Compiler;
use regc_backend::source::Content;
use regc_backend::source::program::Program;
use regc_backend::source::read::Input;
use regc_subset::{Comparison, compare};
use regc_thompson::syntax::Syntax;
use regc_thompson::{Diagnostic, Limit, LimitError, SymbolSet};

/// The most work for comparing under one other reading, in millions of steps.
const WORK_FOR_A_GUESS: u64 = 5;
/// The most bytes of a pattern for which other readings are tried.
const LONGEST_GUESSED: usize = 2_000;
/// The most symbols that an exercise has. A larger set comes from a class such as `.` or `\w`.
pub(super) const MOST_SYMBOLS: usize = 256;

/// How two languages compare.
#[derive(Debug)]
pub struct Verdict {
    /// Whether only the first is searched for a string that the other lacks.
    pub is_subset_test: bool,
    /// For each side, a shortest string that only it accepts.
    pub only_in: [Option<Vec<u8>>; 2],
    /// The limit that ended the search for a second string.
    pub cut_short: Option<LimitError>,
    /// The flags under which the answer would be yes.
    pub holds_with: Option<String>,
}

impl Verdict {
    /// Compares two `programs` as they were read. They must have been loaded together, so that they
    /// share an alphabet.
    pub(crate) fn of(
        compiler: &mut Compiler,
        programs: &[Program],
        is_subset_test: bool,
    ) -> Result<Self, Error> {
        for program in programs {
            program.require_language("equiv")?;
        }
        let first = &programs[0];
        let second = &programs[1];
        let alphabet = first.alphabet();
        // If a limit is reached, the larger source is the likelier cause.
        let larger =
            if second.nfa.state_count() > first.nfa.state_count() { second } else { first };
        let wants_witness = [true, !is_subset_test];
        let Comparison { only_in, cut_short } =
            compare([&first.nfa, &second.nfa], wants_witness, alphabet, &mut compiler.budget)
                .map_err(|error| larger.refusal(error))?;
        let only_in = only_in.map(|witness| Some(spell_classes(&witness?, alphabet)));
        Ok(Self { is_subset_test, only_in, cut_short, holds_with: None })
    }

    /// Returns whether the languages are equal or, in a subset test, the first is a subset.
    pub fn holds(&self) -> bool {
        self.only_in == [None, None]
    }

    /// Returns the answer as text. If it is no, a line for each side gives the string that shows
    /// it.
    pub fn text(&self) -> String {
        match (self.holds(), self.is_subset_test) {
            (true, false) => "equal\n".into(),
            (true, true) => "subset: the second accepts all that the first accepts\n".into(),
            (false, false) => format!(
                "different\nonly in the first: {}\nonly in the second: {}\n",
                self.witness_text(0),
                self.witness_text(1)
            ),
            (false, true) => format!("not a subset\nonly in the first: {}\n", self.witness_text(0)),
        }
    }

    fn witness_text(&self, side: usize) -> String {
        match (&self.only_in[side], self.cut_short) {
            (Some(witness), _) => display(witness),
            (None, None) => "(none)".into(),
            (None, Some(error)) => format!("(none found within `{}`)", error.limit.flag()),
        }
    }
}

/// Compares `inputs`. If the answer is no, but would be yes under another reading, `compiler` gets
/// a note that says so.
pub fn verdict(
    compiler: &mut Compiler,
    inputs: &[Input; 2],
    is_subset_test: bool,
) -> Result<Verdict, Error> {
    let programs = compiler.load_all(inputs)?;
    let mut verdict = Verdict::of(compiler, &programs, is_subset_test)?;
    if verdict.holds() {
        return Ok(verdict);
    }
    let given = limited(&compiler.options, WORK_FOR_A_GUESS);
    for sides in [Sides::First, Sides::Second, Sides::Both] {
        let readings = match sides {
            Sides::First | Sides::Both => other_readings(&given, &programs[0], &programs[1]),
            Sides::Second => other_readings(&given, &programs[1], &programs[0]),
        };
        for reading in readings {
            let options = match sides {
                Sides::First => [&reading.options, &given],
                Sides::Second => [&given, &reading.options],
                Sides::Both => [&reading.options, &reading.options],
            };
            if holds_under(inputs.each_ref(), options, &given, is_subset_test) {
                compiler.messages.extend(render_all(&[reading.note(sides, is_subset_test)], None));
                verdict.holds_with = Some(reading.flags.into());
                return Ok(verdict);
            }
        }
    }
    Ok(verdict)
}

/// Returns whether the answer is yes if each of `inputs` is read under its `options`. The work is
/// done by a new compiler with `compiler_options`, and an error counts as no.
pub(super) fn holds_under(
    inputs: [&Input; 2],
    options: [&Options; 2],
    compiler_options: &Options,
    is_subset_test: bool,
) -> bool {
    let mut compiler = Compiler::new(compiler_options.clone(), Default::default());
    let Ok(programs) = compiler.load_each(inputs.into_iter().zip(options)) else { return false };
    Verdict::of(&mut compiler, &programs, is_subset_test).is_ok_and(|verdict| verdict.holds())
}

/// Returns `options` with the limit on work lowered to `work` million steps, if it is higher.
pub(crate) fn limited(options: &Options, work: u64) -> Options {
    let mut options = options.clone();
    options.limits.set(Limit::Work, options.limits.get(Limit::Work).min(work));
    options
}

/// Returns the symbols that `program` mentions, if they are as few as those of an exercise.
pub(super) fn few_symbols(program: &Program) -> Option<SymbolSet> {
    Some(program.mentioned_symbols()).filter(|symbols| (1..=MOST_SYMBOLS).contains(&symbols.len()))
}

/// The sources of a comparison that are read in another way.
#[derive(Clone, Copy)]
enum Sides {
    First,
    Second,
    Both,
}

/// Another way to read a source, and the words that tell the user about it.
struct OtherReading {
    options: Options,
    /// Completes "… if the first is read".
    how: &'static str,
    /// What the user must do besides passing the flags. It is empty, or ends in "and ".
    extra_step: &'static str,
    flags: &'static str,
}

impl OtherReading {
    fn note(&self, sides: Sides, is_subset_test: bool) -> Diagnostic {
        let answer = if is_subset_test { "it is a subset" } else { "the two are equal" };
        let subject = match sides {
            Sides::First => "the first is",
            Sides::Second => "the second is",
            Sides::Both => "both are",
        };
        Diagnostic::note(format!("{answer} if {subject} read {}", self.how))
            .help(format!("{}pass `{}`", self.extra_step, self.flags))
    }
}

/// Returns the readings to try for `program`, which is compared with `other`, the likeliest first.
fn other_readings(given: &Options, program: &Program, other: &Program) -> Vec<OtherReading> {
    let Content::Pattern(pattern) = &program.content else {
        let is_jflap = program.document.text.contains("<structure");
        if given.jflap_commas || !is_jflap {
            return Vec::new();
        }
        return vec![OtherReading {
            options: Options { jflap_commas: true, ..given.clone() },
            how: "with the commas of its labels as \"or\"",
            extra_step: "",
            flags: "--jflap-commas",
        }];
    };
    if program.document.text.len() > LONGEST_GUESSED {
        return Vec::new();
    }
    let in_syntax = |syntax| Options { syntax, ..given.clone() };
    let mut readings = vec![
        OtherReading {
            options: in_syntax(Syntax::Course),
            how: "as course notation, where `+` can be union and spaces are layout",
            extra_step: "",
            flags: "--syntax course",
        },
        OtherReading {
            options: Options { plus_repeats: true, ..in_syntax(Syntax::Course) },
            how: "as course notation, with `+` as \"one or more\"",
            extra_step: "write `^+` for it, and ",
            flags: "--syntax course",
        },
        OtherReading {
            options: Options { expected_symbols: few_symbols(other), ..in_syntax(Syntax::Course) },
            how: "as course notation over the other's symbols",
            extra_step: "list those after `--alphabet`, and ",
            flags: "--syntax course",
        },
    ];
    if pattern.syntax != Syntax::Regex {
        readings.push(OtherReading {
            options: in_syntax(Syntax::Regex),
            how: "in regex syntax",
            extra_step: "",
            flags: "--syntax regex",
        });
    }
    readings
}
