//! Replacing matches.

use alloc::borrow::Cow;
use alloc::string::String;

use super::captures::Captures;
use super::error::Result;
use super::regex::Regex;
use crate::NoExpand;

impl Regex {
    /// Returns `text` with its leftmost match replaced. If there is no match, nothing is copied.
    ///
    /// `rep` is a template as for [`Captures::expand`], a closure that takes the [`Captures`], or a
    /// [`NoExpand`].
    ///
    /// ```
    /// let pair = regc::fancy::regex!(r"(\w)-(\w)");
    /// assert_eq!(pair.replace("a-b c-d", "$2-$1"), "b-a c-d");
    /// ```
    #[inline]
    pub fn replace<'t, R: Replacer>(&self, text: &'t str, rep: R) -> Cow<'t, str> {
        self.replacen(text, 1, rep)
    }

    /// Like [`replace`](Self::replace), but for all the matches that do not overlap.
    ///
    /// ```
    /// let thousands = regc::fancy::regex!(r"(?<=\d)(?=(?:\d{3})+\b)");
    /// assert_eq!(thousands.replace_all("1234567 m", ","), "1,234,567 m");
    /// ```
    #[inline]
    pub fn replace_all<'t, R: Replacer>(&self, text: &'t str, rep: R) -> Cow<'t, str> {
        self.replacen(text, 0, rep)
    }

    /// Like [`replace`](Self::replace), but for the first `limit` matches, or for all if that is 0.
    ///
    /// ```
    /// assert_eq!(regc::fancy::regex!(r"\d").replacen("1234", 2, "*"), "**34");
    /// ```
    #[inline]
    pub fn replacen<'t, R: Replacer>(
        &self,
        text: &'t str,
        limit: usize,
        mut rep: R,
    ) -> Cow<'t, str> {
        if let Some(fixed) = rep.no_expansion() {
            return self.plain.replacen(text, limit, NoExpand(&fixed));
        }
        self.replace_by_groups(text, limit, &mut |caps, dst| rep.replace_append(caps, dst))
    }

    /// Returns what [`replacen`](Self::replacen) does, always as `Ok`.
    ///
    /// ```
    /// let hidden = regc::fancy::regex!(r"\d(?=\d{2})").try_replacen("12345", 0, "*")?;
    /// assert_eq!(hidden, "***45");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn try_replacen<'t, R: Replacer>(
        &self,
        text: &'t str,
        limit: usize,
        rep: R,
    ) -> Result<Cow<'t, str>> {
        Ok(self.replacen(text, limit, rep))
    }

    /// Replaces each match by what `replace` appends. That is a `dyn`, so that all kinds of
    /// replacer share this code. The loop of `regc::Regex` is of no use here, since it only lends
    /// its groups, and to wrap them would be to copy them.
    fn replace_by_groups<'t>(
        &self,
        text: &'t str,
        limit: usize,
        replace: &mut dyn FnMut(&Captures<'_>, &mut String),
    ) -> Cow<'t, str> {
        let limit = if limit == 0 { usize::MAX } else { limit };
        let mut matches = self.captures_iter(text);
        // The result for the text before `done`, from the first match on.
        let mut edited = None;
        let mut done = 0;
        for _ in 0..limit {
            let Some(Ok(caps)) = &matches.next() else { break };
            let found = caps.plain.get_match();
            let edited = edited.get_or_insert_with(|| String::with_capacity(text.len()));
            edited.push_str(&text[done..found.start()]);
            replace(caps, edited);
            done = found.end();
        }
        edited.map_or(Cow::Borrowed(text), |edited| Cow::Owned(edited + &text[done..]))
    }
}

/// What a match is replaced by. Templates, closures and [`NoExpand`] implement it.
///
/// ```
/// use regc::fancy::{Captures, Replacer, regex};
///
/// struct Stars;
///
/// impl Replacer for Stars {
///     fn replace_append(&mut self, caps: &Captures<'_, str>, dst: &mut String) {
///         dst.extend(caps[0].chars().map(|_| '*'));
///     }
/// }
///
/// assert_eq!(regex!(r"(?<=pin )\d+").replace("pin 1234", Stars), "pin ****");
/// ```
pub trait Replacer {
    /// Appends the replacement for the match of `caps` to `dst`.
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut String);

    /// Returns the replacement, if it is the same for all matches. Their groups are then not looked
    /// for.
    ///
    /// ```
    /// use regc::fancy::Replacer;
    ///
    /// assert_eq!("plain".no_expansion().as_deref(), Some("plain"));
    /// assert_eq!("$1".no_expansion(), None);
    /// ```
    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
        None
    }

    /// Returns a replacer that borrows this one, so that this one can be used again. See
    /// [`ReplacerRef`] for an example.
    #[inline]
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

// Every kind of text is a template.
macro_rules! templates {
    ($($type_name:ty),*) => {$(
        impl Replacer for $type_name {
            #[inline]
            fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut String) {
                caps.expand(self, dst);
            }

            #[inline]
            fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
                crate::Replacer::no_expansion(self)
            }
        }
    )*};
}

templates!(&str, String, &String, Cow<'_, str>, &Cow<'_, str>);

impl<F: FnMut(&Captures<'_>) -> T, T: AsRef<str>> Replacer for F {
    #[inline]
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut String) {
        dst.push_str(self(caps).as_ref());
    }
}

impl Replacer for NoExpand<'_> {
    #[inline]
    fn replace_append(&mut self, _: &Captures<'_>, dst: &mut String) {
        dst.push_str(self.0);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
        Some(Cow::Borrowed(self.0))
    }
}

/// A borrowed replacer, from [`Replacer::by_ref`].
///
/// ```
/// use regc::fancy::{Captures, Replacer, regex};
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
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    #[inline]
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut String) {
        self.0.replace_append(caps, dst);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
        self.0.no_expansion()
    }
}
