//! The pictures that Evan Wallace's Finite State Machine Designer exports.
//!
//! They name no nodes. A state is a circle with a text at its centre, and with a second circle if
//! it accepts. An edge is a segment or an arc from outline to outline, and its arrowhead and its
//! label come right after it. Only a picture that consists of nothing else is read this way.

use super::options::Options;
use super::picture::{Canvas, End, Line, Node};
use super::tips::Tips;
use crate::source::automaton::tex::{Scanner, split_outside_braces};
use crate::source::automaton::words::Item;
use crate::{Diagnostic, Span};

/// How far apart two places may be and still be one, in the picture's unit. A state has radius 3.
const TOLERANCE: f64 = 0.2;

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

#[derive(Clone, Copy)]
struct Circle {
    centre: Point,
    radius: f64,
}

/// A segment or an arc, of which only the ends matter.
#[derive(Clone, Copy)]
struct Stroke {
    start: Point,
    end: Point,
}

#[derive(Clone, Copy)]
enum Shape<'a> {
    Circle(Circle),
    Stroke(Stroke),
    Arrowhead { tip: Point },
    Text { at: Point, source: Item<'a> },
}

/// A shape, and the place of its statement.
pub(super) struct Statement<'a> {
    shape: Shape<'a>,
    span: Span,
}

impl Point {
    fn distance(self, other: Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }
}

/// Returns the statements of `body`, if that is such a picture.
pub(super) fn statements(body: Item<'_>) -> Option<Vec<Statement<'_>>> {
    let first = body.raw.find(r"\draw").filter(|&first| !body.raw[..first].contains(';'))?;
    let sources = split_outside_braces(body.part(&body.raw[first..]), &[";"]);
    let sources = sources.into_iter().map(Item::trim).filter(|source| !source.raw.is_empty());
    let statement = |source| Some(Statement { shape: shape(source)?, span: source.span() });
    let statements: Vec<_> = sources.map(statement).collect::<Option<_>>()?;
    matches!(statements.first()?.shape, Shape::Circle(_)).then_some(statements)
}

/// Adds the states and the edges of `statements` to the picture.
pub(super) fn draw(statements: &[Statement], canvas: &mut Canvas) -> Result<(), Diagnostic> {
    let mut circles = Vec::new();
    let is_part =
        |next: &Statement| matches!(next.shape, Shape::Arrowhead { .. } | Shape::Text { .. });
    for figure in statements.chunk_by(|_, next| is_part(next)) {
        canvas.budget.spend(3 * circles.len())?;
        let Statement { shape, span } = &figure[0];
        match *shape {
            Shape::Circle(circle) => draw_circle(circle, span, &figure[1..], &mut circles, canvas)?,
            Shape::Stroke(stroke) => {
                let line = line(stroke, span, &figure[1..], &circles, canvas)?;
                canvas.picture.lines.push(line);
            }
            Shape::Arrowhead { .. } | Shape::Text { .. } => return Err(misplaced(span)),
        }
    }
    Ok(())
}

/// Adds a state, whose text is in `parts`. A circle inside an earlier one makes that state accept.
fn draw_circle(
    circle: Circle,
    span: &Span,
    parts: &[Statement],
    circles: &mut Vec<Circle>,
    canvas: &mut Canvas,
) -> Result<(), Diagnostic> {
    let is_at_centre = |point: Point| point.distance(circle.centre) < TOLERANCE;
    let text = match parts {
        [] => String::new(),
        [Statement { shape: Shape::Text { at, source }, .. }] if is_at_centre(*at) => {
            canvas.typeset(source.raw, source.span())?.text
        }
        [.., last] => return Err(misplaced(&last.span)),
    };
    if let Some(state) = circles.iter().position(|outer| is_at_centre(outer.centre)) {
        let is_inner = circles[state].radius - circle.radius > TOLERANCE;
        canvas.picture.nodes[state].options.is_accepting |= is_inner;
        return if is_inner { Ok(()) } else { Err(misplaced(span)) };
    }
    circles.push(circle);
    let options = Options { is_state: true, ..Options::default() };
    canvas.picture.add_node(Node { text, options, span: span.clone() });
    Ok(())
}

/// Returns the line of `stroke`, with its arrowhead and its label, which are its `parts`.
fn line(
    stroke: Stroke,
    span: &Span,
    parts: &[Statement],
    circles: &[Circle],
    canvas: &mut Canvas,
) -> Result<Line, Diagnostic> {
    let mut tips = None;
    let mut labels = Vec::new();
    for part in parts {
        match part.shape {
            Shape::Arrowhead { tip } if tips.is_none() => {
                let at_start = stroke.start.distance(tip) < TOLERANCE;
                let at_end = stroke.end.distance(tip) < TOLERANCE;
                tips = Some(Tips { at_start, at_end });
            }
            Shape::Text { source, .. } if labels.is_empty() => {
                labels.push(canvas.typeset(source.raw, source.span())?);
            }
            _ => return Err(misplaced(&part.span)),
        }
    }
    if tips.is_none_or(|tips| tips.at_start == tips.at_end) {
        return Err(misplaced(span));
    }
    labels.retain(|label| !label.text.trim().is_empty());
    let start = state_at(stroke.start, circles);
    let end = state_at(stroke.end, circles);
    Ok(Line { start, end, tips, is_drawn: true, labels, span: span.clone() })
}

/// Returns the state on whose outline `point` is. The index of a circle is that of its node.
fn state_at(point: Point, circles: &[Circle]) -> End {
    let gaps = circles.iter().map(|circle| (point.distance(circle.centre) - circle.radius).abs());
    let nearest = gaps.enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b));
    nearest.filter(|(_, gap)| *gap < TOLERANCE).map_or(End::Point, |(state, _)| End::Node(state))
}

