//! The references to groups in a replacement.

/// What a `$` begins.
pub enum Reference<'a> {
    /// The group with this number.
    Number(usize),
    /// The group with this name.
    Name(&'a [u8]),
    /// A `$`.
    Dollar,
}

/// The reference at the start of `template`, which begins with `$`, and its length.
#[inline]
pub fn reference(template: &[u8]) -> (Reference<'_>, usize) {
    let (name, length) = match template {
        [_, b'$', ..] => return (Reference::Dollar, 2),
        [_, b'{', rest @ ..] => match rest.iter().position(|&byte| byte == b'}') {
            Some(end) => (&rest[..end], end + 3),
            None => return (Reference::Dollar, 1),
        },
        _ => match template[1..]
            .iter()
            .take_while(|&&byte| byte == b'_' || byte.is_ascii_alphanumeric())
            .count()
        {
            0 => return (Reference::Dollar, 1),
            count => (&template[1..=count], count + 1),
        },
    };
    match name {
        &[digit @ b'0'..=b'9'] => (Reference::Number((digit - b'0').into()), length),
        [b'A'..=b'z', ..] if name.is_ascii() => (Reference::Name(name), length),
        _ => match core::str::from_utf8(name) {
            Ok(text) => (text.parse().map_or(Reference::Name(name), Reference::Number), length),
            Err(_) => (Reference::Dollar, 1),
        },
    }
}
