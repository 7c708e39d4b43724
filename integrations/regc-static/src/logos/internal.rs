//! What the expansion of the derive calls, and what logos has under the same hidden name.
//!
//! A callback may return one of many types, and the derive cannot see which. So the expansion
//! passes the value to `after_callback` or `after_skip`, and the traits `CallbackRetVal` and
//! `SkipRetVal` choose by its type what becomes of the match. They have the names and the
//! signatures of logos's, so that a crate's own implementations of them keep working.

use super::callbacks::{Filter, FilterResult, Skip};
use super::definition::{Lexer, Logos};
use super::source::{Chunk, Source};
use crate::runtime::engine::{LexerMemory, LexerWindow};

/// What becomes of a match.
pub enum CallbackResult<'s, L: Logos<'s>> {
    Emit(L),
    Error(L::Error),
    /// The error that is also given where no rule matches.
    DefaultError,
    Skip,
}

/// What becomes of a match of a `skip` rule.
pub enum SkipResult<'s, L: Logos<'s>> {
    Skip,
    Error(L::Error),
}

impl<'s, L: Logos<'s>> From<SkipResult<'s, L>> for CallbackResult<'s, L> {
    #[inline]
    fn from(result: SkipResult<'s, L>) -> Self {
        if let SkipResult::Error(error) = result { Self::Error(error) } else { Self::Skip }
    }
}

/// Access to the span of a lexer. Callbacks use it to give back the end of their match.
pub trait LexerInternal<'s> {
    type Token: Logos<'s>;

    /// Returns where the last token begins.
    fn offset(&self) -> usize;

    /// Returns the bytes of the source from `offset` on, if there are enough.
    fn read<C: Chunk<'s>>(&self, offset: usize) -> Option<C>;

    /// Makes the last token empty, at its end.
    fn trivia(&mut self);

    /// Makes the last token end at the first boundary of a character from `offset` on.
    fn end_to_boundary(&mut self, offset: usize);

    /// Makes the last token end at `offset`, where the next one then begins.
    fn end(&mut self, offset: usize);

    /// Returns true for a partial lexer.
    fn is_prefix(&self) -> bool;
}

impl<'s, L: Logos<'s>> LexerInternal<'s> for Lexer<'s, L> {
    type Token = L;

    #[inline]
    fn offset(&self) -> usize {
        self.start
    }

    #[inline]
    fn read<C: Chunk<'s>>(&self, offset: usize) -> Option<C> {
        L::Source::read(self.source(), offset)
    }

    #[inline]
    fn trivia(&mut self) {
        self.start = self.end;
    }

    #[inline]
    fn end_to_boundary(&mut self, offset: usize) {
        self.end(L::Source::find_boundary(self.source(), offset));
    }

    #[inline]
    fn end(&mut self, offset: usize) {
        if offset < self.end {
            self.forget_memos();
        }
        self.end = offset;
    }

    #[inline]
    fn is_prefix(&self) -> bool {
        !self.is_complete
    }
}

/// The private fields of a lexer that its automaton needs.
pub struct Parts<'a> {
    pub memory: &'a mut LexerMemory,
    pub window: &'a mut LexerWindow,
    pub is_complete: bool,
}

/// Borrows those fields of `lexer` all at once.
#[inline]
pub fn parts<'a, 's, L: Logos<'s>>(lexer: &'a mut Lexer<'s, L>) -> Parts<'a> {
    Parts { memory: &mut lexer.memory, window: &mut lexer.window, is_complete: lexer.is_complete }
}

/// Makes `start..end` the last token of `lexer`.
#[inline]
pub fn set_span<'s, L: Logos<'s>>(lexer: &mut Lexer<'s, L>, start: usize, end: usize) {
    lexer.start = start;
    lexer.end = end;
}

/// Calls `constant` in a function of its own. Only there does the compiler make a table of a large
/// `match` from labels to tokens.
#[inline(never)]
pub fn out_of_line<Token>(label: usize, constant: impl FnOnce(usize) -> Token) -> Token {
    constant(label)
}

/// Calls `callback`. Passing a closure through here lets the compiler infer the type of its
/// parameter.
#[inline(always)]
pub fn call<'a, 's, L: Logos<'s>, R>(
    lexer: &'a mut Lexer<'s, L>,
    callback: impl FnOnce(&'a mut Lexer<'s, L>) -> R,
) -> R {
    callback(lexer)
}

/// Returns the outcome of a callback of a variant. `make` builds that variant from its field.
#[inline]
pub fn after_callback<'s, L: Logos<'s>, Field, R: CallbackRetVal<'s, Field, L>>(
    make: impl Fn(Field) -> L,
    returned: R,
) -> CallbackResult<'s, L> {
    returned.construct(make)
}

/// Returns the outcome of a callback of a `skip` rule.
#[inline]
pub fn after_skip<'s, L: Logos<'s>, R: SkipRetVal<'s, L>>(returned: R) -> CallbackResult<'s, L> {
    returned.construct().into()
}

/// What the callback of a `skip` rule may return.
#[diagnostic::on_unimplemented(
    message = "a callback of `skip` cannot return `{Self}`",
    note = "it may return `()`, `Skip`, or a `Result` of either"
)]
pub trait SkipRetVal<'s, L: Logos<'s>> {
    fn construct(self) -> SkipResult<'s, L>;
}

impl<'s, L: Logos<'s>> SkipRetVal<'s, L> for () {
    #[inline]
    fn construct(self) -> SkipResult<'s, L> {
        SkipResult::Skip
    }
}

impl<'s, L: Logos<'s>> SkipRetVal<'s, L> for Skip {
    #[inline]
    fn construct(self) -> SkipResult<'s, L> {
        SkipResult::Skip
    }
}

