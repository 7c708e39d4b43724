//! Random patterns in fancy syntax as trees, and a naive backtracking matcher for those trees.
//!
//! It shares no code with regc or with fancy-regex, and takes exponential time. So it settles who is
//! right where the two differ.

use std::fmt;
use std::ops::Range;

use fastrand::Rng;

use super::oracle::Groups;
use super::random::pick;

/// A pattern. Its `Display` is fancy syntax.
#[derive(Clone, Debug)]
pub enum Tree {
    /// One character of a class that [`is_in`] knows.
    Class(&'static str),
    /// `^`, `$`, `\b`, `\B`, `\G` or `\K`.
    Mark(&'static str),
    Concat(Vec<Tree>),
    Union(Vec<Tree>),
    Repeat {
        sub: Box<Tree>,
        min: usize,
        max: Option<usize>,
        is_lazy: bool,
    },
    Group {
        number: usize,
        sub: Box<Tree>,
    },
    Around {
        is_behind: bool,
        is_negated: bool,
        sub: Box<Tree>,
    },
    Atomic(Box<Tree>),
    Backreference(usize),
    IfMatched {
        number: usize,
        then: Box<Tree>,
        otherwise: Box<Tree>,
    },
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_in(class: &str, c: char) -> bool {
    match class {
        "." => c != '\n',
        r"\w" => is_word(c),
        r"\s" => c.is_whitespace(),
        "[ab]" => matches!(c, 'a' | 'b'),
        "[^a]" => c != 'a',
        "[bя€]" => matches!(c, 'b' | 'я' | '€'),
        literal => literal.starts_with(c),
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Class(text) | Self::Mark(text) => f.write_str(text),
            Self::Concat(items) => items.iter().try_for_each(|item| item.fmt(f)),
            Self::Union(items) => {
                let items: Vec<_> = items.iter().map(Self::to_string).collect();
                write!(f, "(?:{})", items.join("|"))
            }
            Self::Repeat { sub, min, max, is_lazy } => {
                let max = max.map_or(String::new(), |max| max.to_string());
                write!(f, "(?:{sub}){{{min},{max}}}{}", if *is_lazy { "?" } else { "" })
            }
            Self::Group { sub, .. } => write!(f, "({sub})"),
            Self::Around { is_behind, is_negated, sub } => {
                let side = if *is_behind { "<" } else { "" };
                write!(f, "(?{side}{}{sub})", if *is_negated { '!' } else { '=' })
            }
            Self::Atomic(sub) => match &**sub {
                repeat @ Self::Repeat { is_lazy: false, .. } => write!(f, "{repeat}+"),
                other => write!(f, "(?>{other})"),
            },
            Self::Backreference(number) => write!(f, r"\k<{number}>"),
            Self::IfMatched { number, then, otherwise } => {
                write!(f, "(?({number}){then}|{otherwise})")
            }
        }
    }
}

/// Makes one random pattern.
pub struct Generator<'a> {
    rng: &'a mut Rng,
    group_count: usize,
    /// The groups so far that match few strings.
    small_groups: Vec<usize>,
    /// Whether it may have `\G` and `\K`.
    has_search_marks: bool,
}

/// What a part of a pattern is inside.
#[derive(Clone, Copy, Default)]
struct Place {
    is_in_look_around: bool,
    /// In a look-behind of variable length, engines differ on which text a group gets.
    may_have_groups: bool,
}

/// A pattern with the number of its groups, which includes group 0.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub tree: Tree,
    pub group_count: usize,
}

impl<'a> Generator<'a> {
    /// Returns a pattern of about this `depth`. None of its loops can go round without reading.
    pub fn pattern(rng: &'a mut Rng, depth: u32, has_search_marks: bool) -> Pattern {
        let mut generator =
            Self { rng, group_count: 1, small_groups: Vec::new(), has_search_marks };
        let place = Place { is_in_look_around: false, may_have_groups: true };
        let tree = Tree::Concat(generator.several(depth, place));
        Pattern { tree, group_count: generator.group_count }
    }

    fn several(&mut self, depth: u32, place: Place) -> Vec<Tree> {
        (0..self.rng.usize(2..4)).map(|_| self.tree(depth - 1, place)).collect()
    }

    fn tree(&mut self, depth: u32, place: Place) -> Tree {
        match if depth == 0 { 0 } else { self.rng.u32(..20) } {
            0..=2 => self.leaf(place),
            3..=6 => Tree::Concat(self.several(depth, place)),
            7 | 8 => Tree::Union(self.several(depth, place)),
            9..=11 => self.repeat(depth, place),
            12 if place.may_have_groups => self.group(|this| this.tree(depth - 1, place)),
            13 if place.may_have_groups => self.small_group(),
            14 => Tree::Atomic(Box::new(self.repeat(depth, place))),
            15 => Tree::Atomic(Box::new(self.tree(depth - 1, place))),
            _ => self.look_around(depth, place),
        }
    }

