//! The `regex` API: the static value that stands for a pattern or a set.
//!
//! All patterns share the types `Regex` and `RegexSet`. A value of one points at a static `ENGINE`,
//! which has the functions of one pattern (`runtime/re/engine.rs`).

mod examples;
mod set;
mod table_driven;
pub(super) mod types;

use regc_thompson::Expr as PatternExpr;
use regc_thompson::syntax::{NamedGroup, Syntax};

use self::types::Types;
use super::cursor::needs_alignment;
use super::exports::Export;
use super::look_around::graph;
use super::scope::Scope;
use super::syntax::literal::string;
use super::syntax::*;
use crate::plan::search::Search;
use crate::plan::search::table_driven::TableDriven;
use crate::plan::search::tries::{SearchStart, Tries};
use crate::plan::set::Set;
use crate::runtime::re::FLAVORS;
use crate::source::Content;
use crate::source::program::Program;

/// A pattern or a set, whose search has been declared.
pub(super) struct Source<'a> {
    pub(super) program: &'a Program,
    pub(super) search: &'a Search,
    pub(super) set: Option<&'a Set>,
    /// Whether its haystacks are bytes, and not `str`.
    pub(super) is_for_bytes: bool,
}

/// What differs between a pattern and a set.
struct Engine {
    /// The name of the public static, and of its type.
    value_name: &'static str,
    value_type: &'static str,
    /// The type of `ENGINE`, and all its fields but `search`.
    engine_type: &'static str,
    fields: Vec<FieldValue>,
}

/// Declares `REGEX_SET` or `REGEX`, and adds what that needs to `types`.
pub(super) fn declare(scope: &mut Scope, source: &Source, types: &mut Types) -> Export {
    let Source { program, search, .. } = source;
    let flavor = usize::from(source.is_for_bytes);
    let memo_words =
        search.pike.as_ref().filter(|_| search.simulates()).map_or(0, |pike| pike.words);
    types.memo_words = types.memo_words.max(memo_words);
    if let Some(tries) = search.tries() {
        reserve_for_tries(scope, tries, program, types);
    }
    let engine = match (source.set, program.members()) {
        (Some(plan), Some(members)) => {
            types.parts[flavor].set = true;
            types.set_words = types.set_words.max(members.len().div_ceil(64));
            set::declare(scope, plan, search);
            set_engine(&members)
        }
        _ => {
            let groups = group_functions(scope, search);
            pattern_engine(program, groups, flavor, types)
        }
    };
    let search = search_functions(needs_alignment(search), "next_match(input, cursor)");
    declare_value(scope, engine, search, flavor)
}

/// Declares `REGEX` for a pattern that is only tables, and adds what that needs to `types`.
pub(super) fn declare_table_driven(
    scope: &mut Scope,
    program: &Program,
    plan: &TableDriven,
    is_for_bytes: bool,
    types: &mut Types,
) -> Export {
    let flavor = usize::from(is_for_bytes);
    types.memo_words = types.memo_words.max(plan.pike.words);
    table_driven::declare(scope, plan);
    let engine = pattern_engine(program, table_driven::group_functions(program), flavor, types);
    let search = search_functions(plan.needs_alignment(), table_driven::NEXT_MATCH);
    declare_value(scope, engine, search, flavor)
}

/// Returns the `engine::Search` whose next match is found by the call `next`.
fn search_functions(aligns: bool, next: &str) -> Expr {
    let fields = [field("aligns", aligns), field("next", format!("|input, cursor| {next}"))];
    struct_("engine::Search", fields)
}

/// Declares `ENGINE`, and the public static that points at it.
fn declare_value(scope: &mut Scope, mut engine: Engine, search: Expr, flavor: usize) -> Export {
    engine.fields.push(field("search", search));
    scope.declare(static_(
        "ENGINE",
        engine.engine_type,
        struct_(engine.engine_type, engine.fields),
    ));

    let type_name = format!("{}::{}", FLAVORS[flavor].module, engine.value_type);
    let value = call!(format!("{type_name}::from_engine"), "&ENGINE");
    let doc = "This source, with the methods that the `regex` crate has for it.";
    scope.export(static_(engine.value_name, type_name, value).doc(doc).public());
    Export::value(engine.value_name)
}

