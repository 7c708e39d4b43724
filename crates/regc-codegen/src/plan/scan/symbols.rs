//! How search, captures and lexers cut the input into symbols.

use regc_thompson::{ClassId, Expr, Id, Label, Unit};

use crate::base::options::Options;
use crate::plan::Planning;
use crate::plan::outline::Choice;
use crate::plan::tables::cells::Cells;
use crate::plan::tables::class_map::{ClassMap, Purpose};
use crate::source::program::Program;

#[derive(Debug)]
pub(crate) struct Symbols {
    /// The class of each byte that is a symbol.
    pub(crate) byte_classes: Cells,
    /// The classes beyond ASCII, or `None` if each byte is a symbol.
    pub(crate) wide: Option<ClassMap>,
    /// The context of each class, unless all have the same.
    pub(crate) contexts: Option<Cells>,
}

impl Symbols {
    pub(in crate::plan) fn new(planning: &Planning) -> Self {
        let (alphabet, is_utf8) = (planning.program.alphabet(), planning.reads_utf8);
        let bytes = 0..if is_utf8 { 0x80 } else { 0x100 };
        let contexts =
            ClassId::first(alphabet.class_count()).map(|class| alphabet.context_of(class).index());
        Self {
            byte_classes: Cells::new(bytes.map(|byte| alphabet.class_of(byte).index())),
            wide: is_utf8.then(|| {
                let shared = planning.options.is_hosted.then(|| ClassMap::by_kind(alphabet));
                shared
                    .flatten()
                    .unwrap_or_else(|| ClassMap::new(alphabet, Purpose::Speed, Id::index))
            }),
            contexts: (alphabet.contexts().len() > 2).then(|| Cells::new(contexts)),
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

/// Whether the symbols are characters. Bytes can stand in for them if nothing beyond ASCII matches
/// or is told apart, and no empty match could fall between them.
pub(in crate::plan) fn reads_utf8(program: &Program, options: &Options) -> bool {
    let alphabet = program.alphabet();
    let nullable = program.expr().map_or(options.searches(), Expr::is_nullable);
    let beyond_ascii = alphabet.class_of(0x80);
    let matches_beyond = |label| match label {
        Label::Set(set) => alphabet.classes(set).binary_search(&beyond_ascii).is_ok(),
        _ => false,
    };
    alphabet.unit() == Unit::Char
        && (nullable
            || alphabet.runs().last().is_some_and(|run| run.0 > 0x80)
            || program.nfa.all_edges().any(|(_, edge)| matches_beyond(edge.label)))
}
