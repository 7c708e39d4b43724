//! Made-up SQL and TOML, whose names and strings come from the English text.

use fastrand::Rng;

use crate::texts::{SIZE, Texts};

struct Writer<'a> {
    rng: Rng,
    words: Vec<&'a str>,
}

impl<'a> Writer<'a> {
    fn new(texts: &'a Texts) -> Self {
        let words = texts.get("en").split(|c: char| !c.is_ascii_lowercase());
        Self {
            rng: Rng::with_seed(7),
            words: words.filter(|word| word.len() > 2).take(3_000).collect(),
        }
    }

    fn words(&mut self, most: usize, separator: &str) -> String {
        let count = self.rng.usize(1..=most);
        let words: Vec<_> =
            (0..count).map(|_| self.words[self.rng.usize(..self.words.len())]).collect();
        words.join(separator)
    }

    /// Lines after `templates`, in which `@N` is a name, `@S` a sentence and `@D` a number.
    fn fill(mut self, templates: &[&str]) -> String {
        let mut text = String::new();
        while text.len() < SIZE / 4 {
            let mut pieces = templates[self.rng.usize(..templates.len())].split('@');
            text += pieces.next().unwrap_or_default();
            for piece in pieces {
                text += &match &piece[..1] {
                    "N" => self.words(2, "_"),
                    "S" => self.words(7, " "),
                    _ => (self.rng.u32(..) >> self.rng.u32(16..32)).to_string(),
                };
                text += &piece[1..];
            }
            text.push('\n');
        }
        text
    }
}

pub fn sql(texts: &Texts) -> String {
    Writer::new(texts).fill(&[
        "SELECT @N, @N, count(*) AS @N\nFROM @N",
        "SELECT t.@N, sum(u.@N * @D.@D)\nFROM @N AS t\n  LEFT JOIN @N u ON t.@N = u.@N",
        "WHERE @N >= @D AND @N IS NOT NULL",
        "  and (@N like '@S' or @N in (@D, @D, @D))",
        "GROUP BY @N\nORDER BY @N DESC LIMIT @D;\n",
        "-- @S @S",
        "insert into @N (@N, @N) values (@D, '@S');",
        "CREATE TABLE IF NOT EXISTS @N (\n    @N BIGINT PRIMARY KEY,\n    @N VARCHAR(@D) DEFAULT ''\n);",
        "UPDATE @N SET @N = CASE WHEN @N <> $1 THEN @N + 1 ELSE 0 END;",
    ])
}

pub fn toml(texts: &Texts) -> String {
    Writer::new(texts).fill(&[
        "\n[@N.@N]",
        "@N = \"@S\"",
        "@N = \"@D.@D\"",
        "@N = @D",
        "@N.@N = true",
        "@N = { @N = \"@N\", @N = false, @N = [\"@N\", \"@N\"] }",
        "@N = [\n    '@N',\n    '@N',\n]",
        "# @S @S",
        "@N = 2024-03-18T09:30:00Z # @S",
    ])
}
