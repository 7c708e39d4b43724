/// The length of the rest of a comment that nests.
pub fn comment_length(rest: &[u8]) -> usize {
    let mut at = 0;
    let mut depth = 1;
    while depth > 0 && at < rest.len() {
        match rest[at..] {
            [b'/', b'*', ..] => {
                at += 2;
                depth += 1;
            }
            [b'*', b'/', ..] => {
                at += 2;
                depth -= 1;
            }
            _ => at += 1,
        }
    }
    at
}

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"//.*", allow_greedy = true))]
#[logos(skip(r"/\*", callback = |lexer| lexer.bump(comment_length(lexer.remainder().as_bytes()))))]
pub enum Token {
    #[token("else")]
    Else = 5,
    #[token("fn")]
    Fn,
    #[token("for")]
    For,
    #[token("if")]
    If,
    #[token("let")]
    Let,
    #[token("match")]
    Match,
    #[token("mut")]
    Mut,
    #[token("pub")]
    Pub,
    #[token("return")]
    Return,
    #[token("struct")]
    Struct,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Identifier,
    #[regex(r"[0-9][0-9_]*(?:\.[0-9]+)?")]
    Number,
    #[regex(r#""(?:[^"\\]|\\(?s:.))*""#)]
    String,
    #[regex(r"'(?:[^'\\]|\\.)'")]
    Char,
    #[regex(r"'[\p{XID_Start}_]\p{XID_Continue}*")]
    Lifetime,
    #[regex(r"::|->|=>|&&|\|\||\.\.|[-+*/%^!&|=<>]=?")]
    Operator,
    #[regex(r"[(){}\[\],;:.#?@$]")]
    Punctuation,
}
