//! The outline of a plan: its choices as a tree of plain text, which `regc stats` prints and tests
//! assert on.

/// One decision of the planner, with those that it led to.
#[derive(Clone, Debug)]
pub struct Choice {
    /// The question that was decided, such as "find" or "match start".
    pub subject: &'static str,
    /// What was chosen, such as "direct". For a kernel, it is the value of `--kernel`.
    pub name: &'static str,
    /// Why it was chosen, in words for the user.
    pub reason: String,
    /// The size in bytes of its tables in the compiled program, without those of its parts.
    pub table_bytes: usize,
    /// The decisions that it led to.
    pub parts: Vec<Choice>,
}

impl Choice {
    pub(super) fn new(
        subject: &'static str,
        name: &'static str,
        reason: impl Into<String>,
    ) -> Self {
        Self { subject, name, reason: reason.into(), table_bytes: 0, parts: Vec::new() }
    }

    /// Sets the size of its tables.
    pub(super) fn sized(self, table_bytes: usize) -> Self {
        Self { table_bytes, ..self }
    }

    /// Adds `parts` after those that it has.
    pub(super) fn with(mut self, parts: impl IntoIterator<Item = Self>) -> Self {
        self.parts.extend(parts);
        self
    }
}

/// A choice as a line of the printed outline.
#[derive(Clone, Copy, Debug)]
pub struct OutlineRow<'a> {
    /// The number of choices that it is a part of.
    pub depth: usize,
    /// The choice on this line.
    pub choice: &'a Choice,
}

/// Lists `choices` and all their parts, each choice before its parts.
pub fn flatten(choices: &[Choice]) -> Vec<OutlineRow<'_>> {
    let mut rows = Vec::new();
    add_rows(choices, 0, &mut rows);
    rows
}

fn add_rows<'a>(choices: &'a [Choice], depth: usize, rows: &mut Vec<OutlineRow<'a>>) {
    for choice in choices {
        rows.push(OutlineRow { depth, choice });
        add_rows(&choice.parts, depth + 1, rows);
    }
}
