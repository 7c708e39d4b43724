//! Reads a line in regex syntax or in fancy syntax, whichever the options and the line call for.
//!
//! Where the choice is open, regex syntax comes first, so whatever the `regex` crate takes has the
//! meaning that it has there. A line that it refuses is read as fancy if it has a construct that
//! only fancy syntax has. A loose spelling such as `a{,2}` is not enough, since it may be a slip.

use super::regex_errors::FANCY_HELP;
use super::{NAME_IN_EARLIER_LINE, Options, Syntax, Target, fancy, regex};
use crate::{Budget, Diagnostic, ErrorKind, Expr};

/// Reads the lines of one pattern, or the members of one set.
pub(super) struct Reader {
    options: Options,
    fancy: fancy::Reader,
}

impl Reader {
    pub(super) fn new(options: Options) -> Self {
        Self { options, fancy: fancy::Reader::new(options) }
    }

    /// Parses one line. The spans of an error are relative to `text`.
    pub(super) fn parse(&mut self, text: &str, target: &mut Target) -> Result<Expr, Diagnostic> {
        if self.options.syntax == Syntax::Fancy {
            let draft = self.fancy.draft(text, target.budget);
            return self.fancy.finish(draft, target);
        }
        let error = match regex::parse(text, self.options, target) {
            Err(error) if error.kind == ErrorKind::Source => error,
            outcome => return outcome,
        };
        let draft = self.fancy.draft(text, target.budget);
        let is_open = self.options.syntax != Syntax::Regex;
        if is_open && (draft.needs_fancy() || error.help == [FANCY_HELP]) {
            target.pattern.syntax = Syntax::Fancy;
            return self.fancy.finish(draft, target);
        }
        let is_about_names = error.message == NAME_IN_EARLIER_LINE;
        if draft.is_well_formed() && error.help != [FANCY_HELP] && !is_about_names {
            return Err(error.help("`--syntax fancy` takes this as the fancy-regex crate does"));
        }
        Err(error)
    }
}

/// Returns true if `text` is well formed in fancy syntax, and has a construct that only that has.
pub(super) fn is_plainly_fancy(text: &str, options: Options, budget: &mut Budget) -> bool {
    let mut reader = fancy::Reader::new(options);
    let lines = text.split(|c| options.lines && c == '\n');
    lines.filter(|line| line.contains("(?") || line.contains('\\')).any(|line| {
        let draft = reader.draft(line, budget);
        draft.needs_fancy() && draft.is_well_formed()
    })
}
