//! Two lexers of the kinds that real projects have, from which build.rs makes the rules for regc and
//! an enum for both derives.

/// How a rule is written.
#[derive(Clone, Copy)]
pub enum Kind {
    Skip,
    Pattern,
    Literal,
    /// A literal in any case.
    Keyword,
}

/// A name, a kind and a text. Earlier rules win a tie.
pub type Rule = (String, Kind, String);

const KEYWORDS: &str = "select from where and or not as on join left group by order having limit insert into \
    values update set delete create table null is in like between case when then else end distinct union all with \
    add alter analyze any array asc begin bigint binary boolean both call cascade cast char check cluster collate \
    column comment commit constraint copy cross cube current current_date current_timestamp cursor database date \
    day decimal declare default deferrable desc describe double drop escape except execute exists explain extract \
    false fetch filter first float following for foreign full function grant grouping hour if ilike index inner \
    integer intersect interval key last lateral leading local lock materialized merge minute month natural next \
    nulls numeric offset only outer over partition preceding precision primary procedure range real recursive \
    references rename replace restrict returning revoke right rollback rollup row rows savepoint schema second \
    sequence session show smallint some temporary text ties time timestamp trailing transaction trigger true \
    truncate unbounded unique using vacuum varchar view window within without year zone";

fn rules(patterns: &[(&str, Kind, &str)], signs: &str) -> Vec<Rule> {
    let signs = signs.split(' ').enumerate();
    let signs = signs.map(|(number, sign)| (format!("Sign{number}"), Kind::Literal, sign.into()));
    signs
        .chain(patterns.iter().map(|&(name, kind, text)| (name.into(), kind, text.into())))
        .collect()
}

/// Many keywords in any case, and Unicode identifiers.
pub fn sql() -> Vec<Rule> {
    let keywords = KEYWORDS.split(' ').enumerate();
    let keywords =
        keywords.map(|(number, word)| (format!("Word{number}"), Kind::Keyword, word.into()));
    let patterns = [
        ("Space", Kind::Skip, r"[ \t\r\n]+"),
        ("Remark", Kind::Skip, r"--[^\n]*"),
        ("Text", Kind::Pattern, "'(?:[^']|'')*'"),
        ("Quoted", Kind::Pattern, r#""[^"]*""#),
        ("Number", Kind::Pattern, r"[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"),
        ("Parameter", Kind::Pattern, r"\$[0-9]+"),
        ("Name", Kind::Pattern, r"[\pL_][\pL0-9_]*"),
    ];
    keywords.chain(rules(&patterns, "( ) , ; . * + - / % = <> != < <= > >= || :: -> ->>")).collect()
}

/// White space as tokens, and keys that overlap with numbers and dates.
pub fn toml() -> Vec<Rule> {
    let patterns = [
        ("Space", Kind::Pattern, r"[ \t]+"),
        ("Break", Kind::Pattern, r"(?:\r?\n)+"),
        ("Remark", Kind::Pattern, r"#[^\r\n]*"),
        ("Basic", Kind::Pattern, r#""(?:[^"\\\n]|\\.)*""#),
        ("Raw", Kind::Pattern, r"'[^'\n]*'"),
        ("Truth", Kind::Pattern, "true|false"),
        (
            "Moment",
            Kind::Pattern,
            "[0-9]{4}-[01][0-9]-[0-3][0-9](?:T[0-2][0-9]:[0-5][0-9]:[0-6][0-9]Z?)?",
        ),
        ("Whole", Kind::Pattern, "[-+]?[0-9][0-9_]*|0x[0-9A-Fa-f_]+"),
        ("Real", Kind::Pattern, r"[-+]?(?:[0-9][0-9_]*\.[0-9_]+(?:[eE][-+]?[0-9]+)?|inf|nan)"),
        ("Key", Kind::Pattern, "[A-Za-z0-9_-]+"),
    ];
    rules(&patterns, "[ ] { } = , .")
}
