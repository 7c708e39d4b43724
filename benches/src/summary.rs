//! One line for each kind of work against each peer, and the rows that regc loses.

use indexmap::IndexSet;

use crate::report::{PeerTime, REGC_ENTRANTS, Row};

pub const BEST: &str = "the best of them";
/// A smaller loss is within the noise of a row.
const LOSS: f64 = 0.9;

/// A peer's time over that of one of regc's entrants, on the rows of a kind.
pub struct Ratios {
    pub mean: f64,
    pub lowest: f64,
}

pub struct Summary<'a> {
    pub kind: &'a str,
    pub peer: &'a str,
    pub rows: usize,
    /// In the order of [`REGC_ENTRANTS`].
    pub ratios: [Option<Ratios>; REGC_ENTRANTS.len()],
}

fn quickest_peer(row: &Row) -> Option<PeerTime<'_>> {
    row.peers().min_by(|a, b| a.micros.total_cmp(&b.micros))
}

fn summary<'a>(rows: &'a [Row], peer: &'a str) -> Summary<'a> {
    let time = |row: &Row| match peer {
        BEST => quickest_peer(row).map(|best| best.micros),
        _ => row.micros.get(peer).copied(),
    };
    let ratios = REGC_ENTRANTS.map(|entrant| {
        let ratios: Vec<_> =
            rows.iter().filter_map(|row| Some(time(row)? / row.micros.get(entrant)?)).collect();
        Some(Ratios {
            lowest: ratios.iter().copied().reduce(f64::min)?,
            mean: (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp(),
        })
    });
    Summary { kind: &rows[0].kind, peer, rows: rows.iter().filter_map(time).count(), ratios }
}

pub fn summaries(rows: &[Row]) -> Vec<Summary<'_>> {
    let of_kind = |rows| {
        let mut peers: IndexSet<_> =
            <[Row]>::iter(rows).flat_map(Row::peers).map(|peer| peer.name).collect();
        peers.extend((peers.len() > 2).then_some(BEST));
        peers.into_iter().map(move |peer| summary(rows, peer))
    };
    rows.chunk_by(|a, b| a.kind == b.kind).flat_map(of_kind).collect()
}

/// Two digits, or the whole number.
pub fn ratio(ratio: f64) -> String {
    format!("{ratio:.*}", (1.0 - ratio.log10().floor()).max(0.0) as usize)
}

/// The summaries and the losses, as Markdown.
pub fn markdown(rows: &[Row]) -> String {
    let mut text = format!(
        "\n## Geometric mean (and lowest) of a peer's time over regc's\n\n| work | peer | rows | {} |\n|{}\n",
        REGC_ENTRANTS.join(" | "),
        "---|".repeat(3 + REGC_ENTRANTS.len())
    );
    for Summary { kind, peer, rows, ratios } in summaries(rows) {
        let cells = ratios.map(|ratios| {
            ratios.map_or(String::new(), |of| format!("{}× ({})", ratio(of.mean), ratio(of.lowest)))
        });
        text += &format!("| {kind} | {peer} | {rows} | {} |\n", cells.join(" | "));
    }
    text += &format!(
        "\n## Rows under {LOSS}×: with `--simd` against the best peer, and safe against `regex`\n\n"
    );
    for row in rows {
        let regex = row.peers().find(|peer| peer.name == "regex");
        for (entrant, peer) in [("simd", quickest_peer(row)), ("safe", regex)] {
            if let Some(time) = row.micros.get(entrant)
                && let Some(PeerTime { name: peer, micros: peer_time }) = peer
                && peer_time / time < LOSS
            {
                let Row { kind, name, .. } = row;
                text +=
                    &format!("- {kind}, `{name}`: {entrant} {}× {peer}\n", ratio(peer_time / time));
            }
        }
    }
    text
}
