//! Parsing the references to groups in a replacement, such as `$1`, `$name` and `${name}`.

/// What a `$` in a replacement stands for.
pub enum Target<'a> {
    /// The group with this number.
    Number(usize),
    /// The group with this name.
    Name(&'a [u8]),
    /// A literal `$`. It is written `$$`, or is a `$` that begins no valid reference.
    Dollar,
}

/// A `$`, with what belongs to it.
pub struct Reference<'a> {
    /// What it stands for.
    pub target: Target<'a>,
    /// Its length in bytes, with the `$` and any braces.
    pub length: usize,
}

/// A `$` that begins no reference.
const LONE_DOLLAR: Reference<'static> = Reference { target: Target::Dollar, length: 1 };

/// Returns the reference at the start of `template`, which begins with `$`.
#[inline]
pub fn reference(template: &[u8]) -> Reference<'_> {
    match &template[1..] {
        [b'$', ..] => Reference { target: Target::Dollar, length: "$$".len() },
        [b'{', rest @ ..] => match rest.iter().position(|&byte| byte == b'}') {
            Some(end) => group_reference(&rest[..end], end + "${}".len()),
            None => LONE_DOLLAR,
        },
        rest => {
            let is_in_name = |byte: &&u8| **byte == b'_' || byte.is_ascii_alphanumeric();
            match rest.iter().take_while(is_in_name).count() {
                0 => LONE_DOLLAR,
                end => group_reference(&rest[..end], end + "$".len()),
            }
        }
    }
}

/// Returns a reference of `length` bytes to the group `name`, which may be a number.
#[inline]
fn group_reference(name: &[u8], length: usize) -> Reference<'_> {
    let target = match name {
        // The first two arms are shortcuts for the usual cases. The last would give the same.
        &[digit @ b'0'..=b'9'] => Target::Number((digit - b'0').into()),
        [b'A'..=b'z', ..] if name.is_ascii() => Target::Name(name),
        _ => match core::str::from_utf8(name) {
            Ok(text) => text.parse().map_or(Target::Name(name), Target::Number),
            Err(_) => return LONE_DOLLAR,
        },
    };
    Reference { target, length }
}
