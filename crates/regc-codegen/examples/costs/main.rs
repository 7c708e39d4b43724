//! Measures the planner's table of costs again. `just costs` runs it.
//!
//! It compiles small patterns that each use one mechanism, builds their code with `rustc -O`, and
//! times them on generated text. A cost is one such time, or the difference of two that differ in
//! only that cost. Each constant of `src/plan/costs.rs` is then printed beside its measured value.
//!
//! Nothing is written back. A changed constant changes plans, so run the benchmark after an edit.

mod experiments;
mod program;
mod texts;
// This is built into the timed program. It is a module here too, so that it is linted.
#[allow(dead_code)]
mod timer;

use std::error::Error;

use self::program::Program;

const TABLE: &str = include_str!("../../../regc-backend/src/plan/costs.rs");

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A constant of the table.
struct Constant {
    name: &'static str,
    unit: &'static str,
    value: &'static str,
    /// Whether its comment says that it is measured, and not a guess.
    is_measurable: bool,
}

/// Reads the lines `pub(super) const NAME: Unit = value;` of the table.
fn constants() -> Result<Vec<Constant>> {
    let mut constants = Vec::new();
    for (comment, line) in TABLE.lines().zip(TABLE.lines().skip(1)) {
        let Some(definition) = line.strip_prefix("pub(super) const ") else { continue };
        let words: Vec<_> =
            definition.split([':', ' ', '=', ';']).filter(|it| !it.is_empty()).collect();
        let [name, unit, value] = words[..] else {
            return Err(format!("this constant is not a plain number: {line}").into());
        };
        constants.push(Constant {
            name,
            unit,
            value,
            is_measurable: comment.ends_with("Measured."),
        });
    }
    Ok(constants)
}

fn main() -> Result<()> {
    let constants = constants()?;
    let value_of = |name: &str| -> Result<f64> {
        let constant = constants.iter().find(|constant| constant.name == name);
        Ok(constant.ok_or(format!("the table has no {name}"))?.value.parse()?)
    };
    let program = Program::build(&experiments::searches())?;
    let mut measured = experiments::measure(&program, value_of)?;

    println!("{:27}{:15}{:>9}{:>10}", "constant", "unit", "table", "measured");
    for Constant { name, unit, value, is_measurable } in &constants {
        let result = match measured.remove(name) {
            // Some costs are the difference of two times, which the processor may overlap.
            Some(cycles) if *is_measurable && cycles < 0.0 => "  hidden by other costs".into(),
            Some(cycles) if *is_measurable => format!("{cycles:10.3}"),
            None if !is_measurable => "  a guess, not measurable".into(),
            _ => return Err(format!("the table and the experiments disagree on {name}").into()),
        };
        println!("{name:27}{unit:15}{value:>9}{result}");
    }
    if let Some(name) = measured.keys().next() {
        return Err(format!("the table has no {name}").into());
    }
    Ok(())
}