impl<'s, L: Logos<'s>, E: Into<L::Error>> SkipRetVal<'s, L> for Result<(), E> {
    #[inline]
    fn construct(self) -> SkipResult<'s, L> {
        self.err().map(E::into).map_or(SkipResult::Skip, SkipResult::Error)
    }
}

impl<'s, L: Logos<'s>, E: Into<L::Error>> SkipRetVal<'s, L> for Result<Skip, E> {
    #[inline]
    fn construct(self) -> SkipResult<'s, L> {
        self.err().map(E::into).map_or(SkipResult::Skip, SkipResult::Error)
    }
}

/// What the callback of a variant of `L` may return. `Field` is the type of the variant's field, or
/// `()` if it has none.
#[diagnostic::on_unimplemented(
    message = "the callback of a variant with the field `{Field}` cannot return `{Self}`",
    note = "it may return the field, or an `Option`, `Result`, `Filter` or `FilterResult` of it",
    note = "for a variant with no field it may also return `bool`, `Skip` or a token"
)]
pub trait CallbackRetVal<'s, Field, L: Logos<'s>> {
    fn construct<C: Fn(Field) -> L>(self, make: C) -> CallbackResult<'s, L>;
}

impl<'s, L: Logos<'s>, T> CallbackRetVal<'s, T, L> for T {
    #[inline]
    fn construct<C: Fn(T) -> L>(self, make: C) -> CallbackResult<'s, L> {
        CallbackResult::Emit(make(self))
    }
}

impl<'s, L: Logos<'s>, T> CallbackRetVal<'s, T, L> for Option<T> {
    #[inline]
    fn construct<C: Fn(T) -> L>(self, make: C) -> CallbackResult<'s, L> {
        self.map(make).map_or(CallbackResult::DefaultError, CallbackResult::Emit)
    }
}

impl<'s, L: Logos<'s>, T, E: Into<L::Error>> CallbackRetVal<'s, T, L> for Result<T, E> {
    #[inline]
    fn construct<C: Fn(T) -> L>(self, make: C) -> CallbackResult<'s, L> {
        self.map(make)
            .map_or_else(|error| CallbackResult::Error(error.into()), CallbackResult::Emit)
    }
}

impl<'s, L: Logos<'s>, T> CallbackRetVal<'s, T, L> for Filter<T> {
    #[inline]
    fn construct<C: Fn(T) -> L>(self, make: C) -> CallbackResult<'s, L> {
        if let Filter::Emit(field) = self {
            CallbackResult::Emit(make(field))
        } else {
            CallbackResult::Skip
        }
    }
}

impl<'s, L: Logos<'s>, T, E: Into<L::Error>> CallbackRetVal<'s, T, L> for FilterResult<T, E> {
    #[inline]
    fn construct<C: Fn(T) -> L>(self, make: C) -> CallbackResult<'s, L> {
        match self {
            FilterResult::Emit(field) => CallbackResult::Emit(make(field)),
            FilterResult::Skip => CallbackResult::Skip,
            FilterResult::Error(error) => CallbackResult::Error(error.into()),
        }
    }
}

impl<'s, L: Logos<'s>> CallbackRetVal<'s, (), L> for bool {
    #[inline]
    fn construct<C: Fn(()) -> L>(self, make: C) -> CallbackResult<'s, L> {
        if self { CallbackResult::Emit(make(())) } else { CallbackResult::DefaultError }
    }
}

impl<'s, L: Logos<'s>> CallbackRetVal<'s, (), L> for Skip {
    #[inline]
    fn construct<C: Fn(()) -> L>(self, _: C) -> CallbackResult<'s, L> {
        CallbackResult::Skip
    }
}

impl<'s, L: Logos<'s>, E: Into<L::Error>> CallbackRetVal<'s, (), L> for Result<Skip, E> {
    #[inline]
    fn construct<C: Fn(()) -> L>(self, _: C) -> CallbackResult<'s, L> {
        after_skip(self)
    }
}

impl<'s, L: Logos<'s>> CallbackRetVal<'s, (), L> for L {
    #[inline]
    fn construct<C: Fn(()) -> L>(self, _: C) -> CallbackResult<'s, L> {
        CallbackResult::Emit(self)
    }
}

impl<'s, L: Logos<'s>, E: Into<L::Error>> CallbackRetVal<'s, (), L> for Result<L, E> {
    #[inline]
    fn construct<C: Fn(()) -> L>(self, _: C) -> CallbackResult<'s, L> {
        after_callback::<L, L, _>(|token| token, self)
    }
}

impl<'s, L: Logos<'s>> CallbackRetVal<'s, (), L> for Filter<L> {
    #[inline]
    fn construct<C: Fn(()) -> L>(self, _: C) -> CallbackResult<'s, L> {
        after_callback::<L, L, _>(|token| token, self)
    }
}

impl<'s, L: Logos<'s>, E: Into<L::Error>> CallbackRetVal<'s, (), L> for FilterResult<L, E> {
    #[inline]
    fn construct<C: Fn(()) -> L>(self, _: C) -> CallbackResult<'s, L> {
        after_callback::<L, L, _>(|token| token, self)
    }
}

/// Declares the module `__regc::automaton` with `$body`, which finds the runtime in its parent. The
/// derive cannot write that import itself, since the path that it is given may hold only in the
/// scope of the enum.
#[doc(hidden)]
#[macro_export]
macro_rules! __logos_automaton {
    ($body:tt) => {
        mod __regc {
            use $crate::logos::__runtime;

            pub mod automaton $body
        }
    };
}
