//! The formats of `regc grade`.

use regc_codegen::internals::theory::grading::{Grade, Verdict};
use regc_codegen::internals::{align, escape, quote};
use serde_json::{Value, json};

use crate::args::Report;

const NOTHING_HANDED_IN: &str =
    "No answer was submitted. Hand in a text file with an expression, or an automaton file.";

/// The report on each file of `rows`, of which each had `test_count` tests.
pub fn write(format: Report, rows: &[(String, Grade)], test_count: usize) -> String {
    match format {
        Report::Table => {
            let line = |(file, grade): &(String, Grade)| {
                vec![
                    escape(file),
                    grade.verdict.name().into(),
                    format!("{:.3}", grade.score),
                    grade.message.clone(),
                ]
            };
            let heading = ["file", "verdict", "score", "message"].map(String::from).into();
            align(&[heading].into_iter().chain(rows.iter().map(line)).collect::<Vec<_>>())
        }
        Report::Csv => csv(rows, test_count),
        Report::Json => {
            format!("{:#}\n", rows.iter().map(|row| object(row, test_count)).collect::<Value>())
        }
        Report::Gradescope => format!("{:#}\n", gradescope(rows)),
    }
}

/// The `results.json` of one student, who has handed in `rows` for one problem of one point.
fn gradescope(rows: &[(String, Grade)]) -> Value {
    let test = match best(rows) {
        Some((file, grade)) => {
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

/// The first row with the highest score. A file that can be read comes before one that cannot.
fn best(rows: &[(String, Grade)]) -> Option<&(String, Grade)> {
    let is_readable = |grade: &Grade| grade.verdict != Verdict::Unreadable;
    rows.iter().rev().max_by(|(_, a), (_, b)| {
        a.score.total_cmp(&b.score).then(is_readable(a).cmp(&is_readable(b)))
    })
}

fn object((file, grade): &(String, Grade), test_count: usize) -> Value {
    let [accepts, rejects] = [&grade.wrongly_accepts, &grade.wrongly_rejects]
        .map(|string| string.as_deref().map(String::from_utf8_lossy));
    let mut object = json!({
        "file": file,
        "verdict": grade.verdict.name(),
        "wrongly_accepts": accepts,
        "wrongly_rejects": rejects,
        "score": grade.score,
        "message": grade.message,
    });
    if test_count > 0 {
        (object["tests_passed"], object["tests"]) = (grade.tests_passed.into(), test_count.into());
    }
    object
}

fn csv(rows: &[(String, Grade)], test_count: usize) -> String {
    let mut text = format!(
        "file,verdict,wrongly_accepts,wrongly_rejects,score,message{}\r\n",
        if test_count > 0 { ",tests_passed" } else { "" }
    );
    for (file, grade) in rows {
        // In its own quotes, `01` stays a string, and the empty one is not an empty cell.
        let [accepts, rejects] = [&grade.wrongly_accepts, &grade.wrongly_rejects]
            .map(|string| string.as_deref().map_or(String::new(), |string| cell(&quote(string))));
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

/// `text` as a cell that a spreadsheet takes for neither a formula, a number nor a date.
fn cell(text: &str) -> String {
    let is_numeric = text.starts_with(|c: char| c.is_ascii_digit())
        && !text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
    let guard = if is_numeric
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}
