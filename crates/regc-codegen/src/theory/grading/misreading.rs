//! Noticing that a class has failed because the key is not read as its author meant it.
//!
//! `(0+1)*01` is a fine regex, so nothing is wrong with it as a key until the answers come in. If
//! many of them are wrong, the class is graded again under each other reading of the key. That
//! changes no grade: it only tells the teacher which flag to pass.

use regc_backend::base::diagnostics::render;
use regc_backend::base::options::{FileKind, Options};
use regc_backend::base::text::counted;
use regc_backend::driver::Compiler;
use regc_backend::source::read::{Input, decoded};
use regc_thompson::syntax::Syntax;
use regc_thompson::{Budget, Diagnostic};

use super::key::Key;
use super::wrapping::Symbols;
use super::{Assignment, Grade, Verdict};
use crate::theory::comparison;
use regc_thompson::source::kind;

/// The threshold of the evidence. Another reading must turn at least one in this many answers from
/// wrong to right, and at least this many for each one that it turns from right to wrong.
const RATIO: usize = 4;

/// The same assignment, with its key read in another way.
#[derive(Debug)]
pub struct OtherReading {
    /// What to grade the class with again.
    pub assignment: Assignment,
    how: &'static str,
    flags: String,
}

impl Assignment {
    /// Returns the other readings of the key that are worth a try, given the `grades` of a class.
    /// There are none unless many answers are wrong.
    pub fn other_readings(&self, grades: &[Grade]) -> Vec<OtherReading> {
        let wrong = grades.iter().filter(|grade| grade.verdict == Verdict::Wrong).count();
        let readable = grades.iter().filter(|grade| grade.verdict != Verdict::Unreadable).count();
        if wrong == 0 || RATIO * wrong < readable {
            return Vec::new();
        }
        let mut readings = self.in_other_syntaxes();
        readings.extend(self.over_letters_and_digits());
        readings.extend(self.with_commas_as_or());
        readings
    }

    fn in_other_syntaxes(&self) -> Vec<OtherReading> {
        let in_syntax = |syntax, name: &str, how| {
            let options = Options { syntax, ..self.given_options.clone() };
            self.reread(options, how, format!("--syntax {name}"))
        };
        let readings = [
            in_syntax(
                Syntax::Course,
                "course",
                "as course notation, with `+` as union and spaces as layout",
            ),
            in_syntax(
                Syntax::Textbook,
                "textbook",
                "in textbook syntax, with `+` as \"one or more\"",
            ),
            in_syntax(Syntax::Regex, "regex", "as a programmer's regex"),
        ];
        let mut readings: Vec<_> = readings.into_iter().flatten().collect();
        readings.retain(|reading| !have_one_language(&self.key, &reading.assignment.key));
        readings
    }

    /// Reads the key with only its letters and digits as the alphabet. Then `.` is one of those
    /// symbols, and quotes and slashes are wrapping.
    fn over_letters_and_digits(&self) -> Option<OtherReading> {
        let named = self.key.named_symbols.iter().filter_map(char::from_u32);
        let alphabet: String = named.filter(char::is_ascii_alphanumeric).collect();
        let has_others = self.key.sigma.is_none()
            || Symbols::known(self.key.named_symbols.clone()).can_spell_wrapping();
        if self.key.options.alphabet.is_some() || !has_others {
            return None;
        }
        let flags = format!("--alphabet {alphabet}");
        let options = Options { alphabet: Some(alphabet), ..self.given_options.clone() };
        self.reread(options, "with its letters and digits as the only symbols", flags)
    }

    fn with_commas_as_or(&self) -> Option<OtherReading> {
        if self.given_options.jflap_commas || self.key_kind() != Some(FileKind::Jflap) {
            return None;
        }
        let options = Options { jflap_commas: true, ..self.given_options.clone() };
        self.reread(options, "with the commas of its labels as \"or\"", "--jflap-commas".into())
    }

    /// Returns what the key's file holds, or `None` if the key is no file.
    fn key_kind(&self) -> Option<FileKind> {
        let budget = Budget::new(self.given_options.limits, Default::default());
        let document = match &self.given {
            Input::File { name, bytes } => decoded(name, bytes, &budget).ok()?,
            Input::Stdin(bytes) => decoded("stdin", bytes, &budget).ok()?,
            _ => return None,
        };
        Some(
            self.given_options
                .from
                .unwrap_or_else(|| kind::of(&document.name, &document.text).kind),
        )
    }

    /// Reads the key again under `options`. Returns `None` if that gives an error.
    fn reread(&self, options: Options, how: &'static str, flags: String) -> Option<OtherReading> {
        let mut compiler = Compiler::new(options, Default::default());
        let assignment = Self::new(&mut compiler, self.given.clone(), None, None).ok()?;
        Some(OtherReading { assignment, how, flags })
    }
}

fn have_one_language(first: &Key, second: &Key) -> bool {
    let inputs = [&first.input, &second.input];
    comparison::holds_under(inputs, [&first.options, &second.options], &first.options, false)
}

impl OtherReading {
    /// Returns a warning for the teacher if this reading fits the class clearly better. `grades`
    /// are those under the given reading, and `regrades` those under this one.
    ///
    /// An answer that agrees with both readings speaks for neither. A copy of the key is one, since
    /// answers are tried under each meaning of `+`.
    pub fn warning(&self, grades: &[Grade], regrades: &[Grade]) -> Option<String> {
        let count = |holds: fn(Verdict, Verdict) -> bool| {
            grades.iter().zip(regrades).filter(|(old, new)| holds(old.verdict, new.verdict)).count()
        };
        let readable = count(|old, _| old != Verdict::Unreadable);
        let agreeing_now = count(|old, _| old.has_right_language());
        let agreeing_then = count(|_, new| new.has_right_language());
        let gained = count(|old, new| !old.has_right_language() && new.has_right_language());
        let lost = count(|old, new| old.has_right_language() && !new.has_right_language());
        let is_likelier =
            2 * agreeing_then > readable && RATIO * gained >= readable && gained >= RATIO * lost;
        is_likelier.then(|| {
            let warning = Diagnostic::warning(format!(
                "the key may be misread: it agrees with {agreeing_now} of {}, and with \
                 {agreeing_then} if it is read {}",
                counted(grades.len(), "submission"),
                self.how
            ));
            let help = format!("if that is what it means, pass `{}` and grade again", self.flags);
            render(&warning.help(help), None)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_jflap_key_is_tried_with_commas_as_or_in_any_encoding() {
        let text = "\u{FEFF}<structure><type>fa</type><automaton>\
            <state id='0' name='p'><initial/></state><state id='1' name='q'><final/></state>\
            <transition><from>0</from><to>1</to><read>a,b</read></transition>\
            </automaton></structure>";
        let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes().to_vec(), utf16] {
            let mut compiler = Compiler::new(Options::default(), Default::default());
            let key = Input::File { name: "key.jff".into(), bytes };
            let assignment = Assignment::new(&mut compiler, key, None, None).unwrap();
            assert!(assignment.with_commas_as_or().is_some());
        }
    }
}
