//! The chart of the summaries, on a logarithmic scale.

use crate::summary::{BEST, Summary, ratio};

/// One of regc's entrants, which has a bar in each line.
struct Series {
    name: &'static str,
    color: &'static str,
}

const SERIES: [Series; 2] =
    [Series { name: "safe", color: "#8fb4dd" }, Series { name: "--simd", color: "#1d4f8c" }];
/// The x of the lowest ratio. The names are to the left of it.
const LEFT: f64 = 330.0;

fn x(ratio: f64) -> f64 {
    LEFT + 80.0 * (ratio.clamp(0.5, 16.0).log2() + 1.0)
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

/// Draws the means of each kind that runs generated code, against its first peer and its best.
pub fn draw(summaries: &[Summary]) -> String {
    let mut shapes = String::new();
    let mut y = 50.0;
    let kinds = summaries.chunk_by(|a, b| a.kind == b.kind);
    for kind in kinds.filter(|kind| kind[0].ratios[1].is_some()) {
        y += 8.0;
        let title = escape(kind[0].kind);
        shapes += &format!("<text x='10' y='{}' font-weight='bold'>{title}</text>\n", y + 20.0);
        for summary in kind.iter().filter(|summary| [kind[0].peer, BEST].contains(&summary.peer)) {
            y += 24.0;
            shapes += &bars(summary, y);
        }
    }
    let height = y + 16.0;
    let frame = frame(height);
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='780' height='{height}' font-family='sans-serif' font-size='12' fill='#222'>\n\
         <rect width='100%' height='100%' fill='white'/><text x='10' y='22' font-size='15'>regc's speed as a multiple of its peer's (geometric mean)</text>\n{frame}\n{shapes}</svg>\n"
    )
}

/// Draws the name of a peer and the bars against it, above the line at `y`.
fn bars(summary: &Summary, y: f64) -> String {
    let peer = escape(if summary.peer == BEST { "best peer" } else { summary.peer });
    let mut shapes =
        format!("<text x='{}' y='{}' text-anchor='end'>{peer}</text>", LEFT - 8.0, y - 4.0);
    for ((ratios, Series { color, .. }), top) in
        summary.ratios.iter().zip(SERIES).zip([y - 19.0, y - 8.5])
    {
        let Some(mean) = ratios.as_ref().map(|ratios| ratios.mean) else { continue };
        let left = x(mean.min(1.0));
        let width = (x(mean) - x(1.0)).abs();
        shapes += &format!(
            "<rect x='{left:.1}' y='{top}' width='{width:.1}' height='10' fill='{color}'/>\
             <text x='{:.1}' y='{}' font-size='10'>{}×</text>",
            left + width + 4.0,
            top + 9.0,
            ratio(mean)
        );
    }
    shapes + "\n"
}

/// Draws the grid and the legend.
fn frame(height: f64) -> String {
    let mut frame = String::new();
    for ratio in (-1..=4).map(|power| 2f64.powi(power)) {
        let x = x(ratio);
        let color = if ratio == 1.0 { "#222" } else { "#ddd" };
        frame += &format!(
            "<path d='M{x} 54V{height}' stroke='{color}'/><text x='{x}' y='48' text-anchor='middle'>{ratio}×</text>\n"
        );
    }
    for (Series { name, color }, x) in SERIES.into_iter().zip([600.0, 680.0]) {
        frame += &format!(
            "<rect x='{x}' y='12' width='18' height='10' fill='{color}'/><text x='{}' y='22'>{name}</text>",
            x + 24.0
        );
    }
    frame
}
