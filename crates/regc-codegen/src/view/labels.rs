//! Writes state names and sets of symbols as text that regc can read back.
//!
//! # Problem
//!
//! An automaton keeps a set of symbols only as ranges. `\w` has hundreds of them, which no table
//! or picture can show.
//!
//! # Idea
//!
//! A set with many ranges is described by how it differs from a *named class*: `\w`, `\d`, `\s`,
//! `\pL`, a `\p{…}` that the source mentions, or the complement of one of these. The class that
//! leaves the fewest ranges to list is taken. What is added or removed may use a named class too.
//!
//! # Example
//!
//! ```text
//! the set                       its label
//! a, b, c and x                 [a-cx]
//! every character but a         [^a]
//! the word characters but a     [\w--[a]]
//! ```
//!
//! # Invariants
//!
//! - A label denotes exactly its set, unless [`Labels::short`] has cut it.

use std::cell::{OnceCell, RefCell};

use hashbrown::HashMap;
use regc_backend::base::text::{escape_char, is_visible, quote};
use regc_backend::source::program::Program;
use regc_thompson::syntax::parse_class;
use regc_thompson::{Assertion, Budget, Look, Neighbor, Side, Symbol, SymbolSet, Unit};

use super::Column;
use regc_thompson::source::is_epsilon;

/// The most ranges that are listed without looking for a named class.
const FEW_RANGES: usize = 6;
/// The most characters of a short label.
const SHORT: usize = 32;
/// The most symbols that [`Labels::listed`] writes one by one.
const FEW_SYMBOLS: usize = 4;
/// How deep named classes may nest in a label.
const NAMED_DEPTH: usize = 2;
/// Two sets whose numbers of ranges differ by this much or more are not worth comparing.
const DISSIMILAR_RANGES: usize = 40;
/// The most `\p` and `\P` of a source that are looked at.
const MOST_MENTIONS: usize = 12;
/// The most bytes of the `{…}` after a `\p`.
const LONGEST_PROPERTY: usize = 60;

/// A class that regex syntax has a name for, such as `\w`.
#[derive(Debug)]
struct NamedClass {
    name: String,
    members: SymbolSet,
}

/// A set, as a named class with some symbols added and some removed.
struct Difference<'a> {
    base: &'a NamedClass,
    added: SymbolSet,
    removed: SymbolSet,
}

impl NamedClass {
    fn difference_to(&self, set: &SymbolSet) -> Difference<'_> {
        Difference {
            base: self,
            added: set.without(&self.members),
            removed: self.members.without(set),
        }
    }
}

/// Returns `name`, in quotes if a `.fa` file could not hold it without them.
pub fn quote_name(name: &str) -> String {
    let is_special = |c: char| !is_visible(c) || ",#\"[]{}\\|:=".contains(c);
    let is_bare = !name.is_empty()
        && !name.contains(is_special)
        && !name.starts_with(['\'', '*', '→', '-', '∅'])
        && name != "δ";
    if is_bare { name.into() } else { quote(name.as_bytes()) }
}

/// Writes the symbol sets of one program.
#[derive(Debug)]
pub struct Labels<'a> {
    program: &'a Program,
    /// Parsed on first use, since most programs have only small sets.
    named: OnceCell<Vec<NamedClass>>,
    /// The labels of the sets with many ranges, which are slow to find.
    cache: RefCell<HashMap<SymbolSet, String>>,
}

impl<'a> Labels<'a> {
    /// Returns a writer that knows the named classes which `program` mentions.
    pub fn new(program: &'a Program) -> Self {
        Self { program, named: OnceCell::new(), cache: RefCell::default() }
    }

    /// Returns the only member of `set`, if it has just one and that is a character.
    pub fn as_char(&self, set: &SymbolSet) -> Option<char> {
        set.only()
            .filter(|&symbol| symbol < 0x80 || self.program.alphabet().unit() == Unit::Char)
            .and_then(char::from_u32)
    }

    /// Writes `set` as a `.fa` file has it: as a character, in quotes if need be, or as a class.
    pub fn symbols(&self, set: &SymbolSet) -> String {
        match self.as_char(set) {
            Some(c)
                if is_visible(c)
                    && !",#'\"[]{}\\|:=".contains(c)
                    && !is_epsilon(&c.to_string()) =>
            {
                c.into()
            }
            Some(c @ ('\'' | '\\')) => format!("'\\{c}'"),
            Some(c) => format!("'{}'", escape_char(c)),
            None => self.class(set),
        }
    }

