//! The patterns of the project's own rows.

/// A pattern that must accept one long input.
pub struct Long {
    pub pattern: &'static str,
    /// The input is these in random order. Without any, it is a random walk through the automaton.
    pub pieces: &'static [&'static str],
}

/// A pattern that is tried on many short inputs.
pub struct Short {
    pub name: &'static str,
    pub pattern: &'static str,
}

/// A pattern that is searched for.
pub struct Search {
    pub pattern: &'static str,
    /// The name of the text, as `Texts::get` takes it.
    pub text: &'static str,
}

/// The patterns of a `RegexSet`.
pub struct Set {
    pub name: &'static str,
    pub patterns: Vec<String>,
}

const fn long(pattern: &'static str, pieces: &'static [&'static str]) -> Long {
    Long { pattern, pieces }
}

const fn short(name: &'static str, pattern: &'static str) -> Short {
    Short { name, pattern }
}

const fn search(pattern: &'static str, text: &'static str) -> Search {
    Search { pattern, text }
}

/// Whole-input matching on 1 MiB.
pub const LONG: &[Long] = &[
    long("(ab|aba)*", &["ab", "aba"]),
    long("[01]*1[01]{2}", &[]),
    long("(?:[0-9]+(?:\\.[0-9]+)?,)*", &[]),
    long("(?:[A-Za-z_][A-Za-z0-9_]*=(?:-?[0-9]+|\"[ -!#-~]*\")[;\\n])*", &[]),
    long("\"[^\"]*\"", &[]),
    long(r"(?:\w+ )*", &["the ", "quick ", "brown ", "fox ", "a ", "jumped "]),
    long(r"(?:\w+[ ,])*", &["и ", "съешь ", "ещё ", "этих ", "мягких,", "французских ", "да "]),
    long(
        "(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?",
        &["QUJD", "ab+/", "0129", "Zz9x"],
    ),
    long("(?:(?:GET|PUT|HEAD) /[a-z]*\\n)*", &[]),
    long("[ab]*a[ab]{4}", &[]),
    long("(?:(?:[0-9]{1,3}\\.){3}[0-9]{1,3} (?:GET|POST|DELETE) /[a-z/]* [1-5][0-9]{2}\\n)*", &[]),
    long("[ab]*a[ab]{9}", &[]),
    long(
        "(?:(?:January|February|March|April|May|June|July|August|September|October|November|December) [0-9]{1,2}, [0-9]{4}; (?:Monday|Tuesday|Wednesday|Thursday|Friday|Saturday|Sunday)\\n)*",
        &[],
    ),
    long("(?:[a-z]{500})*", &[]),
    long("(?:(?:GET|PUT|DELETE|OPTIONS|CONNECT|TRACE|PATCH|HEAD)[A-Z]{200})*", &[]),
    long(
        "(?s).*(?:Sherlock|Watson).*",
        &["said ", "Watson ", "the café ", "Sherman ", "Water, ", "it was "],
    ),
    long(
        r"(?:\w{1,20}[ ,])*",
        &["и ", "съешь ", "ещё ", "этих ", "мягких,", "французских ", "да "],
    ),
    long(r"(?:\w+[ ，。])*", &["你好，", "我们不知道。", "夏洛克 ", "OK ", "这是什么，", "好。"]),
];

/// Whole-input matching on short inputs, which are random walks.
pub const SHORT: &[Short] = &[
    short("date", "[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])"),
    short(
        "IPv4",
        r"(?:(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])\.){3}(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])",
    ),
    short("UUID", "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"),
    short("JSON number", r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"),
    short("identifier", r"[\p{XID_Start}_]\p{XID_Continue}*"),
    short("address", r"\w+@\w+\.\w+"),
    short("date, Unicode digits", r"\d{4}-\d{2}-\d{2}"),
    short(
        "version",
        r"[0-9]+\.[0-9]+\.[0-9]+(?:-[0-9a-z]+(?:\.[0-9a-z]+)*)?(?:\+[0-9a-z]+(?:\.[0-9a-z]+)*)?",
    ),
    short(
        "timestamp",
        r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?(?:Z|[+-][0-9]{2}:[0-9]{2})",
    ),
    short("bounded identifier", "[A-Za-z_][A-Za-z0-9_]{0,254}"),
    short("bounded address", r"[a-z0-9._%+-]{1,64}@[a-z0-9.-]{1,63}\.[a-z]{2,24}"),
];

/// Counting matches.
pub const SEARCH: &[Search] = &[
    search("[0-9]+:[0-9]{2}", "en"),
    search("Sherlock Holmes", "en"),
    search("Sherlock|Watson|Adler|Lestrade|Moriarty", "en"),
    search("(?i)Sherlock Holmes", "en"),
    search("[a-z]+ing", "en"),
    search("[A-Za-z]{8,13}", "en"),
    search(r"\p{L}{8,13}", "ru"),
    search(r"(?-u)\b\w+\b", "en"),
    search(r"\b\w{12,}\b", "ru"),
    search(r"\b\w+\b", "ru"),
    search("Шерлок Холмс", "ru"),
    search("(?i)Шерлок|Ватсон|Мориарти", "ru"),
    search("夏洛克|华生", "zh"),
    search("the", "en"),
    search(r"\w+\s+Holmes", "en"),
    search(r"[A-Z][a-z]+ [A-Z][a-z]+", "en"),
    search(r"\w{5}\s\w{6}\s\w{7}", "en"),
    search("[a-q][^u-z]{13}x", "en"),
    search("\"[^\"]*\"", "en"),
    search(r"(?m)^-.*\?$", "en"),
    search(r"\d+", "en"),
    search(r"[a-z]+\s+[a-z]+\s+[a-z]+[.!?]", "en"),
    search(r"(?:[a-z]+[aeiou]){4}[st]", "en"),
    search(r"\p{Han}{6,}", "zh"),
    search(r"[а-я]+ся", "ru"),
    search(
        r"(?i)\b(?:about|after|again|before|could|every|first|great|house|little|never|other|people|right|should|think|under|water|where|would)\b",
        "en",
    ),
    search(r"(?m)^[А-Я][а-я]+!$", "ru"),
    search(r"Mrs?\. [A-Z][a-z]+", "en"),
    search(r"(?i)\bthank(?:s| you)\b", "en"),
    search(r"\$[0-9]+(?:,[0-9]{3})*", "en"),
    search(r"[a-z]+(?:tion|ness|ment)s?", "en"),
    search(r"\([^()\n]*\)", "en"),
    search(r"[bcdfghjklmnpqrstvwxz]{4}", "en"),
    search(r"[А-Я][а-я]+(?:ов|ин)а?\b", "ru"),
    search(r"не \w+", "ru"),
    search("我们?[不没]", "zh"),
    search(r"<[a-zA-Z]+>(?: [0-9A-F]{4,5})+", "ucd"),
    search(r"\b\w{3}\b", "en"),
    search(r"(?m)^[A-Z][^\n]*[.!?]$", "en"),
    search(".{60,}", "ru"),
    search(r"(?:\w+\s+){5}\w+", "en"),
    search(r"(?i)\bwh(?:at|ere|en|o|y)\b", "en"),
    search(r"[a-z]+n't", "en"),
    search(r"\b[A-Z]{3,}\b", "en"),
    search(r"\.{3}", "en"),
    search(r"[a-z]{3}[aeiou]{2}[a-z]{3}", "en"),
    search(r"\bпо[а-я]{4,}", "ru"),
    search(r"[а-я]+, (?:что|как|но) ", "ru"),
    search(r"\p{Lu}{2,}", "ru"),
    search(r"[他她它]们?的", "zh"),
    search(r"(?m);(?:Mn|Mc|Me);[0-9]+;", "ucd"),
    search("[一二三四五六七八九十]+", "zh"),
    search(r"(?i)good (?:morning|night|evening)", "en"),
    search(r"[A-Z][a-z]+'s [a-z]+", "en"),
    search(r"\b(?:un|re|dis)[a-z]{5,}", "en"),
    search(r"(?m)^[^a-z\n]{10,}$", "en"),
    search(r"[a-z]+-[a-z]+-[a-z]+", "en"),
    search(r"(?i)спасибо|пожалуйста", "ru"),
    search(r"[а-я]{2,}(?:ешь|ишь)", "ru"),
    search(r"\w{3} \w{3} \w{3}", "ru"),
    search("(?:今|明|昨)[天晚]", "zh"),
    search(r"(?:GREEK|COPTIC) [A-Z ]*SIGN", "ucd"),
    search(r"(?i)\b(?:mother|father|sister|brother)s?\b", "en"),
    search(r"[0-9]+(?:st|nd|rd|th)", "en"),
    search(r"(?m)^(?:Oh|Ah|Well), .*$", "en"),
    search(r"[a-z]{2,5}ful(?:ly)?", "en"),
    search(r"[a-z]{6,} [a-z]{6,}", "en"),
    search(r"(?i)почему\??", "ru"),
    search(r"[а-я]+(?:ость|ство)", "ru"),
    search(r"\p{Ll}{12,}", "ru"),
    search("对不起|谢谢", "zh"),
    search(r"(?m)^[0-9A-F]{5};[A-Z ]+TWO;", "ucd"),
    search(r"\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+", "ru"),
    search(r"\p{Katakana}{2,}", "zh"),
    search(r"\p{Han}{2}\p{P}", "zh"),
    search(r"(?i)\b(?:police|doctor|captain|officer)\b", "en"),
    search(r"[A-Z][a-z]+, [A-Z][a-z]+", "en"),
    search(r"[^\n,]{45,}", "en"),
    search(r"[a-z]+(?:ed|ly) [a-z]+ing", "en"),
    search(r"\p{Ll}+-\p{Ll}+", "ru"),
    search(r"[А-Я]\w{9,}", "ru"),
    search(r"\b\w{4}\s\w{2}\b", "ru"),
    search(r"\p{Han}{4}[？！]", "zh"),
    search(r"[A-Za-z]+\p{Han}", "zh"),
    search(r"[A-Z]{4,}-[A-Z0-9]{2,}", "ucd"),
    search(r"\b\w{5}\b", "ru"),
    search(r"\b\w{6,}\b", "ru"),
    // The planner has not been tuned on these ten. Keep it so.
    search(r"(?i)\b(?:money|dollars?|bank)\b", "en"),
    search(r"\b[a-z]{7}\b", "en"),
    search(r"[A-Za-z' ]{50,}", "en"),
    search(r"[a-z]+ (?:up|out|off)[.!]", "en"),
    search(r"\b\w{9}[.?]", "ru"),
    search(r"\p{Lu}\p{Ll}{2}\s", "ru"),
    search(r"[а-я]{3}(?:ами|ями)", "ru"),
    search(r"\p{Han}{3}[0-9A-Z]", "zh"),
    search("不[是要会能]\\p{Han}", "zh"),
    search(r"[A-Z]+ WITH [A-Z]+ [A-Z]+;", "ucd"),
];

/// Reading every group of every match.
pub const CAPTURES: &[Search] = &[
    search(
        r"(?m)^([A-Z0-9]+);([^;]+);([^;]+);([0-9]+);([^;]+);([^;]*);([0-9]*);([0-9]*);([-0-9/]*);([YN]);([^;]*);([^;]*);([^;]*);([^;]*);([^;\n]*)$",
        "ucd",
    ),
    search(r"([A-Za-z]+)'([a-z]+)", "en"),
    search(r"(\w+) (\w+)", "ru"),
    search(r"(?m)^(.*), (.*)$", "en"),
    search("([0-9]+):([0-9]+)", "en"),
];

/// `is_match` on each line of a text. Most lines do not match.
pub const LINES: &[Search] = &[
    search(r"^\s*$", "code"),
    search(r"[ \t]+$", "code"),
    search(r"^\s*//[/!]?\s", "code"),
    search(r"\b(?:TODO|FIXME|XXX)\b", "code"),
    search(r"\.unwrap\(\)", "code"),
    search(r"(?i)(?:secret|passw(?:or)?d|api[_-]?key)\s*[:=]", "code"),
    search(r"\b0x[0-9A-Fa-f_]+\b", "code"),
    search(r"https?://[^\s>)]+", "code"),
    search(r"^\s*#\[(?:allow|expect)\(.*\)\]$", "code"),
    search(r"^.{100,}$", "code"),
    search(r"[^\x00-\x7F]", "code"),
    search(r#"\.(?:rs|toml|json)""#, "code"),
    search(r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$", "en"),
    search(r"^[\w.+-]+@[\w-]+(?:\.[\w-]+)+$", "en"),
    search(r"\?$", "en"),
    search(r"(?i)\bsorry\b", "en"),
    search(r"\d", "en"),
    search(r"^[A-Z][A-Z ]+:", "en"),
    search(r" {2,}|\t", "en"),
    search(r"(?i)(?:yes|no|maybe)[.!]$", "en"),
    search(r"(?i)полици[яиюей]", "ru"),
    search(r"\p{Latin}", "ru"),
    search("(?:警察|医生|先生)", "zh"),
    search(r";L[ul];.*;[0-9A-F]{4};$", "ucd"),
];

/// The groups of the first match in each line of a text.
pub const LINE_CAPTURES: &[Search] = &[
    search(r"^(\s*)(?:pub(?:\(\w+\))? )?fn (\w+)", "code"),
    search(r"^use ((?:\w+::)+)(\w+|\{.*\});$", "code"),
    search(r"let (?:mut )?(\w+)(?:: ([^=]+))? = (.*);", "code"),
    search(r#""((?:[^"\\]|\\.)*)""#, "code"),
    search(r"(\d{1,2}):(\d{2})(?::(\d{2}))?", "en"),
    search(r"^- (\w+), (.{1,40})([.!?])$", "en"),
    search(r"^([0-9A-F]{4,6});([^;]*);(\w\w);", "ucd"),
    search(r"(LATIN|GREEK) (SMALL|CAPITAL) LETTER (\w+).{0,50};", "ucd"),
];

/// Counting the matches of patterns with look-around.
pub const LOOK_AROUND: &[Search] = &[
    search(r"(?<![A-Za-z'])[a-z]{2}(?![A-Za-z'])", "en"),
    search(r"(?<=Mr\. |Mrs\. )[A-Z]\w+", "en"),
    search(r"(?<!\bthe |\ba )\b(?:man|woman)\b", "en"),
    search(r"\w+(?=n't\b)", "en"),
    search(r"\b(?!the\b|and\b)[a-z]{3}\b", "en"),
    search(r"\b[Ww]h\w+(?=[^.!\n]*\?)", "en"),
    search(r"(?m)^(?=.*\d)(?=.*[A-Z])(?!.*\?).{10,}$", "en"),
    search(r"\d{1,3}(?=(?:\d{3})+(?!\d))", "ucd"),
    search(r"(?<=;)[A-Z ]++(?=;L[ul];)", "ucd"),
    search(r#"(["'])(?:(?!\1).)*\1"#, "en"),
    search(r"(?>\w+ ){3}(?=не\b)", "ru"),
    search(r"(?<=\p{Ll}, )\p{Lu}\p{Ll}+", "ru"),
    search(r"(?<=我们?)[不没](?!有)", "zh"),
    search(r"(?<=\([^)\n]*)\b[a-z]+\b", "en"),
];

/// The groups of the first match in each line, for patterns with look-around.
pub const LOOK_AROUND_LINES: &[Search] = &[
    search(r"^(?!\s*//)\s*(?:pub )?fn (\w++)(?!<)", "code"),
    search(r"(?<![\w.])(\d+)\.(\d+)(?![\w.])", "code"),
    search(r"\b(\w+)(?=(\.unwrap|\.expect)\()", "code"),
    search(r"(?<!I )\b(am|is|are)\b(?!.*\bnot\b)", "en"),
    search(r"(?<=LETTER )(\w+)(?= WITH (\w+))", "ucd"),
    search(r"(?=[a-z ]*e[a-z ]{18}\?)(\w+)", "en"),
];

/// Cuts a text into words, numbers and signs, each with the space before it, in the manner of the
/// tokenizers of language models.
const SPLITTER: &str =
    r"[ \t]?+\p{L}++(?:'\p{Ll}{1,2}+)?|\p{N}{1,4}+| ?[\p{P}\p{S}]++|\s+(?!\S)|(?s:.)";

/// Counting matches that cover the whole text.
pub const SPLITTING: &[Search] = &[
    search(SPLITTER, "en"),
    search(SPLITTER, "ru"),
    search(SPLITTER, "zh"),
    search(SPLITTER, "code"),
];

/// Returns the sets that `RegexSet::matches` is timed on.
pub fn sets() -> [Set; 4] {
    let kinds = [r"^\s*$", "^- ", r"\?$", "!$", r"\d", r"^[A-Z][a-z]+\.$", r"\.{3}", "^[^a-z]+$"];
    let words = "time year people way day man thing woman life child world school state family student group \
        country problem hand part place case week company system program question work night point home water \
        room mother area money story fact month book eye job word business issue side kind head house friend";
    let words = || words.split(' ');
    let frames = [
        r"\b@s?\b",
        r"(?i)\bthe @\b",
        r"@ (?:is|was) \w+",
        r"(?:my|your) [a-z]+ @",
        r"^@.{0,20}\d+",
        r"@'s [a-z]+[.!?]$",
    ];
    [
        Set { name: "kinds of lines", patterns: kinds.map(String::from).into() },
        Set { name: "words", patterns: words().map(String::from).collect() },
        Set {
            name: "of the `find_iter` rows",
            patterns: SEARCH
                .iter()
                .filter(|row| row.text == "en")
                .take(40)
                .map(|row| row.pattern.into())
                .collect(),
        },
        Set {
            name: "phrases",
            patterns: words()
                .flat_map(|word| frames.map(|frame| frame.replace('@', word)))
                .collect(),
        },
    ]
}
