//! The code of a search: skip to where a match can begin, run the automaton, and go on where it
//! died.
//!
//! | function | from | does |
//! |---|---|---|
//! | `next_match`, `may_match` | `precheck.rs` | rejects most inputs, or calls `search_match` |
//! | `search_match` | `matches.rs` | the loop over the candidates |
//! | `candidate`, `hit` | `candidates.rs`, `prefilter.rs` | finds the next position to try |
//! | `forward` | `emit/scan` | runs the automaton from there |
//! | `next_groups`, `search_groups` | `groups.rs` | finds the next match with its groups |
//!
//! For a pattern with look-around, `tries.rs` has the two loops instead.

mod call;
mod candidates;
#[cfg(feature = "full")]
mod captures;
mod groups;
mod matches;
mod precheck;
mod prefilter;
mod tries;

use self::matches::scan_arguments;
use self::tries::TriedSearch;
use super::cursor::Cursor;
use super::scan::Scanners;
use super::scope::Scope;
use super::simulation::pike;
use crate::base::options::{Api, Options};
use crate::plan::search::Search;
use crate::runtime;
use crate::source::program::Program;

/// Declares the APIs `find` and `captures`, each if it is wanted.
#[cfg(feature = "full")]
pub(super) fn declare_apis(scope: &mut Scope, program: &Program, options: &Options) {
    if options.wants(Api::Find) {
        scope.paste_api(runtime::FIND);
    }
    if options.wants(Api::Captures) {
        captures::declare_api(scope, program);
    }
}

/// Declares `next_match`, `next_groups` if the plan has groups, and all that those call.
pub(super) fn declare(scope: &mut Scope, program: &Program, search: &Search, cursor: Cursor) {
    cursor.declare(scope, search);
    candidates::declare(scope, search, cursor);
    precheck::declare(scope, search);
    let scanners = Scanners::new(scope, program.alphabet(), &search.symbols);
    if let Some(tries) = search.tries() {
        TriedSearch { program, search, tries, scanners, cursor }.declare(scope);
        // A set may need the Pike VM for its checks.
        if let Some(plan) = &search.pike {
            pike::declare(scope, plan, cursor);
        }
        return;
    }
    let arguments = scan_arguments(&search.forward, "&mut []");
    let forward = scanners.declare(scope, "forward", &search.forward, arguments);
    let reports_member = program.nfa.rules()[0].is_set && cursor.is_shared;
    matches::declare(scope, search, forward, reports_member);
    if let Some(plan) = &search.pike {
        pike::declare(scope, plan, cursor);
    }
    if let Some(plan) = &search.groups {
        groups::declare(scope, scanners, program, search, plan, cursor);
    }
}
