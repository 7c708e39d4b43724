//! Printing what search, captures and lexers share: their symbols and their scan functions.

use regc_thompson::{ClassId, Id};

use super::Emitter;
use super::code::list;
use crate::plan::{Cells, Form, Scanner, Skim, Symbols};
use crate::runtime::Module;

impl Emitter<'_> {
    /// Declares `Machine`, which reads the input.
    pub(super) fn symbols(&mut self, symbols: &Symbols) {
        self.uses(Module::Scan);
        let alphabet = self.program.alphabet();
        let byte_class = self
            .array("BYTE_CLASSES", "The class of each byte.", &symbols.byte_classes)
            .at("byte as usize");
        let scalar_class =
            symbols.wide.as_ref().map_or("0".into(), |map| self.class_map("SCALAR", map));
        let mut context = "1".to_string();
        if alphabet.contexts().len() > 2 {
            let contexts = Cells::new(
                ClassId::first(alphabet.class_count())
                    .map(|class| alphabet.context_of(class).index()),
            );
            context = self
                .array(
                    "CONTEXTS",
                    &format!("The context of each class: {:?}.", alphabet.contexts())
                        .replace(['[', ']'], ""),
                    &contexts,
                )
                .at("class");
        }
        self.code.item("struct Machine;");
        self.code.open_item("impl scan::Symbols for Machine");
        self.method("is_utf8(&self) -> bool", symbols.wide.is_some().to_string());
        if symbols.usual_width != 2 {
            self.method("usual_width(&self) -> usize", symbols.usual_width.to_string());
        }
        self.method("byte_class(&self, byte: u8) -> usize", byte_class);
        self.method("scalar_class(&self, scalar: u32) -> usize", scalar_class);
        self.method("context(&self, class: usize) -> usize", context);
        self.code.close();
    }

    /// Declares a function that is always inlined.
    pub(super) fn method(&mut self, signature: &str, body: impl AsRef<str>) {
        self.code.function(format!("#[inline(always)]\nfn {signature}"), body);
    }

    /// The way into `scanner` at `at`, for a search.
    pub(super) fn entry(scanner: &Scanner) -> &'static str {
        if scanner.looks_behind() {
            "scan::Symbols::context_of(&Machine, scan::Symbols::before(&Machine, input, at))"
        } else {
            "0"
        }
    }

    /// Declares `name(input, at, entry, tags)`. An entry is a way in, times the number of
    /// contexts, plus the context before `at`.
    pub(super) fn scanner(&mut self, name: &str, scanner: &Scanner) {
        let signature = format!(
            "{name}(input: &[u8], mut at: usize, entry: usize, tags: &mut [usize]) -> scan::Scan"
        );
        match &scanner.form {
            Form::Direct(direct) => self.direct(&signature, name, &scanner.dfa, direct),
            Form::Table { code, skim, .. } => {
                let table = self.scan_table(name, scanner);
                let registers =
                    code.as_ref().map_or(0, |_| scanner.dfa.actions().register_count + 1);
                let body = if let Some(Skim { stride, base, digrams }) = skim {
                    self.uses(Module::Skim);
                    digrams.iter().for_each(|digrams| self.digrams(digrams));
                    let grams = if digrams.is_some() {
                        "|before, byte| digram(before, byte), |bytes| trigram(bytes)"
                    } else {
                        "|_, _| 0, |_| 0"
                    };
                    format!(
                        "skim::scan::<{table}, {stride}, {base}>(&Machine, {grams}, input, at, {table}::start(entry))"
                    )
                } else {
                    format!(
                        "table::scan::<{table}, {registers}>(&Machine, input, at, {table}::start(entry), tags)"
                    )
                };
                self.method(&signature, body);
            }
        }
    }

    /// Makes `skip_over` name the kernel that skips through loops, once.
    pub(super) fn skip_kernel(&mut self) {
        if std::mem::replace(&mut self.has_skip, true) {
            return;
        }
        self.uses(Module::Skip);
        if self.options.simd {
            self.uses(Module::SkipSse2);
            let x86 = super::X86;
            self.code.item(format!(
                "#[cfg({x86})]\nuse self::skip_sse2::over as skip_over;\n#[cfg(not({x86}))]"
            ));
            self.code.line("use self::skip::over as skip_over;");
        } else {
            self.code.item("use self::skip::over as skip_over;");
        }
    }

    /// Declares the type that holds the table of `scanner`, and gives its name.
    pub(super) fn scan_table(&mut self, name: &str, scanner: &Scanner) -> String {
        let Form::Table { table, contexts, code, .. } = &scanner.form else {
            unreachable!("the planner gave `{name}` a table")
        };
        self.uses(Module::Table);
        let (upper, type_name) = (name.to_uppercase(), table_type(name));
        let cell = self.transitions(&format!("{upper}_CELLS"), table);
        let code = code.as_ref().map(|code| {
            self.array(&format!("{upper}_CODE"), "The lists of moves, and the matches.", code)
                .at("at")
        });
        self.code.item(format!("struct {type_name};"));
        self.code.open_item(format!("impl {type_name}"));
        let starts = scanner
            .dfa
            .starts()
            .iter()
            .flatten()
            .map(|start| start.map_or(0, |start| table.ids[start.index()]));
        self.method("start(entry: usize) -> usize", format!("(&{})[entry]", list(starts)));
        self.code.close();
        self.code.open_item(format!("impl table::Table for {type_name}"));
        self.code.line(format!(
            "const CLASSES: usize = {};\nconst CONTEXTS: usize = {contexts};",
            self.program.alphabet().class_count()
        ));
        self.method("cell(state: usize, column: usize) -> usize", cell);
        if let Some(code) = code {
            self.method("code(at: usize) -> usize", code);
        }
        self.code.close();
        type_name
    }
}

/// The name of the type that holds the table of the scanner `name`.
pub(super) fn table_type(name: &str) -> String {
    format!("{}{}Table", name[..1].to_uppercase(), &name[1..])
}
