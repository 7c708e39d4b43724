//! How a search or a lexer cuts the input into symbols, and finds the class of each.
//!
//! A byte that is a symbol by itself has its class in a table. A character beyond ASCII is decoded
//! and looked up in a [`ClassMap`], unless the pattern lets the scan treat all bytes as symbols.

use regc_thompson::{ClassId, Expr, Id, Label, Unit};

use crate::base::options::Options;
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::class_map::{ClassMap, Purpose};
use crate::source::program::Program;

/// The contexts that every alphabet has: the edge of the input, and any symbol.
const TRIVIAL_CONTEXTS: usize = 2;

/// The tables that give the class and the context of a symbol.
#[derive(Debug)]
pub(crate) struct Symbols {
    /// The class of each byte that is a symbol: 128 of them for UTF-8, and otherwise all 256.
    pub(crate) byte_classes: Cells,
    /// The classes of the symbols beyond ASCII, or `None` if each byte is a symbol.
    pub(crate) wide: Option<ClassMap>,
    /// The context of each class, or `None` if all have the same.
    pub(crate) contexts: Option<Cells>,
    /// Whether a character of three bytes is decoded with no call, as one of two bytes always is.
    pub(crate) inlines_three_bytes: bool,
}

impl Symbols {
    pub(in crate::plan) fn new(planning: &Planning) -> Self {
        let alphabet = planning.program.alphabet();
        let bytes = 0..if planning.reads_utf8 { 0x80 } else { 0x100 };
        let contexts =
            ClassId::first(alphabet.class_count()).map(|class| alphabet.context_of(class).index());
        Self {
            byte_classes: Cells::new(bytes.map(|byte| alphabet.class_of(byte).index())),
            wide: planning.reads_utf8.then(|| wide_classes(planning)),
            contexts: (alphabet.contexts().len() > TRIVIAL_CONTEXTS).then(|| Cells::new(contexts)),
            inlines_three_bytes: false,
        }
    }

    pub(in crate::plan) fn outline(&self) -> Choice {
        let bytes = self.byte_classes.bytes.len();
        match &self.wide {
            Some(map) => Choice::new("symbols", "characters", "some beyond ASCII matter")
                .sized(bytes + map.bytes()),
            None => Choice::new("symbols", "bytes", "each symbol that can match is one byte")
                .sized(bytes),
        }
    }
}

/// Plans the map from characters to classes. Hosted output uses the tables of `regc-static` where
/// those tell all its classes apart.
fn wide_classes(planning: &Planning) -> ClassMap {
    let alphabet = planning.program.alphabet();
    if planning.options.is_hosted
        && let Some(shared) = ClassMap::by_kind(alphabet)
    {
        return shared;
    }
    ClassMap::new(alphabet, Purpose::Speed, Id::index)
}

/// Returns true if scans must decode UTF-8.
///
/// Even a pattern on characters can run on bytes, if it does not tell the characters beyond ASCII
/// apart, matches none of them, and has no empty match that could fall between their bytes.
pub(in crate::plan) fn reads_utf8(program: &Program, options: &Options) -> bool {
    let alphabet = program.alphabet();
    if alphabet.unit() != Unit::Char {
        return false;
    }
    let may_match_empty = program.expr().map_or(options.searches(), Expr::is_nullable);
    let tells_wide_apart = alphabet.runs().last().is_some_and(|run| run.start > 0x80);
    let wide_class = alphabet.class_of(0x80);
    let matches_wide = |label| match label {
        Label::Set(set) => alphabet.classes(set).binary_search(&wide_class).is_ok(),
        _ => false,
    };
    // The NFA of a whole input may lack the edges of a look-around.
    let looks_at_wide =
        |node: &Expr| matches!(*node, Expr::Set(set) if matches_wide(Label::Set(set)));
    may_match_empty
        || tells_wide_apart
        || (program.looks_around()
            && program.expr().is_some_and(|expr| expr.contains(&looks_at_wide)))
        || program.nfa.all_edges().any(|(_, edge)| matches_wide(edge.label))
}
