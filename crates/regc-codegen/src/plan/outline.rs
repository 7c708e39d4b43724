//! A plan as `regc stats` prints it.

/// One decision of the planner, with those that it led to.
#[derive(Clone, Debug)]
pub struct Choice {
    /// What it is about.
    pub subject: &'static str,
    /// What was chosen.
    pub name: &'static str,
    /// Why.
    pub reason: String,
    /// The size of its own tables in the compiled program.
    pub table_bytes: usize,
    /// Its parts.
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

    pub(super) fn sized(self, table_bytes: usize) -> Self {
        Self { table_bytes, ..self }
    }

    pub(super) fn with(mut self, parts: impl IntoIterator<Item = Self>) -> Self {
        self.parts.extend(parts);
        self
    }
}

/// Each of `choices` and of their parts, parents first, with its depth.
pub fn flatten(choices: &[Choice]) -> Vec<(usize, &Choice)> {
    let mut all = Vec::new();
    for choice in choices {
        all.push((0, choice));
        all.extend(flatten(&choice.parts).into_iter().map(|(depth, part)| (depth + 1, part)));
    }
    all
}
