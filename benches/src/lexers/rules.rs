//! Two lexers of the kinds that real projects have, from which build.rs makes the rules for regc
//! and an enum for both derives.

/// How a rule is written.
#[derive(Clone, Copy)]
pub enum Kind {
    Skip,
    Pattern,
    Literal,
    /// A literal in any case.
    Keyword,
}

/// A rule of a lexer. Earlier rules win a tie.
pub struct Rule {
    pub name: String,
    pub kind: Kind,
    pub text: String,
}

fn rule(name: &str, kind: Kind, text: &str) -> Rule {
    Rule { name: name.into(), kind, text: text.into() }
}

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

/// Returns a rule for each of `words`, which spaces separate. Their names are `prefix` and a
/// number.
fn numbered(prefix: &str, kind: Kind, words: &str) -> impl Iterator<Item = Rule> {
    let words = words.split(' ').enumerate();
    words.map(move |(number, word)| rule(&format!("{prefix}{number}"), kind, word))
}

/// Many keywords in any case, and Unicode identifiers.
pub fn sql() -> Vec<Rule> {
    let keywords = numbered("Word", Kind::Keyword, KEYWORDS);
    let patterns = [
        rule("Space", Kind::Skip, r"[ \t\r\n]+"),
        rule("Remark", Kind::Skip, r"--[^\n]*"),
        rule("Text", Kind::Pattern, "'(?:[^']|'')*'"),
        rule("Quoted", Kind::Pattern, r#""[^"]*""#),
        rule("Number", Kind::Pattern, r"[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"),
        rule("Parameter", Kind::Pattern, r"\$[0-9]+"),
        rule("Name", Kind::Pattern, r"[\pL_][\pL0-9_]*"),
    ];
    let signs =
        numbered("Sign", Kind::Literal, "( ) , ; . * + - / % = <> != < <= > >= || :: -> ->>");
    keywords.chain(signs).chain(patterns).collect()
}

/// White space as tokens, and keys that overlap with numbers and dates.
pub fn toml() -> Vec<Rule> {
    let patterns = [
        rule("Space", Kind::Pattern, r"[ \t]+"),
        rule("Break", Kind::Pattern, r"(?:\r?\n)+"),
        rule("Remark", Kind::Pattern, r"#[^\r\n]*"),
        rule("Basic", Kind::Pattern, r#""(?:[^"\\\n]|\\.)*""#),
        rule("Raw", Kind::Pattern, r"'[^'\n]*'"),
        rule("Truth", Kind::Pattern, "true|false"),
        rule(
            "Moment",
            Kind::Pattern,
            "[0-9]{4}-[01][0-9]-[0-3][0-9](?:T[0-2][0-9]:[0-5][0-9]:[0-6][0-9]Z?)?",
        ),
        rule("Whole", Kind::Pattern, "[-+]?[0-9][0-9_]*|0x[0-9A-Fa-f_]+"),
        rule("Real", Kind::Pattern, r"[-+]?(?:[0-9][0-9_]*\.[0-9_]+(?:[eE][-+]?[0-9]+)?|inf|nan)"),
        rule("Key", Kind::Pattern, "[A-Za-z0-9_-]+"),
    ];
    numbered("Sign", Kind::Literal, "[ ] { } = , .").chain(patterns).collect()
}
