//! Modules import one way, and only the outermost touch the machine.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::{Regex, regex};

use crate::support::root;

/// The layers of regc-backend. Each may import only from those before it.
const BACKEND_LAYERS: [&str; 11] = [
    "base",
    "runtime",
    "source",
    "dfa",
    "plan",
    "interpret",
    "lint",
    "emit",
    "driver",
    "stack",
    "hosted",
];
/// The same for regc-codegen.
const LAYERS: [&str; 4] = ["view", "theory", "render", "builder"];
/// The same for regc-thompson. Its other modules hold the basic types, and come before all of these.
const FRONTEND_LAYERS: [&str; 5] = ["syntax", "thompson", "text", "identifier", "source"];
/// The same for the modules of `regc_thompson::source`.
const READER_LAYERS: [&str; 15] = [
    "document",
    "options",
    "decode",
    "reading",
    "automaton",
    "lexer",
    "pattern_file",
    "defined",
    "content",
    "input",
    "run",
    "foreign",
    "kind",
    "files",
    "read",
];
const CRATES: [&str; 4] = ["regc-thompson", "regc-subset", "regc-backend", "regc-codegen"];

type ModulePath = Vec<String>;
/// The code of each module, without its comments, strings and tests.
type Modules = BTreeMap<ModulePath, String>;

fn modules_of(name: &str) -> Modules {
    fn collect(folder: &Path, path: &[String], modules: &mut Modules) {
        for file in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let stem = file.file_stem().unwrap().to_str().unwrap();
            let child = [path, &[stem.into()]].concat();
            if file.is_dir() && stem != "bin" {
                collect(&file, &child, modules);
            } else if file.extension().is_some_and(|extension| extension == "rs") {
                let text = fs::read_to_string(&file).unwrap();
                let text = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
                let code = regex!(r#"//.*|'\\?"'|"(?:[^"\\]|\\(?s:.))*""#).replace_all(text, "");
                let is_parent = ["mod", "lib"].contains(&stem);
                modules.insert(if is_parent { path.to_vec() } else { child }, code.into());
            }
        }
    }
    let mut modules = Modules::new();
    collect(&root().join("crates").join(name).join("src"), &[], &mut modules);
    modules
}

/// The paths in `code` that `start` matches the beginning of, with `a::{b, c}` as two.
fn paths(code: &str, start: &Regex) -> Vec<Vec<String>> {
    let mut code = code.to_string();
    let innermost = regex!(r"([\w:]+::)\{([^{}]*)\}");
    while innermost.is_match(&code) {
        let spread = |found: &regex::Captures| {
            let each = found[2].split(',').map(str::trim).filter(|item| !item.is_empty());
            each.map(|item| format!("{}{item}", &found[1])).collect::<Vec<_>>().join(", ")
        };
        code = innermost.replace_all(&code, spread).into();
    }
    let all = regex!(r"\w+(?:::\w+)+").find_iter(&code).map(|found| found.as_str());
    all.filter(|path| start.is_match(path))
        .map(|path| path.split("::").map(String::from).collect())
        .collect()
}

/// The module that defines what `path` names, as seen from `from`. Re-exports are followed.
fn resolve(modules: &Modules, from: &[String], path: &[String]) -> ModulePath {
    let mut at = from.to_vec();
    for segment in path {
        let child = [&at[..], std::slice::from_ref(segment)].concat();
        match segment.as_str() {
            "crate" => at.clear(),
            "super" => _ = at.pop(),
            "self" => {}
            _ if modules.contains_key(&child) => at = child,
            _ => {
                let uses = regex!(r"(?m)^(?:pub\S* )?use [^;]*;").find_iter(&modules[&at]);
                let mut imported = uses.flat_map(|found| paths(found.as_str(), regex!("")));
                let origin = imported.find(|path| path.last() == Some(segment));
                return origin.map_or(at.clone(), |origin| resolve(modules, &at, &origin));
            }
        }
    }
    at
}

/// Each import between two modules of which neither holds the other, as the two siblings that
/// hold its ends.
fn imports(modules: &Modules) -> BTreeSet<(ModulePath, ModulePath)> {
    let mut imports = BTreeSet::new();
    for (from, code) in modules {
        for path in paths(code, regex!("^(crate|super)::")) {
            let to = resolve(modules, from, &path);
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            if let (Some(from), Some(to)) = (from.get(..=shared), to.get(..=shared)) {
                imports.insert((from.to_vec(), to.to_vec()));
            }
        }
    }
    imports
}

