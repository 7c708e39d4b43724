//! The chart of the ratios, on a logarithmic scale.

pub struct Bar {
    pub group: &'static str,
    pub name: String,
    /// Safe, and with `--simd`.
    pub ratios: [f64; 2],
}

const COLORS: [&str; 2] = ["#8fb4dd", "#1d4f8c"];
const LEFT: f64 = 400.0;

fn x(ratio: f64) -> f64 {
    LEFT + 52.0 * (ratio.clamp(0.125, 128.0).log2() + 3.0)
}

pub fn draw(bars: &[Bar]) -> String {
    let (mut shapes, mut y) = (String::new(), 52.0);
    for group in bars.chunk_by(|a, b| a.group == b.group) {
        y += 24.0;
        shapes += &format!("<text x='10' y='{y}' font-weight='bold'>{}</text>\n", group[0].group);
        for bar in group {
            y += 17.0;
            let name = bar.name.replace('&', "&amp;").replace('<', "&lt;");
            shapes += &format!(
                "<text x='{}' y='{y}' text-anchor='end' font-family='monospace' font-size='11'>{name}</text>",
                LEFT - 8.0
            );
            for ((ratio, color), top) in bar.ratios.iter().zip(COLORS).zip([y - 11.0, y - 4.0]) {
                let (left, width) = (x(ratio.min(1.0)), (x(*ratio) - x(1.0)).abs());
                shapes += &format!(
                    "<rect x='{left:.1}' y='{top}' width='{width:.1}' height='6.5' fill='{color}'/>"
                );
            }
            shapes.push('\n');
        }
    }
    let (height, mut frame) = (y + 16.0, String::new());
    for ratio in (-3..=7).map(|power| 2f64.powi(power)) {
        let (x, color) = (x(ratio), if ratio == 1.0 { "#222" } else { "#ddd" });
        frame += &format!(
            "<path d='M{x} 54V{height}' stroke='{color}'/><text x='{x}' y='48' text-anchor='middle'>{ratio}×</text>\n"
        );
    }
    for ((name, color), x) in ["safe", "--simd"].iter().zip(COLORS).zip([LEFT, LEFT + 80.0]) {
        frame += &format!(
            "<rect x='{x}' y='12' width='18' height='10' fill='{color}'/><text x='{}' y='22'>{name}</text>",
            x + 24.0
        );
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='950' height='{height}' font-family='sans-serif' font-size='12' fill='#222'>\n\
         <rect width='100%' height='100%' fill='white'/><text x='10' y='22' font-size='15'>regc's speed as a multiple of its peer's</text>\n{frame}\n{shapes}</svg>\n"
    )
}
