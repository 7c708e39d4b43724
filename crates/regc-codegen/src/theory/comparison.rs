//! Comparing two sources, and finding another reading under which they are equal.

use regc_subset::{Comparison, compare};
use regc_thompson::syntax::Syntax;
use regc_thompson::{Diagnostic, Limit, LimitError, SymbolSet};

use crate::base::diagnostics::{Error, render_all};
use crate::base::options::Options;
use crate::base::text::display;
use crate::dfa::paths::spell_classes;
use crate::driver::Compiler;
use crate::source::Content;
use crate::source::program::Program;
use crate::source::read::Input;

/// The most millions of steps for each other reading, and the longest pattern that gets one.
const WORK_FOR_A_GUESS: u64 = 5;
const LONGEST_GUESSED: usize = 2_000;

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
    pub(crate) fn of(
        compiler: &mut Compiler,
        programs: &[Program],
        is_subset_test: bool,
    ) -> Result<Self, Error> {
        programs.iter().try_for_each(|program| program.require_language("equiv"))?;
        let (nfas, alphabet) = ([&programs[0].nfa, &programs[1].nfa], programs[0].alphabet());
        let Comparison { only_in, cut_short } =
            compare(nfas, [true, !is_subset_test], alphabet, &mut compiler.budget).map_err(
                |error| {
                    programs[usize::from(nfas[1].state_count() > nfas[0].state_count())]
                        .refusal(error)
                },
            )?;
        let only_in = only_in.map(|witness| Some(spell_classes(&witness?, alphabet)));
        Ok(Self { is_subset_test, only_in, cut_short, holds_with: None })
    }

    /// Whether the answer is yes.
    pub fn holds(&self) -> bool {
        self.only_in == [None, None]
    }

    /// The answer, with a line for each string.
    pub fn text(&self) -> String {
        let mut text = match (self.holds(), self.is_subset_test) {
            (true, false) => return "equal\n".into(),
            (true, true) => {
                return "subset: the second accepts all that the first accepts\n".into();
            }
            (false, false) => "different\n",
            (false, true) => "not a subset\n",
        }
        .to_string();
        for (witness, side) in
            self.only_in.iter().zip(["first", "second"]).take(2 - usize::from(self.is_subset_test))
        {
            let found = match (witness, self.cut_short) {
                (Some(witness), _) => display(witness),
                (None, None) => "(none)".into(),
                (None, Some(error)) => format!("(none found within `{}`)", error.limit.flag()),
            };
            text += &format!("only in the {side}: {found}\n");
        }
        text
    }
}

/// Compares `inputs`. If the answer is no, and would be yes under another reading, a note says so.
pub fn verdict(
    compiler: &mut Compiler,
    inputs: &[Input; 2],
    is_subset_test: bool,
) -> Result<Verdict, Error> {
    let programs = compiler.load_all(inputs)?;
    let mut verdict = Verdict::of(compiler, &programs, is_subset_test)?;
    let given = limited(&compiler.options, WORK_FOR_A_GUESS);
    let holds = |options: [&Options; 2]| {
        let compiler = &mut Compiler::new(given.clone(), Default::default());
        let programs = compiler.load_each(inputs.iter().zip(options));
        programs
            .and_then(|programs| Verdict::of(compiler, &programs, is_subset_test))
            .is_ok_and(|verdict| verdict.holds())
    };
    for (sides, whose) in
        [(&[0][..], "the first is"), (&[1], "the second is"), (&[0, 1], "both are")]
    {
        let candidates = if verdict.holds() {
            Vec::new()
        } else {
            other_readings(&given, &programs[sides[0]], &programs[1 - sides[0]])
        };
        let found = candidates.into_iter().find(|other| {
            holds([0, 1].map(|side| if sides.contains(&side) { &other.options } else { &given }))
        });
        if let Some(OtherReading { how, flags, help, .. }) = found {
            let answer = if is_subset_test { "it is a subset" } else { "the two are equal" };
            let note = Diagnostic::note(format!("{answer} if {whose} read {how}"))
                .help(format!("{help}pass `{flags}`"));
            compiler.messages.extend(render_all(&[note], None));
            verdict.holds_with = Some(flags.into());
            break;
        }
    }
    Ok(verdict)
}

/// `options` with at most `work` millions of steps.
pub(crate) fn limited(options: &Options, work: u64) -> Options {
    let mut options = options.clone();
    options.limits.set(Limit::Work, options.limits.get(Limit::Work).min(work));
    options
}

/// The symbols of `program`, if it has as few as an exercise.
pub(super) fn few_symbols(program: &Program) -> Option<SymbolSet> {
    Some(program.mentioned_symbols()).filter(|symbols| (1..=256).contains(&symbols.len()))
}

struct OtherReading {
    options: Options,
    how: &'static str,
    /// What else it takes beside the flags.
    help: &'static str,
    flags: &'static str,
}

fn other_readings(given: &Options, program: &Program, other: &Program) -> Vec<OtherReading> {
    let reading = |options, how, help, flags| OtherReading { options, how, help, flags };
    let with = |syntax| Options { syntax, ..given.clone() };
    let Content::Pattern(pattern) = &program.content else {
        let options = Options { jflap_commas: true, ..given.clone() };
        let is_jflap = !given.jflap_commas && program.document.text.contains("<structure");
        return Vec::from_iter(is_jflap.then(|| {
            reading(options, "with the commas of its labels as \"or\"", "", "--jflap-commas")
        }));
    };
    if program.document.text.len() > LONGEST_GUESSED {
        return Vec::new();
    }
    let as_course = "as course notation, where `+` can be union and spaces are layout";
    let mut readings = vec![
        reading(with(Syntax::Course), as_course, "", "--syntax course"),
        reading(
            Options { plus_repeats: true, ..with(Syntax::Course) },
            "as course notation, with `+` as \"one or more\"",
            "write `^+` for it, and ",
            "--syntax course",
        ),
        reading(
            Options { expected_symbols: few_symbols(other), ..with(Syntax::Course) },
            "as course notation over the other's symbols",
            "list those after `--alphabet`, and ",
            "--syntax course",
        ),
    ];
    readings.extend(
        (pattern.syntax != Syntax::Regex)
            .then(|| reading(with(Syntax::Regex), "in regex syntax", "", "--syntax regex")),
    );
    readings
}
