//! The rows that a run measures, and the data file that holds them.

use std::path::Path;
use std::{fs, io};

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// The names of regc's own entrants. Any other is a peer.
pub const REGC_ENTRANTS: [&str; 5] = ["safe", "simd", "avx2", "derive", "regc"];

/// A line of the data file.
#[derive(Deserialize, Serialize)]
pub struct Row {
    pub kind: String,
    pub name: String,
    /// The best time of each entrant, in microseconds.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub micros: IndexMap<String, f64>,
    /// Other figures.
    #[serde(flatten)]
    facts: IndexMap<String, f64>,
}

/// The best time of a peer on one row.
pub struct PeerTime<'a> {
    pub name: &'a str,
    pub micros: f64,
}

/// Rounds to three digits, which is more than a time is good for.
fn rounded(figure: f64) -> f64 {
    format!("{figure:.2e}").parse().expect("a float was written")
}

impl Row {
    pub fn new(kind: &str, name: &str) -> Self {
        Self {
            kind: kind.into(),
            name: name.into(),
            micros: IndexMap::new(),
            facts: IndexMap::new(),
        }
    }

    /// Adds the seconds of entrants.
    pub fn times<'a>(mut self, times: impl IntoIterator<Item = (&'a str, f64)>) -> Self {
        let times = times.into_iter();
        self.micros.extend(times.map(|(name, seconds)| (name.into(), rounded(seconds * 1e6))));
        self
    }

    /// Adds a figure. A whole number is kept as it is.
    pub fn fact(mut self, name: &str, figure: f64) -> Self {
        self.facts
            .insert(name.into(), if figure.fract() == 0.0 { figure } else { rounded(figure) });
        self
    }

    pub fn peers(&self) -> impl Iterator<Item = PeerTime<'_>> {
        let entrants = self.micros.iter().map(|(name, &micros)| PeerTime { name, micros });
        entrants.filter(|entrant| !REGC_ENTRANTS.contains(&entrant.name))
    }
}

#[derive(Default)]
pub struct Report {
    pub rows: Vec<Row>,
}

impl Report {
    /// Keeps `row`, and prints it.
    pub fn add(&mut self, row: Row) {
        if self.rows.last().is_none_or(|last| last.kind != row.kind) {
            println!("\n## {}\n", row.kind);
        }
        let times = row.micros.iter().map(|(name, time)| format!("{name} {time} µs"));
        let facts = row.facts.iter().map(|(name, figure)| format!("{name} {figure}"));
        println!("- `{}`: {}", row.name, times.chain(facts).collect::<Vec<_>>().join(", "));
        self.rows.push(row);
    }

    /// Puts the rows into the data file, in place of those of their kinds, and takes on its others.
    pub fn merge_into(&mut self, path: &Path) -> io::Result<()> {
        let stored = match fs::read_to_string(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
            read => read?,
        };
        let stored = serde_json::Deserializer::from_str(&stored).into_iter::<Row>();
        let stored: Vec<_> = stored.collect::<Result<_, _>>()?;
        let mut kinds = IndexMap::<String, Vec<Row>>::new();
        for rows in [stored, std::mem::take(&mut self.rows)] {
            for row in &rows {
                kinds.entry(row.kind.clone()).or_default().clear();
            }
            for row in rows {
                kinds.entry(row.kind.clone()).or_default().push(row);
            }
        }
        self.rows = kinds.into_values().flatten().collect();
        let lines = self.rows.iter().map(|row| serde_json::to_string(row).map(|line| line + "\n"));
        fs::write(path, lines.collect::<Result<String, _>>()?)
    }
}
