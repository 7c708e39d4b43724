//! Replacing matches.

extern crate alloc;

use alloc::borrow::Cow;

use super::captures::Captures;
use super::flavor::{Text, bytes_of};
use super::owned::{Owned, append};
use super::regex::Regex;
use crate::runtime::re::template;

impl Regex {
    /// `haystack` with its leftmost match replaced. `rep` is a template as for [`Captures::expand`], a
    /// closure of the [`Captures`], or a [`NoExpand`]. Without a match nothing is copied.
    #[inline]
    pub fn replace<'h, R: Replacer>(&self, haystack: &'h Text, rep: R) -> Cow<'h, Text> {
        self.replacen(haystack, 1, rep)
    }

    /// [`replace`](Self::replace) for all the matches that do not overlap.
    #[inline]
    pub fn replace_all<'h, R: Replacer>(&self, haystack: &'h Text, rep: R) -> Cow<'h, Text> {
        self.replacen(haystack, 0, rep)
    }

    /// [`replace`](Self::replace) for the first `limit` matches, or for all if that is 0.
    #[inline]
    pub fn replacen<'h, R: Replacer>(
        &self,
        haystack: &'h Text,
        limit: usize,
        mut rep: R,
    ) -> Cow<'h, Text> {
        let limit = if limit == 0 { usize::MAX } else { limit };
        if let Some(text) = rep.no_expansion() {
            return self.replace_by_text(haystack, limit, &text);
        }
        self.replace_by_groups(haystack, limit, &mut |caps, dst| rep.replace_append(caps, dst))
    }

    fn replace_by_text<'h>(&self, haystack: &'h Text, limit: usize, text: &Text) -> Cow<'h, Text> {
        let (mut edit, mut matches) = (Edit::of(haystack), self.find_iter(haystack));
        for found in matches.by_ref().take(limit) {
            append(edit.cut(found.range()), text);
        }
        edit.finish()
    }

    fn replace_by_groups<'h>(
        &self,
        haystack: &'h Text,
        limit: usize,
        replace: &mut dyn FnMut(&Captures<'_>, &mut Owned),
    ) -> Cow<'h, Text> {
        let (mut edit, mut matches) = (Edit::of(haystack), self.captures_iter(haystack));
        for _ in 0..limit {
            let Some(caps) = &matches.next() else { break };
            replace(caps, edit.cut(caps.get_match().range()));
        }
        edit.finish()
    }
}

/// A text whose matches are replaced from left to right.
struct Edit<'h> {
    haystack: &'h Text,
    /// What stands for the text before `done`, from the first match on.
    edited: Option<Owned>,
    done: usize,
}

impl<'h> Edit<'h> {
    #[inline]
    fn of(haystack: &'h Text) -> Self {
        Self { haystack, edited: None, done: 0 }
    }

    /// Leaves `span` out, and gives the text to which its replacement is appended.
    #[inline]
    fn cut(&mut self, span: core::ops::Range<usize>) -> &mut Owned {
        let edited =
            self.edited.get_or_insert_with(|| Owned::with_capacity(self.haystack.len() + 16));
        append(edited, &self.haystack[self.done..span.start]);
        self.done = span.end;
        edited
    }

    #[inline]
    fn finish(self) -> Cow<'h, Text> {
        let Some(mut edited) = self.edited else { return Cow::Borrowed(self.haystack) };
        append(&mut edited, &self.haystack[self.done..]);
        Cow::Owned(edited)
    }
}

impl Captures<'_> {
    /// Appends `replacement` to `dst`, with the text of a group for each `$1`, `$name` or `${name}`. A
    /// name is as long as it can be, a group that is missing is empty, and `$$` is a `$`.
    pub fn expand(&self, mut replacement: &Text, dst: &mut Owned) {
        while let Some(at) = dollar(replacement) {
            let (reference, length) = template::reference(&bytes_of(replacement)[at..]);
            let (plain, group) = match reference {
                template::Reference::Dollar => (at + 1, None),
                template::Reference::Number(number) => (at, self.get(number)),
                template::Reference::Name(name) => (at, self.named(name)),
            };
            if plain > 0 {
                append(dst, &replacement[..plain]);
            }
            if let Some(group) = group {
                append(dst, group.text());
            }
            replacement = &replacement[at + length..];
        }
        if !replacement.is_empty() {
            append(dst, replacement);
        }
    }
}

#[inline]
fn dollar(text: &Text) -> Option<usize> {
    bytes_of(text).iter().position(|&byte| byte == b'$')
}

#[inline]
pub(super) fn without_references(text: &Text) -> Option<Cow<'_, Text>> {
    dollar(text).is_none().then_some(Cow::Borrowed(text))
}

/// What a match is replaced by.
pub trait Replacer {
    /// Appends the replacement for the match of `caps` to `dst`.
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned);

    /// The replacement, if it is the same for all matches. Their groups are then not looked for.
    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        None
    }

    /// A replacer that borrows this one, which can so be used again.
    #[inline]
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

macro_rules! templates {
    ($($own:ty),*) => {$(
        impl Replacer for $own {
            #[inline]
            fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
                caps.expand(self, dst);
            }

            #[inline]
            fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
                without_references(self)
            }
        }
    )*};
}

templates!(&Text, Owned, &Owned, Cow<'_, Text>, &Cow<'_, Text>);

impl<F: FnMut(&Captures<'_>) -> T, T: AsRef<Text>> Replacer for F {
    #[inline]
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        append(dst, self(caps).as_ref());
    }
}

/// The replacer of [`Replacer::by_ref`].
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    #[inline]
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        self.0.replace_append(caps, dst);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        self.0.no_expansion()
    }
}

/// A replacement in which `$` is a `$`.
#[derive(Clone, Debug)]
pub struct NoExpand<'s>(pub &'s Text);

impl Replacer for NoExpand<'_> {
    #[inline]
    fn replace_append(&mut self, _: &Captures<'_>, dst: &mut Owned) {
        append(dst, self.0);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        Some(Cow::Borrowed(self.0))
    }
}
