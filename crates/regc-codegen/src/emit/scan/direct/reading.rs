//! How direct code reads: the tables of arms, and the functions that skip through loops.

use hashbrown::HashMap;

use crate::emit::code::word_ranges;
use crate::emit::scope::{ALWAYS, NEVER, Scope, on_baselines};
use crate::plan::scan::direct::{Arm, Direct, Dispatch, Skip};

pub(super) struct Reading<'a> {
    is_utf8: bool,
    tables: Vec<String>,
    /// The call for each skip.
    skips: HashMap<&'a Skip, String>,
}

impl<'a> Reading<'a> {
    /// Declares what the scanner `name` reads by.
    pub(super) fn new(scope: &mut Scope, name: &str, direct: &'a Direct, is_utf8: bool) -> Self {
        let (table_name, bytes) =
            (format!("{}_ARMS", name.to_uppercase()), if is_utf8 { 0x80 } else { 0x100 });
        let doc = if is_utf8 {
            "The arm of each byte of ASCII, and from 0x80 on that of each class."
        } else {
            "The arm of each byte."
        };
        let tables = direct
            .tables
            .iter()
            .map(|cells| scope.by_byte(&table_name, doc, cells, bytes).path)
            .collect();
        if is_utf8 && scope.fresh("arm") == "arm" {
            declare_lookups(scope);
        }
        let mut skips = HashMap::new();
        for skip in direct
            .dispatches
            .iter()
            .flat_map(|dispatch| &dispatch.arms)
            .filter_map(|arm| arm.skip.as_ref())
        {
            skips.entry(skip).or_insert_with(|| {
                let call = declare_skip(scope, skip, direct) + "(input, at + 1)";
                match direct.leaping.iter().position(|leaping| leaping == skip) {
                    Some(number) => format!("if let Some(end) = overrun::leap(known, {number}, at) {{ end }} else {{ {call} }}"),
                    None => call,
                }
            });
        }
        Self { is_utf8, tables, skips }
    }

    /// The value that `dispatch` chooses by after its comparisons, if it has a table.
    pub(super) fn lookup(&self, dispatch: &Dispatch) -> Option<String> {
        let table = &self.tables[dispatch.table?];
        Some(match (self.is_utf8, dispatch.decodes_in_place) {
            (false, _) => format!("{table}[byte as usize]"),
            (true, false) => format!("arm(&{table}, byte, input, at)"),
            (true, true) => format!("common_arm(&{table}, byte, input, at)"),
        })
    }

    /// The pattern for that value where `arm` has this `number`.
    pub(super) fn pattern(&self, number: &str, arm: &Arm) -> String {
        match (number, arm.has_wide_symbols() && arm.outcome.edge.is_some()) {
            (_, true) => format!("({number}, width)"),
            ("_", false) => "_".into(),
            _ if self.is_utf8 => format!("({number}, _)"),
            _ => number.into(),
        }
    }

    /// What moves past the symbol at `at`, and as many more as can be skipped through `arm`.
    pub(super) fn advance(&self, arm: &Arm) -> String {
        let bytes = arm.skip.as_ref().map(|skip| &self.skips[skip]);
        let blocks = (arm.whole_blocks != 0).then(|| {
            format!("block_skip::over({:#06x}, byte, width, input, at)", arm.whole_blocks)
        });
        match (bytes, blocks) {
            (None, None) if arm.has_wide_symbols() => "at += width;".into(),
            (None, None) => "at += 1;".into(),
            (None, Some(wide)) => format!("at = {wide};"),
            (Some(bytes), _) if !arm.has_wide_symbols() => format!("at = {bytes};"),
            (Some(bytes), wide) => format!(
                "at = if width == 1 {{ {bytes} }} else {{ {} }};",
                wide.unwrap_or("at + width".into())
            ),
        }
    }
}

fn declare_lookups(scope: &mut Scope) {
    let parameters =
        "<T: Copy, const N: usize>(arms: &[T; N], byte: u8, input: &[u8], at: usize) -> (T, usize)";
    let head = format!(
        "/// The arm of the symbol at `at`, which begins with `byte`, and its length.\n{ALWAYS}"
    );
    scope.function(
        &head,
        format!("fn arm{parameters}"),
        "if byte < 0x80 { (arms[byte as usize], 1) } else { wide_arm(arms, input, at) }",
    );
    scope.function(
        NEVER,
        "fn wide_arm<T: Copy, const N: usize>(arms: &[T; N], input: &[u8], at: usize) -> (T, usize)",
        "let (class, width) = wide_symbol(input, at);\n(arms[0x80 + class], width)",
    );
    scope.function(
        &head,
        format!("fn common_arm{parameters}"),
        "if byte < 0x80 {\n    return (arms[byte as usize], 1);\n}\nlet (class, width) = common_symbol(byte, input, at);\n(arms[0x80 + class], width)",
    );
}

/// Declares the function for `skip`, and gives its name.
fn declare_skip(
    scope: &mut Scope,
    Skip { is_long, is_inside, ranges }: &Skip,
    direct: &Direct,
) -> String {
    let arguments = format!("{is_inside}, &{}, input, at", word_ranges(ranges));
    let mut body = format!("skip::over::<{is_long}>({arguments})");
    if !direct.skip_targets.is_empty() {
        body = format!("skip_over::<{is_long}>({arguments})");
        if scope.fresh("skip_over") == "skip_over" {
            const ALL: &str = "inside, ranges, input, at";
            let vector = |token: &str| format!("vector_skip::over::<LONG, _>({token}, {ALL})");
            scope.function(
                ALWAYS,
                "fn skip_over<const LONG: bool>(inside: bool, ranges: &[(u8, u8)], input: &[u8], at: usize) -> usize",
                on_baselines(&direct.skip_targets, vector, &format!("skip::over::<LONG>({ALL})")),
            );
        }
    }
    let name = scope.fresh("skip_run");
    scope.function(
        if *is_long && !direct.inlines_skips { "" } else { ALWAYS },
        format!("fn {name}(input: &[u8], at: usize) -> usize"),
        body,
    );
    name
}
