//! Printing the `regex` API: the value that stands for a pattern or a set.

mod set;
pub(super) mod types;

use regc_thompson::Expr;

use self::types::Types;
use super::code::list;
use super::cursor::needs_alignment;
use super::link::items::Item;
use super::scope::Scope;
use crate::base::options::Options;
use crate::base::text::quote;
use crate::plan::Plan;
use crate::plan::search::Search;
use crate::runtime::re::FLAVORS;
use crate::source::Content;
use crate::source::program::Program;

/// Declares `REGEX_SET` if the plan is that of a set, and otherwise `REGEX`, and adds what that needs
/// to `types`. It gives the name.
pub(super) fn declare(
    scope: &mut Scope,
    (program, plan, search): (&Program, &Plan, &Search),
    options: &Options,
    types: &mut Types,
) -> &'static str {
    let flavor = usize::from(options.bytes);
    let words = search.pike.as_ref().filter(|_| search.simulates()).map_or(0, |pike| pike.words);
    types.memo_words = types.memo_words.max(words);
    let next = format!(
        "engine::Search {{ aligns: {}, next: |input, cursor| next_match(input, cursor) }}",
        needs_alignment(search)
    );
    let (name, own, engine, fields) = match (&plan.set, program.members()) {
        (Some(plan), Some(members)) => {
            types.parts[flavor].set = true;
            types.set_words = types.set_words.max(members.len().div_ceil(64));
            set::declare(scope, plan, search);
            let members: String = members
                .iter()
                .map(|text| format!("        {},\n", quote(text.as_bytes())))
                .collect();
            let fields = format!(
                "members: &[\n{members}    ],\n    matches: |input, cursor, found| set_matches(input, cursor, found),"
            );
            ("REGEX_SET", "RegexSet", "Set", fields)
        }
        _ => {
            let names = group_names(program);
            (types.parts[flavor].regex, types.parts[flavor].replacing) = (true, true);
            types.locations = types.locations.max(names.len());
            ("REGEX", "Regex", "Pattern", pattern_fields(scope, program, &names))
        }
    };
    let engine = format!(
        "static ENGINE: engine::{engine} = engine::{engine} {{\n    {fields}\n    search: {next},\n}};"
    );
    scope.linker.add(scope.module, Item::table(engine, "ENGINE"));
    let own = format!("{}::{own}", FLAVORS[flavor].module);
    scope.export(Item::new(&format!(
        "/// This source, with the methods that the `regex` crate has for it.\npub static {name}: {own} = {own}::from_engine(&ENGINE);"
    )));
    name
}

/// The name of each group. One that can never take part in a match has lost its own, as in `regex`.
fn group_names(program: &Program) -> Vec<Option<&str>> {
    let Content::Pattern(pattern) = &program.content else { return vec![None] };
    let (mut names, mut is_there) =
        (vec![None; pattern.group_count], vec![false; pattern.group_count]);
    pattern.expr.visit(&mut |expr| {
        if let Expr::Group(number, _) = expr {
            is_there[*number] = true;
        }
    });
    for (number, name) in
        pattern.group_names.iter().filter(|name| is_there.get(name.0) == Some(&true))
    {
        names[*number] = Some(&name[..]);
    }
    names
}

fn pattern_fields(scope: &Scope, program: &Program, names: &[Option<&str>]) -> String {
    let text = &program.document.text;
    let text = if program.document.is_file { text.trim_end_matches('\n') } else { text };
    let in_each_match = program.expr().map_or(Some(0), Expr::groups_in_each_match);
    let groups = if names.len() == 1 { "None".into() } else { groups(scope) };
    let name = |name: &Option<&str>| {
        name.map_or("None".into(), |name| format!("Some({})", quote(name.as_bytes())))
    };
    format!(
        "text: {},\n    names: &{},\n    groups_in_each_match: {:?},\n    groups: {groups},",
        quote(text.as_bytes()),
        list(names.iter().map(name)),
        in_each_match.map(|count| count + 1)
    )
}

/// The ways to the groups of a pattern that has some.
fn groups(scope: &Scope) -> String {
    let (is_by_nfa, replay) = match scope.linker.has(scope.module, "replay_groups") {
        true => (
            "core::mem::take(&mut cursor.are_groups_by_nfa)",
            "Some(|input, kept, viewer| viewer(&replay_groups(input, kept)))",
        ),
        false => ("false", "None"),
    };
    format!(
        "Some(engine::Groups {{\n        \
         some: |input, cursor| next_groups(input, cursor).as_ref().map(|spans| engine::keep(spans, {is_by_nfa})),\n        \
         all: |input, cursor, viewer| if let Some(spans) = &next_groups(input, cursor) {{ viewer(spans) }},\n        \
         replay: {replay},\n    }})"
    )
}
