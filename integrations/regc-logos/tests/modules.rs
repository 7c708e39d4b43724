//! A crate that is written for logos, and names it in several modules.

#![forbid(unused, dead_code, unsafe_code)]
// The expansion allows Clippy's lints, and under Clippy this gives a warning about that.
#![cfg_attr(not(clippy), forbid(warnings))]

mod tokens {
    use logos::Logos;

    #[derive(Logos, Clone, Debug, PartialEq)]
    #[logos(extras = usize, skip " +")]
    pub enum Token<'s> {
        #[token("if")]
        If,
        #[regex("[a-z]+")]
        Name(&'s str),
        #[token("\n", crate::callbacks::count_line)]
        #[regex("#[a-z ]*", logos::skip)]
        Ignored,
        #[token("\"")]
        Quote,
    }
}

mod callbacks {
    use crate::tokens::Token;

    pub fn count_line<'s>(lexer: &mut logos::Lexer<'s, Token<'s>>) -> logos::Skip {
        lexer.extras += 1;
        logos::Skip
    }
}

mod strings {
    pub use ::logos as lexing;

    #[derive(logos::Logos, Debug, PartialEq)]
    #[logos(crate = crate::strings::lexing, extras = usize)]
    pub enum Inside {
        #[regex("[^\"]+")]
        Text,
    }
}

#[test]
fn each_module_finds_the_crate_by_its_name() {
    use tokens::Token;

    let mut lexer = logos::Lexer::<Token>::new("if # so\nx \"a b");
    let tokens: Vec<_> = lexer.by_ref().take(3).collect();
    assert_eq!(tokens, [Ok(Token::If), Ok(Token::Name("x")), Ok(Token::Quote)]);
    assert_eq!(lexer.extras, 1);
    let rest: Vec<(_, logos::Span)> = lexer.morph().spanned().collect();
    assert_eq!(rest, [(Ok(strings::Inside::Text), 11..14)]);
}
