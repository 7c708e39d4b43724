//! Printing the cursor of a search, which holds where a series of searches has come to.

use super::scope::Scope;
use crate::plan::search::candidates::Candidates;
use crate::plan::search::groups::Groups;
use crate::plan::search::{Search, Start};

#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// Whether it is the one type of the kernel `engine`. Otherwise it has only what its search needs.
    pub(super) is_shared: bool,
    can_hurry: bool,
}

impl Cursor {
    pub(super) fn new(search: &Search, is_shared: bool) -> Self {
        Self { is_shared, can_hurry: search.can_hurry() }
    }

    /// The code for whether any match will do.
    pub(super) fn is_hasty(self) -> &'static str {
        if self.can_hurry { "cursor.is_hasty" } else { "false" }
    }

    /// Declares `Cursor`, `cursor`, `hasty` and `boundary`.
    pub(super) fn declare(self, scope: &mut Scope, search: &Search) {
        scope.function(
            "",
            "fn boundary(input: &[u8], at: usize) -> usize",
            "utf8::align(input, at)",
        );
        let at = if needs_alignment(search) {
            "if at == 0 { 0 } else { boundary(input, at) }"
        } else {
            "at"
        };
        let new = if self.is_shared {
            scope.item("type Cursor = engine::Cursor;");
            format!("engine::cursor({at})")
        } else {
            let mut fields = vec![("at", "usize".to_string(), at)];
            if search.first_bytes.is_none() {
                fields.push(("last_end", "usize".into(), "usize::MAX"));
            }
            if let Some(pike) = search.pike.as_ref().filter(|_| search.simulates()) {
                fields.push((
                    "doomed",
                    format!("doomed::Doomed<[u64; {}]>", pike.words),
                    "doomed::none()",
                ));
            }
            if matches!(search.start, Start::Simulated(_)) {
                fields.push(("unsure_end", "usize".into(), "0"));
            }
            if matches!(search.groups, Some(Groups::SecondPass(Some(_)))) {
                fields.push(("bounded_end", "usize".into(), "0"));
            }
            if matches!(search.candidates, Candidates::Filtered(_)) {
                fields.push(("pace", "pace::Pace".into(), "pace::FRESH"));
            }
            if !search.forward.leaping_loops().is_empty() {
                fields.push(("known", "overrun::Known".into(), "overrun::NOTHING"));
            }
            fields.extend(self.can_hurry.then(|| ("is_hasty", "bool".into(), "false")));
            let (types, values): (Vec<_>, Vec<_>) = (fields.iter())
                .map(|(name, own, value)| {
                    let value =
                        if name == value { name.to_string() } else { format!("{name}: {value}") };
                    (format!("{name}: {own}"), value)
                })
                .unzip();
            scope.item(format!(
                "/// Where a series of searches has come to.\n#[derive(Clone, Debug)]{}\nstruct Cursor {{ {} }}",
// Some kernels read on all the same.
if self.can_hurry { " #[allow(dead_code)]" } else { "" },
                types.join(", ")
            ));
            format!("Cursor {{ {} }}", values.join(", "))
        };
        scope.function("#[inline]", "fn cursor(input: &[u8], at: usize) -> Cursor", new);
        scope.function(
            "/// `cursor` for a search that any match will do for, and not only the leftmost.\n#[inline]",
            "fn hasty(cursor: Cursor) -> Cursor",
            if self.can_hurry { "Cursor { is_hasty: true, ..cursor }" } else { "cursor" },
        );
    }
}

/// Whether a search that begins inside a character could find a match there.
pub(super) fn needs_alignment(search: &Search) -> bool {
    search.first_bytes.is_none() && search.symbols.wide.is_some()
}
