//! A row of the races that search a text.

use std::ops::Range;
use std::rc::Rc;

use crate::report::Row;
use crate::task::{Entrant, Task, Work};

/// A text, and its pieces that are searched one by one.
#[derive(Clone, PartialEq)]
pub struct Haystack {
    pub text: Rc<[u8]>,
    pub spans: Rc<[Range<usize>]>,
}

impl Haystack {
    pub fn whole(text: &[u8]) -> Self {
        Self { text: text.into(), spans: std::iter::once(0..text.len()).collect() }
    }

    /// The lines, without their endings.
    pub fn lines(text: &[u8]) -> Self {
        let mut at = 0;
        let span = |line: &[u8]| {
            let start = at;
            let content = line.strip_suffix(b"\n").unwrap_or(line);
            at += line.len();
            start..start + content.strip_suffix(b"\r").unwrap_or(content).len()
        };
        Self {
            text: text.into(),
            spans: text.split_inclusive(|&byte| byte == b'\n').map(span).collect(),
        }
    }

    pub fn pieces(&self) -> Vec<&[u8]> {
        self.spans.iter().map(|span| &self.text[span.clone()]).collect()
    }
}

/// What Hyperscan may report in place of the spans that the others find.
#[derive(Clone, Copy, PartialEq)]
pub enum Reports {
    /// The ends of the same number of matches.
    AsManyEnds,
    /// Every end of a match.
    AllEnds,
    /// Every end of a match, with its leftmost start.
    AllSpans,
    /// It does not race.
    Nothing,
}

pub struct Job {
    pub name: String,
    /// Hyperscan gets them one by one, and the others get their alternation.
    pub patterns: Vec<String>,
    pub alternation: String,
    pub work: Work,
    pub unicode: bool,
    pub ignore_case: bool,
    /// Whether the patterns are in the syntax of fancy-regex.
    pub is_fancy: bool,
    pub reports: Reports,
    pub haystack: Haystack,
}

impl Job {
    pub fn new(name: impl Into<String>, pattern: &str, work: Work, haystack: Haystack) -> Self {
        Self {
            name: name.into(),
            patterns: vec![pattern.into()],
            alternation: pattern.into(),
            work,
            unicode: true,
            ignore_case: false,
            is_fancy: false,
            reports: Reports::AsManyEnds,
            haystack,
        }
    }

    pub fn task(&self) -> Task<'_> {
        let &Self { work, unicode, ignore_case, .. } = self;
        Task { pattern: &self.alternation, work, unicode, ignore_case }
    }

    /// Returns the row that reports the `times` of this job's entrants, in seconds.
    pub fn row<'a>(&self, kind: &str, times: impl IntoIterator<Item = (&'a str, f64)>) -> Row {
        Row::new(kind, &self.name).times(times).fact("bytes", self.haystack.text.len() as f64)
    }
}

/// Jobs that are summed up together.
pub struct Workload {
    pub kind: String,
    pub jobs: Vec<Job>,
}

/// An entrant, with its name in the report.
pub struct NamedEntrant<'a> {
    pub name: &'static str,
    pub entrant: Entrant<'a>,
}
