//! The kernels of `accepts` for one automaton, and the tables that they run on.

use regc_thompson::{Alphabet, INVALID, Id, LimitError};

use super::columns::Columns;
use super::leaps::leaps;
use super::table::Rows;
use super::{
    ClassMap, Digrams, Lengths, Planner, Purpose, Reader, Recognizer, Scalar, Table, Template,
    Weighted, choose,
};
use crate::dfa::paths::ShortestPaths;
use crate::dfa::{MinDfa, MinId};

impl Planner<'_> {
    /// Picks the kernels of `dfa`, whose symbols are characters if it `decodes`.
    pub(super) fn tabulate(
        &mut self,
        dfa: MinDfa,
        alphabet: Alphabet,
        decodes: bool,
    ) -> Result<Recognizer, LimitError> {
        let lengths = Lengths::of(&dfa);
        self.tabulate_up_to(dfa, alphabet, decodes, lengths)
    }

    /// The same for inputs of `lengths`.
    pub(super) fn tabulate_up_to(
        &mut self,
        dfa: MinDfa,
        alphabet: Alphabet,
        decodes: bool,
        lengths: Lengths,
    ) -> Result<Recognizer, LimitError> {
        let columns = Columns::new(&dfa, &alphabet, self.budget)?;
        let (shape, column_count) = (columns.shape(&dfa), columns.count());
        let home = (lengths == Lengths::Endless).then(|| most_entered(&dfa)).flatten();
        let column_of = |symbol| columns.of(alphabet.class_of(symbol));
        let ascii_columns = (0..0x80).map(column_of).max().unwrap_or(0) + 1;

        let depth =
            || dfa.states().next_back().map_or(0, |last| ShortestPaths::new(&dfa).to(last).len());
        let (scalar, kernel, reason) = choose::scalar(shape, lengths, depth, self.options.kernel);
        self.chose("accepts", kernel.name(), reason);
        let vector = choose::vector(shape, ascii_columns, lengths, self.options.kernel)
            .filter(|_| self.options.simd)
            .map(|(vector, kernel, reason)| {
                self.chose("accepts, simd", kernel.name(), reason);
                vector
            });
        let is_table = scalar == Scalar::Packed || !shape.is_readable();
        let table = is_table.then(|| self.table(&dfa, &columns, scalar)).transpose()?;
        let idle = if scalar == Scalar::Shift {
            (column_count + 1).next_power_of_two() - 1
        } else {
            column_count
        };
        let digrams = (decodes && home.is_some() && idle <= 0xFF)
            .then(|| Digrams::new(column_of, idle, column_of(INVALID)));
        let purpose = if digrams.is_some() { Purpose::FourBytes } else { Purpose::Size };
        let wide = decodes.then(|| ClassMap::new(&alphabet, purpose, |class| columns.of(class)));
        let short = choose::short(shape, scalar);
        let varies = short.is_some() && !matches!(lengths, Lengths::Exactly(_));
        let template = varies.then(|| Template::of(&dfa, &alphabet)).flatten();
        if let Some(template) = &template {
            let reason = format!("the first {} bytes have a fixed form", template.ranges.len());
            self.chose("beginning", "template", reason);
        }
        let symbol = |byte| if byte >= 0x80 && decodes { INVALID } else { byte };
        let reader = Reader { columns: (0..=0xFF).map(symbol).map(column_of).collect(), vector };
        let weighted =
            (short.is_some() && is_table).then(|| Weighted::new(&dfa, &columns, &reader));
        Ok(Recognizer {
            dfa,
            alphabet,
            columns,
            wide,
            digrams,
            shape,
            lengths,
            scalar,
            short,
            weighted,
            template,
            reader,
            narrowing: None,
            table,
            home,
        })
    }

    fn table(
        &mut self,
        dfa: &MinDfa,
        columns: &Columns,
        scalar: Scalar,
    ) -> Result<Table, LimitError> {
        let (column_count, cells) = (columns.count(), |state| columns.cells(dfa, state));
        let mut rows = Rows::default();
        let stride = if let Scalar::Stride(stride) = scalar { stride } else { 0 };
        for state in dfa.states() {
            let leaping = if stride > 0 {
                leaps(state.index(), stride, column_count, |state| cells(MinId::new(state)))
            } else {
                Vec::new()
            };
            let leaping = leaping.into_iter().map(|(row, to)| (column_count + 1 + row, to));
            rows.push_row(
                cells(state)
                    .chain(dfa.is_accepting(state).then_some((column_count, 1)))
                    .chain(leaping),
            );
        }
        let columns = column_count + 1 + if stride > 0 { column_count.pow(stride) } else { 0 };
        rows.into_table(
            columns,
            |column| column != column_count,
            scalar == Scalar::Packed,
            self.budget,
        )
    }
}

fn most_entered(dfa: &MinDfa) -> Option<MinId> {
    let mut entries = vec![0u32; dfa.state_count()];
    dfa.states().flat_map(|state| dfa.edges(state)).for_each(|edge| entries[edge.to.index()] += 1);
    dfa.states()
        .rev()
        .filter(|&state| !dfa.edges(state).is_empty())
        .max_by_key(|state| entries[state.index()])
}
