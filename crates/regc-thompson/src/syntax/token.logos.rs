// The tokens of textbook syntax. `token_lexer.rs` is what logos makes of this file; it is
// generated ahead of time so that no procedural macro is on the build.rs path.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    // Not a `skip`: logos recurses once for each skipped match in debug builds.
    #[regex(r"[\s\u{200B}\u{FEFF}]")]
    Space,
    #[regex("[∪|⋃∣]")]
    Union,
    #[regex("[∩⋂]")]
    Intersection,
    #[token("∖")]
    Difference,
    #[regex("[∘·⋅]")]
    Concat,
    #[token("¬")]
    Complement,
    #[regex("[*∗⋆]")]
    Star,
    #[token("+")]
    Plus,
    #[token("⁺")]
    RaisedPlus,
    #[token("?")]
    Question,
    #[token("{")]
    OpenCount,
    #[regex("[εϵλΛɛ𝜀𝜖𝜆]")]
    Epsilon,
    #[regex("[∅øØ⌀]")]
    Nothing,
    #[regex("[Σ∑]")]
    Sigma,
    #[token("[")]
    OpenClass,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("\\")]
    Backslash,
    #[regex("(?s).", priority = 0)]
    Symbol,
}
