//! One line for each kind of work against each peer, and the rows that regc loses.

use indexmap::IndexSet;

use crate::report::{OWN, Row};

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
    /// In the order of [`OWN`].
    pub ratios: [Option<Ratios>; OWN.len()],
}

fn quickest_peer(row: &Row) -> Option<(&str, f64)> {
    row.peers().min_by(|a, b| a.1.total_cmp(&b.1))
}

fn summary<'a>(rows: &'a [Row], peer: &'a str) -> Summary<'a> {
    let time = |row: &Row| match peer {
        BEST => quickest_peer(row).map(|best| best.1),
        _ => row.micros.get(peer).copied(),
    };
    let ratios = OWN.map(|own| {
        let each: Vec<_> =
            rows.iter().filter_map(|row| Some(time(row)? / row.micros.get(own)?)).collect();
        Some(Ratios {
            lowest: each.iter().copied().reduce(f64::min)?,
            mean: (each.iter().map(|ratio| ratio.ln()).sum::<f64>() / each.len() as f64).exp(),
        })
    });
    Summary { kind: &rows[0].kind, peer, rows: rows.iter().filter_map(time).count(), ratios }
}

pub fn summaries(rows: &[Row]) -> Vec<Summary<'_>> {
    let of_kind = |rows| {
        let mut peers: IndexSet<_> =
            <[Row]>::iter(rows).flat_map(Row::peers).map(|peer| peer.0).collect();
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
        OWN.join(" | "),
        "---|".repeat(3 + OWN.len())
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
        let regex = row.peers().find(|peer| peer.0 == "regex");
        for (own, peer) in [("simd", quickest_peer(row)), ("safe", regex)] {
            if let Some((time, (peer, peer_time))) = row.micros.get(own).zip(peer)
                && peer_time / time < LOSS
            {
                let Row { kind, name, .. } = row;
                text += &format!("- {kind}, `{name}`: {own} {}× {peer}\n", ratio(peer_time / time));
            }
        }
    }
    text
}
