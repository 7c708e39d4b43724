//! The `regex` crate's answers, in the form that `driver.rs` prints.

use std::ops::Range;

use regex_automata::meta;

pub type Groups = Vec<Option<Range<usize>>>;

pub struct Oracle {
    whole: regex::bytes::Regex,
    bytes: regex::bytes::Regex,
    /// Without `--bytes`: the crate itself, and its engine for input that is no `&str`.
    text: Option<(regex::Regex, meta::Regex)>,
}

/// `input` with 0xFF for each invalid byte. To regc they are all alike; `regex` looks back past
/// a stray continuation byte to the character before it.
pub fn with_plain_invalid_bytes(input: &[u8]) -> Vec<u8> {
    input
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().bytes().chain(chunk.invalid().iter().map(|_| 0xFF)))
        .collect()
}

impl Oracle {
    pub fn new(pattern: &str, bytes: bool) -> Self {
        let build = |pattern: &str| {
            regex::bytes::RegexBuilder::new(pattern).size_limit(1 << 28).build().unwrap()
        };
        let text = || {
            let engine = meta::Regex::builder()
                .configure(meta::Config::new().nfa_size_limit(None))
                .build(pattern)
                .unwrap();
            (regex::RegexBuilder::new(pattern).size_limit(1 << 28).build().unwrap(), engine)
        };
        Self {
            whole: build(&format!(r"\A(?:{pattern})\z")),
            bytes: build(pattern),
            text: (!bytes).then(text),
        }
    }

    pub fn accepts(&self, input: &[u8]) -> bool {
        self.whole.is_match(input)
    }

    /// Each of `inputs` with what the driver's `accepts` must print for it.
    pub fn verdicts<'a>(
        &self,
        inputs: impl IntoIterator<Item = &'a Vec<u8>>,
    ) -> Vec<(Vec<u8>, String)> {
        inputs.into_iter().map(|input| (input.clone(), self.accepts(input).to_string())).collect()
    }

    pub fn captures(&self, input: &[u8]) -> Vec<Groups> {
        match (&self.text, str::from_utf8(input)) {
            (None, _) => self
                .bytes
                .captures_iter(input)
                .map(|groups| groups.iter().map(|group| Some(group?.range())).collect())
                .collect(),
            (Some((regex, _)), Ok(text)) => regex
                .captures_iter(text)
                .map(|groups| groups.iter().map(|group| Some(group?.range())).collect())
                .collect(),
            (Some((_, engine)), Err(_)) => {
                let input = with_plain_invalid_bytes(input);
                engine
                    .captures_iter(&input)
                    .map(|groups| groups.iter().map(|group| Some(group?.range())).collect())
                    .collect()
            }
        }
    }

    fn find_at(&self, input: &[u8], at: usize) -> Option<Range<usize>> {
        match &self.text {
            None => self.bytes.find_at(input, at).map(|found| found.range()),
            Some((_, engine)) => engine
                .find(regex_automata::Input::new(&with_plain_invalid_bytes(input)).range(at..))
                .map(|found| found.range()),
        }
    }

    /// What the driver's `search!` prints.
    pub fn search(&self, input: &[u8]) -> String {
        let groups = self.captures(input);
        let spans: Vec<_> = groups.iter().map(|groups| groups[0].clone().unwrap()).collect();
        let from: Vec<_> = (0..=input.len().min(12)).map(|at| self.find_at(input, at)).collect();
        format!("{spans:?} {from:?} {groups:?}")
    }
}
