//! Finding the expressions in a key or a submission, without what is written around them.
//!
//! # The problem
//!
//! People hand in `` 1a) L = `(0+1)*01`  # ends in 01 ``, and mean `(0+1)*01`. But nearly every
//! character of the wrapping can be a symbol: `(a) b*` may be the answer `b*` to part (a), or the
//! expression `ab*`. Stripping too little fails a right answer, and too much passes a wrong one.
//!
//! # The idea
//!
//! The alphabet decides. What cannot be spelled with its [`Symbols`] is wrapping if it has the shape
//! of a label, a remark or markup. What can be spelled is wrapping only in a shape that nobody gives
//! to an expression.
//!
//! 1. `html`, `latex` and `markdown` turn markup into plain text.
//! 2. `lines` takes the `declaration` of an alphabet, `remarks` and `labels` from each line, and
//!    `statement` picks the expressions out of the `names` and the `prose` that are left.
//! 3. `selection` tells the answers from the work and the explanations.
//!
//! # Invariants
//!
//! - The result depends on the text and the symbols alone, and never on what would be correct.
//! - Every expression that is offered as an answer is in the result. Hedging gains nothing.
//! - Words that change an expression, as in `a* followed by b`, stay part of it.
//! - The work draws on no budget, so the length of the text is bounded.

mod chunks;
mod declaration;
mod delimiters;
mod html;
mod labels;
mod latex;
mod lines;
mod markdown;
mod names;
mod prose;
mod remarks;
mod runs;
mod selection;
mod statement;
mod symbols;

pub(super) use self::declaration::DeclaredAlphabet;
pub(super) use self::delimiters::unquoted;
pub(super) use self::labels::possible_label;
pub(super) use self::selection::{Answer, Expression, TooLong};
pub(super) use self::symbols::Symbols;

/// The most bytes of a text. An answer with its explanation has a hundredth of that.
const LONGEST_TEXT: usize = 100_000;

/// What a text says.
pub(super) struct Unwrapped {
    /// The alphabet that it declares.
    pub(super) alphabet: Option<DeclaredAlphabet>,
    /// What it offers as answers, in order.
    pub(super) answers: Vec<Answer>,
    /// Whether it had LaTeX or superscripts of HTML, which no programmer's regex has.
    pub(super) is_typeset: bool,
}

/// Strips the wrapping from `text`, whose expressions are over `symbols` or a declared alphabet.
pub(super) fn unwrap(text: &str, symbols: &Symbols) -> Result<Unwrapped, TooLong> {
    if text.len() > LONGEST_TEXT {
        return Err(TooLong);
    }
    let unwrapped = unwrap_over(text, symbols)?;
    let Some(alphabet) = unwrapped.alphabet else { return Ok(unwrapped) };
    // With the alphabet known, more can be told from symbols.
    let again = unwrap_over(text, &symbols.with_declared(alphabet.symbols()))?;
    Ok(Unwrapped { alphabet: Some(alphabet), ..again })
}

fn unwrap_over(text: &str, symbols: &Symbols) -> Result<Unwrapped, TooLong> {
    let has_superscripts = text.contains("<sup>");
    let text = html::to_text(text, symbols);
    let from_latex = latex::to_text(&text, symbols);
    let is_typeset = has_superscripts || from_latex.is_some();
    let text = markdown::to_text(&from_latex.unwrap_or(text), symbols);
    let found = lines::read(&text, symbols);
    let answers = selection::answers(found.statements, symbols)?;
    Ok(Unwrapped { alphabet: found.alphabet, answers, is_typeset })
}
