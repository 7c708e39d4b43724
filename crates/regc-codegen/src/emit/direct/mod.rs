//! Printing an automaton as direct code, in which the state is the position in the program.

mod layout;

use regc_subset::{AcceptId, Source};
use regc_thompson::{Alphabet, ContextId, Id, Interner};

use super::Emitter;
use super::code::{Code, byte_pattern, number_pattern, word_ranges};
use crate::base::text::quote_excerpt;
use crate::dfa::paths::{ShortestPaths, spell_classes};
use crate::dfa::{MinDfa, MinId};
use crate::plan::{Arm, Direct, Dispatch, Outcome, Scanner, Skip};
use crate::runtime::Module;
use layout::Layout;

impl Emitter<'_> {
    /// Declares the scan function `name`, with its `signature`.
    pub(super) fn direct(&mut self, signature: &str, name: &str, dfa: &MinDfa, direct: &Direct) {
        let (alphabet, dispatches) = (self.program.alphabet(), &direct.dispatches);
        let declare = |(number, cells)| {
            self.array(
                &format!("{}_ARMS_{number}", name.to_uppercase()),
                "The arm of each symbol.",
                cells,
            )
            .at("at")
        };
        let lookups = direct.tables.iter().enumerate().map(declare).collect();

        self.code.open_item(format!("#[inline(always)]\nfn {signature}"));
        let (layout, paths) = (&Layout::new(dfa, dispatches), ShortestPaths::new(dfa));
        let mut printer = Printer {
            code: &mut self.code,
            dfa,
            alphabet,
            paths,
            dispatches,
            lookups,
            layout,
            skips_bytes: false,
            skips_scripts: false,
        };
        printer.function();
        let Printer { skips_bytes, skips_scripts, .. } = printer;
        self.code.close();
        if skips_scripts {
            self.uses(Module::Script);
        }
        if skips_bytes {
            self.skip_kernel();
        }
    }
}

struct Printer<'a> {
    code: &'a mut Code,
    dfa: &'a MinDfa,
    alphabet: &'a Alphabet,
    paths: ShortestPaths<MinId>,
    dispatches: &'a [Dispatch],
    /// The expression that reads each table of arms at `at`.
    lookups: Vec<String>,
    layout: &'a Layout,
    /// Whether `skip_over` and `script::over` have been called.
    skips_bytes: bool,
    skips_scripts: bool,
}

