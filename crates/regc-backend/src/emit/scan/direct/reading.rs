//! How direct code reads: the tables that choose an arm, and the functions that skip through the
//! loop of a state on itself.

use hashbrown::HashMap;
use regc_thompson::CollectVec;

use crate::emit::scope::Scope;
use crate::emit::syntax::literal::byte_ranges;
use crate::emit::syntax::*;
use crate::emit::vectors::on_baselines;
use crate::plan::scan::direct::{Arm, Direct, Dispatch, Skip};

pub(super) struct Reading<'a> {
    is_utf8: bool,
    /// The name of each table of arms.
    tables: Vec<Expr>,
    /// For each skip, the code for the position after it.
    skips: HashMap<&'a Skip, Expr>,
}

impl<'a> Reading<'a> {
    /// Declares the tables and the functions by which the scanner `name` reads.
    pub(super) fn new(scope: &mut Scope, name: &str, direct: &'a Direct, is_utf8: bool) -> Self {
        let tables = declare_arm_tables(scope, name, direct, is_utf8);
        if is_utf8 && !scope.has("arm") {
            declare_lookups(scope);
        }
        let mut skips = HashMap::new();
        for skip in direct.skips() {
            skips.entry(skip).or_insert_with(|| skip_end(scope, skip, direct));
        }
        Self { is_utf8, tables, skips }
    }

    /// The value that `dispatch` chooses by after its comparisons, if it has a table.
    pub(super) fn lookup(&self, dispatch: &Dispatch) -> Option<Expr> {
        let table = self.tables[dispatch.table?].clone();
        if !self.is_utf8 {
            return Some(table.index("byte as usize"));
        }
        let function = if dispatch.decodes_in_place { "common_arm" } else { "arm" };
        Some(call!(function, borrow(table), "byte", "input", "at"))
    }

    /// The pattern that selects `arm` by the value of [`Self::lookup`]. `number` is its number in
    /// the table, or `None` for the last arm, which takes all other numbers.
    pub(super) fn pattern(&self, number: Option<usize>, arm: &Arm) -> String {
        let needs_width = arm.consumes_wide_symbols();
        match number {
            None if needs_width => "symbols::Arm { width, .. }".into(),
            None => "_".into(),
            Some(number) if needs_width => format!("symbols::Arm {{ number: {number}, width }}"),
            Some(number) if self.is_utf8 => format!("symbols::Arm {{ number: {number}, .. }}"),
            Some(number) => number.to_string(),
        }
    }

    /// The assignment that moves `at` past its symbol, and as many more as `arm` can skip.
    pub(super) fn advance(&self, arm: &Arm) -> Expr {
        let after_bytes = arm.skip.as_ref().map(|skip| self.skips[skip].clone());
        let after_blocks = (arm.whole_blocks != 0).then(|| {
            let blocks = format!("{:#06x}", arm.whole_blocks);
            call!("block_skip::over", blocks, "byte", "width", "input", "at")
        });
        match (after_bytes, after_blocks) {
            (None, None) if arm.has_wide_symbols() => add_assign("at", "width"),
            (None, None) => add_assign("at", 1u8),
            (None, Some(after_blocks)) => assign("at", after_blocks),
            (Some(after_bytes), _) if !arm.has_wide_symbols() => assign("at", after_bytes),
            (Some(after_bytes), after_blocks) => {
                let after_wide = after_blocks.unwrap_or_else(|| atom("at + width"));
                assign("at", if_else("width == 1", after_bytes, after_wide))
            }
        }
    }
}

fn declare_arm_tables(scope: &mut Scope, name: &str, direct: &Direct, is_utf8: bool) -> Vec<Expr> {
    let name = format!("{}_ARMS", name.to_uppercase());
    let declare = |cells| {
        if is_utf8 {
            let doc = "The arm of each byte of ASCII, and from 0x80 on that of each class.";
            scope.by_byte_or_class(&name, doc, cells, 0x80).array
        } else {
            scope.by_byte(&name, "The arm of each byte.", cells).array
        }
    };
    direct.tables.iter().map(declare).collect_vec()
}

/// Declares `arm` and `common_arm`, which look a symbol of UTF-8 up in a table of arms.
fn declare_lookups(scope: &mut Scope) {
    const DOC: &str = "The arm of the symbol at `at`, which begins with `byte`, and its width.";
    let arm_of = |cell: &str, width: &str| {
        struct_("symbols::Arm", [field("number", cell), field("width", width)])
    };
    let of_ascii = arm_of("arms[byte as usize]", "1");
    let signature = Signature::from(
        "fn arm<T: Copy, const N: usize>(arms: &[T; N], byte: u8, input: &[u8], at: usize) -> symbols::Arm<T>",
    );
    let of_wide = |symbol: &str| {
        block![
            let_("scan::Symbol { class, width }", symbol),
            value(arm_of("arms[0x80 + class]", "width"))
        ]
    };
    let body = if_else("byte < 0x80", of_ascii.clone(), "wide_arm(arms, input, at)");
    scope.declare(inlined(signature.clone(), body).doc(DOC));
    scope.declare(
        function(
            "fn wide_arm<T: Copy, const N: usize>(arms: &[T; N], input: &[u8], at: usize) -> symbols::Arm<T>",
            of_wide("wide_symbol(input, at)"),
        )
        .inline(Inline::Never),
    );
    let body =
        block![if_("byte < 0x80", return_(of_ascii)), of_wide("common_symbol(byte, input, at)")];
    scope.declare(inlined(signature.named("common_arm"), body).doc(DOC));
}

/// Declares the function for `skip`, and returns the code for the end of the run that has the byte
/// at `at`.
fn skip_end(scope: &mut Scope, skip: &Skip, direct: &Direct) -> Expr {
    let by_reading = call!(declare_skip(scope, skip, direct), "input", "at + 1");
    match direct.cached_loops.iter().position(|cached| cached == skip) {
        Some(number) => {
            let cached_end = call!("run_cache::skip_to", "cache", number, "at");
            if_else(let_matches("Some(end)", cached_end), "end", by_reading)
        }
        None => by_reading,
    }
}

/// Declares the function for `skip`, and returns its name.
fn declare_skip(scope: &mut Scope, skip: &Skip, direct: &Direct) -> String {
    let has_vectors = !direct.skip_targets.is_empty();
    if has_vectors && !scope.has("skip_over") {
        let over = |function: &str, first: Option<Expr>| {
            call_with(function, first.into_iter().chain(exprs!["inside", "ranges", "input", "at"]))
        };
        let with_vectors = |token| over("vector_skip::over::<LONG, _>", Some(token));
        scope.declare(inlined(
            "fn skip_over<const LONG: bool>(inside: bool, ranges: &[(u8, u8)], input: &[u8], at: usize) -> usize",
            on_baselines(&direct.skip_targets, with_vectors, over("skip::over::<LONG>", None)),
        ));
    }
    let over = generic(if has_vectors { "skip_over" } else { "skip::over" }, &[&skip.is_long]);
    let body = call!(over, skip.is_inside, byte_ranges(&skip.ranges), "input", "at");
    let name = scope.fresh("skip_run");
    let signature = Signature::from("fn skip(input: &[u8], at: usize) -> usize").named(&name);
    let inline = (!skip.is_long || direct.inlines_skips).then_some(Inline::Always);
    scope.declare(function(signature, body).inline(inline));
    name
}
