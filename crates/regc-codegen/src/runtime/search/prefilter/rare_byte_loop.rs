//! The loop of a filter. A probe that seldom passes is a gate for the others, and is left out
//! where the text opens it too often.

/// The blocks that a gate must skip to be worth it, and the most for which it is then left out.
const WORTHWHILE: usize = 8;
const MOST_UNGATED: usize = 256;

/// `input` from its first block that `passes`, or from after the last whole one. A block is `block`
/// positions, and its window has `reach` more bytes. Only a block that `opens` can pass.
#[inline(always)]
pub fn gated(
    opens: impl Fn(&[u8]) -> bool + Copy,
    passes: impl Fn(&[u8]) -> bool + Copy,
    (block, reach): (usize, usize),
    mut input: &[u8],
) -> &[u8] {
    let mut ungated = 1;
    loop {
        let rest = until(opens, (block, reach), input);
        let is_futile = input.len() - rest.len() < WORTHWHILE * block;
        ungated = if is_futile { MOST_UNGATED.min(4 * ungated) } else { ungated.div_ceil(4) };
        let part = &rest[..rest.len().min(reach + ungated * block)];
        let left = until(passes, (block, reach), part).len();
        input = &rest[part.len() - left..];
        if left >= reach + block || part.len() == rest.len() {
            return input;
        }
    }
}

/// `input` from its first block whose window passes `test`, or from after the last whole one.
#[inline(always)]
pub fn until(
    test: impl Fn(&[u8]) -> bool,
    (block, reach): (usize, usize),
    mut input: &[u8],
) -> &[u8] {
    while let Some(window) = input.get(..reach + block) {
        if test(window) {
            break;
        }
        input = &input[block..];
    }
    input
}
