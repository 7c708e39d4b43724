//! Writes the grades of `regc grade` as a table, as CSV, as JSON or for Gradescope.

use regc_codegen::internals::theory::grading::{Grade, Verdict};
use regc_codegen::internals::{align, escape, quote};
use serde_json::{Value, json};

use crate::args::Report;

const NOTHING_HANDED_IN: &str =
    "No answer was submitted. Hand in a text file with an expression, or an automaton file.";

/// A row of a report.
pub struct GradedFile {
    pub file: String,
    pub grade: Grade,
}

/// Returns the report on `rows`, each of which had `test_count` tests.
pub fn write(format: Report, rows: &[GradedFile], test_count: usize) -> String {
    match format {
        Report::Table => table(rows),
        Report::Csv => csv(rows, test_count),
        Report::Json => {
            format!("{:#}\n", rows.iter().map(|row| object(row, test_count)).collect::<Value>())
        }
        Report::Gradescope => format!("{:#}\n", gradescope(rows)),
    }
}

fn table(rows: &[GradedFile]) -> String {
    let mut lines = vec![["file", "verdict", "score", "message"].map(String::from).into()];
    for GradedFile { file, grade } in rows {
        let score = format!("{:.3}", grade.score);
        lines.push(vec![escape(file), grade.verdict.name().into(), score, grade.message.clone()]);
    }
    align(&lines)
}

/// Returns the `results.json` of one student, who has handed in `rows` for a problem of one point.
fn gradescope(rows: &[GradedFile]) -> Value {
    let test = match best(rows) {
        Some(GradedFile { file, grade }) => {
            let mut output = grade.message.clone();
            if rows.len() > 1 {
                output += &format!(" This is the best of your {} files.", rows.len());
            }
            let status = if grade.verdict == Verdict::Correct { "passed" } else { "failed" };
            gradescope_test(&escape(file), grade.score, status, &output)
        }
        None => gradescope_test("Submission", 0.0, "failed", NOTHING_HANDED_IN),
    };
    json!({
        "score": test["score"],
        "test_name_format": "text",
        "test_output_format": "text",
        "tests": [test],
    })
}

fn gradescope_test(name: &str, score: f64, status: &str, output: &str) -> Value {
    json!({"name": name, "score": score, "max_score": 1, "status": status, "output": output})
}

/// Returns the first row with the highest score. A readable file wins a tie with an unreadable one.
fn best(rows: &[GradedFile]) -> Option<&GradedFile> {
    let is_readable = |row: &GradedFile| row.grade.verdict != Verdict::Unreadable;
    // Of equal rows, `max_by` returns the last.
    rows.iter().rev().max_by(|a, b| {
        a.grade.score.total_cmp(&b.grade.score).then(is_readable(a).cmp(&is_readable(b)))
    })
}

fn object(GradedFile { file, grade }: &GradedFile, test_count: usize) -> Value {
    let accepts = grade.wrongly_accepts.as_deref().map(String::from_utf8_lossy);
    let rejects = grade.wrongly_rejects.as_deref().map(String::from_utf8_lossy);
    let mut object = json!({
        "file": file,
        "verdict": grade.verdict.name(),
        "wrongly_accepts": accepts,
        "wrongly_rejects": rejects,
        "score": grade.score,
        "message": grade.message,
    });
    if test_count > 0 {
        object["tests_passed"] = grade.tests_passed.into();
        object["tests"] = test_count.into();
    }
    object
}

fn csv(rows: &[GradedFile], test_count: usize) -> String {
    let mut text = format!(
        "file,verdict,wrongly_accepts,wrongly_rejects,score,message{}\r\n",
        if test_count > 0 { ",tests_passed" } else { "" }
    );
    for GradedFile { file, grade } in rows {
        // In its own quotes, `01` stays a string, and the empty one is not an empty cell.
        let quoted_cell = |string: &[u8]| cell(&quote(string));
        let accepts = grade.wrongly_accepts.as_deref().map(quoted_cell).unwrap_or_default();
        let rejects = grade.wrongly_rejects.as_deref().map(quoted_cell).unwrap_or_default();
        let passed =
            if test_count > 0 { format!(",{}", grade.tests_passed) } else { String::new() };
        text += &format!(
            "{},{},{accepts},{rejects},{},{}{passed}\r\n",
            cell(&escape(file)),
            grade.verdict.name(),
            grade.score,
            cell(&grade.message)
        );
    }
    text
}

/// Returns `text` as a cell that a spreadsheet takes for neither a formula, a number nor a date.
fn cell(text: &str) -> String {
    let is_numeric = text.starts_with(|c: char| c.is_ascii_digit())
        && !text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let apostrophe = if is_numeric || is_formula { "'" } else { "" };
    format!("\"{apostrophe}{}\"", text.replace('"', "\"\""))
}
