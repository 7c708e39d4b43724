//! Runs on characters of up to three bytes, without decoding them and without a branch.
//!
//! The class at a byte is looked up by that byte and the one before it, or in a script of three
//! bytes by the two before it. Only the last byte of a character has its class; the others have one
//! that changes nothing, and an invalid byte has one that kills.

/// Runs over `input`, or gives `None` if it ends inside a character. `class` gives the class at the
/// last of three bytes. `leap` takes `STRIDE` classes as digits in base `WIDTH`, of which the last
/// changes nothing.
#[inline(always)]
pub fn run<const WIDTH: usize, const STRIDE: usize, S>(
    class: impl Fn([u8; 3]) -> usize,
    leap: impl Fn(S, usize) -> S,
    mut state: S,
    input: &[u8],
) -> Option<S> {
    let (rows, mut bytes) = (WIDTH.pow(STRIDE as u32), [0; 3]);
    let mut class = |byte| {
        bytes = [bytes[1], bytes[2], byte];
        class(bytes)
    };
    let (blocks, rest) = input.as_chunks::<16>();
    for block in blocks {
        for step in block.as_chunks::<STRIDE>().0 {
            state = leap(state, step.iter().fold(0, |row, &byte| WIDTH * row + class(byte)) % rows);
        }
    }
    for &byte in rest {
        state = leap(state, (rows - WIDTH + class(byte)) % rows);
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
    input: &[u8],
) -> Option<usize> {
    let mut bytes = [0; 3];
    let mut write = |&byte: &u8| {
        bytes = [bytes[1], bytes[2], byte];
        let class = class(bytes);
        classes[count % ROOM] = class as u8;
        count += usize::from(class != idle);
    };
    let (blocks, rest) = input.as_chunks::<8>();
    blocks.iter().for_each(|block| block.iter().for_each(&mut write));
    rest.iter().for_each(write);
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
