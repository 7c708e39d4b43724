//! The trait of tokens, and the lexer that it is defined by.

use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut};

use super::source::Source;
use crate::runtime::engine::{LexerMemory, LexerWindow, NO_LEXER_MEMORY, NO_LEXER_WINDOW};

/// The bytes of a token in its source.
pub type Span = core::ops::Range<usize>;

/// An enum of tokens. Derive it.
pub trait Logos<'source>: Sized {
    /// What callbacks keep in the lexer. `#[logos(extras = …)]` sets it.
    type Extras;

    /// `str`, or `[u8]` with `#[logos(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;

    /// What the lexer gives in place of a token. `#[logos(error = …)]` sets it.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// Reads one token from the start of the lexer's span. [`Iterator::next`] calls it.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// The lexer of `source`.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// The lexer of `source`, with these `extras`.
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// An iterator of tokens and errors, in time that is linear in its source.
pub struct Lexer<'source, Token: Logos<'source>> {
    /// What callbacks keep from one token to the next.
    pub extras: Token::Extras,
    source: &'source Token::Source,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) is_complete: bool,
    pub(super) memory: LexerMemory,
    pub(super) window: LexerWindow,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// The lexer of `source`.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Token::Extras::default())
    }

    /// The lexer of `source`, with these `extras`.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self {
            extras,
            source,
            start: 0,
            end: 0,
            is_complete: true,
            memory: NO_LEXER_MEMORY,
            window: NO_LEXER_WINDOW,
        }
    }

    /// The lexer of a `source` that more will follow. At a token that this could change it gives `None`,
    /// and its span is then empty and at the start of that token.
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Token::Extras::default())
    }

    /// [`new_partial`](Self::new_partial), with these `extras`.
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { is_complete: false, ..Self::with_extras(source, extras) }
    }

    /// All of the source.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// The iterator that gives each token with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// Where the last token is.
    #[inline]
    pub fn span(&self) -> Span {
        self.start..self.end
    }

    /// The last token as it is in the source.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.part(self.span())
    }

    /// All that follows the last token.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.part(self.end..self.source.len())
    }

    #[inline]
    fn part(&self, span: Span) -> <Token::Source as Source>::Slice<'source> {
        Token::Source::slice(self.source, span).expect("a token begins and ends between characters")
    }

    /// Adds the next `n` bytes to the last token.
    ///
    /// # Panics
    ///
    /// If they go past the end of the source, or end inside a character of a `str`.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        let end = self.end.checked_add(n).filter(|&end| self.source.is_boundary(end));
        self.end = end.expect("Invalid Lexer bump");
    }

    /// A lexer of other tokens that goes on from here, with the extras converted.
    #[inline]
    pub fn morph<Other>(self) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Other::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// [`morph`](Self::morph), with these `extras`.
    #[inline]
    pub fn morph_with_extras<Other>(self, extras: Other::Extras) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// [`morph`](Self::morph), with default extras.
    #[inline]
    pub fn morph_default_extras<Other>(self) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source, Extras: Default>,
    {
        self.morph_with_extras(Other::Extras::default())
    }

    /// [`morph`](Self::morph), with the extras that `f` makes of these.
    #[inline]
    pub fn morph_map_extras<Other, F>(self, f: F) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Other::Extras,
    {
        let Self { extras, source, start, end, is_complete, .. } = self;
        Lexer {
            extras: f(extras),
            source,
            start,
            end,
            is_complete,
            memory: NO_LEXER_MEMORY,
            window: NO_LEXER_WINDOW,
        }
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.start = self.end;
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self { extras: self.extras.clone(), ..*self }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}

/// The iterator of [`Lexer::spanned`]. It dereferences to its lexer.
pub struct SpannedIter<'source, Token: Logos<'source>>(Lexer<'source, Token>);

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
