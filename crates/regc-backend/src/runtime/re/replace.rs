//! Replacing matches. This is the only part of the `regex` API that needs `alloc`.

extern crate alloc;

use alloc::borrow::Cow;

use super::captures::Captures;
use super::flavor::{Text, bytes_of};
use super::owned::{Owned, append};
use super::regex::Regex;
use crate::runtime::re::template;

impl Regex {
    /// Returns `haystack` with its leftmost match replaced. If there is no match, nothing is
    /// copied.
    ///
    /// `rep` is a template as for [`Captures::expand`], a closure that takes the [`Captures`], or a
    /// [`NoExpand`].
    ///
    /// ```str-example
    /// let pair = regc::regex!("([a-z])-([a-z])");
    /// assert_eq!(pair.replace("a-b c-d", "$2-$1"), "b-a c-d");
    /// ```
    #[inline]
    pub fn replace<'h, R: Replacer>(&self, haystack: &'h Text, rep: R) -> Cow<'h, Text> {
        self.replacen(haystack, 1, rep)
    }

    /// Like [`replace`](Self::replace), but for all the matches that do not overlap.
    ///
    /// ```str-example
    /// let upper = |caps: &regc::Captures| caps[1].to_uppercase();
    /// assert_eq!(regc::regex!("_([a-z])").replace_all("to_do_list", upper), "toDoList");
    /// ```
    #[inline]
    pub fn replace_all<'h, R: Replacer>(&self, haystack: &'h Text, rep: R) -> Cow<'h, Text> {
        self.replacen(haystack, 0, rep)
    }

    /// Like [`replace`](Self::replace), but for the first `limit` matches, or for all if that is 0.
    ///
    /// ```str-example
    /// assert_eq!(regc::regex!("[0-9]").replacen("1234", 2, "*"), "**34");
    /// ```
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

    /// Replaces each match by the same `text`, for which it need not find any groups.
    fn replace_by_text<'h>(&self, haystack: &'h Text, limit: usize, text: &Text) -> Cow<'h, Text> {
        let mut edit = Edit::of(haystack);
        let mut matches = self.find_iter(haystack);
        for found in matches.by_ref().take(limit) {
            append(edit.cut(found.range()), text);
        }
        edit.finish()
    }

    /// Replaces each match by what `replace` appends. That is a `dyn`, so that all kinds of
    /// replacer share this code.
    fn replace_by_groups<'h>(
        &self,
        haystack: &'h Text,
        limit: usize,
        replace: &mut dyn FnMut(&Captures<'_>, &mut Owned),
    ) -> Cow<'h, Text> {
        let mut edit = Edit::of(haystack);
        let mut matches = self.captures_iter(haystack);
        for _ in 0..limit {
            let Some(caps) = &matches.next() else { break };
            replace(caps, edit.cut(caps.get_match().range()));
        }
        edit.finish()
    }
}

/// The bytes by which a result may be longer than its haystack before it must grow.
const SPARE_BYTES: usize = 16;

/// A text whose matches are replaced from left to right.
struct Edit<'h> {
    haystack: &'h Text,
    /// The result for the text before `done`, or `None` until the first match.
    edited: Option<Owned>,
    /// The end of the last match that was cut out.
    done: usize,
}

impl<'h> Edit<'h> {
    #[inline]
    fn of(haystack: &'h Text) -> Self {
        Self { haystack, edited: None, done: 0 }
    }

    /// Leaves `span` out, and returns the text to which its replacement is appended.
    #[inline]
    fn cut(&mut self, span: core::ops::Range<usize>) -> &mut Owned {
        let edited = self
            .edited
            .get_or_insert_with(|| Owned::with_capacity(self.haystack.len() + SPARE_BYTES));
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
    /// Appends `replacement` to `dst`, with the text of a group in place of each `$1`, `$name` or
    /// `${name}`.
    ///
    /// A name without braces is as long as it can be. A group that is missing or took no part is
    /// empty, and `$$` is a `$`.
    ///
    /// ```str-example
    /// let caps = regc::regex!("(?<n>[0-9]+)").captures("5").unwrap();
    /// let mut line = String::from("price: ");
    /// // `$n0` is the group `n0`, which does not exist.
    /// caps.expand("$$${n}0 [$n0]", &mut line);
    /// assert_eq!(line, "price: $50 []");
    /// ```
    pub fn expand(&self, mut replacement: &Text, dst: &mut Owned) {
        while let Some(at) = find_dollar(replacement) {
            let reference = template::reference(&bytes_of(replacement)[at..]);
            let mut literal_end = at;
            let group = match reference.target {
                template::Target::Number(number) => self.get(number),
                template::Target::Name(name) => self.named(name),
                template::Target::Dollar => {
                    literal_end += 1;
                    None
                }
            };
            if literal_end > 0 {
                append(dst, &replacement[..literal_end]);
            }
            if let Some(group) = group {
                append(dst, group.text());
            }
            replacement = &replacement[at + reference.length..];
        }
        if !replacement.is_empty() {
            append(dst, replacement);
        }
    }
}

#[inline]
fn find_dollar(text: &Text) -> Option<usize> {
    bytes_of(text).iter().position(|&byte| byte == b'$')
}

/// Returns `text` if it has no `$`, and so is the same for all matches.
#[inline]
pub(super) fn without_references(text: &Text) -> Option<Cow<'_, Text>> {
    find_dollar(text).is_none().then_some(Cow::Borrowed(text))
}

