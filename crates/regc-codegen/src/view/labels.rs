//! Names and symbol sets as text that regc can read back.

use std::cell::{OnceCell, RefCell};

use hashbrown::HashMap;
use regc_thompson::syntax::parse_class;
use regc_thompson::{Budget, Look, Symbol, SymbolSet, Unit};

use super::Column;
use crate::base::text::{escape_char, is_visible, quote};
use crate::source::is_epsilon;
use crate::source::program::Program;

/// The most ranges that are listed without looking for a named class.
const FEW_RANGES: usize = 6;
/// The most characters of a short label.
const SHORT: usize = 32;

/// `name`, in quotes if a `.fa` file could not hold it bare.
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
    named: OnceCell<Vec<(String, SymbolSet)>>,
    large: RefCell<HashMap<SymbolSet, String>>,
}

impl<'a> Labels<'a> {
    /// Labels that prefer the named classes which `program` mentions.
    pub fn new(program: &'a Program) -> Self {
        Self { program, named: OnceCell::new(), large: RefCell::default() }
    }

    /// The character, if `set` is one character.
    pub fn as_char(&self, set: &SymbolSet) -> Option<char> {
        set.only()
            .filter(|&symbol| symbol < 0x80 || self.program.alphabet().unit() == Unit::Char)
            .and_then(char::from_u32)
    }

    /// `set` as a `.fa` file has it: a character, in quotes if need be, or a class.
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

    /// [`symbols`](Self::symbols), cut if it is long. It cannot always be read back.
    pub fn short(&self, set: &SymbolSet) -> String {
        let label = self.symbols(set);
        label
            .char_indices()
            .nth(SHORT)
            .map_or(label.clone(), |(end, _)| format!("{}…]", &label[..end]))
    }

    /// A few symbols with commas between them, or else [`short`](Self::short).
    pub fn listed(&self, set: &SymbolSet) -> String {
        if set.is_empty() || set.len() > 4 {
            return self.short(set);
        }
        set.iter()
            .map(|symbol| self.symbols(&SymbolSet::single(symbol)))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// `column` as a `.fa` file has it.
    pub fn column(&self, column: &Column) -> String {
        match column {
            Column::Symbols(set) => self.symbols(set),
            Column::Epsilon => "ε".into(),
            Column::Look(look) => Self::look(*look).into(),
        }
    }

    /// `look` in regex syntax.
    pub fn look(look: Look) -> &'static str {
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

    /// Exactly `set`, as a class in regex syntax.
    pub fn class(&self, set: &SymbolSet) -> String {
        let set = set.intersection(&Unit::Char.all());
        if self.program.alphabet().unit() == Unit::Byte && set.iter().any(|byte| byte >= 0x80) {
            return format!(
                "(?-u:[{}])",
                ranges(&set, |byte| if byte < 0x80 {
                    member(byte)
                } else {
                    format!(r"\x{byte:02X}")
                })
            );
        }
        if set.ranges().len() <= FEW_RANGES {
            return self.bracket(&set, 0);
        }
        self.large.borrow_mut().entry(set).or_insert_with_key(|set| self.bracket(set, 2)).clone()
    }

    /// A class that uses named classes `depth` levels deep where they make it shorter.
    fn bracket(&self, set: &SymbolSet, depth: usize) -> String {
        let others = Unit::Char.all().without(set);
        if set.is_empty() || others.is_empty() {
            return if set.is_empty() { r"[^\s\S]" } else { r"[\s\S]" }.into();
        }
        let size = set.ranges().len().min(others.ranges().len());
        if depth > 0 && size > FEW_RANGES {
            let fits = self
                .named()
                .iter()
                .map(|(name, base)| (name, set.without(base), base.without(set)));
            let cost = |(_, extra, missing): &(_, SymbolSet, SymbolSet)| {
                self.cost(extra, depth) + self.cost(missing, depth)
            };
            if let Some((name, extra, missing)) =
                fits.min_by_key(cost).filter(|fit| cost(fit) < size)
            {
                if extra.is_empty() && missing.is_empty() {
                    return name.clone();
                }
                let part = |set: &SymbolSet, before: &str| {
                    if set.is_empty() {
                        String::new()
                    } else {
                        format!("{before}{}", self.bracket(set, depth - 1))
                    }
                };
                return format!("[{name}{}{}]", part(&extra, ""), part(&missing, "--"));
            }
        }
        if others.ranges().len() < set.ranges().len() {
            format!("[^{}]", ranges(&others, member))
        } else {
            format!("[{}]", ranges(set, member))
        }
    }

    /// About how many ranges and names `set` takes, one level below `depth`.
    fn cost(&self, set: &SymbolSet, depth: usize) -> usize {
        let plain = set.ranges().len();
        let near = self.named().iter().filter(|(_, base)| {
            depth > 1 && plain > FEW_RANGES && base.ranges().len().abs_diff(plain) < 40
        });
        near.map(|(_, base)| {
            1 + set.without(base).ranges().len() + base.without(set).ranges().len()
        })
        .fold(plain, usize::min)
    }

    fn named(&self) -> &[(String, SymbolSet)] {
        self.named.get_or_init(|| {
            let text = &self.program.document.text;
            let mention = |(at, _): (usize, _)| {
                let rest = &text[at + 2..];
                let length = if rest.starts_with('{') {
                    rest.bytes().take(60).position(|byte| byte == b'}')? + 1
                } else {
                    1
                };
                rest.get(..length)
                    .filter(|name| name.bytes().all(|byte| byte.is_ascii_graphic()))
                    .map(|name| format!(r"\p{name}"))
            };
            let mentioned = text
                .match_indices(r"\p")
                .chain(text.match_indices(r"\P"))
                .take(12)
                .filter_map(mention);
            let names =
                [r"\w", r"\d", r"\s", r"\pL"].map(String::from).into_iter().chain(mentioned);
            // Of two equally short labels the first is taken, so complements come last.
            let complements =
                names.clone().map(|name| format!(r"\{}{}", name[1..2].to_uppercase(), &name[2..]));
            let both = names.chain(complements);
            both.filter_map(|name| {
                Some((name.clone(), parse_class(&name, &mut Budget::default()).ok()?))
            })
            .collect()
        })
    }
}

fn member(symbol: Symbol) -> String {
    match char::from_u32(symbol).unwrap_or_default() {
        c @ ('\\' | '[' | ']' | '^' | '-' | '&' | '~') => format!("\\{c}"),
        c => escape_char(c),
    }
}

fn ranges(set: &SymbolSet, member: impl Fn(Symbol) -> String) -> String {
    let mut joined = set.ranges().to_vec();
    // A range of a class may span the surrogates.
    joined.dedup_by(|next, before| {
        (before.1, next.0) == (0xD7FF, 0xE000) && {
            before.1 = next.1;
            true
        }
    });
    let range = |(low, high): (Symbol, Symbol)| match high - low {
        0 => member(low),
        1 => member(low) + &member(high),
        _ => format!("{}-{}", member(low), member(high)),
    };
    joined.into_iter().map(range).collect()
}