impl Printer<'_> {
    fn function(&mut self) {
        self.code.line("let (mut label, mut end, mut resume) = (0, at, 0);");
        (0..self.dfa.actions().register_count)
            .for_each(|register| self.code.line(format!("let mut r{register} = usize::MAX;")));
        self.code.open("let starved = 'scan:");
        self.open_blocks((0..self.layout.regions.len()).map(|region| format!("'region{region}")));
        self.code.open("match entry");
        let starts: Vec<_> = self.dfa.starts().iter().flatten().copied().collect();
        let mut distinct = Interner::default();
        let numbers: Vec<_> = starts.iter().map(|&start| distinct.intern(start)).collect();
        for (number, start) in distinct.values().iter().enumerate() {
            let entries: Vec<_> =
                (0..starts.len()).filter(|&entry| numbers[entry] == number).collect();
            let pattern = if number + 1 == distinct.values().len() {
                "_".into()
            } else {
                number_pattern(&entries)
            };
            let jump = start.map_or("break 'scan false;".into(), |start| self.jump(None, start));
            self.code.line(format!("{pattern} => {{ {jump} }}"));
        }
        self.code.close();
        for region in 0..self.layout.regions.len() {
            self.code.line("}");
            self.region(region);
        }
        self.code.close_with("};");
        self.code.line("scan::Scan { label, end, stop: at, starved }");
    }

    /// Opens a block for each label, the first innermost, without indenting.
    fn open_blocks(&mut self, labels: impl DoubleEndedIterator<Item = String>) {
        let openings: Vec<_> = labels.rev().map(|label| label + ": {").collect();
        openings.chunks(8).for_each(|line| self.code.line(line.join(" ")));
    }

    fn region(&mut self, number: usize) {
        let (places, entries) = (
            self.layout.regions[number].roots.clone(),
            self.layout.regions[number].entries.clone(),
        );
        if places.len() == 1 {
            return self.state(self.layout.roots[places.start], places.start);
        }
        self.code.open("'again: loop");
        self.open_blocks(places.clone().map(|place| format!("'root{place}")));
        self.code.open("match resume");
        for (number, entry) in entries.iter().enumerate() {
            let pattern = if number + 1 == entries.len() { "_".into() } else { entry.to_string() };
            self.code.line(format!("{pattern} => break 'root{entry},"));
        }
        self.code.close();
        for place in places {
            self.code.line("}");
            self.state(self.layout.roots[place], place);
        }
        self.code.close();
    }

    /// The statements that go to the root `to`, from inside the root at the place `from`.
    fn jump(&self, from: Option<usize>, to: MinId) -> String {
        let place = self.layout.places[to.index()].unwrap_or_default();
        let number = self.layout.regions.partition_point(|region| region.roots.end <= place);
        let region = &self.layout.regions[number];
        let resume =
            if region.entries.len() > 1 { format!("resume = {place}; ") } else { String::new() };
        match from.filter(|from| region.roots.contains(from)) {
            Some(from) if from == place => format!("continue 'state{};", to.index()),
            Some(from) if from < place => format!("break 'root{place};"),
            Some(_) => format!("{resume}continue 'again;"),
            None => format!("{resume}break 'region{number};"),
        }
    }

    /// The statements that record `accept`.
    fn record(&self, accept: Option<AcceptId>) -> String {
        let Some(accept) = accept.map(|accept| &self.dfa.actions().accepts[accept.index()]) else {
            return String::new();
        };
        let tags: String = accept
            .tags
            .iter()
            .enumerate()
            .map(|(tag, &source)| format!("tags[{tag}] = {}; ", value(source)))
            .collect();
        format!("(label, end) = ({}, at); {tags}", Scanner::label(accept))
    }

    fn state(&mut self, state: MinId, root: usize) {
        let (Dispatch { arms, compared, table, decodes_in_place }, number) =
            (&self.dispatches[state.index()], state.index());
        let at_end = self.dfa.verdict(state).before(ContextId::EDGE);
        self.code.line(format!(
            "// {number}: {}",
            quote_excerpt(&spell_classes(&self.paths.to(state), self.alphabet), 32)
        ));
        if arms.iter().all(|arm| arm.outcome == Outcome { accept: at_end, edge: None }) {
            return self.code.line(format!("{}break 'scan false;", self.record(at_end)));
        }
        self.code.open(format!("'state{number}: loop"));
        self.code.line(format!(
            "let Some(&byte) = input.get(at) else {{ {}break 'scan true }};",
            self.record(at_end)
        ));
        let (by_byte, others) = arms.split_at(*compared);
        if !by_byte.is_empty() || table.is_none() {
            self.code.open("match byte");
            by_byte
                .iter()
                .for_each(|arm| self.arm(state, root, &byte_pattern(&arm.bytes.ranges()), arm));
        }
        if let Some(table) = table {
            let lookup = format!(
                "scan::Symbols::arm(&Machine, |at| {}, {}, byte, input, at)",
                self.lookups[*table], decodes_in_place
            );
            self.code
                .open(format!("{}match {lookup}", if by_byte.is_empty() { "" } else { "_ => " }));
            for (number, arm) in others.iter().enumerate() {
                let number =
                    if number + 1 == others.len() { "_".into() } else { number.to_string() };
                self.arm(
                    state,
                    root,
                    &format!("({number}, {})", if arm.has_wide_symbols { "width" } else { "_" }),
                    arm,
                );
            }
            self.code.close();
        } else {
            self.arm(state, root, "_", &others[0]);
        }
        if !by_byte.is_empty() || table.is_none() {
            self.code.close();
        }
        self.code.close();
    }

    /// The position after the symbol at `at` and as many more as can be skipped through `arm`.
    fn skip_loop(&mut self, arm: &Arm) -> String {
        let call = |Skip { is_long, is_inside, ranges }: &Skip| {
            format!("skip_over::<{is_long}>({is_inside}, &{}, input, at + 1)", word_ranges(ranges))
        };
        let (bytes, blocks) = (arm.skip.as_ref().map(call), arm.whole_blocks);
        self.skips_bytes |= bytes.is_some();
        self.skips_scripts |= blocks != 0;
        let wide = if blocks == 0 {
            "at + width".into()
        } else {
            format!("script::over({blocks:#06x}, byte, width, input, at)")
        };
        match (bytes, arm.has_wide_symbols) {
            (Some(bytes), true) => format!("if width == 1 {{ {bytes} }} else {{ {wide} }}"),
            (None, true) => wide,
            (bytes, false) => bytes.unwrap_or("at + 1".into()),
        }
    }

    fn arm(&mut self, state: MinId, root: usize, pattern: &str, arm: &Arm) {
        let mut steps = self.record(arm.outcome.accept);
        let Some((to, program)) = arm.outcome.edge else {
            return self.code.line(format!("{pattern} => {{ {steps}break 'scan false; }}"));
        };
        for step in &self.dfa.actions().programs[program.index()] {
            steps += &format!("r{} = {}; ", step.to, value(step.from));
        }
        let only_advances = steps.is_empty();
        steps += if arm.has_wide_symbols { "at += width;" } else { "at += 1;" };
        if to == state {
            if only_advances {
                steps = format!("at = {};", self.skip_loop(arm));
            }
            self.code.line(format!("{pattern} => {{ {steps} }}"));
        } else if self.layout.places[to.index()].is_some() {
            self.code.line(format!("{pattern} => {{ {steps} {} }}", self.jump(Some(root), to)));
        } else {
            self.code.open(format!("{pattern} =>"));
            self.code.line(steps);
            self.state(to, root);
            self.code.close();
        }
    }
}

fn value(source: Source) -> String {
    match source {
        Source::Here => "at".into(),
        Source::Register(register) => format!("r{register}"),
    }
}
