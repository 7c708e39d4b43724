//! The results, as Markdown.

use crate::chart::Bar;

pub struct Table(String);

impl Table {
    pub fn new(title: &str, headings: &[&str]) -> Self {
        Self(format!(
            "### {title}\n\n| {} |\n|{}\n",
            headings.join(" | "),
            "---|".repeat(headings.len())
        ))
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.0 += &format!("| {} |\n", cells.into_iter().collect::<Vec<_>>().join(" | "));
    }
}

pub fn shorten(text: &str) -> String {
    text.char_indices().nth(48).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]))
}

/// A pattern in a table cell.
pub fn code(pattern: &str) -> String {
    format!("`{}`", shorten(pattern).replace('|', r"\|"))
}

pub fn ratio(ratio: f64) -> String {
    format!("{ratio:.*}×", if ratio < 10.0 { 2 } else { 0 })
}

#[derive(Clone, Copy, PartialEq)]
enum Summary {
    Least,
    Mean,
    Most,
}

#[derive(Default)]
pub struct Report {
    /// Each target's name, how its figures are summed up, its value and its figures.
    targets: Vec<(&'static str, Summary, f64, Vec<f64>)>,
    pub bars: Vec<Bar>,
}

impl Report {
    pub fn add(&mut self, table: Table) {
        println!("{}", table.0);
    }

    pub fn bar(&mut self, group: &'static str, name: &str, ratios: [f64; 2]) {
        self.bars.push(Bar { group, name: shorten(name), ratios });
    }

    fn note(&mut self, name: &'static str, summary: Summary, target: f64, figure: f64) {
        match self.targets.iter_mut().find(|known| (known.0, known.1) == (name, summary)) {
            Some(known) => known.3.push(figure),
            None => self.targets.push((name, summary, target, vec![figure])),
        }
    }

    /// Notes a figure that must be at least `target`.
    pub fn least(&mut self, name: &'static str, target: f64, figure: f64) {
        self.note(name, Summary::Least, target, figure);
    }

    /// Notes one of the figures whose geometric mean must be at least `target`.
    pub fn mean(&mut self, name: &'static str, target: f64, figure: f64) {
        self.note(name, Summary::Mean, target, figure);
    }

    /// Notes a figure that must be at most `target`.
    pub fn most(&mut self, name: &'static str, target: f64, figure: f64) {
        self.note(name, Summary::Most, target, figure);
    }

    pub fn print_targets(&mut self) {
        let mut table = Table::new("Targets", &["what", "target", "measured", "met"]);
        for (name, summary, target, figures) in &self.targets {
            let all = figures.iter().copied();
            let (bound, kind, measured) = match summary {
                Summary::Least => ("≥", "lowest", all.fold(f64::MAX, f64::min)),
                Summary::Mean => (
                    "≥",
                    "geometric mean",
                    (all.map(f64::ln).sum::<f64>() / figures.len() as f64).exp(),
                ),
                Summary::Most => ("≤", "highest", all.fold(0.0, f64::max)),
            };
            let is_met = |figure: f64| {
                if *summary == Summary::Most { figure <= *target } else { figure >= *target }
            };
            let misses = figures.iter().filter(|&&figure| !is_met(figure)).count();
            let verdict = match summary {
                _ if is_met(measured) => "yes".into(),
                Summary::Mean => "**no**".into(),
                _ => format!("**no**, on {misses} of {}", figures.len()),
            };
            let of = if figures.len() > 1 {
                format!(" ({kind} of {})", figures.len())
            } else {
                String::new()
            };
            table.row([
                name.to_string(),
                format!("{bound} {target}"),
                format!("{measured:.2}{of}"),
                verdict,
            ]);
        }
        self.add(table);
    }
}
