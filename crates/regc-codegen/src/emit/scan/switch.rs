//! Printing a scanner as one `match` on the state and the symbol.

use regc_thompson::{ContextId, Id};

use super::Scanners;
use super::steps::Steps;
use crate::emit::code::{Code, byte_pattern, list, number_pattern};
use crate::plan::scan::Scanner;
use crate::plan::scan::direct::{Direct, Outcome};

pub(super) fn body(scanners: Scanners, scanner: &Scanner, direct: &Direct) -> String {
    let (steps, dfa) = (Steps::new(scanner, scanners.alphabet), &scanner.dfa);
    if dfa.edge_count() == 0 && dfa.actions().accepts.is_empty() {
        return steps.framed("");
    }
    let (mut code, (any_class, width)) =
        (Code::default(), if scanners.is_utf8 { (", _", "width") } else { ("", "1") });
    let starts: Vec<_> = dfa
        .starts()
        .iter()
        .flatten()
        .map(|start| start.map_or(dfa.state_count(), Id::index))
        .collect();
    let is_fixed = starts.iter().all(|&start| start == starts[0]);
    code.line(format!(
        "let mut state = {};",
        if is_fixed { starts[0].to_string() } else { list(starts) + "[entry]" }
    ));
    code.open("loop");
    let stops = |on_entry| -> Vec<_> {
        dfa.states()
            .filter(|&state| steps.stops_on_entry(state) == Some(on_entry))
            .map(Id::index)
            .collect()
    };
    if let states @ [_, ..] = &stops(true)[..] {
        let (states, record) = (number_pattern(states), steps.record_any());
        code.line(format!("if is_earliest && matches!(state, {states}) {{ {record} break; }}"));
    }
    if !stops(false).is_empty() {
        code.line("if is_earliest && last.0 != 0 { break; }");
    }
    if scanners.is_utf8 {
        code.line("let (class, width) = after(input, at).unwrap_or_default();");
    }
    code.open(format!(
        "let to = match (state, input.get(at){})",
        if scanners.is_utf8 { ", class" } else { "" }
    ));
    for (state, dispatch) in dfa.states().zip(&direct.dispatches) {
        let mut note = format!(" // after {}", steps.example(state));
        let mut arm = |pattern: String, mut statements: Vec<String>, to: String| {
            statements.push(to);
            let body = if statements.len() == 1 {
                statements.remove(0)
            } else {
                format!("{{ {} }}", statements.join(" "))
            };
            code.line(format!(
                "({}, {pattern}) => {body},{}",
                state.index(),
                std::mem::take(&mut note)
            ));
        };
        let at_end = dfa.verdict(state).before(ContextId::EDGE);
        let stops = Outcome { accept: at_end, edge: None };
        // What stops as the end of the input does is left to the last arm.
        for each in dispatch.arms.iter().filter(|each| each.outcome != stops) {
            let Outcome { accept, edge } = each.outcome;
            let moves = edge.into_iter().flat_map(|edge| steps.moves(edge.1));
            let statements: Vec<_> = steps.record(accept).into_iter().chain(moves).collect();
            let to = edge.map_or("None".into(), |edge| format!("Some({})", edge.0.index()));
            if let ranges @ [_, ..] = &each.bytes.ranges()[..] {
                arm(
                    format!("Some({}){any_class}", byte_pattern(ranges)),
                    statements.clone(),
                    to.clone(),
                );
            }
            if each.has_wide_symbols() {
                arm(
                    format!("Some(0x80..), {}", number_pattern(&each.wide_classes)),
                    statements,
                    to,
                );
            }
        }
        let is_open = dispatch.arms.iter().any(|each| each.outcome != stops);
        if let Some(starve) = steps.starve().filter(|_| is_open) {
            arm(
                format!("None{any_class}"),
                [steps.record(at_end), vec![starve]].concat(),
                "None".into(),
            );
        }
        let has_others = dispatch.arms.iter().any(|each| each.outcome == stops);
        if at_end.is_some() && (has_others || steps.starve().is_none()) {
            arm(format!("_{any_class}"), steps.record(at_end), "None".into());
        }
    }
    code.line("_ => None,");
    code.close_with("};");
    code.line(format!("let Some(to) = to else {{ break }};\n(state, at) = (to, at + {width});"));
    code.close();
    steps.framed(&code.text)
}
