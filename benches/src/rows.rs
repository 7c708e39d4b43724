//! The patterns of the project's own rows.

/// Whole-input matching on 1 MiB. The input is a random walk through the automaton, or the pieces
/// given here in random order.
pub const LONG: &[(&str, &[&str])] = &[
    ("(ab|aba)*", &["ab", "aba"]),
    ("[01]*1[01]{2}", &[]),
    ("(?:[0-9]+(?:\\.[0-9]+)?,)*", &[]),
    ("(?:[A-Za-z_][A-Za-z0-9_]*=(?:-?[0-9]+|\"[ -!#-~]*\")[;\\n])*", &[]),
    ("\"[^\"]*\"", &[]),
    (r"(?:\w+ )*", &["the ", "quick ", "brown ", "fox ", "a ", "jumped "]),
    (r"(?:\w+[ ,])*", &["и ", "съешь ", "ещё ", "этих ", "мягких,", "французских ", "да "]),
    (
        "(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?",
        &["QUJD", "ab+/", "0129", "Zz9x"],
    ),
    ("(?:(?:GET|PUT|HEAD) /[a-z]*\\n)*", &[]),
    ("[ab]*a[ab]{4}", &[]),
    ("(?:(?:[0-9]{1,3}\\.){3}[0-9]{1,3} (?:GET|POST|DELETE) /[a-z/]* [1-5][0-9]{2}\\n)*", &[]),
    ("[ab]*a[ab]{9}", &[]),
    (
        "(?:(?:January|February|March|April|May|June|July|August|September|October|November|December) [0-9]{1,2}, [0-9]{4}; (?:Monday|Tuesday|Wednesday|Thursday|Friday|Saturday|Sunday)\\n)*",
        &[],
    ),
    ("(?:[a-z]{500})*", &[]),
    ("(?:(?:GET|PUT|DELETE|OPTIONS|CONNECT|TRACE|PATCH|HEAD)[A-Z]{200})*", &[]),
    (
        "(?s).*(?:Sherlock|Watson).*",
        &["said ", "Watson ", "the café ", "Sherman ", "Water, ", "it was "],
    ),
    (r"(?:\w{1,20}[ ,])*", &["и ", "съешь ", "ещё ", "этих ", "мягких,", "французских ", "да "]),
    (r"(?:\w+[ ，。])*", &["你好，", "我们不知道。", "夏洛克 ", "OK ", "这是什么，", "好。"]),
];