/// The imports that are left when all those are taken away that cannot be part of a circle.
fn circles(modules: &Modules) -> Vec<String> {
    let mut left = imports(modules);
    loop {
        let before = left.clone();
        left.retain(|(from, to)| {
            before.iter().any(|other| other.0 == *to) && before.iter().any(|other| other.1 == *from)
        });
        if left == before {
            return left
                .iter()
                .map(|(from, to)| format!("{} → {}", from.join("::"), to.join("::")))
                .collect();
        }
    }
}

/// The imports between children of `parent` that lead to a child of a higher `rank`.
fn against_the_order(
    modules: &Modules,
    parent: &[&str],
    rank: impl Fn(&str) -> usize,
) -> Vec<String> {
    let mut wrong = Vec::new();
    for (from, to) in imports(modules) {
        let depth = from.len() - 1;
        if from[..depth] == *parent && rank(&from[depth]) < rank(&to[depth]) {
            wrong.push(format!("{} → {}", from[depth], to[depth]));
        }
    }
    wrong
}

/// The rank of a module among `layers`, which must list it.
fn rank_in(layers: &[&str]) -> impl Fn(&str) -> usize {
    move |name| {
        let rank = layers.iter().position(|layer| *layer == name);
        rank.unwrap_or_else(|| panic!("{name} is no layer"))
    }
}

#[test]
fn layers_import_only_from_those_before_them() {
    assert_eq!(against_the_order(&modules_of("regc-codegen"), &[], rank_in(&LAYERS)), [""; 0]);
    let mut modules = modules_of("regc-backend");
    let rank = || rank_in(&BACKEND_LAYERS);
    assert_eq!(against_the_order(&modules, &[], rank()), [""; 0]);
    // The check sees a wrong import, through a re-export too.
    *modules.get_mut(&vec!["base".to_string()]).unwrap() += "use crate::hosted::{Error, Request};";
    *modules.get_mut(&vec!["dfa".to_string()]).unwrap() +=
        "use crate::{emit::{File}, hosted::Api};";
    assert_eq!(against_the_order(&modules, &[], rank()), ["base → hosted", "dfa → emit"]);
}

#[test]
fn the_frontend_imports_one_way_too() {
    let mut modules = modules_of("regc-thompson");
    let rank =
        |name: &str| FRONTEND_LAYERS.iter().position(|layer| *layer == name).map_or(0, |at| at + 1);
    assert_eq!(against_the_order(&modules, &[], rank), [""; 0]);
    assert_eq!(against_the_order(&modules, &["source"], rank_in(&READER_LAYERS)), [""; 0]);

    *modules.get_mut(&vec!["nfa".to_string()]).unwrap() += "use crate::source::Lexer;";
    assert_eq!(against_the_order(&modules, &[], rank), ["nfa → source"]);
    *modules.get_mut(&vec!["source".to_string(), "lexer".into()]).unwrap() += "use super::Input;";
    assert_eq!(
        against_the_order(&modules, &["source"], rank_in(&READER_LAYERS)),
        ["lexer → input"]
    );
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    for name in CRATES {
        assert_eq!(circles(&modules_of(name)), [""; 0], "in {name}");
    }
    let mut modules = modules_of("regc-thompson");
    *modules.get_mut(&vec!["syntax".to_string(), "habits".into()]).unwrap() +=
        "use super::hints::hint;";
    assert_eq!(
        circles(&modules),
        ["syntax::habits → syntax::hints", "syntax::hints → syntax::habits"]
    );
}

#[test]
fn only_the_builder_and_the_stack_use_clocks_threads_and_files() {
    let machine = regex!("^std::(fs|io|env|thread|process|net|time::Instant|time::SystemTime)\\b");
    let modules = CRATES.into_iter().flat_map(modules_of);
    // This file is only printed, for the users who ask for it.
    let modules = modules.filter(|(path, _)| path[..] != ["runtime", "api", "reader"]);
    let users: BTreeSet<_> = modules
        .filter(|(_, code)| !paths(code, machine).is_empty())
        .map(|(path, _)| path.first().cloned().unwrap_or_default())
        .collect();
    assert_eq!(Vec::from_iter(users), ["builder", "stack"]);
}
