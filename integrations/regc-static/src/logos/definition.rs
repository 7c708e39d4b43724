//! The trait of tokens, and the lexer that it is defined by.

use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut};

use super::source::Source;
use crate::runtime::engine::{LexerMemory, LexerWindow, NO_LEXER_FAILURES, NO_LEXER_WINDOW};
use crate::runtime::looking_behind::Turns;

/// The place of a token in its source, in bytes.
///
/// ```
/// use regc::logos::{Logos, Span};
///
/// #[derive(Logos, Debug, PartialEq)]
/// #[logos(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lexer = Token::lexer(" one");
/// lexer.next();
/// let span: Span = lexer.span();
/// assert_eq!(&lexer.source()[span], "one");
/// ```
pub type Span = core::ops::Range<usize>;

/// An enum of tokens that has a lexer. Derive it, with the attributes that [the module](super)
/// lists.
///
/// ```
/// use regc::logos::Logos;
///
/// #[derive(Logos, Debug, PartialEq)]
/// enum Token {
///     #[token("+")]
///     Plus,
///     #[regex("[0-9]", |lexer| lexer.slice().parse().ok())]
///     Digit(u8),
/// }
///
/// let tokens: Vec<_> = Token::lexer("1+?").collect();
/// assert_eq!(tokens, [Ok(Token::Digit(1)), Ok(Token::Plus), Err(())]);
/// ```
pub trait Logos<'source>: Sized {
    /// What callbacks keep in the lexer. `#[logos(extras = …)]` sets it.
    type Extras;

    /// `str`, or `[u8]` with `#[logos(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;

    /// What the lexer gives in place of a token. `#[logos(error = …)]` sets it.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// Reads one token from the start of the lexer's span. [`Iterator::next`] calls it.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// Returns a lexer for `source`, with default extras.
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// assert_eq!(Token::lexer("one two").count(), 2);
    /// ```
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// Returns a lexer for `source` that begins with these `extras`.
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos)]
    /// #[logos(extras = u32)]
    /// enum Token {
    ///     #[token("\n", |lexer| lexer.extras += 1)]
    ///     Newline,
    /// }
    ///
    /// let mut lexer = Token::lexer_with_extras("\n", 10);
    /// lexer.next();
    /// assert_eq!(lexer.extras, 11);
    /// ```
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// An iterator over the tokens and errors of a source. It takes time linear in the source.
///
/// After each item, [`span`](Self::span) and [`slice`](Self::slice) tell where that was. An error
/// does not end the iteration. Clone the lexer to look ahead.
///
/// ```
/// use regc::logos::Logos;
///
/// #[derive(Logos, Debug, PartialEq)]
/// #[logos(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lexer = Token::lexer("one ? two");
/// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
/// assert_eq!(lexer.next(), Some(Err(())));
/// assert_eq!(lexer.slice(), "?");
/// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
/// assert_eq!(lexer.next(), None);
/// ```
pub struct Lexer<'source, Token: Logos<'source>> {
    /// What callbacks keep from one token to the next.
    pub extras: Token::Extras,
    source: &'source Token::Source,
    /// Where the last token begins.
    pub(super) start: usize,
    /// Where the last token ends, and the next one begins.
    pub(super) end: usize,
    /// Whether the text ends with `source`. It is false for a partial lexer.
    pub(super) is_complete: bool,
    /// What keeps lexing linear. The states in its memos are those of this `Token`'s automaton.
    pub(super) memory: LexerMemory,
    /// The ends of the runs of like bytes ahead, by this `Token`'s sets of bytes.
    pub(super) window: LexerWindow,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// Returns a lexer for `source`, with default extras. It is the same as [`Logos::lexer`].
    ///
    /// ```
    /// use regc::logos::{Lexer, Logos};
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lexer = Lexer::new("one");
    /// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
    /// ```
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Token::Extras::default())
    }

    /// Returns a lexer for `source` that begins with these `extras`.
    ///
    /// ```
    /// use regc::logos::{Lexer, Logos};
    ///
    /// #[derive(Logos)]
    /// #[logos(extras = u32)]
    /// enum Token {
    ///     #[token("\n", |lexer| lexer.extras += 1)]
    ///     Newline,
    /// }
    ///
    /// let mut lexer = Lexer::<Token>::with_extras("\n\n", 1);
    /// assert_eq!(lexer.by_ref().count(), 2);
    /// assert_eq!(lexer.extras, 3);
    /// ```
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self {
            extras,
            source,
            start: 0,
            end: 0,
            is_complete: true,
            memory: memory_without_memos(&None),
            window: NO_LEXER_WINDOW,
        }
    }

    /// Returns a lexer for a `source` that is only the beginning of the text.
    ///
    /// At a token that more text could change, it gives `None`. Its span is then empty and at the
    /// start of that token, which is where a lexer for the longer text should begin. If a rule
    /// looks behind, give that lexer the earlier text too, and [`bump`](Self::bump) it to there.
    ///
    /// ```
    /// use regc::logos::{Lexer, Logos};
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lexer = Lexer::new_partial("one tw");
    /// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
    /// assert_eq!(lexer.next(), None);
    /// assert_eq!(lexer.remainder(), "tw");
    /// ```
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Token::Extras::default())
    }

    /// Like [`new_partial`](Self::new_partial), but begins with these `extras`.
    ///
    /// ```
    /// use regc::logos::{Lexer, Logos};
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(extras = u32)]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lexer = Lexer::<Token>::partial_with_extras("on", 7);
    /// assert_eq!(lexer.next(), None);
    /// assert_eq!(lexer.extras, 7);
    /// ```
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { is_complete: false, ..Self::with_extras(source, extras) }
    }

    /// Returns the whole source, including what has been read.
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lexer = Token::lexer("one two");
    /// lexer.next();
    /// assert_eq!(lexer.source(), "one two");
    /// ```
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// Turns the lexer into an iterator that gives each token or error with its span.
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let tokens: Vec<_> = Token::lexer("one ?").spanned().collect();
    /// assert_eq!(tokens, [(Ok(Token::Word), 0..3), (Err(()), 4..5)]);
    /// ```
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter { lexer: self }
    }

    /// Returns the place of the last token or error, in bytes. In a callback, that is the match.
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lexer = Token::lexer("one two");
    /// lexer.nth(1);
    /// assert_eq!(lexer.span(), 4..7);
    /// ```
    #[inline]
    pub fn span(&self) -> Span {
        self.start..self.end
    }

    /// The name of [`span`](Self::span) before logos 0.11.
    #[doc(hidden)]
    #[deprecated(note = "use `span`")]
    #[inline]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// Returns the text of the last token or error. It borrows from the source, not from the lexer.
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lexer = Token::lexer("one two");
    /// lexer.next();
    /// let first = lexer.slice();
    /// lexer.next();
    /// assert_eq!([first, lexer.slice()], ["one", "two"]);
    /// ```
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.part(self.span())
    }

    /// Returns the part of the source that follows the last token.
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(skip " ")]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let mut lexer = Token::lexer("one two");
    /// lexer.next();
    /// assert_eq!(lexer.remainder(), " two");
    /// ```
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.part(self.end..self.source.len())
    }

    #[inline]
    fn part(&self, span: Span) -> <Token::Source as Source>::Slice<'source> {
        Token::Source::slice(self.source, span).expect("a token begins and ends between characters")
    }

    /// Adds the next `n` bytes to the last token. A callback can so read what no pattern can match.
    ///
    /// ```
    /// use regc::logos::{Lexer, Logos};
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// enum Token {
    ///     /// A digit, and then as many bytes as it says.
    ///     #[regex("[0-9]", take_bytes)]
    ///     Counted,
    /// }
    ///
    /// fn take_bytes(lexer: &mut Lexer<Token>) {
    ///     lexer.bump(lexer.slice().parse().unwrap());
    /// }
    ///
    /// let mut lexer = Token::lexer("3abc1d");
    /// assert_eq!(lexer.next(), Some(Ok(Token::Counted)));
    /// assert_eq!(lexer.slice(), "3abc");
    /// ```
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

    /// Empties the memos, which are made for a lexer that only moves forward.
    #[inline]
    pub(super) fn forget_memos(&mut self) {
        self.memory = memory_without_memos(&self.memory.turns);
    }

    /// Returns a lexer of other tokens that goes on from here. The extras are converted by
    /// [`Into`].
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// enum Outer {
    ///     #[token("<")]
    ///     Open,
    /// }
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// enum Inner {
    ///     #[regex("[a-z]+")]
    ///     Name,
    /// }
    ///
    /// let mut outer = Outer::lexer("<b");
    /// assert_eq!(outer.next(), Some(Ok(Outer::Open)));
    /// let mut inner = outer.morph::<Inner>();
    /// assert_eq!(inner.next(), Some(Ok(Inner::Name)));
    /// assert_eq!(inner.span(), 1..2);
    /// ```
    #[inline]
    pub fn morph<Other>(self) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Other::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), but the new lexer has these `extras`.
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// enum Outer {
    ///     #[token("<")]
    ///     Open,
    /// }
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(extras = char)]
    /// enum Inner {
    ///     #[regex("[a-z]+")]
    ///     Name,
    /// }
    ///
    /// let inner = Outer::lexer("<b").morph_with_extras::<Inner>('>');
    /// assert_eq!(inner.extras, '>');
    /// ```
    #[inline]
    pub fn morph_with_extras<Other>(self, extras: Other::Extras) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), but the new lexer has default extras.
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(extras = u32)]
    /// enum Outer {
    ///     #[token("<")]
    ///     Open,
    /// }
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(extras = u32)]
    /// enum Inner {
    ///     #[regex("[a-z]+")]
    ///     Name,
    /// }
    ///
    /// let inner = Outer::lexer_with_extras("<b", 7).morph_default_extras::<Inner>();
    /// assert_eq!(inner.extras, 0);
    /// ```
    #[inline]
    pub fn morph_default_extras<Other>(self) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source, Extras: Default>,
    {
        self.morph_with_extras(Other::Extras::default())
    }

    /// Like [`morph`](Self::morph), but `f` makes the new extras from the old ones.
    ///
    /// ```
    /// use regc::logos::Logos;
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(extras = u32)]
    /// enum Outer {
    ///     #[token("<")]
    ///     Open,
    /// }
    ///
    /// #[derive(Logos, Debug, PartialEq)]
    /// #[logos(extras = bool)]
    /// enum Inner {
    ///     #[regex("[a-z]+")]
    ///     Name,
    /// }
    ///
    /// let outer = Outer::lexer_with_extras("<b", 7);
    /// let inner = outer.morph_map_extras::<Inner, _>(|depth| depth > 0);
    /// assert!(inner.extras);
    /// ```
    #[inline]
    pub fn morph_map_extras<Other, F>(self, f: F) -> Lexer<'source, Other>
    where
        Other: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Other::Extras,
    {
        // The memos and the window belong to the old automaton.
        let Self { extras, source, start, end, is_complete, .. } = self;
        Lexer {
            extras: f(extras),
            source,
            start,
            end,
            is_complete,
            memory: memory_without_memos(&self.memory.turns),
            window: NO_LEXER_WINDOW,
        }
    }
}

