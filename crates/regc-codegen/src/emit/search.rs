//! Printing a search: the automata, and the methods that the search kernel calls.

use super::Emitter;
use super::scanner::table_type;
use crate::plan::{Barred, Cells, Finder, Reach, Scanner, Start};
use crate::runtime::Module;

impl Emitter<'_> {
    pub(super) fn search(&mut self, finder: &Finder) {
        self.uses(Module::Search);
        let mut methods = vec![(
            "scan(&self, input: &[u8], at: usize) -> scan::Scan",
            format!("forward(input, at, {}, &mut [])", Self::entry(&finder.forward)),
        )];
        self.scanner("forward", &finder.forward);

        const START_OF: &str = "start_of(&self, input: &[u8], floor: usize, end: usize) -> usize";
        match &finder.start {
            Start::Known => {}
            Start::Length(symbols) => {
                methods.push((START_OF, format!("search::step_back(self, input, end, {symbols})")))
            }
            Start::Reverse(reverse) => methods
                .push((START_OF, self.scan_back(reverse, "floor", "end") + ".unwrap_or(floor)")),
            Start::Tried { lockstep } => {
                methods.push(("is_anchored(&self) -> bool", "true".into()));
                if *lockstep {
                    self.uses(Module::Lockstep);
                    let (table, states) =
                        (table_type("forward"), finder.forward.dfa.state_count() + 1);
                    let body = format!(
                        "use self::table::Table;\n\
 let step = |state, symbol| ({table}::next(state, symbol), {table}::accept(self, state, symbol) != 0);\n\
 Some(lockstep::find(self, {table}::start, step, &mut [(0, 0); {states}], &mut [usize::MAX; {states}], input, at))"
                    );
                    methods.push(("fall_back(&self, input: &[u8], at: usize) -> Option<Option<core::ops::Range<usize>>>", body));
                }
            }
        }
        if let Some(first) = &finder.first_bytes {
            let test = if first.needs_next() {
                self.masks(
                    "FIRST_BYTES",
                    "For each byte, the next bytes with which it can begin a match.",
                    &first.0,
                );
                "Some(FIRST_BYTES[byte as usize] >> (next % 64) & 1 == 1)"
            } else {
                let cells = Cells::new(first.0.iter().map(|&nexts| usize::from(nexts != 0)));
                self.array("FIRST_BYTES", "Whether a match can begin with each byte.", &cells);
                "Some(FIRST_BYTES[byte as usize] != 0)"
            };
            methods.push(("can_begin(&self, byte: u8, next: u8) -> Option<bool>", test.into()));
        }
        if let Some(Barred { contexts, blocks }) = finder.barred {
            methods
                .push(("barred(&self) -> (u32, u16)", format!("({contexts:#b}, {blocks:#06x})")));
        }
        let filter = match &finder.reach {
            Reach::Everywhere => None,
            Reach::InputStart => Some("(at == 0).then_some(0..1)".into()),
            Reach::InputEnd(reverse) => Some(
                self.scan_back(reverse, "at", "input.len()") + ".map(|start| start..start + 1)",
            ),
            Reach::Filtered(filter) => Some(self.filter(filter)),
        };
        methods.extend(filter.map(|body| {
            ("filter(&self, input: &[u8], at: usize) -> Option<core::ops::Range<usize>>", body)
        }));

        self.code.open_item("impl search::Search for Machine");
        for (signature, body) in methods {
            // The fall-back is rare, and its arrays must not be in the frame of every search.
            let inline = if signature.starts_with("fall_back") { "never" } else { "always" };
            self.code.function(format!("#[inline({inline})]\nfn {signature}"), body);
        }
        self.code.close();
    }

    /// Declares the table of `reverse`, and gives the code that runs it.
    fn scan_back(&mut self, reverse: &Scanner, floor: &str, end: &str) -> String {
        let table = self.scan_table("reverse", reverse);
        format!(
            "let context = scan::Symbols::context_of(self, scan::Symbols::after(self, input, {end}));\n\
             table::scan_back::<{table}>(self, input, {floor}, {end}, {table}::start(context))"
        )
    }
}