fn shape(source: Item<'_>) -> Option<Shape<'_>> {
    let mut scanner = Scanner::new(source);
    let command = scanner.token()?;
    scanner.options().ok()?;
    let start = point(&mut scanner)?;
    let shape = match command.raw {
        r"\fill" => {
            while scanner.eat("--") {
                point(&mut scanner)?;
            }
            Shape::Arrowhead { tip: start }
        }
        r"\draw" => drawn_shape(start, &mut scanner)?,
        _ => return None,
    };
    scanner.rest.raw.is_empty().then_some(shape)
}

fn drawn_shape<'a>(start: Point, scanner: &mut Scanner<'a>) -> Option<Shape<'a>> {
    if scanner.eat("circle") {
        let [radius] = numbers(scanner)?;
        Some(Shape::Circle(Circle { centre: start, radius }))
    } else if scanner.eat("--") {
        Some(Shape::Stroke(Stroke { start, end: point(scanner)? }))
    } else if scanner.eat("arc") {
        let [from, to, radius] = numbers(scanner)?;
        let x = start.x + radius * (to.to_radians().cos() - from.to_radians().cos());
        let y = start.y + radius * (to.to_radians().sin() - from.to_radians().sin());
        Some(Shape::Stroke(Stroke { start, end: Point { x, y } }))
    } else if scanner.eat("node") {
        scanner.options().ok()?;
        Some(Shape::Text { at: start, source: scanner.group().ok()?? })
    } else {
        None
    }
}

fn point(scanner: &mut Scanner) -> Option<Point> {
    numbers(scanner).map(|[x, y]| Point { x, y })
}

/// Takes the numbers in the parentheses that are next, if there are `COUNT` of them.
fn numbers<const COUNT: usize>(scanner: &mut Scanner) -> Option<[f64; COUNT]> {
    let inside = scanner.enclosed("(", ")").ok()??;
    let numbers = inside.raw.split([',', ':']).map(|number| number.trim().parse().ok());
    numbers.collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn misplaced(span: &Span) -> Diagnostic {
    Diagnostic::error("regc cannot tell which state or edge this belongs to")
        .at(span.clone())
        .help(r"export the picture again, or draw it with `\node[state]` and `edge`")
}