    /// Like [`symbols`](Self::symbols), but cuts a long label, which then cannot be read back.
    pub fn short(&self, set: &SymbolSet) -> String {
        let label = self.symbols(set);
        match label.char_indices().nth(SHORT) {
            Some((end, _)) => format!("{}…]", &label[..end]),
            None => label,
        }
    }

    /// Writes a few symbols with commas between them, and more as [`short`](Self::short) does.
    pub fn listed(&self, set: &SymbolSet) -> String {
        if set.is_empty() || set.len() > FEW_SYMBOLS {
            return self.short(set);
        }
        set.iter()
            .map(|symbol| self.symbols(&SymbolSet::single(symbol)))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// Writes `column` as a `.fa` file has it.
    pub fn column(&self, column: &Column) -> String {
        match column {
            Column::Symbols(set) => self.symbols(set),
            Column::Epsilon => "ε".into(),
            Column::Look(look) => self.look(*look),
        }
    }

    /// Writes `assertion` in regex syntax, or in fancy syntax if only that has it.
    pub fn look(&self, assertion: Assertion) -> String {
        match assertion {
            Assertion::Holds(look) => Self::anchor(look).into(),
            Assertion::Fails(look) => format!("(?!{})", Self::anchor(look)),
            Assertion::Neighbor(Neighbor { side, is_negated, set }) => {
                let side = if side == Side::Behind { "<" } else { "" };
                let sign = if is_negated { '!' } else { '=' };
                format!("(?{side}{sign}{})", self.class(self.program.universe.sets.get(set)))
            }
        }
    }

    fn anchor(look: Look) -> &'static str {
        match look {
            Look::Start => r"\A",
            Look::End => r"\z",
            Look::StartLF => "(?m:^)",
            Look::EndLF => "(?m:$)",
            Look::StartCRLF => "(?mR:^)",
            Look::EndCRLF => "(?mR:$)",
            Look::WordAscii => r"(?-u:\b)",
            Look::WordAsciiNegate => r"(?-u:\B)",
            Look::WordStartAscii => r"(?-u:\<)",
            Look::WordEndAscii => r"(?-u:\>)",
            Look::WordStartHalfAscii => r"(?-u:\b{start-half})",
            Look::WordEndHalfAscii => r"(?-u:\b{end-half})",
            Look::WordUnicode => r"\b",
            Look::WordUnicodeNegate => r"\B",
            Look::WordStartUnicode => r"\<",
            Look::WordEndUnicode => r"\>",
            Look::WordStartHalfUnicode => r"\b{start-half}",
            Look::WordEndHalfUnicode => r"\b{end-half}",
        }
    }

    /// Writes exactly `set` as a class in regex syntax.
    pub fn class(&self, set: &SymbolSet) -> String {
        let set = set.intersection(&Unit::Char.all());
        if self.program.alphabet().unit() == Unit::Byte && set.iter().any(|byte| byte >= 0x80) {
            return format!("(?-u:[{}])", ranges(&set, byte_member));
        }
        if set.ranges().len() <= FEW_RANGES {
            return self.bracket(&set, 0);
        }
        let mut cache = self.cache.borrow_mut();
        cache.entry(set).or_insert_with_key(|set| self.bracket(set, NAMED_DEPTH)).clone()
    }

    /// Writes `set` as a class, with named classes up to `depth` levels deep where they make it
    /// shorter.
    fn bracket(&self, set: &SymbolSet, depth: usize) -> String {
        let complement = Unit::Char.all().without(set);
        if set.is_empty() {
            return r"[^\s\S]".into();
        }
        if complement.is_empty() {
            return r"[\s\S]".into();
        }
        let plain_cost = set.ranges().len().min(complement.ranges().len());
        if depth > 0 && plain_cost > FEW_RANGES {
            let cost = |difference: &Difference| {
                self.cost(&difference.added, depth) + self.cost(&difference.removed, depth)
            };
            let nearest = self.named().iter().map(|base| base.difference_to(set)).min_by_key(cost);
            if let Some(nearest) = nearest
                && cost(&nearest) < plain_cost
            {
                return self.difference(&nearest, depth - 1);
            }
        }
        if complement.ranges().len() < set.ranges().len() {
            format!("[^{}]", ranges(&complement, member))
        } else {
            format!("[{}]", ranges(set, member))
        }
    }

