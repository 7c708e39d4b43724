//! Reading the teacher's key.
//!
//! A key loses its wrapping by the same step as an answer. But it has no alphabet to go by unless
//! it is given or declares one, so only what is unmistakable goes. A key that has no wrapping is
//! read exactly as every other command reads it.

use regc_backend::base::diagnostics::{Document, Error, render};
use regc_backend::base::options::{FileKind, Options};
use regc_backend::base::text::excerpt;
use regc_backend::driver::Compiler;
use regc_backend::source::program::{Program, read_alphabet};
use regc_backend::source::read::{Input, decoded};
use regc_thompson::syntax::{self, Syntax};
use regc_thompson::{Budget, Diagnostic, Limit, SetTable, SymbolSet};

use super::wrapping::{self, Answer, Expression, Symbols, Unwrapped};
use crate::theory::comparison::{MOST_SYMBOLS, few_symbols, limited};
use regc_thompson::source::{kind, pattern_file};

/// The millions of steps for each reading of a submission, unless `--max-work` is given.
const WORK: u64 = 30;

/// A key that is known to be readable.
#[derive(Debug)]
pub(super) struct Key {
    /// The key without its wrapping.
    pub(super) input: Input,
    /// How it is read, with the limits for comparing one answer with it.
    pub(super) options: Options,
    /// Σ, if it is small.
    pub(super) sigma: Option<SymbolSet>,
    /// Σ, or else the symbols that the key names outside its large classes.
    pub(super) named_symbols: SymbolSet,
}

/// A key with its ε-NFA, which only the check of the tests needs. Each answer loads the key again,
/// so that the two share an alphabet.
pub(super) struct LoadedKey {
    pub(super) key: Key,
    pub(super) program: Program,
}

impl Key {
    /// Reads `given` under the options of `compiler`, which gets the notes.
    pub(super) fn read(given: &Input, compiler: &mut Compiler) -> Result<LoadedKey, Error> {
        let mut options = compiler.options.clone();
        let input = match pattern_text(given, compiler) {
            Some(document) => unwrapped(&document, &mut options, compiler)?,
            None => None,
        };
        let input = input.unwrap_or_else(|| given.clone());
        let program = load(&input, &options, compiler)?;
        program.require_language("grade")?;

        let sigma = program.universe.sigma.clone().filter(|sigma| sigma.len() <= MOST_SYMBOLS);
        let sigma = sigma.or_else(|| few_symbols(&program));
        let small_sets =
            program.universe.sets.sets().iter().filter(|set| set.len() <= MOST_SYMBOLS);
        let named_symbols = sigma.clone().unwrap_or_else(|| SymbolSet::union_of(small_sets));
        let has_default_work = options.limits.get(Limit::Work) == Limit::Work.default_value();
        let options = limited(&options, if has_default_work { WORK } else { u64::MAX });
        Ok(LoadedKey { key: Self { input, options, sigma, named_symbols }, program })
    }
}

/// Loads `input` under `options`. The options of `compiler` are restored afterwards.
fn load(input: &Input, options: &Options, compiler: &mut Compiler) -> Result<Program, Error> {
    let original = std::mem::replace(&mut compiler.options, options.clone());
    let program = compiler.load(input);
    compiler.options = original;
    program
}

/// Returns the text of `given`, if it is a pattern that may have wrapping.
fn pattern_text(given: &Input, compiler: &Compiler) -> Option<Document> {
    let document = match given {
        Input::Pattern(text) => Document::argument("pattern", text),
        Input::File { name, bytes } => decoded(name, bytes, &compiler.budget).ok()?,
        Input::Stdin(bytes) => decoded("stdin", bytes, &compiler.budget).ok()?,
        _ => return None,
    };
    let is_pattern =
        !document.is_file || kind::of(&document.name, &document.text).kind == FileKind::Pattern;
    // A verbose regex has comments and layout of its own.
    let is_verbose = document.text.lines().any(|line| line.trim_start().starts_with("(?x"));
    (is_pattern && !is_verbose && compiler.options.from.is_none()).then_some(document)
}

