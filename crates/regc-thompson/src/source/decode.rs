//! The one place where a file's bytes become text.

use crate::CollectVec;
use crate::Diagnostic;

/// The text of a file.
pub(super) struct Decoded {
    /// It has no byte-order mark, and `\n` for each line end. If there is an error, it ends there
    /// with U+FFFD.
    pub(super) text: String,
    /// The first place that is in no encoding that can be told for certain.
    pub(super) error: Option<Diagnostic>,
}

/// Decodes UTF-8, UTF-16, UTF-32 with a byte-order mark, or XML that declares itself Latin-1.
pub(super) fn decode(bytes: &[u8]) -> Decoded {
    // `None` marks bytes that are no character.
    let chars: Vec<Option<char>> = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if is_unmarked_utf16(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if is_unmarked_utf16(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => return Decoded { text: normalize(text), error: None },
            Err(_) if declares_latin1(bytes) => {
                bytes.iter().map(|&byte| Some(byte.into())).collect_vec()
            }
            Err(error) => String::from_utf8_lossy(&bytes[..error.valid_up_to()])
                .chars()
                .map(Some)
                .chain([None])
                .collect_vec(),
        },
    };
    let text = normalize(&chars.iter().map_while(|&c| c).collect::<String>());
    if !chars.contains(&None) {
        return Decoded { text, error: None };
    }
    let error = Diagnostic::error("this is neither UTF-8 nor UTF-16; the file is damaged or in a legacy code page, such as Windows-1252")
        .at(text.len()..text.len())
        .help("save the file as UTF-8");
    Decoded { text: text + "\u{FFFD}", error: Some(error) }
}

/// Drops the byte-order mark, and turns each kind of line end into `\n`. `\r\r\n` is what a second
/// conversion to Windows' line ends leaves.
fn normalize(text: &str) -> String {
    text.trim_start_matches('\u{FEFF}')
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// Whether `bytes` look like UTF-16 with no byte-order mark, whose high byte is at the index `high`
/// of each pair. In text that is largely ASCII, the high byte is zero in at least a quarter of the
/// pairs, and the low byte at most an eighth as often.
fn is_unmarked_utf16(bytes: &[u8], high: usize) -> bool {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let zeros = |half: usize| pairs.iter().filter(|pair| pair[half] == 0).count();
    odd.is_empty()
        && !pairs.is_empty()
        && 4 * zeros(high) >= pairs.len()
        && 8 * zeros(1 - high) <= zeros(high)
}

/// Whether `bytes` begin with an XML declaration that names ISO-8859-1.
fn declares_latin1(bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)])
        .to_ascii_lowercase()
        .replace('\'', "\"");
    head.starts_with("<?xml") && head.contains("encoding=\"iso-8859-1\"")
}

/// Returns the characters of `bytes`, with `None` for a lone surrogate or an odd last byte.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Vec<Option<char>> {
    let (units, odd) = bytes.as_chunks();
    char::decode_utf16(units.iter().copied().map(unit))
        .map(Result::ok)
        .chain(odd.first().map(|_| None))
        .collect_vec()
}

/// Returns the characters of `bytes`, with `None` for a number that is none or is cut short.
fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Vec<Option<char>> {
    let (units, odd) = bytes.as_chunks();
    units
        .iter()
        .copied()
        .map(unit)
        .map(char::from_u32)
        .chain(odd.first().map(|_| None))
        .collect_vec()
}