/// Whole-input matching on short inputs, which are random walks.
pub const SHORT: &[(&str, &str)] = &[
    ("date", "[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])"),
    (
        "IPv4",
        r"(?:(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])\.){3}(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])",
    ),
    ("UUID", "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"),
    ("JSON number", r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"),
    ("identifier", r"[\p{XID_Start}_]\p{XID_Continue}*"),
    ("address", r"\w+@\w+\.\w+"),
    ("date, Unicode digits", r"\d{4}-\d{2}-\d{2}"),
    (
        "version",
        r"[0-9]+\.[0-9]+\.[0-9]+(?:-[0-9a-z]+(?:\.[0-9a-z]+)*)?(?:\+[0-9a-z]+(?:\.[0-9a-z]+)*)?",
    ),
    (
        "timestamp",
        r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?(?:Z|[+-][0-9]{2}:[0-9]{2})",
    ),
    ("bounded identifier", "[A-Za-z_][A-Za-z0-9_]{0,254}"),
    ("bounded address", r"[a-z0-9._%+-]{1,64}@[a-z0-9.-]{1,63}\.[a-z]{2,24}"),
];

/// Counting matches: the pattern and the text.
pub const SEARCH: &[(&str, &str)] = &[
    ("[0-9]+:[0-9]{2}", "en"),
    ("Sherlock Holmes", "en"),
    ("Sherlock|Watson|Adler|Lestrade|Moriarty", "en"),
    ("(?i)Sherlock Holmes", "en"),
    ("[a-z]+ing", "en"),
    ("[A-Za-z]{8,13}", "en"),
    (r"\p{L}{8,13}", "ru"),
    (r"(?-u)\b\w+\b", "en"),
    (r"\b\w{12,}\b", "ru"),
    (r"\b\w+\b", "ru"),
    ("Шерлок Холмс", "ru"),
    ("(?i)Шерлок|Ватсон|Мориарти", "ru"),
    ("夏洛克|华生", "zh"),
    ("the", "en"),
    (r"\w+\s+Holmes", "en"),
    (r"[A-Z][a-z]+ [A-Z][a-z]+", "en"),
    (r"\w{5}\s\w{6}\s\w{7}", "en"),
    ("[a-q][^u-z]{13}x", "en"),
    ("\"[^\"]*\"", "en"),
    (r"(?m)^-.*\?$", "en"),
    (r"\d+", "en"),
    (r"[a-z]+\s+[a-z]+\s+[a-z]+[.!?]", "en"),
    (r"(?:[a-z]+[aeiou]){4}[st]", "en"),
    (r"\p{Han}{6,}", "zh"),
    (r"[а-я]+ся", "ru"),
    (
        r"(?i)\b(?:about|after|again|before|could|every|first|great|house|little|never|other|people|right|should|think|under|water|where|would)\b",
        "en",
    ),
    (r"(?m)^[А-Я][а-я]+!$", "ru"),
    (r"Mrs?\. [A-Z][a-z]+", "en"),
    (r"(?i)\bthank(?:s| you)\b", "en"),
    (r"\$[0-9]+(?:,[0-9]{3})*", "en"),
    (r"[a-z]+(?:tion|ness|ment)s?", "en"),
    (r"\([^()\n]*\)", "en"),
    (r"[bcdfghjklmnpqrstvwxz]{4}", "en"),
    (r"[А-Я][а-я]+(?:ов|ин)а?\b", "ru"),
    (r"не \w+", "ru"),
    ("我们?[不没]", "zh"),
    (r"<[a-zA-Z]+>(?: [0-9A-F]{4,5})+", "ucd"),
    (r"\b\w{3}\b", "en"),
    (r"(?m)^[A-Z][^\n]*[.!?]$", "en"),
    (".{60,}", "ru"),
    (r"(?:\w+\s+){5}\w+", "en"),
    (r"(?i)\bwh(?:at|ere|en|o|y)\b", "en"),
    (r"[a-z]+n't", "en"),
    (r"\b[A-Z]{3,}\b", "en"),
    (r"\.{3}", "en"),
    (r"[a-z]{3}[aeiou]{2}[a-z]{3}", "en"),
    (r"\bпо[а-я]{4,}", "ru"),
    (r"[а-я]+, (?:что|как|но) ", "ru"),
    (r"\p{Lu}{2,}", "ru"),
    (r"[他她它]们?的", "zh"),
    (r"(?m);(?:Mn|Mc|Me);[0-9]+;", "ucd"),
    ("[一二三四五六七八九十]+", "zh"),
    (r"(?i)good (?:morning|night|evening)", "en"),
    (r"[A-Z][a-z]+'s [a-z]+", "en"),
    (r"\b(?:un|re|dis)[a-z]{5,}", "en"),
    (r"(?m)^[^a-z\n]{10,}$", "en"),
    (r"[a-z]+-[a-z]+-[a-z]+", "en"),
    (r"(?i)спасибо|пожалуйста", "ru"),
    (r"[а-я]{2,}(?:ешь|ишь)", "ru"),
    (r"\w{3} \w{3} \w{3}", "ru"),
    ("(?:今|明|昨)[天晚]", "zh"),
    (r"(?:GREEK|COPTIC) [A-Z ]*SIGN", "ucd"),
    (r"(?i)\b(?:mother|father|sister|brother)s?\b", "en"),
    (r"[0-9]+(?:st|nd|rd|th)", "en"),
    (r"(?m)^(?:Oh|Ah|Well), .*$", "en"),
    (r"[a-z]{2,5}ful(?:ly)?", "en"),
    (r"[a-z]{6,} [a-z]{6,}", "en"),
    (r"(?i)почему\??", "ru"),
    (r"[а-я]+(?:ость|ство)", "ru"),
    (r"\p{Ll}{12,}", "ru"),
    ("对不起|谢谢", "zh"),
    (r"(?m)^[0-9A-F]{5};[A-Z ]+TWO;", "ucd"),
    (r"\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+", "ru"),
    (r"\p{Katakana}{2,}", "zh"),
    (r"\p{Han}{2}\p{P}", "zh"),
    (r"(?i)\b(?:police|doctor|captain|officer)\b", "en"),
    (r"[A-Z][a-z]+, [A-Z][a-z]+", "en"),
    (r"[^\n,]{45,}", "en"),
    (r"[a-z]+(?:ed|ly) [a-z]+ing", "en"),
    (r"\p{Ll}+-\p{Ll}+", "ru"),
    (r"[А-Я]\w{9,}", "ru"),
    (r"\b\w{4}\s\w{2}\b", "ru"),
    (r"\p{Han}{4}[？！]", "zh"),
    (r"[A-Za-z]+\p{Han}", "zh"),
    (r"[A-Z]{4,}-[A-Z0-9]{2,}", "ucd"),
    (r"\b\w{5}\b", "ru"),
    (r"\b\w{6,}\b", "ru"),
    // The planner has not been tuned on these ten. Keep it so.
    (r"(?i)\b(?:money|dollars?|bank)\b", "en"),
    (r"\b[a-z]{7}\b", "en"),
    (r"[A-Za-z' ]{50,}", "en"),
    (r"[a-z]+ (?:up|out|off)[.!]", "en"),
    (r"\b\w{9}[.?]", "ru"),
    (r"\p{Lu}\p{Ll}{2}\s", "ru"),
    (r"[а-я]{3}(?:ами|ями)", "ru"),
    (r"\p{Han}{3}[0-9A-Z]", "zh"),
    ("不[是要会能]\\p{Han}", "zh"),
    (r"[A-Z]+ WITH [A-Z]+ [A-Z]+;", "ucd"),
];

/// Reading every group of every match.
pub const CAPTURES: &[(&str, &str)] = &[
    (
        r"(?m)^([A-Z0-9]+);([^;]+);([^;]+);([0-9]+);([^;]+);([^;]*);([0-9]*);([0-9]*);([-0-9/]*);([YN]);([^;]*);([^;]*);([^;]*);([^;]*);([^;\n]*)$",
        "ucd",
    ),
    (r"([A-Za-z]+)'([a-z]+)", "en"),
    (r"(\w+) (\w+)", "ru"),
    (r"(?m)^(.*), (.*)$", "en"),
    ("([0-9]+):([0-9]+)", "en"),
];

/// `is_match` on each line of a text. Most lines do not match.
pub const LINES: &[(&str, &str)] = &[
    (r"^\s*$", "code"),
    (r"[ \t]+$", "code"),
    (r"^\s*//[/!]?\s", "code"),
    (r"\b(?:TODO|FIXME|XXX)\b", "code"),
    (r"\.unwrap\(\)", "code"),
    (r"(?i)(?:secret|passw(?:or)?d|api[_-]?key)\s*[:=]", "code"),
    (r"\b0x[0-9A-Fa-f_]+\b", "code"),
    (r"https?://[^\s>)]+", "code"),
    (r"^\s*#\[(?:allow|expect)\(.*\)\]$", "code"),
    (r"^.{100,}$", "code"),
    (r"[^\x00-\x7F]", "code"),
    (r#"\.(?:rs|toml|json)""#, "code"),
    (r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$", "en"),
    (r"^[\w.+-]+@[\w-]+(?:\.[\w-]+)+$", "en"),
    (r"\?$", "en"),
    (r"(?i)\bsorry\b", "en"),
    (r"\d", "en"),
    (r"^[A-Z][A-Z ]+:", "en"),
    (r" {2,}|\t", "en"),
    (r"(?i)(?:yes|no|maybe)[.!]$", "en"),
    (r"(?i)полици[яиюей]", "ru"),
    (r"\p{Latin}", "ru"),
    ("(?:警察|医生|先生)", "zh"),
    (r";L[ul];.*;[0-9A-F]{4};$", "ucd"),
];

/// The groups of the first match in each line of a text.
pub const LINE_CAPTURES: &[(&str, &str)] = &[
    (r"^(\s*)(?:pub(?:\(\w+\))? )?fn (\w+)", "code"),
    (r"^use ((?:\w+::)+)(\w+|\{.*\});$", "code"),
    (r"let (?:mut )?(\w+)(?:: ([^=]+))? = (.*);", "code"),
    (r#""((?:[^"\\]|\\.)*)""#, "code"),
    (r"(\d{1,2}):(\d{2})(?::(\d{2}))?", "en"),
    (r"^- (\w+), (.{1,40})([.!?])$", "en"),
    (r"^([0-9A-F]{4,6});([^;]*);(\w\w);", "ucd"),
    (r"(LATIN|GREEK) (SMALL|CAPITAL) LETTER (\w+).{0,50};", "ucd"),
];

/// Sets of patterns, each with what they are.
pub fn sets() -> [(&'static str, Vec<String>); 4] {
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
        ("kinds of lines", kinds.map(String::from).into()),
        ("words", words().map(String::from).collect()),
        (
            "of the `find_iter` rows",
            SEARCH.iter().filter(|row| row.1 == "en").take(40).map(|row| row.0.into()).collect(),
        ),
        (
            "phrases",
            words().flat_map(|word| frames.map(|frame| frame.replace('@', word))).collect(),
        ),
    ]
}
