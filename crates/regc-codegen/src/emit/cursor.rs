//! Printing the cursor of a search, which holds where a series of searches has come to.

use super::scope::Scope;
use crate::plan::search::candidates::Candidates;
use crate::plan::search::groups::Groups;
use crate::plan::search::{Search, Start};

#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// Whether it is the one type of the kernel `engine`. Otherwise it has only what its search needs.
    pub(super) is_shared: bool,
    has_earliest_mode: bool,
}

impl Cursor {
    pub(super) fn new(search: &Search, is_shared: bool) -> Self {
        Self { is_shared, has_earliest_mode: search.has_earliest_mode() }
    }

    /// The code for whether any match will do.
    pub(super) fn is_earliest(self) -> &'static str {
        if self.has_earliest_mode { "cursor.is_earliest" } else { "false" }
    }

    /// Declares `Cursor`, `cursor`, `earliest` and `boundary`.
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
                    "memo",
                    format!("failure_memo::FailureMemo<[u64; {}]>", pike.words),
                    "failure_memo::none()",
                ));
            }
            if matches!(search.start, Start::Simulated(_)) {
                fields.push(("unsure_end", "usize".into(), "0"));
            }
            if matches!(search.groups, Some(Groups::SecondPass(Some(_)))) {
                fields.push(("bounded_end", "usize".into(), "0"));
            }
            if matches!(search.candidates, Candidates::Filtered(_)) {
                fields.push(("back_off", "back_off::BackOff".into(), "back_off::FRESH"));
            }
            if !search.forward.leaping_loops().is_empty() {
                fields.push(("known", "overrun::Known".into(), "overrun::NOTHING"));
            }
            fields.extend(self.has_earliest_mode.then(|| ("is_earliest", "bool".into(), "false")));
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
if self.has_earliest_mode { " #[allow(dead_code)]" } else { "" },
                types.join(", ")
            ));
            format!("Cursor {{ {} }}", values.join(", "))
        };
        scope.function("#[inline]", "fn cursor(input: &[u8], at: usize) -> Cursor", new);
        scope.function(
            "/// `cursor` for a search that any match will do for, and not only the leftmost.\n#[inline]",
            "fn earliest(cursor: Cursor) -> Cursor",
            if self.has_earliest_mode { "Cursor { is_earliest: true, ..cursor }" } else { "cursor" },
        );
    }
}

/// Whether a search that begins inside a character could find a match there.
pub(super) fn needs_alignment(search: &Search) -> bool {
    search.first_bytes.is_none() && search.symbols.wide.is_some()
}
