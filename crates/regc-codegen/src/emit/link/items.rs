//! Source text as items, which are kept or left out one by one.

/// The longest line that a function is put on.
const WIDTH: usize = 110;

/// What keeps an item in the output.
#[derive(Clone, Debug)]
pub(in crate::emit) enum Kept {
    /// It is part of the API.
    Always,
    /// A reference to this name.
    By(String),
    /// It is an `impl`: its type or else its trait, and its trait as a module and a name if that is a kernel's.
    With(String, Option<(String, String)>),
    /// Anything in its module.
    WithModule,
}

#[derive(Clone, Debug)]
pub(in crate::emit) struct Item {
    pub(in crate::emit) kept: Kept,
    /// With its docs and attributes, and not indented.
    pub(in crate::emit) text: String,
    /// Whether it refers to nothing, whatever words it has.
    pub(in crate::emit) is_leaf: bool,
}

impl Item {
    /// The one item of `text`.
    pub(in crate::emit) fn new(text: &str) -> Self {
        let text = compact(text);
        Self { kept: kept(head(&text)), text, is_leaf: false }
    }

    /// Lets a crate leave it unused, if it is public or an inherent `impl`.
    pub(in crate::emit) fn allow_dead_code(&mut self) {
        let head = head(&self.text);
        let is_inherent = head.starts_with("impl") && !head.contains(" for ");
        if is_inherent || head.starts_with("pub ") && !head.starts_with("pub use") {
            let at = self.text.find(head).unwrap_or(0);
            match self.text[..at].strip_suffix("]\n") {
                Some(before) => self.text.insert_str(before.len() + 1, " #[allow(dead_code)]"),
                None => self.text.insert_str(at, "#[allow(dead_code)]\n"),
            }
        }
    }

    /// The static `name`, whose `text` may be huge.
    pub(in crate::emit) fn table(text: String, name: &str) -> Self {
        Self { kept: Kept::By(name.into()), text, is_leaf: false }
    }
}

/// The first line of an item, from after its attributes.
fn head(text: &str) -> &str {
    let mut line = text.lines().find(|line| !line.starts_with("//")).unwrap_or_default();
    while line.starts_with("#[") {
        match line.split_once("] ") {
            Some((_, rest)) => line = rest,
            None => return head(text.split_once(line).map_or("", |parts| parts.1.trim_start())),
        }
    }
    line
}

fn kept(head: &str) -> Kept {
    let words = |text| -> Vec<&str> {
        str::split(text, |c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty())
            .collect()
    };
    if let Some(rest) = head.strip_prefix("impl") {
        // Neither the runtime nor the emitter has `> ` inside the parameters of an `impl`.
        let rest = if rest.starts_with('<') {
            rest.split_once("> ").map_or(rest, |parts| parts.1)
        } else {
            rest
        };
        let (path, own) = rest.split_once(" for ").unwrap_or(("", rest));
        let of_kernel = match words(path)[..] {
            [module, name] => Some((module.into(), name.into())),
            _ => None,
        };
        // That of a trait for a type of Rust's own goes with the trait.
        let owner = if own.trim_start().starts_with(char::is_uppercase) { own } else { path };
        return Kept::With(words(owner)[0].into(), of_kernel);
    }
    let words = words(head);
    match words.iter().position(|&word| {
        !["pub", "const", "unsafe", "fn", "static", "struct", "enum", "type", "trait"]
            .contains(&word)
    }) {
        _ if head.ends_with("::*;") => Kept::WithModule,
        Some(at) if words[at] == "use" => Kept::By(words[words.len() - 1].into()),
        Some(at) => Kept::By(words[at].into()),
        None => Kept::Always,
    }
}

/// The `//!` header and the items of a file of the runtime, which rustfmt has laid out. Its
/// imports from this crate are left out.
pub(in crate::emit) fn parse(file: &str) -> (String, Vec<Item>) {
    let (mut header, mut items, mut text) = (String::new(), Vec::new(), String::new());
    for line in file.lines() {
        let target = if line.starts_with("//!") { &mut header } else { &mut text };
        *target += line;
        target.push('\n');
        if !line.starts_with([' ', '/']) && line.ends_with([';', '}']) {
            let item = std::mem::take(&mut text);
            match item.trim() {
                item if item.starts_with("use crate::") || item.starts_with("use super::") => {}
                item => match item
                    .strip_suffix("};")
                    .and_then(|item| item.strip_prefix("use ")?.split_once('{'))
                {
                    Some((path, names)) => items.extend(
                        names.split(", ").map(|name| Item::new(&format!("use {path}{name};"))),
                    ),
                    None => items.push(Item::new(item)),
                },
            }
        }
    }
    (header, items)
}

/// `text` with attributes side by side, and each function of one short expression on one line.
fn compact(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines() {
        let code = line.trim_start();
        let is_attribute = |line: &str| line.trim_start().starts_with("#[") && line.ends_with(']');
        let is_signature =
            |line: &str| line.ends_with('{') && line.contains("fn ") && !line.contains("//");
        let fits = |parts: &[&str]| parts.iter().map(|part| part.len() + 1).sum::<usize>() < WIDTH;
        match &mut lines[..] {
            [.., last] if is_attribute(last) && is_attribute(code) => *last += &format!(" {code}"),
            [.., last]
                if last.trim_start() == "#[inline(always)]" && code.starts_with(['|', 'm']) =>
            {
                *last += &format!(" {code}");
            }
            [.., signature, body]
                if code == "}"
                    && is_signature(signature)
                    && !body.contains("//")
                    && fits(&[signature, body.trim_start()]) =>
            {
                *signature += &format!(" {} }}", body.trim_start());
                lines.pop();
            }
            _ => lines.push(line.into()),
        }
    }
    lines.join("\n")
}