/// What a match is replaced by. Templates, closures and [`NoExpand`] implement it.
///
/// ```str-example
/// struct Stars;
///
/// impl regc::Replacer for Stars {
///     fn replace_append(&mut self, caps: &regc::Captures<'_>, dst: &mut String) {
///         dst.extend(caps[0].chars().map(|_| '*'));
///     }
/// }
///
/// assert_eq!(regc::regex!("[0-9]+").replace("pin 1234", Stars), "pin ****");
/// ```
///
/// ```bytes-example
/// use regc::bytes::{Captures, Replacer, regex};
///
/// struct Reversed;
///
/// impl Replacer for Reversed {
///     fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Vec<u8>) {
///         dst.extend(caps[0].iter().rev());
///     }
/// }
///
/// assert_eq!(*regex!("[0-9]+").replace(b"x123", Reversed), *b"x321");
/// ```
pub trait Replacer {
    /// Appends the replacement for the match of `caps` to `dst`.
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned);

    /// Returns the replacement, if it is the same for all matches. Their groups are then not looked
    /// for.
    ///
    /// ```str-example
    /// use regc::Replacer;
    ///
    /// assert_eq!("plain".no_expansion().as_deref(), Some("plain"));
    /// assert_eq!("$1".no_expansion(), None);
    /// ```
    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        None
    }

    /// Returns a replacer that borrows this one, so that this one can be used again.
    ///
    /// ```str-example
    /// use regc::{NoExpand, Replacer, regex};
    ///
    /// let mut dollar = NoExpand("$");
    /// assert_eq!(regex!("USD").replace("5 USD", dollar.by_ref()), "5 $");
    /// assert_eq!(dollar.0, "$");
    /// ```
    #[inline]
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef { replacer: self }
    }
}

// Every kind of text is a template.
macro_rules! templates {
    ($($type_name:ty),*) => {$(
        impl Replacer for $type_name {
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

/// A borrowed replacer, from [`Replacer::by_ref`].
///
/// ```str-example
/// use regc::{Captures, Replacer, regex};
///
/// let mut count = 0;
/// let mut number = |_: &Captures| {
///     count += 1;
///     count.to_string()
/// };
/// let hash = regex!("#");
/// assert_eq!(hash.replace_all("# #", number.by_ref()), "1 2");
/// assert_eq!(hash.replace_all("#", number.by_ref()), "3");
/// ```
///
/// ```bytes-example
/// use regc::bytes::{Replacer, regex};
///
/// let mut twice = b"$0$0".to_vec();
/// let digit = regex!("[0-9]");
/// assert_eq!(*digit.replace(b"1", twice.by_ref()), *b"11");
/// assert_eq!(*digit.replace(b"2", twice.by_ref()), *b"22");
/// ```
pub struct ReplacerRef<'a, R: ?Sized> {
    replacer: &'a mut R,
}

impl<R: core::fmt::Debug + ?Sized> core::fmt::Debug for ReplacerRef<'_, R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("ReplacerRef").field(&self.replacer).finish()
    }
}

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    #[inline]
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        self.replacer.replace_append(caps, dst);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        self.replacer.no_expansion()
    }
}

/// A replacement that is taken literally, so that `$` has no special meaning in it.
///
/// ```str-example
/// let price = regc::regex!("PRICE");
/// assert_eq!(price.replace("PRICE each", regc::NoExpand("$1")), "$1 each");
/// ```
///
/// ```bytes-example
/// let price = regc::bytes::regex!("PRICE");
/// assert_eq!(*price.replace(b"PRICE", regc::bytes::NoExpand(b"$1")), *b"$1");
/// ```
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
