//! The functions that the macros of lazy-regex expand to. All that can be compiled once is here, so
//! that an expansion is small.

/// Has the type of any expression, but unlike `unreachable!()` is not known to diverge.
pub fn unreachable<T>() -> T {
    unreachable!()
}

/// Defines the functions for the types in `$module`, whose haystack is `$text`. `$empty` is the
/// empty haystack, the method `$as_text` gives the text of a match, and `$append` adds to an owned
/// text.
macro_rules! calls {
    ($($module:ident)::+, $text:ty, $empty:expr, $as_text:ident, $append:ident) => {
        #[cfg(feature = "alloc")]
        use alloc::borrow::Cow;

        use $($module)::+::{CaptureMatches, Captures, Regex};

        /// For `regex_is_match!`.
        #[inline]
        pub fn is_match(regex: &Regex, text: &$text) -> bool {
            regex.is_match(text)
        }

        /// For `regex_find!`.
        #[inline]
        pub fn find<'h>(regex: &Regex, text: &'h $text) -> Option<&'h $text> {
            Some(regex.find(text)?.$as_text())
        }

        /// For `regex_captures_iter!`.
        #[inline]
        pub fn captures_iter<'r, 'h>(regex: &'r Regex, text: &'h $text) -> CaptureMatches<'r, 'h> {
            regex.captures_iter(text)
        }

        /// Returns the groups with these `numbers` of the leftmost match.
        #[inline]
        pub fn groups<'h, const N: usize>(
            regex: &Regex,
            text: &'h $text,
            numbers: [usize; N],
        ) -> Option<[&'h $text; N]> {
            let caps = regex.captures(text)?;
            let mut groups: [&$text; N] = [$empty; N];
            for (group, &number) in groups.iter_mut().zip(&numbers[..]) {
                *group = text_of(&caps, number, text);
            }
            Some(groups)
        }

        /// Returns the part of `text` that a group has matched. It is empty if that took no part.
        #[inline]
        fn text_of<'h>(caps: &Captures<'_>, number: usize, text: &'h $text) -> &'h $text {
            match caps.get(number) {
                Some(group) => &text[group.range()],
                None => $empty,
            }
        }

        /// Like `Regex::replacen`, with a `replacer` that takes the text of the first `N` groups.
        #[cfg(feature = "alloc")]
        #[inline]
        pub fn replace<'h, const N: usize, T: AsRef<$text>>(
            regex: &Regex,
            text: &'h $text,
            limit: usize,
            mut replacer: impl FnMut([&'h $text; N]) -> T,
        ) -> Cow<'h, $text> {
            regex.replacen(text, limit, |caps: &Captures<'_>| {
                let mut groups: [&$text; N] = [$empty; N];
                for (number, group) in groups.iter_mut().enumerate() {
                    *group = text_of(caps, number, text);
                }
                replacer(groups)
            })
        }

        /// Returns `text` without the leftmost match of `regex`. It is borrowed unless text is left
        /// on both sides of the match.
        #[cfg(feature = "alloc")]
        #[must_use]
        pub fn remove_match<'h>(regex: &Regex, text: &'h $text) -> Cow<'h, $text> {
            joined(regex.splitn(text, 2))
        }

        /// Returns `text` without the matches of `regex`. It is borrowed if what is left is in one
        /// piece.
        #[cfg(feature = "alloc")]
        #[must_use]
        pub fn remove_all_matches<'h>(regex: &Regex, text: &'h $text) -> Cow<'h, $text> {
            joined(regex.split(text))
        }

        /// Joins `pieces`, and copies them only if several are not empty.
        #[cfg(feature = "alloc")]
        fn joined<'h>(pieces: impl Iterator<Item = &'h $text>) -> Cow<'h, $text> {
            let mut pieces = pieces.filter(|piece| !piece.is_empty());
            let mut joined: Cow<'h, $text> = Cow::Borrowed(pieces.next().unwrap_or($empty));
            for piece in pieces {
                joined.to_mut().$append(piece);
            }
            joined
        }
    };
}

/// For a haystack of `str`.
pub mod text {
    calls!(crate, str, "", as_str, push_str);
}

/// For a haystack of bytes.
pub mod bytes {
    calls!(crate::bytes, [u8], &[], as_bytes, extend_from_slice);
}