/// Returns a memory that has only `turns`. It writes no array that is not in use, so the lexers
/// that need none of those do not pay for their size.
#[inline(always)]
fn memory_without_memos(turns: &Turns) -> LexerMemory {
    let mut memory = LexerMemory { failures: NO_LEXER_FAILURES, scans: None, turns: None };
    if turns.is_some() {
        memory.turns = *turns;
    }
    memory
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
        let LexerMemory { failures, scans, turns } = &self.memory;
        let extras = self.extras.clone();
        // The memory is large and seldom in use, so an empty one is not copied.
        if failures.horizon == 0 && scans.is_none() && turns.is_none() {
            Self { extras, memory: memory_without_memos(&None), ..*self }
        } else {
            Self { extras, ..*self }
        }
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

/// The iterator that [`Lexer::spanned`] returns. It dereferences to its lexer.
///
/// ```
/// use regc::logos::Logos;
///
/// #[derive(Logos, Debug, PartialEq)]
/// #[logos(skip " ")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut tokens = Token::lexer("one two").spanned();
/// assert_eq!(tokens.next(), Some((Ok(Token::Word), 0..3)));
/// assert_eq!(tokens.remainder(), " two");
/// ```
pub struct SpannedIter<'source, Token: Logos<'source>> {
    lexer: Lexer<'source, Token>,
}

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.lexer.next()?, self.lexer.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self { lexer: self.lexer.clone() }
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.lexer
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.lexer
    }
}