    /// Writes `[name[added]--[removed]]`, without the parts that are empty.
    fn difference(&self, difference: &Difference, depth: usize) -> String {
        let Difference { base, added, removed } = difference;
        let mut text = base.name.clone();
        if added.is_empty() && removed.is_empty() {
            return text;
        }
        if !added.is_empty() {
            text += &self.bracket(added, depth);
        }
        if !removed.is_empty() {
            text += "--";
            text += &self.bracket(removed, depth);
        }
        format!("[{text}]")
    }

    /// Estimates how many ranges and names it takes to write `set` one level below `depth`.
    fn cost(&self, set: &SymbolSet, depth: usize) -> usize {
        let plain_cost = set.ranges().len();
        if depth <= 1 || plain_cost <= FEW_RANGES {
            return plain_cost;
        }
        self.named()
            .iter()
            .filter(|base| base.members.ranges().len().abs_diff(plain_cost) < DISSIMILAR_RANGES)
            .map(|base| base.difference_to(set))
            .map(|Difference { added, removed, .. }| {
                1 + added.ranges().len() + removed.ranges().len()
            })
            .fold(plain_cost, usize::min)
    }

    fn named(&self) -> &[NamedClass] {
        self.named.get_or_init(|| named_classes(&self.program.document.text))
    }
}

/// Returns the common named classes, those that `source` mentions, and their complements.
fn named_classes(source: &str) -> Vec<NamedClass> {
    let mentions = source.match_indices(r"\p").chain(source.match_indices(r"\P"));
    let mentioned = mentions
        .take(MOST_MENTIONS)
        .filter_map(|(at, escape)| property_at(&source[at + escape.len()..]))
        .map(|property| format!(r"\p{property}"));
    let names = [r"\w", r"\d", r"\s", r"\pL"].map(String::from).into_iter().chain(mentioned);
    // Of two equally short labels the first is taken, so complements come last.
    let complements =
        names.clone().map(|name| format!(r"\{}{}", name[1..2].to_uppercase(), &name[2..]));
    let parsed = |name: String| {
        let members = parse_class(&name, &mut Budget::default()).ok()?;
        Some(NamedClass { name, members })
    };
    names.chain(complements).filter_map(parsed).collect()
}

/// Returns the `L` or `{Greek}` that `text`, which follows a `\p`, begins with.
fn property_at(text: &str) -> Option<&str> {
    let length = if text.starts_with('{') {
        text.bytes().take(LONGEST_PROPERTY).position(|byte| byte == b'}')? + 1
    } else {
        1
    };
    text.get(..length).filter(|name| name.bytes().all(|byte| byte.is_ascii_graphic()))
}

/// Writes a byte for the inside of a class.
fn byte_member(byte: Symbol) -> String {
    if byte < 0x80 { member(byte) } else { format!(r"\x{byte:02X}") }
}

/// Writes a character for the inside of a class.
fn member(symbol: Symbol) -> String {
    match char::from_u32(symbol).unwrap_or_default() {
        c @ ('\\' | '[' | ']' | '^' | '-' | '&' | '~') => format!("\\{c}"),
        c => escape_char(c),
    }
}

/// Writes the inside of a class, such as `a-cx`. `member` writes one symbol.
fn ranges(set: &SymbolSet, member: impl Fn(Symbol) -> String) -> String {
    const BEFORE_SURROGATES: Symbol = 0xD7FF;
    const AFTER_SURROGATES: Symbol = 0xE000;
    let mut text = String::new();
    let mut ranges = set.ranges().iter().copied().peekable();
    while let Some((low, mut high)) = ranges.next() {
        // A set never holds a surrogate, but a range of a class may span them.
        if high == BEFORE_SURROGATES
            && let Some((_, next_high)) =
                ranges.next_if(|&(next_low, _)| next_low == AFTER_SURROGATES)
        {
            high = next_high;
        }
        text += &member(low);
        if high - low > 1 {
            text.push('-');
        }
        if high > low {
            text += &member(high);
        }
    }
    text
}
