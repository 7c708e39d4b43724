//! The geometry of pictures, with Graphviz and without, and the steps that are shown on them.

use fastrand::Rng;
use regex::regex;
use serde_json::{Value, json};

use crate::support::{Scratch, has_tool, random, regc, regc_command, root, run};

/// A centre and two radii.
type Shape = [f64; 4];

fn numbers(text: &str) -> Vec<f64> {
    regex!(r"-?[0-9]+(?:\.[0-9]+)?")
        .find_iter(text)
        .map(|number| number.as_str().parse().unwrap())
        .collect()
}

/// Points all along each cubic piece of `curve`.
fn along(curve: &[f64]) -> Vec<[f64; 2]> {
    let at = |piece: &[f64], t: f64| {
        let weights =
            [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        [0, 1].map(|axis| (0..4).map(|point| weights[point] * piece[2 * point + axis]).sum())
    };
    curve
        .windows(8)
        .step_by(6)
        .flat_map(|piece| (0..=50).map(move |step| at(piece, f64::from(step) / 50.0)))
        .collect()
}

/// Checks that all is in view, that no states or labels overlap, and that no edge runs through a state.
fn assert_is_clear(svg: &str) {
    let outline = |found: regex::Captures| Shape::try_from(numbers(&found[1])).unwrap();
    let states: Vec<_> =
        regex!(r#"class="state".*?<ellipse (.*?) fill"#).captures_iter(svg).map(outline).collect();
    // A character of the font is under 8 pixels wide.
    let label = |found: regex::Captures| {
        [
            found[1].parse().unwrap(),
            found[2].parse().unwrap(),
            4.0 * found[3].chars().count() as f64,
            7.0,
        ]
    };
    let labels: Vec<Shape> = regex!(r#"class="edge".*?<text x="(.*?)" y="(.*?)".*?>(.*?)<"#)
        .captures_iter(svg)
        .map(label)
        .collect();
    assert!(!states.is_empty() && labels.len() == svg.matches("class=\"edge\"").count());
    let shapes = [&states[..], &labels].concat();
    let view = numbers(&regex!(r#"viewBox="(.*?)""#).captures(svg).unwrap()[1]);
    for (number, a) in shapes.iter().enumerate() {
        assert!(
            (0..2).all(|axis| view[axis] <= a[axis] - a[axis + 2]
                && a[axis] + a[axis + 2] <= view[axis] + view[axis + 2]),
            "{a:?} is outside:\n{svg}"
        );
        let is_apart = |b: &Shape| {
            (0..2).any(|axis| (a[axis] - b[axis]).abs() >= a[axis + 2] + b[axis + 2] - 1.0)
        };
        assert!(shapes[..number].iter().all(is_apart), "{a:?} overlaps:\n{svg}");
    }
    for [x, y] in
        regex!(r#"<path d="(.*?)""#).captures_iter(svg).flat_map(|path| along(&numbers(&path[1])))
    {
        let is_outside =
            |state: &Shape| ((x - state[0]) / state[2]).hypot((y - state[1]) / state[3]) > 0.85;
        assert!(states.iter().all(is_outside), "an edge passes {x} {y}:\n{svg}");
    }
}

fn random_automaton(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let count = rng.usize(2..7);
    let mut edge = |_| {
        format!(
            "s{} {} s{}\n",
            rng.usize(..count),
            rng.choice(["a", "b", "a,b", "ε", "[0-9]"]).unwrap(),
            rng.usize(..count)
        )
    };
    format!(
        "start: s0 s{}\naccept: s1\n{}",
        seed % 2,
        (0..2 * count).map(&mut edge).collect::<String>()
    )
}

#[test]
fn nothing_overlaps_with_graphviz_or_without() {
    let scratch = Scratch::new();
    let files = (0..12).map(|seed| scratch.file(&format!("{seed}.fa"), random_automaton(seed)));
    let files =
        files.chain([root().join("fixtures/automata/three-states.fa").display().to_string()]);
    let sources = files
        .map(|file| format!("--file={file}"))
        .chain(["(a∪b)*a(a∪b){3}".into(), "(ab∪aba)*".into()]);
    let has_graphviz = has_tool("dot", "-V");
    for source in sources {
        let plain = run(regc_command(["explain", "--html", &source]).env("PATH", ""), b"").ok();
        let laid_out = regc(["explain", "--html", &source]).ok();
        let pictures = |page| regex!("(?s)<svg .*?</svg>").find_iter(page).map(|svg| svg.as_str());
        assert_eq!(pictures(&plain).count(), 2);
        assert!(
            pictures(&plain).zip(pictures(&laid_out)).all(|(a, b)| (a != b) == has_graphviz),
            "{source}"
        );
        pictures(&plain).chain(pictures(&laid_out)).for_each(assert_is_clear);
    }
}

fn lesson(source: &str, string: &str) -> Value {
    let request = json!({"ask": "lesson", "source": source, "string": string});
    serde_json::from_str(&regc_codegen::playground::answer(&request.to_string(), &|_| None))
        .unwrap()
}

#[test]
fn a_step_marks_only_the_edges_that_it_takes() {
    let lesson = lesson(
        &std::fs::read_to_string(root().join("fixtures/automata/three-states.fa")).unwrap(),
        "ba",
    );
    let edges = |text: &str| {
        let step = lesson["subsets"]
            .as_array()
            .unwrap()
            .iter()
            .find(|step| step["text"].as_str().unwrap().starts_with(text));
        step.unwrap()["nfa"]["edges"].clone()
    };
    // The states 1, 2 and 3 have the numbers 0, 1 and 2. The ε-edge from 1 to 3 is taken only after 1 is reached.
    assert_eq!(edges("δ({1,2,3}, b)"), json!([[0, 1], [1, 2]]));
    assert_eq!(edges("δ({1,3}, a)"), json!([[2, 0], [0, 2]]));
    assert_eq!(
        lesson["run"][2]["nfa"],
        json!({"from": [1], "to": [1, 2], "edges": [[1, 1], [1, 2]]})
    );
}

#[test]
fn the_steps_end_in_the_automata_of_the_compiler() {
    for seed in 0..60 {
        let pattern = random::textbook(&mut Rng::with_seed(seed), 3) + "∪a{2}∪∅";
        let lesson = lesson(&pattern, "");
        let last = |key: &str| {
            lesson[key].as_array().unwrap().last().unwrap_or_else(|| panic!("{pattern}")).clone()
        };
        assert_eq!(
            last("thompson")["nfa"]["to"].as_array().unwrap().len(),
            lesson["automata"]["nfa"]["states"],
            "{pattern}"
        );
        // Each fragment is closed: its edges stay inside it.
        for marks in lesson["thompson"].as_array().unwrap().iter().map(|step| &step["nfa"]) {
            assert!(
                marks["edges"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .all(|edge| marks["to"].as_array().unwrap().contains(&edge[1])),
                "{pattern}"
            );
        }
        let blocks = 1 + last("rounds")["dfa"]["blocks"]
            .as_array()
            .unwrap()
            .iter()
            .map(|block| block.as_u64().unwrap())
            .max()
            .unwrap();
        let rows = lesson["automata"]["min"]["table"].as_str().unwrap().lines().count() - 1;
        assert_eq!(blocks, rows as u64, "{pattern}");
    }
}
