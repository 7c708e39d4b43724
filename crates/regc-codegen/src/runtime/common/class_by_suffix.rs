//! Runs on characters of up to three bytes, without decoding them and without a branch.
//!
//! The class at a byte is looked up by that byte and the one before it, or in a script of three
//! bytes by the two before it. Only the last byte of a character has its class; the others have one
//! that changes nothing, and an invalid byte has one that kills.

/// Runs over `input`, or gives `None` if it ends inside a character. `class` gives the class at the
/// last of three bytes. `leap` takes `STRIDE` classes as digits in `BASE`, of which 0 changes nothing.
#[inline(always)]
pub fn run<const BASE: usize, const STRIDE: usize, S>(
    class: impl Fn([u8; 3]) -> usize,
    leap: impl Fn(S, usize) -> S,
    mut state: S,
    mut input: &[u8],
) -> Option<S> {
    let mut bytes = [0; 3];
    let mut class_at = |byte| {
        bytes = [bytes[1], bytes[2], byte];
        class(bytes)
    };
    while let Some((block, rest)) = input.split_first_chunk::<16>() {
        for step in 0..16 / STRIDE {
            let row =
                (0..STRIDE).fold(0, |row, at| BASE * row + class_at(block[STRIDE * step + at]));
            state = leap(state, row);
        }
        input = rest;
    }
    for &byte in input {
        state = leap(state, class_at(byte));
    }
    (bytes[2] < 0xC0).then_some(state)
}

/// Writes the classes of `input` that are not `idle` from `count` on, and gives the new count. The
/// rest is as for `run`.
#[inline(always)]
pub fn write<const ROOM: usize>(
    class: impl Fn([u8; 3]) -> usize,
    idle: usize,
    classes: &mut [u8; ROOM],
    mut count: usize,
    mut input: &[u8],
) -> Option<usize> {
    let mut bytes = [0; 3];
    let mut put = |&byte: &u8| {
        bytes = [bytes[1], bytes[2], byte];
        let class = class(bytes);
        classes[count % ROOM] = class as u8;
        count += usize::from(class != idle);
    };
    while let Some((block, rest)) = input.split_first_chunk::<8>() {
        block.iter().for_each(&mut put);
        input = rest;
    }
    input.iter().for_each(put);
    (bytes[2] < 0xC0).then_some(count)
}

/// Whether each character of three bytes has a valid third one. The tables leave that unchecked,
/// which makes them a third of the size.
#[inline(always)]
pub fn has_third_bytes(input: &[u8]) -> bool {
    input[input.len().saturating_sub(2)..].iter().all(|&byte| byte < 0xE0) && thirds_continue(input)
}

/// The same for those whose third byte is inside `input`.
#[inline(always)]
pub fn thirds_continue(input: &[u8]) -> bool {
    let thirds = &input[input.len().min(2)..];
    let is_wrong = |(&lead, &third): (&u8, &u8)| u8::from((lead >= 0xE0) & (third as i8 >= -0x40));
    input.iter().zip(thirds).fold(0, |any, pair| any | is_wrong(pair)) == 0
}
