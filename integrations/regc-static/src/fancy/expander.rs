//! Filling a template with the groups of a match.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::captures::Captures;
use super::error::{CompileError, Error, ParseError, Result};
use super::input::Input;
use super::regex::Regex;
use super::template::{Notation, Piece, Pieces};

impl<S: Input + ?Sized> Captures<'_, S> {
    /// Appends `template` to `dst`, with the text of a group in place of each `$1`, `$name` or
    /// `${name}`.
    ///
    /// A name is made of `_` and the letters and digits of any script, and is as long as it can be.
    /// A group that is missing or took no part is empty, and `$$` is a `$`.
    ///
    /// ```
    /// let caps = regc::fancy::regex!(r"(?<n>\d+)").captures("5")?.unwrap();
    /// let mut line = String::from("price: ");
    /// // `$n0` is the group `n0`, which does not exist.
    /// caps.expand("$$${n}0 [$n0]", &mut line);
    /// assert_eq!(line, "price: $50 []");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn expand(&self, template: &str, dst: &mut String) {
        Expander::default().append(dst, template, &self.plain);
    }
}

/// A notation for templates. The default is that of [`Captures::expand`].
///
/// ```
/// use regc::fancy::{Expander, regex};
///
/// let caps = regex!(r"(\w+)=(?<value>\w+)").captures("x=1")?.unwrap();
/// assert_eq!(Expander::default().expansion("$value=$1", &caps), "1=x");
/// assert_eq!(Expander::python().expansion(r"\g<value>=\1", &caps), "1=x");
/// # Ok::<(), regc::fancy::Error>(())
/// ```
#[derive(Debug)]
pub struct Expander {
    notation: Notation,
}

impl Default for Expander {
    #[inline]
    fn default() -> Self {
        Self { notation: Notation::Dollar }
    }
}

impl Expander {
    /// Returns the notation of Python: `\1`, `\g<1>` and `\g<name>` are groups, and `\\` is a `\`.
    ///
    /// ```
    /// let caps = regc::fancy::regex!("(a)").captures("a")?.unwrap();
    /// // `\10` is group 10, which does not exist.
    /// assert_eq!(regc::fancy::Expander::python().expansion(r"\g<1>0 [\10]", &caps), "a0 []");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn python() -> Self {
        Self { notation: Notation::Python }
    }

    /// Returns `template` with the text of a group of `captures` in place of each reference.
    ///
    /// ```
    /// let caps = regc::fancy::regex!("(a)(b)").captures("ab")?.unwrap();
    /// assert_eq!(regc::fancy::Expander::default().expansion("$2$1", &caps), "ba");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    pub fn expansion(&self, template: &str, captures: &Captures<'_>) -> String {
        let mut text = String::with_capacity(template.len());
        self.append_expansion(&mut text, template, captures);
        text
    }

    /// Like [`expansion`](Self::expansion), but appends to `dst`.
    ///
    /// ```
    /// let caps = regc::fancy::regex!("(a)(b)").captures("ab")?.unwrap();
    /// let mut line = String::from("> ");
    /// regc::fancy::Expander::python().append_expansion(&mut line, r"\2", &caps);
    /// assert_eq!(line, "> b");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    #[inline]
    pub fn append_expansion(&self, dst: &mut String, template: &str, captures: &Captures<'_>) {
        self.append(dst, template, &captures.plain);
    }

    /// Like [`expansion`](Self::expansion), but appends to the bytes `dst`. It is always `Ok`.
    ///
    /// ```
    /// let caps = regc::fancy::regex!("(a)(b)").captures("ab")?.unwrap();
    /// let mut bytes = vec![0xFF];
    /// regc::fancy::Expander::default().write_expansion_vec(&mut bytes, "$2", &caps).unwrap();
    /// assert_eq!(bytes, b"\xFFb");
    /// # Ok::<(), regc::fancy::Error>(())
    /// ```
    pub fn write_expansion_vec(
        &self,
        dst: &mut Vec<u8>,
        template: &str,
        captures: &Captures<'_>,
    ) -> core::fmt::Result {
        for text in self.texts(template, &captures.plain) {
            dst.extend_from_slice(text.as_bytes());
        }
        Ok(())
    }

    fn append(&self, dst: &mut String, template: &str, captures: &crate::Captures<'_>) {
        for text in self.texts(template, captures) {
            dst.push_str(text);
        }
    }

    /// Returns the text for each piece of `template` that has any.
    #[inline]
    fn texts<'a>(
        &self,
        template: &'a str,
        captures: &'a crate::Captures<'_>,
    ) -> impl Iterator<Item = &'a str> {
        Pieces::new(self.notation, template).filter_map(|piece| match piece {
            Piece::Literal(text) => Some(text),
            Piece::StraySign { at } => Some(&template[at..=at]),
            Piece::Number(number) => captures.get(number).map(Into::into),
            Piece::Name(name) => {
                captures.name(name).or_else(|| captures.get(name.parse().ok()?)).map(Into::into)
            }
        })
    }

    /// Returns a template that stands for `text`, whatever the match.
    ///
    /// ```
    /// assert_eq!(regc::fancy::Expander::default().escape("$5"), "$$5");
    /// ```
    pub fn escape<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let sign = char::from(self.notation.sign());
        if !text.contains(sign) {
            return Cow::Borrowed(text);
        }
        Cow::Owned(text.replace(sign, &String::from_iter([sign, sign])))
    }

    /// Looks for the mistakes in `template` that an expansion passes over in silence.
    ///
    /// # Errors
    ///
    /// If a `$` (or a `\`) begins no reference, if `regex` has no such group, or if `regex` has
    /// named groups and the template gives a number other than 0.
    ///
    /// ```
    /// use regc::fancy::{Expander, regex};
    ///
    /// let year = regex!(r"(?<year>\d{4})");
    /// assert!(Expander::default().check("${year}s", year).is_ok());
    /// let error = Expander::default().check("$years", year).unwrap_err();
    /// assert_eq!(error.to_string(), "the pattern has no group called `years`");
    /// ```
    pub fn check(&self, template: &str, regex: &Regex) -> Result<()> {
        Pieces::new(self.notation, template).try_for_each(|piece| match piece {
            Piece::Literal(_) => Ok(()),
            Piece::StraySign { at } => Err(self.stray_sign(at)),
            Piece::Number(number) => check_number(number, regex),
            Piece::Name(name) => check_name(name, regex),
        })
    }

    fn stray_sign(&self, at: usize) -> Error {
        let sign = char::from(self.notation.sign());
        let message = format!(
            "the `{sign}` at byte {at} of the template refers to no group; write `{sign}{sign}` \
             for the character itself"
        );
        Error::ParseError(0, ParseError::GeneralParseError(message))
    }
}

fn check_name(name: &str, regex: &Regex) -> Result<()> {
    if regex.capture_names().any(|other| other == Some(name)) {
        return Ok(());
    }
    match name.parse() {
        Ok(number) => check_number(number, regex),
        Err(_) => Err(CompileError::InvalidGroupNameBackref(name.into()).into()),
    }
}

fn check_number(number: usize, regex: &Regex) -> Result<()> {
    if number > 0 && regex.capture_names().any(|name| name.is_some()) {
        return Err(CompileError::NamedBackrefOnly.into());
    }
    if number >= regex.captures_len() {
        return Err(CompileError::InvalidBackref(number).into());
    }
    Ok(())
}
