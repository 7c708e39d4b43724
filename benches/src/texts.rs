//! The texts: from a corpus folder, or made up from a seed.

use std::path::{Path, PathBuf};
use std::{fs, io};

use fastrand::Rng;

/// A text of the corpus.
struct CorpusFile {
    /// What the rows call it.
    name: &'static str,
    file: &'static str,
}

const FILES: [CorpusFile; 5] = [
    CorpusFile { name: "en", file: "subtitles-en.txt" },
    CorpusFile { name: "ru", file: "subtitles-ru.txt" },
    CorpusFile { name: "zh", file: "subtitles-zh.txt" },
    CorpusFile { name: "ucd", file: "UnicodeData.txt" },
    CorpusFile { name: "words", file: "words-long.txt" },
];
pub const SIZE: usize = 1 << 20;
/// Letters about as often as the languages have them.
const ENGLISH: &str = "eeeeeeeeeeeetttttttttaaaaaaaaooooooooiiiiiiinnnnnnnsssssshhhhhhrrrrrrddddllllcccuuummmwwffggyyppbvkjxqz";
const RUSSIAN: &str = "оооооооооооееееееееааааааааиииииииннннннттттттсссссрррррввввллллкккмммдддпппуууяяыыььггззбчйхжшюцщэф";

pub struct Texts(Vec<String>);

impl Texts {
    pub fn new(corpus: Option<&Path>) -> io::Result<Self> {
        let read = |folder: &Path, file: &str| {
            fs::read_to_string(folder.join(file)).map_err(|error| {
                io::Error::other(format!("{}: {error}", folder.join(file).display()))
            })
        };
        let texts = FILES.iter().map(|CorpusFile { name, file }| {
            corpus.map_or_else(|| Ok(make_up(name)), |folder| read(folder, file))
        });
        texts.chain([Ok(rust_files().concat())]).collect::<Result<_, _>>().map(Self)
    }

    /// One of [`FILES`], or `code`, which is regc's own source.
    pub fn get(&self, name: &str) -> &str {
        let mut names = FILES.iter().map(|file| file.name).chain(["code"]);
        &self.0[names.position(|listed| listed == name).expect("a row names a known text")]
    }
}

/// The root of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// A folder for files that a run makes.
pub fn scratch(name: &str) -> io::Result<PathBuf> {
    let folder = root().join("benches/target/scratch").join(name);
    fs::create_dir_all(&folder).map(|()| folder)
}

fn word(rng: &mut Rng, letters: &[char], length: usize) -> String {
    (0..length).map(|_| letters[rng.usize(..letters.len())]).collect()
}

/// `count` words of ten letters or more, one on each line.
pub fn words(count: usize) -> String {
    let rng = &mut Rng::with_seed(3);
    let letters = ENGLISH.chars().collect::<Vec<_>>();
    (0..count)
        .map(|number| {
            word(rng, &letters, 8 + number % 4)
                + ["ing\n", "ed\n", "ness\n", "ly\n"][rng.usize(..4)]
        })
        .collect()
}

fn make_up(name: &str) -> String {
    let han: String = ('\u{4E00}'..'\u{9000}').step_by(11).collect();
    match name {
        "en" => prose(
            ENGLISH,
            " ",
            &[
                "Sherlock Holmes",
                "Watson",
                "the",
                "it's",
                "going",
                "12:30",
                "\"so\"",
                "about",
                "New York",
            ],
        ),
        "ru" => prose(RUSSIAN, " ", &["Шерлок Холмс", "Ватсон", "учится", "1984"]),
        "zh" => prose(&han, "", &["夏洛克", "华生", "，"]),
        "ucd" => {
            let rng = &mut Rng::with_seed(4);
            let letters = ('A'..='Z').chain([' '; 4]).collect::<Vec<_>>();
            (0..20_000)
                .map(|code| {
                    format!(
                        "{code:04X};A{};Lo;0;L;;;;;N;;;{};;\n",
                        word(rng, &letters, 10 + code * code % 31),
                        ["", "", "0041"][rng.usize(..3)]
                    )
                })
                .collect()
        }
        _ => words(43_000),
    }
}

fn prose(letters: &str, space: &str, phrases: &[&str]) -> String {
    let rng = &mut Rng::with_seed(5);
    let letters = letters.chars().collect::<Vec<_>>();
    let mut text = String::new();
    while text.len() < SIZE {
        let length = 1 + rng.usize(..4) + rng.usize(..3) * rng.usize(..6);
        text += &if rng.u32(..60) == 0 {
            phrases[rng.usize(..phrases.len())].into()
        } else {
            word(rng, &letters, length)
        };
        text += [".\n", "?\n- ", ", "].get(rng.usize(..16)).unwrap_or(&space);
    }
    text
}

/// Records whose strings are lines of the English text.
pub fn json(texts: &Texts, is_indented: bool) -> String {
    let rng = &mut Rng::with_seed(6);
    let lines = texts.get("en").lines().collect::<Vec<_>>();
    let (gap, space) = if is_indented { ("\n    ", " ") } else { ("", "") };
    let mut text = "[".to_string();
    while text.len() < SIZE {
        let mut fields = Vec::new();
        for key in ["id", "name", "active", "description", "score", "parent", "created_at", "tags"]
        {
            let value = match rng.u32(..10) {
                0 | 1 => continue,
                2 => rng.u32(..100_000).to_string(),
                3 => format!("[{:.3},{space}{}]", rng.f64() * 100.0 - 50.0, rng.u8(..)),
                4 => ["true", "false", "null"][rng.usize(..3)].into(),
                _ => format!(
                    "\"{}\"",
                    lines[rng.usize(..lines.len())]
                        .replace(['\\', '\t'], "/")
                        .replace(char::is_control, "")
                        .replace('"', "\\\"")
                ),
            };
            fields.push(format!("{gap}\"{key}\":{space}{value}"));
        }
        text += &format!("{{{}{gap}}},", fields.join(","));
    }
    text + "null]"
}

/// The Rust files of regc itself.
pub fn rust_files() -> Vec<String> {
    let mut pending = vec![root().join("crates")];
    let mut files = Vec::new();
    while let Some(path) = pending.pop() {
        pending
            .extend(fs::read_dir(&path).into_iter().flatten().flatten().map(|entry| entry.path()));
        pending.sort();
        if path.extension().is_some_and(|extension| extension == "rs") {
            files.extend(
                fs::read_to_string(path).ok().filter(|text| !text.starts_with("// @generated")),
            );
        }
    }
    files
}