    fn class(&mut self) -> Tree {
        const CLASSES: [&str; 14] =
            ["a", "a", "a", "b", "b", "c", " ", "я", ".", r"\w", r"\s", "[ab]", "[^a]", "[bя€]"];
        Tree::Class(pick(self.rng, &CLASSES))
    }

    fn leaf(&mut self, place: Place) -> Tree {
        let small_group = self.rng.choice(&self.small_groups).copied();
        match (self.rng.u32(..16), small_group) {
            (0, _) => Tree::Mark(pick(self.rng, &["^", "$", r"\b", r"\B"])),
            (1, _) if self.has_search_marks && !place.is_in_look_around => {
                Tree::Mark(pick(self.rng, &[r"\G", r"\K"]))
            }
            (2..=5, Some(number)) => Tree::Backreference(number),
            (6, Some(number)) => {
                let then = Box::new(self.class());
                Tree::IfMatched { number, then, otherwise: Box::new(self.class()) }
            }
            _ => self.class(),
        }
    }

    fn repeat(&mut self, depth: u32, place: Place) -> Tree {
        let min = self.rng.usize(..3) * self.rng.usize(..2);
        let max = self.rng.bool().then(|| min + self.rng.usize(1..3));
        let mut sub = self.tree(depth - 1, place);
        if sub.can_be_empty() {
            sub = Tree::Concat(vec![sub, self.class()]);
        }
        Tree::Repeat { sub: Box::new(sub), min, max, is_lazy: self.rng.u32(..4) == 0 }
    }

    fn group(&mut self, sub: impl FnOnce(&mut Self) -> Tree) -> Tree {
        let number = self.group_count;
        self.group_count += 1;
        Tree::Group { number, sub: Box::new(sub(self)) }
    }

    fn small_group(&mut self) -> Tree {
        self.small_groups.push(self.group_count);
        let word = |this: &mut Self| {
            let letters =
                (0..this.rng.usize(1..3)).map(|_| pick(this.rng, &["a", "b", "[ab]", "я"]));
            Tree::Concat(letters.map(Tree::Class).collect())
        };
        self.group(|this| Tree::Union(vec![word(this), word(this)]))
    }

    fn look_around(&mut self, depth: u32, place: Place) -> Tree {
        let is_behind = self.rng.u32(..5) < 2;
        let may_have_groups = place.may_have_groups && !is_behind;
        let inside = Place { is_in_look_around: true, may_have_groups };
        let sub = if is_behind && place.may_have_groups && self.rng.u32(..4) == 0 {
            let rounds = self.rng.usize(1..3);
            let sub = Box::new(self.group(Self::class));
            Tree::Repeat { sub, min: rounds, max: Some(rounds), is_lazy: false }
        } else {
            Tree::Concat((0..self.rng.usize(1..3)).map(|_| self.tree(depth - 1, inside)).collect())
        };
        Tree::Around { is_behind, is_negated: self.rng.bool(), sub: Box::new(sub) }
    }
}

impl Tree {
    fn can_be_empty(&self) -> bool {
        match self {
            Self::Class(_) | Self::IfMatched { .. } | Self::Backreference(_) => false,
            Self::Mark(_) | Self::Around { .. } => true,
            Self::Concat(items) => items.iter().all(Self::can_be_empty),
            Self::Union(items) => items.iter().any(Self::can_be_empty),
            Self::Repeat { sub, min, .. } => *min == 0 || sub.can_be_empty(),
            Self::Group { sub, .. } | Self::Atomic(sub) => sub.can_be_empty(),
        }
    }
}

/// A path through a pattern, as far as it has come.
#[derive(Clone)]
struct Path {
    at: usize,
    /// Where the reported match begins.
    start: usize,
    groups: Groups,
}

/// What must match after a tree. It returns the path that does.
type Rest<'a> = &'a dyn Fn(Path) -> Option<Path>;

/// One search in a text.
struct Search<'a> {
    text: &'a str,
    /// Where `\G` holds.
    search_start: Option<usize>,
}

