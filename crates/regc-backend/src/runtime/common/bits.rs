//! Sets of small numbers. The number `n` is bit `n % 64` of word `n / 64`.

/// Whether `set` has `member`.
#[inline(always)]
pub const fn contains(set: &[u64], member: usize) -> bool {
    (set[member / 64] >> (member % 64)) & 1 == 1
}

/// Adds `member` to `set`, and returns whether it is new.
#[inline(always)]
pub const fn insert(set: &mut [u64], member: usize) -> bool {
    let is_new = !contains(set, member);
    set[member / 64] |= 1 << (member % 64);
    is_new
}

/// Calls `visit` with each member of `set`, in ascending order.
#[inline(always)]
pub fn for_each(set: &[u64], mut visit: impl FnMut(usize)) {
    for (index, mut word) in set.iter().copied().enumerate() {
        while word != 0 {
            visit(64 * index + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}

/// Removes the members of `set` that are not to `keep`, and returns whether any is left.
#[inline(always)]
pub fn retain(set: &mut [u64], mut keep: impl FnMut(usize) -> bool) -> bool {
    for (index, word) in set.iter_mut().enumerate() {
        for_each(&[*word], |bit| *word ^= u64::from(!keep(64 * index + bit)) << bit);
    }
    set.iter().any(|&word| word != 0)
}