/// Returns the key in `document` without its wrapping, or `None` if it has none. Sets the alphabet
/// that the key declares and the syntax that it shows in `options`, unless they are given.
fn unwrapped(
    document: &Document,
    options: &mut Options,
    compiler: &mut Compiler,
) -> Result<Option<Input>, Error> {
    let symbols = match &options.alphabet {
        Some(alphabet) => Symbols::known(read_alphabet(alphabet, &mut compiler.budget)?),
        None => Symbols::unknown(),
    };
    let Ok(Unwrapped { alphabet, answers, is_typeset }) =
        wrapping::unwrap(&document.text, &symbols)
    else {
        return Ok(None);
    };
    let parts: Vec<_> = answers.iter().flat_map(Answer::parts).collect();
    if parts.is_empty() {
        return Ok(None);
    }
    if options.alphabet.is_none() {
        options.alphabet = alphabet.map(|alphabet| alphabet.class());
    }
    if is_bare(document, &parts, options) {
        return Ok(None);
    }
    if answers.len() > 1 && answers.iter().any(Answer::is_labelled) {
        return Err(several_expressions(document, &answers));
    }

    let lines = match &answers[..] {
        [answer] if answer.is_named() => vec![wrapping::unquoted(&answer.joined().text)],
        // As in any pattern file, each line is an alternative.
        _ => parts.into_iter().map(|part| part.text).collect(),
    };
    let text = lines.join("\n");
    if options.syntax == Syntax::Auto && is_course_notation(&text, is_typeset, options) {
        options.syntax = Syntax::Course;
    }
    compiler.messages.push(render(&note_on_reading(&lines, options), None));
    if let [line] = &lines[..] {
        return Ok(Some(Input::Pattern(line.clone())));
    }
    options.from = Some(FileKind::Pattern);
    let name = format!("{} without its wrapping", document.name);
    Ok(Some(Input::File { name, bytes: text.into() }))
}

/// Returns whether `parts` are all that `document` has below its title, and it can be read as it
/// is.
fn is_bare(document: &Document, parts: &[Expression], options: &Options) -> bool {
    let title_length =
        if document.is_file { pattern_file::title_length(&document.text) } else { 0 };
    let body = &document.text[title_length..];
    let written = parts.iter().map(|part| part.literal.as_ref().unwrap_or(&part.text));
    let is_in_doubt = parts.iter().any(|part| part.literal.is_some());
    written.flat_map(|text| visible_chars(text)).eq(visible_chars(body))
        && (!is_in_doubt || notes(body, options.syntax, options).is_some())
}

fn visible_chars(text: &str) -> impl Iterator<Item = char> + '_ {
    text.chars().filter(|c| !c.is_whitespace())
}

/// Parses `text` in `syntax`, and returns the parser's notes, or `None` on an error.
fn notes(text: &str, syntax: Syntax, options: &Options) -> Option<Vec<Diagnostic>> {
    let mut budget = Budget::new(options.limits, Default::default());
    let options =
        syntax::Options { syntax, bytes: options.bytes, lines: true, ..Default::default() };
    let pattern = syntax::parse(text, options, &mut SetTable::default(), &mut budget).ok()?;
    Some(pattern.notes)
}

/// Returns whether `text` should be read in course syntax. That syntax must accept it, and it must
/// be typeset, or be a text on which `--syntax auto` fails or advises course syntax.
fn is_course_notation(text: &str, is_typeset: bool, options: &Options) -> bool {
    let advises_course = |note: &Diagnostic| note.help.concat().contains("--syntax course");
    let guessed = notes(text, Syntax::Auto, options);
    (is_typeset || guessed.is_none_or(|notes| notes.iter().any(advises_course)))
        && notes(text, Syntax::Course, options).is_some()
}

fn note_on_reading(lines: &[String], options: &Options) -> Diagnostic {
    let shown = excerpt(&lines.join("` or `"), 200);
    let syntax = if options.syntax == Syntax::Course { ", in course syntax" } else { "" };
    Diagnostic::note(format!("reading the key as `{shown}`{syntax}"))
        .help("pass `--from pattern` if the rest of it is symbols too")
}

fn several_expressions(document: &Document, answers: &[Answer]) -> Error {
    let first = excerpt(&answers[0].joined().text, 60);
    let second = excerpt(&answers[1].joined().text, 60);
    let error =
        Diagnostic::error(format!("the key has several expressions: `{first}` and `{second}`"))
            .help("give each problem a key of its own, or put `#` before the other lines")
            .help("pass `--from pattern` if each line is an alternative as it stands");
    Error::new(&[error], Some(document))
}
