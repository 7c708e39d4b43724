//! Cutting a template into literal text and references to groups.
//!
//! The rules are those of fancy-regex, which differ from those of `regex` in what a name is. Here
//! it is made of `_` and the letters and digits of any script, with or without braces. So `$1é` is
//! the group `1é`, and `${a-b}` is no reference at all.

/// How a template refers to groups.
#[derive(Clone, Copy, Debug)]
pub(super) enum Notation {
    /// `$1`, `$name` and `${name}`.
    Dollar,
    /// `\1` and `\g<name>`.
    Python,
}

impl Notation {
    /// Returns the ASCII character that begins a reference. Two of them stand for one.
    #[inline]
    pub(super) fn sign(self) -> u8 {
        match self {
            Self::Dollar => b'$',
            Self::Python => b'\\',
        }
    }
}

/// A part of a template.
pub(super) enum Piece<'a> {
    /// Text that stands for itself.
    Literal(&'a str),
    /// The group with this name. If there is none, it may be the number of a group.
    Name(&'a str),
    /// The group with this number.
    Number(usize),
    /// A sign that begins no reference, at this offset. It stands for itself.
    StraySign { at: usize },
}

/// An iterator over the pieces of a template.
pub(super) struct Pieces<'a> {
    notation: Notation,
    template: &'a str,
    /// The end of `template` that has not been read.
    rest: &'a str,
}

impl<'a> Pieces<'a> {
    #[inline]
    pub(super) fn new(notation: Notation, template: &'a str) -> Self {
        Self { notation, template, rest: template }
    }

    /// Reads the next `length` bytes.
    #[inline]
    fn take_bytes(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// Reads what follows a sign, or nothing if that is no reference.
    #[inline]
    fn reference(&mut self) -> Option<Piece<'a>> {
        if self.rest.as_bytes().first() == Some(&self.notation.sign()) {
            return Some(Piece::Literal(self.take_bytes(1)));
        }
        match self.notation {
            Notation::Dollar => self.name_between("{", "}").or_else(|| self.name_between("", "")),
            Notation::Python => self.name_between("g<", ">").or_else(|| self.number()),
        }
    }

    /// Reads `open`, a name that is as long as it can be, and `close`.
    #[inline(always)]
    fn name_between(&mut self, open: &str, close: &str) -> Option<Piece<'a>> {
        let inside = self.rest.strip_prefix(open)?;
        let after = inside.trim_start_matches(|next: char| next == '_' || next.is_alphanumeric());
        let name = &inside[..inside.len() - after.len()];
        if name.is_empty() {
            return None;
        }
        self.rest = after.strip_prefix(close)?;
        Some(Piece::Name(name))
    }

    /// Reads all the digits that follow, if they are a `usize`.
    fn number(&mut self) -> Option<Piece<'a>> {
        let length = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let number = self.rest[..length].parse().ok()?;
        self.take_bytes(length);
        Some(Piece::Number(number))
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = Piece<'a>;

    #[inline]
    fn next(&mut self) -> Option<Piece<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        let sign = self.notation.sign();
        let literal_length = self.rest.bytes().take_while(|&byte| byte != sign).count();
        if literal_length > 0 {
            return Some(Piece::Literal(self.take_bytes(literal_length)));
        }
        let at = self.template.len() - self.rest.len();
        self.take_bytes(1);
        Some(self.reference().unwrap_or(Piece::StraySign { at }))
    }
}