impl Search<'_> {
    /// Returns the first path that matches `tree` after `path`, and then `rest`.
    fn first(&self, tree: &Tree, mut path: Path, rest: Rest) -> Option<Path> {
        match tree {
            Tree::Class(class) => {
                path.at +=
                    self.text[path.at..].chars().next().filter(|&c| is_in(class, c))?.len_utf8();
                rest(path)
            }
            Tree::Mark(r"\K") => rest(Path { start: path.at, ..path }),
            Tree::Mark(mark) => self.holds(mark, path.at).then(|| rest(path))?,
            Tree::Concat(items) => self.sequence(items, path, rest),
            Tree::Union(items) => {
                items.iter().find_map(|item| self.first(item, path.clone(), rest))
            }
            Tree::Repeat { .. } => self.rounds(tree, 0, path, rest),
            Tree::Group { number, sub } => {
                let start = path.at;
                self.first(sub, path, &|mut inside| {
                    inside.groups[*number] = Some(start..inside.at);
                    rest(inside)
                })
            }
            Tree::Around { is_behind, is_negated, sub } => {
                let at = path.at;
                let inside = if *is_behind {
                    let mut starts = (0..=at).filter(|&start| self.text.is_char_boundary(start));
                    starts.find_map(|start| {
                        let from = Path { at: start, ..path.clone() };
                        self.first(sub, from, &|end| (end.at == at).then_some(end))
                    })
                } else {
                    self.first(sub, path.clone(), &Some)
                };
                match (inside, is_negated) {
                    (Some(inside), false) => rest(Path { at, ..inside }),
                    (None, true) => rest(path),
                    _ => None,
                }
            }
            Tree::Atomic(sub) => rest(self.first(sub, path, &Some)?),
            Tree::Backreference(number) => {
                let word = &self.text[path.groups[*number].clone()?];
                self.text[path.at..]
                    .starts_with(word)
                    .then(|| rest(Path { at: path.at + word.len(), ..path }))?
            }
            Tree::IfMatched { number, then, otherwise } => {
                let branch = if path.groups[*number].is_some() { then } else { otherwise };
                self.first(branch, path, rest)
            }
        }
    }

    fn holds(&self, mark: &str, at: usize) -> bool {
        let is_boundary =
            self.text[..at].ends_with(is_word) != self.text[at..].starts_with(is_word);
        match mark {
            "^" => at == 0,
            "$" => at == self.text.len(),
            r"\b" => is_boundary,
            r"\B" => !is_boundary,
            _ => self.search_start == Some(at),
        }
    }

    fn sequence(&self, items: &[Tree], path: Path, rest: Rest) -> Option<Path> {
        let Some((first, others)) = items.split_first() else { return rest(path) };
        self.first(first, path, &|path| self.sequence(others, path, rest))
    }

    /// Matches the rounds of `repeat` after the first `done`.
    fn rounds(&self, repeat: &Tree, done: usize, path: Path, rest: Rest) -> Option<Path> {
        let Tree::Repeat { sub, min, max, is_lazy } = repeat else { unreachable!() };
        let again = || {
            let next = &|path| self.rounds(repeat, done + 1, path, rest);
            (Some(done) != *max).then(|| self.first(sub, path.clone(), next))?
        };
        let leave = || (done >= *min).then(|| rest(path.clone()))?;
        if *is_lazy { leave().or_else(again) } else { again().or_else(leave) }
    }
}

impl Pattern {
    fn match_at(&self, search: &Search, at: usize, rest: Rest) -> Option<Groups> {
        let path = Path { at, start: at, groups: vec![None; self.group_count] };
        let Path { at: end, start, mut groups } = search.first(&self.tree, path, rest)?;
        groups[0] = Some(start..end);
        Some(groups)
    }

    /// Whether it matches all of `text`.
    pub fn accepts(&self, text: &str) -> bool {
        let search = Search { text, search_start: Some(0) };
        self.match_at(&search, 0, &|path| (path.at == text.len()).then_some(path)).is_some()
    }

    fn search(&self, text: &str, from: usize, is_continued: bool) -> Option<Groups> {
        let search = Search { text, search_start: is_continued.then_some(from) };
        let mut starts = (from..=text.len()).filter(|&at| text.is_char_boundary(at));
        starts.find_map(|at| self.match_at(&search, at, &Some))
    }

    /// Returns the span of the first match from `from` on.
    pub fn find_at(&self, text: &str, from: usize) -> Option<Range<usize>> {
        self.search(text, from, true)?.swap_remove(0)
    }

    /// Returns the groups of all matches, by the rules of fancy-regex for empty ones.
    pub fn captures(&self, text: &str) -> Vec<Groups> {
        let mut matches = Vec::new();
        let mut from = 0;
        let mut is_continued = true;
        let mut last_end = None;
        while let Some(groups) = self.search(text, from, is_continued) {
            let span = groups[0].clone().unwrap();
            is_continued = span.end != from;
            from = span.end;
            if span.is_empty() {
                from += text[from..].chars().next().map_or(1, char::len_utf8);
            }
            if last_end.replace(span.end) != Some(span.end) || !span.is_empty() {
                matches.push(groups);
            }
        }
        matches
    }
}

/// A text of up to `most` characters that random patterns often match.
pub fn text(rng: &mut Rng, most: usize) -> String {
    let rarity = rng.u32(2..8);
    let character = |rng: &mut Rng| match rng.u32(..rarity) {
        0 => pick(rng, &[" ", " ", "\n", "я", "я", "€", "𝛃", "-", "c"]),
        _ => pick(rng, &["a", "a", "a", "b", "b", "c"]),
    };
    (0..rng.usize(..=most)).map(|_| character(rng)).collect()
}