/// Makes the shared types large enough for a pattern with look-around. Those of a macro have fixed
/// sizes, so its expansion checks that they will do.
fn reserve_for_tries(scope: &mut Scope, tries: &Tries, program: &Program, types: &mut Types) {
    // Finding a match again for a group that was not kept could take as long as the whole search.
    types.kept_groups = types.kept_groups.max(program.nfa.rules()[0].tag_count / 2);
    let Some(plan) = &tries.graph else { return };
    types.checkpoint_words = types.checkpoint_words.max(graph::inline_words(Some(plan)));
    if scope.linker.is_hosted() {
        let fits = call!("engine::has_room_for_checkpoints", plan.checkpoint_words());
        let message = string(
            "the look-around of this pattern needs the feature `alloc` of regc, or a build script",
        );
        scope.export(const_("_", "()", call!("assert!", fits, message)));
    }
}

fn set_engine(members: &[&str]) -> Engine {
    Engine {
        value_name: "REGEX_SET",
        value_type: "RegexSet",
        engine_type: "engine::Set",
        fields: vec![
            field("members", borrow(array(members.iter().map(|text| string(text))))),
            field("matches", "|input, cursor, matched| set_matches(input, cursor, matched)"),
        ],
    }
}

/// Returns the engine of a pattern, and adds what that needs to `types`. `groups` is its
/// `engine::Groups`, which is left out if it has none.
fn pattern_engine(program: &Program, groups: Expr, flavor: usize, types: &mut Types) -> Engine {
    let names = group_names(program);
    types.parts[flavor].regex = true;
    types.parts[flavor].replacing = true;
    types.locations = types.locations.max(names.len());
    let text = &program.document.text;
    let text = if program.document.is_file { text.trim_end_matches('\n') } else { text };
    let in_each_match = program.expr().map_or(Some(0), PatternExpr::groups_in_each_match);
    let has_groups = names.len() > 1;
    Engine {
        value_name: "REGEX",
        value_type: "Regex",
        engine_type: "engine::Pattern",
        fields: vec![
            field("text", string(text)),
            field("names", borrow(array(names.iter().map(|name| option(name.map(string)))))),
            field("groups_in_each_match", option(in_each_match.map(|count| count + 1))),
            field("groups", option(has_groups.then_some(groups))),
        ],
    }
}

/// Returns the name of each group. One that can never take part in a match loses its name, as it
/// does in the `regex` crate. In fancy-regex it keeps it.
fn group_names(program: &Program) -> Vec<Option<&str>> {
    let Content::Pattern(pattern) = &program.content else { return vec![None] };
    let mut is_in_expression = vec![false; pattern.group_count];
    pattern.expr.visit(&mut |expr| {
        if let PatternExpr::Group(number, _) = expr {
            is_in_expression[*number] = true;
        }
    });
    let mut names = vec![None; pattern.group_count];
    for NamedGroup { number, name } in pattern.named_groups.iter().chain(&pattern.shadowed_groups) {
        if pattern.syntax == Syntax::Fancy || is_in_expression.get(*number) == Some(&true) {
            names[*number] = Some(name.as_str());
        }
    }
    names
}

/// Returns the `engine::Groups` of a pattern that has groups.
fn group_functions(scope: &Scope, search: &Search) -> Expr {
    let can_replay = scope.has("replay_groups");
    let is_by_nfa =
        if can_replay { "core::mem::take(&mut cursor.are_groups_by_nfa)" } else { "false" };
    let keep = if search.tries().is_some() { "engine::keep_outside" } else { "engine::keep" };
    let keep = closure("spans", call!(keep, "spans", is_by_nfa));
    let mut keep_next = atom("next_groups(input, cursor).as_ref()").method("map", [keep]);
    let needs_origin =
        |tries: &Tries| tries.has_match_start || tries.search_start != SearchStart::Unused;
    if search.tries().is_some_and(needs_origin) {
        let plain = closure("input, cursor", keep_next);
        keep_next = call!("engine::keep_with_origin", "input", "cursor", plain);
    }
    let visit_next = if_(let_matches("Some(spans)", "&next_groups(input, cursor)"), "visit(spans)");
    let replay = can_replay.then_some("|input, kept, visit| visit(&replay_groups(input, kept))");
    let fields = [
        field("keep_next", closure("input, cursor", keep_next)),
        field("visit_next", closure("input, cursor, visit", visit_next)),
        field("replay", option(replay)),
    ];
    struct_("engine::Groups", fields)
}
